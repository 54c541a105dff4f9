//! Input, output, time, and what every value and every map can do.

use std::time::{Duration, UNIX_EPOCH};

use dashu_int::{IBig, ops::BitTest};
use mote_analyzer::{Number, zslip::values};

use super::undeclared_argument;
use crate::{
    error::Result,
    native::NativeFn,
    runtime::Runtime,
    semantics::Semantics,
    value::{Event, Map, Value, Walk},
    zslip::{ZSlip, containers, display},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("print", print),
    ("type", |_, args| Ok(values::type_of(args[0].types()).into())),
    ("assert", assert),
    ("input", input),
    ("time.now", now),
    ("time.sleep", sleep),
    ("any.size", size),
    ("map.count", |_, args| Ok(map(args)?.len().into())),
    ("map.keys", |_, args| Ok(map(args)?.collect(|key, _| key.clone()).into())),
    ("map.values", |_, args| Ok(map(args)?.collect(|_, value| value.clone()).into())),
    ("map.has", |_, args| Ok(map(args)?.get(&containers::key(&args[1])).is_some().into())),
];

fn map(args: &[Value]) -> Result<&Map> {
    if let Value::Map(map) = &args[0] { Ok(map) } else { Err(undeclared_argument()) }
}

fn print(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut line = display::joined(runtime, args, b" ")?;
    line.push(b'\n');
    runtime.host.write(&line)?;
    Ok(Value::Null)
}

fn assert(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    if ZSlip::is_true(&args[0]) {
        return Ok(Value::Null);
    }
    let message = display::joined(runtime, &args[1..], b"")?;
    let separator = if message.is_empty() { "" } else { ": " };
    Err(format!("assertion failed{separator}{}", String::from_utf8_lossy(&message)).into())
}

fn input(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let prompt = display::joined(runtime, args, b"")?;
    runtime.host.write(&prompt)?;
    let bytes = runtime.read_line()?;
    let line = String::from_utf8_lossy(&bytes);
    Ok(line.lines().next().map_or(Value::Null, Value::from))
}

fn now(runtime: &mut Runtime, _: &[Value]) -> Result<Value> {
    let elapsed = runtime.host.now().duration_since(UNIX_EPOCH).unwrap_or_default();
    Ok(Value::Int(elapsed.as_millis() as i64))
}

fn sleep(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let milliseconds = args[0].number().ok_or_else(undeclared_argument)?;
    if milliseconds.is_negative() {
        return Err("the time to sleep cannot be negative".into());
    }
    runtime.sleep(
        Duration::try_from_secs_f64(milliseconds.to_float() / 1000.0).unwrap_or(Duration::MAX),
    )?;
    Ok(Value::Null)
}

fn size(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let mut total = 0;
    for event in Walk::new(&args[0]) {
        runtime.check_interrupt()?;
        total += match event {
            Event::Cycle(_) => return Err("a container that holds itself has no size".into()),
            Event::Leaf(Value::Str(text)) => text.bytes().len(),
            Event::Leaf(Value::True | Value::False | Value::Bit(_) | Value::Byte(_)) => 1,
            Event::Leaf(Value::Float(_)) => size_of::<f64>(),
            Event::Leaf(other) => {
                other.number().and_then(Number::into_integer).map_or(0, twos_complement_size)
            }
            _ => 0,
        };
    }
    Ok(total.into())
}

fn twos_complement_size(integer: IBig) -> usize {
    let magnitude = if integer < IBig::ZERO { !integer } else { integer };
    magnitude.bit_len() / 8 + 1
}
