//! Values as text.

use std::borrow::Cow;

use super::{
    numbers::{Kind, bits, float},
    objects::{Binary, Pointer},
};
use crate::{
    error::Result,
    runtime::Runtime,
    value::{Event, Value, Walk},
};

/// C's `%f`.
fn fixed(float: f64) -> String {
    match float {
        _ if !float.is_nan() => format!("{float:.6}"),
        _ if float.is_sign_negative() => "-nan".to_owned(),
        _ => "nan".to_owned(),
    }
}

/// The value as `print` and `+` write it.
pub(super) fn of(value: &Value) -> Cow<'_, [u8]> {
    let word = match (value, Kind::of(value)) {
        (Value::Str(text), _) => return text.bytes().into(),
        (&Value::Int(int), _) => return itoa::Buffer::new().format(int).as_bytes().to_vec().into(),
        (Value::True, _) => "true",
        (Value::False, _) => "false",
        (_, Some(kind)) if kind.is_float() => return fixed(float(value)).into_bytes().into(),
        (_, Some(_)) => return bits(value).to_string().into_bytes().into(),
        (Value::Null, _) => "undefined",
        _ if let Some(Binary(bytes)) = value.foreign() => {
            return format!("binary({})", bytes.get().len()).into_bytes().into();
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
