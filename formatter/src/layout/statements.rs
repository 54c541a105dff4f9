//! Statements with a header and a body, in the languages that have braces.

use mote_syntax::{Element, Node, SyntaxKind::*};

use super::{
    blocks,
    brackets::{Brackets, Shape},
    element, expressions, indented_already, node, spaced, tight, words,
};
use crate::{
    BraceStyle, OneLiners,
    document::{Group, Line},
    writer::Writer,
};

pub(super) fn if_chain(w: &mut Writer<'_>, chain: Node<'_>) {
    let Some(closer) = chain.token(FiKw) else { return branches(w, chain) };
    let last_body = chain.children().last().and_then(|it| it.children().last());
    w.group(Group::Plain, |w| {
        branches(w, chain);
        match last_body {
            Some(body) if body.kind() == Block => after_body(w, body, Element::Token(closer)),
            _ if w.breaks_before(closer.range()) => w.line(Line::Hard),
            _ => w.space_or_line(),
        }
        w.token(closer);
    });
}

fn branches(w: &mut Writer<'_>, chain: Node<'_>) {
    let mut previous_body = None;
    for branch in chain.children() {
        if let Some(body) = previous_body {
            after_body(w, body, Element::Node(branch));
        }
        node(w, branch);
        previous_body = branch.children().last();
    }
}

/// Writes what goes between a body and the `else`, `while` or `fi` after it.
fn after_body(w: &mut Writer<'_>, body: Node<'_>, next: Element<'_>) {
    let is_written_below = w.breaks_before(next.range());
    if body.kind() != Block {
        let is_one_liner = w.options.keep_on_one_line >= OneLiners::Blocks
            && !w.source.starts_line(body.range().start())
            && !w.source.spans_lines(body.range().cover(next.range()));
        return if is_one_liner { w.space() } else { w.line(Line::Hard) };
    }
    let goes_below = match w.options.brace_style {
        _ if blocks::is_one_liner(w, body) => is_written_below,
        BraceStyle::SameLine | BraceStyle::NextLineForFunctions => false,
        BraceStyle::NextLine if next.kind() == IfBranch => true,
        BraceStyle::NextLine | BraceStyle::Preserve => is_written_below,
    };
    match next.kind() {
        _ if goes_below => w.line(Line::Hard),
        FiKw => w.space(),
        _ => blocks::space_beside(w, next.range()),
    }
}

/// Writes keywords and a header, then the last child as their body.
pub(super) fn with_body(w: &mut Writer<'_>, statement: Node<'_>) {
    let Some(last) = statement.children().last() else { return };
    spaced(w, statement.parts().take_while(|part| part.range().end() <= last.range().start()));
    body(w, last);
}

fn body(w: &mut Writer<'_>, body: Node<'_>) {
    let group = match body.kind() {
        Block => {
            blocks::before_brace(w, body, false);
            return node(w, body);
        }
        _ if w.breaks_before(body.range()) => Group::Broken,
        EmptyStmt => return node(w, body),
        _ if w.source.spans_lines(body.range()) => Group::Hugging,
        _ => Group::Plain,
    };
    w.group(group, |w| {
        w.indent(|w| {
            w.space_or_line();
            w.hug_point();
            node(w, body);
        });
    });
}

pub(super) fn do_while(w: &mut Writer<'_>, statement: Node<'_>) {
    let parts: Vec<_> = statement.parts().collect();
    let [keyword, Element::Node(repeated), next, ..] = parts[..] else { return };
    element(w, keyword);
    body(w, repeated);
    after_body(w, repeated, next);
    spaced(w, statement.parts().skip(2));
}

/// Writes what stands in the parentheses after `if`, `while`, `switch` or `for`.
pub(super) fn header(w: &mut Writer<'_>, header: Node<'_>) {
    let parts: Vec<_> = header.parts().collect();
    let Some((brackets, inner)) = Brackets::around(&parts) else { return tight(w, header.parts()) };
    let padding = w.options.space_inside_conditions;
    // A call or a literal breaks at its own brackets.
    let has_own_brackets = header.kind() != ForHeader
        && inner.last().is_some_and(|it| matches!(it.kind(), CallExpr | ArrayExpr | MapExpr));
    match (inner, brackets.opened(w.source)) {
        (&[condition], _) => {
            expressions::enclosed(w, brackets, padding, condition, !has_own_brackets)
        }
        (_, None) if has_own_brackets => {
            brackets.write_closed(w, padding, |w| spaced(w, inner.iter().copied()));
        }
        (_, opened) => {
            brackets.write(w, opened.unwrap_or(Shape::Free), padding, |w| clauses(w, inner))
        }
    }
}

/// Writes `a; b; c`, or `a in b`.
fn clauses(w: &mut Writer<'_>, parts: &[Element<'_>]) {
    let mut previous: Option<Element<'_>> = None;
    for &part in parts {
        match previous.replace(part) {
            _ if matches!(part.kind(), Semicolon | Comma) => {}
            Some(semicolon) if semicolon.kind() == Semicolon => {
                w.space_if(words::is_spaced_after_comma(w, semicolon.range()));
                w.line(Line::Soft);
            }
            Some(_) => w.space(),
            None => {}
        }
        indented_already(w, part);
    }
}

pub(super) fn function(w: &mut Writer<'_>, function: Node<'_>) {
    let Some(body) = function.children().last() else { return };
    // Melang's `@name`.
    let sigil = function.token(At);
    if let Some(sigil) = sigil {
        w.token(sigil);
    }
    let signature = function.parts().skip(usize::from(sigil.is_some()));
    spaced(w, signature.take_while(|part| part.kind() != Block));
    blocks::before_brace(w, body, true);
    node(w, body);
}
