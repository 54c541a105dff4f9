//! The `;` that ends a statement, and whether one that is missing can be put in unasked.

use super::{Parser, recovery::LOOKAHEAD_LIMIT};
use crate::{Edit, Fix, SyntaxError, SyntaxKind::*, TextRange};

impl Parser<'_> {
    /// Ends a statement.
    pub(crate) fn semicolon(&mut self) {
        if self.eat(Semicolon) {
            return;
        }
        let end = self.previous_range().end();
        if self.nth_starts_line(0) || self.at_statement_boundary() {
            let fix = Fix::safe("Insert `;`", [Edit::insert(end, ";")])
                .only_if(!self.may_go_on() && !self.may_have_ended_earlier());
            return self
                .report(SyntaxError::new(TextRange::empty(end), "expected `;`").with_fix(fix));
        }
        self.expected("`;`");
        // A block here most likely belongs to a mistyped header: analyse it as the next statement.
        let at_block = |p: &Self| p.at(LBrace) && p.nth_starts_line(1);
        self.skip_until(|p| {
            p.nth_starts_line(0) || at_block(p) || matches!(p.current(), Semicolon | RBrace)
        });
        self.eat(Semicolon);
    }

    /// Whether what comes next may have been meant as more of the statement, or as its body.
    fn may_go_on(&self) -> bool {
        let (earlier, statement) = self.tokens.split_at(self.statement_start);
        let follows_label = earlier.last().is_some_and(|it| it.kind == Colon);
        let is_deeper = self.lookahead(0).indent > statement[0].indent && !follows_label;
        match self.current() {
            RBrace | Eof | ElseKw | ElifKw | FiKw | CaseKw | DefaultKw => false,
            // `static let a;`, or `a = 1 if (b) else 2;`.
            _ if !self.nth_starts_line(0) => true,
            LBrace | Str | Char | Int | Float | TemplateStart => true,
            _ => is_deeper || !(self.at_expression() || self.at_statement_boundary()),
        }
    }

    /// Whether the statement has taken in a line that looks like the next one: `return`, then `f()`.
    fn may_have_ended_earlier(&self) -> bool {
        let statement = &self.tokens[self.statement_start..self.position];
        let mut depth = 0_u32;
        for [before, token] in statement.array_windows().rev().take(LOOKAHEAD_LIMIT) {
            if token.kind.is_closer() {
                depth += 1;
            } else if token.kind.is_opener() {
                depth = depth.saturating_sub(1);
            }
            let could_end = matches!(before.kind, ReturnKw | Ident | Int | Float | Str)
                || before.kind.is_closer();
            let could_start = (self.grammar.starts_expression)(token.kind) && token.kind != LBrace;
            let is_level = token.starts_line && token.indent <= statement[0].indent;
            if depth == 0 && is_level && could_end && could_start {
                return true;
            }
        }
        false
    }
}
