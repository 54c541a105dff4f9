//! Values that the device frees while they are in use. It lends strings and objects to an
//! expression without copying or counting them, and frees a call's arguments when it returns.

use std::cell::LazyCell;

use mote_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::{
    contents::{holds_own_item, may_be_given},
    holders::{is_stored_elsewhere, is_temporary_container, local_named},
    operands::overwritten_operands,
    origins::{Origins, called_function, library_call, library_calls},
};
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, ExprId, ExprKind, StmtKind},
    languages::fscript::DEVICE_SECTIONS,
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule, names::MAX_ADVISED},
};

pub static FREED_TOO_EARLY: Rule = Rule {
    name: "freed-too-early",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript value is used after the device has freed it.",
    explanation: "`array_get`, `object_get`, a member, a buffer and a pointer only borrow from their source. If \
        no variable holds that, or the variable is given another value meanwhile, the device reads garbage \
        or crashes. Keep the source in a variable of its own. Where only the values show it, as in \
        `head = head.next`, `mote run` warns.",
    example: Example::fscript(
        "print(array_get(array_create_with_str(\"07:45\", \":\"), 0))",
        "parts = array_create_with_str(\"07:45\", \":\")\nprint(array_get(parts, 0))",
    ),
    check: freed_too_early,
};

const KEEP_IT: &str = "put it in a variable first";

fn freed_too_early(cx: &mut Context<'_>) {
    let origins = Origins::new(cx.analysis);
    borrowed_from_temporaries(cx, &origins);
    descents(cx, &origins);
    returned_views(cx, &origins);
    overwritten_views(cx, &origins);
    overwritten_collections(cx, &origins);
    overwritten_operands(cx, &origins);
}

fn borrowed_from_temporaries(cx: &mut Context<'_>, origins: &Origins<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let mut budget = MAX_ADVISED;
    let texts = LazyCell::new(|| used_as_text(origins));
    let only_measured: FxHashSet<_> = library_calls(analysis)
        .filter(|it| matches!(it.1, "len" | "value_get_binary_size"))
        .filter_map(|it| it.2.first().copied())
        .collect();
    for (call, name, args) in library_calls(analysis) {
        let mut report = |source: ExprId, what: &str| {
            let message = format!("the device frees this when `{name}` returns, {what}");
            cx.report(hir[source].range, message).help(KEEP_IT);
        };
        if let ("array_get" | "object_get", &[container, key, ..]) = (name, args)
            && budget > 0
            && is_temporary_container(origins, container)
        {
            budget -= 1;
            if texts.contains(&call) || holds_own_item(origins, container, key) {
                report(container, "and with it what is taken out");
            }
        }
        if let ("object_get" | "flow_get", &[object, key, default]) = (name, args)
            && budget > 0
            && (is_temporary_data(origins, default) || is_temporary_container(origins, default))
        {
            budget -= 1;
            if !may_be_given(origins, object, key) {
                report(default, "even if it is the result");
            }
        }
        // A pointer would come with a size, and only `binary` takes a number.
        let must_be_data = args.len() == 1 && name != "binary";
        if let Some(data) = viewed_by(origins, call)
            && (is_temporary_data(origins, data)
                || (must_be_data && is_handed_over(analysis, data)))
            && !(name == "binary" && only_measured.contains(&call))
        {
            report(data, "but the result still points into it");
        }
    }
}

/// The expressions that are passed where a string must be, or compared with one.
fn used_as_text(origins: &Origins<'_>) -> FxHashSet<ExprId> {
    let analysis @ Analysis { hir, .. } = origins.analysis;
    let mut texts = FxHashSet::default();
    for (call, _, args) in library_calls(analysis) {
        let Some(signature) = analysis.library_callee(call).and_then(|it| it.signature()) else {
            continue;
        };
        for (index, &argument) in args.iter().enumerate() {
            if signature.param(index).is_some_and(|it| it.ty.kinds == Types::STRING) {
                texts.extend(origins.of(argument));
            }
        }
    }
    for (_, op, left, right) in hir.operations() {
        if op.is_comparison() && hir[right].kind.text().is_some() {
            texts.extend(origins.of(left));
        }
    }
    texts
}

/// `parts = array_get(parts, 0)`: the old value is freed before the new one is copied.
fn descents(cx: &mut Context<'_>, origins: &Origins<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    for &descent in hir.descents.iter().take(MAX_ADVISED) {
        if let ExprKind::Assign { value, .. } = hir[descent].kind
            && let Some((_, &[container, key, ..])) = library_call(analysis, value)
            && let Some(variable) = names.binding(container)
            && origins.all(container, |made| is_temporary_container(origins, made))
            && holds_own_item(origins, container, key)
            && !is_stored_elsewhere(analysis, variable)
        {
            cx.report(
                hir[value].range,
                "the device frees this with the old value, before it assigns",
            )
            .help("assign it to another variable");
        }
    }
}

