//! Operands that need more than to be run from left to right.

use mote_analyzer::hir::{BinaryOp, ExprId};

use super::Compiler;
use crate::bytecode::{Op, Reg};

impl Compiler<'_> {
    /// Whether `right` runs before `left`, and a script could tell.
    pub(super) fn runs_backwards(&self, op: BinaryOp, left: ExprId, right: ExprId) -> bool {
        let is_constant = |operand| self.analysis.fact(operand).constant.is_some();
        (self.acts[left] || self.acts[right] || self.may_grow_what_is_sized(left, right))
            && !is_constant(left)
            && !is_constant(right)
            && (self.backend.runs_right_first)(self.hir, &|it| self.acts[it], op, [left, right])
    }

    /// The registers of `left` and `right`, of which `right` has run first.
    pub(super) fn operands_backwards(&mut self, left: ExprId, right: ExprId) -> [Reg; 2] {
        let right_reg = self.operand_before(right, &[left]);
        let registers = [self.operand(left), right_reg];
        self.watch(right, registers);
        registers
    }

    /// The register of the operand `right`, which follows the one in `left`.
    pub(super) fn right_operand(&mut self, left: Reg, right: ExprId) -> Reg {
        let reg = self.operand(right);
        self.watch(right, [left, reg]);
        reg
    }

    /// `right` as a part of its operator's instruction, if it can be.
    pub(super) fn immediate(&self, right: ExprId) -> Option<i32> {
        self.small_int(right).filter(|_| !self.hazards.contains_key(&right))
    }

    /// Has the run look for the hazards of the operation whose right operand is `operand`.
    pub(super) fn watch(&mut self, operand: ExprId, [left, right]: [Reg; 2]) {
        for hazard in self.hazards.get(&operand).cloned().unwrap_or_default() {
            let index = self.vm.image.hazards.len() as u32;
            self.vm.image.hazards.push(hazard.clone());
            self.emit(Op::Watch { left, right, hazard: index }, self.hir[hazard.expr].range);
        }
    }

    /// Compiles `args` into new registers. wrench reads `i` in `f(i, next())` after `next` has run.
    pub(super) fn in_new_registers(&mut self, args: &[ExprId]) {
        let last_to_act = args.iter().rposition(|&it| self.acts[it]).unwrap_or_default();
        let mut late = Vec::new();
        for (index, &arg) in args.iter().enumerate() {
            if index < last_to_act && (self.backend.is_read_late)(self.hir, arg) {
                late.push((self.temporary(), arg));
            } else {
                self.fresh(arg);
            }
        }
        for (reg, arg) in late {
            self.expr(reg, arg);
        }
    }
}
