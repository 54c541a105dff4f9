//! From a literal to the text that it stands for.

use super::{
    Family,
    source::Source,
    tokens::{Piece, Quoting},
};
use crate::{
    TextRange, TextSize,
    embedded::{
        Snippet, SourceMap, replace_invalid,
        source_map::{Escape, Room},
    },
};

/// The script in the literal that starts at the token `first`, unless part of it is not there.
pub(super) fn snippet(source: &Source<'_>, first: usize) -> Option<Snippet> {
    let (mut bytes, mut origins, mut rooms) = (Vec::new(), Vec::new(), Vec::new());
    for index in source.literal(first) {
        let piece = source.piece(index).filter(|it| it.is_constant)?;
        read(source, piece, &mut bytes, &mut origins);
        let range = range(piece.content.start, piece.content.end);
        rooms.push(Room { range, escape: escape_for(piece.quoting) });
    }
    if source.family == Family::C {
        let length = bytes.iter().position(|&it| it == 0).unwrap_or(bytes.len());
        bytes.truncate(length);
        origins.truncate(length);
    }
    replace_invalid(&mut bytes);
    Some(Snippet {
        text: String::from_utf8(bytes).ok()?,
        map: SourceMap::in_rooms(origins, rooms),
        cut_at: None,
    })
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}

fn read(source: &Source<'_>, piece: &Piece, bytes: &mut Vec<u8>, origins: &mut Vec<TextRange>) {
    let mut at = piece.content.start;
    while let Some(first) = source.text[at..piece.content.end].chars().next() {
        let rest = &source.text[at..piece.content.end];
        let (unit, length) = match first {
            '\r' if rest.starts_with("\r\n") => (Unit::Char('\n'), 2),
            '\\' if piece.quoting != Quoting::Raw => unescape(source.family, rest),
            _ => (Unit::Char(first), first.len_utf8()),
        };
        match unit {
            Unit::Char(c) => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
            Unit::Byte(byte) => bytes.push(byte),
            Unit::Nothing => {}
        }
        origins.resize(bytes.len(), range(at, at + length));
        at += length;
    }
}

enum Unit {
    Char(char),
    Byte(u8),
    Nothing,
}

/// What the escape at the start of `text` stands for, and its length.
fn unescape(family: Family, text: &str) -> (Unit, usize) {
    let is_c = family == Family::C;
    let number = |start: usize, most: usize, radix: u32| {
        let digits = text[start..].chars().take(most).map_while(|it| it.to_digit(radix));
        digits.fold((0_u32, start), |(value, end), digit| {
            (value.wrapping_mul(radix).wrapping_add(digit), end + 1)
        })
    };
    // Half of a surrogate pair is no character. What stands in a string matters little to a check.
    let character = |(value, end)| (Unit::Char(char::from_u32(value).unwrap_or('_')), end);
    let code =
        |(value, end)| if is_c { (Unit::Byte(value as u8), end) } else { character((value, end)) };
    let plain = |c| (Unit::Char(c), 2);
    match text[1..].chars().next() {
        None => (Unit::Nothing, 1),
        Some('\n') => (Unit::Nothing, 2),
        Some('\r') => (Unit::Nothing, 2 + usize::from(text[2..].starts_with('\n'))),
        Some('n') => plain('\n'),
        Some('r') => plain('\r'),
        Some('t') => plain('\t'),
        Some('b') => plain('\x08'),
        Some('f') => plain('\x0c'),
        Some('v') => plain('\x0b'),
        Some('a') if is_c => plain('\x07'),
        Some('e') if is_c => plain('\x1b'),
        Some('0'..='7') => code(number(1, 3, 8)),
        Some('x') => code(number(2, if is_c { usize::MAX } else { 2 }, 16)),
        Some('u') if text[2..].starts_with('{') => {
            let (value, end) = number(3, usize::MAX, 16);
            character((value, end + usize::from(text[end..].starts_with('}'))))
        }
        Some('u') => character(number(2, 4, 16)),
        Some('U') if is_c => character(number(2, 8, 16)),
        Some(other) => (Unit::Char(other), 1 + other.len_utf8()),
    }
}

fn escape_for(quoting: Quoting) -> Escape {
    fn on_one_line(text: &str) -> String {
        text.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r")
    }
    match quoting {
        Quoting::Double => |text| on_one_line(text).replace('"', "\\\""),
        Quoting::Single => |text| on_one_line(text).replace('\'', "\\'"),
        Quoting::Template => {
            |text| text.replace('\\', "\\\\").replace('`', "\\`").replace("${", "\\${")
        }
        Quoting::Raw => str::to_owned,
    }
}
