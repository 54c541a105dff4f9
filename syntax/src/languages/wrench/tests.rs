use expect_test::{Expect, expect};

use super::literal;
use crate::{Language, fixture};

#[track_caller]
fn check_tree(source: &str, expected: Expect) {
    fixture::check_tree(Language::Wrench, source, expected);
}

#[track_caller]
fn check_error(marked: &str, message: &str) {
    fixture::check_error(Language::Wrench, marked, message);
}

#[test]
fn precedence_is_not_that_of_c() {
    check_tree(
        "1 + 7 % 4 * 2; 1 ^ 3 & 2; a = b ? c : d ? e : f;",
        expect![[r#"
        (ExprStmt (BinaryExpr (BinaryExpr (Literal 1) + (Literal 7)) % (BinaryExpr (Literal 4) * (Literal 2))) ;)
        (ExprStmt (BinaryExpr (BinaryExpr (Literal 1) ^ (Literal 3)) & (Literal 2)) ;)
        (ExprStmt (AssignExpr (NameRef a) = (ConditionalExpr (NameRef b) ? (NameRef c) : (ConditionalExpr (NameRef d) ? (NameRef e) : (NameRef f)))) ;)"#]],
    );
}

#[test]
fn a_minus_after_a_call_subtracts() {
    check_tree(
        "f(x)-1;",
        expect![
            "(ExprStmt (BinaryExpr (CallExpr (NameRef f) (ArgList ( (NameRef x) ))) - (Literal 1)) ;)"
        ],
    );
}

#[test]
fn var_is_a_prefix_and_qualified_names_are_tokens() {
    check_tree(
        "var ::a[] = {m::n, b._count, b. _count}; for (var k, v : ::a) ;",
        expect![[r#"
        (ExprStmt (AssignExpr (IndexExpr (DeclExpr var (NameRef ::a)) [ ]) = (ArrayExpr { (NameRef m::n) , (IntrinsicExpr (NameRef b) ._count) , (MemberExpr (NameRef b) . (FieldName _count)) })) ;)
        (ForEachStmt for (ForEachHeader ( (ExprList (DeclExpr var (NameRef k)) , (NameRef v)) : (NameRef ::a) )) (EmptyStmt ;))"#]],
    );
}

#[test]
fn literals() {
    let integers =
        ["052", "0x2A", "0b101010", "4294967338", "0xFFFFFFFF", "0b"].map(literal::integer);
    assert_eq!(integers, [42, 42, 42, 42, -1, 0].map(Some));
    assert_eq!(
        [".5", "5.", "2f", "0.5F", "1e3"].map(literal::float),
        [Some(0.5), Some(5.0), Some(2.0), Some(0.5), None]
    );
    assert_eq!(literal::bytes(r#""\065\0\0200é\n""#), b"A\0\xc8\xc3\xa9\n");
}

#[test]
fn what_upstream_refuses_is_named() {
    check_error("x = !«!y»;", "an operand takes one prefix operator");
    check_error("x = (int)«-1.5»;", "an operand takes one prefix operator");
    check_error("var a = 1«,» b = 2;", "`var` declares one name");
    check_error("blank a «=» 1;", "a `blank` variable");
    check_error("f(«new» S());", "`new` can only follow `=`");
    check_error("s = new S { a = 1, «2» };", "the values of one instance");
    check_error("for (var v : «s».items) {}", "a loop goes over a plain variable");
    check_error(
        "function f() { «struct» S {} }",
        "a function or a struct cannot be declared inside",
    );
    check_error("function f(«var» a) {}", "a parameter is a name alone");
    check_error("enum { A = «1» + 2, B }", "an enum's value is one number");
    check_error("s.run«(»1);", "only a name can be called");
    check_error("h = {1: 2, 3«}»;", "expected `:`");
}

#[test]
fn habits_from_c() {
    check_error("for («int» i = 0; i < 3; i++) {}", "wrench has no declared types; write `var`");
    check_error("«void» setup() {}", "`void` is not a keyword; did you mean `function`?");
    check_error("«#define PIN 13»\nf();", "wrench has no preprocessor");
    check_error("x = «1e3»;", "`1e3` is not a number: wrench has no exponents");
    check_error("x = «09»;", "`09` is not a number: a leading 0 makes it octal");
    check_error("x = «'ab'»;", "a character is one byte");
    check_error("x = \"«\\x»41\";", "unknown escape `\\x`");
}
