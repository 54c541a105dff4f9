//! Files as people save them, in every language.

use std::fs;

use crate::project::Project;

/// Scripts that need formatting and print `é`.
const SCRIPTS: [(&str, &str); 5] = [
    ("zs", "// é\nlet  a = 'é';\nprint(a);\n"),
    ("w", "// é\nvar  a = \"é\";\nprintln(a);\n"),
    ("fs", "// é\nvar  a = \"é\";\nprint(a);\n"),
    ("csc", "# é\nvar  a = \"é\"\nsystem.out.println(a)\n"),
    ("m", "// é\nsys  = Import('sys');\nsys.print('é');\n"),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

fn with_accent(text: &str, accent: &[u8]) -> Vec<u8> {
    text.split('é').map(str::as_bytes).collect::<Vec<_>>().join(accent)
}

/// A way of saving, and the `encoding` that it needs in `mote.toml`.
type Form = (fn(&str) -> Vec<u8>, &'static str);

const FORMS: [Form; 7] = [
    (|text| format!("\u{feff}{text}").into(), "utf-8"),
    (|text| utf16(text, u16::to_le_bytes), "utf-8"),
    (|text| utf16(&text.replace('\n', "\r\n"), u16::to_be_bytes), "utf-8"),
    (|text| with_accent(text, b"\xa8\xa6"), "gbk"),
    (|text| with_accent(text, b"\xe9"), "windows-1252"),
    (|text| text.replace('\n', "\r\n").into(), "utf-8"),
    (|text| format!("#!/usr/bin/env -S mote run\n{text}").into(), "utf-8"),
];

#[test]
fn each_form_runs_like_the_clean_file_and_is_written_back_as_it_was() {
    for (extension, script) in SCRIPTS {
        for (index, (save, encoding)) in FORMS.into_iter().enumerate() {
            let project = Project::new(&[("mote.toml", &format!("encoding = '{encoding}'"))]);
            let name = format!("温 度/a b.{}", extension.to_uppercase());
            project.write(&name, save(script));
            assert_eq!(project.mote(&["run", &name]).stdout.trim(), "é", "{extension} {index}");
            assert_eq!(project.mote(&["check"]).status, 0, "{extension} {index}");
            assert_eq!(project.mote(&["fmt"]).status, 0, "{extension} {index}");
            let written = fs::read(project.path(&name)).unwrap();
            assert_eq!(written, save(&script.replace("  ", " ")), "{extension} {index}");
        }
    }
}

#[test]
fn a_form_that_the_own_compiler_refuses_is_a_warning() {
    let warned = |start: &str| {
        let project = Project::new(&[("empty.m", "")]);
        for (extension, script) in SCRIPTS {
            project.write(&format!("a.{extension}"), format!("{start}{script}"));
        }
        project.write("b.m", format!("{start}#include \"empty.m\"\n"));
        let output = project.mote(&["check", "--output-format", "short"]).stdout;
        let files =
            output.lines().filter_map(|it| it.split_once(":1:1: warning[refused-file-form]"));
        files.map(|(name, _)| name).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(warned(""), "");
    assert_eq!(warned("\u{feff}"), "a.csc a.fs a.m a.w b.m");
    assert_eq!(warned("#!/bin/mote\n"), "a.fs a.m a.w b.m");
}

#[test]
#[cfg(unix)]
fn what_is_no_script_stops_nothing_else() {
    use std::os::unix::fs::symlink;

    let project = Project::new(&[("good.zs", "print(1);\n"), ("binary.zs", "\x7fELF\0\0")]);
    symlink(".", project.path("here")).unwrap();
    symlink("loop.zs", project.path("loop.zs")).unwrap();
    let run = project.mote(&["check", ".", "loop.zs"]);
    assert_eq!(run.status, 2);
    for message in ["binary.zs: it is not text", "loop.zs: cannot read it", "Checked 1 file"] {
        assert!(run.stderr.contains(message), "{run:?}");
    }
}

#[test]
#[cfg(unix)]
fn a_write_that_fails_leaves_the_old_file() {
    let script = "print( 1 );\n".repeat(2000);
    let project = Project::new(&[("a.zs", &script)]);
    // A limit on the size of files stands in for a full disk.
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt", env!("CARGO_BIN_EXE_mote")]);
    let output = limited.current_dir(project.path(".")).output().unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("a.zs: cannot write it"),
        "{output:?}"
    );
    assert_eq!((output.status.code(), project.read("a.zs")), (Some(2), script));
    assert_eq!(fs::read_dir(project.path(".")).unwrap().count(), 1);
}

#[test]
fn a_configuration_in_a_code_page_is_not_told_to_name_its_own_encoding() {
    let project = Project::new(&[("a.zs", "")]);
    project.write("mote.toml", b"# caf\xe9\n");
    assert!(project.mote(&["check"]).stderr.ends_with("line 1 is not UTF-8; save it as UTF-8\n"));
}
