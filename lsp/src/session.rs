//! The state that messages change.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use mote_project::{OpenFiles, ScriptCache};
use tokio::sync::Notify;
use tower_lsp::lsp_types::Url;

use crate::{
    client::Profile, closed_files::ClosedFiles, convert::file_path, document::Document,
    workspace::Workspace,
};

/// Shared between the handlers and the publisher. The lock is never held across an `await`.
#[derive(Clone, Default)]
pub(crate) struct Session(Arc<(Mutex<State>, Notify)>);

#[derive(Default)]
pub(crate) struct State {
    pub(crate) profile: Arc<Profile>,
    pub(crate) folders: Vec<PathBuf>,
    documents: BTreeMap<Url, Arc<Document>>,
    pub(crate) open_files: OpenFiles,
    scripts: ScriptCache,
    /// The documents whose diagnostics the editor does not have yet.
    unpublished: BTreeSet<Url>,
    pub(crate) closed_files: ClosedFiles,
}

impl Session {
    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn document(&self, uri: &Url) -> Option<Arc<Document>> {
        self.state().documents.get(uri).cloned()
    }

    pub(crate) fn is_open(&self, file: &Path) -> bool {
        self.state().open_files.lock().unwrap_or_else(PoisonError::into_inner).contains_key(file)
    }

    /// For a file whose diagnostics have just been cleared, and may still hold on disk.
    pub(crate) fn hand_to_closed_files(&self, uri: &Url) {
        let closed_files = &mut self.state().closed_files;
        closed_files.forget(uri);
        closed_files.changed_on_disk(file_path(uri).into_iter().collect());
    }

    pub(crate) fn documents(&self) -> Vec<Arc<Document>> {
        self.state().documents.values().cloned().collect()
    }

    pub(crate) fn workspace(&self) -> Workspace {
        let mut open = self.documents();
        open.retain(|it| !it.is_other_revision());
        let state = self.state();
        Workspace {
            open,
            open_files: state.open_files.clone(),
            scripts: Some(state.scripts.clone()),
            folders: state.folders.clone(),
            profile: state.profile.clone(),
        }
    }

    /// Opens, replaces or closes a document.
    pub(crate) fn update(&self, uri: Url, document: Option<Document>) {
        let mut state = self.state();
        if let Some(path) = file_path(&uri) {
            let mut open_files = state.open_files.lock().unwrap_or_else(PoisonError::into_inner);
            match &document {
                Some(document) => open_files.insert(path, document.text().clone()),
                None => open_files.remove(&path),
            };
        }
        let old = match document {
            Some(document) => state.documents.insert(uri.clone(), Arc::new(document)),
            None => state.documents.remove(&uri),
        };
        // The new analysis need not wait for the old one to be freed.
        tokio::task::spawn_blocking(|| drop(old));
        state.unpublished.insert(uri);
        self.0.1.notify_one();
    }

    /// Waits for a document whose diagnostics have to be published.
    pub(crate) async fn next_unpublished(&self) -> Url {
        loop {
            if let Some(uri) = self.state().unpublished.pop_first() {
                return uri;
            }
            self.0.1.notified().await;
        }
    }
}
