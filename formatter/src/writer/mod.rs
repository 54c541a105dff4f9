//! Builds a document token by token, and puts each comment back between the same two tokens.
//!
//! Layout code never sees a comment. When a token is written, the comments before it are spliced
//! into the layout that was asked for since the last one: those that trail the last token go right
//! after the groups that it closed, and the others right before the groups that this one opens.

mod endings;

use mote_syntax::{SyntaxKind, TextRange, TextSize, Token, Tree};

use crate::{
    Options,
    comments::{Run, clings, line_ends},
    document::{Group, Item, Line},
    kept::Kept,
    source::Source,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Joiner {
    Begin,
    End,
}

pub(crate) struct Writer<'s> {
    pub(crate) source: &'s Source<'s>,
    pub(crate) tree: &'s Tree,
    pub(crate) options: &'s Options,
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
    previous_range: TextRange,
    /// Whether an option has taken away the space before the next token.
    is_squeezed: bool,
    /// Whether the last thing written was a comment, ahead of its turn, that needs its line ended.
    owes_line: bool,
    /// Whether a line break would end the statement here.
    needs_one_line: bool,
}

impl<'s> Writer<'s> {
    pub(crate) fn new(
        source: &'s Source<'s>,
        tree: &'s Tree,
        options: &'s Options,
        kept: &'s Kept,
    ) -> Self {
        Self {
            source,
            tree,
            options,
            kept,
            comments: tree.comments(),
            written: TextSize::new(0),
            items: Vec::with_capacity(source.text.len() / 2),
            gap_start: 0,
            token_end: 0,
            previous: None,
            previous_range: TextRange::default(),
            is_squeezed: false,
            owes_line: false,
            needs_one_line: tree.language().line_joiners().is_some(),
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Item<'s>> {
        self.write_comments(SyntaxKind::Eof, TextSize::of(self.source.text));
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
        (self.previous, self.previous_range) = (Some(kind), range);
        self.is_squeezed = false;
    }

    /// Writes `range`, or all of the kept span that starts with it.
    fn write_source(&mut self, range: TextRange) {
        let Some(span) = self.kept.span_from(range.start()) else {
            self.items.push(Item::Text(&self.source.text[range]));
            return self.advance_to(range.end());
        };
        self.items.push(Item::Verbatim(&self.source.text[span]));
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
        let stands_apart = |kind: SyntaxKind| clings(kind) || kind.is_opener() || kind == Str;
        let is_newly_joined = self.is_squeezed
            && self.previous_range.end() < range.start()
            && !stands_apart(kind)
            && !self.previous.is_none_or(stands_apart);
        let previous = &self.source[self.previous_range];
        (is_suspect || is_newly_joined)
            && self.tree.language().would_fuse(previous, &self.source[range])
    }

    pub(crate) fn space(&mut self) {
        self.items.push(Item::Space);
    }

    pub(crate) fn space_if(&mut self, is_wanted: bool) {
        if is_wanted { self.space() } else { self.is_squeezed = true }
    }

    /// The kind of the last token written.
    pub(crate) fn previous(&self) -> Option<SyntaxKind> {
        self.previous
    }

    /// Whether the source has `next` on a later line than the last token written.
    pub(crate) fn breaks_before(&self, next: TextRange) -> bool {
        self.source.breaks_between(self.previous_range, next)
    }

    pub(crate) fn is_line_based(&self) -> bool {
        self.tree.language().line_joiners().is_some()
    }

    pub(crate) fn line(&mut self, line: Line) {
        match line {
            Line::Soft | Line::SoftBlank | Line::Fill if self.needs_one_line => {}
            _ => self.items.push(Item::Line(line)),
        }
    }

    /// A space, unless the group breaks.
    pub(crate) fn space_or_line(&mut self) {
        self.space();
        self.line(Line::Soft);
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

    /// Starts the later lines of `content` under its first token.
    pub(crate) fn align(&mut self, content: impl FnOnce(&mut Self)) {
        self.items.push(Item::Align);
        content(self);
        self.items.push(Item::Dedent);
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

    pub(crate) fn has_comment_before(&self, offset: TextSize) -> bool {
        self.comments.first().is_some_and(|comment| comment.start() < offset)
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
                (Some(Item::Group(_)), Item::EndGroup)
                | (Some(Item::Indent | Item::Align), Item::Dedent) => {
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
    matches!(item, Item::Group(_) | Item::Align | Item::HugPoint)
}

/// Whether a token looks right at the start of a line without more indentation.
fn starts_line_well(kind: SyntaxKind) -> bool {
    use SyntaxKind::*;
    kind.is_closer() || matches!(kind, Eof | LBrace | ElseKw | ElifKw | WhileKw)
}
