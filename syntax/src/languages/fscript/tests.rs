use expect_test::{Expect, expect};

use crate::{Language, fixture};

#[track_caller]
fn check_tree(source: &str, expected: Expect) {
    fixture::check_tree(Language::FScript, source, expected);
}

#[track_caller]
fn check_error(marked: &str, message: &str) {
    fixture::check_error(Language::FScript, marked, message);
}

#[test]
fn words() {
    check_tree(
        "a.[0].#size $温度 = %x %y; if.else = a[0] - 1.5e-2",
        expect![[r#"
        (ExprStmt (MemberExpr (MemberExpr (NameRef a) . (FieldName [0])) . (FieldName #size)))
        (ExprStmt (AssignExpr (NameRef $温度) = (BinaryExpr (NameRef %x) % (NameRef y))) ;)
        (ExprStmt (AssignExpr (MemberExpr (NameRef if) . (FieldName else)) = (BinaryExpr (BinaryExpr (NameRef a[0]) - (Literal 1.5e)) - (Literal 2))))"#]],
    );
}

#[test]
fn one_level_for_all_logic() {
    check_tree(
        "a || b && c | d < !!-1",
        expect![
            "(ExprStmt (BinaryExpr (BinaryExpr (BinaryExpr (NameRef a) || (NameRef b)) && (NameRef c)) | (BinaryExpr (NameRef d) < (PrefixExpr ! (PrefixExpr ! (PrefixExpr - (Literal 1)))))))"
        ],
    );
}

#[test]
fn control_statements_are_calls_and_values() {
    check_tree(
        "if (a) { break } else {}, if(a, return, +(1,,2)) x = until (a) {} return\n(a) * 2\nfor (;;; f()) repeat_times(2) {}",
        expect![[r#"
            (IfStmt (IfBranch if (Condition ( (NameRef a) )) (Block { (BreakStmt break) })) (IfBranch else (Block { })))
            (EmptyStmt ,)
            (ExprStmt (FormExpr if (ArgList ( (NameRef a) , (StmtExpr (ReturnStmt return)) , (CallExpr (NameRef +) (ArgList ( (Literal 1) , , (Literal 2) ))) ))))
            (ExprStmt (AssignExpr (NameRef x) = (StmtExpr (WhileStmt until (Condition ( (NameRef a) )) (Block { })))))
            (ExprStmt (BinaryExpr (FormExpr return (ArgList ( (NameRef a) ))) * (Literal 2)))
            (ExprStmt (FormExpr for (ForHeader ( ; ; ; (ExprStmt (CallExpr (NameRef f) (ArgList ( )))) ))))
            (ForEachStmt repeat_times (ArgList ( (Literal 2) )) (Block { }))"#]],
    );
}

#[test]
fn an_operand_may_be_left_out() {
    check_tree(
        "x = ; f(1 +, ()) i++\nj = 2",
        expect![[r#"
        (ExprStmt (AssignExpr (NameRef x) =) ;)
        (ExprStmt (CallExpr (NameRef f) (ArgList ( (BinaryExpr (Literal 1) +) , (ParenExpr ( )) ))))
        (ExprStmt (BinaryExpr (NameRef i) ++))
        (ExprStmt (AssignExpr (NameRef j) = (Literal 2)))"#]],
    );
}

#[test]
fn one_mistake_is_one_error() {
    check_error("ok = 0 < v «<» 10", "`<` cannot be chained");
    check_error("a = b «=» 1", "`=` cannot be chained");
    check_error("x = a ? b : c «?» d : e", "`?` cannot be chained");
    check_error("o.total «+=» 1", "fscript has no `+=`; write `o.total = o.total + ...`");
    check_error("if (a) «b» = 1\nf()", "expected `{`: a body needs braces");
    check_error("n = f(s)«.»size", "only a name has members");
    check_error("a.«»\nf()", "expected a member's name");
    check_error("f(a «b»)", "expected `,` or `)`");
    check_error("f /* no call */ «(»1)", "a statement that starts with `(`");
    check_error("x = !«-»a", "an operand takes one kind");
    check_error("if (a) { «function» f() {} }", "a function can only be defined at the top level");
    check_error("«def» f(a) { return a }", "`def` is not a keyword; did you mean `function`?");
    check_error("repeat«(i, 0, 3)» { f(i) }", "write `repeat (name, from, to, step)` and a block");
    check_error("for (i = 0«,» i < 3, i = i + 1) {}", "expected `;`");
    check_error("if (a) {}; «else» {}", "this `else` does not follow");
    check_error("print(«'a)»\nf()", "this string is never closed");
}

#[test]
fn operators_on_bits_have_no_compound_forms() {
    for operator in ["&", "|", "^", "<<", ">>"] {
        let message = format!("fscript has no `{operator}=`; write `a = a {operator} ...`");
        check_error(&format!("a «{operator}=» 2"), &message);
    }
}
