//! `iformat` and `fformat`, and the one buffer that they share with other string functions.

use mote_analyzer::fscript::{Conversion, Format, Formatted, LIBRARY_QUIRK, UNPORTABLE_NUMBER};

use super::State;
use crate::{
    error::Result,
    fscript::{
        BAD_PARAMS, error,
        numbers::{float, int},
        text,
    },
    native::{NativeFn, bytes},
    printf::Specification,
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("iformat", |runtime, args| format(runtime, args, Formatted::Integer)),
    ("fformat", |runtime, args| format(runtime, args, Formatted::Float)),
];

/// The longest text that the buffer holds at first, and the most that `iformat` ever uses.
const USUAL_ROOM: usize = 63;
/// No more of a wide field than this can be kept.
const MAX_WIDTH: usize = 10_000;

/// The longest text that the device's buffer holds.
pub(super) struct Room(usize);

impl Default for Room {
    fn default() -> Self {
        Self(USUAL_ROOM)
    }
}

/// Notes that a function has had `length` bytes in the buffer, which grows as needed.
pub(super) fn use_buffer(runtime: &mut Runtime, length: usize) {
    let Room(room) = &mut runtime.library_state::<State>().room;
    *room = length.max(*room);
}

/// Notes that `replace` has put a buffer of just `length` bytes in its place.
pub(super) fn replace_buffer(runtime: &mut Runtime, length: usize) {
    runtime.library_state::<State>().room = Room(length);
}

fn format(runtime: &mut Runtime, args: &[Value], kind: Formatted) -> Result<Value> {
    let Format { before: mut out, conversion, after } =
        Format::parse(bytes(&args[0])?, kind).map_err(|problem| error(BAD_PARAMS, problem))?;
    match (conversion, kind) {
        (Some(it), Formatted::Integer) => write_integer(runtime, &it, int(&args[1]), &mut out),
        (Some(it), Formatted::Float) => write_float(&it, float(&args[1]) as f32, &mut out),
        (None, _) => {}
    }
    out.extend(after);

    let Room(room) = runtime.library_state::<State>().room;
    let kept = if kind == Formatted::Integer { room.min(USUAL_ROOM) } else { room } - 1;
    if out.len() > kept {
        runtime.warn(&LIBRARY_QUIRK, || match room {
            ..USUAL_ROOM => format!(
                "the device keeps only {kept} bytes of this, since a `replace` has shrunk its \
                 buffer; format before replacing"
            ),
            _ => format!("the device keeps only {kept} bytes of this; add the rest with `+`"),
        });
        out.truncate(kept);
    }
    Ok(text::string(&out))
}

/// The conversion without the flags that C ignores for this value.
fn specification(conversion: &Conversion<'_>, ignored: &[u8]) -> Specification {
    let flags = conversion.flags.iter().filter(|flag| !ignored.contains(flag));
    let written: Vec<_> = flags.chain(conversion.measures).copied().collect();
    let mut specification = Specification::read(&mut &written[..]);
    specification.width = specification.width.min(MAX_WIDTH);
    specification
}

fn write_integer(runtime: &Runtime, conversion: &Conversion<'_>, int: i32, out: &mut Vec<u8>) {
    let is_signed = b"di".contains(&conversion.letter);
    if conversion.size.starts_with(b"l") && is_signed && int < 0 {
        runtime.warn(&UNPORTABLE_NUMBER, || {
            "where `l` means 64 bits, the device prints this as a large number; leave it out".into()
        });
    }
    let int = match (conversion.size, is_signed) {
        (b"hh", true) => (int as i8).into(),
        (b"hh", false) => (int as u8).into(),
        (b"h", true) => (int as i16).into(),
        (b"h", false) => (int as u16).into(),
        _ => int,
    };
    let has_precision = conversion.measures.contains(&b'.');
    let ignored = [has_precision.then_some(b'0'), (int == 0).then_some(b'#')];
    let specification =
        specification(conversion, &ignored.into_iter().flatten().collect::<Vec<_>>());
    if let Some((prefix, digits)) = specification.integer(conversion.letter, int) {
        specification.write(conversion.letter, prefix, &digits, out);
    }
}

fn write_float(conversion: &Conversion<'_>, float: f32, out: &mut Vec<u8>) {
    let specification = specification(conversion, if float.is_finite() { b"" } else { b"0" });
    if let Some((sign, digits)) = specification.float(conversion.letter, float.into()) {
        specification.write(conversion.letter, sign, &digits, out);
    }
}
