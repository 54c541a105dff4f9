//! Commands, flags, their values, and exit statuses.

use serde_json::json;

use super::expect_status;
use crate::{project::Project, wire::Wire};

/// Each name that `--lang` takes, its extensions, and a script that prints `one`.
pub(super) const LANGUAGES: [(&str, &[&str], &str); 7] = [
    ("zslip", &["zs", "zslip"], "print($'one');\n"),
    ("wrench", &["w", "wr", "wrench"], "var word = \"one\";\nprintln(word);\n"),
    ("wrench-nostrict", &[], "word = \"one\";\nprintln(word);\n"),
    ("fscript", &["fs"], "print(join(\"\", \"o\", \"ne\"));\n"),
    ("covscript", &["csc", "csp"], "system.out.println(\"one\")\n"),
    ("covscript-2017", &[], "if math.pi > 3\n    system.out.println(\"one\")\nend\n"),
    ("melang", &["m", "mln"], "sys = Import('sys');\nsys.print('one');\n"),
];

#[test]
fn help_and_version() {
    let project = Project::new(&[]);
    for flag in ["--version", "-V"] {
        let version = expect_status(&project, flag, 0);
        assert_eq!(version, concat!("mote ", env!("CARGO_PKG_VERSION"), "\n"));
    }
    for command in [
        "",
        "run",
        "check",
        "fmt",
        "repl",
        "lsp",
        "dap",
        "explain",
        "host",
        "host import",
        "completions",
    ] {
        for line in
            [format!("{command} --help"), format!("{command} -h"), format!("help {command}")]
        {
            assert!(expect_status(&project, &line, 0).contains("Usage:"), "{line}");
        }
    }
}

#[test]
fn every_command_takes_every_language() {
    for (language, _, script) in LANGUAGES {
        let project = Project::new(&[("a.txt", script)]);
        expect_status(&project, &format!("check --lang {language} a.txt"), 0);
        expect_status(&project, &format!("fmt --lang {language} a.txt"), 0);
        for (args, input) in [
            (&["run", "--lang", language, "a.txt"][..], ""),
            (&["run", "--lang", language, "-"], script),
            (&["run", "--lang", language, "-e", script], ""),
            (&["run", "--lang", language, "--eval", script], ""),
            (&["repl", "--lang", language], script),
        ] {
            let run = project.mote_with_input(args, input);
            assert!(run.status == 0 && run.stdout.contains("one"), "{args:?}: {run:?}");
        }
    }
}

#[test]
fn extensions_choose_the_language() {
    for (_, extensions, script) in LANGUAGES {
        for extension in extensions.iter().flat_map(|it| [it.to_string(), it.to_uppercase()]) {
            let project = Project::new(&[(&format!("a.{extension}"), script)]);
            assert_eq!(expect_status(&project, &format!("run a.{extension}"), 0).trim(), "one");
        }
    }
}

#[test]
fn exit_statuses() {
    let project = Project::new(&[
        ("fine.zs", "print(1);\n"),
        ("warning.zs", "let spare;\n"),
        ("hint.zs", "const let _a = 1;\n"),
        ("error.zs", "print(absent);\n"),
        ("syntax.zs", "print(1;\n"),
        ("untidy.zs", "print( 1 );\n"),
        ("fails.zs", "assert(args.count() > 0);\n"),
        ("exits.csc", "system.exit(7)\n"),
        ("empty/notes.txt", ""),
        ("misconfigured/mote.toml", "no-such-key = 1\n"),
        ("misconfigured/a.zs", ""),
    ]);
    for (line, status) in [
        ("check fine.zs warning.zs hint.zs", 0),
        ("check --deny-warnings hint.zs", 0),
        ("check empty", 0),
        ("fmt --check fine.zs", 0),
        ("fmt --diff fine.zs", 0),
        ("run fine.zs", 0),
        ("check --deny-warnings warning.zs", 1),
        ("check error.zs", 1),
        ("check syntax.zs", 1),
        ("fmt --check untidy.zs", 1),
        ("fmt --diff untidy.zs", 1),
        ("fmt syntax.zs", 1),
        ("run error.zs", 1),
        ("run fails.zs", 1),
        ("no-such-command", 2),
        ("check --no-such-flag", 2),
        ("check absent.zs error.zs", 2),
        ("check misconfigured", 2),
        ("fmt absent.zs", 2),
        ("run absent.zs", 2),
        ("explain no-such-rule", 2),
        ("host import absent.c", 2),
        ("run exits.csc", 7),
    ] {
        expect_status(&project, line, status);
    }
}

#[test]
fn check_and_fmt_choose_their_inputs_alike() {
    let faulty = "print( absent );\n";
    let project = Project::new(&[
        ("mote.toml", "exclude = ['vendor/']"),
        ("vendor/a.zs", faulty),
        ("notes.txt", faulty),
    ]);
    for command in ["check", "fmt --check"] {
        expect_status(&project, command, 0);
        expect_status(&project, &format!("{command} vendor/a.zs"), 1);
        expect_status(&project, &format!("{command} --force-exclude vendor/a.zs notes.txt"), 0);
        for flag in ["--lang=zslip", "--stdin-filename=b.zs"] {
            let args: Vec<_> = command.split(' ').chain([flag, "-"]).collect();
            assert_eq!(project.mote_with_input(&args, faulty).status, 1, "{args:?}");
        }
    }
}

