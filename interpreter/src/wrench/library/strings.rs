//! `str`, apart from formatting.

use super::{bytes, from_int, int, size};
use crate::{error::Result, native::NativeFn, runtime::Runtime, value::Value};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("str::strlen", |_, args| Ok(bytes(&args[0])?.len().into())),
    ("str::isspace", |_, args| is(args, |&byte| is_space(byte))),
    ("str::isdigit", |_, args| is(args, u8::is_ascii_digit)),
    ("str::isalpha", |_, args| is(args, u8::is_ascii_alphabetic)),
    ("str::mid", mid),
    ("str::substr", mid),
    ("str::left", left),
    ("str::trunc", left),
    ("str::right", |_, args| part(args, |text| &text[text.len().saturating_sub(size(&args[1]))..])),
    ("str::chr", |_, args| {
        Ok(bytes(&args[0])?
            .iter()
            .position(|&it| it == int(&args[1]) as u8)
            .map_or(Value::Int(-1), Value::from))
    }),
    ("str::tolower", |_, args| recase(&args[0], u8::to_ascii_lowercase)),
    ("str::toupper", |_, args| recase(&args[0], u8::to_ascii_uppercase)),
    ("str::concat", |runtime, args| splice(runtime, args, usize::MAX)),
    ("str::insert", |runtime, args| splice(runtime, args, size(&args[2]))),
    ("str::trim", |_, args| part(args, |text| trim_end(trim_start(text)))),
    ("str::trimleft", |_, args| part(args, trim_start)),
    ("str::trimright", |_, args| part(args, trim_end)),
    ("str::tol", |_, args| from_int(to_int(bytes(&args[0])?, args.get(1).map_or(10, int)))),
];

/// C's `isspace`, which unlike Rust's counts the vertical tab.
fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

fn is(args: &[Value], class: fn(&u8) -> bool) -> Result<Value> {
    from_int(u8::try_from(int(&args[0])).is_ok_and(|byte| class(&byte)))
}

fn part(args: &[Value], pick: impl Fn(&[u8]) -> &[u8]) -> Result<Value> {
    Ok(pick(bytes(&args[0])?).into())
}

fn prefix(text: &[u8], length: usize) -> &[u8] {
    &text[..length.min(text.len())]
}

fn left(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    part(args, |text| prefix(text, size(&args[1])))
}

fn mid(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    if bytes(&args[0])?.is_empty() {
        return from_int(0);
    }
    part(args, |text| {
        prefix(text.get(size(&args[1])..).unwrap_or_default(), args.get(2).map_or(usize::MAX, size))
    })
}

fn trim_start(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| is_space(byte)).count()..]
}

fn trim_end(text: &[u8]) -> &[u8] {
    &text[..text.len() - text.iter().rev().take_while(|&&byte| is_space(byte)).count()]
}

fn recase(value: &Value, change: fn(&u8) -> u8) -> Result<Value> {
    match value {
        Value::Str(text) => Ok(text.bytes().iter().map(change).collect::<Vec<_>>()[..].into()),
        byte => from_int(u8::try_from(int(byte)).map_or(int(byte), |it| change(&it).into())),
    }
}

/// The first argument with the second put in at `at`.
fn splice(runtime: &Runtime, args: &[Value], at: usize) -> Result<Value> {
    let (text, inserted) = (bytes(&args[0])?, bytes(&args[1])?);
    runtime.reserve(text.len() + inserted.len())?;
    let (head, tail) = text.split_at(at.min(text.len()));
    Ok([head, inserted, tail].concat()[..].into())
}

/// C's `strtol`, cut to 32 bits.
fn to_int(text: &[u8], base: i32) -> i32 {
    let (sign, digits) = match trim_start(text) {
        [b'-', rest @ ..] => (-1, rest),
        [b'+', rest @ ..] | rest => (1, rest),
    };
    let (radix, digits) = match (base, digits) {
        (0 | 16, [b'0', b'x' | b'X', rest @ ..]) => (16, rest),
        (0, [b'0', ..]) => (8, digits),
        (0, _) => (10, digits),
        (2..=36, _) => (base.cast_unsigned(), digits),
        _ => return 0,
    };
    let digits = digits.iter().map_while(|&byte| char::from(byte).to_digit(radix));
    digits.fold(0_i64, |value, digit| {
        value.saturating_mul(radix.into()).saturating_add(sign * i64::from(digit))
    }) as i32
}
