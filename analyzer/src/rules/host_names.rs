//! Names that only a host could provide.

use mote_syntax::closest;

use super::{
    Category, Context, Example, Rule,
    names::{MAX_ADVISED, meant, unresolved_with},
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
pub(crate) fn near_miss<'a>(
    analysis: &'a Analysis,
    name: &NameRef,
    reference: Reference,
) -> Option<&'a str> {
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
    // In a language with spaces, the few names outside them are too like what firmware has.
    let is_likely = !space.is_empty()
        || analysis.traits().has_context
        || analysis.library().find(meant).is_none();
    (space == meant_space && is_slip && is_likely).then_some(meant)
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
    // Each search goes over all the script's names, so a larger script gets fewer.
    let searches =
        (MAX_COMPARISONS / hir.bindings.len().max(1)).clamp(MAX_ADVISED, 10 * MAX_ADVISED);
    for (count, (reference, name)) in unresolved_with(analysis, Fallback::Host)
        .filter(|(_, it)| it.text.ends_with(|c: char| c.is_alphanumeric() || c == '_'))
        .enumerate()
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
            (count < searches).then(|| near_miss(analysis, name, reference)).flatten()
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
