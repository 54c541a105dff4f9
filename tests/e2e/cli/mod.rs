mod check;
mod covscript;
mod encodings;
mod files;
mod fmt;
mod fscript;
mod host;
mod integration;
mod limits;
mod melang;
mod run;
mod selection;

use crate::project::Project;

#[test]
fn usage_mistakes_exit_with_2() {
    let project = Project::new(&[("notes.txt", "")]);
    let mistakes: [(&[&str], &str); 7] = [
        (&["frobnicate"], "unrecognized subcommand"),
        (&["run", "-e", "1"], "--lang"),
        (&["run", "--max-memory", "lots", "a.zs"], "expected a size"),
        (&["run", "absent.zs"], "absent.zs: cannot read it: no such file"),
        (&["check", "notes.txt"], "name one with --lang"),
        (&["fmt", "-"], "name one with --lang"),
        (&["explain", "unused-varible"], "did you mean `unused-variable`?"),
    ];
    for (args, message) in mistakes {
        let run = project.mote(args);
        assert!(run.status == 2 && run.stderr.contains(message), "{args:?}: {run:?}");
    }
}

#[test]
fn explain_and_completions() {
    let project = Project::new(&[]);
    assert!(project.mote(&["explain"]).stdout.contains("\nambiguous-power "));
    assert!(project.mote(&["explain", "ambiguous-power"]).stdout.contains("print((-2) ^ 2);"));
    assert!(project.mote(&["completions", "bash"]).stdout.contains("--deny-warnings"));
}

#[test]
fn the_repl_speaks_wrench() {
    let entries = "var a[] = {1, \"x\"}\nstruct P { var x = 2; }\nfunction twice(n) {\n return n * 2;\n}\nvar p = new P\ntwice(p.x)\na\nprintln(7)\n";
    let run = Project::new(&[]).mote_with_input(&["repl", "--lang", "wrench"], entries);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("4\n{1, \"x\"}\n7\n", ""));
}

#[test]
fn the_repl_keeps_its_state_through_errors() {
    let entries = "let byte b = 1\nfn add(x) {\n\n  return b += x;\n}\nadd(2)\nadd(300)\nnope\nconst s = 'a'\ns = 1\nlet s = [b,\ns]\ns\n";
    let run = Project::new(&[]).mote_with_input(&["repl"], entries);
    assert_eq!((run.status, run.stdout.as_str()), (0, "3\n[3, 'a']\n"));
    for message in ["303 does not fit a `byte`", "`nope` is not defined", "`s` is a constant"] {
        assert!(run.stderr.contains(message), "{}", run.stderr);
    }
}

#[test]
fn the_repl_takes_the_settings_of_its_folder_and_reports_an_unfinished_end() {
    let project = Project::new(&[("mote.toml", "[host.constants]\nPINS = { value = 16 }")]);
    let run = project.mote_with_input(&["repl"], "PINS\nprint(1");
    assert!(run.stdout == "16\n" && run.stderr.contains("syntax-error"), "{run:?}");
    project.write("mote.toml", "extensions = ['absent.so']");
    assert_eq!(project.mote(&["repl"]).status, 2);
}
