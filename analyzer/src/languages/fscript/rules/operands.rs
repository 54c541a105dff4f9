//! Operands that a later one frees, which `freed-too-early` reports.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    holders::{is_stored_elsewhere, is_temporary_container, local_named},
    origins::{Origins, called_function, library_call},
};
use crate::{
    Analysis, Types,
    hir::{ExprId, ExprKind, FunctionId},
    rules::{Context, names::MAX_ADVISED},
};

/// What the script's functions assign to, and which others they call.
#[derive(Default)]
struct Effects {
    /// The paths in the context, as they are written.
    assigned: FxHashSet<(FunctionId, String)>,
    /// The paths below a parameter, each with the position of that.
    assigned_below: FxHashSet<(FunctionId, usize, String)>,
    callees: FxHashMap<FunctionId, Vec<FunctionId>>,
}

impl Effects {
    fn new(analysis: &Analysis) -> Self {
        let (hir, mut effects) = (&analysis.hir, Self::default());
        for (id, expr) in hir.exprs.iter() {
            let Some(function) = hir.function_at(expr.range) else { continue };
            effects.callees.entry(function).or_default().extend(called_function(analysis, id));
            let Some((target, path)) = assigned_path(analysis, id) else { continue };
            let Some(local) = local_named(analysis, hir.root_of(target)) else {
                effects.assigned.insert((function, path));
                continue;
            };
            if let Some(position) = hir[function].params.iter().position(|&it| it == local)
                && let Some((_, below)) = path.split_once('.')
            {
                effects.assigned_below.insert((function, position, below.to_owned()));
            }
        }
        effects
    }

    /// Whether `function`, or one that it calls, assigns to `path` in the context.
    fn assigns(&self, function: FunctionId, path: &str) -> bool {
        let (mut todo, mut seen) = (vec![function], FxHashSet::from_iter([function]));
        while let Some(next) = todo.pop() {
            if self.assigned.contains(&(next, path.to_owned())) {
                return true;
            }
            todo.extend(
                self.callees.get(&next).into_iter().flatten().filter(|&&it| seen.insert(it)),
            );
        }
        false
    }

    /// Whether `expr` is an assignment to what `place` reads, or a call that makes one.
    fn overwrites(&self, analysis: &Analysis, expr: ExprId, place: ExprId) -> bool {
        let (hir, Some(path)) = (&analysis.hir, path_text(analysis, place)) else { return false };
        match (&hir[expr].kind, called_function(analysis, expr)) {
            (&ExprKind::Assign { target, .. }, _) => path_text(analysis, target) == Some(path),
            (ExprKind::Call { args, .. }, Some(function)) => {
                let is_in_context = local_named(analysis, hir.root_of(place)).is_none();
                let is_assigned_below = |(position, &argument)| {
                    let below = path_text(analysis, argument)
                        .and_then(|it| path.strip_prefix(it)?.strip_prefix('.'));
                    below.is_some_and(|it| {
                        self.assigned_below.contains(&(function, position, it.to_owned()))
                    })
                };
                (is_in_context && self.assigns(function, path))
                    || args.iter().enumerate().any(is_assigned_below)
            }
            _ => false,
        }
    }
}

/// What `a.b = 1` or `object_set(a, "b", 1)` assigns through, and the whole path.
fn assigned_path(analysis: &Analysis, expr: ExprId) -> Option<(ExprId, String)> {
    match (&analysis.hir[expr].kind, library_call(analysis, expr)) {
        (&ExprKind::Assign { target, .. }, _) => {
            Some((target, path_text(analysis, target)?.into()))
        }
        (_, Some(("object_set", &[object, key, _]))) => {
            let key = analysis.hir[key].kind.text()?;
            Some((object, format!("{}.{key}", path_text(analysis, object)?)))
        }
        _ => None,
    }
}

/// The text of `expr`, if it is a variable or a member of one.
fn path_text(analysis: &Analysis, expr: ExprId) -> Option<&str> {
    let hir = &analysis.hir;
    let written = &analysis.text[hir[hir.unwrap_parens(expr)].range];
    hir.name(hir.root_of(expr)).map(|_| written.trim_start_matches('$'))
}

/// The last names of the paths that are given a string, which each has its own copy of, or an
/// object that nothing else holds.
fn only_holders<'a>(origins: &Origins<'a>) -> FxHashSet<&'a str> {
    let analysis = origins.analysis;
    let (mut holders, mut budget) = (FxHashSet::default(), MAX_ADVISED);
    for expr in analysis.hir.exprs.values() {
        let ExprKind::Assign { target, value, .. } = expr.kind else { continue };
        let mut is_only = origins.is(value, Types::STRING);
        if budget > 0 && is_temporary_container(origins, value) {
            budget -= 1;
            is_only =
                analysis.names.binding(target).is_some_and(|it| !is_stored_elsewhere(analysis, it));
        }
        holders.extend(last_name(analysis, target).filter(|_| is_only));
    }
    holders
}

fn last_name(analysis: &Analysis, expr: ExprId) -> Option<&str> {
    path_text(analysis, expr)?.rsplit('.').next()
}

/// `log + step()`, where `step` assigns to `log`.
pub(super) fn overwritten_operands(cx: &mut Context<'_>, origins: &Origins<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let effects = LazyCell::new(|| Effects::new(analysis));
    let holders = LazyCell::new(|| only_holders(origins));
    for expr in hir.exprs.values() {
        let operands = match &expr.kind {
            &ExprKind::Binary { left, right, .. } => &[left, right][..],
            ExprKind::Call { args, .. } => args,
            _ => continue,
        };
        for (index, &operand) in operands.iter().enumerate().take(MAX_ADVISED) {
            let Some(name) = last_name(analysis, operand) else { continue };
            let later =
                operands[index + 1..].iter().flat_map(|&it| hir.parts(it)).take(MAX_ADVISED);
            let mut acts = later.filter(|&it| {
                matches!(hir[it].kind, ExprKind::Assign { .. })
                    || called_function(analysis, it).is_some()
            });
            if let Some(act) =
                acts.find(|&it| holders.contains(name) && effects.overwrites(analysis, it, operand))
            {
                cx.report(hir[operand].range, "the device frees this value before it is used")
                    .related(hir[act].range, "when this assigns another")
                    .help("do that first, and keep its result in a variable");
            }
        }
    }
}
