//! fscript's statements. Each is also an expression, and each control statement also a call.

use super::expressions::{self, arguments};
use crate::{
    SyntaxError,
    SyntaxKind::{self, *},
    parser::{Marker, Parser, expressions::infix_tail, statements},
};

/// Whether a word is a keyword when it is called.
pub(super) fn is_control(kind: SyntaxKind) -> bool {
    matches!(kind, IfKw | WhileKw | UntilKw | ForKw | ForInKw | RepeatKw | RepeatTimesKw)
}

pub(super) fn starts_construct(kind: SyntaxKind) -> bool {
    is_control(kind) || matches!(kind, ReturnKw | BreakKw | ContinueKw)
}

pub(super) fn statement(p: &mut Parser<'_>) {
    mend(p);
    let start = p.start();
    match p.current() {
        Semicolon | Comma => return p.leaf(EmptyStmt),
        FunctionKw => return p.node(FnDecl, function),
        LBrace => {
            p.error("a block can only be the body of an `if`, a loop or a function");
            return p.block();
        }
        kind if starts_construct(kind) => {
            let construct = construct(p, start);
            if construct != FormExpr && expressions::infix(p.current()).is_none() {
                separator(p, matches!(construct, ReturnStmt | BreakStmt | ContinueStmt));
                return p.finish(start, construct);
            }
            finish_as_value(p, start, construct);
            infix_tail(p, start, 0, expressions::operand);
        }
        _ if expressions::at_term(p) => _ = p.expression(),
        _ => return,
    }
    separator(p, true);
    p.finish(start, ExprStmt);
}

/// Reads a declaration from another language, which fscript would take for two statements.
fn mend(p: &mut Parser<'_>) {
    let at_definition = p.nth(1) == Ident
        && p.nth(2) == LParen
        && p.distance_to(RParen, 3).is_some_and(|n| p.nth(n + 1) == LBrace);
    if at_definition {
        statements::mend_keyword(p, &[FunctionKw], |word| {
            matches!(word, "fn" | "func" | "def" | "void").then_some(FunctionKw)
        });
    } else if p.at(Ident)
        && matches!(p.nth_text(0), "if" | "while" | "else")
        && (p.nth(1) == LBrace || p.nth(1) == IfKw)
    {
        p.error(format!("this `{}` does not follow an `if` and its block", p.nth_text(0)));
        p.leaf(Error);
    }
}

/// A `;` or a `,` may end a statement, and must if a `(` follows.
fn separator(p: &mut Parser<'_>, belongs_to_statement: bool) {
    if p.at(LParen) {
        p.error("a statement that starts with `(` needs a `;` before it");
    } else if belongs_to_statement && matches!(p.current(), Semicolon | Comma) {
        p.bump();
    }
}

fn function(p: &mut Parser<'_>) {
    if !p.at_top_level() {
        p.error("a function can only be defined at the top level");
    }
    p.bump();
    p.name();
    if !p.at(LParen) {
        return p.expected("`(`");
    }
    p.node(ParamList, |p| {
        p.bracketed(|p| {
            while p.eat(Comma) || (p.at(Ident) || p.at(VarKw)) && p.node(Param, Parser::name) {}
        });
    });
    p.block();
}

pub(super) fn finish_as_value(p: &mut Parser<'_>, start: Marker, construct: SyntaxKind) {
    p.finish(start, construct);
    if construct != FormExpr {
        p.finish(start, StmtExpr);
    }
}

/// Parses what a keyword starts, and gives the kind of node that it is to be.
pub(super) fn construct(p: &mut Parser<'_>, start: Marker) -> SyntaxKind {
    let keyword = p.current();
    p.bump();
    let (header, count_before_block, statement) = match keyword {
        BreakKw => return BreakStmt,
        ContinueKw => return ContinueStmt,
        ReturnKw if !expressions::at_arguments(p) => {
            if expressions::at_term(p) {
                p.expression();
            }
            return ReturnStmt;
        }
        ReturnKw => (ArgList, 0, FormExpr),
        IfKw => (Condition, 1, IfStmt),
        WhileKw | UntilKw => (Condition, 1, WhileStmt),
        ForKw => (ForHeader, 3, ForStmt),
        ForInKw => (ArgList, 2, ForEachStmt),
        RepeatKw => (ArgList, 4, ForEachStmt),
        _ => (ArgList, 1, ForEachStmt),
    };
    let (header_start, opening) = (p.start(), p.range());
    let count = if keyword == ForKw { p.bracketed(for_clauses) } else { arguments(p) };
    let has_block = count == count_before_block;
    p.finish(header_start, if has_block || keyword == ForKw { header } else { ArgList });
    if keyword == ReturnKw || count > count_before_block && !p.at(LBrace) {
        return FormExpr;
    }
    if !has_block {
        let message = format!(
            "write `{} {}` and a block",
            keyword.text().unwrap_or_default(),
            header_shape(keyword)
        );
        p.report(SyntaxError::new(opening.cover(p.previous_range()), message));
    }
    body(p);
    if keyword == IfKw {
        p.finish(start, IfBranch);
        while p.nth_spells(0, ElseKw) && p.node(IfBranch, else_branch) {}
    }
    statement
}

fn header_shape(keyword: SyntaxKind) -> &'static str {
    match keyword {
        ForKw => "(first; condition; step)",
        ForInKw => "(name, array)",
        RepeatKw => "(name, from, to, step)",
        RepeatTimesKw => "(count)",
        _ => "(condition)",
    }
}

fn body(p: &mut Parser<'_>) {
    if !p.at(LBrace) && !p.at_block_without_brace() {
        p.expected("`{`: a body needs braces");
    } else {
        p.block();
    }
}

/// Tells whether another branch may follow.
fn else_branch(p: &mut Parser<'_>) -> bool {
    p.bump_as(ElseKw);
    let has_condition = p.eat(IfKw);
    if has_condition {
        p.node(Condition, |p| p.bracketed(Parser::expression));
    }
    body(p);
    has_condition
}

/// Gives the number of clauses. Those after the third are the body of a `for` written as a call.
fn for_clauses(p: &mut Parser<'_>) -> usize {
    for count in 1.. {
        let clause = |p: &mut Parser<'_>| p.node(ExprStmt, Parser::expression);
        match count {
            _ if !expressions::at_term(p) => false,
            1 => p.node(ForInit, clause),
            2 => p.node(ForCondition, Parser::expression),
            3 => p.node(ForStep, clause),
            _ => clause(p),
        };
        if p.at(Comma) {
            p.expected("`;`");
            p.leaf(Error);
        } else if count < 3 && expressions::at_term(p) && !p.nth_starts_line(0) {
            p.expected("`;`");
            p.skip_surplus_clauses();
            return 3;
        } else if !p.eat(Semicolon) {
            return count;
        }
    }
    0
}
