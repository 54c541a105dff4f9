//! `json`.

use std::{cell::Cell, fmt};

use mote_analyzer::melang::INTERPRETER_QUIRK;
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::{
    error::{Result, Trap},
    melang::{arrays, text::spelt},
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::Value,
};

/// As deep as decoding goes. An array that holds itself passes it too.
const MAX_DEPTH: usize = 127;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("json.encode", |runtime, args| {
        let mut out = Vec::new();
        Ok(if encode(runtime, &args[0], 0, &mut out)? { out[..].into() } else { Value::False })
    }),
    ("json.decode", |runtime, args| {
        let mut reader = serde_json::Deserializer::from_slice(bytes(&args[0])?);
        let stop = Cell::new(None);
        let decoded = Decoder { runtime, stop: &stop }
            .deserialize(&mut reader)
            .ok()
            .filter(|it| reader.end().is_ok() && matches!(it, Value::Array(_)));
        if let Some(trap) = stop.take() {
            return Err(trap);
        }
        Ok(decoded.unwrap_or(Value::False))
    }),
];

fn whole(real: f64) -> Value {
    if real.fract() == 0.0 && real.abs() < i64::MAX as f64 {
        Value::Int(real as i64)
    } else {
        real.into()
    }
}

fn warn_if_rounded(runtime: &Runtime, int: i64) {
    if int as f64 as i128 != i128::from(int) {
        runtime.warn(&INTERPRETER_QUIRK, || {
            format!(
                "Melang's JSON takes {int} through a real, which rounds it; keep it in a string"
            )
        });
    }
}

/// Tells whether `value` can be JSON.
fn encode(runtime: &Runtime, value: &Value, depth: usize, out: &mut Vec<u8>) -> Result<bool> {
    runtime.check_interrupt()?;
    runtime.reserve(out.len())?;
    match value {
        Value::Null => out.extend(b"null"),
        Value::True | Value::False => out.extend(&*spelt(value)),
        &Value::Int(int) => {
            warn_if_rounded(runtime, int);
            out.extend(&*spelt(value));
        }
        Value::Float(real) if real.get().is_finite() => out.extend(&*spelt(&whole(real.get()))),
        Value::Str(text) => {
            if text.bytes().contains(&b'\n') {
                runtime.warn(&INTERPRETER_QUIRK, || {
                    "Melang leaves this line end unescaped, which is not JSON".to_owned()
                });
            }
            _ = serde_json::to_writer(out, &text.to_str());
        }
        Value::Array(array) if depth < MAX_DEPTH => {
            let keyed = arrays::keyed(array);
            let (brackets, entries) = match keyed.len() {
                0 if array.count() == array.len() => (b"[]", arrays::entries(array)),
                count
                    if count == array.count()
                        && keyed.iter().all(|(key, _)| matches!(key, Value::Str(_))) =>
                {
                    (b"{}", keyed)
                }
                _ => return Ok(false),
            };
            out.push(brackets[0]);
            for (index, (key, value)) in entries.iter().enumerate() {
                out.extend((index > 0).then_some(b','));
                if matches!(key, Value::Str(_)) && encode(runtime, key, depth, out)? {
                    out.push(b':');
                }
                if !encode(runtime, value, depth + 1, out)? {
                    return Ok(false);
                }
            }
            out.push(brackets[1]);
        }
        _ => return Ok(false),
    }
    Ok(true)
}

#[derive(Clone, Copy)]
struct Decoder<'r> {
    runtime: &'r Runtime,
    /// The limit that decoding has met. That stops the script, where bad JSON only gives `false`.
    stop: &'r Cell<Option<Trap>>,
}

impl Decoder<'_> {
    fn unless_stopped<T, E: de::Error>(self, outcome: Result<T>) -> Result<T, E> {
        outcome.map_err(|trap| {
            self.stop.set(Some(trap));
            E::custom("it is too large")
        })
    }
}

impl<'de> DeserializeSeed<'de> for Decoder<'_> {
    type Value = Value;

    fn deserialize<D: de::Deserializer<'de>>(self, reader: D) -> Result<Value, D::Error> {
        self.unless_stopped(self.runtime.after_allocation())?;
        reader.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Decoder<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    fn visit_i64<E>(self, int: i64) -> Result<Value, E> {
        warn_if_rounded(self.runtime, int);
        Ok(Value::Int(int))
    }

    fn visit_u64<E: de::Error>(self, int: u64) -> Result<Value, E> {
        i64::try_from(int).map_or(Ok((int as f64).into()), |int| self.visit_i64(int))
    }

    fn visit_f64<E>(self, real: f64) -> Result<Value, E> {
        Ok(whole(real))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut decoded = Vec::new();
        while let Some(item) = items.next_element_seed(self)? {
            decoded.push(item);
            self.unless_stopped(self.runtime.reserve(size_of_val(&decoded[..])))?;
        }
        Ok(decoded.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let entries: Vec<_> =
            std::iter::from_fn(|| entries.next_entry_seed(self, self).transpose())
                .collect::<Result<_, _>>()?;
        self.unless_stopped(arrays::of(self.runtime, entries))
    }
}
