//! What zSlip's literals mean. The lexer reports their faults; the analyzer takes their values.

use std::ops::Range;

/// The digits and radix of an integer literal, if it is well formed.
pub fn integer(text: &str) -> Option<(&str, u32)> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2),
        _ => (text, 10),
    };
    (!digits.is_empty() && digits.chars().all(|c| c.is_digit(radix))).then_some((digits, radix))
}

/// The value of a string literal, quotes included.
pub fn string(text: &str) -> String {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    unescape(chars.as_str(), false, |_, _| {})
}

/// The value of the text between the interpolations of a template.
pub fn template_text(text: &str) -> String {
    unescape(text, true, |_, _| {})
}

/// Resolves escapes, and passes each bad one's byte range and fault to `on_error`.
pub(super) fn unescape(
    text: &str,
    doubled_braces: bool,
    mut on_error: impl FnMut(Range<usize>, String),
) -> String {
    let mut value = String::with_capacity(text.len());
    let mut position = 0;
    while let Some(c) = text[position..].chars().next() {
        let rest = &text[position..];
        let (meaning, length) = match c {
            '\\' => escape(rest),
            '{' | '}' if doubled_braces && rest[1..].starts_with(c) => (Ok(c), 2),
            '}' if doubled_braces => {
                (Err("this `}` closes nothing; write `}}` for a brace".into()), 1)
            }
            _ => (Ok(c), c.len_utf8()),
        };
        match meaning {
            Ok(c) => value.push(c),
            Err(message) => on_error(position..position + length, message),
        }
        position += length;
    }
    value
}

/// The meaning and byte length of the escape at the start of `text`.
pub(super) fn escape(text: &str) -> (Result<char, String>, usize) {
    let meaning = match text[1..].chars().next() {
        Some('n') => '\n',
        Some('t') => '\t',
        Some('r') => '\r',
        Some('0') => '\0',
        Some(c @ ('\\' | '\'' | '"')) => c,
        Some('u') => return unicode_escape(text),
        None | Some('\n' | '\r') => {
            return (Err("a string cannot go on to the next line".into()), 1);
        }
        Some(other) => {
            let message = format!("unknown escape `\\{other}`; write `\\\\` for a backslash");
            return (Err(message), 1 + other.len_utf8());
        }
    };
    (Ok(meaning), 2)
}

fn unicode_escape(text: &str) -> (Result<char, String>, usize) {
    let digits = text[2..].strip_prefix('{').and_then(|rest| {
        let length = rest.bytes().take_while(u8::is_ascii_hexdigit).count();
        rest[length..].starts_with('}').then(|| &rest[..length])
    });
    let Some(digits) = digits else {
        return (Err("a Unicode escape is written like `\\u{4e2d}`".into()), 2);
    };
    let meaning = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    (
        meaning.ok_or_else(|| format!("`\\u{{{digits}}}` is not a Unicode character")),
        digits.len() + 4,
    )
}
