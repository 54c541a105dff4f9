//! Folders that hold other people's code.

use std::path::{Path, PathBuf};

use super::{Plan, Survey};
use crate::{
    Error, draft::literal_pattern, file::read_leniently, host::is_copy_of_interpreter,
    walk::is_repository,
};

const USUAL_NAMES: [&str; 15] = [
    "3rd",
    "3rd_party",
    "3rdparty",
    "_deps",
    "deps",
    "extern",
    "external",
    "managed_components",
    "node_modules",
    "third-party",
    "third_party",
    "thirdparty",
    "vendor",
    "vendored",
    "vendors",
];

pub(super) struct Vendored {
    root: PathBuf,
    submodules: Vec<PathBuf>,
}

impl Vendored {
    pub(super) fn in_project(root: &Path) -> Self {
        let listed = read_leniently(&root.join(".gitmodules")).unwrap_or_default();
        let settings = listed.lines().filter_map(|line| line.split_once('='));
        let paths =
            settings.filter(|(key, _)| key.trim() == "path").map(|(_, it)| it.trim().into());
        Self { root: root.to_owned(), submodules: paths.collect() }
    }

    /// The outermost one that `file` is in. Both are from the root.
    pub(super) fn folder_of<'a>(&self, file: &'a Path) -> Option<&'a Path> {
        file.ancestors().skip(1).filter(|it| self.includes(it)).last()
    }

    fn includes(&self, folder: &Path) -> bool {
        let Some(name) = folder.file_name() else { return false };
        let full = self.root.join(folder);
        // In a folder that merely gathers repositories, none is another's dependency.
        let is_inner_repository = is_repository(&full) && is_repository(&self.root);
        USUAL_NAMES.iter().any(|it| name.eq_ignore_ascii_case(it))
            || self.submodules.iter().any(|it| it == folder)
            || is_inner_repository
            || is_copy_of_interpreter(&full)
    }
}

pub(super) fn exclude(survey: &Survey, plan: &mut Plan) -> Result<(), Error> {
    let mut folders: Vec<_> =
        survey.vendored.iter().map(|(it, _)| literal_pattern(it) + "/").collect();
    folders.dedup();
    let comment = "Other people's code, which is neither checked nor formatted.";
    plan.add_list("exclude", folders, "Vendored folders", comment);
    Ok(())
}
