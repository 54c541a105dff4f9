//! When the device frees a value that is still in use. It counts the references of variables and
//! containers only, so what nothing else holds here is gone there once its holder lets go.

use std::rc::{Rc, Weak};

use mote_analyzer::fscript::FREED_TOO_EARLY;

use super::{State, documents::Document};
use crate::{
    error::Result,
    fscript::{ZERO, memory::Binary, objects::is_object},
    native::NativeFn,
    runtime::Runtime,
    shortcuts,
    value::{Array, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] =
    &[("object_ref", add_reference), ("object_unref", drop_reference)];

/// The references that only the device would have.
#[derive(Default)]
pub(super) struct References {
    /// From `object_ref`.
    added: Vec<Value>,
    /// The results of `array_clone_and_sort`, which the device never frees.
    leaked: Vec<Weak<Array>>,
    /// The last string that was read from memory, which on the device still belongs to that.
    lent: Value,
}

impl References {
    pub(super) fn leak(&mut self, array: &Rc<Array>) {
        if self.leaked.len() == self.leaked.capacity() {
            self.leaked.retain(|it| it.strong_count() > 0);
        }
        self.leaked.push(Rc::downgrade(array));
    }

    fn has_leaked(&self, array: &Rc<Array>) -> bool {
        self.leaked.iter().rev().any(|it| it.as_ptr() == Rc::as_ptr(array))
    }
}

/// How many registers, variables and containers hold `value`; 0 for a number.
fn holders(value: &Value) -> usize {
    match value {
        Value::Str(it) => Rc::strong_count(it),
        Value::Array(it) => Rc::strong_count(it),
        Value::Map(it) => Rc::strong_count(it),
        Value::Foreign(it) => Rc::strong_count(it),
        _ => 0,
    }
}

/// Whether nothing but the call holds `argument`.
pub(super) fn is_temporary(argument: &Value) -> bool {
    holders(argument) == 1
}

/// Whether the device frees `value` when `count` of its holders let go.
fn is_freed_with(runtime: &Runtime, value: &Value, count: usize) -> bool {
    let has_leaked = |array| {
        runtime.peek_library_state::<State>().is_some_and(|it| it.references.has_leaked(array))
    };
    holders(value) == count && !matches!(value, Value::Array(array) if has_leaked(array))
}

/// Whether `part`, which a container and the running call hold, is freed with that container.
fn goes_with_its_container(runtime: &Runtime, part: &Value) -> bool {
    // Each container has its own copy of a string or a binary.
    let is_copied = matches!(part, Value::Str(_)) || part.foreign::<Binary>().is_some();
    is_copied || (is_object(part) && is_freed_with(runtime, part, 2))
}

/// Whether `part` is inside `whole`, and only in containers that are freed with it.
fn is_only_inside(runtime: &Runtime, whole: &Value, part: &Value) -> bool {
    let is_part = |item: &Value| match (item, part) {
        (Value::Str(item), Value::Str(part)) => Rc::ptr_eq(item, part),
        _ => item.address().is_some() && item.address() == part.address(),
    };
    let mut todo = vec![whole.clone()];
    while let Some(container) = todo.pop() {
        let items = match &container {
            Value::Array(array) => array.items().clone(),
            Value::Map(map) => map.collect(|_, value| value.clone()),
            other if other.foreign::<Document>().is_some() => return matches!(part, Value::Str(_)),
            _ => continue,
        };
        if items.iter().any(is_part) {
            return true;
        }
        todo.extend(items.into_iter().filter(|it| is_freed_with(runtime, it, 2)));
    }
    false
}

/// Warns if `item` is freed with `container`, the argument that it has been taken from.
pub(super) fn check_taken(runtime: &Runtime, container: &Value, item: &Value) {
    if is_freed_with(runtime, container, 1)
        && goes_with_its_container(runtime, item)
        && is_only_inside(runtime, container, item)
    {
        runtime.warn(&FREED_TOO_EARLY, || {
            "no variable holds the container, so the device frees it, and this result with it"
                .into()
        });
    }
}

/// Warns if `argument`, which the result is or points into, is freed when the call returns.
pub(super) fn check_passed_on(runtime: &Runtime, argument: &Value) {
    let is_owned = match argument.foreign::<Binary>() {
        Some(binary) => !binary.is_borrowed(),
        None => matches!(argument, Value::Str(_)) || is_object(argument),
    };
    if is_owned && is_freed_with(runtime, argument, 1) {
        runtime.warn(&FREED_TOO_EARLY, || {
            "no variable holds the argument that this result comes from, so the device frees it"
                .into()
        });
    }
}

/// Keeps `text`, which the device has not copied, from counting as a temporary.
pub(super) fn lent(runtime: &mut Runtime, text: Value) -> Value {
    runtime.library_state::<State>().references.lent = text.clone();
    text
}

/// `array_get`, unless [`check_taken`] has to look.
pub(in crate::fscript) fn element_of_held(args: &[Value]) -> Option<Value> {
    match args.first()? {
        Value::Array(array) if Rc::strong_count(array) > 1 => shortcuts::element(args),
        _ => None,
    }
}

/// The value of `head = head.next`, given both. The device frees the old value before it takes the new.
pub(super) fn descend(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (whole, part) = (&args[0], &args[1]);
    if is_freed_with(runtime, whole, 2)
        && goes_with_its_container(runtime, part)
        && is_only_inside(runtime, whole, part)
    {
        runtime.warn(&FREED_TOO_EARLY, || {
            "the device frees the old value, and this part with it, before it assigns; go through \
             another variable"
                .into()
        });
    }
    Ok(part.clone())
}

fn add_reference(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let count = runtime.library_state::<State>().references.added.len();
    runtime.reserve(count * size_of::<Value>())?;
    runtime.library_state::<State>().references.added.push(args[0].clone());
    Ok(args[0].clone())
}

fn drop_reference(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let References { added, leaked, .. } = &mut runtime.library_state::<State>().references;
    let address = args[0].address();
    if let Some(index) = added.iter().rposition(|it| it.address() == address) {
        added.swap_remove(index);
    } else if let Some(index) = leaked.iter().rposition(|it| Some(it.as_ptr().addr()) == address) {
        leaked.swap_remove(index);
    } else {
        runtime.warn(&FREED_TOO_EARLY, || {
            "without an `object_ref` before, this makes the device free an object that is still held"
                .into()
        });
    }
    Ok(ZERO)
}
