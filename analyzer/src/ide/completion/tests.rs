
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
    assert!(labels("fn f(x) { x.$0 }", |_| true).contains("push"));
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
