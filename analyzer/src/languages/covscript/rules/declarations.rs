//! What may be declared where, and what a function can see.

use mote_syntax::{Edit, Fix, Language};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, FunctionId, StmtId, StmtKind},
    resolve::{Resolution, ScopeId, SymbolKind},
    rules::{Category, Context, Example, Rule},
};

pub(super) static CALLER_SCOPE: Rule = Rule {
    name: "caller-scope",
    level: Level::Warning,
    category: Category::Other,
    summary: "A CovScript function uses a name that it can find only among the variables of a caller.",
    explanation: "It fails whenever it is called from elsewhere. A function in a namespace reaches its \
        siblings through the namespace's name, and a method reaches later and inherited members \
        through `this`. A lambda captures nothing, so one that is returned loses the variables \
        around it.",
    example: Example::covscript(
        "namespace shapes\n    var unit = \"cm\"\n    function label(n)\n        return to_string(n) + unit\n    end\nend\nsystem.out.println(shapes.label(3))",
        "namespace shapes\n    var unit = \"cm\"\n    function label(n)\n        return to_string(n) + shapes.unit\n    end\nend\nsystem.out.println(shapes.label(3))",
    ),
    check: caller_scope,
};

pub(super) static CONSTANT_REQUIRED: Rule = Rule {
    name: "constant-required",
    level: Level::Error,
    category: Category::Other,
    summary: "The value of a CovScript `constant` or `case` is known only to a run.",
    explanation: "It must be known when the script is compiled: made of literals, earlier constants and pure \
        library calls. Variables, the script's own functions, `new` and `.size` are none of those.",
    example: Example::covscript(
        "var width = 4\nconstant AREA = width * width\nsystem.out.println(AREA)",
        "constant WIDTH = 4\nconstant AREA = WIDTH * WIDTH\nsystem.out.println(AREA)",
    ),
    check: constant_required,
};

pub(super) static MISPLACED_STATEMENT: Rule = Rule {
    name: "misplaced-statement",
    level: Level::Error,
    category: Category::Other,
    summary: "A CovScript struct or namespace holds a statement that declares nothing.",
    explanation: "A struct holds variables, constants and functions. A namespace may also hold imports, \
        `using`, structs and namespaces. Code for a new instance belongs in `initialize`.",
    example: Example::covscript(
        "struct lamp\n    system.out.println(\"new\")\nend\nnew lamp",
        "struct lamp\n    function initialize()\n        system.out.println(\"new\")\n    end\nend\nnew lamp",
    ),
    check: misplaced_statement,
};

pub(super) static BUILTIN_REDEFINED: Rule = Rule {
    name: "builtin-redefined",
    level: Level::Error,
    category: Category::Other,
    summary: "A global of a CovScript file has a built-in's name.",
    explanation: "Names such as `list`, `type` and `range` are globals already. Inside a block or a function \
        they can be declared again.",
    example: Example::covscript(
        "var list = {1, 2}\nsystem.out.println(list)",
        "var items = {1, 2}\nsystem.out.println(items)",
    ),
    check: builtin_redefined,
};

fn caller_scope(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let namespaces = namespace_names(analysis);
    let declared: FxHashSet<_> = hir.bindings.values().map(|it| &it.name.text).collect();
    let has_using = names.scopes.values().any(|it| it.has_using);
    let returned: FxHashSet<_> = hir
        .functions
        .values()
        .flat_map(|it| it.returns.iter().flatten())
        .filter_map(|&it| match hir[hir.unwrap_parens(it)].kind {
            ExprKind::Function(lambda) => Some(lambda),
            _ => None,
        })
        .collect();
    for reference in
        names.references.iter().filter(|it| names.is_dynamic(it.expr) && !names.is_open)
    {
        let (Some(name), Some(function)) =
            (hir.name(reference.expr), names.scopes[reference.scope].function)
        else {
            continue;
        };
        let qualifier = match names.binding(reference.expr) {
            None if names.target(reference.expr).is_some() || !declared.contains(&name.text) => {
                continue;
            }
            None => None,
            Some(binding) if names.symbols[binding].scope == Resolution::FILE => continue,
            Some(binding) if names.is_in_struct(binding, hir) => Some("this"),
            Some(binding)
                if let Some(&namespace) = namespaces.get(&names.symbols[binding].scope) =>
            {
                match has_using {
                    true => continue,
                    false => Some(namespace),
                }
            }
            Some(_) if returned.contains(&function) => None,
            Some(_) => continue,
        };
        let diagnostic = cx.report(
            name.range,
            format!("`{}` is not visible here, and is found only if a caller has it", name.text),
        );
        if let Some(qualifier) = qualifier {
            diagnostic.fix(Fix::suggestion(
                format!("Write `{qualifier}.{}`", name.text),
                [Edit::insert(name.range.start(), format!("{qualifier}."))],
            ));
        }
    }
}

/// The name of each namespace, by its scope.
fn namespace_names(Analysis { hir, names, .. }: &Analysis) -> FxHashMap<ScopeId, &str> {
    let named = names.symbols.iter().filter_map(|(binding, symbol)| match symbol.kind {
        SymbolKind::Namespace(scope) => Some((scope, hir[binding].name.text.as_str())),
        _ => None,
    });
    named.collect()
}

