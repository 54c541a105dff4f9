use mote_syntax::{
    Element, SyntaxKind, TextRange, Token,
    ast::{self, AstNode},
    recurse,
};

use super::{Lowering, end_of, name};
use crate::{
    Constant,
    hir::{BinaryOp, Expr, ExprId, ExprKind, LogicalOp, Name, NameRef, UnaryOp},
};

/// The operation of an operator, or of the compound assignment or step built from it.
pub(crate) fn binary_op(operator: SyntaxKind) -> Option<BinaryOp> {
    use SyntaxKind::*;
    Some(match operator {
        Plus | PlusEq | PlusPlus => BinaryOp::Add,
        Minus | MinusEq | MinusMinus => BinaryOp::Subtract,
        Star | StarEq => BinaryOp::Multiply,
        Slash | SlashEq => BinaryOp::Divide,
        Percent | PercentEq => BinaryOp::Remainder,
        Caret | CaretEq => BinaryOp::Power,
        Amp | AmpEq => BinaryOp::BitAnd,
        Pipe | PipeEq => BinaryOp::BitOr,
        Shl | ShlEq => BinaryOp::ShiftLeft,
        Shr | ShrEq => BinaryOp::ShiftRight,
        EqEq => BinaryOp::Equal,
        BangEq => BinaryOp::NotEqual,
        Lt => BinaryOp::Less,
        LtEq => BinaryOp::LessOrEqual,
        Gt => BinaryOp::Greater,
        GtEq => BinaryOp::GreaterOrEqual,
        _ => return None,
    })
}

impl Lowering {
    pub(crate) fn expr(&mut self, node: ast::Expr<'_>) -> ExprId {
        let dialect = self.dialect;
        let kind = recurse(|| dialect.lower_expr(self, node).or_else(|| self.expr_kind(node)))
            .unwrap_or(ExprKind::Missing);
        self.alloc(kind, node.range())
    }

