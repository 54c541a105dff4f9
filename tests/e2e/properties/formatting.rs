use std::{fs, path::Path, sync::LazyLock};

use mote_formatter::{CHOICES, Options};
use mote_syntax::{Language, SyntaxKind, TextSize, parse, suppression};
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select, subsequence},
};

use super::{
    config, findings,
    layouts::{COMMENTS, SUPPRESSIONS, laid_out},
    output,
    programs::program,
};

/// Any width, with the defaults or with any values of the other options.
fn options() -> impl Strategy<Value = Options> {
    let choices =
        prop_oneof![1 => Just(Vec::new()), 3 => subsequence(CHOICES, 1..CHOICES.len() / 2)];
    (20..120_u16, choices).prop_map(|(line_width, choices)| {
        choices
            .iter()
            .fold(Options { line_width, ..Options::default() }, |all, it| it.applied_to(all))
    })
}

/// The conformance cases that run. They have what the random programs lack, such as `@begin`.
static CASES: LazyLock<Vec<(Language, String)>> = LazyLock::new(|| {
    let mut cases = Vec::new();
    for &language in Language::ALL.iter().filter(|it| it.is_main_mode()) {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(language.id());
        let mut paths: Vec<_> =
            fs::read_dir(folder.join("run")).unwrap().map(|it| it.unwrap().path()).collect();
        paths.retain(|it| it.extension().is_some_and(|it| it == language.extensions()[0]));
        paths.sort();
        let texts = paths.iter().filter_map(|it| fs::read_to_string(it).ok());
        cases.extend(
            texts.filter(|it| parse(it, language).errors().is_empty()).map(|it| (language, it)),
        );
    }
    cases
});

/// `source` with other white space in each place that has some, where that leaves it without errors.
fn with_blanks(source: &str, language: Language, blanks: &[Option<&str>]) -> String {
    let tree = parse(source, language);
    let mut blanks = blanks.iter().cycle();
    let mut is_joined = language.line_joiners().is_none();
    let mut text = String::new();
    for token in tree.root().leaves() {
        if let Some(index) =
            language.line_joiners().and_then(|it| it.iter().position(|&it| it == token.text()))
        {
            is_joined = index == 0;
        }
        let may_change = token.kind() == SyntaxKind::Whitespace && !token.text().contains('\n');
        let other = blanks
            .next()
            .copied()
            .flatten()
            .filter(|it| may_change && (is_joined || !it.contains('\n')));
        text += other.unwrap_or(token.text());
    }
    if parse(&text, language).errors().is_empty() { text } else { source.to_owned() }
}

/// Also asserts that a second pass changes nothing. The formatter itself compares the tokens.
fn format(source: &str, language: Language, options: Options) -> String {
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
    fn formatting_is_idempotent_and_keeps_what_a_program_prints((program, source) in laid_out(COMMENTS), options in options()) {
        let formatted = format(&source, program.language, options);
        let printed = output(&program.text, program.language);
        prop_assert_eq!(&printed.1, &None);
        prop_assert_eq!(output(&formatted, program.language), printed);
    }

    #[test]
    fn formatting_keeps_what_is_found_and_what_is_suppressed((program, source) in laid_out(SUPPRESSIONS), options in options()) {
        let formatted = format(&source, program.language, options);
        let [before, after] = [&source, &formatted].map(|it| verdict(it, program.language));
        prop_assert_eq!(before, after, "\n{}\n-- formatted:\n{}", source, formatted);
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn formatting_settles_wherever_a_real_program_is_broken_or_padded(
        case in any::<Index>(),
        blanks in vec(prop::option::weighted(0.15, select(&["\n", "\n    ", "\n        ", "  ", "     ", "\t"][..])), 97),
        options in options(),
    ) {
        let (language, source) = case.get(&CASES);
        format(&with_blanks(source, *language, &blanks), *language, options);
    }

    #[test]
    fn stray_blanks_make_no_difference(program in program(), blanks in vec(prop::option::of(select(&["  ", "     ", " \t"][..])), 97)) {
        let tidy = format(&program.text, program.language, Options::default());
        let messy = with_blanks(&program.text, program.language, &blanks);
        prop_assert_eq!(format(&messy, program.language, Options::default()), tidy);
    }
}
