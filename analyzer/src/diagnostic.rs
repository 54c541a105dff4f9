//! What a rule reports.

use std::fmt;

use mote_syntax::{Fix, TextRange};
use serde::Deserialize;

use crate::rules::Rule;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Off,
    Hint,
    #[serde(alias = "warn")]
    Warning,
    Error,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Off => "off",
            Self::Hint => "hint",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub rule: &'static Rule,
    pub level: Level,
    pub range: TextRange,
    /// One line that stands alone.
    pub message: String,
    /// Other places that explain it, each with a label.
    pub related: Vec<(TextRange, String)>,
    /// What to try.
    pub help: Option<String>,
    pub fix: Option<Fix>,
}

impl Diagnostic {
    pub(crate) fn new(
        rule: &'static Rule,
        level: Level,
        range: TextRange,
        message: String,
    ) -> Self {
        Self { rule, level, range, message, related: Vec::new(), help: None, fix: None }
    }

    pub(crate) fn related(&mut self, range: TextRange, label: impl Into<String>) -> &mut Self {
        self.related.push((range, label.into()));
        self
    }

    pub(crate) fn help(&mut self, help: impl Into<String>) -> &mut Self {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn fix(&mut self, fix: Fix) -> &mut Self {
        self.fix = Some(fix);
        self
    }

    /// Offers `meant` in place of the misspelt word that this diagnostic marks.
    pub(crate) fn did_you_mean(&mut self, meant: Option<&str>) -> &mut Self {
        if let Some(meant) = meant {
            self.message += &format!("; did you mean `{meant}`?");
            let edit = mote_syntax::Edit::replace(self.range, meant);
            self.fix(Fix::suggestion(format!("Replace with `{meant}`"), [edit]));
        }
        self
    }
}
