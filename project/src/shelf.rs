//! What all files of one run share: each `mote.toml` and each package is read once.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use mote_analyzer::packages::Found;

use crate::{CONFIG_FILE_NAME, Error, Stamp, config::Config};

/// The files that an editor has open, whose text there counts rather than that on disk.
pub type OpenFiles = Arc<Mutex<HashMap<PathBuf, Arc<str>>>>;

type Lookup = Result<Option<Arc<Config>>, Error>;

#[derive(Debug, Default)]
pub(crate) struct Shelf {
    open: OpenFiles,
    /// Where the scripts are taken to be started; empty for the process's own folder.
    pub(crate) working_folder: PathBuf,
    pub(crate) stamp: Mutex<Stamp>,
    pub(crate) packages: Mutex<HashMap<PathBuf, Found>>,
    configs: Mutex<HashMap<PathBuf, Lookup>>,
}

impl Shelf {
    pub(crate) fn new(open: OpenFiles, working_folder: PathBuf) -> Self {
        Self { open, working_folder, ..Self::default() }
    }

    pub(crate) fn will_read(&self, file: &Path) {
        self.stamp.lock().unwrap_or_else(PoisonError::into_inner).add(file);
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

    /// Frees the packages, which refer back to the shelf.
    pub(crate) fn clear(&self) {
        self.packages.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}
