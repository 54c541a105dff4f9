//! The ways in which a pair of brackets and their content spread over lines.

use mote_syntax::{Element, TextRange, Token};

use crate::{
    Policy,
    document::{Group, Line},
    source::Source,
    writer::Writer,
};

#[derive(Clone, Copy)]
pub(super) struct Brackets<'t> {
    pub(super) open: Token<'t>,
    pub(super) close: Token<'t>,
    /// From the first token inside to the last.
    pub(super) content: TextRange,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// On one line if that fits, and otherwise [`Shape::Open`].
    Free,
    /// As [`Shape::Free`], but the part after the hug point may spread over lines by itself.
    Hugging,
    /// The content is on indented lines of its own.
    Open,
    /// The same, but the closer ends the last of them.
    OpenAtStart,
    /// The content starts beside the opener, and its later lines are indented.
    Hanging,
    /// The same, but they start under the first.
    Aligned,
}

impl<'t> Brackets<'t> {
    /// The brackets that `parts` start and end with, and the parts between them, if there are any.
    pub(super) fn around<'p>(parts: &'p [Element<'t>]) -> Option<(Self, &'p [Element<'t>])> {
        let [Element::Token(open), ref inner @ .., Element::Token(close)] = *parts else {
            return None;
        };
        let content = inner.first()?.range().cover(inner.last()?.range());
        Some((Self { open, close, content }, inner))
    }

    pub(super) fn range(self) -> TextRange {
        self.open.range().cover(self.close.range())
    }

    pub(super) fn starts_below(self, source: &Source<'_>) -> bool {
        source.breaks_between(self.open.range(), self.content)
    }

    pub(super) fn ends_above(self, source: &Source<'_>) -> bool {
        source.breaks_between(self.content, self.close.range())
    }

    fn write_opener(self, w: &mut Writer<'_>, padding: Policy) {
        w.token(self.open);
        w.space_if(padding.applies(|| w.source.is_spaced_after(self.open.range())));
    }

    fn pad_closer(self, w: &mut Writer<'_>, padding: Policy) {
        w.space_if(padding.applies(|| w.source.is_spaced_before(self.close.range())));
    }

    /// The shape, if the author has opened the brackets on purpose.
    pub(super) fn opened(self, source: &Source<'_>) -> Option<Shape> {
        if !self.starts_below(source) {
            None
        } else if self.ends_above(source) {
            Some(Shape::Open)
        } else {
            source.is_long(self.range()).then_some(Shape::OpenAtStart)
        }
    }

    pub(super) fn write(
        self,
        w: &mut Writer<'_>,
        shape: Shape,
        padding: Policy,
        content: impl FnOnce(&mut Writer<'_>),
    ) {
        let group = match shape {
            Shape::Free => Group::Plain,
            Shape::Hugging => Group::Hugging,
            Shape::Open | Shape::OpenAtStart | Shape::Hanging | Shape::Aligned => Group::Broken,
        };
        let breaks_before_closer = matches!(shape, Shape::Free | Shape::Hugging | Shape::Open);
        let breaks_after_opener = breaks_before_closer || shape == Shape::OpenAtStart;
        let inside = |w: &mut Writer<'_>| {
            if breaks_after_opener {
                w.line(Line::Soft);
            }
            content(w);
            w.comments_before(self.close);
        };
        w.group(group, |w| {
            self.write_opener(w, padding);
            if shape == Shape::Aligned {
                w.align(inside)
            } else {
                w.indent(inside)
            }
            self.pad_closer(w, padding);
            if breaks_before_closer {
                w.line(Line::Soft);
            }
            w.token(self.close);
        });
    }

    /// Writes brackets that are no place to break a line.
    pub(super) fn write_closed(
        self,
        w: &mut Writer<'_>,
        padding: Policy,
        content: impl FnOnce(&mut Writer<'_>),
    ) {
        self.write_opener(w, padding);
        content(w);
        self.pad_closer(w, padding);
        w.token(self.close);
    }
}

/// Whether the author started the line of `later` under `first`.
pub(super) fn is_aligned(source: &Source<'_>, first: TextRange, later: TextRange) -> bool {
    !source.spans_lines(first) && source.column(first.start()) == source.indentation(later.start())
}
