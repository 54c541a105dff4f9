//! Grammars in which a statement is a line, and `end` closes a block.
//!
//! While a line is parsed the grammar sees nothing after it, so no mistake reaches into the next.

use super::Parser;
use crate::{
    SyntaxError,
    SyntaxKind::{self, *},
    TextRange,
    grammar::Lines,
};

pub(super) fn source_file(p: &mut Parser<'_>, rules: &Lines, open_blocks: i32) {
    p.open_braces = open_blocks;
    p.join_lines(rules.joiners);
    while !p.at(Eof) {
        p.line_statement();
    }
}

/// The keyword that opens a block.
#[derive(Clone, Copy)]
pub(crate) struct Opener {
    range: TextRange,
    indent: u16,
}

impl Parser<'_> {
    /// Makes the lines between each pair of `joiners` one.
    fn join_lines(&mut self, [begin, end]: [&str; 2]) {
        let (mut open, mut next_token): (Option<(TextRange, usize)>, _) = (None, 0);
        for lexeme in self.lexemes {
            if !lexeme.kind.is_trivia() {
                self.tokens[next_token].starts_line &=
                    open.is_none_or(|(_, first)| first == next_token);
                next_token += 1;
                continue;
            }
            let misplaced = match (self.text[lexeme.range].trim_end(), open) {
                (word, None) if word == begin => open.replace((lexeme.range, next_token)).is_some(),
                (word, _) if word == end => open.take().is_none(),
                (word, _) => word == begin,
            };
            if misplaced {
                self.errors.push(SyntaxError::new(
                    lexeme.range,
                    format!("`{begin}` and `{end}` must take turns"),
                ));
            }
        }
        if let Some((range, _)) = open {
            self.errors.push(SyntaxError::new(range, format!("this `{begin}` has no `{end}`")));
            self.halted = true;
        }
    }

    /// Parses one statement of a sequence, and always makes progress.
    pub(crate) fn line_statement(&mut self) {
        self.recovering = false;
        if self.at(Semicolon) { self.leaf(EmptyStmt) } else { self.statement() }
    }

    /// Hides everything after the line that starts here, until [`Self::end_line`].
    pub(crate) fn begin_line(&mut self) {
        let rest = self.tokens.iter().enumerate().skip(self.position + 1);
        let mut ends = rest.filter(|(_, it)| it.starts_line || it.kind == Semicolon);
        self.line_end = ends.next().map_or(self.position, |(index, _)| index);
    }

    /// Reports and skips what is left of the line, and takes its `;` if it has one.
    pub(crate) fn end_line(&mut self) {
        if !self.at(Eof) {
            self.expected("the end of the line");
            self.skip_until(|_| false);
        }
        self.line_end = usize::MAX;
        if !self.nth_starts_line(0) {
            self.eat(Semicolon);
        }
    }

    /// Whether the statement that starts here is `keyword` alone.
    pub(crate) fn at_lone(&self, keyword: SyntaxKind) -> bool {
        self.nth_spells(0, keyword) && (self.nth_starts_line(1) || self.nth(1) == Semicolon)
    }

    pub(crate) fn opener(&self) -> Opener {
        Opener { range: self.range(), indent: self.lookahead(0).indent }
    }

    /// Parses statements as a node of `kind`, up to `end` or a line that `stop` accepts.
    pub(crate) fn lines_until(
        &mut self,
        kind: SyntaxKind,
        opener: Opener,
        stop: impl Fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self),
    ) {
        let is_indented = self.lookahead(0).indent > opener.indent;
        self.node(kind, |p| {
            // When an `end` is missing somewhere, indentation shows where.
            let is_outside = |p: &Self| {
                is_indented
                    && p.open_braces > 0
                    && p.nth_starts_line(0)
                    && p.lookahead(0).indent <= opener.indent
            };
            while !(p.at(Eof) || p.at_lone(EndKw) || stop(p) || is_outside(p)) {
                item(p);
            }
        });
    }

    /// Whether the line here is indented too little to belong to `opener`, with an `end` missing somewhere.
    pub(crate) fn is_past(&self, opener: Opener) -> bool {
        self.open_braces > 0 && self.nth_starts_line(0) && self.lookahead(0).indent < opener.indent
    }

    /// Whether the file has an `end` too many, and the one here lines up with `opener`.
    pub(crate) fn take_surplus_end(&mut self, opener: Opener) -> bool {
        let is_surplus = self.open_braces < 0 && self.lookahead(0).indent == opener.indent;
        self.open_braces += i32::from(is_surplus);
        is_surplus
    }

    /// Parses the `end` of a block.
    pub(crate) fn close(&mut self, opener: Opener) {
        if self.at_lone(EndKw) && !self.is_past(opener) {
            self.begin_line();
            self.bump_as(EndKw);
            return self.end_line();
        }
        self.open_braces -= 1;
        self.recovering = false;
        let error = SyntaxError::new(
            opener.range,
            format!("this `{}` has no `end`", self.text_of(opener.range)),
        );
        self.report(error.with_related(
            TextRange::empty(self.previous_range().end()),
            "expected `end` after this",
        ));
    }
}
