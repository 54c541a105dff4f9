//! What is in a project's folder.

use std::path::{Path, PathBuf};

use mote_analyzer::{Analysis, Environment};
use mote_syntax::Language;

use super::vendored::Vendored;
use crate::{CONFIG_FILE_NAME, Error, Projects, Settings, discover_with_strings, host::Firmware};

pub(super) struct Survey {
    pub(super) root: PathBuf,
    /// The project's own scripts, in order of path.
    pub(super) scripts: Vec<Script>,
    /// The language of each other file that has scripts inside.
    containers: Vec<Language>,
    /// Each script of someone else's, after the vendored folder that it is in.
    pub(super) vendored: Vec<(PathBuf, PathBuf)>,
    pub(super) firmware: Firmware,
}

pub(super) struct Script {
    /// From the root.
    pub(super) path: PathBuf,
    /// Whether `mote.toml` has chosen its language.
    pub(super) is_configured: bool,
    /// Of the script alone, in the mode that `check` starts from.
    pub(super) analysis: Analysis,
}

impl Script {
    pub(super) fn language(&self) -> Language {
        self.analysis.environment.language
    }
}

impl Survey {
    pub(super) fn of(root: &Path) -> Result<Self, Error> {
        let mut survey = Self {
            root: root.to_owned(),
            scripts: Vec::new(),
            containers: Vec::new(),
            vendored: Vec::new(),
            firmware: Firmware::read(&[root.to_owned()])?,
        };
        let (projects, vendored) = (Projects::default(), Vendored::in_project(root));
        for found in discover_with_strings(root, &projects) {
            match found {
                Ok(settings) => survey.add(&settings, &vendored),
                Err(error @ Error::Config(_)) => return Err(error),
                // What cannot be read is for `check` to report.
                Err(_) => {}
            }
        }
        Ok(survey)
    }

    fn add(&mut self, settings: &Settings, vendored: &Vendored) {
        let path = settings.path.strip_prefix(&self.root).unwrap_or(&settings.path).to_owned();
        let mut folders = path.ancestors().skip(1).filter(|it| !it.as_os_str().is_empty());
        if folders.any(|it| self.root.join(it).join(CONFIG_FILE_NAME).is_file()) {
            return;
        }
        let Ok(file) = settings.read() else { return };
        let is_container = settings.container().is_some() || settings.string_family().is_some();
        let language = if is_container {
            let contents = settings.embedded(&file.text);
            let of_first = contents.scripts.first().map(|it| it.analysis.environment.language);
            of_first.or(settings.language()).filter(|_| !contents.is_empty())
        } else {
            settings.language_of(&file.text)
        };
        let Some(language) = language else { return };
        if let Some(folder) = vendored.folder_of(&path) {
            self.vendored.push((folder.to_owned(), path));
        } else if is_container {
            self.containers.push(language.main_mode());
        } else {
            let is_configured = settings.configured_language.is_some();
            let mode = if is_configured { language } else { language.mode_for(&file.text) };
            let analysis = Analysis::new(file.text, Environment::standard(mode));
            self.scripts.push(Script { path, is_configured, analysis });
        }
    }

    /// How many of the project's own files have scripts in each language.
    pub(super) fn languages(&self) -> Vec<(Language, usize)> {
        let each = || self.scripts.iter().map(Script::language).chain(self.containers.clone());
        let count = |&language: &Language| {
            (language, each().filter(|it| it.main_mode() == language).count())
        };
        Language::ALL.iter().map(count).filter(|&(_, count)| count > 0).collect()
    }
}
