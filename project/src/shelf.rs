//! What all files of one run share: each `mote.toml` and each package is read once.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use mote_analyzer::{fscript::application::Application, packages::Found};
use mote_syntax::Language;

use crate::{
    CONFIG_FILE_NAME, Error, ScriptCache, Stamp, awtk,
    config::Config,
    neighbours::{Neighbourhood, holds_script},
};

/// The files that an editor has open, whose text there counts rather than that on disk.
pub type OpenFiles = Arc<Mutex<HashMap<PathBuf, Arc<str>>>>;

type Lookup = Result<Option<Arc<Config>>, Error>;

/// What is found out once for each folder and language. Others who ask meanwhile wait for it.
#[derive(Debug)]
struct ByFolder<T>(Mutex<HashMap<FolderKey, Arc<OnceLock<T>>>>);

type FolderKey = (PathBuf, Language);

impl<T> Default for ByFolder<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T: Clone> ByFolder<T> {
    fn get(&self, folder: &Path, language: Language, find: impl FnOnce() -> T) -> T {
        let mut cells = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let cell = cells.entry((folder.to_owned(), language)).or_default().clone();
        drop(cells);
        cell.get_or_init(find).clone()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Shelf {
    open: OpenFiles,
    /// Where the scripts are taken to be started; empty for the process's own folder.
    pub(crate) working_folder: PathBuf,
    pub(crate) stamp: Arc<Stamp>,
    pub(crate) packages: Mutex<HashMap<PathBuf, Found>>,
    configs: Mutex<HashMap<PathBuf, Lookup>>,
    pub(crate) scripts: ScriptCache,
    neighbourhoods: ByFolder<Arc<Neighbourhood>>,
    holders: ByFolder<bool>,
    applications: ByFolder<Arc<Application>>,
}

impl Shelf {
    pub(crate) fn new(open: OpenFiles, scripts: ScriptCache, working_folder: PathBuf) -> Self {
        Self { open, scripts, working_folder, ..Self::default() }
    }

    pub(crate) fn will_read(&self, file: &Path) {
        self.stamp.add(file);
    }

    pub(crate) fn open_text(&self, file: &Path) -> Option<Arc<str>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner).get(file).cloned()
    }

    /// The `mote.toml` in the absolute `folder`, or the nearest one above it.
    pub(crate) fn config_of(&self, folder: Option<&Path>) -> Lookup {
        let Some(folder) = folder else { return Ok(None) };
        let cache = || self.configs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(folder) {
            return known.clone();
        }
        let candidate = folder.join(CONFIG_FILE_NAME);
        self.will_read(&candidate);
        let found = if candidate.is_file() {
            Config::load(&candidate, |file| self.will_read(file)).map(|it| Some(Arc::new(it)))
        } else {
            self.config_of(folder.parent())
        };
        cache().insert(folder.to_owned(), found.clone());
        found
    }

    /// The scripts in `language` under the folder `top`.
    pub(crate) fn neighbourhood(
        self: &Arc<Self>,
        top: PathBuf,
        language: Language,
    ) -> Arc<Neighbourhood> {
        self.neighbourhoods.get(&top, language, || Neighbourhood::scan(&top, language, self).into())
    }

    /// The AWTK application whose UI files are under `resources`.
    pub(crate) fn application(self: &Arc<Self>, resources: &Path) -> Arc<Application> {
        self.applications.get(resources, Language::FScript, || awtk::scan(resources, self).into())
    }

    /// Whether `folder` itself has a script in `language`.
    pub(crate) fn holds_script(&self, folder: &Path, language: Language) -> bool {
        self.holders.get(folder, language, || holds_script(folder, language))
    }

    /// Frees the packages, which refer back to the shelf.
    pub(crate) fn clear(&self) {
        self.packages.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}
