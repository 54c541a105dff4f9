//! The order in which the device runs operands.
//!
//! Its compiler goes through an expression once for each level of precedence, tightest first, and
//! loads an operand only when it comes to that operand's operator. So `f() + g() * h()` calls `f` last.

use mote_syntax::recurse;

use crate::hir::{BinaryOp, ExprId, ExprKind, Hir, UnaryOp};

/// Whether `expr` has no operator of its own, and so waits for the one that it is an operand of.
pub(crate) fn is_atom(hir: &Hir, expr: ExprId) -> bool {
    level(hir, expr).is_none()
}

/// The pass in which the operator of `expr` is compiled.
pub(crate) fn level(hir: &Hir, expr: ExprId) -> Option<u8> {
    Some(match hir[expr].kind {
        ExprKind::Index { .. }
        | ExprKind::Member { .. }
        | ExprKind::Step { is_postfix: true, .. }
        | ExprKind::Unary { op: UnaryOp::Count | UnaryOp::Hash, .. } => 1,
        ExprKind::Step { .. } | ExprKind::Unary { .. } => 2,
        ExprKind::Binary { op, .. } => match op {
            BinaryOp::Exists | BinaryOp::Remove => 1,
            BinaryOp::Multiply | BinaryOp::Divide | BinaryOp::Power => 3,
            BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Remainder => 4,
            BinaryOp::ShiftLeft | BinaryOp::ShiftRight => 5,
            BinaryOp::Less
            | BinaryOp::LessOrEqual
            | BinaryOp::Greater
            | BinaryOp::GreaterOrEqual => 6,
            BinaryOp::Equal | BinaryOp::NotEqual => 7,
            BinaryOp::BitAnd | BinaryOp::BitXor => 8,
            BinaryOp::BitOr => 9,
            BinaryOp::EagerAnd => 10,
            BinaryOp::EagerOr => 11,
        },
        ExprKind::Assign { .. } | ExprKind::Conditional { .. } => 12,
        _ => return None,
    })
}

/// Whether the device takes the operands of `op` in whichever order they come.
pub(super) fn commutes(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Multiply | Equal | NotEqual | BitAnd | BitOr | BitXor | EagerAnd | EagerOr)
}

/// Whether the device puts `right` on its stack before `left`.
pub(super) fn loads_right_first(hir: &Hir, op: BinaryOp, left: ExprId, right: ExprId) -> bool {
    match (level(hir, left), level(hir, right)) {
        _ if matches!(op, BinaryOp::Exists | BinaryOp::Remove) => false,
        (None, None) => !commutes(op),
        (None, Some(_)) => true,
        (Some(_), None) => false,
        (Some(left), Some(right)) => right < left,
    }
}

/// Whether `expr` only names a place, as `n`, `s.x` and `a[0]` do. The device reads that when an
/// operator needs its value, so `count + next()` sees what `next` has done to `count`.
fn is_fixed_place(hir: &Hir, mut expr: ExprId) -> bool {
    loop {
        expr = match hir[expr].kind {
            ExprKind::Paren(object) | ExprKind::Member { object, .. } => object,
            ExprKind::Index { object, index }
                if matches!(hir[index].kind, ExprKind::Literal(_)) =>
            {
                object
            }
            ref other => return matches!(other, ExprKind::Name(_)),
        };
    }
}

/// Whether the argument `expr` is read only when all arguments have run. An element is read at once.
pub fn is_read_late(hir: &Hir, expr: ExprId) -> bool {
    is_fixed_place(hir, expr)
        && !matches!(hir[hir.unwrap_parens(expr)].kind, ExprKind::Index { .. })
}

/// Whether `right` has its turn before `left`. `acts` tells whether an expression calls or assigns.
pub fn runs_right_first(
    hir: &Hir,
    acts: &dyn Fn(ExprId) -> bool,
    op: BinaryOp,
    [left, right]: [ExprId; 2],
) -> bool {
    let is_place = |operand| is_fixed_place(hir, operand);
    match (first_level(hir, acts, left), first_level(hir, acts, right)) {
        _ if is_place(left) || is_place(right) => is_place(left),
        (Some(left), Some(right)) => right < left,
        _ => loads_right_first(hir, op, left, right),
    }
}

/// The pass in which the first call or assignment in `expr` is compiled, or else `expr` itself.
fn first_level(hir: &Hir, acts: &dyn Fn(ExprId) -> bool, expr: ExprId) -> Option<u8> {
    let mut first = level(hir, expr)?;
    hir[expr].kind.for_each_operand(|operand| {
        if acts(operand)
            && let Some(inner) = recurse(|| first_level(hir, acts, operand))
        {
            first = first.min(inner);
        }
    });
    Some(first)
}
