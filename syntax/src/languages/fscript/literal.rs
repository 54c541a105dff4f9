//! The values of literals. fscript reads a number in a string by the same rules: as far as it can.

/// The integer that `text` starts with, in decimal or after `0x`, `#` or `0b`; else 0.
pub fn leading_integer(text: &[u8]) -> i128 {
    let (radix, sign, digits) = match text {
        [b'0', b'x' | b'X', digits @ ..] | [b'#', digits @ ..] => (16, 1, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, 1, digits),
        _ => match text.trim_ascii_start() {
            [b'-', digits @ ..] => (10, -1, digits),
            [b'+', digits @ ..] | digits => (10, 1, digits),
        },
    };
    let digits = digits.iter().map_while(|&byte| char::from(byte).to_digit(radix));
    sign * i128::from(digits.fold(0_u64, |value, digit| {
        value.saturating_mul(radix.into()).saturating_add(digit.into())
    }))
}

/// The float that `text` starts with; else 0.
pub fn leading_float(text: &[u8]) -> f64 {
    let text = text.trim_ascii_start();
    if matches!(text, [b'0', b'x' | b'X', ..]) {
        return leading_integer(text) as f64;
    }
    let length = text
        .iter()
        .take(400)
        .take_while(|it| it.is_ascii_digit() || b"+-.eEinfaINFA".contains(it))
        .count();
    (1..=length)
        .rev()
        .find_map(|end| str::from_utf8(&text[..end]).ok()?.parse().ok())
        .unwrap_or(0.0)
}

/// The text of a string token. A backslash before anything but `n`, `r` or `t` is dropped.
pub fn string(token: &str) -> String {
    let mut chars = token.chars();
    let quote = chars.next();
    let unescaped = std::iter::from_fn(|| match chars.next().filter(|&c| Some(c) != quote)? {
        '\\' => chars.next().map(|c| match c {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            other => other,
        }),
        plain => Some(plain),
    });
    unescaped.collect()
}
