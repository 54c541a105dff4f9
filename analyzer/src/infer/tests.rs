//! What is inferred, shown as the editor shows it. The rules have their own tests of what follows.

use mote_syntax::{Language, TextRange, TextSize};

use crate::{Analysis, Environment, rules::Levels};

/// Checks the type of each expression that is marked as `«expr»`, in text order.
#[track_caller]
fn check(language: Language, marked: &str, expected: &[&str]) {
    let mut source = String::new();
    let mut ranges = Vec::new();
    for (index, part) in marked.split(['«', '»']).enumerate() {
        if index % 2 == 1 {
            ranges.push(TextRange::at(TextSize::of(&source), TextSize::of(part)));
        }
        source += part;
    }
    let analysis = Analysis::new(source, Environment::standard(language));
    assert!(analysis.tree.errors().is_empty(), "{:?}", analysis.tree.errors());
    let describe = |range: &TextRange| {
        let (id, _) =
            analysis.hir.exprs.iter().rfind(|(_, it)| it.range == *range).expect("an expression");
        analysis.describe(analysis.type_of(id)).unwrap_or("?".to_owned())
    };
    assert_eq!(ranges.iter().map(describe).collect::<Vec<_>>(), expected);
}

#[track_caller]
fn zslip(marked: &str, expected: &[&str]) {
    check(Language::ZSlip, marked, expected);
}

#[test]
fn locals_follow_control_flow() {
    zslip(
        "let v = 1; «v»; v = 'a'; «v»; if (input()) v = 1.5; «v»;",
        &["num", "string", "float or string"],
    );
    zslip(
        "let v = 1; while (input()) { «v»; v = 'a'; «v»; } «v»;",
        &["num or string", "string", "num or string"],
    );
    zslip("let v = 1; fn change() { v = 'a'; } change(); «v»;", &["num or string"]);
}

#[test]
fn tests_narrow() {
    zslip(
        "fn f() { const l = input(); «l»; if (l == null) return; «l»; }",
        &["string or null", "string"],
    );
    zslip("fn f(v) { if (type(v) == string) «v»; else «v»; } f(1); f('a');", &["string", "num"]);
    zslip(
        "let l; while ((l = input()) != null && «l» != '') {} const m = input(); assert(m); «m»;",
        &["string", "string"],
    );
    check(
        Language::CovScript,
        "class a; end; function f(v); if typeid v == typeid a; «v»; end; end",
        &["a"],
    );
    check(
        Language::Melang,
        "Sys = Import('sys'); @F(v) { if (Sys.is_str(v)) «v»; fi }",
        &["string"],
    );
}

#[test]
fn arguments_and_results_in_any_order() {
    zslip(
        "fn outer() { return inner('a'); } fn inner(v) { return {name: «v», tags: [1]}; } «outer()»;",
        &["string", "{name: string, tags: num[]}"],
    );
    zslip("fn depth(n) { if (n == 0) return 0.5; return depth(n - 1); } «depth(3)»;", &["float"]);
    zslip(
        "fn make() { let n = 0; return {next: fn () { return ++n; }}; } «make().next()»;",
        &["num"],
    );
    zslip(
        "const rows = [{id: 1}]; rows.sort(fn (a, b) { return «a».id < b.id; });",
        &["{id: num}"],
    );
}

#[test]
fn elements_and_the_library() {
    zslip(
        "let all = []; all.push('a b'.split()); for (let i, row in «all») { «i»; «row[0]»; }",
        &["string[][]", "num", "string"],
    );
    zslip("let m = {}; m[input()] = 1.5; «m.values()»; «m.any»;", &["float[]", "float"]);
    check(
        Language::CovScript,
        "var m = new hash_map; m.insert(1, \"a\"); foreach it in m; «it.second»; end\n\
         var l = {\"a\"}.to_list(); «l.begin»; «l.begin.data»; «iostream.ifstream(\"f\").getline()»",
        &["string", "list.iterator<string>", "string", "string"],
    );
    check(
        Language::Wrench,
        "var q[]; list::push_back(q, 1.5); var v = «list::pop(q)»;",
        &["float"],
    );
    check(Language::FScript, "var d = date_time_create()\nprint(«d.year»)", &["int"]);
}

#[test]
fn structs_classes_and_sets() {
    check(
        Language::CovScript,
        "class base; var name = \"a\"; function me(); return «this»; end; end\n\
         class derived extends base; function f(); return «this.name»; end; end\n\
         var p = gcnew derived; «p->f()»; namespace n; var v = 1; end; var alias = n; «alias.v»",
        &["base", "string", "string", "number"],
    );
    check(
        Language::Melang,
        "Tank { level; @fill(n) { this.level = n; return «this»; } } t = $Tank; t.fill(1.5); t.tag = 'a'; «t.level»; «t.tag»;",
        &["Tank", "real or nil", "string"],
    );
    check(
        Language::Wrench,
        "struct P { var x; var name; } var all[] = { 0 }; var p = new P { 1.5, \"a\" }; print(«p.name», «p»);",
        &["string", "P"],
    );
}

#[test]
fn a_callee_can_assign_to_an_argument() {
    check(
        Language::CovScript,
        "function read(out); out = \"a\"; end; var v = 0; read(v); «v»",
        &["number or string"],
    );
    check(
        Language::Melang,
        "@F(a, &b) { a = b = 'a'; } x = 1; y = 1; F(x, y); «x»; «y»;",
        &["int", "int or string"],
    );
}

#[test]
fn doc_comments() {
    zslip(
        "// @param event {pin: int, tags?: string[]} What happened.\n// @param n the count\n// @return string|null\n\
         fn on(event, n) { «event.pin»; «event.tags»; «n»; return n; } «on»; fn f(g) { «on(g, g)»; }",
        &["num", "string[] or null", "?", "fn", "string or null"],
    );
    check(
        Language::CovScript,
        "class pump; end\n# @param all pump[]\nfunction f(all); «all[0]»; end",
        &["pump"],
    );
    zslip("// @return null if there is none\nfn f() { return 1; } «f()»;", &["num"]);
}

#[test]
fn past_the_bound_everything_is_unknown_and_nothing_is_reported() {
    let names: Vec<_> = (0..200).map(|it| format!("v{it}")).collect();
    let shifts: String =
        names.array_windows().map(|[to, from]| format!("{to} = {from}; ")).collect();
    let source = format!(
        "const K = 2; let {}; while (true) {{ if (v0) v0(K); {shifts} v199 = print; }}",
        names.join(", ")
    );
    let analysis = Analysis::new(source, Environment::standard(Language::ZSlip));
    assert_eq!(analysis.diagnostics(&Levels::default()).len(), 0);
    let folded = analysis
        .hir
        .exprs
        .iter()
        .filter(|&(id, _)| analysis.fact(id).constant == Some(crate::Constant::int(2)));
    assert_eq!(folded.count(), 2);
}
