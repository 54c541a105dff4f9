//! What wrench's compiler and linker refuse, beyond the grammar.

use mote_syntax::{Edit, Fix, Language};
use rustc_hash::FxHashSet;

use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, Namespace, StmtKind},
    resolve::Access,
    rules::{Category, Context, Example, Rule, names::unresolved},
};

pub(super) static NON_STRICT_SCRIPT: Rule = Rule {
    name: "non-strict-script",
    level: Level::Error,
    category: Category::WrongMode(Language::WrenchNoStrict),
    summary: "A wrench script is written for non-strict mode, and is checked in strict mode.",
    explanation: "Older scripts declare variables by using them, which needs a compiler option that \
        the source does not show. If your firmware sets it, pass `--lang wrench-nostrict`, or give \
        the files `language = \"wrench-nostrict\"` under `[[overrides]]` in `mote.toml`. Otherwise add `var`.",
    example: Example::wrench(
        "speed = 40;\nlimit = speed * 2;",
        "var speed = 40;\nvar limit = speed * 2;",
    ),
    check: non_strict_script,
};

pub(super) static LITERAL_REQUIRED: Rule = Rule {
    name: "literal-required",
    level: Level::Error,
    category: Category::Other,
    summary: "wrench takes only a literal or an enum's member here.",
    explanation: "That goes for a `case` label, which cannot even have a sign, and for the value of \
        an enum's member. A variable as the key in a hash literal needs parentheses.",
    example: Example::wrench(
        "var key = 1;\nvar table = {key: 2};",
        "var key = 1;\nvar table = {(key): 2};",
    ),
    check: literal_required,
};

fn non_strict_script(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let undeclared: Vec<_> =
        unresolved(analysis).filter(|(_, name)| name.namespace == Namespace::Value).collect();
    let Some((first, _)) = undeclared.first() else { return };
    let alone: FxHashSet<_> = hir
        .stmts
        .values()
        .filter_map(|it| if let StmtKind::Expr(expr) = it.kind { Some(expr) } else { None })
        .collect();
    let introduced =
        undeclared.iter().filter(|(it, _)| it.access != Access::Read || alone.contains(&it.expr));
    let count = introduced.map(|(_, name)| &name.text).collect::<FxHashSet<_>>().len();
    let declared = hir
        .exprs
        .iter()
        .filter(|&(id, _)| hir.name(id).is_some_and(|it| it.declares.is_some()))
        .count();
    // A misspelling or two among many declarations are mistakes; more than that is a style.
    if count > 2 || count > declared {
        cx.report(
            hir[first.expr].range,
            "this script declares variables without `var`, so it needs `--lang wrench-nostrict`",
        )
        .help("or, in mote.toml: [[overrides]] with `files` and `language = \"wrench-nostrict\"`, which `mote init` writes");
    }
}

fn literal_required(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let is_variable = |expr: ExprId| {
        matches!(hir[expr].kind, ExprKind::Name(_))
            && names.target(expr).is_some()
            && analysis.fact(expr).constant.is_none()
    };
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::Switch { cases, .. } => {
                for label in cases.iter().filter_map(|case| case.label) {
                    if is_variable(label)
                        || !matches!(
                            hir[label].kind,
                            ExprKind::Literal(_) | ExprKind::Name(_) | ExprKind::Missing
                        )
                    {
                        cx.report(
                            hir[label].range,
                            "a `case` label is one literal or an enum's member, without a sign",
                        );
                    }
                }
            }
            StmtKind::Declare(member) if is_variable(member.values[0]) => {
                cx.report(hir[member.values[0]].range, "an enum's value cannot be a variable");
            }
            _ => {}
        }
    }
    for expr in hir.exprs.values() {
        let ExprKind::Map(entries) = &expr.kind else { continue };
        for range in
            entries.iter().filter(|&&(key, _)| is_variable(key)).map(|&(key, _)| hir[key].range)
        {
            // In `{key: 2}`, the string "key" may be meant.
            cx.report(range, "a variable as a key needs parentheses")
                .fix(Fix::suggestion("Add parentheses", Edit::enclose(range, "(", ")")));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Environment,
        rules::{
            Levels,
            fixture::{check, check_fix},
        },
    };

    #[test]
    fn a_style_is_reported_once_and_a_slip_as_itself() {
        let findings = |source| {
            let found = Analysis::new(source, Environment::standard(Language::Wrench))
                .diagnostics(&Levels::default());
            found.iter().map(|it| it.rule.name).collect::<Vec<_>>()
        };
        assert_eq!(
            findings("a = 1; b = a; print(a, b); break;"),
            ["non-strict-script", "misplaced-jump"]
        );
        assert_eq!(findings("struct S { x; y; }")[0], "non-strict-script");
        assert_eq!(findings("var total = 0; totl = total;"), ["undefined-name"]);
    }

    #[test]
    fn literals() {
        check(
            &LITERAL_REQUIRED,
            "var v; enum { A = 1, B = A, C = «v» } switch (v) { case A: case «-1»: case «v»: } v = {A: 1, «v»: 2};",
        );
        check_fix(&LITERAL_REQUIRED, "var v; v = {v: 2};", "var v; v = {(v): 2};");
    }
}
