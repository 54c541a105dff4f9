//! `hash_map` and `hash_set`. Both keep the order of insertion.

use std::rc::Rc;

use mote_analyzer::covscript::{BROKEN_FEATURE, SET_IS_NOT_CLEARED};

use super::{accessor, mismatch, nothing};
use crate::{
    covscript::{
        copies::{copy, copy_all, own},
        hooks::{Hooks, with_hooks},
        keys,
    },
    error::{Result, thrown},
    native::NativeFn,
    value::{Array, CompoundKind, Map, MapKind, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("hash_map.size", |_, args| accessor(args, "size")),
    ("hash_set.size", |_, args| accessor(args, "size")),
    ("hash_map.empty", |_, args| Ok((table(&args[0])?.len() == 0).into())),
    ("hash_set.empty", |_, args| Ok((table(&args[0])?.len() == 0).into())),
    ("hash_map.clear", |runtime, args| {
        table(&args[0])?.remove_all();
        nothing(runtime)
    }),
    ("hash_set.clear", |runtime, args| {
        if table(&args[0])?.len() > 0 {
            runtime.warn(&BROKEN_FEATURE, || SET_IS_NOT_CLEARED.to_owned());
        }
        table(&args[0])?.remove_all();
        nothing(runtime)
    }),
    ("hash_map.insert", |runtime, args| with_hooks(runtime, args, insert)),
    ("hash_set.insert", |runtime, args| with_hooks(runtime, args, insert)),
    ("hash_map.erase", |runtime, args| with_hooks(runtime, args, erase)),
    ("hash_set.erase", |runtime, args| with_hooks(runtime, args, erase)),
    ("hash_map.exist", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| has(hooks, &args[0], &args[1]).map(Value::from))
    }),
    ("hash_set.exist", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| has(hooks, &args[0], &args[1]).map(Value::from))
    }),
    ("hash_map.at", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| {
            let map = table(&args[0])?;
            map.cell(&keys::find(hooks, map, &args[1])?)
                .ok_or_else(|| thrown("the hash_map has no such key"))
        })
    }),
    ("hash_map.keys", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| {
            copy_all(hooks, &Array::new(members(&args[0])?)).map(Value::from)
        })
    }),
    ("hash_map.values", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| {
            copy_all(hooks, &Array::new(table(&args[0])?.collect(|_, value| value.clone())))
                .map(Value::from)
        })
    }),
    ("hash_set.merge", |runtime, args| {
        with_hooks(runtime, &[members(&args[0])?, members(&args[1])?].concat(), set_of)
    }),
    ("hash_set.intersect", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| filter(hooks, args, true))
    }),
    ("hash_set.subtract", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| filter(hooks, args, false))
    }),
];

fn table(value: &Value) -> Result<&Rc<Map>> {
    match value {
        Value::Map(map) if matches!(map.kind(), MapKind::ByValue | MapKind::Set) => Ok(map),
        other => Err(mismatch("a hash_set", other)),
    }
}

fn members(value: &Value) -> Result<Vec<Value>> {
    Ok(table(value)?.collect(|key, _| keys::original(key)))
}

fn has(hooks: &mut Hooks<'_>, container: &Value, key: &Value) -> Result<bool> {
    let map = table(container)?;
    Ok(map.position(&keys::find(hooks, map, key)?).is_some())
}

fn insert(hooks: &mut Hooks<'_>, args: &[Value]) -> Result<Value> {
    let map = table(&args[0])?;
    map.insert(
        &keys::find(hooks, map, &args[1])?,
        args.get(2).map(|it| own(hooks, it)).transpose()?.unwrap_or_default(),
    );
    nothing(hooks.runtime())
}

fn erase(hooks: &mut Hooks<'_>, args: &[Value]) -> Result<Value> {
    let map = table(&args[0])?;
    keys::remove(map, &keys::find(hooks, map, &args[1])?);
    nothing(hooks.runtime())
}

pub(super) fn set_of(hooks: &mut Hooks<'_>, items: &[Value]) -> Result<Value> {
    let set = Map::new(MapKind::Set, Vec::new());
    for item in items {
        set.insert(&keys::find(hooks, &set, item)?, Value::Null);
    }
    Ok(Value::Map(set))
}

pub(super) fn map_of(hooks: &mut Hooks<'_>, pairs: &[Value]) -> Result<Value> {
    let map = Map::new(MapKind::ByValue, Vec::new());
    for item in pairs.iter().map(Value::plain) {
        let pair = item
            .as_compound(CompoundKind::Pair)
            .ok_or_else(|| thrown("a hash_map is made of pairs"))?;
        map.insert(&keys::find(hooks, &map, &pair.part(0))?, copy(hooks, &pair.part(1))?);
    }
    Ok(Value::Map(map))
}

/// The members of the first set that are, or are not, in the second.
fn filter(hooks: &mut Hooks<'_>, args: &[Value], is_in_second: bool) -> Result<Value> {
    let mut kept = Vec::new();
    for member in members(&args[0])? {
        if has(hooks, &args[1], &member)? == is_in_second {
            kept.push(member);
        }
    }
    set_of(hooks, &kept)
}
