//! Sequences of statements, and finding the brace that is missing or surplus.
//!
//! When a file's braces do not balance, counting blames its last line. Indentation shows what the
//! author meant, so it is consulted then, and only then.

use super::{Parser, recovery::LOOKAHEAD_LIMIT};
use crate::{SyntaxError, SyntaxKind::*, TextRange};

pub(super) fn source_file(p: &mut Parser<'_>) {
    while !p.at(Eof) {
        if p.at(RBrace) {
            p.surplus_brace();
        } else {
            p.listed_statement();
        }
    }
}

/// The line that opens a block.
#[derive(Clone, Copy)]
pub(crate) struct Opening {
    range: TextRange,
    indent: u16,
}

impl Parser<'_> {
    /// Parses one statement of a sequence, and always makes progress.
    fn listed_statement(&mut self) {
        if self.nth_starts_line(0) || self.previous() == Some(Semicolon) && self.awaited.is_empty()
        {
            self.recovering &= self.continues_broken_statement();
        }
        let before = self.position;
        self.statement();
        if self.position == before && !self.halted {
            self.skip_unexpected();
        }
    }

    /// Whether this line looks like the rest of the statement that had the error.
    fn continues_broken_statement(&self) -> bool {
        !(self.at_expression() || self.at_statement_boundary()) || self.previous() == Some(Comma)
    }

    fn surplus_brace(&mut self) {
        // Recovery may have skipped the partner of a brace in a balanced file.
        if self.open_braces < 0 || self.errors.is_empty() {
            self.error("this `}` closes nothing");
        }
        self.open_braces += 1;
        self.leaf(Error);
    }

    /// Whether no block or bracket is open.
    pub(crate) fn at_top_level(&self) -> bool {
        self.depth <= 1
    }

    /// Parses `{`, statements and `}`.
    pub(crate) fn block(&mut self) {
        self.node(Block, |p| p.braced(|p, opening| p.statements(opening, |_| false)));
    }

    /// Parses braces around `content`, which stops when [`Self::at_block_end`] says so.
    pub(crate) fn braced(&mut self, content: impl FnOnce(&mut Self, Opening)) {
        let header = self.tokens[self.position.saturating_sub(usize::from(!self.at(LBrace)))];
        let opening = Opening { range: header.range, indent: header.indent };
        if !self.at(LBrace) {
            let has_body = self.at_block_without_brace();
            self.expected("`{`");
            if !has_body {
                return;
            }
            self.open_braces += 1;
        }
        self.eat(LBrace);
        let awaited = std::mem::take(&mut self.awaited);
        content(self, opening);
        self.awaited = awaited;
        if self.at(RBrace) && !self.at_outer_line(opening) {
            return self.bump();
        }
        self.open_braces -= 1;
        let end = TextRange::empty(self.previous_range().end());
        let error = SyntaxError::new(opening.range, "this `{` is never closed");
        if !self.ends_in_open_comment() {
            self.report(error.with_related(end, "expected `}` after this"));
        }
    }

    fn ends_in_open_comment(&self) -> bool {
        let last = self.lexemes.last().filter(|lexeme| lexeme.kind == BlockComment);
        self.grammar.preprocess.is_none()
            && last.is_some_and(|comment| !self.text[comment.range][2..].ends_with("*/"))
    }

    /// Parses statements up to the end of the block, or a token that `stop` accepts.
    pub(crate) fn statements(&mut self, opening: Opening, stop: impl Fn(&Self) -> bool) {
        while !stop(self) {
            if self.at_surplus_brace(opening) {
                self.surplus_brace();
            } else if self.at_block_end(opening) {
                break;
            } else {
                self.listed_statement();
            }
        }
    }

    pub(crate) fn at_block_end(&self, opening: Opening) -> bool {
        matches!(self.current(), RBrace | Eof) || self.at_outer_line(opening)
    }

    /// Whether a `}` is missing somewhere and this line is indented as if outside the block.
    fn at_outer_line(&self, opening: Opening) -> bool {
        let here = self.lookahead(0);
        self.open_braces > 0
            && here.starts_line
            && match here.kind {
                RBrace | CaseKw | DefaultKw => here.indent < opening.indent,
                _ => here.indent <= opening.indent,
            }
            || self.open_braces > 0 && matches!(here.kind, ElseKw | ElifKw)
    }

    /// Whether a `}` is surplus somewhere and this one is indented as if inside the block.
    fn at_surplus_brace(&self, opening: Opening) -> bool {
        let here = self.lookahead(0);
        self.open_braces < 0
            && here.kind == RBrace
            && here.starts_line
            && here.indent > opening.indent
    }

    /// Whether a `{` is missing somewhere, and indented lines follow that a `}` ends.
    pub(crate) fn at_block_without_brace(&self) -> bool {
        if self.open_braces >= 0 || !self.nth_starts_line(0) || self.position == 0 {
            return false;
        }
        let indent = self.tokens[self.position - 1].indent;
        (0..LOOKAHEAD_LIMIT * 10)
            .map(|n| self.lookahead(n))
            .find(|token| token.starts_line && token.indent <= indent)
            .is_some_and(|token| token.kind == RBrace && token.indent == indent)
    }
}
