//! wrench's own rules, and how the shared ones apply to it.

mod arrays;
mod compiler;
mod control_flow;
mod names;
mod operators;
mod variables;

use crate::{
    Level,
    rules::{Category, Rule},
};

pub(super) static ALL: &[&Rule] = &[
    &compiler::NON_STRICT_SCRIPT,
    &compiler::LITERAL_REQUIRED,
    &names::NAME_AS_HASH,
    &names::DUPLICATE_FUNCTION,
    &compiler::DEVICE_LIMIT,
    &operators::INT_FLOAT_ORDER,
    &operators::STRING_PLUS_FLOAT,
    &variables::PARAMETER_WRITE,
    &variables::UNINITIALIZED_VARIABLE,
    &control_flow::UNBRACED_JUMP,
    &control_flow::CONDITIONAL_FINAL_RETURN,
    &control_flow::NESTED_BLOCK,
    &control_flow::CONTINUE_IN_FOREACH,
    &control_flow::RECURSIVE_FOREACH,
    &control_flow::FOREACH_OVER_NUMBER,
    &arrays::ELEMENT_LITERAL,
    &arrays::INDEX_STATEMENT,
    &arrays::VARIABLE_ARRAY_SIZE,
];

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
    use crate::Analysis;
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
