//! The names of packages and files, where a line is about to import one.

use mote_syntax::{TextRange, TextSize};

use super::{Completion, CompletionKind};
use crate::{
    Analysis,
    ide::{Definition, NameKind},
    library::ItemKind,
    resolve::Target,
};

/// What a line awaits, with the part of it that is typed.
pub(crate) enum Awaited<'l> {
    /// CovScript: `import re`. Melang: `Import('sy`.
    Package(&'l str),
    /// Melang: `#include "lib/ma`. fscript: `require("lib/ma`.
    Path(&'l str),
}

impl Awaited<'_> {
    /// If `line` ends in the open string of `function("text`, that text.
    pub(crate) fn first_argument<'l>(line: &'l str, function: &str) -> Option<&'l str> {
        let (head, text) = line.rsplit_once(['"', '\''])?;
        let before = head.trim_end().strip_suffix('(')?.trim_end().strip_suffix(function)?;
        (!before.ends_with(|c: char| c.is_alphanumeric() || c == '_')).then_some(text)
    }
}

impl Analysis {
    /// `None` unless the line up to `offset` awaits a package or a path.
    pub(super) fn import_completions(
        &self,
        offset: TextSize,
    ) -> Option<(TextRange, Vec<Completion>)> {
        let line = self.text[..offset.into()].rsplit('\n').next()?;
        let (word, found) = match self.dialect().awaited_import(line)? {
            Awaited::Package(word) => (word, self.packages_to_import()),
            Awaited::Path(path) => {
                let (folder, word) = path.split_at(path.rfind('/').map_or(0, |it| it + 1));
                (word, self.entries_of(folder))
            }
        };
        Some((TextRange::new(offset - TextSize::of(word), offset), found))
    }

    fn packages_to_import(&self) -> Vec<Completion> {
        let names = self.environment.project.iter().flat_map(|it| it.package_names());
        let kind = CompletionKind::Name(NameKind::Module);
        let mut found: Vec<_> = names.map(|it| Completion::plain(&it, kind)).collect();
        for (id, item) in self.library().items() {
            let is_built_in = matches!(item.kind, ItemKind::Module { .. })
                && item.needs_import()
                && item.owner().is_none()
                && item.origin.is_none();
            if is_built_in && found.iter().all(|it| it.label != item.name) {
                found.push(self.described(Definition::Name(Target::Library(id)), &item.name));
            }
        }
        found
    }

    fn entries_of(&self, folder: &str) -> Vec<Completion> {
        let entries = self.environment.project.iter().flat_map(|it| it.entries(folder));
        let completion = |entry: String| match entry.strip_suffix('/') {
            Some(name) => Completion::plain(name, CompletionKind::Folder),
            None => Completion::plain(&entry, CompletionKind::File),
        };
        entries.map(completion).collect()
    }
}
