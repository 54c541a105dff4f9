mod awtk;
mod check;
mod covscript;
mod differences;
mod encodings;
mod files;
mod fmt;
mod fscript;
mod host;
mod init;
mod integration;
mod limits;
mod melang;
mod neighbours;
mod repl;
mod run;
mod sandbox;
mod selection;
mod strings;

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
