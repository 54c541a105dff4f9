//! Operands: parentheses, calls and members, `new`, and functions as values.

use std::ops::Range;

use mote_syntax::{Element, Node, SyntaxKind::*, TextRange};

use super::{
    blocks,
    brackets::{Brackets, Shape},
    element, indented_already, node, tight, words,
};
use crate::{
    BraceStyle, Policy,
    document::{Group, Line},
    writer::Writer,
};

/// A chain with this many method calls is broken at its dots rather than inside its arguments.
const LONG_CHAIN: usize = 3;

pub(super) fn parenthesized(w: &mut Writer<'_>, expr: Node<'_>) {
    let parts: Vec<_> = expr.parts().collect();
    let Some((brackets, &[inner])) = Brackets::around(&parts) else {
        return tight(w, expr.parts());
    };
    let padding = w.options.space_inside_parentheses;
    enclosed(w, brackets, padding, inner, inner.kind() == BinaryExpr);
}

/// Writes one expression in brackets. They are opened if the author has opened them, or if they
/// `may_open` and it does not fit.
pub(super) fn enclosed(
    w: &mut Writer<'_>,
    brackets: Brackets<'_>,
    padding: Policy,
    inner: Element<'_>,
    may_open: bool,
) {
    if let Some(shape) = brackets.opened(w.source) {
        brackets.write(w, shape, padding, |w| indented_already(w, inner));
    } else if !may_open {
        brackets.write_closed(w, padding, |w| element(w, inner));
    } else if w.source.spans_lines(inner.range()) {
        brackets.write(w, Shape::Hugging, padding, |w| {
            w.hug_point();
            element(w, inner);
        });
    } else {
        brackets.write(w, Shape::Free, padding, |w| indented_already(w, inner));
    }
}

/// Writes `new S(args) { values }`.
pub(super) fn new(w: &mut Writer<'_>, expr: Node<'_>) {
    for part in expr.parts() {
        match part {
            Element::Node(values) if values.kind() == InitList => {
                blocks::before_brace(w, values, false)
            }
            _ if part.kind() == NameRef => w.space(),
            _ => {}
        }
        element(w, part);
    }
}

/// Writes fscript's `if(a, b, c)`. Its `return (a)` is such a call too, but is seldom meant as one.
pub(super) fn form(w: &mut Writer<'_>, form: Node<'_>) {
    for part in form.parts() {
        element(w, part);
        if part.kind() == ReturnKw && w.source.is_spaced_after(part.range()) {
            w.space();
        }
    }
}

/// Writes an operand and the calls, members and indexes that follow it.
pub(super) fn chain(w: &mut Writer<'_>, expr: Node<'_>) {
    let mut links = Vec::new();
    let mut first = expr;
    while matches!(first.kind(), CallExpr | MemberExpr | IndexExpr | SliceExpr | IntrinsicExpr)
        && let Some(object) = first.children().next()
    {
        links.push(first);
        first = object;
    }
    links.reverse();
    let source = w.source;
    let is_method = |index: usize| {
        links[index].kind() == MemberExpr
            && links.get(index + 1).is_some_and(|it| it.kind() == CallExpr)
    };
    let starts_row = |index: usize| {
        let object = index.checked_sub(1).map_or(first, |previous| links[previous]);
        let member = links[index].range();
        let is_broken = match links[index].kind() {
            MemberExpr => source.spans_lines(TextRange::new(object.range().end(), member.end())),
            IntrinsicExpr => {
                links[index].tokens().any(|it| source.breaks_between(object.range(), it.range()))
            }
            _ => false,
        };
        is_broken && (is_method(index) || source.is_long(member))
    };
    let write = |w: &mut Writer<'_>, indexes: Range<usize>, breaks: &dyn Fn(usize) -> bool| {
        for index in indexes {
            if breaks(index) {
                w.line(Line::Soft);
            }
            link(w, links[index]);
        }
    };
    let all = 0..links.len();
    let is_long = all.clone().filter(|&index| is_method(index)).count() >= LONG_CHAIN;
    if let Some(second_row) = all.clone().find(|&index| starts_row(index)) {
        let is_broken_throughout = is_long && !(0..second_row).any(is_method);
        let indented = if is_broken_throughout { 0 } else { second_row };
        w.group(Group::Broken, |w| {
            node(w, first);
            write(w, 0..indented, &starts_row);
            w.indent(|w| write(w, indented..links.len(), &starts_row));
        });
    } else if is_long && !source.spans_lines(expr.range()) {
        w.group(Group::Plain, |w| {
            node(w, first);
            w.indent(|w| write(w, all, &is_method));
        });
    } else {
        node(w, first);
        write(w, all, &|_| false);
    }
}

/// Writes what `link` adds to its object.
fn link(w: &mut Writer<'_>, link: Node<'_>) {
    if link.kind() == IndexExpr {
        let parts: Vec<_> = link.parts().skip(1).collect();
        if let Some((brackets, &[index])) = Brackets::around(&parts) {
            let padding = match w.options.space_inside_parentheses {
                Policy::Preserve => Policy::Preserve,
                Policy::Always | Policy::Never => Policy::Never,
            };
            return enclosed(w, brackets, padding, index, false);
        }
    }
    tight(w, link.parts().skip(1));
}

/// Writes `fn (x) { ... }`. A body of one simple statement stays on its line if it was and fits.
pub(super) fn function(
    w: &mut Writer<'_>,
    function: Node<'_>,
    after_parameters: impl FnOnce(&mut Writer<'_>),
) {
    let parts: Vec<_> = function.parts().collect();
    let [keyword, parameters, Element::Node(body)] = parts[..] else { return };
    element(w, keyword);
    w.space_if(words::wants_space(w, keyword, parameters));
    element(w, parameters);
    after_parameters(w);
    blocks::space_beside(w, body.range());
    if w.options.brace_style != BraceStyle::SameLine && w.breaks_before(body.range()) {
        w.line(Line::Hard);
    }
    let parts: Vec<_> = body.parts().take(4).collect();
    match Brackets::around(&parts) {
        Some((braces, &[only]))
            if matches!(only.kind(), ReturnStmt | ExprStmt) && !braces.starts_below(w.source) =>
        {
            braces.write(w, Shape::Free, Policy::Always, |w| element(w, only));
        }
        _ => node(w, body),
    }
}
