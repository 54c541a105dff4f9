//! The parts of wrench that the shared lowering does not know.

use mote_syntax::{
    Node, SyntaxKind, TextRange, TextSize,
    ast::{self, AstNode},
    recurse,
};
use smol_str::format_smolstr;

use super::{Wrench, arithmetic::Scalar};
use crate::{
    Constant,
    hir::{
        BinaryOp, Binding, BindingId, Declaration, ExprId, ExprKind, Fallback, Hir, Name, NameRef,
        Namespace, StmtKind, UnaryOp,
    },
    lower::{Lowering, name},
};

/// Reads `name`, `::name` or `space::name`.
fn name_ref(node: ast::NameRef<'_>) -> Option<NameRef> {
    let Name { text, range } = name(node.token()?);
    let Some((space, last)) = text.split_once("::") else {
        return Some(NameRef::plain(Name { text, range }));
    };
    let range = TextRange::new(range.end() - TextSize::of(last), range.end());
    Some(match space {
        "" => NameRef { is_global: true, ..NameRef::plain(Name { text: last.into(), range }) },
        _ => NameRef { fallback: Fallback::Host, ..NameRef::plain(Name { text, range }) },
    })
}

fn declaring(hir: &mut Hir, name: &NameRef, is_implicit: bool) -> Option<BindingId> {
    let binding = Binding {
        name: Name { text: name.text.clone(), range: name.range },
        ty: None,
        is_implicit,
    };
    (name.fallback != Fallback::Host).then(|| hir.bindings.alloc(binding))
}

/// Visits the names that are operands in `expr` outside any bracket, where strict mode has its holes.
fn for_each_direct_name(hir: &mut Hir, expr: ExprId, visit: &impl Fn(&mut Hir, ExprId)) {
    let operands = match hir[expr].kind {
        ExprKind::Name(ref name) if name.declares.is_none() && name.fallback == Fallback::Error => {
            return visit(hir, expr);
        }
        ExprKind::Binary { op: BinaryOp::Exists | BinaryOp::Remove, .. } => [None; 3],
        ExprKind::Unary { operand, .. } | ExprKind::Assign { value: operand, .. } => {
            [Some(operand), None, None]
        }
        ExprKind::Binary { left, right, .. } => [Some(left), Some(right), None],
        ExprKind::Conditional { condition, then, otherwise } => {
            [condition, then, otherwise].map(Some)
        }
        _ => [None; 3],
    };
    operands
        .into_iter()
        .flatten()
        .for_each(|operand| recurse(|| for_each_direct_name(hir, operand, visit)));
}

/// Lets the names directly in `expr` stand for their hashes.
fn allow_hashes(hir: &mut Hir, expr: ExprId) {
    for_each_direct_name(hir, expr, &|hir, id| {
        if let ExprKind::Name(name) = &mut hir.exprs[id].kind {
            name.fallback = Fallback::Spelling;
        }
    });
}

/// Lets the names directly in `expr` declare themselves.
fn allow_declarations(hir: &mut Hir, expr: ExprId) {
    for_each_direct_name(hir, expr, &|hir, id| {
        if let ExprKind::Name(name) = std::mem::replace(&mut hir.exprs[id].kind, ExprKind::Missing)
        {
            hir.exprs[id].kind =
                ExprKind::Name(NameRef { declares: declaring(hir, &name, true), ..name });
        }
    });
}

impl Wrench {
    pub(super) fn statement(&self, cx: &mut Lowering, node: ast::Stmt<'_>) -> Option<StmtKind> {
        match node {
            ast::Stmt::Enum(it) => Some(enumeration(cx, it)),
            ast::Stmt::Expr(it) if let Some(ast::Expr::Index(target)) = it.expr() => {
                let declaration = self.array_declaration(cx, target, None)?;
                Some(StmtKind::Expr(cx.alloc(declaration, target.range())))
            }
            _ => None,
        }
    }

