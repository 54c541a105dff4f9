//! fscript's tokens. To fscript `a.b.[0]` is one word; here it is names and dots with nothing between.

use super::{GRAMMAR, statements::is_control};
use crate::{
    SyntaxKind::{self, *},
    lexer::{Lexer, is_line_end},
};

pub(super) fn token(lexer: &mut Lexer<'_>) {
    match lexer.rest().as_bytes() {
        [b'0'..=b'9', ..] => {
            lexer.eat_while(|c| c == '.' || continues_name(c));
            lexer.push(if lexer.current().contains('.') { Float } else { Int });
        }
        [quote @ (b'"' | b'\''), ..] => string(lexer, *quote),
        [b'%', next, ..] if next.is_ascii_alphabetic() && !follows_operand(lexer) => word(lexer),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' | b'@' | b'[' | 0x80.., ..]
            if !lexer.rest().starts_with('\u{feff}') =>
        {
            word(lexer)
        }
        _ => lexer.punctuation(operator),
    }
}

fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '[' | ']' | '#') || !c.is_ascii()
}

fn follows_operand(lexer: &Lexer<'_>) -> bool {
    let previous = lexer.lexemes.iter().rfind(|it| !it.kind.is_trivia());
    previous.is_some_and(|it| {
        matches!(it.kind, Ident | Int | Float | Str | TrueKw | FalseKw | RParen | RBrace)
    })
}

fn word(lexer: &mut Lexer<'_>) {
    lexer.bump();
    lexer.eat_while(continues_name);
    let is_called = lexer.rest().trim_ascii_start().starts_with('(');
    let is_keyword = |&kind: &SyntaxKind| match kind {
        _ if lexer.peek() == Some('.') => false,
        ReturnKw => true,
        _ if is_called => is_control(kind),
        _ => (GRAMMAR.is_reserved)(kind),
    };
    lexer.push(SyntaxKind::keyword(lexer.current()).filter(is_keyword).unwrap_or(Ident));
    while lexer.peek() == Some('.') {
        lexer.bump();
        lexer.push(Dot);
        if lexer.peek().is_some_and(continues_name) {
            lexer.eat_while(continues_name);
            lexer.push(Ident);
        }
    }
}

fn operator(text: &[u8]) -> Option<SyntaxKind> {
    // The parser says what to write in place of `&=` and the like.
    let question = text.starts_with(b"?").then_some(Question);
    question.or_else(|| SyntaxKind::bit_operator(text)).or_else(|| SyntaxKind::c_punctuation(text))
}

/// A string may span lines. One that is never closed is taken to end with its first.
fn string(lexer: &mut Lexer<'_>, quote: u8) {
    let mut is_escaped = true;
    let closer = lexer.rest().bytes().position(|byte| {
        let closes = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    match closer {
        Some(length) => lexer.advance(length + 1),
        None => {
            lexer.eat_while(|c| !is_line_end(c));
            lexer.error("this string is never closed");
        }
    }
    lexer.push(Str);
}
