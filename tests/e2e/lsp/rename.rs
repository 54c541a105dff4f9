//! A rename edits every use, or is refused with the reason.

use std::fs;

use serde_json::{Value, json};

use super::{Client, apply, uri};
use crate::project::Project;

const CALC: (&str, &str) = ("calc.csp", "package calc\nfunction twice(n)\n    return n * 2\nend\n");
const USER: &str = "import calc\nsystem.out.println(calc.twice(2))\n";

/// A server for the project's folder, started elsewhere.
fn server(project: &Project) -> Client {
    let mut command = project.command(&["lsp"]);
    command.current_dir(std::env::temp_dir());
    Client::start(command, json!({ "rootUri": uri(project, ""), "capabilities": {} }))
}

/// Renames the first `old` in `file`, and gives the edits by URI or the reason for a refusal.
fn ask(
    client: &mut Client,
    project: &Project,
    file: &str,
    [old, new]: [&str; 2],
) -> Result<Value, String> {
    let text = project.read(file);
    let (line, character) =
        text.lines().enumerate().find_map(|(line, it)| Some((line, it.find(old)?))).unwrap();
    client.open(&uri(project, file), "", &text);
    let params = json!({
        "textDocument": { "uri": uri(project, file) },
        "position": { "line": line, "character": character },
        "newName": new,
    });
    let id = client.ask("textDocument/rename", params);
    let mut response = client.response(id);
    match response["error"]["message"].as_str() {
        Some(reason) => Err(reason.replace(&project.path("").display().to_string(), "")),
        None => Ok(response["result"]["changes"].take()),
    }
}

fn rename_twice(project: &Project) -> Result<Value, String> {
    ask(&mut server(project), project, "calc.csp", ["twice", "doubled"])
}

/// Asserts that exactly `files` are edited, each wherever it has the old name.
#[track_caller]
fn assert_renames(project: &Project, changes: &Value, files: &[&str], [old, new]: [&str; 2]) {
    assert_eq!(changes.as_object().unwrap().len(), files.len(), "{changes}");
    for file in files {
        let text = project.read(file);
        assert_eq!(apply(&text, &changes[uri(project, file)]), text.replace(old, new), "{file}");
    }
}

#[test]
fn scripts_that_check_passes_over_are_edited_too() {
    let project = Project::new(&[
        CALC,
        ("mote.toml", "exclude = ['vendor/', 'old.csc']"),
        (".gitignore", "build/"),
        ("old.csc", USER),
        ("vendor/a.csc", USER),
        ("build/a.csc", USER),
        (".ci/a.csc", USER),
        ("tests/deep/a.csc", USER),
        ("bin/tool", &format!("#!/usr/bin/env cs\n{USER}")),
    ]);
    let files = [
        "calc.csp",
        "old.csc",
        "vendor/a.csc",
        "build/a.csc",
        ".ci/a.csc",
        "tests/deep/a.csc",
        "bin/tool",
    ];
    assert_renames(&project, &rename_twice(&project).unwrap(), &files, ["twice", "doubled"]);
}

#[test]
fn without_a_workspace_the_scripts_beside_the_package_are_edited() {
    let project = Project::new(&[CALC, ("a.csc", USER)]);
    let mut client = super::start(&project, json!({}));
    let changes = ask(&mut client, &project, "calc.csp", ["twice", "doubled"]).unwrap();
    assert_renames(&project, &changes, &["calc.csp", "a.csc"], ["twice", "doubled"]);
}

#[test]
fn what_has_nothing_to_do_with_it_is_neither_edited_nor_an_obstacle() {
    let project = Project::new(&[
        CALC,
        ("copy/calc.csp", CALC.1),
        ("copy/a.csc", USER),
        ("broken.csc", "function twice(\nvar x = ) twice(1)\n"),
        ("broken_user.csc", "import calc\nvar x = )\n"),
        ("member.csc", "import calc\nfunction f(it)\n    return it.twice\nend\n"),
        ("other.zs", "calc.twice("),
    ]);
    project.write("binary.csc", b"\0\xff\xfe");
    assert_renames(&project, &rename_twice(&project).unwrap(), &["calc.csp"], ["twice", "doubled"]);
}

#[test]
fn a_use_that_cannot_be_traced_stops_it() {
    let syntax_error = "a.csc: `twice` also stands in code with a syntax error; mend that first";
    let untraced = "a.csc: the `twice` on line 3 may be that of calc.csp, or another";
    for (text, reason) in [
        ("import calc\nvar x = ) calc.twice(1)\n", syntax_error),
        ("import calc\nvar x = \"open + calc.twice(1)\n", syntax_error),
        ("import calc\nvar c = context.cmd_args.empty() ? calc : unknown\nc.twice(1)\n", untraced),
        (
            "import calc, far\nfar.use(calc)\n",
            "a.csc: it hands calc.csp on to code that cannot be followed",
        ),
        ("\nvar c = context.import(\".\", \"calc\")\nc.twice(1)\n", untraced),
        ("import calc as\n\nc.twice(1)\n", untraced),
        ("import wide\n\nwide.twice(1)\n", untraced),
        ("import wide\n\nwide.calc.twice(1)\n", untraced),
    ] {
        let wide = ("wide.csp", "package wide\nimport calc\nusing calc\n");
        let project = Project::new(&[CALC, wide, ("a.csc", text)]);
        assert_eq!(rename_twice(&project).unwrap_err(), reason, "{text}");
    }
}

