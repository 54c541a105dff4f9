use expect_test::{Expect, expect};

use crate::{Edit, Language, MAX_DEPTH, SyntaxErrorKind, fixture, parse};

#[track_caller]
fn check_tree(source: &str, expected: Expect) {
    fixture::check_tree(Language::ZSlip, source, expected);
}

#[track_caller]
fn check_error(marked: &str, message: &str) {
    fixture::check_error(Language::ZSlip, marked, message);
}

#[test]
fn the_manual_reserves_31_words() {
    assert_eq!(
        Language::ZSlip.keywords().filter(|(word, _)| !Language::ZSlip.is_name(word)).count(),
        31
    );
    assert!(Language::ZSlip.is_name("in") && Language::ZSlip.is_name("continue"));
    assert!(!Language::ZSlip.is_name("elif") && !Language::ZSlip.is_name("a b"));
}

#[test]
fn prefix_operators_bind_tighter_than_power() {
    check_tree(
        "-a ^ b ^ c * d;",
        expect![
            "(ExprStmt (BinaryExpr (BinaryExpr (PrefixExpr - (NameRef a)) ^ (BinaryExpr (NameRef b) ^ (NameRef c))) * (NameRef d)) ;)"
        ],
    );
}

#[test]
fn slices() {
    check_tree(
        "s[0..2]; s[a ^ 2..^b]; s[..];",
        expect![[r#"
        (ExprStmt (SliceExpr (NameRef s) [ (Literal 0) .. (Literal 2) ]) ;)
        (ExprStmt (SliceExpr (NameRef s) [ (BinaryExpr (NameRef a) ^ (Literal 2)) .. ^ (NameRef b) ]) ;)
        (ExprStmt (SliceExpr (NameRef s) [ .. ]) ;)"#]],
    );
}

#[test]
fn templates_hold_any_expression() {
    check_tree(
        "$'{{{m['a']}}} { {k: 1}.k }';",
        expect![
            "(ExprStmt (Template $' {{ (Interpolation { (IndexExpr (NameRef m) [ (Literal 'a') ]) }) }}  (Interpolation { (MemberExpr (MapExpr { (MapEntry (FieldName k) : (Literal 1)) }) . (FieldName k)) }) ') ;)"
        ],
    );
}

#[test]
fn contextual_keywords() {
    check_tree(
        "let in = m.if; for (let in in in) continue; continue = {do: 1};",
        expect![[r#"
        (VarDecl let (Name in) = (ExprList (MemberExpr (NameRef m) . (FieldName if))) ;)
        (ForEachStmt for (ForEachHeader ( (VarDecl let (Name in)) in (NameRef in) )) (ContinueStmt continue ;))
        (ExprStmt (AssignExpr (NameRef continue) = (MapExpr { (MapEntry (FieldName do) : (Literal 1)) })) ;)"#]],
    );
}

#[test]
fn else_if_chains_are_flat() {
    check_tree(
        "if (a) ; elif (b) ; else if (c) ; else ;",
        expect![
            "(IfStmt (IfBranch if (Condition ( (NameRef a) )) (EmptyStmt ;)) (IfBranch elif (Condition ( (NameRef b) )) (EmptyStmt ;)) (IfBranch else if (Condition ( (NameRef c) )) (EmptyStmt ;)) (IfBranch else (EmptyStmt ;)))"
        ],
    );
}

#[test]
fn a_missing_semicolon_is_on_its_own_line() {
    check_error("let a = 1«» // one\n\nlet b = 2;", "expected `;`");
    check_error("f()«»\n++i;", "expected `;`");
    check_error("while (a) { continue«» }", "expected `;`");
}

#[test]
fn a_semicolon_is_not_safe_to_insert_before_what_may_be_a_body() {
    let is_safe = |source| crate::parse(source, crate::Language::ZSlip).errors()[0].is_repaired();
    assert!(is_safe("f()\ng();"));
    assert!(
        !is_safe("if (a) f(); else (b)\n  g();")
            && !is_safe("whlie (a)\n{}")
            && !is_safe("s = 'a'\n'b';")
    );
}

#[test]
fn a_missing_brace_is_found_by_indentation() {
    check_error(
        "fn a() {\n  if (x) «{»\n    f();\n  g();\n}\nfn b() {\n}\n",
        "this `{` is never closed",
    );
    check_error("fn a() {\n  if (x)«»\n    f();\n  }\n  return;\n}\n", "expected `{`");
    check_error("fn a() {\n  f();\n  «}»\n  return;\n}\n", "this `}` closes nothing");
    check_error("if (a) «{»\n  f();\nelse {\n  g();\n}\n", "this `{` is never closed");
}

#[test]
fn brackets() {
    check_error("print(f(1)«;»\nprint(2);", "expected `)`, found `;`");
    check_error("if (a > 1 «{»\n  f();\n}", "expected `)`, found `{`");
    check_error("let a = [1, 2«)»;", "expected `]`, found `)`");
    check_error("let m = {\n  a: 1«»\n  b: 2,\n};", "expected `,` or `}`");
    check_error("if «a» > 1 {\n  f();\n}", "expected `(`, found `a`");
}

#[test]
fn habits_from_other_languages() {
    check_error("«var» a = 1;", "`var` is not a keyword; did you mean `let`?");
    check_error("«function» f(a) { return a; }", "`function` is not a keyword; did you mean `fn`?");
    check_error("«whiel» (a) { f(); }", "`whiel` is not a keyword; did you mean `while`?");
    check_error("if (a) {} «elseif» (b) {}", "`elseif` is not a keyword; did you mean `else if`?");
    check_error("«num» a = 1;", "a declaration starts with `let` or `const`");
    check_error("for («v» in xs) {}", "a declaration starts with `let` or `const`");
    check_error("let a = 1, «b» = 2;", "the names come first and then their values");
    check_error("for (;; i++, j--«)» {}", "expected `=`, as in `a, b = 1, 2`");
    check_error("let a = b «?» c : d;", "unexpected character `?`");
}

#[test]
fn an_operator_on_bits_names_its_function() {
    for (operator, function) in
        [("&", "and"), ("|", "or"), ("<<", "shl"), (">>", "shr"), ("＆", "and")]
    {
        let message = format!("zSlip has no operator `{operator}`; write `bits.{function}(");
        check_error(&format!("if (a «{operator}» 2) {{\n  f();\n}}"), &message);
        let message = format!("zSlip has no operator `{operator}=`; write `a = bits.{function}(");
        check_error(&format!("a «{operator}=» 2;"), &message);
    }
    check_error("f(«~»a);", "zSlip has no operator `~`; write `bits.not(a)`");
}

#[test]
fn declarations() {
    check_error("«let const» a = 1;", "a declaration is `let` or `const`, not both");
    check_error("let local «global» a;", "a declaration is `local` or `global`, not both");
    check_error("let «map» = 1;", "`map` is a keyword and cannot be a name");
    check_error("let a =«»\nfn f() {}", "expected an expression");
    check_error(
        "if (a) «let» b;",
        "expected `{`: a declaration cannot be a body by itself, found `let`",
    );
}

#[test]
fn bad_tokens() {
    check_error("print(«'hi»);\nf();", "this string is not closed on its line");
    check_error("print($'{a«'»);", "expected `}`, found the end of the string");
    check_error("print('«\\q»');", "unknown escape `\\q`; write `\\\\` for a backslash");
    check_error("print('«\\u{d800}»');", "`\\u{d800}` is not a Unicode character");
    check_error("let «1a» = 2;", "`1a` is not a number, and a name cannot start with a digit");
    check_error("{ «/*» f();\n}", "this comment is never closed with `*/`");
    check_error(
        "let «温度» = 1; f(温度);",
        "`温度` is not a legal name: use ASCII letters, digits and `_`",
    );
    check_error(
        &format!("let «{}»;", "a".repeat(129)),
        "a name has at most 128 characters; this has 129",
    );
}

#[test]
fn full_width_punctuation_is_named_and_fixed() {
    check_error("let a = 1«；»", "full-width semicolon `；`; write `;`");
    let source = "if （a ！＝ 1）\u{3000}{ print（“你好，世界”，b【0】）； }";
    let tree = parse(source, Language::ZSlip);
    let edits = tree.errors().iter().flat_map(|error| &error.fix.as_ref().unwrap().edits);
    assert_eq!(Edit::apply_all(edits, source), "if (a != 1)  { print(\"你好，世界\",b[0]); }");
}

#[test]
fn separate_mistakes_are_all_reported() {
    let tree = parse("let a = ;\nlet b = 1\nf(1 2);\nif (a { g(); }\n", Language::ZSlip);
    assert_eq!(tree.errors().len(), 4, "{:#?}", tree.errors());
}

#[test]
fn excessive_depth_is_one_error() {
    let n = MAX_DEPTH as usize * 10;
    for unit in ["(", "{", "[", "-", "a + ", "a = ", "a.", "if (a) ", "fn () {"] {
        let source = unit.repeat(n);
        let tree = parse(&source, Language::ZSlip);
        let kinds: Vec<_> = tree.errors().iter().map(|error| error.kind).collect();
        assert_eq!(kinds, [SyntaxErrorKind::TooLarge], "{unit}");
        assert_eq!(usize::from(tree.root().range().len()), source.len());
    }
}
