//! Everything that the commands print, and where it goes.

pub(crate) mod diff;
mod full;
pub(crate) mod github;
mod json;
pub(crate) mod progress;
pub(crate) mod runtime;
mod sarif;
mod short;

use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
};

use anstream::{AutoStream, ColorChoice};
use mote_analyzer::{Diagnostic, Level};
use mote_project::Error;
use mote_syntax::{ColumnUnit, LineIndex, TextRange, TextSize};

use crate::{Status, args::OutputFormat};

#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Stdout,
    Stderr,
}

impl Stream {
    /// Whether it is a terminal whose user has not declined colour.
    pub(crate) fn has_color(self) -> bool {
        let choice = match self {
            Self::Stdout => AutoStream::choice(&io::stdout()),
            Self::Stderr => AutoStream::choice(&io::stderr()),
        };
        choice != ColorChoice::Never
    }

    pub(crate) fn is_terminal(self) -> bool {
        match self {
            Self::Stdout => io::stdout().is_terminal(),
            Self::Stderr => io::stderr().is_terminal(),
        }
    }

    /// Writes `content`. A reader that has gone away, as `head` does, is no fault.
    pub(crate) fn write(self, content: impl AsRef<[u8]>) -> Status {
        let written = match self {
            Self::Stdout => {
                io::stdout().write_all(content.as_ref()).and_then(|()| io::stdout().flush())
            }
            Self::Stderr => io::stderr().write_all(content.as_ref()),
        };
        match (written, self) {
            (Err(error), Self::Stdout) if error.kind() != io::ErrorKind::BrokenPipe => {
                trouble(&format!("cannot write the output: {error}"))
            }
            _ => Status::Fine,
        }
    }
}

/// A script that diagnostics point into.
pub(crate) struct Script<'a> {
    name: &'a str,
    text: &'a str,
    lines: LineIndex,
}

impl<'a> Script<'a> {
    pub(crate) fn new(name: &'a str, text: &'a str) -> Self {
        Self { name, text, lines: LineIndex::new(text) }
    }

    /// The line and the column in characters, both from 1.
    fn line_and_column(&self, offset: TextSize) -> (u32, u32) {
        let position = self.lines.position(self.text, offset, ColumnUnit::Char);
        (position.line + 1, position.column + 1)
    }
}

/// One script's diagnostics in the chosen format. Scripts are rendered in parallel and joined in order.
pub(crate) enum Rendered {
    Text(String),
    Records(Vec<serde_json::Value>),
}

pub(crate) fn render(
    format: OutputFormat,
    path: &Path,
    text: &str,
    diagnostics: &[Diagnostic],
    color: bool,
) -> Rendered {
    if diagnostics.is_empty() {
        return Rendered::Records(Vec::new());
    }
    let name = match format {
        OutputFormat::Github | OutputFormat::Sarif => forge_name(path),
        _ => path.display().to_string(),
    };
    let script = &Script::new(&name, text);
    let each = diagnostics.iter();
    match format {
        OutputFormat::Full => Rendered::Text(full::diagnostics(script, diagnostics, color)),
        OutputFormat::Short => {
            Rendered::Text(each.map(|it| short::line(script, it, color)).collect())
        }
        OutputFormat::Github => {
            Rendered::Text(each.map(|it| github::annotation(script, it)).collect())
        }
        OutputFormat::Json => Rendered::Records(each.map(|it| json::record(script, it)).collect()),
        OutputFormat::Sarif => {
            Rendered::Records(each.map(|it| sarif::result(script, it)).collect())
        }
    }
}

/// The whole output for the `parts` of all scripts, and the `failures` that left others unchecked.
pub(crate) fn join(
    format: OutputFormat,
    parts: impl IntoIterator<Item = Rendered>,
    failures: &[Error],
) -> String {
    let (mut text, mut records) = (String::new(), Vec::new());
    for part in parts {
        match part {
            Rendered::Text(part) => text += &part,
            Rendered::Records(part) => records.extend(part),
        }
    }
    match format {
        OutputFormat::Json => json::document(&records.into()),
        OutputFormat::Sarif => json::document(&sarif::log(records, failures)),
        OutputFormat::Github => text + &failures.iter().map(github::failure).collect::<String>(),
        OutputFormat::Full | OutputFormat::Short => text,
    }
}

/// The file as a repository has it: from the working folder, and not through a symbolic link.
/// Neither GitHub nor `patch` follows one.
fn real_path(path: &Path) -> PathBuf {
    let from_here = || {
        let here = Path::new(".").canonicalize().ok()?;
        Some(path.canonicalize().ok()?.strip_prefix(here).ok()?.to_owned())
    };
    let is_named_well = path.is_absolute() && !path.is_symlink();
    from_here().filter(|_| !is_named_well).unwrap_or_else(|| path.to_owned())
}

fn forge_name(path: &Path) -> String {
    real_path(path).display().to_string()
}

/// The errors among `diagnostics` in full, for standard error; `None` if there are none.
pub(crate) fn errors(name: &str, text: &str, mut diagnostics: Vec<Diagnostic>) -> Option<String> {
    diagnostics.retain(|it| it.level == Level::Error);
    (!diagnostics.is_empty()).then(|| {
        full::diagnostics(&Script::new(name, text), &diagnostics, Stream::Stderr.has_color())
    })
}

/// One error that is no rule's, for standard error.
pub(crate) fn error_at(name: &str, text: &str, range: TextRange, message: &str) -> String {
    full::Renderer::new(&Script::new(name, text), Stream::Stderr.has_color())
        .render(&full::Finding::error(message, range))
}

/// Reports a fault that is not a script's.
pub(crate) fn trouble(message: &str) -> Status {
    Stream::Stderr.write(format!("error: {}\n", printable(message)));
    Status::Trouble
}

pub(crate) fn project_errors<'e>(errors: impl IntoIterator<Item = &'e Error>) -> Status {
    let mut status = Status::Fine;
    for error in errors {
        Stream::Stderr.write(project_error(error));
        status = Status::Trouble;
    }
    status
}

pub(crate) fn project_error(error: &Error) -> String {
    match error {
        Error::Config(error) => {
            let here = std::env::current_dir().unwrap_or_default();
            let name = error.path.strip_prefix(here).unwrap_or(&error.path).display().to_string();
            error_at(&name, &error.text, error.range, &error.message)
        }
        Error::File { .. } => format!("error: {}\n", printable(&error.to_string())),
    }
}

/// "1 file", "2 files".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `text` on one line, with nothing in it that a terminal would act on.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] })
        .collect()
}

/// As [`printable`], but with its lines and tabs kept.
pub(crate) fn printable_lines(text: &str) -> String {
    let shown = |line: &str| line.split('\t').map(printable).collect::<Vec<_>>().join("\t") + "\n";
    text.lines().map(shown).collect()
}
