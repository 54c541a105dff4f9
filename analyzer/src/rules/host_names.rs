//! Names that only a host could provide.

use mote_syntax::{closest, is_slip};
use rustc_hash::FxHashMap;

use super::{
    Category, Context, Example, Rule,
    names::{MAX_ADVISED, meant, unresolved_with},
    near_names::usual_spelling,
};
use crate::{
    Analysis, Level,
    hir::{Fallback, NameRef, Namespace},
    resolve::Reference,
};

/// How many pairs of names are compared in the search for near misses.
const MAX_COMPARISONS: usize = 500_000;

pub(super) static UNKNOWN_FUNCTION: Rule = Rule {
    name: "unknown-function",
    level: Level::Warning,
    category: Category::Other,
    summary: "A script names a function or a `space::constant` that nothing provides.",
    explanation: "In wrench and fscript, the device finds out only when the line runs. With a host description this is an \
        error for every name that the description lacks. Without one, the firmware may register \
        anything, so only a near miss of a known name is reported.",
    example: Example::wrench("println(math::sqr(2));", "println(math::sqrt(2));"),
    check: unknown_function,
};

/// The known name that `name` is too like to be the firmware's own.
fn near_miss<'a>(analysis: &'a Analysis, name: &NameRef, reference: Reference) -> Option<&'a str> {
    let (space, last) = name.text.split_once("::").unwrap_or(("", &name.text));
    let meant = meant(analysis, name, reference.scope)?;
    let (meant_space, meant_last) = meant.split_once("::").unwrap_or(("", meant));
    let is_too_like = match (space, meant_space) {
        // wrench: `printf` is the firmware's, and no slip for `print`.
        ("", "") if meant == "print" && last.contains(meant) => false,
        ("", "") => is_slip(last, meant_last),
        // `digitalWrite` is the firmware's, not `io::digitalWrite`.
        ("", _) | (_, "") => false,
        _ if space == meant_space => closest(last, [meant_last]).is_some(),
        _ => last == meant_last && closest(space, [meant_space]).is_some(),
    };
    is_too_like.then_some(meant)
}

fn unknown_function(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let imports = hir.exprs.iter().any(|(id, _)| {
        analysis.library_callee(id).is_some_and(|it| it.name.starts_with("sys::import"))
    });
    // Each search goes over all the script's names, so a larger script gets fewer.
    let searches =
        (MAX_COMPARISONS / hir.bindings.len().max(1)).clamp(MAX_ADVISED, 10 * MAX_ADVISED);
    let mut uses = FxHashMap::default();
    for (_, name) in unresolved_with(analysis, Fallback::Host) {
        *uses.entry(name.text.as_str()).or_default() += 1;
    }
    for (count, (reference, name)) in unresolved_with(analysis, Fallback::Host)
        .filter(|(_, it)| it.text.ends_with(|c: char| c.is_alphanumeric() || c == '_'))
        .enumerate()
    {
        let (text, range) = (&name.text, hir[reference.expr].range);
        // An imported script may bring any function.
        let may_be_imported =
            imports && name.namespace == Namespace::Function && !text.contains(':');
        if analysis.library().describes_host() && !may_be_imported {
            let meant =
                (count < MAX_ADVISED).then(|| meant(analysis, name, reference.scope)).flatten();
            cx.report(range, format!("neither the script nor the host has `{text}`"))
                .did_you_mean(meant);
        } else if count < searches
            && let Some(meant) = near_miss(analysis, name, reference)
                .filter(|_| !may_be_imported)
                .or_else(|| usual_spelling(text, &uses, |it| it.len() > 5))
        {
            cx.report(range, format!("`{text}` is not known")).did_you_mean(Some(meant));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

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
        check(
            &UNKNOWN_FUNCTION,
            "«pritnln»(«maht::sin»(1)); get_tps(); get_tps(); «get_tsp»(); get_fps();",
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
    fn in_fscript_the_library_can_be_misspelt_too() {
        check(
            &UNKNOWN_FUNCTION,
            "// fscript\n«pirnt»(«array_psuh»(a, 1), pump_start(), module.f(), i++)",
        );
    }
}
