//! `system.console`.

use super::nothing;
use crate::{covscript::whole, error::Result, native::NativeFn, runtime::Runtime, value::Value};

pub(super) const CLEAR: &str = "\x1b[2J\x1b[H";
pub(super) const SHOW_CURSOR: &str = "\x1b[?25h";
pub(super) const HIDE_CURSOR: &str = "\x1b[?25l";

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("system.console.terminal_width", |runtime, _| {
        Ok(Value::Int(runtime.host.terminal_size().0.into()))
    }),
    ("system.console.terminal_height", |runtime, _| {
        Ok(Value::Int(runtime.host.terminal_size().1.into()))
    }),
    ("system.console.gotoxy", |runtime, args| {
        send(
            runtime,
            &format!(
                "\x1b[{};{}H",
                whole(&args[1])?.saturating_add(1),
                whole(&args[0])?.saturating_add(1)
            ),
        )
    }),
    ("system.console.clrscr", |runtime, _| send(runtime, CLEAR)),
    ("system.console.echo", |runtime, args| {
        send(runtime, if matches!(args[0], Value::True) { SHOW_CURSOR } else { HIDE_CURSOR })
    }),
    ("system.console.cursor", |runtime, args| {
        send(runtime, if matches!(args[0], Value::True) { SHOW_CURSOR } else { HIDE_CURSOR })
    }),
    ("system.console.getch", |runtime, _| {
        key(runtime).map(|key| Value::Byte(key.unwrap_or(u8::MAX).into()))
    }),
    ("system.console.kbhit", has_key),
];

pub(super) fn send(runtime: &mut Runtime, text: &str) -> Result<Value> {
    runtime.host.write(text.as_bytes())?;
    nothing(runtime)
}

pub(super) fn has_key(runtime: &mut Runtime, _: &[Value]) -> Result<Value> {
    runtime.host.flush()?;
    Ok(runtime.host.has_key()?.into())
}

/// `None` at the end of input.
pub(super) fn key(runtime: &mut Runtime) -> Result<Option<u8>> {
    runtime.host.flush()?;
    Ok(runtime.host.read_key()?)
}
