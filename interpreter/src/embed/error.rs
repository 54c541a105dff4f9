//! Why something that a host asked for failed.

use std::fmt;

use crate::{Cause, RuntimeError};

/// A failure of a script, or of a host's function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    pub kind: ErrorKind,
    pub message: String,
    /// Where the calls in progress stood, innermost first.
    pub trace: Vec<Location>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The script does not compile.
    Compile,
    /// It did what its language forbids, or passed a limit.
    Run,
    /// An [`Interrupter`](crate::Interrupter) stopped it.
    Interrupted,
    /// It asked to end the process with this status.
    Exit(i32),
}

/// A place in a script. Lines and characters count from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    pub script: String,
    pub line: u32,
    pub column: u32,
}

impl From<RuntimeError> for Error {
    fn from(error: RuntimeError) -> Self {
        /// Finding each line takes time, and a deeper trace tells nothing more.
        const MAX_TRACE: usize = 100;
        let trace =
            error.trace.iter().take(MAX_TRACE).map(|it| (it.source.name.clone(), it.position()));
        let kind = match error.cause {
            Cause::Interrupted => ErrorKind::Interrupted,
            Cause::Exit(status) => ErrorKind::Exit(status),
            _ => ErrorKind::Run,
        };
        Self {
            kind,
            message: error.to_string(),
            trace: trace
                .map(|(script, it)| Location { script, line: it.line + 1, column: it.column + 1 })
                .collect(),
        }
    }
}

impl From<String> for Error {
    fn from(message: String) -> Self {
        Self { kind: ErrorKind::Run, message, trace: Vec::new() }
    }
}

impl From<&str> for Error {
    fn from(message: &str) -> Self {
        message.to_owned().into()
    }
}

/// `script:line:column: message`.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { script, line, column }) = self.trace.first() {
            write!(f, "{script}:{line}:{column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
