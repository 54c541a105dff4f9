//! The operations that syntax stands for, and watches.

use std::rc::{Rc, Weak};

use rustc_hash::FxHashMap;

use super::{lossy, optional, state};
use crate::{
    error::{Result, Trap, TrapKind, deferred},
    melang::{arrays, objects},
    native::NativeFn,
    runtime::Runtime,
    value::{CompoundKind, Map, MapKind, Value, Variable},
    vm::Vm,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("#set", |_, args| {
        Ok(Value::Map(Map::new(MapKind::Type, vec![(objects::NAME, args[0].clone())])))
    }),
    ("#new", |_, args| {
        objects::as_set(&args[0])
            .map(|set| objects::instantiate(set))
            .ok_or_else(|| new_by_name(args))
    }),
    ("#table", |runtime, args| {
        arrays::of(runtime, args.chunks(2).map(|it| (it[0].clone(), it[1].clone())))
    }),
    ("#last", |_, args| Ok(args.last().cloned().unwrap_or_default())),
    ("#address", |_, args| Ok(Value::Pointer(args[0].clone().variable()))),
    ("#reference", |_, _| Err("`&` belongs on a parameter or a capture".into())),
    ("#hook", |_, args| {
        let args = args.to_vec();
        Err(deferred(move |vm| Ok(hook(vm, &lossy(&args[0])?, &args[1..]).unwrap_or_default())))
    }),
    ("#changed", changed),
    ("Watch", watch),
    ("Unwatch", |runtime, args| {
        state(runtime).watches.0.remove(&Rc::as_ptr(&args[0].clone().variable()));
        Ok(Value::Null)
    }),
];

/// The arguments are what the name after `$` holds, and that name.
fn new_by_name(args: &[Value]) -> Trap {
    let name = args[usize::from(!matches!(args[0], Value::Str(_)))].clone();
    deferred(move |vm| {
        Ok(objects::resolve(vm, &name)
            .as_ref()
            .and_then(objects::as_set)
            .map(|set| objects::instantiate(set))
            .unwrap_or_default())
    })
}

fn type_word(value: &Value) -> &'static str {
    match value {
        Value::Int(_) => "int",
        Value::Float(_) => "real",
        Value::Str(_) => "str",
        Value::True | Value::False => "bool",
        Value::Null => "nil",
        Value::Array(_) => "array",
        Value::Map(_) => "obj",
        _ => "func",
    }
}

/// The function that stands in for `operation` on `operands`, unless it is running already.
fn hook(vm: &mut Vm, operation: &str, operands: &[Value]) -> Option<Value> {
    let (left, right) = (&operands[0], &operands[operands.len() - 1]);
    let subject = match (operation, left, right) {
        ("plus", _, Value::Str(_)) => right,
        ("pluseq", Value::Str(_), _) => left,
        _ if operation == "assign" || operation.ends_with("eq") => right,
        _ => left,
    };
    let name = format!("__{}_{operation}_operator__", type_word(subject));
    let own = objects::as_object(subject)
        .and_then(|it| it.named(&name))
        .map(|it| (it.into_plain(), subject.clone()));
    let (function, this) = own
        .into_iter()
        .chain(vm.look_up(&name).map(|it| (it, Value::Null)))
        .find(|(it, _)| matches!(it, Value::Closure(it) if !vm.is_running(it.function)))?;
    Some(Value::compound(CompoundKind::BoundMethod, [function, this]))
}

struct Watch {
    /// Keeps the address from being used again.
    cell: Weak<Variable>,
    function: Value,
    data: Rc<Variable>,
}

#[derive(Default)]
pub(super) struct Watches(FxHashMap<*const Variable, Watch>);

fn watch(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let function @ (Value::Closure(_) | Value::Native(_)) = optional(args, 1) else {
        return Ok(Value::False);
    };
    let (cell, data) =
        (args[0].clone().variable(), args.get(2).cloned().unwrap_or_default().variable());
    let watches = &mut state(runtime).watches.0;
    if watches.len() == watches.capacity() {
        watches.retain(|_, it| it.cell.strong_count() > 0);
    }
    watches.insert(Rc::as_ptr(&cell), Watch { cell: Rc::downgrade(&cell), function, data });
    Ok(Value::True)
}

fn changed(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let Value::Variable(cell) = &args[0] else { return Ok(Value::Null) };
    let Some(Watch { function, data, .. }) = state(runtime).watches.0.get(&Rc::as_ptr(cell)) else {
        return Ok(Value::Null);
    };
    let args = match function {
        Value::Closure(_) => vec![Value::Pointer(cell.clone()), Value::Pointer(data.clone())],
        _ => vec![cell.get()],
    };
    Err(TrapKind::Call([vec![function.clone(), Value::Unset], args].concat()).into())
}
