//! From the syntax tree to [`Hir`].

mod expressions;
mod statements;

use mote_syntax::{
    Node, SyntaxKind, TextRange, Token, Tree,
    ast::{self, AstNode},
};

pub(crate) use self::expressions::binary_op;
use crate::{
    Environment, TypeName,
    dialect::Dialect,
    hir::{Binding, BindingId, ExprId, Function, FunctionId, Hir, Name, StmtId},
};

pub(crate) struct Lowering {
    dialect: &'static dyn Dialect,
    pub(crate) hir: Hir,
    /// The `return`s seen so far in the function being lowered.
    returns: Vec<Option<ExprId>>,
}

pub(crate) fn lower(tree: &Tree, environment: &Environment) -> Hir {
    let dialect = environment.dialect();
    let mut lowering = Lowering { dialect, hir: Hir::default(), returns: Vec::new() };
    if let Some(file) = ast::SourceFile::cast(tree.root()) {
        lowering.hir.main = lowering.statements(file.statements());
    }
    if !tree.errors().is_empty() {
        lowering.hir.skipped_names.extend(tree.skipped_names().map(Into::into));
    }
    dialect.finish_lowering(&mut lowering, tree, environment);
    lowering.hir
}

pub(crate) fn name(token: Token<'_>) -> Name {
    Name { text: token.text().into(), range: token.range() }
}

/// An empty range for a part that is missing from the end of `whole`.
fn end_of(whole: TextRange) -> TextRange {
    TextRange::empty(whole.end())
}

impl Lowering {
    pub(crate) fn binding(
        &mut self,
        node: ast::Name<'_>,
        ty: Option<ast::TypeName<'_>>,
    ) -> Option<BindingId> {
        let ty = ty.and_then(|ty| TypeName::from_keyword(ty.token()?.text()));
        Some(self.hir.bindings.alloc(Binding { name: name(node.token()?), ty, is_implicit: false }))
    }

    pub(crate) fn function(
        &mut self,
        node: Node<'_>,
        name: Option<ast::Name<'_>>,
        params: Option<ast::ParamList<'_>>,
        body: impl FnOnce(&mut Self) -> StmtId,
    ) -> FunctionId {
        let (range, is_struct) = (node.range(), node.token(SyntaxKind::StructKw).is_some());
        let name = name.and_then(|name| self.binding(name, None));
        let params_range =
            params.map(AstNode::range).or(name.map(|it| self.hir[it].name.range)).unwrap_or(range);
        let params = || params.into_iter().flat_map(ast::ParamList::params);
        let is_variadic = params().any(|it| it.node().token(SyntaxKind::Ellipsis).is_some());
        let params = params().filter_map(|param| self.binding(param.name()?, param.ty())).collect();
        let outer_returns = std::mem::take(&mut self.returns);
        let body = body(self);
        let returns = std::mem::replace(&mut self.returns, outer_returns).into();
        self.hir.functions.alloc(Function {
            params,
            params_range,
            is_struct,
            is_variadic,
            returns,
            ..Function::new(range, name, body)
        })
    }
}
