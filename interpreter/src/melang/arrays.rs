//! Arrays, which are maps too. A key that is not an integer stands for the index that it was given.

use std::{cmp::Ordering, rc::Rc};

use rustc_hash::FxHashMap;

use super::noun;
use crate::{
    error::Result,
    runtime::Runtime,
    value::{Array, Value},
};

/// The index of the element for `key`, if there is one.
pub(super) fn find(array: &Array, key: &Value) -> Option<i64> {
    match *key {
        Value::Int(index) => Some(if index < 0 { index + array.end()? } else { index })
            .filter(|&it| array.element(it).is_some()),
        _ => array.keys()?.get(key)?.int(),
    }
}

/// The index for `key`, which may have no element yet. Without a key it is the next one.
fn index_for(runtime: &Runtime, array: &Rc<Array>, key: &Value) -> Result<i64> {
    let end = || array.end().ok_or("the array has no index left");
    let index = match *key {
        Value::Int(index @ 0..) => index,
        Value::Int(index) => Some(index + end()?)
            .filter(|&it| it >= 0)
            .ok_or_else(|| format!("the index {index} is before the start of the array"))?,
        Value::Null => end()?,
        _ if let Some(known) = find(array, key) => return Ok(known),
        _ => end().inspect(|&it| array.add_key(key, it))?,
    };
    runtime.reserve_growth(array.len() * size_of::<Value>(), size_of::<Value>()).map(|()| index)
}

pub(super) fn put(runtime: &Runtime, array: &Rc<Array>, key: &Value, value: Value) -> Result<()> {
    index_for(runtime, array, key).map(|index| array.put(index, value))
}

pub(super) fn get(array: &Array, key: &str) -> Option<Value> {
    array.element(array.keys()?.named(key)?.int()?).map(Value::into_plain)
}

/// An array of keys and values. A key of nil appends.
pub(super) fn of(
    runtime: &Runtime,
    entries: impl IntoIterator<Item = (Value, Value)>,
) -> Result<Value> {
    let array = Array::new(Vec::new());
    entries.into_iter().try_for_each(|(key, value)| put(runtime, &array, &key, value))?;
    Ok(Value::Array(array))
}

pub(super) fn record<'k>(
    runtime: &Runtime,
    entries: impl IntoIterator<Item = (&'k str, Value)>,
) -> Result<Value> {
    of(runtime, entries.into_iter().map(|(key, value)| (key.into(), value)))
}

/// Every element in order, with its key or else nil.
pub(super) fn entries(array: &Array) -> Vec<(Value, Value)> {
    let mut keys: FxHashMap<_, _> = array
        .keys()
        .into_iter()
        .flat_map(|it| it.collect(|key, index| (index.int(), key.clone())))
        .collect();
    array
        .elements()
        .into_iter()
        .map(|(index, value)| (keys.remove(&Some(index)).unwrap_or_default(), value))
        .collect()
}

/// Bools, reals, and then strings by length and by bytes.
pub(super) fn key_order(left: &Value, right: &Value) -> Ordering {
    let rank = |key: &Value| match key {
        Value::False => 0,
        Value::True => 1,
        Value::Float(_) => 2,
        Value::Str(_) => 3,
        _ => 4,
    };
    match (left, right) {
        (Value::Float(left), Value::Float(right)) => left.get().total_cmp(&right.get()),
        (Value::Str(left), Value::Str(right)) => {
            (left.bytes().len(), left.bytes()).cmp(&(right.bytes().len(), right.bytes()))
        }
        _ => rank(left).cmp(&rank(right)),
    }
}

/// The elements that have keys, in key order.
pub(super) fn keyed(array: &Array) -> Vec<(Value, Value)> {
    let mut keyed = entries(array);
    keyed.retain(|(key, _)| !matches!(key, Value::Null));
    keyed.sort_by(|left, right| key_order(&left.0, &right.0));
    keyed
}

#[inline(never)]
pub(super) fn element(
    runtime: &Runtime,
    object: &Value,
    key: &Value,
    wants_cell: bool,
) -> Result<Value> {
    match (object.plain(), key.plain()) {
        (Value::Array(array), key) => {
            let index = index_for(runtime, &array, &key)?;
            let found = array.element(index).unwrap_or_else(|| {
                array.put(index, Value::Null);
                Value::Null
            });
            Ok(if wants_cell {
                array.element_cell(index).unwrap_or_default()
            } else {
                found.into_plain()
            })
        }
        (Value::Str(text), Value::Int(index)) => {
            let (bytes, length) = (text.bytes(), text.bytes().len() as i64);
            let position = if index < 0 { index + length } else { index } as usize;
            Ok(bytes
                .get(position..)
                .and_then(|it| it.get(..1))
                .ok_or_else(|| format!("the index {index} is outside a string of {length}"))?
                .into())
        }
        (Value::Str(_), key) => {
            Err(format!("a string's index is an int, not {}", noun(&key)).into())
        }
        (other, _) => Err(format!("{} cannot be indexed", noun(&other)).into()),
    }
}

#[inline(never)]
pub(super) fn set_element(
    runtime: &Runtime,
    object: &Value,
    key: &Value,
    value: Value,
) -> Result<()> {
    match object.plain() {
        Value::Array(array) => put(runtime, &array, &key.plain(), value),
        _ => element(runtime, object, key, false).map(drop),
    }
}
