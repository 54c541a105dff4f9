//! Code that reads well, and that CovScript's compiler refuses.

use mote_syntax::{Edit, Fix, Language, SyntaxKind};
use rustc_hash::FxHashMap;

use super::hidden_by;
use crate::{
    Analysis, Constant, Level, Number,
    hir::{BindingId, ExprKind, StmtKind},
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule},
};

pub(super) static REFUSED_FORM: Rule = Rule {
    name: "refused-form",
    level: Level::Error,
    category: Category::Other,
    summary: "CovScript's compiler refuses this, although its grammar seems to allow it.",
    explanation: "It cannot call the result of `f()` directly, read an integer beyond 64 bits, or \
        import under another name what it has imported. A loop's variable and a lambda's \
        parameter cannot have the name of a constant or a built-in. In a method, the variable of \
        a `for` and a lambda's parameter cannot have that of an earlier member.",
    example: Example::covscript(
        "foreach type in {\"led\", \"fan\"} do system.out.println(type)",
        "foreach kind in {\"led\", \"fan\"} do system.out.println(kind)",
    ),
    check: refused_form,
};

fn refused_form(cx: &mut Context<'_>) {
    if cx.analysis.environment.language == Language::CovScript {
        expressions(cx);
        variables(cx);
        imports(cx);
    }
}

fn expressions(cx: &mut Context<'_>) {
    let Analysis { hir, tree, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        match &expr.kind {
            &ExprKind::Call { callee, .. }
                if let ExprKind::Call { args, .. } = &hir[callee].kind
                    && args.is_empty() =>
            {
                cx.report(expr.range, "CovScript cannot read a call right after `()`")
                    .fix(Fix::safe("Add parentheses", Edit::enclose(hir[callee].range, "(", ")")));
            }
            ExprKind::Literal(Constant::Number(Number::Float(_)))
                if tree
                    .token_before(expr.range.end())
                    .is_some_and(|it| it.kind() == SyntaxKind::Int) =>
            {
                cx.report(expr.range, "this integer does not fit in 64 bits")
                    .fix(Fix::safe("Make it a float", [Edit::insert(expr.range.end(), ".0")]));
            }
            _ => {}
        }
    }
}

/// The compiler reads these names as expressions, before it knows that they are being declared.
fn variables(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    for stmt in hir.stmts.values() {
        match &stmt.kind {
            StmtKind::ForEach(it) => {
                it.variables.bindings.iter().for_each(|&name| _ = constant_clash(cx, name))
            }
            StmtKind::Loop(it) => {
                let definitions = it.init.iter().flat_map(|it| match &hir[*it].kind {
                    StmtKind::Group(parts) => parts,
                    _ => std::slice::from_ref(it),
                });
                for &definition in definitions {
                    if let StmtKind::Declare(it) = &hir[definition].kind {
                        it.bindings.iter().for_each(|&name| any_clash(cx, name));
                    }
                }
            }
            _ => {}
        }
    }
    for lambda in
        hir.functions.values().filter(|it| it.name.is_none() && !it.is_variadic && !it.is_struct)
    {
        lambda.params.iter().for_each(|&name| any_clash(cx, name));
    }
}

/// Tells whether there is one.
fn constant_clash(cx: &mut Context<'_>, binding: BindingId) -> bool {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let name = &hir[binding].name;
    let library = analysis.library();
    let is_built_in = |it| library[it].is_built_in && !library[it].needs_import();
    let what = match hidden_by(analysis, binding) {
        Some(outer) if names.is_lexical(outer) => "a constant",
        None if library.find(&name.text).is_some_and(is_built_in) => "built in",
        _ => return false,
    };
    cx.report(
        name.range,
        format!("`{}` is {what}, so CovScript cannot declare it here", name.text),
    )
    .help("choose another name");
    true
}

fn any_clash(cx: &mut Context<'_>, binding: BindingId) {
    if !constant_clash(cx, binding)
        && let Some(member) = super::hidden_member(cx.analysis, binding)
    {
        let hir = &cx.analysis.hir;
        let name = &hir[binding].name;
        cx.report(
            name.range,
            format!("CovScript reads this as `this.{}`, and cannot declare that", name.text),
        )
        .related(hir[member].name.range, "the member")
        .help("choose another name");
    }
}

fn imports(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    let mut imported = FxHashMap::default();
    for stmt in hir.stmts.values() {
        let StmtKind::Import { name, path } = &stmt.kind else { continue };
        let (Some(package), Some(symbol)) = (path.first(), names.symbols.get(*name)) else {
            continue;
        };
        let alias = &hir[*name].name;
        if alias.range == package.range && matches!(symbol.kind, SymbolKind::Import(_)) {
            imported.insert(&package.text, symbol.scope);
        } else if imported
            .get(&package.text)
            .is_some_and(|&home| names.scope_chain(symbol.scope).any(|it| it == home))
        {
            let path: Vec<_> = path.iter().map(|it| it.text.as_str()).collect();
            cx.report(
                package.range,
                format!(
                    "`{}` is imported already, so CovScript cannot import it under another name",
                    package.text
                ),
            )
            .help(format!("write `constant {} = {}`", alias.text, path.join(".")));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn expressions() {
        check(
            &REFUSED_FORM,
            "«f()(1)»; f(1)(2); (f())(1); f()[0](1); «9223372036854775808»; 9223372036854775807; 1.5",
        );
        check_fix(&REFUSED_FORM, "o.f()(1)", "(o.f())(1)");
    }

    #[test]
    fn names() {
        check(
            &REFUSED_FORM,
            "constant n = 1; foreach «n» in {} do 1; for «list» = 0, true, 1 do 1; [](«type», regex) -> 1",
        );
        check(&REFUSED_FORM, "function f(type); foreach type in {} do 1; end");
        check(
            &REFUSED_FORM,
            "struct s; var x = 1, g = [](x) -> x; function f(); for «x» = 0, true, 1 do [](y) -> 1; [](«x») -> 1; end
             function h(x); [](x) -> 1; end; var y = 1; end",
        );
    }

    #[test]
    fn imports() {
        check(&REFUSED_FORM, "import regex as a; import regex; import «regex» as b");
    }
}
