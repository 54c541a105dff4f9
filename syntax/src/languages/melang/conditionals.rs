//! Melang's `if`, which ends in one `else` or one `fi`, and the bodies that need braces.

use super::statements::at_definition_or_label;
use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::*,
    TextRange,
    parser::{Parser, Place, statements},
};

/// Parses the body of an `if` or a loop.
pub(super) fn body(p: &mut Parser<'_>) {
    let (start, first) = (p.place(), p.range());
    let is_loop_or_switch = matches!(p.current(), WhileKw | ForKw | SwitchKw);
    let needs_braces = is_loop_or_switch || at_definition_or_label(p);
    statements::body(p);
    if needs_braces {
        let edits = Edit::enclose(first.cover(p.previous_range()), "{ ", " }");
        let fix = Fix::safe("Add braces", edits)
            .only_if(is_loop_or_switch && !has_dangling_else(p, start));
        let error = SyntaxError::new(first, "as the body of another statement, this needs braces");
        p.report(error.with_fix(fix));
    }
}

/// Whether an `else` since `start` stands outside braces, where an `if` around it could claim it.
fn has_dangling_else(p: &Parser<'_>, start: Place) -> bool {
    p.outside_braces_since(start).any(|kind| kind == ElseKw)
}

pub(super) fn surplus_fi(p: &mut Parser<'_>, message: &str) {
    p.report(
        SyntaxError::new(p.range(), message)
            .with_fix(Fix::suggestion("Remove `fi`", [Edit::replace(p.range(), "")])),
    );
    p.leaf(Error);
}

pub(super) fn if_statement(p: &mut Parser<'_>) {
    let (start, keyword) = (p.place(), p.range());
    // After a body without braces, a `fi` may be that of the `if` around this one.
    let is_a_body = p.previous() == Some(RParen);
    if !statements::if_branches(p, body) {
        if p.at(FiKw) && !is_a_body {
            surplus_fi(p, "an `if` that ends in `else` takes no `fi`");
        }
    } else if !p.eat(FiKw) {
        let end = p.previous_range().end();
        let is_nested = is_a_body || has_if_as_body(p, start);
        let could_move_else = is_nested && has_dangling_else(p, start);
        let fix = Fix::safe("Insert `fi`", [Edit::insert(end, " fi")])
            .only_if(!could_move_else && !may_go_on(p, start));
        let error = SyntaxError::new(
            TextRange::empty(end),
            "expected `fi`: an `if` without a final `else` ends in it",
        );
        p.report(error.with_related(keyword, "this `if`").with_fix(fix));
    }
}

/// `if (a) if (b) ..`, as against `if (a) .. else if (b) ..`.
fn has_if_as_body(p: &Parser<'_>, start: Place) -> bool {
    let kinds = || p.outside_braces_since(start);
    kinds().zip(kinds().skip(1)).any(|pair| pair == (RParen, IfKw))
}

/// Whether what follows the `if` at `start` may have been meant as a part of it.
fn may_go_on(p: &Parser<'_>, start: Place) -> bool {
    let is_lone_word = p.nth_starts_line(1) || matches!(p.nth(1), Semicolon | RBrace);
    match p.current() {
        RBrace | Eof | CaseKw | DefaultKw => false,
        // A block that lacks its `else`, or `endif` in place of `fi`.
        LBrace => true,
        Ident if is_lone_word => true,
        _ if p.previous() == Some(RBrace) => false,
        // A second statement of a body that lacks its braces.
        _ => !p.nth_starts_line(0) || p.is_indented_past(start),
    }
}
