//! What an array, an object or a document is seen to hold.

use serde_json::Value as Json;

use super::origins::{Origins, library_call, library_calls};
use crate::{
    Analysis, Types,
    hir::{BindingId, ExprId, ExprKind},
};

/// How many copies of copies are followed.
const MAX_DEPTH: usize = 3;

/// What is at `path` in the document that the call `load` makes, if its text is known.
pub(super) fn json_member(origins: &Origins<'_>, load: ExprId, path: &str) -> Option<Option<Json>> {
    let ("json_load", &[text]) = library_call(origins.analysis, load)? else { return None };
    let document: Json = serde_json::from_str(origins.text(text)?).ok()?;
    let mut node = &document;
    for step in path.split('.') {
        let position = step.trim_matches(['[', ']']).parse::<usize>();
        let child = match (node, position) {
            (Json::Array(items), Ok(position)) => items.get(position),
            // The members of an object are counted in an order that is lost here.
            _ if step.starts_with(['[', '#']) => return None,
            _ => node.get(step),
        };
        let Some(child) = child else { return Some(None) };
        node = child;
    }
    Some(Some(node.clone()))
}

/// Whether the script is seen to give `object`, or any other, a member under `key`.
pub(super) fn may_be_given(origins: &Origins<'_>, object: ExprId, key: ExprId) -> bool {
    let (analysis, Some(path)) = (origins.analysis, origins.text(key)) else { return false };
    let sets_it = |(_, name, args): (_, &str, &[ExprId])| {
        name == "object_set" && args.get(1).is_some_and(|&it| origins.text(it) == Some(path))
    };
    let is_loaded_with_it = |load| matches!(json_member(origins, load, path), Some(Some(_)));
    path.rsplit('.').next().is_some_and(|name| origins.assigns_member(name))
        || library_calls(analysis).any(sets_it)
        || origins.of(object).into_iter().any(is_loaded_with_it)
}

/// Whether what `container` has under `key` is seen to be freed with it: a string, of which each
/// container has a copy, or an array that is made in its place.
pub(super) fn holds_own_item(origins: &Origins<'_>, container: ExprId, key: ExprId) -> bool {
    is_made_with_own_item(origins, container, key, MAX_DEPTH)
}

fn is_made_with_own_item(
    origins: &Origins<'_>,
    container: ExprId,
    key: ExprId,
    depth: usize,
) -> bool {
    // A copy shares its objects with the original.
    let is_original = depth == MAX_DEPTH;
    let is_new_array = |it| matches!(library_call(origins.analysis, it), Some(("array_create", _)));
    let is_own = |it| origins.is(it, Types::STRING) || (is_original && is_new_array(it));
    origins.all(container, |made| match library_call(origins.analysis, made) {
        Some(("array_create_with_str", [_, _])) => true,
        Some(("path_list", _)) => is_original,
        Some(("array_create_with_str", &[_, _, kind])) => {
            origins.text(kind).is_some_and(|it| !it.starts_with(['i', 'd']))
        }
        Some(("array_create_repeated", &[item, _])) => is_own(item),
        Some(("array_dup", &[original, ..])) => {
            depth > 0 && is_made_with_own_item(origins, original, key, depth - 1)
        }
        Some(("array_create", items @ [_, ..])) => {
            let chosen = origins.int(key).and_then(|it| items.get(usize::try_from(it).ok()?));
            chosen.map_or_else(|| items.iter().all(|&it| is_own(it)), |&it| is_own(it))
        }
        Some(("array_create" | "object_create", [])) => {
            let stored = stored_values(origins, made, origins.text(key));
            !stored.is_empty() && stored.into_iter().all(is_own)
        }
        _ => {
            let member = origins.text(key).and_then(|path| json_member(origins, made, path));
            member.flatten().is_some_and(|it| it.is_string())
        }
    })
}

/// The variable that `value` is assigned to.
fn variable_given(analysis: &Analysis, value: ExprId) -> Option<BindingId> {
    // Parts come right before their whole.
    let next = ExprId::from_raw((value.into_raw().into_u32() + 1).into());
    let is_there = (next.into_raw().into_u32() as usize) < analysis.hir.exprs.len();
    match is_there.then(|| &analysis.hir[next].kind)? {
        &ExprKind::Assign { target, value: given, .. } if given == value => {
            analysis.names.binding(target)
        }
        _ => None,
    }
}

/// What is pushed to the container that `made` makes, or set under `key`, through its variable.
fn stored_values(origins: &Origins<'_>, made: ExprId, key: Option<&str>) -> Vec<ExprId> {
    let analysis @ Analysis { hir, names, .. } = origins.analysis;
    let Some(variable) = variable_given(analysis, made) else { return Vec::new() };
    let is_it = |expr| names.binding(expr) == Some(variable);
    let mut stored = Vec::new();
    for (_, name, args) in library_calls(analysis) {
        match (name, args) {
            ("array_push", &[array, ref items @ ..]) if is_it(array) => stored.extend(items),
            ("object_set", &[object, path, value]) if is_it(object) => {
                stored.extend((key.is_none() || origins.text(path) == key).then_some(value))
            }
            _ => {}
        }
    }
    for expr in hir.exprs.values() {
        if let ExprKind::Assign { target, value, .. } = expr.kind
            && let ExprKind::Member { object, name } = &hir[target].kind
            && is_it(*object)
            && key.is_none_or(|it| it == name.text)
        {
            stored.push(value);
        }
    }
    stored
}
