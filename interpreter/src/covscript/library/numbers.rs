//! Numbers, chars and `math`.

use std::f64::consts;

use super::character;
use crate::{
    covscript::{float, whole},
    error::{Result, thrown},
    native::NativeFn,
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("number.is_integer", |_, args| Ok(matches!(args[0], Value::Int(_)).into())),
    ("number.is_float", |_, args| Ok(matches!(args[0], Value::Float(_)).into())),
    ("number.to_integer", |_, args| convert(&args[0], Value::Int(whole(&args[0])?))),
    ("number.ntoi", |_, args| convert(&args[0], Value::Int(whole(&args[0])?))),
    ("number.to_float", |_, args| convert(&args[0], real(&args[0].plain()).into())),
    ("number.ntof", |_, args| convert(&args[0], real(&args[0].plain()).into())),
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
    ("math.abs", |_, args| unary(args, f64::abs)),
    ("math.ln", |_, args| unary(args, f64::ln)),
    ("math.log10", |_, args| unary(args, f64::log10)),
    ("math.sin", |_, args| unary(args, f64::sin)),
    ("math.asin", |_, args| unary(args, f64::asin)),
    ("math.cos", |_, args| unary(args, f64::cos)),
    ("math.acos", |_, args| unary(args, f64::acos)),
    ("math.tan", |_, args| unary(args, f64::tan)),
    ("math.atan", |_, args| unary(args, f64::atan)),
    ("math.sqrt", |_, args| unary(args, f64::sqrt)),
    ("math.log", |_, args| Ok((real(&args[1]).ln() / real(&args[0]).ln()).into())),
    ("math.root", |_, args| Ok(real(&args[0]).powf(real(&args[1]).recip()).into())),
    ("math.pow", |_, args| Ok(real(&args[0]).powf(real(&args[1])).into())),
    ("math.min", |_, args| Ok(choose(args, i64::min, f64::min))),
    ("math.max", |_, args| Ok(choose(args, i64::max, f64::max))),
    ("math.rand", random),
    ("runtime.rand", random),
    ("math.randint", random_integer),
    ("runtime.randint", random_integer),
];

pub(super) fn constant(name: &str) -> Option<Value> {
    Some(
        match name
            .strip_prefix("math.")
            .or(name.strip_prefix("system."))?
            .trim_start_matches("constants.")
        {
            "pi" => consts::PI.into(),
            "e" => consts::E.into(),
            "inf" => f64::INFINITY.into(),
            "nan" => f64::NAN.into(),
            "max" | "float_max" => f64::MAX.into(),
            "min" | "float_min" => f64::MIN_POSITIVE.into(),
            "integer_max" => Value::Int(i64::MAX),
            "integer_min" => Value::Int(i64::MIN),
            _ => return None,
        },
    )
}

pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// An argument that is declared as a number.
pub(super) fn real(value: &Value) -> f64 {
    float(value).unwrap_or(f64::NAN)
}

fn unary(args: &[Value], function: fn(f64) -> f64) -> Result<Value> {
    Ok(function(real(&args[0])).into())
}

fn choose(
    args: &[Value],
    of_integers: fn(i64, i64) -> i64,
    of_floats: fn(f64, f64) -> f64,
) -> Value {
    match args {
        &[Value::Int(one), Value::Int(other)] => Value::Int(of_integers(one, other)),
        _ => of_floats(real(&args[0]), real(&args[1])).into(),
    }
}

fn convert(place: &Value, converted: Value) -> Result<Value> {
    let mut place = place.clone();
    place.assign(converted);
    Ok(place)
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
pub(super) fn parse(text: &[u8]) -> Option<Value> {
    let text = String::from_utf8_lossy(text.trim_ascii_start());
    let is_float = text.contains('.');
    let fits = |(at, c): &(usize, char)| {
        c.is_ascii_digit()
            || "+-".contains(*c) && (*at == 0 || is_float)
            || is_float && ".eE".contains(*c)
    };
    let mut prefixes =
        (1..=text.char_indices().take_while(fits).take(400).count()).rev().map(|end| &text[..end]);
    prefixes.find_map(|it| {
        it.parse()
            .ok()
            .filter(|_| !is_float)
            .map(Value::Int)
            .or_else(|| it.parse::<f64>().ok().map(Value::from))
    })
}
