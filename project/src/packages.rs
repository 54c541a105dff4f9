//! Finding the packages that scripts import.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, PoisonError},
};

use mote_analyzer::{
    Analysis, Environment,
    packages::{Found, Package, Packages, library_names},
};

use mote_syntax::expansion::File;

use crate::{Error, Settings, settings::absolute};

/// How long a chain of imports may be.
const MAX_DEPTH: usize = 100;

/// The packages as one file sees them.
#[derive(Debug)]
pub(crate) struct Finder {
    /// Those of the script that the imports started from.
    pub(crate) settings: Settings,
    /// That script, and each package on the way to this file.
    pub(crate) chain: Vec<PathBuf>,
}

impl Finder {
    pub(crate) fn new(settings: Settings) -> Self {
        Self { chain: vec![absolute(&settings.path)], settings }
    }

    /// The file or the folder that the file `own` calls `path`.
    pub(crate) fn locate(&self, path: &str, own: &Path) -> Option<PathBuf> {
        let candidates: Vec<_> = match path.strip_prefix('@') {
            Some(beside) => {
                own.parent().map(|it| it.join(beside.trim_start_matches('/'))).into_iter().collect()
            }
            // The folder that the script will be started in is not known, but is most likely above it.
            None => [self.settings.shelf.working_folder.as_path()]
                .into_iter()
                .chain(self.settings.import_paths.iter().map(AsRef::as_ref))
                .chain(own.ancestors().skip(1))
                .map(|it| it.join(path))
                .collect(),
        };
        let shelf = &self.settings.shelf;
        let mut tried = candidates.iter().map(|it| absolute(it)).inspect(|it| shelf.will_read(it));
        tried.find(|it| it.is_file() || it.is_dir() || shelf.open_text(it).is_some())
    }

    /// That file, or those in that folder.
    pub(crate) fn files(&self, path: &str, own: &Path) -> Option<Vec<PathBuf>> {
        let found = self.locate(path, own)?;
        let is_wanted = |it: &PathBuf| {
            it.is_file()
                && !it.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."))
        };
        let mut paths = found.read_dir().map_or_else(
            |_| vec![found],
            |entries| entries.flatten().map(|it| it.path()).filter(is_wanted).collect(),
        );
        paths.sort();
        Some(paths)
    }

    pub(crate) fn folders(&self) -> impl Iterator<Item = PathBuf> {
        let beside = self.chain.iter().rev().filter_map(|it| it.parent()).map(Path::to_owned);
        let from_environment = std::env::var_os("CS_IMPORT_PATH")
            .into_iter()
            .flat_map(|it| std::env::split_paths(&it).collect::<Vec<_>>());
        beside
            .chain([self.settings.shelf.working_folder.join(".")])
            .chain(self.settings.import_paths.iter().cloned())
            .chain(from_environment)
    }

    fn text(&self, path: &Path) -> Result<Arc<str>, Error> {
        let read = || self.settings.read_imported(path).map(|file| file.text.into());
        self.settings.shelf.open_text(path).map_or_else(read, Ok)
    }

    fn analyse(&self, path: &Path, importer: &Environment) -> Found {
        let text = match self.text(path) {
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

fn library_in(folder: &Path, name: &str) -> Option<PathBuf> {
    library_names(name).map(|it| absolute(&folder.join(it))).find(|it| it.is_file())
}

impl Packages for Finder {
    fn for_script(&self, path: &Path) -> Arc<dyn Packages> {
        Arc::new(Self { settings: self.settings.clone(), chain: vec![absolute(path)] })
    }

    fn read(&self, path: &str, from: &Path) -> Result<Vec<File>, String> {
        let own = self
            .chain
            .last()
            .map_or(from, |own| if from.as_os_str().is_empty() { own } else { from });
        let paths = self.files(path, own).ok_or("there is no such file")?;
        if self.chain.last().is_some_and(|script| paths.contains(script)) {
            return Err("it leads back to the script itself".to_owned());
        }
        paths
            .into_iter()
            .map(|path| {
                Ok(File { text: self.text(&path).map_err(|error| error.to_string())?, path })
            })
            .collect()
    }

    fn find(&self, name: &str, importer: &Environment) -> Found {
        for folder in self.folders() {
            match self.open(&folder.join(format!("{name}.csp")), importer) {
                Found::Missing if let Some(library) = library_in(&folder, name) => {
                    return Found::Extension(library);
                }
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
