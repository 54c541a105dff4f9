//! `var`, which the device handles well only if each runs once, and in the order of the text.

use mote_syntax::{
    Edit, Fix, SyntaxKind, TextRange,
    ast::{self, AstNode},
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis, Level,
    hir::{BindingId, ExprKind, ForEach, FunctionId, Namespace, StmtId, StmtKind},
    range_set::RangeSet,
    resolve::Resolution,
    rules::{Category, Context, Example, Rule, names::MAX_ADVISED},
};

pub(super) static INEFFECTIVE_VAR: Rule = Rule {
    name: "ineffective-var",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript `var` does not declare all that it seems to.",
    explanation: "`var x` without `=` declares nothing, and in `var a = 1, b = 2` the comma ends the \
        statement. Either way the name is in the context, which every function shares.",
    example: Example::fscript(
        "var low = 1, high = 9\nprint(low, high)",
        "var low = 1, var high = 9\nprint(low, high)",
    ),
    check: ineffective_var,
};

pub(super) static SKIPPED_VAR: Rule = Rule {
    name: "skipped-var",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript `var` may be skipped although another follows it in its function, or it is used later.",
    explanation: "The device numbers a function's locals by the text but makes them as they run, so every \
        later one then reads the wrong value. Declare it before the branch or the loop.",
    example: Example::fscript(
        "function cost(n) {\n    if (n > 9) {\n        var discount = 2\n        n = n - discount\n    }\n    var total = n * 3\n    return total\n}\nprint(cost(1))",
        "function cost(n) {\n    var discount = 2\n    if (n > 9) {\n        n = n - discount\n    }\n    var total = n * 3\n    return total\n}\nprint(cost(1))",
    ),
    check: skipped_var,
};

pub(super) static REPEATED_VAR: Rule = Rule {
    name: "repeated-var",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript `var` runs more than once in one call of its function.",
    explanation: "The device assigns the value, but also sets the error flag. Declare the variable once, \
        before any loop.",
    example: Example::fscript(
        "function show(n) {\n    repeat_times (n) {\n        var roll = random(1, 7)\n        print(roll)\n    }\n}\nshow(2)",
        "function show(n) {\n    var roll = 0\n    repeat_times (n) {\n        roll = random(1, 7)\n        print(roll)\n    }\n}\nshow(2)",
    ),
    check: repeated_var,
};

fn ineffective_var(cx: &mut Context<'_>) {
    let Analysis { tree, hir, names, .. } = cx.analysis;
    let declarations: FxHashSet<_> =
        cx.nodes::<ast::AssignExpr<'_>>().filter_map(|it| Some(it.target()?.range())).collect();
    for bare in cx.nodes::<ast::DeclExpr<'_>>().filter(|it| !declarations.contains(&it.range())) {
        cx.report(bare.range(), "without `=`, `var` declares nothing")
            .fix(Fix::suggestion("Add `= 0`", [Edit::insert(bare.range().end(), " = 0")]));
    }
    let starts_with_var = |comma: TextRange| {
        let statement =
            tree.ancestors(comma).into_iter().next().filter(|it| it.kind() == SyntaxKind::ExprStmt);
        statement.and_then(|it| it.leaves().next()).is_some_and(|it| it.kind() == SyntaxKind::VarKw)
    };
    for target in
        hir.targets().filter(|&it| names.binding(it).is_some_and(|it| names.is_in_context(it)))
    {
        let range = hir[target].range;
        if tree
            .token_before(range.start())
            .is_some_and(|it| it.kind() == SyntaxKind::Comma && starts_with_var(it.range()))
        {
            cx.report(range, "the `var` before the comma does not declare this")
                .fix(Fix::suggestion("Add `var`", [Edit::insert(range.start(), "var ")]));
        }
    }
}

/// One `var name = ...` in a function.
struct Var {
    function: FunctionId,
    variable: BindingId,
    range: TextRange,
}

/// In text order.
fn vars(analysis: &Analysis) -> Vec<Var> {
    let Analysis { hir, names, .. } = analysis;
    let vars = names.references.iter().filter_map(|it| {
        let name = hir
            .name(it.expr)
            .filter(|name| name.declares.is_some_and(|it| !hir[it].is_implicit))?;
        Some(Var {
            function: names.scopes[it.scope].function?,
            variable: names.binding(it.expr)?,
            range: name.range,
        })
    });
    vars.collect()
}

/// The bodies of loops; or, `with_branches`, all that may not run.
fn bodies(analysis: &Analysis, with_branches: bool) -> RangeSet {
    let hir = &analysis.hir;
    let mut bodies = Vec::new();
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::Loop(it) => bodies.push(it.body),
            StmtKind::ForEach(it) => bodies.push(it.body),
            StmtKind::If { branches, otherwise } if with_branches => {
                bodies.extend(branches.iter().map(|it| it.1).chain(*otherwise))
            }
            _ => {}
        }
    }
    RangeSet::new(bodies.into_iter().map(|it| hir[it].range).collect())
}

/// Whether the whole body of the loop `it` is certain to run, as in `repeat (i, 0, 8, 1)`.
fn surely_runs(analysis: &Analysis, it: &ForEach) -> bool {
    let hir = &analysis.hir;
    let ExprKind::Count { start, end, .. } = hir[it.collection].kind else { return false };
    let [start, end] = [start, end].map(|bound| analysis.fact(bound).constant.as_ref());
    let has_jump = hir.stmts.values().any(|stmt| {
        matches!(stmt.kind, StmtKind::Break | StmtKind::Continue)
            && hir[it.body].range.contains_range(stmt.range)
    });
    start.is_some() && end.is_some() && start != end && !has_jump
}

