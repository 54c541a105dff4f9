//! Warns where a value that only the run knows would go wrong on the device.

use std::{
    cell::RefCell,
    collections::VecDeque,
    rc::{Rc, Weak},
    sync::Arc,
};

use mote_analyzer::{
    Analysis,
    wrench::{
        arithmetic::Scalar,
        device::stack::{self, Usage},
        rules::{
            FLOAT_AS_INTEGER, GARBLED_TEXT, HASH_COUNT, MEMBER_WIPES_VALUE, MOST_KEYS_COUNTED,
            PAST_THE_END, REMOVED_KEY, STACK_OVERFLOW,
        },
    },
};

use super::{Wrench, library::State, values::hash};
use crate::{
    Source, TraceEntry,
    runtime::Runtime,
    semantics::Semantics,
    value::{Map, MapKind, Value},
};

/// A script may remove keys without end, so only the last ones are remembered.
const MAX_REMOVALS: usize = 64;

/// What a warning needs to know of the run so far.
#[derive(Default)]
pub(super) struct History {
    /// The newest is first.
    removals: RefCell<VecDeque<Removal>>,
    /// For each script that has been seen to recurse.
    stack_usage: RefCell<Vec<(Arc<Source>, Usage)>>,
}

struct Removal {
    table: Weak<Map>,
    key: i32,
    had_value: bool,
    keys_before: usize,
}

impl Removal {
    fn is_from(&self, table: &Rc<Map>) -> bool {
        self.table.as_ptr() == Rc::as_ptr(table)
    }
}

fn history(runtime: &Runtime) -> &History {
    &runtime.shared_library_state::<State>().history
}

/// `value` is needed as an int, in the way that `role` says.
#[inline]
pub(super) fn check_integer(runtime: &Runtime, value: &Value, role: &str) {
    if matches!(value, Value::Float(_)) {
        runtime.warn(&FLOAT_AS_INTEGER, || format!("a float gives garbage on the device {role}"));
    }
}

/// `value` is no string or int, and is made text.
pub(super) fn check_text(runtime: &Runtime, value: &Value) {
    match value {
        Value::Float(float) if !Scalar::Float(float.get() as f32).is_garbled() => {}
        Value::Float(float) => runtime.warn(&GARBLED_TEXT, || {
            format!("the device writes garbage for the float {}", float.get())
        }),
        _ => runtime.warn(&GARBLED_TEXT, || {
            format!("the device writes a hash for this {}", Wrench::noun(value.types()))
        }),
    }
}

/// A member of `object` is read or written.
pub(super) fn check_member(runtime: &Runtime, object: &Value) {
    if matches!(object, Value::Array(_) | Value::Str(_)) {
        runtime.warn(&MEMBER_WIPES_VALUE, || {
            let noun = Wrench::noun(object.types());
            format!("on the device, a member turns this {noun} into an empty hash table")
        });
    }
}

pub(super) fn past_the_end(runtime: &Runtime, position: i64, effect: &str) {
    runtime.warn(&PAST_THE_END, || format!("{position} is past the end; the device {effect}"));
}

pub(super) fn check_count(runtime: &Runtime, table: &Rc<Map>) {
    let has_grown = || {
        let removals = history(runtime).removals.borrow();
        removals.iter().any(|it| it.is_from(table) && it.keys_before > MOST_KEYS_COUNTED)
    };
    if table.kind() == MapKind::ByHash && (table.len() > MOST_KEYS_COUNTED || has_grown()) {
        let message = "the device counts too few keys in a table that has had three or more";
        runtime.warn(&HASH_COUNT, || message.to_owned());
    }
}

/// `key` is about to be removed from `table`.
pub(super) fn note_removal(runtime: &Runtime, table: &Rc<Map>, key: &Value) {
    let Some(value) = table.get(key) else { return };
    let mut removals = history(runtime).removals.borrow_mut();
    removals.truncate(MAX_REMOVALS - 1);
    removals.push_front(Removal {
        table: Rc::downgrade(table),
        key: hash(key),
        had_value: Wrench::is_true(&value),
        keys_before: table.len(),
    });
}

/// `key` is read, and `table` lacks it.
pub(super) fn check_missing_key(runtime: &Runtime, table: &Rc<Map>, key: &Value) {
    let removals = history(runtime).removals.borrow();
    let last = removals.iter().find(|it| it.is_from(table) && it.key == hash(key));
    if last.is_some_and(|it| it.had_value) {
        let message = "this key has been removed, but the device gives its old value";
        runtime.warn(&REMOVED_KEY, || message.to_owned());
    }
}

/// Adds up what the `calls` in progress hold of the device's stack. The innermost is first.
pub(super) fn check_stack(runtime: &Runtime, calls: &[TraceEntry]) {
    // `mote check` sees to calls that are not recursive, and a run need not analyse a script for them.
    let callers = || calls.iter().map(|it| &it.function);
    let is_recursive = |(index, caller)| callers().skip(index + 1).any(|it| it == caller);
    if !callers().enumerate().any(is_recursive) {
        return;
    }
    let mut known = history(runtime).stack_usage.borrow_mut();
    let slots_of = |call: &TraceEntry| {
        let position = known.iter().position(|(it, _)| Arc::ptr_eq(it, &call.source));
        let (_, usage) = match position {
            Some(position) => &known[position],
            None => {
                let script = Analysis::new(call.source.text.clone(), runtime.environment.clone());
                known.push_mut((call.source.clone(), Usage::new(&script)))
            }
        };
        usage.calls.get(&call.range).copied()
    };
    let held: usize = calls.iter().filter_map(slots_of).sum();
    let build = runtime.environment.library.build();
    // Any function needs one more for its result.
    if stack::overflows(held + 1, build) {
        runtime.warn(&STACK_OVERFLOW, || {
            let (depth, size) = (calls.len(), stack::size(build));
            format!("{depth} calls deep, this overflows the device's stack of {size} slots")
        });
    }
}
