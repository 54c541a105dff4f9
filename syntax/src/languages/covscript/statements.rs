//! CovScript's statements. Their words are keywords only where a statement starts with them.

use super::{
    OF_2017,
    expressions::{self, expression, sequence, strict_list},
};
use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    closest,
    parser::{Opener, Parser, expressions::field_name},
};

/// The keyword that the statement here starts with, if any.
fn keyword(p: &Parser<'_>) -> Option<SyntaxKind> {
    let word = SyntaxKind::keyword(p.nth_text(0)).filter(|_| p.at(Ident))?;
    let is_variable = expressions::infix(p.nth(1)).is_some() && !matches!(p.nth(1), Minus | Star)
        || matches!(p.nth(1), Dot | Arrow);
    let is_keyword = match word {
        EndKw | ElseKw | BlockKw | LoopKw | TryKw | DefaultKw | BreakKw | ContinueKw => {
            p.at_lone(word)
        }
        ConstKw => p.nth_spells(1, VarKw),
        _ => p.grammar.contextual.contains(&word) && (p.nth_starts_line(1) || !is_variable),
    };
    is_keyword.then_some(word)
}

/// Reports a word from another language, or a misspelt one, and gives the keyword that was meant.
fn mistaken_keyword(p: &mut Parser<'_>) -> Option<SyntaxKind> {
    let word = Some(p.nth_text(0))
        .filter(|_| p.at(Ident) && matches!(p.nth(1), Ident | Int | Float | Str))?;
    let meant = match word {
        "else" | "elif" | "elseif" => {
            p.error("CovScript has no `else if`; put an `if` with its own `end` inside the `else`");
            return None;
        }
        "let" | "auto" | "int" | "local" => VarKw,
        "const" => ConstantKw,
        "def" | "fn" | "func" => FunctionKw,
        _ => SyntaxKind::keyword(closest(
            word,
            p.grammar.contextual.iter().filter_map(|it| it.text()),
        )?)?,
    };
    let spelling = meant.text()?;
    let error = SyntaxError::new(
        p.range(),
        format!("`{word}` is not a keyword; did you mean `{spelling}`?"),
    );
    p.report(error.with_fix(Fix::suggestion(
        format!("Replace with `{spelling}`"),
        [Edit::replace(p.range(), spelling)],
    )));
    Some(meant)
}

pub(super) fn statement(p: &mut Parser<'_>) {
    p.begin_line();
    let (start, opener) = (p.start(), p.opener());
    let Some(keyword) = keyword(p).or_else(|| mistaken_keyword(p)) else {
        sequence(p);
        p.end_line();
        return p.finish(start, ExprStmt);
    };
    if keyword != IfKw {
        p.bump_as(keyword);
    }
    let kind = match keyword {
        IfKw => if_statement(p, opener),
        ForKw | ForeachKw => for_statement(p, opener, keyword),
        LoopKw => loop_statement(p, opener),
        SwitchKw => switch(p, opener),
        TryKw => try_statement(p, opener),
        WhileKw | FunctionKw | StructKw | ClassKw | NamespaceKw | BlockKw => {
            let kind = header(p, keyword);
            body(p, opener, |_| false);
            p.close(opener);
            kind
        }
        CaseKw | DefaultKw => {
            p.report(SyntaxError::new(
                p.previous_range(),
                "this belongs directly inside a `switch`",
            ));
            case(p, opener, keyword);
            Error
        }
        _ => {
            let kind = simple(p, keyword);
            p.end_line();
            kind
        }
    };
    p.finish(start, kind);
}

