//! Changes that reach a literal or a constant under another name.

use mote_syntax::{Edit, Fix, Language, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::library_member;
use crate::{
    Analysis, Constant, Level, Types,
    covscript::{is_folded, needs_variable},
    hir::{BindingId, ExprId, ExprKind, StmtId, StmtKind},
    infer::LikelyCallee,
    range_set::RangeSet,
    rules::{Category, Context, Example, Rule},
};

pub(super) static CHANGED_LITERAL: Rule = Rule {
    name: "changed-literal",
    level: Level::Warning,
    category: Category::Other,
    summary: "A CovScript literal or constant is changed through a parameter, a `link`, a loop or a method.",
    explanation: "None of those makes a copy, and a literal is read-only, so the script stops there. \
        A constant `hash_map` or `hash_set` refuses even `at` and `exist`. Copy the value to a \
        `var`, or pass `clone(...)` of it.",
    example: Example::covscript(
        "function next(n)\n    n += 1\n    return n\nend\nsystem.out.println(next(1))",
        "function next(n)\n    return n + 1\nend\nsystem.out.println(next(1))",
    ),
    check: changed_literal,
};

/// A change, on its way back to where the value came from.
#[derive(Clone, Copy)]
struct Change {
    value: ExprId,
    is_of_element: bool,
    made_at: TextRange,
    /// Whether it is made under no condition. Otherwise a call with a literal may well avoid it.
    is_sure: bool,
}

/// What a name is another name for.
#[derive(Clone, Copy)]
enum Source {
    Argument(ExprId),
    Link(ExprId),
    ElementOf(ExprId),
}

fn changed_literal(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    if analysis.environment.language != Language::CovScript {
        return;
    }
    grown_constants(cx);
    let conditional = conditional_code(analysis);
    let sources = sources(analysis);
    let mut todo = changes(analysis, &conditional);
    let (mut seen, mut reported) = (FxHashSet::default(), FxHashSet::default());
    while let Some(change) = todo.pop() {
        let value = hir.unwrap_parens(change.value);
        if is_folded(analysis, value) {
            if (!change.is_of_element || is_array_literal(analysis, value))
                && reported.insert(value)
            {
                report(cx, value, change.made_at);
            }
            continue;
        }
        let origin = names.binding(value).map(|it| (it, change.is_of_element, change.is_sure));
        if origin.is_some_and(|it| !seen.insert(it)) {
            continue;
        }
        let is_sure = change.is_sure && !conditional.contains(hir[value].range);
        let from = |value| Change { value, is_sure, ..change };
        let from_element_of = |value| Change { is_of_element: true, ..from(value) };
        match hir[value].kind {
            ExprKind::Name(_) => {
                let sources = names.binding(value).and_then(|it| sources.get(&it));
                todo.extend(sources.into_iter().flatten().filter_map(|&source| match source {
                    Source::Argument(arg) => is_sure.then(|| from(arg)),
                    Source::Link(linked) => Some(from(linked)),
                    Source::ElementOf(all) => {
                        (change.is_sure && !change.is_of_element).then(|| from_element_of(all))
                    }
                }));
            }
            ExprKind::Index { object, .. } if !change.is_of_element => {
                todo.push(from_element_of(object));
            }
            ExprKind::Call { callee, .. } if change.is_sure => {
                let function = names.function(callee).map(|it| &hir[it].returns[..]);
                let results = function.unwrap_or_default().iter().flatten();
                if results.clone().all(|&it| is_folded(analysis, it)) {
                    todo.extend(results.map(|&it| from(it)));
                }
            }
            _ => {}
        }
    }
}

fn report(cx: &mut Context<'_>, value: ExprId, made_at: TextRange) {
    let range = cx.analysis.hir[value].range;
    let what = if cx.analysis.names_constant(value) { "constant" } else { "literal" };
    if made_at.contains_range(range) {
        cx.report(
            made_at,
            format!("on a {what}, CovScript refuses this, or does it once while it compiles"),
        )
        .help("keep the value in a `var`");
    } else {
        cx.report(
            range,
            format!("this {what} is read-only, and CovScript stops where it is changed"),
        )
        .related(made_at, "changed here")
        .fix(Fix::suggestion("Use a copy", Edit::enclose(range, "clone(", ")")));
    }
}

/// The compiler works out `TABLE[9]` itself, and so grows the table even if that code never runs.
fn grown_constants(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, inference, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        if let ExprKind::Index { object, index } = expr.kind
            && let Some(table) = names.binding(object).filter(|&it| names.is_lexical(it))
            && let Some(ExprKind::Array(items)) =
                inference.initializers.get(table).map(|&it| &hir[it].kind)
            && let Some(Constant::Number(index)) = &analysis.fact(index).constant
            && index.to_float() >= items.len() as f64
        {
            let message = format!(
                "this is past the end of a constant of {} items, which CovScript grows before the script starts",
                items.len()
            );
            cx.report(expr.range, message);
        }
    }
}

