//! Things said twice.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{Category, Context, Example, Rule};
use crate::{
    Analysis, Constant, Level, Number,
    hir::{ExprId, ExprKind, Namespace, StmtKind},
};

pub(super) static DUPLICATE_DECLARATION: Rule = Rule {
    name: "duplicate-declaration",
    level: Level::Error,
    category: Category::Other,
    summary: "A name is declared twice in one scope.",
    explanation: "An inner block may reuse a name, but one scope holds each name once. A `global` \
        belongs to the file's scope wherever it is declared.",
    example: Example::zslip(
        "let mode = 1;\nlet mode = 2;\nprint(mode);",
        "let mode = 1;\nmode = 2;\nprint(mode);",
    ),
    check: duplicate_declaration,
};

pub(super) static DUPLICATE_CASE: Rule = Rule {
    name: "duplicate-case",
    level: Level::Warning,
    category: Category::Other,
    summary: "Two cases of a `switch` have the same label.",
    explanation: "The first one always matches, so the second is never chosen.",
    example: Example::zslip(
        "switch (input()) {\n    case 'on':\n    case 'on':\n        print(1);\n}",
        "switch (input()) {\n    case 'on':\n    case 'ON':\n        print(1);\n}",
    ),
    check: duplicate_case,
};

pub(super) static DUPLICATE_KEY: Rule = Rule {
    name: "duplicate-key",
    level: Level::Warning,
    category: Category::Other,
    summary: "A map literal has the same key twice.",
    explanation: "The later value replaces the earlier one.",
    example: Example::zslip(
        "print({red: 2, green: 3, red: 4});",
        "print({red: 2, green: 3, blue: 4});",
    ),
    check: duplicate_key,
};

fn duplicate_declaration(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    // Where functions and labels have namespaces of their own, the first of two simply wins.
    for &(second, first) in
        names.duplicates.iter().filter(|it| names.symbols[it.0].namespace == Namespace::Value)
    {
        let name = &hir[second].name;
        let is_global = names.symbols[first].is_global || names.symbols[second].is_global;
        let scope = if is_global { "the file's scope" } else { "this scope" };
        cx.report(name.range, format!("`{}` is already declared in {scope}", name.text))
            .related(hir[first].name.range, "first declared here");
    }
}

fn duplicate_case(cx: &mut Context<'_>) {
    for stmt in cx.analysis.hir.stmts.values() {
        if let StmtKind::Switch { cases, .. } = &stmt.kind {
            report_repeats(cx, "case", cases.iter().filter_map(|case| case.label));
        }
    }
}

fn duplicate_key(cx: &mut Context<'_>) {
    for expr in cx.analysis.hir.exprs.values() {
        if let ExprKind::Map(entries) = &expr.kind {
            report_repeats(cx, "key", entries.iter().map(|&(key, _)| key));
        }
    }
}

/// A key in a form that can be hashed.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Text(SmolStr),
    Int(i64),
    Other(String),
}

fn identity(key: Constant) -> Identity {
    match key {
        Constant::Str(text) => Identity::Text(text),
        Constant::Number(Number::Int(int)) => Identity::Int(int),
        other => Identity::Other(format!("{other:?}")),
    }
}

fn report_repeats(cx: &mut Context<'_>, what: &str, exprs: impl Iterator<Item = ExprId>) {
    let analysis = cx.analysis;
    let mut seen = FxHashMap::default();
    for expr in exprs {
        let Some(constant) = &analysis.fact(expr).constant else { continue };
        let first = *seen.entry(identity(analysis.dialect().key(constant))).or_insert(expr);
        if first != expr {
            let message = format!("duplicate {what} {}", analysis.dialect().show(constant));
            cx.report(analysis.hir[expr].range, message)
                .related(analysis.hir[first].range, "first used here");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn declarations() {
        check(&DUPLICATE_DECLARATION, "let a, «a»; fn «a»(p, «p») { let a; { let a; } }");
        check(&DUPLICATE_DECLARATION, "let a; { let global «a»; let global b; } let «b»;");
    }

    #[test]
    fn labels_and_keys_are_compared_by_value() {
        check(
            &DUPLICATE_CASE,
            "const ON = 1; switch (input()) { case 1: case '1': case «ON»: case «1.0»: }",
        );
        check(
            &DUPLICATE_KEY,
            "let m = {a: 1, «'a'»: 2, 2: 0, [«1 + 1»]: 0, [input()]: 0, [input()]: 0};",
        );
    }
}
