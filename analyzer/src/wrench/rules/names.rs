//! Names that wrench accepts although they mean nothing, or not what they seem to.

use mote_syntax::{Language, closest};

use crate::{
    Analysis, Level,
    hir::{Fallback, NameRef, Namespace},
    resolve::Reference,
    rules::{
        Category, Context, Example, Rule,
        names::{MAX_ADVISED, meant},
    },
};

pub(super) static UNKNOWN_FUNCTION: Rule = Rule {
    name: "unknown-function",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench script names a function or a `space::constant` that nothing provides.",
    explanation: "The device finds out only when the line runs. With a host description this is an \
        error for every name that the description lacks. Without one, the firmware may register \
        anything, so only a near miss of a known name is reported.",
    example: Example::wrench("println(math::sqr(2));", "println(math::sqrt(2));"),
    check: unknown_function,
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

fn unresolved(
    analysis: &Analysis,
    fallback: Fallback,
) -> impl Iterator<Item = (Reference, &NameRef)> {
    let Analysis { hir, names, .. } = analysis;
    let unresolved = names.references.iter().filter(|it| names.target(it.expr).is_none());
    unresolved
        .filter_map(|&it| Some((it, hir.name(it.expr)?)))
        .filter(move |(_, name)| name.fallback == fallback)
}

/// The known name that `name` is too like to be the firmware's own.
fn near_miss<'a>(analysis: &'a Analysis, name: &NameRef, reference: Reference) -> Option<&'a str> {
    let (space, last) = name.text.split_once("::").unwrap_or(("", &name.text));
    let meant = meant(analysis, name, reference.scope)?;
    let (meant_space, meant_last) = meant.split_once("::").unwrap_or(("", meant));
    // `digitalWrite` is the firmware's, not `io::digitalWrite`; and `set_x` is no slip for `set_y`.
    let differs_at_end = last.len() == meant_last.len()
        && last.get(..last.len() - 1) == meant_last.get(..last.len() - 1);
    let is_slip = if space.is_empty() {
        last.len() > 4 && !differs_at_end && is_one_slip(last, meant_last)
    } else {
        closest(last, [meant_last]).is_some()
    };
    (space == meant_space
        && is_slip
        && analysis.library().find(meant).is_none_or(|_| !space.is_empty()))
    .then_some(meant)
}

/// Whether one word is the other with a letter dropped, added or swapped, or in another case.
fn is_one_slip(given: &str, meant: &str) -> bool {
    let [given, meant] = [given, meant].map(str::to_ascii_lowercase);
    let distance = strsim::osa_distance(&given, &meant);
    distance == 0 || distance == 1 && given.bytes().next() == meant.bytes().next()
}

fn unknown_function(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let imports = hir.exprs.iter().any(|(id, _)| {
        analysis.library_callee(id).is_some_and(|it| it.name.starts_with("sys::import"))
    });
    for (count, (reference, name)) in
        unresolved(analysis, Fallback::Host).filter(|(_, it)| !it.text.ends_with(':')).enumerate()
    {
        let (text, range) = (&name.text, hir[reference.expr].range);
        // An imported script may bring any function.
        let may_be_imported =
            imports && name.namespace == Namespace::Function && !text.contains(':');
        if may_be_imported {
            continue;
        }
        if analysis.library().describes_host() {
            let meant =
                (count < MAX_ADVISED).then(|| meant(analysis, name, reference.scope)).flatten();
            cx.report(range, format!("neither the script nor the host has `{text}`"))
                .did_you_mean(meant);
        } else if let Some(meant) =
            (count < MAX_ADVISED * 10).then(|| near_miss(analysis, name, reference)).flatten()
        {
            cx.report(range, format!("`{text}` is not known")).did_you_mean(Some(meant));
        }
    }
}

fn name_as_hash(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let is_function = |name: &NameRef| analysis.library().find(&name.text).is_some();
    for (count, (reference, name)) in
        unresolved(analysis, Fallback::Spelling).filter(|(_, it)| !is_function(it)).enumerate()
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
    fn without_a_host_only_near_misses_are_unknown() {
        check(
            &UNKNOWN_FUNCTION,
            "function blink() {} «bilnk»(); «Blink»(); led::on(led::RED); «math::sinn»(1); math::lerp();",
        );
        check(
            &UNKNOWN_FUNCTION,
            "function set_x() {} function get_tps() {} set_y(); set_tps(); digitalWrite(); printf(); sin(1);",
        );
        check(&UNKNOWN_FUNCTION, "enum Mode { Boost } print(«Mode::Bost»);");
    }

    #[test]
    fn with_a_host_everything_else_is() {
        let host = "// wrench; libraries = ['math']; functions.led = {}; constants.'pin::A' = {}\n";
        check(
            &UNKNOWN_FUNCTION,
            &format!(
                "{host}led(pin::A, «pin::B», math::abs(1)); «str::trim»(\"\"); «println»(); yield();"
            ),
        );
        check(&UNKNOWN_FUNCTION, "// wrench;\nsys::importCompile(\"\"); lent();");
    }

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
