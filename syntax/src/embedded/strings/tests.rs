use super::{Family, snippets};
use crate::{Edit, TextRange, TextSize};

fn found(family: Family, text: &str) -> Vec<String> {
    snippets(family, text)
        .iter()
        .map(|(language, it)| format!("{}: {}", language.id(), it.text))
        .collect()
}

#[track_caller]
fn c(text: &str, expected: &[&str]) {
    assert_eq!(found(Family::C, text), expected, "{text}");
}

#[track_caller]
fn js(text: &str, expected: &[&str]) {
    assert_eq!(found(Family::JavaScript, text), expected, "{text}");
}

#[test]
fn a_literal_reaches_a_compiler() {
    c(r#"wr_compile("a" /* , */ "b", 2, &out, &n);"#, &["wrench: ab"]);
    c(r#"fscript_eval(f(1, "no"), u8R"x(a)"\n)x", &v);"#, &[r#"fscript: a)"\n"#]);
    c(r#"fscript_create(o, on ? "a" : (char*)"b");"#, &["fscript: a", "fscript: b"]);
    c("// wr_compile(\"a\")\n#if 0\nwr_compile(\"b\");\n#endif\nmy_wr_compile(\"c\");", &[]);
}

#[test]
fn a_literal_reaches_it_through_a_variable() {
    for declaration in [
        r#"const char* s = "a";"#,
        r#"static const char s[] PROGMEM = R"(a)";"#,
        r#"const char *const s = "a";"#,
        r#"std::string s("a");"#,
        r#"std::string s{"a"};"#,
        r#"auto s = "a"s;"#,
        r#"namespace n { String s = F("a"); }"#,
        r#"const char* t = "a"; const char* s = t;"#,
        r#"const char* s; void set() { s = "a"; }"#,
        "#define s \\\n \"a\"\n",
    ] {
        for argument in
            ["s", "s.c_str()", "(const char*)s", "static_cast<const char*>(n::s.data())"]
        {
            c(&format!("{declaration} void f() {{ wr_compile({argument}, 1); }}"), &["wrench: a"]);
        }
    }
    c(r#"void f() { wr_compile(s); } const char* s = "a";"#, &["wrench: a"]);
    c(r#"char* s[] = {"a", "b", 0}; int e = wr_compile(s[i]);"#, &["wrench: a", "wrench: b"]);
}

#[test]
fn only_the_variable_that_the_call_sees_counts() {
    c(r#"void f() { char* s = "no"; } void g() { char* s = "a"; wr_compile(s); }"#, &["wrench: a"]);
    c(r#"char* s = "no"; void f(const char* s) { wr_compile(s); }"#, &[]);
    c(r#"char* s = "no"; void f() { wr_compile(app->s); }"#, &[]);
    c(r#"void f() { char* s = "no"; s = "a"; wr_compile(s); s = "no"; }"#, &["wrench: a"]);
    c(r#"void f() { char* s = "a"; if (x) s = "b"; wr_compile(s); }"#, &["wrench: a", "wrench: b"]);
    c(r#"void f() { char* s = "no"; s = load(); wr_compile(s); }"#, &[]);
}

#[test]
fn a_literal_reaches_it_through_a_parameter() {
    let run = "bool run(int n, const char* s) { return wr_compile(s); }";
    c(&format!(r#"{run} void f() {{ run(1, "a"); other.run(1, "no"); }}"#), &["wrench: a"]);
    c(&format!(r#"{run} void run(int n, Path p) {{}} void f() {{ run(1, "no"); }}"#), &[]);
    c(r#"void run(char* s) { s = load(s); wr_compile(s); } void f() { run("no"); }"#, &[]);
}

#[test]
fn the_call_picks_the_mode() {
    for (before, flags, language) in [
        ("", "WR_INCLUDE_GLOBALS", "wrench"),
        ("", "0", "wrench"),
        ("", "WR_INCLUDE_GLOBALS | WR_NON_STRICT_VAR", "wrench-nostrict"),
        ("", "9", "wrench-nostrict"),
        ("", "unknown", "wrench-nostrict"),
        ("int f = WR_INCLUDE_GLOBALS;", "f", "wrench"),
        ("int f = 0; f |= WR_NON_STRICT_VAR;", "f", "wrench-nostrict"),
    ] {
        let call =
            format!("{before} wr_compile(/* language=wrench */ \"a\", 1, &o, &n, 0, {flags});");
        c(&call, &[&format!("{language}: a")]);
    }
}

#[test]
fn what_is_completed_at_run_time_is_left_alone() {
    for rest in [
        r#"char* s = "a" NAME "b";"#,
        r#"char* s = NAME "b";"#,
        "char* s = \"a\"\n#ifdef B\n\"b\"\n#endif\n;",
        r#"String s = "a" + name;"#,
        r#"String s = String("a") + name;"#,
        r#"String s = "a"; s += name;"#,
        r#"String s = "a"; s.replace("a", b);"#,
        r#"char s[9] = "a"; strcat(s, name);"#,
        r#"snprintf(s, 9, "a%d", 1);"#,
        r#"char* f = "a%d"; snprintf(s, 9, f, 1);"#,
        r#"char* f = "a = %d;";"#,
        r#"char* s = "open;"#,
    ] {
        c(&format!("{rest}\nwr_compile(s);"), &[]);
        c(&format!("// language=wrench\n{rest}\nwr_compile(s);"), &[]);
    }
    for value in ["`a${b}`", "'a' + b", "b + `a`", "`a`.replace(b, c)", "`a`\n + b", "`a`; s += b"]
    {
        js(&format!("// language=wrench\nlet s = {value}"), &[]);
    }
    c("// language=wrench\nchar* s = \"a %d\"; printf(\"%s\", s, 1);", &["wrench: a %d"]);
}

#[test]
fn a_comment_marks_a_literal_or_a_declaration() {
    c("f(\"no\", /* language=zslip */ \"a\" \"b\", \"no\");", &["zslip: ab"]);
    c("// language=Melang\n#define S \"a\"\nchar* t = \"no\";", &["melang: a"]);
    c(
        "// language=wrench\nmap<A, B> all = {{\"no\", R\"(a)\"}, {\"no\", R\"(b)\"}}; f(R\"(no)\");",
        &["wrench: a", "wrench: b"],
    );
    c("// language=wrench\nApp app = {\"name\", \"which\"};", &[]);
    c("// language=text\nchar* s = \"no\"; wr_compile(s);", &[]);
    js("// language=fscript\nexport const s: string = 'a'\nconst t = `no`", &["fscript: a"]);
    js("x = {\n// language=wrench\n\"code\": \"a\", name: `no` }", &["wrench: a"]);
    js(
        "// language=wrench\nconst all = [{ name: 'no', code: `a`.trim() }, `${b}`];",
        &["wrench: a"],
    );
    js("f(/* language=wrench */ String.raw`\\n`)", &["wrench: \\n"]);
    js("r = /[/`]/; t = `${`}`}'`; <p>it's</p>\n// language=wrench\ns = `a`", &["wrench: a"]);
    js("s = `\n// language=wrench\n'no'`; wr_compile('no')", &[]);
}

#[test]
fn escapes_are_read_as_the_host_reads_them() {
    c("wr_compile(\"\\x41\\101\\u00e9\\\"\\\\\\\r\n\\xff\\0no\");", &["wrench: AAé\"\\_"]);
    js("/* language=wrench */ `\\x414\\u{1F600}\\`\\${\\a\r\n`", &["wrench: A4😀`${a\n"]);
}

#[test]
fn places_and_edits_go_through_escapes_and_pieces() {
    let text = r#"wr_compile("é\t\"" /* gap */ R"(bc)");"#;
    let map = snippets(Family::C, text).remove(0).1.map;
    let range = |start, end| TextRange::new(TextSize::new(start), TextSize::new(end));
    let place = |needle| TextSize::new(text.find(needle).unwrap() as u32);
    assert_eq!([&text[map.outward(range(2, 3))], &text[map.outward(range(5, 6))]], ["\\t", "c"]);
    assert_eq!(map.parts(range(3, 5)).map(|it| &text[it]).collect::<Vec<_>>(), ["\\\"", "b"]);
    assert!(map.at(place("gap")).is_none());
    assert_eq!(map.at(place("bc")).unwrap().outward(range(4, 4)).start(), place("bc"));
    let written = |range| map.edit(&Edit::replace(range, "\"\n")).text;
    assert_eq!([written(range(0, 2)), written(range(5, 6))], ["\\\"\\n", "\"\n"]);
}

#[test]
fn a_file_may_end_anywhere() {
    let text = "#define A 'é' R\"x(\\\n)x\"\n// language=wrench\n::s[] = (F(\"\\u{é\\é\\x\"s) ? `${'`'}\\é` : /[é/]/ \
                String.raw`é`); wr_compile((char*)this->s.c_str(), {1'0}, (a::)) /* é */";
    let ends = || text.char_indices().map(|(at, _)| at);
    for (start, end) in ends()
        .step_by(9)
        .flat_map(|start| ends().filter(move |&end| end > start).map(move |end| (start, end)))
    {
        for family in [Family::C, Family::JavaScript] {
            let part = &text[start..end];
            for (_, snippet) in snippets(family, part) {
                assert!(part.get(std::ops::Range::<usize>::from(snippet.map.extent())).is_some());
            }
        }
    }
}
