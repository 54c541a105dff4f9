//! What goes wrong in Melang's own interpreter because of the values that a script has.

use mote_syntax::{Edit, Fix, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis, Constant, Level, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind, StmtKind, UnaryOp},
    resolve::{Access, Resolution, SymbolKind},
    rules::{Category, Context, Example, Rule, only_in_a_run},
};

pub static STACK_IS_FULL: Rule = Rule {
    name: "stack-is-full",
    level: Level::Warning,
    category: Category::Run,
    summary: "Melang calls nest 200 deep.",
    explanation: "Melang's own interpreter ends the task before that, at a depth of 150 to 200 for a \
        simple function. mote goes on. Use a loop, with an array for what is still to do.",
    example: Example::melang(
        "@Sum(n) {\n    return n && n + Sum(n - 1);\n}\nSum(300);",
        "sum = 0;\nfor (n = 1; n <= 300; ++n) sum += n;",
    ),
    check: only_in_a_run,
};

pub const REG_EQUAL_IS_WRONG: &str =
    "Melang's `reg_equal` gives the opposite answer, and for any part of the text";
pub const BIN2HEX_IS_MISSING: &str = "Melang's `str` has no `bin2hex`, although its pages list it";

pub(super) fn crashes(cx: &mut Context<'_>) {
    watched_assignments(cx);
    captured_arrays(cx);
}

pub(super) fn quirks(cx: &mut Context<'_>) {
    library_calls(cx);
    sets_as_values(cx);
    local_imports(cx);
    negative_indices(cx);
}

fn calls_of<'a>(
    analysis: &'a Analysis,
    name: &'a str,
) -> impl Iterator<Item = (TextRange, &'a [ExprId])> {
    analysis.hir.exprs.iter().filter_map(move |(id, expr)| match &expr.kind {
        ExprKind::Call { args, .. } if analysis.library_callee(id)?.name == name => {
            Some((expr.range, &args[..]))
        }
        _ => None,
    })
}

fn library_calls(cx: &mut Context<'_>) {
    for (call, _) in calls_of(cx.analysis, "str.reg_equal") {
        cx.report(call, REG_EQUAL_IS_WRONG)
            .help("use `reg_match`, with `^` and `$` in the pattern");
    }
    for (call, _) in calls_of(cx.analysis, "str.bin2hex") {
        cx.report(call, BIN2HEX_IS_MISSING)
            .help("look up each half of a byte in '0123456789ABCDEF'");
    }
}

/// `y = (x = 1)` after `Watch(x, F)`.
fn watched_assignments(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let variable =
        |(call, args): (TextRange, &[ExprId])| Some((names.binding(*args.first()?)?, call));
    let mut watched: FxHashMap<_, _> = calls_of(analysis, "Watch").filter_map(variable).collect();
    for (unwatched, _) in calls_of(analysis, "Unwatch").filter_map(variable) {
        watched.remove(&unwatched);
    }
    for expr in hir.exprs.values().take_while(|_| !watched.is_empty()) {
        if matches!(
            expr.kind,
            ExprKind::Paren(_)
                | ExprKind::Logical { .. }
                | ExprKind::Intrinsic { name: "#last", .. }
        ) {
            continue;
        }
        expr.kind.for_each_operand(|operand| {
            let operand = &hir[hir.unwrap_parens(operand)];
            if let ExprKind::Assign { target, .. } = operand.kind
                && let Some(&watch) = names.binding(target).and_then(|it| watched.get(&it))
                && watch.end() <= operand.range.start()
            {
                cx.report(
                    operand.range,
                    "Melang crashes on the value of an assignment to a watched variable",
                )
                .related(watch, "watched here")
                .help("make a statement of the assignment");
            }
        });
    }
}

/// A function that is returned, with an array that was made in the call which has then ended.
fn captured_arrays(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let results = hir.functions.values().flat_map(|it| it.returns.iter().flatten());
    let returned: FxHashSet<_> = results.filter_map(|&it| names.function(it)).collect();
    let captured: FxHashSet<_> =
        hir.functions.values().flat_map(|it| &it.captures).map(|it| it.1).collect();
    let looked_into: FxHashSet<_> = indexings(analysis).map(|(object, _)| object).collect();
    let reads = names.references.iter().filter(|it| it.access == Access::Read);
    let passed_on =
        reads.filter(|it| !captured.contains(&it.expr) && !looked_into.contains(&it.expr));
    let held_elsewhere: FxHashSet<_> = passed_on.filter_map(|it| names.binding(it.expr)).collect();
    let assigned = assignments(analysis);
    let is_own_array = |variable: BindingId| {
        let is_literal = |&it: &ExprId| {
            matches!(hir[it].kind, ExprKind::Array(_) | ExprKind::Intrinsic { name: "#table", .. })
        };
        let symbol = &names.symbols[variable];
        symbol.kind == SymbolKind::Variable
            && symbol.scope != Resolution::FILE
            && !held_elsewhere.contains(&variable)
            && assigned.get(&variable).is_some_and(|values| values.iter().all(is_literal))
    };
    for (_, function) in hir.functions.iter().filter(|(id, _)| returned.contains(id)) {
        for &(_, value) in
            function.captures.iter().filter(|it| names.binding(it.1).is_some_and(is_own_array))
        {
            cx.report(
                hir[value].range,
                "Melang frees an array that only a capture holds, and then crashes",
            )
            .help("keep the array in a top-level variable too");
        }
    }
}

