//! Names that come to nothing.

use mote_syntax::closest;
use rustc_hash::FxHashSet;

use crate::{
    Analysis, Constant, Level,
    hir::{BindingId, ExprId, ExprKind, NameRef, StmtKind},
    languages::melang::is_capitalised,
    library::ItemKind,
    resolve::{Access, Reference, Resolution, SymbolKind, Target},
    rules::{Category, Context, Example, Rule, names::MAX_ADVISED},
};

pub(super) static INVISIBLE_NAME: Rule = Rule {
    name: "invisible-name",
    level: Level::Error,
    category: Category::Failure,
    summary: "A function calls or looks into a variable from outside that it cannot see.",
    explanation: "In a function, only a name that starts with a capital letter is looked for at the top \
        level. Any other is a new variable, and nil. Capitalise the name, or capture it with \
        `$(name)`.",
    example: Example::melang(
        "sys = Import('sys');\n@Show(n) {\n    sys.print(n);\n}",
        "Sys = Import('sys');\n@Show(n) {\n    Sys.print(n);\n}",
    ),
    check: invisible_name,
};

pub(super) static UNASSIGNED_NAME: Rule = Rule {
    name: "unassigned-name",
    level: Level::Warning,
    category: Category::Other,
    summary: "A name is read that nothing assigns to.",
    explanation: "Reading it silently creates a variable that is nil. Usually the name is misspelt, or \
        belongs to another scope.",
    example: Example::melang("speed = 40;\nlimit = sped + 1;", "speed = 40;\nlimit = speed + 1;"),
    check: unassigned_name,
};

pub(super) static UNKNOWN_SET: Rule = Rule {
    name: "unknown-set",
    level: Level::Warning,
    category: Category::Other,
    summary: "`$` is given a name that is neither a set nor a variable.",
    explanation: "It then gives nil, and the script fails only where that is used.",
    example: Example::melang(
        "Lamp {\n    on;\n}\nlamp = $Lmap;",
        "Lamp {\n    on;\n}\nlamp = $Lamp;",
    ),
    check: unknown_set,
};

pub(super) static UNKNOWN_MODULE: Rule = Rule {
    name: "unknown-module",
    level: Level::Hint,
    category: Category::Other,
    summary: "`Import` names a library that mote does not have.",
    explanation: "Unless the name is misspelt, it is a native library. Its members are then not checked.",
    example: Example::melang("Sys = Import('sis');", "Sys = Import('sys');"),
    check: unknown_module,
};

pub(super) static NESTED_LABEL: Rule = Rule {
    name: "nested-label",
    level: Level::Error,
    category: Category::Other,
    summary: "A `goto` names a label inside a block.",
    explanation: "It reaches only the labels that stand directly in its function or file.",
    example: Example::melang(
        "{\n    again:\n    n = 1;\n}\ngoto again;",
        "again:\nn = 1;\ngoto again;",
    ),
    check: nested_label,
};

/// A read of a variable that nothing gives a value.
struct Unassigned<'a> {
    reference: Reference,
    name: &'a NameRef,
    /// A variable of the same name further out.
    hidden: Option<BindingId>,
    /// Whether it is called, indexed or asked for a member.
    is_looked_into: bool,
    is_set_name: bool,
}

/// Whether the argument at `position` of a call may be assigned to by it.
fn may_fill(
    analysis: &Analysis,
    references: &FxHashSet<BindingId>,
    call: ExprId,
    callee: ExprId,
    position: usize,
) -> bool {
    let hir = &analysis.hir;
    match (
        analysis.library_callee(call),
        analysis.names.binding(callee).and_then(|it| analysis.function_of(it)),
    ) {
        (Some(item), _) if item.origin.is_some() => true,
        (Some(item), _) => matches!(item.own_name(), "Watch" | "exec" | "udp_recv"),
        (_, Some(function)) => {
            hir[function].params.get(position).is_some_and(|it| references.contains(it))
        }
        _ => true,
    }
}

