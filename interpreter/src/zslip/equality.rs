//! `==`, which compares containers by content.

use mote_analyzer::zslip::values;
use rustc_hash::FxHashSet;

use crate::{error::Result, runtime::Runtime, value::Value};

fn are_containers(left: &Value, right: &Value) -> bool {
    matches!((left, right), (Value::Array(_), Value::Array(_)) | (Value::Map(_), Value::Map(_)))
}

fn are_equal_leaves(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => left == right,
        (Value::Str(left), Value::Str(right)) => left.bytes() == right.bytes(),
        (Value::Str(_), _) | (_, Value::Str(_)) => false,
        _ => match (left.constant(), right.constant()) {
            (Some(left), Some(right)) => values::are_equal(&left, &right),
            _ => left.address() == right.address(),
        },
    }
}

/// Ends on any input: a pair that is met again is taken to be equal, since it is being compared.
pub(super) fn are_equal(runtime: &Runtime, left: &Value, right: &Value) -> Result<bool> {
    if !are_containers(left, right) {
        return Ok(are_equal_leaves(left, right));
    }
    let mut todo = vec![(left.clone(), right.clone())];
    let mut seen = FxHashSet::default();
    while let Some((left, right)) = todo.pop() {
        runtime.check_interrupt()?;
        if left.address() == right.address() || !seen.insert((left.address(), right.address())) {
            continue;
        }
        let mut may_be_equal = |left: &Value, right: &Value| {
            let is_nested = are_containers(left, right);
            todo.extend(is_nested.then(|| (left.clone(), right.clone())));
            is_nested || are_equal_leaves(left, right)
        };
        let is_equal_so_far = match (&left, &right) {
            (Value::Array(left), Value::Array(right)) => {
                left.len() == right.len()
                    && left
                        .items()
                        .iter()
                        .zip(right.items().iter())
                        .all(|(left, right)| may_be_equal(left, right))
            }
            (Value::Map(left), Value::Map(right)) if left.len() == right.len() => {
                let pairs = left.collect(|key, value| (value.clone(), right.get(key)));
                pairs.iter().all(|(left, right)| {
                    right.as_ref().is_some_and(|right| may_be_equal(left, right))
                })
            }
            _ => false,
        };
        if !is_equal_so_far {
            return Ok(false);
        }
    }
    Ok(true)
}
