//! From Melang's tree to HIR.

mod hooks;
mod scopes;

use mote_syntax::{
    SyntaxKind, TextRange, TextSize, Token, Tree,
    ast::{self, AstNode},
    melang::macro_names,
};

pub use self::hooks::hook_name;
use crate::{
    Constant, Environment,
    hir::{
        Binding, BindingId, Declaration, ExprId, ExprKind, FunctionId, Name, NameRef, StmtId,
        StmtKind,
    },
    lower::{Lowering, name},
};

fn intrinsic(name: &'static str, args: impl Into<Box<[ExprId]>>) -> ExprKind {
    ExprKind::Intrinsic { name, args: args.into(), stores: false }
}

fn nil(cx: &mut Lowering, at: TextSize) -> ExprId {
    cx.alloc(ExprKind::Literal(Constant::Null), TextRange::empty(at))
}

/// A macro is a top-level name that starts with `#`. Its range is without that.
fn variable(token: Token<'_>) -> NameRef {
    let (name, is_macro) = (name(token), token.text().starts_with('#'));
    NameRef {
        is_global: is_macro,
        range: TextRange::new(
            name.range.start() + TextSize::new(is_macro.into()),
            name.range.end(),
        ),
        ..NameRef::plain(name)
    }
}

pub(super) fn expr(cx: &mut Lowering, node: ast::Expr<'_>) -> Option<ExprKind> {
    let (range, parts) = (node.range(), || node.node().children());
    Some(match node {
        ast::Expr::Name(it) => ExprKind::Name(variable(it.token()?)),
        ast::Expr::Sequence(it) => intrinsic("#last", cx.exprs(it.parts())),
        ast::Expr::Paren(it) if it.inner().is_none() => ExprKind::Paren(nil(cx, range.start())),
        ast::Expr::Index(it) if it.index().is_none() => {
            ExprKind::Index { object: cx.operand(it.object(), range), index: nil(cx, range.end()) }
        }
        ast::Expr::Prefix(it) if it.operator()?.kind() == SyntaxKind::Amp => {
            intrinsic("#reference", [cx.operand(it.operand(), range)])
        }
        ast::Expr::New(it) => {
            let set = cx.operand(it.callee().map(ast::Expr::Name), range);
            let spelling = ExprKind::Literal(Constant::Str(it.callee()?.token()?.text().into()));
            ExprKind::New {
                callee: set,
                args: [cx.alloc(spelling, TextRange::empty(range.end()))].into(),
                values: [].into(),
            }
        }
        // The arguments are a key and a value for each element.
        ast::Expr::Array(_) if parts().any(|it| it.kind() == SyntaxKind::MapEntry) => {
            let entries = parts().flat_map(|part| match ast::MapEntry::cast(part) {
                Some(entry) => {
                    [entry.literal_key(), entry.value()].map(|it| cx.operand(it, part.range()))
                }
                None => {
                    [nil(cx, part.range().start()), cx.operand(ast::Expr::cast(part), part.range())]
                }
            });
            ExprKind::Intrinsic { name: "#table", args: entries.collect(), stores: true }
        }
        _ => return None,
    })
}

pub(super) fn statement(cx: &mut Lowering, node: ast::Stmt<'_>) -> Option<StmtKind> {
    Some(match node {
        ast::Stmt::Fn(it) => StmtKind::Function(function(cx, it)),
        ast::Stmt::Struct(it) => {
            let body = it.node().children().find_map(ast::Block::cast).map(ast::Stmt::Block);
            let function = cx.function(it.node(), it.name(), None, |cx| cx.body(body, it.range()));
            cx.hir.functions[function].is_struct = true;
            if let StmtKind::Block(members) = &cx.hir.stmts[cx.hir[function].body].kind {
                for &member in members {
                    if let StmtKind::Function(method) = cx.hir.stmts[member].kind {
                        cx.hir.functions[method].is_method = true;
                    }
                }
            }
            StmtKind::Struct { function, base: None }
        }
        _ => return None,
    })
}

