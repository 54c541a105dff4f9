//! The script's input, output and environment.

use serde_json::json;

use super::{Session, text};

impl Session {
    fn wait_for_output(&mut self, wanted: &str) {
        let mut output = String::new();
        while !output.contains(wanted) {
            output += &text(&self.event("output")["output"]);
        }
    }

    fn type_in_console(&mut self, line: &str) {
        self.request("evaluate", json!({ "expression": line, "context": "repl" }));
    }
}

/// Melang has no function that reads its input.
const ECHOES: [(&str, &str); 4] = [
    ("a.zs", "print(input());"),
    ("a.w", "println(io::getline());"),
    ("a.fs", "print(trim(prompt(\"\")));"),
    ("a.csc", "system.out.println(system.in.getline())"),
];

#[test]
fn input_comes_from_a_file() {
    for (file, program) in ECHOES {
        let mut session = Session::new(&[(file, program), ("in.txt", "温 1\nmore\n")]);
        session.launch(json!({ "program": file, "stdin": "in.txt" })).unwrap();
        assert_eq!(session.end().0.trim_end(), "温 1", "{file}");
    }
    let refusal = Session::new(&ECHOES).launch(json!({ "program": "a.zs", "stdin": "gone.txt" }));
    assert!(refusal.unwrap_err().contains("gone.txt"));
}

#[test]
fn input_is_typed_in_the_console_or_else_is_empty() {
    let files = [("a.zs", "print(input('name? '));\nprint(input());\n")];
    let mut session = Session::new(&files);
    session.launch(json!({ "program": "a.zs", "consoleInput": true })).unwrap();
    session.wait_for_output("name? (Type");
    session.type_in_console("lamp");
    session.type_in_console("^D");
    assert_eq!(session.end().0, "lamp\nnull\n");

    let mut session = Session::new(&files);
    session.launch(json!({ "program": "a.zs" })).unwrap();
    assert_eq!(session.end().0, "name? null\nnull\n");
}

#[test]
fn an_expression_that_reads_input_does_not_wait_for_it() {
    let mut session = Session::new(&[("a.zs", "print(1);\n")]);
    session
        .launch(json!({ "program": "a.zs", "consoleInput": true, "stopOnEntry": true }))
        .unwrap();
    session.stop();
    assert_eq!(session.evaluate(0, "input()").unwrap(), "null");
}

#[test]
fn a_busy_script_shows_a_line_that_it_has_not_ended() {
    let mut session = Session::new(&[("a.w", "print(\"working\");\nwhile (1) {}\n")]);
    session.launch(json!({ "program": "a.w" })).unwrap();
    session.wait_for_output("working");
}

#[cfg(unix)]
#[test]
fn a_started_program_writes_to_the_console_in_order_and_has_the_environment() {
    let program = r#"system.out.print(system.getenv("LAMP") + " ")
        system.run("echo $LAMP ${HOME-gone}; cat")
        system.run("echo complaint >&2")
        system.out.println("done")
        system.exit(-1)"#;
    let mut session = Session::new(&[("a.csc", program)]);
    session.launch(json!({ "program": "a.csc", "env": { "LAMP": "on", "HOME": null } })).unwrap();
    assert_eq!(session.end(), ("on on gone\ncomplaint\ndone\n".into(), json!(-1)));

    let program = "sys = Import('sys'); sys.print(sys.exec('echo $LAMP'));";
    let mut session = Session::new(&[("a.m", program)]);
    session.launch(json!({ "program": "a.m", "env": { "LAMP": "on" } })).unwrap();
    assert_eq!(session.end().0.trim_end(), "on");
}

/// As a native library does.
#[cfg(unix)]
#[test]
fn what_is_written_past_the_host_reaches_the_console() {
    for stream in ["stdout", "stderr"] {
        let program = format!("iostream.ofstream(\"/dev/{stream}\").println(1)");
        let mut session = Session::new(&[("a.csc", &program)]);
        session.launch(json!({ "program": "a.csc" })).unwrap();
        assert_eq!(session.end().0, "1\n");
    }
}

#[test]
fn the_environment_names_where_packages_are() {
    let mut session = Session::new(&[
        ("a.csc", "import far\nsystem.out.println(far.n)\n"),
        ("lib/far.csp", "package far\nvar n = 4\n"),
    ]);
    session.launch(json!({ "program": "a.csc", "env": { "CS_IMPORT_PATH": "lib" } })).unwrap();
    assert_eq!(session.end().0, "4\n");
}

#[test]
fn the_sandbox_holds_under_the_debugger() {
    let mut session = Session::new(&[("app/a.m", "#include \"@/../b.m\"\n"), ("b.m", "a = 1;")]);
    session.launch(json!({ "program": "app/a.m", "sandbox": true })).unwrap();
    let (output, status) = session.end();
    assert!(output.contains("the sandbox") && status == 1, "{output}");
}
