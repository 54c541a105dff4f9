//! The comments at the end of a body: which are inside it, and which introduce what follows.

use mote_syntax::{SyntaxKind, TextRange, TextSize, Token};

use super::{Joiner, Writer};
use crate::comments::is_plain_line_comment;

impl<'s> Writer<'s> {
    /// Writes the comments before `closer` now, while the indentation is that of the content.
    pub(crate) fn comments_before(&mut self, closer: Token<'_>) {
        self.write_comments(closer.kind(), closer.range().start());
    }

    /// As [`Self::comments_before`], for the `}` or the keyword that ends a block. If that starts
    /// another clause, the comments that are level with it are left for it.
    pub(crate) fn comments_ending_block(&mut self, end: Token<'_>) {
        let start = end.range().start();
        let comments = self.comments_up_to(start);
        let headings = comments.iter().rev().take_while(|&&it| self.is_heading(it, end)).count();
        if headings > 0 && self.starts_clause(end) {
            self.comments_through(comments.iter().rev().nth(headings));
        } else {
            self.write_comments(
                if end.kind().is_closer() { end.kind() } else { SyntaxKind::Eof },
                start,
            );
        }
    }

    fn starts_clause(&self, end: Token<'_>) -> bool {
        use SyntaxKind::*;
        let keyword = match end.kind() {
            RBrace => self
                .tree
                .token_after(end.range().end())
                .filter(|it| !self.source.breaks_between(end.range(), it.range())),
            _ => Some(end),
        };
        keyword.is_some_and(|it| matches!(it.kind(), ElseKw | ElifKw | CatchKw | UntilKw))
    }

    /// Whether `comment` is level with `next`, and so further out than the code above it.
    fn is_heading(&self, comment: TextRange, next: Token<'_>) -> bool {
        let indentation = |range: TextRange| self.source.indentation(range.start());
        is_plain_line_comment(&self.source[comment])
            && self.joiner(comment).is_none()
            && self.source.starts_line(comment.start())
            && indentation(comment) == indentation(next.range())
            && indentation(comment) < indentation(self.previous_range)
    }

    /// Writes the line comments that end the body of a `case`, which has no closer of its own: those
    /// that are indented further than the next case, or all of them after the last.
    pub(crate) fn comments_ending_case(&mut self) {
        let Some(next) = self.tree.token_after(self.written) else { return };
        let indentation = |range: TextRange| self.source.indentation(range.start());
        let trails_code =
            |comment| !self.source.breaks_between(TextRange::empty(self.written), comment);
        let is_deeper =
            |comment| next.kind().is_closer() || indentation(comment) > indentation(next.range());
        let is_inside = |&&comment: &&TextRange| {
            is_plain_line_comment(&self.source[comment])
                && (trails_code(comment) || is_deeper(comment))
        };
        let last = self.comments_up_to(next.range().start()).iter().take_while(is_inside).last();
        self.comments_through(last);
    }

    /// Writes the comments up to the one that ends joined lines, if that comes next, at a header's indentation.
    pub(crate) fn comments_ending_joined_lines(&mut self) {
        let next = self.tree.token_after(self.written);
        let next = next.map_or(TextSize::of(self.source.text), |it| it.range().start());
        let end = self
            .comments_up_to(next)
            .iter()
            .find(|&&it| self.joiner(it).is_some() || !is_plain_line_comment(&self.source[it]));
        self.comments_through(end.filter(|&&it| self.joiner(it) == Some(Joiner::End)));
    }

    /// The comments not yet written that start before `offset`.
    fn comments_up_to(&self, offset: TextSize) -> &'s [TextRange] {
        &self.comments[..self.comments.iter().take_while(|it| it.start() < offset).count()]
    }

    /// Writes the comments up to and including `last`, ahead of their turn.
    fn comments_through(&mut self, last: Option<&TextRange>) {
        if let Some(last) = last {
            self.write_comments(SyntaxKind::Eof, last.end());
            self.owes_line = true;
        }
    }
}
