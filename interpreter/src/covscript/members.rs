//! Elements, members and methods.

use std::rc::Rc;

use mote_analyzer::covscript::needs_variable;

use super::{
    ZERO, check_writable,
    hooks::{Hooks, unless_hooked, with_hooks},
    is_of_2017, iterators, keys, library,
    operators::unsupported,
    structs,
    text::noun,
    whole,
};
use crate::{
    error::{Result, Trap, thrown},
    runtime::Runtime,
    value::{Array, CompoundKind, Map, MapKind, Text, Value, Variable},
};

/// The position of `index` in `array`, which grows to have it.
fn reach(runtime: &Runtime, array: &Array, index: &Value) -> Result<usize> {
    let (index, length) = (whole(index)?, array.len());
    let position = usize::try_from(if index < 0 { index + length as i64 } else { index });
    let position = position
        .map_err(|_| format!("the index {index} is before the start of an array of {length}"))?;
    if position >= length {
        runtime.reserve_growth(
            length * size_of::<Value>(),
            (position - length + 1).saturating_mul(size_of::<Value>()),
        )?;
        array.rearrange(|items| items.resize(position + 1, ZERO));
    }
    Ok(position)
}

/// The position of the entry for `key`, which is added if it is missing.
fn entry(hooks: &mut Hooks<'_>, map: &Rc<Map>, key: &Value) -> Result<usize> {
    let key = keys::find(hooks, map, key)?;
    if let Some(position) = map.position(&key) {
        return Ok(position);
    }
    hooks.runtime().after_allocation()?;
    map.insert(&key, ZERO);
    Ok(map.position(&key).unwrap_or_default())
}

fn through_hook(hooks: &mut Hooks<'_>, object: &Value, index: &Value) -> Result<Value> {
    hooks
        .call(object, "op_index", std::slice::from_ref(index))?
        .ok_or_else(|| unsupported(object, "[]"))
}

/// An element of a literal or a constant, which does not grow and has no negative indices.
fn constant_element(array: &Array, index: &Value, wants_cell: bool) -> Result<Value> {
    let index = whole(index)?;
    let item = usize::try_from(index).ok().and_then(|it| array.get(it)).ok_or_else(|| {
        format!("the index {index} is outside a constant array of {}", array.len())
    })?;
    Ok(if wants_cell { constant_item(&item) } else { item.into_plain() })
}

/// An item of a constant array. The items of that item can be assigned to.
pub(super) fn constant_item(item: &Value) -> Value {
    match item.plain() {
        inner @ Value::Array(_) => inner,
        other => Value::Variable(Variable::read_only(other)),
    }
}

/// Fails if `object` is a constant `hash_map` that lacks `key`, since that cannot be added.
fn check_constant_key(runtime: &Runtime, object: &Value, key: &Value) -> Result<()> {
    if object.is_read_only()
        && let Value::Map(map) = object.plain()
        && let Some(key) = unless_hooked(keys::find(&mut Hooks::without(runtime), &map, key))?
        && map.position(&key).is_none()
    {
        return Err("a constant `hash_map` has no such key, and cannot add it".into());
    }
    Ok(())
}

#[inline(never)]
pub(super) fn element(
    runtime: &Runtime,
    object: &Value,
    index: &Value,
    wants_cell: bool,
) -> Result<Value> {
    check_constant_key(runtime, object, index)?;
    match object.plain() {
        Value::Array(array) if object.is_read_only() => constant_element(&array, index, wants_cell),
        Value::Array(array) => {
            let position = reach(runtime, &array, index)?;
            Ok(if wants_cell {
                array.cell(position)
            } else {
                array.get(position).map(Value::into_plain)
            }
            .unwrap_or_default())
        }
        Value::Str(text) => {
            let (index, bytes) = (whole(index)?, text.bytes());
            let byte = usize::try_from(if index < 0 { index + bytes.len() as i64 } else { index })
                .ok()
                .and_then(|it| bytes.get(it));
            let byte = byte.ok_or_else(|| {
                format!("the index {index} is outside a string of {}", bytes.len())
            })?;
            let byte = Value::Byte((*byte).into());
            Ok(if wants_cell { constant_item(&byte) } else { byte })
        }
        object => {
            with_hooks(runtime, &[object, index.plain()], move |hooks, args| match &args[0] {
                Value::Map(map) if map.kind() == MapKind::ByValue => entry(hooks, map, &args[1])
                    .map(|it| if wants_cell { map.cell_at(it) } else { map.plain_at(it) }),
                other => through_hook(hooks, other, &args[1]),
            })
        }
    }
}

