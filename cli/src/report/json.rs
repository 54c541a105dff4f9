//! Diagnostics for other programs.

use mote_analyzer::Diagnostic;
use mote_syntax::TextRange;
use serde_json::{Value, json};

use super::Script;

/// `fields`, with the place of `range` added.
fn located(script: &Script<'_>, range: TextRange, mut fields: Value) -> Value {
    let (line, column) = script.line_and_column(range.start());
    let (end_line, end_column) = script.line_and_column(range.end());
    for (key, number) in
        [("line", line), ("column", column), ("end_line", end_line), ("end_column", end_column)]
    {
        fields[key] = number.into();
    }
    fields
}

pub(super) fn record(script: &Script<'_>, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic
        .related
        .iter()
        .map(|(range, message)| located(script, *range, json!({ "message": message })));
    let fix = diagnostic.fix.as_ref().map(|fix| {
        let edits =
            fix.edits.iter().map(|edit| located(script, edit.range, json!({ "text": edit.text })));
        json!({ "title": fix.title, "safe": fix.is_safe, "edits": edits.collect::<Value>() })
    });
    let fields = json!({
        "path": script.name,
        "severity": diagnostic.level.to_string(),
        "rule": diagnostic.rule.name,
        "message": diagnostic.message,
        "help": diagnostic.help,
        "related": related.collect::<Value>(),
        "fix": fix,
    });
    located(script, diagnostic.range, fields)
}

/// `value` as a whole output.
pub(super) fn document(value: &Value) -> String {
    let mut out = String::new();
    for c in format!("{value:#}\n").chars() {
        match c {
            // JSON allows these as they are, but a terminal would act on them.
            '\u{7f}'..='\u{9f}' => out += &format!("\\u{:04x}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out
}
