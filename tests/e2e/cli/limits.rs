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

/// Each script ends by itself, and holds several times the limit if what it makes is not counted.
#[test]
fn what_a_library_holds_counts_against_the_memory_limit() {
    let keeping = |setup: &str, item: &str| {
        let text = "var s = \"a\"\nfor i = 0, i < 14, ++i do s += s\n";
        format!("{text}{setup}\nvar kept = {{}}\nfor i = 0, i < 500, ++i do kept.push_back({item})")
    };
    let groups = format!("import regex\nvar r = regex.build(\"{}\")", "()".repeat(60));
    let reader = "var b = new iostream.char_buff\nb.get_ostream().print(s)
        function reader(); var it = b.get_istream(); it.get(); return it; end";
    let naming = |call: &str| {
        format!("s = 'a'; for (i = 0; i < 15; ++i) s += s; for (i = 0; i < 200; ++i) {call};")
    };
    let streams = "kept = array_create(); repeat_times(50) {
        it = istream_file_create(\"data\"); istream_read_string(it, 1); array_push(kept, it); }";
    let project = Project::new(&[("data", &"x".repeat(100_000))]);
    for (language, code) in [
        ("covscript", keeping("import regex", "regex.build(\"[a-z]{200}\")")),
        ("covscript", keeping(&groups, "r.search(\"\")")),
        ("covscript", keeping("import darwin", "darwin.picture(100, 100)")),
        ("covscript", keeping(reader, "reader()")),
        ("covscript", keeping("", "context.add_literal(s + to_string(i), to_string)")),
        ("covscript", "for i = 0, i < 5000, ++i do context.build(to_string(i))".into()),
        ("melang", naming("Import('mq').subscribe(s + i)")),
        ("melang", naming("Import('mq').send(s + i, 1)")),
        ("wrench", "for (var i = 0; i < 300000; i++) msg::write(i, i);".into()),
        ("fscript", streams.into()),
        ("zslip", "fn f(n) { if (n > 0) f(n - 1); } f(150000);".into()),
    ] {
        let run = project.mote(&["run", "--max-memory", "1M", "--lang", language, "-e", &code]);
        assert!(run.status == 1 && run.stderr.contains("its limit of 1 MiB"), "{code}: {run:?}");
    }
}

#[test]
fn what_a_library_has_let_go_of_counts_no_more() {
    let code = "import regex, darwin
        for i = 0, i < 300, ++i
            regex.build(\"[a-z]{200}\").search(\"abc\")
            darwin.picture(100, 100)
        end";
    assert_eq!(eval("covscript", &["--max-memory", "1M"], code).stderr, "");
}

#[test]
fn a_line_of_input_cannot_outgrow_the_memory_limit() {
    let line = "x".repeat(3 << 20);
    for (language, code) in [
        ("zslip", "input();"),
        ("wrench", "io::getline();"),
        ("fscript", "prompt(\"\")"),
        ("covscript", "system.in.get()"),
    ] {
        let args = ["run", "--max-memory", "1M", "--lang", language, "-e", code];
        assert_stopped(&Project::new(&[]).mote_with_input(&args, &line), "its limit of 1 MiB");
    }
}

/// If each level had a copy of all that it inherits, this would take far more than the limit.
#[test]
fn a_long_chain_of_structs_takes_memory_in_step_with_its_length() {
    let level = |n: usize| {
        let method = format!("function m{n}(); return this.v0 + v{n}; end");
        format!("struct s{n} extends s{}\nvar v{n} = {n}\n{method}\nend\n", n - 1)
    };
    let script = format!(
        "struct s0\nvar v0 = 0\nfunction to_string(); return \"hook\"; end\nend\n{}\
        struct last extends s1000\nvar v500 = -500\nend
        var o = new last
        o.v0 = 7
        o.parent.parent.v1 = 30
        foreach it in {{o.m1(), o.parent.parent.m999(), o.parent.v500, to_string(o)}} do system.out.println(it)",
        (1..=1000).map(level).collect::<String>()
    );
    let run = Project::new(&[("a.csc", &script)]).mote(&["run", "--max-memory", "4M", "a.csc"]);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("37\n1006\n-500\nhook\n", ""));
}

#[test]
fn the_parents_in_a_long_chain_of_structs_are_copied_and_compared_whole() {
    let level = |n: usize| format!("struct s{n} extends s{}\nvar v{n} = {n}\nend\n", n - 1);
    let script = format!(
        "struct s0\nvar v0 = 0\nend\n{}var o = new s100
        var copy = o.parent
        system.out.println(copy == o.parent && copy == new s99)
        copy.v3 = 0
        system.out.println(copy == o.parent || o.v3 == 0)",
        (1..=100).map(level).collect::<String>()
    );
    assert_eq!(eval("covscript", &[], &script).stdout, "true\nfalse\n");
}
