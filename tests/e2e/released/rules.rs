//! The names of rules, which stand in users' settings and comments.

use super::{expect_status, findings};
use crate::project::Project;

fn names() -> impl Iterator<Item = &'static str> {
    include_str!("v1/rules.txt").lines()
}

fn configurable_names() -> impl Iterator<Item = &'static str> {
    names().filter(|name| !["syntax-error", "full-width-punctuation"].contains(name))
}

#[test]
fn each_is_listed_and_explained() {
    let project = Project::new(&[]);
    let list = expect_status(&project, "explain", 0);
    for name in names() {
        assert!(list.lines().any(|line| line.split(' ').next() == Some(name)), "{name}");
        assert!(expect_status(&project, &format!("explain {name}"), 0).contains(name));
    }
}

#[test]
fn each_takes_every_level() {
    for (level, expected) in [
        ("off", &[][..]),
        ("hint", &["1 hint unused-variable"]),
        ("warn", &["1 warning unused-variable"]),
        ("warning", &["1 warning unused-variable"]),
        ("error", &["1 error unused-variable"]),
    ] {
        let settings: String =
            configurable_names().map(|name| format!("rules.{name} = '{level}'\n")).collect();
        let project = Project::new(&[("mote.toml", &settings), ("a.zs", "let spare;\n")]);
        assert_eq!(findings(&project, "a.zs"), expected);
    }
}

#[test]
fn comments_silence_them() {
    let project = Project::new(&[
        ("line.zs", "let a; // mote: ignore[unused-variable] why\nlet b;\n"),
        ("below.zs", "// mote: ignore[unused-function, unused-parameter]\nfn f(a) {}\nlet b;\n"),
        ("file.zs", "let a;\n// mote: ignore-file[unused-variable]\nlet b;\n"),
        ("hash.csc", "system.out.println(absent) # mote: ignore[undefined-name]\n"),
    ]);
    assert_eq!(findings(&project, "line.zs"), ["2 warning unused-variable"]);
    assert_eq!(findings(&project, "below.zs"), ["3 warning unused-variable"]);
    assert_eq!(findings(&project, "file.zs"), [""; 0]);
    assert_eq!(findings(&project, "hash.csc"), [""; 0]);
}
