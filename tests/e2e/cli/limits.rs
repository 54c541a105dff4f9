//! What lies past a limit is refused, and what lies within it is safe, in every language.

use mote_syntax::{MAX_DEPTH, MAX_SOURCE_LEN, MAX_TOKENS};

use crate::project::{Project, Run};

fn eval(language: &str, flags: &[&str], code: &str) -> Run {
    Project::new(&[]).mote(&[&["run", "--lang", language, "-e", code], flags].concat())
}

#[track_caller]
fn assert_stopped(run: &Run, message: &str) {
    assert!(run.status == 1 && run.stderr.contains(message), "{run:?}");
    assert!(run.stderr.contains("<eval>:"), "{run:?}");
}

#[test]
fn deep_nesting_is_refused_by_every_command() {
    let depth = MAX_DEPTH as usize * 10;
    let nest = format!("a = {}1{};", "(".repeat(depth), ")".repeat(depth));
    let chain = format!("a = 1{};", " + 1".repeat(depth));
    for extension in ["zs", "w", "fs", "csc", "m"] {
        for script in [&nest, &chain] {
            let name = format!("a.{extension}");
            let project = Project::new(&[(&name, script)]);
            for command in ["check", "fmt", "run"] {
                let run = project.mote(&[command, &name]);
                assert!(run.status == 1 && run.transcript().contains("2000"), "{name}: {run:?}");
            }
        }
    }
}

#[test]
fn a_huge_file_is_refused_by_every_command() {
    let (long, dense) = (" ".repeat(MAX_SOURCE_LEN + 1), ";".repeat(MAX_TOKENS + 1));
    let project = Project::new(&[("long.zs", &long), ("dense.zs", &dense)]);
    for command in ["check", "fmt", "run"] {
        for (name, status) in [("long.zs", 2), ("dense.zs", 1)] {
            let run = project.mote(&[command, name]);
            assert!(run.status == status && run.transcript().contains("than the limit"), "{run:?}");
        }
    }
}

#[test]
fn endless_recursion_stops_at_the_limit() {
    for (language, code) in [
        ("zslip", "fn f() { return f() + 1; } f();"),
        ("wrench", "function f() { return f() + 1; } f();"),
        ("fscript", "function f() { get('absent'); return f() + 1; } f();"),
        ("covscript", "function f(); return f() + 1; end; f()"),
        ("melang", "@F() { return F() + 1; } F();"),
    ] {
        assert_stopped(&eval(language, &[], code), "nested too deeply (200000 levels)");
    }
}

#[test]
fn one_call_cannot_outgrow_the_memory_limit() {
    for (language, code) in [
        ("zslip", "'a,'.repeat(100000).split(',');"),
        ("fscript", "s = \"a,\"; repeat_times(17) { s = s + s; } array_create_with_str(s, \",\");"),
        ("covscript", "var s = \"a,\"; for i = 0, i < 17, ++i do s += s\ns.split({','})"),
        ("melang", "s = 'a,'; for (i = 0; i < 17; ++i) s += s; Import('str').slice(s, ',');"),
    ] {
        assert_stopped(&eval(language, &["--max-memory", "2M"], code), "its limit of 2 MiB");
    }
}

#[test]
fn a_long_chain_is_compared_shown_and_dropped() {
    let code = "let a, b = null, null;
        for (let i = 0; i < 200000; i++) { a = [a]; b = [b]; }
        print(a == b, $'{a}'.count());";
    assert_eq!(eval("zslip", &[], code).stdout, "true 400004\n");
}

#[test]
fn a_file_of_nothing_but_errors_is_given_up() {
    let project = Project::new(&[("a.csc", &")\n".repeat(50_000))]);
    let run = project.mote(&["check", "--output-format", "short"]);
    assert!(run.stdout.lines().count() < 11_000 && run.stdout.contains("the rest is not read"));
}
