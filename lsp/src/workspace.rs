//! All scripts that the editor can reach, open or not.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
    sync::Arc,
};

use mote_analyzer::{ide::Scripts, packages::Package};
use mote_project::{OpenFiles, Projects, ScriptCache, discover};
use mote_syntax::Language;
use tower_lsp::lsp_types::Url;

use crate::{client::Profile, convert::file_path, document::Document};

/// A snapshot.
pub(crate) struct Workspace {
    /// In order of URI, and without other revisions of files.
    pub(crate) open: Vec<Arc<Document>>,
    pub(crate) open_files: OpenFiles,
    /// `None` if each script is to be analysed with just the files that it names.
    pub(crate) scripts: Option<ScriptCache>,
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) profile: Arc<Profile>,
}

/// The one path of a file that links may give several.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// `documents`, each of which must be a script, as the analyzer takes them.
pub(crate) fn scripts<'a>(documents: &[&'a Document]) -> Option<Scripts<'a>> {
    let file = |it: &&'a Document| {
        Some((it.real_path().unwrap_or_else(|| it.uri.as_str().into()), it.analysis()?))
    };
    Some(Scripts { files: documents.iter().map(file).collect::<Option<_>>()?, real_path })
}

impl Workspace {
    /// The settings and packages of the scripts under `folder`, for all of them to share.
    pub(crate) fn projects(&self, folder: &Path) -> Projects {
        Projects::for_editor(
            self.open_files.clone(),
            self.scripts.clone().unwrap_or_default(),
            folder.to_owned(),
        )
    }

    /// The same, where no script knows the files around it.
    pub(crate) fn with_scripts_apart(&self) -> Self {
        let mut apart = Self {
            open: Vec::new(),
            open_files: self.open_files.clone(),
            scripts: None,
            folders: self.folders.clone(),
            profile: self.profile.clone(),
        };
        apart.open = self.open.iter().map(|it| it.reloaded(&apart).into()).collect();
        apart
    }

    /// The open documents and then the folders' other files, if their text `is_wanted`.
    pub(crate) fn documents(
        &self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Arc<Document>> {
        let mut seen: HashSet<_> = self.open.iter().filter_map(|it| it.path()).collect();
        let projects = Projects::default();
        let files =
            self.folders.iter().flat_map(move |folder| discover(folder, &projects)).flatten();
        let unseen = files.filter(move |it| seen.insert(it.path.clone()));
        let closed = unseen.filter_map(|settings| {
            self.document(&settings.path, &settings.read().ok()?.text, None)
        });
        self.open.iter().cloned().chain(closed).filter(move |it| is_wanted(it.text()))
    }

    /// The document for a file that has `text`, and need not be open.
    pub(crate) fn document(
        &self,
        path: &Path,
        text: &str,
        language: Option<Language>,
    ) -> Option<Arc<Document>> {
        // An editor may spell the same path's URI in another way.
        let open = self.open.iter().find(|it| it.path().is_some_and(|it| it == path));
        let uri = open.map(|it| it.uri.clone()).or_else(|| Url::from_file_path(path).ok())?;
        let version = open.and_then(|it| it.version);
        Some(Arc::new(Document::new(self, uri, version, text, language)))
    }

    pub(crate) fn package(&self, package: &Package) -> Option<Arc<Document>> {
        let analysis = &package.analysis;
        self.document(&package.path, &analysis.text, Some(analysis.environment.language))
    }

    /// The document for a file that the editor does not have open.
    pub(crate) fn read(&self, uri: &Url) -> Option<Arc<Document>> {
        let path = file_path(uri)?;
        let projects = Projects::default();
        let settings =
            projects.settings(&path).unwrap_or_else(|_| projects.standard_settings(&path));
        self.document(&path, &settings.read().ok()?.text, None)
    }

    /// The other scripts in the language of `document` that have `word`, if scripts in that
    /// language can use each other.
    pub(crate) fn others_with(&self, document: &Document, word: &str) -> Vec<Arc<Document>> {
        let language = |it: &Document| Some(it.analysis()?.environment.language.main_mode());
        if !document.shares_names() {
            return Vec::new();
        }
        let mut seen = HashSet::from([document.real_path()]);
        self.documents(|text| text.contains(word))
            .filter(|it| it.uri != document.uri && language(it) == language(document))
            .filter(|it| it.path().is_none() || seen.insert(it.real_path()))
            .collect()
    }

    /// Whether `file` is in one of the folders.
    pub(crate) fn holds(&self, file: &Document) -> bool {
        file.real_path()
            .is_some_and(|path| self.folders.iter().any(|it| path.starts_with(real_path(it))))
    }

    /// Where the script at `uri` is taken to be started: the innermost folder that holds it, or
    /// the first if it is not a file.
    pub(crate) fn working_folder(&self, uri: &Url) -> Option<&PathBuf> {
        match file_path(uri) {
            Some(path) => self.folders.iter().filter(|it| path.starts_with(it)).max(),
            None => self.folders.first(),
        }
    }

    /// `message`, after the name of the file that it is about.
    pub(crate) fn about(&self, file: &Document, message: &str) -> String {
        let Some(path) = file.path() else { return format!("{}: {message}", file.uri) };
        let inside = self.working_folder(&file.uri).and_then(|it| path.strip_prefix(it).ok());
        format!("{}: {message}", inside.unwrap_or(&path).display())
    }
}