#[test]
fn a_function_that_another_script_requires_keeps_its_name() {
    let project = Project::new(&[
        ("calc.fs", "function twice(n) { return n * 2 }\nfunction half(n) { return n / 2 }"),
        ("a.fs", "var m = require('calc.fs')\nprint(m.twice(1))"),
    ]);
    let rename = |names| ask(&mut server(&project), &project, "calc.fs", names);
    let refusal = "a.fs: the `twice` on line 2 may be that of calc.fs, or another";
    assert_eq!(rename(["twice", "doubled"]).unwrap_err(), refusal);
    assert_renames(&project, &rename(["half", "part"]).unwrap(), &["calc.fs"], ["half", "part"]);
}

#[test]
fn an_importer_that_does_not_find_the_package_stops_it() {
    let project = Project::new(&[("lib/calc.csp", CALC.1), ("app/a.csc", USER)]);
    let rename = || ask(&mut server(&project), &project, "lib/calc.csp", ["twice", "doubled"]);
    assert!(rename().unwrap_err().ends_with("name its folder in `import-paths`"));
    project.write("mote.toml", "import-paths = ['lib']");
    let files = ["lib/calc.csp", "app/a.csc"];
    assert_renames(&project, &rename().unwrap(), &files, ["twice", "doubled"]);
}

#[test]
fn a_file_that_cannot_be_read_stops_it() {
    let utf16_without_mark: Vec<_> = USER.bytes().flat_map(|byte| [byte, 0]).collect();
    let too_large = [USER.as_bytes(), &vec![b'\n'; mote_syntax::MAX_SOURCE_LEN]].concat();
    for content in [utf16_without_mark, too_large] {
        let project = Project::new(&[CALC]);
        project.write("a.csc", content);
        let reason = rename_twice(&project).unwrap_err();
        assert!(
            reason.starts_with("a.csc: ") && reason.ends_with("searched for `twice`"),
            "{reason}"
        );
    }
}

#[test]
fn a_file_in_a_legacy_encoding_is_edited_only_while_it_is_open_in_that() {
    let project = Project::new(&[CALC, ("mote.toml", "encoding = 'gbk'")]);
    project.write("a.csc", [b"# \xce\xc2\n", USER.as_bytes()].concat());
    let mut client = server(&project);
    let refusal = ask(&mut client, &project, "calc.csp", ["twice", "doubled"]).unwrap_err();
    assert!(refusal.starts_with("a.csc: it is not UTF-8"), "{refusal}");

    let misread = format!("# \u{fffd}\u{fffd}\n{USER}var  a=1\n");
    client.open(&uri(&project, "a.csc"), "covscript", &misread);
    assert_eq!(ask(&mut client, &project, "calc.csp", ["twice", "doubled"]), Err(refusal));
    let options = json!({ "tabSize": 4, "insertSpaces": true });
    let format = json!({ "textDocument": { "uri": uri(&project, "a.csc") }, "options": options });
    assert_eq!(client.request("textDocument/formatting", format), Value::Null);

    let text = format!("# 温\n{USER}");
    client.open(&uri(&project, "a.csc"), "covscript", &text);
    let changes = ask(&mut client, &project, "calc.csp", ["twice", "doubled"]).unwrap();
    assert_eq!(apply(&text, &changes[uri(&project, "a.csc")]), text.replace("twice", "doubled"));
}

#[cfg(unix)]
#[test]
fn links_neither_hide_a_use_nor_double_an_edit() {
    let project = Project::new(&[CALC, ("app/a.csc", USER)]);
    std::os::unix::fs::symlink("../calc.csp", project.path("app/calc.csp")).unwrap();
    std::os::unix::fs::symlink("a.csc", project.path("app/b.csc")).unwrap();
    let files = ["calc.csp", "app/a.csc"];
    assert_renames(&project, &rename_twice(&project).unwrap(), &files, ["twice", "doubled"]);
}

#[test]
fn another_revision_of_a_file_is_left_alone() {
    let project = Project::new(&[CALC, ("a.csc", USER)]);
    let mut client = server(&project);
    for (file, text) in [("a.csc", USER), ("calc.csp", "package calc\n")] {
        client.open(&format!("git:{}?HEAD", project.path(file).display()), "covscript", text);
    }
    let changes = ask(&mut client, &project, "calc.csp", ["twice", "doubled"]).unwrap();
    assert_renames(&project, &changes, &["calc.csp", "a.csc"], ["twice", "doubled"]);
}

