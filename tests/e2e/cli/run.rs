use std::io::Read;

use insta::assert_snapshot;

use crate::project::{Project, Run};

fn eval(flags: &[&str], code: &str) -> Run {
    Project::new(&[]).mote(&[&["run", "--lang", "zslip", "-e", code], flags].concat())
}

#[test]
fn arguments_and_input_reach_the_script() {
    let project = Project::new(&[(
        "a.zs",
        "#!/usr/bin/env -S mote run\nprint(args, input('? '), input(), input());",
    )]);
    let run = project.mote_with_input(&["run", "--sandbox", "a.zs", "--", "-x", "温"], "one\r\n\n");
    assert_eq!(run.stdout, "? ['-x', '温'] one  null\n");
    let run = project.mote(&["run", "a.zs", "a", "--sandbox", "--", "-b"]);
    assert_eq!(run.stdout, "? ['a', '-b'] null null null\n");
}

#[test]
fn a_failure_shows_its_place_and_the_call_stack() {
    let script = "fn at(xs, n) {\n    if (n > 0) return at(xs, n - 1);\n    return xs[5];\n}\nprint('start');\nat([1], 3);\n";
    assert_snapshot!(Project::new(&[("a.zs", script)]).mote(&["run", "a.zs"]).transcript());
}

#[test]
fn a_script_with_an_error_does_not_start() {
    let run = eval(&[], "print('start'); fn never() { 1 + 'a'; }");
    assert!(
        run.status == 1 && run.stdout.is_empty() && run.stderr.contains("invalid-operation"),
        "{run:?}"
    );
}

#[test]
fn a_suppressed_error_fails_when_it_is_reached() {
    let preamble = "// mote: ignore-file[undefined-name, assign-to-constant, misplaced-jump, value-count, argument-count]\nprint('start');";
    for code in [
        "nope();",
        "const a = 1; a = 2;",
        "break;",
        "let a, b = 1;",
        "fn f() {} f(1);",
        "print = 1;",
    ] {
        let run = eval(&[], &format!("{preamble}{code}"));
        assert_eq!((run.status, run.stdout.as_str()), (1, "start\n"), "{code}");
    }
}

#[test]
fn the_timeout_stops_any_kind_of_work() {
    let exponential = "let a = [1]; for (let i = 0; i < 99; i++) a = [a, a]; a.size();";
    for code in ["while (true) {}", "time.sleep(infinite);", exponential] {
        let run = eval(&["--timeout", "0.1"], code);
        assert!(
            run.status == 1 && run.stderr.contains("timeout") && run.stderr.contains("<eval>:1:"),
            "{run:?}"
        );
    }
}

#[test]
fn the_memory_limit_stops_growth() {
    for growth in
        ["x = [x];", "s += s;", "xs.push(1);", "m[m.count()] = 1;", "s = s.repeat(99999);"]
    {
        let run = eval(
            &["--max-memory", "1M"],
            &format!("let x, s, xs, m = 0, 'a', [], {{}}; while (true) {growth}"),
        );
        assert!(run.status == 1 && run.stderr.contains("more memory than its limit"), "{run:?}");
    }
}

#[test]
fn garbage_cycles_are_collected_and_live_ones_kept() {
    let code = "let kept = {n: 7}; kept.me = kept;
        for (let i = 0; i < 20000; i++) {
            let a, m, f = [kept], {}, null;
            a.push(a); m.me = m; f = fn () { return f; };
        }
        print(kept.me.me.n);";
    assert_eq!(eval(&["--max-memory", "256K"], code).stdout, "7\n");
}

#[test]
fn a_closed_pipe_ends_the_script_quietly() {
    let project = Project::new(&[("a.zs", "while (true) print(1);")]);
    let mut child = project.command(&["run", "a.zs"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn code_at_the_limit_of_nesting_works_in_every_command() {
    let depth = mote_syntax::MAX_DEPTH as usize - 10;
    let chain = format!("let a = 1; a++; print(a{});", " + a".repeat(depth));
    let nest = format!("print({}1{});", "[".repeat(depth), "]".repeat(depth));
    let branches = format!(
        "let n = 9999; n++; if (n == 0) ;{}",
        (1..=10_000).map(|n| format!(" elif (n == {n}) print(n);")).collect::<String>()
    );
    for script in [chain, nest, branches] {
        let project = Project::new(&[("a.zs", &script)]);
        for command in ["run", "fmt", "check"] {
            assert_eq!(project.mote(&[command, "a.zs"]).status, 0, "{command} {}", &script[..30]);
        }
    }
}

/// Each prints `started`, with or without a line end, and then computes for ever.
const BUSY: [(&str, &str); 5] = [
    ("zslip", "print('started'); while (true) {}"),
    ("wrench", "print(\"started\"); while (1) {}"),
    ("fscript", "print(\"started\"); while (true) {}"),
    ("covscript", "system.out.print(\"started\")\nloop\nend"),
    ("melang", "Import('sys').print('started'); while (1) {}"),
];

#[test]
fn a_busy_script_does_not_hold_its_output_back() {
    for (language, code) in BUSY {
        let project = Project::new(&[]);
        let args = ["run", "--timeout", "60", "--lang", language, "-e", code];
        let mut child = project.command(&args).spawn().unwrap();
        let mut word = [0; 7];
        child.stdout.as_mut().unwrap().read_exact(&mut word).unwrap();
        child.kill().unwrap();
        // Had the word come only with the timeout, that would have been reported.
        let complaint = child.wait_with_output().unwrap().stderr;
        assert_eq!((&word, complaint.len()), (b"started", 0), "{language}");
    }
}

#[cfg(unix)]
#[test]
fn what_was_printed_just_before_a_signal_survives_it() {
    use std::os::unix::process::ExitStatusExt;

    use rustix::process::{Pid, Signal, kill_process};

    // Writing a file flushes nothing, and tells the test that the script has printed.
    let script = "system.out.println(\"started\")\niostream.ofstream(\"ready\")\nloop\nend\n";
    for signal in [Signal::INT, Signal::TERM] {
        let project = Project::new(&[("a.csc", script)]);
        let mut child = project.command(&["run", "--timeout", "20", "a.csc"]).spawn().unwrap();
        while !project.path("ready").exists() && child.try_wait().unwrap().is_none() {
            std::thread::yield_now();
        }
        kill_process(Pid::from_child(&child), signal).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.stdout, b"started\n");
        // Tests that are started in the background ignore SIGINT, and so then does mote.
        let was_ignored = signal == Signal::INT && output.status.code() == Some(1);
        assert!(was_ignored || output.status.signal() == Some(signal.as_raw()), "{output:?}");
    }
}
