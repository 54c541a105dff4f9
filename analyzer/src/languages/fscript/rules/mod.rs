//! fscript's own rules, and how the shared ones apply to it.

mod contents;
mod functions;
mod holders;
pub(super) mod library;
mod loops;
pub(super) mod members;
pub(super) mod memory;
pub(super) mod modules;
mod names;
pub(super) mod numbers;
mod operands;
mod operators;
mod origins;
mod variables;

use super::{application::rules as application, ui};
use crate::{
    Level,
    rules::{Category, Rule},
};

pub(super) static ALL: &[&Rule] = &[
    &names::UNKNOWN_VARIABLE,
    &names::BRACKET_INDEX,
    &names::BOOLEAN_PREFIX,
    &names::FULL_WIDTH_NAME,
    &operators::DOUBLED_SIGN,
    &operators::MISSING_OPERAND,
    &operators::RETURN_CALL,
    &functions::REDEFINED_FUNCTION,
    &functions::HIDDEN_FUNCTION,
    &functions::STATEMENT_LIMIT,
    &variables::INEFFECTIVE_VAR,
    &variables::SKIPPED_VAR,
    &variables::REPEATED_VAR,
    &numbers::BITS_OF_NON_INTEGER,
    &numbers::UNPORTABLE_NUMBER,
    &loops::ENDLESS_REPEAT,
    &loops::LOOP_VALUE,
    &loops::LOST_RETURN,
    &members::MISSING_MEMBER_TEST,
    &memory::FREED_TOO_EARLY,
    &modules::MODULE_SCOPE,
    &library::UNFIT_FORMAT,
    &library::LIBRARY_QUIRK,
    &ui::BROKEN_XML,
    &ui::IRREGULAR_XML,
    &ui::MISSING_COMMA,
    &ui::STRAY_COMMA,
    &ui::STRAY_SPACE,
    &ui::UNKNOWN_OPTION,
    &ui::INVALID_OPTION,
    &ui::MISSING_OPERATOR,
    &application::UNKNOWN_PROPERTY,
    &application::UNKNOWN_COMMAND,
    &application::UNKNOWN_MODEL,
    &application::UNKNOWN_WINDOW,
    &application::UNKNOWN_WIDGET,
    &application::UNKNOWN_EVENT,
    &application::UNKNOWN_CONVERTER,
];

/// Nothing stops an fscript script once it has been parsed, so fewer findings are errors.
pub(super) fn level(rule: &Rule) -> Level {
    match rule.name {
        "invalid-assignment-target"
        | "type-mismatch"
        | "argument-count"
        | "misplaced-jump"
        | "duplicate-declaration" => Level::Warning,
        // Any file may be a module.
        "unused-function" => Level::Hint,
        // Any member of anything can be read, and `RET_STOP = true` is an old way to return it.
        "unknown-member" | "assign-to-constant" => Level::Off,
        _ => rule.level,
    }
}

/// Whether fscript's own parser refuses what `rule` finds.
pub(super) fn stops_compiler(rule: &Rule) -> bool {
    rule.category == Category::Syntax || rule.name == functions::REDEFINED_FUNCTION.name
}
