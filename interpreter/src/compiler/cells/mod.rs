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

use mote_analyzer::hir::{ExprId, ExprKind, ForEach, LogicalOp, UnaryOp};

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

    /// CovScript: reading `m[k]` may add an entry, which shows in `m[k] + m.size`.
    pub(super) fn may_grow_what_is_sized(&self, left: ExprId, right: ExprId) -> bool {
        let kinds = [left, right].map(|it| &self.hir[self.hir.unwrap_parens(it)].kind);
        self.traits.storage.has_cells()
            && kinds.iter().any(|it| matches!(it, ExprKind::Index { .. }))
            && kinds
                .iter()
                .any(|it| matches!(it, ExprKind::Member { name, .. } if name.text == "size"))
    }

    /// CovScript: in `foreach x in a`, assigning to `a[i]` may change `x`.
    pub(super) fn writes_to_collection(&self, it: &ForEach) -> bool {
        let variable = |expr| self.analysis.names.binding(self.hir.root_of(expr));
        let collection = variable(it.collection).filter(|_| self.traits.storage.has_cells());
        let is_element = |&part: &ExprId| {
            matches!(self.hir[part].kind, ExprKind::Index { .. }) && variable(part) == collection
        };
        // The body's expressions come right after the collection.
        let following = it.collection.into_raw().into_u32() + 1..self.hir.exprs.len() as u32;
        let following = following.map(|index| &self.hir[ExprId::from_raw(index.into())]);
        let mut body =
            following.take_while(|expr| expr.range.start() < self.hir[it.body].range.end());
        collection.is_some()
            && body.any(|expr| match &expr.kind {
                ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => {
                    is_element(target)
                }
                ExprKind::Call { callee, args } => {
                    !self.only_takes_values(*callee) && args.iter().any(is_element)
                }
                _ => false,
            })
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
