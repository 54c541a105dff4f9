//! Scripts inside files of another kind. Each is analysed alone, and its findings are mapped back.

use std::sync::Arc;

use mote_syntax::{
    Fix, TextRange,
    embedded::{Container, Snippet, SourceMap},
};
use rustc_hash::FxHashMap;

use crate::{
    Analysis, Diagnostic, Environment,
    rules::{Levels, Rule},
};

/// One script in a container.
pub struct Embedded {
    pub analysis: Arc<Analysis>,
    pub map: SourceMap,
    cut_at: Option<TextRange>,
}

impl Embedded {
    /// Every script in `text`, in order, each with the variables that it is given there.
    pub fn all(container: Container, text: &str, environment: &Environment) -> Vec<Self> {
        let mut libraries = FxHashMap::default();
        // The guess is told once, at the first script that it matters to.
        let mut untold_guess = environment.guessed_encoding;
        let analyse = |Snippet { text, map, role, cut_at }| {
            let library = match environment.dialect().variables_for(&role) {
                Some(supplied) => libraries
                    .entry((supplied.variables.clone(), supplied.is_open))
                    .or_insert_with(|| Arc::new(environment.library.with_supplied(&supplied))),
                None => &environment.library,
            };
            let environment = Environment {
                library: library.clone(),
                guessed_encoding: untold_guess.take_if(|_| !text.is_ascii()),
                ..environment.clone()
            };
            Self { analysis: Analysis::new(text, environment).into(), map, cut_at }
        };
        container.snippets(text).into_iter().map(analyse).collect()
    }

    /// The script's findings, with their places in the container. No fix is applied unasked there.
    pub fn diagnostics(&self, levels: &Levels) -> Vec<Diagnostic> {
        if let Some(range) = self.cut_at {
            let message =
                "the file's reader does not know this escape, and cuts the script off here";
            let mut cut = Diagnostic::new(
                Rule::syntax_error(),
                Rule::syntax_error().level,
                range,
                message.to_owned(),
            );
            cut.help("a backslash that the script is to see is written twice");
            return vec![cut];
        }
        let outward = |it: Diagnostic| Diagnostic {
            range: self.map.outward(it.range),
            related: it
                .related
                .into_iter()
                .map(|(range, label)| (self.map.outward(range), label))
                .collect(),
            fix: it.fix.map(|fix| {
                Fix::suggestion(fix.title, fix.edits.iter().map(|edit| self.map.edit(edit)))
            }),
            ..it
        };
        self.analysis.diagnostics(levels).into_iter().map(outward).collect()
    }
}
