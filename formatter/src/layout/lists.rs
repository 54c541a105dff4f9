//! Items in brackets: arguments, parameters, arrays and maps.

use mote_syntax::{Element, Node, SyntaxKind, SyntaxKind::*, TextSize};

use super::{
    brackets::{Brackets, Shape, is_aligned},
    element, expressions, words,
};
use crate::{
    BraceStyle, Policy,
    document::{Group, Line},
    source::Source,
    writer::Writer,
};

/// This many short literals are data, which fills its lines.
const MIN_TABLE_ITEMS: usize = 6;
const MAX_TABLE_ITEM_LEN: TextSize = TextSize::new(24);

struct List<'a> {
    source: &'a Source<'a>,
    kind: SyntaxKind,
    brackets: Brackets<'a>,
    /// The items and their commas.
    parts: &'a [Element<'a>],
    /// The index of the first part that the author put on a new line after another.
    second_row: Option<usize>,
    is_table: bool,
}

/// Writes a list on one line, in the rows that it was written in, or with an item on each line.
pub(super) fn bracketed(w: &mut Writer<'_>, node: Node<'_>) {
    let parts: Vec<_> = node.parts().collect();
    let Some((brackets, parts)) = Brackets::around(&parts) else { return empty(w, &parts) };
    let mut list = List {
        source: w.source,
        kind: node.kind(),
        brackets,
        parts,
        second_row: None,
        is_table: is_table(node),
    };
    list.second_row = (1..parts.len()).find(|&index| list.starts_row(index));

    let written = list.written_shape(w.is_line_based());
    let hugged = if written.is_none() { list.hugged_item(w.is_line_based()) } else { None };
    let shape = written.unwrap_or(if hugged.is_some() { Shape::Hugging } else { Shape::Free });
    let has_rows = written.is_some() && list.keeps_rows();
    brackets.write(w, shape, list.padding(w), |w| {
        for (index, &part) in parts.iter().enumerate() {
            if list.may_break_before(index) {
                let line = list.line_before(w, index, has_rows);
                let previous = parts[index - 1];
                w.space_if(
                    previous.kind() != Comma || words::is_spaced_after_comma(w, previous.range()),
                );
                if let Some(line) = line {
                    w.line(line);
                }
                if line == Some(Line::Fill) {
                    w.group(Group::Plain, |w| element(w, part));
                    continue;
                }
            }
            if hugged == Some(index) { hug(w, part) } else { element(w, part) }
        }
    });
}

fn empty(w: &mut Writer<'_>, parts: &[Element<'_>]) {
    let [Element::Token(open), Element::Token(close)] = *parts else { return };
    w.token(open);
    w.group(Group::Plain, |w| w.indent(|w| w.comments_before(close)));
    let is_body = open.kind() == LBrace && w.options.brace_style != BraceStyle::SameLine;
    if is_body && w.source.starts_line(open.range().start()) && w.breaks_before(close.range()) {
        w.line(Line::Hard);
    }
    w.token(close);
}

fn hug(w: &mut Writer<'_>, item: Element<'_>) {
    match item {
        // The list is opened sooner than the function's parameters are.
        Element::Node(function) if function.kind() == FnExpr && !w.is_line_based() => {
            expressions::function(w, function, |w| w.hug_point());
        }
        _ => {
            w.hug_point();
            element(w, item);
        }
    }
}

