//! What follows from the device passing variables and members by reference. mote passes by value.

use mote_syntax::{Edit, Fix, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{library_calls, rewrites};
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind, FunctionId},
    languages::wrench::device::{
        calls,
        flows::{Alias, Flows, MAX_TRIED, Start, Use, Verdict},
        operands::{Form, form, is_of, library_function},
    },
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule},
};

pub(super) static PARAMETER_WRITE: Rule = Rule {
    name: "parameter-write",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench parameter or foreach variable is assigned to, which changes the caller's variable or the element.",
    explanation: "The device passes a plain variable or a member by reference, and a foreach variable \
        stays tied to its element, even after the loop. Most writes go through, such as `p += 1`, \
        `p = q` and `p = a + b`. Those that store a number, or the result of `*` or of `+ - /` with \
        an operand that is no variable, cut the tie. mote passes by value. Copy it to a local first.",
    example: Example::wrench(
        "function next(n) {\n    n += 1;\n    return n;\n}\nvar count = 1;\nprintln(next(count));",
        "function next(n) {\n    var result = n;\n    result += 1;\n    return result;\n}\nvar count = 1;\nprintln(next(count));",
    ),
    check: parameter_write,
};

pub(super) static CHANGED_ARGUMENT: Rule = Rule {
    name: "changed-argument",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench function changes a global or a member that it was given, and then reads its parameter.",
    explanation: "On the device the parameter is a reference, so it has the new value. mote passes \
        by value. `--fix` passes a copy.",
    example: Example::wrench(
        "var state = 1;\nfunction leave(old) {\n    state = 2;\n    println(old);\n}\nleave(state);",
        "var state = 1;\nfunction leave(old) {\n    state = 2;\n    println(old);\n}\nleave(state + 0);",
    ),
    check: changed_argument,
};

pub(super) static ENTRY_ARGUMENT: Rule = Rule {
    name: "entry-argument",
    level: Level::Warning,
    category: Category::Other,
    summary: "An entry of a wrench hash table is passed as `table.key` to something that cannot take it so.",
    explanation: "The device passes its position rather than its value. `str::strlen` then gives 0, \
        a foreach does not run, and a string plus an int gives a number. `--fix` writes `table[\"key\"]`.",
    example: Example::wrench(
        "var wifi = {\"name\": \"lab\"};\nprintln(str::strlen(wifi.name));",
        "var wifi = {\"name\": \"lab\"};\nprintln(str::strlen(wifi[\"name\"]));",
    ),
    check: entry_argument,
};

fn parameter_write(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let loop_variables: FxHashSet<_> =
        hir.loop_targets().filter_map(|it| names.binding(it)).collect();
    for (variable, symbol) in names.symbols.iter() {
        if symbol.kind != SymbolKind::Parameter && !loop_variables.contains(&variable) {
            continue;
        }
        let flows = Flows::of(analysis);
        let name = &hir[variable].name.text;
        let goes_through =
            |&&it: &&ExprId| flows.writes(it, variable) && !flows.unties(it, variable);
        for &write in flows.uses(variable).iter().filter(goes_through) {
            let victim = match flows.alias(write) {
                Some(Alias::Element) => "the element",
                Some(Alias::Argument) if flows.callers_notice_change(variable) => {
                    "the caller's variable"
                }
                _ => continue,
            };
            cx.report(
                hir[write].range,
                format!("on the device, assigning to `{name}` changes {victim} too"),
            )
            .help("copy it to a local, and change that");
            // One finding for each parameter is enough.
            if symbol.kind == SymbolKind::Parameter {
                break;
            }
        }
        if let Some(arg) = number_made_a_container(analysis, variable) {
            let message = format!(
                "this is 0 and no container; only on the device does indexing `{name}` make it one"
            );
            cx.report(hir[arg].range, message)
                .help("declare it as `var name[];`, or start it as `{:}`");
        }
    }
}

/// `buffer` in `var buffer = {}; fill(buffer);`, where `fill` stores in an element of `parameter`.
fn number_made_a_container(analysis: &Analysis, parameter: BindingId) -> Option<ExprId> {
    let hir = &analysis.hir;
    let flows = Flows::of(analysis);
    let mut places = flows.places_passed(parameter);
    let (_, arg) = places.find(|&(_, arg)| is_of(analysis, arg, Types::INT))?;
    let is_indexed = |&name: &ExprId| {
        flows.parent(name).is_some_and(|parent| match hir[parent].kind {
            ExprKind::Index { object, .. } | ExprKind::Member { object, .. } => object == name,
            _ => false,
        })
    };
    flows.uses(parameter).iter().any(is_indexed).then_some(arg)
}

