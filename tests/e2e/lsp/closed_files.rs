//! The diagnostics of files that are not open.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{client::Client, each, uri};
use crate::project::Project;

const PUBLISH: &str = "textDocument/publishDiagnostics";

fn start(project: &Project, capabilities: Value, options: Value) -> Client {
    let initialize = json!({ "rootUri": uri(project, ""), "capabilities": capabilities, "initializationOptions": options });
    Client::start(project.command(&["lsp"]), initialize)
}

fn pulling() -> Value {
    json!({ "textDocument": { "diagnostic": {} } })
}

fn tell(client: &mut Client, project: &Project, name: &str) {
    let changes = json!([{ "uri": uri(project, name), "type": 2 }]);
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
}

fn rules(client: &mut Client, project: &Project, name: &str) -> Value {
    each(&json!(client.diagnostics(&uri(project, name), None)), "code")
}

/// Takes what is pushed until the editor shows what `mote check` does.
fn await_agreement(client: &mut Client, project: &Project, shown: &mut BTreeSet<String>) {
    let report = project.mote(&["check", "--output-format", "short"]).stdout;
    let without_level = |line: &str| {
        let (place, rest) = line.split_once(' ').unwrap();
        format!("{place} {}", rest.split_once("]: ").unwrap().1)
    };
    let expected: BTreeSet<_> = report.lines().map(without_level).collect();
    assert_ne!(*shown, expected, "the step changes nothing");
    while *shown != expected {
        let pushed = client.wire.wait_for(|it| it["method"] == PUBLISH)["params"].take();
        let name = pushed["uri"].as_str().unwrap().strip_prefix(&uri(project, "")).unwrap();
        shown.retain(|it| !it.starts_with(&format!("{name}:")));
        shown.extend(pushed["diagnostics"].as_array().unwrap().iter().map(|it| {
            let [line, column] =
                ["line", "character"].map(|key| it["range"]["start"][key].as_u64().unwrap() + 1);
            format!("{name}:{line}:{column}: {}", it["message"].as_str().unwrap())
        }));
    }
}

#[test]
fn the_editor_keeps_showing_what_check_shows() {
    let project = Project::new(&[
        ("a.zs", "print(b);"),
        ("old/lax.w", "speed = 1;"),
        ("main.csc", "import util\nutil.greet()\n"),
        ("util.csp", "package util\nfunction greet()\nend\n"),
        ("other.fs", "module Other\nlet x = 1\nopen System\n"),
        ("ignored/b.zs", "("),
        (".gitignore", "ignored/"),
    ]);
    let watches =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let (mut client, mut shown) = (start(&project, watches, json!({})), BTreeSet::new());
    let request = client.wire.wait_for(|it| it["method"] == "client/registerCapability");
    assert_eq!(request["params"]["registrations"][0]["method"], "workspace/didChangeWatchedFiles");
    await_agreement(&mut client, &project, &mut shown);
    for (name, text) in [
        ("util.csp", "package util\nfunction great()\nend\n"),
        ("a.zs", "print(1);"),
        ("new/c.zs", "print(c);"),
        ("mote.toml", "exclude = ['new/']"),
        (".gitignore", ""),
    ] {
        project.write(name, text);
        tell(&mut client, &project, name);
        await_agreement(&mut client, &project, &mut shown);
    }
    std::fs::remove_dir_all(project.path("old")).unwrap();
    tell(&mut client, &project, "old");
    await_agreement(&mut client, &project, &mut shown);
}

#[test]
fn a_closed_window_follows_its_view_model() {
    const MODEL: &str = "design/default/scripts/lamp.js";
    let window = "<window v-model=\"lamp\"><label v-data:text=\"{level}\"/></window>";
    let project = Project::new(&[
        ("project.json", "{}"),
        ("design/default/ui/home.xml", window),
        (MODEL, "ViewModel('lamp', { data: { levels: 1 } });"),
    ]);
    let (mut client, mut shown) = (start(&project, pulling(), json!({})), BTreeSet::new());
    await_agreement(&mut client, &project, &mut shown);
    project.write(MODEL, "ViewModel('lamp', { data: { level: 1 } });");
    tell(&mut client, &project, MODEL);
    await_agreement(&mut client, &project, &mut shown);
}

