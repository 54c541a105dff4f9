//! Builds a document token by token, and puts each comment back between the same two tokens.
//!
//! Layout code never sees a comment. When a token is written, the comments before it are spliced
//! into the layout that was asked for since the last one: those that trail the last token go right
//! after the groups that it closed, and the others right before the groups that this one opens.

use mote_syntax::{SyntaxKind, TextRange, TextSize, Token, Tree};

use crate::{
    comments::{Run, clings, is_plain_line_comment, line_ends},
    document::{Group, Item, Line},
    kept::Kept,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Joiner {
    Begin,
    End,
}

pub(crate) struct Writer<'s> {
    source: &'s str,
    pub(crate) tree: &'s Tree,
    kept: &'s Kept,
    /// The comments not yet written.
    comments: &'s [TextRange],
    /// The end of the last token or comment written.
    written: TextSize,
    items: Vec<Item<'s>>,
    /// Where the layout between the last token and the next starts in `items`.
    gap_start: usize,
    /// The same, but comments do not move it.
    token_end: usize,
    previous: Option<SyntaxKind>,
    previous_text: &'s str,
    /// Whether the last thing written was a comment, ahead of its turn, that needs its line ended.
    owes_line: bool,
    /// Whether a line break would end the statement here.
    needs_one_line: bool,
}

