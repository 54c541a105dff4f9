//! Operators, indexes and slices. The language says what each gives for the kinds of its operands.

use smallvec::SmallVec;

use super::{Fact, Inferrer, Script, Value};
use crate::{
    Types,
    dialect::Outcome,
    hir::{BinaryOp, ExprId, ExprKind, WATCH},
    types::{Marks, Type},
};

impl Script<'_> {
    pub(super) fn operands(self, expr: ExprId) -> SmallVec<[ExprId; 3]> {
        let mut operands = SmallVec::new();
        self.hir[expr].kind.for_each_operand(|it| operands.push(it));
        operands
    }

    /// What the operation `expr` gives, if `fact` says what its operands are.
    pub(super) fn apply(self, expr: ExprId, fact: impl Fn(ExprId) -> Fact) -> Outcome {
        let dialect = self.environment.dialect();
        // Melang: after `@__int_plus_operator__(a, b) {}`, even `1 + 2` can be anything.
        if self.hir.hooks.iter().any(|it| it != WATCH) {
            return Ok(Fact::ANY);
        }
        match self.hir[expr].kind {
            ExprKind::Unary { op, operand } => dialect.unary(op, &fact(operand)),
            ExprKind::Binary { op, left, right }
            | ExprKind::Assign { op: Some(op), target: left, value: right } => {
                dialect.binary(op, &fact(left), &fact(right))
            }
            ExprKind::Step { op, target, .. } => dialect.step(op, &fact(target)),
            ExprKind::Index { object, index } => dialect.index(&fact(object), &fact(index), false),
            ExprKind::Slice { object, left, right, .. } => {
                let bounds: Vec<_> = [left, right].into_iter().flatten().map(&fact).collect();
                dialect.slice(&fact(object), &bounds.iter().collect::<Vec<_>>())
            }
            _ => Ok(Fact::ANY),
        }
    }
}

impl Inferrer<'_> {
    /// An operation that must fail gives nothing, so that one failure does not spread.
    pub(super) fn proved_operation(&self, id: ExprId) -> Fact {
        if self.script.operands(id).iter().any(|&it| self.fact(it).types.is_empty()) {
            return Fact::NOTHING;
        }
        self.script.apply(id, |it| self.fact(it).clone()).unwrap_or(Fact::NOTHING)
    }

    pub(super) fn operation(&mut self, id: ExprId) -> Value {
        let proved = self.proved_operation(id);
        let operands = self.script.operands(id);
        let mut marks = Marks::empty();
        for &operand in &operands {
            marks |= self.likely(operand).marks & Marks::UNKNOWN;
            if self.likely(operand).is_nothing() {
                return Value::new(proved, Type::NOTHING.marked(self.likely(operand).marks));
            }
        }
        let seen = |it: ExprId| match self.likely(it).kinds {
            kinds if kinds.is_empty() || self.fact(it).constant.is_some() => self.fact(it).clone(),
            kinds => kinds.into(),
        };
        let kinds = if operands.iter().all(|&it| seen(it).types == self.fact(it).types) {
            proved.types
        } else {
            self.script.apply(id, seen).map_or(Types::empty(), |it| it.types)
        };
        let likely = if kinds.contains(Types::ARRAY) && kinds != Types::ANY {
            self.array_result(id, operands[0], kinds)
        } else {
            kinds.into()
        };
        Value::new(proved, likely.marked(marks))
    }

    /// zSlip's `items[1..]` and CovScript's `items + more` have the items of their left side.
    fn array_result(&mut self, id: ExprId, left: ExprId, kinds: Types) -> Type {
        let arrays = self.out.shapes.restrict(self.likely(left), Types::ARRAY);
        if let ExprKind::Binary { op: BinaryOp::Add, right, .. }
        | ExprKind::Assign { op: Some(BinaryOp::Add), value: right, .. } = self.hir[id].kind
        {
            let more = self.out.shapes.restrict(self.likely(right), Types::ARRAY);
            let more = self.items(more);
            let single = self.out.shapes.restrict(self.likely(right), Types::ANY - Types::ARRAY);
            let added = self.join(more, single);
            self.store_item(arrays, Type::NOTHING, added);
        }
        self.join(arrays, (kinds - Types::ARRAY).into()).with_kinds(kinds)
    }
}
