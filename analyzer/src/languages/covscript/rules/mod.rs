//! CovScript's own rules, and how the shared ones apply to it.

mod declarations;
mod editions;
mod imports;
mod overrides;

use crate::{
    Level,
    rules::{Category, Rule},
};

pub(super) static ALL: &[&Rule] = &[
    &declarations::CALLER_SCOPE,
    &declarations::CONSTANT_REQUIRED,
    &declarations::MISPLACED_STATEMENT,
    &declarations::BUILTIN_REDEFINED,
    &overrides::WRONG_OVERRIDE,
    &editions::OLD_EDITION_FORM,
    &imports::BROKEN_IMPORT,
    &imports::UNRESOLVED_IMPORT,
];

pub(super) fn level(rule: &Rule) -> Level {
    match rule.name {
        "invalid-assignment-target" => Level::Off,
        "duplicate-case" => Level::Error,
        _ => rule.level,
    }
}

/// Whether CovScript's own compiler refuses what `rule` finds.
pub(super) fn stops_compiler(rule: &Rule) -> bool {
    rule.category == Category::Syntax
        || matches!(
            rule.name,
            "duplicate-declaration"
                | "duplicate-case"
                | "constant-required"
                | "misplaced-statement"
                | "builtin-redefined"
                | "broken-import"
        )
}
