//! The options for house styles, and how they are learnt.

use expect_test::expect;
use mote_syntax::{Language, parse};

use super::format_in;
use crate::{
    BraceStyle, CHOICES, Exception, HouseStyle, IndentStyle, OneLiners, Options, Policy, Sample,
};

/// Has something for most options to act on.
const SCRIPT: &str = "\
function scale(value, factor) {
    var steps = {1, 2, 3};
    for (var i = 0; i < 3; i++) {
        if (value > steps[i]) {
            value = clamp(value * factor, 9);
        } else {
            value += 1;
        }
    }
    switch (value) {
        case 1:
            return -1;
    }
}
";

const MESSY: &str =
    "function f( a,b ){\n      var c=a +b ;\n if(c){g( c ) ;}\n\t\treturn  c ;\n   }\n";

fn format(source: &str, options: &Options) -> String {
    format_in(Language::Wrench, source, options)
}

fn spacious() -> Options {
    Options {
        indent_style: IndentStyle::Tab,
        brace_style: BraceStyle::NextLine,
        space_inside_conditions: Policy::Always,
        space_inside_parentheses: Policy::Always,
        space_inside_lists: Policy::Always,
        ..Options::default()
    }
}

fn compact() -> Options {
    Options {
        indent_width: 2,
        indent_cases: Policy::Never,
        space_after_keywords: Policy::Never,
        space_around_blocks: Policy::Never,
        space_around_assignments: Policy::Never,
        space_around_operators: Policy::Never,
        space_after_commas: Policy::Never,
        ..Options::default()
    }
}

fn learn(texts: &[String]) -> HouseStyle {
    let trees: Vec<_> = texts.iter().map(|it| parse(it, Language::Wrench)).collect();
    let samples: Vec<_> =
        texts.iter().zip(&trees).map(|(text, tree)| Sample { text, tree }).collect();
    crate::learn(&samples, &Options::default())
}

