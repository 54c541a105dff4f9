//! Why a script stopped.

use std::{fmt, io, sync::Arc};

use mote_syntax::TextRange;

use crate::{compiler::Role, native::Routine, value::Value, vm::Vm};

/// A script's name and text.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: Arc<str>,
}

/// A failure while a script ran.
#[derive(Debug)]
pub struct RuntimeError {
    pub cause: Cause,
    /// The calls in progress, innermost first.
    pub trace: Vec<TraceEntry>,
}

#[derive(Debug)]
#[non_exhaustive]
pub enum Cause {
    /// The script did something that the language forbids, or passed a limit.
    Script(String),
    /// An [`Interrupter`](crate::Interrupter) stopped it.
    Interrupted,
    /// The host could not read or write for it.
    Io(io::Error),
    /// The script asked to end the process with this status.
    Exit(i32),
}

/// Where one call in progress stands.
#[derive(Clone, Debug)]
pub struct TraceEntry {
    /// `None` at the top level.
    pub function: Option<String>,
    pub source: Arc<Source>,
    pub range: TextRange,
}

impl fmt::Display for RuntimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Cause::Script(message) => f.write_str(message),
            Cause::Interrupted => f.write_str("the script was interrupted"),
            Cause::Exit(status) => write!(f, "the script ended with status {status}"),
            Cause::Io(error) => write!(f, "input or output failed: {error}"),
        }
    }
}

impl std::error::Error for RuntimeError {}

pub(crate) type Result<T, E = Trap> = std::result::Result<T, E>;

/// What takes control out of the dispatch loop. Boxed, so that a `Result` fits in registers.
pub(crate) struct Trap(pub(crate) Box<TrapKind>);

pub(crate) enum TrapKind {
    Stop(Cause),
    /// A variable was used before its declaration ran. Its name is in the source.
    Unset,
    /// An argument does not fit its parameter, which is the caller's fault.
    Argument(String),
    /// A library function that calls back into the script wants to start.
    Routine(Box<dyn Routine>),
    Import(Import),
    Fault(Fault),
    /// An exception with this message.
    Thrown(Value),
    /// The instruction needs the whole VM, and gives what this does.
    Deferred(Box<Work>),
    /// An attempt to do without the VM has come upon a script's function.
    NeedsVm,
    /// A library function is to be replaced by a call: the callee, `this` and the arguments.
    Call(Vec<Value>),
    /// The running fiber pauses.
    Yield,
}

type Work = dyn FnOnce(&mut Vm) -> Result<Value>;

#[cold]
pub(crate) fn deferred(work: impl FnOnce(&mut Vm) -> Result<Value> + 'static) -> Trap {
    TrapKind::Deferred(Box::new(work)).into()
}

/// An error that a script can catch.
#[cold]
pub(crate) fn thrown(message: impl AsRef<str>) -> Trap {
    TrapKind::Thrown(message.as_ref().into()).into()
}

/// A library function wants source compiled and run in its place.
pub(crate) struct Import {
    pub(crate) name: String,
    pub(crate) source: String,
    pub(crate) role: Role,
    /// The function's result if the source does not compile.
    pub(crate) refused: Value,
}

/// Something that went wrong and is shown, after which the script goes on.
pub(crate) struct Fault {
    pub(crate) message: String,
    /// What it sets the script's error flag to, if anything.
    pub(crate) code: Option<i32>,
    /// What the instruction gives.
    pub(crate) result: Value,
}

impl From<TrapKind> for Trap {
    #[cold]
    fn from(kind: TrapKind) -> Self {
        Self(Box::new(kind))
    }
}

impl From<String> for Trap {
    fn from(message: String) -> Self {
        TrapKind::Stop(Cause::Script(message)).into()
    }
}

impl From<&str> for Trap {
    #[cold]
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

impl From<io::Error> for Trap {
    fn from(error: io::Error) -> Self {
        TrapKind::Stop(Cause::Io(error)).into()
    }
}
