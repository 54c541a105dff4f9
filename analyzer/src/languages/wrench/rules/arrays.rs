//! Indexes that wrench 7.2 takes for the declaration of an array, or gets wrong in one.

use mote_syntax::{Edit, Fix};

use crate::{
    Analysis, Constant, Level, Number,
    hir::{Expr, ExprId, ExprKind, StmtKind},
    rules::{Category, Context, Example, Rule},
};

pub(super) static ELEMENT_LITERAL: Rule = Rule {
    name: "element-literal",
    level: Level::Warning,
    category: Category::Other,
    summary: "A literal in braces is assigned to an element, but the device assigns it to the whole variable.",
    explanation: "wrench reads `a[i] = {...}` as a new declaration of `a`. Parentheses around the \
        literal prevent that; in strict mode `--fix` adds them, unless the index may be meant as the size.",
    example: Example::wrench(
        "var rows[2];\nrows[0] = {1, 2};",
        "var rows[2];\nrows[0] = ({1, 2});",
    ),
    check: element_literal,
};

pub(super) static INDEX_STATEMENT: Rule = Rule {
    name: "index-statement",
    level: Level::Warning,
    category: Category::Other,
    summary: "An index stands alone as a statement, where the device makes the array anew.",
    explanation: "wrench reads `a[n];` as a declaration of `n` zeros, and the old elements are lost. If that is meant, write `var` in front.",
    example: Example::wrench(
        "var levels = {1, 2};\nlevels[8];",
        "var levels = {1, 2};\nlevels[8] = 0;",
    ),
    check: index_statement,
};

pub(super) static VARIABLE_ARRAY_SIZE: Rule = Rule {
    name: "variable-array-size",
    level: Level::Warning,
    category: Category::Other,
    summary: "An array's size is a plain variable, for which the device makes one element too many.",
    explanation: "Any operation on the variable avoids it, so `--fix` writes `n + 0`.",
    example: Example::wrench("var n = 8;\nvar levels[n];", "var n = 8;\nvar levels[n + 0];"),
    check: variable_array_size,
};

/// For `name[size]` that declares, without `var`, an array whose name exists: its items, if it has any.
fn redeclaration(analysis: &Analysis, expr: &Expr) -> Option<Option<ExprId>> {
    let Analysis { hir, names, .. } = analysis;
    let ExprKind::Assign { target, value, .. } = expr.kind else { return None };
    let ExprKind::SizedArray { size: Some(_), items } = hir[value].kind else { return None };
    let candidate = hir.name(target)?.declares?;
    (hir[candidate].is_implicit && !names.symbols.contains_idx(candidate)).then_some(items)
}

fn indexes_variable(analysis: &Analysis, expr: ExprId) -> bool {
    let hir = &analysis.hir;
    matches!(hir[expr].kind, ExprKind::Index { object, .. } if matches!(hir[object].kind, ExprKind::Name(_)))
}

/// Whether `target = items` reads like a declaration with a size: `levels[3] = {1, 2, 3}`.
fn may_give_size(analysis: &Analysis, target: ExprId, items: ExprId) -> bool {
    let hir = &analysis.hir;
    let (&ExprKind::Index { index, .. }, ExprKind::Array(items)) =
        (&hir[target].kind, &hir[items].kind)
    else {
        return false;
    };
    matches!(analysis.fact(index).constant, Some(Constant::Number(Number::Int(size))) if size >= items.len() as i64)
}

fn element_literal(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        let (literal, is_element) = match expr.kind {
            ExprKind::Assign { op: None, target, value }
                if indexes_variable(analysis, target)
                    && analysis.text[hir[value].range].starts_with('{')
                    && matches!(
                        hir[value].kind,
                        ExprKind::Array(_) | ExprKind::Map(_) | ExprKind::Literal(_)
                    ) =>
            {
                (value, !may_give_size(analysis, target, value))
            }
            _ if let Some(Some(items)) = redeclaration(analysis, expr) => (items, false),
            _ => continue,
        };
        let edits = Edit::enclose(hir[literal].range, "(", ")");
        let fix = Fix::safe("Put the literal in parentheses", edits);
        cx.report(expr.range, "on the device this replaces the whole variable, not one element")
            .fix(fix.only_if(is_element));
    }
}

fn index_statement(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        if let StmtKind::Expr(expr) = stmt.kind
            && (indexes_variable(analysis, expr)
                || redeclaration(analysis, &hir[expr]) == Some(None))
        {
            cx.report(
                hir[expr].range,
                "on the device this makes the array anew, and its elements are lost",
            )
            .fix(Fix::suggestion("Remove the statement", [Edit::delete(stmt.range)]));
        }
    }
}

fn variable_array_size(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        if let ExprKind::SizedArray { size: Some(size), items: None } = expr.kind
            && let Some(name) = hir.name(size).filter(|_| analysis.fact(size).constant.is_none())
        {
            cx.report(
                hir[size].range,
                format!("on the device this array has `{} + 1` elements", name.text),
            )
            .fix(Fix::safe("Add `+ 0`", [Edit::insert(hir[size].range.end(), " + 0")]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn literals_for_elements() {
        check(
            &ELEMENT_LITERAL,
            "var a[2] = {1}; «a[0] = {1}»; «a[1] = {1: 2}»; a[] = {1}; a[0][1] = {1}; a.k = {1};",
        );
        check(&ELEMENT_LITERAL, "// wrench-nostrict\na[2] = {1}; «a[0] = {1}»;");
        check_fix(&ELEMENT_LITERAL, "var a; a[0] = {1};", "var a; a[0] = ({1});");
    }

    #[test]
    fn indexes_alone() {
        check(&INDEX_STATEMENT, "var a[2]; «a[1]»; var a[3]; a[1]++;");
        check(&INDEX_STATEMENT, "// wrench-nostrict\na[2]; «a[1]»;");
    }

    #[test]
    fn sizes() {
        check(
            &VARIABLE_ARRAY_SIZE,
            "var n; enum { K } var a[«n»]; var b[«(n)»]; var c[K]; var d[n * 2]; var e[n] = {1};",
        );
        check_fix(&VARIABLE_ARRAY_SIZE, "var n; var a[n];", "var n; var a[n + 0];");
    }
}
