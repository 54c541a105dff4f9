//! Sorting. The device compares two numbers by their difference, cut to an integer.

use std::cmp::Ordering;

use mote_analyzer::fscript::LIBRARY_QUIRK;

use super::State;
use crate::{
    error::Result,
    fscript::{
        numbers::{float, int, is_true},
        text,
    },
    native::{NativeFn, array},
    runtime::Runtime,
    value::{Array, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("array_sort", |runtime, args| {
        let sorted = sorted(runtime, args)?;
        array(&args[0])?.rearrange(|items| *items = sorted);
        Ok(Value::True)
    }),
    ("array_clone_and_sort", |runtime, args| {
        let copy = Array::new(sorted(runtime, args)?);
        runtime.library_state::<State>().references.leak(&copy);
        Ok(Value::Array(copy))
    }),
];

type Comparison = fn(&Value, &Value) -> Ordering;

fn sorted(runtime: &Runtime, args: &[Value]) -> Result<Vec<Value>> {
    let items = array(&args[0])?.items();
    let ascends = args.get(1).is_none_or(is_true);
    let ignores_case = args.get(2).is_some_and(is_true);
    let compare: Comparison = match items.first() {
        Some(Value::Str(_)) if ignores_case => {
            |a, b| text::of(a).to_ascii_lowercase().cmp(&text::of(b).to_ascii_lowercase())
        }
        Some(Value::Str(_)) => |a, b| text::of(a).cmp(&text::of(b)),
        Some(Value::Int(_)) => |a, b| int(a).wrapping_sub(int(b)).cmp(&0),
        _ => |a, b| match float(a) - float(b) {
            // x86 makes the least integer of a difference that is too large for one.
            difference if difference.abs() < 2_f64.powi(31) => (difference as i32).cmp(&0),
            _ => Ordering::Less,
        },
    };
    let in_order =
        |a: &Value, b: &Value| if ascends { compare(a, b) } else { compare(b, a) }.is_le();
    let sorted = merge_sort(&items, &in_order);

    let is_text = |it: &Value| matches!(it, Value::Str(_));
    let is_misplaced =
        |[a, b]: &&[Value; 2]| if ascends { float(a) > float(b) } else { float(a) < float(b) };
    if items.len() > 1 && text::is_string(&items[0]) {
        if !items.iter().all(is_text) {
            runtime.warn(&LIBRARY_QUIRK, || {
                "the first item is a string and another is not, which crashes the device".into()
            });
        }
    } else if let Some([a, b]) = sorted.array_windows().find(is_misplaced) {
        runtime.warn(&LIBRARY_QUIRK, || {
            format!(
                "the device leaves {} before {}: it cuts each difference to a 32-bit integer, so \
                 sort scaled integers instead",
                float(a),
                float(b)
            )
        });
    }
    Ok(sorted)
}

/// The standard sort may panic on an order like the device's, in which equality is not transitive.
fn merge_sort(items: &[Value], in_order: &impl Fn(&Value, &Value) -> bool) -> Vec<Value> {
    if items.len() < 2 {
        return items.to_vec();
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut left = merge_sort(left, in_order).into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    for item in merge_sort(right, in_order) {
        merged.extend(std::iter::from_fn(|| left.next_if(|it| in_order(it, &item))));
        merged.push(item);
    }
    merged.extend(left);
    merged
}
