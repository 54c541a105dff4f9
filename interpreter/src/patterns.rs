//! Regular expressions over bytes, in Perl's syntax.

use std::{cell::OnceCell, ops::Range};

use fancy_regex::{BytesMode, Captures, Regex, RegexBuilder};

/// Where the match is, and then each group that took part.
pub(crate) type Groups = Vec<Option<Range<usize>>>;

pub(crate) struct Pattern {
    anywhere: Regex,
    anchored: OnceCell<Result<Regex, String>>,
}

fn compile(source: &str) -> Result<Regex, String> {
    RegexBuilder::new(source)
        .bytes_mode(BytesMode::Ascii)
        .build()
        .map_err(|error| format!("the pattern is not valid: {error}"))
}

/// The matches of `regex` in `bytes`, up to `most`.
fn matches(regex: &Regex, bytes: &[u8], most: usize) -> Result<Vec<Groups>, String> {
    let groups = |found: Captures<'_, [u8]>| {
        (0..found.len()).map(|it| found.get(it).map(|it| it.start()..it.end())).collect()
    };
    regex
        .captures_iter(bytes)
        .take(most)
        .map(|found| found.map(groups).map_err(|error| format!("the match was given up: {error}")))
        .collect()
}

impl Pattern {
    pub(crate) fn new(source: &[u8]) -> Result<Self, String> {
        let spelt = |&byte: &u8| {
            if byte.is_ascii() { char::from(byte).to_string() } else { format!(r"\x{byte:02x}") }
        };
        Ok(Self {
            anywhere: compile(&source.iter().map(spelt).collect::<String>())?,
            anchored: OnceCell::new(),
        })
    }

    /// A match of all of `text`.
    pub(crate) fn whole(&self, text: &[u8]) -> Result<Option<Groups>, String> {
        let anchored =
            self.anchored.get_or_init(|| compile(&format!(r"\A(?:{})\z", self.anywhere.as_str())));
        Ok(matches(anchored.as_ref()?, text, 1)?.pop())
    }

    pub(crate) fn first(&self, text: &[u8]) -> Result<Option<Groups>, String> {
        Ok(matches(&self.anywhere, text, 1)?.pop())
    }

    pub(crate) fn all(&self, text: &[u8]) -> Result<Vec<Groups>, String> {
        matches(&self.anywhere, text, usize::MAX)
    }
}
