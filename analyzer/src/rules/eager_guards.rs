//! `&&` and `||` in the languages where both sides always run.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Category, Context, Example, Rule, unused::valued_statements};
use crate::{
    Analysis, Constant, Level, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind, FunctionId, StmtKind, UnaryOp},
    resolve::{Access, Resolution},
};

pub(super) static EAGER_GUARD: Rule = Rule {
    name: "eager-guard",
    level: Level::Warning,
    category: Category::Other,
    summary: "`&&` or `||` is used as a guard, but both sides always run.",
    explanation: "This is so in wrench and fscript. An index that the left side was to rule out is still used, \
        a `%` still divides by zero, and a call still has its effects. Use nested `if`s.",
    example: Example::wrench(
        "function at(items, i) {\n    return i < items._count && items[i];\n}",
        "function at(items, i) {\n    if (i >= items._count) {\n        return 0;\n    }\n    return items[i];\n}",
    ),
    check: eager_guard,
};

/// The script's functions that plainly change something: they assign to a global, or print.
fn effectful_functions(analysis: &Analysis) -> FxHashSet<FunctionId> {
    let Analysis { hir, names, .. } = analysis;
    let is_global = |it: BindingId| names.symbols[it].scope == Resolution::FILE;
    let writes = names
        .references
        .iter()
        .filter(|it| it.access != Access::Read && names.binding(it.expr).is_some_and(is_global));
    let calls = hir.exprs.iter().filter(|&(id, _)| {
        analysis.library_callee(id).is_some_and(|it| analysis.dialect().has_effect(it))
    });
    writes
        .map(|it| hir[it.expr].range)
        .chain(calls.map(|(_, it)| it.range))
        .filter_map(|range| analysis.hir.function_at(range))
        .collect()
}

/// What the left side of a guard says about a variable.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Tested {
    /// A variable of the context with this name exists.
    Named(SmolStr),
    /// It is compared by order, as an index is with a bound.
    Bound(BindingId),
    /// It is tested for being 0.
    Zero(BindingId),
    /// Its count or one of its keys is looked at.
    Content(BindingId),
}

fn tests(analysis: &Analysis, condition: ExprId, found: &mut FxHashSet<Tested>) {
    let Analysis { hir, names, .. } = analysis;
    let variable = |expr| names.binding(hir.unwrap_parens(expr));
    let mut todo = vec![condition];
    while let Some(test) = todo.pop() {
        match hir[test].kind {
            ExprKind::Name(_) => found.extend(variable(test).map(Tested::Zero)),
            ExprKind::Paren(inner) | ExprKind::Unary { op: UnaryOp::Not, operand: inner } => {
                todo.push(inner)
            }
            ExprKind::Unary { op: UnaryOp::Count, operand }
            | ExprKind::Binary { op: BinaryOp::Exists, left: operand, .. } => {
                found.extend(variable(operand).map(Tested::Content));
            }
            ExprKind::Call { ref args, .. }
                if analysis.library_callee(test).is_some_and(|it| {
                    ["count", "exists", "size", "is_empty", "is_valid", "is_null"]
                        .iter()
                        .any(|end| it.name.ends_with(end))
                }) =>
            {
                found.extend(args.first().and_then(|&it| match &analysis.fact(it).constant {
                    Some(Constant::Str(name)) => Some(Tested::Named(name.clone())),
                    _ => variable(it).map(Tested::Content),
                }));
            }
            ExprKind::Binary { op: BinaryOp::EagerAnd | BinaryOp::EagerOr, left, right } => {
                todo.extend([left, right])
            }
            ExprKind::Binary { op, left, right } if op.is_comparison() => {
                let is_order = !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
                for (side, other) in [(left, right), (right, left)] {
                    if variable(side).is_none() || analysis.truth(other) == Some(false) {
                        todo.push(side);
                    }
                    let bounded = analysis.hir.parts(side).take(3).filter(|_| {
                        is_order
                            && !matches!(
                                hir[side].kind,
                                ExprKind::Index { .. } | ExprKind::Call { .. }
                            )
                    });
                    found.extend(bounded.filter_map(variable).map(Tested::Bound));
                }
            }
            _ => {}
        }
    }
}

