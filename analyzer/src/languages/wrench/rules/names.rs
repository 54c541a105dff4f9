//! Names that wrench accepts although they mean nothing, or not what they seem to.

use mote_syntax::Language;

use crate::{
    Analysis, Level,
    hir::{Fallback, NameRef, Namespace},
    rules::{
        Category, Context, Example, Rule,
        names::{MAX_ADVISED, meant, unresolved_with},
    },
};

pub(super) static NAME_AS_HASH: Rule = Rule {
    name: "name-as-hash",
    level: Level::Warning,
    category: Category::Other,
    summary: "An undeclared name gets past wrench's strict mode.",
    explanation: "Directly in an argument or in the value of a `var`, an unknown name becomes the \
        hash of its spelling, which is how a function is named to the host. Among the values of a \
        `new`, it becomes a new variable. Unless it is a function's name, it is a mistake.",
    example: Example::wrench("var speed = 40;\nprintln(sped);", "var speed = 40;\nprintln(speed);"),
    check: name_as_hash,
};

pub(super) static DUPLICATE_FUNCTION: Rule = Rule {
    name: "duplicate-function",
    level: Level::Warning,
    category: Category::Other,
    summary: "Two wrench functions or structs have one name.",
    explanation: "The first one is always called, whatever the arguments, and the second never.",
    example: Example::wrench(
        "function blink() {}\nfunction blink() {}",
        "function blink() {}\nfunction blink_twice() {}",
    ),
    check: duplicate_function,
};

fn name_as_hash(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let is_function = |name: &NameRef| analysis.library().find(&name.text).is_some();
    for (count, (reference, name)) in
        unresolved_with(analysis, Fallback::Spelling).filter(|(_, it)| !is_function(it)).enumerate()
    {
        let diagnostic = cx.report(
            name.range,
            format!("`{}` is not declared, so it stands for a hash of its spelling", name.text),
        );
        match names.declarations(name, reference.scope).next() {
            Some(later) => diagnostic.related(hir[later].name.range, "declared later, here"),
            None => diagnostic.did_you_mean(
                (count < MAX_ADVISED).then(|| meant(analysis, name, reference.scope)).flatten(),
            ),
        };
    }
    if analysis.environment.language == Language::Wrench {
        for binding in names.symbols.iter().map(|(it, _)| &hir[it]).filter(|it| it.is_implicit) {
            cx.report(
                binding.name.range,
                format!("`{}` is not declared, so it becomes a new variable", binding.name.text),
            );
        }
    }
}

fn duplicate_function(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    for &(second, first) in
        names.duplicates.iter().filter(|it| names.symbols[it.0].namespace == Namespace::Function)
    {
        let name = &hir[second].name;
        cx.report(
            name.range,
            format!("this `{}` is never called: an earlier one has its name", name.text),
        )
        .related(hir[first].name.range, "this one wins");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn the_holes_in_strict_mode() {
        check(
            &NAME_AS_HASH,
            "function tick() {} var a = «b» + 1; on(tick, println, -«c»); struct S {} var s = new S { «d» };",
        );
        check(&NAME_AS_HASH, "// wrench-nostrict\nprint(b);");
        check_fix(&NAME_AS_HASH, "var speed; print(sped);", "var speed; print(speed);");
    }

    #[test]
    fn duplicates() {
        check(&DUPLICATE_FUNCTION, "function f() {} struct «f» {} var f;");
    }
}
