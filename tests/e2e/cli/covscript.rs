use insta::assert_snapshot;

use crate::project::Project;

#[test]
fn imports_that_cannot_work_say_why() {
    let project = Project::new(&[
        ("native.csc", "import gui\ngui.anything(1)"),
        ("gui.cse", ""),
        ("cycle.csc", "import a\na.f()"),
        ("a.csp", "package a\nimport b\nfunction f()\nend"),
        ("b.csp", "package b\nimport a"),
    ]);
    let transcripts = [["check", "native.csc"], ["run", "native.csc"], ["run", "cycle.csc"]]
        .map(|args| project.mote(&args).transcript());
    assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn a_package_is_checked_against_and_never_run() {
    let project = Project::new(&[
        ("mote.toml", "import-paths = ['lib']"),
        (
            "lib/shapes.csp",
            "package shapes\nsystem.out.println(\"ran\")\nfunction area(w, h)\n    return w * h\nend",
        ),
        ("main.csc", "import shapes\nshapes.area(1)\nshapes.aera(1, 2)"),
        ("fails.csc", "import shapes\nshapes.area(true, 2)"),
    ]);
    assert_snapshot!(
        project.mote(&["check", "--output-format", "short", "main.csc"]).transcript()
            + &project.mote(&["run", "fails.csc"]).transcript()
    );
}

#[test]
fn a_gbk_file_runs_and_is_formatted_in_gbk() {
    let project = Project::new(&[]);
    project.write(
        "a.csc",
        b"@charset: gbk\nvar \xce\xc2=1\nsystem.out.println(\"\xb6\xc8\"+\xce\xc2)\n",
    );
    assert_eq!(project.mote(&["run", "a.csc"]).stdout, "度1\n");
    project.mote(&["fmt", "a.csc"]);
    assert!(
        std::fs::read(project.path("a.csc"))
            .unwrap()
            .starts_with(b"@charset: gbk\nvar \xce\xc2 = 1\n")
    );
}

#[test]
fn files_processes_and_the_exit_status() {
    let code = r#"iostream.ofstream("a.txt").println("one two"); system.path.mkdir_p("d/e"); system.file.copy("a.txt", "d/e/b.txt")
        system.path.copy("d", "f"); system.out.println(iostream.ifstream("f/e/b.txt").input() + system.path.scan("f").front.name)
        system.out.println(system.run("echo shell; exit 1")); system.out.println(context.cmd_args[1]); system.exit(7)"#;
    let run = |flags: &[&str]| {
        Project::new(&[])
            .mote(&[&["run", "--lang", "covscript", "-e", code], flags, &["--", "arg"]].concat())
    };
    let (free, sandboxed) = (run(&[]), run(&["--sandbox"]));
    assert_eq!((free.stdout.as_str(), free.status), ("onee\nshell\n256\narg\n", 7));
    assert!(
        sandboxed.stderr.contains("the sandbox denies access to files"),
        "{}",
        sandboxed.stderr
    );
}

#[test]
fn the_repl_keeps_variables_functions_and_imports() {
    let entries = "var n = 2\nfunction f(x)\nreturn x * n\nend\nn = 5\nf(3)\nimport regex\nregex.build(\"a+\").search(\"baa\").str(0)\n";
    let run = Project::new(&[]).mote_with_input(&["repl", "--lang", "covscript"], entries);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("5\n15\n\"aa\"\n", ""));
}

#[cfg(unix)]
#[test]
fn darwin_draws_on_a_terminal_reads_single_keys_and_leaves_it_as_it_was() {
    use std::io::{Read, Write};

    use rustix::termios;

    let code = r#"import darwin; darwin.load(); var pic = darwin.get_drawable(), ink = darwin.pixel('#', darwin.red, darwin.blue)
        pic.draw_rect(0, 0, pic.get_width(), pic.get_height(), ink); pic.fill_triangle(7, 1, 9, 3, 7, 3, ink)
        pic.save_to_file("p.cdpf"); pic.clear(); pic.load_from_file("p.cdpf"); darwin.update_drawable()
        while !darwin.is_kb_hit(); end; pic.draw_string(2, 2, "k=" + darwin.get_kb_hit(), ink); darwin.update_drawable()
        darwin.get_kb_hit(); darwin.exit()"#;
    let terminal = crate::terminal::Terminal::new(5, 12);
    let (device, mut terminal) = (|| terminal.device(), &terminal.master);
    let (project, watcher) = (Project::new(&[]), device());
    let mut command =
        project.command(&["run", "--timeout", "60", "--lang", "covscript", "-e", code]);
    let mut child = command.stdin(device()).stdout(device()).spawn().unwrap();

    let mut screen = vt100::Parser::new(5.try_into().unwrap(), 12.try_into().unwrap(), 0);
    for (picture, key) in [("#      ##  #", b"q"), ("# k=q  ##  #", b" ")] {
        let wanted = format!("############\n#      #   #\n{picture}\n#      ### #\n############");
        while screen.screen().rows(0, 12).collect::<Vec<_>>().join("\n") != wanted {
            assert!(child.try_wait().unwrap().is_none(), "{}", screen.screen().contents());
            if rustix::io::ioctl_fionread(terminal).unwrap() > 0 {
                let mut output = [0; 512];
                let count = terminal.read(&mut output).unwrap();
                screen.process(&output[..count]);
            }
        }
        assert_eq!(screen.screen().cell(0, 0).unwrap().fgcolor(), vt100::Color::Idx(1));
        terminal.write_all(key).unwrap();
    }
    assert!(child.wait().unwrap().success());
    assert!(
        termios::tcgetattr(&watcher)
            .unwrap()
            .local_modes
            .contains(termios::LocalModes::ECHO | termios::LocalModes::ICANON)
    );
}

#[test]
fn a_return_outside_a_function_fails_when_it_is_reached() {
    let code = "system.out.println(1)\nreturn 2";
    let run = Project::new(&[]).mote(&["run", "--lang", "covscript", "-e", code]);
    assert_eq!((run.status, run.stdout.as_str()), (1, "1\n"));
    assert!(run.stderr.contains("`return 2` has nowhere to go"), "{run:?}");
}

#[test]
fn a_run_warns_where_covscript_is_broken() {
    let show = |text| {
        format!(
            "struct s; function to_string(); return \"{text}\" + this.n; end; var n = 1; end; to_string(new s)"
        )
    };
    let read = |path| format!("var f = iostream.ifstream(\"{path}\"); f.getline(); f.eof()");
    let cases = [
        (show("fifteen letters"), show("fourteen bytes")),
        (read("absent.txt"), read("there.txt")),
        ("clone({1}).to_hash_set().clear()".to_owned(), "(new hash_set).clear()".to_owned()),
    ];
    let project = Project::new(&[("there.txt", "")]);
    let warnings = |code: &str| project.mote(&["run", "--lang", "covscript", "-e", code]).stderr;
    for (bad, good) in cases {
        assert!(warnings(&bad).contains("warning[broken-feature]"), "{bad}");
        assert_eq!(warnings(&good), "", "{good}");
    }
}
