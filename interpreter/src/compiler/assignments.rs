use mote_analyzer::hir::{BinaryOp, ExprId, ExprKind, UnaryOp};

use super::{Compiler, places::Place, variables::Storage};
use crate::bytecode::{Op, Reg};

impl Compiler<'_> {
    /// Compiles an expression whose value is not needed.
    pub(super) fn effect(&mut self, expr: ExprId) {
        match self.hir[expr].kind {
            _ if self.is_observed(expr) => self.operand(expr),
            ExprKind::Assign { .. } | ExprKind::Step { .. } if self.traits.storage.has_cells() => {
                self.change_cell(expr, false)
            }
            ExprKind::Assign { .. } | ExprKind::Step { .. } => self.assignment(expr, false),
            _ => self.operand(expr),
        };
    }

    /// Compiles `=`, a compound assignment or a step, and gives the register of its value.
    pub(super) fn assignment(&mut self, id: ExprId, is_used: bool) -> Reg {
        let range = self.hir[id].range;
        let (op, target, value, is_postfix) = match self.hir[id].kind {
            ExprKind::Assign { op, target, value } => (op, target, Some(value), false),
            ExprKind::Step { op, target, is_postfix } => (Some(op), target, None, is_postfix),
            _ => return self.fresh(id),
        };
        let place = self.place_of(target, value.as_slice());
        let own = match place {
            Place::Variable(Storage::Register(reg), None) => Some(reg),
            _ => None,
        };
        let old = (is_used && is_postfix && self.traits.postfix_gives_old_value)
            .then(|| self.current_value(place, target));
        let result = match (op, value) {
            // In wrench's `total += next()`, the call comes before `total` is read.
            (Some(op), Some(value)) if self.is_updated_late(target, value) => {
                let right = self.operand(value);
                let current = own.unwrap_or_else(|| self.current_value(place, target));
                self.watch(value, [current, right]);
                self.emit(Op::binary(op, current, current, right), range);
                current
            }
            (Some(op), _) => {
                let is_stable = !value.is_some_and(|value| self.assigns[value]);
                let current =
                    own.filter(|_| is_stable).unwrap_or_else(|| self.current_value(place, target));
                let dst = own.unwrap_or(current);
                match value {
                    Some(value) => self.binary(op, dst, current, value, range),
                    None if op == BinaryOp::Add => {
                        self.emit(Op::Increment { dst, src: current }, range)
                    }
                    None => self.emit(Op::Decrement { dst, src: current }, range),
                }
                dst
            }
            (None, Some(value)) if self.hir.descents.contains(&id) => {
                self.part_of_target(place, target, value)
            }
            (None, Some(value)) if let Some(own) = own => {
                self.expr(own, value);
                own
            }
            // In wrench's `ids[name] = ids._count`, the entry is made before it is counted.
            (None, Some(value)) if self.sees_new_entry(place, value) => {
                self.current_value(place, target);
                self.operand(value)
            }
            (None, value) => self.operand(value.unwrap_or(target)),
        };
        let stored = self.store(place, result, target, range);
        old.unwrap_or(stored)
    }

    fn sees_new_entry(&self, place: Place, value: ExprId) -> bool {
        let counts =
            |it: ExprId| matches!(self.hir[it].kind, ExprKind::Unary { op: UnaryOp::Count, .. });
        matches!(place, Place::Element { .. })
            && self.traits.objects.indexing_makes_containers()
            && self.hir.parts(value).any(counts)
    }

    fn is_updated_late(&self, target: ExprId, value: ExprId) -> bool {
        self.acts[value] && (self.backend.is_read_late)(self.hir, self.hir.root_of(target))
    }

    /// Assigns what is in `src` already.
    pub(super) fn assign_register(&mut self, target: ExprId, src: Reg) {
        let place = self.place_of(target, &[]);
        self.store(place, src, target, self.hir[target].range);
    }

    /// Evaluates every place and then every value, and only then stores.
    pub(super) fn multi_assign(&mut self, targets: &[ExprId], values: &[ExprId]) {
        let range = self.frame.statement;
        if targets.len() != values.len() {
            return self.fail("the numbers of names and values differ", range);
        }
        let places: Vec<_> = targets
            .iter()
            .map(|&target| {
                self.place_with(target, values, |compiler, part, _| compiler.fresh(part))
            })
            .collect();
        let values: Vec<_> = values.iter().map(|&value| self.fresh(value)).collect();
        for ((place, value), &target) in places.into_iter().zip(values).zip(targets) {
            self.store(place, value, target, range);
        }
    }
}
