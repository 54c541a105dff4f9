//! Variables, objects, conversions, errors and running other text.

use std::{fs::File, rc::Rc, time::Duration};

use mote_analyzer::{
    Analysis,
    fscript::{LIBRARY_QUIRK, MISSING_MEMBER_TEST, MODULE_SCOPE, flaw_as_module},
    hir::{BinaryOp, UnaryOp},
};

use super::{formats::use_buffer, lifetimes, memory, receiver, streams::check_flushed};
use crate::{
    compiler::Role,
    error::{Import, Result, TrapKind},
    fscript::{
        BAD_PARAMS, FAIL, ZERO, error,
        memory::{Binary, Pointer},
        numbers::{Kind, is_true, size, unsigned},
        objects::{self, record},
        operators::{binary, sum, unary},
        text::{self, NullText},
        warning,
    },
    native::{NativeFn, bytes, path},
    runtime::{Flagged, Runtime},
    value::{Text, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("print", print),
    ("prompt", prompt),
    ("get", |runtime, args| Ok(get(runtime, &context(runtime), &args[0], None))),
    ("set", |runtime, args| {
        Ok(objects::set(&context(runtime), &key(&args[0]), args[1].clone()).into())
    }),
    ("unset", |runtime, args| Ok(unset(runtime, &text::of(&args[0])))),
    ("var_exists", |runtime, args| {
        Ok(objects::get(&context(runtime), bytes(&args[0])?).is_some().into())
    }),
    ("flow_get", |runtime, args| {
        Ok(get(
            runtime,
            &context(runtime),
            &runtime.join(args[..2].iter().map(text::of), b".")?,
            args.get(2),
        ))
    }),
    ("flow_set", |runtime, args| {
        Ok(objects::set(
            &context(runtime),
            &key(&runtime.join(args[..2].iter().map(text::of), b".")?),
            args[2].clone(),
        )
        .into())
    }),
    ("object_create", |_, _| Ok(record([]))),
    ("object_get", member),
    ("date_time_get_prop", member),
    ("object_set", |_, args| Ok(objects::set(&args[0], &key(&args[1]), args[2].clone()).into())),
    ("date_time_set_prop", |_, args| {
        Ok(objects::set(&args[0], &key(&args[1]), args[2].clone()).into())
    }),
    ("object_remove", |_, args| Ok(objects::remove(&args[0], bytes(&args[1])?).into())),
    ("eval", |_, args| run("<eval>", source(bytes(&args[0])?), Role::Evaluated)),
    ("require_str", |runtime, args| require(runtime, "<module>", bytes(&args[0])?)),
    ("require", |runtime, args| {
        require(runtime, &String::from_utf8_lossy(bytes(&args[0])?), &read_file(runtime, &args[0])?)
    }),
    ("expr", |_, args| Ok(args.last().cloned().unwrap_or_default())),
    ("noop", |_, _| Ok(ZERO)),
    ("seq", |_, _| Ok(ZERO)),
    ("define_param", |_, _| Ok(ZERO)),
    ("mem_dump", |_, _| Ok(ZERO)),
    ("object_forward_events", |_, _| Ok(ZERO)),
    ("exec_ex", |_, _| Ok(ZERO)),
    ("object_exec_ex", |_, _| Ok(ZERO)),
    ("member_var", |_, _| Ok(Value::True)),
    ("global_var", |_, _| Ok(Value::True)),
    ("can_exec", no_such_command),
    ("exec", no_such_command),
    ("object_can_exec", no_such_command),
    ("object_exec", no_such_command),
    ("sleep_ms", |runtime, args| {
        runtime.sleep(Duration::from_millis(size(&args[0]) as u64)).and(Ok(Value::True))
    }),
    ("assert", assert),
    ("has_error", |runtime, _| Ok(runtime.flagged.is_some().into())),
    ("clear_error", |runtime, _| {
        runtime.flagged = None;
        Ok(ZERO)
    }),
    ("get_last_error", |runtime, _| Ok(runtime.flagged.as_ref().map_or(Value::Null, describe))),
    ("i8", |_, args| Ok(Kind::I8.convert(&args[0]))),
    ("u8", |_, args| Ok(Kind::U8.convert(&args[0]))),
    ("i16", |_, args| Ok(Kind::I16.convert(&args[0]))),
    ("u16", |_, args| Ok(Kind::U16.convert(&args[0]))),
    ("int", |_, args| Ok(Kind::I32.convert(&args[0]))),
    ("i32", |_, args| Ok(Kind::I32.convert(&args[0]))),
    ("u32", |_, args| Ok(Kind::U32.convert(&args[0]))),
    ("i64", |_, args| Ok(Kind::I64.convert(&args[0]))),
    ("u64", |_, args| Ok(Kind::U64.convert(&args[0]))),
    ("f32", |_, args| Ok(Kind::F32.convert(&args[0]))),
    ("float", |_, args| Ok(Kind::F32.convert(&args[0]))),
    ("f64", |_, args| Ok(Kind::F64.convert(&args[0]))),
    ("double", |_, args| Ok(Kind::F64.convert(&args[0]))),
    ("number", |_, args| Ok(Kind::F64.convert(&args[0]))),
    ("str", to_string),
    ("string", to_string),
    ("binary", to_binary),
    ("value_is_valid", |_, args| Ok((!matches!(args[0], Value::Null)).into())),
    ("value_is_null", |_, args| Ok(is_null(&args[0]).into())),
    ("value_get_binary_data", |_, args| {
        let binary = receiver::<Binary>(args, "a binary")?;
        Ok(Value::wrap(binary.pointer(lifetimes::is_temporary(&args[0]))))
    }),
    ("value_get_binary_size", |_, args| {
        Ok(unsigned(receiver::<Binary>(args, "a binary")?.block.len()))
    }),
    ("sum", |runtime, args| sum(runtime, &args.iter().collect::<Vec<_>>())),
    ("sub", |runtime, args| {
        args.get(1).map_or(Ok(unary(runtime, UnaryOp::Negate, &args[0])), |right| {
            binary(runtime, BinaryOp::Subtract, &args[0], right)
        })
    }),
    ("minus", |runtime, args| Ok(unary(runtime, UnaryOp::Negate, &args[0]))),
    ("not", |runtime, args| Ok(unary(runtime, UnaryOp::Not, &args[0]))),
    ("mul", |runtime, args| binary(runtime, BinaryOp::Multiply, &args[0], &args[1])),
    ("div", |runtime, args| binary(runtime, BinaryOp::Divide, &args[0], &args[1])),
    ("and", |runtime, args| binary(runtime, BinaryOp::EagerAnd, &args[0], &args[1])),
    ("or", |runtime, args| binary(runtime, BinaryOp::EagerOr, &args[0], &args[1])),
    ("eq", |runtime, args| binary(runtime, BinaryOp::Equal, &args[0], &args[1])),
    ("less", |runtime, args| binary(runtime, BinaryOp::Less, &args[0], &args[1])),
    ("le", |runtime, args| binary(runtime, BinaryOp::LessOrEqual, &args[0], &args[1])),
    ("great", |runtime, args| binary(runtime, BinaryOp::Greater, &args[0], &args[1])),
    ("ge", |runtime, args| binary(runtime, BinaryOp::GreaterOrEqual, &args[0], &args[1])),
];

fn context(runtime: &Runtime) -> Value {
    Value::Map(runtime.variables.clone())
}

fn key(name: &Value) -> Rc<Text> {
    if let Value::Str(text) = name { text.clone() } else { Text::new(&text::of(name)) }
}

/// What `object` has at `path`, or else the default.
fn get(runtime: &Runtime, object: &Value, path: &Value, default: Option<&Value>) -> Value {
    let direct = if let Value::Map(map) = object { map.get(path) } else { None };
    match (direct.or_else(|| objects::read(runtime, object, &text::of(path))), default) {
        (Some(found), _) => {
            lifetimes::check_taken(runtime, object, &found);
            found
        }
        (None, Some(default)) => {
            lifetimes::check_passed_on(runtime, default);
            default.clone()
        }
        (None, None) => Value::Null,
    }
}

pub(super) fn member(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(get(runtime, &args[0], &args[1], args.get(2)))
}

/// The `o.quiet` of `if (o.quiet) {} else {}`, for a local `o`.
pub(super) fn required_member(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let path = bytes(&args[1])?;
    Ok(objects::get(&args[0], path).unwrap_or_else(|| {
        runtime.warn(&MISSING_MEMBER_TEST, || {
            let path = String::from_utf8_lossy(path);
            format!("`{path}` is missing, so the device gives up the whole statement; read it with `get`")
        });
        objects::absent(&args[0], path)
    }))
}

pub(in crate::fscript) fn unset(runtime: &Runtime, path: &[u8]) -> Value {
    if path.starts_with(b"global.") {
        runtime.warn(&LIBRARY_QUIRK, || "`unset` leaves a variable of `global` as it is".into());
    } else {
        objects::remove(&context(runtime), path);
    }
    Value::True
}

fn is_null(value: &Value) -> bool {
    match value.foreign::<Pointer>() {
        Some(pointer) => pointer.is_null(),
        None => !matches!(value, Value::Str(_)) && !objects::is_object(value),
    }
}

fn print(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    for arg in args {
        let text = if NullText::is(arg) { b"(null)".into() } else { text::of(arg) };
        runtime.host.write(&text)?;
        runtime.host.write(b" ")?;
    }
    runtime.host.write(b"\n")?;
    Ok(Value::True)
}

fn prompt(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    runtime.host.write(&text::of(&args[0]))?;
    let line = runtime.read_line()?;
    Ok(if line.is_empty() { ZERO } else { text::string(&line) })
}

/// Only objects that the firmware makes have commands.
fn no_such_command(_: &mut Runtime, _: &[Value]) -> Result<Value> {
    Ok(Value::False)
}

pub(super) fn read_file(runtime: &Runtime, name: &Value) -> Result<Vec<u8>> {
    let path = path(runtime, name)?;
    check_flushed(runtime, &path);
    let content = File::open(&path).map_or(Ok(None), |file| runtime.read(file, usize::MAX))?;
    // The device takes an empty file for one that it cannot read.
    content
        .filter(|it| !it.is_empty())
        .ok_or_else(|| error(BAD_PARAMS, format!("cannot read `{}`", path.display())))
}

fn source(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).trim_start_matches('\u{feff}').to_owned()
}

