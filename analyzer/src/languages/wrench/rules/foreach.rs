//! What goes wrong in and around a foreach.

use mote_syntax::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::rewrites;
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind, ForEach, FunctionId, StmtKind, UnaryOp},
    languages::wrench::device::{
        flows::{Flows, Start, Verdict},
        operands::library_function,
    },
    rules::{Category, Context, Example, Rule},
};

pub(super) static CONTINUE_IN_FOREACH: Rule = Rule {
    name: "continue-in-foreach",
    level: Level::Warning,
    category: Category::Other,
    summary: "`continue` in a wrench foreach hangs the device, or restarts the function.",
    explanation: "Put the rest of the body in an `if`, or count with a three-part `for`.",
    example: Example::wrench(
        "var pins = {2, 0};\nfor (var pin : pins) {\n    if (!pin) {\n        continue;\n    }\n    on(pin);\n}",
        "var pins = {2, 0};\nfor (var pin : pins) {\n    if (pin) {\n        on(pin);\n    }\n}",
    ),
    check: continue_in_foreach,
};

pub(super) static RECURSIVE_FOREACH: Rule = Rule {
    name: "recursive-foreach",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench function calls itself from inside a foreach, which ends the loop early on the device.",
    explanation: "Each foreach keeps its place in one hidden global, which the inner call overwrites. Count with a three-part `for`.",
    example: Example::wrench(
        "function walk(tree) {\n    for (var child : tree) walk(child);\n}",
        "function walk(tree) {\n    for (var i = 0; i < tree._count; i++) walk(tree[i]);\n}",
    ),
    check: recursive_foreach,
};

pub(super) static FOREACH_OVER_NUMBER: Rule = Rule {
    name: "foreach-over-number",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench foreach goes over a number, which sets that variable to 0 on the device.",
    explanation: "The body never runs. To repeat it, count with a three-part `for`.",
    example: Example::wrench(
        "var times = 3;\nfor (var i : times) beep(i);",
        "var times = 3;\nfor (var i = 0; i < times; i++) beep(i);",
    ),
    check: foreach_over_number,
};

pub(super) static FOREACH_MUTATION: Rule = Rule {
    name: "foreach-mutation",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench foreach changes its array, and then reads its variable.",
    explanation: "On the device the variable points into the array. Once that has grown, reading it \
        gives garbage or crashes; after a removal or a store, it gives the new element. Copy the \
        variable first, or count with a three-part `for`.",
    example: Example::wrench(
        "var todo = {1, 2};\nfor (var job : todo) {\n    if (job < 2) todo[todo._count] = 3;\n    run(job);\n}",
        "var todo = {1, 2};\nfor (var job : todo) {\n    run(job);\n    if (job < 2) todo[todo._count] = 3;\n}",
    ),
    check: foreach_mutation,
};

pub(super) fn loops(analysis: &Analysis) -> impl Iterator<Item = &ForEach> {
    analysis
        .hir
        .stmts
        .values()
        .filter_map(|stmt| if let StmtKind::ForEach(it) = &stmt.kind { Some(it) } else { None })
}

fn continue_in_foreach(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    // Parts come before the whole, so the next loop that holds a `continue` is its own.
    let mut pending: Vec<TextRange> = Vec::new();
    for stmt in hir.stmts.values() {
        match stmt.kind {
            StmtKind::Continue => pending.push(stmt.range),
            StmtKind::Loop(_) | StmtKind::ForEach(_) => {
                let own = pending
                    .split_off(pending.partition_point(|it| it.start() < stmt.range.start()));
                for range in own.into_iter().filter(|_| matches!(stmt.kind, StmtKind::ForEach(_))) {
                    cx.report(range, "`continue` in a foreach hangs the device")
                        .help("put the rest of the body in an `if`");
                }
            }
            _ => {}
        }
    }
}

fn recursive_foreach(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    if loops(analysis).next().is_none() {
        return;
    }
    let recursive = Flows::of(analysis).calls().recursive();
    let mut calls: Vec<_> = recursive.map(|it| hir[it.expr].range).collect();
    calls.sort_by_key(|range| range.start());
    for body in loops(analysis).map(|it| hir[it.body].range) {
        let earlier = calls.partition_point(|call| call.start() < body.start());
        if let Some(&call) = calls.get(earlier).filter(|&&call| body.contains_range(call)) {
            cx.report(
                call,
                "this comes back to the foreach around it, which then ends early on the device",
            )
            .help("count with a three-part `for`");
        }
    }
}

fn foreach_over_number(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for it in
        loops(analysis).filter(|it| Types::NUMBER.contains(analysis.fact(it.collection).types))
    {
        cx.report(
            analysis.hir[it.collection].range,
            "this is a number: the loop does not run, and the device sets it to 0",
        );
    }
}

