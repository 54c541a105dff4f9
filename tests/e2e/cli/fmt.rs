use std::fs;

use insta::assert_snapshot;

use crate::project::Project;

const MESSY: &str = "if(1){print( 1 );}";
const TIDY: &str = "if (1) {\n    print(1);\n}\n";

#[test]
fn only_files_that_change_are_written() {
    let project = Project::new(&[("messy.zs", MESSY), ("tidy.zs", TIDY), ("broken.zs", "f( 1")]);
    let modified = || fs::metadata(project.path("tidy.zs")).unwrap().modified().unwrap();
    let before = modified();
    assert_snapshot!(project.mote(&["fmt"]).transcript());
    assert_eq!([project.read("messy.zs"), project.read("broken.zs")], [TIDY, "f( 1"]);
    assert_eq!(modified(), before);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 3);
}

#[test]
fn check_and_diff_change_nothing() {
    let project = Project::new(&[("a.zs", MESSY)]);
    let check = project.mote(&["fmt", "--check"]);
    assert_eq!((check.status, check.stdout.as_str()), (1, "Would reformat: a.zs\n"));
    assert_snapshot!(project.mote(&["fmt", "--diff"]).transcript());
    assert_eq!(project.read("a.zs"), MESSY);
}

#[test]
fn mote_toml_wins_over_editorconfig() {
    let project = Project::new(&[
        (".editorconfig", "root = true\n[*.zs]\nindent_size = 3\nend_of_line = crlf\n"),
        ("tabs/mote.toml", "format.indent-style = 'tab'"),
    ]);
    let format =
        |name| project.mote_with_input(&["fmt", "-", "--stdin-filename", name], MESSY).stdout;
    assert_eq!(format("a.zs"), "if (1) {\r\n   print(1);\r\n}\r\n");
    assert_eq!(format("tabs/a.zs"), "if (1) {\r\n\tprint(1);\r\n}\r\n");
    assert_eq!(format("a.zslip"), TIDY);
}

#[cfg(unix)]
#[test]
fn links_permissions_and_byte_order_marks_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::new(&[("real.zs", &format!("\u{feff}{MESSY}"))]);
    fs::set_permissions(project.path("real.zs"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real.zs", project.path("link.zs")).unwrap();
    assert_eq!(project.mote(&["fmt", "link.zs"]).status, 0);
    assert!(project.path("link.zs").is_symlink());
    assert_eq!(project.read("real.zs"), format!("\u{feff}{TIDY}"));
    assert_eq!(fs::metadata(project.path("real.zs")).unwrap().permissions().mode() & 0o777, 0o750);
}
