//! Melang's statements and definitions.

use super::{
    conditionals::{body, if_statement, surplus_fi},
    expressions::atom,
};
use crate::{
    SyntaxError,
    SyntaxKind::{self, *},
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

pub(super) fn at_definition_or_label(p: &Parser<'_>) -> bool {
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
                    Ident => p.as_statement(|p| p.node(VarDecl, field)),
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
