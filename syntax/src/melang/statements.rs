//! Melang's statements and definitions.

use super::expressions::atom;
use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    TextRange,
    parser::{Parser, statements},
};

pub(super) fn starts_statement(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        IfKw | ElseKw
            | FiKw
            | WhileKw
            | ForKw
            | SwitchKw
            | CaseKw
            | DefaultKw
            | BreakKw
            | ContinueKw
            | ReturnKw
            | GotoKw
            | At
    )
}

fn foreign_keyword(word: &str) -> Option<SyntaxKind> {
    matches!(word, "function" | "fn" | "func" | "def" | "void").then_some(At)
}

fn at_definition_or_label(p: &Parser<'_>) -> bool {
    p.at(At) || p.at(Ident) && matches!(p.nth(1), LBrace | Colon)
}

pub(super) fn statement(p: &mut Parser<'_>) {
    statements::mend_keyword(p, &[IfKw, WhileKw, ForKw, SwitchKw, ReturnKw], foreign_keyword);
    match p.current() {
        LBrace => p.block(),
        Semicolon => p.leaf(EmptyStmt),
        IfKw => p.node(IfStmt, if_statement),
        FiKw => surplus_fi(p, "this `fi` ends no `if`"),
        WhileKw => statements::while_statement(p, body),
        ForKw => statements::for_statement(p, for_header, body),
        SwitchKw => statements::switch_with_labels(p, atom, true),
        ReturnKw => statements::return_statement(p),
        BreakKw => statements::keyword_statement(p, BreakStmt),
        ContinueKw => statements::keyword_statement(p, ContinueStmt),
        ElseKw | CaseKw | DefaultKw => statements::orphan_clause(p),
        GotoKw => statements::goto_statement(p),
        At => p.node(FnDecl, function),
        Ident if p.nth(1) == LBrace => p.node(StructDecl, set),
        Ident if p.nth(1) == Colon => {
            statements::label(p);
            if matches!(p.current(), RBrace | Eof) {
                p.report(SyntaxError::new(
                    p.previous_range(),
                    "a label needs a statement after it",
                ));
            }
        }
        _ if p.at_expression() => p.node(ExprStmt, |p| {
            p.expression();
            p.semicolon();
        }),
        _ => {}
    }
}

fn body(p: &mut Parser<'_>) {
    let (first, is_simple) = (
        p.range(),
        !matches!(p.current(), WhileKw | ForKw | SwitchKw) && !at_definition_or_label(p),
    );
    statements::body(p);
    if !is_simple {
        let fix =
            Fix::safe("Add braces", Edit::enclose(first.cover(p.previous_range()), "{ ", " }"));
        p.report(
            SyntaxError::new(first, "as the body of another statement, this needs braces")
                .with_fix(fix),
        );
    }
}

fn surplus_fi(p: &mut Parser<'_>, message: &str) {
    p.report(
        SyntaxError::new(p.range(), message)
            .with_fix(Fix::suggestion("Remove `fi`", [Edit::replace(p.range(), "")])),
    );
    p.leaf(Error);
}

fn if_statement(p: &mut Parser<'_>) {
    // After a body without braces, a `fi` may be that of the `if` around this one.
    let (keyword, is_a_body) = (p.range(), p.previous() == Some(RParen));
    if !statements::if_branches(p, body) {
        if p.at(FiKw) && !is_a_body {
            surplus_fi(p, "an `if` that ends in `else` takes no `fi`");
        }
    } else if !p.eat(FiKw) {
        let end = p.previous_range().end();
        let error = SyntaxError::new(
            TextRange::empty(end),
            "expected `fi`: an `if` without a final `else` ends in it",
        );
        p.report(
            error
                .with_related(keyword, "this `if`")
                .with_fix(Fix::safe("Insert `fi`", [Edit::insert(end, " fi")])),
        );
    }
}

fn for_header(p: &mut Parser<'_>) -> bool {
    let clause = |p: &mut Parser<'_>| _ = p.node(ExprStmt, Parser::expression);
    if p.at_expression() {
        p.node(ForInit, clause);
    }
    statements::for_condition_and_step(p, clause);
    false
}

fn function(p: &mut Parser<'_>) {
    let parameters = |p: &mut Parser<'_>| statements::parameters(p, |p| _ = p.eat(Amp));
    p.bump();
    p.name();
    parameters(p);
    if p.at(Dollar) {
        p.node(CaptureList, |p| {
            p.bump();
            parameters(p);
        });
    }
    p.block();
}

fn set(p: &mut Parser<'_>) {
    p.name();
    p.node(Block, |p| {
        p.braced(|p, opening| {
            while !p.at_block_end(opening) {
                match p.current() {
                    At => p.statement(),
                    Ident => p.node(VarDecl, field),
                    _ => p.skip_unexpected(),
                }
            }
        });
    });
}

fn field(p: &mut Parser<'_>) {
    p.name();
    if p.at(Eq) {
        p.error("a set's member has no first value; assign it in a method");
        p.node(Error, |p| {
            p.bump();
            p.expression();
        });
    }
    p.semicolon();
}