fn changed_argument(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let mut reported = FxHashSet::default();
    for (id, function) in hir.functions.iter() {
        for &parameter in &function.params {
            // Calls that read the same have the same fate.
            let mut fates = FxHashMap::default();
            for (call, arg) in origins(analysis, parameter) {
                let fate = fates
                    .entry([call, arg].map(|it| rewrites::text(analysis, it)))
                    .or_insert_with(|| {
                        let mut changes =
                            changes_of(analysis, id, call, arg).into_iter().take(MAX_TRIED);
                        changes
                            .find_map(|it| Some((it, read_after_change(analysis, parameter, it)?)))
                    });
                let Some((change, read)) = fate.filter(|_| reported.insert(arg)) else { continue };
                let (name, place) = (&hir[parameter].name.text, rewrites::text(analysis, arg));
                let message =
                    format!("on the device, `{name}` follows `{place}` when the call changes that");
                let diagnostic = cx.report(hir[arg].range, message);
                diagnostic.related(hir[change].range, "changed here");
                diagnostic.related(hir[read].range, "and then read");
                diagnostic.fix = rewrites::as_value(analysis, arg);
            }
        }
    }
}

/// A read of `parameter` that gives what `change` has stored in its argument.
fn read_after_change(analysis: &Analysis, parameter: BindingId, change: ExprId) -> Option<ExprId> {
    let flows = Flows::of(analysis);
    // `state = next;` stores what is there already.
    if flows.assigned_value(change).is_some_and(|it| flows.reads(it, parameter)) {
        return None;
    }
    let search = flows.search(Start::After(change), |expr| match expr {
        _ if flows.reads(expr, parameter) => Verdict::Found,
        _ if flows.unties(expr, parameter) => Verdict::Stop,
        _ => Verdict::GoOn,
    });
    search.found.filter(|&it| flows.alias(it).is_some())
}

/// The calls that pass a global or a member for `parameter`, directly or by way of one other function.
fn origins(analysis: &Analysis, parameter: BindingId) -> Vec<(ExprId, ExprId)> {
    let flows = Flows::of(analysis);
    let mut found = Vec::new();
    for (call, arg) in flows.places_passed(parameter) {
        match analysis.names.binding(arg) {
            Some(outer) if analysis.names.symbols[outer].kind == SymbolKind::Parameter => {
                let is_global =
                    |it| analysis.names.binding(it).is_some_and(|it| flows.is_global(it));
                found.extend(flows.places_passed(outer).filter(|&(_, arg)| is_global(arg)));
            }
            Some(local) if !flows.is_global(local) => {}
            _ => found.push((call, arg)),
        }
    }
    found
}

/// The expressions in `function` that change what `call` passes as `arg`.
fn changes_of(analysis: &Analysis, function: FunctionId, call: ExprId, arg: ExprId) -> Vec<ExprId> {
    let Analysis { hir, names, .. } = analysis;
    let flows = Flows::of(analysis);
    let global = names.binding(arg);
    let writers = global.map(|it| flows.functions_with(it, Use::Write));
    if writers.is_some_and(|it| !it.contains(&function)) {
        return Vec::new();
    }
    // `owner.x` in the function is the caller's `s.x` if `owner` is `s`, or is given it.
    let is_same_owner = |inner: ExprId, outer: ExprId| {
        let mut pairs = hir[function].params.iter().zip(calls::arguments(analysis, call));
        let given = pairs.find(|(it, _)| names.binding(inner) == Some(**it)).map(|(_, &it)| it);
        rewrites::text(analysis, given.unwrap_or(inner)) == rewrites::text(analysis, outer)
    };
    let is_target = |expr| match flows.parent(expr).map(|it| &hir[it].kind) {
        Some(&ExprKind::Assign { target, .. } | &ExprKind::Step { target, .. }) => target == expr,
        _ => false,
    };
    let changes = |expr: ExprId| match (global.zip(writers), &hir[expr].kind, &hir[arg].kind) {
        (Some((global, writers)), ..) => {
            flows.writes(expr, global) || flows.calls_one_of(expr, writers)
        }
        (
            _,
            ExprKind::Member { object: inner, name },
            ExprKind::Member { object: outer, name: given },
        ) => name.text == given.text && is_target(expr) && is_same_owner(*inner, *outer),
        _ => false,
    };
    let mut found = Vec::new();
    flows.search(Start::Of(function), |expr| {
        if changes(expr) {
            found.push(expr);
        }
        Verdict::GoOn
    });
    found
}

