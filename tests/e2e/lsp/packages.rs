//! Features that reach across `import`.

use serde_json::{Value, json};

use super::{Client, apply, start, uri};
use crate::project::Project;

const PACKAGE: &str = "package shapes\n# Of a rectangle.\nfunction area(w, h)\n    return w * h\nend\nvar unit = area(1, 1)\n";
const MAIN: &str = "import shapes\nshapes.area(1, 2)\n";
const OTHER: &str = "import shapes as s\nusing s\narea(s.area(1, 2), 3)\n";

#[test]
fn navigation_and_rename_cross_files_and_edits_reach_importers() {
    let project =
        Project::new(&[("shapes.csp", PACKAGE), ("main.csc", MAIN), ("other.csc", OTHER)]);
    let [package, main, other] =
        ["shapes.csp", "main.csc", "other.csc"].map(|it| uri(&project, it));
    let mut client = start(&project, json!({}));
    client.notify(
        "workspace/didChangeWorkspaceFolders",
        json!({ "event": { "added": [{ "uri": uri(&project, ""), "name": "" }], "removed": [] } }),
    );
    client.open(&main, "covscript", MAIN);
    assert_eq!(client.diagnostics(&main, Some(0)), [] as [Value; 0]);

    let at = json!({ "textDocument": { "uri": main }, "position": { "line": 1, "character": 8 }, "newName": "size", "context": { "includeDeclaration": true, "triggerKind": 1 } });
    let mut ask = |method: &str| client.request(&format!("textDocument/{method}"), at.clone());
    let definition = ask("definition");
    assert_eq!(
        (&definition["uri"], &definition["range"]["start"]["line"]),
        (&json!(package), &json!(2))
    );
    assert!(ask("hover").to_string().contains("Of a rectangle."));
    assert!(ask("completion").to_string().contains("\"unit\""));
    assert_eq!(ask("references").as_array().unwrap().len(), 5);
    let renamed = ask("rename");
    for (file, text) in [(&package, PACKAGE), (&main, MAIN), (&other, OTHER)] {
        assert_eq!(apply(text, &renamed["changes"][file]), text.replace("area", "size"));
    }

    client.open(
        &package,
        "covscript",
        &PACKAGE.replace("w, h", "w, h, d").replace("1, 1", "1, 1, 1"),
    );
    assert_eq!(client.diagnostics(&main, Some(0))[0]["code"], "argument-count");
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": package } }));
    assert_eq!(client.diagnostics(&main, Some(0)), [] as [Value; 0]);
}

#[test]
fn a_package_is_found_in_the_workspace_folder_and_not_in_another_revision() {
    let project = Project::new(&[("root/shapes.csp", PACKAGE), ("root/tests/main.csc", MAIN)]);
    let main = uri(&project, "root/tests/main.csc");
    let initialize = json!({ "capabilities": {}, "rootUri": uri(&project, "root") });
    let mut client = Client::start(project.command(&["lsp"]), initialize);
    let old = format!("git:{}?HEAD", project.path("root/shapes.csp").display());
    client.open(&old, "covscript", "package shapes\n");
    client.open(&main, "covscript", MAIN);
    assert_eq!(client.diagnostics(&main, Some(0)), [] as [Value; 0]);
}

#[test]
fn macros_and_included_names_are_known_to_the_editor() {
    let included = "Sys = Import('sys');\n// In centimetres.\n#define WIDTH 8\n";
    let text =
        "#include \"common.m\"\nSys.print(#WIDTH);\n#if !WIDTH\noff(#WIDTH);\n#endif\nCount = 1;";
    let project = Project::new(&[("common.m", included), ("main.m", text)]);
    let [common, main] = ["common.m", "main.m"].map(|it| uri(&project, it));
    let fading = json!({ "publishDiagnostics": { "tagSupport": { "valueSet": [1] } } });
    let mut client = start(&project, json!({ "textDocument": fading }));
    client.open(&main, "melang", text);
    let found = client.diagnostics(&main, Some(0));
    assert_eq!(
        (found.len(), &found[0]["range"]["start"]["line"], &found[0]["tags"]),
        (1, &json!(3), &json!([1]))
    );

    let at = |line, character, name| json!({ "textDocument": { "uri": main }, "position": { "line": line, "character": character }, "newName": name });
    let hover = client.request("textDocument/hover", at(1, 12, "")).to_string();
    assert!(hover.contains("#define WIDTH 8") && hover.contains("In centimetres."), "{hover}");
    assert!(
        client.request("textDocument/hover", at(1, 5, "")).to_string().contains("Prints a value")
    );
    assert_eq!(client.request("textDocument/definition", at(1, 12, ""))["uri"], common);
    assert_eq!(client.request("textDocument/documentLink", at(0, 0, ""))[0]["target"], common);
    let renamed = client.request("textDocument/rename", at(1, 12, "span"));
    for (file, text) in [(&common, included), (&main, text)] {
        assert_eq!(apply(text, &renamed["changes"][file]), text.replace("WIDTH", "span"));
    }
    let refused = client.ask("textDocument/rename", at(5, 1, "count"));
    assert!(client.response(refused).to_string().contains("decides its scope"));
}
