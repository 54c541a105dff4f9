//! Scripts in the strings of C++.

use serde_json::{Value, json};

use super::start;
use crate::project::Project;

const URI: &str = "untitled:lamp.cpp";
const LINE: &str =
    r#"/* 😀 */ wr_compile("var level = 1;\nlev" /* gap */ "el = level +* 2;" " ", size);"#;

fn position(needle: &str) -> Value {
    json!({ "line": 0, "character": LINE[..LINE.find(needle).unwrap()].encode_utf16().count() })
}

fn at(needle: &str) -> Value {
    json!({ "textDocument": { "uri": URI }, "position": position(needle) })
}

#[test]
fn features_work_between_the_quotes_alone() {
    let project = Project::new(&[]);
    let mut client = start(&project, json!({}));
    client.open(URI, "cpp", LINE);
    assert_eq!(client.diagnostics(URI, Some(0))[0]["range"]["start"], position("* 2"));
    let hover = client.request("textDocument/hover", at("level +"));
    assert_eq!(hover["range"]["start"], position("level +"));

    // An editor would take `nlev` for the word.
    let offers = client.request("textDocument/completion", at("\" /* gap"));
    let level = offers.as_array().unwrap().iter().find(|it| it["label"] == "level").unwrap();
    assert_eq!(level["textEdit"]["range"]["start"], position("lev\""));
    for outside in ["gap", "size", "wr_compile"] {
        assert_eq!(client.request("textDocument/completion", at(outside)), Value::Null);
        assert_eq!(client.request("textDocument/hover", at(outside)), Value::Null);
    }

    let colours = client.request("mote/colours", json!({ "uri": URI }));
    assert_eq!(colours["keyword"][0]["start"], position("var"));
    assert_eq!(colours["number"][1]["start"], position("2;"));
    assert_eq!(colours["variable"][1]["end"], position("\" /* gap"));
}
