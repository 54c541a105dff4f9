//! Names that a language accepts without a declaration, and that look like slips.

use mote_syntax::is_slip;
use rustc_hash::FxHashMap;

use super::{Category, Context, Example, Rule, names::MAX_ADVISED};
use crate::{
    Analysis, Level,
    hir::{Fallback, NameRef, Namespace},
    resolve::{Access, Reference},
};

pub(super) static MISSPELT_NAME: Rule = Rule {
    name: "misspelt-name",
    level: Level::Warning,
    category: Category::Other,
    summary: "A name stands just once, is declared nowhere, and is one slip away from another.",
    explanation: "In wrench's non-strict mode such a name is a new variable. In CovScript, after `using` of a \
        native extension, it may be one of that extension's. Neither can be proved wrong.",
    example: Example::covscript(
        "using context.import(\".\", \"board\")\nvar speed = 40\nsystem.out.println(speed + sped)",
        "using context.import(\".\", \"board\")\nvar speed = 40\nsystem.out.println(speed + speed)",
    ),
    check: misspelt_name,
};

/// Among the `uses` of names that nothing declares, the one that `name` is a slip for.
pub(super) fn usual_spelling<'a>(
    name: &str,
    uses: &FxHashMap<&'a str, usize>,
    is_candidate: impl Fn(&str) -> bool,
) -> Option<&'a str> {
    // The same slip is seldom made twice.
    if uses.get(name) != Some(&1) {
        return None;
    }
    let others = uses.iter().filter(|&(other, &count)| count > 1 && is_slip(name, other));
    others.map(|(&other, _)| other).filter(|it| is_candidate(it)).min()
}

/// Whether `name` is legal only because its language lets any name pass there.
fn is_undeclared(
    Analysis { hir, names, environment, .. }: &Analysis,
    reference: &Reference,
    name: &NameRef,
) -> bool {
    match names.binding(reference.expr) {
        None => {
            names.is_open
                && name.fallback == Fallback::Dynamic
                && names.target(reference.expr).is_none()
        }
        // In a struct of wrench, `speed;` declares a member.
        Some(binding) => {
            !environment.language.is_main_mode()
                && name.declares == Some(binding)
                && hir[binding].is_implicit
                && reference.access != Access::Declare
                && !names.is_member(binding)
        }
    }
}

fn misspelt_name(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let named = || names.references.iter().filter_map(|it| Some((it, hir.name(it.expr)?)));
    let mut suspects =
        named().filter(|(reference, name)| is_undeclared(analysis, reference, name)).peekable();
    if suspects.peek().is_none() {
        return;
    }
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    for (_, name) in named().filter(|it| it.1.namespace == Namespace::Value) {
        *counts.entry(&name.text).or_default() += 1;
    }
    // A declaration counts for more than any use.
    for binding in hir.bindings.values().filter(|it| !it.is_implicit) {
        *counts.entry(&binding.name.text).or_default() += 2;
    }
    for (_, item) in analysis
        .library()
        .top_level()
        .filter(|(id, _)| analysis.library().namespace(*id) == Namespace::Value)
    {
        *counts.entry(&item.name).or_default() += 2;
    }
    let lonely = suspects.filter(|(_, name)| {
        counts.get(name.text.as_str()) == Some(&1) && !hir.skipped_names.contains(&name.text)
    });
    for (reference, name) in lonely.take(MAX_ADVISED * 10) {
        // A variable that is only read was meant to have a value, wherever that is given.
        let least = if reference.access == Access::Read && names.binding(reference.expr).is_some() {
            1
        } else {
            2
        };
        let candidates =
            counts.iter().filter(|&(other, &count)| count >= least && is_slip(&name.text, other));
        if let Some((meant, _)) = candidates.max_by_key(|&(&other, &count)| (count, other)) {
            cx.report(name.range, format!("`{}` stands nowhere else", name.text))
                .did_you_mean(Some(meant));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn a_new_variable_in_non_strict_wrench() {
        let script =
            "level = 1; levels = 2; pin1 = 3; pin2 = level; «lveel» = 4; print(«levl», other);";
        check(&MISSPELT_NAME, &format!("// wrench-nostrict\n{script}"));
    }

    #[test]
    fn a_name_that_an_extension_could_have() {
        check(
            &MISSPELT_NAME,
            "import gui; using gui; var title = 1; text(«titel»); text(title); «txet»(1); button()",
        );
    }
}
