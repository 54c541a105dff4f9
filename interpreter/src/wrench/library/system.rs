//! `sys`, `msg`, the clocks and `yield`.

use std::time::UNIX_EPOCH;

use mote_analyzer::fnv1a;

use super::{State, from_int, int};
use crate::{
    compiler::Role,
    error::{Import, Result, TrapKind},
    native::NativeFn,
    runtime::Runtime,
    semantics::Semantics,
    value::Value,
    wrench::{Wrench, ZERO, values::scalar},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("yield", |_, args| {
        let value = args.first().cloned().unwrap_or(ZERO);
        Err(crate::error::TrapKind::Report { value: value.clone(), result: value }.into())
    }),
    ("std::time", |runtime, _| {
        from_int(runtime.host.now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() as i32)
    }),
    ("time::ms", |runtime, _| {
        from_int(runtime.library_state::<State>().started.elapsed().as_millis() as i32)
    }),
    ("sys::isFunction", is_function),
    ("sys::halt", halt),
    ("sys::importCompile", import),
    ("sys::importByteCode", |_, _| {
        Err("mote cannot read wrench's bytecode; import the source with `sys::importCompile`"
            .into())
    }),
    ("msg::write", |runtime, args| {
        let (key, message) = (hash(runtime, &args[0])?, hash(runtime, &args[1])?);
        let state = runtime.library_state::<State>();
        state.messages.insert(key, message);
        state.messages_charge.set(state.messages.capacity() * size_of::<(i32, i32)>());
        Ok(ZERO)
    }),
    ("msg::read", |runtime, args| {
        from_int(message(runtime, &args[0], args.get(1).is_some_and(Wrench::is_true))?.unwrap_or(0))
    }),
    ("msg::peek", |runtime, args| from_int(message(runtime, &args[0], false)?.is_some())),
    ("msg::clear", |runtime, args| message(runtime, &args[0], true).and(Ok(ZERO))),
];

fn hash(runtime: &Runtime, value: &Value) -> Result<i32> {
    Ok(scalar(runtime, value)?.hash())
}

fn message(runtime: &mut Runtime, key: &Value, removes: bool) -> Result<Option<i32>> {
    let key = hash(runtime, key)?;
    let messages = &mut runtime.library_state::<State>().messages;
    Ok(if removes { messages.remove(&key) } else { messages.get(&key).copied() })
}

fn is_function(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let wanted = hash(runtime, &args[0])?.cast_unsigned();
    let is_wanted = |name: &str| fnv1a(name.as_bytes()) == wanted;
    let in_library = || {
        runtime
            .environment
            .library
            .items()
            .any(|(_, it)| it.signature().is_some() && is_wanted(&it.name))
    };
    from_int(if runtime.functions.keys().any(|name| is_wanted(name)) {
        2
    } else {
        in_library().into()
    })
}

fn halt(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    Err(match int(&args[0]) {
        code @ 101..=255 => format!("the script halted with code {code}"),
        code => format!("the script halted with code {code}, which is outside 101 to 255"),
    }
    .into())
}

fn import(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let source = String::from_utf8_lossy(super::bytes(&args[0])?).into_owned();
    Err(TrapKind::Import(Import {
        name: "<import>".to_owned(),
        source,
        role: Role::Module,
        refused: Value::Int(1),
    })
    .into())
}
