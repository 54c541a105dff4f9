//! The rewrites that several of wrench's rules offer.

use mote_syntax::{Edit, Fix};

pub(super) use crate::languages::wrench::device::operands::text;
use crate::{
    Analysis, Types,
    hir::{ExprId, ExprKind},
    languages::wrench::device::{flows::Flows, operands::is_of},
};

/// Makes the place `expr` a plain value, by an operation that changes nothing: `n + 0`, `name + ""`.
pub(super) fn as_value(analysis: &Analysis, expr: ExprId) -> Option<Fix> {
    let hir = &analysis.hir;
    if is_of(analysis, expr, Types::OBJECT) {
        return None;
    }
    let is_string = is_of(analysis, expr, Types::STRING);
    let addition = if is_string { "+ \"\"" } else { "+ 0" };
    let is_operand = Flows::of(analysis)
        .parent(expr)
        .is_some_and(|it| matches!(hir[it].kind, ExprKind::Binary { .. }));
    let (open, close) = if is_operand { ("(", ")") } else { ("", "") };
    let edits = Edit::enclose(hir[expr].range, open, &format!(" {addition}{close}"));
    let edits = edits.into_iter().filter(|it| !it.text.is_empty());
    let fix = Fix::safe(format!("Copy it with `{addition}`"), edits);
    Some(fix.only_if(is_string || is_of(analysis, expr, Types::NUMBER)))
}

/// Whether `expr` does the same if it runs twice.
pub(super) fn can_repeat(analysis: &Analysis, expr: ExprId) -> bool {
    let hir = &analysis.hir;
    hir.parts(expr).all(|it| {
        !matches!(
            hir[it].kind,
            ExprKind::Call { .. } | ExprKind::Assign { .. } | ExprKind::Step { .. }
        )
    })
}