/// Stores in a cell that an accessor gave. That a compound assignment has used the cell is enough.
fn store_in(mut place: Value, value: Value) -> Result<()> {
    match place {
        Value::Variable(_) => place.assign(value),
        _ => return Err("this is only a value, and cannot be assigned to".into()),
    }
    Ok(())
}

#[inline(never)]
pub(super) fn set_element(
    runtime: &Runtime,
    object: &Value,
    index: &Value,
    value: Value,
) -> Result<()> {
    check_constant_key(runtime, object, index)?;
    match object.plain() {
        Value::Array(array) => {
            check_writable(object)?;
            _ = array.set(reach(runtime, &array, index)?, value);
        }
        Value::Str(_) if is_of_2017(runtime) => {}
        Value::Str(_) => return Err("a string's char cannot be assigned to; use `assign`".into()),
        object => {
            _ = with_hooks(runtime, &[object, index.plain(), value], |hooks, args| {
                match &args[0] {
                    Value::Map(map) if map.kind() == MapKind::ByValue => {
                        map.assign_at(entry(hooks, map, &args[1])?, args[2].clone())
                    }
                    _ if matches!(args[2], Value::Variable(_)) => {}
                    other => store_in(through_hook(hooks, other, &args[1])?, args[2].clone())?,
                }
                Ok(Value::Null)
            })?
        }
    }
    Ok(())
}

/// `catch` gets this for a value that cannot have members of its own.
#[cold]
fn no_member(object: &Value, name: &Text) -> Trap {
    let message = format!("{} has no member `{}`", noun(object), name.to_str());
    match object {
        Value::Map(map) if map.kind() != MapKind::Set => message.into(),
        _ => thrown(message),
    }
}

/// Fails if the library's member `name` takes `this` as something to change, and it is read-only.
fn check_receiver(this: &Value, name: &Text) -> Result<()> {
    if this.is_read_only()
        && let Some(module) = library::module_of(&this.plain())
        && needs_variable(module, &name.to_str())
    {
        let name = name.to_str();
        return Err(format!(
            "`{name}` cannot be used on a literal or a constant; copy it to a `var` first"
        )
        .into());
    }
    Ok(())
}

/// What is reached as a member and is not a function: `size`, `front` and the like.
pub(super) fn property(object: &Value, name: &[u8]) -> Option<Result<Value>> {
    let end = |items: Rc<Array>, position| {
        items
            .cell(position)
            .ok_or_else(|| thrown(format!("{} that is empty has no such item", noun(object))))
    };
    Some(Ok(match (name, object) {
        (b"size", Value::Str(text)) => text.bytes().len().into(),
        (b"size", Value::Map(map)) if matches!(map.kind(), MapKind::ByValue | MapKind::Set) => {
            map.len().into()
        }
        (b"size", _) => iterators::items(object)?.len().into(),
        (b"front", _) => return Some(end(iterators::items(object)?, 0)),
        (b"back", _) => {
            return iterators::items(object)
                .map(|items| end(items.clone(), items.len().wrapping_sub(1)));
        }
        (b"begin", _) => iterators::items(object).map(|_| iterators::iterator(object, 0))?,
        (b"end", _) => iterators::iterator(object, iterators::items(object)?.len()),
        (b"data", _) => return Some(iterators::cell(object.as_compound(CompoundKind::Iterator)?)),
        (b"first" | b"key", _) => object.as_compound(CompoundKind::Pair)?.cell(0),
        (b"second" | b"value", _) => object.as_compound(CompoundKind::Pair)?.cell(1),
        (_, Value::Foreign(_)) => library::property(object, name)?,
        _ => return None,
    }))
}

