//! `--fix` breaks nothing, and a script that it mends is the one that was meant.

use mote_analyzer::{Analysis, Diagnostic, Environment, Level, fix_all, rules::Levels};
use mote_syntax::{Edit, Language, SyntaxKind, Token, parse};
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
};

use super::{
    config, findings, output,
    programs::{Program, each_trap, languages, program, program_with_traps},
};

fn fixed(source: &str, language: Language) -> Option<String> {
    let analysis = Analysis::new(source, Environment::standard(language));
    fix_all(&analysis, &Levels::default()).map(|it| it.analysis.text.to_string())
}

fn errors(source: &str, language: Language) -> Vec<Diagnostic> {
    findings(source, language).into_iter().filter(|it| it.level == Level::Error).collect()
}

fn assert_no_harm(Program { language, text: before }: &Program, after: &str) {
    let mut old_errors = errors(before, *language);
    for error in errors(after, *language) {
        let known = old_errors.iter().position(|it| it.rule.name == error.rule.name);
        old_errors.remove(known.unwrap_or_else(|| panic!("{error:?} is new in\n{after}")));
    }
    if let ran @ (_, None) = output(before, *language) {
        assert_eq!(output(after, *language), ran, "\n{after}");
    }
}

#[test]
fn every_trap_is_mended() {
    for program @ Program { language, .. } in languages().into_iter().flat_map(each_trap) {
        let after = fixed(&program.text, language).unwrap_or_else(|| panic!("no fix: {program:?}"));
        assert_no_harm(&program, &after);
        assert!(errors(&after, language).is_empty(), "{after}");
        assert_eq!(output(&after, language).1, None, "{after}");
    }
}

/// A slip of the hand, or of the input method.
#[derive(Clone, Copy, Debug)]
enum Slip {
    LeaveOutTerminator,
    FullWidth,
    CurlyQuotes,
    ZeroWidthSpaceInside,
    ZeroWidthSpaceAfter,
}

impl Slip {
    const ALL: &[Self] = &[
        Self::LeaveOutTerminator,
        Self::FullWidth,
        Self::CurlyQuotes,
        Self::ZeroWidthSpaceInside,
        Self::ZeroWidthSpaceAfter,
    ];

    /// What is typed in place of `token`, if this slip can happen there.
    fn typed(self, token: Token<'_>) -> Option<String> {
        let (kind, text) = (token.kind(), token.text());
        let widen = |c: char| char::from_u32(u32::from(c) + 0xfee0);
        match self {
            Self::LeaveOutTerminator => {
                matches!(kind, SyntaxKind::Semicolon | SyntaxKind::FiKw).then(String::new)
            }
            Self::FullWidth => kind.text()?.chars().map(widen).collect(),
            Self::CurlyQuotes if kind == SyntaxKind::Str && text.starts_with(['"', '\'']) => {
                let [open, close] =
                    if text.starts_with('"') { ['“', '”'] } else { ['‘', '’'] };
                Some(format!("{open}{}{close}", &text[1..text.len() - 1]))
            }
            Self::ZeroWidthSpaceInside if kind.is_word() && text.len() > 1 && text.is_ascii() => {
                Some(format!("{}\u{feff}{}", &text[..1], &text[1..]))
            }
            Self::ZeroWidthSpaceAfter => kind.is_opener().then(|| format!("{text}\u{feff}")),
            _ => None,
        }
    }

    /// `source` with this slip at one of the places where it is a syntax error.
    fn made_in(self, source: &str, language: Language, place: Index) -> Option<String> {
        let tree = parse(source, language);
        let edit = |token: Token<'_>| Some(Edit::replace(token.range(), self.typed(token)?));
        let edits: Vec<_> = tree.root().leaves().filter_map(edit).collect();
        let slipped = Edit::apply_all([edits.get(place.index(edits.len().max(1)))?], source);
        (parse(&slipped, language).errors().len() > tree.errors().len()).then_some(slipped)
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn fixes_add_no_error_and_keep_what_a_program_prints(program in program_with_traps()) {
        if let Some(after) = fixed(&program.text, program.language) {
            assert_no_harm(&program, &after);
        }
        // An editor applies one alone, without the second look that `fix_all` takes.
        let fixes = findings(&program.text, program.language).into_iter().filter_map(|it| it.fix);
        for fix in fixes.filter(|it| it.is_safe).take(4) {
            assert_no_harm(&program, &Edit::apply_all(&fix.edits, &program.text));
        }
    }

    #[test]
    fn a_mended_slip_gives_the_program_that_was_meant(program in program(), slips in vec((select(Slip::ALL), any::<Index>()), 1..4)) {
        let Program { language, text } = program;
        let mut typed = mote_formatter::format(&text, &parse(&text, language), &Default::default()).unwrap();
        for (slip, place) in slips {
            typed = slip.made_in(&typed, language, place).unwrap_or(typed);
        }
        if let Some(after) = fixed(&typed, language).filter(|it| errors(it, language).is_empty()) {
            prop_assert_eq!(output(&after, language), output(&text, language), "\n{}\n-- fixed:\n{}", typed, after);
        }
    }
}
