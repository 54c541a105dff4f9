mod styles;
mod written;

use expect_test::{Expect, expect};
use mote_syntax::{Language, parse};

use crate::{Error, IndentStyle, LineEnding, Options};

fn narrow() -> Options {
    Options { line_width: 40, ..Options::default() }
}

#[track_caller]
fn format(source: &str, options: &Options) -> String {
    format_in(Language::ZSlip, source, options)
}

#[track_caller]
fn format_in(language: Language, source: &str, options: &Options) -> String {
    let once = |source: &str| crate::format(source, &parse(source, language), options).unwrap();
    let formatted = once(source);
    assert_eq!(once(&formatted), formatted, "a second pass changed the text");
    formatted
}

#[track_caller]
fn check(source: &str, expected: Expect) {
    expected.assert_eq(&format(source, &narrow()));
}

#[test]
fn spacing() {
    check(
        "const global num a,b=- -1,not(c);x[1 .. ^ 2].y ++;m={a:1,'b':[ ],[k]:$'{ a+b }'};\
         for(;;){}for(let k,v in m)f( k );do{}while(a);fn f(a,num b){return;};",
        expect![[r#"
            const global num a, b = - -1, not (c);
            x[1..^2].y++;
            m = {a: 1, 'b': [], [k]: $'{ a+b }'};
            for (;;) {}
            for (let k, v in m) f(k);
            do {} while (a);
            fn f(a, num b) {
                return;
            };
        "#]],
    );
}

#[test]
fn branches() {
    check(
        "if(a)\n{f();}\nelif(b)g();else if(c){}else\nh();\nswitch(x){case 1:case 2:{f();}break;\n\n\n\
         default:if(a_long_condition_name)a_long_function_name();}",
        expect![[r#"
            if (a) {
                f();
            } elif (b) g();
            else if (c) {} else
                h();
            switch (x) {
                case 1:
                case 2: {
                    f();
                }
                    break;

                default:
                    if (a_long_condition_name)
                        a_long_function_name();
            }
        "#]],
    );
}

#[test]
fn long_lines_break_from_the_outside_in() {
    check(
        "let total = first_value * 2 + second_value * 3 + compute(third_value);\
         report(first_argument, inner(second_argument, 3), 4);\
         while (first_condition && (second_condition || third)) {}\
         text = text.trim().lower().replace('a', 'b').split(',');\
         for (let index = 0; index < items.count(); index++) {}",
        expect![[r#"
            let total = first_value * 2
                + second_value * 3
                + compute(third_value);
            report(
                first_argument,
                inner(second_argument, 3),
                4
            );
            while (
                first_condition
                && (second_condition || third)
            ) {}
            text = text
                .trim()
                .lower()
                .replace('a', 'b')
                .split(',');
            for (
                let index = 0;
                index < items.count();
                index++
            ) {}
        "#]],
    );
}

#[test]
fn a_last_function_or_literal_hugs_its_call() {
    check(
        "xs.sort(fn(a,b){return a<b;});on('tick',fn(){a();b();});send(port,{first:100,second:200,third:3});",
        expect![[r#"
            xs.sort(fn (a, b) { return a < b; });
            on('tick', fn () {
                a();
                b();
            });
            send(port, {
                first: 100,
                second: 200,
                third: 3
            });
        "#]],
    );
}

#[test]
fn lists() {
    check(
        "let crc=[0x00,0x07,0x0e,0x09,0x1c,0x1b,0x12,-1,0x38];let a=['x',];let m={\na:1,\n\n\nb:2};",
        expect![[r#"
            let crc = [
                0x00, 0x07, 0x0e, 0x09, 0x1c, 0x1b,
                0x12, -1, 0x38
            ];
            let a = [
                'x',
            ];
            let m = {
                a: 1,

                b: 2
            };
        "#]],
    );
}

#[test]
fn wide_characters_take_two_columns() {
    check(
        "print('温度传感器温度传感器', '温度传感器温度传感器');print('abcdefghij', 'abcdefghij');",
        expect![[r#"
        print(
            '温度传感器温度传感器',
            '温度传感器温度传感器'
        );
        print('abcdefghij', 'abcdefghij');
    "#]],
    );
}

#[test]
fn comments_stay_where_they_are() {
    check(
        "// head\n\n\nlet a = 1;// one, which is a long comment past the width\n\
         f(/* x */ 1,2 /* y */);\nf(1, // first\n2\n// last\n);\nlet b = // odd\n2;\n\
         if (a) { // why\n/**\n   * doc\n   */\nf();\n\n// end\n} // if\nelse { /* nothing */ }\n\
         switch (a) {\n  case 1:\n    f();\n    // fall through\n  // two\n  case 2:\n}\n\n// tail",
        expect![[r#"
            // head

            let a = 1; // one, which is a long comment past the width
            f(/* x */ 1, 2 /* y */);
            f(
                1, // first
                2
                // last
            );
            let b = // odd
                2;
            if (a) { // why
                /**
                 * doc
                 */
                f();

                // end
            } // if
            else { /* nothing */ }
            switch (a) {
                case 1:
                    f();
                    // fall through
                // two
                case 2:
            }

            // tail
        "#]],
    );
}

#[test]
fn formatting_can_be_switched_off() {
    check(
        "f( 1 );\n// fmt: off\nm = [1,  0,\n     0,  1];\n// fmt: on\nf( 2 );\n{\n// fmt: off\n  f( 3 );\n}\n",
        expect![[r#"
            f(1);
            // fmt: off
            m = [1,  0,
                 0,  1];
            // fmt: on
            f(2);
            {
                // fmt: off
              f( 3 );
            }
        "#]],
    );
}

#[test]
fn a_switch_may_give_its_reason() {
    for &language in Language::ALL {
        for (off, on) in
            [("off: columns", "on: done"), ("off - columns", "on"), ("off（对齐）", "on.")]
        {
            let c = language.comment_start();
            let kept = format!("{c} fmt: {off}\nf(1,   20);\n{c} fmt: {on}\n");
            let source = format!("{kept}{c} fmt: offset\nf( 2 );\n");
            let expected = format!("{kept}{c} fmt: offset\nf(2);\n");
            assert_eq!(format_in(language, &source, &narrow()), expected);
        }
    }
}

#[test]
fn what_is_not_layout_keeps_its_bytes() {
    let lf = Options { line_ending: LineEnding::Lf, ..narrow() };
    for &language in Language::ALL {
        let c = language.comment_start();
        let kept = format!("{c} fmt: off\r\nf( 1 ); \n\r\n{c} fmt: on");
        let tail = format!("{c} a\u{a0}\n{c} fmt: off\r\nf( 3 );\r\n\r\n");
        let formatted = format_in(language, &format!("{kept}\r\nf( 2 );\r\n{tail}"), &lf);
        assert_eq!(formatted, format!("{kept}\nf(2);\n{tail}"));
    }
    for (language, source) in [
        (Language::ZSlip, "/*\n * a\u{3000}\n */\n/*\n\u{3000}* b\n*/\n"),
        (Language::FScript, "f('a \r\n b')\n"),
        (Language::Melang, "#if X\r\nf('a\r\nb');\r\n#endif\nf('c\r\nd');\n"),
    ] {
        assert_eq!(format_in(language, source, &lf), source);
    }
}

#[test]
fn a_suppression_comment_keeps_what_it_covers() {
    check(
        "fn f() { g( 1 ); } // mote: ignore[a]\na;  b; // mote: ignore[a]\n\
         if (a)\nb( 1 ); // mote: ignore[a]\n// mote: ignore[a]\nc;  d;\n\
         report(first_argument,second_argument,third); // mote: ignore[a]\n\
         // mote: ignore[a]\nfn g() { h( 1 ); }\ne; /* mote: ignore[a] */ f( );",
        expect![[r#"
            fn f() { g( 1 ); } // mote: ignore[a]
            a;  b; // mote: ignore[a]
            if (a)
                b(1); // mote: ignore[a]
            // mote: ignore[a]
            c;  d;
            report(
                first_argument,
                second_argument,
                third
            ); // mote: ignore[a]
            // mote: ignore[a]
            fn g() {
                h(1);
            }
            e; /* mote: ignore[a] */
            f();
        "#]],
    );
}

#[test]
fn tabs_and_line_ends() {
    let tabs = Options { indent_style: IndentStyle::Tab, ..narrow() };
    assert_eq!(
        format("{\r\n/* a\r\n b */\r\nf();}", &tabs),
        "{\r\n\t/* a\r\n\t b */\r\n\tf();\r\n}\r\n"
    );
    let lf = Options { line_ending: LineEnding::Lf, indent_width: 2, ..narrow() };
    assert_eq!(format("{\r\nf();}", &lf), "{\n  f();\n}\n");
    assert_eq!(format(" \n\n", &lf), "");
}

#[test]
fn a_syntax_error_is_refused() {
    assert_eq!(crate::format("f(", &parse("f(", Language::ZSlip), &narrow()), Err(Error::Syntax));
}

#[test]
fn wrench() {
    let source = "enum Mode{A,B=-2};enum\n{\nC D\n}\nexport struct P( x )\n{\n\tvar a[ ]={ 1,2 };\n};function f{again:goto again;}\
        for( var k,var v: ::h ) if ( k ) break;for(var i=0,j=1;;i++,j--);h={:};h={ 1:(int)(-x),(k):{} };\
        p=new P( 1 ){a=1};p=new P[]{{1},{},};x=h._exists( 1 )?the_first_choice:the_second_choice;x=1 ._hash+h. _count- -y;";
    expect![[r#"
        enum Mode { A, B = -2 };
        enum {
            C
            D
        }
        export struct P(x) {
            var a[] = {1, 2};
        };
        function f {
            again:
            goto again;
        }
        for (var k, var v : ::h) if (k) break;
        for (var i = 0, j = 1;; i++, j--);
        h = {:};
        h = {1: (int)(-x), (k): {}};
        p = new P(1) { a = 1 };
        p = new P[] {
            { 1 },
            {},
        };
        x = h._exists(1)
            ? the_first_choice
            : the_second_choice;
        x = 1 ._hash + h. _count - -y;
    "#]]
    .assert_eq(&format_in(Language::Wrench, source, &narrow()));
}

#[test]
fn a_table_of_numbers_keeps_its_rows() {
    check(
        "let m = [1, 0, // top\n0, 1];",
        expect![[r#"
        let m = [
            1, 0, // top
            0, 1
        ];
    "#]],
    );
}

#[test]
fn fscript() {
    let source = "function f(a b,c){return\n(a)*2}var x=if(a){1}else if(b){2}else{3};repeat(i,0,3,1){i++\nf(1,,2),o.[0].#size=- -1}\
              for(i=0;i<3;i=i+1){if(a,break)}x=;(a)\nprint('two\nlines',+(1,2),a- -1,! !a)";
    expect![[r#"
        function f(a b, c) {
            return(a) * 2
        }
        var x = if (a) {
            1
        } else if (b) {
            2
        } else {
            3
        };
        repeat (i, 0, 3, 1) {
            i++
            f(1, , 2),
            o.[0].#size = - -1
        }
        for (i = 0; i < 3; i = i + 1) {
            if(a, break)
        }
        x =;
        (a)
        print('two
        lines', +(1, 2), a - -1, !!a)
    "#]]
    .assert_eq(&format_in(Language::FScript, source, &narrow()));
}

#[test]
fn covscript() {
    let source = "import a.b as c,d\nclass A extends B;var(x,y)={1:2,3}\nfunction f(...a)override\n# empty\nend\nend\n\
              if a;f([](x)->x*2,new T,long_argument_one,long_argument_two...)\n\n\n# last\nelse\n@begin\n\
              foreach v in {long_argument_one,long_argument_two}\n@end\nloop\nuntil!*p->q # test\nend\nend\n\
              @begin\nvar t={\n1:2, # one\n\"b\"kb\n}\n@end\nswitch a\ncase 1\nfor i=0,i<3,++i do a,b\nend\nend";
    expect![[r#"
        import a.b as c, d
        class A extends B; var (x, y) = {1 : 2, 3}
            function f(...a) override
                # empty
            end
        end
        if a; f([](x) -> x * 2, new T, long_argument_one, long_argument_two...)

            # last
        else
            @begin
            foreach v in {
                long_argument_one,
                long_argument_two
            }
            @end
                loop
                until !*p->q # test
            end
        end
        @begin
        var t = {
            1 : 2, # one
            "b"kb
        }
        @end
        switch a
            case 1
                for i = 0, i < 3, ++i do a, b
            end
        end
    "#]]
    .assert_eq(&format_in(Language::CovScript, source, &narrow()));
}

#[test]
fn melang() {
    let source = "#include \"a\"\nS{a;@m(&b,c)$(d){this.a=$S;}}\n@F()\n{\n  #if X\n  not ( parsed\n  #else\nif(a)return -b[];fi\n#endif\n\
                  if(a){x=['k':1,#Y,];}else if(b)c(),d();fi\n#define Z 1 + \\\n  2\nif(!a){}fi l:for(i=0,j=1;;i++);}";
    expect![[r##"
        #include "a"
        S {
            a;
            @m(&b, c) $(d) {
                this.a = $S;
            }
        }
        @F() {
        #if X
          not ( parsed
          #else
            if (a) return -b[]; fi
        #endif
            if (a) {
                x = [
                    'k': 1,
                    #Y,
                ];
            } else if (b) c(), d();
            fi
        #define Z 1 + \
          2
            if (!a) {} fi
            l:
            for (i = 0, j = 1;; i++);
        }
    "##]]
    .assert_eq(&format_in(Language::Melang, source, &narrow()));
}
