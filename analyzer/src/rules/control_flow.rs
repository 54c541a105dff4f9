//! Jumps that go nowhere, and code that is reached or missed by accident.

use mote_syntax::{Edit, Fix, SyntaxKind, TextRange};

use super::{Category, Context, Example, Rule};
use crate::{
    Analysis, Level,
    hir::{Stmt, StmtId, StmtKind},
    insertion,
};

pub(super) static MISPLACED_JUMP: Rule = Rule {
    name: "misplaced-jump",
    level: Level::Error,
    category: Category::Other,
    summary: "`break`, `continue` or `return` has nothing to leave.",
    explanation: "`break` needs a loop or a `switch` around it, and `continue` a loop, in the same \
        function. `return` needs a function.",
    example: Example::zslip("if (input()) break;", "while (true) {\n    if (input()) break;\n}"),
    check: misplaced_jump,
};

pub(super) static UNREACHABLE_CODE: Rule = Rule {
    name: "unreachable-code",
    level: Level::Warning,
    category: Category::Unnecessary,
    summary: "Statements can never run.",
    explanation: "They follow a `return`, a `break`, a `continue` or a loop that never ends.",
    example: Example::zslip(
        "fn read() {\n    return 1;\n    print('done');\n}\nread();",
        "fn read() {\n    print('done');\n    return 1;\n}\nread();",
    ),
    check: unreachable_code,
};

pub(super) static FALL_THROUGH: Rule = Rule {
    name: "fall-through",
    level: Level::Warning,
    category: Category::Other,
    summary: "A `case` runs on into the next one.",
    explanation: "Usually a `break` is missing. If it is intended, end the case with a comment that \
        says `fall through`. A case without statements is never reported.",
    example: Example::zslip(
        "switch (input()) {\n    case 'on':\n        print(1);\n    default:\n        print(0);\n}",
        "switch (input()) {\n    case 'on':\n        print(1);\n        break;\n    default:\n        print(0);\n}",
    ),
    check: fall_through,
};

pub(super) static EMPTY_BODY: Rule = Rule {
    name: "empty-body",
    level: Level::Warning,
    category: Category::Other,
    summary: "A `;` ends an `if` or a loop before what looks like its body.",
    explanation: "What follows then runs once, whatever the condition. A loop that only waits, such as \
        `while (busy());`, is not reported unless a block follows it.",
    example: Example::zslip(
        "if (input());\n    print('pressed');",
        "if (input())\n    print('pressed');",
    ),
    check: empty_body,
};

fn empty_body(cx: &mut Context<'_>) {
    let Analysis { hir, tree, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        let (body, may_wait) = match &stmt.kind {
            StmtKind::If { branches, otherwise }
                if let Some(last) = otherwise.or(branches.last().map(|it| it.1)) =>
            {
                (last, false)
            }
            StmtKind::Loop(it) if !it.runs_first => (it.body, true),
            StmtKind::ForEach(it) => (it.body, false),
            _ => continue,
        };
        let Stmt { kind: StmtKind::Empty, range } = hir[body] else { continue };
        let has_block =
            || tree.token_after(range.end()).is_some_and(|it| it.kind() == SyntaxKind::LBrace);
        if !range.is_empty() && (!may_wait || has_block()) {
            cx.report(range, "this `;` is the whole body")
                .fix(Fix::suggestion("Remove the `;`", [Edit::delete(range)]));
        }
    }
}

fn misplaced_jump(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    for &jump in &names.stray_jumps {
        let message = match hir[jump].kind {
            StmtKind::Break if !cx.analysis.traits().switch.falls_through() => {
                "`break` is outside any loop"
            }
            StmtKind::Break => "`break` is outside any loop or `switch`",
            StmtKind::Continue => "`continue` is outside any loop",
            _ => "`return` is outside any function",
        };
        cx.report(hir[jump].range, message);
    }
}

fn unreachable_code(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    report_unreachable(cx, &hir.main);
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::Block(stmts) => report_unreachable(cx, stmts),
            StmtKind::Switch { cases, .. } => {
                cases.iter().for_each(|case| report_unreachable(cx, &case.body))
            }
            _ => {}
        }
    }
}

