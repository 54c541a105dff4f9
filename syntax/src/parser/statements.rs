//! The statements that languages of the C family write alike.

use super::Parser;
use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    closest,
};

/// Parses the body of an `if` or a loop.
pub(crate) fn body(p: &mut Parser<'_>) {
    if p.at_block_without_brace() {
        return p.block();
    }
    let before = p.position;
    p.statement();
    if p.position == before {
        p.expected("`{` or a statement");
    }
}

/// Parses parentheses around `content`, and does without them if they were left out.
fn parenthesized<T>(p: &mut Parser<'_>, content: impl FnOnce(&mut Parser<'_>) -> T) -> T {
    let result = if p.at(LParen) {
        p.bracketed(content)
    } else {
        p.expected("`(`");
        let result = content(p);
        p.eat(RParen);
        result
    };
    p.skip_rest_of_header();
    result
}

fn condition(p: &mut Parser<'_>) {
    p.node(Condition, |p| {
        parenthesized(p, |p| p.at(LBrace) && p.nth_starts_line(1) || p.expression());
    });
}

pub(crate) fn if_statement(p: &mut Parser<'_>, body: fn(&mut Parser<'_>)) {
    p.node(IfStmt, |p| if_branches(p, body));
}

/// Parses an `if` and each `else` after it, and tells whether the last has a condition.
pub(crate) fn if_branches(p: &mut Parser<'_>, body: fn(&mut Parser<'_>)) -> bool {
    let mut has_condition = true;
    loop {
        p.node(IfBranch, |p| {
            has_condition = !p.eat(ElseKw) || p.at(IfKw);
            if has_condition {
                p.bump();
                condition(p);
            }
            body(p);
        });
        mend_else_if(p);
        if !has_condition || !matches!(p.current(), ElseKw | ElifKw) {
            return has_condition;
        }
    }
}

fn mend_else_if(p: &mut Parser<'_>) {
    if p.at(Ident) && matches!(p.nth_text(0), "elif" | "elseif" | "elsif") && at_header(p) {
        mend(p, ElifKw, "else if");
    } else if p.nth(1) == LBrace && p.at(Ident) && closest(p.nth_text(0), ["else"]).is_some() {
        mend(p, ElseKw, "else");
    }
}

pub(crate) fn while_statement(p: &mut Parser<'_>, body: fn(&mut Parser<'_>)) {
    p.node(WhileStmt, |p| {
        p.bump();
        condition(p);
        body(p);
    });
}

pub(crate) fn do_while_statement(p: &mut Parser<'_>, body: fn(&mut Parser<'_>)) {
    p.node(DoWhileStmt, |p| {
        p.bump();
        body(p);
        if p.expect(WhileKw) {
            condition(p);
            p.semicolon();
        }
    });
}

/// `header` parses what stands in the parentheses, and tells whether it goes over a collection.
pub(crate) fn for_statement(
    p: &mut Parser<'_>,
    header: fn(&mut Parser<'_>) -> bool,
    body: fn(&mut Parser<'_>),
) {
    let start = p.start();
    p.bump();
    let header_start = p.start();
    let is_each = parenthesized(p, header);
    p.finish(header_start, if is_each { ForEachHeader } else { ForHeader });
    body(p);
    p.finish(start, if is_each { ForEachStmt } else { ForStmt });
}

/// Parses the rest of `for (init; condition; step)`, from the first `;` up to the `)`.
pub(crate) fn for_condition_and_step(p: &mut Parser<'_>, step: fn(&mut Parser<'_>)) {
    let separator = |p: &mut Parser<'_>| {
        if !p.expect(Semicolon) && p.at(Comma) {
            p.leaf(Error);
        }
    };
    separator(p);
    if p.at_expression() {
        p.node(ForCondition, Parser::expression);
    }
    separator(p);
    if p.at_expression() && !p.at(LBrace) {
        p.node(ForStep, step);
    }
    p.skip_surplus_clauses();
}

pub(crate) fn switch_statement(p: &mut Parser<'_>) {
    switch_with_labels(p, |p| p.expression(), false);
}

