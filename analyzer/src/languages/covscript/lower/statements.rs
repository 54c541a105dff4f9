//! CovScript's statements.

use mote_syntax::{
    Element, Node, SyntaxKind, TextRange, TextSize,
    ast::{self, AstNode},
    recurse,
};

use super::{flattened, implicit, variable};
use crate::{
    Constant, Number,
    hir::{
        BinaryOp, Binding, BindingId, Case, Declaration, ExprId, ExprKind, ForEach, Loop, Name,
        StmtId, StmtKind, UnaryOp,
    },
    lower::{Lowering, name},
};

pub(in crate::languages::covscript) fn statement(
    cx: &mut Lowering,
    node: ast::Stmt<'_>,
) -> Option<StmtKind> {
    let (range, owner) = (node.range(), node.node());
    Some(match node {
        ast::Stmt::Var(it) => {
            let definitions: Vec<_> =
                it.definitions().map(|definition| self::definition(cx, it, definition)).collect();
            StmtKind::Group(definitions.into())
        }
        ast::Stmt::Scope(_) => StmtKind::Group([block(cx, owner, 0, range.end())].into()),
        ast::Stmt::If(it) => {
            let ends = it.branches().skip(1).map(|next| next.range().start()).chain([range.end()]);
            let mut branches = it.branches().zip(ends);
            let (first, end) = branches.next()?;
            let then = (cx.condition(first.condition(), range), block(cx, first.node(), 0, end));
            StmtKind::If {
                branches: [then].into(),
                otherwise: branches.next().map(|(it, end)| block(cx, it.node(), 0, end)),
            }
        }
        ast::Stmt::While(it) => StmtKind::Loop(Loop::new(
            Some(cx.condition(it.condition(), range)),
            block(cx, owner, 0, range.end()),
        )),
        ast::Stmt::DoWhile(it) => {
            let body = block(cx, owner, 0, range.end());
            let condition = it.condition().map(|test| {
                let operand = cx.condition(Some(test), range);
                cx.alloc(ExprKind::Unary { op: UnaryOp::Not, operand }, test.range())
            });
            StmtKind::Loop(Loop { runs_first: true, ..Loop::new(condition, body) })
        }
        ast::Stmt::For(it) => StmtKind::Loop(counting_loop(cx, it)?),
        ast::Stmt::ForEach(it) => {
            let names = it.header()?.variables().into_iter().flat_map(ast::VarDecl::names);
            let variables = Declaration {
                bindings: names.filter_map(|it| cx.binding(it, None)).collect(),
                is_link: true,
                ..Declaration::default()
            };
            let collection = cx.operand(it.header()?.collection(), it.header()?.range());
            StmtKind::ForEach(ForEach {
                variables,
                targets: [].into(),
                collection,
                body: loop_body(cx, owner),
            })
        }
        ast::Stmt::Switch(it) => {
            let subject = cx.condition(it.subject(), range);
            let cases = it.cases().into_iter().flat_map(ast::CaseList::cases).map(|case| {
                let label = (!case.is_default()).then(|| cx.operand(case.label(), case.range()));
                Case {
                    range: case.range(),
                    label,
                    body: [recurse(|| block(cx, case.node(), 0, case.range().end()))].into(),
                }
            });
            StmtKind::Switch { subject, cases: cases.collect() }
        }
        ast::Stmt::Try(it) => {
            let catch =
                owner.token(SyntaxKind::CatchKw).map_or(range.end(), |it| it.range().start());
            let body = block(cx, owner, 0, catch);
            StmtKind::Try {
                body,
                exception: it.exception().and_then(|it| cx.binding(it, None)),
                handler: block(cx, owner, 1, range.end()),
            }
        }
        ast::Stmt::Fn(it) => {
            let function =
                cx.function(owner, it.name(), it.params(), |cx| block(cx, owner, 0, range.end()));
            cx.hir.functions[function].overrides = owner.token(SyntaxKind::OverrideKw).is_some();
            StmtKind::Function(function)
        }
        ast::Stmt::Struct(it) => structure(cx, it),
        ast::Stmt::Namespace(it) => {
            let name = it.name().and_then(|it| cx.binding(it, None));
            StmtKind::Namespace {
                name,
                body: cx.statements(
                    owner.children().filter_map(ast::Block::cast).flat_map(ast::Block::statements),
                ),
            }
        }
        ast::Stmt::Package(_) => {
            cx.hir.is_package = true;
            StmtKind::Empty
        }
        ast::Stmt::Import(it) => {
            StmtKind::Group(it.imports().filter_map(|it| import(cx, it)).collect())
        }
        ast::Stmt::Using(it) => {
            let each = it
                .namespaces()
                .map(|namespace| (StmtKind::Using(cx.expr(namespace)), namespace.range()))
                .collect::<Vec<_>>();
            StmtKind::Group(
                each.into_iter().map(|(kind, range)| cx.alloc_stmt(kind, range)).collect(),
            )
        }
        _ => return None,
    })
}

