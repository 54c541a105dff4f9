//! Values as numbers and as text.

use mote_analyzer::wrench::arithmetic::Scalar;

use super::differences;
use crate::{
    error::Result,
    runtime::Runtime,
    value::{Event, MapKind, Text, Value, Walk},
};

impl From<Scalar> for Value {
    #[inline]
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Int(int) => Self::Int(int.into()),
            Scalar::Float(float) => f64::from(float).into(),
        }
    }
}

fn leaf_scalar(value: &Value) -> Scalar {
    match value {
        Value::Float(float) => Scalar::Float(float.get() as f32),
        Value::Str(text) => Scalar::Int(text.hash().cast_signed()),
        other => Scalar::Int(other.int().unwrap_or_default() as i32),
    }
}

/// What a key that is no container is matched by.
pub(super) fn hash(key: &Value) -> i32 {
    leaf_scalar(key).hash()
}

/// The value where a number is needed: a string or a container stands for its hash.
#[inline]
pub(super) fn scalar(runtime: &Runtime, value: &Value) -> Result<Scalar> {
    if value.holds_values() {
        content_hash(runtime, value).map(|it| Scalar::Int(it.cast_signed()))
    } else {
        Ok(leaf_scalar(value))
    }
}

fn mix(hash: u32, more: u32) -> u32 {
    (hash.rotate_left(13) ^ more).wrapping_mul(0x9e37_79b1).rotate_left(7)
}

/// A hash that is equal for containers with equal content, in whatever order a table got its keys.
fn content_hash(runtime: &Runtime, container: &Value) -> Result<u32> {
    /// An open container: the hash of its finished items, and of the one under way.
    struct Open {
        is_ordered: bool,
        items: u32,
        item: u32,
    }
    let end_item = |it: &mut Open| {
        let item = std::mem::replace(&mut it.item, 1);
        it.items = if it.is_ordered { mix(it.items, item) } else { it.items.wrapping_add(item) };
    };
    let mut open = vec![Open { is_ordered: true, items: 0, item: 0 }];
    for event in Walk::new(container) {
        runtime.check_interrupt()?;
        let finished = match event {
            Event::Enter(entered) => {
                let (is_ordered, items) = match entered {
                    Value::Map(map) if let MapKind::Instance(name) = map.kind() => (true, name),
                    Value::Map(_) => (false, 2),
                    _ => (true, 3),
                };
                open.push(Open { is_ordered, items, item: 1 });
                continue;
            }
            Event::NextItem | Event::KeyEnd => {
                open.last_mut().filter(|_| matches!(event, Event::NextItem)).map(end_item);
                continue;
            }
            Event::Leave(_) => open.pop().map_or(0, |mut it| {
                end_item(&mut it);
                it.items
            }),
            Event::Leaf(leaf) => leaf_scalar(&leaf).hash().cast_unsigned(),
            Event::Cycle(_) => 0,
        };
        if let Some(parent) = open.last_mut() {
            parent.item = mix(parent.item, finished);
        }
    }
    Ok(open[0].item)
}

/// Calls `use_text` with the value as `print` writes it.
#[inline]
pub(super) fn with_text<T>(
    runtime: &Runtime,
    value: &Value,
    use_text: impl FnOnce(&[u8]) -> Result<T>,
) -> Result<T> {
    match value {
        Value::Str(text) => use_text(text.bytes()),
        &Value::Int(int) => use_text(itoa::Buffer::new().format(int).as_bytes()),
        other => {
            differences::check_text(runtime, other);
            use_text(scalar(runtime, other)?.text().as_bytes())
        }
    }
}

pub(super) fn join(runtime: &Runtime, left: &Value, right: &Value) -> Result<Value> {
    let head = match left {
        Value::Str(text) => text.clone(),
        other => with_text(runtime, other, |text| Ok(Text::new(text)))?,
    };
    with_text(runtime, right, |tail| {
        runtime.reserve(head.bytes().len() + tail.len()).map(|()| Value::Str(head.joined(tail)))
    })
}

/// The value as a literal; an instance is written like a hash table of its members.
pub(super) fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
    let mut out = String::new();
    for event in Walk::new(value) {
        match event {
            Event::Leaf(Value::Str(text)) => out += &quoted(text.bytes()),
            Event::Leaf(number) => out += &leaf_scalar(&number).text(),
            Event::Enter(Value::Map(map)) if map.len() == 0 => out += "{:",
            Event::Enter(_) => out += "{",
            Event::Leave(_) => out += "}",
            Event::Cycle(_) => out += "{...}",
            Event::NextItem => out += ", ",
            Event::KeyEnd => out += ": ",
        }
        runtime.reserve(out.len())?;
        runtime.check_interrupt()?;
    }
    Ok(out)
}

fn quoted(bytes: &[u8]) -> String {
    let escaped = |byte: u8| format!("\\0{byte}");
    let mut out = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => out.extend(c.escape_default()),
                _ if c.is_control() => out.extend(c.to_string().bytes().map(escaped)),
                _ => out.push(c),
            }
        }
        out.extend(chunk.invalid().iter().copied().map(escaped));
    }
    out + "\""
}
