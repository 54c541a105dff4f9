//! Test support: UI files in which `«` and `»` mark what a rule must report.

use mote_syntax::{Edit, Language};

use crate::{
    Diagnostic, Environment,
    rules::{Levels, Rule},
};

pub(crate) fn findings(xml: &str) -> Vec<Diagnostic> {
    super::contents(xml, &Environment::standard(Language::FScript)).diagnostics(&Levels::default())
}

/// Asserts that the marked ranges are all that is reported, each by `rule`. Gives the messages.
#[track_caller]
pub(crate) fn check(rule: &Rule, marked: &str) -> Vec<String> {
    let xml = marked.replace(['«', '»'], "");
    let found = findings(&xml);
    let marks =
        |it: &Diagnostic| [Edit::insert(it.range.start(), "«"), Edit::insert(it.range.end(), "»")];
    assert!(found.iter().all(|it| it.rule.name == rule.name), "{marked}: {found:#?}");
    let edits: Vec<_> = found.iter().flat_map(marks).collect();
    assert_eq!(Edit::apply_all(&edits, &xml), marked, "{found:#?}");
    found.into_iter().map(|it| it.message).collect()
}

/// Asserts that the fix for the first finding in `before` gives `after`, which has no findings.
#[track_caller]
pub(crate) fn check_fix(before: &str, after: &str) {
    let fix = findings(before).swap_remove(0).fix.expect("a fix");
    assert_eq!(Edit::apply_all(&fix.edits, before), after);
    assert!(findings(after).is_empty(), "{:#?}", findings(after));
}
