//! Numbers, chars and `math`.

use std::cmp::Ordering;

use mote_analyzer::hir::BinaryOp;

use super::character;
use crate::{
    covscript::{
        floats::{self, Function},
        operators::order,
        whole,
    },
    error::{Result, thrown},
    native::NativeFn,
    runtime::Runtime,
    value::{Num, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("number.is_integer", |_, args| Ok(matches!(args[0], Value::Int(_)).into())),
    ("number.is_float", |_, args| Ok(matches!(args[0], Value::Float(_)).into())),
    ("number.to_integer", make_integer),
    ("number.ntoi", make_integer),
    ("number.to_float", make_float),
    ("number.ntof", make_float),
    ("char.isalnum", |_, args| Ok(character(&args[0])?.is_ascii_alphanumeric().into())),
    ("char.isalpha", |_, args| Ok(character(&args[0])?.is_ascii_alphabetic().into())),
    ("char.islower", |_, args| Ok(character(&args[0])?.is_ascii_lowercase().into())),
    ("char.isupper", |_, args| Ok(character(&args[0])?.is_ascii_uppercase().into())),
    ("char.isdigit", |_, args| Ok(character(&args[0])?.is_ascii_digit().into())),
    ("char.iscntrl", |_, args| Ok(character(&args[0])?.is_ascii_control().into())),
    ("char.isgraph", |_, args| Ok(character(&args[0])?.is_ascii_graphic().into())),
    ("char.ispunct", |_, args| Ok(character(&args[0])?.is_ascii_punctuation().into())),
    ("char.isspace", |_, args| Ok(is_space(character(&args[0])?).into())),
    ("char.isblank", |_, args| Ok(matches!(character(&args[0])?, b' ' | b'\t').into())),
    ("char.isprint", |_, args| Ok(matches!(character(&args[0])?, b' '..=b'~').into())),
    ("char.tolower", |_, args| Ok(Value::Byte(character(&args[0])?.to_ascii_lowercase().into()))),
    ("char.toupper", |_, args| Ok(Value::Byte(character(&args[0])?.to_ascii_uppercase().into()))),
    ("char.to_ascii", |_, args| Ok(Value::Int(character(&args[0])?.into()))),
    ("char.from_ascii", |_, args| {
        Ok(Value::Byte(
            u8::try_from(whole(&args[0])?)
                .map_err(|_| thrown("a char's code is from 0 to 255"))?
                .into(),
        ))
    }),
    ("math.abs", |runtime, args| Ok(floats::to_float(runtime, number(&args[0])).abs().into())),
    ("math.ln", |runtime, args| Ok(Function::LN.of(runtime, number(&args[0])).into())),
    ("math.log10", |runtime, args| Ok(Function::LOG10.of(runtime, number(&args[0])).into())),
    ("math.sin", |runtime, args| Ok(Function::SIN.of(runtime, number(&args[0])).into())),
    ("math.asin", |runtime, args| Ok(Function::ASIN.of(runtime, number(&args[0])).into())),
    ("math.cos", |runtime, args| Ok(Function::COS.of(runtime, number(&args[0])).into())),
    ("math.acos", |runtime, args| Ok(Function::ACOS.of(runtime, number(&args[0])).into())),
    ("math.tan", |runtime, args| Ok(Function::TAN.of(runtime, number(&args[0])).into())),
    ("math.atan", |runtime, args| Ok(Function::ATAN.of(runtime, number(&args[0])).into())),
    ("math.sqrt", |runtime, args| Ok(Function::SQRT.of(runtime, number(&args[0])).into())),
    ("math.log", |runtime, args| {
        let [base, x] = [0, 1].map(|it| Num::Float(Function::LN.of(runtime, number(&args[it]))));
        Ok(floats::operate(runtime, BinaryOp::Divide, x, base).into())
    }),
    ("math.root", |runtime, args| {
        let exponent = floats::operate(runtime, BinaryOp::Divide, Num::Int(1), number(&args[1]));
        Ok(floats::operate(runtime, BinaryOp::Power, number(&args[0]), Num::Float(exponent)).into())
    }),
    ("math.pow", |runtime, args| {
        Ok(floats::operate(runtime, BinaryOp::Power, number(&args[0]), number(&args[1])).into())
    }),
    ("math.min", |runtime, args| Ok(choose(runtime, args, Ordering::Greater))),
    ("math.max", |runtime, args| Ok(choose(runtime, args, Ordering::Less))),
    ("math.rand", random),
    ("runtime.rand", random),
    ("math.randint", random_integer),
    ("runtime.randint", random_integer),
];

pub(super) fn constant(name: &str, runtime: &Runtime) -> Option<Value> {
    let name = name.strip_prefix("math.").or(name.strip_prefix("system."))?;
    match name.trim_start_matches("constants.") {
        "integer_max" => Some(Value::Int(i64::MAX)),
        "integer_min" => Some(Value::Int(i64::MIN)),
        float => floats::constant(runtime, float).map(Value::from),
    }
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// An argument that is declared as a number.
pub(super) fn number(value: &Value) -> Num {
    Num::of(value, true).unwrap_or(Num::Float(f64::NAN))
}

pub(super) fn real(value: &Value) -> f64 {
    number(value).to_float()
}

/// The first of two numbers, unless it is `beaten` by the second. It is a float if either is.
fn choose(runtime: &Runtime, args: &[Value], beaten: Ordering) -> Value {
    let chosen = &args[usize::from(order(runtime, &args[0], &args[1]) == Some(beaten))];
    match args {
        [Value::Int(_), Value::Int(_)] => chosen.clone(),
        _ => floats::to_float(runtime, number(chosen)).into(),
    }
}

fn make_integer(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    match number(&args[0]) {
        Num::Int(int) => convert(&args[0], Value::Int(int)),
        Num::Float(float) => convert(&args[0], Value::Int(floats::to_integer(runtime, float))),
    }
}

fn make_float(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    convert(&args[0], floats::to_float(runtime, number(&args[0])).into())
}

fn convert(place: &Value, converted: Value) -> Result<Value> {
    place.clone().assign(converted.clone());
    Ok(converted)
}

fn random(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok((real(&args[0]) + runtime.random() * (real(&args[1]) - real(&args[0]))).into())
}

fn random_integer(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (low, high) = (whole(&args[0])?, whole(&args[1])?);
    let offset = runtime.random() * (low.abs_diff(high) as f64 + 1.0);
    Ok(Value::Int(low.min(high).saturating_add_unsigned(offset as u64).min(low.max(high))))
}

/// The number that `text` starts with: a float if there is a point anywhere in it.
pub(super) fn parse(runtime: &Runtime, text: &[u8]) -> Option<Value> {
    const MAX_LENGTH: usize = 400;
    let text = text.trim_ascii_start();
    let start = |length| str::from_utf8(&text[..length]).ok();
    if !text.contains(&b'.') {
        let sign = usize::from(matches!(text, [b'+' | b'-', ..]));
        let digits = text[sign..].iter().take_while(|it| it.is_ascii_digit()).count();
        return start(sign + digits)?.parse().ok().map(Value::Int);
    }
    let is_part = |it: &&u8| it.is_ascii_digit() || b"+-.eE".contains(it);
    let longest = text.iter().take(MAX_LENGTH).take_while(is_part).count();
    (1..=longest).rev().find_map(|length| floats::parse(runtime, start(length)?)).map(Value::from)
}
