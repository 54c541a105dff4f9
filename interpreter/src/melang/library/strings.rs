//! `str`.

use memchr::memmem;
use mote_analyzer::melang::{BIN2HEX_IS_MISSING, INTERPRETER_QUIRK, REG_EQUAL_IS_WRONG};

use super::{int, lossy, optional};
use crate::{
    error::Result,
    melang::{
        arrays,
        operators::{as_real, is_true},
        text::spelt,
    },
    native::{NativeFn, array, bytes},
    patterns::Pattern,
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("str.strlen", |_, args| Ok(bytes(&args[0])?.len().into())),
    ("str.split", substring),
    ("str.slice", |runtime, args| {
        let (text, separators) = (bytes(&args[0])?, bytes(&args[1])?);
        let pieces = text.split(|it| separators.contains(it)).filter(|it| !it.is_empty());
        runtime.gather(pieces.map(Value::from))
    }),
    ("str.strstr", |_, args| {
        Ok(memmem::find(bytes(&args[0])?, bytes(&args[1])?).map(Value::from).unwrap_or_default())
    }),
    ("str.kmp", |_, args| {
        Ok(memmem::find(bytes(&args[0])?, bytes(&args[1])?).map(Value::from).unwrap_or_default())
    }),
    ("str.strcmp", |_, args| Ok((bytes(&args[0])? == bytes(&args[1])?).into())),
    ("str.strncmp", |_, args| {
        let [one, other] =
            [bytes(&args[0])?, bytes(&args[1])?].map(|it| it.get(..int(&args[2]) as usize));
        Ok((one.is_some() && one == other).into())
    }),
    ("str.strseqcmp", |_, args| Ok(Value::Int(bytes(&args[0])?.cmp(bytes(&args[1])?) as i64))),
    ("str.upper", |_, args| Ok(bytes(&args[0])?.to_ascii_uppercase()[..].into())),
    ("str.lower", |_, args| Ok(bytes(&args[0])?.to_ascii_lowercase()[..].into())),
    ("str.capitalize", |_, args| {
        let mut text = bytes(&args[0])?.to_vec();
        text.iter_mut().take(1).for_each(u8::make_ascii_uppercase);
        Ok(text[..].into())
    }),
    ("str.trim", trim),
    ("str.join", |runtime, args| {
        runtime.join(array(&args[1])?.elements().iter().map(|(_, it)| spelt(it)), bytes(&args[0])?)
    }),
    ("str.replace", replace),
    ("str.int2bin", |_, args| Ok(int(&args[0]).to_be_bytes()[..].into())),
    ("str.bin2int", |_, args| {
        Ok(Value::Int(bytes(&args[0])?.iter().fold(0, |int, &byte| int << 8 | i64::from(byte))))
    }),
    ("str.real2bin", |_, args| {
        Ok(match &args[0] {
            Value::Int(int) => int.to_le_bytes()[..].into(),
            real @ Value::Float(_) => as_real(real).unwrap_or_default().to_le_bytes()[..].into(),
            truth => [u8::from(is_true(truth))][..].into(),
        })
    }),
    ("str.b2s", |_, args| {
        Ok(match &args[0] {
            Value::Int(int) => int.to_le_bytes()[..].into(),
            real @ Value::Float(_) => as_real(real).unwrap_or_default().to_le_bytes()[..].into(),
            truth => [u8::from(is_true(truth))][..].into(),
        })
    }),
    ("str.bin2real", |_, args| Ok(f64::from_bits(word(&args[0])?).into())),
    ("str.s2b", |_, args| match lossy(&args[1])?.as_str() {
        "int" => Ok(Value::Int(word(&args[0])?.cast_signed())),
        "real" => Ok(f64::from_bits(word(&args[0])?).into()),
        "bool" => Ok((word(&args[0])? as u8 != 0).into()),
        other => Err(format!("`{other}` is not `int`, `real` or `bool`").into()),
    }),
    ("str.hex2bin", |_, args| {
        Ok(hex::decode(bytes(&args[0])?)
            .map_err(|error| format!("the text is not hexadecimal: {error}"))?[..]
            .into())
    }),
    ("str.bin2hex", |runtime, args| {
        runtime.warn(&INTERPRETER_QUIRK, || BIN2HEX_IS_MISSING.to_owned());
        runtime.reserve(bytes(&args[0])?.len() * 2)?;
        Ok(hex::encode_upper(bytes(&args[0])?).as_str().into())
    }),
    ("str.reg_match", matches),
    ("str.reg_equal", |runtime, args| {
        runtime.warn(&INTERPRETER_QUIRK, || REG_EQUAL_IS_WRONG.to_owned());
        Ok(pattern(runtime, args)?.whole(runtime, bytes(&args[1])?)?.is_some().into())
    }),
];

/// Up to eight bytes, the least significant first.
fn word(text: &Value) -> Result<u64> {
    Ok(bytes(text)?.iter().take(8).rev().fold(0, |word, &byte| word << 8 | u64::from(byte)))
}

fn substring(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, offset) = (bytes(&args[0])?, int(&args[1]));
    let rest = text.get(if offset < 0 { offset + text.len() as i64 } else { offset } as usize..);
    let rest =
        rest.ok_or_else(|| format!("the offset {offset} is outside a string of {}", text.len()))?;
    Ok(rest[..optional(args, 2).int().map_or(rest.len(), |it| rest.len().min(it as usize))].into())
}

fn trim(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (text, unwanted) =
        (bytes(&args[0])?, args.get(1).and_then(|it| bytes(it).ok()).unwrap_or(b" \t\n\r\x0b\0"));
    let is_kept = |byte: &u8| !unwanted.contains(byte);
    Ok(text
        .iter()
        .position(is_kept)
        .zip(text.iter().rposition(is_kept))
        .map_or(&[][..], |(first, last)| &text[first..=last])
        .into())
}

fn replace(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let entries = arrays::keyed(array(&args[0])?);
    // Key order is by length, so the longest that fits wins.
    let pairs: Vec<_> = entries
        .iter()
        .rev()
        .filter_map(|(key, value)| {
            Some((bytes(key).ok().filter(|it| !it.is_empty())?, spelt(value)))
        })
        .collect();
    let (mut rest, mut out) = (bytes(&args[1])?, Vec::new());
    while !rest.is_empty() {
        let (used, new) = pairs
            .iter()
            .find(|(key, _)| rest.starts_with(key))
            .map_or((1, &rest[..1]), |(key, value)| (key.len(), value));
        runtime.check_interrupt()?;
        runtime.reserve(out.len() + new.len())?;
        out.extend_from_slice(new);
        rest = &rest[used..];
    }
    Ok(out[..].into())
}

fn pattern(runtime: &Runtime, args: &[Value]) -> Result<Pattern> {
    Pattern::new(runtime, bytes(&args[0])?, Into::into)
}

fn matches(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let text = bytes(&args[1])?;
    let mut parts = Vec::new();
    for groups in pattern(runtime, args)?.all(text) {
        let mut groups = groups?;
        groups.rotate_left(1);
        parts.extend(groups.into_iter().flatten().map(|range| Value::from(&text[range])));
        runtime.reserve(size_of_val(&parts[..]))?;
    }
    if parts.len() > 1 {
        runtime.warn(&INTERPRETER_QUIRK, || {
            "Melang lists these results last first, and may leave one out".to_owned()
        });
    }
    Ok(if parts.is_empty() { Value::False } else { parts.into() })
}
