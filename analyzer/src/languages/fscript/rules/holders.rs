//! Whether anything else is seen to hold an array or an object.

use super::origins::{Origins, called_function, library_call};
use crate::{
    Analysis,
    hir::{BindingId, ExprId, ExprKind},
};

/// Whether `expr` makes an array, an object or a document that nothing else holds.
pub(super) fn is_temporary_container(origins: &Origins<'_>, expr: ExprId) -> bool {
    let analysis @ Analysis { hir, .. } = origins.analysis;
    // Not `array_clone_and_sort`, whose result the device never frees.
    let is_new = |it| {
        library_call(analysis, it).is_some_and(|(name, _)| {
            name.starts_with("array_create")
                || matches!(name, "array_dup" | "object_create" | "json_load" | "ubjson_load")
        })
    };
    let expr = hir.unwrap_parens(expr);
    let Some(function) = called_function(analysis, expr) else { return is_new(expr) };
    let is_own = |&result: &ExprId| match local_named(analysis, result) {
        Some(local) => !is_stored_elsewhere(analysis, local),
        None => is_new(hir.unwrap_parens(result)),
    };
    let is_inside = |it: ExprId| hir[function].range.contains_range(hir[it].range);
    hir[function].returns.iter().flatten().all(is_own)
        && origins.all(expr, |it| is_new(it) && is_inside(it))
}

pub(super) fn local_named(analysis: &Analysis, expr: ExprId) -> Option<BindingId> {
    let names = &analysis.names;
    names.binding(analysis.hir.unwrap_parens(expr)).filter(|&it| !names.is_in_context(it))
}

/// Whether the value of `variable` is assigned, or passed on other than to be worked on.
pub(super) fn is_stored_elsewhere(analysis: &Analysis, variable: BindingId) -> bool {
    let is_it = |&expr: &ExprId| analysis.names.binding(expr) == Some(variable);
    analysis.hir.exprs.iter().any(|(id, expr)| match (&expr.kind, library_call(analysis, id)) {
        (ExprKind::Assign { value, .. }, _) => is_it(value),
        (_, Some((name, [_, rest @ ..]))) if !name.starts_with("array_create") => {
            rest.iter().any(is_it)
        }
        (ExprKind::Call { args, .. }, _) => args.iter().any(is_it),
        _ => false,
    })
}
