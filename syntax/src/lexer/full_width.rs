//! Characters that a Chinese input method types in place of ASCII ones.

use crate::{Edit, Fix, SyntaxError, SyntaxErrorKind, TextRange};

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
        _ if ascii.starts_with(super::is_word_char) => "text",
        _ => "operator",
    }
}

/// The error for `text`, if it is ASCII but for full-width forms.
#[inline]
pub(crate) fn error(text: &str, range: TextRange) -> Option<SyntaxError> {
    if text.is_ascii() {
        return None;
    }
    let ascii: String = text.chars().map(|c| narrow(c).map(char::from)).collect::<Option<_>>()?;
    let message = format!("full-width {} `{text}`; write `{ascii}`", name(&ascii));
    let fix = Fix::safe(format!("Replace with `{ascii}`"), [Edit::replace(range, ascii)]);
    Some(SyntaxError::new(range, message).with_kind(SyntaxErrorKind::FullWidth).with_fix(fix))
}

/// The error for a run of `blank`, if that is a space other than the ASCII one.
pub(crate) fn blank_error(blank: char, range: TextRange) -> Option<SyntaxError> {
    let (name, width) = match blank {
        '\u{3000}' => ("full-width space", 2),
        '\u{a0}' => ("no-break space", 1),
        '\u{200b}' | '\u{feff}' => ("zero-width space", 1),
        _ => return None,
    };
    let spaces = " ".repeat(usize::from(range.len()) / blank.len_utf8() * width);
    let message = format!("{name} (U+{:04X}); write an ordinary space", u32::from(blank));
    let fix = Fix::safe("Replace with ordinary spaces", [Edit::replace(range, spaces)]);
    Some(SyntaxError::new(range, message).with_kind(SyntaxErrorKind::FullWidth).with_fix(fix))
}

/// The error for a string in curly quotes. `quoted` includes both of them.
pub(crate) fn string_error(quoted: &str, range: TextRange) -> Option<SyntaxError> {
    let mut chars = quoted.chars();
    let (open, close) = (chars.next()?, chars.next_back()?);
    if open.is_ascii() && close.is_ascii() {
        return None;
    }
    let quote = char::from(narrow(open)?);
    let message = format!("full-width quotation marks `{open}{close}`; write `{quote}{quote}`");
    let edit = Edit::replace(range, format!("{quote}{}{quote}", chars.as_str()));
    let fix = Fix::safe(format!("Replace with `{quote}{quote}`"), [edit]);
    Some(SyntaxError::new(range, message).with_kind(SyntaxErrorKind::FullWidth).with_fix(fix))
}
