//! What the author has laid out on purpose, under the default options.

use mote_syntax::Language::{self, *};

use super::format_in;
use crate::Options;

#[track_caller]
fn becomes(language: Language, source: &str, expected: &str) {
    assert_eq!(format_in(language, source, &Options::default()), expected);
}

#[track_caller]
fn stays(language: Language, source: &str) {
    becomes(language, source, source);
}

/// `statement`, in which `#` starts a comment, as `language` lets it span lines.
fn spanning(language: Language, statement: &str) -> String {
    match language.line_joiners() {
        Some([begin, end]) => format!("{begin}\n{statement}\n{end}\n"),
        None => format!("{};\n", statement.replace('#', "//")),
    }
}

/// The brackets of an array.
fn array(language: Language) -> (&'static str, &'static str) {
    match language.main_mode() {
        FScript => ("array_create(", ")"),
        Wrench | CovScript => ("{", "}"),
        _ => ("[", "]"),
    }
}

#[test]
fn tables_keep_their_rows_and_columns() {
    for &language in Language::ALL {
        let (open, close) = array(language);
        for rows in [
            "    \"a\", \"b\",\n    \"c\", \"d\", \"e\"",
            "    RED, GREEN, # warm\n\n    f(1), -2",
            "      1,  20,   3,\n    100,  -2, 300,\n     10, 200,   0",
            "    \"on\",    1,\n    \"blink\", 2",
        ] {
            stays(language, &spanning(language, &format!("t = {open}\n{rows}\n{close}")));
        }
    }
    stays(Wrench, "t = {\n    {  1,  20},\n    {100,   3}\n};\n");
    becomes(
        Wrench,
        "t = {\n{   1, a,   2 },\n{ 100, bcd, 3 }\n};",
        "t = {\n    {  1, a,   2},\n    {100, bcd, 3}\n};\n",
    );
    becomes(ZSlip, "t = [\n  1, 20,\n100,  3\n];", "t = [\n      1, 20,\n    100,  3\n];\n");
    becomes(ZSlip, "t = [\n1,   2,\n3 ,4\n];", "t = [\n    1, 2,\n    3, 4\n];\n");
}

#[test]
fn a_long_row_of_literals_fills_its_lines() {
    for &language in Language::ALL {
        let (open, close) = array(language);
        let row = |count| vec!["\"0x1234\""; count].join(", ");
        becomes(
            language,
            &spanning(language, &format!("t = {open}{}{close}", row(12))),
            &spanning(language, &format!("t = {open}\n    {},\n    {}\n{close}", row(9), row(3))),
        );
    }
}

#[test]
fn a_statement_keeps_the_rows_that_it_was_written_in() {
    for &language in Language::ALL {
        for statement in [
            "text = \"a: \" + a +\n    \"b: \" + b",
            "text = \"a: \" + a\n    + \"b: \" + b",
            "total = first +\n        second",
            "ready = shut && # the door\n    cold && # the motor\n    armed",
            "message_for_a_failed_calibration =\n    \"The sensor did not settle.\"",
            "draw_rectangle(left_edge, top_edge,\n    inner_width, inner_height)",
            "draw(left, top,\n     width, height)",
            "send(port, encode(\n    a,\n    b\n))",
            "show(\"first line \" +\n    \"second line\")",
        ] {
            stays(language, &spanning(language, statement));
        }
    }
    stays(ZSlip, "names = list\n    .sort()\n    .join(', ');\n");
    stays(Wrench, "if (first_condition_of_two &&\n    second_condition_of_two) {\n    f();\n}\n");
    stays(FScript, "a = json_load('{\n  \"a\": 1\n}')\nreturn (a)\n");
    stays(CovScript, "@begin\nconstant\n    a = 1,\n    b = 2\n@end\n");
}

#[test]
fn a_needless_break_is_closed() {
    for &language in Language::ALL {
        becomes(
            language,
            &spanning(language, "x =\nf(a,\nb +\n1)"),
            &spanning(language, "x = f(a, b + 1)"),
        );
    }
}

#[test]
fn joining_lines_does_not_make_one_too_long() {
    let [a, b] = ["a", "b"].map(|it| it.repeat(50));
    for &language in Language::ALL {
        becomes(
            language,
            &spanning(language, &format!("{a}\n= {b}")),
            &spanning(language, &format!("{a} =\n    {b}")),
        );
    }
    stays(Wrench, &format!("{a} = {{\n    {a}:\n        {b}\n}};\nn = {a}\n    ._count;\n"));
    stays(ZSlip, &format!("let {a},\n    {b};\n{a}[\n    {b}\n];\n"));
}

