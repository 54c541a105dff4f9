//! Expressions compiled as jumps.

use mote_analyzer::{
    Constant, Number,
    hir::{BinaryOp, ExprId, ExprKind, LogicalOp, UnaryOp},
};
use mote_syntax::{TextRange, recurse};

use super::Compiler;
use crate::bytecode::{Jump, Op, Reg};

impl Compiler<'_> {
    /// Jumps to `to` if the truth of `condition` is `truth`, and goes on otherwise.
    pub(super) fn jump_when(&mut self, condition: ExprId, truth: bool, to: Jump) {
        let range = self.hir[condition].range;
        if let Some(known) = self.analysis.truth(condition) {
            if known == truth {
                self.jump(to);
            }
            return;
        }
        recurse(|| {
            self.with_temporaries(|compiler| match compiler.hir[condition].kind {
                ExprKind::Paren(inner) => compiler.jump_when(inner, truth, to),
                ExprKind::Unary { op: UnaryOp::Not, operand }
                    if !compiler.is_observed(condition) =>
                {
                    compiler.jump_when(operand, !truth, to)
                }
                ExprKind::Logical { op, left, right } => {
                    let (deciding, skip) = (op == LogicalOp::Or, compiler.label());
                    compiler.jump_when(left, deciding, if deciding == truth { to } else { skip });
                    compiler.jump_when(right, truth, to);
                    compiler.place(skip);
                }
                ExprKind::Binary { op, left, right }
                    if op.is_comparison() && !compiler.is_observed(condition) =>
                {
                    if compiler.runs_backwards(op, left, right) {
                        let [left, right] = compiler.operands_backwards(left, right);
                        compiler.emit(Op::comparison(op, truth, left, right, to), range);
                    } else {
                        let left = compiler.operand_before(left, &[right]);
                        compiler.jump_on_comparison(op, (left, right), truth, to, range);
                    }
                }
                _ => {
                    let src = compiler.operand(condition);
                    compiler.emit(Op::JumpIf { truth, src, to }, range);
                }
            });
        });
    }

    pub(super) fn jump_when_equal(&mut self, subject: Reg, label: ExprId, to: Jump) {
        let range = self.hir[label].range;
        if self.traits.switch.is_by_hash()
            && let Some(Constant::Number(Number::Int(hash))) = self.analysis.key(label)
        {
            return self.emit(
                Op::JumpEqualInt { inverted: false, left: subject, int: hash as i32, to },
                range,
            );
        }
        self.with_temporaries(|compiler| {
            if compiler.traits.switch.is_lookup() && compiler.small_int(label).is_none() {
                let right = compiler.fresh(label);
                compiler.emit(Op::Unary { op: UnaryOp::Hash, dst: right, src: right }, range);
                return compiler
                    .emit(Op::JumpEqual { inverted: false, left: subject, right, to }, range);
            }
            compiler.jump_on_comparison(BinaryOp::Equal, (subject, label), true, to, range)
        });
    }

    fn jump_on_comparison(
        &mut self,
        written: BinaryOp,
        (left, right): (Reg, ExprId),
        truth: bool,
        to: Jump,
        range: TextRange,
    ) {
        let inverted = !truth;
        let op = if inverted { written.opposite() } else { written };
        let is_null = self.analysis.fact(right).constant == Some(Constant::Null)
            && !self.traits.storage.has_cells();
        let jump = match (op, self.immediate(right)) {
            (BinaryOp::Equal | BinaryOp::NotEqual, _) if is_null => {
                Op::JumpIfNull { truth: op == BinaryOp::Equal, src: left, to }
            }
            (BinaryOp::Equal, Some(int)) => Op::JumpEqualInt { inverted, left, int, to },
            (BinaryOp::NotEqual, Some(int)) => Op::JumpNotEqualInt { inverted, left, int, to },
            (BinaryOp::Less, Some(int)) => Op::JumpLessInt { inverted, left, int, to },
            (BinaryOp::LessOrEqual, Some(int)) => {
                Op::JumpLessOrEqualInt { inverted, left, int, to }
            }
            (BinaryOp::Greater, Some(int)) => Op::JumpGreaterInt { inverted, left, int, to },
            (_, Some(int)) => Op::JumpGreaterOrEqualInt { inverted, left, int, to },
            (_, None) => Op::comparison(written, truth, left, self.right_operand(left, right), to),
        };
        self.emit(jump, range);
    }

    /// Compiles whichever of two things `condition` chooses.
    pub(super) fn choose(&mut self, condition: ExprId, branch: impl Fn(&mut Self, bool)) {
        let (when_false, end) = (self.label(), self.label());
        self.jump_when(condition, false, when_false);
        branch(self, true);
        self.jump(end);
        self.place(when_false);
        branch(self, false);
        self.place(end);
    }

    /// Puts the truth of `condition` in `dst`.
    pub(super) fn truth_value(&mut self, dst: Reg, condition: ExprId) {
        self.choose(condition, |compiler, truth| {
            compiler.load(dst, compiler.traits.truths[usize::from(truth)].clone().into())
        });
    }
}
