use insta::assert_snapshot;
use serde_json::Value;

use crate::project::Project;

const FAULTY: &str = "const 温 = 1;\nconst limit = 3\nlet spare;\nlimit = limt;\n";

#[test]
fn the_full_format() {
    let project = Project::new(&[("a.zs", FAULTY)]);
    assert_snapshot!(project.mote(&["check"]).transcript());
}

#[test]
fn the_one_line_formats() {
    let project = Project::new(&[("a, 100%.zs", "print('温度', nope);\nconst let _a = 1;")]);
    assert_eq!(
        project.mote(&["check", "--output-format", "short"]).stdout,
        "a, 100%.zs:1:13: error[undefined-name]: `nope` is not defined\n\
         a, 100%.zs:2:7: help[redundant-let]: `const let` means `const`\n"
    );
    assert_eq!(
        project.mote(&["check", "--output-format", "github"]).stdout.lines().next().unwrap(),
        "::error file=a%2C 100%25.zs,line=1,endLine=1,col=13,endColumn=17,title=undefined-name::`nope` is not defined"
    );
}

#[test]
fn the_structured_formats() {
    let project = Project::new(&[("传感 器.zs", "print(1)")]);
    assert_snapshot!(project.mote(&["check", "--output-format", "json"]).transcript());
    let sarif: Value =
        serde_json::from_str(&project.mote(&["check", "--output-format", "sarif"]).stdout).unwrap();
    let place = &sarif["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "%E4%BC%A0%E6%84%9F%20%E5%99%A8.zs");
    assert_eq!(place["region"]["startColumn"], 9);
    project.write("传感 器.zs", "");
    assert_eq!(project.mote(&["check", "--output-format", "json"]).stdout, "[]\n");
}

#[test]
fn warnings_fail_only_when_denied() {
    let project = Project::new(&[("a.zs", "let spare;"), ("hint.zs", "const let _a = 1;")]);
    assert_eq!(project.mote(&["check"]).status, 0);
    assert_eq!(project.mote(&["check", "--deny-warnings"]).status, 1);
    assert_eq!(project.mote(&["check", "--deny-warnings", "hint.zs"]).status, 0);
}

#[test]
fn fix_applies_safe_fixes_only() {
    let project = Project::new(&[("a.zs", "const let a = -2 ^ 2\r\nprint（a，pritn）；")]);
    let run = project.mote(&["check", "--fix"]);
    assert_eq!(
        (run.status, run.stderr.as_str()),
        (1, "Checked 1 file: 1 error, 1 warning. Fixed 6.\n")
    );
    assert_eq!(project.read("a.zs"), "const a = -2 ^ 2;\r\nprint(a,pritn);");
}

#[test]
fn folders_are_walked_in_order_and_one_bad_file_stops_nothing() {
    let faulty = [
        "z.zs",
        "b/A.ZS",
        "a.zslip",
        "ignored.zs",
        "vendor/x.zs",
        ".hidden/x.zs",
        "x.txt",
        "scripts/x.txt",
    ];
    let project = Project::new(&faulty.map(|name| (name, "nope();")));
    project.write(".gitignore", "ignored.zs");
    project.write(
        "mote.toml",
        "exclude = ['vendor']\n[[overrides]]\nfiles = ['scripts/*.txt']\nlanguage = 'zslip'",
    );
    project.write("binary.zs", b"\0\xff");
    let run = project.mote(&["check", "--output-format", "short", ".", "z.zs", "vendor/x.zs"]);
    let files: Vec<_> = run.stdout.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(files, ["a.zslip", "b/A.ZS", "scripts/x.txt", "z.zs", "vendor/x.zs"]);
    assert!(run.status == 2 && run.stderr.contains("binary.zs: it is not text"), "{run:?}");
}

#[test]
fn the_nearest_configuration_sets_levels() {
    let project = Project::new(&[
        (
            "mote.toml",
            "[rules]\nunused-variable = 'error'\n[[overrides]]\nfiles = ['old/']\nrules.unused-variable = 'off'",
        ),
        ("a.zs", "let a;"),
        ("old/b.zs", "let b;"),
        ("own/mote.toml", ""),
        ("own/c.zs", "let c;"),
    ]);
    assert_eq!(
        project.mote(&["check", "--output-format", "short"]).stdout,
        "a.zs:1:5: error[unused-variable]: `a` is never used\nown/c.zs:1:5: warning[unused-variable]: `c` is never used\n"
    );
}

#[test]
fn a_bad_configuration_is_reported_once_at_its_key() {
    let project =
        Project::new(&[("mote.toml", "[format]\nline_width = 80\n"), ("a.zs", ""), ("b.zs", "")]);
    assert_snapshot!(project.mote(&["check"]).transcript());
}

#[test]
fn control_characters_and_odd_line_ends_do_not_reach_the_terminal() {
    let project = Project::new(&[("a.zs", "// \u{2028}\x0c\rprint('\x1b[31m', nope);")]);
    let stdout = project.mote(&["check"]).stdout;
    assert!(stdout.contains("a.zs:2:16") && !stdout.contains('\x1b'), "{stdout}");
}
