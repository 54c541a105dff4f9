//! The one place that knows all languages, and whatever starts from a language's name alone.

use std::{collections::BTreeSet, sync::Arc};

use mote_syntax::Language;

use crate::{
    Environment, Level,
    dialect::Dialects,
    languages::{covscript, fscript, melang, wrench, zslip},
    library::{Description, Section},
    rules::{Category, Example, Levels, Rule},
};

const DIALECTS: Dialects = Dialects(|language| match language {
    Language::ZSlip => &zslip::ZSlip,
    Language::Melang => &melang::Melang,
    Language::FScript => &fscript::FScript,
    Language::CovScript => &covscript::CovScript { is_of_2017: false },
    Language::CovScript2017 => &covscript::CovScript { is_of_2017: true },
    Language::Wrench => &wrench::Wrench { is_strict: true },
    Language::WrenchNoStrict => &wrench::Wrench { is_strict: false },
});

impl Environment {
    /// The language's standard library and nothing else.
    pub fn standard(language: Language) -> Self {
        Self {
            language,
            dialects: DIALECTS,
            library: DIALECTS.of(language).library(),
            shares_globals: false,
            is_debugged: false,
            marked_encoding: None,
            guessed_encoding: None,
            packages: None,
            project: None,
        }
    }

    /// The library as a host offers it.
    pub fn with_host(language: Language, host: &Description) -> Self {
        let dialect = DIALECTS.of(language);
        Self {
            library: Arc::new(dialect.library().with_host(host, dialect.desk_functions())),
            ..Self::standard(language)
        }
    }
}

impl Rule {
    /// Every rule of every language.
    pub fn all() -> impl Iterator<Item = &'static Rule> {
        DIALECTS.rules()
    }

    /// The rule called `name`, or a message that says there is none.
    pub fn named(name: &str) -> Result<&'static Rule, String> {
        DIALECTS.rule_named(name)
    }

    /// The default level in words, with each language that departs from it.
    pub fn default_levels(&self) -> String {
        let mut words = self.level.to_string();
        for &language in Language::ALL.iter().filter(|it| it.is_main_mode()) {
            let level = DIALECTS.of(language).level(self);
            if level != self.level {
                words += &format!("; {level} in {language}");
            }
        }
        words
    }

    /// The rule's page, under a heading of the given depth.
    pub fn markdown(&self, depth: usize) -> String {
        let Self { name, summary, explanation, .. } = self;
        let level = self.default_levels();
        let Example { language, bad, good } = self.example;
        let heading = "#".repeat(depth);
        let id = if self.example.is_markup() { "xml" } else { language.id() };
        format!(
            "{heading} {name}\n\n{summary} Default level: {level}.\n\n{explanation}\n\n\
             ```{id}\n{bad}\n```\n\nWrite instead:\n\n```{id}\n{good}\n```\n"
        )
    }
}

impl Levels {
    pub fn set(&mut self, name: &str, level: Level) -> Result<(), String> {
        let rule = Rule::named(name)?;
        if rule.category == Category::Syntax && level != Level::Error {
            return Err(format!("`{name}` is always an error: such a script cannot run"));
        }
        self.0.insert(rule.name, level);
        Ok(())
    }
}

impl TryFrom<String> for Section {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let libraries: Vec<_> = Language::ALL.iter().map(|&it| DIALECTS.of(it).library()).collect();
        let known: BTreeSet<_> = libraries
            .iter()
            .flat_map(|it| it.items())
            .filter_map(|(_, item)| item.section.as_deref().filter(|_| !item.needs_import()))
            .collect();
        match known.contains(name.as_str()) {
            true => Ok(Self(name)),
            false => Err(format!(
                "unknown library `{name}`; the libraries are {}",
                Vec::from_iter(known).join(", ")
            )),
        }
    }
}
