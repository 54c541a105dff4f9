//! One version of an open file, and what has been worked out about it.

use std::{
    path::PathBuf,
    sync::{Arc, OnceLock},
};

use mote_analyzer::{Analysis, Diagnostic};
use mote_project::{Error, Projects, Settings, Stamp};
use mote_syntax::{Edit, Language, LineIndex, TextRange};
use tower_lsp::lsp_types::{Location, TextDocumentContentChangeEvent, Url, WorkspaceEdit};

use crate::{client::Profile, convert::Positions};

/// Immutable: an edit makes a new one, so a request in flight keeps the text that it was asked about.
pub(crate) struct Document {
    pub(crate) uri: Url,
    pub(crate) version: i32,
    pub(crate) profile: Arc<Profile>,
    /// The language that the editor has chosen.
    editor_language: Option<Language>,
    text: Arc<str>,
    lines: Arc<LineIndex>,
    /// The configuration files as they were before the settings were read.
    stamp: OnceLock<Stamp>,
    script: OnceLock<Option<Script>>,
}

pub(crate) struct Script {
    pub(crate) analysis: Analysis,
    pub(crate) settings: Settings,
    /// What was wrong with the configuration, in which case the defaults apply.
    pub(crate) trouble: Option<Error>,
    diagnostics: OnceLock<Vec<Diagnostic>>,
}

impl Document {
    pub(crate) fn new(
        uri: Url,
        version: i32,
        text: &str,
        editor_language: Option<Language>,
        profile: Arc<Profile>,
    ) -> Self {
        let lines = Arc::new(LineIndex::new(text));
        Self {
            uri,
            version,
            profile,
            editor_language,
            text: text.into(),
            lines,
            stamp: OnceLock::new(),
            script: OnceLock::new(),
        }
    }

    pub(crate) fn changed(
        &self,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) -> Self {
        let mut text = self.text.to_string();
        let mut lines = Some(self.lines.clone());
        for change in changes {
            let lines = lines.take().unwrap_or_else(|| LineIndex::new(&text).into());
            match change.range {
                Some(range) => {
                    let range =
                        Positions { text: &text, lines: &lines, unit: self.profile.column_unit }
                            .text_range(range);
                    text.replace_range(std::ops::Range::<usize>::from(range), &change.text);
                }
                None => text = change.text,
            }
        }
        Self::new(self.uri.clone(), version, &text, self.editor_language, self.profile.clone())
    }

    /// The same text, to be analysed afresh.
    pub(crate) fn reloaded(&self) -> Self {
        self.changed(self.version, Vec::new())
    }

    pub(crate) fn has_stale_settings(&self) -> bool {
        self.stamp.get().is_some_and(Stamp::is_stale)
    }

    pub(crate) fn path(&self) -> Option<PathBuf> {
        self.uri.to_file_path().ok().filter(|_| self.uri.scheme() == "file")
    }

    pub(crate) fn positions(&self) -> Positions<'_> {
        Positions { text: &self.text, lines: &self.lines, unit: self.profile.column_unit }
    }

    /// The analysis, which is made on first use. `None` if the file is in no known language.
    pub(crate) fn script(&self) -> Option<&Script> {
        self.script.get_or_init(|| self.analyse()).as_ref()
    }

    pub(crate) fn analysis(&self) -> Option<&Analysis> {
        self.script().map(|script| &script.analysis)
    }

    pub(crate) fn location(&self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.positions().range(range))
    }

    pub(crate) fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        WorkspaceEdit::new([(self.uri.clone(), self.positions().edits(edits))].into())
    }

    fn analyse(&self) -> Option<Script> {
        let lookup = self.path().map(|path| {
            let projects = Projects::default();
            let settings = projects.settings(&path);
            _ = self.stamp.set(projects.into_stamp());
            settings
        });
        let (settings, trouble) = match lookup.transpose() {
            Ok(settings) => (settings.unwrap_or_default(), None),
            Err(error) => (Settings::default(), Some(error)),
        };
        let by_extension = || Language::from_extension(self.uri.path().rsplit_once('.')?.1);
        let language =
            settings.configured_language.or(self.editor_language).or_else(by_extension)?;
        let environment = settings.environment(language);
        Some(Script {
            analysis: Analysis::new(self.text.clone(), environment),
            settings,
            trouble,
            diagnostics: OnceLock::new(),
        })
    }
}

impl Script {
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics.get_or_init(|| match self.settings.is_excluded {
            true => Vec::new(),
            false => self.analysis.diagnostics(&self.settings.levels),
        })
    }
}
