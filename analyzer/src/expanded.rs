//! Scripts that go through a preprocessor.
//!
//! Such a script is analysed twice. As written, it serves the editor, with the top-level names of
//! its included files in its library. Expanded, it is what the rules judge and the compiler runs.

use std::sync::{Arc, OnceLock};

use mote_syntax::{
    Edit, Fix, LineIndex, TextRange,
    expansion::{Expansion, Place, ProblemKind},
};

use crate::{
    Analysis, Diagnostic, Environment, Level,
    packages::{self, Found},
    rules::{Category, Levels},
};

#[derive(Debug)]
pub struct Expanded {
    pub analysis: Analysis,
    pub expansion: Arc<Expansion>,
    /// For each of the expansion's files.
    line_indexes: Vec<OnceLock<LineIndex>>,
}

impl Expanded {
    pub(crate) fn new(text: &Arc<str>, environment: &mut Environment) -> Option<Box<Self>> {
        let expansion = environment.dialect().expand(text, environment)?;
        let analysis = Analysis::as_written(expansion.text.as_str().into(), environment.clone());
        // Such a problem may be a cycle. Any other, as a macro that is half typed, hides no names.
        let is_sound = expansion.problems.iter().all(|it| it.kind != ProblemKind::Include);
        for path in expansion.includes.iter().flat_map(|it| &it.files).filter(|_| is_sound) {
            if let Some(Found::Package(file)) =
                environment.packages.as_ref().map(|it| it.open(path, &analysis.environment))
            {
                packages::export_unqualified(Arc::make_mut(&mut environment.library), &file);
            }
        }
        let line_indexes = expansion.files.iter().map(|_| OnceLock::new()).collect();
        Some(Box::new(Self { analysis, expansion: expansion.into(), line_indexes }))
    }

    /// `message`, with the file and the line of `place` if that is not in the script itself.
    pub(crate) fn with_origin(&self, place: Place, message: &str) -> String {
        let file = &self.expansion.files[place.file];
        let Some(name) = file.path.file_name() else { return message.to_owned() };
        let lines = self.line_indexes[place.file].get_or_init(|| LineIndex::new(&file.text));
        format!("in {}:{}: {message}", name.display(), lines.line(place.range.start()) + 1)
    }

    /// The findings, at their places in the script. Of those in included files, only errors are its concern.
    pub(crate) fn diagnostics(&self, levels: &Levels) -> Vec<Diagnostic> {
        let own = |range| Some(self.expansion.locate(range)).filter(|it| it.file == 0);
        let edit = |it: &Edit| {
            own(it.range)
                .filter(|it| it.is_literal)
                .map(|place| Edit { range: place.range, ..it.clone() })
        };
        // With other macros or conditions, the code next to a finding may be something else.
        let stands_as_written = |range: TextRange| {
            let tree = &self.analysis.tree;
            let neighbours = [tree.token_before(range.start()), tree.token_after(range.end())];
            let around = neighbours.iter().flatten().fold(range, |all, it| all.cover(it.range()));
            self.expansion.locate(around).is_literal
        };
        let outward = |it: Diagnostic| {
            let place = Some(self.expansion.locate(it.range))
                .filter(|place| place.file == 0 || it.level == Level::Error)?;
            Some(Diagnostic {
                range: place.in_script,
                message: self.with_origin(place, &it.message),
                related: it
                    .related
                    .into_iter()
                    .filter_map(|(range, label)| Some((own(range)?.range, label)))
                    .collect(),
                fix: it.fix.and_then(|fix| {
                    let edits = fix.edits.iter().map(edit).collect::<Option<_>>()?;
                    let is_safe =
                        fix.is_safe && fix.edits.iter().all(|it| stands_as_written(it.range));
                    Some(Fix { edits, is_safe, ..fix })
                }),
                ..it
            })
        };
        // What could not be expanded has left a stand-in, whose type says nothing.
        let is_sound = |it: &Diagnostic| {
            self.expansion.problems.is_empty() || it.rule.category != Category::Failure
        };
        self.analysis.diagnostics(levels).into_iter().filter(is_sound).filter_map(outward).collect()
    }
}
