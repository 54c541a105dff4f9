//! The parts of fscript that the shared lowering does not know.

mod control;
mod hazards;

use mote_syntax::{
    Element, Node, SyntaxKind, TextRange, TextSize,
    ast::{self, AstNode},
    fscript::literal,
};

pub(super) use self::{control::statement, hazards::note_hazards};
use crate::{
    Constant, Number,
    hir::{BinaryOp, Binding, Expr, ExprId, ExprKind, Fallback, Name, NameRef, Namespace, UnaryOp},
    lower::{Lowering, binary_op, name},
};

pub(super) fn expr(cx: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
    let range = node.range();
    Some(match node {
        ast::Expr::Name(it) => ExprKind::Name(variable(name(it.token()?))),
        // Without `=`, `var` declares nothing.
        ast::Expr::Decl(it) => ExprKind::Paren(cx.operand(it.operand(), range)),
        ast::Expr::Paren(it) => {
            let first = cx.hir.exprs.len();
            let inner = operand(cx, it.inner(), range);
            negate_as_float(cx, first, inner);
            ExprKind::Paren(inner)
        }
        ast::Expr::Prefix(it) => return prefix(cx, it),
        ast::Expr::Assign(it) => {
            let target = place(cx, it.target(), range);
            ExprKind::Assign { op: None, target, value: operand(cx, it.value(), range) }
        }
        ast::Expr::Binary(it) => return binary(cx, it),
        ast::Expr::Conditional(it)
            if it.parts().count() == 2 && it.node().token(SyntaxKind::Colon).is_some() =>
        {
            let mut parts = it.parts();
            let [condition, then, otherwise] = [(); 3].map(|()| operand(cx, parts.next(), range));
            ExprKind::Conditional { condition, then, otherwise }
        }
        ast::Expr::Call(it) => return call(cx, it),
        ast::Expr::Form(it) => {
            let kind = control::form(cx, it.node())?;
            ExprKind::Stmt(cx.alloc_stmt(kind, range))
        }
        _ => return None,
    })
}

/// `$name` is in the context even if a local has its name, and need not exist.
fn variable(word: Name) -> NameRef {
    match word.text.strip_prefix('$') {
        Some(bare) => {
            let range = TextRange::new(word.range.start() + TextSize::of('$'), word.range.end());
            let plain = NameRef::plain(Name { text: bare.into(), range });
            NameRef {
                namespace: Namespace::Context,
                fallback: Fallback::Context { is_optional: true },
                ..plain
            }
        }
        None => {
            NameRef { fallback: Fallback::Context { is_optional: false }, ..NameRef::plain(word) }
        }
    }
}

/// A literal that is not written, at the end of `owner`.
fn implied(cx: &mut Lowering, constant: Constant, owner: TextRange) -> ExprId {
    cx.alloc(ExprKind::Literal(constant), TextRange::empty(owner.end()))
}

/// An operand that is left out is 0.
fn operand(cx: &mut Lowering, node: Option<ast::Expr<'_>>, owner: TextRange) -> ExprId {
    match node {
        Some(node) => cx.expr(node),
        None => implied(cx, Constant::int(0), owner),
    }
}

/// Lowers what is assigned to. A name that is new there is a local after `var`, and else in the context.
fn place(cx: &mut Lowering, node: Option<ast::Expr<'_>>, owner: TextRange) -> ExprId {
    let (node, has_var) = match node {
        Some(ast::Expr::Decl(it)) => (it.operand(), true),
        other => (other, false),
    };
    let target = match node {
        Some(ast::Expr::Literal(it))
            if let Some(text) = it.token().filter(|it| it.kind() == SyntaxKind::Str) =>
        {
            let inside = TextRange::at(
                text.range().start() + TextSize::of('"'),
                text.range().len().checked_sub(2.into()).unwrap_or_default(),
            );
            let plain =
                NameRef::plain(Name { text: literal::string(text.text()).into(), range: inside });
            let name = NameRef {
                namespace: Namespace::Context,
                fallback: Fallback::Context { is_optional: true },
                ..plain
            };
            cx.alloc(ExprKind::Name(name), text.range())
        }
        other => cx.operand(other, owner),
    };
    cx.note_written_member(target);
    let root = cx.hir.root_of(target);
    if let ExprKind::Name(name) = &mut cx.hir.exprs[root].kind {
        let is_implicit = !has_var || root != target || name.namespace == Namespace::Context;
        let binding = Binding {
            name: Name { text: name.text.clone(), range: name.range },
            ty: None,
            is_implicit,
        };
        name.declares = Some(cx.hir.bindings.alloc(binding));
    }
    target
}