/// The string or the binary that the result of `call` points into.
fn viewed_by(origins: &Origins<'_>, call: ExprId) -> Option<ExprId> {
    match library_call(origins.analysis, call)? {
        ("rbuffer_create" | "wbuffer_attach" | "value_get_binary_data", &[data, ..])
        | ("binary", &[data] | &[data, _]) => Some(data),
        ("str" | "string", &[data, _]) if is_binary(origins, data) => Some(data),
        _ => None,
    }
}

fn is_binary(origins: &Origins<'_>, expr: ExprId) -> bool {
    origins.all(expr, |it| {
        library_call(origins.analysis, it).is_some_and(|(name, _)| {
            matches!(name, "binary" | "json_save" | "ubjson_save") || name.ends_with("_read_binary")
        })
    })
}

/// Whether nothing else holds the value of `expr`, in case that is a string or a binary.
fn is_handed_over(analysis: &Analysis, expr: ExprId) -> bool {
    let is_taken_out = matches!(
        library_call(analysis, expr),
        Some(("array_pop" | "array_shift" | "array_get_and_remove", _))
    );
    let is_joined = matches!(analysis.hir[expr].kind, ExprKind::Binary { op: BinaryOp::Add, .. });
    is_taken_out || is_joined || called_function(analysis, expr).is_some()
}

/// Whether `expr` makes a string or a binary that nothing else holds.
fn is_temporary_data(origins: &Origins<'_>, expr: ExprId) -> bool {
    let analysis = origins.analysis;
    let expr = analysis.hir.unwrap_parens(expr);
    let is_data = |it| origins.is(it, Types::STRING) || is_binary(origins, it);
    match (&analysis.hir[expr].kind, library_call(analysis, expr)) {
        (&ExprKind::Binary { op: BinaryOp::Add, left, right }, _) => {
            is_data(left) || is_data(right)
        }
        (_, Some(("binary", &[value] | &[value, _]))) => origins.is(value, Types::NUMBER),
        (_, Some(("binary", &[_, _, clones]))) => analysis.truth(clones) == Some(true),
        (_, Some(("str" | "string", [_, _]) | ("rbuffer_read_binary", _))) => false,
        (_, Some(("iformat" | "fformat" | "json_save_to_string" | "char_at", _))) => true,
        // What the firmware's functions return may be theirs to keep.
        (_, Some(_)) => {
            let is_portable = |section: &str| !DEVICE_SECTIONS.contains(&section);
            let item = analysis.library_callee(expr);
            item.is_some_and(|it| it.is_built_in && it.section.as_deref().is_none_or(is_portable))
                && is_data(expr)
        }
        _ => called_function(analysis, expr).is_some() && is_data(expr),
    }
}

/// `return rbuffer_create(text)`, where `text` ends with the function.
fn returned_views(cx: &mut Context<'_>, origins: &Origins<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for function in hir.functions.values() {
        for &result in function.returns.iter().flatten() {
            // A string or a binary is copied when it is returned.
            let is_kept_as_it_is = |&it: &ExprId| {
                !matches!(library_call(analysis, it), Some(("binary" | "str" | "string", _)))
            };
            let views = origins.of(result).into_iter().filter(is_kept_as_it_is);
            let dies = |&data: &ExprId| {
                function.range.contains_range(hir[data].range)
                    && local_named(analysis, data).is_some()
                    && (origins.is(data, Types::STRING) || is_binary(origins, data))
            };
            if let Some(data) = views.filter_map(|it| viewed_by(origins, it)).find(dies) {
                cx.report(
                    hir[result].range,
                    "this points into a local, which the device frees here",
                )
                .related(hir[data].range, "the local")
                .help("keep the data in a variable of the context");
            }
        }
    }
}

/// `r = rbuffer_create(text)`, and then `text = ...` before `r` is read.
fn overwritten_views(cx: &mut Context<'_>, origins: &Origins<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    for (call, name, args) in library_calls(analysis) {
        if name.starts_with("rbuffer_read_")
            && let Some(&reader) = args.first()
            && let [made] = origins.of(reader)[..]
            && let Some(data) = viewed_by(origins, made)
            && let Some(variable) = names.binding(data)
            && let (from, to) = (hir[made].range, hir[call].range)
            && from.end() <= to.start()
            && hir.function_at(from) == hir.function_at(to)
            && let Some(write) = origins.write_in(variable, TextRange::new(from.end(), to.start()))
            && origins.surely_precedes(write, to)
            && (origins.is(data, Types::STRING) || is_binary(origins, data))
        {
            cx.report(to, "this reads memory that the device has freed")
                .related(write, "by this assignment")
                .help("make a new reader for the new data");
        }
    }
}

