//! What is compiled differently where variables, elements and members are cells.
//!
//! Operators, conditions and loops are the shared ones: their slow paths look through cells.

mod calls;
mod declarations;
mod files;
mod places;

use mote_analyzer::hir::{ExprId, ExprKind, UnaryOp};

pub(crate) use self::files::compile_package;
use super::Compiler;
use crate::bytecode::{FrameSize, Op, Reg};

impl Compiler<'_> {
    /// Compiles `expr` into `dst` as a value that is about to be stored.
    pub(super) fn owned(&mut self, dst: Reg, expr: ExprId) {
        self.expr(dst, expr);
        let is_new = match self.hir[self.hir.unwrap_parens(expr)].kind {
            ExprKind::Unary { op, .. } => op != UnaryOp::Dereference,
            ExprKind::Array(_) | ExprKind::Function(_) | ExprKind::New { .. } => true,
            _ => self.analysis.fact(expr).constant.is_some(),
        };
        if self.traits.has_cells && !is_new {
            self.emit(Op::Own { reg: dst }, self.hir[expr].range);
        }
    }

    /// Compiles `expr` into a new temporary that later assignments cannot change.
    pub(super) fn snapshot(&mut self, expr: ExprId) -> Reg {
        let reg = self.fresh(expr);
        if self.traits.has_cells {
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
