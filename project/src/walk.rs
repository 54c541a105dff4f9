//! Going through a folder without what is hidden or ignored.
//!
//! The `ignore` crate's own search for rules is not used. It reads the user's global file, so that
//! results would differ between machines, and outside a repository it reads up to the root.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use ignore::{
    WalkBuilder,
    gitignore::{Gitignore, GitignoreBuilder},
};

use crate::{CONFIG_FILE_NAME, file::read_leniently};

/// Later ones win.
const RULE_FILES: [&str; 3] = [".git/info/exclude", ".gitignore", ".ignore"];

pub(crate) fn walk(folder: &Path) -> WalkBuilder {
    let named = folder.to_owned();
    let root = folder.canonicalize().unwrap_or_else(|_| named.clone());
    let by_folder = Mutex::new(HashMap::from([(root.clone(), Rules::from_above(&root))]));
    let mut builder = WalkBuilder::new(folder);
    builder.standard_filters(false).filter_entry(move |entry| {
        let by_folder = || by_folder.lock().unwrap_or_else(PoisonError::into_inner);
        let path: PathBuf = root.join(entry.path().strip_prefix(&named).unwrap_or(entry.path()));
        let Some(rules) = path.parent().and_then(|it| by_folder().get(it).cloned()) else {
            return true;
        };
        let is_folder = entry.file_type().is_some_and(|it| it.is_dir());
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        let is_wanted = !rules.ignore(&path, is_folder).unwrap_or(is_hidden);
        if is_wanted && is_folder {
            let inside = rules.within(&path);
            by_folder().insert(path, inside);
        }
        is_wanted
    });
    builder
}

/// The rules that hold in one folder, outermost first.
#[derive(Clone, Default)]
struct Rules(Vec<Arc<Gitignore>>);

impl Rules {
    /// Those for `root`, where a walk starts.
    fn from_above(root: &Path) -> Self {
        let top = top_of_project(root);
        let folders: Vec<_> = root.ancestors().take_while(|it| it.starts_with(&top)).collect();
        folders.into_iter().rfold(Self::default(), |outer, folder| {
            // The user has asked for a folder that these rules ignore, as `*` does.
            let outer =
                if outer.ignore(folder, true) == Some(true) { Self::default() } else { outer };
            outer.within(folder)
        })
    }

    /// Those for `folder`, which is in the folder that these are for.
    fn within(mut self, folder: &Path) -> Self {
        if is_repository(folder) {
            self.0.clear();
        }
        let mut builder = GitignoreBuilder::new(folder);
        for text in RULE_FILES.iter().filter_map(|name| read_leniently(&folder.join(name))) {
            for line in text.lines() {
                // A line that `.gitignore` gets wrong is Git's to report.
                _ = builder.add_line(None, line);
            }
        }
        self.0.extend(builder.build().ok().filter(|it| !it.is_empty()).map(Arc::new));
        self
    }

    /// `None` if no rule is about `path`.
    fn ignore(&self, path: &Path, is_folder: bool) -> Option<bool> {
        let mut verdicts = self.0.iter().rev().map(|it| it.matched(path, is_folder));
        verdicts.find(|it| !it.is_none()).map(|it| it.is_ignore())
    }
}

pub(crate) fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// The top of the repository; without one, the folder of `mote.toml` or else the working folder.
fn top_of_project(root: &Path) -> PathBuf {
    let here = Path::new(".").canonicalize().unwrap_or_default();
    let nearest = |is_top: &dyn Fn(&Path) -> bool| root.ancestors().find(|it| is_top(it));
    nearest(&is_repository)
        .or_else(|| nearest(&|it| it.join(CONFIG_FILE_NAME).is_file()))
        .or_else(|| nearest(&|it| it == here))
        .unwrap_or(root)
        .to_owned()
}
