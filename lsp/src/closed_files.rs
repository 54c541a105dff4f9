//! Pushes the diagnostics of the workspace's files that the editor does not have open.
//!
//! When anything that they rest on has changed, the folders are checked as `mote check` would, and
//! what differs is sent. That goes one file at a time, and only while the user is not typing. An
//! open file is the publisher's, so no file has two sets of diagnostics.

use std::{
    collections::{HashMap, HashSet},
    path::{Path, PathBuf},
    sync::Arc,
    time::{Duration, Instant},
};

use mote_project::{Error, Projects, Settings, Stamp, discover_with_strings};
use tokio::{sync::Notify, task::spawn_blocking};
use tower_lsp::{
    Client,
    lsp_types::{Diagnostic, Url},
};

use crate::{
    convert::file_path,
    document::Document,
    handlers::diagnostics,
    session::Session,
    workspace::{Workspace, real_path},
};

/// How long after an edit the work goes on.
const PAUSE: Duration = Duration::from_millis(300);

/// How long a change waits for those that come with it, as in a checkout.
const GATHERING: Duration = Duration::from_millis(100);

/// The part of the session's state that is about closed files.
#[derive(Default)]
pub(crate) struct ClosedFiles {
    /// What the editor shows for each, unless that is nothing.
    shown: HashMap<PathBuf, Vec<Diagnostic>>,
    changes: Changes,
    last_edit: Option<Instant>,
    wake: Arc<Notify>,
}

/// What has happened since the last check began.
#[derive(Default)]
struct Changes {
    is_everything: bool,
    on_disk: HashSet<PathBuf>,
    in_editor: HashSet<PathBuf>,
}

/// What a check has read.
#[derive(Default)]
struct Basis {
    files: HashSet<PathBuf>,
    stamps: Vec<Arc<Stamp>>,
}

/// A file to check, or what stood in the way of finding some.
struct Job {
    found: Result<Settings, Error>,
    projects: Arc<Projects>,
}

impl ClosedFiles {
    pub(crate) fn check_everything(&mut self) {
        self.changes.is_everything = true;
        self.wake.notify_one();
    }

    pub(crate) fn changed_on_disk(&mut self, paths: HashSet<PathBuf>) {
        self.changes.on_disk.extend(paths);
        self.wake.notify_one();
    }

    pub(crate) fn changed_in_editor(&mut self, path: PathBuf) {
        self.last_edit = Some(Instant::now());
        self.changes.in_editor.insert(path);
        self.wake.notify_one();
    }

    /// For a file whose diagnostics something else replaces. Gives the URI under which any are shown.
    pub(crate) fn forget(&mut self, uri: &Url) -> Option<Url> {
        let (path, _) = self.shown.remove_entry(&file_path(uri)?)?;
        Url::from_file_path(path).ok()
    }
}

impl Job {
    fn path(&self) -> &Path {
        self.found.as_ref().map_or_else(Error::path, |it| it.path.as_path())
    }

    fn diagnostics(&self, workspace: &Workspace) -> Option<Vec<Diagnostic>> {
        let trouble =
            |error: &Error| vec![diagnostics::of_trouble(error, workspace.profile.column_unit)];
        let settings = match &self.found {
            Ok(settings) => settings,
            Err(error) => return Some(trouble(error)),
        };
        match settings.read() {
            Ok(file) => {
                let uri = Url::from_file_path(&settings.path).ok()?;
                let document = Document::new(workspace, uri, None, &file.text, None);
                document.analyse_with(&self.projects);
                Some(diagnostics::all(&document))
            }
            Err(_) if !settings.path.exists() => None,
            Err(_) if settings.read_bytes().is_ok_and(|it| settings.is_foreign_content(&it)) => {
                None
            }
            Err(error) => Some(trouble(&error)),
        }
    }
}

