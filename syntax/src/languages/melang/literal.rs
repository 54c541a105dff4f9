//! The values of literals.

/// The character that a backslash and `letter` stand for.
pub(super) fn escaped(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1b',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '\\' | '\'' | '"' => letter,
        _ => return None,
    })
}

/// A line end in it is one `\n`, however the file was saved.
pub fn text(token: &str) -> String {
    let token = token.replace("\r\n", "\n");
    let mut chars = token.chars();
    let (is_raw, _) = (chars.next() == Some('\''), chars.next_back());
    std::iter::from_fn(|| match chars.next()? {
        '\\' if !is_raw => chars.next().map(|letter| escaped(letter).unwrap_or(letter)),
        plain => Some(plain),
    })
    .collect()
}

/// A decimal saturates, and the others may fill all 64 bits.
pub fn integer(token: &str) -> Option<i64> {
    let (radix, digits) = match token.strip_prefix("0x") {
        Some(hex) => (16, hex),
        None => (if token.starts_with('0') { 8 } else { 10 }, token),
    };
    if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
        return None;
    }
    Some(if radix == 10 {
        digits.parse().unwrap_or(i64::MAX)
    } else {
        u64::from_str_radix(digits, radix).unwrap_or(u64::MAX).cast_signed()
    })
}

pub fn real(token: &str) -> Option<f64> {
    token.parse().ok().filter(|_| token.bytes().all(|it| it.is_ascii_digit() || it == b'.'))
}