pub(crate) fn switch_with_labels(
    p: &mut Parser<'_>,
    label: fn(&mut Parser<'_>) -> bool,
    repeats_default: bool,
) {
    let at_case = |p: &Parser<'_>| matches!(p.current(), CaseKw | DefaultKw);
    p.node(SwitchStmt, |p| {
        p.bump();
        condition(p);
        p.node(CaseList, |p| {
            p.braced(|p, opening| {
                let mut has_default = false;
                while !p.at_block_end(opening) {
                    if p.at(DefaultKw) && std::mem::replace(&mut has_default, !repeats_default) {
                        p.error("this `switch` already has a `default`");
                    }
                    p.node(Case, |p| {
                        case_label(p, label);
                        p.statements(opening, at_case);
                    });
                }
            });
        });
    });
}

fn case_label(p: &mut Parser<'_>, label: fn(&mut Parser<'_>) -> bool) {
    if p.eat(CaseKw) {
        p.recovering = false;
        label(p);
    } else if !p.eat(DefaultKw) {
        return p.error("expected `case` or `default`");
    }
    if !p.expect(Colon) && !p.nth_starts_line(0) {
        p.eat(Semicolon);
    }
}

/// Parses a parameter list, in which `prefix` parses what may stand before each name.
pub(crate) fn parameters(p: &mut Parser<'_>, prefix: fn(&mut Parser<'_>)) {
    if !p.at(LParen) {
        p.expected("`(`");
        return p.node(Error, |p| {
            while !p.nth_starts_line(0) && !p.at(LBrace) {
                p.bump();
            }
        });
    }
    let starts_parameter = |p: &Parser<'_>| {
        p.current().is_word() && (!p.at_statement_boundary() || !p.nth_starts_line(0))
            || p.at(Amp) && p.at_expression()
    };
    p.node(ParamList, |p| {
        p.list(starts_parameter, |p| {
            p.node(Param, |p| {
                prefix(p);
                p.name();
            });
        });
    });
}

pub(crate) fn return_statement(p: &mut Parser<'_>) {
    p.node(ReturnStmt, |p| {
        p.bump();
        if p.at_expression() {
            p.expression();
        }
        p.semicolon();
    });
}

/// Parses a keyword and its `;`.
pub(crate) fn keyword_statement(p: &mut Parser<'_>, kind: SyntaxKind) {
    p.node(kind, |p| {
        p.bump();
        p.semicolon();
    });
}

/// Parses an `else` or a `case` that stands where it cannot, so that its body is still analysed.
pub(crate) fn orphan_clause(p: &mut Parser<'_>) {
    let keyword = p.nth_text(0);
    if matches!(p.current(), CaseKw | DefaultKw) {
        p.error(format!("`{keyword}` belongs directly inside a `switch`"));
        return p.node(Error, |p| case_label(p, |p| p.expression()));
    }
    p.error(format!("this `{keyword}` does not follow an `if`"));
    if_statement(p, body);
}

/// Whether the tokens here have the shape of `word (...) {`.
fn at_header(p: &Parser<'_>) -> bool {
    p.nth(1) == LParen
        && p.distance_to(RParen, 2)
            .is_some_and(|n| p.nth(n + 1) == LBrace && !p.nth_starts_line(n + 1))
}

/// If a statement starts with a name where only a keyword could stand, reports it and reads it as
/// the keyword that it misspells, or that `foreign` gives for it.
pub(crate) fn mend_keyword(
    p: &mut Parser<'_>,
    keywords: &[SyntaxKind],
    foreign: fn(&str) -> Option<SyntaxKind>,
) {
    let operand_follows = matches!(p.nth(1), Ident | Int | Float | Str) && !p.nth_starts_line(1);
    if !p.at(Ident) || !(operand_follows || at_header(p)) {
        return;
    }
    let word = p.nth_text(0);
    let misspelt =
        || SyntaxKind::keyword(closest(word, keywords.iter().filter_map(|it| it.text()))?);
    if let Some(keyword) = foreign(word).or_else(misspelt) {
        mend(p, keyword, keyword.text().unwrap_or_default());
    }
}

fn mend(p: &mut Parser<'_>, keyword: SyntaxKind, spelling: &str) {
    let message = format!("`{}` is not a keyword; did you mean `{spelling}`?", p.nth_text(0));
    let fix =
        Fix::suggestion(format!("Replace with `{spelling}`"), [Edit::replace(p.range(), spelling)]);
    p.report(SyntaxError::new(p.range(), message).with_fix(fix));
    p.reinterpret(keyword);
}

pub(crate) fn goto_statement(p: &mut Parser<'_>) {
    p.node(GotoStmt, |p| {
        p.bump();
        p.name_as(NameRef);
        p.semicolon();
    });
}

/// Parses a name and the `:` that follows it.
pub(crate) fn label(p: &mut Parser<'_>) {
    p.node(LabelStmt, |p| {
        p.name();
        p.bump();
    });
}
