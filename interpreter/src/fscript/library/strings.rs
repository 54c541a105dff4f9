//! Strings. They are bytes, except where a function's name has a `u` or `char`.

use memchr::memmem;
use mote_syntax::fscript::literal::leading_integer;

use crate::{
    error::Result,
    fscript::{
        BAD_PARAMS, ZERO, error,
        numbers::{float, int, size, unsigned},
        objects::{self, Binary},
        text,
    },
    native::{NativeFn, bytes, undeclared_argument},
    printf::{Converted, Specification},
    runtime::Runtime,
    value::{Text, Value},
};

/// The room that the device has for formatted text.
const MAX_FORMATTED: usize = 62;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("len", |_, args| Ok(unsigned(length(&args[0])))),
    ("strlen", |_, args| Ok(unsigned(length(&args[0])))),
    ("str_len", |_, args| Ok(unsigned(bytes(&args[0]).map_or(0, <[u8]>::len)))),
    ("str_is_empty", |_, args| Ok(bytes(&args[0]).map_or(true, <[u8]>::is_empty).into())),
    ("ulen", |_, args| Ok(Text::new(&text::of(&args[0])).char_count().into())),
    ("str_append", |runtime, args| runtime.join(args.iter().map(text::of), b"")),
    ("join", |runtime, args| runtime.join(args[1..].iter().map(text::of), &text::of(&args[0]))),
    ("one_of", one_of),
    ("substr", |_, args| {
        part(args, |text| prefix(text.get(size(&args[1])..).unwrap_or_default(), size(&args[2])))
    }),
    ("usubstr", usubstr),
    ("char_at", |_, args| character(&args[0], args.get(1).map_or(0, int))),
    ("char_at_first", |_, args| character(&args[0], 0)),
    ("char_at_last", |_, args| character(&args[0], -1)),
    ("char_at_random", char_at_random),
    ("contains", |_, args| search(args, |text, part| memmem::find(text, part).is_some().into())),
    ("index_of", |_, args| search(args, |text, part| position(memmem::find(text, part)))),
    ("last_index_of", |_, args| search(args, |text, part| position(memmem::rfind(text, part)))),
    ("text_count", |_, args| search(args, |text, part| (split(text, part).count() - 1).into())),
    ("str_start_with", |_, args| search(args, |text, part| text.starts_with(part).into())),
    ("str_end_with", |_, args| search(args, |text, part| text.ends_with(part).into())),
    ("strcasecmp", |_, args| search(args, difference)),
    ("strncasecmp", |_, args| {
        search(args, |a, b| difference(prefix(a, size(&args[2])), prefix(b, size(&args[2]))))
    }),
    ("replace", |runtime, args| {
        runtime.join(split(bytes(&args[0])?, bytes(&args[1])?), bytes(&args[2])?)
    }),
    ("toupper", |_, args| changed(args, <[u8]>::make_ascii_uppercase)),
    ("tolower", |_, args| changed(args, <[u8]>::make_ascii_lowercase)),
    ("totitle", |_, args| {
        changed(args, |text| {
            text.split_mut(|it| !it.is_ascii_alphanumeric())
                .filter_map(<[u8]>::first_mut)
                .for_each(u8::make_ascii_uppercase)
        })
    }),
    ("text_reverse", |_, args| changed(args, <[u8]>::reverse)),
    ("trim", |_, args| part(args, <[u8]>::trim_ascii)),
    ("trim_left", |_, args| part(args, <[u8]>::trim_ascii_start)),
    ("trim_right", |_, args| part(args, <[u8]>::trim_ascii_end)),
    ("iformat", |_, args| format(bytes(&args[0])?, |it, letter| it.integer(letter, int(&args[1])))),
    ("fformat", |_, args| {
        format(bytes(&args[0])?, |it, letter| it.float(letter, (float(&args[1]) as f32).into()))
    }),
    ("levelize", levelize),
];

fn length(value: &Value) -> usize {
    match value {
        _ if let Some(Binary(bytes)) = value.foreign() => bytes.get().len(),
        _ if value.address().is_some() => objects::get(value, b"size").map_or(0, |it| size(&it)),
        other => text::of(other).len(),
    }
}

pub(super) fn position(found: Option<usize>) -> Value {
    found.map_or(Value::Int(-1), Value::from)
}

fn prefix(text: &[u8], length: usize) -> &[u8] {
    &text[..length.min(text.len())]
}

fn part(args: &[Value], pick: impl Fn(&[u8]) -> &[u8]) -> Result<Value> {
    Ok(pick(bytes(&args[0])?).into())
}

