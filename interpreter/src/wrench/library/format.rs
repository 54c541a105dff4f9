//! Printing, and `printf` formats.

use super::{bytes, from_int};
use crate::{
    error::Result,
    native::NativeFn,
    printf::{Converted, Specification},
    runtime::Runtime,
    value::Value,
    wrench::{
        ZERO,
        values::{literal, scalar, with_text},
    },
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("print", |runtime, args| print(runtime, args, b"")),
    ("println", |runtime, args| print(runtime, args, b"\n")),
    ("str::format", |runtime, args| Ok(format(runtime, args)?[..].into())),
    ("str::sprintf", |runtime, args| Ok(format(runtime, &args[1..])?[..].into())),
    ("str::printf", |runtime, args| {
        let text = format(runtime, args)?;
        runtime.host.write(&text)?;
        from_int(text.len() as i32)
    }),
    ("str::tprint", |runtime, args| {
        let text: Vec<_> = args.iter().map(|arg| literal(runtime, arg)).collect::<Result<_>>()?;
        runtime.host.write((text.join(" ") + "\n").as_bytes())?;
        Ok(ZERO)
    }),
];

fn text(runtime: &Runtime, value: &Value) -> Result<Vec<u8>> {
    with_text(runtime, value, |text| Ok(text.to_vec()))
}

fn print(runtime: &mut Runtime, args: &[Value], end: &[u8]) -> Result<Value> {
    for arg in args {
        let text = text(runtime, arg)?;
        runtime.host.write(&text)?;
    }
    runtime.host.write(end)?;
    Ok(ZERO)
}

/// The sign or radix prefix of `value` under `letter`, and the rest; `None` for an unknown letter.
fn convert(
    runtime: &Runtime,
    specification: &Specification,
    letter: u8,
    value: &Value,
) -> Result<Option<Converted>> {
    let number = scalar(runtime, value)?;
    Ok(match letter {
        b's' => Some(("", text(runtime, value)?)),
        b'p' => Some(("0x", format!("{:X}", number.int()).into_bytes())),
        b'X' if specification.has_prefix => {
            Some(("0x", format!("{:X}", number.int()).into_bytes()))
        }
        b'f' | b'g' => specification.float(letter, number.float().into()),
        _ => specification.integer(letter, number.int()),
    })
}

/// Fills the format in `args[0]` with the other arguments. One that is missing is 0.
fn format(runtime: &Runtime, args: &[Value]) -> Result<Vec<u8>> {
    let (mut format, mut values) = (bytes(&args[0])?, args[1..].iter());
    let mut out = Vec::new();
    while let Some(&byte) = format.split_off_first() {
        if byte != b'%' {
            out.push(byte);
            continue;
        }
        let specification = Specification::read(&mut format);
        match format.split_off_first() {
            Some(b'%') => out.push(b'%'),
            Some(&letter)
                if let Some((prefix, body)) =
                    convert(runtime, &specification, letter, values.next().unwrap_or(&ZERO))? =>
            {
                runtime.reserve(
                    out.len().saturating_add(specification.width).saturating_add(body.len()),
                )?;
                specification.write(letter, prefix, &body, &mut out);
            }
            _ => {}
        }
    }
    Ok(out)
}
