//! Variables, objects, conversions, errors and running other text.

use std::{fs::File, rc::Rc, time::Duration};

use mote_analyzer::hir::{BinaryOp, UnaryOp};

use super::{data, receiver};
use crate::{
    compiler::Role,
    error::{Import, Result, TrapKind},
    fscript::{
        BAD_PARAMS, FAIL, ZERO, error,
        numbers::{Kind, is_true, size, unsigned},
        objects::{self, Binary, Pointer, record},
        operators::{binary, sum, unary},
        text,
    },
    native::{NativeFn, bytes, path},
    runtime::{Flagged, Runtime},
    value::{Text, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("print", print),
    ("prompt", prompt),
    ("get", |runtime, args| Ok(get(&context(runtime), &args[0], None))),
    ("set", |runtime, args| {
        Ok(objects::set(&context(runtime), &key(&args[0]), args[1].clone()).into())
    }),
    ("unset", |runtime, args| {
        objects::remove(&context(runtime), &text::of(&args[0]));
        Ok(Value::True)
    }),
    ("var_exists", |runtime, args| {
        Ok(objects::get(&context(runtime), bytes(&args[0])?).is_some().into())
    }),
    ("flow_get", |runtime, args| {
        Ok(get(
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
    ("object_get", |_, args| Ok(get(&args[0], &args[1], args.get(2)))),
    ("date_time_get_prop", |_, args| Ok(get(&args[0], &args[1], args.get(2)))),
    ("object_set", |_, args| Ok(objects::set(&args[0], &key(&args[1]), args[2].clone()).into())),
    ("date_time_set_prop", |_, args| {
        Ok(objects::set(&args[0], &key(&args[1]), args[2].clone()).into())
    }),
    ("object_remove", |_, args| Ok(objects::remove(&args[0], bytes(&args[1])?).into())),
    ("object_ref", |_, args| Ok(args[0].clone())),
    ("eval", |_, args| run("<eval>", bytes(&args[0])?, Role::Evaluated)),
    ("require_str", |_, args| run("<module>", bytes(&args[0])?, Role::Module)),
    ("require", |runtime, args| {
        run(
            &String::from_utf8_lossy(bytes(&args[0])?),
            &read_file(runtime, &args[0])?,
            Role::Module,
        )
    }),
    ("expr", |_, args| Ok(args.last().cloned().unwrap_or_default())),
    ("noop", |_, _| Ok(ZERO)),
    ("seq", |_, _| Ok(ZERO)),
    ("define_param", |_, _| Ok(ZERO)),
    ("mem_dump", |_, _| Ok(ZERO)),
    ("object_unref", |_, _| Ok(ZERO)),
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
    ("value_is_null", |_, args| {
        Ok((!matches!(args[0], Value::Str(_))
            && (args[0].address().is_none() || args[0].foreign::<Binary>().is_some()))
        .into())
    }),
    ("value_get_binary_data", |_, args| {
        Ok(Value::wrap(Pointer(receiver::<Binary>(args, "a binary")?.0.clone())))
    }),
    ("value_get_binary_size", |_, args| {
        Ok(unsigned(receiver::<Binary>(args, "a binary")?.0.get().len()))
    }),
    ("sum", |runtime, args| sum(runtime, &args.iter().collect::<Vec<_>>())),
    ("sub", |runtime, args| {
        args.get(1).map_or(Ok(unary(UnaryOp::Negate, &args[0])), |right| {
            binary(runtime, BinaryOp::Subtract, &args[0], right)
        })
    }),
    ("minus", |_, args| Ok(unary(UnaryOp::Negate, &args[0]))),
    ("not", |_, args| Ok(unary(UnaryOp::Not, &args[0]))),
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

fn get(object: &Value, path: &Value, default: Option<&Value>) -> Value {
    let direct = if let Value::Map(map) = object { map.get(path) } else { None };
    direct
        .or_else(|| objects::get(object, &text::of(path)))
        .or_else(|| default.cloned())
        .unwrap_or_default()
}

fn print(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    for arg in args {
        runtime.host.write(&text::of(arg))?;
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
    let content = File::open(&path).map_or(Ok(None), |file| runtime.read(file, usize::MAX))?;
    content.ok_or_else(|| error(BAD_PARAMS, format!("cannot read `{}`", path.display())))
}

fn run(name: &str, source: &[u8], role: Role) -> Result<Value> {
    let source = String::from_utf8_lossy(source).trim_start_matches('\u{feff}').to_owned();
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

fn to_string(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let memory = args[0]
        .foreign::<Binary>()
        .map(|it| &it.0)
        .or(args[0].foreign::<Pointer>().map(|it| &it.0));
    let narrowed = match (&args[0], Kind::of(&args[0])) {
        _ if let Some(bytes) = memory.filter(|_| args.get(1).is_some_and(is_true)) => {
            return Ok(text::string(&bytes.get()));
        }
        (Value::Str(_) | Value::True | Value::False | Value::Array(_) | Value::Map(_), _) => {
            args[0].clone()
        }
        (float, Some(kind)) if kind.is_float() => Kind::F32.convert(float),
        (other, _) => Kind::I32.convert(other),
    };
    Ok(text::of(&narrowed)[..].into())
}

fn to_binary(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    Ok(Binary::new(&match Kind::of(&args[0]) {
        Some(kind) => kind.encode(&args[0]).take(args.get(1).map_or(usize::MAX, size)).collect(),
        None => data(args)?,
    }))
}
