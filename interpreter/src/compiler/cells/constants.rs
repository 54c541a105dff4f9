//! CovScript's literals and constants, whose cells are read-only: `f(1)` fails if `f` assigns to
//! its parameter.

use mote_analyzer::{
    Analysis, Types,
    covscript::is_folded,
    hir::{Expr, ExprId, ExprKind},
    resolve::SymbolKind,
};

use crate::{
    bytecode::{Need, Reg},
    compiler::Compiler,
    value::{Value, Variable},
};

/// Whether it can show that `return 1` gives a read-only cell, as it does in `halve(one())`.
pub(in crate::compiler) fn may_change_results(analysis: &Analysis) -> bool {
    let Analysis { hir, names, .. } = analysis;
    let is_parameter = |target| {
        names
            .binding(hir.root_of(target))
            .is_some_and(|it| names.symbols[it].kind == SymbolKind::Parameter)
    };
    let is_own_call = |&expr: &ExprId| {
        matches!(hir[expr].kind, ExprKind::Call { .. }) && analysis.library_callee(expr).is_none()
    };
    let passes_result = |(call, expr): (ExprId, &Expr)| match &expr.kind {
        ExprKind::Call { args, .. } => is_own_call(&call) && args.iter().any(is_own_call),
        _ => false,
    };
    analysis.traits().scoping.is_dynamic()
        && hir.targets().any(is_parameter)
        && hir.exprs.iter().any(passes_result)
}

impl Compiler<'_> {
    pub(super) fn is_folded(&self, expr: ExprId) -> bool {
        self.traits.scoping.is_dynamic() && is_folded(self.analysis, expr)
    }

    /// Whether `expr` names a constant, which has a cell of its own.
    fn has_constant_cell(&self, expr: ExprId) -> bool {
        let names = &self.analysis.names;
        let is_constant =
            |it| names.symbols[it].is_constant && names.symbols[it].kind == SymbolKind::Variable;
        self.analysis.fact(expr).constant.is_none() && names.binding(expr).is_some_and(is_constant)
    }

    /// Compiles `expr`, which is folded, as a read-only cell.
    pub(super) fn read_only_cell(&mut self, dst: Reg, expr: ExprId) {
        match &self.analysis.fact(expr).constant {
            Some(constant) => {
                self.load(dst, Value::Variable(Variable::read_only(constant.clone().into())))
            }
            None if self.has_constant_cell(expr) => {
                self.with_temporaries(|compiler| compiler.read_cell(dst, expr, Some(Need::ALWAYS)))
            }
            None => self.intrinsic(dst, "#protect", &[expr], false, self.hir[expr].range),
        }
    }

    /// For `foreach x in {1, 2}`, a new temporary with an array whose items cannot be assigned to.
    pub(super) fn read_only_items(&mut self, array: ExprId) -> Option<Reg> {
        let is_literal =
            matches!(self.hir[array].kind, ExprKind::Array(_)) || self.has_constant_cell(array);
        if !is_literal || !self.is_folded(array) {
            return None;
        }
        let dst = self.temporary();
        self.intrinsic(dst, "#protect_items", &[array], false, self.hir[array].range);
        Some(dst)
    }

    /// Compiles an argument or a result of a script's function.
    pub(super) fn passed(&mut self, dst: Reg, arg: ExprId, need: Need) {
        let arg = self.hir.unwrap_parens(arg);
        match self.hir[arg].kind {
            // The items of `"a b".split(...)` can be assigned to, unlike those of a literal.
            ExprKind::Call { .. } if self.analysis.fact(arg).types == Types::ARRAY => {
                self.reference(dst, arg, need)
            }
            _ if self.is_folded(arg) => self.read_only_cell(dst, arg),
            ExprKind::Conditional { condition, then, otherwise } => {
                self.choose(condition, |compiler, truth| {
                    let chosen = if truth { then } else { otherwise };
                    mote_syntax::recurse(|| compiler.passed(dst, chosen, need))
                })
            }
            _ => self.reference(dst, arg, need),
        }
    }

    /// Whether `part` is a literal or a constant, and the `others` of its operation are not all so.
    /// What CovScript's compiler works out, such as `TABLE[-1]`, it allows.
    pub(super) fn is_protected_part(&self, part: ExprId, others: &[ExprId]) -> bool {
        self.is_folded(part) && !others.iter().all(|&it| self.is_folded(it))
    }
}
