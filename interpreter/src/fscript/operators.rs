//! Operators, on values of any type.

use mote_analyzer::{
    fscript::REMAINDER_BY_ZERO,
    hir::{BinaryOp, UnaryOp},
};

use super::{
    BAD_PARAMS, ZERO, error,
    numbers::{Kind, bits, float, int, is_true},
    objects::{Binary, Pointer},
    text,
};
use crate::{error::Result, runtime::Runtime, value::Value};

/// Numbers that are closer than this are equal.
const TOLERANCE: f64 = 0.0001;

#[inline(always)]
pub(super) fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
    Some(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        _ => return None,
    })
}

pub(super) fn unary(op: UnaryOp, operand: &Value) -> Value {
    match (op, Kind::of(operand)) {
        (UnaryOp::Not, _) => (!is_true(operand)).into(),
        (UnaryOp::Negate, Some(Kind::I32)) => Kind::I32.wrap(-bits(operand)),
        (UnaryOp::Negate, _) => (-float(operand)).into(),
        (UnaryOp::BitNot, Some(kind)) if !kind.is_float() => kind.wrap(!bits(operand)),
        (UnaryOp::BitNot, _) => ZERO,
        _ => Kind::I32.convert(operand),
    }
}

pub(super) fn binary(
    runtime: &Runtime,
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Result<Value> {
    use BinaryOp::*;
    Ok(match (op, left, right) {
        (Add, ..) => return sum(runtime, &[left, right]),
        (Subtract, &Value::Int(left), &Value::Int(right)) => Kind::I32.wrap((left - right).into()),
        (Remainder, ..) if int(right) == 0 => return Err(error(BAD_PARAMS, REMAINDER_BY_ZERO)),
        (Remainder, ..) => Value::Int(int(left).wrapping_rem(int(right)).into()),
        (EagerAnd, ..) => (is_true(left) && is_true(right)).into(),
        (EagerOr, ..) => (is_true(left) || is_true(right)).into(),
        (BitAnd, ..) => bitwise(left, right, |left, right| left & right),
        (BitOr, ..) => bitwise(left, right, |left, right| left | right),
        (BitXor, ..) => bitwise(left, right, |left, right| left ^ right),
        (ShiftLeft, ..) => with_bit(left, right, |bits, count| bits << count),
        (ShiftRight, ..) => with_bit(left, right, |bits, count| bits >> count),
        _ => floats(op, float(left), float(right))
            .map_or_else(|| compare(op, left, right).into(), Value::from),
    })
}

/// Strings and binaries are joined. Integers of any width add up to an i32.
pub(super) fn sum(runtime: &Runtime, terms: &[&Value]) -> Result<Value> {
    if terms.iter().any(|it| matches!(it, Value::Str(_))) {
        return runtime.join(terms.iter().map(|it| text::of(it)), b"");
    }
    if terms.iter().any(|it| it.foreign::<Binary>().is_some()) {
        let part = |it: &&Value| {
            it.foreign::<Binary>()
                .map_or_else(|| [&text::of(it)[..], &[0]].concat(), |it| it.0.get().clone())
        };
        return runtime
            .join(terms.iter().map(part), b"")
            .map(|joined| Binary::new(&text::of(&joined)));
    }
    let total: f64 = terms.iter().map(|it| float(it)).sum();
    Ok(match total {
        _ if terms.iter().any(|it| Kind::of(it).is_some_and(Kind::is_float)) => total.into(),
        _ if f64::from(total as i32) == total => Value::Int(total as i64),
        _ => Value::Int(i32::MIN.into()),
    })
}

fn bitwise(left: &Value, right: &Value, combine: fn(i128, i128) -> i128) -> Value {
    let is_integer =
        |it: &Value| matches!(it, Value::Null) || Kind::of(it).is_some_and(|kind| !kind.is_float());
    let kind =
        Kind::of(left).max(Kind::of(right)).filter(|_| is_integer(left) && is_integer(right));
    kind.map_or(ZERO, |kind| kind.wrap(combine(bits(left), bits(right))))
}

/// Applies `change` to an integer and the number of a bit, which wraps around as in the processor.
pub(super) fn with_bit(value: &Value, bit: &Value, change: fn(i128, u32) -> i128) -> Value {
    let Some(kind) = Kind::of(value).filter(|&kind| kind != Kind::Bool && !kind.is_float()) else {
        return Value::Null;
    };
    kind.wrap(change(
        bits(value),
        int(bit).cast_unsigned() % if kind.size() == 8 { 64 } else { 32 },
    ))
}

fn equal(left: &Value, right: &Value) -> bool {
    let kinds = [left, right].map(Kind::of);
    match (left, right) {
        (Value::Str(left), Value::Str(right)) => left.bytes() == right.bytes(),
        (Value::Null, Value::Null) => true,
        _ if let (Some(Binary(left)), Some(Binary(right))) = (left.foreign(), right.foreign()) => {
            *left.get() == *right.get()
        }
        _ if let (Some(Pointer(left)), Some(Pointer(right))) =
            (left.foreign(), right.foreign()) =>
        {
            std::rc::Rc::ptr_eq(left, right)
        }
        _ if let Some(wide) =
            [Kind::I64, Kind::U64].into_iter().find(|&it| kinds.contains(&Some(it))) =>
        {
            bits(&wide.convert(left)) == bits(&wide.convert(right))
        }
        _ if kinds.contains(&None) => left.address().is_some_and(|it| right.address() == Some(it)),
        _ => (float(left) - float(right)).abs() < TOLERANCE,
    }
}

pub(super) fn compare(op: BinaryOp, left: &Value, right: &Value) -> bool {
    let ordering = match (op, left, right) {
        (BinaryOp::Equal | BinaryOp::NotEqual, ..) => {
            return equal(left, right) == (op == BinaryOp::Equal);
        }
        (_, Value::Str(left), Value::Str(right)) => Some(left.bytes().cmp(right.bytes())),
        _ => float(left).partial_cmp(&float(right)),
    };
    ordering.and_then(|it| op.holds_for(it)).unwrap_or(false)
}
