use crate::project::{Project, Run};

const LANGUAGES: [&str; 5] = ["zslip", "wrench", "fscript", "covscript", "melang"];

fn repl(language: &str, entries: &str) -> Run {
    Project::new(&[]).mote_with_input(&["repl", "--lang", language], entries)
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
    assert_eq!((run.status, run.stdout.as_str()), (1, "3\n[3, 'a']\n"));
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

#[test]
fn a_piped_session_goes_on_after_an_error_and_exits_with_1() {
    let failures = ["[][1]", "absent()", "print(absent)", "{}.at(1)", "absent()"];
    for (language, failure) in LANGUAGES.into_iter().zip(failures) {
        assert_eq!(repl(language, "7\n").status, 0, "{language}");
        for mistake in ["1 +* )", failure] {
            let run = repl(language, &format!("{mistake}\n7\nexit\n"));
            assert!(run.status == 1 && run.stdout.ends_with("7\n"), "{language}: {run:?}");
        }
    }
}

#[test]
fn help_and_exit_are_commands() {
    for (language, name) in
        LANGUAGES.into_iter().zip(["print", "println", "print", "system.out.println", "sys.print"])
    {
        let run = repl(language, &format!("help\nhelp {name}\nexit\n1 +* )\n"));
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{language}");
        let described = run.stdout.split_once("while it runs\n").unwrap().1;
        assert!(described.contains("print") && described.lines().count() == 2, "{run:?}");
    }
    assert!(repl("zslip", "help absent\n").stderr.contains("nothing is known about `absent`"));
}

#[test]
fn a_name_of_the_users_own_is_no_command() {
    for (language, declare) in LANGUAGES.into_iter().zip(["let", "var", "", "var", ""]) {
        let run = repl(language, &format!("{declare} quit = 5\nquit\n7\n"));
        assert!(run.stdout.ends_with("5\n7\n"), "{language}: {run:?}");
    }
}

#[test]
fn only_what_prints_has_its_value_hidden() {
    assert_eq!(repl("covscript", "char.isprint('a')\n").stdout, "true\n");
    let entries = "var s\nstr::sprintf(s, \"%d\", 12)\nstr::printf(\"a\\n\")\n";
    assert_eq!(repl("wrench", entries).stdout, "2\na\n");
}

#[test]
fn the_advice_to_stub_the_host_can_be_followed() {
    let host = "[host.functions]\nadc = { params = [], returns = 'int', value = 321 }";
    let project = Project::new(&[("mote.toml", host)]);
    for language in LANGUAGES {
        let run = project.mote_with_input(&["repl", "--lang", language], "adc()");
        assert!(run.stderr.contains("--stub-host"), "{language}: {run:?}");
        let run = project.mote_with_input(&["repl", "--lang", language, "--stub-host"], "adc()");
        assert_eq!((run.status, run.stdout.as_str()), (0, "321\n"), "{language}");
    }
}

#[cfg(unix)]
#[test]
fn on_a_terminal_tab_completes_what_has_been_declared() {
    use std::io::{Read, Write};

    let project = Project::new(&[]);
    let mut terminal = crate::terminal::Terminal::new(24, 80);
    let mut command = project.command(&["repl"]);
    command.env("XDG_STATE_HOME", project.path("state")).env("TERM", "xterm");
    command.stdin(terminal.device()).stdout(terminal.device()).stderr(terminal.device());
    let mut child = command.spawn().unwrap();
    drop(command);
    let mut screen = vt100::Parser::default();
    for (prompts, keys) in
        (1..).zip(["let brightness = 6 * 7\r", "brigh\t\r", "absent\r", "exit\r"])
    {
        while screen.screen().contents().lines().filter(|it| it.starts_with('>')).count() < prompts
        {
            let mut piece = [0; 1024];
            let count = terminal.master.read(&mut piece).unwrap();
            screen.process(&piece[..count]);
        }
        terminal.master.write_all(keys.as_bytes()).unwrap();
    }
    let shown = screen.screen().contents();
    assert!(shown.contains("> brightness\n42\n"), "{shown}");
    assert_eq!(child.wait().unwrap().code(), Some(0));
}
