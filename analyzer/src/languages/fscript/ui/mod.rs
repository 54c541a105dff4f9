//! A UI file as a whole: its scripts with what they are given, and the rules that see all of it.

mod assistance;
mod bindings;
#[cfg(test)]
pub(crate) mod fixture;
mod markup;
mod names;
mod options;
mod values;
mod variables;

use std::{path::PathBuf, sync::Arc};

use mote_syntax::{
    TextRange, TextSize,
    fscript::ui_xml::{Attribute, Role, Ui},
};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::{
    bindings::{INVALID_OPTION, MISSING_COMMA, STRAY_COMMA, STRAY_SPACE, UNKNOWN_OPTION},
    markup::{BROKEN_XML, IRREGULAR_XML},
    values::MISSING_OPERATOR,
};
use crate::{
    Diagnostic, Environment, Level,
    embedded::{Contents, Embedded, Frame},
    ide::{Completion, Hover},
    rules::{Category, Context, Levels, Rule, assignments::ASSIGNMENT_AS_CONDITION},
};

static CHECKS: &[fn(&UiFile, &mut Report<'_>)] =
    &[markup::check, bindings::check, values::check, super::application::rules::check];

pub(crate) struct UiFile {
    text: Arc<str>,
    pub(crate) ui: Ui,
    pub(crate) scripts: Vec<UiScript>,
    pub(crate) environment: Environment,
}

pub(crate) struct UiScript {
    pub(crate) element: usize,
    pub(crate) role: Role,
    pub(crate) embedded: Embedded,
}

/// Where the rules over a whole file report.
pub(crate) struct Report<'a> {
    levels: &'a Levels,
    environment: &'a Environment,
    found: Vec<Diagnostic>,
}

/// The `check` of a rule that is run from [`CHECKS`], and has nothing to say of a lone script.
pub(crate) fn whole_file(_: &mut Context<'_>) {}

pub(super) fn contents(text: &str, environment: &Environment) -> Contents {
    let file = UiFile::new(text, environment);
    let is_bound = file.ui.attributes().any(|(_, it)| it.name.text.starts_with("v-"));
    if file.scripts.is_empty() && file.ui.flaws.is_empty() && !is_bound {
        return Contents::default();
    }
    Contents::framed(file.scripts.iter().map(|it| it.embedded.clone()).collect(), file)
}

impl UiFile {
    fn new(text: &str, environment: &Environment) -> Self {
        let (ui, mut scripts) = (Ui::parse(text), Vec::new());
        let mut libraries = FxHashMap::default();
        // The guess is told once, at the first script that it matters to.
        let mut untold_guess = environment.guessed_encoding;
        for (element, owner) in ui.elements.iter().enumerate() {
            for holder in &owner.attributes {
                for (role, script) in holder.scripts(owner) {
                    let library = libraries
                        .entry(variables::supplied(&ui, element, holder, role))
                        .or_insert_with_key(|it| Arc::new(environment.library.with_supplied(it)));
                    let environment = Environment {
                        library: library.clone(),
                        guessed_encoding: untold_guess.take_if(|_| !script.as_str().is_ascii()),
                        ..environment.clone()
                    };
                    let embedded = Embedded::new(script.to_snippet(), environment);
                    scripts.push(UiScript { element, role, embedded });
                }
            }
        }
        Self { text: text.into(), ui, scripts, environment: environment.clone() }
    }

    /// The part of the file in which other findings only follow from `cause`.
    fn spoilt_by(&self, cause: &Diagnostic) -> Option<TextRange> {
        let is_cause = [&BROKEN_XML, &MISSING_COMMA, &MISSING_OPERATOR, &ASSIGNMENT_AS_CONDITION]
            .iter()
            .any(|it| it.name == cause.rule.name);
        let whole = |(_, it): (_, &Attribute)| it.name.range.cover(it.value.range());
        let mut attributes = self.ui.attributes().map(whole);
        is_cause.then(|| attributes.find(|it| it.contains_range(cause.range)))?
    }
}

impl Frame for UiFile {
    fn diagnostics(&self, levels: &Levels, of_scripts: Vec<Diagnostic>) -> Vec<Diagnostic> {
        let mut report = Report { levels, environment: &self.environment, found: Vec::new() };
        CHECKS.iter().for_each(|check| check(self, &mut report));
        let mut kept: Vec<Diagnostic> = Vec::new();
        let (mut told, mut spoilt) = (FxHashSet::default(), Vec::new());
        for finding in report.found.into_iter().filter(|it| it.level != Level::Off) {
            if !is_within(&spoilt, finding.range) && told.insert(finding.range) {
                spoilt.extend(self.spoilt_by(&finding));
                kept.push(finding);
            }
        }
        let is_new =
            |it: &Diagnostic| it.rule.category == Category::Syntax || !told.contains(&it.range);
        kept.extend(
            of_scripts.into_iter().filter(|it| is_new(it) && !is_within(&spoilt, it.range)),
        );
        kept.sort_by_key(|it| it.range.start());
        kept
    }

    fn completions(&self, offset: TextSize) -> Option<(TextRange, Vec<Completion>)> {
        self.complete_name(offset).or_else(|| self.complete_own_word(offset))
    }

    fn hover(&self, offset: TextSize) -> Option<Hover> {
        self.hover_on_name(offset).or_else(|| self.hover_on_own_word(offset))
    }

    fn definitions(&self, offset: TextSize) -> Vec<(PathBuf, TextRange)> {
        self.definitions_at(offset)
    }
}

fn is_within(parts: &[TextRange], range: TextRange) -> bool {
    parts.iter().any(|it| it.contains_range(range))
}

impl Report<'_> {
    pub(crate) fn add(
        &mut self,
        rule: &'static Rule,
        range: TextRange,
        message: impl Into<String>,
    ) -> &mut Diagnostic {
        let level = self.levels.of(rule, self.environment);
        self.found.push_mut(Diagnostic::new(rule, level, range, message.into()))
    }
}
