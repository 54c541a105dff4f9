//! Members by path. `a.b` goes through the object `a` if there is one, and else is one name.

use std::rc::Rc;

use super::{library::members, numbers::unsigned};
use crate::value::{Bytes, Map, MapKind, Text, Value};

pub(super) struct Binary(pub(super) Rc<Bytes>);

/// A handle on the memory of a binary, a buffer or a typed array, which it keeps alive.
pub(super) struct Pointer(pub(super) Rc<Bytes>);

impl Binary {
    #[expect(clippy::new_ret_no_self, reason = "a binary exists only as a value")]
    pub(super) fn new(bytes: &[u8]) -> Value {
        Value::wrap(Self(Bytes::new(bytes.to_vec())))
    }
}

/// A library's object that has members.
pub(super) trait Members {
    fn get(&self, path: &[u8]) -> Option<Value>;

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

/// The number in `[3]`.
pub(super) fn index(name: &[u8]) -> Option<usize> {
    str::from_utf8(name.strip_prefix(b"[")?.strip_suffix(b"]")?).ok()?.parse().ok()
}

fn own(object: &Value, name: &[u8]) -> Option<Value> {
    match (object, name) {
        (Value::Map(map), b"#size") => Some(map.len().into()),
        (Value::Map(map), _) => map.get(&name.into()),
        (Value::Array(array), b"size" | b"#size" | b"length") => Some(array.len().into()),
        (Value::Array(array), b"capacity") => Some(unsigned(array.items().capacity())),
        (Value::Array(array), _) => {
            array.get(index(name).or_else(|| str::from_utf8(name).ok()?.parse().ok())?)
        }
        _ => members(object)?.get(name),
    }
}

/// The innermost object that `path` leads through, and the rest of the path.
fn follow<'p>(object: &Value, mut path: &'p [u8]) -> (Value, &'p [u8]) {
    let mut object = object.clone();
    while let Some(dot) = path.iter().position(|&it| it == b'.')
        && let Some(inner @ (Value::Map(_) | Value::Array(_) | Value::Foreign(_))) =
            own(&object, &path[..dot])
    {
        (object, path) = (inner, &path[dot + 1..]);
    }
    (object, path)
}

pub(super) fn get(object: &Value, path: &[u8]) -> Option<Value> {
    let (object, name) = follow(object, path);
    own(&object, name)
}

/// Tells whether the value was stored.
pub(super) fn set(object: &Value, path: &Rc<Text>, value: Value) -> bool {
    match follow(object, path.bytes()) {
        // The script's own string is the key where it can be, since it is found fastest.
        (Value::Map(map), name) if name.len() == path.bytes().len() => {
            map.insert(&Value::Str(path.clone()), value)
        }
        (Value::Map(map), name) => map.insert(&name.into(), value),
        (Value::Array(array), b"[-1]") => array.push(value),
        (Value::Array(array), name) => {
            return index(name).is_some_and(|index| array.set(index, value).is_ok());
        }
        (other, name) => return members(&other).is_some_and(|it| it.set(name, value)),
    }
    true
}

/// Tells whether there was such a member.
pub(super) fn remove(object: &Value, path: &[u8]) -> bool {
    match follow(object, path) {
        (Value::Map(map), name) => map.remove(&name.into()),
        (Value::Array(array), name) => index(name)
            .filter(|&it| it < array.len())
            .map(|it| array.rearrange(|items| items.remove(it)))
            .is_some(),
        (other, name) => members(&other).is_some_and(|it| it.remove(name)),
    }
}
