//! Code that Melang's own interpreter gets wrong. mote runs it as it reads.

use mote_syntax::{Edit, Fix, SyntaxKind, TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::faults;
use crate::{
    Analysis, Level,
    hir::{BindingId, ExprKind, StmtKind},
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule},
};

pub static INTERPRETER_CRASH: Rule = Rule {
    name: "interpreter-crash",
    level: Level::Warning,
    category: Category::Other,
    summary: "Melang's own interpreter crashes on this code.",
    explanation: "That is so for a needless `;`, for empty parentheses as a value or a condition, for a \
        `case` without statements, for capturing a name that has no value yet, for an operator's \
        hook, for the value of an assignment to a watched variable, for an array that only a \
        capture holds, and sometimes for `F()()`. A run also warns when the least int is divided by \
        -1. mote runs all of these.",
    example: Example::melang("@F() {};", "@F() {}"),
    check: interpreter_crash,
};

pub static INTERPRETER_QUIRK: Rule = Rule {
    name: "interpreter-quirk",
    level: Level::Warning,
    category: Category::Other,
    summary: "Melang's own interpreter does not do what this code says.",
    explanation: "It runs only the first expression of a statement with commas, shares every parameter \
        after one with `&`, tests the other parts of a `for` that has no condition, does not end \
        a comment at `**/`, and refuses CRLF line ends. It overwrites a variable that is a negative \
        index, refuses a set as a value, keeps `File` in the function that imports it, inverts \
        `reg_equal` and lacks `bin2hex`. A run also warns about ordering `''`, printing more than \
        4,095 bytes, several results of `reg_match`, a line end or a large int in JSON, an HTTP \
        status from 404 on, and a negative `lseek`. mote does what the code says.",
    example: Example::melang("a = 1, b = 2;", "a = 1;\nb = 2;"),
    check: interpreter_quirk,
};

fn interpreter_crash(cx: &mut Context<'_>) {
    faults::crashes(cx);
    let Analysis { hir, names, tree, .. } = cx.analysis;
    let mut lists = vec![&hir.main];
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::Block(stmts) => lists.push(stmts),
            StmtKind::Switch { cases, .. } => {
                lists.extend(cases.iter().map(|it| &it.body));
                for case in cases.iter().filter(|it| it.body.is_empty() && it.label.is_some()) {
                    cx.report(
                        case.range,
                        "Melang crashes when a `case` without statements matches",
                    )
                    .fix(Fix::safe(
                        "Give it an empty block",
                        [Edit::insert(case.range.end(), " {}")],
                    ));
                }
            }
            StmtKind::If { branches, .. } => branches
                .iter()
                .map(|it| hir[it.0].range)
                .filter(|it| it.is_empty() && tree.errors().is_empty())
                .for_each(|it| _ = cx.report(it, "Melang crashes on an empty condition")),
            _ => {}
        }
    }
    for stmt in lists.into_iter().flatten().map(|&it| &hir[it]) {
        if !matches!(stmt.kind, StmtKind::Empty) || stmt.range.is_empty() {
            continue;
        }
        // `done: ;` and `case 1: ;` need some statement.
        let follows_colon =
            tree.token_before(stmt.range.start()).is_some_and(|it| it.kind() == SyntaxKind::Colon);
        let fix = if follows_colon {
            Fix::safe("Replace with `{}`", [Edit::replace(stmt.range, "{}")])
        } else {
            Fix::safe("Remove `;`", [Edit::delete(stmt.range)])
        };
        cx.report(stmt.range, "Melang crashes on a needless `;`").fix(fix);
    }
    for expr in hir.exprs.values() {
        match expr.kind {
            ExprKind::Paren(inner) if hir[inner].range.is_empty() => {
                // It may as well stand for `[]`, or for a value that was left out.
                cx.report(expr.range, "Melang crashes on `()`")
                    .fix(Fix::suggestion("Write `(nil)`", [Edit::replace(expr.range, "(nil)")]));
            }
            ExprKind::Call { callee, .. } if matches!(hir[callee].kind, ExprKind::Call { .. }) => {
                cx.report(expr.range, "Melang may crash on calling a result directly")
                    .help("assign the function to a variable first");
            }
            _ => {}
        }
    }
    for function in hir.functions.values() {
        for name in function
            .name
            .map(|it| &hir[it].name)
            .into_iter()
            .filter(|it| it.text.starts_with("__") && it.text.ends_with("_operator__"))
        {
            cx.report(name.range, "Melang crashes on the operators of a type that has a hook");
        }
        for &(_, value) in &function.captures {
            let is_later = |it: BindingId| {
                let is_beside = function
                    .name
                    .is_some_and(|own| names.symbols[own].scope == names.symbols[it].scope);
                is_beside
                    && names.symbols[it].kind == SymbolKind::Variable
                    && hir[it].name.range.start() >= hir[value].range.start()
            };
            if names.binding(value).is_some_and(is_later) {
                cx.report(
                    hir[value].range,
                    "Melang crashes on capturing a name that has no value yet",
                );
            }
        }
    }
}