#[test]
fn files_that_include_joins_are_edited_or_stop_it() {
    let project = Project::new(&[
        ("common.m", "Count = 1;\n"),
        ("part.inc", "#include \"common.m\"\nb = Count;\n"),
        ("main.m", "#include \"part.inc\"\n#include \"late.m\"\nCount = Count + 1;\n"),
        ("late.m", "c = 1;\n"),
        ("apart.m", "Count = 5;\n"),
    ]);
    let rename = || ask(&mut server(&project), &project, "common.m", ["Count", "Total"]);
    let files = ["common.m", "part.inc", "main.m"];
    assert_renames(&project, &rename().unwrap(), &files, ["Count", "Total"]);

    project.write("late.m", "c = Count;");
    project.write("apart.m", "#include \"late.m\"\nCount = 5;\n");
    let files = ["common.m", "part.inc", "main.m", "late.m", "apart.m"];
    assert_renames(&project, &rename().unwrap(), &files, ["Count", "Total"]);

    for (late, name) in [("@F() { Count = 2; }", "Count"), ("Total = 2;", "Total")] {
        project.write("late.m", late);
        let reason =
            format!("late.m: it has `{name}` on line 1, and `#include` joins the two files");
        assert_eq!(rename().unwrap_err(), reason);
    }
    fs::remove_file(project.path("late.m")).unwrap();
    assert!(rename().unwrap_err().contains("a directive with an error"));
}

#[test]
fn a_package_is_followed_through_variables_parameters_and_fields() {
    let text = "import calc\nvar c = calc\nc.twice(1)\nfunction f(it)\n    it.twice(1)\nend\nf(calc)\n\
        struct s\n    var held = calc\nend\n(new s).held.twice(1)\n";
    let project = Project::new(&[CALC, ("a.csc", text)]);
    let files = ["calc.csp", "a.csc"];
    assert_renames(&project, &rename_twice(&project).unwrap(), &files, ["twice", "doubled"]);
}

const PLANT: &str = "package plant\nclass pump\n    function prime()\n    end\nend\n";
const HEIR: &str =
    "import plant\nclass big extends plant.pump\n    function prime() override\n    end\nend\n";

#[test]
fn a_method_is_renamed_in_every_file_that_uses_or_replaces_it() {
    let project = Project::new(&[
        ("plant.csp", PLANT),
        ("heir.csc", HEIR),
        ("user.csc", "import plant\nvar p = new plant.pump\np.prime()\n"),
        ("apart.csc", "function f(it)\n    it.prime()\nend\n"),
    ]);
    let rename = |file, new| ask(&mut server(&project), &project, file, ["prime", new]);
    let files = ["plant.csp", "heir.csc", "user.csc"];
    for file in files {
        assert_renames(&project, &rename(file, "fill").unwrap(), &files, ["prime", "fill"]);
    }
    project.write("other.csc", "import plant\nclass c extends plant.pump\n    var fill = 1\nend\n");
    assert_eq!(rename("user.csc", "fill").unwrap_err(), "other.csc: `fill` is a member already");
    project.write("other.csc", "import plant\nfunction f(it)\n    it.prime()\nend\n");
    assert_eq!(
        rename("user.csc", "fill").unwrap_err(),
        "other.csc: the `prime` on line 3 may be this member, or another"
    );
}

#[test]
fn a_method_that_replaces_one_outside_the_workspace_keeps_its_name() {
    let project = Project::new(&[
        ("lib/plant.csp", PLANT),
        ("app/mote.toml", "import-paths = ['../lib']"),
        ("app/heir.csc", HEIR),
    ]);
    let initialize = json!({ "rootUri": uri(&project, "app"), "capabilities": {} });
    let mut client = Client::start(project.command(&["lsp"]), initialize);
    let refusal = ask(&mut client, &project, "app/heir.csc", ["prime", "fill"]).unwrap_err();
    assert!(refusal.ends_with("it has `prime` too, and is outside the workspace"), "{refusal}");
}

#[test]
fn a_member_of_an_included_set() {
    let main = "#include \"tank.m\"\nT = $Tank;\nT.level = 1;\n";
    let project = Project::new(&[("tank.m", "Tank { level; }\n"), ("a.m", main)]);
    let rename = || ask(&mut server(&project), &project, "tank.m", ["level", "depth"]);
    assert_renames(&project, &rename().unwrap(), &["tank.m", "a.m"], ["level", "depth"]);
    project.write("tank.m", "Tank { level; }\n@Show() { Dump(T); }\n");
    assert!(rename().unwrap_err().contains("is used as a whole"));
}
