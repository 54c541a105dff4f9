//! Completion, hover and definitions for the names that a UI file takes from its application.

use std::path::{Path, PathBuf};

use mote_syntax::{Edit, TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::UiFile;
use crate::{
    ide::{Completion, CompletionKind, Hover, NameKind},
    languages::fscript::application::{Kind, Mention, Name},
};

/// Typed at the cursor, it turns a place where a name is yet to come into a mention.
const STAND_IN: &str = "zz";

impl UiFile {
    fn mention_at(&self, offset: TextSize) -> Option<Mention> {
        self.mentions().into_iter().find(|it| it.range.contains_inclusive(offset))
    }

    pub(super) fn complete_name(&self, offset: TextSize) -> Option<(TextRange, Vec<Completion>)> {
        let mut edits = vec![Edit::insert(offset, STAND_IN)];
        if self.value_at(offset).is_none() {
            // `<button on:cl` is no attribute until it has a value.
            let word = self.word_at(offset, |c| c.is_ascii_alphanumeric() || "_-:".contains(c));
            if !self.text[word].contains("on:") {
                return None;
            }
            if !self.text[word.end().into()..].trim_start().starts_with('=') {
                edits.push(Edit::insert(word.end(), "=''"));
            }
        }
        let typed = Self::new(&Edit::apply_all(&edits, &self.text), &self.environment);
        let stand_in = TextRange::at(offset, TextSize::of(STAND_IN));
        let mention = typed.mentions().into_iter().find(|it| it.range.contains_range(stand_in))?;
        let word = TextRange::new(mention.range.start(), mention.range.end() - stand_in.len());
        let kind = CompletionKind::Name(match mention.kind {
            Kind::Model | Kind::Window => NameKind::Module,
            Kind::Property => NameKind::Field,
            Kind::Command => NameKind::Method,
            Kind::Converter | Kind::Validator => NameKind::Function,
            Kind::Event | Kind::Widget => NameKind::Label,
        });
        let (names, mut seen) = (typed.known(mention.kind, mention.element), FxHashSet::default());
        let found = names.known.iter().filter(|it| seen.insert(it.text.clone())).map(|it| {
            Completion { detail: origin(mention.kind, it), ..Completion::plain(&it.text, kind) }
        });
        Some((word, found.collect()))
    }

    pub(super) fn hover_on_name(&self, offset: TextSize) -> Option<Hover> {
        let mention = self.mention_at(offset)?;
        let names = self.known(mention.kind, mention.element);
        let name = names.find(&mention.name).next()?;
        let (code, scope) = (name.text.to_string(), origin(mention.kind, name));
        Some(Hover { range: mention.range, code, scope, doc: String::new() })
    }

    pub(super) fn definitions_at(&self, offset: TextSize) -> Vec<(PathBuf, TextRange)> {
        let mut included = self.ui.includes.iter().map(|it| &it.filename);
        if let Some(filename) = included.find(|it| it.range.contains_inclusive(offset)) {
            return vec![(PathBuf::from(&filename.text), TextRange::default())];
        }
        let Some(mention) = self.mention_at(offset) else { return Vec::new() };
        let names = self.known(mention.kind, mention.element);
        let places = names.find(&mention.name).filter_map(|it| it.place.as_ref());
        let mut found: Vec<_> = places.map(|it| (it.path.to_path_buf(), it.range)).collect();
        found.dedup();
        found
    }
}

/// What the name is, and where it comes from.
fn origin(kind: Kind, name: &Name) -> String {
    let noun = kind.noun();
    match name.place.as_ref().map(|it| Path::file_name(&it.path)) {
        Some(Some(file)) => format!("{noun} in {}", file.to_string_lossy()),
        Some(None) => noun.to_owned(),
        None => format!("built-in {noun}"),
    }
}
