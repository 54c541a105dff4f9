//! One program, debugged in the same way in each language.

use serde_json::json;

use super::{Session, text};

const ZSLIP: &str = "\
fn scale(n) {
    let doubled = n * 2;
    return doubled;
}
let items = [5, 6];
let sum = 0;
for (let i = 0; i < 3; i += 1) {
    sum += scale(i);
}
print(sum);
print(items[sum]);
";

const WRENCH: &str = "\
function scale(n) {
    var doubled = n * 2;
    return doubled;
}
var items[] = { 5, 6 };
var sum = 0;
for (var i = 0; i < 3; i += 1) {
    sum += scale(i);
}
println(sum);
missing(sum);
";

const FSCRIPT: &str = "\
function scale(n) {
    var doubled = n * 2;
    return doubled;
}
items = array_create(5, 6);
sum = 0;
for (i = 0; i < 3; i = i + 1) {
    sum = sum + scale(i);
}
print(sum);
print(no_such_name);
";

const COVSCRIPT: &str = "\
function scale(n)
    var doubled = n * 2
    return doubled
end
var items = {5, 6}
var sum = 0
for i = 0, i < 3, ++i
    sum += scale(i)
end
system.out.println(sum)
items.at(sum)
";

const MELANG: &str = "\
@scale(n) {
    doubled = n * 2;
    return doubled;
}
items = [5, 6];
sum = 0; sys = Import('sys');
for (i = 0; i < 3; ++i) {
    sum += scale(i);
}
sys.print(sum);
sum();
";

fn is_debugged(file: &str, program: &str) {
    let mut session = Session::new(&[(file, program)]);
    let placed = session.break_at(file, json!([{ "line": 3, "condition": "n == 1" }, { "line": 8, "logMessage": "turn {i}" }, { "line": 99 }]));
    assert_eq!([0, 1, 2].map(|it| placed[it]["verified"] == true), [true, true, false]);
    session.launch(json!({ "program": file })).unwrap();

    assert_eq!(session.stop(), "breakpoint 3");
    let calls: Vec<_> =
        session.frames().iter().map(|it| format!("{} {}", text(&it["name"]), it["line"])).collect();
    assert_eq!(calls, ["scale 3", "top level 8"]);
    let [locals, globals] = session.scopes(0);
    assert_eq!(session.shown(&locals), ["n = 1", "doubled = 2"]);
    let items = session.variables(&globals).into_iter().find(|it| it["name"] == "items").unwrap();
    assert_eq!(items["value"], "[5, 6]");
    assert_eq!(session.shown(&items["variablesReference"]), ["[0] = 5", "[1] = 6"]);

    assert_eq!(session.evaluate(0, "doubled + n").unwrap(), "3");
    assert_eq!(session.evaluate(1, "scale(i + 20)").unwrap(), "42");
    assert!(session.evaluate(0, "doubled +* 1").is_err());
    session.request(
        "setVariable",
        json!({ "variablesReference": locals, "name": "doubled", "value": "n + 99" }),
    );
    session.request(
        "setVariable",
        json!({ "variablesReference": items["variablesReference"], "name": "[1]", "value": "7" }),
    );
    assert_eq!(session.evaluate(1, "items").unwrap(), "[5, 7]");

    assert_eq!(
        ["stepOut", "next", "next", "stepIn", "next"].map(|it| session.go(it)),
        ["step 8", "step 7", "step 8", "step 2", "step 3"]
    );
    assert_eq!(session.go("continue"), "exception 11");
    assert_eq!(session.evaluate(0, "sum").unwrap(), "104");
    let (output, _) = session.finish();
    assert_eq!(
        output.lines().take(4).map(str::trim_end).collect::<Vec<_>>(),
        ["turn 0", "turn 1", "turn 2", "104"]
    );
    assert!(output.contains(&format!("{file}:11:")), "{output}");
}

#[test]
fn zslip() {
    is_debugged("a.zs", ZSLIP);
}

#[test]
fn wrench() {
    is_debugged("a.w", WRENCH);
}

#[test]
fn fscript() {
    is_debugged("a.fs", FSCRIPT);
}

#[test]
fn covscript() {
    is_debugged("a.csc", COVSCRIPT);
}

#[test]
fn melang() {
    is_debugged("a.m", MELANG);
}
