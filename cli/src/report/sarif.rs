//! SARIF 2.1.0, for code-scanning services.

use std::path::{MAIN_SEPARATOR, Path};

use mote_analyzer::{Diagnostic, Level, rules::Rule};
use mote_project::Error;
use mote_syntax::TextRange;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Script, forge_name};

/// GitHub takes no longer description of a rule.
const MAX_DESCRIPTION_LEN: usize = 1024;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

fn level(level: Level) -> &'static str {
    match level {
        Level::Error => "error",
        Level::Warning => "warning",
        Level::Hint => "note",
        Level::Off => "none",
    }
}

fn uri(path: &str) -> String {
    let encoded = utf8_percent_encode(&path.replace(MAIN_SEPARATOR, "/"), ESCAPED).to_string();
    if Path::new(path).is_absolute() {
        format!("file:///{}", encoded.trim_start_matches('/'))
    } else {
        encoded
    }
}

/// `text` with nothing in it that can be read as a placeholder.
fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

/// A message in which nothing can be read as a link either.
fn message(text: &str) -> Value {
    json!({ "text": literal(text).replace("](", "\\](") })
}

fn place(script: &Script<'_>, range: TextRange) -> Value {
    let (line, column) = script.line_and_column(range.start());
    let (end_line, end_column) = script.line_and_column(range.end());
    json!({
        "artifactLocation": { "uri": uri(script.name) },
        "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column },
    })
}

pub(super) fn result(script: &Script<'_>, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.related.iter().enumerate().map(|(id, (range, label))| {
        json!({ "id": id, "physicalLocation": place(script, *range), "message": message(label) })
    });
    json!({
        "ruleId": diagnostic.rule.name,
        "level": level(diagnostic.level),
        "message": message(&diagnostic.message),
        "locations": [{ "physicalLocation": place(script, diagnostic.range) }],
        "relatedLocations": related.collect::<Value>(),
    })
}

/// For a file that could not be checked.
fn notification(error: &Error) -> Value {
    let location = json!({ "artifactLocation": { "uri": uri(&forge_name(error.path())) } });
    json!({
        "level": "error",
        "message": message(error.message()),
        "locations": [{ "physicalLocation": location }],
    })
}

fn full_description(rule: &Rule) -> String {
    let whole = literal(&format!("{} {}", rule.summary, rule.explanation));
    if whole.len() <= MAX_DESCRIPTION_LEN { whole } else { literal(rule.summary) }
}

pub(super) fn log(results: Vec<Value>, failures: &[Error]) -> Value {
    let rules = Rule::all().map(|rule| {
        json!({
            "id": rule.name,
            "shortDescription": { "text": literal(rule.summary) },
            "fullDescription": { "text": full_description(rule) },
            "help": { "text": literal(rule.explanation), "markdown": literal(&rule.markdown(2)) },
            "defaultConfiguration": { "level": level(rule.level) },
        })
    });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "mote", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>() } },
            "invocations": [{
                "executionSuccessful": failures.is_empty(),
                "toolExecutionNotifications": failures.iter().map(notification).collect::<Value>(),
            }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}
