//! Code that CovScript accepts and then gets wrong. mote runs it as it reads.

use mote_syntax::{Edit, Fix, Language, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{hidden_member, library_member};
use crate::{
    Analysis, Level,
    covscript::is_folded,
    hir::{BindingId, ExprId, ExprKind, Function, NameRef, StmtKind, UnaryOp},
    rules::{Category, Context, Example, Rule, only_in_a_run},
};

pub static BROKEN_FEATURE: Rule = Rule {
    name: "broken-feature",
    level: Level::Warning,
    category: Category::Other,
    summary: "CovScript's own interpreter does not do what this code says.",
    explanation: "There, `hash_set.clear()` does nothing, `tell()` fails, a variadic lambda loses its \
        first argument, `self` is not found if it stands only in arguments, and a `link` to the \
        result of an operator cannot be assigned to. In a method, `var x = x` does not see the \
        member, and `foreach x in a do ...` sees nothing else. A run also warns when a \
        `to_string` hook makes more than 15 bytes, which come out as garbage, and at `eof()` of \
        a file that did not open, which stays false.",
    example: Example::covscript(
        "var seen = {1}.to_hash_set()\nseen.clear()",
        "var seen = {1}.to_hash_set()\nseen = new hash_set\nsystem.out.println(seen)",
    ),
    check: broken_feature,
};

pub static FLOAT_ROUNDING: Rule = Rule {
    name: "float-rounding",
    level: Level::Warning,
    category: Category::Run,
    summary: "Late in a long CovScript run, a result hangs on digits that a double does not have.",
    explanation: "CovScript's floats have 64 significant bits. mote computes with as many for about \
        200,000 operations, and then goes over to doubles for speed. From there on it warns where \
        floats differ, or miss an integer, only by rounding; where more than 15 digits are \
        printed; and where an integer beyond 2^53 becomes a float.",
    example: Example::covscript(
        "var sum = 0\nfor i = 0, i < 300000, ++i do sum += 0.5\nsystem.out.println(sum * 0 + 0.1 + 0.2 == 0.3)",
        "var sum = 0\nfor i = 0, i < 300000, ++i do sum += 0.5\nsystem.out.println(math.abs(sum * 0 + 0.1 + 0.2 - 0.3) < 0.001)",
    ),
    check: only_in_a_run,
};

pub static STACK_EXHAUSTED: Rule = Rule {
    name: "stack-exhausted",
    level: Level::Warning,
    category: Category::Run,
    summary: "CovScript calls nest so deep that its own interpreter crashes.",
    explanation: "Each call takes room on the process's stack, of which Linux gives 8 MiB. mote goes \
        on. Use a loop, with an array for what is still to do.",
    example: Example::covscript(
        "function sum(n)\n    return n == 0 ? 0 : n + sum(n - 1)\nend\nsystem.out.println(sum(50000))",
        "var sum = 0\nfor n = 1, n <= 50000, ++n do sum += n\nsystem.out.println(sum)",
    ),
    check: only_in_a_run,
};

pub const SET_IS_NOT_CLEARED: &str = "in CovScript, `clear()` leaves a `hash_set` as it is";
pub const TELL_FAILS: &str = "in CovScript, `tell()` always fails";

fn broken_feature(cx: &mut Context<'_>) {
    if cx.analysis.environment.language == Language::CovScript {
        methods(cx);
        lambdas(cx);
        hidden_members(cx);
        links(cx);
    }
}

fn methods(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, text, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        let ExprKind::Call { callee, args } = &expr.kind else { continue };
        let ExprKind::Member { object, .. } = hir[*callee].kind else { continue };
        match library_member(analysis, *callee).map(|it| it.name.as_str()) {
            Some("hash_set.clear") => {
                let set = &text[hir[*args.first().unwrap_or(&object)].range];
                let edit = Edit::replace(expr.range, format!("{set} = new hash_set"));
                cx.report(expr.range, SET_IS_NOT_CLEARED)
                    .fix(Fix::suggestion("Assign a new set", [edit]));
            }
            Some("iostream.istream.tell" | "iostream.ostream.tell") => {
                cx.report(expr.range, TELL_FAILS).help("count the bytes yourself");
            }
            _ => {}
        }
    }
}

fn lambdas(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    for lambda @ Function { implicit, returns, .. } in
        hir.functions.values().filter(|it| it.name.is_none())
    {
        let &[Some(body)] = &returns[..] else { continue };
        let is_self = |&it: &ExprId| implicit.is_some() && names.binding(it) == *implicit;
        if hir.parts_outside_arguments(body).any(|it| is_self(&it)) {
            continue;
        }
        if lambda.is_variadic && lambda.params.iter().any(|&it| names.symbols[it].is_read) {
            cx.report(
                lambda.params_range,
                "in CovScript, a variadic lambda loses its first argument",
            )
            .help("declare it with `function`");
        } else if let Some(hidden) = hir.parts(body).find(is_self) {
            cx.report(
                hir[hidden].range,
                "CovScript does not find a `self` that stands only in arguments",
            )
            .help("declare it with `function`, and call it by its name");
        }
    }
}

/// `var target = gcnew target`, where a struct has that name.
fn means_outer_type(Analysis { hir, names, .. }: &Analysis, value: ExprId, name: &NameRef) -> bool {
    let mut namesakes =
        hir.parts(value).filter(|&it| hir.name(it).is_some_and(|it| it.range == name.range));
    namesakes.any(|it| names.function(it).is_some_and(|it| hir[it].is_struct))
}

