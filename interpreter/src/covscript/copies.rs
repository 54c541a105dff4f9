//! Storing a value copies it deeply, up to its pointers.

use std::rc::Rc;

use super::{hooks::Hooks, structs};
use crate::{
    error::Result,
    value::{Array, Closure, CompoundKind, Map, MapKind, Value},
};

/// `value` itself if nothing else has it and no hook could tell, and otherwise a copy.
#[inline]
pub(super) fn own(hooks: &mut Hooks<'_>, value: &Value) -> Result<Value> {
    let is_moved = value.is_unshared() && !value.look(true, sees_copies);
    if is_moved { Ok(value.plain()) } else { copy(hooks, value) }
}

/// As [`own`], for an expression's value. One that is in no cell, such as `new lamp`, is never copied.
#[inline]
pub(super) fn own_result(hooks: &mut Hooks<'_>, value: &Value) -> Result<Value> {
    let is_temporary = !matches!(value, Value::Variable(_)) && value.is_unshared();
    if is_temporary { Ok(value.clone()) } else { own(hooks, value) }
}

fn sees_copies(value: &Value) -> bool {
    ["duplicate", "finalize"].iter().any(|name| structs::hook(value, name).is_some())
}

pub(super) fn copy_all(hooks: &mut Hooks<'_>, array: &Array) -> Result<Vec<Value>> {
    hooks.runtime().reserve(array.len() * size_of::<Value>())?;
    let mut items = array.items().clone();
    for item in items.iter_mut().filter(|it| it.holds_values()) {
        *item = copy(hooks, item)?;
    }
    Ok(items)
}

fn copy_map(hooks: &mut Hooks<'_>, map: &Rc<Map>) -> Result<Value> {
    let mut entries = map.collect(|key, value| (key.clone(), value.clone()));
    for (_, value) in &mut entries {
        *value = copy(hooks, value)?;
    }
    Ok(Value::Map(Map::new(map.kind(), entries)))
}

pub(super) fn copy(hooks: &mut Hooks<'_>, value: &Value) -> Result<Value> {
    match value.plain() {
        Value::Array(array) => hooks.deeper(|hooks| copy_all(hooks, &array).map(Value::from)),
        Value::Map(map) => match map.kind() {
            MapKind::Object { .. } => hooks.deeper(|hooks| structs::duplicate(hooks, &map)),
            MapKind::ByValue | MapKind::Set => hooks.deeper(|hooks| copy_map(hooks, &map)),
            _ => Ok(Value::Map(map)),
        },
        Value::Compound(it) => match it.kind {
            CompoundKind::Pair | CompoundKind::List => hooks.deeper(|hooks| {
                Ok(Value::compound(it.kind, [copy(hooks, &it.part(0))?, copy(hooks, &it.part(1))?]))
            }),
            _ => Ok(Value::numbered(it.kind, [it.part(0), it.part(1)], it.number.get())),
        },
        // A function equals only itself: after `var g = f`, `g == f` is false.
        Value::Closure(it) => Ok(Value::Closure(Closure::new(it.function, [].into()))),
        plain => Ok(plain),
    }
}
