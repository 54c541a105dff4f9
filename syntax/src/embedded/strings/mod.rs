//! Scripts in the string literals of C, C++, JavaScript and TypeScript.
//!
//! The file is only split into tokens, so that a macro or a half-typed line elsewhere does no harm.
//! Whatever is not understood is left alone.

mod calls;
mod comments;
mod literal;
mod source;
#[cfg(test)]
mod tests;
mod tokens;
mod variables;

use std::{collections::BTreeMap, path::Path};

use memchr::memmem;

use self::{source::Source, variables::Variables};
use super::Snippet;
use crate::Language;

/// The languages whose strings are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// With C++.
    C,
    /// With TypeScript.
    JavaScript,
}

impl Family {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "c" | "h" | "cc" | "cpp" | "cxx" | "hh" | "hpp" | "hxx" | "ino" => Some(Self::C),
            "js" | "jsx" | "mjs" | "cjs" | "ts" | "tsx" | "mts" | "cts" => Some(Self::JavaScript),
            _ => None,
        }
    }

    /// A quick search that rules out nearly every file, before it is even decoded.
    pub fn may_have_scripts(self, bytes: &[u8]) -> bool {
        let opens_comment = |at: usize| matches!(bytes[..at].trim_ascii_end(), [.., b'/' | b'*']);
        memmem::find_iter(bytes, comments::KEY).any(opens_comment)
            || self == Self::C && calls::names_compiler(bytes)
    }

    /// The scripts in `text`, in order, each with its language and mode.
    pub fn snippets(self, text: &str) -> Vec<(Language, Snippet)> {
        if self.may_have_scripts(text.as_bytes()) { snippets(self, text) } else { Vec::new() }
    }
}

fn snippets(family: Family, text: &str) -> Vec<(Language, Snippet)> {
    let source = Source::new(family, text);
    let variables = Variables::new(&source);
    // By the first token of each literal.
    let mut languages = BTreeMap::new();
    if family == Family::C {
        for (literal, language) in calls::compiled(&source, &variables) {
            // A script that is compiled in both modes has to pass the stricter, which is the main one.
            if language.is_main_mode() || !languages.contains_key(&literal) {
                languages.insert(literal, language);
            }
        }
    }
    for (literal, named) in comments::marked(&source, &variables) {
        match named {
            // `language=wrench` leaves the mode to the call.
            Some(named) if languages.get(&literal).is_some_and(|it| it.main_mode() == named) => {}
            Some(named) => _ = languages.insert(literal, named),
            None => _ = languages.remove(&literal),
        }
    }
    let snippet = |(first, language)| Some((language, literal::snippet(&source, first)?));
    languages.into_iter().filter_map(snippet).collect()
}
