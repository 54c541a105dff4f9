//! Files in a code page.

use std::fs;

use crate::project::Project;

/// Scripts that need formatting and print `TEXT`.
const SCRIPTS: [(&str, &str); 5] = [
    ("a.zs", "let  a = 'TEXT';\nprint(a);\n"),
    ("a.w", "var  a = \"TEXT\";\nprintln(a);\n"),
    ("a.fs", "var  a = \"TEXT\";\nprint(a);\n"),
    ("a.csc", "var  a = \"TEXT\"\nsystem.out.println(a)\n"),
    ("a.m", "sys  = Import('sys');\nsys.print(\"TEXT\");\n"),
];

fn filled(script: &str, text: &[u8]) -> Vec<u8> {
    script.split("TEXT").map(str::as_bytes).collect::<Vec<_>>().join(text)
}

fn findings(project: &Project) -> String {
    project.mote(&["check", "--output-format", "short"]).stdout
}

#[test]
fn a_code_page_needs_no_configuration() {
    // The second byte of 功 and of 表 is a backslash.
    let texts: [(&str, &str, &[u8]); 4] = [
        ("GBK", "温度", b"\xce\xc2\xb6\xc8"),
        ("Big5", "成功", b"\xa6\xa8\xa5\x5c"),
        ("Shift_JIS", "表", b"\x95\x5c"),
        ("windows-1252", "20 °C", b"20 \xb0C"),
    ];
    for (encoding, text, bytes) in texts {
        for (name, script) in SCRIPTS {
            let project = Project::new(&[]);
            project.write(name, filled(script, bytes));
            assert_eq!(project.mote(&["run", name]).stdout.trim(), text, "{name}");
            assert_eq!(
                findings(&project),
                format!(
                    "{name}:1:1: help[guessed-encoding]: this file is not UTF-8; its encoding is guessed to be {encoding}\n"
                )
            );
            assert_eq!(project.mote(&["fmt"]).status, 0, "{name} {encoding}");
            assert_eq!(
                fs::read(project.path(name)).unwrap(),
                filled(&script.replace("  ", " "), bytes)
            );
        }
    }
}

#[test]
fn a_named_encoding_overrides_the_guess() {
    let project = Project::new(&[(".editorconfig", "root = true\n[*]\ncharset = latin1\n")]);
    project.write("a.zs", b"print('\xce\xc2');\n");
    assert_eq!(
        (project.mote(&["run", "a.zs"]).stdout, findings(&project)),
        ("ÎÂ\n".into(), "".into())
    );
    project.write(".editorconfig", "root = true\n[*]\ncharset = utf-8\n");
    assert!(
        project
            .mote(&["check"])
            .stderr
            .contains("line 1 is not UTF-8, the encoding that .editorconfig names")
    );
    project.write("mote.toml", "encoding = 'shift_jis'");
    assert_eq!(project.mote(&["run", "a.zs"]).stdout, "ﾎﾂ\n");
}

#[test]
fn imported_and_included_files_have_their_own_encodings() {
    let project = Project::new(&[
        ("a.csc", "import words\nsystem.out.println(words.text)\n"),
        ("a.m", "#include \"words.inc\"\nsys = Import('sys');\nsys.print(Text);\n"),
    ]);
    project.write("words.csp", b"package words\nvar text = \"\xce\xc2\"\n");
    project.write("words.inc", b"Text = '\xce\xc2';\n");
    let printed = || ["a.csc", "a.m"].map(|it| project.mote(&["run", it]).stdout).concat();
    assert_eq!(printed(), "温\n温\n");
    project.write("mote.toml", "[[overrides]]\nfiles = ['words.*']\nencoding = 'windows-1252'");
    assert_eq!(printed(), "ÎÂ\nÎÂ\n");
}

#[test]
fn a_guess_is_named_once_in_ui_xml() {
    let project = Project::new(&[]);
    let button = "<button on:click=\"print('TEXT')\"/>".repeat(2);
    project.write("a.xml", filled(&format!("<window>{button}</window>"), b"\xce\xc2"));
    assert_eq!(findings(&project).matches("guessed-encoding").count(), 1);
}

#[test]
fn fmt_and_fix_keep_the_bytes_that_an_encoder_would_change() {
    let texts: [(&str, &[u8], &[u8]); 3] = [
        ("gbk", b"\xa2\xe3\x80\x94\x39\xfc\x36", b"\xa3\xbb"),
        ("big5", b"\xa2\xcc\xa4\x51\x88\x62", b"\xa1\x46"),
        ("shift_jis", b"\x87\x90\x81\xe0\xed\x40", b"\x81\x47"),
    ];
    for (encoding, text, semicolon) in texts {
        let project = Project::new(&[("mote.toml", &format!("encoding = '{encoding}'"))]);
        project.write("a.w", [&filled("println( \"TEXT\" )", text), semicolon].concat());
        assert_eq!(project.mote(&["check", "--fix"]).status, 0, "{encoding}");
        assert_eq!(fs::read(project.path("a.w")).unwrap(), filled("println( \"TEXT\" );", text));
        assert_eq!(project.mote(&["fmt"]).status, 0, "{encoding}");
        assert_eq!(fs::read(project.path("a.w")).unwrap(), filled("println(\"TEXT\");\n", text));
    }
}

#[test]
fn a_file_that_a_guess_could_harm_is_left_as_it_is() {
    let doubtful: [(&[u8], &str); 2] = [
        (b"print(\"\x95\\\",1) // \")\n", "it may be Shift_JIS or windows-1252"),
        (b"print( \"\xe6\xb8\xa9\xe5\xba\xa6\" )\n// \xff\n", "line 2 is not UTF-8"),
    ];
    for (content, message) in doubtful {
        let project = Project::new(&[]);
        project.write("a.fs", content);
        let run = project.mote(&["fmt"]);
        assert!(run.status == 2 && run.stderr.contains(message), "{run:?}");
        assert_eq!(fs::read(project.path("a.fs")).unwrap(), content);
    }
}
