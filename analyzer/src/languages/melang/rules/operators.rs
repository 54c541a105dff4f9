//! Operators that do not do what they seem to.

use mote_syntax::{Edit, Fix, TextRange};
use rustc_hash::FxHashSet;

use crate::{
    Level,
    hir::{ExprId, ExprKind, UnaryOp, WATCH},
    rules::{Category, Context, Example, Rule},
};

pub(super) static EARLY_PREFIX: Rule = Rule {
    name: "early-prefix",
    level: Level::Error,
    category: Category::Other,
    summary: "A prefix operator stands before an index, a member or a call.",
    explanation: "`-`, `~`, `++` and `--` bind tighter than those. So `-a[0]` negates the array, and \
        fails.",
    example: Example::melang("a = [1];\nb = -a[0];", "a = [1];\nb = -(a[0]);"),
    check: early_prefix,
};

pub(super) static ASSIGNMENT_TO_LOGIC: Rule = Rule {
    name: "assignment-to-logic",
    level: Level::Warning,
    category: Category::Other,
    summary: "An assignment follows `&&` or `||` without parentheses.",
    explanation: "`ok && v = 1` is `(ok && v) = 1`. When `ok` is false, it is `ok` that becomes 1.",
    example: Example::melang("ok = false;\nok && v = 1;", "ok = false;\nok && (v = 1);"),
    check: assignment_to_logic,
};

pub(super) static MISPLACED_REFERENCE: Rule = Rule {
    name: "misplaced-reference",
    level: Level::Error,
    category: Category::Other,
    summary: "`&` stands in an expression.",
    explanation: "It belongs on the parameter or the capture. A call does not show what it passes by \
        reference.",
    example: Example::melang(
        "@Add(&n) {\n    n += 1;\n}\ncount = 0;\nAdd(&count);",
        "@Add(&n) {\n    n += 1;\n}\ncount = 0;\nAdd(count);",
    ),
    check: misplaced_reference,
};

fn early_prefix(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    let inner = |expr: ExprId| match hir[expr].kind {
        ExprKind::Index { object, .. }
        | ExprKind::Member { object, .. }
        | ExprKind::Call { callee: object, .. } => Some(object),
        _ => None,
    };
    let links: FxHashSet<_> = hir.exprs.iter().filter_map(|(id, _)| inner(id)).collect();
    for (whole, expr) in hir
        .exprs
        .iter()
        .filter(|(id, _)| hir.hooks.iter().all(|it| it == WATCH) && !links.contains(id))
    {
        let Some(first) = std::iter::successors(inner(whole), |&it| inner(it)).last() else {
            continue;
        };
        if let ExprKind::Unary { op: UnaryOp::Negate | UnaryOp::BitNot, operand }
        | ExprKind::Step { target: operand, is_postfix: false, .. } = hir[first].kind
        {
            let meant = TextRange::new(hir[operand].range.start(), expr.range.end());
            cx.report(
                expr.range,
                format!(
                    "the operator applies to `{}` alone, and this fails",
                    &cx.analysis.text[hir[operand].range]
                ),
            )
            .fix(Fix::safe("Add parentheses", Edit::enclose(meant, "(", ")")));
        }
    }
}

fn assignment_to_logic(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    let last_operand = |&expr: &ExprId| {
        if let ExprKind::Logical { right, .. } = hir[expr].kind { Some(right) } else { None }
    };
    for expr in hir.exprs.values() {
        if let ExprKind::Assign { target, .. } = expr.kind
            && let Some(meant) = std::iter::successors(last_operand(&target), last_operand).last()
        {
            cx.report(expr.range, "this assigns to whichever operand the logic gives").fix(
                Fix::suggestion(
                    "Assign only to the last",
                    Edit::enclose(
                        TextRange::new(hir[meant].range.start(), expr.range.end()),
                        "(",
                        ")",
                    ),
                ),
            );
        }
    }
}

fn misplaced_reference(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    for expr in hir.exprs.values() {
        if let ExprKind::Intrinsic { name: "#reference", args, .. } = &expr.kind {
            let marker = TextRange::new(expr.range.start(), hir[args[0]].range.start());
            cx.report(marker, "`&` belongs on a parameter or a capture")
                .fix(Fix::suggestion("Remove `&`", [Edit::replace(marker, "")]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn prefixes() {
        check(
            &EARLY_PREFIX,
            "x = [«-a[0].b», «++o.n», «~F()», -(a[0]), (-a)[0], o.n++, $S.m(), !a[0]];",
        );
        check_fix(&EARLY_PREFIX, "x = -a.b(1) * 2;", "x = -(a.b(1)) * 2;");
    }

    #[test]
    fn logic() {
        check_fix(&ASSIGNMENT_TO_LOGIC, "a || b && c = 1;", "a || b && (c = 1);");
        check(&ASSIGNMENT_TO_LOGIC, "(a && b) = 1; a && (b = 1);");
    }
}
