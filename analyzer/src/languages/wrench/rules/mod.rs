//! wrench's own rules, and how the shared ones apply to it.

mod arrays;
mod compiler;
mod control_flow;
mod elements;
mod foreach;
mod library;
mod limits;
mod misreadings;
pub(super) mod mixed_numbers;
mod names;
mod parameters;
mod references;
mod rewrites;
mod scrambling;
pub(super) mod strings;
mod switches;
mod tables;
mod variables;
mod versions;

// Those that a run reports too.
pub use self::{
    elements::{MEMBER_WIPES_VALUE, PAST_THE_END},
    limits::STACK_OVERFLOW,
    mixed_numbers::FLOAT_AS_INTEGER,
    strings::GARBLED_TEXT,
    tables::{HASH_COUNT, MOST_KEYS_COUNTED, REMOVED_KEY},
};
use super::device::{calls, hazards, operands::library_function};
use crate::{
    Analysis, Level,
    hir::ExprId,
    rules::{Category, Hazard, Rule},
};

pub(super) static ALL: &[&Rule] = &[
    &compiler::NON_STRICT_SCRIPT,
    &compiler::LITERAL_REQUIRED,
    &versions::NEWER_FEATURE,
    &names::NAME_AS_HASH,
    &names::DUPLICATE_FUNCTION,
    &limits::DEVICE_LIMIT,
    &limits::STACK_OVERFLOW,
    &mixed_numbers::INT_FLOAT_ORDER,
    &mixed_numbers::INT_FLOAT_UPDATE,
    &mixed_numbers::FLOAT_AS_INTEGER,
    &strings::STRING_PLUS_FLOAT,
    &strings::STRING_ELEMENT,
    &strings::REVERSED_JOIN,
    &strings::SHARED_STRING,
    &strings::GARBLED_TEXT,
    &parameters::PARAMETER_WRITE,
    &parameters::CHANGED_ARGUMENT,
    &parameters::ENTRY_ARGUMENT,
    &references::STORED_REFERENCE,
    &variables::UNINITIALIZED_VARIABLE,
    &control_flow::UNBRACED_JUMP,
    &control_flow::CONDITIONAL_FINAL_RETURN,
    &control_flow::NESTED_BLOCK,
    &foreach::CONTINUE_IN_FOREACH,
    &foreach::RECURSIVE_FOREACH,
    &foreach::FOREACH_OVER_NUMBER,
    &foreach::FOREACH_MUTATION,
    &switches::NEGATIVE_CASE,
    &switches::LOOP_ENDS_SWITCH,
    &switches::LABEL_IN_SWITCH,
    &arrays::ELEMENT_LITERAL,
    &arrays::INDEX_STATEMENT,
    &arrays::VARIABLE_ARRAY_SIZE,
    &scrambling::SCRAMBLED_OPERANDS,
    &elements::ELEMENT_OPERAND,
    &elements::ELEMENT_UPDATE,
    &elements::PART_OF_RESULT,
    &elements::MEMBER_WIPES_VALUE,
    &elements::PAST_THE_END,
    &tables::HASH_COUNT,
    &tables::LOST_KEY,
    &tables::REMOVED_KEY,
    &misreadings::MISREAD_TOKEN,
    &misreadings::NESTED_HASH_VALUE,
    &misreadings::STRAY_SEMICOLON,
    &misreadings::CHAINED_UPDATE,
    &library::UNSUPPORTED_FORMAT,
    &library::LOOSE_TRUTH,
    &library::FAULTY_FUNCTION,
];

/// The operations in which the types are seen to be those that `rule` is about.
fn certain_hazards<'a>(analysis: &'a Analysis, rule: &Rule) -> impl Iterator<Item = &'a Hazard> {
    let of_rule = hazards::all(analysis).iter().filter(move |it| it.rule.name == rule.name);
    of_rule.filter(|it| hazards::is_certain(analysis, it))
}

/// Each call of wrench's own library, with the function's name and the arguments.
fn library_calls(analysis: &Analysis) -> impl Iterator<Item = (ExprId, &str, &[ExprId])> {
    analysis.inference.callees.iter().filter_map(|(call, _)| {
        Some((call, library_function(analysis, call)?, calls::arguments(analysis, call)))
    })
}

/// wrench compiles and runs much that other languages refuse, so fewer findings are errors.
pub(super) fn level(rule: &Rule) -> Level {
    match rule.name {
        "assign-to-constant" | "invalid-assignment-target" | "type-mismatch" | "argument-count" => {
            Level::Warning
        }
        // Any member of anything can be read.
        "unknown-member" => Level::Off,
        "duplicate-case" => Level::Error,
        _ => rule.level,
    }
}

/// Whether wrench's own compiler refuses what `rule` finds.
pub(super) fn stops_compiler(rule: &Rule) -> bool {
    rule.category == Category::Syntax
        || matches!(
            rule.name,
            "undefined-name"
                | "use-before-declaration"
                | "duplicate-declaration"
                | "duplicate-case"
                | "misplaced-jump"
                | "non-strict-script"
                | "literal-required"
        )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Environment,
        rules::{Levels, fixture::check},
    };

    #[track_caller]
    fn check_shared(rule: &str, marked: &str) {
        check(Rule::named(rule).unwrap(), &format!("// wrench\n{marked}"));
    }

    #[test]
    fn names_resolve_in_text_order_and_braces_open_no_scope() {
        check_shared(
            "undefined-name",
            "if (1) { var a; } a = 1; function f() { var b; goto «nowhere»; } var c; c = «b»; «::d» = 1;",
        );
        check_shared(
            "undefined-name",
            "var g; top: struct S { var x; x = «g» + ::g; goto «top»; } f(); function f() {}",
        );
        check_shared("use-before-declaration", "function f() { return «late»; } var late;");
        check_shared(
            "duplicate-declaration",
            "var a; var a; function f(p, «p») {} enum { A, «A» } a: a: ;",
        );
    }

    #[test]
    fn what_the_host_may_use_is_not_dead() {
        let script =
            "var level; function setup() { var «idle»; } struct S { var m = 0; } enum { A }";
        check_shared("unused-variable", script);
        check_shared("unused-function", "function setup() {}");
        let host = "// wrench; entry-points = ['setup']; globals.level = {}\n";
        check(
            Rule::named("unused-function").unwrap(),
            &format!("{host}function setup() {{}} function «old»() {{}}"),
        );
        check(Rule::named("unused-variable").unwrap(), &format!("{host}var level; var «spare»;"));
    }

    #[test]
    fn labels_and_hoisted_functions_are_reachable() {
        check_shared(
            "unreachable-code",
            "goto end; «print(1);» end: print(2); return; function f() {}",
        );
    }

    #[test]
    fn labels_match_by_hash() {
        check_shared("duplicate-case", "switch (1) { case 1: case 1.0: case 'a': case «97»: }");
    }

    #[test]
    fn only_the_compilers_own_errors_keep_a_script_from_starting() {
        let analysis = Analysis::new(
            "print(1 % 0); break;",
            Environment::standard(mote_syntax::Language::Wrench),
        );
        let refusals: Vec<_> =
            analysis.refusals(&Levels::default()).iter().map(|it| it.rule.name).collect();
        assert_eq!(
            (analysis.diagnostics(&Levels::default()).len(), refusals),
            (2, vec!["misplaced-jump"])
        );
    }
}
