//! Names that refer to nothing.

use mote_syntax::closest;
use rustc_hash::FxHashSet;

use super::{Category, Context, Example, Rule};
use crate::{
    Analysis, Level,
    hir::{Fallback, NameRef, Namespace},
    resolve::{Access, Reference, ScopeId},
};

/// Looking for what was meant takes time, so only this many findings in a file get advice.
pub(crate) const MAX_ADVISED: usize = 100;

pub(super) static UNDEFINED_NAME: Rule = Rule {
    name: "undefined-name",
    level: Level::Error,
    category: Category::Other,
    summary: "A name is used that nothing in scope declares.",
    explanation: "Usually the name is misspelt, or the block that declared it has ended.",
    example: Example::zslip(
        "let speed = 40;\nprint(speed, sped);",
        "let speed = 40;\nprint(speed, speed);",
    ),
    check: undefined_name,
};

pub(super) static USE_BEFORE_DECLARATION: Rule = Rule {
    name: "use-before-declaration",
    level: Level::Error,
    category: Category::Other,
    summary: "A name is used above its declaration.",
    explanation: "A name exists from its declaration on. The one exception is that a function's \
        body may name a function that is declared later, so that functions can call each other.",
    example: Example::zslip("print(limit);\nconst limit = 3;", "const limit = 3;\nprint(limit);"),
    check: use_before_declaration,
};

/// The names that nothing declares, and that then mean `fallback`.
pub(crate) fn unresolved_with(
    analysis: &Analysis,
    fallback: Fallback,
) -> impl Iterator<Item = (Reference, &NameRef)> {
    let Analysis { hir, names, .. } = analysis;
    let unresolved = names.references.iter().filter(|it| names.target(it.expr).is_none());
    let named = unresolved.filter_map(|&it| Some((it, hir.name(it.expr)?)));
    named.filter(move |(_, name)| {
        name.fallback == fallback && !hir.skipped_names.contains(&name.text)
    })
}

/// The names that must be declared and are not.
pub(crate) fn unresolved(analysis: &Analysis) -> impl Iterator<Item = (Reference, &NameRef)> {
    let Analysis { hir, names, .. } = analysis;
    // Inside a function, a name that anything in the file declares may be a caller's.
    let declared: FxHashSet<_> = hir
        .bindings
        .values()
        .filter(|_| analysis.traits().scoping.is_dynamic())
        .map(|it| &it.name.text)
        .collect();
    let is_hopeless = move |(it, name): &(Reference, &NameRef)| {
        !names.is_open
            && (names.scopes[it.scope].function.is_none() || !declared.contains(&name.text))
    };
    unresolved_with(analysis, Fallback::Error)
        .chain(unresolved_with(analysis, Fallback::Dynamic).filter(is_hopeless))
}

/// The name in scope or in the library that `name` is most likely a misspelling of.
pub(crate) fn meant<'a>(analysis: &'a Analysis, name: &NameRef, scope: ScopeId) -> Option<&'a str> {
    let (Analysis { hir, names, .. }, library) = (analysis, analysis.library());
    let visible = names.visible(scope, name.range.start()).filter(|&it| {
        names.symbols[it].namespace == name.namespace
            || name.namespace == Namespace::Value && names.is_in_context(it)
    });
    let items = library.items().filter(|&(id, it)| {
        library.namespace(id) == name.namespace && it.receiver().is_empty() && !it.needs_import()
    });
    let known: Vec<_> = visible
        .map(|it| hir[it].name.text.as_str())
        .chain(items.map(|(_, it)| it.name.as_str()))
        .collect();
    let keywords = analysis
        .environment
        .language
        .keywords()
        .map(|(word, _)| -> &str { word })
        .filter(|word| word.len() > 3);
    let qualified = || {
        known
            .iter()
            .copied()
            .find(|it| it.rsplit_once(['.', ':']).is_some_and(|(_, last)| last == name.text))
    };
    qualified().or_else(|| closest(&name.text, known.iter().copied().chain(keywords)))
}

fn undefined_name(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let undeclared = unresolved(analysis)
        .filter(|(it, name)| names.declarations(name, it.scope).next().is_none());
    for (count, (reference, name)) in undeclared.enumerate() {
        let (text, range) = (&name.text, hir[reference.expr].range);
        let what = if name.namespace == Namespace::Label { "the label " } else { "" };
        let diagnostic = cx.report(range, format!("{what}`{text}` is not defined"));
        if count >= MAX_ADVISED {
            continue;
        }
        let earlier = names.symbols.iter().rev().filter(|&(it, symbol)| {
            symbol.namespace == name.namespace && hir[it].name.range.end() < range.start()
        });
        if let Some(elsewhere) = earlier.map(|(it, _)| &hir[it].name).find(|it| it.text == *text) {
            diagnostic.related(elsewhere.range, format!("this `{text}` is out of scope there"));
        } else if let Some(meant) = meant(analysis, name, reference.scope) {
            diagnostic.did_you_mean(Some(meant));
        } else if reference.access == Access::Write {
            diagnostic.help("declare the variable before assigning to it");
        }
    }
}

fn use_before_declaration(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    for (reference, name @ NameRef { text, range, .. }) in unresolved(analysis) {
        if let Some(later) = names.declarations(name, reference.scope).next() {
            let message = match names.symbols[later].declaration.contains_range(*range) {
                true => format!("`{text}` is used inside its own declaration"),
                false => format!("`{text}` is used before its declaration"),
            };
            cx.report(*range, message).related(hir[later].name.range, "declared here");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn a_local_ends_with_its_block_and_a_global_does_not() {
        check(&UNDEFINED_NAME, "{ let a; let global b; } print(«a», b);");
        check(&UNDEFINED_NAME, "for (let i = 0; i < 1; i++) {} print(«i»);");
    }

    #[test]
    fn suggests_what_was_meant() {
        assert_eq!(
            check(&UNDEFINED_NAME, "«pritn»(1);"),
            ["`pritn` is not defined; did you mean `print`?"]
        );
        check_fix(&UNDEFINED_NAME, "let a = True;", "let a = true;");
        check_fix(&UNDEFINED_NAME, "sqrt(2);", "math.sqrt(2);");
    }

    #[test]
    fn a_syntax_error_hides_only_its_own_statement() {
        check(&UNDEFINED_NAME, "let a = 1 + * nope;\nprint(a, «b»);");
    }

    #[test]
    fn only_functions_see_later_functions() {
        check(&USE_BEFORE_DECLARATION, "«f»(); fn f() { g(); return «x»; } fn g() {} let x;");
        check(&USE_BEFORE_DECLARATION, "print(«g»); fn f() { let global g; }");
        check(&USE_BEFORE_DECLARATION, "let f = fn () { «f»(); };");
    }

    #[test]
    fn an_initializer_sees_the_outer_name() {
        check(&USE_BEFORE_DECLARATION, "let x = 1; { let x, y = x + 1, x; } let a, b = 1, «a»;");
    }
}
