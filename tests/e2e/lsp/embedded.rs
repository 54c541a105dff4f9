//! Scripts inside UI XML.

use serde_json::{Value, json};

use super::start;
use crate::project::Project;

const URI: &str = "untitled:ui/main.xml";
const WINDOW: &str = "<window text='😀'>\n<a on:click='n = 1 print(n &lt; x, abs(n), fals_)' on:key_up='f(key +* 1)'/>\n</window>";

fn at(needle: &str) -> Value {
    let character = WINDOW.lines().nth(1).unwrap().find(needle).unwrap();
    json!({ "textDocument": { "uri": URI }, "position": { "line": 1, "character": character }, "newName": "count", "options": { "tabSize": 4, "insertSpaces": true } })
}

#[test]
fn features_work_inside_scripts_and_nowhere_else() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    client.open(URI, "xml", WINDOW);
    let starts: Vec<_> =
        client.diagnostics(URI, Some(0)).iter().map(|it| it["range"]["start"].clone()).collect();
    assert_eq!(starts, [at("fals_")["position"].clone(), at("* 1")["position"].clone()]);

    let hover = client.request("textDocument/hover", at("x,"));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("pointer"), "{hover}");
    assert_eq!(hover["range"]["start"], at("x,")["position"]);

    let mut offers = |place, label| {
        client
            .request("textDocument/completion", at(place))
            .as_array()
            .is_some_and(|all| all.iter().any(|it| it["label"] == label))
    };
    assert!(offers("abs", "x") && offers("abs", "widget_get") && offers("key +", "key"));
    assert!(!offers("abs", "key") && !offers("on:click", "print"));

    let renamed = client.request("textDocument/rename", at("n = 1"));
    assert_eq!(renamed["changes"][URI][2]["range"]["start"], at("n), f")["position"]);
    assert_eq!(client.request("textDocument/formatting", at("abs")), Value::Null);
}

#[test]
fn the_server_tells_which_files_are_its_own() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    let mut language =
        |text| client.request("mote/language", json!({ "uri": "untitled:a.fs", "text": text }));
    assert_eq!([language("print(1)"), language("#version 330\n")], [json!("fscript"), Value::Null]);
}
