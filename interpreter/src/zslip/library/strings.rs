//! The methods of strings.

use std::borrow::Cow;

use super::undeclared_argument;
use crate::{
    error::Result,
    native::NativeFn,
    runtime::Runtime,
    value::{Text, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("string.count", |_, args| Ok(text(&args[0])?.char_count().into())),
    ("string.upper", |_, args| Ok(string(&args[0])?.to_uppercase().as_str().into())),
    ("string.lower", |_, args| Ok(string(&args[0])?.to_lowercase().as_str().into())),
    ("string.trim", |_, args| Ok(string(&args[0])?.trim().into())),
    ("string.split", split),
    ("string.replace", replace),
    ("string.find", find),
    ("string.contains", |_, args| Ok(string(&args[0])?.contains(&*string(&args[1])?).into())),
    ("string.starts_with", |_, args| {
        Ok(text(&args[0])?.bytes().starts_with(text(&args[1])?.bytes()).into())
    }),
    ("string.ends_with", |_, args| {
        Ok(text(&args[0])?.bytes().ends_with(text(&args[1])?.bytes()).into())
    }),
    ("string.repeat", repeat),
];

fn text(value: &Value) -> Result<&Text> {
    if let Value::Str(text) = value { Ok(text) } else { Err(undeclared_argument()) }
}

fn string(value: &Value) -> Result<Cow<'_, str>> {
    Ok(text(value)?.to_str())
}

fn split(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (whole, separator) = (string(&args[0])?, args.get(1).map(string).transpose()?);
    let pieces: &mut dyn Iterator<Item = &str> = match separator.as_deref() {
        None => &mut whole.split_whitespace(),
        Some("") => &mut whole.split_inclusive(|_| true),
        Some(separator) => &mut whole.split(separator),
    };
    runtime.gather(pieces.map(Value::from))
}

fn replace(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (whole, old, new) = (string(&args[0])?, string(&args[1])?, string(&args[2])?);
    let count = whole.matches(&*old).count();
    runtime.reserve(
        (whole.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())),
    )?;
    Ok(whole.replace(&*old, &new).as_str().into())
}

fn find(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let whole = string(&args[0])?;
    let offset = whole.find(&*string(&args[1])?);
    Ok(offset.map_or(Value::Int(-1), |offset| whole[..offset].chars().count().into()))
}

fn repeat(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    if args[1].number().is_some_and(|times| times.is_negative()) {
        return Err("a string cannot be repeated a negative number of times".into());
    }
    let (bytes, times) =
        (text(&args[0])?.bytes(), args[1].int().map_or(usize::MAX, |times| times as usize));
    runtime.reserve(bytes.len().saturating_mul(times))?;
    Ok(Value::Str(Text::new(&bytes.repeat(times))))
}
