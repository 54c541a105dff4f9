use mote_syntax::{
    SyntaxKind, TextRange,
    ast::{self, AstNode},
    recurse,
};

use super::{Lowering, end_of, name};
use crate::hir::{
    Case, Declaration, ExprId, ExprKind, ForEach, Loop, NameRef, Namespace, Stmt, StmtId, StmtKind,
};

impl Lowering {
    pub(crate) fn statements<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::Stmt<'t>>,
    ) -> Box<[StmtId]> {
        nodes.map(|node| self.statement(node)).collect()
    }

    pub(crate) fn body(&mut self, node: Option<ast::Stmt<'_>>, owner: TextRange) -> StmtId {
        match node {
            Some(node) => self.statement(node),
            None => self.alloc_stmt(StmtKind::Empty, end_of(owner)),
        }
    }

    pub(crate) fn statement(&mut self, node: ast::Stmt<'_>) -> StmtId {
        let dialect = self.dialect;
        let kind = recurse(|| {
            dialect.lower_statement(self, node).unwrap_or_else(|| self.statement_kind(node))
        });
        self.alloc_stmt(kind, node.range())
    }

    pub(crate) fn alloc_stmt(&mut self, kind: StmtKind, range: TextRange) -> StmtId {
        self.hir.stmts.alloc(Stmt { kind, range })
    }

    pub(crate) fn return_statement(&mut self, value: Option<ExprId>) -> StmtKind {
        self.returns.push(value);
        StmtKind::Return(value)
    }

    fn statement_kind(&mut self, node: ast::Stmt<'_>) -> StmtKind {
        let range = node.range();
        match node {
            // But for the first, only a language's own lowering knows what these mean.
            ast::Stmt::Empty(_)
            | ast::Stmt::Enum(_)
            | ast::Stmt::Scope(_)
            | ast::Stmt::Namespace(_)
            | ast::Stmt::Struct(_)
            | ast::Stmt::Package(_)
            | ast::Stmt::Import(_)
            | ast::Stmt::Using(_)
            | ast::Stmt::Try(_) => StmtKind::Empty,
            ast::Stmt::Throw(it) => StmtKind::Throw(self.operand(it.value(), range)),
            ast::Stmt::Label(it) => it
                .name()
                .and_then(|name| self.binding(name, None))
                .map_or(StmtKind::Empty, StmtKind::Label),
            ast::Stmt::Goto(it) => match it.label().and_then(ast::NameRef::token).map(name) {
                Some(label) => {
                    let (range, label) = (
                        label.range,
                        NameRef { namespace: Namespace::Label, ..NameRef::plain(label) },
                    );
                    StmtKind::Goto(self.alloc(ExprKind::Name(label), range))
                }
                None => StmtKind::Empty,
            },
            ast::Stmt::Break(_) => StmtKind::Break,
            ast::Stmt::Continue(_) => StmtKind::Continue,
            ast::Stmt::Block(it) => StmtKind::Block(self.statements(it.statements())),
            ast::Stmt::Expr(it) => StmtKind::Expr(self.operand(it.expr(), range)),
            ast::Stmt::Var(it) => StmtKind::Declare(self.declaration(Some(it))),
            ast::Stmt::MultiAssign(it) => StmtKind::MultiAssign {
                targets: self.targets(it.targets()),
                values: self.expr_list(it.values()),
            },
            ast::Stmt::Fn(it) => {
                StmtKind::Function(self.function(it.node(), it.name(), it.params(), |cx| {
                    cx.body(it.body().map(ast::Stmt::Block), range)
                }))
            }
            ast::Stmt::If(it) => self.if_statement(it),
            ast::Stmt::While(it) => {
                let condition = Some(self.condition(it.condition(), range));
                let body = self.body(it.body(), range);
                StmtKind::Loop(Loop::new(condition, body))
            }
            ast::Stmt::DoWhile(it) => {
                let body = self.body(it.body(), range);
                let condition = Some(self.condition(it.condition(), range));
                StmtKind::Loop(Loop { runs_first: true, ..Loop::new(condition, body) })
            }
            ast::Stmt::For(it) => StmtKind::Loop(self.for_statement(it)),
            ast::Stmt::ForEach(it) => StmtKind::ForEach(ForEach {
                variables: self.declaration(it.header().and_then(ast::ForEachHeader::variables)),
                targets: self.targets(it.header().and_then(ast::ForEachHeader::targets)),
                collection: self.operand(
                    it.header().and_then(ast::ForEachHeader::collection),
                    it.header().map_or(range, AstNode::range),
                ),
                body: self.body(it.body(), range),
            }),
            ast::Stmt::Switch(it) => StmtKind::Switch {
                subject: self.condition(it.subject(), range),
                cases: it
                    .cases()
                    .into_iter()
                    .flat_map(ast::CaseList::cases)
                    .map(|it| self.case(it))
                    .collect(),
            },
            ast::Stmt::Return(it) => {
                let value = it.value().map(|value| self.expr(value));
                self.return_statement(value)
            }
        }
    }

    pub(crate) fn condition(
        &mut self,
        node: Option<ast::Condition<'_>>,
        owner: TextRange,
    ) -> ExprId {
        self.operand(node.and_then(ast::Condition::expr), node.map_or(owner, AstNode::range))
    }

    fn expr_list(&mut self, list: Option<ast::ExprList<'_>>) -> Box<[ExprId]> {
        self.exprs(list.into_iter().flat_map(ast::ExprList::exprs))
    }

    fn targets(&mut self, list: Option<ast::ExprList<'_>>) -> Box<[ExprId]> {
        let targets = self.expr_list(list);
        targets.iter().for_each(|&target| self.note_written_member(target));
        targets
    }

    fn declaration(&mut self, node: Option<ast::VarDecl<'_>>) -> Declaration {
        let has = |keyword| node.is_some_and(|node| node.node().token(keyword).is_some());
        let ty = node.and_then(ast::VarDecl::ty);
        let names = node.into_iter().flat_map(ast::VarDecl::names);
        Declaration {
            bindings: names.filter_map(|name| self.binding(name, ty)).collect(),
            values: self.expr_list(node.and_then(ast::VarDecl::values)),
            is_constant: has(SyntaxKind::ConstKw),
            is_global: has(SyntaxKind::GlobalKw),
            ..Declaration::default()
        }
    }

    fn if_statement(&mut self, node: ast::IfStmt<'_>) -> StmtKind {
        let (mut branches, mut otherwise) = (Vec::new(), None);
        for branch in node.branches() {
            let range = branch.range();
            if branch.is_final_else() {
                otherwise = Some(self.body(branch.body(), range));
            } else {
                branches.push((
                    self.condition(branch.condition(), range),
                    self.body(branch.body(), range),
                ));
            }
        }
        StmtKind::If { branches: branches.into(), otherwise }
    }

    fn for_statement(&mut self, node: ast::ForStmt<'_>) -> Loop {
        let header = node.header();
        let init =
            header.and_then(ast::ForHeader::init).into_iter().flat_map(ast::ForInit::statements);
        let step =
            header.and_then(ast::ForHeader::step).into_iter().flat_map(ast::ForStep::statements);
        Loop {
            init: self.statements(init),
            condition: header.and_then(|header| header.condition()?.expr()).map(|it| self.expr(it)),
            step: self.statements(step),
            body: self.body(node.body(), node.range()),
            runs_first: false,
            steps_last: false,
        }
    }

    fn case(&mut self, node: ast::Case<'_>) -> Case {
        let range = node.range();
        let label = (!node.is_default())
            .then(|| self.operand(node.label(), TextRange::empty(range.start())));
        Case { range, label, body: self.statements(node.statements()) }
    }
}
