//! Noticing that settings are out of date.

use std::{
    path::{Path, PathBuf},
    time::SystemTime,
};

/// Files that settings were made from or would be, as they were just before being read.
#[derive(Debug, Default)]
pub struct Stamp(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

fn state(file: &Path) -> Option<(SystemTime, u64)> {
    file.metadata().ok().and_then(|it| Some((it.modified().ok()?, it.len())))
}

impl Stamp {
    pub(crate) fn add(&mut self, file: &Path) {
        self.0.push((file.to_owned(), state(file)));
    }

    pub fn includes(&self, file: &Path) -> bool {
        self.0.iter().any(|(it, _)| it == file)
    }

    /// Whether any of the files has been written, created or removed since.
    pub fn is_stale(&self) -> bool {
        self.0.iter().any(|(file, then)| state(file) != *then)
    }
}
