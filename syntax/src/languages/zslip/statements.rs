//! zSlip's statements and declarations.

use super::{expressions, is_type};
use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    parser::{Parser, statements},
};

pub(super) fn starts_statement(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        LetKw
            | ConstKw
            | IfKw
            | ElifKw
            | ElseKw
            | WhileKw
            | DoKw
            | ForKw
            | SwitchKw
            | CaseKw
            | DefaultKw
            | BreakKw
            | ReturnKw
    )
}

fn foreign_keyword(word: &str) -> Option<SyntaxKind> {
    match word {
        "var" | "auto" => Some(LetKw),
        "function" | "func" | "fun" | "def" => Some(FnKw),
        _ => None,
    }
}

pub(super) fn statement(p: &mut Parser<'_>) {
    let keywords = [LetKw, ConstKw, FnKw, IfKw, WhileKw, ForKw, SwitchKw, ReturnKw];
    statements::mend_keyword(p, &keywords, foreign_keyword);
    if p.nth_spells(0, ContinueKw) && (p.nth(1) == Semicolon || ends_without_semicolon(p)) {
        p.reinterpret(ContinueKw);
    }
    match p.current() {
        LBrace => p.block(),
        Semicolon => p.leaf(EmptyStmt),
        IfKw => statements::if_statement(p, body),
        WhileKw => statements::while_statement(p, body),
        DoKw => statements::do_while_statement(p, body),
        ForKw => statements::for_statement(p, for_header, body),
        SwitchKw => statements::switch_statement(p),
        ReturnKw => statements::return_statement(p),
        BreakKw => statements::keyword_statement(p, BreakStmt),
        ContinueKw => statements::keyword_statement(p, ContinueStmt),
        ElseKw | ElifKw | CaseKw | DefaultKw => statements::orphan_clause(p),
        _ if at_function(p) => p.node(FnDecl, |p| {
            p.bump();
            p.name();
            parameters_and_body(p);
        }),
        _ if at_variables(p) => p.node(VarDecl, |p| {
            variables(p);
            initializers(p);
            p.semicolon();
        }),
        _ if p.at_expression() => {
            let start = p.start();
            let kind = simple_statement(p);
            p.semicolon();
            p.finish(start, kind);
        }
        _ => {}
    }
}

fn ends_without_semicolon(p: &Parser<'_>) -> bool {
    p.nth(1) == RBrace || p.nth_starts_line(1) && (p.nth(1).is_word() || p.nth(1) == Eof)
}

fn at_function(p: &Parser<'_>) -> bool {
    p.at(FnKw) && p.nth(1).is_word() && !matches!(p.nth(1), AndKw | OrKw)
}

/// Whether a declaration starts here, with or without the `let` that it needs.
fn at_variables(p: &Parser<'_>) -> bool {
    matches!(p.current(), LetKw | ConstKw | LocalKw | GlobalKw)
        || is_type(p.current()) && p.nth(1) == Ident
}

fn body(p: &mut Parser<'_>) {
    if at_function(p) || at_variables(p) {
        p.expected("`{`: a declaration cannot be a body by itself");
    }
    statements::body(p);
}

/// Parses an expression, or `a, b = c, d`, and gives the kind of statement that makes.
fn simple_statement(p: &mut Parser<'_>) -> SyntaxKind {
    let start = p.start();
    expressions::expression(p);
    if !p.at(Comma) {
        return ExprStmt;
    }
    while p.eat(Comma) && expressions::assignment_target(p) {}
    p.finish(start, ExprList);
    if p.eat(Eq) {
        values(p);
    } else {
        p.expected("`=`, as in `a, b = 1, 2`; a comma does not join statements");
    }
    MultiAssign
}

fn values(p: &mut Parser<'_>) {
    p.node(ExprList, |p| {
        while expressions::expression(p) && p.eat(Comma) {
            if p.at(Ident) && p.nth(1) == Eq {
                p.error("the names come first and then their values: `a, b = 1, 2`");
                p.node(Error, |p| (0..2).for_each(|_| p.bump()));
            }
        }
    });
}

fn initializers(p: &mut Parser<'_>) {
    if !p.at(Eq) && p.at_expression() && !p.nth_starts_line(0) {
        p.expected("`=` or `;`");
        values(p);
    } else if p.eat(Eq) {
        values(p);
    }
}

/// Parses a declaration up to its last name.
fn variables(p: &mut Parser<'_>) {
    mutability(p);
    if matches!(p.current(), LocalKw | GlobalKw) && p.nth(1).is_word() {
        let first = p.current();
        p.bump();
        if matches!(p.current(), LocalKw | GlobalKw) {
            if p.at(first) {
                p.skip_unexpected();
            } else {
                p.error("a declaration is `local` or `global`, not both");
                p.bump();
            }
        }
    }
    type_name(p);
    let lacks_comma =
        |p: &Parser<'_>| p.at(Ident) && !p.nth_starts_line(0) && matches!(p.nth(1), Comma | Eq);
    while p.name() && (p.eat(Comma) || lacks_comma(p) && !p.expect(Comma)) {}
}

fn mutability(p: &mut Parser<'_>) {
    let start = p.range();
    if p.eat(ConstKw) {
        p.eat(LetKw);
    } else if !p.eat(LetKw) {
        let fix = Fix::suggestion("Insert `let`", [Edit::insert(start.start(), "let ")]);
        p.report(
            SyntaxError::new(start, "a declaration starts with `let` or `const`").with_fix(fix),
        );
    } else if p.at(ConstKw) && p.nth(1).is_word() && !p.nth_starts_line(0) {
        let both = start.cover(p.range());
        let fix = Fix::suggestion("Replace with `const`", [Edit::replace(both, "const")]);
        p.report(
            SyntaxError::new(both, "a declaration is `let` or `const`, not both").with_fix(fix),
        );
        p.bump();
    }
}

fn type_name(p: &mut Parser<'_>) {
    if is_type(p.current()) && p.nth(1).is_word() {
        p.leaf(TypeName);
    } else if p.at(Ident)
        && p.nth(1) == Ident
        && !p.nth_starts_line(1)
        && matches!(p.nth(2), Eq | Semicolon)
    {
        let types = "`bool`, `bit`, `byte`, `num`, `float`, `string`, `fn`, `map` and `obj`";
        p.error(format!("`{}` is not a type; the types are {types}", p.nth_text(0)));
        p.leaf(Error);
    }
}

pub(super) fn parameters_and_body(p: &mut Parser<'_>) {
    statements::parameters(p, type_name);
    p.block();
}

/// Parses what stands in the parentheses of a `for`, and tells whether it is `let ... in ...`.
fn for_header(p: &mut Parser<'_>) -> bool {
    let clause = |p: &mut Parser<'_>| {
        let start = p.start();
        let kind = simple_statement(p);
        p.finish(start, kind);
    };
    let start = p.start();
    statements::mend_keyword(p, &[LetKw], foreign_keyword);
    if at_variables(p)
        || p.at(Ident) && (p.nth_spells(1, InKw) || p.nth(1) == Comma && p.nth_spells(3, InKw))
    {
        variables(p);
        if p.nth_spells(0, InKw) {
            p.finish(start, VarDecl);
            p.bump_as(InKw);
            p.expression();
            return true;
        }
        initializers(p);
        p.finish(start, VarDecl);
    } else if p.at_expression() {
        clause(p);
    }
    p.finish(start, ForInit);
    statements::for_condition_and_step(p, clause);
    false
}
