//! Items separated by commas.

use mote_syntax::{Element, Node, SyntaxKind::*};

use super::{element, expressions};
use crate::{
    document::{Group, Line},
    writer::Writer,
};

/// Writes arguments, parameters, an array or a map: on one line, or one item to a line.
pub(super) fn bracketed(w: &mut Writer<'_>, list: Node<'_>) {
    let parts: Vec<_> = list.parts().collect();
    let [Element::Token(open), ref items @ .., Element::Token(close)] = parts[..] else { return };
    let Some(&last) = items.last() else {
        w.token(open);
        w.group(Group::Plain, |w| w.indent(|w| w.comments_before(close)));
        return w.token(close);
    };
    // A comma after the last item, or a map that starts on a new line, asks for one item to a line.
    let starts_below = (matches!(list.kind(), MapExpr | InitList | EnumList) || w.is_line_based())
        && w.has_line_end_between(open.range().end(), items[0].range().start());
    // Numbers fill their lines, and keep the rows that they were written in.
    let is_table = list.kind() == ArrayExpr && list.children().all(is_number);
    let starts_row = |w: &Writer<'_>, index: usize| {
        is_table
            && items[index].kind() != Comma
            && w.has_line_end_between(items[index - 1].range().end(), items[index].range().start())
    };
    let has_rows = (1..items.len()).any(|index| starts_row(w, index));
    let group = match last {
        _ if last.kind() == Comma || starts_below || has_rows => Group::Broken,
        Element::Node(last) if !w.is_line_based() && list.kind() == ArgList && can_hug(last) => {
            Group::Hugging
        }
        _ => Group::Plain,
    };

    let padding =
        if matches!(list.kind(), InitList | EnumList) { Line::Spaced } else { Line::Soft };
    expressions::enclosed(w, group, padding, [open, close], |w| {
        for (index, &item) in items.iter().enumerate() {
            if index > 0 && (item.kind() != Comma || items[index - 1].kind() == Comma) {
                w.line(match w.has_blank_line_before(item.range().start()) {
                    true => Line::SpacedOrBlank,
                    false if is_table && !starts_row(w, index) => Line::Fill,
                    false => Line::Spaced,
                });
            }
            if group == Group::Hugging && index + 1 == items.len() {
                w.hug_point();
            }
            element(w, item);
        }
    });
}

/// Whether a last argument may open on the line of its call and close with it.
fn can_hug(argument: Node<'_>) -> bool {
    matches!(argument.kind(), FnExpr | ArrayExpr | MapExpr) && argument.children().next().is_some()
}

fn is_number(item: Node<'_>) -> bool {
    match item.kind() {
        Literal => item.tokens().all(|token| matches!(token.kind(), Int | Float | Char)),
        PrefixExpr => {
            item.children().all(|operand| operand.kind() == Literal && is_number(operand))
        }
        _ => false,
    }
}

/// Writes the values or targets of `a, b = b, a`.
pub(super) fn bare(w: &mut Writer<'_>, list: Node<'_>) {
    let mut parts = list.parts().peekable();
    let Some(first) = parts.next() else { return };
    if parts.peek().is_none() {
        return element(w, first);
    }
    w.group(Group::Plain, |w| {
        element(w, first);
        w.indent(|w| {
            for part in parts {
                if part.kind() != Comma {
                    w.line(Line::Spaced);
                }
                element(w, part);
            }
        });
    });
}
