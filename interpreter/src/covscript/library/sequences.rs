//! Arrays, lists and their iterators.

use std::rc::Rc;

use super::{accessor, mismatch, nothing, tables};
use crate::{
    covscript::{
        copies::{copy_all, own},
        hooks::{Hooks, with_hooks},
        is_of_2017, iterators,
        operators::equal,
        sorting, text, whole,
    },
    error::{Result, deferred, thrown},
    native::{NativeFn, bytes},
    runtime::Runtime,
    sort::MergeSort,
    value::{Array, Compound, CompoundKind, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("array.size", |_, args| accessor(args, "size")),
    ("list.size", |_, args| accessor(args, "size")),
    ("array.front", |_, args| accessor(args, "front")),
    ("list.front", |_, args| accessor(args, "front")),
    ("array.back", |_, args| accessor(args, "back")),
    ("list.back", |_, args| accessor(args, "back")),
    ("array.begin", |_, args| accessor(args, "begin")),
    ("list.begin", |_, args| accessor(args, "begin")),
    ("array.end", |_, args| accessor(args, "end")),
    ("list.end", |_, args| accessor(args, "end")),
    ("array.term", |_, args| accessor(args, "end")),
    ("list.term", |_, args| accessor(args, "end")),
    ("array.empty", |_, args| Ok((items(args)?.len() == 0).into())),
    ("list.empty", |_, args| Ok((items(args)?.len() == 0).into())),
    ("array.clear", |runtime, args| {
        drop(items(args)?.rearrange(std::mem::take));
        nothing(runtime)
    }),
    ("list.clear", |runtime, args| {
        drop(items(args)?.rearrange(std::mem::take));
        nothing(runtime)
    }),
    ("array.push_front", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| push(hooks, args, Some(0)))
    }),
    ("list.push_front", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| push(hooks, args, Some(0)))
    }),
    ("array.push_back", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| push(hooks, args, None))
    }),
    ("list.push_back", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| push(hooks, args, None))
    }),
    ("array.pop_front", |runtime, args| {
        pop(runtime, args, |items| (!items.is_empty()).then(|| items.remove(0)))
    }),
    ("list.pop_front", |runtime, args| {
        pop(runtime, args, |items| (!items.is_empty()).then(|| items.remove(0)))
    }),
    ("array.pop_back", |runtime, args| pop(runtime, args, Vec::pop)),
    ("list.pop_back", |runtime, args| pop(runtime, args, Vec::pop)),
    ("array.insert", |runtime, args| with_hooks(runtime, args, insert)),
    ("list.insert", |runtime, args| with_hooks(runtime, args, insert)),
    ("array.erase", erase),
    ("list.erase", erase),
    ("array.sort", |_, args| {
        let (array, is_less) = (items(args)?, args[1].clone());
        Err(deferred(move |vm| {
            sorting::sort(vm, &array, &is_less)?;
            nothing(&vm.runtime)
        }))
    }),
    ("list.sort", |_, args| {
        let sort = MergeSort::new(&items(args)?, &args[1]);
        Err(deferred(|vm| vm.drive(sort)))
    }),
    ("array.at", |_, args| {
        items(args)?
            .cell(whole(&args[1])? as usize)
            .ok_or_else(|| thrown("the index is outside the array"))
    }),
    ("array.join", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| {
            let texts: Vec<_> =
                snapshot(args)?.iter().map(|item| text::of(hooks, item)).collect::<Result<_>>()?;
            hooks.runtime().join(texts, bytes(&args[1])?)
        })
    }),
    ("array.to_list", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| {
            copy_all(hooks, &*items(args)?).map(iterators::list)
        })
    }),
    ("array.to_hash_set", |runtime, args| with_hooks(runtime, &snapshot(args)?, tables::set_of)),
    ("array.to_hash_map", |runtime, args| with_hooks(runtime, &snapshot(args)?, tables::map_of)),
    ("array.enumerate", |runtime, args| {
        let pairs: Vec<_> = snapshot(args)?
            .into_iter()
            .enumerate()
            .map(|(index, item)| match item.plain().as_compound(CompoundKind::Pair) {
                Some(_) => item,
                None => iterators::pair(index.into(), item),
            })
            .collect();
        with_hooks(runtime, &pairs, tables::map_of)
    }),
    ("array.iterator.next_n", |_, args| advance(args, whole(&args[1])?)),
    ("array.iterator.prev_n", |_, args| advance(args, whole(&args[1])?.wrapping_neg())),
    ("list.reverse", |runtime, args| {
        items(args)?.rearrange(|items| items.reverse());
        nothing(runtime)
    }),
    ("list.remove", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| drop_equal(hooks, args, |_| Some(args[1].clone())))
    }),
    ("list.unique", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| {
            drop_equal(hooks, args, |kept| kept.last().cloned())
        })
    }),
    ("array.iterator.data", |_, args| accessor(args, "data")),
    ("list.iterator.data", |_, args| accessor(args, "data")),
    ("array.iterator.next", |_, args| step(args, 1)),
    ("list.iterator.next", |_, args| step(args, 1)),
    ("array.iterator.forward", |_, args| step(args, 1)),
    ("list.iterator.forward", |_, args| step(args, 1)),
    ("array.iterator.prev", |_, args| step(args, -1)),
    ("list.iterator.prev", |_, args| step(args, -1)),
    ("array.iterator.backward", |_, args| step(args, -1)),
    ("list.iterator.backward", |_, args| step(args, -1)),
];

