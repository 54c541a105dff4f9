//! Melang's expressions.

use crate::{
    SyntaxKind::{self, *},
    parser::{
        Parser,
        expressions::{self, Infix},
    },
};

pub(super) fn infix(kind: SyntaxKind) -> Option<Infix> {
    Some(match kind {
        Eq | PlusEq | MinusEq | StarEq | SlashEq | PercentEq | AmpEq | PipeEq | CaretEq | ShlEq
        | ShrEq => Infix::assignment(1),
        PipePipe => Infix::left(2),
        AmpAmp => Infix::left(3),
        Amp | Pipe | Caret => Infix::left(4),
        EqEq | BangEq => Infix::left(5),
        Lt | LtEq | Gt | GtEq => Infix::left(6),
        Shl | Shr => Infix::left(7),
        Plus | Minus => Infix::left(8),
        Star | Slash | Percent => Infix::left(9),
        _ => return None,
    })
}

fn is_literal(kind: SyntaxKind) -> bool {
    matches!(kind, Int | Float | Str | TrueKw | FalseKw | NilKw)
}

/// These bind tighter than an index, a member or a call.
fn is_prefix(kind: SyntaxKind) -> bool {
    matches!(kind, Minus | Tilde | PlusPlus | MinusMinus | Amp)
}

pub(super) fn starts_expression(kind: SyntaxKind) -> bool {
    matches!(kind, Ident | LParen | LBracket | Dollar | Bang) || is_literal(kind) || is_prefix(kind)
}

/// Expressions separated by commas. Brackets may hold none.
pub(super) fn sequence(p: &mut Parser<'_>) -> bool {
    if matches!((p.previous(), p.current()), (Some(LParen), RParen) | (Some(LBracket), RBracket)) {
        return true;
    }
    let start = p.start();
    let found = expression(p);
    if found && p.at(Comma) {
        while p.eat(Comma) && p.at_expression() && expression(p) {}
        p.finish(start, SequenceExpr);
    }
    found
}

fn expression(p: &mut Parser<'_>) -> bool {
    expressions::infix_chain(p, 1, operand)
}

fn operand(p: &mut Parser<'_>) -> bool {
    let start = p.start();
    if p.eat(Bang) {
        p.nested(operand);
        p.finish(start, PrefixExpr);
        return true;
    }
    if !prefixed(p) {
        return false;
    }
    loop {
        match p.current() {
            LBracket => {
                p.bracketed(sequence);
                p.finish(start, IndexExpr);
            }
            LParen => {
                p.node(ArgList, |p| p.list(Parser::at_expression, |p| _ = expression(p)));
                p.finish(start, CallExpr);
            }
            Dot => {
                if p.nth(1).is_keyword() && !p.nth_starts_line(1) {
                    p.error(format!("`{}` is a keyword and cannot follow a dot", p.nth_text(1)));
                }
                expressions::member(p, start);
            }
            _ => break,
        }
    }
    expressions::postfix_step(p, start);
    true
}

fn prefixed(p: &mut Parser<'_>) -> bool {
    match p.current() {
        kind if is_prefix(kind) => p.node(PrefixExpr, |p| {
            p.bump();
            p.nested(prefixed);
        }),
        Dollar => p.node(NewExpr, |p| {
            p.bump();
            p.name_as(NameRef);
        }),
        LParen => expressions::parenthesized(p),
        _ => return atom(p),
    }
    true
}

pub(super) fn atom(p: &mut Parser<'_>) -> bool {
    match p.current() {
        Ident => p.leaf(NameRef),
        kind if is_literal(kind) => p.leaf(Literal),
        LBracket => p.node(ArrayExpr, |p| p.list(Parser::at_expression, element)),
        _ if p.previous() == Some(CaseKw) && p.at_expression() => {
            p.error("a `case` takes a name or a literal without a sign; assign this to a variable first");
            return expression(p);
        }
        _ => {
            p.expected("an expression");
            return false;
        }
    }
    true
}

fn element(p: &mut Parser<'_>) {
    let start = p.start();
    if expression(p) && p.eat(Colon) {
        expression(p);
        p.finish(start, MapEntry);
    }
}
