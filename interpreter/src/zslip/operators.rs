//! Operators and conversions, beyond the VM's fast paths.

use std::{cmp::Ordering, rc::Rc};

use mote_analyzer::{
    Number, TypeName, Types,
    hir::{BinaryOp, UnaryOp},
    library::Arity,
    zslip::{arithmetic, values},
};

use super::{ZSlip, display, equality, noun};
use crate::{
    error::{Result, Trap},
    runtime::Runtime,
    semantics::Semantics,
    value::Value,
};

#[cold]
fn mismatch(op: BinaryOp, left: &Value, right: &Value) -> Trap {
    values::operand_mismatch(op, left.types(), right.types()).into()
}

pub(super) fn apply(op: BinaryOp, left: Number, right: Number) -> Result<Value> {
    arithmetic::apply(op, left, right).map(Value::from).map_err(|error| error.to_string().into())
}

#[inline(never)]
pub(super) fn unary(op: UnaryOp, operand: &Value) -> Result<Value> {
    if op == UnaryOp::Not {
        return Ok((!ZSlip::is_true(operand)).into());
    }
    let number =
        operand.number().ok_or_else(|| format!("a sign cannot be applied to {}", noun(operand)))?;
    Ok(if op == UnaryOp::Negate { arithmetic::negate(number) } else { number }.into())
}

#[inline(never)]
pub(super) fn step(op: BinaryOp, operand: &Value) -> Result<Value> {
    match operand.number() {
        Some(number) => apply(op, number, Number::Int(1)),
        None => {
            Err(format!("`{0}{0}` cannot be applied to {1}", op.symbol(), noun(operand)).into())
        }
    }
}

#[inline(never)]
pub(super) fn binary(
    runtime: &Runtime,
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Result<Value> {
    let quick = match (left, right) {
        (&Value::Int(int), Value::Float(float)) if float.get().is_finite() => {
            ZSlip::floats(op, int as f64, float.get()).map(Value::from)
        }
        (Value::Float(float), &Value::Int(int)) if float.get().is_finite() => {
            ZSlip::floats(op, float.get(), int as f64).map(Value::from)
        }
        (Value::Str(text), _) if op == BinaryOp::Add => {
            let joined = with_text(right, |tail| {
                runtime
                    .reserve(text.bytes().len() + tail.len())
                    .map(|()| Value::Str(text.joined(tail)))
            });
            return joined.unwrap_or_else(|| Err(mismatch(op, left, right)));
        }
        _ => left
            .int()
            .zip(right.int())
            .and_then(|(left, right)| ZSlip::integers(op, left, right))
            .map(Value::Int),
    };
    if let Some(result) = quick {
        return Ok(result);
    }
    let (Some(first), Some(second)) = (left.number(), right.number()) else {
        return Err(mismatch(op, left, right));
    };
    runtime.check_interrupt()?;
    runtime.after_allocation()?;
    apply(op, first, second)
}

/// Calls `use_text` with the text of a value that `+` can join to a string.
#[inline]
fn with_text<T>(value: &Value, use_text: impl FnOnce(&[u8]) -> T) -> Option<T> {
    Some(match value {
        Value::Str(text) => use_text(text.bytes()),
        &Value::Int(int) => use_text(itoa::Buffer::new().format(int).as_bytes()),
        _ => use_text(arithmetic::show(&value.number()?).as_bytes()),
    })
}

pub(super) fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
    let Value::Str(text) = left else { return Ok(false) };
    let Some(text) = Rc::get_mut(text) else { return Ok(false) };
    let appended = with_text(right, |tail| {
        runtime.reserve_growth(text.bytes().len(), tail.len()).map(|()| text.append(tail))
    });
    Ok(appended.transpose()?.is_some())
}

/// The order of two numbers or two strings.
pub(super) fn order(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        (Value::Str(left), Value::Str(right)) => Some(left.bytes().cmp(right.bytes())),
        _ => Some(left.number()?.compare(&right.number()?)),
    }
}

#[inline(never)]
pub(super) fn compare(
    runtime: &Runtime,
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Result<bool> {
    match op {
        BinaryOp::Equal | BinaryOp::NotEqual => {
            Ok(equality::are_equal(runtime, left, right)? == (op == BinaryOp::Equal))
        }
        _ => order(left, right)
            .and_then(|ordering| op.holds_for(ordering))
            .ok_or_else(|| mismatch(op, left, right)),
    }
}

#[inline(never)]
pub(super) fn store(ty: TypeName, value: &Value) -> Result<Value, String> {
    if (ty.types() | Types::NULL).contains(value.types()) {
        return Ok(value.clone());
    }
    match value.constant() {
        Some(constant) => values::store(ty, constant).map(Value::from),
        None => Err(values::store_mismatch(ty, value.types())),
    }
}

/// Calls a type.
pub(super) fn convert(runtime: &Runtime, callee: &Value, args: &[Value]) -> Result<Value> {
    let Value::Type(ty) = callee else {
        return Err(format!("{} cannot be called", noun(callee)).into());
    };
    let ty = ty.get();
    let [value] = args else {
        return Err(Arity::exactly(1).mismatch(ty.keyword(), args.len()).into());
    };
    match ty {
        _ if ty.types().contains(value.types()) => Ok(value.clone()),
        TypeName::Bool => Ok(ZSlip::is_true(value).into()),
        TypeName::String => display::text(runtime, value),
        _ => {
            let constant =
                value.constant().ok_or_else(|| values::conversion_mismatch(ty, value.types()))?;
            Ok(values::convert(ty, constant)?.into())
        }
    }
}
