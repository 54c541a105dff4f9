//! `array`, `hash`, `list`, `queue` and `stack`. All but `hash` work on plain arrays.

use super::{from_int, int, size};
use crate::{
    error::Result,
    native::{NativeFn, array},
    runtime::Runtime,
    value::{Map, MapKind, Value},
    wrench::{ZERO, containers, differences},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("array::clear", clear),
    ("array::count", count),
    ("array::remove", remove),
    ("array::insert", insert),
    ("array::truncate", |_, args| {
        array(&args[0]).map(|it| it.rearrange(|items| items.truncate(size(&args[1])))).and(Ok(ZERO))
    }),
    ("hash::clear", |_, _| Ok(Value::Map(Map::new(MapKind::ByHash, Vec::new())))),
    ("hash::count", count),
    ("hash::add", |runtime, args| {
        containers::set(runtime, &args[0], &args[2], args[1].clone()).and(Ok(ZERO))
    }),
    ("hash::remove", |runtime, args| from_int(containers::remove(runtime, &args[0], &args[1])?)),
    ("hash::exists", |runtime, args| from_int(containers::exists(runtime, &args[0], &args[1])?)),
    ("list::clear", clear),
    ("list::count", count),
    ("list::peek", first),
    ("list::pop", pop_front),
    ("list::pop_front", pop_front),
    ("list::pop_back", pop_back),
    ("list::push", push_front),
    ("list::push_front", push_front),
    ("list::push_back", push_back),
    ("queue::clear", clear),
    ("queue::count", count),
    ("queue::peek", |_, args| Ok(array(&args[0])?.items().last().cloned().unwrap_or(ZERO))),
    ("queue::pop", pop_back),
    ("queue::push", push_front),
    ("stack::clear", clear),
    ("stack::count", count),
    ("stack::peek", first),
    ("stack::pop", pop_front),
    ("stack::push", push_front),
];

fn clear(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    containers::zeros(runtime, args.get(1).map_or(0, int))
}

fn count(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(containers::count(runtime, &args[0]).into())
}

fn remove(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    array(&args[0])?.rearrange(|items| {
        let start = size(&args[1]).min(items.len());
        items.drain(start..items.len().min(start + args.get(2).map_or(1, size)));
    });
    Ok(ZERO)
}

fn insert(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (array, count) = (array(&args[0])?, args.get(2).map_or(1, size));
    let at = size(&args[1]).min(array.len());
    if at < size(&args[1]) {
        differences::past_the_end(runtime, int(&args[1]).into(), "overwrites memory");
    }
    containers::grow(runtime, array, array.len() + count)?;
    array.rearrange(|items| items[at..].rotate_right(count));
    Ok(ZERO)
}

fn first(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(array(&args[0])?.get(0).unwrap_or(ZERO))
}

fn pop_front(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(array(&args[0])?.rearrange(|items| if items.is_empty() { ZERO } else { items.remove(0) }))
}

fn pop_back(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(array(&args[0])?.rearrange(Vec::pop).unwrap_or(ZERO))
}

fn push_back(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    containers::set(runtime, &args[0], &array(&args[0])?.len().into(), args[1].clone())
        .and(Ok(ZERO))
}

fn push_front(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    push_back(runtime, args)?;
    array(&args[0])?.rearrange(|items| items.rotate_right(1));
    Ok(ZERO)
}
