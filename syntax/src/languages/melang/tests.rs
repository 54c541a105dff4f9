use std::sync::Arc;

use expect_test::expect;

use crate::expansion::{Expansion, File};
use crate::{Language, TextRange, TextSize, fixture};

#[track_caller]
fn check_error(marked: &str, message: &str) {
    fixture::check_error(Language::Melang, marked, message);
}

#[test]
fn prefixes_bind_first_and_directives_are_trivia() {
    let source = "#define DO f();\n#if DO\n!-a[0].b++, $S.m();\n#else\n(((\n#endif\nif (a) #DO fi x = [#K: 1];";
    fixture::check_tree(
        Language::Melang,
        source,
        expect![[r#"
        (ExprStmt (SequenceExpr (PrefixExpr ! (PostfixExpr (MemberExpr (IndexExpr (PrefixExpr - (NameRef a)) [ (Literal 0) ]) . (FieldName b)) ++)) , (CallExpr (MemberExpr (NewExpr $ (NameRef S)) . (FieldName m)) (ArgList ( )))) ;)
        (IfStmt (IfBranch if (Condition ( (NameRef a) )) (EmptyStmt #DO)) fi)
        (ExprStmt (AssignExpr (NameRef x) = (ArrayExpr [ (MapEntry (NameRef #K) : (Literal 1)) ])) ;)"#]],
    );
}

#[test]
fn one_mistake_is_one_error() {
    check_error("if (a) { b(); }«» c();", "expected `fi`");
    check_error("if (a) b(); else c(); «fi»", "an `if` that ends in `else`");
    check_error("a(); «fi»", "this `fi` ends no `if`");
    check_error("while (a) «while» (b) c();", "as the body of another statement");
    check_error("switch (a) { case «-»1: b(); }", "a `case` takes a name");
    check_error("S { a «=» 1; b; }", "a set's member has no first value");
    check_error("a = «08»;", "`08` is not a number");
    check_error("a = \"«\\d»\";", "unknown escape");
    check_error("a = «'x»;\nb = 'y';", "this string is not closed");
    check_error("«#ifdef A»\na();", "the conditions are");
    check_error("«function» f() {}", "`function` is not a keyword");
}

fn expand(text: &str) -> Expansion {
    let read = |path: &str, _: &std::path::Path| match path {
        "unit" => Ok(vec![File { path: path.into(), text: "#define UNIT 'cm'\ninner();".into() }]),
        "loop" => Ok(vec![File { path: path.into(), text: "#include \"loop\"".into() }]),
        _ => Err("no".to_owned()),
    };
    super::expand(&Arc::from(text), &read).unwrap()
}

#[test]
fn expanded_text_knows_where_it_comes_from() {
    let source = "#include \"unit\"\n#if !UNIT\n off();\n#endif\nf(#UNIT, last);";
    let expansion = expand(source);
    let origin = |part: &str| {
        let place = expansion.locate(TextRange::at(
            TextSize::new(expansion.text.find(part).unwrap() as u32),
            TextSize::of(part),
        ));
        (&expansion.files[place.file].text[place.range], &source[place.in_script], place.is_literal)
    };
    assert_eq!(origin("inner"), ("inner", "#include \"unit\"", true));
    assert_eq!(origin("'cm'"), ("#UNIT", "#UNIT", false));
    assert_eq!(origin("last"), ("last", "last", true));
    assert_eq!(
        [&source[expansion.inactive[0]], &source[expansion.includes[0].range]],
        ["off();", "unit"]
    );
}

#[test]
fn what_could_go_on_for_ever_is_refused() {
    let doubling: String =
        (0..60).map(|it| format!("#define M{it} #M{0} #M{0}\n", it + 1)).collect();
    for (source, message) in [
        ("#define A #A\n#A", "leads back"),
        ("#include \"loop\"", "leads back"),
        (&(doubling + "#define M60\n#M0"), "limit"),
        ("#endif", "belongs to no"),
    ] {
        let problems = expand(source).problems;
        assert!(matches!(&problems[..], [only] if only.message.contains(message)), "{problems:?}");
    }
}
