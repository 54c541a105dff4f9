//! Scripts inside files of another kind. Each is analysed alone, and its findings are mapped back.

use std::{path::PathBuf, sync::Arc};

use mote_syntax::{
    Fix, Language, TextRange, TextSize,
    embedded::{Container, Snippet, SourceMap},
};
use rustc_hash::FxHashMap;

use crate::{
    Analysis, Diagnostic, Environment,
    ide::{Completion, Hover},
    library::Supplied,
    rules::{Levels, Rule},
};

/// What a container holds.
#[derive(Default)]
pub struct Contents {
    pub scripts: Vec<Embedded>,
    frame: Option<Box<dyn Frame>>,
}

/// The rest of a container, where that has a meaning to the scripts' language.
pub(crate) trait Frame: Send + Sync {
    /// Its own findings, with those `of_scripts` that they do not explain.
    fn diagnostics(&self, levels: &Levels, of_scripts: Vec<Diagnostic>) -> Vec<Diagnostic>;

    fn completions(&self, offset: TextSize) -> Option<(TextRange, Vec<Completion>)>;

    fn hover(&self, offset: TextSize) -> Option<Hover>;

    fn definitions(&self, offset: TextSize) -> Vec<(PathBuf, TextRange)>;
}

/// One script in a container.
#[derive(Clone)]
pub struct Embedded {
    pub analysis: Arc<Analysis>,
    pub map: SourceMap,
    cut_at: Option<TextRange>,
}

impl Contents {
    /// Every script in `text`, each with the variables that it is given there.
    pub fn new(container: Container, text: &str, environment: &Environment) -> Self {
        environment.dialect().contents(container, text, environment).unwrap_or_default()
    }

    /// The scripts in the strings of a program, each in the environment of its own language.
    pub fn of_strings(
        snippets: Vec<(Language, Snippet)>,
        environment: impl Fn(Language) -> Environment,
    ) -> Self {
        // `fscript_eval(object, "speed * 2", &result)` reads the properties of that object.
        let supplied = Supplied { variables: Vec::new(), is_open: true };
        let hosted = |language| {
            let plain = environment(language);
            Environment { library: plain.library.with_supplied(&supplied).into(), ..plain }
        };
        let mut environments = FxHashMap::default();
        let analyse = |(language, snippet)| {
            let environment = environments.entry(language).or_insert_with(|| hosted(language));
            Embedded::new(snippet, environment.clone())
        };
        snippets.into_iter().map(analyse).collect::<Vec<_>>().into()
    }

    pub(crate) fn framed(scripts: Vec<Embedded>, frame: impl Frame + 'static) -> Self {
        Self { scripts, frame: Some(Box::new(frame)) }
    }

    /// Whether there is nothing to check.
    pub fn is_empty(&self) -> bool {
        self.scripts.is_empty() && self.frame.is_none()
    }

    pub fn diagnostics(&self, levels: &Levels) -> Vec<Diagnostic> {
        let of_scripts = self.scripts.iter().flat_map(|it| it.diagnostics(levels)).collect();
        match &self.frame {
            Some(frame) => frame.diagnostics(levels, of_scripts),
            None => of_scripts,
        }
    }

    /// The word at `offset` and what may replace it, besides what a script there offers.
    pub fn completions(&self, offset: TextSize) -> Option<(TextRange, Vec<Completion>)> {
        self.frame.as_ref()?.completions(offset)
    }

    pub fn hover(&self, offset: TextSize) -> Option<Hover> {
        self.frame.as_ref()?.hover(offset)
    }

    /// Where the name at `offset` is defined. A relative path starts at the container's folder, and
    /// an empty one is the container's own.
    pub fn definitions(&self, offset: TextSize) -> Vec<(PathBuf, TextRange)> {
        self.frame.as_ref().map_or_else(Vec::new, |it| it.definitions(offset))
    }
}

impl From<Vec<Embedded>> for Contents {
    fn from(scripts: Vec<Embedded>) -> Self {
        Self { scripts, frame: None }
    }
}

impl Embedded {
    pub fn new(snippet: Snippet, environment: Environment) -> Self {
        let analysis = Analysis::new(snippet.text, environment).into();
        Self { analysis, map: snippet.map, cut_at: snippet.cut_at }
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
