//! Test support: scripts in which `«` and `»` mark what a rule must report.

use mote_syntax::Edit;

use super::{Levels, Rule};
use crate::{Analysis, Diagnostic, Environment};

/// That of the rule's example, unless the first line is `// LANGUAGE` or `// LANGUAGE; HOST`, in
/// which each further `;` is a line end.
pub(crate) fn environment(rule: &Rule, source: &str) -> Environment {
    let header = source
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("// ").or(line.strip_prefix("# ")))
        .unwrap_or_default();
    let (id, host) = header.split_once(';').unzip();
    let language = id.unwrap_or(header).parse().unwrap_or(rule.example.language);
    match host {
        Some(host) => {
            Environment::with_host(language, &toml::from_str(&host.replace(';', "\n")).unwrap())
        }
        None => Environment::standard(language),
    }
}

fn findings(rule: &Rule, source: &str) -> Vec<Diagnostic> {
    let analysis = Analysis::new(source, environment(rule, source));
    analysis
        .diagnostics(&Levels::default())
        .into_iter()
        .filter(|it| it.rule.name == rule.name)
        .collect()
}

/// Asserts that `rule` reports exactly the marked ranges, and gives its messages.
#[track_caller]
pub(crate) fn check(rule: &Rule, marked: &str) -> Vec<String> {
    let source = marked.replace(['«', '»'], "");
    let found = findings(rule, &source);
    let marks =
        |it: &Diagnostic| [Edit::insert(it.range.start(), "«"), Edit::insert(it.range.end(), "»")];
    let mut edits: Vec<_> = found.iter().flat_map(marks).collect();
    edits.sort_by_key(|edit| edit.range.start());
    assert_eq!(Edit::apply_all(&edits, &source), marked, "{found:#?}");
    found.into_iter().map(|it| it.message).collect()
}

/// Asserts that the fix for the first finding in `before` gives `after`.
#[track_caller]
pub(crate) fn check_fix(rule: &Rule, before: &str, after: &str) {
    let fix = findings(rule, before).swap_remove(0).fix.expect("a fix");
    assert_eq!(Edit::apply_all(&fix.edits, before), after);
}
