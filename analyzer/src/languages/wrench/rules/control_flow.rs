//! Statements that wrench 7.2 compiles wrongly.

use mote_syntax::{Edit, Fix};

use crate::{
    Analysis, Level,
    hir::{Stmt, StmtId, StmtKind},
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

/// The last statement inside `stmt`, the last inside that, and so on through blocks and `if`s.
pub(super) fn last_statements(analysis: &Analysis, stmt: StmtId) -> impl Iterator<Item = StmtId> {
    let hir = &analysis.hir;
    let last_inside = move |&stmt: &StmtId| match &hir[stmt].kind {
        StmtKind::Block(stmts) => {
            stmts.iter().rfind(|&&it| !matches!(hir[it].kind, StmtKind::Empty)).copied()
        }
        StmtKind::If { branches, otherwise } => {
            otherwise.or(branches.last().map(|&(_, body)| body))
        }
        _ => None,
    };
    std::iter::successors(last_inside(&stmt), last_inside)
}

fn conditional_final_return(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, flow, .. } = cx.analysis;
    for function in hir.functions.values().filter(|it| flow.completes(it.body)) {
        let path: Vec<_> = last_statements(analysis, function.body).map(|it| &hir[it]).collect();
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
}