#[test]
fn a_body_on_its_own_line_stays_there() {
    for language in [ZSlip, Wrench, Melang] {
        stays(language, "if (a)\n    f();\nelse\n    g();\nwhile (a)\n    f();\nwhile (b) g();\n");
    }
    stays(Melang, "if (a)\n    f();\nfi\nif (a) f();\nfi\n");
}

#[test]
fn covscript_is_not_broken_where_no_author_would() {
    stays(
        CovScript,
        "if a; f(); end\nif a ; f() ; end\nloop; until g()\ntry; f(); catch e; end\n++i; f({1: 2})\n",
    );
    let [a, b] = ["a", "b"].map(|it| it.repeat(50));
    becomes(
        CovScript,
        &spanning(CovScript, &format!("t = {{{a} : {b}}}")),
        &spanning(CovScript, &format!("t = {{\n    {a} :\n        {b}\n}}")),
    );
    becomes(
        CovScript,
        &spanning(CovScript, &format!("t = {{\nkey : f({a}, {b})\n}}")),
        &spanning(
            CovScript,
            &format!("t = {{\n    key : f(\n        {a},\n        {b}\n    )\n}}"),
        ),
    );
}

#[test]
fn the_parameters_of_a_function_value_are_broken_last() {
    let [a, b] = ["a", "b"].map(|it| it.repeat(44));
    becomes(
        ZSlip,
        &format!("handler = fn ({a}, {b}) {{}};"),
        &format!("handler = fn (\n    {a},\n    {b}\n) {{}};\n"),
    );
    becomes(
        ZSlip,
        &format!("on({a}, fn (x, {b}) {{}});"),
        &format!("on(\n    {a},\n    fn (x, {b}) {{}}\n);\n"),
    );
}

#[test]
fn trailing_comments_keep_their_column() {
    for &language in Language::ALL {
        let check = |source: &str, expected: &str| {
            let [source, expected] =
                [source, expected].map(|it| it.replace('#', language.comment_start()));
            becomes(language, &source, &expected);
        };
        check("a=1;   # x\nf();\nbcd=2; # y\n", "a = 1;   # x\nf();\nbcd = 2; # y\n");
        check("a=1; # x,\n     # and y\nf();\n", "a = 1; # x,\n       # and y\nf();\n");
        check("a = 1;     # x\nb = 2;  # y\n", "a = 1; # x\nb = 2; # y\n");
        check("f(\"温\"); # x\nf(1);    # y\n", "f(\"温\"); # x\nf(1);    # y\n");
    }
}

#[test]
fn a_comment_level_with_a_clause_stays_level() {
    stays(
        CovScript,
        "if a\n    f()\n    # done\n\n# or\nelse\n    g()\nend\ntry\n    f()\n# rare\ncatch e\nend\n",
    );
    stays(Wrench, "if (a) {\n    f();\n// or\n} else {\n    g();\n}\n");
    becomes(CovScript, "if a\nf()\n# done\nelse\nend\n", "if a\n    f()\n    # done\nelse\nend\n");
}

#[test]
fn a_block_comment_moves_as_a_whole() {
    for language in [ZSlip, Wrench, FScript, Melang] {
        for comment in [
            "/*\n  * a\n      * b\n*/",
            "/* a\n     b\n   c */",
            "/*\n* a\n*/",
            "/*****\n* a *\n*****/",
            "f(); /* a\n      * b */",
        ] {
            let indented = |by: &str| {
                format!("while (x) {{\n{by}{}\n}}\n", comment.replace('\n', &format!("\n{by}")))
            };
            becomes(language, &indented(""), &indented("    "));
            becomes(language, &indented("\t\t"), &indented("    "));
        }
    }
    becomes(ZSlip, "a=1; /* b\n        c */\n", "a = 1; /* b\n          c */\n");
}

#[test]
fn one_statement_can_be_skipped() {
    for &language in Language::ALL {
        let c = language.comment_start();
        for kept in
            [format!("f(1,   2); {c} fmt: skip"), format!("{c} fmt: skip: columns\nf(1,   2);")]
        {
            becomes(
                language,
                &format!("g( 0 );\n{kept}\ng( 3 );\n"),
                &format!("g(0);\n{kept}\ng(3);\n"),
            );
        }
    }
    stays(Wrench, "m = { 1,0,\n      0,1 }; /* fmt: skip */\nif(a){ // fmt: skip\n f( );\n}\n");
    stays(CovScript, "# fmt: skip\nif a==1\n  f( )\nend\n# fmt: skip\n@begin\nf( 1,\n 2 )\n@end\n");
    becomes(
        Melang,
        "@f(){\ng( 1 ); // fmt: skip\ng( 2 );}",
        "@f() {\n    g( 1 ); // fmt: skip\n    g(2);\n}\n",
    );
}
