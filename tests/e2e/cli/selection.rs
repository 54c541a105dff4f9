//! Which files a command takes.

use crate::project::Project;

const BROKEN: &str = "print(missing);\n";

/// The files that `check` has findings in, when started in `folder`.
fn reported(project: &Project, folder: &str, args: &[&str]) -> String {
    let mut command = project.command(&[&["check", "--output-format", "short"], args].concat());
    let output = command.current_dir(project.path(folder)).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap().replace('\\', "/");
    let mut names: Vec<_> = text.lines().filter_map(|it| it.split(':').next()).collect();
    names.dedup();
    names.join(" ")
}

#[test]
fn errors_do_not_make_a_script_another_language() {
    let project = Project::new(&[
        ("a.csc", "<<<<<<< HEAD\nvar a = 1\n"),
        ("a.fs", "fucntion add(a, b) {\n  return a + b\n}\n"),
        ("a.m", "a = 1\nb = 2\nc = 3;\n"),
        ("a.w", "@\n"),
        ("cweb.w", "@* Primes.\n@c\nint main() {}\n"),
    ]);
    assert_eq!(reported(&project, "", &[]), "a.csc a.fs a.m a.w");
    assert_eq!(reported(&project, "", &["--force-exclude", "a.m", "cweb.w"]), "a.m");
    assert_eq!(reported(&project, "", &[".", "cweb.w"]), "a.csc a.fs a.m a.w cweb.w");
    project.write("a.m", "a = 1;\0");
    assert_eq!(project.mote(&["check"]).status, 2);
}

#[test]
fn a_path_that_does_not_exist_is_trouble() {
    let project = Project::new(&[("mote.toml", "exclude = ['vendor']")]);
    for path in ["script", "a.zs", "a.xml", "vendor/a.zs"] {
        for command in
            [&["check"][..], &["fmt"], &["check", "--force-exclude"], &["fmt", "--force-exclude"]]
        {
            let run = project.mote(&[command, &[path]].concat());
            assert!(run.status == 2 && run.stderr.contains("no such file or folder"), "{run:?}");
        }
    }
}

#[test]
fn ignore_files_outside_the_project_do_not_count() {
    let project = Project::new(&[
        (".gitignore", "*.zs\n"),
        (".ignore", "*.zs\n"),
        ("repository/.git/HEAD", ""),
        ("repository/src/a.zs", BROKEN),
        ("repository/src/built.zs", BROKEN),
        ("unpacked/.gitignore", "built.zs\n"),
        ("unpacked/src/a.zs", BROKEN),
        ("unpacked/src/built.zs", BROKEN),
        ("home/.git/HEAD", ""),
        ("home/.gitignore", "*\n"),
        ("home/lamp/a.zs", BROKEN),
    ]);
    project.write("repository/.gitignore", b"# \xce\xc2\r\nbuilt.zs\r\n");
    assert_eq!(reported(&project, "", &[]), "repository/src/a.zs");
    assert_eq!(reported(&project, "repository/src", &[]), "a.zs");
    assert_eq!(reported(&project, "unpacked", &["src"]), "src/a.zs");
    assert_eq!(reported(&project, "home/lamp", &[]), "a.zs");
}

#[test]
fn force_exclude_and_a_search_agree_on_exclude() {
    let files = ["lib/a.zs", "lib/own.zs", "vendor/own.zs", "vendor/x/a.zs"];
    let project = Project::new(&files.map(|it| (it, BROKEN)));
    project.write("mote.toml", "exclude = ['vendor/', '!vendor/own.zs', 'lib/*', '!lib/own.zs']");
    project.write("vendor/x/mote.toml", "");
    assert_eq!(reported(&project, "", &[]), "lib/own.zs");
    assert_eq!(
        reported(&project, "", &[&["--force-exclude", "vendor/x"], &files[..]].concat()),
        "lib/own.zs"
    );
    assert_eq!(reported(&project, "vendor/x", &["--force-exclude", "a.zs"]), "a.zs");
}

#[test]
fn force_exclude_treats_standard_input_as_the_file_that_it_names() {
    let project = Project::new(&[]);
    let text = "#import <UIKit/UIKit.h>\n";
    for (name, status, copy) in [("Lamp.m", 0, text), ("notes.txt", 0, text), ("a.zs", 1, "")] {
        let run = |command| {
            project.mote_with_input(&[command, "--force-exclude", "--stdin-filename", name], text)
        };
        assert_eq!((run("check").status, run("fmt").status), (status, status), "{name}");
        assert_eq!(run("fmt").stdout, copy);
    }
}

#[test]
fn a_launcher_line_gives_the_language() {
    let script = "#!/usr/bin/env cs\nsystem.out.println(1)\nsystem.out.println(nowhere)\n";
    let project =
        Project::new(&[("tool", script), ("tool.cgi", script), ("build", "#!/bin/sh\n(")]);
    assert_eq!(reported(&project, "", &[]), "tool");
    assert_eq!(reported(&project, "", &["--force-exclude", "build", "tool.cgi"]), "tool.cgi");
    assert_eq!(project.mote(&["run", "tool"]).stdout, "1\n");
    assert_eq!(project.mote_with_input(&["check", "--stdin-filename", "new"], script).status, 1);
}
