//! What is compiled differently where variables, elements and members are cells.
//!
//! Operators, conditions and loops are the shared ones: their slow paths look through cells.

mod by_use;
mod calls;
mod constants;
mod declarations;
mod files;
mod hooks;
mod places;

use mote_analyzer::hir::{ExprId, ExprKind, LogicalOp, UnaryOp};

pub(crate) use self::files::compile_package;
pub(super) use self::{by_use::written_globals, constants::may_change_results};
use super::Compiler;
use crate::bytecode::{FrameSize, Need, Op, Reg};

impl Compiler<'_> {
    /// Compiles `expr` into `dst` as a value that is about to be stored.
    pub(super) fn owned(&mut self, dst: Reg, expr: ExprId) {
        self.expr(dst, expr);
        let is_new = match self.hir[self.hir.unwrap_parens(expr)].kind {
            _ if self.is_observed(self.hir.unwrap_parens(expr)) => false,
            ExprKind::Binary { .. } => self.traits.scoping.is_by_use(),
            ExprKind::Unary { op, .. } => op != UnaryOp::Dereference,
            ExprKind::Array(_) | ExprKind::Function(_) | ExprKind::New { .. } => true,
            _ => self.analysis.fact(expr).constant.is_some(),
        };
        if self.traits.storage.has_cells() && !is_new {
            self.emit(Op::Own { reg: dst }, self.hir[expr].range);
        }
    }

    /// Compiles an operand that `later` ones follow. It is read after them, and must see what they do.
    pub(super) fn expr_before(&mut self, dst: Reg, expr: ExprId, later: &[ExprId]) {
        match self.traits.storage.has_cells() && later.iter().any(|&it| self.may_write(it)) {
            true => self.reference(dst, expr, Need::ALWAYS),
            false => self.expr(dst, expr),
        }
    }

    /// Whether `expr` may change a cell. Most of the library cannot, as `math.abs(x)` does not.
    fn may_write(&self, mut expr: ExprId) -> bool {
        while let ExprKind::Call { callee, ref args } = self.hir[expr].kind
            && let [only] = args[..]
            && self.only_takes_values(callee)
        {
            expr = only;
        }
        self.acts[expr]
    }

    /// `&&` or `||`, giving the operand that decides: its cell, if there is a `need` for that.
    pub(super) fn either(
        &mut self,
        dst: Reg,
        op: LogicalOp,
        operands: [ExprId; 2],
        need: Option<Need>,
    ) {
        let end = self.label();
        for operand in operands {
            match need {
                Some(need) => self.reference(dst, operand, need),
                None => self.expr(dst, operand),
            }
            if operand == operands[0] {
                self.emit_plain(Op::JumpIf { truth: op == LogicalOp::Or, src: dst, to: end });
            }
        }
        self.place(end);
    }

    /// Compiles `expr` into a new temporary that later assignments cannot change.
    pub(super) fn snapshot(&mut self, expr: ExprId) -> Reg {
        if let Some(items) = self.read_only_items(expr) {
            return items;
        }
        let reg = self.fresh(expr);
        if self.traits.storage.has_cells() {
            self.emit_plain(Op::Read { dst: reg, src: reg });
        }
        reg
    }

    /// Lets go of whatever the free registers still hold, if a finalizer could tell.
    pub(super) fn release_temporaries(&mut self) {
        if self.vm.finalizes {
            self.emit_plain(Op::Release {
                first: self.frame.next_register,
                frame: FrameSize::default(),
            });
        }
    }
}