    pub(crate) fn exprs<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::Expr<'t>>,
    ) -> Box<[ExprId]> {
        nodes.map(|node| self.expr(node)).collect()
    }

    /// Lowers an expression that `owner` needs, whether or not it is there.
    pub(crate) fn operand(&mut self, node: Option<ast::Expr<'_>>, owner: TextRange) -> ExprId {
        match node {
            Some(node) => self.expr(node),
            None => self.alloc(ExprKind::Missing, end_of(owner)),
        }
    }

    pub(crate) fn alloc(&mut self, kind: ExprKind, range: TextRange) -> ExprId {
        if let ExprKind::Literal(Constant::Str(text)) = &kind {
            self.hir.member_names.insert(text.clone());
        }
        self.hir.exprs.alloc(Expr { kind, range })
    }

    pub(crate) fn note_written_member(&mut self, target: ExprId) {
        if let ExprKind::Member { name, .. } = &self.hir.exprs[self.hir.unwrap_parens(target)].kind
        {
            self.hir.member_names.insert(name.text.clone());
        }
    }

    pub(crate) fn expr_kind(&mut self, node: ast::Expr<'_>) -> Option<ExprKind> {
        let range = node.range();
        Some(match node {
            ast::Expr::Literal(it) => ExprKind::Literal(self.dialect.literal(it.token()?)?),
            ast::Expr::Name(it) => ExprKind::Name(NameRef::plain(name(it.token()?))),
            // Only a language's own lowering knows what these mean.
            ast::Expr::Decl(_)
            | ast::Expr::New(_)
            | ast::Expr::Cast(_)
            | ast::Expr::Form(_)
            | ast::Expr::Sequence(_)
            | ast::Expr::Intrinsic(_) => return None,
            ast::Expr::Stmt(it) => ExprKind::Stmt(self.body(it.statement(), range)),
            ast::Expr::Conditional(it) => {
                let mut parts = it.parts();
                let [condition, then, otherwise] =
                    [(); 3].map(|()| self.operand(parts.next(), range));
                ExprKind::Conditional { condition, then, otherwise }
            }
            ast::Expr::Template(it) => ExprKind::Template(
                it.node().parts().filter_map(|part| self.template_part(part)).collect(),
            ),
            ast::Expr::Array(it) => ExprKind::Array(self.exprs(it.elements())),
            ast::Expr::Map(it) => {
                ExprKind::Map(it.entries().map(|entry| self.entry(entry)).collect())
            }
            ast::Expr::Fn(it) => {
                ExprKind::Function(self.function(it.node(), None, it.params(), |cx| {
                    cx.body(it.body().map(ast::Stmt::Block), range)
                }))
            }
            ast::Expr::Paren(it) => ExprKind::Paren(self.operand(it.inner(), range)),
            ast::Expr::Prefix(it) => self.unary(it.operator()?, it.operand(), range)?,
            ast::Expr::Postfix(it) => self.unary(it.operator()?, it.operand(), range)?,
            ast::Expr::Binary(it) => {
                let (left, right) =
                    (self.operand(it.left(), range), self.operand(it.right(), range));
                match it.operator()?.kind() {
                    own if let Some(op) = self.dialect.operator(own) => {
                        ExprKind::Binary { op, left, right }
                    }
                    SyntaxKind::AmpAmp | SyntaxKind::AndKw => {
                        ExprKind::Logical { op: LogicalOp::And, left, right }
                    }
                    SyntaxKind::PipePipe | SyntaxKind::OrKw => {
                        ExprKind::Logical { op: LogicalOp::Or, left, right }
                    }
                    operator => ExprKind::Binary { op: binary_op(operator)?, left, right },
                }
            }
            ast::Expr::Assign(it) => {
                let (target, value) =
                    (self.operand(it.target(), range), self.operand(it.value(), range));
                self.note_written_member(target);
                ExprKind::Assign {
                    op: it
                        .operator()
                        .and_then(|it| self.dialect.operator(it.kind()).or(binary_op(it.kind()))),
                    target,
                    value,
                }
            }
            ast::Expr::Call(it) => ExprKind::Call {
                callee: self.operand(it.callee(), range),
                args: self.exprs(it.args().into_iter().flat_map(ast::ArgList::args)),
            },
            ast::Expr::Index(it) => ExprKind::Index {
                object: self.operand(it.object(), range),
                index: self.operand(it.index(), range),
            },
            ast::Expr::Slice(it) => ExprKind::Slice {
                object: self.operand(it.object(), range),
                left: it.left().map(|bound| self.expr(bound)),
                right: it.right().map(|bound| self.expr(bound)),
                is_from_end: it.is_from_end(),
            },
            ast::Expr::Member(it) => {
                let untyped = || Name { text: "".into(), range: end_of(range) };
                let name = it.name().and_then(ast::FieldName::token).map_or_else(untyped, name);
                ExprKind::Member { object: self.operand(it.object(), range), name }
            }
        })
    }

    fn unary(
        &mut self,
        operator: Token<'_>,
        operand: Option<ast::Expr<'_>>,
        range: TextRange,
    ) -> Option<ExprKind> {
        let operand = self.operand(operand, range);
        let op = match operator.kind() {
            SyntaxKind::Minus => UnaryOp::Negate,
            SyntaxKind::Plus => UnaryOp::Plus,
            SyntaxKind::Tilde => UnaryOp::BitNot,
            SyntaxKind::Bang | SyntaxKind::NotKw => UnaryOp::Not,
            step => {
                let is_postfix = operator.range().start() > range.start();
                return Some(ExprKind::Step { op: binary_op(step)?, target: operand, is_postfix });
            }
        };
        Some(ExprKind::Unary { op, operand })
    }

    fn template_part(&mut self, part: Element<'_>) -> Option<ExprId> {
        match part {
            Element::Node(node) => {
                Some(self.operand(ast::Interpolation::cast(node)?.expr(), node.range()))
            }
            Element::Token(token) => {
                let text = self.dialect.literal(token)?;
                Some(self.alloc(ExprKind::Literal(text), token.range()))
            }
        }
    }

    fn entry(&mut self, entry: ast::MapEntry<'_>) -> (ExprId, ExprId) {
        let key = match entry.name().and_then(ast::FieldName::token) {
            Some(word) => {
                self.alloc(ExprKind::Literal(Constant::Str(word.text().into())), word.range())
            }
            None => self.operand(
                entry.literal_key().or_else(|| entry.computed_key()?.expr()),
                entry.range(),
            ),
        };
        (key, self.operand(entry.value(), entry.range()))
    }
}