/// Of a run of one prefix operator, only the parity counts. A sign before a number is part of it.
fn prefix(cx: &mut Lowering, node: ast::PrefixExpr<'_>) -> Option<ExprKind> {
    let symbol = |it: ast::PrefixExpr<'_>| it.operator().and_then(|it| it.text().bytes().next());
    let (mut count, mut inner) = (0, Some(ast::Expr::Prefix(node)));
    while let Some(ast::Expr::Prefix(it)) =
        inner.filter(|it| matches!(it, &ast::Expr::Prefix(it) if symbol(it) == symbol(node)))
    {
        (count, inner) = (count + it.operator()?.text().len(), it.operand());
    }
    let operand = cx.operand(inner, node.range());
    let op = match (symbol(node)?, &cx.hir[operand].kind) {
        (symbol, _) if symbol == b'+' || count % 2 == 0 => return Some(ExprKind::Paren(operand)),
        (b'-', ExprKind::Literal(Constant::Number(number)))
            if matches!(inner, Some(ast::Expr::Literal(_))) =>
        {
            let negated = number
                .clone()
                .into_integer()
                .map_or(Number::Float(-number.to_float()), |it| (-it).into());
            return Some(ExprKind::Literal(Constant::Number(negated)));
        }
        (b'-', _) => UnaryOp::Negate,
        (b'~', _) => UnaryOp::BitNot,
        _ => UnaryOp::Not,
    };
    Some(ExprKind::Unary { op, operand })
}

/// Right after `(`, a minus is an operator, and so `(-2147483648)` is the float that it makes of a
/// u32. `first` counts the expressions from before `inner`.
fn negate_as_float(cx: &mut Lowering, first: usize, inner: ExprId) {
    let start = cx.hir[inner].range.start();
    // A negative literal comes right after the one without its sign.
    let signed = ExprId::from_raw((first as u32 + 1).into()).min(inner);
    if let Expr { kind: ExprKind::Literal(Constant::Number(number)), range } =
        &mut cx.hir.exprs[signed]
        && range.start() == start
        && number.to_float() <= -f64::from(i32::MAX)
    {
        *number = Number::Float(number.to_float());
    }
}

fn operator(token: SyntaxKind) -> Option<BinaryOp> {
    match token {
        SyntaxKind::Caret => Some(BinaryOp::BitXor),
        SyntaxKind::AmpAmp => Some(BinaryOp::EagerAnd),
        SyntaxKind::PipePipe => Some(BinaryOp::EagerOr),
        SyntaxKind::PlusPlus | SyntaxKind::MinusMinus => None,
        other => binary_op(other),
    }
}

/// The `++` or `--` that fscript sees in this operation, in which even `a - -1` has one.
pub(super) fn merged_operator(node: ast::BinaryExpr<'_>) -> Option<(&'static str, TextRange)> {
    let token = node.operator()?;
    let doubled = match token.kind() {
        SyntaxKind::Plus | SyntaxKind::PlusPlus => "++",
        SyntaxKind::Minus | SyntaxKind::MinusMinus => "--",
        _ => return None,
    };
    let next = node
        .right()
        .and_then(|it| it.node().leaves().next())
        .filter(|it| doubled.starts_with(it.text()));
    (token.text() == doubled || next.is_some())
        .then(|| (doubled, token.range().cover(next.unwrap_or(token).range())))
}

fn binary(cx: &mut Lowering, node: ast::BinaryExpr<'_>) -> Option<ExprKind> {
    let [left, right] = [node.left(), node.right()].map(|it| operand(cx, it, node.range()));
    Some(match merged_operator(node) {
        Some((text, range)) => ExprKind::Call {
            callee: function(cx, Name { text: text.into(), range }),
            args: [left, right].into(),
        },
        None => ExprKind::Binary { op: operator(node.operator()?.kind())?, left, right },
    })
}

