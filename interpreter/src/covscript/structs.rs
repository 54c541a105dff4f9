//! Structs.
//!
//! A type is a map of its methods, and an object one of its variables. An object of a derived type
//! has an object of the base as its `parent`, and shares that one's cells.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{copies::copy, hooks::Hooks, text::noun};
use crate::{
    error::{Result, TrapKind, deferred},
    heap::{self, Container},
    value::{Map, MapKind, Value},
    vm::Vm,
};

// Keys that no script can name. A module has a `NAME` too.
pub(super) const NAME: Value = Value::Null;
const TYPE: Value = Value::Null;
const BODY: Value = Value::True;
const BASE: Value = Value::False;

const PARENT: &str = "parent";

fn as_map(value: Option<Value>) -> Option<Rc<Map>> {
    if let Value::Map(map) = value?.into_plain() { Some(map) } else { None }
}

pub(super) fn as_type(value: &Value) -> Option<Rc<Map>> {
    as_map(Some(value.clone())).filter(|it| it.kind() == MapKind::Type)
}

pub(super) fn type_of(object: &Map) -> Option<Rc<Map>> {
    matches!(object.kind(), MapKind::Object { .. })
        .then(|| as_map(object.entry_from(0).map(|(_, ty, _)| ty)))?
}

/// What tells `ty` and each of its bases from other types, however often their declarations run.
pub(super) fn lineage(ty: Rc<Map>) -> Vec<Value> {
    std::iter::successors(Some(ty), |it| as_map(it.get(&BASE)))
        .filter_map(|it| it.get(&BODY))
        .collect()
}

pub(super) fn hook(object: &Value, name: &str) -> Option<Value> {
    let Value::Map(object) = object else { return None };
    type_of(object)?.named(name)
}

/// The named members, without `parent`.
pub(super) fn variables(object: &Map) -> Vec<(Value, Value)> {
    let mut members = object.collect(|name, value| (name.clone(), value.clone()));
    let is_derived = type_of(object).is_some_and(|it| it.get(&BASE).is_some());
    members.split_off(members.len().min(1 + usize::from(is_derived)))
}

/// A type with the methods of its base. The compiler then gives it its own.
pub(super) fn declare(name: &Value, body: &Value, base: Option<&Value>) -> Result<Value> {
    let ty = Map::new(MapKind::Type, vec![(NAME, name.clone()), (BODY, body.clone())]);
    if let Some(base) = base {
        let base = as_type(base)
            .ok_or_else(|| format!("only a struct can be extended, not {}", noun(base)))?;
        let inherited = base.collect(|name, method| (name.clone(), method.clone()));
        inherited
            .into_iter()
            .filter(|(name, _)| matches!(name, Value::Str(_)))
            .for_each(|(name, method)| ty.insert(&name, method));
        ty.insert(&BASE, Value::Map(base));
    }
    Ok(Value::Map(ty))
}

/// An object that has only what it inherits.
fn shell(ty: &Rc<Map>, parent: Option<Rc<Map>>, capacity: usize) -> Rc<Map> {
    let mut members = Vec::with_capacity(capacity);
    members.push((TYPE, Value::Map(ty.clone())));
    if let Some(parent) = parent {
        members.push((PARENT.into(), Value::Map(parent.clone())));
        members.extend(
            variables(&parent)
                .into_iter()
                .filter_map(|(name, _)| parent.cell(&name).map(|cell| (name, cell))),
        );
    }
    Map::new(MapKind::Object { finalizes: false }, members)
}

/// Makes `object` ready for use, with the hook `name`. Only then is it worth finalizing.
fn complete(hooks: &mut Hooks<'_>, object: Rc<Map>, name: &str, args: &[Value]) -> Result<Value> {
    let value = Value::Map(object.clone());
    hooks.call(&value, name, args)?;
    if hook(&value, "finalize").is_some() {
        // An attempt without the VM may be thrown away, with what it has made.
        hooks.vm()?;
        object.set_kind(MapKind::Object { finalizes: true });
    }
    Ok(value)
}

fn construct(vm: &mut Vm, ty: &Rc<Map>) -> Result<Value> {
    let parent = as_map(ty.get(&BASE))
        .map(|base| mote_syntax::recurse(|| construct(vm, &base)))
        .transpose()?;
    let object = shell(ty, as_map(parent), 4);
    vm.call_value(vec![ty.get(&BODY).unwrap_or_default(), Value::Map(object.clone())])?;
    complete(&mut Hooks::of(vm), object, "initialize", &[])
}

/// `new`. Where the body is all there is to run, that is an ordinary call.
pub(super) fn instantiate(ty: Rc<Map>) -> Result<Value> {
    let is_simple = ty.len() == 2
        || ty
            .get(&BASE)
            .or_else(|| ty.named("initialize"))
            .or_else(|| ty.named("finalize"))
            .is_none();
    Err(match is_simple {
        true => {
            TrapKind::Call(vec![ty.get(&BODY).unwrap_or_default(), Value::Map(shell(&ty, None, 4))])
                .into()
        }
        false => deferred(move |vm| construct(vm, &ty)),
    })
}

pub(super) fn duplicate(hooks: &mut Hooks<'_>, original: &Rc<Map>) -> Result<Value> {
    let Some(ty) = type_of(original) else { return Ok(Value::Map(original.clone())) };
    let parent = ty
        .get(&BASE)
        .and_then(|_| original.named(PARENT))
        .map(|it| copy(hooks, &it))
        .transpose()?;
    let object = shell(&ty, as_map(parent), original.len());
    for (name, value) in variables(original) {
        if object.position(&name).is_none() {
            object.insert(&name, copy(hooks, &value)?);
        }
    }
    complete(hooks, object, "duplicate", &[Value::Map(original.clone())])
}

pub(super) fn finalize(vm: &mut Vm, objects: Vec<Rc<Map>>) -> Result<()> {
    // What an object held goes before the objects that were let go beside it.
    let mut todo: Vec<_> = objects.into_iter().rev().collect();
    while let Some(object) = todo.pop() {
        object.set_kind(MapKind::Object { finalizes: false });
        Hooks::of(vm).call(&Value::Map(object), "finalize", &[])?;
        todo.extend(heap::take_released().into_iter().rev());
    }
    Ok(())
}

/// Finalizes the objects that top-level variables still reach, and leaves them in place for each other.
pub(super) fn finalize_all(vm: &mut Vm) -> Result<Value> {
    let mut todo: Vec<_> = vm.runtime.files.iter().rev().cloned().map(Value::Map).collect();
    let (mut seen, mut objects) = (FxHashSet::default(), Vec::new());
    while let Some(value) = todo.pop().map(Value::into_plain) {
        let container: &dyn Container = match &value {
            _ if !seen.insert(value.address()) => continue,
            Value::Array(it) => &**it,
            Value::Compound(it) => &**it,
            Value::Pointer(it) => &**it,
            Value::Map(it) => {
                objects
                    .extend((it.kind() == MapKind::Object { finalizes: true }).then(|| it.clone()));
                &**it
            }
            _ => continue,
        };
        let first = todo.len();
        container
            .for_each_value(&mut |part| todo.extend(part.holds_values().then(|| part.clone())));
        todo[first..].reverse();
    }
    finalize(vm, objects).map(|()| Value::Null)
}
