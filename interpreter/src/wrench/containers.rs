//! Indexes and loops. Even a read grows an array or adds a key.

use std::borrow::Cow;

use super::{ZERO, differences, values::scalar};
use crate::{
    error::Result,
    runtime::Runtime,
    value::{Array, MapKind, Value},
};

/// The most elements that an array has on the device.
const MAX_ELEMENTS: usize = 0x1f_ffff;

/// [`size`], as a script asks for it.
pub(super) fn count(runtime: &Runtime, value: &Value) -> usize {
    if let Value::Map(map) = value {
        differences::check_count(runtime, map);
    }
    size(value)
}

pub(super) fn size(value: &Value) -> usize {
    match value {
        Value::Str(text) => text.bytes().len(),
        Value::Array(array) => array.len(),
        Value::Map(map) => map.len(),
        _ => 0,
    }
}

/// A key in a form that a table can match: a container by its hash.
pub(super) fn key<'v>(runtime: &Runtime, value: &'v Value) -> Result<Cow<'v, Value>> {
    Ok(if value.holds_values() {
        Cow::Owned(scalar(runtime, value)?.into())
    } else {
        Cow::Borrowed(value)
    })
}

/// A number as a position; anything else is no index.
fn position(index: &Value) -> Option<i64> {
    match index {
        Value::Float(float) => Some(float.get() as i64),
        other => other.int(),
    }
}

/// Makes `array` at least `size` long.
pub(super) fn grow(runtime: &Runtime, array: &Array, size: usize) -> Result<()> {
    if size > MAX_ELEMENTS {
        return Err(format!("an array cannot have more than {MAX_ELEMENTS} elements").into());
    }
    if let Some(more) = size.checked_sub(array.len()) {
        runtime.reserve(more * size_of::<Value>())?;
        array.rearrange(|items| items.resize(size, ZERO));
    }
    Ok(())
}

pub(super) fn zeros(runtime: &Runtime, size: i32) -> Result<Value> {
    let array = Array::new(Vec::new());
    grow(
        runtime,
        &array,
        size.try_into().map_err(|_| format!("an array cannot have {size} elements"))?,
    )?;
    Ok(Value::Array(array))
}

/// Grows `array` to hold `position`.
fn reach(runtime: &Runtime, array: &Array, position: i64) -> Result<usize> {
    let position =
        usize::try_from(position).map_err(|_| format!("index {position} is negative"))?;
    grow(runtime, array, position + 1).map(|()| position)
}

#[inline(never)]
pub(super) fn get(runtime: &Runtime, object: &Value, index: &Value) -> Result<Value> {
    let found = match (object, position(index)) {
        (Value::Array(array), Some(position)) => array.get(reach(runtime, array, position)?),
        (Value::Str(text), Some(position)) => {
            let byte = text.bytes().get(position as usize);
            if byte.is_none() {
                differences::past_the_end(runtime, position, "makes the string longer");
            }
            byte.map(|&byte| Value::Int(byte.into()))
        }
        (Value::Map(map), _) => {
            let key = key(runtime, index)?;
            let found = map.get(&key);
            if found.is_none() {
                differences::check_missing_key(runtime, map, &key);
                set(runtime, object, index, ZERO)?;
            }
            found
        }
        _ => None,
    };
    Ok(found.unwrap_or(ZERO))
}

#[inline(never)]
pub(super) fn set(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()> {
    match (object, position(index)) {
        (Value::Array(array), Some(position)) => {
            _ = array.set(reach(runtime, array, position)?, value)
        }
        (Value::Map(map), _) if map.kind() == MapKind::ByHash => {
            map.insert(&*key(runtime, index)?, value)
        }
        (Value::Map(instance), _) => _ = instance.replace(index, value),
        _ => {}
    }
    runtime.after_allocation()
}

pub(super) fn exists(runtime: &Runtime, object: &Value, index: &Value) -> Result<bool> {
    Ok(matches!(object, Value::Map(map) if map.get(&*key(runtime, index)?).is_some()))
}

/// Tells whether there was something to remove.
pub(super) fn remove(runtime: &Runtime, object: &Value, index: &Value) -> Result<bool> {
    Ok(match (object, position(index)) {
        (Value::Map(map), _) if map.kind() == MapKind::ByHash => {
            let key = key(runtime, index)?;
            differences::note_removal(runtime, map, &key);
            map.remove(&key)
        }
        (Value::Array(array), Some(position)) if (position as usize) < array.len() => {
            array.rearrange(|items| items.remove(position as usize));
            true
        }
        (Value::Array(_), Some(position)) => {
            differences::past_the_end(runtime, position, "makes the array shorter all the same");
            false
        }
        _ => false,
    })
}

#[inline(never)]
pub(super) fn next(collection: &Value, cursor: [&mut Value; 2]) -> Option<[Value; 2]> {
    match collection {
        Value::Map(map) if map.kind() == MapKind::ByHash => map.next(cursor),
        Value::Str(text) => {
            let position = cursor[0].count_up();
            Some([position.into(), Value::Int((*text.bytes().get(position)?).into())])
        }
        _ => None,
    }
}
