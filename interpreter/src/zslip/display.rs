//! Values as text.

use mote_analyzer::zslip::values;

use crate::{
    error::Result,
    runtime::Runtime,
    value::{Event, Text, Value, Walk},
};

/// The values as `print` writes them, with `separator` between them.
pub(super) fn joined(runtime: &Runtime, values: &[Value], separator: &[u8]) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    for (index, value) in values.iter().enumerate() {
        out.extend(if index > 0 { separator } else { b"" });
        match value {
            Value::Str(text) => out.extend(text.bytes()),
            Value::Array(_) | Value::Map(_) => write_literal(runtime, value, &mut out)?,
            _ => write_leaf(value, &mut out),
        }
        runtime.reserve(out.len())?;
        runtime.check_interrupt()?;
    }
    Ok(out)
}

pub(super) fn text(runtime: &Runtime, value: &Value) -> Result<Value> {
    joined(runtime, std::slice::from_ref(value), b"").map(|bytes| Value::Str(Text::new(&bytes)))
}

/// The value as it stands inside a container: a string has quotes.
pub(super) fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
    let mut out = Vec::new();
    write_literal(runtime, value, &mut out)?;
    Ok(String::from_utf8_lossy(&out).into_owned())
}

fn write_literal(runtime: &Runtime, value: &Value, out: &mut Vec<u8>) -> Result<()> {
    for event in Walk::new(value) {
        let punctuation = match event {
            Event::Leaf(leaf) => {
                write_leaf(&leaf, out);
                ""
            }
            Event::Enter(Value::Array(_)) => "[",
            Event::Enter(_) => "{",
            Event::Leave(Value::Array(_)) => "]",
            Event::Leave(_) => "}",
            Event::Cycle(Value::Array(_)) => "[...]",
            Event::Cycle(_) => "{...}",
            Event::NextItem => ", ",
            Event::KeyEnd => ": ",
        };
        out.extend(punctuation.as_bytes());
        runtime.reserve(out.len())?;
        runtime.check_interrupt()?;
    }
    Ok(())
}

fn write_leaf(value: &Value, out: &mut Vec<u8>) {
    match value {
        &Value::Int(int) => out.extend(itoa::Buffer::new().format(int).as_bytes()),
        Value::Str(text) => out.extend(values::quoted(&text.to_str()).as_bytes()),
        _ => out.extend(
            value.constant().map_or_else(|| "<fn>".to_owned(), |it| values::text(&it)).as_bytes(),
        ),
    }
}
