//! One version of a file, and what has been worked out about it.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use mote_analyzer::{Analysis, Diagnostic, Environment, embedded::Contents};
use mote_project::{Error, OpenFiles, Projects, ScriptCache, Settings, Stamp};
use mote_syntax::{Edit, Language, LineIndex, TextRange, embedded::SourceMap};
use tower_lsp::lsp_types::{
    Location, Position, TextDocumentContentChangeEvent, Url, WorkspaceEdit,
};

use crate::{
    client::Profile,
    convert::{Positions, file_path},
    edits::workspace_edit,
    workspace::{Workspace, real_path},
};

/// Immutable: an edit makes a new one, so a request in flight keeps the text that it was asked about.
pub(crate) struct Document {
    pub(crate) uri: Url,
    /// `None` if the editor does not have it open.
    pub(crate) version: Option<i32>,
    pub(crate) profile: Arc<Profile>,
    open_files: OpenFiles,
    scripts: Option<ScriptCache>,
    working_folder: PathBuf,
    /// The language that the editor has chosen.
    editor_language: Option<Language>,
    text: Arc<str>,
    lines: Arc<LineIndex>,
    /// The configuration and the imported files, as they were before they were read.
    stamp: OnceLock<Arc<Stamp>>,
    content: OnceLock<Content>,
    /// Set if this is a view of one script inside the file, in which offsets are that script's.
    map: Option<SourceMap>,
}

pub(crate) struct Content {
    pub(crate) settings: Settings,
    /// What was wrong with the configuration, in which case the defaults apply.
    pub(crate) trouble: Option<Error>,
    body: Body,
    diagnostics: OnceLock<Vec<Diagnostic>>,
    /// The script in the mode that it is evidently written for, if it has been given another.
    in_evident_mode: OnceLock<Option<Analysis>>,
}

enum Body {
    Script(Arc<Analysis>),
    /// A file that is no script, with those that it holds.
    Container(Contents),
}

impl Document {
    pub(crate) fn new(
        workspace: &Workspace,
        uri: Url,
        version: Option<i32>,
        text: &str,
        editor_language: Option<Language>,
    ) -> Self {
        let lines = Arc::new(LineIndex::new(text));
        Self {
            working_folder: workspace.working_folder(&uri).cloned().unwrap_or_default(),
            uri,
            version,
            profile: workspace.profile.clone(),
            open_files: workspace.open_files.clone(),
            scripts: workspace.scripts.clone(),
            editor_language,
            text: text.into(),
            lines,
            stamp: OnceLock::new(),
            content: OnceLock::new(),
            map: None,
        }
    }

