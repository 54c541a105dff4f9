//! A property's value on its way through AWTK's loader, which remembers where each byte came from.

use std::ops::Range;

use crate::{
    TextRange, TextSize,
    embedded::{Snippet, SourceMap, replace_invalid},
};

const ENTITIES: [(&[u8], u8); 5] =
    [(b"&lt;", b'<'), (b"&gt;", b'>'), (b"&amp;", b'&'), (b"&quot;", b'"'), (b"&nbsp;", b' ')];

/// A property's value, or a part of one, as the device gets it.
#[derive(Clone, Debug, Default)]
pub struct Text {
    /// Valid UTF-8, once loaded.
    bytes: Vec<u8>,
    origins: Vec<TextRange>,
    /// Where it is in the file, even if it is empty.
    extent: TextRange,
    cut_at: Option<TextRange>,
}

/// What the first bytes of a text stand for.
enum Reading {
    Itself,
    /// This byte, for so many.
    Escape(u8, usize),
    /// Nothing that the loader knows, so it drops the rest.
    Unknown,
}

fn entity(text: &[u8]) -> Reading {
    ENTITIES
        .iter()
        .find(|(name, _)| text.starts_with(name))
        .map_or(Reading::Itself, |&(name, byte)| Reading::Escape(byte, name.len()))
}

fn backslash(text: &[u8]) -> Reading {
    let hex = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();
    let byte = match text {
        [b'\\', b'x', rest @ ..] if let Some(byte @ 1..) = rest.get(..2).and_then(hex) => {
            return Reading::Escape(byte, 4);
        }
        [b'\\', b'n', ..] => b'\n',
        [b'\\', b't', ..] => b'\t',
        [b'\\', b'r', ..] => b'\r',
        [b'\\', b'a', ..] => 0x07,
        [b'\\', b'b', ..] => 0x08,
        [b'\\', b'v', ..] => 0x0b,
        [b'\\', b'f', ..] => 0x0c,
        [b'\\', b'e', ..] => 0x1b,
        [b'\\', same @ (b'\\' | b'\'' | b'"' | b'?'), ..] => *same,
        [b'\\', ..] => return Reading::Unknown,
        _ => return Reading::Itself,
    };
    Reading::Escape(byte, 2)
}

/// `text` in a form that either kind of attribute, an element and CDATA all give back as it is.
fn escape(text: &str) -> String {
    [("\\", "\\\\"), ("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "\\x27")]
        .iter()
        .fold(text.to_owned(), |text, (plain, escaped)| text.replace(plain, escaped))
}

impl Text {
    /// The `pieces` of `file`, joined and unescaped.
    pub(super) fn load(file: &str, pieces: &[TextRange]) -> Self {
        let offsets = || pieces.iter().flat_map(|&it| Range::<usize>::from(it));
        let raw = Self {
            bytes: offsets().map(|at| file.as_bytes()[at]).collect(),
            origins: offsets()
                .map(|at| TextRange::at(TextSize::new(at as u32), 1.into()))
                .collect(),
            extent: pieces.iter().copied().reduce(TextRange::cover).unwrap_or_default(),
            cut_at: None,
        };
        let mut text = raw.unescaped(entity).unescaped(backslash);
        replace_invalid(&mut text.bytes);
        text
    }

    fn unescaped(&self, read: fn(&[u8]) -> Reading) -> Self {
        let (mut result, mut at) = (Self { extent: self.extent, ..Self::default() }, 0);
        while at < self.bytes.len() {
            let origin = |length: usize| {
                self.origins[at].cover(self.origins[(at + length).min(self.bytes.len()) - 1])
            };
            let (byte, length) = match read(&self.bytes[at..]) {
                Reading::Itself => (self.bytes[at], 1),
                Reading::Escape(byte, length) => (byte, length),
                Reading::Unknown => {
                    let letter = self.bytes.get(at + 1).is_some_and(u8::is_ascii_graphic);
                    return Self { cut_at: Some(origin(1 + usize::from(letter))), ..result };
                }
            };
            result.bytes.push(byte);
            result.origins.push(origin(length));
            at += length;
        }
        result
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes).unwrap_or_default()
    }

    /// Its place in the file.
    pub fn range(&self) -> TextRange {
        self.extent
    }

    /// Without the spaces at its ends.
    pub fn trim(&self) -> Self {
        let rest = self.bytes.trim_ascii_start();
        let start = self.bytes.len() - rest.len();
        self.slice(start..start + rest.trim_ascii_end().len())
    }

    pub fn strip_prefix(&self, prefix: &str) -> Option<Self> {
        self.as_str().starts_with(prefix).then(|| self.slice(prefix.len()..self.bytes.len()))
    }

    /// The part with these bytes of [`Self::as_str`].
    pub fn slice(&self, range: Range<usize>) -> Self {
        let start = range
            .start
            .checked_sub(1)
            .map_or(self.extent.start(), |before| self.origins[before].end());
        let end = self.origins.get(range.end).map_or(self.extent.end(), |after| after.start());
        let cut_at = self.cut_at.filter(|_| range.end == self.bytes.len());
        Self {
            bytes: self.bytes[range.clone()].into(),
            origins: self.origins[range].into(),
            extent: TextRange::new(start, end),
            cut_at,
        }
    }

    pub fn to_snippet(&self) -> Snippet {
        Snippet {
            text: self.as_str().to_owned(),
            map: SourceMap::new(self.origins.clone(), self.extent, escape),
            cut_at: self.cut_at,
        }
    }
}
