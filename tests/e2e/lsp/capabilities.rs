//! The server sends what the editor has said that it takes.

use serde_json::{Value, json};

use super::{Client, UNTITLED, apply, each, start, uri};
use crate::project::Project;

/// Parameters that do for any request about the start of the untitled buffer.
fn at_start() -> Value {
    let start = json!({ "line": 0, "character": 0 });
    json!({
        "textDocument": { "uri": UNTITLED },
        "position": start,
        "positions": [start],
        "range": { "start": start, "end": start },
        "context": { "diagnostics": [], "triggerKind": 1 },
        "newName": "b",
    })
}

fn answer(capabilities: &Value, language: &str, text: &str, method: &str) -> Value {
    let project = Project::new(&[]);
    let mut client = start(&project, capabilities.clone());
    client.open(UNTITLED, language, text);
    client.request(method, at_start())
}

#[test]
fn only_what_can_be_refreshed_is_and_without_parameters() {
    for (key, method) in [
        ("diagnostics", "workspace/diagnostic/refresh"),
        ("inlayHint", "workspace/inlayHint/refresh"),
        ("semanticTokens", "workspace/semanticTokens/refresh"),
    ] {
        let project = Project::new(&[]);
        let capabilities = json!({
            "textDocument": { "diagnostic": {} },
            "workspace": { key: { "refreshSupport": true } },
        });
        let mut client = start(&project, capabilities);
        client.open(UNTITLED, "zslip", "");
        // The second round's request comes after all those of the first.
        for _ in 0..2 {
            client.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
            let request = client.wire.wait_for(|it| it["method"].is_string());
            assert_eq!(request["method"], method);
            assert_eq!(request.get("params"), None);
        }
    }
}

#[test]
fn without_literals_a_code_action_is_a_command() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({ "workspace": { "applyEdit": true } }));
    assert_eq!(client.capabilities["codeActionProvider"], true);
    client.open(UNTITLED, "zslip", "pritn(1);");
    let command = client.request("textDocument/codeAction", at_start())[0].take();
    assert_eq!(command["command"], client.capabilities["executeCommandProvider"]["commands"][0]);

    let id = client.ask("workspace/executeCommand", command);
    let request = client.wire.wait_for(|it| it["method"] == "workspace/applyEdit");
    assert_eq!(apply("pritn(1);", &request["params"]["edit"]["changes"][UNTITLED]), "print(1);");
    let reply = json!({ "jsonrpc": "2.0", "id": request["id"], "result": { "applied": true } });
    client.wire.send_raw(&reply.to_string());
    assert_eq!(client.response(id).get("result"), Some(&Value::Null));

    assert_eq!(answer(&json!({}), "zslip", "pritn(1);", "textDocument/codeAction"), json!([]));
}

#[test]
fn edits_carry_their_version_for_an_editor_that_checks_it() {
    let capabilities = json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } });
    let edit = answer(&capabilities, "fscript", "a = 1", "textDocument/rename");
    let change = &edit["documentChanges"][0];
    assert_eq!(change["textDocument"], json!({ "uri": UNTITLED, "version": 0 }));
    assert_eq!(apply("a = 1", &change["edits"]), "b = 1");
}

#[test]
fn rename_is_prepared_only_for_an_editor_that_asks() {
    let project = Project::new(&[]);
    for (prepares, provider) in [(false, json!(true)), (true, json!({ "prepareProvider": true }))] {
        let capabilities = json!({ "textDocument": { "rename": { "prepareSupport": prepares } } });
        assert_eq!(start(&project, capabilities).capabilities["renameProvider"], provider);
    }
}

#[test]
fn a_plain_editor_gets_no_tags_and_no_related_places() {
    let text = "const a = 1; print(a); a = 2; let spare;";
    let found = answer(&json!({}), "zslip", text, "textDocument/diagnostic")["items"].take();
    assert_eq!(each(&found, "tags"), json!([null, null]));
    assert_eq!(each(&found, "relatedInformation"), json!([null, null]));
}

#[test]
fn an_editor_that_lists_no_kinds_gets_the_oldest() {
    let listing = json!({ "textDocument": {
        "documentSymbol": { "symbolKind": { "valueSet": [23] } },
        "completion": { "completionItemKind": { "valueSet": [22] } },
    } });
    for (capabilities, symbol, completion) in [(json!({}), 5, 7), (listing, 23, 22)] {
        let ask = |method| answer(&capabilities, "wrench", "\nstruct S {}", method);
        assert_eq!(ask("textDocument/documentSymbol")[0]["kind"], symbol);
        assert_eq!(ask("textDocument/completion")[0]["kind"], completion);
    }
}

#[test]
fn the_first_format_that_is_listed_is_used() {
    let formats = json!(["plaintext", "markdown"]);
    let capabilities = json!({ "textDocument": { "hover": { "contentFormat": formats } } });
    let ask = |method| answer(&capabilities, "zslip", "print(1);", method);
    assert_eq!(ask("textDocument/hover")["contents"]["kind"], "plaintext");
    let documentation = each(&ask("textDocument/completion"), "documentation");
    assert!(documentation[0].is_string(), "{documentation}");
}

#[test]
fn the_longest_folds_are_kept_within_the_limit() {
    let capabilities = json!({ "textDocument": { "foldingRange": { "rangeLimit": 1 } } });
    let text = "{\na();\n}\n{\na();\nb();\n}";
    let folds = answer(&capabilities, "zslip", text, "textDocument/foldingRange");
    assert_eq!(each(&folds, "startLine"), json!([3]));
}

#[test]
fn a_fault_in_the_configuration_is_placed_in_the_agreed_unit() {
    let config = "exclude = ['größe/', 5]";
    let project = Project::new(&[("mote.toml", config)]);
    let mut client = start(&project, json!({ "general": { "positionEncodings": ["utf-8"] } }));
    client.open(&uri(&project, "a.zs"), "zslip", "");
    let found = client.diagnostics(&uri(&project, "mote.toml"), None);
    assert_eq!(found[0]["range"]["start"]["character"], config.find('5').unwrap());
}

#[test]
fn the_best_workspace_symbols_survive_the_limit() {
    let crowd: String = (0..1500).map(|n| format!("fn pair_with_n{n}() {{}}\n")).collect();
    let best = "fn spin() {} fn put_in_net() {} fn pin_mode() {} fn PIN() {} fn pin() {}";
    let project = Project::new(&[("a.zs", &crowd), ("b.zs", best)]);
    // `rootPath` is all that the oldest editors send.
    let initialize = json!({ "capabilities": {}, "rootPath": project.path("") });
    let mut client = Client::start(project.command(&["lsp"]), initialize);
    let names = each(&client.request("workspace/symbol", json!({ "query": "pin" })), "name");
    let names = names.as_array().unwrap();
    assert_eq!(names[..6], ["pin", "PIN", "pin_mode", "put_in_net", "spin", "pair_with_n0"]);
    assert_eq!(names.len(), 1000);
}
