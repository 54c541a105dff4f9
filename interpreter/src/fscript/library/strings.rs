//! Strings. They are bytes, except where a function's name has a `u` or `char`.

use memchr::memmem;
use mote_analyzer::fscript::level_bounds;

use super::formats::{replace_buffer, use_buffer};
use crate::{
    error::Result,
    fscript::{
        ZERO,
        memory::Binary,
        numbers::{int, size, unsigned},
        objects, text,
    },
    native::{NativeFn, bytes, undeclared_argument},
    runtime::Runtime,
    value::{Text, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("len", |_, args| Ok(unsigned(length(&args[0])))),
    ("strlen", |_, args| Ok(unsigned(length(&args[0])))),
    ("str_len", |_, args| Ok(unsigned(bytes(&args[0]).map_or(0, <[u8]>::len)))),
    ("str_is_empty", |_, args| Ok(bytes(&args[0]).map_or(true, <[u8]>::is_empty).into())),
    ("ulen", |_, args| Ok(Text::new(&text::of(&args[0])).char_count().into())),
    ("str_append", |runtime, args| joined(runtime, args, b"")),
    ("join", |runtime, args| joined(runtime, &args[1..], &text::of(&args[0]))),
    ("one_of", one_of),
    ("substr", |runtime, args| {
        let rest = bytes(&args[0])?.get(size(&args[1])..).unwrap_or_default();
        let part = prefix(rest, size(&args[2]));
        use_buffer(runtime, part.len());
        Ok(part.into())
    }),
    ("usubstr", usubstr),
    ("char_at", |runtime, args| character(runtime, &args[0], args.get(1).map_or(0, int))),
    ("char_at_first", |runtime, args| character(runtime, &args[0], 0)),
    ("char_at_last", |runtime, args| character(runtime, &args[0], -1)),
    ("char_at_random", char_at_random),
    ("contains", |_, args| search(args, |text, part| memmem::find(text, part).is_some().into())),
    ("index_of", |_, args| search(args, |text, part| position(memmem::find(text, part)))),
    ("last_index_of", |_, args| search(args, |text, part| position(memmem::rfind(text, part)))),
    ("text_count", |runtime, args| {
        use_buffer(runtime, bytes(&args[0])?.len());
        search(args, |text, part| (split(text, part).count() - 1).into())
    }),
    ("str_start_with", |_, args| search(args, |text, part| text.starts_with(part).into())),
    ("str_end_with", |_, args| search(args, |text, part| text.ends_with(part).into())),
    ("strcasecmp", |_, args| search(args, difference)),
    ("strncasecmp", |_, args| {
        search(args, |a, b| difference(prefix(a, size(&args[2])), prefix(b, size(&args[2]))))
    }),
    ("replace", replace),
    ("toupper", |runtime, args| changed(runtime, args, <[u8]>::make_ascii_uppercase)),
    ("tolower", |runtime, args| changed(runtime, args, <[u8]>::make_ascii_lowercase)),
    ("totitle", |runtime, args| {
        changed(runtime, args, |text| {
            text.split_mut(|it| !it.is_ascii_alphanumeric())
                .filter_map(<[u8]>::first_mut)
                .for_each(u8::make_ascii_uppercase)
        })
    }),
    ("text_reverse", |runtime, args| changed(runtime, args, <[u8]>::reverse)),
    ("trim", |runtime, args| part(runtime, args, <[u8]>::trim_ascii)),
    ("trim_left", |runtime, args| part(runtime, args, <[u8]>::trim_ascii_start)),
    ("trim_right", |runtime, args| part(runtime, args, <[u8]>::trim_ascii_end)),
    ("levelize", levelize),
];

fn length(value: &Value) -> usize {
    match value {
        _ if let Some(binary) = value.foreign::<Binary>() => binary.block.len(),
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

fn part(runtime: &mut Runtime, args: &[Value], pick: fn(&[u8]) -> &[u8]) -> Result<Value> {
    let text = bytes(&args[0])?;
    use_buffer(runtime, text.len());
    Ok(pick(text).into())
}

fn changed(runtime: &mut Runtime, args: &[Value], change: fn(&mut [u8])) -> Result<Value> {
    let mut text = bytes(&args[0])?.to_vec();
    use_buffer(runtime, text.len());
    change(&mut text);
    Ok(text[..].into())
}

fn joined(runtime: &mut Runtime, parts: &[Value], separator: &[u8]) -> Result<Value> {
    let joined = runtime.join(parts.iter().map(text::of), separator)?;
    use_buffer(runtime, bytes(&joined)?.len());
    Ok(joined)
}

fn replace(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let text = bytes(&args[0])?;
    let replaced = runtime.join(split(text, bytes(&args[1])?), bytes(&args[2])?)?;
    match bytes(&replaced)?.len() {
        length if length > text.len() => replace_buffer(runtime, length),
        _ => use_buffer(runtime, text.len()),
    }
    Ok(replaced)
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

/// `count` characters of `text`, for each of which the device sets six bytes aside.
fn some_characters(runtime: &mut Runtime, text: &Text, start: i64, count: i64) -> Value {
    use_buffer(runtime, count as usize * 6 + 1);
    text.chars(start as usize, count as usize).into()
}

fn usubstr(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, count) = characters(&args[0])?;
    let [start, end] = [(1, 0), (2, count)]
        .map(|(index, default)| args.get(index).map_or(default, |it| from_end(int(it), count)));
    Ok(match count {
        0 => ZERO,
        _ if 0 <= start && start < end && end <= count => {
            some_characters(runtime, text, start, end - start)
        }
        _ => "".into(),
    })
}

/// A position beyond either end goes around, as an unsigned number.
fn character(runtime: &mut Runtime, value: &Value, index: i32) -> Result<Value> {
    let (text, count) = characters(value)?;
    let index = i64::from(from_end(index, count) as u32);
    Ok(match index.checked_rem(count) {
        Some(inside) if index != count => some_characters(runtime, text, inside, 1),
        _ => ZERO,
    })
}

fn char_at_random(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let index = runtime.random() * characters(&args[0])?.1 as f64;
    character(runtime, &args[0], index as i32)
}

/// The first range that the value is not above, or else the last level.
fn levelize(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (levels, value) = (split(bytes(&args[0])?, b";"), int(&args[1]));
    let mut reached = 0;
    for (index, level) in levels.enumerate() {
        reached = index;
        if level_bounds(level).is_some_and(|[low, high]| value < low || value <= high) {
            break;
        }
    }
    Ok(reached.into())
}