/// The body of `owner` before its `catch` or, as `part` 1, after it. Even an empty one is a scope
/// that reaches from its header to `end`.
fn block(cx: &mut Lowering, owner: Node<'_>, part: usize, end: TextSize) -> StmtId {
    let parts: Vec<_> = owner.parts().collect();
    let clause = parts.split(|it| it.kind() == SyntaxKind::CatchKw).nth(part).unwrap_or_default();
    let is_header = |it: &&Element<'_>| {
        !matches!(it.kind(), SyntaxKind::Block | SyntaxKind::EndKw | SyntaxKind::UntilKw)
    };
    let start = clause.iter().take_while(is_header).last().map_or(end, |it| it.range().end());
    let statements = clause
        .iter()
        .filter_map(|it| ast::Block::cast(it.into_node()?))
        .flat_map(ast::Block::statements);
    let kind = StmtKind::Block(cx.statements(statements));
    cx.alloc_stmt(kind, TextRange::new(start.min(end), end))
}

fn loop_body(cx: &mut Lowering, owner: Node<'_>) -> StmtId {
    match owner.children().find_map(ast::ExprStmt::cast) {
        Some(after_do) => cx.statement(ast::Stmt::Expr(after_do)),
        None => block(cx, owner, 0, owner.range().end()),
    }
}

/// Declares the names in `node`, a name or a pattern, and writes down its shape.
fn pattern(cx: &mut Lowering, node: Node<'_>, found: &mut Vec<BindingId>, shape: &mut String) {
    if let Some(name) = ast::Name::cast(node) {
        shape.push('.');
        return found.extend(cx.binding(name, None));
    }
    shape.push('(');
    node.children().for_each(|part| recurse(|| pattern(cx, part, found, shape)));
    shape.push(')');
}

fn definition(cx: &mut Lowering, owner: ast::VarDecl<'_>, node: ast::Definition<'_>) -> StmtId {
    let has = |keyword| owner.node().token(keyword).is_some();
    let (mut bindings, mut shape) = (Vec::new(), String::new());
    if let Some(names) = node.name().map(AstNode::node).or(node.pattern().map(AstNode::node)) {
        pattern(cx, names, &mut bindings, &mut shape);
    }
    let (value, is_unpacked) = (cx.operand(node.value(), node.range()), shape != ".");
    let declaration = Declaration {
        bindings: bindings.into(),
        values: [if is_unpacked { flattened(cx, value, &shape) } else { value }].into(),
        is_constant: has(SyntaxKind::ConstantKw) || has(SyntaxKind::ConstKw),
        is_global: false,
        is_link: has(SyntaxKind::LinkKw),
        is_unpacked,
    };
    cx.alloc_stmt(StmtKind::Declare(declaration), node.range())
}

