//! The keys of `mote.toml`, each with its effect.

use super::{commands::LANGUAGES, expect_status, findings};
use crate::project::Project;

/// `files` under a `mote.toml` that has every key.
pub(super) fn configured(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.write("mote.toml", include_str!("v1/mote.toml"));
    project.write("host.toml", include_str!("v1/host.toml"));
    project
}

#[test]
fn exclude() {
    let project = configured(&[("vendor/a.zs", "("), ("a.generated.zs", "(")]);
    expect_status(&project, "check", 0);
    project.write("a.zs", "(");
    expect_status(&project, "check", 1);
}

#[test]
fn encoding() {
    let project = configured(&[]);
    project.write("a.zs", b"print('\xce\xc2');");
    project.write("legacy/a.txt", b"print('\xce\xc2');");
    assert_eq!(expect_status(&project, "run a.zs", 0), "温\n");
    assert_eq!(expect_status(&project, "run legacy/a.txt", 0), "ÎÂ\n");
}

#[test]
fn import_paths() {
    let project = configured(&[
        ("packages/pins.csp", "package pins\nvar count = 16\n"),
        ("a.csc", "import pins\nsystem.exit(pins.count)\n"),
    ]);
    // The description leaves out libraries that this script needs.
    project.write("mote.toml", project.read("mote.toml").replace("libraries = [\"math\"]", ""));
    expect_status(&project, "run a.csc", 16);
}

#[test]
fn format() {
    let script = "if (1) {\r\nprint(1000000, 2000000);\n}\n";
    let project =
        configured(&[("a.zs", script), ("legacy/a.txt", script), ("legacy/later.txt", script)]);
    expect_status(&project, "fmt", 0);
    assert_eq!(
        project.read("a.zs"),
        "if (1) {\r\n  print(\r\n    1000000,\r\n    2000000\r\n  );\r\n}\r\n"
    );
    assert_eq!(project.read("legacy/a.txt"), "if (1) {\n\tprint(1000000, 2000000);\n}\n");
    assert_eq!(project.read("legacy/later.txt"), "if (1) {\r\n\tprint(1000000, 2000000);\r\n}\r\n");
}

#[test]
fn editorconfig_and_format_comments() {
    let kept = "// fmt: off\nprint( 1 );\n// fmt: on\n";
    let project = Project::new(&[
        (".editorconfig", "[*]\nindent_style = space\nindent_size = 3\n"),
        ("a.zs", &format!("{kept}if (1) {{\nprint( 2 );\n}}\n")),
    ]);
    expect_status(&project, "fmt", 0);
    assert_eq!(project.read("a.zs"), format!("{kept}if (1) {{\n   print(2);\n}}\n"));
}

#[test]
fn rules() {
    let project =
        configured(&["a.zs", "legacy/a.txt", "legacy/later.txt"].map(|it| (it, "let a;")));
    assert_eq!(findings(&project, "a.zs"), ["1 error unused-variable"]);
    assert_eq!(findings(&project, "legacy/a.txt"), ["1 hint unused-variable"]);
    assert_eq!(findings(&project, "legacy/later.txt"), [""; 0]);
}

#[test]
fn language() {
    for (language, _, script) in LANGUAGES {
        let settings = format!("[[overrides]]\nfiles = ['*.txt']\nlanguage = '{language}'\n");
        let project = Project::new(&[("mote.toml", &settings), ("a.txt", script)]);
        assert_eq!(expect_status(&project, "run a.txt", 0).trim(), "one");
    }
}
