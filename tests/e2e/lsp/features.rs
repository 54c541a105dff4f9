//! Each feature's answer as it goes over the wire. What the answers say is tested in the analyzer.

use serde_json::{Value, json};

use super::{Client, UNTITLED, apply, each, start, text_range, uri};
use crate::project::Project;

fn rich_client() -> Value {
    json!({ "textDocument": {
        "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
        "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
        "hover": { "contentFormat": ["markdown"] },
        "completion": { "completionItem": { "snippetSupport": true } },
        "signatureHelp": { "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } },
        "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
    } })
}

/// A server with one open buffer, in which `$0` was the cursor.
struct Editor {
    client: Client,
    text: String,
    cursor: Value,
    _project: Project,
}

impl Editor {
    fn new(capabilities: Value, marked: &str) -> Self {
        let before = marked.split("$0").next().unwrap();
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let cursor = json!({ "line": before.matches('\n').count(), "character": column });
        let (project, text) = (Project::new(&[]), marked.replace("$0", ""));
        let mut client = start(&project, capabilities);
        client.open(UNTITLED, "zslip", &text);
        Self { client, text, cursor, _project: project }
    }

    fn params(&self, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": UNTITLED });
        params["position"] = self.cursor.clone();
        params["options"] = json!({ "tabSize": 2, "insertSpaces": true });
        if params["range"].is_null() {
            params["range"] = json!({ "start": self.cursor, "end": self.cursor });
        }
        params
    }

    #[track_caller]
    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.client.request(&format!("textDocument/{method}"), self.params(params))
    }

    fn text_of(&self, range: &Value) -> &str {
        &self.text[text_range(&self.text, range)]
    }
}

#[test]
fn hover_is_markdown_only_for_an_editor_that_shows_it() {
    let source = "// A <b>pin</b>.\r\nconst PIN = 13;\r\nprint('😀', P$0IN);";
    let mut rich = Editor::new(rich_client(), source);
    let hover = rich.ask("hover", json!({}));
    assert_eq!(
        hover["contents"]["value"],
        "```zslip\nconst PIN: num = 13\n```\n\ntop level\n\nA \\<b\\>pin\\</b\\>."
    );
    assert_eq!(rich.text_of(&hover["range"]), "PIN");
    let plain = Editor::new(json!({}), source).ask("hover", json!({}));
    assert_eq!(
        plain["contents"],
        json!({ "kind": "plaintext", "value": "const PIN: num = 13\n\ntop level\n\nA <b>pin</b>." })
    );
}

#[test]
fn a_diagnostic_leads_to_its_rule_and_its_cause() {
    let mut editor = Editor::new(rich_client(), "const a = 1; print(a); $0a = 2; let spare;");
    let found = editor.ask("diagnostic", json!({}))["items"].take();
    assert_eq!(found[0]["relatedInformation"][0]["location"]["range"]["start"]["character"], 6);
    assert_eq!(each(&found, "tags"), json!([null, [1]]));
    assert!(
        editor.ask("hover", json!({}))["contents"]["value"]
            .as_str()
            .unwrap()
            .ends_with("`mote explain assign-to-constant`")
    );

    let project = Project::new(&[]);
    let initialize =
        json!({ "capabilities": {}, "initializationOptions": { "ruleUrl": "rule:/{rule}.md" } });
    let mut linking = Client::start(project.command(&["lsp"]), initialize);
    linking.open(UNTITLED, "zslip", "nope();");
    assert_eq!(
        linking.diagnostics(UNTITLED, Some(0))[0]["codeDescription"]["href"],
        "rule:/undefined-name.md"
    );
}

#[test]
fn snippets_go_only_to_an_editor_that_takes_them() {
    let is_snippet = |item: &&Value| item["insertTextFormat"] == 2;
    let mut rich = Editor::new(rich_client(), "let speed;\n/* 温 */ whi$0");
    let items = rich.ask("completion", json!({}));
    assert_eq!(items[0]["label"], "speed");
    assert_eq!(
        rich.text_of(
            &items.as_array().unwrap().iter().find(is_snippet).unwrap()["textEdit"]["range"]
        ),
        "whi"
    );
    assert_eq!(
        Editor::new(json!({}), "whi$0")
            .ask("completion", json!({}))
            .as_array()
            .unwrap()
            .iter()
            .find(is_snippet),
        None
    );
}