/// Parses the rest of a statement that has no body.
fn simple(p: &mut Parser<'_>, keyword: SyntaxKind) -> SyntaxKind {
    let each = |p: &mut Parser<'_>, item: fn(&mut Parser<'_>) -> bool, kind| {
        while item(p) && p.eat(Comma) {}
        kind
    };
    match keyword {
        ConstKw | VarKw | LinkKw | ConstantKw => {
            if keyword == ConstKw {
                p.bump_as(VarKw);
            }
            each(p, definition, VarDecl)
        }
        ImportKw => each(p, |p| p.node(Import, import), ImportDecl),
        UsingKw => each(p, expression, UsingDecl),
        PackageKw => {
            p.name_as(FieldName);
            PackageDecl
        }
        ReturnKw | ThrowKw => {
            if keyword == ThrowKw || !p.at(Eof) {
                sequence(p);
            }
            if keyword == ThrowKw { ThrowStmt } else { ReturnStmt }
        }
        BreakKw => BreakStmt,
        ContinueKw => ContinueStmt,
        stray => {
            let owner = match stray {
                ElseKw => "`if`",
                CatchKw => "`try`",
                UntilKw => "`loop`",
                _ => "open block",
            };
            p.report(SyntaxError::new(
                p.previous_range(),
                format!("this `{}` belongs to no {owner}", p.text_of(p.previous_range())),
            ));
            Error
        }
    }
}

fn definition(p: &mut Parser<'_>) -> bool {
    p.node(Definition, |p| {
        names(p);
        if !p.at(Eq) {
            p.expected("`=` and a first value");
        }
        p.eat(Eq) && expression(p)
    })
}

fn names(p: &mut Parser<'_>) {
    if p.at(LParen) {
        p.nested(|p| strict_list(p, Pattern, |p| matches!(p.current(), Ident | LParen), names));
    } else {
        p.name();
    }
}

fn import(p: &mut Parser<'_>) -> bool {
    let is_whole = p.name_as(FieldName);
    let has_path = p.at(Dot);
    while p.eat(Dot) && p.at(Ident) {
        field_name(p);
    }
    if word(p, AsKw) {
        p.name();
    } else if has_path {
        p.expected("`as` and a name");
    }
    is_whole
}

/// Takes a contextual keyword, if it is here.
fn word(p: &mut Parser<'_>, keyword: SyntaxKind) -> bool {
    let found = p.nth_spells(0, keyword);
    if found {
        p.bump_as(keyword);
    }
    found
}

/// Parses the rest of the first line of a statement that has one body.
fn header(p: &mut Parser<'_>, keyword: SyntaxKind) -> SyntaxKind {
    match keyword {
        BlockKw => return BlockStmt,
        WhileKw => p.node(Condition, sequence),
        _ => _ = p.name(),
    }
    match keyword {
        WhileKw => WhileStmt,
        NamespaceKw => NamespaceDecl,
        FunctionKw => {
            expressions::parameters(p);
            word(p, OverrideKw);
            FnDecl
        }
        _ => {
            _ = word(p, ExtendsKw) && expression(p);
            StructDecl
        }
    }
}

/// Ends a header's line, and parses the statements after it.
fn body(p: &mut Parser<'_>, opener: Opener, stop: impl Fn(&Parser<'_>) -> bool) {
    p.end_line();
    p.lines_until(Block, opener, stop, Parser::line_statement);
}

/// Takes the keyword of a further clause, and starts its line.
fn clause(p: &mut Parser<'_>, opener: Opener, wanted: SyntaxKind) -> bool {
    let found = keyword(p) == Some(wanted) && !p.is_past(opener);
    if found {
        p.begin_line();
        p.bump_as(wanted);
    }
    found
}

fn if_statement(p: &mut Parser<'_>, opener: Opener) -> SyntaxKind {
    p.node(IfBranch, |p| {
        p.bump_as(IfKw);
        p.node(Condition, sequence);
        body(p, opener, |p| p.at_lone(ElseKw));
    });
    p.node(IfBranch, |p| {
        if clause(p, opener, ElseKw) {
            body(p, opener, |_| false);
        }
    });
    p.close(opener);
    IfStmt
}

