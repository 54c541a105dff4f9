//! What inference finds must fail, or is likely to.

use super::{Category, Context, Example, Rule};
use crate::{
    Level,
    infer::{Certainty, Failure, FailureKind},
};

pub(super) static TYPE_MISMATCH: Rule = Rule {
    name: "type-mismatch",
    level: Level::Error,
    category: Category::Failure,
    summary: "A value does not fit the declared type of a variable or a parameter.",
    explanation: "Integers convert to each other when they are in range, and to `float`; a number \
        converts to `bool`. For anything else, call the type: `num(2.9)`, `string(7)`. What cannot \
        be decided here is checked when the script runs.",
    example: Example::zslip(
        "let byte duty = 300;\nprint(duty);",
        "let num duty = 300;\nprint(duty);",
    ),
    check: type_mismatch,
};

pub(super) static INVALID_OPERATION: Rule = Rule {
    name: "invalid-operation",
    level: Level::Error,
    category: Category::Failure,
    summary: "An operation must fail for the values that it is given.",
    explanation: "This covers operators, indexes, slices, calls, conversions and loops. It is \
        reported only when the operation fails for every type that its operands can have.",
    example: Example::zslip("print(25 + ' degrees');", "print($'{25} degrees');"),
    check: invalid_operation,
};

pub(super) static LIKELY_FAILURE: Rule = Rule {
    name: "likely-failure",
    level: Level::Warning,
    category: Category::Failure,
    summary: "An operation or a call fails for every value that is seen to reach it.",
    explanation: "This is `invalid-operation`, `type-mismatch` and `argument-count` for values that come \
        through fields, elements, parameters and assignments, or whose type a doc comment gives. Those \
        can be changed in ways that cannot be followed, so it is not proved.",
    example: Example::zslip(
        "const lamp = {name: 'hall', level: 3};\nprint(lamp.name * 2);",
        "const lamp = {name: 'hall', level: 3};\nprint(lamp.level * 2);",
    ),
    check: likely_failure,
};

pub(super) static POSSIBLY_NULL: Rule = Rule {
    name: "possibly-null",
    level: Level::Warning,
    category: Category::Failure,
    summary: "A result that may be null is used without a test.",
    explanation: "The function returns null on some path, or ends without `return`. Any test of the result, \
        or of the variable that holds it, counts. A result that is stored in a field or in a variable of \
        another function is not followed.",
    example: Example::zslip(
        "const line = input();\nprint(line.trim());",
        "const line = input();\nif (line != null) print(line.trim());",
    ),
    check: possibly_null,
};

fn report_failures(cx: &mut Context<'_>, is_wanted: impl Fn(&Failure) -> bool) {
    let analysis = cx.analysis;
    for failure in analysis.inference.failures.iter().filter(|it| is_wanted(it)) {
        let diagnostic = cx.report(failure.range, &failure.message);
        diagnostic.related.extend(failure.related.clone());
        if let FailureKind::Store(Some(declared)) = failure.kind
            && let Some(ty) = analysis.hir[declared].ty
        {
            diagnostic
                .related(analysis.hir[declared].name.range, format!("declared as `{ty}` here"));
        }
    }
}

fn type_mismatch(cx: &mut Context<'_>) {
    report_failures(cx, |it| {
        it.certainty == Certainty::Proved && it.kind != FailureKind::Operation
    });
}

fn invalid_operation(cx: &mut Context<'_>) {
    report_failures(cx, |it| {
        it.certainty == Certainty::Proved && it.kind == FailureKind::Operation
    });
}

fn likely_failure(cx: &mut Context<'_>) {
    report_failures(cx, |it| it.certainty == Certainty::Likely);
    super::calls::likely_argument_count(cx);
}

fn possibly_null(cx: &mut Context<'_>) {
    report_failures(cx, |it| it.certainty == Certainty::IfNull);
}

#[cfg(test)]
mod tests {
    use mote_syntax::Language;

    use super::*;
    use crate::{
        Analysis, Environment,
        rules::{Levels, fixture::check},
    };

