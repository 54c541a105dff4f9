//! What other programs read from `mote check`. Messages are free to change; what is around them is not.

use serde_json::{Value, json};

use super::expect_status;
use crate::project::Project;

/// A hint with a fix, a warning, and an error with a related place.
const SCRIPT: &str = "const let limit = 1;\nlet spare;\nlimit = 2;\nprint(limit);\n";

/// In a pattern, stands for any string.
const TEXT: &str = "<text>";

fn report(flags: &str) -> String {
    expect_status(&Project::new(&[("a.zs", SCRIPT)]), &format!("check {flags}"), 1)
}

/// Objects may have more keys than `pattern` has.
#[track_caller]
fn assert_fits(actual: &Value, pattern: &Value) {
    match (actual, pattern) {
        (Value::Object(object), Value::Object(wanted)) => {
            for (key, pattern) in wanted {
                assert!(object.contains_key(key), "no `{key}` in {actual}");
                assert_fits(&object[key], pattern);
            }
        }
        (Value::Array(items), Value::Array(wanted)) => {
            assert_eq!(items.len(), wanted.len(), "{actual}");
            items.iter().zip(wanted).for_each(|(item, pattern)| assert_fits(item, pattern));
        }
        (Value::String(_), _) if pattern == TEXT => {}
        _ => assert_eq!(actual, pattern),
    }
}

#[track_caller]
fn assert_lines_start(report: &str, starts: &[&str]) {
    assert_eq!(report.lines().count(), starts.len(), "{report}");
    for (line, start) in report.lines().zip(starts) {
        assert!(line.starts_with(start) && line.len() > start.len(), "{line}");
    }
}

#[test]
fn full_is_the_default() {
    let full = report("--output-format full");
    assert_eq!(full, report(""));
    for part in
        ["warning[unused-variable]: ", "error[assign-to-constant]: ", "a.zs:3:1", "limit = 2;"]
    {
        assert!(full.contains(part), "{full}");
    }
}

#[test]
fn short() {
    assert_lines_start(
        &report("--output-format short"),
        &[
            "a.zs:1:7: help[redundant-let]: ",
            "a.zs:2:5: warning[unused-variable]: ",
            "a.zs:3:1: error[assign-to-constant]: ",
        ],
    );
}

#[test]
fn github() {
    assert_lines_start(
        &report("--output-format github"),
        &[
            "::notice file=a.zs,line=1,endLine=1,col=7,endColumn=10,title=redundant-let::",
            "::warning file=a.zs,line=2,endLine=2,col=5,endColumn=10,title=unused-variable::",
            "::error file=a.zs,line=3,endLine=3,col=1,endColumn=6,title=assign-to-constant::",
        ],
    );
}

#[test]
fn json() {
    let records: Value = serde_json::from_str(&report("--output-format json")).unwrap();
    let error = json!({
        "path": "a.zs", "line": 3, "column": 1, "end_line": 3, "end_column": 6,
        "severity": "error", "rule": "assign-to-constant", "message": TEXT,
        "related": [{ "line": 1, "column": 11, "end_line": 1, "end_column": 16, "message": TEXT }],
    });
    assert_fits(&records, &json!([{ "severity": "hint" }, { "severity": "warning" }, error]));

    let project = Project::new(&[("a.zs", "print('温')"), ("fine.zs", "")]);
    let unended = expect_status(&project, "check --output-format json a.zs", 1);
    let edit = json!({ "line": 1, "column": 11, "end_line": 1, "end_column": 11, "text": ";" });
    assert_fits(
        &serde_json::from_str(&unended).unwrap(),
        &json!([{ "help": null, "related": [], "fix": { "title": TEXT, "safe": true, "edits": [edit] } }]),
    );
    assert_eq!(expect_status(&project, "check --output-format json fine.zs", 0).trim(), "[]");
}

#[test]
fn sarif() {
    let log: Value = serde_json::from_str(&report("--output-format sarif")).unwrap();
    let place = |line: u32, start: u32, end: u32| {
        json!({
            "artifactLocation": { "uri": "a.zs" },
            "region": { "startLine": line, "startColumn": start, "endLine": line, "endColumn": end },
        })
    };
    let error = json!({
        "ruleId": "assign-to-constant",
        "level": "error",
        "message": { "text": TEXT },
        "locations": [{ "physicalLocation": place(3, 1, 6) }],
        "relatedLocations": [{ "id": 0, "physicalLocation": place(1, 11, 16), "message": { "text": TEXT } }],
    });
    let run = json!({
        "tool": { "driver": { "name": "mote", "version": TEXT } },
        "columnKind": "unicodeCodePoints",
        "results": [{ "level": "note" }, { "level": "warning" }, error],
    });
    assert_fits(&log, &json!({ "$schema": TEXT, "version": "2.1.0", "runs": [run] }));

    let rules = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    assert_fits(
        rules.iter().find(|it| it["id"] == "assign-to-constant").unwrap(),
        &json!({
            "shortDescription": { "text": TEXT },
            "help": { "text": TEXT, "markdown": TEXT },
            "defaultConfiguration": { "level": "error" },
        }),
    );
}