fn foreach_mutation(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let mut resizers_of = FxHashMap::default();
    for it in loops(analysis) {
        let element = it.targets.last().and_then(|&it| names.binding(it));
        let (Some(array), Some(element)) = (names.binding(it.collection), element) else {
            continue;
        };
        let flows = Flows::of(analysis);
        let body = hir[it.body].range;
        let key =
            it.targets.first().filter(|_| it.targets.len() == 2).and_then(|&it| names.binding(it));
        let own =
            flows.uses_in(array, body).iter().filter_map(|&name| change_by(analysis, key, name));
        let resizers = resizers_of.entry(array).or_insert_with(|| resizers(analysis, array));
        let calls = resizers.iter().flat_map(|&it| flows.calls().of(it)).map(|it| it.expr);
        let next_read = |change: ExprId| {
            let judge = |expr: ExprId| match expr {
                _ if !body.contains_range(hir[expr].range) => Verdict::Stop,
                _ if flows.reads(expr, element) => Verdict::Found,
                _ => Verdict::GoOn,
            };
            Some((change, flows.search(Start::After(change), judge).found?))
        };
        let changes = own.chain(calls.filter(|&it| body.contains_range(hir[it].range)));
        if let Some((change, read)) = changes.filter_map(next_read).min() {
            let name = rewrites::text(analysis, read);
            cx.report(
                hir[read].range,
                format!("on the device, `{name}` no longer has its value here"),
            )
            .related(hir[change].range, "this changes the array that it points into");
        }
    }
}

/// The functions that grow or shift `array`, if it is a global, or that lead to one that does.
fn resizers(analysis: &Analysis, array: BindingId) -> FxHashSet<FunctionId> {
    let hir = &analysis.hir;
    let flows = Flows::of(analysis);
    let uses = flows.uses(array).iter().filter(|_| flows.is_global(array));
    let changes = uses.filter_map(|&name| change_by(analysis, None, name));
    flows.calls().with_callers(changes.filter_map(|it| hir.function_at(hir[it].range)).collect())
}

/// The operation by which `array` grows, shifts, or gets another value at the loop's `key`.
fn change_by(analysis: &Analysis, key: Option<BindingId>, array: ExprId) -> Option<ExprId> {
    let Analysis { hir, names, .. } = analysis;
    let flows = Flows::of(analysis);
    let parent = flows.parent(array)?;
    match hir[parent].kind {
        ExprKind::Binary { op: BinaryOp::Remove, left, .. } if left == array => {
            (analysis.type_of(array).kinds == Types::ARRAY).then_some(parent)
        }
        ExprKind::Index { object, index } if object == array && flows.is_stored_through(array) => {
            let is_own_key = key.is_some() && names.binding(index) == key;
            let is_new = matches!(hir[index].kind, ExprKind::Unary { op: UnaryOp::Count, .. });
            let store = flows.parent(parent).filter(|&it| {
                matches!(hir[it].kind, ExprKind::Assign { .. } | ExprKind::Step { .. })
            });
            store.filter(|_| is_own_key || is_new)
        }
        ExprKind::Call { ref args, .. } if args.first() == Some(&array) => {
            let function = library_function(analysis, parent)?;
            let shifts = matches!(
                function,
                "array::insert" | "array::remove" | "list::pop" | "list::pop_front" | "stack::pop"
            );
            (shifts || function.contains("::push")).then_some(parent)
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn continuing() {
        check(
            &CONTINUE_IN_FOREACH,
            "var a[]; for (;;) { continue; for (var v : a) { while (v) { continue; } switch (v) { case 1: «continue;» } } }",
        );
    }

    #[test]
    fn mutation() {
        check(
            &FOREACH_MUTATION,
            "var a = {1}; function add() { a[a._count] = 1; } function set() { a[0] = 1; } for (var v : a) { set(); f(v); add(); f(«v»); }",
        );
        check(
            &FOREACH_MUTATION,
            "var a = {1}; for (var v : a) { list::push(a, 1); f(«v»); } for (v : a) { f(v); a._remove(0); } for (var i, v : a) { a[i] = v * 2; } for (i, v : a) { a[i] = 0; f(«v»); }",
        );
    }

    #[test]
    fn loops() {
        check(
            &RECURSIVE_FOREACH,
            "function a(t) { for (var v : t) { c(); «b(v)»; } a(t); } function b(t) { a(t); } function c() { c(); }",
        );
        check(
            &FOREACH_OVER_NUMBER,
            "var n = 1; var grown = 0; grown[0] = 1; for (var v : «n») {} for (v : grown) {}",
        );
    }
}
