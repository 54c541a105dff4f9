//! fscript's expressions.

use super::statements;
use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    TextRange,
    parser::{
        Marker, Parser,
        expressions::{self, Infix},
    },
};

pub(super) fn infix(kind: SyntaxKind) -> Option<Infix> {
    Some(match kind {
        Eq => Infix::assignment(1).alone(),
        Question => Infix::conditional(2).alone(),
        AmpAmp | PipePipe | Amp | Pipe | Caret => Infix::left(3),
        Lt | LtEq | Gt | GtEq | EqEq | BangEq | Shl | Shr => Infix::left(4).alone(),
        Plus | Minus | PlusPlus | MinusMinus => Infix::left(5),
        Star | Slash | Percent => Infix::left(6),
        _ => return None,
    })
}

pub(super) fn starts_expression(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        Ident | Int | Float | Str | TrueKw | FalseKw | LParen | Minus | MinusMinus | Bang | Tilde
    )
}

/// Whether `(` follows with nothing but white space before it, which makes a word a call.
fn is_called(p: &Parser<'_>, paren: usize) -> bool {
    p.nth(paren) == LParen && p.gap_before(paren).trim_ascii().is_empty()
}

pub(super) fn at_arguments(p: &Parser<'_>) -> bool {
    is_called(p, 0)
}

/// `+(1, 2)`.
fn at_operator_call(p: &Parser<'_>) -> bool {
    infix(p.current()).is_some() && !matches!(p.current(), Question | BangEq) && is_called(p, 1)
}

fn at_signed_number(p: &Parser<'_>) -> bool {
    matches!(p.current(), Plus | Minus) && matches!(p.nth(1), Int | Float)
}

/// Whether an expression starts here, in any of its forms.
pub(super) fn at_term(p: &Parser<'_>) -> bool {
    p.at_expression()
        || p.at(VarKw)
        || statements::starts_construct(p.current())
        || at_operator_call(p)
        || at_signed_number(p)
}

pub(super) fn expression(p: &mut Parser<'_>) -> bool {
    p.nested(|p| {
        let start = p.start();
        if p.at(VarKw) {
            p.node(DeclExpr, |p| {
                p.bump();
                if p.at(Ident) { term(p) } else { p.name_as(NameRef) }
            });
        } else if !prefixed(p, None) {
            return false;
        }
        expressions::infix_tail(p, start, 0, operand);
        true
    })
}

/// The operator that a run of such tokens repeats.
fn prefix_family(kind: SyntaxKind) -> Option<SyntaxKind> {
    match kind {
        Minus | MinusMinus => Some(Minus),
        Bang | Tilde => Some(kind),
        _ => None,
    }
}

/// Parses what follows an infix operator, which may be nothing.
pub(super) fn operand(p: &mut Parser<'_>) -> bool {
    let is_left_out = match p.current() {
        RParen | RBrace | Semicolon | Comma => p.previous() != Some(Question),
        LParen | Eof => false,
        // What follows `i++` is the next statement.
        _ => matches!(p.previous(), Some(PlusPlus | MinusMinus)) && p.nth_starts_line(0),
    };
    !is_left_out && prefixed(p, None)
}

fn prefixed(p: &mut Parser<'_>, outer: Option<SyntaxKind>) -> bool {
    let family = prefix_family(p.current());
    if family.is_none() && !at_signed_number(p) {
        return term(p);
    }
    if outer.is_some() && outer != family && !at_signed_number(p) {
        p.error("an operand takes one kind of prefix operator; put the rest in parentheses");
    }
    p.node(PrefixExpr, |p| {
        p.bump();
        p.nested(|p| prefixed(p, family))
    });
    true
}

fn term(p: &mut Parser<'_>) -> bool {
    let start = p.start();
    match p.current() {
        Ident => word(p, start),
        Int | Float | Str | TrueKw | FalseKw => p.leaf(Literal),
        LParen => p.node(ParenExpr, |p| _ = p.bracketed(|p| p.at(RParen) || expression(p))),
        kind if statements::starts_construct(kind) => {
            let construct = statements::construct(p, start);
            statements::finish_as_value(p, start, construct);
        }
        _ if at_operator_call(p) => word(p, start),
        _ => {
            p.expected("an expression");
            return false;
        }
    }
    if p.at(Dot) {
        p.error("only a name has members; store this in a variable first");
        members(p, start);
    }
    true
}

fn word(p: &mut Parser<'_>, start: Marker) {
    let first = p.range();
    p.leaf(NameRef);
    if p.gap_before(0).is_empty() {
        members(p, start);
    }
    if at_arguments(p) {
        p.node(ArgList, arguments);
        p.finish(start, CallExpr);
    } else if is_compound_assignment(p.current()) {
        compound_assignment(p, first.cover(p.previous_range()));
    }
}

fn members(p: &mut Parser<'_>, start: Marker) {
    while p.at(Dot) {
        p.bump();
        if p.at(Ident) && p.gap_before(0).is_empty() {
            expressions::field_name(p);
        } else {
            p.expected("a member's name directly after the dot");
        }
        p.finish(start, MemberExpr);
    }
}

fn is_compound_assignment(kind: SyntaxKind) -> bool {
    matches!(kind, PlusEq | MinusEq | StarEq | SlashEq | PercentEq)
        || matches!(kind, AmpEq | PipeEq | CaretEq | ShlEq | ShrEq)
}

fn compound_assignment(p: &mut Parser<'_>, target: TextRange) {
    let written = p.nth_text(0);
    let spelt_out = format!("= {} {}", p.text_of(target), written.trim_end_matches(['=', '＝']));
    let fix = Fix::suggestion(
        format!("Replace with `{spelt_out}`"),
        [Edit::replace(p.range(), &spelt_out)],
    );
    let message =
        format!("fscript has no `{written}`; write `{} {spelt_out} ...`", p.text_of(target));
    p.report(SyntaxError::new(p.range(), message).with_fix(fix));
    p.reinterpret(Eq);
}

/// Parses parentheses around arguments, any of which may be left out, and gives their number.
pub(super) fn arguments(p: &mut Parser<'_>) -> usize {
    p.bracketed(|p| {
        let mut count = usize::from(!p.at(RParen));
        loop {
            let has_argument = at_term(p) && p.expression();
            if !p.eat(Comma) {
                if !has_argument || !at_term(p) || p.distance_to(RParen, 0).is_none() {
                    return count;
                }
                p.missing_comma(RParen);
            }
            count += 1;
        }
    })
}
