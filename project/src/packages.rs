//! Finding the packages that scripts import.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use mote_analyzer::{
    Analysis, Environment,
    packages::{Found, Package, Packages},
};

use crate::{Settings, Stamp, settings::absolute};

/// How long a chain of imports may be.
const MAX_DEPTH: usize = 100;

/// The files that an editor has open, whose text there counts rather than that on disk.
pub type OpenFiles = Arc<Mutex<HashMap<PathBuf, Arc<str>>>>;

/// What all files of one run share: each package is read and analysed once.
#[derive(Debug, Default)]
pub(crate) struct Shelf {
    pub(crate) open: OpenFiles,
    pub(crate) stamp: Mutex<Stamp>,
    packages: Mutex<HashMap<PathBuf, Found>>,
}

impl Shelf {
    pub(crate) fn new(open: OpenFiles) -> Self {
        Self { open, ..Self::default() }
    }

    pub(crate) fn will_read(&self, file: &Path) {
        self.stamp.lock().unwrap_or_else(PoisonError::into_inner).add(file);
    }

    fn open_text(&self, file: &Path) -> Option<Arc<str>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner).get(file).cloned()
    }

    /// Frees the packages, which refer back to the shelf.
    pub(crate) fn clear(&self) {
        self.packages.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}

/// The packages as one file sees them.
#[derive(Debug)]
pub(crate) struct Finder {
    /// Those of the script that the imports started from.
    pub(crate) settings: Settings,
    /// That script, and each package on the way to this file.
    pub(crate) chain: Vec<PathBuf>,
}

impl Finder {
    fn folders(&self) -> impl Iterator<Item = PathBuf> {
        let beside = self.chain.iter().rev().filter_map(|it| it.parent()).map(Path::to_owned);
        let from_environment = std::env::var_os("CS_IMPORT_PATH")
            .into_iter()
            .flat_map(|it| std::env::split_paths(&it).collect::<Vec<_>>());
        beside
            .chain([".".into()])
            .chain(self.settings.import_paths.iter().cloned())
            .chain(from_environment)
    }

    fn analyse(&self, path: &Path, importer: &Environment) -> Found {
        let read = || {
            Settings { path: path.to_owned(), ..self.settings.clone() }
                .read()
                .map(|file| file.text.into())
        };
        let text: Arc<str> = match self.settings.shelf.open_text(path).map_or_else(read, Ok) {
            Ok(text) => text,
            Err(error) => return Found::Unreadable(error.to_string()),
        };
        // A package that shows no edition of its own has its importer's.
        let shown = importer.language.main_mode().mode_for(&text);
        let language = if shown.is_main_mode() { importer.language } else { shown };
        let finder = Self {
            settings: self.settings.clone(),
            chain: [&self.chain[..], &[path.to_owned()]].concat(),
        };
        let environment =
            Environment { packages: Some(Arc::new(finder)), ..self.settings.environment(language) };
        Found::Package(Package::new(path.to_owned(), Analysis::new(text, environment)).into())
    }
}

impl Packages for Finder {
    fn find(&self, name: &str, importer: &Environment) -> Found {
        for folder in self.folders() {
            match self.open(&folder.join(format!("{name}.csp")), importer) {
                Found::Missing if folder.join(format!("{name}.cse")).is_file() => {
                    return Found::Native;
                }
                Found::Missing => {}
                found => return found,
            }
        }
        Found::Missing
    }

    fn open(&self, path: &Path, importer: &Environment) -> Found {
        let (path, shelf) = (absolute(path), &self.settings.shelf);
        if let Some(start) = self.chain.iter().position(|it| *it == path) {
            let files = self.chain[start..].iter().chain([&path]);
            return Found::Cycle(
                files.map(|it| it.file_name().unwrap_or_default().display().to_string()).collect(),
            );
        }
        if self.chain.len() > MAX_DEPTH {
            return Found::Unreadable(format!("imports nest more than {MAX_DEPTH} deep"));
        }
        let cache = || shelf.packages.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(&path) {
            return known.clone();
        }
        shelf.will_read(&path);
        let exists = path.is_file() || shelf.open_text(&path).is_some();
        let found = if exists {
            mote_syntax::recurse(|| self.analyse(&path, importer))
        } else {
            Found::Missing
        };
        // What is said about a cycle depends on where it was entered.
        if !found.is_in_cycle() {
            cache().insert(path, found.clone());
        }
        found
    }
}