    pub(super) fn expr(&self, cx: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
        let range = node.range();
        Some(match node {
            ast::Expr::Name(it) => {
                let name = name_ref(it)?;
                let declares =
                    if self.is_strict { None } else { declaring(&mut cx.hir, &name, true) };
                ExprKind::Name(NameRef { declares, ..name })
            }
            ast::Expr::Decl(it) => {
                let name = name_ref(it.name()?)?;
                ExprKind::Name(NameRef { declares: declaring(&mut cx.hir, &name, false), ..name })
            }
            ast::Expr::Assign(it) if it.operator()?.kind() == SyntaxKind::Eq => {
                return self.assignment(cx, it);
            }
            ast::Expr::Call(it) if let Some(ast::Expr::Name(callee)) = it.callee() => {
                ExprKind::Call {
                    callee: function_name(cx, callee)?,
                    args: arguments(cx, it.args()),
                }
            }
            ast::Expr::New(it) if it.node().token(SyntaxKind::LBracket).is_some() => {
                let lists = it.values().into_iter().flat_map(|list| list.node().children());
                let instances = lists.filter_map(|list| {
                    instance(cx, it, Some(list)).map(|kind| cx.alloc(kind, list.range()))
                });
                ExprKind::Array(instances.collect())
            }
            ast::Expr::New(it) => instance(cx, it, it.values().map(AstNode::node))?,
            ast::Expr::Array(_) if is_empty_literal(node) => ExprKind::Literal(Constant::int(0)),
            ast::Expr::Cast(it) => {
                let op = if it.node().token(SyntaxKind::IntKw).is_some() {
                    UnaryOp::ToInt
                } else {
                    UnaryOp::ToFloat
                };
                ExprKind::Unary { op, operand: cx.operand(it.operand(), range) }
            }
            ast::Expr::Intrinsic(it) => {
                let (object, key) =
                    (cx.operand(it.object(), range), it.args().and_then(|list| list.args().next()));
                match it.operator()?.text() {
                    "._count" => ExprKind::Unary { op: UnaryOp::Count, operand: object },
                    "._hash" => ExprKind::Unary { op: UnaryOp::Hash, operand: object },
                    "._exists" => ExprKind::Binary {
                        op: BinaryOp::Exists,
                        left: object,
                        right: cx.operand(key, range),
                    },
                    _ => ExprKind::Binary {
                        op: BinaryOp::Remove,
                        left: object,
                        right: cx.operand(key, range),
                    },
                }
            }
            _ => return None,
        })
    }

    fn assignment(&self, cx: &mut Lowering, node: ast::AssignExpr<'_>) -> Option<ExprKind> {
        if let (Some(ast::Expr::Index(target)), Some(value)) = (node.target(), node.value())
            && (matches!(value, ast::Expr::Array(_) | ast::Expr::Map(_))
                || target.index().is_none())
            && let Some(declaration) = self.array_declaration(cx, target, Some(value))
        {
            return Some(declaration);
        }
        let assignment = cx.expr_kind(ast::Expr::Assign(node))?;
        if let (Some(ast::Expr::Decl(_)), &ExprKind::Assign { value, .. }) =
            (node.target(), &assignment)
        {
            allow_hashes(&mut cx.hir, value);
        }
        Some(assignment)
    }

    /// `name[size]` as the declaration of an array, if it is one: after `var`, with empty brackets,
    /// or in non-strict mode, where nothing else tells a declaration from a use.
    fn array_declaration(
        &self,
        cx: &mut Lowering,
        node: ast::IndexExpr<'_>,
        items: Option<ast::Expr<'_>>,
    ) -> Option<ExprKind> {
        let variable = node.object().filter(|object| match object {
            ast::Expr::Decl(_) => true,
            ast::Expr::Name(_) => !self.is_strict || node.index().is_none(),
            _ => false,
        })?;
        let target = cx.expr(variable);
        if let Some(zero) = items.filter(|&it| is_empty_literal(it)) {
            return Some(ExprKind::Assign { op: None, target, value: cx.expr(zero) });
        }
        let brackets = TextRange::new(variable.range().end(), node.range().end());
        let array = ExprKind::SizedArray {
            size: node.index().map(|it| cx.expr(it)),
            items: items.map(|it| cx.expr(it)),
        };
        let value = cx.alloc(array, items.map_or(brackets, |it| brackets.cover(it.range())));
        Some(ExprKind::Assign { op: None, target, value })
    }
}

