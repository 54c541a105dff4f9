//! What must hold for any input. The seed is fixed, so a failure always comes back.

mod arithmetic;
mod fixing;
mod formatting;
mod found;
mod layouts;
mod programs;
mod renaming;
mod robustness;

use mote_analyzer::{Analysis, Diagnostic, Environment, rules::Levels};
use mote_interpreter::{CapturedOutput, Interpreter};
use mote_syntax::Language;
use proptest::test_runner::{Config, RngSeed};

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make a longer or a different search.
pub(crate) fn config(cases: u32) -> Config {
    let defaults = Config { failure_persistence: None, ..Config::default() };
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { defaults.cases } else { cases };
    let rng_seed =
        if defaults.rng_seed == RngSeed::Random { RngSeed::Fixed(2026) } else { defaults.rng_seed };
    Config { cases, rng_seed, ..defaults }
}

fn findings(source: &str, language: Language) -> Vec<Diagnostic> {
    Analysis::new(source, Environment::standard(language)).diagnostics(&Levels::default())
}

/// What a script prints, and its error if it fails.
fn output(source: &str, language: Language) -> (String, Option<String>) {
    let output = CapturedOutput::default();
    let mut interpreter = Interpreter::new(Environment::standard(language), output.clone());
    let error = interpreter.run("test", &Analysis::new(source, interpreter.environment())).err();
    (output.text(), error.map(|error| error.to_string()))
}
