//! Statements that wrench 7.2 compiles wrongly.

use mote_syntax::{Edit, Fix, TextRange};
use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use rustc_hash::FxHashMap;

use crate::{
    Analysis, Level, Types,
    hir::{ForEach, Stmt, StmtId, StmtKind},
    infer::Callee,
    insertion,
    rules::{Category, Context, Example, Rule},
};

pub(super) static UNBRACED_JUMP: Rule = Rule {
    name: "unbraced-jump",
    level: Level::Warning,
    category: Category::Other,
    summary: "`break` or `continue` is the body of an `if` without braces, which can crash the device.",
    explanation: "wrench unbalances its stack there, and takes an `else` after it for a syntax error. `--fix` adds the braces.",
    example: Example::wrench(
        "while (true) {\n    if (done()) break;\n}",
        "while (true) {\n    if (done()) {\n        break;\n    }\n}",
    ),
    check: unbraced_jump,
};

pub(super) static CONDITIONAL_FINAL_RETURN: Rule = Rule {
    name: "conditional-final-return",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench function ends with a `return` inside an `if`, which crashes the device when it is not taken.",
    explanation: "The compiler sees a `return` last and leaves out the one that ends the function. `--fix` adds `return 0;`.",
    example: Example::wrench(
        "function sign(x) {\n    if (x < 0) return -1;\n}",
        "function sign(x) {\n    if (x < 0) return -1;\n    return 0;\n}",
    ),
    check: conditional_final_return,
};

pub(super) static NESTED_BLOCK: Rule = Rule {
    name: "nested-block",
    level: Level::Warning,
    category: Category::Other,
    summary: "A bare block stands directly inside another, where wrench ends both at its `}`.",
    explanation: "The device usually reports a syntax error further on. Braces open no scope in wrench, so `--fix` removes them, unless the block may be the lost body of the statement before it.",
    example: Example::wrench(
        "function f() {\n    {\n        beep();\n    }\n}",
        "function f() {\n    beep();\n}",
    ),
    check: nested_block,
};

pub(super) static CONTINUE_IN_FOREACH: Rule = Rule {
    name: "continue-in-foreach",
    level: Level::Warning,
    category: Category::Other,
    summary: "`continue` in a wrench foreach hangs the device, or restarts the function.",
    explanation: "Put the rest of the body in an `if`, or count with a three-part `for`.",
    example: Example::wrench(
        "var pins = {2, 0};\nfor (var pin : pins) {\n    if (!pin) {\n        continue;\n    }\n    on(pin);\n}",
        "var pins = {2, 0};\nfor (var pin : pins) {\n    if (pin) {\n        on(pin);\n    }\n}",
    ),
    check: continue_in_foreach,
};

pub(super) static RECURSIVE_FOREACH: Rule = Rule {
    name: "recursive-foreach",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench function calls itself from inside a foreach, which ends the loop early on the device.",
    explanation: "Each foreach keeps its place in one hidden global, which the inner call overwrites. Count with a three-part `for`.",
    example: Example::wrench(
        "function walk(tree) {\n    for (var child : tree) walk(child);\n}",
        "function walk(tree) {\n    for (var i = 0; i < tree._count; i++) walk(tree[i]);\n}",
    ),
    check: recursive_foreach,
};

pub(super) static FOREACH_OVER_NUMBER: Rule = Rule {
    name: "foreach-over-number",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench foreach goes over a number, which sets that variable to 0 on the device.",
    explanation: "The body never runs. To repeat it, count with a three-part `for`.",
    example: Example::wrench(
        "var times = 3;\nfor (var i : times) beep(i);",
        "var times = 3;\nfor (var i = 0; i < times; i++) beep(i);",
    ),
    check: foreach_over_number,
};

fn unbraced_jump(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    for stmt in hir.stmts.values() {
        let StmtKind::If { branches, otherwise } = &stmt.kind else { continue };
        for Stmt { kind, range } in
            branches.iter().map(|(_, body)| body).chain(otherwise).map(|&it| &hir[it])
        {
            if matches!(kind, StmtKind::Break | StmtKind::Continue) {
                cx.report(*range, "without braces, this can hang or crash the device")
                    .fix(Fix::safe("Add braces", Edit::enclose(*range, "{ ", " }")));
            }
        }
    }
}

fn conditional_final_return(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, flow, .. } = cx.analysis;
    let last_inside = |&stmt: &StmtId| match &hir[stmt].kind {
        StmtKind::Block(stmts) => {
            stmts.iter().rfind(|&&it| !matches!(hir[it].kind, StmtKind::Empty)).copied()
        }
        StmtKind::If { branches, otherwise } => {
            otherwise.or(branches.last().map(|&(_, body)| body))
        }
        _ => None,
    };
    for function in hir.functions.values().filter(|it| flow.completes(it.body)) {
        let path: Vec<_> = std::iter::successors(last_inside(&function.body), last_inside)
            .map(|it| &hir[it])
            .collect();
        if let [outer, .., Stmt { kind: StmtKind::Return(_), range }] = path[..] {
            let edit = insertion::statement_after(analysis, outer.range, "return 0;");
            cx.report(
                *range,
                "the device crashes if the function ends without reaching this `return`",
            )
            .fix(Fix::safe("Add `return 0;`", [edit]));
        }
    }
}

