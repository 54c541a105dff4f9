//! Containers that change while a `foreach` goes over them.

use mote_syntax::{Edit, Fix};
use rustc_hash::{FxHashMap, FxHashSet};

use super::library_member;
use crate::{
    Analysis, Level, Types,
    hir::{BindingId, ExprId, ExprKind, FunctionId, StmtId, StmtKind},
    rules::{Category, Context, Example, Rule},
};

/// How many functions are looked into for one call.
const MAX_FOLLOWED: usize = 32;

pub(super) static RESIZED_IN_LOOP: Rule = Rule {
    name: "resized-in-loop",
    level: Level::Warning,
    category: Category::Other,
    summary: "A CovScript container gains or loses items while a `foreach` goes over it.",
    explanation: "The loop keeps C++'s iterators, which are then invalid. CovScript misses the new \
        items, visits freed ones or crashes. Go over a `clone(...)`, or count with `for`.",
    example: Example::covscript(
        "var jobs = {1, 2}\nforeach job in jobs\n    jobs.pop_back()\n    system.out.println(job)\nend",
        "var jobs = {1, 2}\nforeach job in clone(jobs)\n    jobs.pop_back()\n    system.out.println(job)\nend",
    ),
    check: resized_in_loop,
};

/// A variable, and the text of a path from it such as `game.players`.
type Place<'a> = (BindingId, &'a str);

fn place(Analysis { hir, names, text, .. }: &Analysis, expr: ExprId) -> Option<Place<'_>> {
    let expr = hir.unwrap_parens(expr);
    Some((names.binding(hir.root_of(expr))?, &text[hir[expr].range]))
}

fn resized_in_loop(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, text, .. } = cx.analysis;
    let mut resized_by_calls = FxHashMap::default();
    for stmt in hir.stmts.values() {
        let StmtKind::ForEach(it) = &stmt.kind else { continue };
        let is_array = analysis.type_of(it.collection).kinds == Types::ARRAY;
        let collections = match hir[hir.unwrap_parens(it.collection)].kind {
            ExprKind::Conditional { then, otherwise, .. } => vec![then, otherwise],
            _ => vec![it.collection],
        };
        let places: Vec<_> = collections.into_iter().filter_map(|it| place(analysis, it)).collect();
        for expr in expressions(analysis, it.body, |block| goes_on(analysis, block)) {
            let is_direct = resized_by(analysis, expr).is_some_and(|it| places.contains(&it));
            let is_by_call = is_array
                && callee(analysis, expr).is_some_and(|function| {
                    let resized = resized_by_calls
                        .entry(function)
                        .or_insert_with(|| resized_in(analysis, function));
                    places.iter().any(|it| resized.contains(it))
                });
            if is_direct || is_by_call {
                let collection = hir[it.collection].range;
                let message = format!(
                    "this resizes or replaces `{}` under the `foreach` that goes over it",
                    &text[collection]
                );
                cx.report(hir[expr].range, message)
                    .related(collection, "CovScript keeps iterators into this")
                    .fix(Fix::suggestion(
                        "Go over a copy",
                        Edit::enclose(collection, "clone(", ")"),
                    ));
            }
        }
    }
}

fn callee(analysis: &Analysis, expr: ExprId) -> Option<FunctionId> {
    let ExprKind::Call { callee, .. } = analysis.hir[expr].kind else { return None };
    analysis.names.function(callee)
}

/// The variables and members outside `function` that a call of it may resize.
fn resized_in(analysis: &Analysis, function: FunctionId) -> FxHashSet<Place<'_>> {
    let Analysis { hir, names, .. } = analysis;
    let (mut resized, mut seen) = (FxHashSet::default(), FxHashSet::from_iter([function]));
    let mut todo = vec![function];
    while let Some(function) = todo.pop() {
        for expr in expressions(analysis, hir[function].body, |_| true) {
            let place = resized_by(analysis, expr);
            resized.extend(place.filter(|it| names.function_around(it.0) != Some(function)));
            todo.extend(
                callee(analysis, expr).filter(|&it| seen.len() < MAX_FOLLOWED && seen.insert(it)),
            );
        }
    }
    resized
}

