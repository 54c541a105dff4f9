//! CovScript's expressions. Whatever the VM has no instruction for becomes an intrinsic.

mod statements;

use mote_syntax::{
    SyntaxKind, TextRange, Token,
    ast::{self, AstNode},
    covscript::literal,
    recurse,
};

pub(super) use self::statements::{own_package, statement};
use super::CovScript;
use crate::{
    Constant,
    hir::{Binding, BindingId, ExprId, ExprKind, Fallback, Name, NameRef, UnaryOp},
    lower::{Lowering, name},
};

fn intrinsic(name: &'static str, args: impl Into<Box<[ExprId]>>) -> ExprKind {
    ExprKind::Intrinsic { name, args: args.into(), stores: false }
}

fn variable(name: Name) -> NameRef {
    NameRef { fallback: Fallback::Dynamic, ..NameRef::plain(name) }
}

/// A name that the language declares at the start of `owner`.
fn implicit(cx: &mut Lowering, text: &str, owner: TextRange) -> BindingId {
    let name = Name { text: text.into(), range: TextRange::empty(owner.start()) };
    cx.hir.bindings.alloc(Binding { name, ty: None, is_implicit: true })
}

fn text(cx: &mut Lowering, text: &str, range: TextRange) -> ExprId {
    cx.alloc(ExprKind::Literal(Constant::Str(text.into())), range)
}

/// Whether a float has more digits than a double keeps, as `3.14159265358979323846` has.
fn is_long_float(token: Token<'_>) -> bool {
    let digits =
        || token.text().trim_matches(['0', '.']).bytes().filter(u8::is_ascii_digit).count();
    token.kind() == SyntaxKind::Float
        && digits() > f64::DIGITS as usize
        && token.text().parse::<f64>().is_ok()
}

fn is_spread(item: ast::Expr<'_>) -> bool {
    item.node().token(SyntaxKind::Ellipsis).is_some() && matches!(item, ast::Expr::Postfix(_))
}

fn is_pair(item: ast::Expr<'_>) -> bool {
    matches!(item, ast::Expr::Binary(it) if it.node().token(SyntaxKind::Colon).is_some())
}

