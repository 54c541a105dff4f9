//! zSlip's expressions.

use super::{is_type, statements};
use crate::{
    SyntaxKind::{self, *},
    parser::{
        Marker, Parser,
        expressions::{self, Infix},
    },
};

const ASSIGNMENT: u8 = 1;

pub(super) fn infix(kind: SyntaxKind) -> Option<Infix> {
    Some(match kind {
        Eq | PlusEq | MinusEq | StarEq | SlashEq | PercentEq | CaretEq => {
            Infix::assignment(ASSIGNMENT)
        }
        PipePipe | OrKw => Infix::left(2),
        AmpAmp | AndKw => Infix::left(3),
        EqEq | BangEq => Infix::left(4),
        Lt | LtEq | Gt | GtEq => Infix::left(5),
        Plus | Minus => Infix::left(6),
        Star | Slash | Percent => Infix::left(7),
        Caret => Infix::right(8),
        _ => return None,
    })
}

fn is_prefix(kind: SyntaxKind) -> bool {
    matches!(kind, Minus | Plus | Bang | NotKw | PlusPlus | MinusMinus)
}

fn is_literal(kind: SyntaxKind) -> bool {
    matches!(kind, Int | Float | Str | TrueKw | FalseKw | InfiniteKw) || is_type(kind)
}

pub(super) fn starts_expression(kind: SyntaxKind) -> bool {
    matches!(kind, Ident | LParen | LBracket | LBrace | TemplateStart)
        || is_literal(kind)
        || is_prefix(kind)
}

pub(super) fn expression(p: &mut Parser<'_>) -> bool {
    expressions::infix_chain(p, ASSIGNMENT, operand)
}

/// Parses an expression that stops before `=`.
pub(super) fn assignment_target(p: &mut Parser<'_>) -> bool {
    expressions::infix_chain(p, ASSIGNMENT + 1, operand)
}

fn operand(p: &mut Parser<'_>) -> bool {
    let start = p.start();
    if is_prefix(p.current()) {
        p.bump();
        p.nested(operand);
        p.finish(start, PrefixExpr);
        return true;
    }
    if !primary(p) {
        return false;
    }
    loop {
        match p.current() {
            LParen => expressions::call(p, start),
            LBracket => index_or_slice(p, start),
            Dot => expressions::member(p, start),
            _ if expressions::postfix_step(p, start) => {}
            _ => return true,
        }
    }
}

fn primary(p: &mut Parser<'_>) -> bool {
    match p.current() {
        Ident => p.leaf(NameRef),
        FnKw if p.nth(1) == LParen => p.node(FnExpr, |p| {
            p.bump();
            statements::parameters_and_body(p);
        }),
        // After an unfinished line, `fn name` starts the next statement.
        kind if is_literal(kind) && !(kind == FnKw && p.nth(1) == Ident) => p.leaf(Literal),
        LParen => expressions::parenthesized(p),
        LBracket => expressions::list(p, ArrayExpr),
        LBrace => p.node(MapExpr, |p| p.list(starts_entry, entry)),
        TemplateStart => p.node(Template, template),
        _ => {
            p.expected("an expression");
            return false;
        }
    }
    true
}

fn index_or_slice(p: &mut Parser<'_>, start: Marker) {
    let kind = p.bracketed(|p| {
        if !p.at(DotDot) {
            expression(p);
        }
        if !p.eat(DotDot) {
            return IndexExpr;
        }
        p.eat(Caret);
        if p.at_expression() {
            expression(p);
        }
        SliceExpr
    });
    p.finish(start, kind);
}

fn starts_entry(p: &Parser<'_>) -> bool {
    match p.current() {
        Int | Float | Str | Minus | TemplateStart | LBracket | Ident => true,
        kind => kind.is_keyword() && p.nth(1) == Colon,
    }
}

fn entry(p: &mut Parser<'_>) {
    p.node(MapEntry, |p| {
        match p.current() {
            LBracket => p.node(ComputedKey, |p| {
                p.bracketed(expression);
            }),
            kind if kind.is_word() => expressions::field_name(p),
            _ => {
                operand(p);
            }
        }
        if !p.expect(Colon) && p.at(Eq) {
            p.leaf(Error);
        }
        expression(p);
    });
}

fn template(p: &mut Parser<'_>) {
    p.bump();
    loop {
        match p.current() {
            TemplateText => p.bump(),
            InterpolationStart => p.node(Interpolation, |p| {
                p.bracketed(expression);
            }),
            _ => break,
        }
    }
    // The lexer reports a template that is left open.
    p.eat(TemplateEnd);
}
