//! Reporting a mistake once, where it is, and finding the way back to good code.

use rustc_hash::FxHashSet;

use super::Parser;
use crate::{
    Edit, Fix, LineIndex, SyntaxError,
    SyntaxKind::{self, *},
    TextRange, TextSize,
};

/// How far recovery looks ahead, so that a file full of mistakes still parses in linear time.
pub(super) const LOOKAHEAD_LIMIT: usize = 200;

fn closer_of(opener: SyntaxKind) -> SyntaxKind {
    match opener {
        LParen => RParen,
        LBracket => RBracket,
        InterpolationStart => InterpolationEnd,
        _ => RBrace,
    }
}

fn spelling(kind: SyntaxKind) -> &'static str {
    kind.text().unwrap_or("}")
}

/// A text with this many is no script.
const MAX_ERRORS: usize = 10_000;

impl Parser<'_> {
    /// Reports `error`, unless it may be the echo of an earlier one.
    pub(crate) fn report(&mut self, error: SyntaxError) {
        let is_echo = self.recovering || self.halted || self.follows_lexer_error(error.range);
        self.recovering |= !error.is_repaired();
        if !is_echo {
            self.errors.push(error);
        } else if !error.is_repaired() {
            self.echoes.push(error.range.start());
        }
        if self.errors.len() >= MAX_ERRORS {
            self.halt(format_args!("after {MAX_ERRORS} syntax errors, the rest is not read"));
        }
    }

    /// Whether the lexer already blamed the line of `range`, or a comment that swallows the rest.
    fn follows_lexer_error(&self, range: TextRange) -> bool {
        let reach = self.tokens[self.position].range.end().max(range.end());
        let reach = if self.position >= self.line_end { range.end() } else { reach };
        let before = self.lexer_errors.partition_point(|error| error.range.start() < reach);
        self.lexer_errors[..before].last().is_some_and(|error| {
            let start = error.range.start();
            let is_near = || self.line(start) == self.line(range.start());
            !error.is_repaired() && (start >= range.start() || is_near())
        })
    }

    fn line(&self, offset: TextSize) -> u32 {
        self.line_index.get_or_init(|| LineIndex::new(self.text)).line(offset)
    }

    /// Makes a suggestion of each fix on a line with a mistake that has no safe one. In
    /// `print('it's，ok');`, the comma only seems to stand outside a string.
    pub(super) fn withhold_doubtful_fixes(&mut self) {
        let mut errors = std::mem::take(&mut self.errors);
        let unrepaired = errors.iter().filter(|it| !it.is_repaired()).map(|it| it.range.start());
        let doubtful_lines: FxHashSet<_> =
            unrepaired.chain(self.echoes.iter().copied()).map(|it| self.line(it)).collect();
        for SyntaxError { range, fix, .. } in &mut errors {
            if let Some(fix) = fix {
                fix.is_safe &= !doubtful_lines.contains(&self.line(range.start()));
            }
        }
        self.errors = errors;
    }

    /// Reports the current token.
    pub(crate) fn error(&mut self, message: impl Into<String>) {
        self.report(SyntaxError::new(self.range(), message));
    }

    /// The error for a missing `what`. If the line ends here, the mistake is on it, not on the next.
    fn expectation(&self, what: &str) -> SyntaxError {
        if self.nth_starts_line(0) && self.position > 0 {
            let end_of_line = TextRange::empty(self.previous_range().end());
            SyntaxError::new(end_of_line, format!("expected {what}"))
        } else {
            SyntaxError::new(self.range(), format!("expected {what}, found {}", self.describe()))
        }
    }

    fn describe(&self) -> String {
        match self.current() {
            Eof => "the end of the file".to_owned(),
            Str | TemplateStart => "a string".to_owned(),
            TemplateText | TemplateEnd => "the end of the string".to_owned(),
            _ => format!("`{}`", self.nth_text(0)),
        }
    }

    pub(crate) fn expected(&mut self, what: &str) {
        self.report(self.expectation(what));
    }

    pub(crate) fn expect(&mut self, kind: SyntaxKind) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected(&format!("`{}`", spelling(kind)));
        }
        found
    }

    /// Reports the current token and steps over it.
    pub(crate) fn skip_unexpected(&mut self) {
        self.error(format!("unexpected {}", self.describe()));
        self.leaf(Error);
    }

    /// Whether a token here would be better left to the statement that follows.
    pub(crate) fn at_statement_boundary(&self) -> bool {
        matches!(self.current(), Semicolon | RBrace | Eof)
            || (self.grammar.starts_statement)(self.current())
    }

    /// Skips up to a token that `stop` accepts outside brackets.
    pub(super) fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        self.node(Error, |p| {
            let mut depth = 0_u32;
            while !p.at(Eof) && (depth > 0 && !p.at_dedent() || !stop(p)) {
                if p.current().is_opener() {
                    depth += 1;
                } else if p.current().is_closer() {
                    depth = depth.saturating_sub(1);
                }
                p.bump();
            }
        });
    }

    /// Whether a line starts here that is indented no more than the one before and closes nothing.
    fn at_dedent(&self) -> bool {
        let (here, before) = (self.lookahead(0), self.tokens[self.position.saturating_sub(1)]);
        here.starts_line && here.indent == 0 && before.indent == 0 && !here.kind.is_closer()
    }

    /// After a header that went wrong, skips to the `{` that ends its line, if one does.
    pub(super) fn skip_rest_of_header(&mut self) {
        if self.at(LBrace)
            || !self.recovering && (self.at_expression() || self.at_statement_boundary())
        {
            return;
        }
        let rest_of_line = (0..LOOKAHEAD_LIMIT).take_while(|&n| !self.nth_starts_line(n)).last();
        if let Some(last) = rest_of_line.filter(|&last| self.nth(last) == LBrace) {
            self.expected("`{`");
            self.node(Error, |p| (0..last).for_each(|_| p.bump()));
        }
    }

    /// After a mistake such as `for (i 0; i < n; i++)`, there seem to be more than three clauses.
    pub(crate) fn skip_surplus_clauses(&mut self) {
        if !self.recovering || self.at(RParen) {
            return;
        }
        let rest_of_line = (0..LOOKAHEAD_LIMIT).take_while(|&n| !self.nth_starts_line(n));
        let mut separators = rest_of_line.filter(|&n| self.nth(n) == Semicolon).take(2);
        if let Some(distance) = separators.find_map(|n| self.distance_to(RParen, n + 1)) {
            self.node(Error, |p| (0..distance).for_each(|_| p.bump()));
        }
    }

    /// How many tokens ahead `closer` stands, if it comes before the statement seems to end.
    pub(crate) fn distance_to(&self, closer: SyntaxKind, from: usize) -> Option<usize> {
        let mut depth = 0_u32;
        for n in from..LOOKAHEAD_LIMIT {
            match self.nth(n) {
                kind if kind == closer && depth == 0 => return Some(n),
                Eof => break,
                Semicolon if depth == 0 => break,
                kind if kind.is_opener() => depth += 1,
                kind if kind.is_closer() => depth = depth.checked_sub(1)?,
                _ => {}
            }
        }
        None
    }

    /// Parses an opening bracket, `content`, and the bracket that closes it.
    pub(crate) fn bracketed<T>(&mut self, content: impl FnOnce(&mut Self) -> T) -> T {
        let (opener, opened_at) = (self.current(), self.range());
        let closer = closer_of(opener);
        self.bump();
        self.awaited.push(closer);
        let result = content(self);
        self.awaited.pop();
        if !self.eat(closer) {
            let error = self.expectation(&format!("`{}`", spelling(closer)));
            self.report(error.with_related(opened_at, "opened here"));
            self.find_closer(closer);
        }
        result
    }

    fn find_closer(&mut self, closer: SyntaxKind) {
        let is_wrong_closer =
            matches!(self.current(), RParen | RBracket) && !self.awaited.contains(&self.current());
        match self.distance_to(closer, 0) {
            // A `}` further on is this construct's only if the file is not short of one.
            Some(distance) if closer != RBrace || self.open_braces <= 0 => {
                self.node(Error, |p| (0..distance).for_each(|_| p.bump()));
                self.bump();
                return;
            }
            _ if is_wrong_closer => self.leaf(Error),
            _ => {}
        }
        if closer == RBrace {
            self.open_braces -= 1;
        }
    }

    /// Parses brackets around items separated by commas. A comma may follow the last item.
    pub(crate) fn list(
        &mut self,
        starts_item: impl Fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self),
    ) {
        let closer = closer_of(self.current());
        self.bracketed(|p| {
            while starts_item(p) || p.at(Comma) {
                if p.at(Comma) {
                    p.skip_unexpected();
                    continue;
                }
                let before = p.position;
                item(p);
                if p.eat(Comma) {
                    continue;
                }
                // Another item follows: a comma is missing if the list is closed further on.
                if p.position == before || !starts_item(p) || p.distance_to(closer, 0).is_none() {
                    break;
                }
                p.missing_comma(closer);
            }
        });
    }

    pub(crate) fn missing_comma(&mut self, closer: SyntaxKind) {
        let fix = Fix::suggestion("Insert `,`", [Edit::insert(self.previous_range().end(), ",")]);
        self.report(self.expectation(&format!("`,` or `{}`", spelling(closer))).with_fix(fix));
    }

    /// Parses a name being declared.
    pub(crate) fn name(&mut self) -> bool {
        self.name_as(Name)
    }

    pub(crate) fn name_as(&mut self, kind: SyntaxKind) -> bool {
        let is_reserved = self.current().is_keyword() && !self.nth_starts_line(0);
        if is_reserved {
            self.error(format!("`{}` is a keyword and cannot be a name", self.nth_text(0)));
        } else if !self.at(Ident) {
            self.expected("a name");
            return false;
        }
        self.node(kind, |p| p.bump_as(Ident));
        true
    }
}
