//! Operators. The left operand's type decides how the right one is read.

use std::{cmp::Ordering, rc::Rc};

use mote_analyzer::{
    hir::{
        BinaryOp::{self, *},
        UnaryOp,
    },
    melang::{INTERPRETER_CRASH, INTERPRETER_QUIRK},
};

use super::{
    noun,
    text::{leading_int, leading_real, spelt},
};
use crate::{
    error::{Result, Trap},
    runtime::Runtime,
    value::Value,
};

/// A divisor this small counts as zero.
const TINY_DIVISOR: f64 = 1e-15;

#[inline(always)]
pub(super) fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    Some(match op {
        Add => left.wrapping_add(right),
        Subtract => left.wrapping_sub(right),
        Multiply => left.wrapping_mul(right),
        Divide => left.checked_div(right)?,
        Remainder => left.checked_rem(right)?,
        BitAnd => left & right,
        BitOr => left | right,
        BitXor => left ^ right,
        ShiftLeft => left.wrapping_shl(right as u32),
        ShiftRight => left.wrapping_shr(right as u32),
        _ => return None,
    })
}

#[inline(always)]
pub(super) fn reals(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
    Some(match op {
        Add => left + right,
        Subtract => left - right,
        Multiply => left * right,
        Divide if right.abs() > TINY_DIVISOR || right.is_nan() => left / right,
        _ => return None,
    })
}

#[inline(never)]
pub(super) fn is_true(value: &Value) -> bool {
    match value {
        Value::Null | Value::Unset | Value::False | Value::Int(0) => false,
        Value::Float(real) => real.get().abs() > f64::EPSILON,
        Value::Str(text) => !text.bytes().is_empty(),
        Value::Array(array) => array.count() > 0,
        Value::Variable(variable) => is_true(&variable.get()),
        _ => true,
    }
}

pub(super) fn as_int(value: &Value) -> Option<i64> {
    match value {
        &Value::Int(int) => Some(int),
        Value::Float(real) => Some(real.get() as i64),
        Value::Str(text) => Some(leading_int(text.bytes())),
        _ => None,
    }
}

pub(super) fn as_real(value: &Value) -> Option<f64> {
    match value {
        &Value::Int(int) => Some(int as f64),
        Value::Float(real) => Some(real.get()),
        Value::Str(text) => Some(leading_real(text.bytes())),
        _ => None,
    }
}

#[cold]
fn mismatch(symbol: &str, left: &Value, right: &Value) -> Trap {
    format!("`{symbol}` cannot be used on {} and {}", noun(left), noun(right)).into()
}

pub(super) fn unary(op: UnaryOp, operand: &Value) -> Result<Value> {
    Ok(match (op, operand, operand.plain()) {
        (UnaryOp::Dereference, Value::Pointer(cell), _) => Value::Variable(cell.clone()),
        (UnaryOp::Dereference, Value::Unset, _) => Value::Null,
        (UnaryOp::Dereference, ..) => operand.clone(),
        (UnaryOp::Not, ..) => (!is_true(operand)).into(),
        (UnaryOp::Negate, _, Value::Int(int)) => Value::Int(int.wrapping_neg()),
        (UnaryOp::Negate, _, Value::Float(real)) => (-real.get()).into(),
        (UnaryOp::BitNot, _, Value::Int(int)) => Value::Int(!int),
        _ => {
            return Err(format!(
                "`{}` cannot be used on {}",
                if op == UnaryOp::Negate { '-' } else { '~' },
                noun(operand)
            )
            .into());
        }
    })
}

