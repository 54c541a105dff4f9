//! What users' CI and hooks rely on.

use mote_syntax::Language;
use serde_json::Value;

use crate::{docs::root, project::Project};

#[test]
fn force_exclude_passes_over_named_files_as_a_search_would() {
    let project = Project::new(&[
        ("mote.toml", "exclude = ['vendor']"),
        ("vendor/a.zs", "("),
        ("View.m", "#import <UIKit/UIKit.h>\n@implementation View\n@end\n"),
        ("pom.xml", "<project/>"),
        ("notes.txt", "("),
        ("b.zs", "print(1);\n"),
    ]);
    let files = ["vendor/a.zs", "View.m", "pom.xml", "notes.txt", "b.zs"];
    for (command, summary) in [("check", "Checked 1 file"), ("fmt", "1 already formatted.")] {
        let run = project.mote(&[&[command, "--force-exclude"], &files[..]].concat());
        assert!(run.status == 0 && run.stderr.contains(summary), "{run:?}");
    }
    for (command, output) in [("check", ""), ("fmt", "(")] {
        let args = [command, "--force-exclude", "--stdin-filename", "vendor/a.zs"];
        let run = project.mote_with_input(&args, "(");
        assert_eq!((run.status, run.stdout.as_str()), (0, output));
    }
    assert_eq!(project.mote(&["check", "vendor/a.zs"]).status, 1);
}

#[test]
fn the_hooks_take_every_language() {
    let hooks = std::fs::read_to_string(root().join(".pre-commit-hooks.yaml")).unwrap();
    let patterns: Vec<_> = hooks.lines().filter(|it| it.contains("files:")).collect();
    assert_eq!(patterns.len(), 2);
    for extension in Language::ALL.iter().flat_map(|it| it.extensions()) {
        let lists = |pattern: &&str| pattern.split(['(', '|', ')']).any(|it| it == *extension);
        assert!(patterns.iter().all(lists), "{extension}");
    }
}

#[test]
#[cfg(unix)]
fn odd_names_and_messages_stay_text() {
    let project =
        Project::new(&[("a,b: 100%\n::error::温.zs", "print({'{0}[x](1)': 1, '{0}[x](1)': 2});")]);
    let output = |format| project.mote(&["check", "--output-format", format]).stdout;
    let annotation = output("github");
    assert!(
        annotation.starts_with("::warning file=a%2Cb%3A 100%25%0A%3A%3Aerror%3A%3A温.zs,line=1,")
    );
    assert_eq!(annotation.lines().count(), 1);
    let log: Value = serde_json::from_str(&output("sarif")).unwrap();
    let result = &log["runs"][0]["results"][0];
    let uri = &result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"];
    assert_eq!(uri, "a%2Cb%3A%20100%25%0A%3A%3Aerror%3A%3A%E6%B8%A9.zs");
    assert!(result["message"]["text"].as_str().unwrap().contains(r"{{0}}[x\](1)"), "{result}");
}

#[test]
#[cfg(unix)]
fn a_long_run_shows_progress_on_a_terminal() {
    use std::io::Read;

    let mut terminal = crate::terminal::Terminal::new(24, 80);
    let project = Project::new(&[("a.zs", "")]);
    let mut command = project.command(&["check", "a.zs", "-", "--lang", "zslip"]);
    // It lasts for as long as its standard input is open.
    let mut child = command
        .env("TERM", "xterm")
        .env_remove("NO_COLOR")
        .stderr(terminal.device())
        .spawn()
        .unwrap();
    let mut screen = vt100::Parser::default();
    let mut wait_for = |text: &str| {
        while !screen.screen().contents().contains(text) {
            let mut output = [0; 512];
            let count = terminal.master.read(&mut output).unwrap();
            screen.process(&output[..count]);
        }
        screen.screen().contents()
    };
    wait_for("/2 files");
    drop(child.stdin.take());
    assert_eq!(wait_for("warnings.").trim(), "Checked 2 files: 0 errors, 0 warnings.");
    assert!(child.wait().unwrap().success());
}
