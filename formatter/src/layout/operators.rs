//! Operands with an operator or a comma between each two.

use mote_syntax::{Element, Node, SyntaxKind::*, TextRange, Token};

use super::{brackets::is_aligned, element, node, tight, words};
use crate::{
    document::{Group, Line},
    writer::Writer,
};

/// An operator, and the operand after it unless the language lets that be left out.
#[derive(Clone, Copy)]
struct Link<'t> {
    operator: Token<'t>,
    operand: Option<Node<'t>>,
    /// Where the author has broken the line.
    written_break: Option<Side>,
}

/// On which side of an operator a line ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Before,
    After,
}

struct Chain<'t> {
    range: TextRange,
    first: Node<'t>,
    links: Vec<Link<'t>>,
    /// Whether its later lines are indented.
    indents: bool,
}

/// Writes operators of one precedence as one chain.
pub(super) fn binary(w: &mut Writer<'_>, expr: Node<'_>, indents: bool) {
    // `i++` and `a + )`, where a language lets an operand be left out.
    if expr.children().nth(1).is_none() {
        return tight(w, expr.parts());
    }
    if expr.token(Colon).is_some() {
        return pair(w, expr);
    }
    let precedence = |expr: Node<'_>| w.tree.language().precedence(expr.tokens().next()?.kind());
    let level = precedence(expr);
    let mut links = Vec::new();
    let mut first = expr;
    while first.kind() == BinaryExpr && precedence(first) == level {
        let mut parts = first.parts();
        let (Some(Element::Node(left)), Some(Element::Token(operator)), Some(Element::Node(right))) =
            (parts.next(), parts.next(), parts.next())
        else {
            break;
        };
        links.push(Link::new(w, left.range(), operator, Some(right)));
        first = left;
    }
    links.reverse();
    Chain { range: expr.range(), first, links, indents }.write(w);
}

/// Writes CovScript's `key : value`, which is never broken before its `:`.
fn pair(w: &mut Writer<'_>, pair: Node<'_>) {
    let [key, colon, value] = pair.parts().collect::<Vec<_>>()[..] else { return };
    element(w, key);
    let is_written = || key.range().end() < colon.range().start();
    // `key: value` is as usual as `key : value`.
    let is_label = !is_written() && colon.range().end() < value.range().start();
    w.space_if(!is_label && w.options.space_around_operators.applies(is_written));
    element(w, colon);
    if matches!(value.kind(), Literal | NameRef | MemberExpr | IndexExpr) {
        // Such a value has no place of its own to break at.
        words::follow_or_break(w, colon, value);
    } else {
        words::follow(w, colon, value);
    }
}

/// Writes a node that has all its operands as children: `a ? b : c`, or `a, b, c` without brackets.
pub(super) fn flat(w: &mut Writer<'_>, expr: Node<'_>) {
    let mut parts = expr.parts().peekable();
    let Some(Element::Node(first)) = parts.next() else { return };
    let mut links = Vec::new();
    let mut previous = first.range();
    while let Some(Element::Token(operator)) = parts.next() {
        let operand = parts.next_if(|it| it.into_node().is_some()).and_then(Element::into_node);
        links.push(Link::new(w, previous, operator, operand));
        previous = operand.map_or(operator.range(), Node::range);
    }
    if links.is_empty() {
        return node(w, first);
    }
    Chain { range: expr.range(), first, links, indents: true }.write(w);
}

impl<'t> Link<'t> {
    fn new(
        w: &Writer<'_>,
        left: TextRange,
        operator: Token<'t>,
        operand: Option<Node<'t>>,
    ) -> Self {
        let breaks_before = w.source.breaks_between(left, operator.range());
        let breaks_after =
            operand.is_some_and(|it| w.source.breaks_between(operator.range(), it.range()));
        let written_break =
            if breaks_before { Some(Side::Before) } else { breaks_after.then_some(Side::After) };
        Self { operator, operand, written_break }
    }

    fn spans_lines(self, w: &Writer<'_>) -> bool {
        self.operand.is_some_and(|it| w.source.spans_lines(it.range()))
    }