fn report_unreachable(cx: &mut Context<'_>, stmts: &[StmtId]) {
    let Analysis { hir, flow, damage, names, .. } = cx.analysis;
    let traits = cx.analysis.traits();
    let Some(exit) = stmts.iter().position(|&stmt| !flow.completes(stmt)) else { return };
    let cause = hir[stmts[exit]].range;
    let earlier = names.stray_jumps.partition_point(|&it| hir[it].range.start() < cause.start());
    let next_stray_jump = names.stray_jumps.get(earlier);
    if damage.touches(cause)
        || next_stray_jump.is_some_and(|&jump| cause.contains_range(hir[jump].range))
    {
        return;
    }
    // A `break` after the `return` that ends a case is a harmless habit.
    let matters = |stmt: &&StmtId| match hir[**stmt].kind {
        StmtKind::Empty | StmtKind::Break | StmtKind::Enum(_) => false,
        StmtKind::Function(_) => traits.scoping.functions_are_values(),
        _ => true,
    };
    if let Some(range) = stmts[exit + 1..]
        .iter()
        .take_while(|&&it| !flow.has_label(it))
        .filter(matters)
        .map(|&it| hir[it].range)
        .reduce(TextRange::cover)
    {
        cx.report(range, "this code can never run").related(cause, "nothing after this runs");
    }
}

fn fall_through(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, flow, tree, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        let StmtKind::Switch { cases, .. } = &stmt.kind else { continue };
        for [case, next] in
            cases.array_windows().filter(|_| analysis.traits().switch.falls_through())
        {
            let Some(&last) = case.body.last() else { continue };
            let tail = TextRange::new(hir[last].range.start(), next.range.start());
            if !flow.all_complete(&case.body)
                || analysis.damage.touches(case.range)
                || says_fall_through(analysis, tail)
            {
                continue;
            }
            let Some(keyword) = tree.token_at(next.range.start()) else { continue };
            cx.report(keyword.range(), "the case above runs on into this one")
                .related(hir[last].range, "no `break` after this")
                .help("add `break;`, or a `// fall through` comment")
                .fix(Fix::suggestion(
                    "Insert `break;`",
                    [insertion::statement_after(analysis, hir[last].range, "break;")],
                ));
        }
    }
}

fn says_fall_through(analysis: &Analysis, range: TextRange) -> bool {
    let comments = analysis.tree.comments();
    let first = comments.partition_point(|comment| comment.start() < range.start());
    comments[first..].iter().take_while(|comment| comment.end() <= range.end()).any(|&comment| {
        let letters = analysis.text[comment].to_lowercase().replace([' ', '-'], "");
        letters.contains("fallthr") || letters.contains("fallsthr")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn a_stray_semicolon_is_a_body_but_a_waiting_loop_is_meant() {
        check(&EMPTY_BODY, "if (input())«;» print(1); if (input()); else print(2);");
        check(&EMPTY_BODY, "while (input()); print(1); while (input())«;» { print(2); }");
    }

    #[test]
    fn jumps_do_not_cross_functions() {
        check(&MISPLACED_JUMP, "while (true) { fn f() { «break;» return; } continue; } «return;»");
        check(&MISPLACED_JUMP, "switch (1) { case 1: break; default: «continue;» }");
    }

    #[test]
    fn unreachable() {
        check(&UNREACHABLE_CODE, "fn f(a) { if (a) return 1; else return 2; «f(1); f(2);» }");
        check(&UNREACHABLE_CODE, "for (;;) { switch (1) { case 1: break; } } «print();»");
        check(
            &UNREACHABLE_CODE,
            "while (true) { if (input()) break; } do { continue; } while (input()); print();",
        );
        check(&UNREACHABLE_CODE, "fn f(a) { switch (a) { case 1: return 1; break; } return 2; }");
    }

    #[test]
    fn falling_through() {
        check(
            &FALL_THROUGH,
            "switch (1) { case 1: case 2: print(); «case» 3: print(); /* Falls through. */ default: }",
        );
        check_fix(
            &FALL_THROUGH,
            "switch (1) {\n  case 1:\n    print();\n  case 2:\n}",
            "switch (1) {\n  case 1:\n    print();\n    break;\n  case 2:\n}",
        );
    }
}
