//! The search that a rename needs. Unlike `mote check`, it passes over nothing: a script that is
//! excluded, ignored or hidden breaks as any other does when a name that it uses is gone.

use std::{
    collections::HashSet,
    fs::File,
    io::Read,
    path::{Path, PathBuf},
    sync::Arc,
};

use mote_project::{Error, Projects, Settings, discover};
use mote_syntax::{Language, MAX_SOURCE_LEN};

use crate::{
    document::Document,
    workspace::{Workspace, real_path},
};

const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".jj", ".svn"];

/// The scripts in `language`, other than `package`, that have one of `words` or include a file
/// that may. It fails if a file that may have the first word cannot be read.
pub(crate) fn possible_users(
    workspace: &Workspace,
    package: &Path,
    language: Language,
    words: &[&str],
) -> Result<Vec<Arc<Document>>, String> {
    let name = words[0];
    let projects = Projects::default();
    let is_in_language = |it: Language| it.main_mode() == language.main_mode();
    let is_wanted = |text: &str| words.iter().chain(&["#include"]).any(|it| text.contains(it));
    let unreadable = |error: Error| format!("{error}, so it cannot be searched for `{name}`");

    let mut seen = HashSet::from([real_path(package)]);
    let mut users = Vec::new();
    for document in &workspace.open {
        let is_new = document.real_path().is_none_or(|it| seen.insert(it));
        if is_new
            && is_wanted(document.text())
            && document.analysis().is_some_and(|it| is_in_language(it.environment.language))
        {
            users.push(document.clone());
        }
    }
    for path in files(workspace, package, &projects).map_err(unreadable)? {
        let settings =
            projects.settings(&path).unwrap_or_else(|_| projects.standard_settings(&path));
        let settings = if path.extension().is_none() { settings.with_launcher() } else { settings };
        if !settings.language().is_some_and(is_in_language) || !seen.insert(real_path(&path)) {
            continue;
        }
        match settings.read() {
            Ok(file) if is_wanted(&file.text) => {
                users.extend(workspace.document(&path, &file.text, None));
            }
            Err(error) if may_hold(&settings, name) => return Err(unreadable(error)),
            _ => {}
        }
    }
    Ok(users)
}

/// For a file that cannot be decoded: whether it may be a script that has `name`.
fn may_hold(settings: &Settings, name: &str) -> bool {
    let mut bytes = Vec::new();
    let limit = MAX_SOURCE_LEN as u64 + 1;
    if File::open(&settings.path).and_then(|it| it.take(limit).read_to_end(&mut bytes)).is_err() {
        return true;
    }
    // Without its zero bytes, ASCII reads the same in UTF-16 as in any other encoding.
    let text = String::from_utf8_lossy(&bytes).replace('\0', "");
    let may_have_name = bytes.len() > MAX_SOURCE_LEN || !name.is_ascii() || text.contains(name);
    may_have_name && settings.language_of(&text).is_some()
}

/// Every file under the workspace's folders or beside `package`, in order of path.
fn files(
    workspace: &Workspace,
    package: &Path,
    projects: &Projects,
) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let mut unlisted = Vec::new();
    let mut folders = workspace.folders.clone();
    while let Some(folder) = folders.pop() {
        let Ok(entries) = folder.read_dir() else {
            unlisted.push(folder);
            continue;
        };
        for entry in entries.flatten() {
            if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                files.push(entry.path());
            } else if !VERSION_CONTROL.iter().any(|it| entry.file_name() == *it) {
                folders.push(entry.path());
            }
        }
    }
    // Excluding a folder that cannot be listed is the user's way to say that it has no scripts.
    unlisted.retain(|it| it.exists());
    if !unlisted.is_empty() {
        let found = workspace.folders.iter().flat_map(|it| discover(it, projects));
        let mut errors = found.filter_map(Result::err);
        if let Some(error) = errors.find(|error| unlisted.iter().any(|it| it == error.path())) {
            return Err(error);
        }
    }
    let neighbours = package.parent().and_then(|it| it.read_dir().ok()).into_iter().flatten();
    files.extend(neighbours.flatten().map(|it| it.path()));
    files.retain(|it| it.is_file());
    files.sort();
    Ok(files)
}