fn constant_required(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        let (values, what): (Vec<_>, _) = match &stmt.kind {
            StmtKind::Declare(it) if it.is_constant => (it.values.to_vec(), "a constant"),
            StmtKind::Switch { cases, .. } => {
                (cases.iter().filter_map(|it| it.label).collect(), "a `case`")
            }
            _ => continue,
        };
        let obstacle = |part| Some((part, known_only_to_a_run(analysis, part)?));
        for (part, kind) in values.into_iter().filter_map(|it| hir.parts(it).find_map(obstacle)) {
            cx.report(hir[part].range, format!("{what} cannot depend on {kind}"));
        }
    }
}

/// What `expr` is, if that surely keeps the compiler from working it out.
fn known_only_to_a_run(analysis: &Analysis, expr: ExprId) -> Option<&'static str> {
    let Analysis { hir, names, environment, .. } = analysis;
    let symbol = names.binding(expr).map(|it| &names.symbols[it]);
    if symbol.is_some_and(|it| !it.is_constant) {
        return Some("a variable");
    }
    let is_left_to_the_run = |name: &str| {
        matches!(name, "clone" | "math.rand" | "math.randint" | "runtime.time" | "system.getenv")
    };
    match &hir[expr].kind {
        _ if environment.language != Language::CovScript => None,
        ExprKind::Name(_) if names.function(expr).is_some() => Some("a function or a struct"),
        ExprKind::New { .. } => Some("`new`"),
        ExprKind::Call { .. } if is_left_to_the_run(&analysis.library_callee(expr)?.name) => {
            Some("this call")
        }
        ExprKind::Member { .. } if names.target(expr).is_none() => {
            let member = super::library_member(analysis, expr)?;
            (member.own_name() == "size" || member.owner() == Some("pair"))
                .then_some("this property")
        }
        _ => None,
    }
}

pub(super) fn members(analysis: &Analysis, function: FunctionId) -> &[StmtId] {
    if let StmtKind::Block(members) = &analysis.hir[analysis.hir[function].body].kind {
        members
    } else {
        &[]
    }
}

fn misplaced_statement(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        let (body, owner) = match &stmt.kind {
            &StmtKind::Struct { function, .. } => (members(analysis, function), "struct"),
            StmtKind::Namespace { body, .. } => (&body[..], "namespace"),
            _ => continue,
        };
        for &member in body {
            let first = if let StmtKind::Group(parts) = &hir[member].kind {
                parts.first().copied().unwrap_or(member)
            } else {
                member
            };
            match hir[first].kind {
                StmtKind::Empty
                | StmtKind::Group(_)
                | StmtKind::Declare(_)
                | StmtKind::Function(_) => {}
                StmtKind::Import { .. }
                | StmtKind::Using(_)
                | StmtKind::Struct { .. }
                | StmtKind::Namespace { .. }
                    if owner == "namespace" => {}
                _ => {
                    _ = cx.report(
                        hir[member].range,
                        format!("this cannot stand directly in a {owner}"),
                    )
                }
            }
        }
    }
}

fn builtin_redefined(cx: &mut Context<'_>) {
    let Analysis { hir, names, environment, .. } = cx.analysis;
    let standard = environment.dialect().library();
    for name in names.scopes[Resolution::FILE]
        .bindings
        .iter()
        .map(|&it| &hir[it].name)
        .filter(|_| environment.language == Language::CovScript)
    {
        if standard.find(&name.text).is_some_and(|it| !standard[it].needs_import()) {
            cx.report(
                name.range,
                format!(
                    "`{}` is built in, and cannot be declared again at the top level",
                    name.text
                ),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn what_only_a_caller_can_have() {
        check(
            &CALLER_SCOPE,
            "function bump(); ++«n»; nowhere(); end; function twice(); var n = 0; bump(); g.sort([](a) -> a < n); end",
        );
        check(
            &CALLER_SCOPE,
            "function adder(n); return [](x) -> x + «n»; end; var g = 1; function f(); return g; end",
        );
        check_fix(
            &CALLER_SCOPE,
            "struct s; function f(); return later; end; var later = 1; end",
            "struct s; function f(); return this.later; end; var later = 1; end",
        );
    }

    #[test]
    fn constants() {
        check(
            &CONSTANT_REQUIRED,
            "var v = 1; constant a = math.sqrt(2), b = {a, «v»}; switch v; case a; end; case «v» + 1; end; end",
        );
        check(
            &CONSTANT_REQUIRED,
            "function f(); end; constant a = «f»(), b = «new array», c = «\"abc\".size», d = «runtime.time()», e = [](x) -> f()",
        );
    }

    #[test]
    fn bodies_and_names() {
        check(
            &MISPLACED_STATEMENT,
            "namespace n; using math; struct s; var a = 1; «import regex;» end; «f();» end",
        );
        check(
            &BUILTIN_REDEFINED,
            "var «type» = 1, regex = 2; function f(list); var range = 1; end",
        );
    }
}
