use serde_json::{Value, json};

use super::{Client, UNTITLED, apply, start, uri};
use crate::project::Project;

fn formatting(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri }, "options": { "tabSize": 2, "insertSpaces": true } })
}

#[test]
fn columns_are_in_the_negotiated_unit() {
    let project = Project::new(&[]);
    for (offered, chosen, column) in
        [(json!(null), "utf-16", 13), (json!(["utf-16", "utf-8"]), "utf-8", 17)]
    {
        let mut client = start(&project, json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(client.capabilities["positionEncoding"], chosen);
        client.open(UNTITLED, "zslip", "// 温\r\nprint('😀温', nope);\r\n");
        assert_eq!(
            client.diagnostics(UNTITLED, Some(0))[0]["range"]["start"],
            json!({ "line": 1, "character": column })
        );
        client.edit(UNTITLED, 1, 1, [column, column + 4], "1");
        assert_eq!(client.diagnostics(UNTITLED, Some(1)), [Value::Null; 0]);
    }
}

#[test]
fn a_burst_of_edits_applies_in_order_and_requests_see_their_own_version() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    client.open(UNTITLED, "zslip", "();");
    let mut asked = Vec::new();
    let name: String = ('a'..='z').cycle().take(120).collect();
    for version in 1..=600 {
        let column = (version - 1) % 120;
        client.edit(
            UNTITLED,
            version,
            0,
            [column, if column == 0 && version > 1 { 120 } else { column }],
            &name[column as usize..][..1],
        );
        if version % 50 == 0 {
            asked.push((
                column as usize + 1,
                client
                    .ask("textDocument/diagnostic", json!({ "textDocument": { "uri": UNTITLED } })),
            ));
        }
    }
    for (length, id) in asked {
        assert_eq!(
            client.response(id)["result"]["items"][0]["message"],
            format!("`{}` is not defined", &name[..length])
        );
    }
    assert_eq!(
        client.diagnostics(UNTITLED, Some(600))[0]["message"],
        format!("`{name}` is not defined")
    );
}

#[test]
fn closing_clears_the_diagnostics() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    for uri in [
        uri(&project, "a%20%E6%B8%A9.zs"),
        "file:///c%3A/My%20Scripts/a.zs".into(),
        "file:///C:/a.zs".into(),
    ] {
        client.open(&uri, "plaintext", "nope();");
        assert_eq!(client.diagnostics(&uri, Some(0)).len(), 1);
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }));
        assert_eq!(client.diagnostics(&uri, None).len(), 0);
    }
}

#[test]
fn the_server_and_the_command_line_agree() {
    let text = "let spare;\nif(1){print(-2^2)\n}";
    let project = Project::new(&[
        ("温 度/mote.toml", "format.indent-width = 3\nrules.unused-variable = 'error'"),
        ("温 度/a.zs", text),
    ]);
    let (mut client, uri) =
        (start(&project, json!({})), uri(&project, "%E6%B8%A9%20%E5%BA%A6/a.zs"));
    client.open(&uri, "zslip", text);
    let checked: Vec<Value> =
        serde_json::from_str(&project.mote(&["check", "--output-format", "json"]).stdout).unwrap();
    let severity = |it: &Value| if it["severity"] == "error" { 1 } else { 2 };
    let expected: Vec<_> =
        checked.iter().map(|it| json!([it["rule"], it["message"], severity(it)])).collect();
    let pushed: Vec<_> = client
        .diagnostics(&uri, Some(0))
        .iter()
        .map(|it| json!([it["code"], it["message"], it["severity"]]))
        .collect();
    assert_eq!((pushed.len(), pushed), (3, expected));

    assert_eq!(client.request("textDocument/formatting", formatting(&uri)), Value::Null);
    client.edit(&uri, 1, 1, [17, 17], ";");
    let text = text.replace(")\n", ");\n");
    let formatted =
        project.mote_with_input(&["fmt", "--stdin-filename", "温 度/a.zs"], &text).stdout;
    assert_eq!(
        apply(&text, &client.request("textDocument/formatting", formatting(&uri))),
        formatted
    );
}

#[test]
fn a_guessed_encoding_and_an_outer_exclusion_count_as_they_do_for_check() {
    let project = Project::new(&[("mote.toml", "exclude = ['vendor/']"), ("vendor/mote.toml", "")]);
    project.write("a.zs", b"// \xce\xc2\xb6\xc8\xcc\xab\xb8\xdf\xc1\xcb\n");
    let initialize = json!({ "capabilities": {}, "rootUri": uri(&project, "") });
    let mut client = Client::start(project.command(&["lsp"]), initialize);
    let [guessed, excluded] = ["a.zs", "vendor/b.zs"].map(|it| uri(&project, it));
    client.open(&guessed, "zslip", "// 温度太高了\n");
    assert_eq!(client.diagnostics(&guessed, Some(0))[0]["code"], "guessed-encoding");
    client.open(&excluded, "zslip", "nope();");
    assert_eq!(client.diagnostics(&excluded, Some(0)), [Value::Null; 0]);
}

#[test]
fn configuration_changes_apply_without_a_restart_or_a_watcher() {
    let project = Project::new(&[]);
    let (mut client, script, config) =
        (start(&project, json!({})), uri(&project, "a.zs"), uri(&project, "mote.toml"));
    client.open(&script, "zslip", "let spare;");
    assert_eq!(client.diagnostics(&script, Some(0)).len(), 1);

    project.write("mote.toml", "[rules]\nunused = 'off'");
    assert_eq!(
        client.diagnostics(&config, None)[0]["range"]["start"],
        json!({ "line": 1, "character": 0 })
    );
    project.write("mote.toml", "[rules]\nunused-variable = 'off'");
    while !client.diagnostics(&config, None).is_empty() {}
    while !client.diagnostics(&script, Some(0)).is_empty() {}
}
