//! Operations that the script has a hook or a watch for. Only those are compiled this way.

use mote_analyzer::hir::{BinaryOp, ExprId, ExprKind, WATCH};
use mote_syntax::TextRange;

use crate::{
    bytecode::{Jump, Need, Op, Reg},
    compiler::Compiler,
};

impl Compiler<'_> {
    fn hook(&self, operation: &ExprKind) -> Option<&'static str> {
        (self.backend.hook_name)(operation).filter(|&it| self.hir.hooks.contains(it))
    }

    fn is_watched(&self, operation: &ExprKind) -> bool {
        matches!(operation, ExprKind::Assign { .. } | ExprKind::Step { .. })
            && self.hir.hooks.contains(WATCH)
    }

    pub(in crate::compiler) fn is_observed(&self, expr: ExprId) -> bool {
        !self.hir.hooks.is_empty()
            && (self.hook(&self.hir[expr].kind).is_some() || self.is_watched(&self.hir[expr].kind))
    }

    fn copies(&mut self, registers: &[Reg]) {
        for &src in registers {
            let dst = self.temporary();
            self.copy(dst, src);
        }
    }

    /// Calls the `hook` for `operands` if there turns out to be one, and otherwise does what `plain` compiles.
    fn hook_or(
        &mut self,
        dst: Reg,
        hook: Option<&str>,
        operands: &[Reg],
        range: TextRange,
        plain: impl FnOnce(&mut Self),
    ) {
        let Some(hook) = hook else { return plain(self) };
        let (base, unhooked, end) = (self.temporary(), self.label(), self.label());
        self.intrinsic_with(base, "#hook", range, |compiler| {
            compiler.temporary_with(hook.into());
            compiler.copies(operands);
        });
        self.emit_plain(Op::JumpIfNull { truth: true, src: base, to: unhooked });
        self.temporary();
        self.copies(operands);
        self.invoke(dst, base, false, range);
        self.jump(end);
        self.place(unhooked);
        plain(self);
        self.place(end);
    }

    pub(in crate::compiler) fn observed(&mut self, dst: Reg, id: ExprId) {
        let (operation, range, mut operands) = (&self.hir[id].kind, self.hir[id].range, Vec::new());
        operation.for_each_operand(|operand| {
            let reg = self.temporary();
            self.reference(reg, operand, Need::ALWAYS);
            operands.push(reg);
        });
        if let ExprKind::Member { name, .. } = operation {
            operands.push(self.temporary_with(name.text.as_str().into()));
        }
        self.hook_or(dst, self.hook(operation), &operands, range, |compiler| {
            compiler.operate(dst, id, operands[0], operands[operands.len() - 1])
        });
    }

    fn operate(&mut self, dst: Reg, id: ExprId, left: Reg, right: Reg) {
        let (operation, range) = (&self.hir[id].kind, self.hir[id].range);
        let op = match *operation {
            ExprKind::Binary { op, .. } => Op::Binary { op, dst, left, right },
            ExprKind::Unary { op, .. } => Op::Unary { op, dst, src: left },
            ExprKind::Member { ref name, .. } => Op::ReferenceMember {
                dst,
                object: left,
                need: Need::ALWAYS,
                name: self.vm.image.add_name(&name.text),
            },
            ExprKind::Assign { op: Some(op), .. } => Op::Update { op, cell: left, src: right },
            ExprKind::Assign { .. } => {
                self.emit_plain(Op::Own { reg: right });
                Op::Assign { cell: left, src: right }
            }
            ExprKind::Step { op, is_postfix, .. } => {
                self.emit_plain(Op::Read { dst, src: left });
                Op::Step { op, is_postfix, cell: left }
            }
            _ => Op::ReferenceIndex { dst, object: left, index: right, need: Need::ALWAYS },
        };
        self.emit(op, range);
        if matches!(operation, ExprKind::Assign { .. } | ExprKind::Step { is_postfix: false, .. }) {
            self.copy(dst, left);
        }
        if self.is_watched(operation) {
            let ignored = self.temporary();
            self.intrinsic_with(ignored, "#changed", range, |compiler| compiler.copies(&[left]));
        }
    }

    /// Jumps if `subject == label`, by any hook for that.
    pub(super) fn jump_when_matching(&mut self, subject: Reg, label: ExprId, to: Jump) {
        let (op, range) = (BinaryOp::Equal, self.hir[label].range);
        let Some(hook) = self.hook(&ExprKind::Binary { op, left: label, right: label }) else {
            return self.jump_when_equal(subject, label, to);
        };
        self.with_temporaries(|compiler| {
            let dst = compiler.fresh(label);
            compiler.hook_or(dst, Some(hook), &[subject, dst], range, |compiler| {
                compiler.emit(Op::Binary { op, dst, left: subject, right: dst }, range)
            });
            compiler.emit(Op::JumpIf { truth: true, src: dst, to }, range);
        });
    }
}
