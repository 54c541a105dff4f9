use super::*;
use crate::rules::fixture::{check, check_fix};

#[test]
fn records_wherever_they_go() {
    let messages = check(
        &UNKNOWN_FIELD,
        "fn make() { return {unit: 1, parts: [{id: 2}]}; } fn show(r) { print(r.«uint», r.parts[0].«unit»); } show(make());",
    );
    assert_eq!(messages[1], "`{id: num}` has no member `unit`");
    check(
        &UNKNOWN_FIELD,
        "const s = {good: 0}; s.«bad»++; s.«count»++; s.late = 1; print(s.late, s.size());",
    );
    check_fix(
        &UNKNOWN_FIELD,
        "fn f(xs) { return xs.count; } f([]);",
        "fn f(xs) { return xs.count(); } f([]);",
    );
}

#[test]
fn an_open_map_may_have_any_field() {
    check(&UNKNOWN_FIELD, "const m = {rate: 1}; m[input()] = 2; print(m.rtae);");
    check(
        &UNKNOWN_FIELD,
        "fn f(fill) { const m = {inner: {rate: 1}}; fill(m); return m.inner.rtae; }",
    );
}

#[test]
fn a_field_that_is_tested_is_optional_unless_it_is_misspelt() {
    check(
        &UNKNOWN_FIELD,
        "fn f(o) { if (o.verbose) print(o.verbose); if (o.«qiuet») {} } f({quiet: true});",
    );
}

#[test]
fn where_nothing_is_known_the_name_decides() {
    check(
        &UNKNOWN_METHOD,
        "fn f(o) { o.run(); o.stop(); o.abs(1); o.«walk»(); } let o = {run: f}; o.stop = f;",
    );
    check_fix(
        &UNKNOWN_METHOD,
        "# covscript\nfunction f(a); a.psuh_back(1); end",
        "# covscript\nfunction f(a); a.push_back(1); end",
    );
    check(
        &UNKNOWN_FIELD,
        "// wrench\nstruct S { var speed; } function f(s) { return s.«sped» + s.voltage; }",
    );
}

#[test]
fn an_extension_has_members_of_its_own() {
    check(
        &UNKNOWN_METHOD,
        "# covscript\nimport net; var s = net.open(); s.send(1); s.send(2); s.«sned»(3); s.clean(); function f(p); p.bind(); end",
    );
}

#[test]
fn instances_and_library_objects() {
    let classes = "# covscript\nclass a; var x = 0; function f(); this.hook(); end; end; class b extends a; function hook(); end; end; class c; var y = 0; end\n";
    check(
        &UNKNOWN_FIELD,
        &format!("{classes}var v = new b; v.x = v.«y»; v.«z» = 1; var p = gcnew c; p.«y»; p->y"),
    );
    check(
        &UNKNOWN_METHOD,
        &format!(
            "{classes}iostream.ofstream(\"f\").«close»(); {{1}}.begin.next(); {{1}}.«exist»(1)"
        ),
    );
    check(
        &UNKNOWN_METHOD,
        "# covscript\nimport gui; class w extends gui.window; end; (new w).show()",
    );
    check(
        &UNKNOWN_METHOD,
        "// melang\nT { @drain() {} } t = $T; t.«drian»(); t.extra = 1; t.extra(); f = $File; f.«opne»();",
    );
    check(
        &UNKNOWN_FIELD,
        "// wrench\nstruct P { var x; } var p = new P; p.«y» = 1; var h; h.k = 1; print(h.k);",
    );
}

#[test]
fn misspelt_writes() {
    check(
        &UNREAD_FIELD,
        "const s = {count: 0}; s.«cuont» = 1; s.counts = 2; s.label = 3; print(s.count);",
    );
    check(
        &UNREAD_FIELD,
        "for (let r in [{name: 1, rate: 2, rtae: 3}, {«nmae»: 1, rate: 2}]) print(r.name, r.rate);",
    );
    check(&UNREAD_FIELD, "// melang\nT { level; } t = $T; t.«levl» = 1;");
}
