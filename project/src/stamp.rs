//! Noticing that settings are out of date.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
    time::SystemTime,
};

/// Files that settings were made from or would be, as they were just before being read.
#[derive(Debug, Default)]
pub struct Stamp(Mutex<HashMap<PathBuf, FileState>>);

/// When a file was last written, and its length. `None` if there is none.
pub(crate) type FileState = Option<(SystemTime, u64)>;

pub(crate) fn state(file: &Path) -> FileState {
    file.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len())))
}

impl Stamp {
    fn files(&self) -> MutexGuard<'_, HashMap<PathBuf, FileState>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn add(&self, file: &Path) {
        self.files().entry(file.to_owned()).or_insert_with(|| state(file));
    }

    pub fn includes(&self, file: &Path) -> bool {
        self.files().contains_key(file)
    }

    /// Whether any of the files has been written, created or removed since.
    pub fn is_stale(&self) -> bool {
        self.files().iter().any(|(file, then)| state(file) != *then)
    }
}
