//! `array.sort`.

use std::{cmp::Ordering, rc::Rc};

use mote_analyzer::{hir::BinaryOp, zslip::values};

use crate::{
    error::{Result, TrapKind},
    sort::MergeSort,
    value::{Array, Value},
    zslip::operators,
};

pub(super) fn sort(array: &Rc<Array>, before: Option<&Value>) -> Result<Value> {
    if let Some(before) = before {
        return Err(TrapKind::Routine(Box::new(MergeSort::new(array, before))).into());
    }
    if let [first, rest @ ..] = &array.items()[..]
        && let Some(odd) = rest.iter().find(|item| operators::order(first, item).is_none())
    {
        return Err(format!(
            "cannot sort: {}",
            values::operand_mismatch(BinaryOp::Less, first.types(), odd.types())
        )
        .into());
    }
    array.rearrange(|items| {
        items.sort_by(|left, right| operators::order(left, right).unwrap_or(Ordering::Equal))
    });
    Ok(Value::Null)
}
