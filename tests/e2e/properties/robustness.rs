use mote_analyzer::{Analysis, Environment, Level, fix_all, rules::Levels};
use mote_syntax::{Edit, Element, Language, parse};
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
};

use super::{
    config, findings, output,
    programs::{Program, languages, program},
};

const FRAGMENTS: &str = "let const global fn if else elif for in while do switch case default break return num null \
    end end \nend\n loop until try catch foreach link constant class extends namespace using import as \n@begin\n \n@end\n -> := ... [] \
    fi @ $ nil #define #if #else #endif #a #undef #include Import('sys') \
    repeat( for_in( for( if( until( return( get( unset( set( .[0] $a %a -- var function struct enum new goto blank int ::a a::b ._count ._exists ? << ~ a b print 1 2.5 0x 1e ( ) [ ] { } ; , : . .. ^ = += ++ - ! && ' \" $' $\" \\ \\u{ /* */ // \n \r \t # \
    ； （ “ ” 　 温 😀 \0";

fn soup() -> impl Strategy<Value = String> {
    let fragment = (select(FRAGMENTS.split(' ').collect::<Vec<_>>()), select(&["", " "][..]));
    vec(fragment, 0..40)
        .prop_map(|parts| parts.into_iter().flat_map(|(text, gap)| [text, gap]).collect())
}

fn damaged_program() -> impl Strategy<Value = (String, Language)> {
    (program(), any::<Index>(), 0..4_usize, soup()).prop_map(|(program, at, length, junk)| {
        let Program { language, text: mut program } = program;
        let start = program.floor_char_boundary(at.index(program.len()));
        let end = program.ceil_char_boundary(start + length);
        program.replace_range(start..end, &junk[..junk.floor_char_boundary(4)]);
        (program, language)
    })
}

fn any_text() -> impl Strategy<Value = (String, Language)> {
    prop_oneof![(soup(), select(Language::ALL)), (".*", select(Language::ALL)), damaged_program()]
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn any_text_round_trips_and_is_analysed((text, language) in any_text()) {
        let analysis = Analysis::new(text.as_str(), Environment::standard(language));
        let root = analysis.tree.root();
        prop_assert_eq!(root.leaves().map(|token| token.text()).collect::<String>(), text.as_str());
        for node in root.descendants().filter_map(Element::into_node) {
            prop_assert!(node.elements().last().is_some_and(|last| !last.kind().is_trivia()), "{node:?}");
        }
        for diagnostic in analysis.diagnostics(&Levels::default()) {
            prop_assert!(text.get(std::ops::Range::<usize>::from(diagnostic.range)).is_some());
            if let Some(fix) = diagnostic.fix.filter(|it| it.is_safe && analysis.tree.errors().is_empty()) {
                let fixed = parse(&Edit::apply_all(&fix.edits, &text), language);
                prop_assert_eq!(fixed.errors(), []);
            }
        }
        let formatted = mote_formatter::format(&text, &analysis.tree, &Default::default());
        prop_assert_eq!(formatted.is_ok(), analysis.tree.errors().is_empty());
        _ = fix_all(&analysis, &Levels::default());
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn a_program_that_runs_has_no_error(program in program()) {
        prop_assert_eq!(output(&program.text, program.language).1, None);
        let findings = findings(&program.text, program.language);
        prop_assert!(findings.iter().all(|it| it.level < Level::Error), "{findings:?}");
        // These programs test every value before they use it, so not even a warning is due.
        let of_types = ["likely-failure", "possibly-null", "unknown-field", "unknown-method"];
        prop_assert!(findings.iter().all(|it| !of_types.contains(&it.rule.name)), "{findings:?}");
    }
}

/// Deletes each piece of punctuation from the examples and the benchmarks in turn.
#[test]
fn one_missing_token_is_nearly_always_one_error() {
    let mut failures = String::new();
    for language in languages() {
        let extension = language.extensions()[0];
        let benchmarks =
            crate::docs::files(&format!("benches/programs/{}", language.id()), extension);
        let (mut broken, mut noisy) = (0, Vec::new());
        for path in crate::docs::files("examples", extension).chain(benchmarks) {
            let text = std::fs::read_to_string(path).unwrap();
            let tree = parse(&text, language);
            let tokens = tree.root().leaves();
            for token in tokens.filter(|it| it.kind().text().is_some() && !it.kind().is_keyword()) {
                let damaged = Edit::apply_all([&Edit::replace(token.range(), " ")], &text);
                let analysis = Analysis::new(damaged, Environment::standard(language));
                if analysis.tree.errors().is_empty() {
                    continue;
                }
                broken += 1;
                let found = analysis.diagnostics(&Levels::default()).into_iter();
                let errors: Vec<_> =
                    found.filter(|it| it.level == Level::Error).map(|it| it.message).collect();
                if errors.len() > 1 {
                    let line = text[..token.range().start().into()].matches('\n').count();
                    let line = text.lines().nth(line).unwrap();
                    noisy.push(format!("{token:?} from {line:?}: {errors:?}"));
                }
            }
        }
        if broken < 300 || noisy.len() * 100 > broken {
            failures +=
                &format!("{language}: {} of {broken}:\n{}\n", noisy.len(), noisy.join("\n"));
        }
    }
    assert!(failures.is_empty(), "{failures}");
}
