//! Finding the scripts in a folder.

use std::{
    path::{Path, PathBuf},
    sync::mpsc,
};

use ignore::{DirEntry, WalkState};

use crate::{Error, Projects, Settings, walk::walk};

/// The scripts under `folder`, and whatever went wrong in finding them, in order of path.
///
/// Hidden files, and those that `.gitignore` or `mote.toml` excludes, are passed over. Links to
/// files are taken; links to folders are not followed.
pub fn discover(folder: &Path, projects: &Projects) -> Vec<Result<Settings, Error>> {
    files(folder, projects, |it| it.language().is_some())
}

/// As [`discover`], with the C and JavaScript files that may have scripts in their strings.
///
/// This reads every such file, and so is for checking alone.
pub fn discover_with_strings(folder: &Path, projects: &Projects) -> Vec<Result<Settings, Error>> {
    files(folder, projects, |it| {
        let has_strings =
            || it.read_bytes().is_ok_and(|bytes| it.may_have_scripts_in_strings(&bytes));
        it.language().is_some() || it.string_family().is_some() && has_strings()
    })
}

fn files(
    folder: &Path,
    projects: &Projects,
    is_wanted: fn(&Settings) -> bool,
) -> Vec<Result<Settings, Error>> {
    let (sender, receiver) = mpsc::channel();
    walk(folder).build_parallel().run(|| {
        let sender = sender.clone();
        Box::new(move |entry| {
            let found = match entry {
                Ok(entry) if entry.file_type().is_some_and(|it| it.is_dir()) => {
                    let is_excluded = entry.depth() > 0 && projects.excludes_folder(entry.path());
                    return if is_excluded { WalkState::Skip } else { WalkState::Continue };
                }
                Ok(entry) => {
                    script(&entry, projects, is_wanted).map(|found| (entry.into_path(), found))
                }
                Err(error) => walk_error(folder, &error),
            };
            if let Some(found) = found {
                _ = sender.send(found);
            }
            WalkState::Continue
        })
    });
    drop(sender);
    let mut found: Vec<_> = receiver.into_iter().collect();
    found.sort_by(|(left, _), (right, _)| left.cmp(right));
    found.into_iter().map(|(_, found)| found).collect()
}

fn script(
    entry: &DirEntry,
    projects: &Projects,
    is_wanted: fn(&Settings) -> bool,
) -> Option<Result<Settings, Error>> {
    let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
    let settings = match projects.settings(path) {
        Ok(settings) if path.extension().is_none() => settings.with_launcher(),
        Ok(settings) => settings,
        Err(error) => return Some(Err(error)),
    };
    let is_file = entry.file_type().is_some_and(|it| it.is_file()) || path.is_file();
    let is_script = !settings.is_excluded && is_file && is_wanted(&settings);
    is_script.then_some(Ok(settings))
}

fn walk_error(folder: &Path, error: &ignore::Error) -> Option<(PathBuf, Result<Settings, Error>)> {
    let path = if let ignore::Error::WithPath { path, .. } = error { path } else { folder };
    Some((path.to_owned(), Err(Error::io(path, "read", error.io_error()?))))
}
