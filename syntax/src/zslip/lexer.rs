//! zSlip's tokens.

use super::literal;
use crate::{
    SyntaxError,
    SyntaxKind::{self, *},
    TextRange, TextSize,
    lexer::{Lexer, full_width, is_line_end, is_word_char},
};

const MAX_NAME_LEN: usize = 128;

pub(super) fn token(lexer: &mut Lexer<'_>) {
    match lexer.peek() {
        Some('0'..='9') => number(lexer),
        Some('$') if lexer.peek_second().is_some_and(is_ascii_quote) => template(lexer),
        Some(c) if is_word_char(c) => lexer.word(MAX_NAME_LEN),
        Some(c) if matches!(full_width::narrow(c), Some(b'\'' | b'"')) => string(lexer),
        _ => lexer.punctuation(operator),
    }
}

fn is_ascii_quote(c: char) -> bool {
    matches!(c, '\'' | '"')
}

fn operator(text: &[u8]) -> Option<SyntaxKind> {
    Some(match text {
        [b'.', b'.', ..] => DotDot,
        [b'+', b'+', ..] => PlusPlus,
        [b'-', b'-', ..] => MinusMinus,
        [b'&', b'&', ..] => AmpAmp,
        [b'|', b'|', ..] => PipePipe,
        [b'=', b'=', ..] => EqEq,
        [b'!', b'=', ..] => BangEq,
        [b'<', b'=', ..] => LtEq,
        [b'>', b'=', ..] => GtEq,
        [b'+', b'=', ..] => PlusEq,
        [b'-', b'=', ..] => MinusEq,
        [b'*', b'=', ..] => StarEq,
        [b'/', b'=', ..] => SlashEq,
        [b'%', b'=', ..] => PercentEq,
        [b'^', b'=', ..] => CaretEq,
        [single, ..] => return SyntaxKind::c_punctuation(*single),
        [] => return None,
    })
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

/// The byte length of the text up to the first character that `stop` accepts outside an escape.
fn length_until(text: &str, stop: impl Fn(char) -> bool) -> usize {
    let mut position = 0;
    while let Some(c) = text[position..].chars().next().filter(|&c| !is_line_end(c) && !stop(c)) {
        position += if c == '\\' { literal::escape(&text[position..]).1 } else { c.len_utf8() };
    }
    position
}

/// The byte length of the string at the start of `text`, if it is closed on its line.
fn string_length(text: &str) -> Option<usize> {
    let open = text.chars().next()?;
    let body = &text[open.len_utf8()..];
    let closed_by = |is_closer: &dyn Fn(char) -> bool| {
        let length = length_until(body, is_closer);
        let close = body[length..].chars().next().filter(|&c| is_closer(c))?;
        Some(open.len_utf8() + length + close.len_utf8())
    };
    // Curly quotes are ordinary text inside a well-formed string.
    let exact = if open.is_ascii() { closed_by(&|c| c == open) } else { None };
    exact.or_else(|| closed_by(&|c| full_width::narrow(c) == full_width::narrow(open)))
}

fn string(lexer: &mut Lexer<'_>) {
    match string_length(lexer.rest()) {
        Some(length) => {
            lexer.advance(length);
            lexer.errors.extend(full_width::string_error(lexer.current(), lexer.current_range()));
            check_escapes(lexer, false);
        }
        None => {
            // What ends the line is more likely code than text: `print('hi);`.
            let line = lexer.rest().split(is_line_end).next().unwrap_or_default();
            lexer.advance(line.trim_end_matches([' ', ')', ']', ',', ';', '{']).len());
            lexer.error("this string is not closed on its line");
        }
    }
    lexer.push(Str);
}

fn check_escapes(lexer: &mut Lexer<'_>, doubled_braces: bool) {
    let (text, start) = (lexer.current(), lexer.current_range().start());
    if text.contains(['\\', '}']) {
        literal::unescape(text, doubled_braces, |bytes, message| {
            let range =
                TextRange::new(TextSize::new(bytes.start as u32), TextSize::new(bytes.end as u32));
            lexer.errors.push(SyntaxError::new(range + start, message));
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
        lexer.advance(length_until(lexer.rest(), |c| c == quote || c == '{'));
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
    string_length(text).is_some_and(|length| {
        text[length..].chars().find(|&c| c == '}' || is_line_end(c)) == Some('}')
    })
}