/// Only the items that stand in `{...}` are read-only themselves.
fn is_array_literal(analysis: &Analysis, value: ExprId) -> bool {
    let declared =
        analysis.names.binding(value).and_then(|it| analysis.inference.initializers.get(it));
    matches!(analysis.hir[*declared.unwrap_or(&value)].kind, ExprKind::Array(_))
}

fn changes(analysis: &Analysis, conditional: &RangeSet) -> Vec<Change> {
    let Analysis { hir, names, .. } = analysis;
    let mut changes = Vec::new();
    let mut add = |value, made_at| {
        let is_sure = !conditional.contains(made_at);
        changes.push(Change { value, is_of_element: false, made_at, is_sure });
    };
    for (id, expr) in hir.exprs.iter() {
        match expr.kind {
            // `assign-to-constant` has those that name the constant. `++n` does not fail.
            ExprKind::Assign { target, .. } | ExprKind::Step { target, is_postfix: true, .. }
                if !analysis.names_constant(hir.root_of(target)) =>
            {
                add(target, expr.range)
            }
            ExprKind::Member { object, .. } if names.target(id).is_none() => {
                let member = library_member(analysis, id);
                let refuses = member.is_some_and(|it| {
                    needs_variable(it.owner().unwrap_or_default(), it.own_name())
                });
                if refuses && !is_folded(analysis, object) {
                    add(object, expr.range);
                }
            }
            ExprKind::Call { callee, ref args } => match hir[callee].kind {
                ExprKind::Member { object, .. }
                    if is_refused_call(analysis, id, callee, object) =>
                {
                    add(object, hir[callee].range)
                }
                _ if analysis.library_callee(id).is_some_and(|it| it.name == "swap") => {
                    args.iter().for_each(|&arg| add(arg, expr.range))
                }
                _ => {}
            },
            _ => {}
        }
    }
    changes
}

/// Whether `call` is of a method that needs a variable, on a literal or a constant `object`.
fn is_refused_call(analysis: &Analysis, call: ExprId, callee: ExprId, object: ExprId) -> bool {
    let Some(method) = library_member(analysis, callee) else { return false };
    // With constant arguments the compiler makes the call, once. That shows if it changes a name,
    // in code that does not run exactly once.
    let hir = &analysis.hir;
    let runs_once =
        || hir.main.iter().any(|&it| matches!(hir[it].kind, StmtKind::Expr(it) if it == call));
    let is_harmless = is_folded(analysis, call)
        && (!analysis.names_constant(object)
            || matches!(method.own_name(), "at" | "exist")
            || (runs_once() && analysis.fact(object).constant.is_none()));
    needs_variable(method.owner().unwrap_or_default(), method.own_name())
        && is_folded(analysis, object)
        && !is_harmless
}

