//! A file's tokens, and how its brackets nest. A token is known by its index.

use std::ops::Range;

use super::{
    Family,
    tokens::{END_OF_DIRECTIVE, Piece, Token, is_word, tokens},
};

pub(super) struct Source<'a> {
    pub(super) family: Family,
    pub(super) text: &'a str,
    pub(super) tokens: Vec<Token<'a>>,
    /// For each token, the opening bracket that it is directly in.
    openers: Vec<Option<usize>>,
    /// For each opening bracket, the closing one, or else the end. For other tokens, themselves.
    closers: Vec<usize>,
}

impl<'a> Source<'a> {
    pub(super) fn new(family: Family, text: &'a str) -> Self {
        let tokens = tokens(family, text);
        let (mut open, mut openers, mut closers) = (Vec::new(), Vec::new(), Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            openers.push(open.last().copied());
            closers.push(index);
            match token.text {
                "(" | "[" | "{" => {
                    open.push(index);
                    closers[index] = tokens.len();
                }
                ")" | "]" | "}" if let Some(opener) = open.pop() => closers[opener] = index,
                _ => {}
            }
        }
        Self { family, text, tokens, openers, closers }
    }

    /// The text of a token. Past either end, the file is taken to have `;`.
    pub(super) fn at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or(";", |it| it.text)
    }

    pub(super) fn before(&self, index: usize) -> &'a str {
        index.checked_sub(1).map_or(";", |it| self.at(it))
    }

    pub(super) fn piece(&self, index: usize) -> Option<&Piece> {
        self.tokens.get(index)?.piece.as_ref()
    }

    pub(super) fn opener(&self, index: usize) -> Option<usize> {
        *self.openers.get(index)?
    }

    /// The token after this one, or after the brackets that it opens.
    pub(super) fn skip(&self, index: usize) -> usize {
        self.closers.get(index).unwrap_or(&index) + 1
    }

    /// The tokens from `start` on, without those in further brackets, up to the closing bracket.
    pub(super) fn siblings(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |&it| Some(self.skip(it)))
            .take_while(|&it| it < self.tokens.len() && !matches!(self.at(it), ")" | "]" | "}"))
    }

    /// The expression at `start`, up to a comma or the end of its statement.
    pub(super) fn expression(&self, start: usize) -> Range<usize> {
        let parts = self
            .siblings(start)
            .take_while(|&it| !matches!(self.at(it), "," | ";" | END_OF_DIRECTIVE));
        start..parts.last().map_or(start, |last| self.skip(last))
    }

    /// What the commas divide between the brackets that `opener` opens.
    pub(super) fn items(&self, opener: usize) -> impl Iterator<Item = Range<usize>> {
        std::iter::successors(Some(self.expression(opener + 1)), |last| {
            (self.at(last.end) == ",").then(|| self.expression(last.end + 1))
        })
    }

    /// The name of the function that the token is directly in the arguments of.
    pub(super) fn callee(&self, index: usize) -> Option<&'a str> {
        let opener = self.opener(index).filter(|&it| self.at(it) == "(")?;
        Some(self.before(opener)).filter(|it| is_word(it))
    }

    /// The pieces of the literal that starts at `first`. C joins those that follow each other.
    pub(super) fn literal(&self, first: usize) -> Range<usize> {
        let most = if self.family == Family::C { usize::MAX } else { 1 };
        first..first + (first..).take(most).take_while(|&it| self.piece(it).is_some()).count()
    }

    pub(super) fn starts_literal(&self, index: usize) -> bool {
        self.piece(index).is_some() && (self.family != Family::C || !self.before(index).is_empty())
    }

    /// Whether the token is the format of a call such as `snprintf(buffer, size, format, 1)`.
    pub(super) fn is_format(&self, index: usize) -> bool {
        /// No such function has more before its format.
        const MAX_TOKENS_BEFORE: usize = 32;
        let formats =
            self.callee(index).is_some_and(|it| it.contains("printf") || it.contains("format"));
        let Some(opener) = self.opener(index).filter(|_| formats) else { return false };
        index - opener <= MAX_TOKENS_BEFORE
            && (opener..index).all(|it| self.piece(it).is_none())
            && self.at(self.expression(index).end) == ","
    }
}
