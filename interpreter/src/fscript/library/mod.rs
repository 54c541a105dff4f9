//! The implementation of what the analyzer declares.

mod arrays;
mod buffers;
mod core;
mod dates;
mod documents;
mod files;
mod math;
mod streams;
mod strings;
mod typed_arrays;
mod ubjson;

use std::{any::Any, rc::Rc};

use super::{
    BAD_PARAMS, error,
    numbers::size,
    objects::{Binary, Members, Pointer},
    warning,
};
use crate::{
    error::Result,
    native::{self, NativeFn},
    value::{Bytes, Value},
};

const TABLES: [&[(&str, NativeFn)]; 14] = [
    arrays::FUNCTIONS,
    buffers::FUNCTIONS,
    buffers::READERS,
    buffers::WRITERS,
    core::FUNCTIONS,
    dates::FUNCTIONS,
    documents::FUNCTIONS,
    files::FUNCTIONS,
    math::FUNCTIONS,
    streams::FUNCTIONS,
    streams::READERS,
    streams::WRITERS,
    strings::FUNCTIONS,
    typed_arrays::FUNCTIONS,
];

pub(super) fn function(name: &str) -> Option<NativeFn> {
    native::find(&TABLES, name)
}

/// A table of one function for each type of number, whose names are `prefix` and the type's.
macro_rules! for_each_number {
    ($prefix:literal, $function:ident) => {
        for_each_number!(
            $prefix, $function, "int8" I8 "uint8" U8 "int16" I16 "uint16" U16 "int32" I32 "uint32" U32 "int64" I64 "uint64" U64
            "float" F32 "double" F64
        )
    };
    ($prefix:literal, $function:ident, $($name:literal $kind:ident)*) => {
        &[$((concat!($prefix, $name), |runtime, args| $function(runtime, args, Kind::$kind))),*]
    };
}
use for_each_number;

pub(super) fn members(object: &Value) -> Option<&dyn Members> {
    fn view<T: Members + Any>(object: &Value) -> Option<&dyn Members> {
        object.foreign::<T>().map(|it| it as &dyn Members)
    }
    [
        view::<buffers::Buffer>,
        view::<dates::Date>,
        view::<documents::Document>,
        view::<typed_arrays::TypedArray>,
    ]
    .iter()
    .find_map(|view| view(object))
}

/// What the library keeps between calls.
#[derive(Default)]
struct State {
    /// How many seconds the script has set its clock ahead.
    clock_offset: i64,
    settings: Option<Value>,
}

/// The first argument, which must be a `T`.
fn receiver<'v, T: Any>(args: &'v [Value], noun: &str) -> Result<&'v T> {
    args[0].foreign().ok_or_else(|| warning(format!("the first argument is not {noun}")))
}

/// The memory of a string, a binary or a pointer, and how much of it an optional size after it takes.
fn memory(args: &[Value]) -> Result<(Rc<Bytes>, usize)> {
    let wanted = args.get(1).map(size);
    let bytes = match &args[0] {
        Value::Str(text) => Bytes::new(text.bytes().to_vec()),
        value if let Some(Binary(bytes)) = value.foreign() => bytes.clone(),
        value if let Some(Pointer(bytes)) = value.foreign() => match wanted.unwrap_or(0) {
            length if length <= bytes.get().len() => return Ok((bytes.clone(), length)),
            length => {
                return Err(error(
                    BAD_PARAMS,
                    format!("the pointer has {} bytes, not {length}", bytes.get().len()),
                ));
            }
        },
        _ => return Err(warning("the data is not a string, a binary or a pointer")),
    };
    let length = bytes.get().len().min(wanted.unwrap_or(usize::MAX));
    Ok((bytes, length))
}

/// A copy of what [`memory`] finds.
fn data(args: &[Value]) -> Result<Vec<u8>> {
    memory(args).map(|(bytes, length)| bytes.get()[..length].to_vec())
}

#[cfg(test)]
mod tests {
    use mote_analyzer::{Environment, fscript::DEVICE_SECTIONS};
    use mote_syntax::Language;

    use super::*;

    #[test]
    fn declarations_and_implementations_are_the_same_set() {
        let library = Environment::standard(Language::FScript).library;
        let functions = library.items().map(|(_, it)| it).filter(|it| it.signature().is_some());
        let on_desk = functions
            .filter(|it| it.section.as_deref().is_none_or(|it| !DEVICE_SECTIONS.contains(&it)));
        let mut declared: Vec<_> = on_desk.map(|it| it.name.as_str()).collect();
        let mut implemented: Vec<_> = TABLES.iter().copied().flatten().map(|it| it.0).collect();
        declared.sort_unstable();
        implemented.sort_unstable();
        assert_eq!(declared, implemented);
    }
}
