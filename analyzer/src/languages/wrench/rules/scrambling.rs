//! Expressions whose operands the device mixes up.

use mote_syntax::{Edit, Fix};
use rustc_hash::FxHashSet;

use super::rewrites;
use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind},
    languages::wrench::device::{
        order::level,
        shuffles::{is_scrambled, negated_twice, open_operands, operators},
    },
    rules::{Category, Context, Example, Rule},
};

pub(super) static SCRAMBLED_OPERANDS: Rule = Rule {
    name: "scrambled-operands",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench expression has so many computed operands that the device mixes them up.",
    explanation: "Elements, members and the results of tighter operators wait on the stack. With \
        three or more of them, the compiler can lose track of which is which. What stands in \
        parentheses does not wait, so `--fix` adds some.",
    example: Example::wrench(
        "var box = {1, 2, 3, 4};\nprintln(box[0] < box[1] && box[2] < box[3]);",
        "var box = {1, 2, 3, 4};\nprintln((box[0] < box[1]) && (box[2] < box[3]));",
    ),
    check: scrambled_operands,
};

fn scrambled_operands(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    // The whole comes after its parts, so going backwards meets each outermost operator first.
    let mut inner = FxHashSet::default();
    for (root, expr) in hir.exprs.iter().rev() {
        let is_outermost = !inner.remove(&root);
        inner.extend(open_operands(hir, root).into_iter().flatten());
        if !is_outermost || !matches!(expr.kind, ExprKind::Binary { .. } | ExprKind::Assign { .. })
        {
            continue;
        }
        if let Some(literal) = negated_twice(analysis, root) {
            let range = hir[literal].range;
            cx.report(range, "the device applies the `-` before this one to the wrong operand")
                .fix(Fix::safe("Add parentheses", Edit::enclose(range, "(", ")")));
        } else if is_scrambled(analysis, root, &|_| false) {
            cx.report(expr.range, "the device gives some operator here the wrong operands")
                .fix(parentheses(analysis, root));
        }
    }
}

/// Encloses the operands that bind tighter than their operator or, if that does not do, all.
fn parentheses(analysis: &Analysis, root: ExprId) -> Fix {
    let hir = &analysis.hir;
    let is_binary = |it: ExprId| {
        matches!(hir[it].kind, ExprKind::Binary { .. }) && open_operands(hir, it)[1].is_some()
    };
    let (mut tighter, mut all) = (Vec::new(), Vec::new());
    for operator in operators(hir, root, &|_| false) {
        for operand in
            open_operands(hir, operator).into_iter().flatten().filter(|&it| is_binary(it))
        {
            all.push(operand);
            if level(hir, operand) != level(hir, operator) {
                tighter.push(operand);
            }
        }
    }
    let is_right = |&part: &ExprId| !is_scrambled(analysis, part, &|it| tighter.contains(&it));
    let does = is_right(&root) && tighter.iter().all(is_right);
    let enclosed = if does { tighter } else { all };
    let mut edits: Vec<_> =
        enclosed.iter().flat_map(|&it| Edit::enclose(hir[it].range, "(", ")")).collect();
    edits.sort_by_key(|it| it.range.start());
    // Parentheses change the order in which calls run.
    let keeps_order =
        open_operands(hir, root).into_iter().flatten().all(|it| rewrites::can_repeat(analysis, it));
    Fix::safe("Add parentheses", edits).only_if(keeps_order)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn only_a_mix_up_that_changes_the_result_is_reported() {
        let uses = [
            "«a[0] / a[1] + a[2] / a[3]»",
            "a[0] * a[1] + a[2] * a[3]",
            "a[0] + a[1] + a[2] + a[3] + a[4]",
            "«s[0] + s[1] + s[2] + s[3] + s[4]»",
            "a[0] << 24 | a[1] << 16 | a[2] << 8 | a[3]",
            "(a[0] / a[1]) + (a[2] / a[3])",
        ];
        check(
            &SCRAMBLED_OPERANDS,
            &format!("var a = {{1}}; var s = {{\"\"}}; f({});", uses.join(", ")),
        );
    }

    #[test]
    fn a_negative_literal_takes_a_sign_that_is_not_its_own() {
        check(
            &SCRAMBLED_OPERANDS,
            "var a; var b; f(-(a - b) * «-3», -3 * -(a - b), -(a - 1) * -3, -(a - b) * (-3));",
        );
    }

    #[test]
    fn the_fix_adds_few_parentheses() {
        check_fix(
            &SCRAMBLED_OPERANDS,
            "var a[]; f(a[0] / a[1] + a[2] / a[3] + 1);",
            "var a[]; f((a[0] / a[1]) + (a[2] / a[3]) + 1);",
        );
    }
}
