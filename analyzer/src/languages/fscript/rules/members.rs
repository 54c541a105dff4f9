//! Tests of a member that a local's object lacks. On the device, such a read fails and leaves a
//! string that is a null pointer.

use std::cell::LazyCell;

use mote_syntax::{Edit, Fix};
use rustc_hash::FxHashSet;

use super::{
    contents::json_member,
    origins::{Origins, called_function, library_call, library_calls},
};
use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, Fallback},
    rules::{Category, Context, Example, Rule},
};

pub static MISSING_MEMBER_TEST: Rule = Rule {
    name: "missing-member-test",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript test reads a member of a local that may not be there.",
    explanation: "The device then gives up the whole `if`, `?:`, `until` or `repeat`, so even the `else` does \
        not run; and `value_is_valid` is true for it. `get(options.quiet)` gives undefined instead. Where \
        only the values show it, `mote run` warns.",
    example: Example::fscript(
        "var options = object_create()\nprint(options.quiet ? \"quiet\" : \"loud\")",
        "var options = object_create()\nprint(get(options.quiet) ? \"quiet\" : \"loud\")",
    ),
    check: missing_member_test,
};

fn missing_member_test(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let origins = LazyCell::new(|| Origins::new(analysis));
    let set_by_call = LazyCell::new(|| keys_set_by_call(analysis));
    let mut report = |member: ExprId, message: &str| {
        let range = hir[member].range;
        cx.report(range, message)
            .fix(Fix::suggestion("Read it with `get`", Edit::enclose(range, "get(", ")")));
    };
    for &member in hir.required_members.iter().filter(|&&it| is_member_of_local(analysis, it)) {
        if set_by_call.as_ref().is_some_and(|keys| is_never_there(&origins, member, keys)) {
            report(member, "this member is missing, so the device gives up the whole statement");
        }
    }
    for (_, name, args) in library_calls(analysis) {
        if let ("value_is_valid", &[member]) = (name, args)
            && is_member_of_local(analysis, member)
        {
            report(member, "a member of a local is valid even if it is missing");
        }
    }
}

/// Whether `expr` is `a.b` for a local `a`, and not inside `get`.
fn is_member_of_local(analysis: &Analysis, expr: ExprId) -> bool {
    let Analysis { hir, names, .. } = analysis;
    let root = hir.root_of(expr);
    matches!(hir[expr].kind, ExprKind::Member { .. })
        && names.binding(root).is_some_and(|it| !names.is_in_context(it))
        && hir.name(root).is_some_and(|it| it.fallback != Fallback::Context { is_optional: true })
}

/// Every name in a path that is given to `object_set`; `None` if only a run knows some.
fn keys_set_by_call(analysis: &Analysis) -> Option<FxHashSet<&str>> {
    if may_be_handed_out(analysis) {
        return None;
    }
    let mut keys = FxHashSet::default();
    for (_, name, args) in library_calls(analysis) {
        if let ("object_set", &[_, path, _]) = (name, args) {
            keys.extend(analysis.hir[path].kind.text()?.split('.'));
        }
    }
    Some(keys)
}

fn is_never_there(origins: &Origins<'_>, member: ExprId, set_by_call: &FxHashSet<&str>) -> bool {
    let analysis @ Analysis { hir, .. } = origins.analysis;
    let ExprKind::Member { object, ref name } = hir[member].kind else { return false };
    let name = name.text.as_str();
    if name.starts_with(['#', '[']) || set_by_call.contains(name) || origins.assigns_member(name) {
        return false;
    }
    let path = analysis.text[hir[member].range].split_once('.').map_or("", |it| it.1);
    let is_loaded_without_it = |made| matches!(json_member(origins, made, path), Some(None));
    let is_made_empty = |made| matches!(library_call(analysis, made), Some(("object_create", _)));
    origins.all(hir.root_of(member), is_loaded_without_it) || origins.all(object, is_made_empty)
}

/// Whether the script calls code that is not seen, and that may add members to what it is given.
fn may_be_handed_out(analysis: &Analysis) -> bool {
    let mut calls =
        analysis.hir.exprs.iter().filter(|it| matches!(it.1.kind, ExprKind::Call { .. }));
    calls.any(|(call, _)| match analysis.library_callee(call) {
        Some(item) => !item.is_built_in || item.name == "eval",
        None => called_function(analysis, call).is_none(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn only_a_test_with_an_alternative_is_spoilt() {
        let tests = "if («o.a») {} else {} if («o.a») {} else if (o.b) {} until («o.a») {} «o.a» ? 1 : 2
            if (o.a) {} while (o.a) {} while (!o.a) {} if (!o.a) {} else {} if (get(o.a)) {} else {}";
        check(&MISSING_MEMBER_TEST, &format!("var o = object_create() {tests}"));
        check(&MISSING_MEMBER_TEST, "o = object_create() if (o.a) {} else {}");
    }

    #[test]
    fn a_member_that_may_be_there_is_left_to_the_run() {
        let rule = &MISSING_MEMBER_TEST;
        check(rule, "var o = object_create() if (c) { o.a = 1 } o.a ? 1 : 2");
        check(rule, "var o = object_create() object_set(o, key, 1) o.a ? 1 : 2");
        check(rule, "function f(o) { return o.a ? 1 : 2 }");
        check(rule, "function f(o) { return «o.a» ? 1 : 2 } f(object_create())");
        check(rule, "var d = json_load('{\"a\": {\"b\": 1}}') d.a.b ? 1 : 2; «d.a.c» ? 1 : 2");
    }

    #[test]
    fn validity() {
        check_fix(
            &MISSING_MEMBER_TEST,
            "function f(o) { value_is_valid(o.a) }",
            "function f(o) { value_is_valid(get(o.a)) }",
        );
    }
}
