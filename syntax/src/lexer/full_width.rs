//! Characters that a Chinese input method types in place of ASCII ones.

use super::{is_line_end, is_word_char};
use crate::{Edit, Fix, SyntaxError, SyntaxErrorKind, TextRange};

/// How many characters after a string are searched for another quotation mark.
const LOOKAHEAD_LIMIT: usize = 1000;

/// The ASCII character that `c` is, or stands for.
#[inline]
pub fn narrow(c: char) -> Option<u8> {
    Some(match c {
        '\0'..='\x7f' => c as u8,
        '\u{ff01}'..='\u{ff5e}' => (u32::from(c) - 0xfee0) as u8,
        '。' => b'.',
        '、' => b',',
        '【' => b'[',
        '】' => b']',
        '《' => b'<',
        '》' => b'>',
        '‘' | '’' => b'\'',
        '“' | '”' => b'"',
        _ => return None,
    })
}

fn name(ascii: &str) -> &'static str {
    match ascii {
        ";" => "semicolon",
        "," => "comma",
        ":" => "colon",
        "." => "full stop",
        "(" | ")" => "parenthesis",
        "[" | "]" => "bracket",
        "{" | "}" => "brace",
        "'" | "\"" => "quotation mark",
        _ if ascii.starts_with(is_word_char) => "text",
        _ => "operator",
    }
}

/// The ASCII text that `text` stands for, if it is ASCII but for full-width forms.
pub(crate) fn narrowed(text: &str) -> Option<String> {
    text.chars().map(|c| narrow(c).map(char::from)).collect()
}

fn with_fix(range: TextRange, message: String, fix: Fix) -> SyntaxError {
    SyntaxError::new(range, message).with_kind(SyntaxErrorKind::FullWidth).with_fix(fix)
}

/// The error for the token at `range` of `source`, if it is ASCII but for full-width forms.
#[inline]
pub(crate) fn error(source: &str, range: TextRange) -> Option<SyntaxError> {
    let text = &source[range];
    if text.is_ascii() {
        return None;
    }
    let ascii = narrowed(text)?;
    let has_one_reading = match text {
        // The keys for `\` and `/` type it too.
        "、" => false,
        // At the end of a statement it stands for `;`.
        "。" => source[range.end().into()..].starts_with(is_word_char),
        _ => true,
    };
    let message = format!("full-width {} `{text}`; write `{ascii}`", name(&ascii));
    let fix = Fix::safe(format!("Replace with `{ascii}`"), [Edit::replace(range, ascii)]);
    Some(with_fix(range, message, fix.only_if(has_one_reading)))
}

/// The error for the run of `blank` at `range` of `source`, if that is a space other than the ASCII one.
pub(crate) fn blank_error(blank: char, source: &str, range: TextRange) -> Option<SyntaxError> {
    let (name, width) = match blank {
        '\u{3000}' => ("full-width space", 2),
        '\u{a0}' => ("no-break space", 1),
        '\u{200b}' | '\u{feff}' => return Some(zero_width_error(blank, source, range)),
        _ => return None,
    };
    let spaces = " ".repeat(usize::from(range.len()) / blank.len_utf8() * width);
    let message = format!("{name} (U+{:04X}); write an ordinary space", u32::from(blank));
    let fix = Fix::safe("Replace with ordinary spaces", [Edit::replace(range, spaces)]);
    Some(with_fix(range, message, fix))
}

/// Inside `max_speed` or `+=` it may stand for a space or for nothing; beside a bracket that is all one.
fn zero_width_error(blank: char, source: &str, range: TextRange) -> SyntaxError {
    let before = source[..range.start().into()].chars().next_back().unwrap_or(' ');
    let after = source[range.end().into()..].chars().next().unwrap_or(' ');
    let stands_alone = |c: char| c.is_whitespace() || "(){};,".contains(c);
    let are_apart = |word: char, sign: char| is_word_char(word) && "=+-*/<>!&|^[]".contains(sign);
    let has_one_reading = stands_alone(before)
        || stands_alone(after)
        || are_apart(before, after)
        || are_apart(after, before);
    let message = format!("zero-width space (U+{:04X}); remove it", u32::from(blank));
    let fix = Fix::safe("Remove it", [Edit::delete(range)]);
    with_fix(range, message, fix.only_if(has_one_reading))
}

/// The error for a string in curly quotes. `range` includes both of them.
pub(crate) fn string_error(source: &str, range: TextRange) -> Option<SyntaxError> {
    let mut chars = source[range].chars();
    let (open, close) = (chars.next()?, chars.next_back()?);
    if open.is_ascii() && close.is_ascii() {
        return None;
    }
    let quote = char::from(narrow(open)?);
    // In `“a", "b”`, the mark that seems to close the string may be a part of its text.
    let is_paired = matches!((open, close), ('“', '”') | ('‘', '’'));
    let rest_of_line = source[range.end().into()..].chars().take_while(|&c| !is_line_end(c));
    let may_go_on = !is_paired
        && !open.is_ascii()
        && rest_of_line.take(LOOKAHEAD_LIMIT).any(|c| narrow(c) == narrow(open));
    let message = format!("full-width quotation marks `{open}{close}`; write `{quote}{quote}`");
    let edit = Edit::replace(range, format!("{quote}{}{quote}", chars.as_str()));
    let fix = Fix::safe(format!("Replace with `{quote}{quote}`"), [edit]);
    Some(with_fix(range, message, fix.only_if(!may_go_on)))
}