fn function(cx: &mut Lowering, name: Name) -> ExprId {
    let range = name.range;
    cx.alloc(
        ExprKind::Name(NameRef {
            namespace: Namespace::Function,
            fallback: Fallback::Host,
            ..NameRef::plain(name)
        }),
        range,
    )
}

/// What stands between the commas of a list, or the semicolons of a `for`: a node, or nothing.
fn slots(list: Node<'_>) -> Vec<Option<Node<'_>>> {
    let mut slots = vec![None];
    for part in list.parts() {
        match (part, slots.last_mut()) {
            (Element::Node(node), Some(slot @ None)) => *slot = Some(node),
            (Element::Node(node), _) => slots.push(Some(node)),
            _ if matches!(part.kind(), SyntaxKind::Comma | SyntaxKind::Semicolon) => {
                slots.push(None)
            }
            _ => {}
        }
    }
    slots.retain(|it| it.is_none_or(|node| node.kind() != SyntaxKind::Error));
    if matches!(slots[..], [None]) { Vec::new() } else { slots }
}

fn arguments(list: Option<ast::ArgList<'_>>) -> Vec<Option<ast::Expr<'_>>> {
    list.into_iter()
        .flat_map(|it| slots(it.node()))
        .map(|slot| slot.and_then(ast::Expr::cast))
        .collect()
}

/// An argument that is left out is undefined.
fn argument(cx: &mut Lowering, node: Option<ast::Expr<'_>>, owner: TextRange) -> ExprId {
    match node {
        Some(node) => cx.expr(node),
        None => implied(cx, Constant::Null, owner),
    }
}

fn is_word(node: Option<ast::Expr<'_>>) -> bool {
    matches!(node, Some(ast::Expr::Name(_) | ast::Expr::Member(_)))
}

/// Lowers a word that need not name a variable.
fn optional(cx: &mut Lowering, word: Option<ast::Expr<'_>>, owner: TextRange) -> ExprId {
    let path = cx.operand(word, owner);
    let root = cx.hir.root_of(path);
    if let ExprKind::Name(name) = &mut cx.hir.exprs[root].kind {
        name.fallback = Fallback::Context { is_optional: true };
    }
    path
}

fn call(cx: &mut Lowering, node: ast::CallExpr<'_>) -> Option<ExprKind> {
    let (range, args) = (node.range(), arguments(node.args()));
    let word = if let Some(ast::Expr::Name(it)) = node.callee() { it.token() } else { None };
    // These take a word as the variable itself, not for its value.
    let callee = match (word.map(|it| (it, it.text())), &args[..]) {
        (Some((_, "get")), &[word]) if is_word(word) => {
            return Some(ExprKind::Paren(optional(cx, word, range)));
        }
        (Some((_, "unset")), &[word]) if is_word(word) => {
            return Some(ExprKind::Unary {
                op: UnaryOp::Unset,
                operand: optional(cx, word, range),
            });
        }
        (Some((_, "set" | "=")), &[word, value]) if is_word(word) => {
            return Some(ExprKind::Assign {
                op: None,
                target: place(cx, word, range),
                value: argument(cx, value, range),
            });
        }
        (Some((token, _)), &[left, right]) if let Some(op) = operator(token.kind()) => {
            let [left, right] = [left, right]
                .map(|it| ExprKind::Paren(argument(cx, it, range)))
                .map(|it| cx.alloc(it, range));
            return Some(ExprKind::Binary { op, left, right });
        }
        (Some((token, "+")), _) => function(cx, Name { text: "sum".into(), ..name(token) }),
        (Some((token, "=")), _) => function(cx, Name { text: "set".into(), ..name(token) }),
        (Some((token, _)), _) => function(cx, name(token)),
        (None, _) => optional(cx, node.callee(), range),
    };
    Some(ExprKind::Call {
        callee,
        args: args.into_iter().map(|it| argument(cx, it, range)).collect(),
    })
}