fn changed(args: &[Value], change: fn(&mut [u8])) -> Result<Value> {
    let mut text = bytes(&args[0])?.to_vec();
    change(&mut text);
    Ok(text[..].into())
}

fn search(args: &[Value], search: impl Fn(&[u8], &[u8]) -> Value) -> Result<Value> {
    Ok(search(bytes(&args[0])?, bytes(&args[1])?))
}

/// An empty separator is found nowhere.
pub(super) fn split<'t>(text: &'t [u8], separator: &'t [u8]) -> impl Iterator<Item = &'t [u8]> {
    let mut start = 0;
    let ends = memmem::find_iter(text, separator)
        .take_while(|_| !separator.is_empty())
        .chain([text.len()]);
    ends.map(move |end| &text[std::mem::replace(&mut start, end + separator.len())..end])
}

fn difference(left: &[u8], right: &[u8]) -> Value {
    let at = |text: &[u8], index: usize| {
        text.get(index).map_or(0, |it| i64::from(it.to_ascii_lowercase()))
    };
    Value::Int(
        (0..=left.len())
            .map(|index| at(left, index) - at(right, index))
            .find(|&it| it != 0)
            .unwrap_or(0),
    )
}

/// A position past the last item gives an empty string.
fn one_of(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let separator = args.get(2).and_then(|it| bytes(it).ok()).map_or(&b";"[..], |it| prefix(it, 1));
    Ok(split(bytes(&args[0])?, separator)
        .nth(int(&args[1]).max(0) as usize)
        .unwrap_or_default()
        .into())
}

fn characters(value: &Value) -> Result<(&Text, i64)> {
    if let Value::Str(text) = value {
        Ok((text, text.char_count() as i64))
    } else {
        Err(undeclared_argument())
    }
}

fn from_end(position: i32, count: i64) -> i64 {
    i64::from(position) + if position < 0 { count } else { 0 }
}

fn usubstr(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, count) = characters(&args[0])?;
    let [start, end] = [(1, 0), (2, count)]
        .map(|(index, default)| args.get(index).map_or(default, |it| from_end(int(it), count)));
    Ok(if 0 <= start && start < end && end <= count {
        text.chars(start as usize, (end - start) as usize)
    } else {
        &[]
    }
    .into())
}

/// A position beyond the end goes around.
fn character(value: &Value, index: i32) -> Result<Value> {
    let (text, count) = characters(value)?;
    let index = Some(from_end(index, count))
        .filter(|&it| it >= 0 && it != count)
        .and_then(|it| it.checked_rem(count));
    Ok(index.map_or(ZERO, |it| text.chars(it as usize, 1).into()))
}

fn char_at_random(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    character(&args[0], (runtime.random() * characters(&args[0])?.1 as f64) as i32)
}

/// The first range that does not end below the value, or else the last.
fn levelize(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let ranges: Vec<_> = split(bytes(&args[0])?, b";").collect();
    let end = |range: &[u8]| {
        leading_integer(
            &range[range.iter().skip(1).position(|&it| it == b'-').map_or(0, |dash| dash + 2)..],
        )
    };
    Ok(ranges
        .iter()
        .position(|range| end(range) >= int(&args[1]).into())
        .unwrap_or(ranges.len() - 1)
        .into())
}

/// The device hands the format to C unchecked; here it may have one conversion, of the right kind.
fn format(
    mut format: &[u8],
    convert: impl Fn(&Specification, u8) -> Option<Converted>,
) -> Result<Value> {
    let (mut out, mut is_filled) = (Vec::new(), false);
    while let Some(&byte) = format.split_off_first() {
        if byte != b'%' || format.first() == Some(&b'%') && format.split_off_first().is_some() {
            out.push(byte);
            continue;
        }
        let mut specification = Specification::read(&mut format);
        let letter = format.split_off_first().copied().unwrap_or(b' ');
        let Some((sign, digits)) =
            convert(&specification, letter).filter(|_| !std::mem::replace(&mut is_filled, true))
        else {
            let reason = if is_filled {
                "has more than one conversion"
            } else {
                "has a conversion that does not fit the value"
            };
            return Err(error(
                BAD_PARAMS,
                format!("the format {reason}: `%{}`", char::from(letter)),
            ));
        };
        specification.width = specification.width.min(MAX_FORMATTED * 10);
        specification.write(letter, sign, &digits, &mut out);
    }
    Ok(text::string(prefix(&out, MAX_FORMATTED)))
}
