//! Objects, sets and functions.
//!
//! A set is a map of its members. It and each of its objects have its name under the key nil.

use std::rc::Rc;

use super::{Melang, noun};
use crate::{
    error::{Result, TrapKind, deferred},
    semantics::Semantics,
    value::{Closure, CompoundKind, Map, MapKind, Text, Value, Variable},
    vm::Vm,
};

pub(super) const NAME: Value = Value::Null;

/// How many strings may lead to each other on the way to a function or a set.
const MAX_INDIRECTIONS: usize = 100;

pub(super) fn as_set(value: &Value) -> Option<&Rc<Map>> {
    if let Value::Map(map) = value {
        Some(map).filter(|it| it.kind() == MapKind::Type)
    } else {
        None
    }
}

pub(super) fn as_object(value: &Value) -> Option<&Rc<Map>> {
    if let Value::Map(map) = value {
        Some(map).filter(|it| it.kind() != MapKind::Type)
    } else {
        None
    }
}

pub(super) fn new(members: Vec<(Value, Value)>) -> Value {
    Value::Map(Map::new(Melang::MAP_KIND, members))
}

pub(super) fn instantiate(set: &Map) -> Value {
    new(set.collect(|name, member| (name.clone(), own(member))))
}

/// What a place gets. A function gets its own copy of what it has captured by value.
#[inline(always)]
pub(super) fn own(value: &Value) -> Value {
    #[inline(never)]
    fn own_other(value: &Value) -> Value {
        match value.plain() {
            // That is how a watched cell gets into a parameter that would take a copy.
            Value::Pointer(cell) => Value::Variable(cell),
            Value::Closure(closure) if !closure.captures.is_empty() => {
                let copy = |it: &Value| {
                    if let Value::Variable(private) = it {
                        Value::Variable(Variable::new(private.get()))
                    } else {
                        it.clone()
                    }
                };
                Value::Closure(Closure::new(
                    closure.function,
                    closure.captures.iter().map(copy).collect(),
                ))
            }
            plain => plain,
        }
    }
    if matches!(value, Value::Closure(_) | Value::Variable(_) | Value::Pointer(_)) {
        own_other(value)
    } else {
        value.clone()
    }
}

fn owner(object: &Value, name: &Text) -> Result<Rc<Map>> {
    as_object(&object.plain())
        .cloned()
        .ok_or_else(|| format!("{} has no member `{}`", noun(object), name.to_str()).into())
}

#[inline(always)]
pub(super) fn member(object: &Value, name: &Rc<Text>) -> Result<Value> {
    match object {
        Value::Map(map) if let Some(found) = map.field(name) => Ok(found.into_plain()),
        _ => member_or_nil(object, name),
    }
}

/// Even a read makes the member.
#[inline(never)]
fn member_or_nil(object: &Value, name: &Rc<Text>) -> Result<Value> {
    let map = owner(object, name)?;
    Ok(map.field(name).map(Value::into_plain).unwrap_or_else(|| {
        map.insert(&Value::Str(name.clone()), Value::Null);
        Value::Null
    }))
}

pub(super) fn member_cell(object: &Value, name: &Rc<Text>) -> Result<Value> {
    member(object, name)?;
    Ok(owner(object, name)?.cell(&Value::Str(name.clone())).unwrap_or_default())
}

#[inline(never)]
pub(super) fn set_member(object: &Value, name: &Rc<Text>, value: Value) -> Result<()> {
    owner(object, name).map(|map| map.insert(&Value::Str(name.clone()), value))
}

/// A member that holds a string names another.
#[inline(never)]
pub(super) fn method(this: &mut Value, name: &Rc<Text>) -> Result<Value> {
    *this = this.plain();
    let mut name = name.clone();
    for _ in 0..MAX_INDIRECTIONS {
        match member(this, &name)? {
            Value::Str(other) => name = other,
            function @ (Value::Closure(_) | Value::Compound(_)) => return Ok(function),
            library @ Value::Native(_) => {
                *this = Value::Unset;
                return Ok(library);
            }
            other => {
                return Err(format!(
                    "`{}` is {}, and cannot be called",
                    name.to_str(),
                    noun(&other)
                )
                .into());
            }
        }
    }
    Err("these members name each other, and never a method".into())
}

/// A library function as a member of a set, where it takes `this`.
pub(super) fn as_method(function: Value) -> Value {
    Value::compound(CompoundKind::BoundMethod, [function, Value::Unset])
}

/// What `name` leads to, through any variables that hold further names.
pub(super) fn resolve(vm: &mut Vm, name: &Value) -> Option<Value> {
    let next = |value: &Value| {
        if let Value::Str(name) = value { vm.look_up(&name.to_str()) } else { None }
    };
    std::iter::successors(Some(name.clone()), next)
        .take(MAX_INDIRECTIONS)
        .find(|it| !matches!(it, Value::Str(_)))
}

pub(super) fn redirect_call(frame: &mut [Value]) -> Result<()> {
    match frame[0].clone() {
        Value::Compound(method) => {
            frame[0] = method.part(0);
            match method.part(1) {
                Value::Unset if matches!(frame[1], Value::Unset) => frame[1] = Value::Null,
                Value::Unset => {}
                this => frame[1] = this,
            }
            Ok(())
        }
        Value::Str(name) => {
            let mut frame: Vec<_> = frame.iter_mut().map(Value::take).collect();
            Err(deferred(move |vm| {
                frame[0] = resolve(vm, &frame[0])
                    .ok_or_else(|| format!("there is no function `{}`", name.to_str()))?;
                Err(TrapKind::Call(frame).into())
            }))
        }
        other => Err(format!("{} cannot be called", noun(&other)).into()),
    }
}
