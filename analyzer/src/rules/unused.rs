//! Names and values that nothing uses.

use mote_syntax::{Edit, Fix};
use rustc_hash::FxHashSet;

use super::{Category, Context, Example, Rule};
use crate::{
    Analysis, Level,
    hir::{BinaryOp, ExprKind, Namespace, StmtId, StmtKind, UnaryOp},
    range_set::RangeSet,
    resolve::SymbolKind,
};

pub(super) static UNUSED_VARIABLE: Rule = Rule {
    name: "unused-variable",
    level: Level::Warning,
    category: Category::Unnecessary,
    summary: "A variable or a constant is never read.",
    explanation: "It is left over, or another name is used in its place by mistake. A name that \
        starts with `_` is never reported.",
    example: Example::zslip(
        "for (let i, pin in [2, 3]) print(i);",
        "for (let i, _pin in [2, 3]) print(i);",
    ),
    check: |cx| {
        unused_names(cx, |kind| matches!(kind, SymbolKind::Variable | SymbolKind::LoopVariable))
    },
};

pub(super) static UNUSED_FUNCTION: Rule = Rule {
    name: "unused-function",
    level: Level::Warning,
    category: Category::Unnecessary,
    summary: "A function is never named outside its own body.",
    explanation: "Call it or remove it. A name that starts with `_` is never reported.",
    example: Example::zslip("fn blink() {}", "fn blink() {}\nblink();"),
    check: |cx| unused_names(cx, |kind| matches!(kind, SymbolKind::Function(_))),
};

pub(super) static UNUSED_PARAMETER: Rule = Rule {
    name: "unused-parameter",
    level: Level::Hint,
    category: Category::Unnecessary,
    summary: "A parameter is never read.",
    explanation: "If callers must pass it all the same, start its name with `_`.",
    example: Example::zslip(
        "fn on_tick(count) {}\non_tick(1);",
        "fn on_tick(_count) {}\non_tick(1);",
    ),
    check: |cx| unused_names(cx, |kind| kind == SymbolKind::Parameter),
};

pub(super) static UNUSED_VALUE: Rule = Rule {
    name: "unused-value",
    level: Level::Warning,
    category: Category::Other,
    summary: "A statement computes a value and does nothing with it.",
    explanation: "Often `==` stands for `=`, or a function is named without `()`.",
    example: Example::zslip(
        "let mode = 0;\nmode == 1;\nprint(mode);",
        "let mode = 0;\nmode = 1;\nprint(mode);",
    ),
    check: unused_value,
};

fn unused_names(cx: &mut Context<'_>, is_wanted: fn(SymbolKind) -> bool) {
    let Analysis { hir, names, damage, .. } = cx.analysis;
    // A clash or a use that came too early is reported by its own rule.
    let mut excused: FxHashSet<_> =
        names.duplicates.iter().flat_map(|&(second, first)| [second, first]).collect();
    for early in names.references.iter().filter(|it| names.target(it.expr).is_none()) {
        if let ExprKind::Name(name) = &hir[early.expr].kind {
            excused.extend(names.declarations(name, early.scope));
        }
    }
    // An enum lists all that there is, used or not.
    let enums = RangeSet::new(
        hir.stmts
            .values()
            .filter(|it| matches!(it.kind, StmtKind::Enum(_)))
            .map(|it| it.range)
            .collect(),
    );
    for (binding, symbol) in
        names.symbols.iter().filter(|(_, it)| !it.is_read && is_wanted(it.kind))
    {
        let name = &hir[binding].name;
        let is_in_doubt = symbol.is_constant
            && (symbol.is_reassigned || enums.contains(symbol.declaration))
            || hir.skipped_names.contains(&name.text)
            || damage.touches(symbol.declaration);
        if name.text.starts_with('_')
            || names.is_member(binding)
            || excused.contains(&binding)
            || symbol.namespace == Namespace::Function
                && cx.analysis.library().overriding(&name.text).is_some()
            || is_in_doubt
            // fscript: a script that requires this one calls `m.name()`.
            || symbol.namespace == Namespace::Function && cx.analysis.project_reads_member(&name.text)
        {
            continue;
        }
        if symbol.is_reassigned && !cx.analysis.traits().storage.has_cells() {
            cx.report(name.range, format!("`{}` is assigned but never read", name.text));
        } else {
            let rename = Edit::insert(name.range.start(), "_");
            cx.report(name.range, format!("`{}` is never used", name.text))
                .fix(Fix::suggestion(format!("Rename to `_{}`", name.text), [rename]));
        }
    }
}