/// Whether the code at `later` can run although the `var` at `earlier` has not.
fn may_be_bypassed(analysis: &Analysis, earlier: &Var, later: TextRange, all: &[Var]) -> bool {
    let hir = &analysis.hir;
    let is_apart = |body: StmtId| {
        hir[body].range.contains_range(earlier.range) && !hir[body].range.contains_range(later)
    };
    let declares = |range: TextRange| {
        all.iter().any(|it| it.variable == earlier.variable && range.contains_range(it.range))
    };
    // A branch that returns does not get to what follows its statement.
    let is_harmless = |body: StmtId| match hir[body].range {
        range if range.contains_range(later) => {
            declares(TextRange::new(range.start(), later.start()))
        }
        range => declares(range) || !analysis.flow.completes(body),
    };
    hir.stmts.values().filter(|it| it.range.contains_range(earlier.range)).any(|stmt| {
        match &stmt.kind {
            StmtKind::Loop(it) => is_apart(it.body),
            StmtKind::ForEach(it) => is_apart(it.body) && !surely_runs(analysis, it),
            StmtKind::If { branches, otherwise } => {
                let mut bodies = branches.iter().map(|it| it.1).chain(*otherwise);
                let is_certain = analysis.truth(branches[0].0) == Some(true)
                    || (otherwise.is_some() && bodies.clone().all(is_harmless));
                !is_certain && bodies.any(is_apart)
            }
            _ => false,
        }
    })
}

fn skipped_var(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let (all, conditional) = (vars(analysis), bodies(analysis, true));
    let mut last_uses = FxHashMap::default();
    for reference in &names.references {
        last_uses.extend(names.binding(reference.expr).map(|it| (it, hir[reference.expr].range)));
    }
    let mut budget = MAX_ADVISED;
    for own in all.chunk_by(|a, b| a.function == b.function) {
        let firsts: Vec<_> =
            own.iter().filter(|it| hir[it.variable].name.range == it.range).collect();
        let Some(last) = firsts.last() else { continue };
        for var in firsts.iter().filter(|it| conditional.contains(it.range)).take(budget) {
            budget -= 1;
            if may_be_bypassed(analysis, var, last.range, own) {
                cx.report(
                    var.range,
                    "if this `var` is skipped, the device mixes up the locals after it",
                )
                .related(last.range, "such as this one");
            } else if let Some(&used) = last_uses.get(&var.variable)
                && !is_declared_again_for(analysis, var, used, own)
                && may_be_bypassed(analysis, var, used, own)
            {
                cx.report(var.range, "if this `var` is skipped, the device has no such local")
                    .related(used, "but it is used here");
            }
        }
    }
}

/// Whether another `var` of the same name is certain to run before the code at `place`.
fn is_declared_again_for(analysis: &Analysis, first: &Var, place: TextRange, all: &[Var]) -> bool {
    let is_earlier = |it: &&Var| it.variable == first.variable && it.range.start() <= place.start();
    let closest = all.iter().rfind(is_earlier).filter(|it| it.range != first.range);
    closest.is_some_and(|it| !may_be_bypassed(analysis, it, place, all))
}

fn repeated_var(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let (loops, conditional) = (bodies(analysis, false), bodies(analysis, true));
    let top_level = names.scopes[Resolution::FILE]
        .bindings
        .iter()
        .filter(|&&it| names.symbols[it].namespace == Namespace::Value);
    // The device excuses a name that the top level has too.
    let excused: FxHashSet<_> = top_level.map(|&it| &hir[it].name.text).collect();
    for var in vars(analysis).iter().filter(|it| !excused.contains(&hir[it.variable].name.text)) {
        let first = hir[var.variable].name.range;
        if loops.contains(var.range) {
            cx.report(
                var.range,
                "from the second turn on, this `var` sets the error flag on the device",
            );
        } else if first != var.range && !conditional.contains(first) {
            cx.report(var.range, "this second `var` sets the error flag on the device")
                .related(first, "first declared here");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn what_var_leaves_out() {
        check(&INEFFECTIVE_VAR, "«var a»; var b = 1, «c» = 2; d = 3, e = 4; var f = 5, b = 6");
        check_fix(&INEFFECTIVE_VAR, "var a = 1, b = 2", "var a = 1, var b = 2");
    }

    #[test]
    fn skipping() {
        check(
            &SKIPPED_VAR,
            "function f(c) { if (c) { var «a» = 1 } while (c) { var «b» = 1 } var z = 1 }",
        );
        check(
            &SKIPPED_VAR,
            "function f(c) { if (c) { var a = 1 } else { var a = 2 } if (c) { var b = 1 var z = 1 } }",
        );
        check(&SKIPPED_VAR, "if (c) { var a = 1 } var z = 1");
        check(&SKIPPED_VAR, "function f(c) { if (c) { var «a» = 1 } return a }");
        check(
            &SKIPPED_VAR,
            "function f(c) { if (c) { var a = 1 print(a) } if (d) { var a = 2 print(a) } }",
        );
        check(&SKIPPED_VAR, "function f(c) { if (c) { var a = 1 } else { return } var z = a }");
        check(&SKIPPED_VAR, "function f() { repeat (i, 0, 8, 1) { var a = i } var z = a }");
    }

    #[test]
    fn repeating() {
        check(
            &REPEATED_VAR,
            "function f(c) { var «c» = 1 var a = 1 var «a» = 2 until (c) { var «b» = 1 var t = 1 } } while (c) { var t = 1 }",
        );
        check(&REPEATED_VAR, "function f(c) { if (c) { var a = 1 } else { var a = 2 } }");
    }
}
