//! The implementation of what the analyzer declares.

mod arrays;
mod buffers;
mod core;
mod dates;
mod documents;
mod files;
mod formats;
mod json;
mod lifetimes;
mod math;
mod sorting;
mod streams;
mod strings;
mod typed_arrays;
mod ubjson;

use std::any::Any;

pub(super) use self::{core::unset, lifetimes::element_of_held};
use super::{
    BAD_PARAMS, error,
    memory::{Binary, Pointer},
    numbers::{int, size},
    objects::Members,
    warning,
};
use crate::{
    error::{Result, Trap},
    native::{self, NativeFn},
    runtime::Runtime,
    value::Value,
};

const TABLES: [&[(&str, NativeFn)]; 17] = [
    arrays::FUNCTIONS,
    buffers::FUNCTIONS,
    buffers::READERS,
    buffers::WRITERS,
    core::FUNCTIONS,
    dates::FUNCTIONS,
    documents::FUNCTIONS,
    files::FUNCTIONS,
    formats::FUNCTIONS,
    lifetimes::FUNCTIONS,
    math::FUNCTIONS,
    sorting::FUNCTIONS,
    streams::FUNCTIONS,
    streams::READERS,
    streams::WRITERS,
    strings::FUNCTIONS,
    typed_arrays::FUNCTIONS,
];

/// What only the compiler calls.
const INTRINSICS: &[(&str, NativeFn)] = &[
    ("#optional member", core::member),
    ("#required member", core::required_member),
    ("#descend", lifetimes::descend),
];

pub(super) fn function(name: &str) -> Option<NativeFn> {
    native::find(&TABLES, name).or_else(|| native::find(&[INTRINSICS], name))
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
    room: formats::Room,
    open_files: streams::OpenFiles,
    references: lifetimes::References,
}

/// The first argument, which must be a `T`.
fn receiver<'v, T: Any>(args: &'v [Value], noun: &str) -> Result<&'v T> {
    args[0].foreign().ok_or_else(|| warning(format!("the first argument is not {noun}")))
}

/// The memory of a string, a binary or a pointer, and how much of it an optional size after it takes.
fn memory(args: &[Value]) -> Result<(Pointer, usize)> {
    let wanted = args.get(1).and_then(|it| usize::try_from(int(it)).ok());
    let (pointer, length) = match &args[0] {
        Value::Str(text) => (Pointer::to_text(text), text.bytes().len()),
        value if let Some(binary) = value.foreign::<Binary>() => {
            (binary.pointer(lifetimes::is_temporary(value)), binary.block.len())
        }
        value if let Some(pointer) = value.foreign::<Pointer>() => match wanted.unwrap_or(0) {
            length if length <= pointer.len() => (pointer.clone(), length),
            length => return Err(overrun(pointer.len(), length)),
        },
        _ => return Err(warning("the data is not a string, a binary or a pointer")),
    };
    Ok((pointer, length.min(wanted.unwrap_or(usize::MAX))))
}

fn overrun(available: usize, wanted: usize) -> Trap {
    error(BAD_PARAMS, format!("the pointer has {available} bytes, not {wanted}"))
}

/// A copy of what [`memory`] finds.
fn data(runtime: &Runtime, args: &[Value]) -> Result<Vec<u8>> {
    memory(args).map(|(pointer, length)| pointer.follow(runtime).get()[..length].to_vec())
}

/// The bytes at a pointer or a string, for the functions that trust the size after it. They take
/// no binary in this form, and no size of 0.
fn sized_data(runtime: &Runtime, args: &[Value]) -> Result<Option<Vec<u8>>> {
    let length = args.get(1).map_or(0, size);
    if length == 0 || args[0].foreign::<Binary>().is_some() {
        return Ok(None);
    }
    let (pointer, _) = memory(&args[..1])?;
    let bytes = pointer.follow(runtime).get();
    bytes.get(..length).map(|it| Some(it.to_vec())).ok_or_else(|| overrun(bytes.len(), length))
}

/// A whole string or binary, or else what [`sized_data`] finds.
fn whole_or_sized_data(runtime: &Runtime, args: &[Value]) -> Result<Option<Vec<u8>>> {
    match args {
        [pointer] if pointer.foreign::<Pointer>().is_some() => Ok(None),
        [_] => data(runtime, args).map(Some),
        _ => sized_data(runtime, args),
    }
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
