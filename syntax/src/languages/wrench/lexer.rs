//! wrench's tokens.

use super::{INTRINSICS, literal};
use crate::{
    SyntaxKind::{self, *},
    lexer::{Lexer, full_width, is_word_char, strings::Strings},
};

const STRINGS: Strings = Strings { escape_len: |text| literal::escape(text).1 };

pub(super) fn token(lexer: &mut Lexer<'_>) {
    let rest = lexer.rest();
    match lexer.peek() {
        Some('0'..='9') => number(lexer),
        Some('.') if lexer.peek_second().is_some_and(|c| c.is_ascii_digit()) => number(lexer),
        Some('.') if INTRINSICS.contains(&leading_word(&rest[1..])) => {
            lexer.advance(1 + leading_word(&rest[1..]).len());
            lexer.push(Intrinsic);
        }
        Some(c) if is_word_char(c) || c == ':' => {
            match rest[leading_word(rest).len()..].strip_prefix("::") {
                Some(tail) => qualified_name(lexer, rest.len() - tail.len(), leading_word(tail)),
                None if c == ':' => lexer.punctuation(operator),
                None => lexer.word(usize::MAX),
            }
        }
        Some(c) if full_width::narrow(c) == Some(b'"') => quoted(lexer, Str),
        Some(c) if full_width::narrow(c) == Some(b'\'') => quoted(lexer, Char),
        Some('#') => {
            lexer.eat_while(|c| !matches!(c, '\n' | '\r'));
            lexer.error("wrench has no preprocessor; name constants with `enum { NAME = 1 }`");
            lexer.push(Unknown);
        }
        _ => lexer.punctuation(operator),
    }
}

fn leading_word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_char(c)).unwrap_or(text.len())]
}

/// Reads `::name` or `space::name`, which are single tokens.
fn qualified_name(lexer: &mut Lexer<'_>, qualifier_len: usize, name: &str) {
    lexer.advance(qualifier_len + name.len());
    if !lexer.current().is_ascii() || !name.starts_with(|c: char| !c.is_ascii_digit()) {
        lexer.error("expected a name directly after `::`");
    }
    lexer.push(Ident);
}

fn operator(text: &[u8]) -> Option<SyntaxKind> {
    text.starts_with(b"?")
        .then_some(Question)
        .or_else(|| SyntaxKind::bit_operator(text))
        .or_else(|| SyntaxKind::c_punctuation(text))
}

fn number(lexer: &mut Lexer<'_>) {
    lexer.eat_while(is_word_char);
    if lexer.peek() == Some('.') && lexer.current().bytes().all(|it| it.is_ascii_digit()) {
        lexer.bump();
        lexer.eat_while(is_word_char);
    }
    let text = lexer.current();
    if literal::integer(text).is_some() {
        return lexer.push(Int);
    }
    if literal::float(text).is_none() {
        let reason = match text.as_bytes() {
            [b'0', b'X', ..] => "write the `x` in lower case",
            [b'0', b'0'..=b'9', ..] if text.bytes().all(|it| it.is_ascii_digit()) => {
                "a leading 0 makes it octal"
            }
            _ if text.trim_end_matches(|c: char| c.is_ascii_digit()).ends_with(['e', 'E']) => {
                "wrench has no exponents"
            }
            _ => "a name cannot start with a digit",
        };
        lexer.error(format!("`{text}` is not a number: {reason}"));
    }
    lexer.push(Float);
}

fn quoted(lexer: &mut Lexer<'_>, kind: SyntaxKind) {
    if STRINGS.read(lexer) {
        let text = lexer.current();
        literal::unescape(text, |bytes, message| lexer.error_within(bytes, message));
        if kind == Char && literal::bytes(text).len() > 1 {
            lexer.error("a character is one byte; a string stands in double quotes");
        }
    }
    lexer.push(kind);
}