fn items(args: &[Value]) -> Result<Rc<Array>> {
    iterators::items(&args[0]).ok_or_else(|| mismatch("a list", &args[0]))
}

/// The items as they are now, since a hook may change them.
fn snapshot(args: &[Value]) -> Result<Vec<Value>> {
    Ok(items(args)?.items().clone())
}

fn iterator(value: &Value) -> Result<&Rc<Compound>> {
    value.as_compound(CompoundKind::Iterator).ok_or_else(|| mismatch("an iterator", value))
}

fn advance(args: &[Value], distance: i64) -> Result<Value> {
    iterators::advance(iterator(&args[0])?, distance);
    Ok(args[0].clone())
}

/// As [`advance`], but gives where the iterator was.
fn step(args: &[Value], distance: i64) -> Result<Value> {
    let own = iterator(&args[0])?;
    let before = iterators::iterator(&own.part(0), iterators::position(own));
    advance(args, distance).map(|_| before)
}

fn push(hooks: &mut Hooks<'_>, args: &[Value], position: Option<usize>) -> Result<Value> {
    let (item, items) = (own(hooks, &args[args.len() - 1])?, items(args)?);
    hooks.runtime().reserve_growth(items.len() * size_of::<Value>(), size_of::<Value>())?;
    match position {
        Some(position) if position > items.len() => {
            return Err(thrown("the iterator is outside the container"));
        }
        Some(position) => items.insert(position, item),
        None => items.push(item),
    }
    nothing(hooks.runtime())
}

fn pop(
    runtime: &Runtime,
    args: &[Value],
    take: fn(&mut Vec<Value>) -> Option<Value>,
) -> Result<Value> {
    let item = items(args)?.rearrange(take).ok_or_else(|| thrown("there is no item to pop"))?;
    match item {
        _ if is_of_2017(runtime) => nothing(runtime),
        _ if item.is_unshared() => Ok(item.into_plain()),
        _ => Ok(item),
    }
}

fn insert(hooks: &mut Hooks<'_>, args: &[Value]) -> Result<Value> {
    let position = iterators::position(iterator(&args[1])?);
    push(hooks, args, Some(position)).map(|_| iterators::iterator(&args[0], position))
}

fn erase(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let position = iterators::position(iterator(&args[1])?);
    items(args)?
        .rearrange(|items| (position < items.len()).then(|| items.remove(position)))
        .ok_or_else(|| thrown("the iterator is not at an item"))?;
    Ok(iterators::iterator(&args[0], position))
}

/// Removes each item that equals what `unwanted` gives for the items kept before it.
fn drop_equal(
    hooks: &mut Hooks<'_>,
    args: &[Value],
    unwanted: impl Fn(&[Value]) -> Option<Value>,
) -> Result<Value> {
    let mut kept = Vec::new();
    for item in snapshot(args)? {
        if !unwanted(&kept).map_or(Ok(false), |it| equal(hooks, &it, &item))? {
            kept.push(item);
        }
    }
    items(args)?.rearrange(|items| std::mem::swap(items, &mut kept));
    nothing(hooks.runtime())
}