pub(super) fn binary(
    runtime: &Runtime,
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Result<Value> {
    let result = match (op, left, right) {
        _ if op.is_comparison() => return compare(runtime, op, left, right).map(Value::from),
        (Add, Value::Str(start), _) => {
            let tail = spelt(right);
            return runtime
                .reserve(start.bytes().len() + tail.len())
                .map(|()| Value::Str(start.joined(&tail)));
        }
        (Add, _, Value::Str(_)) => return runtime.join([spelt(left), spelt(right)], b""),
        (Add | Subtract | Multiply | Divide, Value::Float(_), _)
        | (Add | Subtract | Multiply | Divide, Value::Int(_), Value::Float(_)) => as_real(left)
            .zip(as_real(right))
            .map(|(left, right)| reals(op, left, right).map(Value::from)),
        (Remainder | ShiftLeft | ShiftRight, _, Value::Float(_))
        | (BitAnd | BitOr | BitXor, _, Value::Str(_)) => None,
        (Divide | Remainder, Value::Int(i64::MIN), _) if as_int(right) == Some(-1) => {
            runtime.warn(&INTERPRETER_CRASH, || {
                "Melang crashes on dividing the least int by -1".to_owned()
            });
            Some(Some(Value::Int(if op == Divide { i64::MIN } else { 0 })))
        }
        (_, &Value::Int(left), _) => {
            as_int(right).map(|right| integers(op, left, right).map(Value::Int))
        }
        _ => None,
    };
    result
        .ok_or_else(|| mismatch(op.symbol(), left, right))?
        .ok_or_else(|| "division by zero".into())
}

/// Adds to a string that nothing else has, where it is.
pub(super) fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
    let Some(text) = (if let Value::Str(text) = left { Rc::get_mut(text) } else { None }) else {
        return Ok(false);
    };
    let tail = spelt(right);
    runtime.reserve_growth(text.bytes().len(), tail.len())?;
    text.append(&tail);
    Ok(true)
}

#[inline(never)]
pub(super) fn update(
    runtime: &Runtime,
    op: BinaryOp,
    place: &mut Value,
    right: Option<&Value>,
) -> Result<()> {
    if let (Add, Some(right)) = (op, right)
        && place.change_apart(|left| append(runtime, left, right))?
    {
        return Ok(());
    }
    let left = place.plain();
    let result = match (op, &left, right) {
        (_, Value::Int(_) | Value::Float(_), None) => binary(runtime, op, &left, &Value::Int(1)),
        (_, _, None) => {
            Err(format!("`{0}{0}` cannot be used on {1}", op.symbol(), noun(&left)).into())
        }
        (Add, Value::Int(_) | Value::Float(_), Some(truth @ (Value::True | Value::False))) => {
            binary(runtime, op, &left, &Value::Int(is_true(truth).into()))
        }
        (Add, _, Some(right))
        | (Subtract | Multiply | Divide, _, Some(right @ (Value::Int(_) | Value::Float(_)))) => {
            binary(runtime, op, &left, right)
        }
        (_, Value::Int(_) | Value::Float(_), Some(right @ Value::Int(_))) => {
            binary(runtime, op, &as_int(&left).map(Value::Int).unwrap_or_default(), right)
        }
        (_, _, Some(right)) => Err(mismatch(&format!("{}=", op.symbol()), &left, right)),
    };
    result.map(|result| place.assign(result))
}

pub(super) fn equal(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (&Value::Int(left), _) => as_int(right) == Some(left),
        (Value::Float(left), _) => as_real(right) == Some(left.get()),
        (Value::Str(text), Value::Int(_) | Value::Float(_) | Value::Str(_)) => {
            *text.bytes() == *spelt(right)
        }
        (Value::Null, Value::Null) | (Value::True, Value::True) | (Value::False, Value::False) => {
            true
        }
        (Value::Closure(left), Value::Closure(right)) => left.function == right.function,
        _ => left.address().is_some() && left.address() == right.address(),
    }
}

pub(super) fn compare(
    runtime: &Runtime,
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Result<bool> {
    let ordering = match (left, right) {
        _ if matches!(op, Equal | NotEqual) => return Ok(equal(left, right) == (op == Equal)),
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        (Value::Int(_) | Value::Float(_), Value::Int(_) | Value::Float(_)) => {
            as_real(left).partial_cmp(&as_real(right))
        }
        (Value::Str(empty), Value::Str(other))
            if empty.bytes().is_empty() && !other.bytes().is_empty() =>
        {
            runtime.warn(&INTERPRETER_QUIRK, || {
                "Melang puts '' after other strings, and so gives the opposite answer".to_owned()
            });
            Some(Ordering::Less)
        }
        (
            Value::Int(_) | Value::Float(_) | Value::Str(_),
            Value::Int(_) | Value::Float(_) | Value::Str(_),
        ) => Some(spelt(left).cmp(&spelt(right))),
        _ => return Err(mismatch(op.symbol(), left, right)),
    };
    Ok(ordering.and_then(|it| op.holds_for(it)) == Some(true))
}