impl<'s> Writer<'s> {
    pub(crate) fn new(source: &'s str, tree: &'s Tree, kept: &'s Kept) -> Self {
        Self {
            source,
            tree,
            kept,
            comments: tree.comments(),
            written: TextSize::new(0),
            items: Vec::with_capacity(source.len() / 2),
            gap_start: 0,
            token_end: 0,
            previous: None,
            previous_text: "",
            owes_line: false,
            needs_one_line: tree.language().line_joiners().is_some(),
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Item<'s>> {
        self.write_comments(SyntaxKind::Eof, TextSize::of(self.source));
        self.items
    }

    pub(crate) fn token(&mut self, token: Token<'_>) {
        self.atom(token.kind(), token.range());
    }

    /// Writes a range of the source as it is, comments and all.
    pub(crate) fn atom(&mut self, kind: SyntaxKind, range: TextRange) {
        self.write_comments(kind, range.start());
        if range.start() < self.written {
            self.drop_lines_in_gap();
        } else {
            if self.kept.starts_line(range.start()) {
                self.break_line(kind);
            }
            if self.would_fuse_with(kind, range) {
                self.space();
            }
            self.write_source(range);
        }
        (self.gap_start, self.token_end) = (self.items.len(), self.items.len());
        (self.previous, self.previous_text) = (Some(kind), &self.source[range]);
    }

    /// Writes `range`, or all of the kept span that starts with it.
    fn write_source(&mut self, range: TextRange) {
        let Some(span) = self.kept.span_from(range.start()) else {
            self.items.push(Item::Text(&self.source[range]));
            return self.advance_to(range.end());
        };
        self.items.push(Item::Verbatim(&self.source[span]));
        self.owes_line = true;
        self.advance_to(span.end());
    }

    /// Whether the next token would be read together with the last one: `- -x`.
    fn would_fuse_with(&self, kind: SyntaxKind, range: TextRange) -> bool {
        use SyntaxKind::*;
        // Asking the lexer is slow, so only pairs that fuse in some language get that far.
        let is_suspect = match self.previous {
            Some(Minus | Plus) => matches!(kind, Minus | Plus | MinusMinus | PlusPlus),
            Some(Float) => matches!(kind, Dot | Ellipsis),
            Some(Int) => matches!(kind, Dot | Intrinsic | Ellipsis),
            Some(Dot) => self.source[range].starts_with('_'),
            _ => false,
        };
        is_suspect && self.tree.language().would_fuse(self.previous_text, &self.source[range])
    }

    pub(crate) fn space(&mut self) {
        self.items.push(Item::Space);
    }

    pub(crate) fn is_line_based(&self) -> bool {
        self.tree.language().line_joiners().is_some()
    }

    pub(crate) fn line(&mut self, line: Line) {
        match line {
            Line::Soft if self.needs_one_line => {}
            Line::Spaced | Line::SpacedOrBlank | Line::Fill if self.needs_one_line => self.space(),
            _ => self.items.push(Item::Line(line)),
        }
    }

    pub(crate) fn hug_point(&mut self) {
        self.items.push(Item::HugPoint);
    }

    pub(crate) fn group(&mut self, group: Group, content: impl FnOnce(&mut Self)) {
        self.items.push(Item::Group(group));
        content(self);
        self.items.push(Item::EndGroup);
    }

    pub(crate) fn indent(&mut self, content: impl FnOnce(&mut Self)) {
        self.items.push(Item::Indent);
        content(self);
        self.items.push(Item::Dedent);
    }

    /// Writes the comments before `closer` now, while the indentation is that of the content.
    pub(crate) fn comments_before(&mut self, closer: Token<'_>) {
        self.write_comments(closer.kind(), closer.range().start());
    }

    /// Writes the line comments that end the body of a `case`, which has no closer of its own: those
    /// that are indented further than the next case, or all of them after the last.
    pub(crate) fn comments_ending_case(&mut self) {
        let Some(next) = self
            .tree
            .token_after(self.written)
            .filter(|next| self.has_comment_before(next.range().start()))
        else {
            return;
        };
        let indentation = |offset: TextSize| {
            let line = self.source[..offset.into()].rsplit('\n').next().unwrap_or_default();
            line.len() - line.trim_start().len()
        };
        let trails_code =
            |comment: TextRange| !self.has_line_end_between(self.written, comment.start());
        let is_deeper = |comment: TextRange| {
            next.kind().is_closer()
                || indentation(comment.start()) > indentation(next.range().start())
        };
        let is_inside = |&&comment: &&TextRange| {
            comment.end() <= next.range().start()
                && is_plain_line_comment(&self.source[comment])
                && (trails_code(comment) || is_deeper(comment))
        };
        if let Some(last) = self.comments.iter().take_while(is_inside).last() {
            self.write_comments(SyntaxKind::Eof, last.end());
            self.owes_line = true;
        }
    }

    fn joiner(&self, comment: TextRange) -> Option<Joiner> {
        let index = self
            .tree
            .language()
            .line_joiners()?
            .iter()
            .position(|&it| it == self.source[comment].trim_end())?;
        Some([Joiner::Begin, Joiner::End][index])
    }

    /// Writes the comments up to the one that ends joined lines, if that comes next, at a header's indentation.
    pub(crate) fn comments_ending_joined_lines(&mut self) {
        let next = self
            .tree
            .token_after(self.written)
            .map_or(TextSize::of(self.source), |it| it.range().start());
        let mut before_next = self.comments.iter().take_while(|it| it.end() <= next);
        let end = before_next
            .find(|&&it| self.joiner(it).is_some() || !is_plain_line_comment(&self.source[it]));
        if let Some(end) = end.filter(|&&it| self.joiner(it) == Some(Joiner::End)) {
            self.write_comments(SyntaxKind::Eof, end.end());
            self.owes_line = true;
        }
    }

    /// As [`Self::comments_before`], for the keyword that ends a block.
    pub(crate) fn comments_before_keyword(&mut self, keyword: Token<'_>) {
        self.write_comments(SyntaxKind::Eof, keyword.range().start());
    }

    pub(crate) fn has_comment_before(&self, offset: TextSize) -> bool {
        self.comments.first().is_some_and(|comment| comment.start() < offset)
    }

    /// Whether only spaces lie between two places in the source.
    pub(crate) fn are_side_by_side(&self, start: TextSize, end: TextSize) -> bool {
        self.source[TextRange::new(start, end)].trim_matches([' ', '\t']).is_empty()
    }

    pub(crate) fn has_line_end_between(&self, start: TextSize, end: TextSize) -> bool {
        self.source[TextRange::new(start, end)].contains(['\n', '\r'])
    }

    /// Whether the source has a blank line before the token at `offset` and the comments above it.
    pub(crate) fn has_blank_line_before(&self, offset: TextSize) -> bool {
        let mut from = self.written;
        let stops = self.comments.iter().take_while(|comment| comment.start() < offset).copied();
        let mut gaps = stops.chain([TextRange::empty(offset)]).map(|stop| {
            let gap = TextRange::new(from.min(stop.start()), stop.start());
            from = stop.end();
            line_ends(&self.source[gap])
        });
        gaps.find(|&count| count > 0).is_some_and(|count| count > 1)
    }

    fn advance_to(&mut self, offset: TextSize) {
        self.written = offset;
        while self.has_comment_before(offset) {
            if let Some(joiner) = self.joiner(self.comments[0]) {
                self.needs_one_line = joiner == Joiner::End;
            }
            self.comments = &self.comments[1..];
        }
    }

    /// Makes sure that the next token, of kind `next`, is not on the line of the last.
    fn break_line(&mut self, next: SyntaxKind) {
        let gap = &self.items[self.token_end..];
        let is_break = |it: &Item<'_>| matches!(it, Item::Line(_)) && it.forces_break();
        if self.token_end == 0 || gap.iter().any(is_break) {
            return;
        }
        let (index, line) = match gap.iter().rposition(|it| matches!(it, Item::Line(_))) {
            Some(possible_break) => (possible_break, Line::Hard),
            None => {
                let line = if starts_line_well(next) { Line::Hard } else { Line::Continuation };
                (gap.len() - gap.iter().rev().take_while(|it| opens(it)).count(), line)
            }
        };
        self.items.insert(self.token_end + index, Item::Line(line));
    }

    /// Inside a kept span the source has been copied already; only groups and indents that
    /// reach out of it are kept.
    fn drop_lines_in_gap(&mut self) {
        for item in self.items.split_off(self.gap_start) {
            match (self.items.last(), item) {
                (_, Item::Space | Item::Line(_) | Item::HugPoint) => {}
                // The printer would look past each empty group for text.
                (Some(Item::Group(_)), Item::EndGroup) | (Some(Item::Indent), Item::Dedent) => {
                    self.items.pop();
                }
                _ => self.items.push(item),
            }
        }
    }

    /// Splices in the comments before the token of kind `next` that starts at `start`.
    fn write_comments(&mut self, next: SyntaxKind, start: TextSize) {
        if start < self.written || !self.owes_line && !self.has_comment_before(start) {
            return;
        }
        let run = Run::read(
            self.source,
            self.kept,
            self.comments,
            TextRange::new(self.written, start),
            next,
            !self.is_line_based(),
            self.owes_line || self.written == TextSize::new(0),
        );
        let mut layout = self.items.split_off(self.gap_start);
        let closes = |item: &&Item<'_>| matches!(item, Item::EndGroup | Item::Dedent);
        self.items.extend(layout.drain(..layout.iter().take_while(closes).count()));
        let mut opened =
            layout.split_off(layout.len() - layout.iter().rev().take_while(|it| opens(it)).count());
        let is_break_point =
            starts_line_well(next) || layout.iter().any(|it| matches!(it, Item::Line(_)));
        let new_line = |line_ends| match line_ends {
            _ if !is_break_point => Line::Continuation,
            2.. => Line::Blank,
            _ => Line::Hard,
        };
        let after_bracket =
            matches!(self.previous, Some(SyntaxKind::LParen | SyntaxKind::LBracket));

        for (index, comment) in run.trailing().iter().enumerate() {
            if index > 0 || comment.ends_line || !after_bracket {
                self.space();
            }
            self.items.push(comment.item);
        }
        self.items.append(&mut layout);
        if self.owes_line
            || run.trailing().last().is_some_and(|last| last.ends_line || !clings(next))
        {
            self.line(new_line(1));
        }

        let (standalone, lines_after) = run.standalone();
        // A blank line after code is for the layout to keep, but it asks for none before a closer.
        let keeps_blank = clings(next) && !self.previous.is_some_and(SyntaxKind::is_opener);
        for (index, comment) in standalone.iter().enumerate() {
            match comment.lines_before {
                0 => self.space(),
                _ if index == 0 && !keeps_blank => self.line(new_line(1)),
                count => self.line(new_line(count)),
            }
            self.items.push(comment.item);
        }
        if !standalone.is_empty() {
            self.line(new_line(if clings(next) { 1 } else { lines_after }));
        }

        for comment in run.leading() {
            if !self.previous.is_some_and(SyntaxKind::is_opener) {
                self.space();
            }
            self.items.extend([comment.item, Item::Space]);
        }
        self.items.append(&mut opened);
        self.gap_start = self.items.len();
        self.owes_line = run.end > start;
        self.advance_to(run.end);
    }
}

/// Whether `item` belongs with the token after it.
fn opens(item: &Item<'_>) -> bool {
    matches!(item, Item::Group(_) | Item::HugPoint)
}

/// Whether a token looks right at the start of a line without more indentation.
fn starts_line_well(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    kind.is_closer() || matches!(kind, Eof | LBrace | ElseKw | ElifKw | WhileKw)
}
