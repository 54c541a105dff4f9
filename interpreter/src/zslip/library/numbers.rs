//! `math` and `bits`.

use std::cmp::Ordering;

use dashu_int::IBig;
use mote_analyzer::{
    Number,
    hir::BinaryOp,
    zslip::arithmetic::{self, ArithmeticError, MAX_INTEGER_BITS},
};

use super::undeclared_argument;
use crate::{error::Result, native::NativeFn, value::Value, zslip::operators};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("math.abs", |_, args| abs(number(&args[0])?)),
    ("math.sign", |_, args| Ok(Value::Int(number(&args[0])?.compare(&Number::Int(0)) as i64))),
    ("math.min", |_, args| Ok(extreme(args, Ordering::Less))),
    ("math.max", |_, args| Ok(extreme(args, Ordering::Greater))),
    ("math.clamp", |_, args| clamp(args)),
    ("math.floor", |_, args| whole(&args[0], f64::floor)),
    ("math.ceil", |_, args| whole(&args[0], f64::ceil)),
    ("math.round", |_, args| whole(&args[0], f64::round)),
    ("math.trunc", |_, args| whole(&args[0], f64::trunc)),
    ("math.sqrt", |_, args| real(float(&args[0])?.sqrt())),
    ("math.pow", |_, args| operators::apply(BinaryOp::Power, number(&args[0])?, number(&args[1])?)),
    ("math.exp", |_, args| real(float(&args[0])?.exp())),
    ("math.log", |_, args| log(float(&args[0])?, args.get(1).map(float).transpose()?)),
    ("math.log2", |_, args| real(float(&args[0])?.log2())),
    ("math.log10", |_, args| real(float(&args[0])?.log10())),
    ("math.sin", |_, args| real(float(&args[0])?.sin())),
    ("math.cos", |_, args| real(float(&args[0])?.cos())),
    ("math.tan", |_, args| real(float(&args[0])?.tan())),
    ("math.asin", |_, args| real(float(&args[0])?.asin())),
    ("math.acos", |_, args| real(float(&args[0])?.acos())),
    ("math.atan", |_, args| real(float(&args[0])?.atan())),
    ("math.atan2", |_, args| real(float(&args[0])?.atan2(float(&args[1])?))),
    ("math.hypot", |_, args| real(float(&args[0])?.hypot(float(&args[1])?))),
    ("math.random", |runtime, _| Ok(runtime.random().into())),
    ("bits.and", |_, args| limited(integer(&args[0])? & integer(&args[1])?)),
    ("bits.or", |_, args| limited(integer(&args[0])? | integer(&args[1])?)),
    ("bits.xor", |_, args| limited(integer(&args[0])? ^ integer(&args[1])?)),
    ("bits.not", |_, args| limited(!integer(&args[0])?)),
    ("bits.shl", |_, args| limited(integer(&args[0])? << places(&args[1])?)),
    ("bits.shr", |_, args| limited(integer(&args[0])? >> places(&args[1])?)),
];

fn number(value: &Value) -> Result<Number> {
    value.number().ok_or_else(undeclared_argument)
}

fn float(value: &Value) -> Result<f64> {
    Ok(number(value)?.to_float())
}

fn integer(value: &Value) -> Result<IBig> {
    number(value)?.into_integer().ok_or_else(undeclared_argument)
}

fn real(result: f64) -> Result<Value> {
    if result.is_nan() {
        Err(ArithmeticError::NotANumber.to_string().into())
    } else {
        Ok(result.into())
    }
}

fn limited(result: IBig) -> Result<Value> {
    arithmetic::limited(result).map(Value::from).map_err(|error| error.to_string().into())
}

/// A shift count. One past the limit on integers does all that any larger one would.
fn places(value: &Value) -> Result<usize> {
    if number(value)?.is_negative() {
        return Err("the number of places cannot be negative".into());
    }
    Ok(usize::try_from(&integer(value)?).unwrap_or(usize::MAX).min(MAX_INTEGER_BITS + 1))
}

fn abs(number: Number) -> Result<Value> {
    Ok(match number {
        Number::Float(float) => float.abs().into(),
        _ if number.is_negative() => arithmetic::negate(number).into(),
        _ => number.into(),
    })
}

/// The first of `args` that no other is `wanted` than.
fn extreme(args: &[Value], wanted: Ordering) -> Value {
    let best =
        args.iter().reduce(
            |best, next| if operators::order(next, best) == Some(wanted) { next } else { best },
        );
    best.cloned().unwrap_or_default()
}

fn clamp(args: &[Value]) -> Result<Value> {
    if operators::order(&args[1], &args[2]) == Some(Ordering::Greater) {
        return Err("`low` is greater than `high`".into());
    }
    Ok(extreme(&[extreme(&args[..2], Ordering::Greater), args[2].clone()], Ordering::Less))
}

fn whole(value: &Value, round: fn(f64) -> f64) -> Result<Value> {
    Ok(match number(value)? {
        Number::Float(float) => {
            Number::truncate(round(float)).unwrap_or(Number::Float(float)).into()
        }
        integer => integer.into(),
    })
}

fn log(x: f64, base: Option<f64>) -> Result<Value> {
    real(match base {
        None => x.ln(),
        // These two are exact for whole powers, which a quotient of logarithms is not.
        Some(2.0) => x.log2(),
        Some(10.0) => x.log10(),
        Some(base) => x.log(base),
    })
}
