//! The usual cases of the library functions that stand in inner loops.
//!
//! Each is given unchecked arguments, and changes nothing unless it gives a result.

use crate::value::{Num, Value};

pub(crate) type Shortcut = fn(&[Value]) -> Option<Value>;

/// A position, which may be written as a float.
fn position(index: &Value) -> Option<usize> {
    match Num::of(index, false)? {
        Num::Int(int) => Some(int as usize),
        Num::Float(float) => (float >= 0.0).then_some(float as u32 as usize),
    }
}

pub(crate) fn element(args: &[Value]) -> Option<Value> {
    let [Value::Array(array), index] = args else { return None };
    array.get(position(index)?)
}

/// Gives `true`.
pub(crate) fn set_element(args: &[Value]) -> Option<Value> {
    let [Value::Array(array), index, value] = args else { return None };
    array.replace(position(index)?, value, false).map(|()| Value::True)
}

pub(crate) fn count(args: &[Value]) -> Option<Value> {
    let [Value::Array(array)] = args else { return None };
    Some(array.len().into())
}

/// Gives `null`. The array must have room, since growing counts against a limit.
pub(crate) fn push(args: &[Value]) -> Option<Value> {
    let [Value::Array(array), value] = args else { return None };
    let has_room = array.len() < array.items().capacity();
    has_room.then(|| array.push(value.clone())).map(|()| Value::Null)
}

pub(crate) fn pop(args: &[Value]) -> Option<Value> {
    let [Value::Array(array)] = args else { return None };
    array.rearrange(Vec::pop)
}

pub(crate) fn square_root(args: &[Value]) -> Option<Value> {
    let [Value::Float(float)] = args else { return None };
    (float.get() >= 0.0).then(|| float.get().sqrt().into())
}

/// Applies `operation` to two integers, where the result is one too.
pub(crate) fn on_integers(args: &[Value], operation: fn(i64, i64) -> Option<i64>) -> Option<Value> {
    let &[Value::Int(left), Value::Int(right)] = args else { return None };
    operation(left, right).map(Value::Int)
}
