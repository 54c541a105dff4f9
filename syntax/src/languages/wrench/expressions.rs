//! wrench's expressions.

use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    parser::{
        Marker, Parser,
        expressions::{self, Infix},
    },
};

const ASSIGNMENT: u8 = 1;

/// Not C's table: `%` is additive, and `&` and `^` share a level.
pub(super) fn infix(kind: SyntaxKind) -> Option<Infix> {
    Some(match kind {
        Eq | PlusEq | MinusEq | StarEq | SlashEq | PercentEq | AmpEq | PipeEq | CaretEq | ShlEq
        | ShrEq => Infix::assignment(ASSIGNMENT),
        Question => Infix::conditional(2),
        PipePipe => Infix::left(3),
        AmpAmp => Infix::left(4),
        Pipe => Infix::left(5),
        Amp | Caret => Infix::left(6),
        EqEq | BangEq => Infix::left(7),
        Lt | LtEq | Gt | GtEq => Infix::left(8),
        Shl | Shr => Infix::left(9),
        Plus | Minus | Percent => Infix::left(10),
        Star | Slash => Infix::left(11),
        _ => return None,
    })
}

pub(super) fn is_literal(kind: SyntaxKind) -> bool {
    matches!(kind, Int | Float | Char | Str | TrueKw | FalseKw | NullKw)
}

fn is_prefix(kind: SyntaxKind) -> bool {
    matches!(kind, Minus | Bang | Tilde | PlusPlus | MinusMinus)
}

pub(super) fn starts_expression(kind: SyntaxKind) -> bool {
    matches!(kind, Ident | LParen | LBrace | VarKw | BlankKw | NewKw)
        || is_literal(kind)
        || is_prefix(kind)
}

pub(super) fn expression(p: &mut Parser<'_>) -> bool {
    expressions::infix_chain(p, ASSIGNMENT, operand)
}

fn at_cast(p: &Parser<'_>) -> bool {
    p.at(LParen) && matches!(p.nth(1), IntKw | FloatKw) && p.nth(2) == RParen
}

fn operand(p: &mut Parser<'_>) -> bool {
    let start = p.start();
    let (kind, length) = match p.current() {
        _ if at_cast(p) => (CastExpr, 3),
        kind if is_prefix(kind) => (PrefixExpr, 1),
        _ => return postfix_chain(p, start),
    };
    // `---a` is as likely a slip as `--(-a)`.
    let is_step = matches!(p.current(), PlusPlus | MinusMinus);
    (0..length).for_each(|_| p.bump());
    let inner = (at_cast(p) || is_prefix(p.current())).then(|| p.range());
    p.nested(operand);
    if let Some(inner) = inner.map(|first| first.cover(p.previous_range())) {
        let fix = Fix::safe("Add parentheses", Edit::enclose(inner, "(", ")")).only_if(!is_step);
        p.report(
            SyntaxError::new(
                inner,
                "an operand takes one prefix operator or cast; put this in parentheses",
            )
            .with_fix(fix),
        );
    }
    p.finish(start, kind);
    true
}

fn postfix_chain(p: &mut Parser<'_>, start: Marker) -> bool {
    let is_name = p.at(Ident);
    if !primary(p) {
        return false;
    }
    if is_name && p.at(LParen) {
        expressions::call(p, start);
    }
    loop {
        match p.current() {
            LBracket => {
                p.bracketed(|p| !p.at(RBracket) && expression(p));
                p.finish(start, IndexExpr);
            }
            Dot => {
                if p.nth(1).is_keyword() && !p.nth_starts_line(1) {
                    p.error(format!("`{}` is a keyword and cannot follow a dot", p.nth_text(1)));
                }
                expressions::member(p, start);
            }
            Intrinsic => intrinsic(p, start),
            LParen if !p.nth_starts_line(0) => {
                p.error("only a name can be called: wrench has no methods or function values");
                expressions::call(p, start);
            }
            _ if expressions::postfix_step(p, start) => {}
            _ => return true,
        }
    }
}

fn intrinsic(p: &mut Parser<'_>, start: Marker) {
    let takes_key = matches!(p.nth_text(0), "._exists" | "._remove");
    p.bump();
    if takes_key && p.at(LParen) {
        p.node(ArgList, |p| p.bracketed(expression));
    } else if takes_key {
        p.expected("`(` and a key");
    }
    p.finish(start, IntrinsicExpr);
}

fn primary(p: &mut Parser<'_>) -> bool {
    match p.current() {
        Ident => p.leaf(NameRef),
        VarKw | BlankKw => p.node(DeclExpr, declaration),
        kind if is_literal(kind) => p.leaf(Literal),
        LParen => expressions::parenthesized(p),
        LBrace => braces(p),
        NewKw => p.node(NewExpr, new),
        _ => {
            p.expected("an expression");
            return false;
        }
    }
    true
}

fn declaration(p: &mut Parser<'_>) {
    let mut is_blank = false;
    while matches!(p.current(), VarKw | BlankKw) {
        is_blank |= p.at(BlankKw);
        p.bump();
    }
    p.name_as(NameRef);
    if is_blank && p.at(Eq) {
        p.error("a `blank` variable gets its value from the host; declare this one with `var`");
    }
}

/// Parses an array or a hash table. Which it is shows at the first `:`.
fn braces(p: &mut Parser<'_>) {
    let start = p.start();
    let mut is_hash = (p.nth(1) == Colon && p.nth(2) == RBrace).then_some(true);
    if is_hash.is_some() {
        p.bracketed(Parser::bump);
        return p.finish(start, MapExpr);
    }
    p.list(Parser::at_expression, |p| {
        let entry = p.start();
        expression(p);
        if *is_hash.get_or_insert(p.at(Colon)) {
            if p.expect(Colon) {
                expression(p);
            }
            p.finish(entry, MapEntry);
        }
    });
    p.finish(start, if is_hash == Some(true) { MapExpr } else { ArrayExpr });
}

fn new(p: &mut Parser<'_>) {
    if p.previous() != Some(Eq) {
        p.error("`new` can only follow `=`; assign the instance to a variable first");
    }
    p.bump();
    p.name_as(NameRef);
    if p.at(LBracket) {
        p.bracketed(|_| {});
        match p.at(LBrace) {
            true => p.node(InitList, |p| p.list(|p| p.at(LBrace), initializers)),
            false => p.expected("`{` and the instances"),
        }
        return;
    }
    if p.at(LParen) {
        expressions::list(p, ArgList);
    }
    if p.at(LBrace) {
        initializers(p);
    }
}

fn initializers(p: &mut Parser<'_>) {
    let mut are_named = None;
    p.node(InitList, |p| {
        p.list(Parser::at_expression, |p| {
            let is_named = p.at(Ident) && p.nth(1) == Eq;
            if *are_named.get_or_insert(is_named) != is_named {
                p.error("the values of one instance are all named or all in order");
            }
            if !is_named {
                expression(p);
 return;
            }
            p.node(MapEntry, |p| {
                expressions::field_name(p);
                p.bump();
                if p.at(NewKw) {
                    p.error("`new` cannot stand among another instance's values; assign it to a variable first");
                }
                expression(p);
            });
        });
    });
}
