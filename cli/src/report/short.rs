//! `path:line:col: error[rule-name]: message`.

use std::ops::Range;

use codespan_reporting::{
    diagnostic::{self, Label, Severity},
    files::{self, Files},
    term::{self, Config, DisplayStyle, termcolor::Buffer},
};
use mote_analyzer::{Diagnostic, Level};
use mote_syntax::TextSize;

use super::{Script, printable};

pub(super) fn line(script: &Script<'_>, diagnostic: &Diagnostic, has_color: bool) -> String {
    let severity = match diagnostic.level {
        Level::Error => Severity::Error,
        Level::Warning => Severity::Warning,
        _ => Severity::Help,
    };
    let report = diagnostic::Diagnostic::new(severity)
        .with_code(diagnostic.rule.name)
        .with_message(printable(&diagnostic.message))
        .with_label(Label::primary((), diagnostic.range));
    let mut out = if has_color { Buffer::ansi() } else { Buffer::no_color() };
    let config = Config { display_style: DisplayStyle::Short, ..Config::default() };
    _ = term::emit_to_write_style(&mut out, &config, script, &report);
    String::from_utf8_lossy(out.as_slice()).into_owned()
}

impl<'a> Files<'a> for Script<'a> {
    type FileId = ();
    type Name = String;
    type Source = &'a str;

    fn name(&self, (): ()) -> Result<String, files::Error> {
        Ok(printable(self.name))
    }

    fn source(&self, (): ()) -> Result<&'a str, files::Error> {
        Ok(self.text)
    }

    fn line_index(&self, (): (), offset: usize) -> Result<usize, files::Error> {
        Ok(self.lines.line(TextSize::new(offset as u32)) as usize)
    }

    /// The default counts from the start of the line, however long that is.
    fn column_number(&self, (): (), _line: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.line_and_column(TextSize::new(offset as u32)).1 as usize)
    }

    fn line_range(&self, (): (), line: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.lines.line_range(self.text, line as u32).into())
    }
}