#[test]
fn a_spacious_style() {
    expect![[r#"
        function scale( value, factor )
        {
        	var steps = { 1, 2, 3 };
        	for ( var i = 0; i < 3; i++ )
        	{
        		if ( value > steps[i] )
        		{
        			value = clamp( value * factor, 9 );
        		}
        		else
        		{
        			value += 1;
        		}
        	}
        	switch ( value )
        	{
        		case 1:
        			return -1;
        	}
        }
    "#]]
    .assert_eq(&format(SCRIPT, &spacious()));
}

#[test]
fn a_compact_style() {
    expect![[r#"
        function scale(value,factor){
          var steps={1,2,3};
          for(var i=0;i<3;i++){
            if(value>steps[i]){
              value=clamp(value*factor,9);
            }else{
              value+=1;
            }
          }
          switch(value){
          case 1:
            return -1;
          }
        }
    "#]]
    .assert_eq(&format(SCRIPT, &compact()));
}

#[test]
fn operators_are_not_squeezed_into_others() {
    assert_eq!(format("a = b - -c & d;", &compact()), "a=b- -c&d;\n");
    assert_eq!(format_in(Language::ZSlip, "a = b and c + +d;", &compact()), "a=b and c+ +d;\n");
}

#[test]
fn what_is_preserved_keeps_either_form() {
    let lenient = CHOICES.iter().fold(Options::default(), |all, it| it.applied_to(all));
    let options = Options { indent_style: IndentStyle::Space, ..lenient };
    for style in [
        Options::default(),
        Options { indent_width: 4, ..compact() },
        Options { indent_style: IndentStyle::Space, ..spacious() },
    ] {
        let written = format(SCRIPT, &style);
        assert_eq!(format(&written, &options), written);
    }
    assert_eq!(format("  f(  a  +b,c );", &options), "f( a + b,c );\n");
}

#[test]
fn only_functions_may_have_their_brace_below() {
    let options = Options { brace_style: BraceStyle::NextLineForFunctions, ..Options::default() };
    let formatted = format_in(Language::Melang, "@f() { if (a) { g(); } fi }", &options);
    assert_eq!(formatted, "@f()\n{\n    if (a) {\n        g();\n    } fi\n}\n");
}

#[test]
fn one_liners_are_kept_if_they_fit_and_are_flat() {
    let blocks =
        Options { keep_on_one_line: OneLiners::Blocks, line_width: 30, ..Options::default() };
    let kept = "if (a) { f(); g(); }\nelse { h(); }\nswitch (a) {\n    case 1: f(); break;\n}\n";
    assert_eq!(format(kept, &blocks), kept);
    assert_eq!(format("if (a) { if (b) { f(); } }", &blocks), "if (a) {\n    if (b) { f(); }\n}\n");
    assert_eq!(
        format("if (a) { first_call(); second(); }", &blocks),
        "if (a) {\n    first_call();\n    second();\n}\n"
    );
    assert_eq!(format("f();g();", &blocks), "f();\ng();\n");
    assert_eq!(
        format("f();g();", &Options { keep_on_one_line: OneLiners::Statements, ..blocks }),
        "f(); g();\n"
    );
}

#[test]
fn alignment_is_kept_where_it_lines_something_up() {
    let options = Options { keep_alignment: true, ..Options::default() };
    let aligned = "var a     = 1;\nvar speed = 2;\n";
    assert_eq!(format(aligned, &options), aligned);
    assert_eq!(format(aligned, &Options::default()), "var a = 1;\nvar speed = 2;\n");
    assert_eq!(format("a   = 1;\nb   = 2;\nc =    3;\n", &options), "a = 1;\nb = 2;\nc = 3;\n");
}

#[test]
fn statements_may_stay_indented_between_two_calls() {
    let options = Options { keep_nested_calls: true, ..Options::default() };
    let nested = "open();\n    menu();\n        a = 1;\n    done();\nclose();\n";
    assert_eq!(format(&nested.replace("    ", "\t"), &options), nested);
    assert_eq!(format(nested, &Options::default()), nested.replace("    ", ""));
    assert_eq!(format("f();\n  g();\na = 1;\n", &options), "f();\ng();\na = 1;\n");
}

#[test]
fn a_namespace_need_not_be_indented() {
    let options = Options { indent_namespaces: Policy::Never, ..Options::default() };
    let source = "namespace a\nfunction f()\n    g()\nend\nend\n";
    assert_eq!(format_in(Language::CovScript, source, &options), source);
}

#[test]
fn a_style_is_learnt_from_scripts_in_it_and_not_from_a_messy_one() {
    for options in [Options::default(), spacious(), compact()] {
        let mut texts = vec![format(SCRIPT, &options); 4];
        texts.push(MESSY.repeat(20));
        assert_eq!(learn(&texts), HouseStyle { options, exceptions: Vec::new() });
    }
    assert_eq!(learn(&[MESSY.repeat(20)]).options, Options::default());
    assert_eq!(learn(&[]).options, Options::default());
}

#[test]
fn scripts_in_a_second_style_are_an_exception() {
    let mut texts = vec![SCRIPT.repeat(2); 6];
    for index in [1, 4] {
        texts[index] = format(&texts[index], &spacious());
    }
    let exceptions = vec![Exception { options: spacious(), samples: vec![1, 4] }];
    assert_eq!(learn(&texts), HouseStyle { options: Options::default(), exceptions });
}

#[test]
fn a_rule_is_given_up_only_if_it_is_often_broken() {
    let learnt = |tight| learn(&["x = a + b;\n".repeat(100) + &"x = a+b;\n".repeat(tight)]).options;
    assert_eq!([learnt(5), learnt(10)], [Options::default(); 2]);
    assert_eq!(
        learnt(30),
        Options { space_around_operators: Policy::Preserve, ..Options::default() }
    );
}

#[test]
fn the_width_is_where_lines_stop() {
    let width = |length: usize| {
        learn(&[format!("f(a, {});\n", "b".repeat(length - 7)).repeat(10)]).options.line_width
    };
    assert_eq!([30, 78, 95, 115, 150].map(width), [100, 80, 100, 120, 160]);
}
