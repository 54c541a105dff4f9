//! What version 0.1.0 offers, and users therefore rely on. Additions pass; a removal or a change fails.
//!
//! Nothing here is a snapshot, so no variable of the environment rewrites it, and the files in `v1`
//! are never edited. The Rust API is pinned in `embed/tests/released.rs`.

#[cfg(unix)]
mod c_interface;
mod commands;
mod configuration;
mod formats;
mod hosts;
mod rules;

use serde_json::Value;

use crate::project::Project;

/// Runs a command line whose words have no spaces, and gives its standard output.
#[track_caller]
fn expect_status(project: &Project, line: &str, status: i32) -> String {
    let run = project.mote(&line.split_whitespace().collect::<Vec<_>>());
    assert_eq!(run.status, status, "mote {line}: {run:?}");
    run.stdout
}

/// Each finding in `path` as `LINE SEVERITY RULE`, without the wording, which is free to change.
#[track_caller]
fn findings(project: &Project, path: &str) -> Vec<String> {
    let run = project.mote(&["check", "--output-format", "json", path]);
    assert!(run.status < 2, "{run:?}");
    let records: Vec<Value> = serde_json::from_str(&run.stdout).unwrap();
    let describe = |it: &Value| format!("{} {} {}", it["line"], it["severity"], it["rule"]);
    records.iter().map(|it| describe(it).replace('"', "")).collect()
}
