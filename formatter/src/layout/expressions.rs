use mote_syntax::{Element, Node, SyntaxKind::*, Token};

use super::{element, node, tight};
use crate::{
    document::{Group, Line},
    writer::Writer,
};

/// A chain with this many method calls is broken at its dots rather than inside its arguments.
const LONG_CHAIN: usize = 3;

/// Writes `content` between brackets, on indented lines of its own if it does not fit.
pub(super) fn in_brackets(
    w: &mut Writer<'_>,
    group: Group,
    open: Token<'_>,
    close: Token<'_>,
    content: impl FnOnce(&mut Writer<'_>),
) {
    enclosed(w, group, Line::Soft, [open, close], content);
}

/// As [`in_brackets`], with `padding` inside each bracket.
pub(super) fn enclosed(
    w: &mut Writer<'_>,
    group: Group,
    padding: Line,
    [open, close]: [Token<'_>; 2],
    content: impl FnOnce(&mut Writer<'_>),
) {
    w.group(group, |w| {
        w.token(open);
        w.indent(|w| {
            w.line(padding);
            content(w);
            w.comments_before(close);
        });
        w.line(padding);
        w.token(close);
    });
}

/// Writes a part that brackets indent already, so its later lines need no more.
pub(super) fn alone_in_brackets(w: &mut Writer<'_>, part: Element<'_>) {
    match part {
        Element::Node(inner) if inner.kind() == BinaryExpr && inner.children().nth(1).is_some() => {
            binary(w, inner, false)
        }
        _ => element(w, part),
    }
}

pub(super) fn parenthesized(w: &mut Writer<'_>, expr: Node<'_>) {
    let parts: Vec<_> = expr.parts().collect();
    match parts[..] {
        [Element::Token(open), inner, Element::Token(close)] if inner.kind() == BinaryExpr => {
            in_brackets(w, Group::Plain, open, close, |w| alone_in_brackets(w, inner));
        }
        _ => tight(w, parts.into_iter()),
    }
}

/// Writes operators of one precedence as one chain, which breaks before each of them.
pub(super) fn binary(w: &mut Writer<'_>, expr: Node<'_>, indents: bool) {
    let precedence =
        |w: &Writer<'_>, expr: Node<'_>| w.tree.language().precedence(expr.tokens().next()?.kind());
    let level = precedence(w, expr);
    let mut links = Vec::new();
    let mut first = expr;
    while first.kind() == BinaryExpr && precedence(w, first) == level {
        let mut parts = first.parts();
        let (Some(Element::Node(left)), Some(operator), Some(right)) =
            (parts.next(), parts.next(), parts.next())
        else {
            break;
        };
        links.push((operator, right));
        first = left;
    }
    let rest = |w: &mut Writer<'_>| {
        for &(operator, right) in links.iter().rev() {
            w.line(Line::Spaced);
            element(w, operator);
            w.space();
            element(w, right);
        }
    };
    w.group(Group::Plain, |w| {
        node(w, first);
        if indents { w.indent(rest) } else { rest(w) }
    });
}

/// Writes `a ? b : c`, which breaks before both operators.
pub(super) fn conditional(w: &mut Writer<'_>, expr: Node<'_>) {
    let mut parts = expr.parts();
    w.group(Group::Plain, |w| {
        tight(w, parts.next().into_iter());
        w.indent(|w| {
            for part in parts {
                if matches!(part.kind(), Question | Colon) {
                    w.line(Line::Spaced)
                } else {
                    w.space()
                }
                element(w, part);
            }
        });
    });
}

/// Writes `new S(args) { values }`.
pub(super) fn new(w: &mut Writer<'_>, expr: Node<'_>) {
    for part in expr.parts() {
        if matches!(part.kind(), NameRef | InitList) {
            w.space();
        }
        element(w, part);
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
    let is_method = |index: usize| {
        links[index].kind() == MemberExpr
            && links.get(index + 1).is_some_and(|it| it.kind() == CallExpr)
    };
    let is_long = (0..links.len()).filter(|&index| is_method(index)).count() >= LONG_CHAIN;
    let rest = |w: &mut Writer<'_>| {
        for (index, link) in links.iter().enumerate() {
            if is_long && is_method(index) {
                w.line(Line::Soft);
            }
            tight(w, link.parts().skip(1));
        }
    };
    if is_long {
        w.group(Group::Plain, |w| {
            node(w, first);
            w.indent(rest);
        });
    } else {
        node(w, first);
        rest(w);
    }
}

/// Writes `fn (x) { ... }`. A body of one simple statement stays on its line if it was and fits.
pub(super) fn function(w: &mut Writer<'_>, function: Node<'_>) {
    for part in function.parts() {
        match part {
            Element::Token(keyword) => w.token(keyword),
            Element::Node(params) if params.kind() == ParamList => {
                w.space();
                for (index, part) in params.parts().enumerate() {
                    if index > 1 && part.kind() == Param {
                        w.space();
                    }
                    element(w, part);
                }
            }
            Element::Node(body) => {
                w.space();
                short_body(w, body);
            }
        }
    }
}

fn short_body(w: &mut Writer<'_>, body: Node<'_>) {
    match body.parts().take(4).collect::<Vec<_>>()[..] {
        [Element::Token(open), only, Element::Token(close)]
            if matches!(only.kind(), ReturnStmt | ExprStmt)
                && !w.has_line_end_between(open.range().end(), only.range().start()) =>
        {
            enclosed(w, Group::Plain, Line::Spaced, [open, close], |w| element(w, only));
        }
        _ => node(w, body),
    }
}
