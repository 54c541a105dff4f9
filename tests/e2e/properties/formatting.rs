use mote_formatter::Options;
use mote_syntax::{Language, TextSize, parse, suppression};
use proptest::prelude::*;

use super::{
    config, findings,
    layouts::{COMMENTS, SUPPRESSIONS, laid_out},
    output,
};

/// Also asserts that a second pass changes nothing.
fn format(source: &str, language: Language, line_width: u16) -> String {
    let options = Options { line_width, ..Options::default() };
    let once = |source: &str| {
        mote_formatter::format(source, &parse(source, language), &options)
            .unwrap_or_else(|error| panic!("{error}:\n{source}"))
    };
    let formatted = once(source);
    let again = once(&formatted);
    assert!(again == formatted, "\n{source}\n-- once:\n{formatted}\n-- twice:\n{again}");
    formatted
}

/// What the checker says of a script, with each place given as the number of tokens before it.
#[derive(Debug, PartialEq)]
struct Verdict {
    findings: Vec<(&'static str, usize)>,
    suppressed: Vec<[usize; 2]>,
}

fn verdict(source: &str, language: Language) -> Verdict {
    let tree = parse(source, language);
    let tokens = tree.root().leaves().filter(|it| !it.kind().is_trivia());
    let starts: Vec<_> = tokens.map(|it| it.range().start()).collect();
    let place = |offset: TextSize| starts.partition_point(|&start| start < offset);
    let covered = suppression::all(source, &tree).into_iter().map(|it| it.covers);
    let found = findings(source, language).into_iter();
    Verdict {
        findings: found.map(|it| (it.rule.name, place(it.range.start()))).collect(),
        suppressed: covered.map(|it| [it.start(), it.end()].map(place)).collect(),
    }
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn formatting_is_idempotent_and_keeps_what_a_program_prints((program, source) in laid_out(COMMENTS), line_width in 20..120_u16) {
        let formatted = format(&source, program.language, line_width);
        let printed = output(&program.text, program.language);
        prop_assert_eq!(&printed.1, &None);
        prop_assert_eq!(output(&formatted, program.language), printed);
    }

    #[test]
    fn formatting_keeps_what_is_found_and_what_is_suppressed((program, source) in laid_out(SUPPRESSIONS), line_width in 20..120_u16) {
        let formatted = format(&source, program.language, line_width);
        let [before, after] = [&source, &formatted].map(|it| verdict(it, program.language));
        prop_assert_eq!(before, after, "\n{}\n-- formatted:\n{}", source, formatted);
    }
}