fn loop_statement(p: &mut Parser<'_>, opener: Opener) -> SyntaxKind {
    body(p, opener, |p| keyword(p) == Some(UntilKw));
    let has_test = clause(p, opener, UntilKw);
    if has_test {
        p.node(Condition, sequence);
        p.end_line();
    }
    // In 2017 an `end` follows. A file with too many is read so too, and a rule explains.
    if !has_test || p.grammar.id == OF_2017.id || p.at_lone(EndKw) && p.take_surplus_end(opener) {
        p.close(opener);
    }
    DoWhileStmt
}

fn try_statement(p: &mut Parser<'_>, opener: Opener) -> SyntaxKind {
    body(p, opener, |p| keyword(p) == Some(CatchKw));
    if clause(p, opener, CatchKw) {
        p.name();
        body(p, opener, |_| false);
    } else {
        p.expected("`catch` and a name");
    }
    p.close(opener);
    TryStmt
}

fn for_statement(p: &mut Parser<'_>, opener: Opener, keyword: SyntaxKind) -> SyntaxKind {
    let is_each = keyword == ForeachKw || p.nth_spells(1, IterateKw) || p.nth_spells(1, InKw);
    if is_each {
        p.node(ForEachHeader, |p| {
            p.node(VarDecl, Parser::name);
            if keyword == ForKw && p.nth_spells(0, InKw) {
                p.error("a loop over a container starts with `foreach`");
            }
            if word(p, InKw) || word(p, IterateKw) { _ = expression(p) } else { p.expected("`in`") }
        });
    } else {
        p.node(ForHeader, |p| {
            // Otherwise the bracket starts a pattern.
            let is_enclosed = p.nth(2) == Eq && p.eat(LParen);
            for_header(p);
            if is_enclosed {
                p.expect(RParen);
            }
        });
    }
    // After a mistake in the header, a `do` further on still shows that no `end` is due.
    let mut rest_of_line = (0..).take_while(|&n| p.nth(n) != Eof);
    if let Some(distance @ 1..) = rest_of_line.find(|&n| p.nth_spells(n, DoKw)) {
        p.expected("`do`");
        p.node(Error, |p| (0..distance).for_each(|_| p.bump()));
    }
    if word(p, DoKw) {
        p.node(ExprStmt, sequence);
        p.end_line();
    } else {
        body(p, opener, |_| false);
        p.close(opener);
    }
    if is_each { ForEachStmt } else { ForStmt }
}

fn for_header(p: &mut Parser<'_>) {
    p.node(ForInit, |p| p.node(VarDecl, definition));
    let counts = word(p, ToKw);
    if (counts || p.expect(Comma))
        && p.node(ForCondition, expression)
        && if counts { word(p, StepKw) } else { p.expect(Comma) }
    {
        p.node(ForStep, |p| {
            p.node(ExprStmt, if counts { |p: &mut Parser<'_>| _ = expression(p) } else { sequence })
        });
    }
}

fn switch(p: &mut Parser<'_>, opener: Opener) -> SyntaxKind {
    p.node(Condition, sequence);
    p.end_line();
    let mut has_default = false;
    p.lines_until(
        CaseList,
        opener,
        |_| false,
        |p| {
            let Some(label @ (CaseKw | DefaultKw)) = keyword(p) else {
                if !p.at(Semicolon) {
                    p.error("expected `case`, `default` or `end`");
                }
                return p.node(if p.at(Semicolon) { EmptyStmt } else { Error }, |p| {
                    if !p.eat(Semicolon) {
                        p.statement()
                    }
                });
            };
            if label == DefaultKw && std::mem::replace(&mut has_default, true) {
                p.error("this `switch` already has a `default`");
            }
            p.node(Case, |p| {
                let opener = p.opener();
                p.begin_line();
                p.bump_as(label);
                p.nested(|p| case(p, opener, label));
            });
        },
    );
    p.close(opener);
    SwitchStmt
}

fn case(p: &mut Parser<'_>, opener: Opener, label: SyntaxKind) {
    if label == CaseKw {
        expression(p);
    }
    body(p, opener, |_| false);
    p.close(opener);
}
