//! Evaluating what the mouse rests on, which must leave the script as it was.

use mote_analyzer::{
    Analysis,
    hir::{ExprId, ExprKind, StmtKind, UnaryOp},
};

use super::{Extent, Scope, Stopped, Variable};
use crate::value::Value;

const MAY_CHANGE: &str = "evaluating this could change the script's state";

/// Enough to enter the expression itself, and not for a hook that one of its operators calls.
const STEPS: u64 = 1;

impl Stopped<'_> {
    /// As [`Self::evaluate`], but refuses whatever assigns, calls or creates.
    pub fn look_at(&mut self, scope: Scope, text: &str) -> Result<Variable, String> {
        let script = self.analyse_in(scope, text)?;
        if !script.hir.stmts.values().all(|it| matches!(it.kind, StmtKind::Expr(_))) {
            return Err(MAY_CHANGE.to_owned());
        }
        // Parts come before the whole, so what is evaluated on the way has been found harmless.
        for (id, _) in script.hir.exprs.iter() {
            if !self.only_reads(scope, &script, id)? {
                return Err(MAY_CHANGE.to_owned());
            }
        }
        let flagged = self.vm.runtime.flagged.take();
        let value = self.value_within(scope, text, STEPS);
        // fscript notes a fault for `get_last_error()`.
        self.vm.runtime.flagged = flagged;
        Ok(self.result(text, value?, Extent::BRIEF))
    }

    fn only_reads(&mut self, scope: Scope, script: &Analysis, id: ExprId) -> Result<bool, String> {
        let exchange = self.vm.backend.exchange;
        let is_known = script.names.target(id).is_some();
        let mut value_of =
            |id: ExprId| self.value_within(scope, &script.text[script.hir[id].range], STEPS);
        let (container, key) = match &script.hir[id].kind {
            ExprKind::Unary { op, .. } => return Ok(*op != UnaryOp::Unset),
            ExprKind::Literal(_)
            | ExprKind::Name(_)
            | ExprKind::Paren(_)
            | ExprKind::Binary { .. }
            | ExprKind::Logical { .. }
            | ExprKind::Conditional { .. }
            | ExprKind::Slice { .. } => return Ok(true),
            ExprKind::Member { .. } | ExprKind::Index { .. }
                if is_known || !exchange.reading_creates_parts() =>
            {
                return Ok(true);
            }
            ExprKind::Member { object, name } => (value_of(*object)?, name.text.as_str().into()),
            &ExprKind::Index { object, index } => (value_of(object)?, value_of(index)?),
            _ => return Ok(false),
        };
        Ok(self.has_part(&container.into_plain(), &key.into_plain()))
    }

    fn has_part(&self, container: &Value, key: &Value) -> bool {
        let exchange = self.vm.backend.exchange;
        let (Some(parts), Some(wanted)) = (exchange.parts(container), exchange.scalar(key)) else {
            return false;
        };
        parts.entries.iter().any(|(it, _)| exchange.scalar(it).as_ref() == Some(&wanted))
    }
}
