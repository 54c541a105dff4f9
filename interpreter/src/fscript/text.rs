//! Values as text.

use std::borrow::Cow;

use super::{
    memory::{Binary, Pointer},
    numbers::{Kind, bits, float},
};
use crate::{
    error::Result,
    runtime::Runtime,
    value::{Event, Value, Walk},
};

/// The most bytes of a float that `print` and `+` keep, and that `str` does.
const MAX_PRINTED: usize = 62;
const MAX_CONVERTED: usize = 31;

/// A string that is C's null pointer: a missing member of a local, or JSON's `null`.
pub(super) struct NullText;

impl NullText {
    pub(super) fn value() -> Value {
        Value::wrap(Self)
    }

    pub(super) fn is(value: &Value) -> bool {
        value.foreign::<Self>().is_some()
    }
}

pub(super) fn is_string(value: &Value) -> bool {
    matches!(value, Value::Str(_)) || NullText::is(value)
}

/// C's `%f`, cut to `length` bytes.
fn fixed(float: f64, length: usize) -> Vec<u8> {
    let mut text = match float {
        _ if !float.is_nan() => format!("{float:.6}"),
        _ if float.is_sign_negative() => "-nan".to_owned(),
        _ => "nan".to_owned(),
    };
    text.truncate(length);
    text.into_bytes()
}

/// The value as `str` and `array_join` write it: by way of 32 bits.
pub(super) fn converted(value: &Value) -> Cow<'_, [u8]> {
    match Kind::of(value) {
        Some(kind) if kind.is_float() => fixed((float(value) as f32).into(), MAX_CONVERTED).into(),
        Some(Kind::Bool) => of(value),
        _ if is_string(value) => of(value),
        _ => of(&Kind::I32.convert(value)).into_owned().into(),
    }
}

/// The value as `print` and `+` write it.
pub(super) fn of(value: &Value) -> Cow<'_, [u8]> {
    let word = match (value, Kind::of(value)) {
        (Value::Str(text), _) => return text.bytes().into(),
        (&Value::Int(int), _) => return itoa::Buffer::new().format(int).as_bytes().to_vec().into(),
        (Value::True, _) => "true",
        (Value::False, _) => "false",
        (_, Some(kind)) if kind.is_float() => return fixed(float(value), MAX_PRINTED).into(),
        (_, Some(_)) => return bits(value).to_string().into_bytes().into(),
        (Value::Null, _) => "undefined",
        _ if NullText::is(value) => "",
        _ if let Some(binary) = value.foreign::<Binary>() => {
            return format!("binary({})", binary.block.len()).into_bytes().into();
        }
        _ if value.foreign::<Pointer>().is_some() => "pointer",
        _ => "object",
    };
    word.as_bytes().into()
}

/// A string ends at its first zero byte.
pub(super) fn string(bytes: &[u8]) -> Value {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default().into()
}

/// The value with its strings quoted and its content spelt out.
pub(super) fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
    let mut out = String::new();
    for event in Walk::new(value) {
        match event {
            Event::Leaf(Value::Str(text)) => out += &format!("{:?}", text.to_str()),
            Event::Leaf(leaf) if NullText::is(&leaf) => out += "(null)",
            Event::Leaf(leaf) => out += &String::from_utf8_lossy(&of(&leaf)),
            Event::Enter(Value::Array(_)) => out += "[",
            Event::Leave(Value::Array(_)) => out += "]",
            Event::Enter(_) => out += "{",
            Event::Leave(_) => out += "}",
            Event::Cycle(_) => out += "...",
            Event::NextItem => out += ", ",
            Event::KeyEnd => out += ": ",
        }
        runtime.reserve(out.len())?;
        runtime.check_interrupt()?;
    }
    Ok(out)
}
