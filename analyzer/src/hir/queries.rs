//! What passes ask of a script as a whole.

use mote_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::{BinaryOp, ExprId, ExprKind, FunctionId, Hir, NameRef, StmtId, StmtKind};

impl Hir {
    /// `expr` without the parentheses around it.
    pub fn unwrap_parens(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Paren(inner) = self[expr].kind {
            expr = inner;
        }
        expr
    }

    /// The name that `expr` is, parentheses aside.
    pub fn name(&self, expr: ExprId) -> Option<&NameRef> {
        match &self[self.unwrap_parens(expr)].kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// What `a.b[0].c` is reached through: `a`.
    pub fn root_of(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Paren(object)
        | ExprKind::Index { object, .. }
        | ExprKind::Member { object, .. } = self[expr].kind
        {
            expr = object;
        }
        expr
    }

    /// `expr` and everything inside it.
    pub fn parts(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let mut todo = vec![expr];
        std::iter::from_fn(move || {
            let next = todo.pop()?;
            self[next].kind.for_each_operand(|operand| todo.push(operand));
            Some(next)
        })
    }

    /// As [`Self::parts`], but not the arguments of calls. CovScript compiles those apart.
    pub(crate) fn parts_outside_arguments(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let mut todo = vec![expr];
        std::iter::from_fn(move || {
            let next = todo.pop()?;
            match &self[next].kind {
                ExprKind::Call { callee, .. } => todo.push(*callee),
                other => other.for_each_operand(|operand| todo.push(operand)),
            }
            Some(next)
        })
    }

    /// Each binary operation, with its operator and operands.
    pub(crate) fn operations(&self) -> impl Iterator<Item = (ExprId, BinaryOp, ExprId, ExprId)> {
        self.exprs.iter().filter_map(|(id, expr)| match expr.kind {
            ExprKind::Binary { op, left, right } => Some((id, op, left, right)),
            _ => None,
        })
    }

    /// The one among `stmts` whose value is theirs.
    pub fn last_with_value(&self, stmts: &[StmtId]) -> Option<usize> {
        stmts
            .iter()
            .rposition(|&it| !matches!(self[it].kind, StmtKind::Empty | StmtKind::Function(_)))
    }

    /// The function whose text holds `range`, in a language whose functions do not nest.
    pub(crate) fn function_at(&self, range: TextRange) -> Option<FunctionId> {
        let (mut low, mut high) = (0, self.functions.len() as u32);
        while low < high {
            let middle = FunctionId::from_raw(low.midpoint(high).into());
            match self[middle].range {
                found if found.contains_range(range) => return Some(middle),
                found if found.start() < range.start() => low = low.midpoint(high) + 1,
                _ => high = low.midpoint(high),
            }
        }
        None
    }

    /// The members and elements that are targets of `=`, and so are not read.
    pub(crate) fn plainly_written(&self) -> FxHashSet<ExprId> {
        let mut written: FxHashSet<_> =
            self.targets().filter(|&it| self.name(it).is_none()).collect();
        for expr in self.exprs.values() {
            if let ExprKind::Assign { op: Some(_), target, .. } | ExprKind::Step { target, .. } =
                expr.kind
            {
                written.remove(&self.unwrap_parens(target));
            }
        }
        written
    }

    /// Every expression that a foreach assigns to.
    pub(crate) fn loop_targets(&self) -> impl Iterator<Item = ExprId> {
        self.stmts.values().flat_map(|stmt| match &stmt.kind {
            StmtKind::ForEach(it) => it.targets.iter().copied(),
            _ => [].iter().copied(),
        })
    }

    /// Every expression that is assigned to.
    pub fn targets(&self) -> impl Iterator<Item = ExprId> {
        let single = self.exprs.values().flat_map(|expr| match &expr.kind {
            ExprKind::Assign { target, .. }
            | ExprKind::Step { target, .. }
            | ExprKind::Rebind { target, .. } => std::slice::from_ref(target),
            ExprKind::Unpack { targets, .. } => targets,
            _ => &[],
        });
        let multiple = self.stmts.values().flat_map(|stmt| match &stmt.kind {
            StmtKind::MultiAssign { targets, .. } => &targets[..],
            StmtKind::ForEach(it) => &it.targets[..],
            _ => &[],
        });
        single.chain(multiple).map(|&target| self.unwrap_parens(target))
    }
}
