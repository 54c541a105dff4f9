//! CovScript's tokens. A directive such as `@begin` is kept as a comment.

use super::{GRAMMAR, literal};
use crate::{
    SyntaxKind::{self, *},
    lexer::{Lexer, full_width, is_line_end, is_word_char, strings::Strings},
};

/// The standard that mote follows, as `@require` spells it.
const STANDARD: &str = "251101";

const STRINGS: Strings = Strings {
    escape_len: |text| {
        1 + text[1..].chars().next().filter(|&c| !is_line_end(c)).map_or(0, char::len_utf8)
    },
};

pub(super) fn token(lexer: &mut Lexer<'_>, has_suffixes: bool) {
    match lexer.peek() {
        Some('0'..='9') => number(lexer),
        Some('@') => directive(lexer),
        Some(c) if is_name_char(c) => {
            lexer.eat_while(is_name_char);
            lexer.push(
                SyntaxKind::keyword(lexer.current())
                    .filter(|&it| (GRAMMAR.is_reserved)(it))
                    .unwrap_or(Ident),
            );
        }
        Some(c) if is_word_char(c) => lexer.word(usize::MAX),
        Some(c) if full_width::narrow(c) == Some(b'"') => quoted(lexer, Str, has_suffixes),
        Some(c) if full_width::narrow(c) == Some(b'\'') => quoted(lexer, Char, false),
        // In front of a value, `&` takes its address.
        Some('&' | '|' | '~' | '<' | '>')
            if let Some(kind) = SyntaxKind::bit_operator(lexer.rest().as_bytes())
                && (kind != Amp || follows_operand(lexer)) =>
        {
            lexer.foreign_operator(kind, in_place_of(kind));
        }
        _ => lexer.punctuation(operator),
    }
}

/// Whether a value ends just before, on this line. `return &a` and `in &a` have a keyword there.
fn follows_operand(lexer: &Lexer<'_>) -> bool {
    let mut earlier = lexer.lexemes.iter().rev().map(|it| (it.kind, lexer.text_of(it.range)));
    match earlier.find(|&(kind, text)| kind != Whitespace || text.contains(is_line_end)) {
        Some((Ident, word)) => SyntaxKind::keyword(word).is_none(),
        Some((kind, _)) => matches!(kind, Int | Float | RParen | RBracket),
        None => false,
    }
}

fn in_place_of(bit_operator: SyntaxKind) -> &'static str {
    match bit_operator {
        Amp => "there are no operators on bits, and `&&` joins conditions",
        Pipe => "there are no operators on bits, and `||` joins conditions",
        Tilde => "there are no operators on bits, and `!` negates a condition",
        Shl | ShlEq => "multiply by `2 ^ places`",
        Shr | ShrEq => "divide by `2 ^ places`, and round down with `math.floor`",
        _ => "there are no operators on bits",
    }
}

fn is_name_char(c: char) -> bool {
    matches!(c, 'a'..='z' | 'A'..='Z' | '0'..='9' | '_' | '\u{4e00}'..='\u{9fef}' | '\u{3007}')
}

fn operator(text: &[u8]) -> Option<SyntaxKind> {
    Some(match text {
        b"..." => Ellipsis,
        [b'-', b'>', _] => Arrow,
        [b':', b'=', _] => ColonEq,
        [b'&', next, _] if *next != b'&' => Amp,
        [b'?', ..] => Question,
        _ => return SyntaxKind::c_punctuation(text),
    })
}

fn number(lexer: &mut Lexer<'_>) {
    lexer.eat_while(|c| c.is_ascii_digit() || c == '.');
    lexer.push(if lexer.current().contains('.') { Float } else { Int });
}

fn quoted(lexer: &mut Lexer<'_>, kind: SyntaxKind, may_have_suffix: bool) {
    if STRINGS.read(lexer) {
        let mut chars = lexer.current().char_indices();
        while let Some((at, _)) = chars.find(|&(_, c)| c == '\\') {
            if let Some((_, letter)) =
                chars.next().filter(|&(_, letter)| literal::escaped(letter).is_none())
            {
                lexer.error_within(
                    at..at + 1 + letter.len_utf8(),
                    format!("unknown escape `\\{letter}`; write `\\\\` for a backslash"),
                );
            }
        }
        if kind == Char && literal::text(lexer.current()).0.len() != 1 {
            lexer.error("a character is one ASCII character; a string stands in double quotes");
        }
        lexer.eat_while(|c| may_have_suffix && is_name_char(c));
    }
    lexer.push(kind);
}

fn directive(lexer: &mut Lexer<'_>) {
    let before = lexer.lexemes.iter().rev().take(2).collect::<Vec<_>>();
    let starts_line = match before[..] {
        [] => true,
        [blank, ref earlier @ ..] => {
            blank.kind == Whitespace
                && (earlier.is_empty() || lexer.text_of(blank.range).contains(is_line_end))
        }
    };
    lexer.eat_while(|c| !is_line_end(c));
    let text = lexer.current().trim_end();
    match text.split_once(':').map_or((text, ""), |(name, value)| (name, value.trim())) {
        _ if !starts_line => lexer.error("a directive stands alone on its line"),
        ("@begin" | "@end", "") | ("@charset", "ascii" | "utf8" | "gbk") => {}
        ("@charset", _) => lexer.error("the character sets are `ascii`, `utf8` and `gbk`"),
        ("@require", version) if version > STANDARD => lexer.error(format!("this needs a newer standard than {STANDARD}")),
        ("@require", _) => {}
        _ => lexer.error("the directives are `@begin`, `@end`, `@charset:` and `@require:`, each alone on its line"),
    }
    lexer.push(LineComment);
}
