//! Where breakpoints stand, and where steps end.

use serde_json::json;

use super::Session;

/// CovScript has no `else if`.
#[test]
fn a_breakpoint_on_a_later_condition_stops_before_it_is_tested() {
    for (file, program) in [
        ("a.zs", "let n = 1;\nif (n == 0) {\nn = 2;\n} elif (n == 5) {\nn = 3;\n}\n"),
        ("a.w", "var n = 1;\nif (n == 0) {\nn = 2;\n} else if (n == 5) {\nn = 3;\n}\n"),
        ("a.fs", "n = 1;\nif (n == 0) {\nn = 2;\n} else if (n == 5) {\nn = 3;\n}\n"),
        ("a.m", "n = 1;\nif (n == 0) {\nn = 2;\n} else if (n == 5) {\nn = 3;\n} fi\n"),
    ] {
        assert_eq!(Session::stopped_at(file, program, 4).finish().1, 0);
    }
}

#[test]
fn a_breakpoint_on_a_loops_test_stops_at_each_turn() {
    for (file, program) in [
        ("a.zs", "let n = 0;\ndo {\nn++;\n} while (n < 2);\n"),
        ("a.w", "var n = 0;\ndo {\nn++;\n} while (n < 2);\n"),
        ("a.csc", "var n = 0\nloop\n++n\nuntil n == 2\n"),
        ("a.fs", "n = 0;\nfor (\nn = 1;\nn < 2;\nn = n + 1) {\n}\n"),
        ("a.m", "n = 0;\nfor (\nn = 1;\nn < 2;\n++n) {\n}\n"),
    ] {
        let mut session = Session::stopped_at(file, program, 4);
        assert_eq!(session.go("continue"), "breakpoint 4", "{file}");
        assert_eq!(session.evaluate(0, "n").unwrap(), "2", "{file}");
        assert_eq!(session.finish().1, 0);
    }
}

#[test]
fn a_breakpoint_inside_a_long_statement_stays_with_it() {
    let mut session = Session::new(&[("a.zs", "print(\n1,\n2\n);\n\nprint(3);\n")]);
    let placed = session.break_at("a.zs", json!([{ "line": 3 }, { "line": 5 }]));
    assert_eq!([&placed[0]["line"], &placed[1]["line"]], [1, 6]);
}

#[test]
fn a_breakpoint_that_cannot_be_set_says_why() {
    let mut session = Session::new(&[("sub/a.zs", "print(1);\n")]);
    for (file, hits, reason) in [
        ("gone.zs", "", "no such file"),
        ("sub", "", "no such file"),
        ("sub/a.zs", "x", "hit count"),
    ] {
        let placed = &session.break_at(file, json!([{ "line": 1, "hitCondition": hits }]))[0];
        assert!(placed["verified"] == false && super::text(&placed["message"]).contains(reason));
    }
}

#[test]
fn hits_are_counted_where_the_condition_holds_and_outlast_other_changes() {
    let program = "for (let i = 0; i < 12; i++) {\nlet a = i;\n}\nprint(1);\n";
    let mut session = Session::new(&[("a.zs", program)]);
    let counted = json!({ "line": 2, "condition": "i > 1", "hitCondition": "% 4" });
    session.break_at("a.zs", json!([counted, { "line": 2, "hitCondition": "4" }]));
    session.launch(json!({ "program": "a.zs" })).unwrap();
    session.stop();
    assert_eq!(session.evaluate(0, "i").unwrap(), "3");
    session.break_at("a.zs", json!([counted, { "line": 4 }]));
    for turn in ["5", "9"] {
        session.go("continue");
        assert_eq!(session.evaluate(0, "i").unwrap(), turn);
    }
    assert_eq!(session.go("continue"), "breakpoint 4");
}

#[test]
fn a_step_that_leaves_a_function_stops_in_its_caller_even_at_the_end() {
    for (file, program) in [
        ("a.zs", "fn f() {\nreturn 1;\n}\nfn g() {\nreturn f();\n}\ng();\n"),
        ("a.w", "function f() {\nreturn 1;\n}\nfunction g() {\nreturn f();\n}\ng();\n"),
        ("a.fs", "function f() {\nreturn 1;\n}\nfunction g() {\nreturn f();\n}\ng();\n"),
        ("a.csc", "function f()\nreturn 1\nend\nfunction g()\nreturn f()\nend\ng()\n"),
        ("a.m", "@F() {\nreturn 1;\n}\n@g() {\nreturn F();\n}\ng();\n"),
    ] {
        for step in ["stepOut", "next", "stepIn"] {
            let mut session = Session::stopped_at(file, program, 2);
            assert_eq!([session.go(step), session.go(step)], ["step 5", "step 7"], "{file} {step}");
            assert_eq!(session.finish().1, 0);
        }
    }
}

#[test]
fn stepping_out_of_a_hook_stops_in_the_statement_that_ran_it() {
    let program = "struct a\nfunction op_add(b)\nreturn 1\nend\nend\nvar sum = new a + 1\n";
    assert_eq!(Session::stopped_at("a.csc", program, 3).go("stepOut"), "step 6");
}

#[test]
fn a_pause_while_stopped_is_not_kept_for_later() {
    let mut session = Session::stopped_at("a.zs", "print(1);\nprint(2);\n", 1);
    session.request("pause", json!({ "threadId": 1 }));
    assert_eq!(session.finish().0, "1\n2\n");
}

#[cfg(unix)]
#[test]
fn places_are_spelt_as_the_editor_asks() {
    let client = json!({ "pathFormat": "uri", "linesStartAt1": false, "columnsStartAt1": false });
    let mut session = Session::with_client(&[("a b#温.zs", "print(1);\n  print(2);\n")], client);
    let folder = session.project.path("").canonicalize().unwrap();
    let uri = format!("file://{}/a%20b%23%E6%B8%A9.zs", folder.display());
    let wanted = json!({ "source": { "path": uri }, "breakpoints": [{ "line": 1 }] });
    session.request("setBreakpoints", wanted);
    session.launch(json!({ "program": uri })).unwrap();
    assert_eq!(session.stop(), "breakpoint 1");
    let frame = &session.frames()[0];
    assert_eq!((&frame["source"]["path"], &frame["column"]), (&json!(uri), &json!(2)));
}
