//! Loads the constants that an innermost loop's operators take once, before it starts.

use mote_analyzer::{
    Analysis,
    hir::{ExprId, ExprKind, StmtKind},
};
use mote_syntax::{TextRange, TextSize};

use super::Compiler;

/// More would make frames large, and short loops slower.
const MAX_HOISTED: usize = 8;

/// Both lists are in the order of the text.
#[derive(Default)]
pub(super) struct Candidates {
    /// Each constant operand, and whether it is on the right.
    operands: Vec<(TextSize, ExprId, bool)>,
    /// Where loops and functions start.
    obstacles: Vec<TextSize>,
}

impl Candidates {
    pub(super) fn new(analysis: &Analysis) -> Self {
        let (hir, mut found) = (&analysis.hir, Self::default());
        for stmt in hir.stmts.values() {
            match stmt.kind {
                // A `goto` could enter a loop without passing its start.
                StmtKind::Label(_) => return Self::default(),
                StmtKind::Loop(_) | StmtKind::ForEach(_) => {
                    found.obstacles.push(stmt.range.start())
                }
                _ => {}
            }
        }
        found.obstacles.extend(hir.functions.values().map(|it| it.range.start()));
        let is_constant = |expr| analysis.fact(expr).constant.is_some();
        for (id, expr) in hir.exprs.iter() {
            let operands = match expr.kind {
                _ if is_constant(id) => continue,
                ExprKind::Binary { left, right, .. } => [Some(left), Some(right)],
                ExprKind::Assign { op: Some(_), value, .. } => [None, Some(value)],
                _ => continue,
            };
            let sides = operands
                .into_iter()
                .zip([false, true])
                .filter_map(|(it, is_right)| Some((it?, is_right)));
            found.operands.extend(
                sides
                    .filter(|&(it, _)| is_constant(it))
                    .map(|(it, is_right)| (hir[it].range.start(), it, is_right)),
            );
        }
        found.operands.sort_unstable_by_key(|&(start, ..)| start);
        found.obstacles.sort_unstable();
        found
    }

    fn of_loop(&self, range: TextRange) -> Vec<(ExprId, bool)> {
        let next = self.obstacles.get(self.obstacles.partition_point(|&it| it <= range.start()));
        let is_innermost = next.is_none_or(|&it| it >= range.end());
        let rest = &self.operands[self.operands.partition_point(|&(it, ..)| it < range.start())..];
        rest.iter()
            .take_while(|&&(it, ..)| is_innermost && it < range.end())
            .map(|&(_, it, is_right)| (it, is_right))
            .collect()
    }
}

impl Compiler<'_> {
    /// Compiles the loop at `range` with its constants in registers.
    pub(super) fn with_hoisted_constants(
        &mut self,
        range: TextRange,
        compile: impl FnOnce(&mut Self),
    ) {
        let mut operands = self.candidates.of_loop(range);
        // An instruction holds a small integer itself.
        operands.retain(|&(it, is_right)| !is_right || self.small_int(it).is_none());
        self.frame.hoisted =
            operands.into_iter().take(MAX_HOISTED).map(|(it, _)| (it, self.fresh(it))).collect();
        self.frame.first_temporary = self.frame.next_register;
        compile(self);
        self.frame.hoisted.clear();
    }
}
