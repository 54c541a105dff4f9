//! Values behind C's pointers.

use std::ffi::{CStr, c_char, c_int};

use crate::embed::Value;

pub(super) fn give(value: Value) -> *mut Value {
    Box::into_raw(value.into())
}

/// # Safety
/// `value` is null, or from [`give`] and not used again.
pub(super) unsafe fn take(value: *mut Value) -> Value {
    if value.is_null() { Value::Null } else { *unsafe { Box::from_raw(value) } }
}

/// The value itself, read-only or not.
///
/// # Safety
/// `value` is null, or lives as long as the result is used.
pub(super) unsafe fn view<'v>(value: *const Value) -> &'v Value {
    let mut value = unsafe { value.as_ref() }.unwrap_or(&Value::Null);
    while let Value::ReadOnly(inner) = value {
        value = inner;
    }
    value
}

/// # Safety
/// `text` is null, or ends in a NUL.
pub(super) unsafe fn text(text: *const c_char) -> String {
    if text.is_null() {
        String::new()
    } else {
        unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned()
    }
}

/// # Safety
/// `length` is null, or can be written to.
pub(super) unsafe fn lend(bytes: &[u8], length: *mut usize) -> *const u8 {
    if let Some(length) = unsafe { length.as_mut() } {
        *length = bytes.len();
    }
    bytes.as_ptr()
}

/// Its place in `mote_type`.
pub(super) fn type_number(value: &Value) -> c_int {
    match value {
        Value::Null => 0,
        Value::Bool(_) => 1,
        Value::Int(_) => 2,
        Value::Float(_) => 3,
        Value::String(_) => 4,
        Value::Array(_) => 5,
        Value::Map(_) => 6,
        Value::Object(..) => 7,
        Value::Set(..) => 8,
        Value::Function(_) => 9,
        Value::ReadOnly(_) | Value::Other(_) => 10,
    }
}

pub(super) fn truth(value: &Value) -> bool {
    match value {
        Value::Null | Value::Bool(false) => false,
        Value::String(_) | Value::Array(_) | Value::Map(_) => count(value) > 0,
        other => other.as_float() != Some(0.0),
    }
}

pub(super) fn count(value: &Value) -> usize {
    match value {
        Value::String(bytes) => bytes.len(),
        Value::Array(items) => items.len(),
        Value::Map(entries) => entries.len(),
        Value::Object(_, members) | Value::Set(_, members) => members.len(),
        _ => 0,
    }
}

pub(super) fn entry(container: &Value, position: usize) -> Option<(Value, &Value)> {
    match container {
        Value::Array(items) => Some((Value::Int(position as i64), items.get(position)?)),
        Value::Map(entries) => entries.get(position).map(|(key, value)| (key.clone(), value)),
        Value::Object(_, members) | Value::Set(_, members) => {
            members.get(position).map(|(name, value)| (name.as_str().into(), value))
        }
        _ => None,
    }
}

/// Of two entries with one key the later counts, so adding one needs no search.
pub(super) fn store(container: &mut Value, key: Value, value: Value) -> bool {
    match (container, key) {
        (Value::Array(items), Value::Null) => items.push(value),
        (Value::Array(items), Value::Int(index)) => {
            return items.get_mut(index as usize).map(|item| *item = value).is_some();
        }
        (Value::Map(entries), key) => entries.push((key, value)),
        (Value::Object(_, members) | Value::Set(_, members), key) => {
            return key.as_str().map(|name| members.push((name.to_owned(), value))).is_some();
        }
        _ => return false,
    }
    true
}
