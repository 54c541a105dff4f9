//! What a project can choose.

use serde::{Deserialize, Serialize};

/// Serialised, these are the keys and values of `[format]` in `mote.toml`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Options {
    pub indent_style: IndentStyle,
    /// The columns of one level of indentation, and of a tab.
    pub indent_width: u8,
    /// Whether a `case` stands further in than its `switch`.
    pub indent_cases: Policy,
    /// Whether the body of a CovScript `namespace` is indented.
    pub indent_namespaces: Policy,
    /// In display columns, where a CJK character takes two.
    pub line_width: u16,
    pub line_ending: LineEnding,
    pub brace_style: BraceStyle,
    pub keep_on_one_line: OneLiners,
    /// Whether spaces that line code up are kept outside tables too.
    pub keep_alignment: bool,
    /// Whether statements stay indented between two calls, such as `begin_menu()` and `end_menu()`.
    pub keep_nested_calls: bool,
    /// `if (a)` or `if(a)`.
    pub space_after_keywords: Policy,
    /// `(a) {` or `(a){`, and `} else` or `}else`.
    pub space_around_blocks: Policy,
    /// `if ( a )` or `if (a)`.
    pub space_inside_conditions: Policy,
    /// `f( a )` or `f(a)`.
    pub space_inside_parentheses: Policy,
    /// `{ 1, 2 }` or `{1, 2}`.
    pub space_inside_lists: Policy,
    /// `a = 1` or `a=1`.
    pub space_around_assignments: Policy,
    /// `a + b` or `a+b`.
    pub space_around_operators: Policy,
    /// `a, b` or `a,b`.
    pub space_after_commas: Policy,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            indent_style: IndentStyle::Space,
            indent_width: 4,
            indent_cases: Policy::Always,
            indent_namespaces: Policy::Always,
            line_width: 100,
            line_ending: LineEnding::Auto,
            brace_style: BraceStyle::SameLine,
            keep_on_one_line: OneLiners::Nothing,
            keep_alignment: false,
            keep_nested_calls: false,
            space_after_keywords: Policy::Always,
            space_around_blocks: Policy::Always,
            space_inside_conditions: Policy::Never,
            space_inside_parentheses: Policy::Never,
            space_inside_lists: Policy::Never,
            space_around_assignments: Policy::Always,
            space_around_operators: Policy::Always,
            space_after_commas: Policy::Always,
        }
    }
}

/// Where the `{` of a body goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum BraceStyle {
    SameLine,
    /// On a line of its own, as is an `else` after a `}`.
    NextLine,
    NextLineForFunctions,
    Preserve,
}

/// What stays on one line if it was written so, and fits. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum OneLiners {
    Nothing,
    /// `if (a) { b(); }` and `case 1: b(); break;`.
    Blocks,
    /// `a(); b();`.
    Statements,
}

/// When to write a space, or to indent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Policy {
    Always,
    Never,
    /// Wherever the author has it.
    Preserve,
}

impl Policy {
    pub(crate) fn applies(self, is_written: impl FnOnce() -> bool) -> bool {
        match self {
            Self::Always => true,
            Self::Never => false,
            Self::Preserve => is_written(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum IndentStyle {
    Space,
    Tab,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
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
