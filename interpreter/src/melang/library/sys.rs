//! `sys`, but for folders and other programs.

use std::time::{Duration, SystemTime};

use mote_analyzer::{
    Types,
    melang::{INTERPRETER_QUIRK, type_name},
};
use time::OffsetDateTime;

use super::{cron, int, located, lossy, optional, timeout};
use crate::{
    error::{Result, deferred},
    melang::{
        arrays, noun, objects,
        operators::{as_int, as_real, equal, is_true},
        text,
    },
    native::{NativeFn, array},
    runtime::Runtime,
    value::Value,
    vm::Wait,
};

const LONGEST_PRINTED: usize = 4095;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("sys.print", |runtime, args| {
        let mut line = text::printed(runtime, &optional(args, 0))?;
        if line.len() > LONGEST_PRINTED && matches!(args[0], Value::Str(_)) {
            runtime.warn(&INTERPRETER_QUIRK, || {
                format!("Melang prints only the first {LONGEST_PRINTED} bytes of a string; print it in pieces")
            });
        }
        line.push(b'\n');
        Ok(runtime.host.write(&line).map(|()| Value::True)?)
    }),
    ("sys.type", |_, args| {
        let value = optional(args, 0);
        Ok(objects::as_object(&value)
            .and_then(|it| it.get(&objects::NAME))
            .unwrap_or_else(|| type_name(value.types()).into()))
    }),
    ("sys.is_int", |_, args| Ok(optional(args, 0).types().intersects(Types::INT).into())),
    ("sys.is_real", |_, args| {
        Ok(optional(args, 0).types().intersects(Types::FLOAT | Types::INFINITE).into())
    }),
    ("sys.is_str", |_, args| Ok(optional(args, 0).types().intersects(Types::STRING).into())),
    ("sys.is_nil", |_, args| Ok(optional(args, 0).types().intersects(Types::NULL).into())),
    ("sys.is_bool", |_, args| Ok(optional(args, 0).types().intersects(Types::BOOL).into())),
    ("sys.is_obj", |_, args| Ok(optional(args, 0).types().intersects(Types::STRUCT).into())),
    ("sys.is_func", |_, args| Ok(optional(args, 0).types().intersects(Types::FUNCTION).into())),
    ("sys.is_array", |_, args| Ok(optional(args, 0).types().intersects(Types::ARRAY).into())),
    ("sys.bool", |_, args| Ok(is_true(&optional(args, 0)).into())),
    ("sys.int", |_, args| Ok(Value::Int(as_int(&args[0]).unwrap_or_default()))),
    ("sys.real", |_, args| Ok(as_real(&args[0]).unwrap_or_default().into())),
    ("sys.str", |_, args| Ok(text::spelt(&args[0])[..].into())),
    ("sys.obj", |_, args| {
        Ok(objects::new(
            arrays::keyed(array(&args[0])?)
                .into_iter()
                .filter(|(key, _)| matches!(key, Value::Str(_)))
                .collect(),
        ))
    }),
    ("sys.array", to_array),
    ("sys.size", |_, args| Ok(array(&args[0])?.count().into())),
    ("sys.keys", |_, args| {
        Ok(arrays::keyed(array(&args[0])?)
            .into_iter()
            .map(|(key, _)| key)
            .collect::<Vec<_>>()
            .into())
    }),
    ("sys.merge", |runtime, args| {
        arrays::of(
            runtime,
            [array(&args[0])?, array(&args[1])?].into_iter().flat_map(|it| arrays::entries(it)),
        )
    }),
    ("sys.diff", diff),
    ("sys.key_diff", |runtime, args| {
        let (entries, other) = (arrays::entries(array(&args[0])?), array(&args[1])?);
        arrays::of(
            runtime,
            entries.into_iter().filter(|(key, _)| {
                !matches!(key, Value::Null) && arrays::find(other, key).is_none()
            }),
        )
    }),
    ("sys.has", has),
    ("sys.getter", |_, args| {
        objects::as_object(&args[0])
            .and_then(|it| it.get(&args[1]))
            .map(Value::into_plain)
            .ok_or_else(|| {
                format!("the object has no member `{}`", lossy(&args[1]).unwrap_or_default()).into()
            })
    }),
    ("sys.setter", |_, args| {
        objects::as_object(&args[0])
            .ok_or("a set cannot be changed")?
            .insert(&args[1], objects::own(&optional(args, 2)));
        Ok(optional(args, 2))
    }),
    ("sys.time", |runtime, _| {
        Ok(Value::Int(
            runtime.host.now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_secs()
                as i64,
        ))
    }),
    ("sys.utctime", |_, args| {
        let time = OffsetDateTime::from_unix_timestamp(int(&args[0]))
            .map_err(|_| "the time is out of range")?;
        let (hour, minute, second) = time.to_hms();
        Ok(format!(
            "{:02}/{:02}/{} {hour:02}:{minute:02}:{second:02} UTC",
            time.month() as u8,
            time.day(),
            time.year()
        )
        .as_str()
        .into())
    }),
    ("sys.msleep", |runtime, args| {
        Wait::until(timeout(args, 0, Duration::from_millis).or(Some(Duration::ZERO)), |_| Ok(None))
            .start(runtime)
    }),
    ("sys.cron", |_, args| {
        Ok(cron::next(&lossy(&args[0])?, int(&args[1])).map_or(Value::False, Value::Int))
    }),
    ("sys.path", |runtime, args| Ok(located(runtime, &lossy(&args[0])?).as_str().into())),
];

fn to_array(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    match optional(args, 0) {
        whole @ Value::Array(_) => Ok(whole),
        Value::Map(object) => {
            let mut members = object.collect(|name, value| (name.clone(), objects::own(value)));
            members.retain(|(name, _)| matches!(name, Value::Str(_)));
            members.sort_by(|left, right| arrays::key_order(&left.0, &right.0));
            arrays::of(runtime, members)
        }
        single => Ok(vec![single].into()),
    }
}

fn diff(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (unwanted, mut kept) = (array(&args[1])?.elements(), Vec::new());
    for (key, value) in arrays::entries(array(&args[0])?) {
        runtime.check_interrupt()?;
        kept.extend(
            unwanted
                .iter()
                .all(|(_, it)| it.types() != value.types() || !equal(it, &value))
                .then_some((key, value)),
        );
    }
    arrays::of(runtime, kept)
}

/// What kind of thing a variable or a member holds, or false if there is none.
fn kind(value: Option<Value>, function: &str) -> Value {
    match value.map(Value::into_plain) {
        None | Some(Value::Unset) => Value::False,
        Some(set) if objects::as_set(&set).is_some() => "set".into(),
        Some(other) => if other.types() == Types::FUNCTION { function } else { "variable" }.into(),
    }
}

fn has(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    match (&args[0], args[1].clone()) {
        (Value::Array(array), key) => Ok(arrays::find(array, &key).is_some().into()),
        (Value::Map(object), name @ Value::Str(_)) => Ok(kind(object.get(&name), "method")),
        (Value::Null, name @ Value::Str(_)) => Err(deferred(move |vm| {
            Ok(kind(
                vm.current_globals().get(&name).or_else(|| vm.runtime.modules.get("")?.get(&name)),
                "function",
            ))
        })),
        (owner, key) => {
            Err(format!("`has` cannot look for {} in {}", noun(&key), noun(owner)).into())
        }
    }
}