    #[test]
    fn stores_and_arguments() {
        check(
            &TYPE_MISMATCH,
            "let num n = «1.5»; n = «'1'»; n = null; n = infinite; let num m = 1; «m += 0.5»;",
        );
        check(&TYPE_MISMATCH, "let byte b = 255; b = «255 + 1»; b = «-1»; let bit t = «2»;");
        check(
            &TYPE_MISMATCH,
            "let bool b = 2; let float f = 1; let obj o = []; let map m = []; let num n = «true»;",
        );
        check(
            &TYPE_MISMATCH,
            "fn f(byte b, string s) {} f(«256», «1»); f(1, input()); math.sqrt(«'4'»);",
        );
        check(&TYPE_MISMATCH, "fn f(string x) { let num n = «x»; let num m; m, n = 1, «x + 2»; }");
    }

    #[test]
    fn the_manuals_errors() {
        let messages = check(
            &INVALID_OPERATION,
            "«123 + 'abc'»; «infinite % 10»; «-1 ^ infinite»; «1.5 % 2»;",
        );
        assert_eq!(
            messages[1..],
            [
                "`infinite` has no remainder",
                "a negative number has no infinite power",
                "`%` takes integers only, not a float"
            ]
        );
    }

    #[test]
    fn types_flow_through_variables_and_results() {
        check(
            &INVALID_OPERATION,
            "let n = 0; n++; «n + 'a'»; fn f() { return 1.5; } «f() % 2»; «n()»;",
        );
        check(
            &INVALID_OPERATION,
            "fn f(float x, any) { «x % 2»; «any % 0»; «any * 'a'»; «x[0]»; }",
        );
    }

    #[test]
    fn a_variable_may_hold_whatever_is_ever_stored_in_it() {
        check(&INVALID_OPERATION, "let v; while (true) { if (v) print(v + 'a'); v = 's'; }");
        check(
            &INVALID_OPERATION,
            "let a, b, c, d, e, f, g; while (true) { a(); a = b; b = c; c = d; d = e; e = f; f = g; g = print; }",
        );
        check(
            &INVALID_OPERATION,
            "let h; fn call() { h(); } h = call; let x = 1; x = infinite; 10 % x;",
        );
    }

    #[test]
    fn indexes_slices_and_loops() {
        check(
            &INVALID_OPERATION,
            "let s = 'abc'; «s[3]»; s[2]; «s[0]» = 'x'; «s[-1..]»; «[1]['a']»;",
        );
        check(
            &INVALID_OPERATION,
            "for (let v in «5») {} for (let c in 'ab') «c - 1»; «num('x')»; «byte(256)»;",
        );
    }

    #[test]
    fn a_guard_on_a_constant_is_respected() {
        check(
            &INVALID_OPERATION,
            "const d = 0; if (d != 0) 1 % d; d == 0 || 1 % d; if (false) «1 % d»;",
        );
        check(&INVALID_OPERATION, "const d = 0; fn f() { if (d == 0) return; 1 % d; } «1 % d»;");
        check(&INVALID_OPERATION, "const v = 1; if (type(v) == string) v[0]; else «v[0]»;");
    }

    #[test]
    fn a_use_behind_a_test_is_no_error() {
        for guarded in [
            "if (v != null) v[0];",
            "if (v == null) return; const w = v; w.size; w[0];",
            "v && v.x; !v || v(); while (v) v.x;",
            "const is_set = v != null; if (is_set) v[0];",
            "if (type(n) == string) n.upper();",
            "switch (type(n)) { case string: n[0]; }",
            "if (is_text(n)) n[0];",
            "if (n == 'none') n[0];",
            "if (nothing() != null) nothing().x;",
        ] {
            let script = format!(
                "fn nothing() {{ return null; }} fn one() {{ return 1; }} fn is_text(x) {{ return type(x) == string; }}
                 fn f() {{ const v, n = nothing(), one(); {guarded} }}"
            );
            let found = Analysis::new(script, Environment::standard(Language::ZSlip))
                .diagnostics(&Levels::default());
            assert!(
                found.iter().all(|it| it.rule.name.starts_with("unused-")),
                "{guarded}: {found:?}"
            );
        }
    }