fn function(cx: &mut Lowering, node: ast::FnDecl<'_>) -> FunctionId {
    fn is_reference(param: &ast::Param<'_>) -> bool {
        param.node().token(SyntaxKind::Amp).is_some()
    }
    let captured = || {
        node.captures()
            .and_then(ast::CaptureList::params)
            .into_iter()
            .flat_map(ast::ParamList::params)
            .filter(|it| it.name().is_some())
    };
    let captures: Box<[_]> = captured()
        .filter_map(|it| {
            let value = cx.alloc(ExprKind::Name(variable(it.name()?.token()?)), it.name()?.range());
            Some((cx.binding(it.name()?, None)?, value))
        })
        .collect();
    let id = cx.function(node.node(), node.name(), node.params(), |cx| {
        cx.body(node.body().map(ast::Stmt::Block), node.range())
    });
    let function = &mut cx.hir.functions[id];
    let params = node
        .params()
        .into_iter()
        .flat_map(ast::ParamList::params)
        .filter(|it| it.name().is_some())
        .zip(function.params.iter().copied());
    function.references = params
        .chain(captured().zip(captures.iter().map(|it| it.0)))
        .filter(|(it, _)| is_reference(it))
        .map(|(_, binding)| binding)
        .collect();
    function.captures = captures;
    id
}

pub(super) fn finish(cx: &mut Lowering, tree: &Tree, environment: &Environment) {
    // Any file may be included by another.
    cx.hir.is_package = true;
    macros(cx, tree);
    hooks::find(&mut cx.hir);
    mend_jumps_and_conditions(cx);
    scopes::declare_names(&mut cx.hir, environment);
}

/// Declares the macros, and notes each use that is not an expression already.
fn macros(cx: &mut Lowering, tree: &Tree) {
    let operands: rustc_hash::FxHashSet<_> = cx
        .hir
        .exprs
        .values()
        .filter_map(|it| {
            if let ExprKind::Name(name) = &it.kind {
                name.is_global.then_some(name.range)
            } else {
                None
            }
        })
        .collect();
    let (mut defined, mut statements) = (rustc_hash::FxHashSet::default(), Vec::new());
    for token in tree.root().leaves().filter(|it| it.text().starts_with('#')) {
        for it in macro_names(token).into_iter().filter(|it| !operands.contains(&it.range)) {
            let name = Name {
                text: format!("#{}", &token.text()[it.range - token.range().start()]).into(),
                range: it.range,
            };
            let kind = match it.definition.filter(|_| defined.insert(name.text.clone())) {
                Some(_) => StmtKind::Declare(Declaration {
                    bindings: [declare(cx, name)].into(),
                    is_constant: true,
                    ..Declaration::default()
                }),
                None => StmtKind::Expr(cx.alloc(
                    ExprKind::Name(NameRef { is_global: true, ..NameRef::plain(name) }),
                    it.range,
                )),
            };
            statements.push(cx.alloc_stmt(kind, it.definition.unwrap_or(it.range)));
        }
    }
    cx.hir.main = [&statements[..], &cx.hir.main].concat().into();
}

fn declare(cx: &mut Lowering, name: Name) -> BindingId {
    cx.hir.bindings.alloc(Binding { name, ty: None, is_implicit: false })
}

/// `continue` only leaves a `switch`, an empty condition of a loop holds, and any other is nil.
fn mend_jumps_and_conditions(cx: &mut Lowering) {
    let mut in_switch: Vec<StmtId> = Vec::new();
    for stmt in cx.hir.stmts.values_mut() {
        let is_missing = |it: &mut ExprId| matches!(cx.hir.exprs[*it].kind, ExprKind::Missing);
        let conditions = match &mut stmt.kind {
            StmtKind::Loop(it) => {
                it.condition.take_if(is_missing);
                continue;
            }
            StmtKind::If { branches, .. } => branches.iter().map(|it| it.0).collect(),
            StmtKind::Switch { subject, cases } => {
                in_switch.extend(cases.iter().flat_map(|it| &it.body));
                vec![*subject]
            }
            _ => continue,
        };
        for condition in conditions {
            if let kind @ ExprKind::Missing = &mut cx.hir.exprs[condition].kind {
                *kind = ExprKind::Literal(Constant::Null);
            }
        }
    }
    while let Some(stmt) = in_switch.pop() {
        match &mut cx.hir.stmts[stmt].kind {
            kind @ StmtKind::Continue => *kind = StmtKind::Break,
            StmtKind::Block(inner) => in_switch.extend(&inner[..]),
            StmtKind::If { branches, otherwise } => {
                in_switch.extend(branches.iter().map(|it| it.1).chain(*otherwise))
            }
            _ => {}
        }
    }
}