#[test]
fn signature_help() {
    let source = "fn f(a, ab) {} f(1, $0";
    let help = Editor::new(rich_client(), source).ask("signatureHelp", json!({}));
    assert_eq!(
        (each(&help["signatures"][0]["parameters"], "label"), &help["activeParameter"]),
        (json!([[5, 6], [8, 10]]), &json!(1))
    );
    let plain = Editor::new(json!({}), source).ask("signatureHelp", json!({}));
    assert_eq!(each(&plain["signatures"][0]["parameters"], "label"), json!(["a", "ab"]));
}

#[test]
fn navigation() {
    let mut editor = Editor::new(json!({}), "/* 😀 */ let n = 0;\nn += $0n;");
    assert_eq!(
        editor.ask("definition", json!({}))["range"]["start"],
        json!({ "line": 0, "character": 13 })
    );
    for (include, count) in [(true, 3), (false, 2)] {
        assert_eq!(
            editor
                .ask("references", json!({ "context": { "includeDeclaration": include } }))
                .as_array()
                .unwrap()
                .len(),
            count
        );
    }
    assert_eq!(each(&editor.ask("documentHighlight", json!({})), "kind"), json!([3, 3, 2]));
}

#[test]
fn rename_edits_or_says_why_not() {
    let mut editor = Editor::new(json!({}), "let $0n = '温'; print($'😀{n}');");
    let range = editor.ask("prepareRename", json!({}));
    assert_eq!(editor.text_of(&range), "n");
    let edit = editor.ask("rename", json!({ "newName": "word" }));
    assert_eq!(
        apply(&editor.text, &edit["changes"][UNTITLED]),
        "let word = '温'; print($'😀{word}');"
    );
    let id = editor.client.ask("textDocument/rename", editor.params(json!({ "newName": "print" })));
    assert_eq!(
        editor.client.response(id)["error"]["message"],
        "the `print` on line 1 would then mean something else"
    );
}

#[test]
fn code_actions() {
    let mut editor = Editor::new(rich_client(), "const let a = 1\n\npri$0tn(a)；\n");
    let actions = editor.ask("codeAction", json!({ "context": { "diagnostics": [] } }));
    let titles = [
        "Replace with `print`",
        "Suppress `undefined-name` here",
        "Suppress `undefined-name` in this file",
        "Fix all that is safe to fix",
    ];
    assert_eq!(each(&actions, "title"), json!(titles));
    let on_save = editor
        .ask("codeAction", json!({ "context": { "diagnostics": [], "only": ["source.fixAll"] } }));
    assert_eq!(each(&on_save, "kind"), json!(["source.fixAll.mote"]));
    assert_eq!(
        apply(&editor.text, &on_save[0]["edit"]["changes"][UNTITLED]),
        "const a = 1;\n\npritn(a);\n"
    );
}

#[test]
fn document_symbols_nest_only_for_an_editor_that_can() {
    let source = "fn f() { let a; let b; } const c = 1;";
    let nested = Editor::new(rich_client(), source).ask("documentSymbol", json!({}));
    assert_eq!(
        [each(&nested, "name"), each(&nested[0]["children"], "name")],
        [json!(["f", "c"]), json!(["a", "b"])]
    );
    let flat = Editor::new(json!({}), source).ask("documentSymbol", json!({}));
    assert_eq!(each(&flat, "containerName"), json!([null, "f", "f", null]));
}