/// A literal starts as the int 0, and only its first item makes it a container. So `{}` is 0.
fn is_empty_literal(node: ast::Expr<'_>) -> bool {
    matches!(node, ast::Expr::Array(it) if it.node().children().next().is_none())
}

fn function_name(cx: &mut Lowering, node: ast::NameRef<'_>) -> Option<ExprId> {
    let name =
        NameRef { namespace: Namespace::Function, fallback: Fallback::Host, ..name_ref(node)? };
    Some(cx.alloc(ExprKind::Name(name), node.range()))
}

fn arguments(cx: &mut Lowering, list: Option<ast::ArgList<'_>>) -> Box<[ExprId]> {
    let args = cx.exprs(list.into_iter().flat_map(ast::ArgList::args));
    args.iter().for_each(|&arg| allow_hashes(&mut cx.hir, arg));
    args
}

fn instance(
    cx: &mut Lowering,
    node: ast::NewExpr<'_>,
    values: Option<Node<'_>>,
) -> Option<ExprKind> {
    let (callee, args) = (function_name(cx, node.callee()?)?, arguments(cx, node.args()));
    let values = values.into_iter().flat_map(Node::children).filter_map(|item| {
        let (member, value) = match ast::MapEntry::cast(item) {
            Some(entry) => (
                entry.name().and_then(ast::FieldName::token).map(name),
                cx.operand(entry.value(), item.range()),
            ),
            None => (None, cx.expr(ast::Expr::cast(item)?)),
        };
        allow_declarations(&mut cx.hir, value);
        Some((member, value))
    });
    Some(ExprKind::New { callee, args, values: values.collect() })
}

/// Lowers each member to a constant. One without a value is one more than the last int.
fn enumeration(cx: &mut Lowering, node: ast::EnumDecl<'_>) -> StmtKind {
    let space = node.name().and_then(ast::Name::token);
    let mut next = 0_i32;
    let members = node.list().into_iter().flat_map(ast::EnumList::members).filter_map(|member| {
        let binding = cx.binding(member.name()?, None)?;
        if let Some(space) = space {
            cx.hir.bindings[binding].name.text =
                format_smolstr!("{}::{}", space.text(), cx.hir[binding].name.text);
        }
        let value = match member.value() {
            Some(value) => cx.expr(value),
            None => cx.alloc(
                ExprKind::Literal(Constant::int(next.into())),
                TextRange::empty(member.range().end()),
            ),
        };
        if let Some(Scalar::Int(given)) = enum_value(&cx.hir, value) {
            next = given;
        }
        next = next.wrapping_add(1);
        let declaration = Declaration {
            bindings: [binding].into(),
            values: [value].into(),
            is_constant: true,
            ..Declaration::default()
        };
        Some(cx.alloc_stmt(StmtKind::Declare(declaration), member.range()))
    });
    StmtKind::Enum(members.collect())
}

/// The value of a member, which may name an earlier one.
fn enum_value(hir: &Hir, value: ExprId) -> Option<Scalar> {
    match &hir[value].kind {
        ExprKind::Literal(constant) => Some(constant.into()),
        &ExprKind::Unary { op, operand } => Some(recurse(|| enum_value(hir, operand))?.unary(op)),
        ExprKind::Name(name) => hir.stmts.values().rev().find_map(|stmt| match &stmt.kind {
            StmtKind::Declare(it)
                if it.values[0] < value && hir[it.bindings[0]].name.text == name.text =>
            {
                recurse(|| enum_value(hir, it.values[0]))
            }
            _ => None,
        }),
        _ => None,
    }
}