    /// Writes the operator with a place to break on one `side` of it, and then the operand.
    fn write(self, w: &mut Writer<'_>, side: Side, line: Option<Line>, is_hugged: bool) {
        let (kind, range) = (self.operator.kind(), self.operator.range());
        let (side, space_before, space_after) = if kind == Comma {
            (Side::After, false, words::is_spaced_after_comma(w, range))
        } else {
            let is_spaced = kind.is_keyword()
                || words::is_spaced_around(w, w.options.space_around_operators, range);
            // In fscript, `a ++` at the end of a line ends the statement.
            let side = if matches!(kind, PlusPlus | MinusMinus) { Side::Before } else { side };
            (side, is_spaced, is_spaced)
        };
        let operator = |w: &mut Writer<'_>| {
            w.token(self.operator);
            w.space_if(space_after && self.operand.is_some());
        };
        let after_break = |w: &mut Writer<'_>| {
            if side == Side::Before {
                operator(w);
            }
            if is_hugged {
                w.hug_point();
            }
            if let Some(operand) = self.operand {
                node(w, operand);
            }
        };
        w.space_if(space_before);
        if side == Side::After {
            operator(w);
        }
        match line.filter(|_| side == Side::Before || self.operand.is_some()) {
            Some(line) => {
                w.line(line);
                if line == Line::Fill { w.group(Group::Plain, after_break) } else { after_break(w) }
            }
            None => after_break(w),
        }
    }
}

impl Chain<'_> {
    fn write(&self, w: &mut Writer<'_>) {
        let first_break = self.links.iter().find_map(|link| Some((link, link.written_break?)));
        let Some((link, side)) = first_break else { return self.fitted(w, true) };
        let second_row = match (side, link.operand) {
            (Side::After, Some(operand)) => operand.range(),
            _ => link.operator.range(),
        };
        let is_aligned = is_aligned(w.source, leftmost_operand(self.first).range(), second_row);
        // Rows that are not indented at all are under one another by chance.
        let is_indented = w.source.indentation(second_row.start()) > 0;
        let is_meant = (is_aligned && is_indented) || self.has_meant_rows(w);
        if is_meant && is_aligned {
            w.group(Group::Broken, |w| {
                w.align(|w| {
                    node(w, self.first);
                    self.rows(w, side);
                });
            });
        } else if is_meant {
            w.group(Group::Broken, |w| {
                node(w, self.first);
                self.indent(w, |w| self.rows(w, side));
            });
        } else {
            self.fitted(w, false);
        }
    }

    /// Breaks are meant in a long chain, in a text, and where there are comments to go with them.
    fn has_meant_rows(&self, w: &Writer<'_>) -> bool {
        let is_string =
            |operand: Node<'_>| operand.kind() == Template || operand.token(Str).is_some();
        let comments = w.tree.comments();
        let next_comment =
            comments.get(comments.partition_point(|it| it.start() < self.range.start()));
        w.source.is_long(self.range)
            || next_comment.is_some_and(|&it| self.range.contains_range(it))
            || self.links.iter().filter_map(|it| it.operand).chain([self.first]).any(is_string)
    }

    fn rows(&self, w: &mut Writer<'_>, usual_side: Side) {
        for link in &self.links {
            match link.written_break {
                Some(side) => link.write(w, side, Some(Line::Soft), false),
                // An operand of several lines breaks by itself.
                None => {
                    link.write(w, usual_side, (!link.spans_lines(w)).then_some(Line::Fill), false)
                }
            }
        }
    }

    /// On one line, or broken at every operator. If `may_hug`, an operand that was written over
    /// several lines does not break the chain.
    fn fitted(&self, w: &mut Writer<'_>, may_hug: bool) {
        let hugs = may_hug && w.source.spans_lines(self.range);
        let hugs_first = hugs && w.source.spans_lines(self.first.range());
        w.group(if hugs { Group::Hugging } else { Group::Plain }, |w| {
            if hugs_first {
                w.hug_point();
            }
            node(w, self.first);
            self.indent(w, |w| {
                for link in &self.links {
                    link.write(w, Side::Before, Some(Line::Soft), hugs && link.spans_lines(w));
                }
            });
        });
    }

    fn indent(&self, w: &mut Writer<'_>, content: impl FnOnce(&mut Writer<'_>)) {
        if self.indents { w.indent(content) } else { content(w) }
    }
}

fn leftmost_operand(mut expr: Node<'_>) -> Node<'_> {
    while expr.kind() == BinaryExpr
        && let Some(left) = expr.children().next()
    {
        expr = left;
    }
    expr
}
