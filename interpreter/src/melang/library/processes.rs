//! `sys.exec`.

use std::{
    io::{self, Read},
    process::Child,
    rc::{Rc, Weak},
    sync::mpsc::{self, TryRecvError},
    thread,
};

use super::{lossy, optional, state};
use crate::{
    error::Result, melang::arrays, native::NativeFn, os, runtime::Runtime, value::Value, vm::Wait,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] =
    &[(
        "sys.exec",
        |runtime, args| if args.is_empty() { list(runtime) } else { exec(runtime, args) },
    )];

/// A program that a task waits for. It does not outlive that wait.
struct Command {
    line: String,
    child: Child,
}

impl Drop for Command {
    fn drop(&mut self) {
        _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[derive(Default)]
pub(super) struct Commands(Vec<Weak<Command>>);

fn list(runtime: &mut Runtime) -> Result<Value> {
    let running: Vec<_> = state(runtime).commands.0.iter().filter_map(Weak::upgrade).collect();
    let entries = running.iter().map(|it| {
        arrays::record(
            runtime,
            [("command", it.line.as_str().into()), ("pid", Value::Int(it.child.id().into()))],
        )
    });
    Ok(entries.collect::<Result<Vec<_>>>()?.into())
}

fn exec(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    if [3, 4].into_iter().any(|position| !matches!(optional(args, position), Value::Null)) {
        return Err("mote cannot run a command as another user or group".into());
    }
    let (line, limit, queue) = (
        lossy(&args[0])?,
        optional(args, 1).int().map_or(usize::MAX, |it| it as usize),
        lossy(&optional(args, 5)).ok(),
    );
    let (mut shell, (mut reader, writer)) = (os::shell(runtime, &line)?, io::pipe()?);
    let Ok(child) = shell.stdout(writer.try_clone()?).stderr(writer).spawn() else {
        return Ok(Value::False);
    };
    args.get(2).cloned().unwrap_or_default().assign(Value::Int(child.id().into()));
    let (command, commands) = (Rc::new(Command { line, child }), &mut state(runtime).commands.0);
    commands.retain(|it| it.strong_count() > 0);
    commands.push(Rc::downgrade(&command));

    let (sender, receiver) = mpsc::sync_channel(16);
    thread::Builder::new().spawn(move || {
        let mut piece = [0; 4096];
        while let Ok(count @ 1..) = reader.read(&mut piece)
            && sender.send(piece[..count].to_vec()).is_ok()
        {}
    })?;
    let mut output = Vec::new();
    let poll = move |runtime: &mut Runtime| loop {
        let _held_until_the_end = &command;
        match (receiver.try_recv(), &queue) {
            (Ok(piece), Some(queue)) => {
                state(runtime).mail.send(queue.as_bytes(), &piece[..].into(), false)
            }
            (Ok(piece), None) => output.extend(piece.iter().take(limit - output.len())),
            (Err(TryRecvError::Empty), _) => return Ok(None),
            (Err(TryRecvError::Disconnected), _) => return Ok(Some(output[..].into())),
        }
        runtime.check_interrupt()?;
        runtime.reserve(output.len())?;
    };
    Wait::until(None, poll).start(runtime)
}
