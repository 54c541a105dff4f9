//! Indexes, slices and loops.

use std::borrow::Cow;

use mote_analyzer::{Number, Types, zslip::values};

use super::noun;
use crate::{
    error::{Result, Trap},
    runtime::Runtime,
    value::{Text, Value},
};

/// A key in the form that maps compare: equal numbers are one key.
pub(super) fn key(value: &Value) -> Cow<'_, Value> {
    match *value {
        Value::Bit(int) | Value::Byte(int) => Cow::Owned(Value::Int(int)),
        Value::Float(float)
            if float.get().fract() == 0.0
                && let Some(whole) = Number::truncate(float.get()) =>
        {
            Cow::Owned(whole.into())
        }
        _ => Cow::Borrowed(value),
    }
}

/// `index` as a position below `limit` in something that has `count` items.
#[inline]
pub(super) fn position(index: &Value, limit: usize, count: usize) -> Result<usize> {
    #[cold]
    fn refusal(index: &Value, count: usize) -> Trap {
        match index.constant().filter(|it| Types::INTEGER.contains(it.types())) {
            Some(index) => {
                format!("index {} is out of range: the count is {count}", values::excerpt(&index))
                    .into()
            }
            None => format!("an index must be an integer, not {}", noun(index)).into(),
        }
    }

    let position = index.int().and_then(|int| usize::try_from(int).ok());
    position.filter(|&position| position < limit).ok_or_else(|| refusal(index, count))
}

fn not_indexable(object: &Value) -> Trap {
    format!("{} cannot be indexed", noun(object)).into()
}

#[inline(never)]
pub(super) fn get(object: &Value, index: &Value) -> Result<Value> {
    match object {
        Value::Map(map) => Ok(map.get(&key(index)).unwrap_or_default()),
        Value::Array(array) => {
            Ok(array.get(position(index, array.len(), array.len())?).unwrap_or_default())
        }
        Value::Str(text) => {
            Ok(character(text, position(index, text.char_count(), text.char_count())?))
        }
        _ => Err(not_indexable(object)),
    }
}

fn character(text: &Text, position: usize) -> Value {
    Value::Str(Text::new(text.chars(position, 1)))
}

#[inline(never)]
pub(super) fn set(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()> {
    match object {
        Value::Map(_) if matches!(index, Value::Null) => {
            return Err("`null` cannot be a key".into());
        }
        Value::Map(map) if matches!(value, Value::Null) => _ = map.remove(&key(index)),
        Value::Map(map) => map.insert(&key(index), value),
        Value::Array(array) => {
            if let Err(value) = array.set(position(index, array.len() + 1, array.len())?, value) {
                runtime.reserve_growth(array.len() * size_of::<Value>(), size_of::<Value>())?;
                array.push(value);
            }
        }
        Value::Str(_) => return Err("a string cannot be changed; build a new one".into()),
        _ => return Err(not_indexable(object)),
    }
    runtime.after_allocation()
}

fn bound(value: &Value) -> Result<usize> {
    match value.number().filter(|number| number.types() != Types::FLOAT) {
        None => Err(format!("a slice's bound must be an integer, not {}", noun(value)).into()),
        Some(number) if number.is_negative() => {
            Err("a slice's bound cannot be negative; count from the end with `^`".into())
        }
        Some(Number::Int(int)) => Ok(int.try_into().unwrap_or(usize::MAX)),
        Some(_) => Ok(usize::MAX),
    }
}

#[inline(never)]
pub(super) fn slice(
    runtime: &Runtime,
    object: &Value,
    [left, right]: [Option<&Value>; 2],
    is_from_end: bool,
) -> Result<Value> {
    let (left, right) = (left.map(bound).transpose()?, right.map(bound).transpose()?);
    // `[a..b]` is `b` items from `a`; `[a..^b]` is `a` items that end `b` before the end.
    let start_and_count = |length: usize| {
        if is_from_end {
            let end = length.saturating_sub(right.unwrap_or(0));
            let count = left.unwrap_or(end).min(end);
            (end - count, count)
        } else {
            let start = left.unwrap_or(0).min(length);
            (start, right.unwrap_or(length).min(length - start))
        }
    };
    match object {
        Value::Str(text) => {
            let (start, count) = start_and_count(text.char_count());
            runtime.reserve(count)?;
            Ok(Value::Str(Text::new(text.chars(start, count))))
        }
        Value::Array(array) => {
            let (start, count) = start_and_count(array.len());
            runtime.reserve(count * size_of::<Value>())?;
            Ok(array.items()[start..start + count].to_vec().into())
        }
        _ => Err(format!("{} cannot be sliced", noun(object)).into()),
    }
}

#[inline(never)]
pub(super) fn next(collection: &Value, cursor: [&mut Value; 2]) -> Result<Option<[Value; 2]>> {
    match collection {
        Value::Str(text) => Ok(Some(cursor[0].count_up())
            .filter(|&it| it < text.char_count())
            .map(|it| [it.into(), character(text, it)])),
        Value::Map(map) => Ok(map.next(cursor)),
        _ => Err(format!("a loop cannot go over {}", noun(collection)).into()),
    }
}
