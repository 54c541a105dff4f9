//! Why a script stopped.

use std::{
    fmt, io,
    path::Path,
    sync::{Arc, OnceLock},
};

use mote_analyzer::{Analysis, Silenced, rules::Rule};
use mote_syntax::{ColumnUnit, Language, LineIndex, Position, TextRange, expansion::Expansion};

use crate::{
    bytecode::Image,
    compiler::Role,
    native::Routine,
    value::Value,
    vm::{Vm, Wait},
};

/// A script's name and text.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: Arc<str>,
    /// If it is set, the code's ranges are in this rather than in the text.
    expansion: Option<Arc<Expansion>>,
    lines: OnceLock<LineIndex>,
    silenced: OnceLock<Silenced>,
}

impl Source {
    fn new(name: String, text: &Arc<str>) -> Self {
        Self {
            name,
            text: text.clone(),
            expansion: None,
            lines: OnceLock::new(),
            silenced: OnceLock::new(),
        }
    }

    pub(crate) fn of(name: &str, script: &Analysis) -> Arc<Self> {
        let expansion = script.expanded.as_ref().map(|it| it.expansion.clone());
        Arc::new(Self { expansion, ..Self::new(name.to_owned(), &script.text) })
    }

    pub(crate) fn as_written(name: &str, script: &Analysis) -> Arc<Self> {
        Arc::new(Self::new(name.to_owned(), &script.text))
    }

    /// A file that a script has named, called by its path from the working folder.
    pub(crate) fn name_of(path: &Path) -> String {
        path.strip_prefix(std::env::current_dir().unwrap_or_default())
            .unwrap_or(path)
            .display()
            .to_string()
    }
}

impl TraceEntry {
    /// For a range of the code of `source`, which may come from a file that it includes.
    pub(crate) fn new(function: Option<String>, source: &Arc<Source>, range: TextRange) -> Self {
        let Some(expansion) = &source.expansion else {
            return Self { function, source: source.clone(), range };
        };
        let place = expansion.locate(range);
        let file = &expansion.files[place.file];
        let name = if place.file == 0 { source.name.clone() } else { Source::name_of(&file.path) };
        Self { function, source: Arc::new(Source::new(name, &file.text)), range: place.range }
    }

    /// `None` for the VM's own code.
    pub(crate) fn of_instruction(image: &Image, pc: usize) -> Option<Self> {
        let (origin, range) = image.locate(pc)?;
        let function = origin.name.as_ref().map(ToString::to_string);
        Some(Self::new(function, origin.source.as_ref()?, range))
    }

    /// Whether a comment turns `rule` off here.
    pub(crate) fn is_silenced(&self, rule: &Rule, language: Language) -> bool {
        let Source { text, silenced, .. } = &*self.source;
        let read_comments = || Silenced::new(text, &mote_syntax::parse(text, language));
        silenced.get_or_init(read_comments).covers(rule, self.range.start())
    }

    pub fn position(&self) -> Position {
        let Source { text, lines, .. } = &*self.source;
        lines.get_or_init(|| LineIndex::new(text)).position(
            text,
            self.range.start(),
            ColumnUnit::Char,
        )
    }
}

/// `path:line:column`.
impl fmt::Display for TraceEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position();
        write!(f, "{}:{}:{}", self.source.name, line + 1, column + 1)
    }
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
    /// The call ends with `result`, and a host that resumes the script step by step first gets `value`.
    Report {
        value: Value,
        result: Value,
    },
    /// The task's turn is over, at a jump that it has yet to take.
    Pause,
    /// The task cannot go on until its call has a result.
    Wait(Wait),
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