#[test]
fn an_open_file_is_pulled_and_not_pushed() {
    let project = Project::new(&[("a.w", "speed = 1;")]);
    let (mut client, file) = (start(&project, pulling(), json!({})), uri(&project, "a.w"));
    let closed = rules(&mut client, &project, "a.w");
    assert_ne!(closed, json!([]));
    client.open(&file, "wrench", "speed = 1;");
    assert_eq!(rules(&mut client, &project, "a.w"), json!([]));
    let document = json!({ "textDocument": { "uri": file } });
    assert_eq!(
        each(&client.request("textDocument/diagnostic", document.clone())["items"], "code"),
        closed
    );
    client.notify("textDocument/didClose", document.clone());
    assert_eq!(rules(&mut client, &project, "a.w"), closed);
    assert_eq!(client.request("textDocument/diagnostic", document)["items"], json!([]));
}

#[test]
fn an_unsaved_package_counts_for_its_closed_importers() {
    let project = Project::new(&[
        ("main.csc", "import util\nutil.greet()\n"),
        ("util.csp", "package util\n"),
    ]);
    let mut client = start(&project, pulling(), json!({}));
    assert_ne!(rules(&mut client, &project, "main.csc"), json!([]));
    client.open(&uri(&project, "util.csp"), "covscript", "package util\nfunction greet()\nend\n");
    assert_eq!(rules(&mut client, &project, "main.csc"), json!([]));
}

#[test]
fn a_broken_configuration_shows_until_it_is_mended() {
    let project = Project::new(&[("a.zs", ""), ("mote.toml", "exclud = []")]);
    let mut client = start(&project, pulling(), json!({}));
    assert_eq!(client.diagnostics(&uri(&project, "mote.toml"), None).len(), 1);
    project.write("mote.toml", "");
    tell(&mut client, &project, "mote.toml");
    assert_eq!(rules(&mut client, &project, "mote.toml"), json!([]));
}

#[test]
fn a_non_strict_script_has_navigation_and_a_fix_that_records_its_mode() {
    const SCRIPT: &str = "function area(r) {\n    squared = r * r;\n    return squared;\n}\n";
    for creates_files in [true, false] {
        let project = Project::new(&[("sub/a.w", SCRIPT)]);
        let operations = if creates_files { json!(["create"]) } else { json!([]) };
        let literals = json!({ "codeActionKind": { "valueSet": [] } });
        let capabilities = json!({
            "textDocument": { "codeAction": { "codeActionLiteralSupport": literals } },
            "workspace": { "workspaceEdit": { "resourceOperations": operations } },
        });
        let mut client = start(&project, capabilities, json!({ "workspaceDiagnostics": false }));
        let file = uri(&project, "sub/a.w");
        client.open(&file, "wrench", SCRIPT);
        let found = client.diagnostics(&file, Some(0));
        assert_eq!(each(&json!(found), "code"), json!(["non-strict-script"]));
        let place =
            json!({ "textDocument": { "uri": file }, "position": { "line": 2, "character": 13 } });
        let uses = client.request("textDocument/documentHighlight", place);
        assert_eq!(uses.as_array().unwrap().len(), 2);

        let here = json!({ "textDocument": { "uri": file }, "range": found[0]["range"], "context": { "diagnostics": [] } });
        let fix = client.request("textDocument/codeAction", here)[0].take();
        if creates_files {
            let steps = &fix["edit"]["documentChanges"];
            assert_eq!(steps[0], json!({ "kind": "create", "uri": uri(&project, "mote.toml") }));
            project.write("mote.toml", super::apply("", &steps[1]["edits"]));
        } else {
            client.request("workspace/executeCommand", fix["command"].clone());
        }
        assert_eq!(client.diagnostics(&file, Some(0)), [Value::Null; 0]);
        assert_eq!(project.mote(&["check"]).status, 0);
    }
}
