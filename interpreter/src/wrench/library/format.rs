//! Printing, and `printf` formats.

use mote_analyzer::wrench::{
    arithmetic::Scalar,
    device::format::{Conversion, Piece, next_piece},
};

use super::{bytes, from_int};
use crate::{
    error::Result,
    native::NativeFn,
    printf::Specification,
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

/// What the device writes for the int under `letter`. It keeps only so many digits.
fn digits(letter: u8, int: i32) -> String {
    let bits = int.cast_unsigned();
    match letter {
        b'd' | b'i' => int.unsigned_abs().to_string(),
        b'b' => format!("{:b}", bits & 0xffff),
        b'o' => format!("{:o}", bits & 0o77777),
        b'x' => format!("{bits:x}"),
        b'X' | b'p' => format!("{bits:X}"),
        _ => bits.to_string(),
    }
}

/// Writes `sign` and `body`. The device pads before the sign, and does not count it: `%4d` of -7 takes five bytes.
fn write_padded(conversion: &Conversion<'_>, sign: &str, body: &[u8], out: &mut Vec<u8>) {
    let padding = conversion.width.saturating_sub(body.len());
    if !conversion.is_left_justified {
        let has_zeros = conversion.pads_with_zeros && conversion.letter != b's';
        out.resize(out.len() + padding, if has_zeros { b'0' } else { b' ' });
    }
    out.extend(sign.as_bytes());
    if conversion.has_prefix || conversion.letter == b'p' {
        out.extend(b"0x");
    }
    out.extend(body);
    if conversion.is_left_justified {
        out.resize(out.len() + padding, b' ');
    }
}

/// Writes `float` as C does.
fn write_float(conversion: &Conversion<'_>, float: Scalar, out: &mut Vec<u8>) {
    let specification = Specification::read(&mut &*conversion.written);
    if let Some((sign, body)) = specification.float(conversion.letter, float.float().into()) {
        specification.write(conversion.letter, sign, &body, out);
    }
}

/// Fills the format in `args[0]` with the other arguments.
fn format(runtime: &Runtime, args: &[Value]) -> Result<Vec<u8>> {
    let has_floats = runtime.environment.library.build().float_formats;
    let (mut format, mut values) = (bytes(&args[0])?, args[1..].iter());
    let mut out = Vec::new();
    while let Some(piece) = next_piece(&mut format, has_floats) {
        let conversion = match piece {
            Piece::Conversion(it) if it.is_known(has_floats) => it,
            Piece::Conversion(_) => continue,
            Piece::Byte(byte) => {
                out.push(byte);
                continue;
            }
        };
        runtime.reserve(out.len().saturating_add(conversion.width))?;
        let value = values.next();
        let number = || scalar(runtime, value.unwrap_or(&ZERO));
        match (conversion.letter, value) {
            (b's', Some(Value::Str(text))) => write_padded(&conversion, "", text.bytes(), &mut out),
            (b's', Some(_)) => return Ok(Vec::new()),
            (b's', None) => write_padded(&conversion, "", b"", &mut out),
            (b'c', Some(_)) => out.push(number()?.int() as u8),
            (b'c', None) => {}
            (b'f' | b'g', _) => {
                write_float(&conversion, number()?, &mut out);
                // The device hands C's `snprintf` one byte of the format too many.
                out.extend(format.first());
            }
            (letter, _) => {
                let int = number()?.int();
                let sign = if int < 0 && matches!(letter, b'd' | b'i') { "-" } else { "" };
                write_padded(&conversion, sign, digits(letter, int).as_bytes(), &mut out);
            }
        }
    }
    Ok(out)
}
