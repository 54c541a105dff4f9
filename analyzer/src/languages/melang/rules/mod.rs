//! Melang's own rules, and how the shared ones apply to it.

mod faults;
mod names;
mod operators;
mod preprocessor;
mod upstream;

pub use self::{
    faults::{BIN2HEX_IS_MISSING, REG_EQUAL_IS_WRONG, STACK_IS_FULL},
    upstream::{INTERPRETER_CRASH, INTERPRETER_QUIRK},
};
use crate::{
    Level,
    rules::{Category, Rule},
};

pub(super) static ALL: &[&Rule] = &[
    &preprocessor::BAD_DIRECTIVE,
    &preprocessor::UNKNOWN_MACRO,
    &preprocessor::BROKEN_INCLUDE,
    &preprocessor::INACTIVE_CODE,
    &names::INVISIBLE_NAME,
    &names::UNASSIGNED_NAME,
    &names::UNKNOWN_SET,
    &names::UNKNOWN_MODULE,
    &names::NESTED_LABEL,
    &operators::EARLY_PREFIX,
    &operators::ASSIGNMENT_TO_LOGIC,
    &operators::MISPLACED_REFERENCE,
    &upstream::INTERPRETER_CRASH,
    &upstream::INTERPRETER_QUIRK,
    &faults::STACK_IS_FULL,
];

pub(super) fn level(rule: &Rule) -> Level {
    match rule.name {
        "duplicate-declaration" | "assign-to-constant" | "invalid-assignment-target" => Level::Off,
        "argument-count" | "unknown-member" => Level::Warning,
        _ => rule.level,
    }
}

/// Whether Melang's own parser refuses what `rule` finds.
pub(super) fn stops_parser(rule: &Rule) -> bool {
    matches!(rule.category, Category::Syntax | Category::Preprocessor { fades: false })
}
