//! All scripts that the editor can reach, open or not.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    sync::Arc,
};

use mote_project::{OpenFiles, Projects, discover};
use tower_lsp::lsp_types::Url;

use crate::{client::Profile, document::Document};

/// A snapshot.
pub(crate) struct Workspace {
    pub(crate) open: Vec<Arc<Document>>,
    pub(crate) open_files: OpenFiles,
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) profile: Arc<Profile>,
}

impl Workspace {
    /// The open documents and then the folders' other files, if their text `is_wanted`.
    pub(crate) fn documents(
        &self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Arc<Document>> {
        let mut seen: HashSet<_> = self.open.iter().filter_map(|it| it.path()).collect();
        let projects = Projects::default();
        let files =
            self.folders.iter().flat_map(move |folder| discover(folder, &projects)).flatten();
        let unseen = files.filter(move |it| seen.insert(it.path.clone()));
        let closed =
            unseen.filter_map(|settings| self.closed(&settings.path, &settings.read().ok()?.text));
        self.open.iter().cloned().chain(closed).filter(move |it| is_wanted(it.text()))
    }

    /// A document for a file that need not be open.
    pub(crate) fn closed(&self, path: &Path, text: &str) -> Option<Arc<Document>> {
        // An editor may spell the same path's URI in another way.
        let known = self.open.iter().find(|it| it.path().is_some_and(|it| it == path));
        let uri = known.map(|it| it.uri.clone()).or_else(|| Url::from_file_path(path).ok())?;
        Some(Arc::new(Document::new(
            uri,
            0,
            text,
            None,
            self.profile.clone(),
            self.open_files.clone(),
        )))
    }
}