fn entry_argument(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let is_entry = |arg: ExprId| {
        !matches!(hir[arg].kind, ExprKind::Index { .. }) && form(analysis, arg) == Form::Element
    };
    let measured = library_calls(analysis).filter(|it| it.1 == "str::strlen");
    let mut found: Vec<_> = measured
        .filter_map(|(.., args)| {
            Some((*args.first().filter(|&&it| is_entry(it))?, "its length is 0"))
        })
        .collect();
    let collections: FxHashSet<_> =
        super::foreach::loops(analysis).map(|it| it.collection).collect();
    for (parameter, _) in names.symbols.iter().filter(|it| it.1.kind == SymbolKind::Parameter) {
        let flows = Flows::of(analysis);
        let mut harms = FxHashMap::default();
        for (_, arg) in flows.passed(parameter).filter(|&(_, arg)| is_entry(arg)) {
            let is_string = is_of(analysis, arg, Types::STRING);
            let harm = |&name: &ExprId| match flows.parent(name).map(|it| (it, &hir[it].kind)) {
                None if collections.contains(&name) => Some("a foreach over it does not run"),
                Some((call, _)) if library_function(analysis, call) == Some("str::strlen") => {
                    Some("its length is 0")
                }
                Some((_, &ExprKind::Binary { op: BinaryOp::Add, left, right })) => {
                    let other = if left == name { right } else { left };
                    let is_join = is_string && is_of(analysis, other, Types::INT);
                    is_join.then_some("adding an int to it gives a number")
                }
                _ => None,
            };
            let first_harm = || flows.uses(parameter).iter().find_map(harm);
            found.extend(harms.entry(is_string).or_insert_with(first_harm).map(|harm| (arg, harm)));
        }
    }
    for (arg, harm) in found {
        let diagnostic =
            cx.report(hir[arg].range, format!("the device passes this entry so that {harm}"));
        if let ExprKind::Member { object, ref name } = hir[arg].kind {
            let member = TextRange::new(hir[object].range.end(), name.range.end());
            let edit = Edit::replace(member, format!("[\"{}\"]", name.text));
            diagnostic.fix(
                Fix::safe("Use brackets", [edit]).only_if(!analysis.text[member].contains('/')),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn writes_that_reach_the_caller() {
        check(
            &PARAMETER_WRITE,
            "function f(a, b, c, d) { «a»++; a++; b = 1; c[0] = 1; d += 1; } var x = {1}; f(x, x, x, x[0]);",
        );
        check(
            &PARAMETER_WRITE,
            "function f(a, b, c, d, e) { a = a + 1; a++; «b» = b + c; c = c * d; «d» = \"\"; if (a) { e = -1; } «e» %= 2; } var x; f(x, x, x, x, x);",
        );
    }

    #[test]
    fn a_write_matters_if_the_caller_reads_its_variable_again() {
        check(
            &PARAMETER_WRITE,
            "function f(a, b) { a--; «b»--; } function g() { var x = 1; var y = 1; f(x, y); return y; }",
        );
        check(
            &PARAMETER_WRITE,
            "function f(a) { «a»--; } function g(p) { f(p); } function h() { var x = 1; g(x); return x; }",
        );
    }

    #[test]
    fn a_foreach_variable_stays_tied_to_the_last_element() {
        check(
            &PARAMETER_WRITE,
            "var xs[]; for (var k, var v : xs) { «v» *= 2; k++; } «v» = f(); v = 0; v++; var s = \"\"; for (v : s) { v++; }",
        );
    }

    #[test]
    fn only_the_device_makes_a_container_of_the_callers_zero() {
        check(
            &PARAMETER_WRITE,
            "function fill(a) { a[0] = 1; } var x = {}; var y[]; fill(y); fill(«x»);",
        );
    }

    #[test]
    fn arguments_that_change_under_the_callee() {
        check(
            &CHANGED_ARGUMENT,
            "var g = 1; function set() { g = 2; } function a(p) { set(); f(p); } function b(p) { f(p); g = 2; } function c(p) { g = p; f(p); } function d(p) { a(p); } a(«g»); b(g); c(g); d(«g»); a(g + 1);",
        );
        check(
            &CHANGED_ARGUMENT,
            "struct S { var x = 0; } var s = new S(); var t = new S(); function m(o, p) { o.x = 1; f(p); } m(s, «s.x»); m(t, s.x);",
        );
    }

    #[test]
    fn entries() {
        check(
            &ENTRY_ARGUMENT,
            "var h = {\"s\": \"a\", \"l\": {1}}; function each(p) { for (var v : p) {} } function first(p) { return p[0]; } each(«h.l»); each(h[\"l\"]); first(h.l); str::strlen(«h.s»);",
        );
        check_fix(
            &ENTRY_ARGUMENT,
            "var h = {:}; str::strlen(h.s);",
            "var h = {:}; str::strlen(h[\"s\"]);",
        );
    }
}
