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

#[test]
#[cfg(unix)]
fn no_format_lets_a_control_character_through() {
    let project = Project::new(&[
        ("a\x1b[2J\u{9b}.zs", "print({'\x1b\u{9b}': 1, '\x1b\u{9b}': 2});"),
        ("b\x1b.zs", "\0"),
    ]);
    for format in ["full", "short", "json", "github", "sarif"] {
        let run = project.mote(&["check", "--output-format", format]);
        assert!(run.stdout.contains("duplicate-key"), "{run:?}");
        assert!(!run.transcript().contains(['\x1b', '\u{9b}']), "{format}");
    }
}

#[test]
#[cfg(unix)]
fn github_is_given_real_paths_and_the_files_that_were_not_checked() {
    let project = Project::new(&[("src/main.zs", "print(missing);"), ("unread.zs", "\0")]);
    std::os::unix::fs::symlink("src/main.zs", project.path("current.zs")).unwrap();
    let output = |format, path| project.mote(&["check", "--output-format", format, path]).stdout;
    assert!(output("short", ".").starts_with("src/main.zs:"));
    assert!(output("github", "current.zs").starts_with("::error file=src/main.zs,"));
    assert!(output("github", ".").contains("\n::error file=unread.zs::it is not text"));

    let run =
        |path| serde_json::from_str::<Value>(&output("sarif", path)).unwrap()["runs"][0].take();
    let uri =
        |it: &Value| it["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].clone();
    let (linked, all) = (run("current.zs"), run("."));
    assert_eq!(uri(&linked["results"][0]), "src/main.zs");
    assert_eq!(linked["invocations"][0]["executionSuccessful"], true);
    assert_eq!(all["invocations"][0]["executionSuccessful"], false);
    assert_eq!(uri(&all["invocations"][0]["toolExecutionNotifications"][0]), "unread.zs");
    for rule in all["tool"]["driver"]["rules"].as_array().unwrap() {
        assert!(
            (1..=1024).contains(&rule["fullDescription"]["text"].as_str().unwrap().len()),
            "{rule}"
        );
    }
}
