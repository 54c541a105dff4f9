//! Members by path. `a.b` goes through the object `a` if there is one, and else is one name.

use std::rc::Rc;

use mote_analyzer::fscript::LIBRARY_QUIRK;
use mote_syntax::fscript::literal::leading_integer;

use super::{
    library::members,
    memory::{Binary, Pointer},
    numbers::unsigned,
    text::{self, NullText},
};
use crate::{
    runtime::Runtime,
    value::{Array, Map, MapKind, Text, Value},
};

/// A library's object that has members.
pub(super) trait Members {
    fn get(&self, path: &[u8]) -> Option<Value>;

    /// What a read through a local gives if [`Self::get`] finds nothing.
    fn absent(&self, _path: &[u8]) -> Value {
        NullText::value()
    }

    fn set(&self, _path: &[u8], _value: Value) -> bool {
        false
    }

    fn remove(&self, _path: &[u8]) -> bool {
        false
    }
}

pub(super) fn record<'n>(members: impl IntoIterator<Item = (&'n str, Value)>) -> Value {
    Value::Map(Map::new(
        MapKind::ByValue,
        members.into_iter().map(|(name, value)| (name.into(), value)).collect(),
    ))
}

pub(super) fn is_object(value: &Value) -> bool {
    match value {
        Value::Map(_) | Value::Array(_) => true,
        Value::Foreign(_) => {
            value.foreign::<Binary>().is_none()
                && value.foreign::<Pointer>().is_none()
                && !NullText::is(value)
        }
        _ => false,
    }
}

/// The number in `[3]`.
pub(super) fn index(name: &[u8]) -> Option<usize> {
    str::from_utf8(name.strip_prefix(b"[")?.strip_suffix(b"]")?).ok()?.parse().ok()
}

fn is_last(name: &[u8]) -> bool {
    matches!(name, b"[-1]" | b"-1")
}

/// The position that `[3]` or `3` names in an array.
fn item_index(name: &[u8]) -> Option<usize> {
    let is_number = name.first()?.is_ascii_digit();
    if is_number { leading_integer(name).try_into().ok() } else { index(name) }
}

/// The names of an object's members, in the order in which the device keeps them.
pub(super) fn sorted_names(map: &Map) -> Vec<Value> {
    let mut names = map.collect(|name, _| name.clone());
    names.sort_by(|a, b| text::of(a).cmp(&text::of(b)));
    names
}

/// The name of the member that `name` means: `[0]` is the first.
fn key(map: &Map, name: &[u8]) -> Value {
    let nth = index(name).and_then(|index| sorted_names(map).into_iter().nth(index));
    nth.unwrap_or_else(|| name.into())
}

fn own(object: &Value, name: &[u8]) -> Option<Value> {
    match (object, name) {
        (Value::Map(map), b"#size") => Some(unsigned(map.len())),
        (Value::Map(map), _) => map.get(&key(map, name)),
        (Value::Array(array), b"size" | b"#size" | b"length") => Some(array.len().into()),
        (Value::Array(array), b"capacity") => Some(array.items().capacity().into()),
        (Value::Array(array), _) if is_last(name) => array.items().last().cloned(),
        (Value::Array(array), _) => array.get(item_index(name)?),
        _ => members(object)?.get(name),
    }
}

/// The innermost object that `path` leads through, and the rest of the path.
fn follow<'p>(object: &Value, mut path: &'p [u8]) -> (Value, &'p [u8]) {
    let mut object = object.clone();
    while let Some(dot) = path.iter().position(|&it| it == b'.')
        && let Some(inner) = own(&object, &path[..dot]).filter(is_object)
    {
        (object, path) = (inner, &path[dot + 1..]);
    }
    (object, path)
}

pub(super) fn get(object: &Value, path: &[u8]) -> Option<Value> {
    let (object, name) = follow(object, path);
    own(&object, name)
}

/// As [`get`], for a path that the script has written.
pub(super) fn read(runtime: &Runtime, object: &Value, path: &[u8]) -> Option<Value> {
    let (object, name) = follow(object, path);
    if name == b"capacity" && matches!(object, Value::Array(_)) {
        runtime.warn(&LIBRARY_QUIRK, || {
            "an array has another `capacity` on the device; its items are counted by `size`".into()
        });
    }
    own(&object, name)
}

/// What a read through a local gives if [`read`] finds nothing.
pub(super) fn absent(object: &Value, path: &[u8]) -> Value {
    let (object, name) = follow(object, path);
    members(&object).map_or_else(NullText::value, |it| it.absent(name))
}

/// Tells whether the value was stored.
pub(super) fn set(object: &Value, path: &Rc<Text>, value: Value) -> bool {
    match follow(object, path.bytes()) {
        // The script's own string is the key where it can be, since it is found fastest.
        (Value::Map(map), name) if name.len() == path.bytes().len() && index(name).is_none() => {
            map.insert(&Value::Str(path.clone()), value)
        }
        (Value::Map(map), name) => map.insert(&key(&map, name), value),
        (Value::Array(array), name) if is_last(name) => array.push(value),
        (Value::Array(array), name) => {
            return item_index(name).is_some_and(|index| array.set(index, value).is_ok());
        }
        (other, name) => return members(&other).is_some_and(|it| it.set(name, value)),
    }
    true
}

/// Tells whether there was such a member.
pub(super) fn remove(object: &Value, path: &[u8]) -> bool {
    match follow(object, path) {
        (Value::Map(map), name) => map.remove(&key(&map, name)),
        (Value::Array(array), name) => item_index(name).and_then(|it| take(&array, it)).is_some(),
        (other, name) => members(&other).is_some_and(|it| it.remove(name)),
    }
}

/// Takes an item out. The device closes the gap by dropping every item that is undefined.
pub(super) fn take(array: &Array, index: usize) -> Option<Value> {
    array.rearrange(|items| {
        let item = std::mem::take(items.get_mut(index)?);
        items.retain(|it| !matches!(it, Value::Null));
        Some(item)
    })
}
