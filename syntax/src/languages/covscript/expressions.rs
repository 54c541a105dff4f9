//! CovScript's expressions.

use crate::{
    Edit, Fix, SyntaxError,
    SyntaxKind::{self, *},
    TextRange,
    parser::{
        Marker, Parser,
        expressions::{self, Infix},
    },
};

const LAMBDA_BODY: u8 = 3;

pub(super) fn infix(kind: SyntaxKind) -> Option<Infix> {
    Some(match kind {
        Eq | ColonEq | PlusEq | MinusEq | StarEq | SlashEq | PercentEq | CaretEq => {
            Infix::assignment(1)
        }
        Question => Infix::conditional(LAMBDA_BODY).followed_by(5),
        Colon => Infix::left(4).alone(),
        PipePipe | OrKw => Infix::left(6),
        AmpAmp | AndKw => Infix::left(7),
        Lt | LtEq | Gt | GtEq | EqEq | BangEq => Infix::left(9),
        Plus | Minus => Infix::left(10),
        Star | Slash => Infix::left(11),
        Percent | Caret => Infix::left(12),
        _ => return None,
    })
}

pub(super) fn infix_of_2017(kind: SyntaxKind) -> Option<Infix> {
    match kind {
        PipePipe | OrKw | AmpAmp | AndKw => Some(Infix::right(6)),
        Lt | LtEq | Gt | GtEq | EqEq | BangEq => Some(Infix::right(9)),
        _ => infix(kind),
    }
}

/// Prefix operators have levels among those of the infix ones.
fn prefix_level(kind: SyntaxKind) -> Option<u8> {
    Some(match kind {
        Bang | NotKw => 8,
        Minus => 10,
        Star => 11,
        PlusPlus | MinusMinus | Amp => 13,
        TypeidKw | NewKw | GcnewKw => 14,
        _ => return None,
    })
}

fn is_literal(kind: SyntaxKind) -> bool {
    matches!(kind, Int | Float | Char | Str | TrueKw | FalseKw | NullKw)
}

pub(super) fn starts_expression(kind: SyntaxKind) -> bool {
    matches!(kind, Ident | LParen | LBrace | LBracket)
        || is_literal(kind)
        || prefix_level(kind).is_some()
}

/// Parses an expression without a comma.
pub(super) fn expression(p: &mut Parser<'_>) -> bool {
    expressions::infix_chain(p, 0, operand)
}

/// Parses expressions separated by commas.
pub(super) fn sequence(p: &mut Parser<'_>) {
    let start = p.start();
    if expression(p) && p.at(Comma) {
        while p.eat(Comma) && expression(p) {}
        p.finish(start, SequenceExpr);
    }
}

fn operand(p: &mut Parser<'_>) -> bool {
    let start = p.start();
    let Some(level) = prefix_level(p.current()) else { return primary(p) && postfix(p, start) };
    let outer = p.previous().filter(|_| !p.nth_starts_line(0));
    let outer_level = outer.and_then(|it| prefix_level(it).or(infix(it).map(Infix::level)));
    let (first, symbol) = (p.range(), p.nth_text(0));
    p.bump();
    expressions::infix_chain(p, level + 1, operand);
    p.finish(start, PrefixExpr);
    if outer_level.is_some_and(|outer| outer >= level) {
        let range = TextRange::new(first.start(), p.previous_range().end());
        let error = SyntaxError::new(
            range,
            format!("`{symbol}` cannot follow the operator before it; put this in parentheses"),
        );
        p.report(
            error.with_fix(Fix::suggestion("Add parentheses", Edit::enclose(range, "(", ")"))),
        );
    }
    true
}

fn primary(p: &mut Parser<'_>) -> bool {
    match p.current() {
        Ident => p.leaf(NameRef),
        kind if is_literal(kind) => p.leaf(Literal),
        LParen => p.node(ParenExpr, |p| p.bracketed(sequence)),
        LBrace => items(p, ArrayExpr),
        LBracket if p.nth(1) == RBracket => p.node(FnExpr, lambda),
        _ => {
            p.expected("an expression");
            return false;
        }
    }
    true
}

fn lambda(p: &mut Parser<'_>) {
    p.bump();
    p.bump();
    parameters(p);
    if p.expect(Arrow) {
        expressions::infix_chain(p, LAMBDA_BODY, operand);
    }
}

/// As [`Parser::list`], but no comma may follow the last item.
pub(super) fn strict_list(
    p: &mut Parser<'_>,
    kind: SyntaxKind,
    starts_item: impl Fn(&Parser<'_>) -> bool,
    mut item: impl FnMut(&mut Parser<'_>),
) {
    p.node(kind, |p| {
        p.list(starts_item, |p| {
            item(p);
            if p.at(Comma) && p.nth(1).is_closer() {
                let error = SyntaxError::new(p.range(), "no comma may follow the last item");
                p.report(error.with_fix(Fix::safe("Remove the comma", [Edit::delete(p.range())])));
            }
        });
    });
}

pub(super) fn parameters(p: &mut Parser<'_>) {
    if !p.at(LParen) {
        return p.expected("`(`");
    }
    strict_list(
        p,
        ParamList,
        |p| p.at(Ident) || p.at(Ellipsis),
        |p| {
            if p.at(Ellipsis) && (p.previous() != Some(LParen) || p.nth(2) == Comma) {
                p.error("a parameter with `...` must be the only one");
            }
            p.node(Param, |p| {
                p.eat(Ellipsis);
                p.name();
            });
        },
    );
}

fn items(p: &mut Parser<'_>, kind: SyntaxKind) {
    strict_list(
        p,
        kind,
        |p| p.at_expression(),
        |p| {
            let start = p.start();
            if expression(p) && p.eat(Ellipsis) {
                p.finish(start, PostfixExpr);
            }
        },
    );
}

fn postfix(p: &mut Parser<'_>, start: Marker) -> bool {
    loop {
        let kind = match p.current() {
            LParen => {
                items(p, ArgList);
                CallExpr
            }
            LBracket => {
                p.bracketed(sequence);
                IndexExpr
            }
            Dot | Arrow => {
                p.bump();
                if p.at(Ident) {
                    expressions::field_name(p)
                } else {
                    p.expected("a member's name")
                }
                MemberExpr
            }
            PlusPlus | MinusMinus => {
                p.bump();
                PostfixExpr
            }
            _ => return true,
        };
        p.finish(start, kind);
    }
}
