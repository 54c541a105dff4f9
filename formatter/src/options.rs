//! What a project can choose.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub indent_style: IndentStyle,
    /// The columns of one level of indentation, and of a tab.
    pub indent_width: u8,
    /// In display columns, where a CJK character takes two.
    pub line_width: u16,
    pub line_ending: LineEnding,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            indent_style: IndentStyle::Space,
            indent_width: 4,
            line_width: 100,
            line_ending: LineEnding::Auto,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum IndentStyle {
    Space,
    Tab,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LineEnding {
    /// Whatever ends the file's first line.
    Auto,
    Lf,
    Crlf,
}

impl LineEnding {
    pub fn resolve(self, text: &str) -> &'static str {
        let is_crlf = match self {
            Self::Auto => text.split_once('\n').is_some_and(|(first, _)| first.ends_with('\r')),
            chosen => chosen == Self::Crlf,
        };
        if is_crlf { "\r\n" } else { "\n" }
    }
}