    #[test]
    fn covscript_and_melang() {
        check(
            &INVALID_OPERATION,
            "# covscript\nthrow «\"no\"»; throw runtime.exception(\"no\"); «1 + \"a\"»; if «1»; end",
        );
        check(
            &LIKELY_FAILURE,
            "# covscript\nvar n = 1; while «n»; math.sqrt(«to_string(n).split({' '})[0]»); end",
        );
        check(&INVALID_OPERATION, "// melang\n«nil - 1»; nil + 'a'; 1 - '2';");
        check(&INVALID_OPERATION, "// melang\n@__nil_sub_operator__(a, b) {} nil - 1;");
    }

    #[test]
    fn likely_values() {
        check(
            &LIKELY_FAILURE,
            "let v = 1; v = 'a'; «v * 2»; const m = {k: 'a'}; «m.k / 2»; for (let s in 'a'.split()) bits.not(«s»);",
        );
        check(
            &LIKELY_FAILURE,
            "const m = {f: fn (a) {}}; «m.f()»; for (let g in [fn (a) {}, fn () {}]) «g(1)»;",
        );
        check(&LIKELY_FAILURE, "fn forgot(a) { a + 1; } const m = {k: forgot(1)}; «m.k + 1»;");
        check(&LIKELY_FAILURE, "for (let r in [{n: 1}, {n: '2'}]) «r.n» * 2;");
        check(
            &LIKELY_FAILURE,
            "for (let e in [{t: 1, v: 1}, {t: 2, v: 'a'}]) if (e.t == 1) e.v * 2;",
        );
    }

    #[test]
    fn one_wrong_call_among_right_ones() {
        let messages = check(
            &LIKELY_FAILURE,
            "fn half(x) { return x / 2; } fn via(y) { half(y); } half(4); via(2); via(«'a'»);",
        );
        assert_eq!(messages, ["`y` cannot be string: `/` cannot be applied to a string and a num"]);
        check(
            &LIKELY_FAILURE,
            "fn area(r) { return r.w * r.h; } area({w: 1, h: 2}); area(«{w: 1}»);",
        );
        check(
            &LIKELY_FAILURE,
            "fn show(kind, v) { if (kind == 1) v * 2; } show(1, 1); show(2, 'a');",
        );
        check(
            &LIKELY_FAILURE,
            "// @param n int\n// @return string\nfn f(n) { return «n»; } f(«'a'»);",
        );
    }

    #[test]
    fn untested_results() {
        let queue =
            "const q = {size: fn () { return 1; }, take: fn () { if (input()) return [1]; }};";
        check(&POSSIBLY_NULL, &format!("{queue} «q.take()»[0]; while (q.size() > 0) q.take()[0];"));
        let find = "fn find(k) { if (k) return {id: 1}; } fn id(r) { return r.id; }";
        check(
            &POSSIBLY_NULL,
            &format!(
                "{find} «find(1)».id; const a = find(2); «a».id; a.id; const b = find(3); print(b); id(«b»); b.id;"
            ),
        );
        check(
            &POSSIBLY_NULL,
            &format!(
                "{find} let a = find(1); if (!a) a = {{id: 0}}; a.id; if (find(2)) find(2).id;"
            ),
        );
        check(
            &POSSIBLY_NULL,
            "let last = null; for (let t in [1]) { print(t - «last»); last = t; }",
        );
        check(
            &POSSIBLY_NULL,
            "let last = null; for (let i, t in [1]) { if (i > 0) print(t - last); last = t; }",
        );
        check(
            &POSSIBLY_NULL,
            "# covscript\nfunction f(k); if k; return {1}; end; system.exit(1); end; f(true).size\nfunction g(k); if k; return null; end; return {1}; end; «g(true)».size",
        );
    }

    #[test]
    fn one_failure_does_not_spread() {
        check(&INVALID_OPERATION, "const a = «1 + 'a'»; print(a * 2, a.b, a());");
    }
}
