//! `if`, the loops and `return`, whether they are written with a block or as a call.

use mote_syntax::{
    Node, SyntaxKind, TextRange,
    ast::{self, AstNode},
};

use super::{argument, arguments, implied, place, slots};
use crate::{
    Constant,
    hir::{Declaration, ExprKind, ForEach, Loop, StmtId, StmtKind, UnaryOp},
    lower::Lowering,
};

pub(in crate::languages::fscript) fn statement(
    cx: &mut Lowering,
    node: ast::Stmt<'_>,
) -> Option<StmtKind> {
    match node {
        ast::Stmt::While(_) | ast::Stmt::For(_) | ast::Stmt::ForEach(_) => form(cx, node.node()),
        ast::Stmt::Expr(it) => unwrapped(cx, it.expr()?),
        _ => None,
    }
}

/// The statement that `node` is in the guise of an expression.
fn unwrapped(cx: &mut Lowering, node: ast::Expr<'_>) -> Option<StmtKind> {
    match node {
        ast::Expr::Form(it) => mote_syntax::recurse(|| form(cx, it.node())),
        ast::Expr::Stmt(it) => Some(StmtKind::Block([cx.body(it.statement(), it.range())].into())),
        _ => None,
    }
}

fn as_statement(cx: &mut Lowering, node: Option<ast::Expr<'_>>, owner: TextRange) -> StmtId {
    let kind = node
        .and_then(|it| unwrapped(cx, it))
        .unwrap_or_else(|| StmtKind::Expr(argument(cx, node, owner)));
    cx.alloc_stmt(kind, node.map_or(TextRange::empty(owner.end()), AstNode::range))
}

/// The block of `owner`, or else the arguments that stand for one.
fn body(cx: &mut Lowering, owner: Node<'_>, rest: &[Option<ast::Expr<'_>>]) -> StmtId {
    if let Some(block) = owner.children().find_map(ast::Block::cast) {
        return cx.statement(ast::Stmt::Block(block));
    }
    let stmts = rest.iter().map(|&it| as_statement(cx, it, owner.range())).collect();
    let written = rest.iter().flatten().map(|it| it.range()).reduce(TextRange::cover);
    cx.alloc_stmt(StmtKind::Block(stmts), written.unwrap_or(TextRange::empty(owner.range().end())))
}

/// Lowers a keyword, its parentheses and any block. `None` if the parser found them too few.
pub(super) fn form(cx: &mut Lowering, node: Node<'_>) -> Option<StmtKind> {
    let (range, keyword, header) =
        (node.range(), node.tokens().next()?.kind(), node.children().next()?);
    let args = match ast::ArgList::cast(header) {
        Some(list) => arguments(Some(list)),
        None => slots(header).into_iter().map(|slot| innermost_expr(slot?)).collect(),
    };
    let each = |target, collection, body| {
        StmtKind::ForEach(ForEach {
            variables: Declaration::default(),
            targets: Box::from_iter(target),
            collection,
            body,
        })
    };
    Some(match (keyword, &args[..]) {
        (SyntaxKind::ReturnKw, _) => {
            let value = args.first().map(|&it| argument(cx, it, range));
            cx.return_statement(value)
        }
        (SyntaxKind::IfKw, [_, _, ..]) => {
            let (pairs, otherwise) = args.as_chunks();
            let branches = pairs.iter().map(|&[condition, then]| {
                (argument(cx, condition, range), as_statement(cx, then, range))
            });
            StmtKind::If {
                branches: branches.collect(),
                otherwise: otherwise.first().map(|&it| as_statement(cx, it, range)),
            }
        }
        (SyntaxKind::WhileKw | SyntaxKind::UntilKw, &[test, ref rest @ ..]) => {
            let mut condition = argument(cx, test, range);
            if keyword == SyntaxKind::UntilKw {
                condition = cx.alloc(
                    ExprKind::Unary { op: UnaryOp::Not, operand: condition },
                    cx.hir[condition].range,
                );
            }
            StmtKind::Loop(Loop::new(Some(condition), body(cx, node, rest)))
        }
        (SyntaxKind::ForKw, &[init, test, step, ref rest @ ..]) => {
            let clause = |cx: &mut Lowering, clause: Option<_>| {
                clause.map(|_| as_statement(cx, clause, range)).into_iter().collect()
            };
            let (init, condition, step) =
                (clause(cx, init), argument(cx, test, header.range()), clause(cx, step));
            StmtKind::Loop(Loop {
                init,
                step,
                steps_last: true,
                ..Loop::new(Some(condition), body(cx, node, rest))
            })
        }
        (SyntaxKind::ForInKw, &[variable, collection, ref rest @ ..]) => each(
            Some(place(cx, variable, range)),
            argument(cx, collection, range),
            body(cx, node, rest),
        ),
        (SyntaxKind::RepeatKw, &[variable, start, end, step, ref rest @ ..]) => {
            let target = place(cx, variable, range);
            let [start, end, step] = [start, end, step].map(|it| argument(cx, it, range));
            each(
                Some(target),
                cx.alloc(ExprKind::Count { start, end, step }, header.range()),
                body(cx, node, rest),
            )
        }
        (SyntaxKind::RepeatTimesKw, &[count, ref rest @ ..]) => {
            let (end, [start, step]) = (
                argument(cx, count, range),
                [0, 1].map(|it| implied(cx, Constant::int(it), header.range())),
            );
            each(
                None,
                cx.alloc(ExprKind::Count { start, end, step }, header.range()),
                body(cx, node, rest),
            )
        }
        _ => return None,
    })
}

/// The expression in a clause of a header.
fn innermost_expr(clause: Node<'_>) -> Option<ast::Expr<'_>> {
    std::iter::successors(Some(clause), |it| it.children().next()).find_map(ast::Expr::cast)
}