fn nested_block(cx: &mut Context<'_>) {
    let Analysis { hir, tree, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        let StmtKind::Block(stmts) = &stmt.kind else { continue };
        for (index, inner) in stmts.iter().map(|&it| &hir[it]).enumerate() {
            if !matches!(inner.kind, StmtKind::Block(_)) {
                continue;
            }
            let opener = tree.token_at(inner.range.start()).map_or(inner.range, |it| it.range());
            let diagnostic =
                cx.report(opener, "on the device, this block's `}` ends the block around it too");
            // `while (busy); { .. }` has a stray `;`, and `if (a) {} { .. }` may lack an `else`.
            let may_be_a_body = stmts[..index].last().is_some_and(|&before| {
                matches!(
                    hir[before].kind,
                    StmtKind::If { .. } | StmtKind::Loop(_) | StmtKind::ForEach(_)
                )
            });
            if let Some(closer) = tree.token_before(inner.range.end())
                && closer.kind().is_closer()
            {
                let edits = [opener, closer.range()].map(Edit::delete);
                diagnostic.fix(Fix::safe("Remove the braces", edits).only_if(!may_be_a_body));
            }
        }
    }
}

fn foreach_loops(analysis: &Analysis) -> impl Iterator<Item = &ForEach> {
    analysis
        .hir
        .stmts
        .values()
        .filter_map(|stmt| if let StmtKind::ForEach(it) = &stmt.kind { Some(it) } else { None })
}

fn continue_in_foreach(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    // Parts come before the whole, so the next loop that holds a `continue` is its own.
    let mut pending: Vec<TextRange> = Vec::new();
    for stmt in hir.stmts.values() {
        match stmt.kind {
            StmtKind::Continue => pending.push(stmt.range),
            StmtKind::Loop(_) | StmtKind::ForEach(_) => {
                let own = pending
                    .split_off(pending.partition_point(|it| it.start() < stmt.range.start()));
                for range in own.into_iter().filter(|_| matches!(stmt.kind, StmtKind::ForEach(_))) {
                    cx.report(range, "`continue` in a foreach hangs the device")
                        .help("put the rest of the body in an `if`");
                }
            }
            _ => {}
        }
    }
}

fn recursive_foreach(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    if foreach_loops(analysis).next().is_none() {
        return;
    }
    let calls = recursive_calls(analysis);
    for body in foreach_loops(analysis).map(|it| hir[it.body].range) {
        let earlier = calls.partition_point(|call| call.start() < body.start());
        if let Some(&call) = calls.get(earlier).filter(|&&call| body.contains_range(call)) {
            cx.report(
                call,
                "this comes back to the foreach around it, which then ends early on the device",
            )
            .help("count with a three-part `for`");
        }
    }
}

/// The calls that can lead back to the function that makes them, in text order.
fn recursive_calls(analysis: &Analysis) -> Vec<TextRange> {
    let hir = &analysis.hir;
    let mut calls = Vec::new();
    for (call, callee) in analysis.inference.callees.iter() {
        if let (&Callee::Function(callee), Some(caller)) =
            (callee, hir.function_at(hir[call].range))
        {
            calls.push((caller, callee, hir[call].range));
        }
    }
    let graph: DiGraphMap<_, ()> =
        calls.iter().map(|&(caller, callee, _)| (caller, callee)).collect();
    let mut circle_of = FxHashMap::default();
    for (circle, functions) in kosaraju_scc(&graph).into_iter().enumerate() {
        circle_of.extend(functions.into_iter().map(|function| (function, circle)));
    }
    calls.retain(|(caller, callee, _)| circle_of[caller] == circle_of[callee]);
    let mut ranges: Vec<_> = calls.into_iter().map(|(.., range)| range).collect();
    ranges.sort_by_key(|range| range.start());
    ranges
}

fn foreach_over_number(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for it in foreach_loops(analysis)
        .filter(|it| Types::NUMBER.contains(analysis.fact(it.collection).types))
    {
        cx.report(
            analysis.hir[it.collection].range,
            "this is a number: the loop does not run, and the device sets it to 0",
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn jumps() {
        check(
            &UNBRACED_JUMP,
            "for (;;) { if (f()) «break;» else «continue;» if (f()) { break; } if (f()) return; }",
        );
        check_fix(&UNBRACED_JUMP, "for (;;) if (f()) break;", "for (;;) if (f()) { break; }");
        check(
            &CONTINUE_IN_FOREACH,
            "var a[]; for (;;) { continue; for (var v : a) { while (v) { continue; } switch (v) { case 1: «continue;» } } }",
        );
    }

    #[test]
    fn final_returns() {
        check(
            &CONDITIONAL_FINAL_RETURN,
            "function a(c) { if (c) { f(); } else { «return;» } } function b(c) { if (c) return 1; else if (f()) «return 2;» }",
        );
        check(
            &CONDITIONAL_FINAL_RETURN,
            "function a(c) { if (c) return 1; else return 2; } function b(c) { while (c) return 1; } function d(c) { if (c) return 1; else f(); }",
        );
        check_fix(
            &CONDITIONAL_FINAL_RETURN,
            "function a(c) {\r\n\tif (c) return 1;\r\n}",
            "function a(c) {\r\n\tif (c) return 1;\r\n\treturn 0;\r\n}",
        );
    }

    #[test]
    fn blocks() {
        check(
            &NESTED_BLOCK,
            "{ f(); } switch (1) { case 1: { «{» } } } function f() { enum { A } if (1) { } }",
        );
        check_fix(&NESTED_BLOCK, "function f() { {f();} }", "function f() { f(); }");
    }

    #[test]
    fn loops() {
        check(
            &RECURSIVE_FOREACH,
            "function a(t) { for (var v : t) { c(); «b(v)»; } a(t); } function b(t) { a(t); } function c() { c(); }",
        );
        check(
            &FOREACH_OVER_NUMBER,
            "var n = 1; var grown = 0; grown[0] = 1; for (var v : «n») {} for (v : grown) {}",
        );
    }
}