fn hidden_members(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let first_use = |binding: BindingId, parts: &mut dyn Iterator<Item = ExprId>| {
        hidden_member(analysis, binding)?;
        let mut uses = parts.filter_map(|it| hir.name(it));
        uses.find(|it| it.text == hir[binding].name.text && !it.is_global)
    };
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::Declare(it)
                if let (&[binding], &[value]) = (&it.bindings[..], &it.values[..])
                    && let Some(name) =
                        first_use(binding, &mut hir.parts_outside_arguments(value))
                    && !means_outer_type(analysis, value, name) =>
            {
                let edit = Edit::insert(name.range.start(), "this.");
                cx.report(
                    name.range,
                    format!(
                        "CovScript skips the member `{}` here, and looks outside the struct",
                        name.text
                    ),
                )
                .help("write `this.` or `global.` before it")
                .fix(Fix::suggestion("Add `this.`", [edit]));
            }
            StmtKind::ForEach(it)
                if let (&[binding], &StmtKind::Expr(body)) =
                    (&it.variables.bindings[..], &hir[it.body].kind)
                    && let Some(name) = first_use(binding, &mut hir.parts(body)) =>
            {
                cx.report(
                    name.range,
                    format!("after `do`, CovScript takes `{}` for the member", name.text),
                )
                .help("give the loop's variable another name");
            }
            _ => {}
        }
    }
}

/// Whether `expr` gives a value that is in no variable, element or member.
fn is_temporary(analysis: &Analysis, expr: ExprId) -> bool {
    let Analysis { hir, names, .. } = analysis;
    let is_computed = |expr| match hir[hir.unwrap_parens(expr)].kind {
        _ if is_folded(analysis, expr) => false,
        ExprKind::Unary { op, .. } => op != UnaryOp::Dereference,
        ExprKind::Binary { .. }
        | ExprKind::Logical { .. }
        | ExprKind::Array(_)
        | ExprKind::New { .. } => true,
        // The library's results are new, but for the items of containers.
        ExprKind::Call { callee, .. } => {
            let function = analysis.library_callee(hir.unwrap_parens(expr));
            let function = function.or_else(|| library_member(analysis, callee));
            let gives_item = |name: &str| {
                matches!(name, "at" | "front" | "back" | "data" | "move" | "solve")
                    || name.starts_with("pop_")
            };
            function.is_some_and(|it| it.is_built_in && !gives_item(it.own_name()))
        }
        _ => false,
    };
    match hir[hir.unwrap_parens(expr)].kind {
        ExprKind::Call { callee, .. } if let Some(function) = names.function(callee) => {
            let results = &hir[function].returns;
            !results.is_empty() && results.iter().all(|it| it.is_some_and(is_computed))
        }
        _ => is_computed(expr),
    }
}

/// A temporary stays marked as one until it is passed or copied, and so far refuses assignments.
fn links(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let mut temporaries = FxHashMap::<BindingId, TextRange>::default();
    for stmt in hir.stmts.values() {
        if let StmtKind::Declare(it) = &stmt.kind
            && let (true, &[binding], &[value]) = (it.is_link, &it.bindings[..], &it.values[..])
            && is_temporary(analysis, value)
        {
            temporaries.insert(binding, stmt.range);
        }
    }
    let copies = analysis.inference.initializers.values().filter_map(|&it| names.binding(it));
    let mut passed: FxHashSet<_> = copies.collect();
    for expr in hir.exprs.values().take_while(|_| !temporaries.is_empty()) {
        match expr.kind {
            ExprKind::Call { ref args, .. } => {
                passed.extend(args.iter().filter_map(|&it| names.binding(it)))
            }
            ExprKind::Rebind { target, .. } => passed.extend(names.binding(target)),
            ExprKind::Assign { op: None, value, .. }
                if let Some(copied) = names.binding(value)
                    && temporaries.contains_key(&copied) =>
            {
                _ = passed.insert(copied)
            }
            ExprKind::Assign { target, .. }
                if let Some(binding) = names.binding(target)
                    && let Some(&link) = temporaries.get(&binding)
                    && passed.insert(binding) =>
            {
                cx.report(
                    expr.range,
                    "CovScript cannot assign through a `link` to a temporary value",
                )
                .related(link, "linked here")
                .help("declare it with `var`");
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn methods() {
        check(
            &BROKEN_FEATURE,
            "var s = new hash_set, m = new hash_map; «s.clear()»; m.clear(); «system.in.tell()»",
        );
        check_fix(
            &BROKEN_FEATURE,
            "var s = new hash_set; s.clear()",
            "var s = new hash_set; s = new hash_set",
        );
    }

    #[test]
    fn lambdas() {
        check(
            &BROKEN_FEATURE,
            "[]«(...a)» -> a; [](...a) -> 1; [](n) -> f(«self»(n)); [](n) -> self(self(n)); [](n) -> {self(n)}",
        );
    }

    #[test]
    fn members() {
        check(
            &BROKEN_FEATURE,
            "struct s; var x = 1; function f(); foreach x in {} do f(«x»); var x = «x» + 1; end; function g(); var x = f(x); end; end",
        );
    }

    #[test]
    fn links() {
        check(
            &BROKEN_FEATURE,
            "var v = 1; link a = v + 1, b = v, c = new array; «a = 2»; b = 2; f(c); c = 2",
        );
        check(
            &BROKEN_FEATURE,
            "function f(n); return n + 1; end; link a = f(1), b = math.abs(a + 1); «a = 2»; «b += 2»",
        );
    }
}
