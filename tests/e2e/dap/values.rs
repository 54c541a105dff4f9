//! Variables and expressions.

use serde_json::{Value, json};

use super::{Session, list, text};

/// Each has a list `items`, a record `point` and a function `bump` that changes `count`. It ends on line 9.
const PROGRAMS: [(&str, &str); 5] = [
    (
        "a.zs",
        "let count = 1;\nlet items = [5, [6, 'a']];\nlet point = {x: 7, 'a b': {2: 8}};\n\
        fn bump(count2) {\nreturn count += 1;\n}\n\n\nprint(count);\n",
    ),
    (
        "a.w",
        "var count = 1;\nvar items[] = { 5, \"a\" };\nstruct P { var x = 7; var t = { \"a b\": 8 }; }\n\
        function bump(count2) {\nreturn ::count += 1;\n}\nvar point = new P;\n\nprintln(count);\n",
    ),
    (
        "a.fs",
        "count = 1;\nitems = array_create(5, array_create(6, \"a\"));\npoint = object_create();\n\
        function bump(count2) {\ncount = count + 1;\n}\npoint.x = 7;\npoint.list = items;\nprint(count);\n",
    ),
    (
        "a.csc",
        "var count = 1\nvar items = {5, 6 : \"a\", {\"a b\" : 8, 'c' : 9}.to_hash_map()}\nstruct p; var x = 7; end\n\
        function bump(count2)\nreturn ++count\nend\nvar point = new p\nvar far = gcnew p\nsystem.out.println(count)\n",
    ),
    (
        "a.m",
        "count = 1;\nitems = [5, ['a b': 6, 3: 'a']];\nP { x; }\n\
        @bump(count2) {\nreturn 1;\n}\npoint = $P;\npoint.x = 7;\nImport('sys').print(count);\n",
    ),
];

impl Session {
    /// The variables of a group, and all that is inside them.
    fn tree(&mut self, group: &Value) -> Vec<Value> {
        let mut all = Vec::new();
        for variable in self.variables(group) {
            if variable["variablesReference"] != 0 {
                all.extend(self.tree(&variable["variablesReference"]));
            }
            all.push(variable);
        }
        all
    }

    fn globals(&mut self) -> Vec<String> {
        let [_, globals] = self.scopes(0);
        self.tree(&globals).iter().map(|it| format!("{} {}", it["name"], it["value"])).collect()
    }
}

#[test]
fn each_variable_has_a_type_and_an_expression_that_gives_it() {
    let types = [
        ["num", "array", "map"],
        ["int", "array", "struct"],
        ["int", "array", "object"],
        ["number", "array", "p"],
        ["int", "array", "object"],
    ];
    for ((file, program), types) in PROGRAMS.into_iter().zip(types) {
        let mut session = Session::stopped_at(file, program, 9);
        let [_, globals] = session.scopes(0);
        let tree = session.tree(&globals);
        let type_of = |name| text(&tree.iter().find(|it| it["name"] == name).unwrap()["type"]);
        assert_eq!(["count", "items", "point"].map(type_of), types, "{file}");
        for variable in &tree {
            let code = text(&variable["evaluateName"]);
            assert_eq!(session.evaluate(0, &code), Ok(text(&variable["value"])), "{file}: {code}");
        }
    }
}

#[test]
fn a_hover_reads_and_never_changes() {
    for (file, program) in PROGRAMS {
        let mut session = Session::stopped_at(file, program, 9);
        let before = session.globals();
        let mut hover = |code| session.evaluate_for("hover", 0, code);
        assert_eq!(hover("count"), Ok("1".into()), "{file}");
        assert_eq!(hover("point.x + count"), Ok("8".into()), "{file}");
        if file != "a.fs" {
            assert_eq!(hover("items[count - 1]"), Ok("5".into()), "{file}");
        }
        for code in ["count = 2", "bump(1)", "1 + (count = 2)"] {
            assert!(hover(code).is_err(), "{file}: {code}");
        }
        for code in ["count++", "items[9]", "items[2][\"new\"]", "point.y", "count.x", "fresh"] {
            _ = hover(code);
        }
        assert_eq!(session.globals(), before, "{file}");
    }
}

