//! What must hold for any text. The fuzzer searches for a counterexample; the tests replay those it found.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
    sync::mpsc,
    thread,
    time::Duration,
};

use mote_analyzer::{Analysis, Environment, embedded::Contents, fix_all, rules::Levels};
use mote_formatter::{CHOICES, Options};
use mote_interpreter::embed::{Engine, Limits};
use mote_syntax::{Edit, Language, TextRange, TextSize, embedded::Container, parse};

#[track_caller]
fn assert_within(text: &str, range: TextRange) {
    assert!(text.get(Range::<usize>::from(range)).is_some(), "{range:?} is not a part of the text");
}

/// In each mode of `language`, the tree's text is the input.
pub fn parses_losslessly(text: &str, language: Language) {
    for &mode in Language::ALL.iter().filter(|it| it.main_mode() == language) {
        let tree = parse(text, mode);
        assert_eq!(tree.root().leaves().map(|it| it.text()).collect::<String>(), text);
        tree.errors().iter().for_each(|it| assert_within(text, it.range));
    }
}

/// Whatever is said about a script inside XML points into the XML.
pub fn scans_xml(text: &str) {
    let container = Container::AwtkUi;
    let contents = Contents::new(container, text, &Environment::standard(container.language()));
    contents.scripts.iter().for_each(|it| assert_within(text, it.map.extent()));
    contents.diagnostics(&Levels::default()).iter().for_each(|it| assert_within(text, it.range));
}

/// Options that `text` picks by its hash, so that a failure comes back with its input.
fn style_for(text: &str) -> Options {
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let mut options = Options::default();
    for (index, choice) in CHOICES.iter().enumerate() {
        index.hash(&mut hasher);
        if hasher.finish().is_multiple_of(3) {
            options = choice.applied_to(options);
        }
    }
    options
}

/// Whatever parses is formatted, and a second pass changes nothing.
pub fn formats_stably(text: &str) {
    for &language in Language::ALL {
        let tree = parse(text, language);
        if !tree.errors().is_empty() {
            continue;
        }
        let styles = [Options::default(), style_for(text)];
        for options in [30, 100]
            .into_iter()
            .flat_map(|line_width| styles.map(|it| Options { line_width, ..it }))
        {
            let once = mote_formatter::format(text, &tree, &options)
                .unwrap_or_else(|error| panic!("{language} with {options:?}: {error}"));
            let twice = mote_formatter::format(&once, &parse(&once, language), &options);
            assert_eq!(twice, Ok(once), "{language} with {options:?}");
        }
    }
}

/// Diagnostics point into the text, fixes keep it parsing, and the editor's queries give an answer.
pub fn analyses(text: &str) {
    for &language in Language::ALL {
        let analysis = Analysis::new(text, Environment::standard(language));
        let diagnostics = analysis.diagnostics(&Levels::default());
        diagnostics.iter().for_each(|it| assert_within(text, it.range));
        if analysis.tree.errors().is_empty() {
            // `fix_all` drops a round that does harm, so each fix is tried alone.
            for fix in diagnostics.iter().filter_map(|it| it.fix.as_ref()).filter(|it| it.is_safe) {
                let fixed = Edit::apply_all(&fix.edits, text);
                assert_eq!(parse(&fixed, language).errors(), [], "{language}: {}", fix.title);
            }
        }
        _ = fix_all(&analysis, &Levels::default());
        let whole = TextRange::up_to(TextSize::of(text));
        analysis.highlights(whole).iter().for_each(|it| assert_within(text, it.range));
        analysis.folds().iter().for_each(|it| assert_within(text, it.range));
        _ = (analysis.inlay_hints(whole), analysis.outline(), analysis.calls());
        let cursor = TextSize::new(text.floor_char_boundary(text.len() * 2 / 3) as u32);
        assert_within(text, analysis.completions(cursor).0);
        _ = (analysis.hover(cursor), analysis.signature_help(cursor), analysis.rename(cursor, "b"));
    }
}

/// With nothing granted and small limits, any script comes to an end.
pub fn runs_within_limits(text: &str) {
    for &language in Language::ALL.iter().filter(|&&it| parse(text, it).errors().is_empty()) {
        let mut engine = Engine::new(language.id()).unwrap();
        engine.limit(Limits { steps: Some(2_000), depth: Some(200), memory: Some(4 << 20) });
        let Ok(script) = engine.compile("fuzz", text) else { continue };
        // Sleeping takes no steps.
        let (finished, wait) = mpsc::channel::<()>();
        let interrupter = engine.interrupter();
        thread::spawn(move || {
            _ = wait.recv_timeout(Duration::from_millis(100));
            interrupter.interrupt();
        });
        _ = engine.run(script);
        drop(finished);
    }
}