fn sets_as_values(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    let instantiated: FxHashSet<_> = hir
        .exprs
        .values()
        .filter_map(
            |it| if let ExprKind::New { callee, .. } = it.kind { Some(callee) } else { None },
        )
        .collect();
    let assigned: FxHashSet<_> = hir.targets().filter_map(|it| names.binding(it)).collect();
    for reference in names.references.iter().filter(|it| !instantiated.contains(&it.expr)) {
        if let Some(name) = hir.name(reference.expr)
            && names.function(reference.expr).is_some_and(|it| hir[it].is_struct)
            && !names.binding(reference.expr).is_some_and(|it| assigned.contains(&it))
        {
            let set = &name.text;
            cx.report(name.range, format!("`{set}` is a set, which Melang cannot use as a value"))
                .help(format!(
                    "`${set}` makes an object; to pass the set on, pass its name, '{set}'"
                ));
        }
    }
}

/// `Import('file')` defines `File` in the scope that calls it.
fn local_imports(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let is_file =
        |args: &[ExprId]| args.first().and_then(|&it| hir[it].kind.text()) == Some("file");
    let imports: Vec<_> =
        calls_of(analysis, "Import").filter(|it| is_file(it.1)).map(|it| it.0).collect();
    let Some(&first) = imports.first() else { return };
    let owner = |range| {
        let around =
            hir.functions.values().map(|it| it.range).filter(|it| it.contains_range(range));
        around.min_by_key(|it| it.len())
    };
    let Some(importers) = imports.iter().map(|&it| owner(it)).collect::<Option<Vec<_>>>() else {
        return;
    };
    let assigned = assignments(analysis);
    let holds_import = |set| {
        let values = names.binding(set).and_then(|it| assigned.get(&it));
        values.is_some_and(|values| values.iter().all(|&it| imports.contains(&hir[it].range)))
    };
    for expr in hir.exprs.values() {
        if let ExprKind::New { callee, .. } = expr.kind
            && (hir.name(callee).is_some_and(|it| it.text == "File") || holds_import(callee))
            && !importers.iter().any(|it| it.contains_range(expr.range))
        {
            cx.report(
                expr.range,
                "in Melang this is nil: only the function that imports `file` has its set",
            )
            .related(first, "imported here")
            .help("import it at the top level");
        }
    }
}

fn indexings(analysis: &Analysis) -> impl Iterator<Item = (ExprId, ExprId)> {
    analysis.hir.exprs.values().filter_map(|it| match it.kind {
        ExprKind::Index { object, index } => Some((object, index)),
        _ => None,
    })
}

/// What `=` gives each variable.
fn assignments(Analysis { hir, names, .. }: &Analysis) -> FxHashMap<BindingId, Vec<ExprId>> {
    let mut assigned = FxHashMap::<_, Vec<_>>::default();
    for expr in hir.exprs.values() {
        if let ExprKind::Assign { op: None, target, value } = expr.kind
            && let Some(variable) = names.binding(target)
        {
            assigned.entry(variable).or_default().push(value);
        }
    }
    assigned
}