#[test]
fn a_hover_runs_no_hook() {
    let program =
        "struct a\nfunction op_add(b)\nsystem.out.println(b)\nend\nend\nvar it = new a\nit = 0\n";
    let mut session = Session::stopped_at("a.csc", program, 7);
    assert!(session.evaluate_for("hover", 0, "it + 1").is_err());
    assert_eq!(session.finish().0, "");
}

#[test]
fn without_a_frame_an_expression_is_global() {
    for (file, program) in [
        ("a.zs", "let n = 1;\nfn f(n) {\nreturn n;\n}\nf(5);\n"),
        ("a.w", "var n = 1;\nfunction f(n) {\nreturn n;\n}\nf(5);\n"),
        ("a.fs", "n = 1;\nfunction f(n) {\nreturn n;\n}\nf(5);\n"),
        ("a.csc", "var n = 1\nfunction f(n)\nreturn n\nend\nf(5)\n"),
        ("a.m", "n = 1;\n@f(n) {\nreturn n;\n}\nf(5);\n"),
    ] {
        let mut session = Session::stopped_at(file, program, 3);
        assert_eq!(
            session.request("evaluate", json!({ "expression": "n" }))["result"],
            "1",
            "{file}"
        );
        assert_eq!(session.evaluate(0, "n").unwrap(), "5", "{file}");
        // In this frame, `n` would give the parameter.
        let [_, globals] = session.scopes(0);
        assert_eq!(session.variables(&globals)[0]["evaluateName"], Value::Null, "{file}");
    }
}

#[test]
fn what_is_cut_says_so_and_is_copied_whole() {
    let program = "let text = 'x'.repeat(3000);\nlet table = {};\n\
        for (let i = 0; i < 10500; i++) table[i] = [[i]];\nlet ring = [1]; ring.push(ring);\nprint(1);\n";
    let mut session = Session::stopped_at("a.zs", program, 5);
    assert!(session.evaluate(0, "text").unwrap().ends_with("x…"));
    assert!(session.evaluate(0, "table").unwrap().ends_with("7: [[…]], …}"));
    let mut copy = |code| session.evaluate_for("clipboard", 0, code).unwrap();
    assert_eq!(copy("text"), format!("'{}'", "x".repeat(3000)));
    assert!(copy("table").ends_with("10499: [[10499]]}"));
    assert_eq!(copy("ring"), "[1, […]]");

    let table = session.request("evaluate", json!({ "expression": "table" }));
    assert_eq!(table["namedVariables"], 10500);
    let mut count = |mut asked: Value| {
        asked["variablesReference"] = table["variablesReference"].clone();
        list(session.request("variables", asked)["variables"].take()).len()
    };
    assert_eq!(count(json!({})), 10500);
    assert_eq!(count(json!({ "filter": "named", "start": 10498, "count": 9 })), 2);
    assert_eq!(count(json!({ "filter": "indexed" })), 0);
}

#[test]
fn a_deep_stack_is_counted_whole() {
    let program = "fn f(n) {\nif (n > 0) return f(n - 1);\nreturn 0;\n}\nf(10500);\n";
    let mut session = Session::stopped_at("a.zs", program, 3);
    let last = session.request("stackTrace", json!({ "threadId": 1, "startFrame": 10501 }));
    assert_eq!((&last["totalFrames"], &last["stackFrames"][0]["line"]), (&json!(10502), &json!(5)));
}

#[test]
fn a_request_for_what_does_not_exist_fails() {
    let mut session = Session::stopped_at("a.zs", "print(1);\n", 1);
    for (command, arguments, reason) in [
        ("stackTrace", json!({ "threadId": 9 }), "no thread 9"),
        ("scopes", json!({ "frameId": 99 }), "no frame 99"),
        ("evaluate", json!({ "frameId": 99, "expression": "1" }), "no frame 99"),
        ("variables", json!({ "variablesReference": 99 }), "the number 99"),
        ("variables", json!({}), "missing field `variablesReference`"),
        ("attach", json!({}), "no request `attach`"),
    ] {
        assert!(session.attempt(command, arguments).unwrap_err().contains(reason), "{command}");
    }
}