impl List<'_> {
    fn is_map(&self) -> bool {
        matches!(self.kind, MapExpr | InitList | EnumList)
    }

    fn has_last_comma(&self) -> bool {
        self.parts.last().is_some_and(|it| it.kind() == Comma)
    }

    /// Before each item but the first, and before the comma of one that fscript leaves out.
    fn may_break_before(&self, index: usize) -> bool {
        index > 0 && (self.parts[index].kind() != Comma || self.parts[index - 1].kind() == Comma)
    }

    fn starts_row(&self, index: usize) -> bool {
        let part = self.parts[index];
        // A comma that starts a line goes back to its item, and the next item starts the line.
        let follows_item = index > 1 && !self.may_break_before(index - 1);
        let previous = self.parts[index - 1 - usize::from(follows_item)];
        self.may_break_before(index) && self.source.breaks_between(previous.range(), part.range())
    }

    /// The shape that the author asks for, with line breaks or with a comma after the last item.
    fn written_shape(&self, is_line_based: bool) -> Option<Shape> {
        let Self { source, brackets, .. } = *self;
        let is_round = brackets.open.kind() == LParen;
        if self.has_last_comma() {
            return Some(Shape::Open);
        }
        if brackets.starts_below(source) {
            let is_meant = self.is_map() || self.second_row.is_some() || is_line_based;
            return match brackets.opened(source) {
                Some(shape) if is_round => Some(shape),
                opened => (opened.is_some() || is_meant).then_some(Shape::Open),
            };
        }
        let second_row = self.parts[self.second_row?].range();
        let is_meant = self.kind == ArrayExpr || self.is_table || source.is_long(brackets.range());
        if brackets.ends_above(source) {
            is_meant.then_some(Shape::Open)
        } else if is_aligned(source, self.parts[0].range(), second_row) {
            Some(Shape::Aligned)
        } else {
            is_meant.then_some(if is_round { Shape::Hanging } else { Shape::Open })
        }
    }

    /// Whether items that share a line go on doing so. A single row of a map, or one with a comma
    /// after it, asks for an item on each line.
    fn keeps_rows(&self) -> bool {
        self.second_row.is_some()
            || !matches!(self.kind, MapExpr | EnumList) && !self.has_last_comma()
    }

    /// The index of the item that may spread over lines while the list itself is not broken.
    fn hugged_item(&self, is_line_based: bool) -> Option<usize> {
        let is_unbroken = self.second_row.is_none() && !self.brackets.starts_below(self.source);
        let written =
            self.parts.iter().position(|it| is_unbroken && self.source.spans_lines(it.range()));
        let last = self.parts.last()?.into_node()?;
        let has_body =
            matches!(last.kind(), FnExpr | ArrayExpr | MapExpr) && last.children().next().is_some();
        written
            .or((self.kind == ArgList && has_body && !is_line_based).then(|| self.parts.len() - 1))
    }

    fn line_before(&self, w: &Writer<'_>, index: usize, has_rows: bool) -> Option<Line> {
        let item = self.parts[index].range();
        if w.has_blank_line_before(item.start()) {
            Some(Line::SoftBlank)
        } else if !has_rows && !self.is_table || self.starts_row(index) {
            Some(Line::Soft)
        } else {
            // An item of several lines breaks by itself.
            (!self.source.spans_lines(item)).then_some(Line::Fill)
        }
    }

    fn padding(&self, w: &Writer<'_>) -> Policy {
        match (self.kind, w.options.space_inside_lists) {
            (ArgList | ParamList | Pattern, _) => w.options.space_inside_parentheses,
            // wrench's empty table, `{:}`.
            _ if self.parts[0].kind() == Colon => Policy::Never,
            (InitList | EnumList, Policy::Never) => Policy::Always,
            (_, padding) => padding,
        }
    }
}

/// An array of numbers, or many short literals. fscript's `array_push(a, 1, 2)` has a name first.
fn is_table(list: Node<'_>) -> bool {
    let is_cell = |item: Node<'_>| {
        (item.kind() == Literal || is_number(item)) && item.range().len() <= MAX_TABLE_ITEM_LEN
    };
    let is_data = || {
        list.children().nth(MIN_TABLE_ITEMS - 1).is_some() && list.children().skip(1).all(is_cell)
    };
    match list.kind() {
        ArrayExpr => list.children().all(is_number) || is_data(),
        ArgList => is_data(),
        _ => false,
    }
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
