//! Each safe fix where the script has one reading, and where it has two.

use mote_syntax::Language::{self, *};

use crate::{Analysis, Environment, fix_all, rules::Levels};

#[track_caller]
fn fixes(language: Language, before: &str, after: &str) {
    let analysis = Analysis::new(before, Environment::standard(language));
    let fixed = fix_all(&analysis, &Levels::default()).map(|it| it.analysis.text);
    assert_eq!(fixed.as_deref(), Some(after));
}

/// Each of `scripts` gets a suggestion, and no safe fix.
#[track_caller]
fn only_suggests(language: Language, scripts: &[&str]) {
    for &script in scripts {
        let analysis = Analysis::new(script, Environment::standard(language));
        let found = analysis.diagnostics(&Levels::default());
        let fixes: Vec<_> = found.iter().filter_map(|it| it.fix.as_ref()).collect();
        assert!(!fixes.is_empty() && fixes.iter().all(|it| !it.is_safe), "{script}\n{found:#?}");
    }
}

#[test]
fn semicolons() {
    fixes(
        ZSlip,
        "let a = [\n1,\n]\nif (a) print(a)\nelse { a = 2 }",
        "let a = [\n1,\n];\nif (a) print(a);\nelse { a = 2; }",
    );
    fixes(
        Wrench,
        "switch (1) {\ncase 1: f()\n  break\n}",
        "switch (1) {\ncase 1: f();\n  break;\n}",
    );
    fixes(Melang, "S {\n  a\n  b\n}", "S {\n  a;\n  b;\n}");
    for language in [ZSlip, Wrench, Melang] {
        only_suggests(
            language,
            &[
                "a = 1 while (b) {}",
                "unless (a)\n  return;",
                "a = 1 +\n  2\n  f();",
                "a = 1\n2;",
                "return\nf()",
                "a = f\n(b)",
            ],
        );
    }
}

#[test]
fn curly_quotes() {
    fixes(ZSlip, "print(‘a’, “it’s”, \"b”);", "print('a', \"it’s\", \"b\");");
    for language in [ZSlip, Wrench, CovScript, Melang] {
        only_suggests(
            language,
            &[
                "f(‘a’t b’);",
                "f(“say \"hi\" now”);",
                "f(“a\", \"b”);",
                "f(“他说“好”，走了”);",
                "f(\"5\" wide，ok\");",
            ],
        );
    }
}

#[test]
fn full_width_characters() {
    fixes(ZSlip, "ｉｆ （ｘ）\nprint（math。pi，ｘ）；", "if (x)\nprint(math.pi,x);");
    for language in [ZSlip, Wrench, CovScript, Melang] {
        only_suggests(language, &["a = b。\nc();", "f(a、b);"]);
    }
}

#[test]
fn zero_width_spaces() {
    for language in [ZSlip, Wrench, FScript, CovScript, Melang] {
        fixes(language, "f(1,\u{feff}2);\u{feff}", "f(1,2);");
    }
    for language in [ZSlip, Wrench, CovScript, Melang] {
        fixes(language, "f(a\u{200b}+1);", "f(a+1);");
        only_suggests(language, &["max\u{200b}Speed = 1;", "a = 1 -\u{200b}-b;"]);
    }
}

#[test]
fn a_guess_at_the_structure_withholds_the_fixes_of_rules() {
    only_suggests(Wrench, &["function f() {\n  g()\n  {\n    g();\n  }\n}"]);
}

#[test]
fn zslip() {
    fixes(ZSlip, "const let a = 1;", "const a = 1;");
    only_suggests(ZSlip, &["print(-2 ^ 2);"]);
}

#[test]
fn melang_fi_and_braces() {
    fixes(Melang, "if (a) f()\ng();", "if (a) f(); fi\ng();");
    fixes(Melang, "if (a) {} else if (b) {} f();", "if (a) {} else if (b) {} fi f();");
    fixes(Melang, "if (a) { if (b) f(); else g(); }", "if (a) { if (b) f(); else g(); } fi");
    fixes(Melang, "while (a) while (b) f()", "while (a) { while (b) f(); }");
    only_suggests(
        Melang,
        &[
            "if (a)\n  if (b) f();\nelse\n  g();",
            "if (a)\n  if (b) f();\nelse if (c)\n  g();",
            "if (a)\n  while (b)\n    if (c) f();\nelse\n  g();",
            "if (a)\n  f();\n  g();",
            "if (a) f(); g();",
            "if (a) {\n} {\n}",
            "if (a) {\n} endif;",
            "while (a) again: f();",
        ],
    );
}

#[test]
fn melang_rules() {
    fixes(Melang, "goto done; done: ;;", "goto done; done: {}");
    fixes(Melang, "switch (1) { case 1: ; case 2: }", "switch (1) { case 1: {} case 2: {} }");
    fixes(Melang, "#define N 1\na = [#N];\nb = -a[0];;", "#define N 1\na = [#N];\nb = -(a[0]);");
    only_suggests(Melang, &["return();", "#define TRACE\n{ #TRACE; }"]);
}

#[test]
fn wrench() {
    fixes(Wrench, "f(- -1);", "f(- (-1));");
    fixes(Wrench, "var a; a[0] = {1, 2};", "var a; a[0] = ({1, 2});");
    fixes(
        Wrench,
        "function f(c) {\n  if (c) return 1; // why\n}",
        "function f(c) {\n  if (c) return 1; // why\n  return 0;\n}",
    );
    only_suggests(
        Wrench,
        &[
            "var a; f(---a);",
            "var k; k = {k: 1};",
            "var a; a[2] = {1, 2};",
            "function f() { while (g()); { g(); } }",
            "function f() { if (g()) {} { g(); } }",
            "function f() { for (;;) { var a; g(a); } }",
        ],
    );
}

#[test]
fn covscript() {
    fixes(CovScript, "f(1,)", "f(1)");
    fixes(CovScript, "for (i = 1 to n + 1); end", "for (i = 1, i <= n + 1, ++i); end");
    fixes(CovScript, "f(math . pi)", "f(math.constants.pi)");
    only_suggests(
        CovScript,
        &[
            "function f(context); return {context, system.args}; end",
            "var a = {}; f(a.size()or true)",
            "@begin\nfor i = 1 # first\nto 9\n@end\nend",
            "class a; var f = 1; end; class b extends a; function f(); end; end",
            "class a; function f(); end; end; class b extends a; function f(_x); end; end",
        ],
    );
}