fn sources(analysis: &Analysis) -> FxHashMap<BindingId, Vec<Source>> {
    let Analysis { hir, names, inference, .. } = analysis;
    let mut sources = FxHashMap::<_, Vec<_>>::default();
    let mut add = |binding, source| sources.entry(binding).or_default().push(source);
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::Declare(it) if it.is_link && !it.is_unpacked => it
                .bindings
                .iter()
                .zip(&it.values)
                .for_each(|(&name, &value)| add(name, Source::Link(value))),
            StmtKind::ForEach(it) if analysis.type_of(it.collection).kinds == Types::ARRAY => it
                .variables
                .bindings
                .iter()
                .for_each(|&name| add(name, Source::ElementOf(it.collection))),
            _ => {}
        }
    }
    for expr in hir.exprs.values() {
        if let ExprKind::Call { callee, args } = &expr.kind
            && let Some(LikelyCallee::Function(function)) =
                inference.only_callee(analysis.type_of(*callee))
            && !hir[function].is_variadic
        {
            hir[function]
                .params
                .iter()
                .zip(args)
                .for_each(|(&param, &arg)| add(param, Source::Argument(arg)));
        }
    }
    // After `n := m`, the name is no longer that of its source.
    for expr in hir.exprs.values() {
        if let ExprKind::Rebind { target, .. } = expr.kind
            && let Some(rebound) = names.binding(target)
        {
            sources.remove(&rebound);
        }
    }
    sources
}

/// The branches, and what follows one that jumps away.
fn conditional_code(analysis: &Analysis) -> RangeSet {
    let Analysis { hir, flow, .. } = analysis;
    let branches = |kind: &StmtKind| match kind {
        StmtKind::If { branches, otherwise } => {
            branches.iter().map(|it| it.1).chain(*otherwise).collect()
        }
        StmtKind::Switch { cases, .. } => {
            cases.iter().flat_map(|it| it.body.iter().copied()).collect()
        }
        _ => Vec::new(),
    };
    let mut ranges = Vec::new();
    for stmt in hir.stmts.values() {
        ranges.extend(branches(&stmt.kind).into_iter().map(|it| hir[it].range));
        if let StmtKind::Block(inner) = &stmt.kind {
            let may_leave =
                |&&it: &&StmtId| branches(&hir[it].kind).into_iter().any(|it| !flow.completes(it));
            let guard = inner.iter().find(may_leave).map(|&it| hir[it].range.end());
            ranges.extend(guard.map(|start| TextRange::new(start, stmt.range.end().max(start))));
        }
    }
    for expr in hir.exprs.values() {
        match expr.kind {
            ExprKind::Logical { right, .. } => ranges.push(hir[right].range),
            ExprKind::Conditional { then, otherwise, .. } => {
                ranges.push(hir[then].range.cover(hir[otherwise].range))
            }
            _ => {}
        }
    }
    RangeSet::new(ranges)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn through_parameters() {
        let functions =
            "function halve(n); while n > 1; n /= 2; end; end; function pass(m); halve(m); end
            function fill(a); a[0] = 1; end; function grow(a); a.push_back(1); end; var v = 8\n";
        check(
            &CHANGED_LITERAL,
            &format!(
                "{functions}halve(«8»); pass(«2 * math.sqrt(4)»); fill(«{{0}}»); grow(«{{}}»); halve(v); halve(v + 1); fill({{v}})"
            ),
        );
        check_fix(
            &CHANGED_LITERAL,
            &format!("{functions}halve(8)"),
            &format!("{functions}halve(clone(8))"),
        );
    }

    #[test]
    fn a_change_that_a_literal_may_avoid() {
        check(&CHANGED_LITERAL, "function clamp(n); if n > 9; n = 9; end; return n; end; clamp(1)");
        check(&CHANGED_LITERAL, "function f(n); if n == 0; return 0; end; n -= 1; end; f(0)");
        check(&CHANGED_LITERAL, "function f(n); n := clone(n); n -= 1; ++n; end; f(0)");
    }

    #[test]
    fn through_other_names() {
        check(
            &CHANGED_LITERAL,
            "link a = «1»; a = 2; foreach b in «{1, 2}» do b *= 2; foreach c in range(2) do c *= 2",
        );
        check(&CHANGED_LITERAL, "function none(); return «{}»; end; none().push_back(1)");
    }

    #[test]
    fn methods_of_constants() {
        check(&CHANGED_LITERAL, "constant a = {1, 2}; a[1]; a[-1]; «a[2]»");
        check(
            &CHANGED_LITERAL,
            "constant m = {1 : 2}.to_hash_map(), a = {1}; var k = 1; «m.exist»(k); m.exist(1); a.push_back(1); while true; «a.push_back»(2); end; a.at(k); \"a\".append(1)",
        );
    }
}
