//! The keys of maps and sets.
//!
//! A map matches plain keys by itself. A struct goes under a number: its hash or,
//! if an unequal key has that, the next free one.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{
    ZERO,
    copies::copy,
    hooks::Hooks,
    is_of_2017,
    operators::equal,
    structs,
    text::{TypeId, noun},
    whole,
};
use crate::{
    error::Result,
    value::{CompoundKind, Map, Value},
};

/// Fails for what can be neither a key nor the subject of a `switch`.
pub(super) fn check_hashable(value: &Value) -> Result<()> {
    let has_hash = match value {
        Value::Null | Value::Pointer(_) | Value::Closure(_) | Value::Native(_) => false,
        Value::Array(_) | Value::Compound(_) => false,
        Value::Map(_) => structs::hook(value, "hash").is_some(),
        _ => true,
    };
    if has_hash {
        return Ok(());
    }
    Err(format!("{} has no `hash`, which a key and a `switch` need", noun(value)).into())
}

pub(super) fn hash(hooks: &mut Hooks<'_>, value: &Value) -> Result<u64> {
    let value = &value.plain();
    check_hashable(value)?;
    Ok(match value {
        &Value::Int(int) | &Value::Byte(int) => int as u64,
        Value::Float(float) => float.get() as i64 as u64,
        Value::Str(text) => FxBuildHasher.hash_one(text.bytes()),
        _ if let Some(own) = hooks.call(value, "hash", &[])? => whole(&own)? as u64,
        _ if let Some(ty) = value.foreign::<TypeId>() => FxBuildHasher.hash_one(&ty.name),
        other => other.address().unwrap_or(matches!(other, Value::True).into()) as u64,
    })
}

fn numbered(number: usize, original: Value) -> Value {
    Value::numbered(CompoundKind::Key, [original, Value::Null], number)
}

/// The key as the script gave it.
pub(super) fn original(key: &Value) -> Value {
    key.as_compound(CompoundKind::Key).map_or_else(|| key.clone(), |it| it.part(0))
}

fn key_at(map: &Map, number: usize) -> Option<Value> {
    map.entry_from(map.position(&numbered(number, Value::Null))?).map(|(key, ..)| key)
}

/// What `map` has `key` under, or would have.
#[inline]
pub(super) fn find(hooks: &mut Hooks<'_>, map: &Map, key: &Value) -> Result<Value> {
    match key.plain() {
        Value::Int(int) if int != 0 && is_of_2017(hooks.runtime()) => Ok((int as f64).into()),
        // 1 and 1.0 are two keys, but 0 and 0.0 have the same hash.
        Value::Float(float) if float.get() == 0.0 => Ok(ZERO),
        key @ (Value::Map(_) | Value::Foreign(_)) => {
            // The low bits are left for the keys that share a hash.
            let mut number = (hash(hooks, &key)? as usize).wrapping_mul(0x9e37_79b9) << 16;
            while let Some(known) = key_at(map, number) {
                if equal(hooks, &original(&known), &key)? {
                    return Ok(known);
                }
                number = number.wrapping_add(1);
            }
            Ok(numbered(number, copy(hooks, &key)?))
        }
        plain => check_hashable(&plain).map(|()| plain),
    }
}

/// Removes the entry for a key that [`find`] gave, and closes the gap in its run of numbers.
pub(super) fn remove(map: &std::rc::Rc<Map>, key: &Value) {
    let Some(gap) = key
        .as_compound(CompoundKind::Key)
        .filter(|_| map.position(key).is_some())
        .map(|it| it.number.get())
    else {
        map.remove(key);
        return;
    };
    map.remove(key);
    if let Some(last) = (1..).map_while(|offset| key_at(map, gap.wrapping_add(offset))).last() {
        map.insert(&numbered(gap, original(&last)), map.get(&last).unwrap_or_default());
        map.remove(&last);
    }
}