fn eager_guard(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let effectful = std::cell::LazyCell::new(|| effectful_functions(analysis));
    let valued = valued_statements(analysis);
    let statements: FxHashSet<_> = hir
        .stmts
        .iter()
        .filter(|(id, _)| !valued.contains(id))
        .filter_map(|(_, it)| if let StmtKind::Expr(expr) = it.kind { Some(expr) } else { None })
        .collect();
    for (id, op, left, right) in analysis
        .hir
        .operations()
        .filter(|it| matches!(it.1, BinaryOp::EagerAnd | BinaryOp::EagerOr))
    {
        let mut tested = FxHashSet::default();
        tests(analysis, left, &mut tested);
        let is = |test: fn(BindingId) -> Tested, expr| {
            names.binding(hir.unwrap_parens(expr)).is_some_and(|it| tested.contains(&test(it)))
        };
        let is_guarded = |object, index| {
            is(Tested::Zero, object)
                || is(Tested::Content, object)
                || hir.parts(index).any(|it| is(Tested::Bound, it))
        };
        let is_hazard = |&part: &ExprId| match hir[part].kind {
            ExprKind::Assign { .. }
            | ExprKind::Step { .. }
            | ExprKind::Binary { op: BinaryOp::Remove, .. } => true,
            ExprKind::Binary { op: BinaryOp::Remainder, right, .. } => is(Tested::Zero, right),
            ExprKind::Member { object, .. } => {
                is(Tested::Zero, object) || is(Tested::Content, object)
            }
            ExprKind::Name(ref name) => tested.contains(&Tested::Named(name.text.clone())),
            ExprKind::Call { ref args, .. }
                if let [object, index] = args[..]
                    && analysis
                        .library_callee(part)
                        .is_some_and(|it| analysis.dialect().indexes(it)) =>
            {
                is_guarded(object, index)
            }
            // A string does not grow.
            ExprKind::Index { object, .. } if analysis.fact(object).types == Types::STRING => false,
            ExprKind::Index { object, index } => is_guarded(object, index),
            ExprKind::Call { callee, .. } => {
                let is_library_effect = analysis.library_callee(part).is_some_and(|it| {
                    analysis.dialect().has_effect(it)
                        && (it.section.is_some() || analysis.traits().scoping.has_context())
                });
                statements.contains(&id)
                    || is_library_effect
                    || names.function(callee).is_some_and(|it| effectful.contains(&it))
            }
            _ => false,
        };
        if let Some(hazard) = analysis.hir.parts(right).find(is_hazard) {
            cx.report(
                hir[hazard].range,
                format!("this runs whatever the left side of `{}` gives", op.symbol()),
            )
            .related(hir[left].range, "this does not guard it")
            .help("use nested `if`s");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn guards_that_do_not_guard() {
        let check = |body| {
            check(
                &EAGER_GUARD,
                &format!("var n; function bump() {{ n++; }} function f(a, i, d) {{ {body} }}"),
            )
        };
        check(
            "if (i > 0 && «a[i - 1]» > 1) {} if (d == 0 || «i % d») {} if (a._exists(i) && «a[i]») {} if (a && «a.x») {}",
        );
        check(
            "if (d && «i++») {} d && «host()»; if (d || «bump()») {} if (list::count(a) && «list::pop(a)») {}",
        );
        check(
            "if (i > 0 && i < 9 && d) {} if (a[i] > 0 && a[i] < 9) {} if (d == 1 && a[i]) {} if (d && host() && math::abs(i)) {}",
        );
    }

    #[test]
    fn guards_in_fscript() {
        let check =
            |body| check(&EAGER_GUARD, &format!("// fscript\nfunction f(a, i) {{ {body} }}"));
        check(
            "i < a.size && «array_get(a, i)»; value_is_valid(a) && «a.x» > 1; var_exists('n') && «n» > 1; x = i && «array_pop(a)»",
        );
        check(
            "x = i > 0 && i < 9; x = a.on && a.level > 1; x = a.size > 0 && a.size < 9; x = $n && len(a)",
        );
        check("} ok && «start()»; if (a) { len(a) > 3 && len(a) < 9");
    }
}