/// The statements whose value is that of the script or of an expression.
pub(super) fn valued_statements(analysis: &Analysis) -> FxHashSet<StmtId> {
    let hir = &analysis.hir;
    if !analysis.traits().statements_have_values {
        return FxHashSet::default();
    }
    let last = |stmts: &[StmtId]| hir.last_with_value(stmts).map(|index| stmts[index]);
    let in_expressions = hir
        .exprs
        .values()
        .filter_map(|it| if let ExprKind::Stmt(stmt) = it.kind { Some(stmt) } else { None });
    let mut todo: Vec<_> = in_expressions.chain(last(&hir.main)).collect();
    std::iter::from_fn(|| {
        let next = todo.pop()?;
        match &hir[next].kind {
            StmtKind::Block(stmts) => todo.extend(last(stmts)),
            StmtKind::If { branches, otherwise } => {
                todo.extend(branches.iter().map(|it| it.1).chain(*otherwise))
            }
            _ => {}
        }
        Some(next)
    })
    .collect()
}

fn unused_value(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let valued = valued_statements(analysis);
    for (_, stmt) in hir.stmts.iter().filter(|(id, _)| !valued.contains(id)) {
        let StmtKind::Expr(expr) = stmt.kind else { continue };
        let is_pointless = match hir[hir.unwrap_parens(expr)].kind {
            // A way to say that nothing is to be done.
            ExprKind::Literal(crate::Constant::Null) => false,
            ExprKind::Name(ref name) => {
                name.declares.is_none() && names.target(hir.unwrap_parens(expr)).is_some()
            }
            ExprKind::Index { .. } | ExprKind::Member { .. } => {
                !analysis.traits().objects.indexing_makes_containers()
                    && !analysis.traits().storage.has_cells()
            }
            ExprKind::Binary {
                op: BinaryOp::Remove | BinaryOp::EagerAnd | BinaryOp::EagerOr,
                ..
            }
            | ExprKind::Conditional { .. } => false,
            ExprKind::Missing
            | ExprKind::Intrinsic { .. }
            | ExprKind::Rebind { .. }
            | ExprKind::Unpack { .. }
            | ExprKind::New { .. }
            | ExprKind::Stmt(_)
            | ExprKind::Unary { op: UnaryOp::Unset, .. }
            | ExprKind::Call { .. }
            | ExprKind::Assign { .. }
            | ExprKind::Step { .. } => false,
            // `ready && start();` is an `if`.
            ExprKind::Logical { .. } => false,
            _ => true,
        };
        // In the REPL a value is shown, which is a use.
        let has_statement = || hir.parts(expr).any(|it| matches!(hir[it].kind, ExprKind::Stmt(_)));
        if is_pointless && !analysis.environment.shares_globals && !has_statement() {
            cx.report(hir[expr].range, "the value of this expression is not used");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn writing_is_not_using() {
        let messages =
            check(&UNUSED_VARIABLE, "let «a», «b», c, _d = 0, 0, 0, 0; b += 1; print(c++);");
        assert_eq!(messages, ["`a` is never used", "`b` is assigned but never read"]);
    }

    #[test]
    fn recursion_is_not_a_use() {
        check(&UNUSED_FUNCTION, "fn «f»() { f(); g(); } fn g() {}");
    }

    #[test]
    fn a_name_in_broken_code_may_be_a_use() {
        check(&UNUSED_VARIABLE, "let a = 1;\nlet «b» = 2;\nprint(1) 2 a;");
    }

    #[test]
    fn parameters_and_values() {
        check(&UNUSED_PARAMETER, "fn f(«a», b) { return b; }");
        check(&UNUSED_VALUE, "fn f() {} «f»; f(); f() || f(); «1 + 1»;");
    }
}