/// The function that `object.name(...)` gives `object` to.
fn own_method(runtime: &Runtime, object: &Value, name: &Rc<Text>) -> Option<Value> {
    let method = match object {
        Value::Map(object) if let Some(ty) = structs::type_of(object) => structs::method(&ty, name),
        _ => runtime.modules.get(library::module_of(object)?)?.field(name),
    };
    method.map(Value::into_plain).filter(|it| matches!(it, Value::Closure(_) | Value::Native(_)))
}

/// The map that holds the variable `object.name`, if there is one, and the position in it.
fn variable(object: &Value, name: &Rc<Text>) -> Option<(Rc<Map>, usize)> {
    let Value::Map(map) = object else { return None };
    let key = Value::Str(name.clone());
    let place_in = |map: Rc<Map>| map.position(&key).map(|position| (map, position));
    let (map, position) = match map.kind() {
        MapKind::Set | MapKind::Type => None,
        MapKind::Object { .. } => {
            place_in(map.clone()).or_else(|| structs::bases(map).find_map(place_in))
        }
        _ => place_in(map.clone()),
    }?;
    (!matches!(map.plain_at(position), Value::Unset)).then_some((map, position))
}

#[inline]
pub(super) fn member(
    runtime: &Runtime,
    object: &Value,
    name: &Rc<Text>,
    wants_cell: bool,
) -> Result<Value> {
    check_receiver(object, name)?;
    let object = object.plain();
    if let Value::Map(map) = &object
        && !wants_cell
        && matches!(map.kind(), MapKind::Object { .. })
        && let Some(value) = map.field(name)
    {
        return Ok(value.into_plain());
    }
    other_member(runtime, object, name, wants_cell)
}

#[inline(never)]
fn other_member(
    runtime: &Runtime,
    object: Value,
    name: &Rc<Text>,
    wants_cell: bool,
) -> Result<Value> {
    if let Some(found) = property(&object, name.bytes()) {
        return if wants_cell { found } else { found.map(Value::into_plain) };
    }
    if let Some((map, position)) = variable(&object, name) {
        return Ok(if wants_cell { map.cell_at(position) } else { map.plain_at(position) });
    }
    let method = own_method(runtime, &object, name).ok_or_else(|| no_member(&object, name))?;
    Ok(Value::compound(CompoundKind::BoundMethod, [method, object]))
}

#[inline(never)]
pub(super) fn set_member(
    runtime: &Runtime,
    object: &Value,
    name: &Rc<Text>,
    value: Value,
) -> Result<()> {
    let object = object.plain();
    match variable(&object, name) {
        Some((map, position)) => map.assign_at(position, value),
        None => store_in(other_member(runtime, object, name, true)?, value)?,
    }
    Ok(())
}

fn is_callable(value: &Value) -> bool {
    matches!(value, Value::Closure(_) | Value::Native(_))
        || value.as_compound(CompoundKind::BoundMethod).is_some()
        || structs::hook(value, "op_call").is_some()
}

#[inline(never)]
pub(super) fn method(runtime: &Runtime, this: &mut Value, name: &Rc<Text>) -> Result<Value> {
    check_receiver(this, name)?;
    let object = this.plain();
    // `a.front()` is the first item in 2017, and a call of that in 3.4.
    let is_accessor = matches!(
        name.bytes(),
        b"front" | b"back" | b"data" | b"first" | b"second" | b"key" | b"value"
    );
    let item = (is_accessor && !is_of_2017(runtime))
        .then(|| property(&object, name.bytes())?.ok())
        .flatten();
    let callee = match item.map(Value::into_plain).filter(is_callable) {
        Some(item) => item,
        None if let Some(method) = own_method(runtime, &object, name) => {
            if matches!(method, Value::Closure(_)) {
                *this = object;
            }
            return Ok(method);
        }
        None => other_member(runtime, object, name, false)?,
    };
    *this = Value::Unset;
    Ok(callee)
}

pub(super) fn redirect_call(frame: &mut [Value]) -> Result<()> {
    let callee = frame[0].take();
    (frame[0], frame[1]) = match callee.as_compound(CompoundKind::BoundMethod) {
        Some(bound) => (bound.part(0), bound.part(1)),
        None => (
            structs::hook(&callee, "op_call")
                .ok_or_else(|| thrown(format!("{} cannot be called", noun(&callee))))?,
            callee,
        ),
    };
    Ok(())
}
