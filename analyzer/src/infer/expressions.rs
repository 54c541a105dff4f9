use super::{Callee, Fact, Inferrer};
use crate::{
    Constant, Types,
    dialect::Outcome,
    hir::{Expr, ExprId, ExprKind, Fallback, LogicalOp, UnaryOp},
    resolve::Target,
};

impl Inferrer<'_> {
    /// The fact for `expr`, whose operands have theirs.
    pub(super) fn expr(&mut self, id: ExprId, expr: &Expr) -> Outcome {
        Ok(match expr.kind {
            ExprKind::Missing | ExprKind::Stmt(_) => Fact::ANY,
            ExprKind::Intrinsic { name, .. } => self.dialect.result_of(name).into(),
            ExprKind::Rebind { target, value } => {
                self.assign(target, self.fact(value).types.into(), expr.range).into()
            }
            ExprKind::Unpack { ref targets, .. } => {
                targets.iter().for_each(|&target| _ = self.assign(target, Fact::ANY, expr.range));
                Types::ARRAY.into()
            }
            ExprKind::New { .. } if self.dialect.traits().declares_by_use => Fact::ANY,
            ExprKind::New { callee, .. } if self.dialect.traits().has_cells => {
                match self.names.target(callee) {
                    Some(Target::Library(item)) => {
                        self.dialect.result_of(&self.library[item].name).into()
                    }
                    _ => self.names.function(callee).map_or(Types::ANY, |_| Types::STRUCT).into(),
                }
            }
            ExprKind::Count { .. } => Types::ARRAY.into(),
            ExprKind::Literal(ref constant) => constant.clone().into(),
            ExprKind::Name(ref name)
                if name.fallback == Fallback::Spelling
                    && (self.names.target(id).is_none() || self.names.function(id).is_some()) =>
            {
                self.dialect.spelling(&name.text)
            }
            ExprKind::Name(_) => self.named(id),
            ExprKind::Member { object, .. } => {
                self.note_indexing(object);
                self.named(id)
            }
            ExprKind::Conditional { then, otherwise, .. } => {
                (self.fact(then).types | self.fact(otherwise).types).into()
            }
            ExprKind::SizedArray { items, .. } => {
                items.map_or(Types::ARRAY, |it| self.fact(it).types).into()
            }
            ExprKind::New { callee, .. } => {
                self.out
                    .callees
                    .extend(self.names.function(callee).map(|it| (id, Callee::Function(it))));
                Types::STRUCT.into()
            }
            ExprKind::Template(_) => Types::STRING.into(),
            ExprKind::Array(_) => Types::ARRAY.into(),
            ExprKind::Map(_) => Types::MAP.into(),
            ExprKind::Function(_) => Types::FUNCTION.into(),
            ExprKind::Paren(inner) => self.fact(inner).clone(),
            ExprKind::Unary { op: UnaryOp::Unset, operand } => {
                self.assign(operand, Types::NULL.into(), expr.range);
                Types::BOOL.into()
            }
            ExprKind::Unary { op, operand } => self.dialect.unary(op, self.fact(operand))?,
            ExprKind::Binary { op, left, right } => {
                self.dialect.binary(op, self.fact(left), self.fact(right))?
            }
            ExprKind::Logical { left, right, .. } if self.dialect.traits().reads_operands_late => {
                (self.fact(left).types | self.fact(right).types).into()
            }
            ExprKind::Logical { op, left, right } => self.logical(op, left, right),
            ExprKind::Assign { op: None, target, value } => {
                let stored = self.assign(target, self.fact(value).clone(), self.hir[value].range);
                if self.dialect.traits().statements_have_values { Types::BOOL } else { stored }
                    .into()
            }
            ExprKind::Assign { op: Some(op), target, value } => {
                let result = self.dialect.binary(op, self.fact(target), self.fact(value));
                self.update(target, result, expr)?
            }
            ExprKind::Step { op, target, .. } => {
                let result = self.dialect.step(op, self.fact(target));
                self.update(target, result, expr)?
            }
            ExprKind::Call { callee, ref args } => self.call(id, callee, args)?,
            ExprKind::Index { object, index } => {
                self.note_indexing(object);
                self.dialect.index(self.fact(object), self.fact(index), false)?
            }
            ExprKind::Slice { object, left, right, .. } => {
                let bounds: Vec<_> =
                    [left, right].into_iter().flatten().map(|it| self.fact(it)).collect();
                self.dialect.slice(self.fact(object), &bounds)?
            }
        })
    }

    /// Where indexing a number makes it a container, a variable that is indexed may hold one.
    fn note_indexing(&mut self, object: ExprId) {
        if self.dialect.traits().indexing_makes_containers
            && self.fact(object).types.intersects(Types::NUMBER)
        {
            self.assign(object, Types::CONTAINER.into(), self.hir[object].range);
        }
    }

    fn update(&mut self, target: ExprId, result: Outcome, whole: &Expr) -> Outcome {
        Ok(self.assign(target, result?.types.into(), whole.range).into())
    }

    fn named(&mut self, id: ExprId) -> Fact {
        match self.names.target(id) {
            _ if self.names.is_dynamic(id) => Fact::ANY,
            Some(Target::Binding(binding)) => {
                self.was_read.insert(binding, ());
                match &self.out.bindings[binding] {
                    known if known.types.is_empty() => Fact::ANY,
                    // The read itself may fail, so it has to run.
                    known if self.names.symbols[binding].may_be_unset => known.types.into(),
                    known => known.clone(),
                }
            }
            Some(Target::Library(item)) => self.library[item].types().into(),
            None => Fact::ANY,
        }
    }

    fn logical(&self, op: LogicalOp, left: ExprId, right: ExprId) -> Fact {
        let truth = |expr| self.fact(expr).constant.as_ref().map(|it| self.dialect.is_true(it));
        let deciding = op == LogicalOp::Or;
        let result =
            truth(left).and_then(|left| if left == deciding { Some(left) } else { truth(right) });
        result.map_or(Types::BOOL.into(), |result| Constant::Bool(result).into())
    }
}