fn interpreter_quirk(cx: &mut Context<'_>) {
    faults::quirks(cx);
    let Analysis { hir, text, tree, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            &StmtKind::Expr(expr)
                if let ExprKind::Intrinsic { name: "#last", args, .. } = &hir[expr].kind
                    && args.len() > 1
                    && stmt.range != hir[expr].range =>
            {
                cx.report(
                    TextRange::new(hir[args[1]].range.start(), hir[expr].range.end()),
                    "Melang runs only what stands before the first comma",
                )
                .help("make a statement of each");
            }
            StmtKind::Loop(it)
                if it.condition.is_none() && !(it.init.is_empty() && it.step.is_empty()) =>
            {
                cx.report(
                    TextRange::at(stmt.range.start(), TextSize::of("for")),
                    "without a condition, Melang tests the value of the other parts",
                )
                .help("write `true` as the condition");
            }
            _ => {}
        }
    }
    for function in hir.functions.values() {
        let references: FxHashSet<_> = function.references.iter().collect();
        for list in [function.params.to_vec(), function.captures.iter().map(|it| it.0).collect()] {
            let after_first = list.iter().skip_while(|it| !references.contains(it));
            for name in after_first
                .filter(|it| !references.contains(it))
                .map(|&it| &hir[it].name)
                .filter(|it| !it.range.is_empty())
            {
                cx.report(
                    name.range,
                    format!("Melang shares `{}` too, since it follows one with `&`", name.text),
                )
                .help("put those with `&` last");
            }
        }
    }
    for &comment in tree.comments().iter().filter(|&&it| {
        text[it].len() > 4 && text[it].starts_with("/*") && text[it].ends_with("**/")
    }) {
        let end = comment.end() - TextSize::of("*/");
        cx.report(
            TextRange::new(end - TextSize::of('*'), comment.end()),
            "`**/` does not end a comment in Melang",
        )
        .fix(Fix::safe("Add a space", [Edit::insert(end, " ")]));
    }
    if text.contains('\r')
        && let Some(blank) = tree
            .root()
            .leaves()
            .find(|it| it.kind() == SyntaxKind::Whitespace && it.text().contains('\r'))
    {
        cx.report(TextRange::empty(blank.range().start()), "Melang refuses CRLF line ends")
            .help("save the file with LF line ends");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn crashes() {
        check(
            &INTERPRETER_CRASH,
            "a = «()»;«;» while (a); switch (a) { «case 1:» case 2: «F()()»; } @F() $(a, «b») {} b = 1; @«__int_plus_operator__»() {}",
        );
    }

    #[test]
    fn quirks() {
        check(
            &INTERPRETER_QUIRK,
            "a = 1, «b = 2»; for (a = 1, b = 2; a; ) {} for (;;) {} «for» (;; a++) {} @F(a, &b, «c») { return args; } /* x «**/»",
        );
    }
}