fn unassigned(analysis: &Analysis) -> Vec<Unassigned<'_>> {
    let Analysis { hir, names, .. } = analysis;
    let references: FxHashSet<_> =
        hir.functions.values().flat_map(|it| it.references.iter().copied()).collect();
    let (mut filled, mut looked_into, mut sets) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    filled.extend(
        hir.functions
            .values()
            .flat_map(|it| it.captures.iter().filter(|(inner, _)| references.contains(inner)))
            .filter_map(|&(_, value)| names.binding(value)),
    );
    for (id, expr) in hir.exprs.iter() {
        match expr.kind {
            ExprKind::Call { callee, ref args } => {
                looked_into.insert(callee);
                filled.extend(
                    args.iter()
                        .enumerate()
                        .filter(|&(position, _)| {
                            may_fill(analysis, &references, id, callee, position)
                        })
                        .filter_map(|(_, &it)| names.binding(it)),
                );
            }
            ExprKind::Index { object, .. } | ExprKind::Member { object, .. } => {
                _ = looked_into.insert(object)
            }
            ExprKind::New { callee, .. } => _ = sets.insert(callee),
            ExprKind::Assign { target, .. }
                if matches!(hir[hir.unwrap_parens(target)].kind, ExprKind::Logical { .. }) =>
            {
                filled.extend(hir.parts(target).filter_map(|it| names.binding(it)));
            }
            _ => {}
        }
    }
    let reads =
        names.references.iter().filter(|it| it.access == Access::Read).filter_map(|&reference| {
            let (name, binding) = (hir.name(reference.expr)?, names.binding(reference.expr)?);
            let symbol = &names.symbols[binding];
            let is_includers = symbol.scope == Resolution::FILE
                && analysis.library().is_outer_variable(&name.text);
            let is_empty = symbol.kind == SymbolKind::Variable
                && !symbol.is_reassigned
                && !filled.contains(&binding)
                && !is_includers
                && !hir.skipped_names.contains(&name.text);
            let mut around = names
                .scope_chain(symbol.scope)
                .skip(1)
                .filter_map(|it| names.declared_in(it, &name.text));
            let hidden = around.find(|&it| !names.is_in_struct(it, hir));
            is_empty.then(|| Unassigned {
                reference,
                name,
                hidden,
                is_looked_into: looked_into.contains(&reference.expr),
                is_set_name: sets.contains(&reference.expr),
            })
        });
    reads.collect()
}

fn report_hidden(cx: &mut Context<'_>, read: &Unassigned<'_>, hidden: BindingId) {
    let (text, is_top_level) =
        (&read.name.text, cx.analysis.names.symbols[hidden].scope == Resolution::FILE);
    let capitalise = if is_top_level && !is_capitalised(text) {
        "start its name with a capital letter, or "
    } else {
        ""
    };
    let declared = cx.analysis.hir[hidden].name.range;
    cx.report(
        read.name.range,
        format!("`{text}` is nil here: this function cannot see the one outside it"),
    )
    .related(declared, "the one outside")
    .help(format!("{capitalise}capture it with `$({text})`"));
}

fn invisible_name(cx: &mut Context<'_>) {
    for read in unassigned(cx.analysis).iter().filter(|it| it.is_looked_into) {
        read.hidden.into_iter().for_each(|hidden| report_hidden(cx, read, hidden));
    }
}

fn unassigned_name(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    let mut seen = FxHashSet::default();
    for (count, read) in unassigned(cx.analysis)
        .iter()
        .filter(|it| !it.is_set_name && seen.insert(names.binding(it.reference.expr)))
        .enumerate()
    {
        match read.hidden {
            Some(_) if read.is_looked_into => {}
            Some(hidden) => report_hidden(cx, read, hidden),
            None => {
                let in_scope = names
                    .scope_chain(read.reference.scope)
                    .flat_map(|it| &names.scopes[it].bindings)
                    .map(|&it| hir[it].name.text.as_str());
                let known = in_scope
                    .chain(cx.analysis.library().top_level().map(|(_, it)| it.name.as_str()))
                    .chain(["nil", "true", "false"]);
                let meant = (count < MAX_ADVISED).then(|| {
                    if read.name.text == "null" {
                        Some("nil")
                    } else {
                        closest(&read.name.text, known.filter(|&it| it != read.name.text))
                    }
                });
                cx.report(
                    read.name.range,
                    format!("nothing assigns to `{}`, so it is nil", read.name.text),
                )
                .did_you_mean(meant.flatten());
            }
        }
    }
}