#[test]
fn workspace_symbols_come_from_every_folder_and_prefer_open_buffers() {
    let project = Project::new(&[
        ("one/a.zs", "fn read_old() {}"),
        ("one/b.zs", "fn readPin() { let rp; }"),
        ("two/c.zs", "const RP = 1;"),
    ]);
    let folder = |name| json!([{ "uri": uri(&project, name), "name": name }]);
    let mut client = Client::start(
        project.command(&["lsp"]),
        json!({ "capabilities": {}, "workspaceFolders": folder("one") }),
    );
    client.open(&uri(&project, "one/a.zs"), "zslip", "fn read_port() {}");
    let search = |client: &mut Client| {
        each(&client.request("workspace/symbol", json!({ "query": "rp" })), "name")
    };
    assert_eq!(search(&mut client), json!(["readPin", "read_port"]));
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": folder("two"), "removed": folder("one") } }),
    );
    assert_eq!(search(&mut client), json!(["RP", "read_port"]));
}

#[test]
fn semantic_tokens_decode_by_the_legend() {
    let mut editor = Editor::new(json!({}), "const global G = 1;\nprint('😀', G);");
    let data: Vec<usize> =
        serde_json::from_value(editor.ask("semanticTokens/full", json!({}))["data"].take())
            .unwrap();
    let legend = &editor.client.capabilities["semanticTokensProvider"]["legend"];
    let decoded = data.chunks(5).map(|token| {
        let modifiers = (0..8)
            .filter(|bit| token[4] >> bit & 1 == 1)
            .map(|bit| legend["tokenModifiers"][bit].clone());
        json!([token[..3], legend["tokenTypes"][token[3]], modifiers.collect::<Value>()])
    });
    let expected = json!([
        [[0, 13, 1], "variable", ["declaration", "readonly", "global"]],
        [[1, 0, 5], "function", ["defaultLibrary"]],
        [[0, 12, 1], "variable", ["readonly", "global"]],
    ]);
    assert_eq!(decoded.collect::<Value>(), expected);
}

#[test]
fn hints_folds_and_selections() {
    let mut editor =
        Editor::new(json!({}), "fn f(ms) {\n  print([\n    m$0s,\n  ]);\n}\nlet a = 1 == f(5);");
    let everything =
        json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 99, "character": 0 } });
    assert_eq!(
        each(&editor.ask("inlayHint", json!({ "range": everything })), "label"),
        json!([": num", ": bool", "ms:"])
    );
    assert_eq!(
        editor.ask("foldingRange", json!({})),
        json!([{ "startLine": 0, "endLine": 3 }, { "startLine": 1, "endLine": 2 }])
    );
    let selection = editor.ask("selectionRange", json!({ "positions": [editor.cursor] }));
    assert_eq!(editor.text_of(&selection[0]["parent"]["range"]), "[\n    ms,\n  ]");
}

#[test]
fn call_hierarchy() {
    let mut editor =
        Editor::new(json!({}), "fn leaf() {} fn $0middle() { leaf(); leaf(); } middle();");
    let item = json!({ "item": editor.ask("prepareCallHierarchy", json!({}))[0] });
    let outgoing = editor.client.request("callHierarchy/outgoingCalls", item.clone());
    assert_eq!(
        (&outgoing[0]["to"]["name"], outgoing[0]["fromRanges"].as_array().unwrap().len()),
        (&json!("leaf"), 2)
    );
    let top = editor.client.request("callHierarchy/incomingCalls", item)[0]["from"].take();
    assert_eq!(
        editor.client.request("callHierarchy/outgoingCalls", json!({ "item": top }))[0]["to"]["name"],
        "middle"
    );
}

#[test]
fn part_of_a_document_is_formatted_by_small_edits() {
    let mut editor = Editor::new(json!({}), "f( 1 );\n{\nf( '温' );$0\nf( 3 );\n}");
    let expected = "f( 1 );\n{\n  f('温');\nf( 3 );\n}";
    let edits = editor.ask("rangeFormatting", json!({}));
    assert_eq!(
        (apply(&editor.text, &edits).as_str(), each(&edits, "newText")),
        (expected, json!(["  ", "", ""]))
    );
    let on_type = editor.ask("onTypeFormatting", json!({ "ch": ";" }));
    assert_eq!(apply(&editor.text, &on_type), expected);
}
