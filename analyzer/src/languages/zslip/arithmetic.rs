//! zSlip's arithmetic, for constant folding and for the interpreter alike.

use std::fmt;

use dashu_int::{IBig, ops::BitTest};

use crate::{Number, Types, hir::BinaryOp};

/// The largest `num`, in bits: over a million decimal digits.
pub const MAX_INTEGER_BITS: usize = 1 << 22;

/// Why an operation on numbers has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArithmeticError {
    RemainderOfFloat,
    RemainderOfInfinite,
    RemainderByZero,
    InfiniteByInfinite,
    NegativeToInfinite,
    NotANumber,
    TooLarge,
}

impl fmt::Display for ArithmeticError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::RemainderOfFloat => "`%` takes integers only, not a float",
            Self::RemainderOfInfinite => "`infinite` has no remainder",
            Self::RemainderByZero => "there is no remainder of a division by zero",
            Self::InfiniteByInfinite => "`infinite / infinite` has no value",
            Self::NegativeToInfinite => "a negative number has no infinite power",
            Self::NotANumber => "the result is not a real number",
            Self::TooLarge => {
                return write!(f, "the result is larger than the limit of {MAX_INTEGER_BITS} bits");
            }
        })
    }
}

type Result<T> = std::result::Result<T, ArithmeticError>;

pub fn negate(number: Number) -> Number {
    match number {
        Number::Int(int) => {
            int.checked_neg().map_or_else(|| Number::Big(-IBig::from(int)), Number::Int)
        }
        Number::Big(big) => (-big).into(),
        Number::Float(float) => Number::Float(-float),
    }
}

/// Applies one of `+ - * / % ^`.
pub fn apply(op: BinaryOp, left: Number, right: Number) -> Result<Number> {
    match (left.types(), right.types()) {
        (Types::INT, Types::INT) => match (left.into_integer(), right.into_integer()) {
            (Some(left), Some(right)) => integers(op, left, right),
            _ => Err(ArithmeticError::NotANumber),
        },
        (Types::FLOAT, _) | (_, Types::FLOAT) if op == BinaryOp::Remainder => {
            Err(ArithmeticError::RemainderOfFloat)
        }
        (Types::INFINITE, _) if op == BinaryOp::Remainder => {
            Err(ArithmeticError::RemainderOfInfinite)
        }
        _ if op == BinaryOp::Remainder => Ok(left),
        (Types::FLOAT, _) | (_, Types::FLOAT) => {
            floats(op, left.to_float(), right.to_float()).map(Number::Float)
        }
        // `infinite` with a `num`: a finite result is a `num` too.
        _ => {
            let result = floats(op, stand_in(&left), stand_in(&right))?;
            Ok(Number::truncate(result).unwrap_or(Number::Float(result)))
        }
    }
}

/// A float that behaves like `number` next to `infinite`: as finite, as signed and as odd.
fn stand_in(number: &Number) -> f64 {
    let sized = |is_odd: bool| if is_odd { 3_f64 } else { 2_f64 }.copysign(number.to_float());
    match *number {
        Number::Int(int) if int.unsigned_abs() > 1 => sized(int % 2 != 0),
        Number::Big(ref big) => sized(big.bit(0)),
        _ => number.to_float(),
    }
}

fn floats(op: BinaryOp, left: f64, right: f64) -> Result<f64> {
    if op == BinaryOp::Power && left < 0.0 && right.is_infinite() {
        return Err(ArithmeticError::NegativeToInfinite);
    }
    let result = match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        _ => left.powf(right),
    };
    match op {
        _ if !result.is_nan() => Ok(result),
        // `infinite - infinite` and `0 * infinite`.
        BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply => Ok(0.0),
        BinaryOp::Divide if right == 0.0 => Ok(f64::INFINITY),
        BinaryOp::Divide => Err(ArithmeticError::InfiniteByInfinite),
        _ => Err(ArithmeticError::NotANumber),
    }
}

fn integers(op: BinaryOp, left: IBig, right: IBig) -> Result<Number> {
    limited(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide if right.is_zero() => {
            return Ok(Number::Float(if left < IBig::ZERO {
                f64::NEG_INFINITY
            } else {
                f64::INFINITY
            }));
        }
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder if right.is_zero() => return Err(ArithmeticError::RemainderByZero),
        BinaryOp::Remainder => left % right,
        _ => return power(left, &right),
    })
}

fn power(base: IBig, exponent: &IBig) -> Result<Number> {
    let is_negative = *exponent < IBig::ZERO;
    match i8::try_from(&base) {
        _ if exponent.is_zero() => Ok(Number::Int(1)),
        Ok(0) if is_negative => Ok(Number::Float(f64::INFINITY)),
        Ok(-1) if !exponent.bit(0) => Ok(Number::Int(1)),
        Ok(-1..=1) => Ok(base.into()),
        _ if is_negative => Ok(Number::Int(0)),
        _ => {
            // Refuse before doing the work if even a low estimate is past the limit.
            let bits_each = base.bit_len().max(2) - 1;
            let is_feasible =
                |exponent: &usize| bits_each.saturating_mul(*exponent) <= MAX_INTEGER_BITS;
            limited(
                base.pow(
                    usize::try_from(exponent)
                        .ok()
                        .filter(is_feasible)
                        .ok_or(ArithmeticError::TooLarge)?,
                ),
            )
        }
    }
}

/// `integer` as a number, unless it is past the limit.
pub fn limited(integer: IBig) -> Result<Number> {
    if integer.bit_len() > MAX_INTEGER_BITS {
        Err(ArithmeticError::TooLarge)
    } else {
        Ok(integer.into())
    }
}

/// The number as `print` writes it.
pub fn show(number: &Number) -> String {
    match number {
        Number::Int(int) => int.to_string(),
        Number::Big(big) => big.to_string(),
        Number::Float(f64::INFINITY) => "infinite".to_owned(),
        Number::Float(f64::NEG_INFINITY) => "-infinite".to_owned(),
        Number::Float(float) => format!("{float:?}"),
    }
}

/// Reads what [`show`] writes, and any number literal, with an optional sign.
pub(super) fn parse(text: &str) -> Option<Number> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let magnitude = match mote_syntax::zslip::literal::integer(unsigned) {
        Some((digits, _)) if digits.len() > MAX_INTEGER_BITS => return None,
        Some((digits, radix)) => match i64::from_str_radix(digits, radix) {
            Ok(int) => Number::Int(int),
            Err(_) => limited(IBig::from_str_radix(digits, radix).ok()?).ok()?,
        },
        None if unsigned == "infinite" => Number::Float(f64::INFINITY),
        None if unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.') => {
            Number::Float(unsigned.parse().ok()?)
        }
        None => return None,
    };
    Some(if text.starts_with('-') { negate(magnitude) } else { magnitude })
}
