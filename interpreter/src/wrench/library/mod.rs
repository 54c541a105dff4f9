//! The implementation of what the analyzer's `library.toml` declares.
//!
//! Arguments that do not fit a declaration never get here: the call gives 0, as on the device.

mod collections;
mod files;
mod format;
mod numbers;
mod serialize;
mod strings;
mod system;

use std::{collections::BTreeMap, fs::File, time::Instant};

use mote_analyzer::wrench::arithmetic::Scalar;
use rustc_hash::FxHashMap;

use super::differences::History;
use crate::{
    error::Result,
    heap::Charge,
    native::{self, NativeFn, bytes},
    value::Value,
};

const TABLES: [&[(&str, NativeFn)]; 7] = [
    collections::FUNCTIONS,
    files::FUNCTIONS,
    format::FUNCTIONS,
    numbers::FUNCTIONS,
    serialize::FUNCTIONS,
    strings::FUNCTIONS,
    system::FUNCTIONS,
];

pub(super) fn function(name: &str) -> Option<NativeFn> {
    native::find(&TABLES, name)
}

/// What the library keeps between calls.
pub(super) struct State {
    pub(super) history: History,
    seed: i32,
    messages: FxHashMap<i32, i32>,
    messages_charge: Charge,
    files: BTreeMap<i32, File>,
    started: Instant,
}

impl Default for State {
    fn default() -> Self {
        Self {
            history: History::default(),
            seed: 0xa5eed,
            messages: FxHashMap::default(),
            messages_charge: Charge::default(),
            files: BTreeMap::new(),
            started: Instant::now(),
        }
    }
}

fn number(value: &Value) -> Scalar {
    match value {
        Value::Float(float) => Scalar::Float(float.get() as f32),
        other => Scalar::Int(other.int().unwrap_or_default() as i32),
    }
}

fn int(value: &Value) -> i32 {
    number(value).int()
}

/// A position or a length. As on the device it is unsigned, so a negative one is very large.
fn size(value: &Value) -> usize {
    int(value).cast_unsigned() as usize
}

fn from_int(int: impl Into<i32>) -> Result<Value> {
    Ok(Scalar::Int(int.into()).into())
}

#[cfg(test)]
mod tests {
    use mote_analyzer::{Environment, wrench::DEVICE_LIBRARY};
    use mote_syntax::Language;

    use super::*;

    #[test]
    fn declarations_and_implementations_are_the_same_set() {
        let library = Environment::standard(Language::Wrench).library;
        assert!(library.items().all(|(_, item)| !item.doc.is_empty()
            && (item.signature().is_some() || item.value.is_some())));
        let functions = library
            .items()
            .filter(|(_, it)| it.signature().is_some())
            .map(|(_, it)| it.name.as_str());
        let mut declared: Vec<_> =
            functions.filter(|name| !DEVICE_LIBRARY.contains(&format!("\"{name}\""))).collect();
        let mut implemented: Vec<_> = TABLES.into_iter().flatten().map(|&(name, _)| name).collect();
        declared.sort_unstable();
        implemented.sort_unstable();
        assert_eq!(declared, implemented);
    }
}
