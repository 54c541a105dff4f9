//! The functions that are in no module.

use super::{accessor, mismatch, nothing, numbers::number, object};
use crate::{
    covscript::{
        check_writable,
        copies::copy,
        floats,
        hooks::with_hooks,
        iterators::Range,
        text::{self, TypeId},
        whole,
    },
    error::{Result, thrown},
    native::NativeFn,
    runtime::Runtime,
    value::{Num, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("to_integer", |runtime, args| to_integer(runtime, &args[0]).map(Value::Int)),
    ("to_string", |runtime, args| {
        with_hooks(runtime, args, |hooks, args| Ok(text::of(hooks, &args[0])?[..].into()))
    }),
    ("type", |runtime, args| Ok(text::type_name(runtime, &args[0]).as_str().into())),
    ("clone", |runtime, args| with_hooks(runtime, args, |hooks, args| copy(hooks, &args[0]))),
    ("move", |_, args| Ok(args[0].clone())),
    ("swap", |runtime, args| {
        args.iter().try_for_each(check_writable)?;
        let (one, other) = (args[0].plain(), args[1].plain());
        args[0].clone().assign(other);
        args[1].clone().assign(one);
        nothing(runtime)
    }),
    ("is_a", |_, args| {
        Ok(object::<TypeId>(&args[0], "a `typeid`")?.is_a(object(&args[1], "a `typeid`")?).into())
    }),
    ("range", range),
    ("exception.what", |_, args| accessor(args, "what")),
    ("pair.first", |_, args| accessor(args, "first")),
    ("pair.key", |_, args| accessor(args, "key")),
    ("pair.second", |_, args| accessor(args, "second")),
    ("pair.value", |_, args| accessor(args, "value")),
];

fn to_integer(runtime: &Runtime, value: &Value) -> Result<i64> {
    match value {
        Value::Float(float) => Ok(floats::to_integer(runtime, float.get())),
        &Value::Byte(byte) => Ok((byte as i8).into()),
        Value::True | Value::False => Ok(matches!(value, Value::True).into()),
        Value::Str(text) => {
            let digits =
                Some(text.to_str()).filter(|it| it.bytes().all(|byte| byte.is_ascii_digit()));
            Ok(digits.and_then(|it| it.parse().ok()).ok_or_else(|| {
                format!(
                    "{:?} is not an integer of digits alone; `to_number` reads more",
                    text.to_str()
                )
            })?)
        }
        other => {
            whole(other).map_err(|_| mismatch("a number, a char, a boolean or a string", other))
        }
    }
}

fn range(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (start, end) = match args {
        [start, end, ..] => (number(start), number(end)),
        _ => (Num::Int(0), number(&args[0])),
    };
    let step = args.get(2).map_or(Num::Int(1), number);
    let rises = step.to_float() > 0.0;
    if start.to_float() < end.to_float() && !rises {
        return Err(thrown("a range with this step would never end"));
    }
    Range::new(runtime, start, end, step).map(Value::wrap)
}
