//! Everything that the commands print, and where it goes.

mod full;
mod github;
mod json;
pub(crate) mod progress;
pub(crate) mod runtime;
mod sarif;
mod short;

use std::{
    collections::HashSet,
    io::{self, Write},
};

use anstream::{AutoStream, ColorChoice};
use mote_analyzer::{Diagnostic, Level};
use mote_project::Error;
use mote_syntax::{ColumnUnit, LineIndex, TextSize};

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
    name: &str,
    text: &str,
    diagnostics: &[Diagnostic],
    color: bool,
) -> Rendered {
    if diagnostics.is_empty() {
        return Rendered::Records(Vec::new());
    }
    let (script, each) = (&Script::new(name, text), diagnostics.iter());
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

/// The whole output for the `parts` of all scripts.
pub(crate) fn join(format: OutputFormat, parts: impl IntoIterator<Item = Rendered>) -> String {
    let (mut text, mut records) = (String::new(), Vec::new());
    for part in parts {
        match part {
            Rendered::Text(part) => text += &part,
            Rendered::Records(part) => records.extend(part),
        }
    }
    match format {
        OutputFormat::Json => format!("{:#}\n", serde_json::Value::from(records)),
        OutputFormat::Sarif => format!("{:#}\n", sarif::log(records)),
        _ => text,
    }
}

/// The errors among `diagnostics` in full, for standard error; `None` if there are none.
pub(crate) fn errors(name: &str, text: &str, mut diagnostics: Vec<Diagnostic>) -> Option<String> {
    diagnostics.retain(|it| it.level == Level::Error);
    (!diagnostics.is_empty()).then(|| {
        full::diagnostics(&Script::new(name, text), &diagnostics, Stream::Stderr.has_color())
    })
}

/// Reports a fault that is not a script's.
pub(crate) fn trouble(message: &str) -> Status {
    Stream::Stderr.write(format!("error: {}\n", printable(message)));
    Status::Trouble
}

/// Reports each distinct error once: a bad `mote.toml` is met by every file under it.
pub(crate) fn project_errors<'e>(errors: impl IntoIterator<Item = &'e Error>) -> Status {
    let mut seen = HashSet::new();
    for error in errors.into_iter().filter(|error| seen.insert(error.to_string())) {
        Stream::Stderr.write(project_error(error));
    }
    if seen.is_empty() { Status::Fine } else { Status::Trouble }
}

pub(crate) fn project_error(error: &Error) -> String {
    match error {
        Error::Config(error) => full::config_error(error, Stream::Stderr.has_color()),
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
