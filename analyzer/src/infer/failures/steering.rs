//! The conditions that may keep a value from a use that would fail, without testing that value.
//!
//! In `if (kind == 'text') v.upper();` nothing asks what `v` is, yet no number gets there.

use mote_syntax::TextSize;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Judge;
use crate::{
    hir::{BinaryOp, BindingId, ExprId, ExprKind, FunctionId, StmtKind},
    types::{ShapeId, Type},
};

pub(super) struct Steering<'a> {
    judge: Judge<'a>,
    /// Where each condition ends, in text order.
    conditions: Vec<TextSize>,
    /// For each function, the parameters that its conditions test, each with where that first happens.
    parameters: FxHashMap<FunctionId, FxHashMap<BindingId, TextSize>>,
    /// The shapes that have a field by which a case is picked.
    tagged: FxHashSet<ShapeId>,
}

impl<'a> Steering<'a> {
    pub(super) fn new(judge: Judge<'a>) -> Self {
        let mut steering = Self {
            judge,
            conditions: Vec::new(),
            parameters: FxHashMap::default(),
            tagged: FxHashSet::default(),
        };
        let hir = judge.script.hir;
        for expr in hir.exprs.values() {
            match expr.kind {
                ExprKind::Conditional { condition, .. } => steering.note_condition(condition),
                // Of a chain, each operand but the last is met once this way.
                ExprKind::Logical { left, .. } => match hir[left].kind {
                    ExprKind::Logical { right, .. } => steering.note_condition(right),
                    _ => steering.note_condition(left),
                },
                // `handlers[event.kind]`
                ExprKind::Index { index, .. } => steering.note_tag(index),
                _ => {}
            }
        }
        for stmt in hir.stmts.values() {
            match &stmt.kind {
                StmtKind::If { branches, .. } => {
                    branches.iter().for_each(|it| steering.note_condition(it.0));
                }
                &StmtKind::Switch { subject, .. } => steering.note_condition(subject),
                _ => {}
            }
        }
        steering.conditions.sort_unstable();
        steering
    }

    /// Notes what `condition` picks a case by: `kind == 'text'`, `is_raw` or `event.kind == 1`.
    fn note_condition(&mut self, condition: ExprId) {
        let script = self.judge.script;
        let end = script.hir[condition].range.end();
        self.conditions.push(end);
        let mut todo = vec![condition];
        while let Some(part) = todo.pop() {
            self.note_tag(part);
            match &script.hir[part].kind {
                ExprKind::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, left, right }
                | ExprKind::Logical { left, right, .. } => todo.extend([left, right]),
                ExprKind::Paren(inner)
                | ExprKind::Unary { operand: inner, .. }
                | ExprKind::Member { object: inner, .. }
                | ExprKind::Index { object: inner, .. } => todo.push(*inner),
                // `is_text(v)` and `v.has('name')`
                ExprKind::Call { callee, args } => match args[..] {
                    [only] if script.hir.name(*callee).is_some() => todo.push(only),
                    _ if self.is_named(*callee, "has") => todo.push(*callee),
                    _ => {}
                },
                _ => {}
            }
            if let Some(param) = self.judge.parameter(part)
                && let Some(function) = script.names.function_around(param)
            {
                let first =
                    self.parameters.entry(function).or_default().entry(param).or_insert(end);
                *first = end.min(*first);
            }
        }
    }

    fn is_named(&self, member: ExprId, wanted: &str) -> bool {
        matches!(&self.judge.script.hir[member].kind, ExprKind::Member { name, .. } if name.text == wanted)
    }

    fn note_tag(&mut self, expr: ExprId) {
        let Judge { script, inference } = self.judge;
        if let ExprKind::Member { object, .. } = script.hir[expr].kind {
            self.tagged.extend(inference.shapes.of(inference.types[object]));
        }
    }

    /// Whether a test of a parameter for which `counts` holds stands before `usage` of `param`.
    pub(super) fn precedes(
        &self,
        param: BindingId,
        usage: ExprId,
        counts: impl Fn(BindingId) -> bool,
    ) -> bool {
        let script = self.judge.script;
        let tests = script.names.function_around(param).and_then(|it| self.parameters.get(&it));
        let start = script.hir[usage].range.start();
        tests.into_iter().flatten().any(|(&tested, &end)| counts(tested) && end <= start)
    }

    pub(super) fn has_condition_between(&self, start: TextSize, end: TextSize) -> bool {
        let next = self.conditions.partition_point(|&it| it <= start);
        self.conditions.get(next).is_some_and(|&it| it <= end)
    }

    /// Whether the fields of a value of `ty` may differ from case to case.
    pub(super) fn is_tagged(&self, ty: Type) -> bool {
        self.judge.inference.shapes.of(ty).iter().any(|it| self.tagged.contains(it))
    }
}