/// The parts of `(a, b)`.
fn tuple(node: ast::Expr<'_>) -> Option<ast::SequenceExpr<'_>> {
    let ast::Expr::Paren(paren) = node else { return None };
    ast::SequenceExpr::cast(paren.inner()?.node())
}

/// Lowers the places in `(a, (b, c))`, and writes down its shape: `(.(..))`.
fn targets(cx: &mut Lowering, node: ast::Expr<'_>, found: &mut Vec<ExprId>, shape: &mut String) {
    let Some(parts) = tuple(node) else {
        shape.push('.');
        return found.push(cx.expr(node));
    };
    shape.push('(');
    parts.parts().for_each(|part| recurse(|| targets(cx, part, found, shape)));
    shape.push(')');
}

/// The elements of `value` in one flat array, if it has that `shape`.
fn flattened(cx: &mut Lowering, value: ExprId, shape: &str) -> ExprId {
    let range = cx.hir[value].range;
    let shape = text(cx, shape, TextRange::empty(range.end()));
    cx.alloc(intrinsic("#flatten", [value, shape]), range)
}

impl CovScript {
    pub(super) fn expr(&self, cx: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
        let range = node.range();
        Some(match node {
            ast::Expr::Name(it) => ExprKind::Name(variable(name(it.token()?))),
            ast::Expr::Literal(it)
                if let Some(token) = it.token().filter(|it| it.kind() == SyntaxKind::Str) =>
            {
                let (content, suffix) =
                    Some(literal::text(token.text())).filter(|(_, suffix)| !suffix.is_empty())?;
                intrinsic("#literal", [text(cx, suffix, range), text(cx, &content, range)])
            }
            ast::Expr::Literal(it)
                if let Some(token) = it.token().filter(|&it| is_long_float(it)) =>
            {
                intrinsic("#float", [text(cx, token.text(), range)])
            }
            ast::Expr::Sequence(it) => intrinsic("#last", cx.exprs(it.parts())),
            ast::Expr::Member(it) => return self.member(cx, it),
            ast::Expr::Prefix(it) => return prefix(cx, it),
            ast::Expr::Postfix(it) if is_spread(node) => {
                intrinsic("#spread", [cx.operand(it.operand(), range)])
            }
            ast::Expr::Binary(it) if is_pair(node) => ExprKind::Intrinsic {
                name: "#pair",
                args: [it.left(), it.right()].map(|it| cx.operand(it, range)).into(),
                stores: true,
            },
            ast::Expr::Array(it) if it.elements().any(is_spread) => {
                intrinsic("#array", cx.exprs(it.elements()))
            }
            ast::Expr::Array(it)
                if self.is_of_2017
                    && it.elements().next().is_some()
                    && it.elements().all(is_pair) =>
            {
                ExprKind::Intrinsic { name: "#map", args: cx.exprs(it.elements()), stores: true }
            }
            ast::Expr::Conditional(it) if self.is_of_2017 && it.parts().count() == 3 => {
                intrinsic("#choose", cx.exprs(it.parts()))
            }
            ast::Expr::Call(it) if it.args()?.args().any(is_spread) => {
                intrinsic("#apply", cx.exprs(it.callee().into_iter().chain(it.args()?.args())))
            }
            ast::Expr::Assign(it) if it.operator()?.kind() == SyntaxKind::ColonEq => {
                ExprKind::Rebind {
                    target: cx.operand(it.target(), range),
                    value: cx.operand(it.value(), range),
                }
            }
            ast::Expr::Assign(it)
                if it.operator()?.kind() == SyntaxKind::Eq && tuple(it.target()?).is_some() =>
            {
                let (mut found, mut shape) = (Vec::new(), String::new());
                targets(cx, it.target()?, &mut found, &mut shape);
                let value = cx.operand(it.value(), range);
                ExprKind::Unpack { targets: found.into(), value: flattened(cx, value, &shape) }
            }
            ast::Expr::Fn(it) => {
                let function = cx.function(it.node(), None, it.params(), |cx| {
                    let value = cx.operand(it.value(), range);
                    let result = cx.return_statement(Some(value));
                    cx.alloc_stmt(result, cx.hir[value].range)
                });
                let is_hidden =
                    cx.hir[function].params.iter().any(|&it| cx.hir[it].name.text == "self");
                cx.hir.functions[function].implicit =
                    (!is_hidden).then(|| implicit(cx, "self", range));
                ExprKind::Function(function)
            }
            _ => return None,
        })
    }

    fn member(&self, cx: &mut Lowering, node: ast::MemberExpr<'_>) -> Option<ExprKind> {
        let member = node.name().and_then(ast::FieldName::token).map(name);
        // What only a run can tell is noticed by the names of the functions that do it.
        cx.hir
            .member_names
            .extend(member.iter().map(|it| it.text.clone()).filter(|it| it == "solve"));
        if node.node().token(SyntaxKind::Arrow).is_some() {
            let pointer = cx.operand(node.object(), node.range());
            let object = cx.alloc(
                ExprKind::Unary { op: UnaryOp::Dereference, operand: pointer },
                cx.hir[pointer].range,
            );
            return Some(ExprKind::Member {
                object,
                name: member.unwrap_or(Name {
                    text: "".into(),
                    range: TextRange::empty(node.range().end()),
                }),
            });
        }
        let ast::Expr::Name(qualifier) = node.object()? else { return None };
        let is_global = match qualifier.token()?.text() {
            "global" => true,
            innermost if innermost == if self.is_of_2017 { "current" } else { "local" } => false,
            _ => return None,
        };
        Some(
            member.map_or(ExprKind::Missing, |it| {
                ExprKind::Name(NameRef { is_global, ..variable(it) })
            }),
        )
    }
}

fn prefix(cx: &mut Lowering, node: ast::PrefixExpr<'_>) -> Option<ExprKind> {
    use SyntaxKind::*;
    let operator = node
        .operator()
        .map(|it| it.kind())
        .filter(|it| matches!(it, Star | Amp | TypeidKw | NewKw | GcnewKw))?;
    let operand = cx.operand(node.operand(), node.range());
    let instance = || ExprKind::New { callee: operand, args: [].into(), values: [].into() };
    Some(match operator {
        Star => ExprKind::Unary { op: UnaryOp::Dereference, operand },
        Amp => intrinsic("#address", [operand]),
        TypeidKw => intrinsic("#typeid", [operand]),
        NewKw => instance(),
        _ => intrinsic("#address", [cx.alloc(instance(), node.range())]),
    })
}
