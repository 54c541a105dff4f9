//! Changes to source text.

use crate::{TextRange, TextSize};

/// Replaces one range of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub text: String,
}

impl Edit {
    pub fn replace(range: TextRange, text: impl Into<String>) -> Self {
        Self { range, text: text.into() }
    }

    pub fn insert(offset: TextSize, text: impl Into<String>) -> Self {
        Self::replace(TextRange::empty(offset), text)
    }

    pub fn delete(range: TextRange) -> Self {
        Self::replace(range, "")
    }

    pub fn enclose(range: TextRange, open: &str, close: &str) -> [Self; 2] {
        [Self::insert(range.start(), open), Self::insert(range.end(), close)]
    }

    /// Applies `edits`, which must be in text order and must not overlap.
    pub fn apply_all<'e>(edits: impl IntoIterator<Item = &'e Edit>, source: &str) -> String {
        let mut result = String::with_capacity(source.len());
        let mut copied = TextSize::new(0);
        for edit in edits {
            result += &source[TextRange::new(copied, edit.range.start())];
            result += &edit.text;
            copied = edit.range.end();
        }
        result + &source[usize::from(copied)..]
    }
}

/// A repair for a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What the fix does, as a command: "Insert `;`".
    pub title: String,
    /// In text order.
    pub edits: Vec<Edit>,
    /// Whether it may be applied without a person looking: the script has no other reading.
    pub is_safe: bool,
}

impl Fix {
    pub fn safe(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { title: title.into(), edits: edits.into_iter().collect(), is_safe: true }
    }

    /// A likely repair, offered in the editor and never applied by `--fix`.
    pub fn suggestion(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { is_safe: false, ..Self::safe(title, edits) }
    }

    /// The fix as a mere suggestion, unless the script has only the one reading that it assumes.
    #[must_use]
    pub fn only_if(self, has_one_reading: bool) -> Self {
        Self { is_safe: self.is_safe && has_one_reading, ..self }
    }
}
