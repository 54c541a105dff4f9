//! Features that reach across `import`.

use serde_json::{Value, json};

use super::{apply, start, uri};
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
