//! wrench's statements and declarations.

use super::expressions::is_literal;
use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    parser::{Parser, statements},
};

pub(super) fn starts_statement(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        IfKw | ElseKw
            | WhileKw
            | DoKw
            | ForKw
            | SwitchKw
            | CaseKw
            | DefaultKw
            | BreakKw
            | ContinueKw
            | ReturnKw
            | GotoKw
            | FunctionKw
            | UnitKw
            | StructKw
            | EnumKw
            | ExportKw
    )
}

fn foreign_keyword(word: &str) -> Option<SyntaxKind> {
    match word {
        "let" | "const" | "auto" | "bool" | "char" | "long" | "double" => Some(VarKw),
        "void" | "fn" | "func" | "def" => Some(FunctionKw),
        _ => None,
    }
}

/// Reads the start of a C declaration, or a misspelt keyword, as what wrench has for it.
fn mend(p: &mut Parser<'_>) {
    if matches!(p.current(), IntKw | FloatKw) && p.nth(1) == Ident {
        let (keyword, word) =
            if p.nth(2) == LParen { (FunctionKw, "function") } else { (VarKw, "var") };
        let fix =
            Fix::suggestion(format!("Replace with `{word}`"), [Edit::replace(p.range(), word)]);
        p.report(
            SyntaxError::new(p.range(), format!("wrench has no declared types; write `{word}`"))
                .with_fix(fix),
        );
        p.reinterpret(keyword);
    }
    statements::mend_keyword(
        p,
        &[VarKw, FunctionKw, StructKw, IfKw, WhileKw, ForKw, SwitchKw, ReturnKw],
        foreign_keyword,
    );
}

pub(super) fn statement(p: &mut Parser<'_>) {
    mend(p);
    match p.current() {
        LBrace => p.block(),
        Semicolon => p.leaf(EmptyStmt),
        IfKw => statements::if_statement(p, statements::body),
        WhileKw => statements::while_statement(p, statements::body),
        DoKw => statements::do_while_statement(p, statements::body),
        ForKw => statements::for_statement(p, for_header, statements::body),
        SwitchKw => statements::switch_statement(p),
        ReturnKw => statements::return_statement(p),
        BreakKw => statements::keyword_statement(p, BreakStmt),
        ContinueKw => statements::keyword_statement(p, ContinueStmt),
        ElseKw | CaseKw | DefaultKw => statements::orphan_clause(p),
        ExportKw | FunctionKw | UnitKw | StructKw => p.node(FnDecl, function),
        EnumKw => p.node(EnumDecl, enumeration),
        GotoKw => statements::goto_statement(p),
        Ident if p.nth(1) == Colon => statements::label(p),
        _ if p.at_expression() => p.node(ExprStmt, expression_statement),
        _ => {}
    }
}

fn expression_statement(p: &mut Parser<'_>) {
    let declares = p.at(VarKw);
    p.expression();
    if declares && p.at(Comma) {
        p.error("`var` declares one name; give each a statement of its own");
    }
    p.semicolon();
}

fn function(p: &mut Parser<'_>) {
    if p.in_function {
        p.error("a function or a struct cannot be declared inside another");
    }
    p.eat(ExportKw);
    if matches!(p.current(), FunctionKw | UnitKw | StructKw) {
        p.bump();
    } else {
        p.expected("`function` or `struct`");
    }
    p.name();
    if !p.at(LBrace) && (p.at(LParen) || !p.nth_starts_line(0)) {
        statements::parameters(p, |p| {
            if p.current().is_word()
                && p.nth(1) == Ident
                && (p.current().is_keyword() || matches!(p.nth(2), Comma | RParen))
            {
                p.error("a parameter is a name alone, without `var` or a type");
                p.leaf(Error);
            }
        });
    }
    let outer = std::mem::replace(&mut p.in_function, true);
    p.block();
    p.in_function = outer;
}

fn enumeration(p: &mut Parser<'_>) {
    p.bump();
    if p.at(Ident) {
        p.name();
    }
    if !p.at(LBrace) {
        return p.expected("`{`");
    }
    p.node(EnumList, |p| {
        p.bracketed(|p| {
            while p.at(Ident) {
                p.node(EnumMember, enum_member);
                p.eat(Comma);
            }
        });
    });
}

fn enum_member(p: &mut Parser<'_>) {
    p.name();
    if !p.eat(Eq) {
        return;
    }
    let sign = usize::from(p.at(Minus));
    let is_value = p.nth(sign) == Ident || is_literal(p.nth(sign)) && p.nth(sign) != Str;
    if !is_value || !matches!(p.nth(sign + 1), Comma | RBrace | Ident | Eof) {
        p.error("an enum's value is one number, not a string or an expression");
    }
    p.expression();
}

/// Parses what stands in the parentheses of a `for`, and tells whether it is `value : collection`.
fn for_header(p: &mut Parser<'_>) -> bool {
    let clauses = |p: &mut Parser<'_>| {
        while p.at_expression() {
            p.node(ExprStmt, Parser::expression);
            if !p.eat(Comma) {
                break;
            }
        }
    };
    mend(p);
    let is_variable = |n: &usize| matches!(p.nth(*n), VarKw | BlankKw | Ident | Comma);
    if (0..8).find(|n| !is_variable(n)).is_none_or(|n| p.nth(n) != Colon) {
        p.node(ForInit, clauses);
        statements::for_condition_and_step(p, clauses);
        return false;
    }
    p.node(ExprList, |p| p.expression() && p.eat(Comma) && p.expression());
    if p.expect(Colon)
        && !(p.at(Ident) && p.nth(1) == RParen)
        && p.at_expression()
        && p.nth(1) != LBrace
    {
        p.error("a loop goes over a plain variable; assign this to one first");
    }
    p.expression();
    true
}
