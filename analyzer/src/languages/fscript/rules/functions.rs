//! Functions that cannot be called, and code that the device drops.

use crate::{
    Analysis, Level,
    hir::{ExprKind, Namespace, StmtId, StmtKind},
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule},
};

/// The most statements in a block, and the most arguments in a call.
const MAX_ITEMS: usize = 128;
const MAX_NAME_BYTES: usize = 31;

pub(super) static REDEFINED_FUNCTION: Rule = Rule {
    name: "redefined-function",
    level: Level::Error,
    category: Category::Other,
    summary: "Two fscript functions have one name.",
    explanation: "fscript refuses the whole script.",
    example: Example::fscript(
        "function scale(v) {\n    return v * 2\n}\nfunction scale(v) {\n    return v * 3\n}\nprint(scale(1))",
        "function scale(v) {\n    return v * 3\n}\nprint(scale(1))",
    ),
    check: redefined_function,
};

pub(super) static HIDDEN_FUNCTION: Rule = Rule {
    name: "hidden-function",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript function is never called, because of its name.",
    explanation: "A function of the library or the host wins over the script's own, and the device never \
        finds a name of more than 31 bytes. On the desk, the GUI's functions do not win.",
    example: Example::fscript(
        "function clamp(v) {\n    return min(v, 100)\n}\nprint(clamp(130, 0, 100))",
        "function limit(v) {\n    return min(v, 100)\n}\nprint(limit(130))",
    ),
    check: hidden_function,
};

pub(super) static STATEMENT_LIMIT: Rule = Rule {
    name: "statement-limit",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript block has more than 128 statements, or a call more than 128 arguments.",
    explanation: "The device drops the rest without a word. Move some into a function, or into `if (true) { ... }`.",
    example: Example::fscript(
        "table = array_create(\n\x20   0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,\n\
         \x20   0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,\n\
         \x20   0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,\n\
         \x20   0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,\n\
         \x20   1\n)",
        "table = array_create_repeated(0, 128)\narray_push(table, 1)",
    ),
    check: statement_limit,
};

fn redefined_function(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    for &(second, first) in
        names.duplicates.iter().filter(|it| names.symbols[it.0].namespace == Namespace::Function)
    {
        let name = &hir[second].name;
        cx.report(name.range, format!("`{}` is already defined", name.text))
            .related(hir[first].name.range, "first defined here");
    }
}

fn hidden_function(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    for (binding, _) in
        names.symbols.iter().filter(|(_, it)| matches!(it.kind, SymbolKind::Function(_)))
    {
        let (name, library) = (&hir[binding].name, analysis.library());
        let reason = match library.find(&name.text).filter(|&it| library[it].signature().is_some())
        {
            Some(_) if library.overriding(&name.text).is_some() => {
                "the library has a function of that name"
            }
            Some(_) => "a device with a GUI has a function of that name",
            None if name.text.len() > MAX_NAME_BYTES => {
                "the device finds no name of more than 31 bytes"
            }
            None => continue,
        };
        cx.report(name.range, format!("this `{}` is never called: {reason}", name.text));
    }
}

fn statement_limit(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    let blocks = hir
        .stmts
        .values()
        .filter_map(|it| if let StmtKind::Block(stmts) = &it.kind { Some(stmts) } else { None });
    let counts = |it: &&StmtId| !matches!(hir[**it].kind, StmtKind::Empty | StmtKind::Function(_));
    for &dropped in
        blocks.chain([&hir.main]).filter_map(|stmts| stmts.iter().filter(counts).nth(MAX_ITEMS))
    {
        cx.report(
            hir[dropped].range,
            format!("the device drops every statement after the {MAX_ITEMS}th, from here on"),
        );
    }
    // Each condition and each block of a chain is an argument of one `if`.
    for stmt in hir.stmts.values() {
        if let StmtKind::If { branches, otherwise } = &stmt.kind
            && let Some(dropped) =
                branches.iter().map(|it| it.1).chain(*otherwise).nth(MAX_ITEMS / 2)
        {
            cx.report(
                hir[dropped].range,
                format!(
                    "the device drops every branch after the {}th, from here on",
                    MAX_ITEMS / 2
                ),
            );
        }
    }
    for expr in hir.exprs.values() {
        if let ExprKind::Call { args, .. } = &expr.kind
            && let Some(&dropped) = args.get(MAX_ITEMS)
        {
            cx.report(
                hir[dropped].range,
                format!("the device drops every argument after the {MAX_ITEMS}th, from here on"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn names() {
        check(&REDEFINED_FUNCTION, "function f() {} f = 1 function «f»(a) {}");
        check(
            &HIDDEN_FUNCTION,
            "function «max»() {} function «open»() {} function RET_OK() {} function «a_name_of_thirty_two_bytes_in_all»() {}",
        );
    }

    #[test]
    fn each_block_has_its_own_count() {
        let full = "f();; ".repeat(MAX_ITEMS);
        check(&STATEMENT_LIMIT, &format!("function g() {{ {full} }} {full} «g()» g()"));
        let chain = "if (a) {} else ".repeat(MAX_ITEMS / 2);
        check(&STATEMENT_LIMIT, &format!("{chain} «{{}}»"));
    }
}
