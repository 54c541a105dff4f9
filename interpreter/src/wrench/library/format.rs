//! Printing, and `printf` formats.

use super::{bytes, from_int};
use crate::{
    error::Result,
    native::NativeFn,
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

/// What stands between a `%` and its letter.
#[derive(Default)]
struct Specification {
    is_left_aligned: bool,
    is_zero_padded: bool,
    has_prefix: bool,
    width: usize,
    precision: Option<usize>,
}

fn read_number(format: &mut &[u8]) -> usize {
    let (digits, rest) =
        format.split_at(format.iter().take_while(|it| it.is_ascii_digit()).count());
    *format = rest;
    digits.iter().fold(0, |value: usize, digit| {
        value.saturating_mul(10).saturating_add(usize::from(digit - b'0'))
    })
}

impl Specification {
    fn read(format: &mut &[u8]) -> Self {
        let (flags, rest) =
            format.split_at(format.iter().take_while(|it| b"-0#".contains(it)).count());
        *format = rest;
        let width = read_number(format);
        let precision = format.strip_prefix(b".").map(|rest| {
            *format = rest;
            read_number(format).min(60)
        });
        let has = |flag| flags.contains(&flag);
        Self {
            is_left_aligned: has(b'-'),
            is_zero_padded: has(b'0'),
            has_prefix: has(b'#'),
            width,
            precision,
        }
    }

    /// The sign or radix prefix of `value` under `letter`, and the rest; `None` for an unknown letter.
    fn convert(
        &self,
        runtime: &Runtime,
        letter: u8,
        value: &Value,
    ) -> Result<Option<(&'static str, Vec<u8>)>> {
        let number = scalar(runtime, value)?;
        let (int, float) = (number.int(), number.float());
        let sign = |is_negative| if is_negative { "-" } else { "" };
        let prefix = |prefix| if self.has_prefix { prefix } else { "" };
        let (prefix, digits) = match letter {
            b's' => return Ok(Some(("", text(runtime, value)?))),
            b'c' => return Ok(Some(("", vec![int as u8]))),
            b'd' | b'i' => (sign(int < 0), int.unsigned_abs().to_string()),
            b'u' => ("", int.cast_unsigned().to_string()),
            b'x' => (prefix("0x"), format!("{int:x}")),
            b'X' => (prefix("0x"), format!("{int:X}")),
            b'p' => ("0x", format!("{int:X}")),
            b'o' => (prefix("0"), format!("{int:o}")),
            b'b' => (prefix("0b"), format!("{int:b}")),
            b'f' => (sign(float < 0.0), format!("{:.*}", self.precision.unwrap_or(6), float.abs())),
            b'g' => (sign(float < 0.0), float.abs().to_string()),
            _ => return Ok(None),
        };
        Ok(Some((prefix, digits.into_bytes())))
    }

    fn write(&self, letter: u8, prefix: &str, body: &[u8], out: &mut Vec<u8>) {
        let padding = self.width.saturating_sub(prefix.len() + body.len());
        let (before, zeros, after) = match self {
            Self { is_left_aligned: true, .. } => (0, 0, padding),
            Self { is_zero_padded: true, .. } if !b"sc".contains(&letter) => (0, padding, 0),
            _ => (padding, 0, 0),
        };
        let fill = std::iter::repeat_n;
        out.extend(
            fill(b' ', before)
                .chain(prefix.bytes())
                .chain(fill(b'0', zeros))
                .chain(body.iter().copied())
                .chain(fill(b' ', after)),
        );
    }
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
                    specification.convert(runtime, letter, values.next().unwrap_or(&ZERO))? =>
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
