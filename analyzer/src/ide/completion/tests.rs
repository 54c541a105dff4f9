use super::CompletionKind;
use crate::ide::fixture::analyse;

fn labels(marked: &str, is_wanted: fn(CompletionKind) -> bool) -> String {
    let (analysis, cursor) = analyse(marked);
    let found = analysis.completions(cursor).1.into_iter().filter(|it| is_wanted(it.kind));
    found.map(|it| it.label).collect::<Vec<_>>().join(" ")
}

/// Checks the names that are offered, other than the library's top level.
#[track_caller]
fn check(marked: &str, expected: &str) {
    let names = labels(marked, |kind| matches!(kind, CompletionKind::Name(_)));
    assert_eq!(names.split("bits math time").next().unwrap().trim(), expected);
}

#[test]
fn names_in_scope_nearest_first() {
    check(
        "let a; { let ended; } fn f(p) { let a, b; $0 let later; } fn g() {} let c;",
        "a b p f g",
    );
    check("let a; for (let i in a) print(i); $0", "a");
    check("let a; let b = $0", "a");
    check("let a; print($'{$0}');", "a");
}

#[test]
fn half_typed_blocks_are_still_scopes() {
    check("fn f(p) {\n    let x = 1;\n    $0", "x p f");
    check("for (let i = 0; $0", "i");
    check("fn f(p) {\n    if (p$0\n}\nlet z;", "p f");
}

#[test]
fn members() {
    check("time.$0", "now sleep");
    check(
        "let m = {a: 1, 'b': 2, 'c d': 3}; m.e = 4; m.$0\nlet z;",
        "a b e size count has keys values",
    );
    check("let n = 1; n.s$0", "size");
}

fn offers(marked: &str) -> Vec<String> {
    labels(marked, |_| true).split(' ').map(str::to_owned).collect()
}

#[track_caller]
fn check_offer(marked: &str, wanted: &str, unwanted: &str) {
    let found = offers(marked);
    let has = |name: &str| found.iter().any(|it| it == name);
    assert!(has(wanted) && !has(unwanted), "{found:?}");
}

#[test]
fn a_known_type_gives_its_own_members_alone() {
    let crate_and_queue = "// covscript\nclass crate\nvar weight = 0\nend\nvar queue = new array\n";
    check_offer(&format!("{crate_and_queue}queue.$0"), "push_back", "weight");
    check_offer(&format!("{crate_and_queue}var c = new crate\nif c.$0"), "weight", "push_back");
    let alias = "// covscript\nnamespace units\nvar litre = 1\nend\nvar short = units\nshort.$0";
    check_offer(alias, "litre", "size");
    let sets = "// melang\nPump { rate; }\nTank { @drain() {} @reset() { return this.$0 } }";
    check_offer(sets, "drain", "rate");
}

#[test]
fn guesses_are_ranked_few_and_fit_what_is_typed() {
    let script = "// covscript\nimport net\nvar a = net.socket()\nvar b = net.socket()\nvar c = net.timer()\n\
        a.send(1)\nb.bind(1)\nc.wait()\nb.";
    let found = offers(&format!("{script}$0"));
    assert_eq!((&found[..2], found.len()), (&["bind", "send"].map(String::from)[..], 40));
    check_offer(&format!("{script}wa$0"), "wait", "bind");
    let (analysis, cursor) = analyse(&format!("{script}$0"));
    assert!(analysis.completions(cursor).1.iter().all(|it| it.is_guess));
}

#[test]
fn a_member_that_is_used_suggests_its_type() {
    let script = "// covscript\nclass tank\nvar level = 0\nvar drained = 0\nend\nfunction f(t)\nt.level\nt.$0\nend";
    assert_eq!(offers(script)[..2], ["level", "drained"]);
}

#[test]
fn what_is_being_typed_does_not_vouch_for_itself() {
    check_offer("let led = {pin: 1}; led.$0pi = 3;", "pin", "pi");
    check_offer("let led = {pin: 1}; led.$0on = 3; led.on = 4;", "on", "push");
    check_offer("fn f(led) { led.pin; led.$0pi = 3; }", "pin", "pi");
    check_offer("// melang\nSys = 1; @f() { Sy$0 }", "Sys", "Sy");
}

#[test]
fn a_melang_function_sees_capitalised_names() {
    check_offer("// melang\nlow = 1; Tank { @show() { $0 } } High = 2;", "High", "low");
}

#[test]
fn built_in_packages() {
    check_offer("// covscript\nimport sqlite, re$0", "regex", "while");
    check_offer("// melang\nSys = Import('$0');", "sys", "Import");
}

#[test]
fn wrench() {
    let all = |marked| labels(&format!("// wrench\n{marked}"), |_| true);
    assert_eq!(all("time::$0"), "time::ms");
    assert_eq!(all("enum Mode { On, Off } print(Mode::O$0"), "Mode::On Mode::Off");
    assert_eq!(
        all("struct S { var x; } struct T { var y; } var s = new T; s.$0"),
        "y _count _exists _hash _remove"
    );
    assert_eq!(all("top: function f() { again: goto $0 }"), "again");
    assert!(all("var g; struct S { var m; $0 }").starts_with("m S "));
}

#[test]
fn a_macro_replaces_its_hash_and_has_none_in_a_directive() {
    let complete = |line: &str| {
        let (analysis, cursor) = analyse(&format!("// melang\n#define LEAST 1\n{line}$0"));
        let (word, found) = analysis.completions(cursor);
        let labels: Vec<_> = found.into_iter().map(|it| it.label).collect();
        (analysis.text[word].to_owned(), labels.join(" "))
    };
    assert_eq!(complete("x = #LE"), ("#LE".into(), "#LEAST".into()));
    assert_eq!(complete("#if !LE"), ("LE".into(), "LEAST".into()));
    assert_eq!(complete("#undef LE"), ("LE".into(), "LEAST".into()));
}

#[test]
fn keywords_and_snippets_fit_the_place() {
    let keywords = |marked| labels(marked, |kind| kind == CompletionKind::Keyword);
    assert!(
        keywords("$0").contains("while") && keywords("while (1) { co$0 }").contains("continue")
    );
    assert!(keywords("print($0").contains("true") && !keywords("print($0").contains("while"));
    assert!(
        labels("if (1) {} $0", |kind| matches!(kind, CompletionKind::Snippet(_))).contains("for")
    );
    assert!(labels("let a; let $0", |_| true).starts_with("local global"));
}

#[test]
fn nothing_in_text_or_for_a_new_name() {
    for marked in
        ["// pri$0", "'pri$0';", "$'pri$0';", "1$0", "fn pri$0() {}", "let num $0", "let a, b$0;"]
    {
        assert_eq!(labels(marked, |_| true), "", "{marked}");
    }
}
