//! `.w` also belongs to CWEB, OpenEdge ABL and Wing.

use super::STRICT;

/// What a line of those starts with.
const FOREIGN_STARTS: &[&str] = &[
    "@*",
    "@<",
    "@d ",
    "@i ",
    "\\def",
    "\\input",
    "\\datethis",
    "\\documentclass",
    "&ANALYZE-SUSPEND",
    "&Scoped-define",
    "DEFINE VARIABLE ",
    "bring ",
];

pub(super) fn is_other_language(text: &str) -> bool {
    // Nothing else needs the lexer, and so most scripts are not lexed twice.
    has_foreign_line(text) && has_foreign_line(&STRICT.bare_code(text))
}

fn has_foreign_line(text: &str) -> bool {
    text.lines().map(str::trim).any(|line| {
        // To wrench, `bring = 1;` is an assignment.
        let goes_on = |start: &&str| {
            line.strip_prefix(*start).is_some_and(|it| !it.starts_with(['=', '+', '-', '(']))
        };
        matches!(line, "@c" | "@p") || FOREIGN_STARTS.iter().any(goes_on)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_evident_counts() {
        for other in [
            "\\def\\title{Primes}\n@* Introduction. It's a sieve.",
            "@ The main loop.\n@<Count@>=\nn++;",
            "@ A program.\n@c\nint main() {}",
            "&ANALYZE-SUSPEND _VERSION-NUMBER AB_v10r12",
            "bring cloud;",
        ] {
            assert!(is_other_language(other), "{other}");
        }
        for own in ["", "var a = ((((", "bring = 1;", "/*\n@* note\n@<x@>\n*/ var a = 1", "@"] {
            assert!(!is_other_language(own), "{own}");
        }
    }
}
