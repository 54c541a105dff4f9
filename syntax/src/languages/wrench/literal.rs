//! What wrench's literals mean. The lexer reports their faults; the analyzer takes their values.

use std::ops::Range;

/// The value of an integer literal, wrapped to 32 bits, if it is well formed.
pub fn integer(text: &str) -> Option<i32> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x', ..] => (&text[2..], 16),
        [b'0', b'b', ..] => (&text[2..], 2),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    let value = digits.chars().try_fold(0_u32, |value, c| {
        Some(value.wrapping_mul(radix).wrapping_add(c.to_digit(radix)?))
    });
    value.map(u32::cast_signed)
}

/// The value of a float literal, if it is well formed.
pub fn float(text: &str) -> Option<f32> {
    let digits = text.strip_suffix(['f', 'F']).or(Some(text).filter(|text| text.contains('.')))?;
    digits.bytes().all(|it| it.is_ascii_digit() || it == b'.').then(|| digits.parse().ok())?
}

/// The bytes of a string or a character literal, quotes included.
pub fn bytes(text: &str) -> Vec<u8> {
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    unescape(chars.as_str(), |_, _| {})
}

/// Resolves escapes, and passes each bad one's byte range and fault to `on_error`.
pub(super) fn unescape(text: &str, mut on_error: impl FnMut(Range<usize>, String)) -> Vec<u8> {
    let mut value = Vec::with_capacity(text.len());
    let mut position = 0;
    while let Some(&byte) = text.as_bytes().get(position) {
        let (meaning, length) =
            if byte == b'\\' { escape(&text[position..]) } else { (Ok(byte), 1) };
        match meaning {
            Ok(byte) => value.push(byte),
            Err(message) => on_error(position..position + length, message),
        }
        position += length;
    }
    value
}

/// The meaning and byte length of the escape at the start of `text`.
pub(super) fn escape(text: &str) -> (Result<u8, String>, usize) {
    let meaning = match text[1..].chars().next() {
        Some('n') => b'\n',
        Some('t') => b'\t',
        Some('r') => b'\r',
        Some(c @ ('\\' | '\'' | '"')) => c as u8,
        Some('0') => {
            let digits = text[1..].bytes().take_while(u8::is_ascii_digit);
            let (value, length) = digits.fold((0_u8, 1), |(value, length), digit| {
                (value.wrapping_mul(10).wrapping_add(digit - b'0'), length + 1)
            });
            return (Ok(value), length);
        }
        None | Some('\n' | '\r') => {
            return (Err("a string cannot go on to the next line".into()), 1);
        }
        Some(other) => {
            let message = format!(
                "unknown escape `\\{other}`; a byte is `\\0` and its decimal value, as in `\\065`"
            );
            return (Err(message), 1 + other.len_utf8());
        }
    };
    (Ok(meaning), 2)
}