#[test]
fn check_writes_only_under_fix() {
    let project = Project::new(&[("a.zs", "const let _a = 1;\n")]);
    expect_status(&project, "check", 0);
    assert_eq!(project.read("a.zs"), "const let _a = 1;\n");
    expect_status(&project, "check --fix", 0);
    assert_eq!(project.read("a.zs"), "const _a = 1;\n");
}

#[test]
fn fmt_lists_shows_or_writes() {
    let (untidy, tidy) = ("print( 1 );\n", "print(1);\n");
    let project = Project::new(&[("a.zs", untidy)]);
    assert_eq!(expect_status(&project, "fmt --check", 1), "Would reformat: a.zs\n");
    assert_eq!(
        expect_status(&project, "fmt --diff", 1),
        format!("--- a.zs\n+++ a.zs\n@@ -1 +1 @@\n-{untidy}+{tidy}")
    );
    assert_eq!(project.mote_with_input(&["fmt", "--lang", "zslip", "-"], untidy).stdout, tidy);
    assert_eq!(project.read("a.zs"), untidy);
    expect_status(&project, "fmt", 0);
    assert_eq!(project.read("a.zs"), tidy);
}

#[test]
fn run_passes_arguments() {
    let project = Project::new(&[("a.zs", "print(args.join(' '));")]);
    assert_eq!(expect_status(&project, "run a.zs one two -- --three", 0), "one two --three\n");
}

#[test]
fn run_takes_limits() {
    let project = Project::new(&[
        ("empty.zs", ""),
        ("endless.zs", "while (true) {}"),
        ("large.zs", "print('x'.repeat(8000000).count());"),
        ("writes.w", "io::writeFile(\"new\", \"x\");"),
    ]);
    expect_status(&project, "run --timeout 600 empty.zs", 0);
    expect_status(&project, "run --timeout 0.05 endless.zs", 1);
    for size in ["1000000", "1000000B", "1024K", "1024kb", "1024KiB", "1M", "1mb", "1MiB"] {
        expect_status(&project, &format!("run --max-memory {size} large.zs"), 1);
    }
    for size in ["65536K", "64m", "1G", "1gb", "1GiB"] {
        expect_status(&project, &format!("run --max-memory {size} large.zs"), 0);
    }
    expect_status(&project, "run --sandbox writes.w", 1);
    assert!(!project.path("new").exists());
    expect_status(&project, "run writes.w", 0);
    assert_eq!(project.read("new"), "x");
}

#[test]
fn run_stands_in_for_the_firmware() {
    let script = "function setup() { beep(1); }\nfunction loop() { println(2); }\n";
    let project = Project::new(&[("a.w", script)]);
    expect_status(&project, "run a.w --call setup", 1);
    let run = project.mote(&["run", "a.w", "--stub-host", "--call", "setup", "--call", "loop:2"]);
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "2\n2\n", "[host] beep(1)\n"));
}

#[test]
fn the_repl_speaks_zslip_unless_told_otherwise() {
    assert_eq!(Project::new(&[]).mote_with_input(&["repl"], "2 ^ 3\n").stdout, "8\n");
}

#[test]
fn host_import_writes_a_description() {
    let project = Project::new(&[
        ("a.c", "wr_registerFunction(w, \"beep\", beep);"),
        ("src/b.cpp", "wr_registerFunction(w, \"blink\", blink);"),
    ]);
    for (flag, written) in
        [("-o short.toml", "short.toml"), ("--output long.toml", "long.toml"), ("", "mote.toml")]
    {
        expect_status(&project, &format!("host import a.c src {flag}"), 0);
        let description = project.read(written);
        assert!(description.contains("beep") && description.contains("blink"), "{description}");
    }
}

#[test]
fn completions_for_each_shell() {
    let project = Project::new(&[]);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = expect_status(&project, &format!("completions {shell}"), 0);
        assert!(script.contains("deny-warnings"), "{shell}");
    }
}

#[test]
fn the_servers_answer_on_standard_output() {
    let project = Project::new(&[]);
    for args in [&["lsp"][..], &["lsp", "--stdio"]] {
        let mut server = Wire::start(project.command(args));
        let params = json!({ "capabilities": {} });
        let request =
            json!({ "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": params });
        server.send_raw(&request.to_string());
        assert!(server.wait_for(|it| it["id"] == 1)["result"]["capabilities"].is_object());
    }
    let mut adapter = Wire::start(project.command(&["dap"]));
    let arguments = json!({ "adapterID": "mote" });
    let request =
        json!({ "seq": 1, "type": "request", "command": "initialize", "arguments": arguments });
    adapter.send_raw(&request.to_string());
    assert_eq!(adapter.wait_for(|it| it["request_seq"] == 1)["success"], true);
}