    pub(crate) fn changed(
        &self,
        workspace: &Workspace,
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
                        Positions::new(&text, &lines, self.profile.column_unit).text_range(range);
                    text.replace_range(std::ops::Range::<usize>::from(range), &change.text);
                }
                None => text = change.text,
            }
        }
        Self::new(workspace, self.uri.clone(), Some(version), &text, self.editor_language)
    }

    /// The same text, to be analysed afresh.
    pub(crate) fn reloaded(&self, workspace: &Workspace) -> Self {
        Self::new(workspace, self.uri.clone(), self.version, &self.text, self.editor_language)
    }

    pub(crate) fn has_stale_settings(&self) -> bool {
        self.stamp.get().is_some_and(|it| it.is_stale())
    }

    /// Whether the analysis has read `file`, or may be about to.
    pub(crate) fn depends_on(&self, file: &Path) -> bool {
        self.stamp.get().is_none_or(|it| it.includes(file))
            && self.path().is_none_or(|own| own != file)
    }

    pub(crate) fn text(&self) -> &Arc<str> {
        &self.text
    }

    pub(crate) fn path(&self) -> Option<PathBuf> {
        file_path(&self.uri)
    }

    /// The workspace's folder that it is in.
    pub(crate) fn working_folder(&self) -> Option<&Path> {
        self.working_folder.is_absolute().then_some(&self.working_folder)
    }

    pub(crate) fn real_path(&self) -> Option<PathBuf> {
        self.path().as_deref().map(real_path)
    }

    /// Whether the editor has taken a file in another encoding for UTF-8, or would on opening it.
    /// Saving would then destroy its text.
    pub(crate) fn is_misread(&self) -> bool {
        let Some(path) = self.path() else { return false };
        (self.version.is_none() || self.text.contains(char::REPLACEMENT_CHARACTER))
            && path.is_file()
            && mote_project::marked_encoding_on_disk(&path).is_none()
            && std::fs::read(&path).is_ok_and(|bytes| str::from_utf8(&bytes).is_err())
    }

    /// Whether it shows a file under another scheme, as the old side of a diff does.
    pub(crate) fn is_other_revision(&self) -> bool {
        self.path().is_none() && self.uri.to_file_path().is_ok_and(|it| it.is_file())
    }

    pub(crate) fn positions(&self) -> Positions<'_> {
        Positions {
            map: self.map.as_ref(),
            ..Positions::new(&self.text, &self.lines, self.profile.column_unit)
        }
    }

    /// Made on first use.
    pub(crate) fn content(&self) -> &Content {
        self.content.get_or_init(|| self.analyse(&self.own_projects()))
    }

    /// `None` if the file is not itself a script.
    pub(crate) fn analysis(&self) -> Option<&Analysis> {
        let Content { body: Body::Script(analysis), in_evident_mode, .. } = self.content() else {
            return None;
        };
        let again = || {
            let environment =
                Environment { language: analysis.evident_mode()?, ..analysis.environment.clone() };
            Some(Analysis::new(analysis.text.clone(), environment))
        };
        Some(in_evident_mode.get_or_init(again).as_ref().unwrap_or(analysis))
    }

    /// `None` if the file is a script.
    pub(crate) fn contents(&self) -> Option<&Contents> {
        if let Body::Container(contents) = &self.content().body { Some(contents) } else { None }
    }

    /// The script at `position` inside this file, as a document of its own.
    pub(crate) fn view_at(&self, position: Position) -> Option<Self> {
        let (content, offset) = (self.content(), self.positions().offset(position));
        let Body::Container(Contents { scripts, .. }) = &content.body else { return None };
        let (script, map) = scripts.iter().find_map(|it| Some((it, it.map.at(offset)?)))?;
        let body = Body::Script(script.analysis.clone());
        Some(Self {
            uri: self.uri.clone(),
            profile: self.profile.clone(),
            open_files: self.open_files.clone(),
            scripts: self.scripts.clone(),
            working_folder: self.working_folder.clone(),
            text: self.text.clone(),
            lines: self.lines.clone(),
            stamp: OnceLock::new(),
            content: Content {
                settings: content.settings.clone(),
                trouble: None,
                body,
                diagnostics: OnceLock::new(),
                in_evident_mode: OnceLock::new(),
            }
            .into(),
            map: Some(map),
            ..*self
        })
    }

    pub(crate) fn is_view(&self) -> bool {
        self.map.is_some()
    }

    /// Whether it is a script that can use other files, and be used by them.
    pub(crate) fn shares_names(&self) -> bool {
        !self.is_view() && self.analysis().is_some_and(|it| it.traits().has_packages)
    }

    pub(crate) fn location(&self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.positions().range(range))
    }

    pub(crate) fn workspace_edit(&self, edits: &[Edit]) -> WorkspaceEdit {
        workspace_edit(&self.profile, [(self, edits)])
    }

    /// Analyses it now, with what other files have had `projects` read.
    pub(crate) fn analyse_with(&self, projects: &Projects) {
        self.content.get_or_init(|| self.analyse(projects));
    }

    fn own_projects(&self) -> Projects {
        Projects::for_editor(
            self.open_files.clone(),
            self.scripts.clone().unwrap_or_default(),
            self.working_folder.clone(),
        )
    }

    fn analyse(&self, projects: &Projects) -> Content {
        let lookup = self.path().map(|path| projects.settings(&path));
        let defaults =
            || projects.standard_settings(&self.path().unwrap_or_else(|| self.uri.path().into()));
        let (mut settings, trouble) = match lookup.transpose() {
            Ok(settings) => (settings.unwrap_or_else(defaults), None),
            Err(error) => (defaults(), Some(error)),
        };
        if let Some(path) = self.path()
            && self.working_folder.is_absolute()
        {
            settings.is_excluded |= projects.is_excluded_from(&self.working_folder, &path);
        }
        // A code page differs from UTF-8 only outside ASCII, so most files need not be read.
        let may_be_guessed = self.path().is_some() && !self.text.is_ascii();
        let guessed_encoding =
            may_be_guessed.then(|| settings.guessed_encoding_on_disk()).flatten();
        let language = settings.configured_language.or_else(|| {
            Some(
                self.editor_language
                    .or_else(|| settings.language_of(&self.text))?
                    .mode_for(&self.text),
            )
        });
        let body = match language.filter(|_| settings.container().is_none()) {
            Some(language) => {
                let mut environment = settings.environment(language);
                if self.scripts.is_some() {
                    environment = settings.in_project(environment);
                }
                environment.guessed_encoding = guessed_encoding;
                if environment.traits().compiles_raw_bytes {
                    environment.marked_encoding =
                        self.path().and_then(|it| mote_project::marked_encoding_on_disk(&it));
                }
                Body::Script(Analysis::new(self.text.clone(), environment).into())
            }
            None => Body::Container(settings.embedded_as(&self.text, guessed_encoding)),
        };
        _ = self.stamp.set(projects.stamp());
        // A file without scripts is no reason to complain about the configuration.
        let trouble =
            trouble.filter(|_| !matches!(&body, Body::Container(scripts) if scripts.is_empty()));
        Content {
            settings,
            trouble,
            body,
            diagnostics: OnceLock::new(),
            in_evident_mode: OnceLock::new(),
        }
    }
}

impl Content {
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        let Settings { is_excluded, levels, .. } = &self.settings;
        self.diagnostics.get_or_init(|| match &self.body {
            _ if *is_excluded => Vec::new(),
            Body::Script(analysis) => analysis.diagnostics(levels),
            Body::Container(contents) => contents.diagnostics(levels),
        })
    }
}