fn require(runtime: &Runtime, name: &str, text: &[u8]) -> Result<Value> {
    let source = source(text);
    if let Some(flaw) = flaw_as_module(&Analysis::new(source.as_str(), runtime.inner_environment()))
    {
        runtime.warn(&MODULE_SCOPE, || flaw);
    }
    run(name, source, Role::Module)
}

fn run(name: &str, source: String, role: Role) -> Result<Value> {
    Err(TrapKind::Import(Import { name: name.to_owned(), source, role, refused: ZERO }).into())
}

fn assert(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    match args.get(1) {
        _ if is_true(&args[0]) => Ok(ZERO),
        Some(Value::Str(message)) => Err(error(FAIL, message.to_str())),
        _ => Err(error(FAIL, "the assertion failed")),
    }
}

fn describe(Flagged { code, message, position }: &Flagged) -> Value {
    let numbers = [
        ("code", i64::from(*code)),
        ("line", position.line.into()),
        ("col", position.column.into()),
    ];
    record(
        numbers
            .map(|(name, number)| (name, Value::Int(number)))
            .into_iter()
            .chain([("message", message.as_str().into())]),
    )
}

fn to_string(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let value = &args[0];
    if NullText::is(value) {
        return Err(warning("this string is missing, so the device gives an earlier result"));
    }
    let is_memory = value.foreign::<Binary>().is_some() || value.foreign::<Pointer>().is_some();
    if is_memory && args.get(1).is_some_and(is_true) {
        let (pointer, _) = memory(&args[..1])?;
        lifetimes::check_passed_on(runtime, value);
        if pointer.is_null() && value.foreign::<Pointer>().is_some() {
            return Ok(NullText::value());
        }
        let text = text::string(&pointer.follow(runtime).get());
        return Ok(lifetimes::lent(runtime, text));
    }
    let text = text::converted(value);
    use_buffer(runtime, text.len());
    Ok(text[..].into())
}

fn to_binary(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    if let Some(kind) = Kind::of(&args[0]) {
        let bytes = kind.encode(&args[0]).take(args.get(1).map_or(usize::MAX, size));
        return Ok(Binary::new(&bytes.collect::<Vec<_>>()));
    }
    let (pointer, length) = memory(args)?;
    let bytes = &pointer.follow(runtime).get()[..length];
    if args.get(2).is_some_and(is_true) {
        return Ok(Binary::new(bytes));
    }
    Ok(Binary::borrowed(bytes, &pointer))
}
