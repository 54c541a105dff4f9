//! Completion and hover for awtk-mvvm's own words: its attributes, their options and their values.

use mote_syntax::{
    TextRange, TextSize,
    fscript::ui_xml::{Attribute, Binding, BindingOption},
};

use super::{
    UiFile,
    options::{self, DIRECTIVES, Takes},
};
use crate::ide::{Completion, CompletionKind, Hover};

type Words = Vec<(&'static str, &'static str)>;

impl UiFile {
    /// The run of `is_part` around `offset`.
    pub(super) fn word_at(&self, offset: TextSize, is_part: fn(char) -> bool) -> TextRange {
        let (before, after) = self.text.split_at(offset.into());
        let start = TextSize::of(before.trim_end_matches(is_part));
        TextRange::new(
            start,
            TextSize::of(&*self.text) - TextSize::of(after.trim_start_matches(is_part)),
        )
    }

    /// The attribute whose value has `offset`.
    pub(super) fn value_at(&self, offset: TextSize) -> Option<&Attribute> {
        self.ui
            .attributes()
            .map(|(_, it)| it)
            .find(|it| it.value.range().contains_inclusive(offset))
    }

    /// The word at `offset`, and those that can stand there, each with its meaning.
    fn own_words(&self, offset: TextSize) -> Option<(TextRange, Words)> {
        if let Some(attribute) = self.value_at(offset) {
            let word = self.word_at(offset, |c| c.is_ascii_alphanumeric());
            return Some((word, words_in(attribute.binding.as_ref()?, offset)?));
        }
        let word = self.word_at(offset, |c| c.is_ascii_alphanumeric() || c == '-');
        let is_attribute = self.text[..word.start().into()].ends_with(char::is_whitespace);
        let with_colon = TextSize::from(u32::from(self.text[word.end().into()..].starts_with(':')));
        (is_attribute && self.text[word].starts_with('v'))
            .then(|| (TextRange::new(word.start(), word.end() + with_colon), DIRECTIVES.to_vec()))
    }

    pub(super) fn complete_own_word(
        &self,
        offset: TextSize,
    ) -> Option<(TextRange, Vec<Completion>)> {
        let (range, words) = self.own_words(offset)?;
        let completion = |(word, doc): (&str, &str)| Completion {
            doc: doc.to_owned(),
            ..Completion::plain(word, CompletionKind::Keyword)
        };
        Some((range, words.into_iter().map(completion).collect()))
    }

    pub(super) fn hover_on_own_word(&self, offset: TextSize) -> Option<Hover> {
        let (range, words) = self.own_words(offset)?;
        let (word, doc) =
            words.into_iter().find(|it| it.0.eq_ignore_ascii_case(&self.text[range]))?;
        let scope = "awtk-mvvm".to_owned();
        (!doc.is_empty()).then(|| Hover {
            range,
            code: word.to_owned(),
            scope,
            doc: doc.to_owned(),
        })
    }
}

fn words_in(binding: &Binding, offset: TextSize) -> Option<Words> {
    if offset <= binding.head.as_ref()?.range().end() {
        return None;
    }
    let has_value_here = |it: &&BindingOption| {
        let value = it.value.as_ref().map(|it| it.range());
        offset > it.key.range().end() && value.is_some_and(|it| it.contains_inclusive(offset))
    };
    if let Some(option) = binding.options.iter().find(has_value_here) {
        return match options::find(binding.kind, option.key.as_str())?.takes {
            Takes::Flag => Some(vec![("true", ""), ("false", "")]),
            Takes::OneOf(choices) => Some(choices.to_vec()),
            Takes::Name | Takes::Text => None,
        };
    }
    let is_elsewhere = |key: &str| {
        let mut others =
            binding.options.iter().filter(|it| !it.key.range().contains_inclusive(offset));
        others.any(|it| it.key.as_str().eq_ignore_ascii_case(key))
    };
    let unused = options::of(binding.kind).iter().filter(|it| !is_elsewhere(it.key));
    Some(unused.map(|it| (it.key, it.doc)).collect())
}
