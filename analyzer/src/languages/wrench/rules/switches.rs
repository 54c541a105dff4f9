//! Switches that do not reach the case that was meant.

use mote_syntax::{Edit, Fix, TextRange};

use crate::{
    Analysis, Constant, Level, Number,
    hir::{Case, StmtId, StmtKind},
    insertion,
    languages::wrench::device::flows::Flows,
    rules::{Category, Context, Example, Rule},
};

pub(super) static NEGATIVE_CASE: Rule = Rule {
    name: "negative-case",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench `case` label is -1, after which no label of its switch matches on the device.",
    explanation: "The compiler takes -1 for the largest label, and makes a jump table of size 0. Use \
        another value, or test for this one with `if`.",
    example: Example::wrench(
        "enum { NONE = -1 }\nswitch (key()) {\n    case NONE: rest();\n}",
        "enum { NONE = -2 }\nswitch (key()) {\n    case NONE: rest();\n}",
    ),
    check: negative_case,
};

pub(super) static LOOP_ENDS_SWITCH: Rule = Rule {
    name: "loop-ends-switch",
    level: Level::Warning,
    category: Category::Other,
    summary: "The last case of a wrench switch ends in a loop, after which the device enters the switch again.",
    explanation: "The compiler takes the loop's jump for a `break`, and leaves its own out. `--fix` adds one.",
    example: Example::wrench(
        "switch (mode()) {\n    default:\n        while (busy()) wait();\n}",
        "switch (mode()) {\n    default:\n        while (busy()) wait();\n        break;\n}",
    ),
    check: loop_ends_switch,
};

pub(super) static LABEL_IN_SWITCH: Rule = Rule {
    name: "label-in-switch",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench switch has a label that no `goto` names.",
    explanation: "It is a misspelt `default`, or lacks `case` or the space after that. The switch never goes there.",
    example: Example::wrench(
        "switch (mode()) {\n    case 0: rest(); break;\n    defalt: flash();\n}",
        "switch (mode()) {\n    case 0: rest(); break;\n    default: flash();\n}",
    ),
    check: label_in_switch,
};

/// Labels from here on are looked up by hash, and smaller ones in a table.
const FIRST_HASHED_LABEL: u32 = 254;

fn switches(analysis: &Analysis) -> impl Iterator<Item = &[Case]> {
    analysis.hir.stmts.values().filter_map(|stmt| match &stmt.kind {
        StmtKind::Switch { cases, .. } => Some(&cases[..]),
        _ => None,
    })
}

fn negative_case(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for cases in switches(analysis) {
        let mut hashes = cases.iter().filter_map(|case| match analysis.key(case.label?)? {
            Constant::Number(Number::Int(hash)) => Some((case.label?, hash as u32)),
            _ => None,
        });
        if let Some((label, u32::MAX)) = hashes.find(|&(_, hash)| hash >= FIRST_HASHED_LABEL) {
            let message = "with a label of -1, no case of this switch matches on the device";
            cx.report(analysis.hir[label].range, message).help("give it another value");
        }
    }
}

fn loop_ends_switch(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, flow, .. } = cx.analysis;
    for cases in switches(analysis) {
        let Some(&last) = cases.last().and_then(|it| it.body.last()) else { continue };
        let innermost = super::control_flow::last_statements(analysis, last).last().unwrap_or(last);
        let is_loop = |it: StmtId| matches!(hir[it].kind, StmtKind::Loop(_) | StmtKind::ForEach(_));
        if is_loop(innermost) && flow.completes(last) {
            let start = hir[innermost].range.start();
            let keyword =
                analysis.tree.token_at(start).map_or(TextRange::empty(start), |it| it.range());
            let edit = insertion::statement_after(analysis, hir[last].range, "break;");
            cx.report(keyword, "after this loop, the device enters the switch again")
                .fix(Fix::safe("Add `break;`", [edit]));
        }
    }
}

fn label_in_switch(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    for &stmt in switches(analysis).flatten().flat_map(|case| &case.body) {
        let StmtKind::Label(label) = hir[stmt].kind else { continue };
        if !names.symbols.contains_idx(label) || !Flows::of(analysis).uses(label).is_empty() {
            continue;
        }
        let name = &hir[label].name;
        let message =
            format!("`{}:` is a label for `goto`, so the switch never goes here", name.text);
        let diagnostic = cx.report(name.range, message);
        match (mote_syntax::closest(&name.text, ["default"]), name.text.strip_prefix("case")) {
            (Some(keyword), _) => diagnostic.did_you_mean(Some(keyword)),
            (_, Some(value)) => diagnostic.did_you_mean(Some(&format!("case {value}"))),
            _ => diagnostic
                .fix(Fix::suggestion("Add `case`", [Edit::insert(name.range.start(), "case ")])),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn minus_one_spoils_a_switch_unless_a_large_label_comes_first() {
        check(
            &NEGATIVE_CASE,
            "enum { A = -1, B = -2 } switch (f()) { case 1: case «A»: } switch (f()) { case B: case A: }",
        );
    }

    #[test]
    fn loops() {
        check(
            &LOOP_ENDS_SWITCH,
            "switch (f()) { case 1: while (f()) {} case 2: if (f()) { «for» (;f();) {} } } switch (f()) { default: while (f()) {} break; }",
        );
    }

    #[test]
    fn labels() {
        check(
            &LABEL_IN_SWITCH,
            "switch (f()) { case 0: again: f(); goto again; «case1»: «defalt»: }",
        );
        check_fix(
            &LABEL_IN_SWITCH,
            "switch (f()) { case 0: case1: }",
            "switch (f()) { case 0: case 1: }",
        );
    }
}
