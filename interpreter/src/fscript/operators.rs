//! Operators, on values of any type.

use mote_analyzer::{
    fscript::{BITS_OF_NON_INTEGER, LIBRARY_QUIRK, REMAINDER_BY_ZERO, UNPORTABLE_NUMBER},
    hir::{BinaryOp, UnaryOp},
};

use super::{
    BAD_PARAMS, ZERO, error,
    memory::{Binary, Pointer},
    numbers::{Kind, bits, float, int, is_true},
    text::{self, NullText},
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

pub(super) fn unary(runtime: &Runtime, op: UnaryOp, operand: &Value) -> Value {
    match (op, Kind::of(operand)) {
        (UnaryOp::Not, _) => (!is_true(operand)).into(),
        (UnaryOp::Negate, Some(Kind::I32)) => Kind::I32.wrap(-bits(operand)),
        (UnaryOp::Negate, _) => (-float(operand)).into(),
        (UnaryOp::BitNot, Some(kind)) if !kind.is_float() => kind.wrap(!bits(operand)),
        (UnaryOp::BitNot, _) => without_bits(runtime, operand, ZERO),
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
        (Remainder, ..) => match int(left).checked_rem(int(right)) {
            Some(remainder) => Value::Int(remainder.into()),
            None => return Err(error(BAD_PARAMS, "this remainder overflows, and crashes an x86")),
        },
        (EagerAnd, ..) => (is_true(left) && is_true(right)).into(),
        (EagerOr, ..) => (is_true(left) || is_true(right)).into(),
        (BitAnd, ..) => bitwise(runtime, [left, right], |left, right| left & right),
        (BitOr, ..) => bitwise(runtime, [left, right], |left, right| left | right),
        (BitXor, ..) => bitwise(runtime, [left, right], |left, right| left ^ right),
        (ShiftLeft, ..) => shift(runtime, left, right, |bits, count| bits << count),
        (ShiftRight, ..) => shift(runtime, left, right, |bits, count| bits >> count),
        _ => floats(op, float(left), float(right))
            .map_or_else(|| compare(runtime, op, left, right).into(), Value::from),
    })
}

/// Strings and binaries are joined. Integers of any width add up to an i32.
pub(super) fn sum(runtime: &Runtime, terms: &[&Value]) -> Result<Value> {
    if terms.iter().any(|it| text::is_string(it)) {
        return runtime.join(terms.iter().map(|it| text::of(it)), b"");
    }
    if terms.iter().any(|it| it.foreign::<Binary>().is_some()) {
        let part = |it: &&Value| {
            it.foreign::<Binary>().map_or_else(
                || [&text::of(it)[..], &[0]].concat(),
                |it| it.block.bytes.get().clone(),
            )
        };
        return runtime
            .join(terms.iter().map(part), b"")
            .map(|joined| Binary::new(&text::of(&joined)));
    }
    let total = terms.iter().fold(0.0, |total, it| total + float(it));
    Ok(match total {
        _ if terms.iter().any(|it| Kind::of(it).is_some_and(Kind::is_float)) => total.into(),
        _ if f64::from(total as i32) == total => Value::Int(total as i64),
        _ => {
            runtime.warn(&UNPORTABLE_NUMBER, || {
                format!(
                    "`+` makes a 32-bit integer, which cannot hold {total}; make one side a float"
                )
            });
            Value::Int(i32::MIN.into())
        }
    })
}

/// Gives `result`, which is what a bit operation makes of an `operand` that is no integer.
#[cold]
pub(super) fn without_bits(runtime: &Runtime, operand: &Value, result: Value) -> Value {
    runtime.warn(&BITS_OF_NON_INTEGER, || {
        let shown = text::literal(runtime, operand).unwrap_or_default();
        let result = String::from_utf8_lossy(&text::of(&result)).into_owned();
        format!("{shown} is no integer, so the bit operation gives {result}; convert it with `int`")
    });
    result
}

fn bitwise(runtime: &Runtime, sides: [&Value; 2], combine: fn(i128, i128) -> i128) -> Value {
    let is_integer =
        |it: &Value| matches!(it, Value::Null) || Kind::of(it).is_some_and(|kind| !kind.is_float());
    if let Some(other) = sides.into_iter().find(|it| !is_integer(it)) {
        return without_bits(runtime, other, ZERO);
    }
    let Some(kind) = Kind::of(sides[0]).max(Kind::of(sides[1])) else { return ZERO };
    let [left, right] = sides.map(|it| bits(&kind.convert(it)));
    kind.wrap(combine(left, right))
}

/// The type of a value that has bits to shift or to pick.
pub(super) fn integer_kind(value: &Value) -> Option<Kind> {
    Kind::of(value).filter(|&kind| kind != Kind::Bool && !kind.is_float())
}

/// The count wraps around, as it does on x86.
pub(super) fn shift(
    runtime: &Runtime,
    value: &Value,
    count: &Value,
    change: fn(i128, u32) -> i128,
) -> Value {
    let Some(kind) = integer_kind(value) else { return without_bits(runtime, value, Value::Null) };
    let (count, width) = (int(count), if kind.size() == 8 { 64 } else { 32 });
    if !(0..width).contains(&count) {
        runtime.warn(&UNPORTABLE_NUMBER, || {
            format!(
                "bit {count} is outside an integer of {width}, so each processor has its own result"
            )
        });
    }
    kind.wrap(change(bits(value), count.rem_euclid(width).cast_unsigned()))
}

/// The device compares binaries of one size as strings, up to the first zero byte.
fn are_equal_binaries(runtime: &Runtime, left: &[u8], right: &[u8]) -> bool {
    let [left_text, right_text] = [left, right].map(|it| it.split(|&byte| byte == 0).next());
    let seem_equal = left.len() == right.len() && left_text == right_text;
    if seem_equal && left != right {
        runtime.warn(&LIBRARY_QUIRK, || {
            "these binaries differ after a zero byte, where the device stops; compare their `sha256`"
                .into()
        });
    }
    seem_equal
}

fn equal(runtime: &Runtime, left: &Value, right: &Value) -> bool {
    let kinds = [left, right].map(Kind::of);
    match (left, right) {
        (Value::Str(left), Value::Str(right)) => left.bytes() == right.bytes(),
        (Value::Null, Value::Null) => true,
        _ if NullText::is(left) && NullText::is(right) => true,
        _ if let (Some(left), Some(right)) =
            (left.foreign::<Binary>(), right.foreign::<Binary>()) =>
        {
            are_equal_binaries(runtime, &left.block.bytes.get(), &right.block.bytes.get())
        }
        _ if let (Some(left), Some(right)) = (left.foreign::<Pointer>(), right.foreign()) => {
            left.is_same(right)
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

pub(super) fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> bool {
    let ordering = match (op, left, right) {
        (BinaryOp::Equal | BinaryOp::NotEqual, ..) => {
            return equal(runtime, left, right) == (op == BinaryOp::Equal);
        }
        (_, Value::Str(left), Value::Str(right)) => Some(left.bytes().cmp(right.bytes())),
        _ if text::is_string(left) && text::is_string(right) => {
            Some(NullText::is(right).cmp(&NullText::is(left)))
        }
        _ => float(left).partial_cmp(&float(right)),
    };
    ordering.and_then(|it| op.holds_for(it)).unwrap_or(false)
}
