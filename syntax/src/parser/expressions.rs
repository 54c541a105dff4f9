//! Operator precedence, driven by each language's table.

use super::{Marker, Parser};
use crate::SyntaxKind::{self, *};

/// How an infix operator binds. A higher level is tighter.
#[derive(Clone, Copy)]
pub(crate) struct Infix {
    node: SyntaxKind,
    level: u8,
    right_level: u8,
    /// Whether another operator of its level may follow.
    chains: bool,
}

impl Infix {
    pub(crate) const fn left(level: u8) -> Self {
        Self { node: BinaryExpr, level, right_level: level + 1, chains: true }
    }

    pub(crate) const fn right(level: u8) -> Self {
        Self { node: BinaryExpr, level, right_level: level, chains: true }
    }

    /// `? :`, which groups to the right.
    pub(crate) const fn conditional(level: u8) -> Self {
        Self { node: ConditionalExpr, level, right_level: level, chains: true }
    }

    pub(crate) const fn assignment(level: u8) -> Self {
        Self { node: AssignExpr, level, right_level: level, chains: true }
    }

    /// The operator as one that needs parentheses to be used twice.
    pub(crate) const fn alone(self) -> Self {
        Self { right_level: self.level + 1, chains: false, ..self }
    }

    /// The operator as one that groups to the left, with operands of `level` or tighter after it.
    pub(crate) const fn followed_by(self, level: u8) -> Self {
        Self { right_level: level, ..self }
    }

    pub(crate) fn level(self) -> u8 {
        self.level
    }
}

/// Parses `operand`s joined by infix operators of `min_level` or tighter.
pub(crate) fn infix_chain(
    p: &mut Parser<'_>,
    min_level: u8,
    operand: fn(&mut Parser<'_>) -> bool,
) -> bool {
    p.nested(|p| {
        let start = p.start();
        if !operand(p) {
            return false;
        }
        infix_tail(p, start, min_level, operand);
        true
    })
}

/// Parses the operators that follow an operand that began at `start`.
pub(crate) fn infix_tail(
    p: &mut Parser<'_>,
    start: Marker,
    min_level: u8,
    operand: fn(&mut Parser<'_>) -> bool,
) {
    let mut previous_level = None;
    while let Some(infix) = (p.grammar.infix)(p.current()).filter(|it| it.level >= min_level) {
        if previous_level.replace(infix.level) == Some(infix.level) && !infix.chains {
            p.error(format!(
                "`{}` cannot be chained in {}; add parentheses or split this up",
                p.nth_text(0),
                p.grammar.title
            ));
        }
        p.bump();
        let middle_level = if infix.right_level > infix.level { infix.right_level } else { 0 };
        if infix.node == ConditionalExpr && infix_chain(p, middle_level, operand) {
            p.expect(Colon);
        }
        infix_chain(p, infix.right_level, operand);
        p.finish(start, infix.node);
    }
}

pub(crate) fn parenthesized(p: &mut Parser<'_>) {
    p.node(ParenExpr, |p| p.bracketed(Parser::expression));
}

/// Parses a bracketed list of expressions.
pub(crate) fn list(p: &mut Parser<'_>, kind: SyntaxKind) {
    p.node(kind, |p| {
        p.list(Parser::at_expression, |p| {
            p.expression();
        });
    });
}

/// Parses the arguments of a call whose callee began at `start`.
pub(crate) fn call(p: &mut Parser<'_>, start: Marker) {
    list(p, ArgList);
    p.finish(start, CallExpr);
}

/// Parses `++` or `--` after an operand that began at `start`, if one is there.
pub(crate) fn postfix_step(p: &mut Parser<'_>, start: Marker) -> bool {
    // `++i` on the next line is a new statement, after a missing `;`.
    let found = matches!(p.current(), PlusPlus | MinusMinus)
        && !(p.nth_starts_line(0) && p.nth(1) == Ident);
    if found {
        p.bump();
        p.finish(start, PostfixExpr);
    }
    found
}

/// Parses `.name` after an object that began at `start`.
pub(crate) fn member(p: &mut Parser<'_>, start: Marker) {
    p.bump();
    // After a dot left dangling, `let x` on the next line is the next statement.
    let starts_statement = p.nth_starts_line(0)
        && p.at_statement_boundary()
        && p.nth(1) == Ident
        && !p.nth_spells(1, InKw);
    if p.current().is_word() && !starts_statement {
        field_name(p);
    } else {
        p.expected("a member's name");
    }
    p.finish(start, MemberExpr);
}

/// Parses a word as a name, keyword or not.
pub(crate) fn field_name(p: &mut Parser<'_>) {
    p.node(FieldName, |p| p.bump_as(Ident));
}