/// The container whose iterators `expr` makes invalid.
fn resized_by(analysis: &Analysis, expr: ExprId) -> Option<Place<'_>> {
    let callee = match analysis.hir[expr].kind {
        ExprKind::Assign { target, .. } => return place(analysis, target),
        ExprKind::Call { callee, .. } => callee,
        _ => return None,
    };
    let ExprKind::Member { object, .. } = analysis.hir[callee].kind else { return None };
    let method = library_member(analysis, callee)?;
    let resizes = match (method.owner()?, method.own_name()) {
        ("array", name) => {
            name.starts_with("push_")
                || name.starts_with("pop_")
                || matches!(name, "insert" | "erase" | "clear")
        }
        ("list", name) => matches!(name, "pop_front" | "remove" | "clear"),
        // `insert` on a `hash_map` mostly replaces the value of the loop's own key.
        ("hash_map", name) => matches!(name, "erase" | "clear"),
        ("hash_set", name) => name == "insert",
        _ => false,
    };
    place(analysis, object).filter(|_| resizes)
}

/// Whether a loop may take another turn after this block of its body.
fn goes_on(Analysis { hir, flow, .. }: &Analysis, block: &[StmtId]) -> bool {
    let continues = block.last().is_some_and(|&it| matches!(hir[it].kind, StmtKind::Continue));
    continues || flow.all_complete(block)
}

/// Every expression in `body`, but for those in the blocks that are not wanted.
fn expressions(
    Analysis { hir, .. }: &Analysis,
    body: StmtId,
    is_wanted: impl Fn(&[StmtId]) -> bool,
) -> Vec<ExprId> {
    let (mut found, mut todo) = (Vec::new(), vec![body]);
    while let Some(stmt) = todo.pop() {
        match &hir[stmt].kind {
            &StmtKind::Expr(expr) | &StmtKind::Return(Some(expr)) => found.push(expr),
            StmtKind::Declare(it) => found.extend(&it.values),
            StmtKind::Block(inner) | StmtKind::Group(inner) if is_wanted(inner) => {
                todo.extend(inner)
            }
            StmtKind::If { branches, otherwise } => {
                found.extend(branches.iter().map(|it| it.0));
                todo.extend(branches.iter().map(|it| it.1).chain(*otherwise));
            }
            StmtKind::Switch { subject, cases } => {
                found.push(*subject);
                todo.extend(cases.iter().flat_map(|it| &it.body));
            }
            // A `throw` at the end of this block does not leave the loop.
            &StmtKind::Try { body, handler, .. } => {
                todo.push(handler);
                if let StmtKind::Block(inner) = &hir[body].kind
                    && !inner.last().is_some_and(|&it| {
                        matches!(hir[it].kind, StmtKind::Break | StmtKind::Return(_))
                    })
                {
                    todo.extend(inner);
                }
            }
            StmtKind::Loop(it) => {
                found.extend(it.condition);
                todo.push(it.body);
            }
            StmtKind::ForEach(it) => {
                found.push(it.collection);
                todo.push(it.body);
            }
            _ => {}
        }
    }
    found.into_iter().flat_map(|it| hir.parts(it)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn through_calls_and_assignments() {
        let functions =
            "var a = {1}; function add(); a.push_back(1); end; function tick(); add(); end\n";
        check(
            &RESIZED_IN_LOOP,
            &format!("{functions}foreach x in a; «tick()»; «a = {{}}»; a[0] = 2; end"),
        );
    }

    #[test]
    fn only_where_the_loop_goes_on() {
        check(
            &RESIZED_IN_LOOP,
            "var a = {1}, b = {2}; foreach x in a; b.push_back(x); if x > 1; «a.push_back(0)»; end; if x < 0; a.clear(); break; end; end",
        );
        check(
            &RESIZED_IN_LOOP,
            "var m = new hash_map; foreach x in m; m.insert(x.key, 1); «m.erase(x.key)»; end",
        );
    }
}
