use expect_test::{Expect, expect};

use crate::{Language, fixture};

#[track_caller]
fn check_tree(source: &str, expected: Expect) {
    fixture::check_tree(Language::CovScript, source, expected);
}

#[track_caller]
fn check_error(marked: &str, message: &str) {
    fixture::check_error(Language::CovScript, marked, message);
}

#[test]
fn prefix_operators_have_levels() {
    check_tree(
        "!a == -b * c % d\na ? b : c ? d : e\n*p++ = new a.b",
        expect![[r#"
        (ExprStmt (PrefixExpr ! (BinaryExpr (NameRef a) == (PrefixExpr - (BinaryExpr (NameRef b) * (BinaryExpr (NameRef c) % (NameRef d)))))))
        (ExprStmt (ConditionalExpr (ConditionalExpr (NameRef a) ? (NameRef b) : (NameRef c)) ? (NameRef d) : (NameRef e)))
        (ExprStmt (AssignExpr (PrefixExpr * (PostfixExpr (NameRef p) ++)) = (PrefixExpr new (MemberExpr (NameRef a) . (FieldName b)))))"#]],
    );
}

#[test]
fn a_line_break_ends_a_statement_unless_lines_are_joined() {
    check_tree(
        "a\n-b; end += 1\n@begin\nf(1, # one\n2)\n@end\n(c)",
        expect![[r#"
        (ExprStmt (NameRef a))
        (ExprStmt (PrefixExpr - (NameRef b)) ;)
        (ExprStmt (AssignExpr (NameRef end) += (Literal 1)))
        (ExprStmt (CallExpr (NameRef f) (ArgList ( (Literal 1) , (Literal 2) ))))
        (ExprStmt (ParenExpr ( (NameRef c) )))"#]],
    );
}

#[test]
fn the_editions_group_logic_and_end_loops_differently() {
    fixture::check_tree(
        Language::CovScript2017,
        "loop\nuntil a and b or \"c\"or d\nend",
        expect![[
            r#"(DoWhileStmt loop until (Condition (BinaryExpr (NameRef a) and (BinaryExpr (NameRef b) or (BinaryExpr (Literal "c") or (NameRef d))))) end)"#
        ]],
    );
}

#[test]
fn an_edition_is_recognised_by_its_own_forms() {
    let edition = |text| Language::CovScript.mode_for(text);
    for old in [
        "for i = 1 to f(2, 3)\nend",
        "const var a = 1",
        "x = a.size()",
        "loop\nuntil a\nend",
        "x = math.pi",
    ] {
        assert_eq!(edition(old), Language::CovScript2017, "{old}");
    }
    for new in [
        "",
        "loop\nuntil a",
        "for i = 0, i < to, ++i\nend",
        "function size()\nend\na.size()",
        "constant a = math.pi",
        "import regex\nr.size()",
    ] {
        assert_eq!(edition(new), Language::CovScript, "{new}");
    }
}

#[test]
fn a_missing_end_is_found_by_indentation() {
    check_error(
        "function f()\n    «if» a\n        g()\n    h()\nend\nf()",
        "this `if` has no `end`",
    );
    check_error("function f()\n    «while» a\n        g()\nend\nf()", "this `while` has no `end`");
    check_error("«function» f()\n    g()\nfunction g()\nend", "this `function` has no `end`");
    check_error("if a\nend\n«end»", "this `end` belongs to no open block");
}

#[test]
fn one_mistake_is_one_error() {
    check_error("x = (1 + 2«»\nf()", "expected `)`");
    check_error("var a«»\nf()", "expected `=` and a first value");
    check_error("x = a * «-3»", "`-` cannot follow the operator before it");
    check_error("x = {1, 2«,»}", "no comma may follow");
    check_error("x = 1 : 2 «:» 3", "`:` cannot be chained");
    check_error("if a\n«else» if b\nend", "CovScript has no `else if`");
    check_error("«def» f(a)\nend", "`def` is not a keyword; did you mean `function`?");
    check_error("«case» 1\n    f()\nend", "this belongs directly inside a `switch`");
    check_error("for x «in» xs\nend", "a loop over a container starts with `foreach`");
    check_error("function f(a, «...»b)\nend", "a parameter with `...`");
    check_error("x = «'ab'»", "a character is one ASCII character");
    check_error("x = \"«\\q»\"", "unknown escape");
    check_error("«@begin»\nf(", "this `@begin` has no `@end`");
    check_error("«@require: 990101»", "this needs a newer standard");
}

#[test]
fn there_are_no_operators_on_bits() {
    for operator in ["&", "|", "<<", ">>", "&=", "|=", "<<=", ">>="] {
        let message = format!("CovScript has no operator `{operator}`");
        check_error(&format!("f(a «{operator}» 2)"), &message);
    }
    let addresses = "var p = &a\nf(&a, {&b})\n&a\nreturn &a";
    assert_eq!(crate::parse(addresses, Language::CovScript).errors(), []);
}
