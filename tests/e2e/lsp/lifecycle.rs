use serde_json::{Value, json};

use super::{Client, UNTITLED, start};
use crate::project::Project;

#[test]
fn exit_ends_the_process_while_the_input_is_open() {
    let project = Project::new(&[]);
    let mut polite = start(&project, json!({}));
    assert_eq!(polite.request("shutdown", Value::Null), Value::Null);
    polite.notify("exit", Value::Null);
    assert_eq!(polite.wire.exit_code(), Some(0));

    let mut abrupt = start(&project, json!({}));
    abrupt.notify("exit", Value::Null);
    assert_eq!(abrupt.wire.exit_code(), Some(1));
}

#[test]
fn the_end_of_input_ends_the_process() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    client.wire.input = None;
    assert_eq!(client.wire.exit_code(), Some(1));
}

#[cfg(unix)]
#[test]
fn the_editors_death_ends_the_process() {
    let project = Project::new(&[]);
    let mut editor = project.command(&["repl"]).spawn().unwrap();
    let mut client = Client::start(
        project.command(&["lsp"]),
        json!({ "processId": editor.id(), "capabilities": {} }),
    );
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.wire.exit_code(), Some(1));
}

#[test]
fn bad_messages_are_refused_and_the_server_goes_on() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    client.wire.send_raw("{not json");
    client.wire.wait_for(|it| it["error"]["code"] == -32700);
    client.wire.send_raw("[]");
    client.wire.wait_for(|it| it["error"]["code"] == -32600);
    for (method, code) in [("no/suchMethod", -32601), ("textDocument/formatting", -32602)] {
        let id = client.ask(method, json!({}));
        assert_eq!(client.response(id)["error"]["code"], code);
    }
    client.open(UNTITLED, "zslip", "nope();");
    assert_eq!(client.diagnostics(UNTITLED, Some(0)).len(), 1);
}

#[test]
fn a_cancelled_request_is_answered_as_cancelled() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    client.open(UNTITLED, "zslip", &"print(1 + 2);\n".repeat(50_000));
    let id = client.ask("textDocument/diagnostic", json!({ "textDocument": { "uri": UNTITLED } }));
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}
