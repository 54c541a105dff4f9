//! Code that a test of a constant keeps from running.
//!
//! With `const STEP = 0`, `if (STEP != 0) n % STEP;` would fail if it were reached. Its author saw
//! that, so calling it an error would be a false alarm.

use mote_syntax::{TextRange, TextSize};

use crate::{
    Analysis,
    hir::{ExprId, ExprKind, LogicalOp, StmtId, StmtKind},
};

/// The ranges that are guarded so. A bare `false` is not a guard: it says nothing about any value.
pub(crate) fn guarded_ranges(analysis: &Analysis) -> Vec<TextRange> {
    let hir = &analysis.hir;
    let mut ranges = Vec::new();
    for expr in hir.exprs.values() {
        if let ExprKind::Logical { op, left, right } = expr.kind
            && truth(analysis, left) == Some(op == LogicalOp::Or)
        {
            ranges.push(hir[right].range);
        }
    }
    ranges.extend(after_early_exit(analysis, &hir.main));
    for stmt in hir.stmts.values() {
        let rest = |from: TextSize| TextRange::new(from, stmt.range.end().max(from));
        match &stmt.kind {
            StmtKind::Block(stmts) => ranges.extend(after_early_exit(analysis, stmts)),
            StmtKind::If { branches, .. } => {
                ranges.extend(branches.iter().filter_map(|&(condition, body)| {
                    Some(if truth(analysis, condition)? {
                        rest(hir[body].range.end())
                    } else {
                        hir[body].range
                    })
                }))
            }
            StmtKind::Loop(it) if !it.runs_first => {
                let never =
                    it.condition.filter(|&condition| truth(analysis, condition) == Some(false));
                ranges.extend(never.map(|condition| rest(hir[condition].range.end())));
            }
            _ => {}
        }
    }
    ranges
}

fn truth(analysis: &Analysis, condition: ExprId) -> Option<bool> {
    analysis
        .truth(condition)
        .filter(|_| !matches!(analysis.hir[condition].kind, ExprKind::Literal(_)))
}

/// What follows an `if` that is certain to return or jump.
fn after_early_exit(analysis: &Analysis, stmts: &[StmtId]) -> Option<TextRange> {
    let hir = &analysis.hir;
    let exit = stmts.iter().find(|&&stmt| match &hir[stmt].kind {
        StmtKind::If { branches, .. } => branches.first().is_some_and(|&(condition, body)| {
            truth(analysis, condition) == Some(true) && !analysis.flow.completes(body)
        }),
        _ => false,
    })?;
    Some(TextRange::new(hir[*exit].range.end(), hir[*stmts.last()?].range.end()))
}
