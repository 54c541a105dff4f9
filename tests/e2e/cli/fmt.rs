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
fn check_can_write_annotations_for_github() {
    let project = Project::new(&[
        ("a,100%.zs", "print(1);\nprint( 2 );\n"),
        ("broken.zs", "f(1"),
        ("tidy.zs", TIDY),
    ]);
    let run = project.mote(&["fmt", "--check", "--output-format", "github", ".", "absent.zs"]);
    assert_snapshot!(run.stdout);
    assert_eq!(project.mote(&["fmt", "--check", "--output-format", "github"]).status, 1);
    assert_eq!(project.mote(&["fmt", "--check", "--output-format", "github", "tidy.zs"]).status, 0);
    assert_eq!(project.mote(&["fmt", "--output-format", "github"]).status, 2);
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

#[cfg(unix)]
#[test]
fn hard_links_see_the_change() {
    for (before, after) in [(MESSY, TIDY), ("print(   1   );", "print(1);\n")] {
        let project = Project::new(&[("a.zs", before)]);
        fs::hard_link(project.path("a.zs"), project.path("b.zs")).unwrap();
        assert_eq!(project.mote(&["fmt", "a.zs"]).status, 0);
        assert_eq!(project.read("b.zs"), after);
        project.write("a.zs", before);
        assert_eq!(project.mote(&["fmt"]).status, 0);
        assert_eq!([project.read("a.zs"), project.read("b.zs")], [after, after]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_process_that_is_killed_while_it_writes_leaves_the_old_script_and_nothing_else() {
    let script = MESSY.repeat(2000);
    let project = Project::new(&[("a.zs", &script)]);
    // Writing past this limit is a signal that kills.
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "ulimit -c 0; ulimit -f 1; exec \"$0\" fmt", env!("CARGO_BIN_EXE_mote")]);
    assert_eq!(limited.current_dir(project.path(".")).status().unwrap().code(), None);
    assert_eq!(project.read("a.zs"), script);
    assert_eq!(fs::read_dir(project.path(".")).unwrap().count(), 1);
}

#[test]
fn a_file_that_parses_only_once_expanded_is_not_counted_as_formatted() {
    let project = Project::new(&[("a.m", "#define OPEN if (1) {\n#OPEN a=1; } fi\n")]);
    assert_eq!(project.mote(&["check"]).status, 0);
    let run = project.mote(&["fmt", "--check"]);
    assert!(
        run.status == 1 && run.stderr.ends_with("0 already formatted, 1 cannot be formatted.\n"),
        "{run:?}"
    );
}

#[test]
fn what_editorconfig_gets_wrong_costs_only_that_line() {
    let project = Project::new(&[]);
    let mistakes: [&[u8]; 5] = [
        b"max_line_length =",
        b"insert_final_newline",
        b"# \xce\xc2",
        b"= 3",
        b"[*.md\nindent_size = 8",
    ];
    for mistake in mistakes {
        project.write(
            ".editorconfig",
            [b"root = true\n[*]\nindent_size = 2 # two\n", mistake].concat(),
        );
        let run = project.mote_with_input(&["fmt", "--stdin-filename", "a.zs"], MESSY);
        assert_eq!(run.stdout, TIDY.replace("    ", "  "), "{}", mistake.escape_ascii());
    }
}

#[test]
fn editorconfig_can_lift_the_line_width() {
    let project = Project::new(&[("a.zs", &format!("print({}1);\n", "'text', ".repeat(200)))]);
    for (width, status) in [("off", 0), ("2000", 0), ("unset", 1)] {
        project.write(".editorconfig", format!("root = true\n[*]\nmax_line_length = {width}"));
        assert_eq!(project.mote(&["fmt", "--check"]).status, status, "{width}");
    }
}

#[test]
fn a_diff_is_in_the_bytes_of_the_file() {
    let project = Project::new(&[]);
    project.write("a b.zs", b"\xef\xbb\xbff( );\r\n");
    project.write("c.zs", b"f( '\xce\xc2');\n");
    assert_eq!(
        project.command(&["fmt", "--diff"]).output().unwrap().stdout,
        b"--- a b.zs\t\n+++ a b.zs\t\n@@ -1 +1 @@\n-\xef\xbb\xbff( );\r\n+\xef\xbb\xbff();\r\n\
          --- c.zs\n+++ c.zs\n@@ -1 +1 @@\n-f( '\xce\xc2');\n+f('\xce\xc2');\n"
    );
}

#[cfg(unix)]
#[test]
fn a_diff_on_a_terminal_shows_escapes_as_text() {
    use std::io::Read;

    let mut terminal = crate::terminal::Terminal::new(24, 80);
    let project = Project::new(&[("a.zs", "f( ); // \x1b]0;title\x07\n")]);
    project.command(&["fmt", "--diff"]).stdout(terminal.device()).output().unwrap();
    let mut shown = String::new();
    while !shown.contains("title") {
        let mut output = [0; 512];
        let count = terminal.master.read(&mut output).unwrap();
        shown += &String::from_utf8_lossy(&output[..count]);
    }
    assert!(shown.contains(r"// \u{1b}]0;title"), "{shown:?}");
}
