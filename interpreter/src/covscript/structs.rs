//! Structs.
//!
//! A type is a map of its methods, and an object one of its variables. An object of a derived type
//! has an object of the base as its `parent`, and shares that one's cells.
//!
//! A long chain of structs stays linear in two ways. A type finds an inherited method when that is
//! first called. And a large `parent` is *thinned*: it hands its table on to the derived object, keeps
//! only what it declares itself, and finds the rest in its own base.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{copies::copy, hooks::Hooks, text::noun};
use crate::{
    error::{Result, TrapKind, deferred},
    heap::{self, Container},
    value::{Map, MapKind, Text, Value},
    vm::Vm,
};

// Keys that no script can name. A module has a `NAME` too.
pub(super) const NAME: Value = Value::Null;
const TYPE: Value = Value::Null;
const BODY: Value = Value::True;
/// In a type, its base. In a thinned object, the object with the members that it inherits.
const BASE: Value = Value::False;

const PARENT: &str = "parent";

/// The most members that a derived object copies from a `parent` that is itself derived.
const MAX_COPIED: usize = 64;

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

pub(super) fn is_instance(value: &Value) -> bool {
    matches!(value, Value::Map(object) if matches!(object.kind(), MapKind::Object { .. }))
}

/// Whether `object` has or inherits a method.
pub(super) fn has_methods(object: &Map) -> bool {
    let mut types = std::iter::successors(type_of(object), |it| as_map(it.get(&BASE)));
    types.any(|ty| ty.collect(|name, _| matches!(name, Value::Str(_))).contains(&true))
}

/// The named members, without `parent`.
pub(super) fn variables(object: &Map) -> Vec<(Value, Value)> {
    let bases: Vec<_> = bases(object).collect();
    let mut members = Vec::new();
    for part in bases.iter().rev().map(Rc::as_ref).chain([object]) {
        let is_derived = type_of(part).is_some_and(|it| it.get(&BASE).is_some());
        let entries = part.collect(|name, value| (name.clone(), value.clone())).into_iter();
        let named = entries.filter(|(name, _)| matches!(name, Value::Str(_)));
        members.extend(named.skip(is_derived.into()));
    }
    members
}

/// Where a type or a thinned object looks for what it lacks, nearest first.
pub(super) fn bases(derived: &Map) -> impl Iterator<Item = Rc<Map>> + use<> {
    std::iter::successors(as_map(derived.get(&BASE)), |it| as_map(it.get(&BASE)))
}

/// The method `name` of `ty`, which from then on has it even if it is inherited.
pub(super) fn method(ty: &Rc<Map>, name: &Rc<Text>) -> Option<Value> {
    ty.field(name).or_else(|| {
        let inherited = bases(ty).find_map(|base| base.field(name))?;
        ty.insert(&Value::Str(name.clone()), inherited.clone());
        Some(inherited)
    })
}

/// Whether mote itself calls the method `name`. Most types lack those, which must be quick to see.
fn is_hook(name: &Value) -> bool {
    let Value::Str(name) = name else { return false };
    name.bytes().starts_with(b"op_")
        || matches!(
            name.bytes(),
            b"initialize" | b"duplicate" | b"finalize" | b"equal" | b"hash" | b"to_string"
        )
}

/// A type with the hooks of its base. The compiler then gives it its own methods.
pub(super) fn declare(name: &Value, body: &Value, base: Option<&Value>) -> Result<Value> {
    let ty = Map::new(MapKind::Type, vec![(NAME, name.clone()), (BODY, body.clone())]);
    if let Some(base) = base {
        let base = as_type(base)
            .ok_or_else(|| format!("only a struct can be extended, not {}", noun(base)))?;
        let inherited = base.collect(|name, method| (name.clone(), method.clone()));
        inherited
            .into_iter()
            .filter(|(name, _)| is_hook(name))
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
        // What a thinned object inherits is in cells already.
        members.extend(variables(&parent).into_iter().map(|(name, inherited)| {
            let cell = parent.cell(&name).unwrap_or(inherited);
            (name, cell)
        }));
    }
    Map::new(MapKind::Object { finalizes: false }, members)
}

/// As [`shell`], by thinning `parent`, whose first `inherited` entries are not its own.
fn take_over(ty: &Rc<Map>, parent: &Rc<Map>, inherited: usize) -> Option<Rc<Map>> {
    let grandparent = as_map(parent.named(PARENT)).filter(|_| inherited > MAX_COPIED)?;
    let mut kept = vec![
        (TYPE, Value::Map(type_of(parent)?)),
        (PARENT.into(), parent.cell(&PARENT.into())?),
        (BASE, Value::Map(grandparent)),
    ];
    for position in inherited..parent.len() {
        let (name, ..) = parent.entry_from(position)?;
        kept.push((name, parent.cell_at(position)));
    }
    let object = parent.hand_over(kept, [Value::Map(ty.clone()), Value::Map(parent.clone())]);
    object.set_kind(MapKind::Object { finalizes: false });
    Some(object)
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

/// Gives the object, and how many entries it had before its own body ran.
fn construct(vm: &mut Vm, ty: &Rc<Map>) -> Result<(Rc<Map>, usize)> {
    let object = match as_map(ty.get(&BASE)) {
        Some(base) => {
            let (parent, inherited) = mote_syntax::recurse(|| construct(vm, &base))?;
            take_over(ty, &parent, inherited).unwrap_or_else(|| shell(ty, Some(parent), 4))
        }
        None => shell(ty, None, 4),
    };
    let inherited = object.len();
    vm.call_value(vec![ty.get(&BODY).unwrap_or_default(), Value::Map(object.clone())])?;
    complete(&mut Hooks::of(vm), object.clone(), "initialize", &[])?;
    Ok((object, inherited))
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
        false => deferred(move |vm| construct(vm, &ty).map(|(object, _)| Value::Map(object))),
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
