//! The values of literals.

/// The byte that a backslash and `letter` stand for.
pub(super) fn escaped(letter: char) -> Option<u8> {
    Some(match letter {
        'a' => 0x07,
        'b' => 0x08,
        'f' => 0x0c,
        'n' => b'\n',
        'r' => b'\r',
        't' => b'\t',
        'v' => 0x0b,
        '0' => 0,
        '\\' | '\'' | '"' => letter as u8,
        _ => return None,
    })
}

/// The text of a string or a character, and the suffix after its closing quote.
pub fn text(token: &str) -> (String, &str) {
    let quoted = token.trim_end_matches(crate::lexer::is_word_char);
    let mut chars = quoted.chars();
    _ = (chars.next(), chars.next_back());
    let unescaped = std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next().map(|letter| escaped(letter).map_or(letter, char::from)),
        plain => Some(plain),
    });
    (unescaped.collect(), &token[quoted.len()..])
}