fn unknown_set(cx: &mut Context<'_>) {
    let Analysis { hir, .. } = cx.analysis;
    let sets = || {
        hir.functions
            .values()
            .filter(|it| it.is_struct)
            .filter_map(|it| Some(hir[it.name?].name.text.as_str()))
    };
    for read in unassigned(cx.analysis)
        .iter()
        .filter(|it| it.is_set_name && it.hidden.is_none())
        .take(MAX_ADVISED)
    {
        if cx.analysis.library().find(&read.name.text).is_none() {
            cx.report(
                read.name.range,
                format!("there is no set `{}`, so this is nil", read.name.text),
            )
            .did_you_mean(closest(&read.name.text, sets()));
        }
    }
}

fn unknown_module(cx: &mut Context<'_>) {
    let (analysis @ Analysis { hir, names, .. }, library) = (cx.analysis, cx.analysis.library());
    for (id, expr) in
        hir.exprs.iter().filter(|&(id, _)| !matches!(names.target(id), Some(Target::Library(_))))
    {
        if let ExprKind::Call { args, .. } = &expr.kind
            && analysis.library_callee(id).is_some_and(|it| it.name == "Import")
            && let Some(Constant::Str(name)) =
                args.first().and_then(|&it| analysis.fact(it).constant.as_ref())
        {
            let modules = library
                .items()
                .filter(|(_, it)| matches!(it.kind, ItemKind::Module { .. }))
                .map(|(_, it)| it.name.as_str());
            let advice = closest(name, modules)
                .map(|it| format!("; did you mean `{it}`?"))
                .unwrap_or_default();
            cx.report(hir[args[0]].range, format!("mote has no library `{name}`{advice}"));
        }
    }
}

fn nested_label(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    let bodies = hir.functions.values().filter_map(|it| {
        if let StmtKind::Block(stmts) = &hir[it.body].kind { Some(stmts) } else { None }
    });
    let reachable: FxHashSet<_> = bodies
        .chain([&hir.main])
        .flatten()
        .filter_map(
            |&it| if let StmtKind::Label(label) = hir[it].kind { Some(label) } else { None },
        )
        .collect();
    for stmt in hir.stmts.values() {
        if let StmtKind::Goto(name) = stmt.kind
            && let Some(label) = names.binding(name).filter(|it| !reachable.contains(it))
        {
            cx.report(hir[name].range, "`goto` cannot reach a label inside a block")
                .related(hir[label].name.range, "the label");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn names_from_outside() {
        let source = "low = []; High = [];\n@F(p) { @g() { return [«g»(), «p»[0]]; } return [«low»[0], High[0], p[0], low]; }\n@G() $(low) { return low[0]; }";
        check(&INVISIBLE_NAME, source);
        check(
            &UNASSIGNED_NAME,
            "low = 1; @F() { return [«low», low, Later, this, args]; } Later = «Nothing»;",
        );
    }

    #[test]
    fn a_reference_may_be_what_assigns() {
        check(
            &UNASSIGNED_NAME,
            "@F(a, &b) { b = a; } F(«x», y); ok = 1; ok && z = 1; @G() $(&w) { w = 1; } all = [y, z, w, EVAL_DATA];",
        );
        check_fix(&UNASSIGNED_NAME, "a = null;", "a = nil;");
    }

    #[test]
    fn sets() {
        check(
            &UNKNOWN_SET,
            "low {} kind = 'low'; @F(k) { return [$low, $k, $File, $«Other»]; } a = $kind;",
        );
    }
}
