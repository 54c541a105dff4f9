//! The implementation of what the analyzer declares.

mod console;
mod core;
mod darwin;
mod fibers;
mod intrinsics;
mod numbers;
mod regex;
mod runtime;
mod sequences;
mod sqlite;
mod streams;
mod strings;
mod system;
mod tables;

use std::{any::Any, time::Instant};

use rustc_hash::FxHashMap;

use super::{
    ZERO,
    floats::Floats,
    is_of_2017, iterators,
    text::{noun, own_name},
};
use crate::{
    error::{Result, Trap},
    heap::Charge,
    native::{self, NativeFn},
    runtime::Runtime,
    value::{CompoundKind, Map, MapKind, Value},
    vm::Exception,
};

const TABLES: [&[(&str, NativeFn)]; 14] = [
    console::FUNCTIONS,
    core::FUNCTIONS,
    darwin::FUNCTIONS,
    fibers::FUNCTIONS,
    intrinsics::FUNCTIONS,
    numbers::FUNCTIONS,
    regex::FUNCTIONS,
    runtime::FUNCTIONS,
    sequences::FUNCTIONS,
    sqlite::FUNCTIONS,
    streams::FUNCTIONS,
    strings::FUNCTIONS,
    system::FUNCTIONS,
    tables::FUNCTIONS,
];

pub(super) fn function(name: &str) -> Option<NativeFn> {
    native::find(&TABLES, name)
}

pub(super) fn constant(name: &str, runtime: &Runtime) -> Option<Value> {
    numbers::constant(name, runtime)
        .or_else(|| streams::constant(name))
        .or_else(|| system::constant(name, runtime))
        .or_else(|| sqlite::constant(name))
        .or_else(|| darwin::constant(name))
}

pub(super) fn takes_cells(name: &str) -> bool {
    match name.rsplit_once('.').unwrap_or(("", name)) {
        ("string", own) => {
            matches!(own, "assign" | "append" | "insert" | "erase" | "replace" | "cut" | "clear")
        }
        ("number", own) => !own.starts_with("is_"),
        ("darwin.core", own) => own.starts_with("set_"),
        _ => matches!(
            name,
            "swap"
                | "move"
                | "#address"
                | "#last"
                | "#choose"
                | "#apply"
                | "fiber.create"
                | "context.link_var"
                | "runtime.await"
        ),
    }
}

/// What the library keeps between calls.
struct State {
    /// The significant digits that a float is printed with.
    precision: usize,
    started: Instant,
    /// The function for each suffix of a literal.
    suffixes: FxHashMap<Vec<u8>, (Value, Charge)>,
    screen: darwin::Screen,
    floats: Floats,
}

const USUAL_PRECISION: usize = 8;

impl Default for State {
    fn default() -> Self {
        Self {
            precision: USUAL_PRECISION,
            started: Instant::now(),
            suffixes: FxHashMap::default(),
            screen: darwin::Screen::default(),
            floats: Floats::default(),
        }
    }
}

pub(super) fn precision(runtime: &Runtime) -> usize {
    runtime.shared_library_state::<State>().precision
}

pub(super) fn floats(runtime: &Runtime) -> &Floats {
    &runtime.shared_library_state::<State>().floats
}

/// The module whose functions are the methods of `value`.
pub(super) fn module_of(value: &Value) -> Option<&'static str> {
    fn if_is<T: Any>(value: &Value, module: &'static str) -> Option<&'static str> {
        value.foreign::<T>().map(|_| module)
    }
    Some(match value {
        Value::Int(_) | Value::Float(_) => "number",
        Value::Byte(_) => "char",
        Value::Str(_) => "string",
        Value::Array(_) => "array",
        Value::Map(map) if map.kind() == MapKind::ByValue => "hash_map",
        Value::Map(map) if map.kind() == MapKind::Set => "hash_set",
        Value::Compound(it) => match it.kind {
            CompoundKind::Pair => "pair",
            CompoundKind::List => "list",
            CompoundKind::Iterator if iterators::is_in_list(it) => "list.iterator",
            CompoundKind::Iterator => "array.iterator",
            _ => return None,
        },
        Value::Foreign(_) => {
            return if_is::<streams::Output>(value, "iostream.ostream")
                .or_else(|| if_is::<streams::Input>(value, "iostream.istream"))
                .or_else(|| if_is::<streams::CharBuffer>(value, "iostream.char_buff"))
                .or_else(|| if_is::<Exception>(value, "exception"))
                .or_else(|| if_is::<fibers::Handle>(value, "fiber"))
                .or_else(|| if_is::<runtime::Time>(value, "runtime.time_type"))
                .or_else(|| if_is::<system::Entry>(value, "system.path.info"))
                .or_else(|| if_is::<regex::Pattern>(value, "regex"))
                .or_else(|| if_is::<regex::Match>(value, "regex.result"))
                .or_else(|| if_is::<sqlite::Database>(value, "sqlite"))
                .or_else(|| if_is::<sqlite::Statement>(value, "sqlite.statement"))
                .or_else(|| if_is::<darwin::Drawable>(value, "darwin.drawable"))
                .or_else(|| if_is::<darwin::Pixel>(value, "darwin.core"));
        }
        _ => return None,
    })
}

