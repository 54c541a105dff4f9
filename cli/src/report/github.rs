//! Workflow commands, which GitHub Actions shows as annotations.

use mote_analyzer::{Diagnostic, Level};
use mote_project::Error;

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
    let (line, column) = script.line_and_column(diagnostic.range.start());
    let (end_line, end_column) = script.line_and_column(diagnostic.range.end());
    // Columns are allowed only within one line.
    let columns = if line == end_line {
        format!(",col={column},endColumn={end_column}")
    } else {
        String::new()
    };
    let (file, rule, message) =
        (escape_property(script.name), diagnostic.rule.name, escape_data(&diagnostic.message));
    format!(
        "::{command} file={file},line={line},endLine={end_line}{columns},title={rule}::{message}\n"
    )
}

/// For a file that could not be checked.
pub(super) fn failure(error: &Error) -> String {
    let file = escape_property(&forge_name(error.path()));
    format!("::error file={file}::{}\n", escape_data(error.message()))
}
