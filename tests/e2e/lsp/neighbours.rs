//! What the editor learns from the files around a script.

use serde_json::{Value, json};

use super::{Client, start, uri};
use crate::project::Project;

/// Opens `text` as `file`, and asks `method` at its end.
fn ask_at_end(client: &mut Client, file: &str, language: &str, text: &str, method: &str) -> Value {
    client.open(file, language, text);
    let (line, last) = text.split('\n').enumerate().last().unwrap();
    let position = json!({ "line": line, "character": last.len() });
    let at = json!({ "textDocument": { "uri": file }, "position": position });
    client.request(&format!("textDocument/{method}"), at)
}

fn labels(completions: &Value) -> Vec<&str> {
    let items = completions.get("items").unwrap_or(completions).as_array().unwrap();
    items.iter().map(|it| it["label"].as_str().unwrap()).collect()
}

#[test]
fn an_includers_names_are_found_and_follow_its_edits() {
    const MAIN: &str = "Request = 7;\n#include \"@/part.m\"\n";
    let project = Project::new(&[("main.m", MAIN), ("part.m", "")]);
    let [main, part] = ["main.m", "part.m"].map(|it| uri(&project, it));
    let mut client = start(&project, json!({}));
    client.open(&part, "melang", "Copy = Request;");
    assert_eq!(client.diagnostics(&part, Some(0)), [] as [Value; 0]);
    client.open(&main, "melang", &MAIN.replace("Request", "Query"));
    assert_eq!(client.diagnostics(&part, Some(0))[0]["code"], "unassigned-name");

    let mut ask = |text, method| ask_at_end(&mut client, &part, "melang", text, method);
    assert_eq!(ask("Copy = Query", "definition")["uri"], main);
    assert!(labels(&ask("Copy = Qu", "completion")).contains(&"Query"));
}

#[test]
fn guesses_come_from_other_scripts_and_are_incomplete() {
    let project = Project::new(&[("a.csc", "import net\nvar a = net.socket()\na.connect(1)\n")]);
    let mut client = start(&project, json!({}));
    let text = "import net\nvar b = net.socket()\nb.";
    let found = ask_at_end(&mut client, &uri(&project, "b.csc"), "covscript", text, "completion");
    assert_eq!((labels(&found)[0], &found["isIncomplete"]), ("connect", &json!(true)));
}

#[test]
fn packages_paths_and_what_other_files_define_complete() {
    let project = Project::new(&[
        ("shapes.csp", "package shapes\n"),
        ("lib/limits.m", "#define LEAST 1\n"),
        ("lib/notes.txt", ""),
        ("sums.fs", "var unit = 1\nfunction total(a, b) { return a + b }\n"),
    ]);
    let mut client = start(&project, json!({}));
    let mut complete = |file, language, text| {
        ask_at_end(&mut client, &uri(&project, file), language, text, "completion")
    };
    assert_eq!(labels(&complete("a.csc", "covscript", "import "))[0], "shapes");
    assert_eq!(labels(&complete("a.m", "melang", "#include \"@/")), ["lib"]);
    assert_eq!(labels(&complete("b.m", "melang", "#include \"lib/l")), ["limits.m"]);
    let half_typed = "#include \"lib/limits.m\"\nx = #LE";
    assert_eq!(labels(&complete("c.m", "melang", half_typed)), ["#LEAST"]);
    assert_eq!(labels(&complete("a.fs", "fscript", "var m = require(\"sums.fs\")\nm.")), ["total"]);
}