/// A property of one of the library's objects.
pub(super) fn property(object: &Value, name: &[u8]) -> Option<Value> {
    match (object.foreign(), object.foreign(), object.foreign()) {
        (Some(Exception(message)), ..) => (name == b"what").then(|| message.clone()),
        (_, Some(time), _) => runtime::Time::part(time, name),
        (.., entry) => system::Entry::part(entry?, name),
    }
}

/// The text of one of the library's objects, if it has one.
pub(super) fn describe(object: &Value) -> Option<String> {
    let time = object.foreign().map(runtime::Time::describe);
    time.or_else(|| object.foreign().map(streams::CharBuffer::text))
}

/// What `new` makes of `ty`, if that is one of the library's types.
pub(super) fn instance(ty: &Value) -> Option<Value> {
    let Value::Map(module) = ty else { return None };
    Some(match own_name(module).filter(|_| module.kind() == MapKind::Namespace)?.as_str() {
        "number" | "integer" => ZERO,
        "float" => 0.0.into(),
        "boolean" => Value::True,
        "char" => Value::Byte(0),
        "string" => "".into(),
        "pointer" => Value::Null,
        "array" => Vec::new().into(),
        "list" => iterators::list(Vec::new()),
        "pair" => iterators::pair(ZERO, ZERO),
        "hash_map" => Value::Map(Map::new(MapKind::ByValue, Vec::new())),
        "hash_set" => Value::Map(Map::new(MapKind::Set, Vec::new())),
        "iostream.char_buff" => Value::wrap(streams::CharBuffer::default()),
        _ => return None,
    })
}

/// What a function gives that has no result.
fn nothing(runtime: &Runtime) -> Result<Value> {
    Ok(if is_of_2017(runtime) { ZERO } else { Value::Null })
}

#[cold]
fn mismatch(wanted: &str, given: &Value) -> Trap {
    format!("{wanted} is needed here, not {}", noun(given)).into()
}

/// An argument that must be one of the library's objects.
fn object<'v, T: Any>(value: &'v Value, wanted: &str) -> Result<&'v T> {
    value.foreign().ok_or_else(|| mismatch(wanted, value))
}

fn character(value: &Value) -> Result<u8> {
    match value.plain() {
        Value::Byte(byte) => Ok(byte as u8),
        other => Err(mismatch("a char", &other)),
    }
}

/// A property, as a function of its module.
fn accessor(args: &[Value], name: &str) -> Result<Value> {
    super::members::property(&args[0], name.as_bytes())
        .unwrap_or_else(|| Err(format!("{} has no `{name}`", noun(&args[0])).into()))
}

fn lossy(value: &Value) -> Result<String> {
    Ok(String::from_utf8_lossy(native::bytes(&value.plain())?).into_owned())
}

#[cfg(test)]
mod tests {
    use mote_analyzer::{Environment, library::ItemKind};
    use mote_syntax::Language;

    use super::*;
    use crate::CapturedOutput;

    #[test]
    fn declarations_and_implementations_are_the_same_set() {
        let environment = Environment::standard(Language::CovScript);
        let runtime = Runtime::new(environment.clone(), Box::new(CapturedOutput::default()));
        let mut declared = Vec::new();
        for (_, item) in environment.library.items() {
            match item.kind {
                ItemKind::Function(_) => declared.push(item.name.as_str()),
                ItemKind::Constant(_) => {
                    assert!(constant(&item.name, &runtime).is_some(), "{}", item.name)
                }
                _ => {}
            }
        }
        let mut implemented: Vec<_> = TABLES
            .iter()
            .copied()
            .flatten()
            .map(|it| it.0)
            .filter(|it| !it.starts_with('#'))
            .collect();
        declared.sort_unstable();
        implemented.sort_unstable();
        assert_eq!(declared, implemented);
    }
}