/// `for_in (item, list) { list = ... }`
fn overwritten_collections(cx: &mut Context<'_>, origins: &Origins<'_>) {
    let analysis @ Analysis { hir, names, flow, .. } = cx.analysis;
    let mut budget = MAX_ADVISED;
    for stmt in hir.stmts.values() {
        if let StmtKind::ForEach(it) = &stmt.kind
            && let Some(variable) = names.binding(it.collection)
            // The caller holds an argument too.
            && names.symbols[variable].kind != SymbolKind::Parameter
            && let Some(write) = origins.write_in(variable, hir[it.body].range)
            && !analysis.may_break(it.body)
            && flow.completes(it.body)
            && origins.all(it.collection, |made| is_temporary_container(origins, made))
            && budget > 0
        {
            budget -= 1;
            if !is_stored_elsewhere(analysis, variable) {
                cx.report(write, "this makes the device free what the loop is going over")
                    .help("assign after the loop");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn strings_in_temporary_containers() {
        let rule = &FREED_TOO_EARLY;
        check(rule, "array_get(«array_create('a', 1)», 0) array_get(array_create('a', 1), 1)");
        check(rule, "array_get(array_create_with_str(s, ',', 'int'), 0)");
        check(
            rule,
            "a = array_create('x') array_get(«array_dup(a)», 0) array_get(array_clone_and_sort(a), 0)",
        );
        check(
            rule,
            r#"t = '{"a": ["x"], "n": 1}' object_get(«json_load(t)», 'a.[0]') object_get(json_load(t), 'n')"#,
        );
    }

    #[test]
    fn other_signs_of_what_is_taken_out() {
        let rule = &FREED_TOO_EARLY;
        check(
            rule,
            "name = object_get(«json_load(t)», 'a') toupper(name) object_get(json_load(t), 'b') + 1",
        );
        check(
            rule,
            "array_get(«array_create(array_create(1))», 0) array_get(array_create(held), 0)",
        );
        check(rule, "parts = array_create_with_str(s, ',') parts = «array_get(parts, 0)»");
        check(
            rule,
            "parts = array_create_with_str(s, ',') all = parts parts = array_get(parts, 0)",
        );
    }

    #[test]
    fn containers_from_functions() {
        let rule = &FREED_TOO_EARLY;
        let make = "function make() { var o = object_create() o.name = 'x' o.id = 1";
        check(
            rule,
            &format!("{make} return o }} object_get(«make()», 'name') object_get(make(), 'id')"),
        );
        check(rule, &format!("{make} last = o return o }} object_get(make(), 'name')"));
        check(rule, "all = array_create('x') function f() { return all } array_get(f(), 0)");
    }

    #[test]
    fn defaults() {
        check(
            &FREED_TOO_EARLY,
            "object_get(o, k, «'no ' + k») object_get(o, k, «array_create()») object_get(o, k, 'none') object_get(o, k, n + 1)",
        );
        check(
            &FREED_TOO_EARLY,
            "o.name = 'x' object_get(o, 'name', 'no ' + k) object_get(o, 'id', «'no ' + k»)",
        );
    }

    #[test]
    fn views() {
        let rule = &FREED_TOO_EARLY;
        check(
            rule,
            "rbuffer_create(«file_read_binary(p)») binary(«trim(s)») str(«json_save(d)», true)",
        );
        check(
            rule,
            "rbuffer_create(binary(w.data, 2)) binary(trim(s), 2, true) len(binary(trim(s)))",
        );
        check(rule, "function f() { var s = 'ab' var r = rbuffer_create(s) return «r» }");
        check(
            rule,
            "rbuffer_create(«array_shift(frames)») rbuffer_create(array_shift(pointers), 4)",
        );
        check(rule, "function f() { var s = 'ab' return binary(s) }");
    }

    #[test]
    fn sources_that_are_assigned_again() {
        let rule = &FREED_TOO_EARLY;
        check(
            rule,
            "s = 'a' r = rbuffer_create(s) rbuffer_read_int8(r) s = 'b' «rbuffer_read_int8(r)»",
        );
        check(
            rule,
            "s = 'a' r = rbuffer_create(s) if (c) { s = 'b' } else { rbuffer_read_int8(r) }",
        );
        check(rule, "l = array_create(1, 2) for_in (x, l) { «l = 0» }");
        check(rule, "l = array_create(1, 2) k = l for_in (x, l) { l = 0 }");
    }

    #[test]
    fn members_that_a_later_call_overwrites() {
        let rename = "function rename(o) { o.name = 'b' }";
        check(&FREED_TOO_EARLY, &format!("{rename} «a.name» + rename(a); a.name + rename(b)"));
        check(
            &FREED_TOO_EARLY,
            "function f() { object_set(a, 'name', 1) } a.name = 'x' «a.name» + f()",
        );
    }

    #[test]
    fn operands_that_a_later_call_overwrites() {
        let functions = "function note() { log = log + '.' n = n + 1 } function step() { note() }";
        check(
            &FREED_TOO_EARLY,
            &format!(
                "{functions} log = '' n = 0 print(«log», step()) step() + log; n + step(); log + ' ' + step()"
            ),
        );
        let flush = "function flush() { batch = array_create() }";
        check(&FREED_TOO_EARLY, &format!("{flush} array_push(«batch», flush())"));
        check(&FREED_TOO_EARLY, &format!("{flush} old = batch array_push(batch, flush())"));
    }
}