/// `for i = a, condition, step`, or the `for i = a to b step c` of 2017.
fn counting_loop(cx: &mut Lowering, node: ast::ForStmt<'_>) -> Option<Loop> {
    let (header, range) = (node.header()?, node.header()?.range());
    let init = cx.statements(header.init().into_iter().flat_map(ast::ForInit::statements));
    let counter = header
        .init()
        .and_then(|it| it.node().leaves().next())
        .filter(|_| header.node().token(SyntaxKind::ToKw).is_some());
    let step =
        header.step().and_then(|it| it.node().children().find_map(ast::ExprStmt::cast)?.expr());
    let mut condition = cx.operand(header.condition().and_then(ast::ForCondition::expr), range);
    let step = match counter {
        Some(counter) => {
            // The counter is named where it is not written.
            let unwritten = TextRange::empty(range.end());
            let counter = |cx: &mut Lowering| {
                cx.alloc(
                    ExprKind::Name(variable(Name { range: unwritten, ..name(counter) })),
                    unwritten,
                )
            };
            let left = counter(cx);
            condition = cx.alloc(
                ExprKind::Binary { op: BinaryOp::LessOrEqual, left, right: condition },
                range,
            );
            let value = step.map(|it| cx.expr(it)).unwrap_or_else(|| {
                cx.alloc(ExprKind::Literal(Constant::Number(Number::Int(1))), unwritten)
            });
            let target = counter(cx);
            cx.alloc(ExprKind::Assign { op: Some(BinaryOp::Add), target, value }, range)
        }
        None => cx.operand(step, range),
    };
    let step = [cx.alloc_stmt(StmtKind::Expr(step), cx.hir[step].range)].into();
    Some(Loop { init, step, ..Loop::new(Some(condition), loop_body(cx, node.node())) })
}

fn structure(cx: &mut Lowering, node: ast::StructDecl<'_>) -> StmtKind {
    let (range, base): (_, Option<ExprId>) = (node.range(), node.base().map(|it| cx.expr(it)));
    let function =
        cx.function(node.node(), node.name(), None, |cx| block(cx, node.node(), 0, range.end()));
    let StmtKind::Block(members) = &cx.hir[cx.hir[function].body].kind else {
        return StmtKind::Empty;
    };
    let methods = members.iter().filter_map(|&it| {
        if let StmtKind::Function(method) = cx.hir[it].kind { Some(method) } else { None }
    });
    for id in methods.chain([function]).collect::<Vec<_>>() {
        let this = implicit(cx, "this", cx.hir[id].range);
        let function = &mut cx.hir.functions[id];
        (function.implicit, function.is_method) = (Some(this), true);
    }
    // `parent` is a member that the language declares; here it is the struct's one parameter.
    cx.hir.functions[function].params =
        base.map(|_| implicit(cx, "parent", range)).into_iter().collect();
    cx.hir.functions[function].is_struct = true;
    StmtKind::Struct { function, base }
}

fn import(cx: &mut Lowering, node: ast::Import<'_>) -> Option<StmtId> {
    let path: Box<[Name]> = node.path().filter_map(ast::FieldName::token).map(name).collect();
    let known_as =
        node.alias().and_then(ast::Name::token).map(name).unwrap_or(path.first()?.clone());
    let name = cx.hir.bindings.alloc(Binding { name: known_as, ty: None, is_implicit: false });
    Some(cx.alloc_stmt(StmtKind::Import { name, path }, node.range()))
}

/// In 2017, a package reaches its own variables by its name too.
pub(in crate::languages::covscript) fn own_package(
    cx: &mut Lowering,
    node: ast::PackageDecl<'_>,
) -> Option<StmtKind> {
    cx.hir.is_package = true;
    let binding = implicit(cx, node.name()?.token()?.text(), node.range());
    let value = cx.alloc(super::intrinsic("#package", []), node.range());
    Some(StmtKind::Declare(Declaration {
        bindings: [binding].into(),
        values: [value].into(),
        ..Declaration::default()
    }))
}