/// Each file once, under the innermost folder that has it, and by a link only if there is no other way.
fn jobs(workspace: &Workspace) -> Vec<Job> {
    let mut folders = workspace.folders.clone();
    folders.sort();
    let mut jobs = Vec::new();
    for folder in folders.iter().rev() {
        let projects = Arc::new(workspace.projects(folder));
        let found = discover_with_strings(folder, &projects).into_iter();
        jobs.extend(found.map(|found| Job { found, projects: projects.clone() }));
    }
    jobs.sort_by_cached_key(|it| it.path().is_symlink());
    let mut seen = HashSet::new();
    jobs.retain(|it| seen.insert(real_path(it.path())));
    jobs
}

impl Basis {
    fn of(jobs: &[Job]) -> Self {
        let mut stamps: Vec<_> = jobs.iter().map(|it| it.projects.stamp()).collect();
        stamps.dedup_by(|a, b| Arc::ptr_eq(a, b));
        Self { files: jobs.iter().map(|it| it.path().to_owned()).collect(), stamps }
    }

    fn has_read(&self, file: &Path) -> bool {
        self.stamps.iter().any(|it| it.includes(file))
    }

    /// The files to check, unless `changes` cannot have made a difference, as a build's output does not.
    fn outdated_by(&self, changes: &Changes, workspace: &Workspace) -> Option<Vec<Job>> {
        let Changes { is_everything, on_disk, in_editor } = changes;
        let is_outdated = *is_everything
            || on_disk.iter().chain(in_editor).any(|it| self.has_read(it))
            || !on_disk.is_disjoint(&self.files);
        if !is_outdated && on_disk.is_empty() {
            return None;
        }
        let jobs = jobs(workspace);
        let is_stale =
            || Self::of(&jobs).files != self.files || self.stamps.iter().any(|it| it.is_stale());
        (is_outdated || is_stale()).then_some(jobs)
    }
}

pub(crate) async fn check_forever(session: Session, client: Client) {
    let wake = session.state().closed_files.wake.clone();
    let mut basis = Arc::new(Basis::default());
    session.state().closed_files.check_everything();
    loop {
        wake.notified().await;
        tokio::time::sleep(GATHERING).await;
        give_way(&session).await;
        let changes = std::mem::take(&mut session.state().closed_files.changes);
        let workspace = Arc::new(session.workspace());
        let (old, snapshot) = (basis.clone(), workspace.clone());
        let Ok(Some(jobs)) = spawn_blocking(move || old.outdated_by(&changes, &snapshot)).await
        else {
            continue;
        };
        basis = Arc::new(Basis::of(&jobs));
        let shown: Vec<_> = session.state().closed_files.shown.keys().cloned().collect();
        for gone in shown.into_iter().filter(|it| !basis.files.contains(it)) {
            show(&session, &client, gone, Vec::new()).await;
        }
        for job in jobs {
            give_way(&session).await;
            let (path, workspace) = (job.path().to_owned(), workspace.clone());
            if !session.is_open(&path) {
                let found = spawn_blocking(move || job.diagnostics(&workspace)).await;
                show(&session, &client, path, found.ok().flatten().unwrap_or_default()).await;
            }
        }
    }
}

/// Waits until the user has stopped typing.
async fn give_way(session: &Session) {
    let time_left = || PAUSE.checked_sub(session.state().closed_files.last_edit?.elapsed());
    while let Some(time) = time_left() {
        tokio::time::sleep(time).await;
    }
}

async fn show(session: &Session, client: &Client, path: PathBuf, found: Vec<Diagnostic>) {
    let Some(uri) = Url::from_file_path(&path).ok().filter(|_| !session.is_open(&path)) else {
        return;
    };
    let old = match found.is_empty() {
        true => session.state().closed_files.shown.remove(&path),
        false => session.state().closed_files.shown.insert(path, found.clone()),
    };
    if old.unwrap_or_default() != found {
        client.publish_diagnostics(uri, found, None).await;
    }
}
