//! Starting, pausing and ending; threads; and scripts of several files.

use serde_json::json;

use super::{Session, list, text};

impl Session {
    fn thread_names(&mut self) -> Vec<String> {
        list(self.request("threads", json!({}))["threads"].take())
            .iter()
            .map(|it| text(&it["name"]))
            .collect()
    }
}

#[test]
fn an_endless_script_is_paused_changed_and_left() {
    let mut session = Session::new(&[("a.zs", "let n = 0;\nwhile (true) {\n}\n")]);
    session.launch(json!({ "program": "a.zs", "stopOnEntry": true })).unwrap();
    assert_eq!(session.stop(), "entry 1");
    assert_eq!(session.go("next"), "step 2");
    session.request("continue", json!({ "threadId": 1 }));
    assert!(session.attempt("stackTrace", json!({ "threadId": 1 })).is_err());
    assert_eq!(session.go("pause"), "pause 2");
    session.request("continue", json!({ "threadId": 1 }));
    session.request("disconnect", json!({}));
    assert_eq!(session.wire.exit_code(), Some(0));
}

#[test]
fn launch_settings_reach_the_script() {
    let mut session =
        Session::new(&[("sub/a.csc", "system.out.println(context.cmd_args[1])\nsystem.exit(3)\n")]);
    session
        .launch(json!({ "program": "a.csc", "cwd": session.project.path("sub"), "args": ["x y"] }))
        .unwrap();
    assert_eq!(session.end(), ("x y\n".into(), json!(3)));

    let mut session = Session::new(&[("a.w", "function loop() {\n    beep(1);\n}\n")]);
    session.break_at("a.w", json!([{ "line": 2 }]));
    session.launch(json!({ "program": "a.w", "stubHost": true, "call": ["loop:2"] })).unwrap();
    assert_eq!([session.stop(), session.go("continue")], ["breakpoint 2"; 2]);
    assert_eq!(session.finish().1, 0);
}

#[test]
fn what_cannot_start_says_why() {
    assert!(Session::new(&[]).launch(json!({})).unwrap_err().contains("no `program`"));
    assert!(
        Session::new(&[]).launch(json!({ "program": "gone.zs" })).unwrap_err().contains("gone.zs")
    );
    let mut session = Session::new(&[("a.zs", "print(nope);\n")]);
    session.launch(json!({ "program": "a.zs" })).unwrap();
    let (output, status) = session.end();
    assert!(output.contains("`nope` is not defined") && status == 1, "{output}");
}

#[test]
fn a_closure_shows_what_it_has_captured() {
    let program = "fn counter() {\n    let n = 10;\n    return fn () {\n        n += 1;\n        return n;\n    };\n}\nprint(counter()());\n";
    let mut session = Session::new(&[("a.zs", program)]);
    session.break_at("a.zs", json!([{ "line": 5 }]));
    session.launch(json!({ "program": "a.zs" })).unwrap();
    assert_eq!(session.stop(), "breakpoint 5");
    let [locals, _] = session.scopes(0);
    assert_eq!(session.shown(&locals), ["n = 11"]);
    session.evaluate(0, "n = 50").unwrap();
    assert_eq!(session.finish().0, "50\n");
}

#[test]
fn melang_tasks_are_threads() {
    let mut session = Session::new(&[
        (
            "a.m",
            "mq = Import('mq');\nmine = 1;\nEval('worker.m', 7, false, 'worker');\nmq.recv('done');\n",
        ),
        ("worker.m", "mq = Import('mq');\nmq.send('done', EVAL_DATA);\n"),
    ]);
    session.break_at("worker.m", json!([{ "line": 2 }]));
    session.launch(json!({ "program": "a.m" })).unwrap();
    assert_eq!(session.stop(), "breakpoint 2");
    assert_eq!(session.thread_names(), ["main", "worker"]);
    assert_eq!(session.evaluate(0, "EVAL_DATA").unwrap(), "7");
    session.thread = json!(1);
    assert_eq!(session.frames()[0]["line"], 4);
    assert_eq!(session.evaluate(0, "mine").unwrap(), "1");
    assert_eq!(session.finish().1, 0);
}

#[test]
fn covscript_fibers_are_threads_and_packages_have_breakpoints() {
    let mut session = Session::new(&[
        ("a.csc", "import work\nvar job = fiber.create(work.run, 4)\njob.resume()\njob.resume()\n"),
        (
            "work.csp",
            "package work\nfunction run(n)\n    fiber.yield()\n    system.out.println(n)\nend\n",
        ),
    ]);
    session.break_at("work.csp", json!([{ "line": 3 }]));
    session.launch(json!({ "program": "a.csc" })).unwrap();
    assert_eq!(session.stop(), "breakpoint 3");
    assert_eq!(session.thread_names(), ["main", "fiber 1"]);
    assert_eq!(session.frames()[0]["source"]["name"], "work.csp");
    assert_eq!(session.evaluate(0, "n").unwrap(), "4");
    assert_eq!(session.finish().0, "4\n");
}

#[test]
fn breakpoints_and_expressions_follow_the_language_of_the_launch() {
    let mut session = Session::new(&[("a.txt", "var a = 1;\n\nprintln(a);\n")]);
    let launch = json!({ "program": session.project.path("a.txt"), "lang": "wrench" });
    session.ask("launch", launch);
    assert_eq!(session.break_at("a.txt", json!([{ "line": 2 }]))[0]["line"], 3);
    session.request("configurationDone", json!({}));
    session.stop();
    assert!(session.evaluate(0, "nope").unwrap_err().starts_with("`nope` is not"));
}
