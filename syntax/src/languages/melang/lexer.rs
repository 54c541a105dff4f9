//! Melang's tokens.

use super::{directives, literal};
use crate::{
    SyntaxKind::{self, *},
    lexer::{Lexer, full_width, is_line_end, is_word_char, strings::Strings},
};

const STRINGS: Strings = Strings { escape_len: |_| 1 };

pub(super) fn token(lexer: &mut Lexer<'_>) {
    match lexer.peek() {
        Some('0'..='9') => number(lexer),
        Some('#') => directives::lex(lexer),
        Some('_') if !lexer.peek_second().is_some_and(is_word_char) => {
            lexer.bump();
            lexer.error("`_` alone is not a name");
            lexer.push(Ident);
        }
        Some(c) if is_word_char(c) => lexer.word(usize::MAX),
        Some(quote @ ('"' | '\'')) if let Some(length) = string_length(lexer.rest(), quote) => {
            string(lexer, length, quote)
        }
        Some(c) if matches!(full_width::narrow(c), Some(b'"' | b'\'')) => {
            STRINGS.read(lexer);
            lexer.push(Str);
        }
        _ => lexer.punctuation(operator),
    }
}

fn operator(text: &[u8]) -> Option<SyntaxKind> {
    match text {
        [b'@', ..] => Some(At),
        [b'$', ..] => Some(Dollar),
        _ => SyntaxKind::bit_operator(text).or_else(|| SyntaxKind::c_punctuation(text)),
    }
}

fn number(lexer: &mut Lexer<'_>) {
    lexer.eat_while(|c| c.is_ascii_alphanumeric() || c == '.');
    let text = lexer.current();
    if literal::integer(text).is_none()
        && literal::real(text).filter(|_| text.contains('.')).is_none()
    {
        lexer.error(format!(
            "`{text}` is not a number; they are written as `12`, `017` (octal), `0x1F` or `1.5`"
        ));
    }
    lexer.push(if text.contains('.') { Float } else { Int });
}

/// The length of the string at the start of `text`. One over several lines must be followed by
/// what can follow a value, or else its first quote was more likely never closed.
fn string_length(text: &str, quote: char) -> Option<usize> {
    let mut is_escaped = false;
    let length = 2 + text[1..].find(|c| {
        let closes = c == quote && !is_escaped;
        is_escaped = quote == '"' && c == '\\' && !is_escaped;
        closes
    })?;
    let is_followed_well =
        || !text[length..].starts_with(|c| is_word_char(c) || matches!(c, '\'' | '"' | '\\'));
    (!text[..length].contains(is_line_end) || is_followed_well()).then_some(length)
}

fn string(lexer: &mut Lexer<'_>, length: usize, quote: char) {
    lexer.advance(length);
    let mut chars = lexer.current().char_indices();
    while let Some((at, _)) = chars.find(|&(_, c)| c == '\\' && quote == '"') {
        if let Some((_, letter)) =
            chars.next().filter(|&(_, letter)| literal::escaped(letter).is_none())
        {
            let message = format!(
                "unknown escape `\\{}`; in single quotes a backslash is plain text",
                letter.escape_debug()
            );
            lexer.error_within(at..at + 1 + letter.len_utf8(), message);
        }
    }
    lexer.push(Str);
}
