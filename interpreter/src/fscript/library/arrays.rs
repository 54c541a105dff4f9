//! Arrays.

use mote_analyzer::fscript::{EMPTY_SEPARATOR, LIBRARY_QUIRK};

use super::{
    lifetimes,
    strings::{position, split},
};
use crate::{
    error::Result,
    fscript::{
        numbers::{Kind, bits, float, int, size, unsigned},
        objects::{self, is_object},
        text::{self, NullText},
        warning,
    },
    native::{NativeFn, array, bytes},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("array_create", |_, args| Ok(args.to_vec().into())),
    ("array_create_repeated", |runtime, args| {
        runtime
            .reserve(size(&args[1]) * size_of::<Value>())
            .map(|()| vec![args[0].clone(); size(&args[1])].into())
    }),
    ("array_create_with_str", create_with_str),
    ("array_dup", duplicate),
    ("array_push", push),
    ("array_pop", |_, args| change(args, |items| items.pop().unwrap_or_default())),
    ("array_shift", |_, args| Ok(objects::take(array(&args[0])?, 0).unwrap_or_default())),
    ("array_get", |runtime, args| {
        let item = array(&args[0])?.get(index(args, false)?).unwrap_or_default();
        lifetimes::check_taken(runtime, &args[0], &item);
        Ok(item)
    }),
    ("array_set", |_, args| {
        Ok(array(&args[0])?.set(index(args, false)?, args[2].clone()).is_ok().into())
    }),
    ("array_insert", insert),
    ("array_remove", |_, args| take(args).and(Ok(Value::True))),
    ("array_get_and_remove", |_, args| take(args)),
    ("array_index_of", |_, args| {
        Ok(position(array(&args[0])?.items().iter().position(|it| are_same(it, &args[1]))))
    }),
    ("array_last_index_of", |_, args| {
        Ok(position(array(&args[0])?.items().iter().rposition(|it| are_same(it, &args[1]))))
    }),
    ("array_clear", |_, args| Ok(array(&args[0])?.rearrange(std::mem::take)).map(|_| Value::True)),
    ("array_reverse", |_, args| change(args, |items| items.reverse()).and(Ok(Value::True))),
    ("array_size", |_, args| Ok(unsigned(array(&args[0])?.len()))),
    ("array_is_empty", |_, args| Ok((array(&args[0])?.len() == 0).into())),
    ("array_join", join),
    ("array_min", |_, args| {
        reduce(args, |least, it| if it < least { it } else { least }).map(Value::from)
    }),
    ("array_max", |_, args| {
        reduce(args, |most, it| if it > most { it } else { most }).map(Value::from)
    }),
    ("array_sum", |_, args| sum(args).map(Value::from)),
    ("array_avg", |_, args| Ok((sum(args)? / array(&args[0])?.len().max(1) as f64).into())),
];

fn change<T>(args: &[Value], change: impl FnOnce(&mut Vec<Value>) -> T) -> Result<T> {
    Ok(array(&args[0])?.rearrange(change))
}

/// The position that the second argument names. With `may_pass_end`, one too large is the end.
#[inline]
fn index(args: &[Value], may_pass_end: bool) -> Result<usize> {
    let (length, given) = (array(&args[0])?.len(), int(&args[1]));
    match usize::try_from(i64::from(given) + if given < 0 { length as i64 } else { 0 }) {
        Ok(index) if index < length || may_pass_end => Ok(index.min(length)),
        _ => Err(warning(format!("index {given} is outside an array of {length}"))),
    }
}

fn join(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let separator = bytes(&args[1]).map_err(|_| warning("the separator is not a string"))?;
    let items = array(&args[0])?.items();
    if items.iter().skip(1).any(NullText::is) {
        runtime.warn(&LIBRARY_QUIRK, || {
            "an item is a missing member, for which the device repeats the item before".into()
        });
    }
    runtime.join(items.iter().map(text::converted), separator)
}

fn create_with_str(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, separator) = (bytes(&args[0])?, bytes(&args[1])?);
    if separator.is_empty() && !text.is_empty() {
        runtime.warn(&LIBRARY_QUIRK, || EMPTY_SEPARATOR.to_owned());
    }
    let kind = match args.get(2).and_then(|it| bytes(it).ok()) {
        Some([b'i', ..]) => Some(Kind::I32),
        Some([b'd', ..]) => Some(Kind::F64),
        _ => None,
    };
    // A separator at the end starts no field.
    let count = split(text, separator).count();
    let has_empty_end = count > 1 && split(text, separator).last().is_some_and(<[u8]>::is_empty);
    let fields = split(text, separator).take(count - usize::from(has_empty_end)).map(Value::from);
    runtime.gather(fields.map(|field| kind.map(|kind| kind.convert(&field)).unwrap_or(field)))
}

fn duplicate(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let items = array(&args[0])?.items();
    let range = args.get(1).map_or(0, size)..args.get(2).map_or(usize::MAX, size).min(items.len());
    let part = items.get(range).or(items.is_empty().then_some(&[]));
    part.map(|it| it.to_vec().into()).ok_or_else(|| warning("the range is outside the array"))
}

fn push(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = array(&args[0])?;
    runtime.reserve_growth(array.len() * size_of::<Value>(), size_of_val(args))?;
    args[1..].iter().for_each(|item| array.push(item.clone()));
    Ok(unsigned(args.len() - 1))
}

fn insert(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = array(&args[0])?;
    runtime.reserve_growth(array.len() * size_of::<Value>(), size_of::<Value>())?;
    array.insert(index(args, true)?, args[2].clone());
    Ok(Value::True)
}

fn take(args: &[Value]) -> Result<Value> {
    Ok(objects::take(array(&args[0])?, index(args, false)?).unwrap_or_default())
}

/// Of one type, and equal. No undefined value and no binary is ever found.
fn are_same(left: &Value, right: &Value) -> bool {
    let distance = || (float(left) - float(right)).abs();
    match (left, right, Kind::of(left)) {
        (Value::Str(left), Value::Str(right), _) => left.bytes() == right.bytes(),
        (.., kind) if kind != Kind::of(right) => false,
        (.., Some(Kind::F32)) => distance() < 1e-4,
        (.., Some(Kind::F64)) => distance() < 1e-6,
        (.., Some(_)) => bits(left) == bits(right),
        _ if is_object(left) => left.address() == right.address(),
        _ => NullText::is(left) && NullText::is(right),
    }
}

fn reduce(args: &[Value], combine: fn(f64, f64) -> f64) -> Result<f64> {
    Ok(array(&args[0])?.items().iter().map(float).reduce(combine).unwrap_or(0.0))
}

fn sum(args: &[Value]) -> Result<f64> {
    Ok(array(&args[0])?.items().iter().fold(0.0, |sum, it| sum + float(it)))
}
