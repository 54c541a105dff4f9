//! zSlip's tokens.

use super::literal;
use crate::{
    SyntaxError,
    SyntaxKind::{self, *},
    lexer::{Lexer, full_width, is_line_end, is_word_char, strings::Strings},
};

const MAX_NAME_LEN: usize = 128;
const STRINGS: Strings = Strings { escape_len: |text| literal::escape(text).1 };

pub(super) fn token(lexer: &mut Lexer<'_>) {
    match lexer.peek() {
        Some('0'..='9') => number(lexer),
        Some('$') if lexer.peek_second().is_some_and(is_ascii_quote) => template(lexer),
        Some(c) if is_word_char(c) => lexer.word(MAX_NAME_LEN),
        Some(c) if matches!(full_width::narrow(c), Some(b'\'' | b'"')) => {
            if STRINGS.read(lexer) {
                check_escapes(lexer, false);
            }
            lexer.push(Str);
        }
        Some('&' | '|' | '~' | '<' | '>' | '\u{80}'..)
            if let Some(kind) = SyntaxKind::bit_operator(&lexer.narrowed_ahead()) =>
        {
            lexer.foreign_operator(kind, in_place_of(kind));
        }
        _ => lexer.punctuation(operator),
    }
}

fn in_place_of(bit_operator: SyntaxKind) -> &'static str {
    match bit_operator {
        Amp => "write `bits.and(a, b)`, or `&&` for conditions",
        Pipe => "write `bits.or(a, b)`, or `||` for conditions",
        Shl => "write `bits.shl(a, places)`",
        Shr => "write `bits.shr(a, places)`",
        AmpEq => "write `a = bits.and(a, b)`",
        PipeEq => "write `a = bits.or(a, b)`",
        ShlEq => "write `a = bits.shl(a, places)`",
        ShrEq => "write `a = bits.shr(a, places)`",
        _ => "write `bits.not(a)`, or `!` for a condition",
    }
}

fn is_ascii_quote(c: char) -> bool {
    matches!(c, '\'' | '"')
}

fn operator(text: &[u8]) -> Option<SyntaxKind> {
    if text.starts_with(b"..") { Some(DotDot) } else { SyntaxKind::c_punctuation(text) }
}

fn number(lexer: &mut Lexer<'_>) {
    let digit_follows = |lexer: &Lexer<'_>| lexer.peek_second().is_some_and(|c| c.is_ascii_digit());
    lexer.eat_while(is_word_char);
    let is_decimal = lexer.current().bytes().all(|b| b.is_ascii_digit() || b"eE".contains(&b));
    if is_decimal && lexer.peek() == Some('.') && digit_follows(lexer) {
        lexer.bump();
        lexer.eat_while(is_word_char);
    }
    let at_sign = matches!(lexer.peek(), Some('+' | '-'));
    if is_decimal && lexer.current().ends_with(['e', 'E']) && at_sign && digit_follows(lexer) {
        lexer.bump();
        lexer.eat_while(is_word_char);
    }
    let text = lexer.current();
    if literal::integer(text).is_some() {
        return lexer.push(Int);
    }
    if text.parse::<f64>().is_err() {
        lexer.error(format!("`{text}` is not a number, and a name cannot start with a digit"));
    }
    lexer.push(Float);
}

fn check_escapes(lexer: &mut Lexer<'_>, doubled_braces: bool) {
    let text = lexer.current();
    if text.contains(['\\', '}']) {
        literal::unescape(text, doubled_braces, |bytes, message| {
            lexer.error_within(bytes, message)
        });
    }
}

fn template(lexer: &mut Lexer<'_>) {
    lexer.bump();
    let Some(quote) = lexer.bump() else { return };
    let opening = lexer.current_range();
    let errors_before = lexer.errors.len();
    lexer.push(TemplateStart);
    loop {
        template_text(lexer, quote);
        match lexer.peek() {
            Some('{') => crate::recurse(|| interpolation(lexer, quote)),
            Some(c) if c == quote => {
                lexer.bump();
                return lexer.push(TemplateEnd);
            }
            _ if lexer.errors.len() > errors_before => return,
            _ => {
                return lexer
                    .errors
                    .push(SyntaxError::new(opening, "this string is not closed on its line"));
            }
        }
    }
}

fn template_text(lexer: &mut Lexer<'_>, quote: char) {
    loop {
        lexer.advance(STRINGS.length_until(lexer.rest(), |c| c == quote || c == '{'));
        if !lexer.rest().starts_with("{{") {
            break;
        }
        lexer.advance(2);
    }
    if !lexer.current().is_empty() {
        check_escapes(lexer, true);
        lexer.push(TemplateText);
    }
}

/// Lexes `{`, code and `}`. Without its `}`, the code ends with the line or at the template's quote.
fn interpolation(lexer: &mut Lexer<'_>, quote: char) {
    lexer.bump();
    lexer.push(InterpolationStart);
    let mut open_braces = 0_u32;
    while let Some(c) = lexer.peek().filter(|&c| !is_line_end(c)) {
        match c {
            '}' if open_braces == 0 => {
                lexer.bump();
                return lexer.push(InterpolationEnd);
            }
            '}' => open_braces -= 1,
            '{' => open_braces += 1,
            ' ' | '\t' => {
                lexer.eat_while(|c| matches!(c, ' ' | '\t'));
                lexer.push(Whitespace);
                continue;
            }
            _ if c == quote && !has_brace_after_string(lexer.rest()) => return,
            _ => {}
        }
        lexer.token();
    }
}

fn has_brace_after_string(text: &str) -> bool {
    STRINGS.length(text).is_some_and(|length| {
        text[length..].chars().find(|&c| c == '}' || is_line_end(c)) == Some('}')
    })
}
