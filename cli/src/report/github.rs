//! Workflow commands, which GitHub Actions shows as annotations.

use std::path::Path;

use mote_analyzer::{Diagnostic, Level};
use mote_project::Error;
use mote_syntax::TextRange;

use super::{Script, forge_name, printable};

fn escape_data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}

pub(super) fn annotation(script: &Script<'_>, diagnostic: &Diagnostic) -> String {
    let command = match diagnostic.level {
        Level::Error => "error",
        Level::Warning => "warning",
        _ => "notice",
    };
    command_at(command, script, diagnostic.range, diagnostic.rule.name, &diagnostic.message)
}

/// An error that is no rule's, at `range` of `text`, which is that of the file at `path`.
pub(crate) fn error_at(
    path: &Path,
    text: &str,
    range: TextRange,
    title: &str,
    message: &str,
) -> String {
    command_at("error", &Script::new(&forge_name(path), text), range, title, message)
}

fn command_at(
    command: &str,
    script: &Script<'_>,
    range: TextRange,
    title: &str,
    message: &str,
) -> String {
    let (line, column) = script.line_and_column(range.start());
    let (end_line, end_column) = script.line_and_column(range.end());
    // Columns are allowed only within one line.
    let columns = if line == end_line {
        format!(",col={column},endColumn={end_column}")
    } else {
        String::new()
    };
    let file = escape_property(script.name);
    let title = escape_property(title);
    let message = escape_data(message);
    format!(
        "::{command} file={file},line={line},endLine={end_line}{columns},title={title}::{message}\n"
    )
}

/// For a file that could not be checked.
pub(crate) fn failure(error: &Error) -> String {
    let file = escape_property(&forge_name(error.path()));
    format!("::error file={file}::{}\n", escape_data(error.message()))
}
