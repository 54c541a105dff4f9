//! The places at which a run has to look whether the device would go wrong.

use crate::hir::{ExprId, ExprKind, Hir, StmtKind, UnaryOp};

pub(in crate::languages::fscript) fn note_hazards(hir: &mut Hir) {
    let is_member = |&it: &ExprId| matches!(hir[it].kind, ExprKind::Member { .. });
    let members = steering_values(hir).into_iter().map(|it| hir.unwrap_parens(it));
    hir.required_members = members.filter(is_member).collect();
    let assignments = hir.exprs.iter().map(|(id, _)| id);
    hir.descents = assignments.filter(|&it| is_descent(hir, it)).collect();
}

/// What a control statement reads, where giving up is not the same as finding it false.
fn steering_values(hir: &Hir) -> Vec<ExprId> {
    let mut values = Vec::new();
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::If { branches, otherwise } => {
                let with_alternative = branches.len() - usize::from(otherwise.is_none());
                values.extend(branches[..with_alternative].iter().map(|it| it.0));
            }
            StmtKind::Loop(it) => values.extend(it.condition.and_then(|it| until_test(hir, it))),
            _ => {}
        }
    }
    for expr in hir.exprs.values() {
        match expr.kind {
            ExprKind::Conditional { condition, .. } => values.push(condition),
            ExprKind::Count { start, end, step } => values.extend([start, end, step]),
            _ => {}
        }
    }
    values
}

/// The `done` of `until (done)`, whose negation is not written.
fn until_test(hir: &Hir, condition: ExprId) -> Option<ExprId> {
    match hir[condition].kind {
        ExprKind::Unary { op: UnaryOp::Not, operand } => {
            (hir[operand].range == hir[condition].range).then_some(operand)
        }
        _ => None,
    }
}

/// Whether `expr` is like `head = head.next` or `parts = array_get(parts, 0)`.
fn is_descent(hir: &Hir, expr: ExprId) -> bool {
    let ExprKind::Assign { target, value, .. } = hir[expr].kind else { return false };
    let mut holders = std::iter::successors(holder(hir, value), |&it| holder(hir, it));
    holders.any(|it| is_same_path(hir, it, target)) && !is_parameter(hir, target)
}

/// The object that `expr` borrows its value from.
fn holder(hir: &Hir, expr: ExprId) -> Option<ExprId> {
    match &hir[hir.unwrap_parens(expr)].kind {
        &ExprKind::Member { object, .. } => Some(object),
        ExprKind::Call { callee, args } => {
            let lends = matches!(hir.name(*callee)?.text.as_str(), "array_get" | "object_get");
            args.first().copied().filter(|_| lends)
        }
        _ => None,
    }
}

fn is_same_path(hir: &Hir, mut left: ExprId, mut right: ExprId) -> bool {
    loop {
        match (&hir[left].kind, &hir[right].kind) {
            (ExprKind::Name(a), ExprKind::Name(b)) => return a.text == b.text,
            (
                ExprKind::Member { object: a, name: a_name },
                ExprKind::Member { object: b, name: b_name },
            ) if a_name.text == b_name.text => (left, right) = (*a, *b),
            _ => return false,
        }
    }
}

/// What a parameter starts with is also held by the caller, until the call ends.
fn is_parameter(hir: &Hir, expr: ExprId) -> bool {
    let (Some(name), Some(function)) = (hir.name(expr), hir.function_at(hir[expr].range)) else {
        return false;
    };
    hir[function].params.iter().any(|&it| hir[it].name.text == name.text)
}