/// The variables that are only given negative numbers, and the parameters that some call gives one.
fn negative_variables(analysis: &Analysis) -> FxHashSet<BindingId> {
    let Analysis { hir, names, .. } = analysis;
    let is_negative = |&value: &ExprId| match &hir[value].kind {
        ExprKind::Literal(Constant::Number(number)) => number.to_float() < 0.0,
        other => matches!(other, ExprKind::Unary { op: UnaryOp::Negate, .. }),
    };
    let assigned = assignments(analysis);
    let always =
        assigned.iter().filter(|(_, values)| values.iter().all(is_negative)).map(|it| *it.0);
    let mut negative: FxHashSet<_> =
        always.filter(|&it| names.symbols[it].kind == SymbolKind::Variable).collect();
    for expr in hir.exprs.values() {
        if let ExprKind::Call { callee, args } = &expr.kind
            && let Some(function) = names.function(*callee)
        {
            let given = hir[function].params.iter().zip(args).filter(|(_, arg)| is_negative(arg));
            negative.extend(given.map(|it| *it.0).filter(|it| !assigned.contains_key(it)));
        }
    }
    // After `i += n` or a test such as `if (i < 0)`, the index may be positive.
    let tests = hir.stmts.values().flat_map(|stmt| match &stmt.kind {
        StmtKind::If { branches, .. } => &branches[..],
        _ => &[],
    });
    let tested = tests.flat_map(|&(condition, _)| hir.parts(condition)).flat_map(|part| match hir
        [part]
        .kind
    {
        ExprKind::Binary { op, left, right } if op.is_comparison() => vec![left, right],
        _ => Vec::new(),
    });
    let raised = hir.exprs.values().filter_map(|expr| match expr.kind {
        ExprKind::Assign { op: Some(op), target, .. } | ExprKind::Step { op, target, .. } => {
            (op != BinaryOp::Subtract).then_some(target)
        }
        _ => None,
    });
    for variable in tested.chain(raised).filter_map(|it| names.binding(it)) {
        negative.remove(&variable);
    }
    negative
}

/// `a[i]` adds the array's length to a negative `i`, in `i` itself. That shows if `i` is used again.
fn negative_indices(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let negative = negative_variables(analysis);
    let mut last_uses = FxHashMap::default();
    for reference in names.references.iter().filter(|it| it.access != Access::Write) {
        let Some(variable) = names.binding(reference.expr).filter(|it| negative.contains(it))
        else {
            continue;
        };
        let start = hir[reference.expr].range.start();
        last_uses.entry(variable).and_modify(|last| *last = start.max(*last)).or_insert(start);
    }
    // The head of a `for` runs again after its body.
    for stmt in hir.stmts.values() {
        let StmtKind::Loop(it) = &stmt.kind else { continue };
        for variable in
            it.condition.into_iter().flat_map(|it| hir.parts(it)).filter_map(|it| names.binding(it))
        {
            last_uses.entry(variable).and_modify(|last| *last = stmt.range.end().max(*last));
        }
    }
    for (array, index) in indexings(analysis) {
        let range = hir[index].range;
        let last_use = names.binding(index).and_then(|it| last_uses.get(&it));
        if last_use.is_some_and(|&it| it > range.start())
            && analysis.type_of(array).kinds.contains(Types::ARRAY)
        {
            let name = &analysis.text[range];
            cx.report(range, format!("Melang overwrites `{name}` when it is a negative index"))
                .fix(Fix::suggestion("Index with a copy", [Edit::insert(range.end(), " + 0")]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::upstream::{INTERPRETER_CRASH, INTERPRETER_QUIRK};
    use crate::rules::fixture::check;

    #[test]
    fn library_functions() {
        check(
            &INTERPRETER_QUIRK,
            "s = Import('str'); «s.reg_equal('a', 'a')»; «s.bin2hex('a')»; s.hex2bin('00');",
        );
    }

    #[test]
    fn sets() {
        check(
            &INTERPRETER_QUIRK,
            "Point { x; } @Make(kind) { return $kind; } Make(«Point»); Make('Point'); p = $Point;",
        );
        check(&INTERPRETER_QUIRK, "@Load() { Import('file'); return $File; } Load(); f = «$File»;");
        check(&INTERPRETER_QUIRK, "Import('file'); @Open() { return $File; }");
    }

    #[test]
    fn negative_indices() {
        check(
            &INTERPRETER_QUIRK,
            "a = [1, 2]; for (i = -1; i >= -2; --i) a[«i»]; j = -1; a[j]; a[-1];",
        );
        check(&INTERPRETER_QUIRK, "@At(a, i) { return [a[«i»], i]; } At([1], -1);");
        check(
            &INTERPRETER_QUIRK,
            "a = [1]; best = -1; best = 0; a[best]; a[best]; top = -1; ++top; a[top]; a[top];",
        );
    }

    #[test]
    fn watches_and_captures() {
        check(&INTERPRETER_CRASH, "@F() {} x = 0; y = x = 1; Watch(x, F); x = 2; y = «x = 3»;");
        check(&INTERPRETER_CRASH, "@F(given) { own = [1]; @g() $(«own», given) {} return g; }");
        check(
            &INTERPRETER_CRASH,
            "Kept = nil; @F() { own = [1]; Kept = own; @g() $(own) {} return g; }",
        );
    }
}
