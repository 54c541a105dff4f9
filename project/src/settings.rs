//! The settings of one file.

use std::{
    collections::HashMap,
    fs::File,
    io::Read,
    path::{Component, Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use encoding_rs::Encoding;
use mote_analyzer::{Environment, embedded::Embedded, rules::Levels};
use mote_formatter::Options;
use mote_syntax::{Language, MAX_SOURCE_LEN, embedded::Container};

use crate::{
    CONFIG_FILE_NAME, Error, SourceFile, Stamp,
    config::{Config, Format},
    editorconfig,
    file::Fallback,
    host::Host,
    packages::{Finder, OpenFiles, Shelf},
};

type Lookup = Result<Option<Arc<Config>>, Error>;

/// Finds the `mote.toml` nearest to each file, and reads each of those once.
#[derive(Debug, Default)]
pub struct Projects {
    by_folder: Mutex<HashMap<PathBuf, Lookup>>,
    shelf: Arc<Shelf>,
}

/// What `mote.toml` says about one file.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The file, as the user named it.
    pub path: PathBuf,
    /// The language that `mote.toml` gives the file, whatever its extension.
    pub configured_language: Option<Language>,
    pub is_excluded: bool,
    pub levels: Levels,
    /// The native libraries that a run loads first.
    pub extensions: Vec<PathBuf>,
    pub(crate) encoding: Option<&'static Encoding>,
    pub(crate) formats: Vec<Format>,
    pub(crate) host: Option<Arc<Host>>,
    pub(crate) import_paths: Vec<PathBuf>,
    pub(crate) shelf: Arc<Shelf>,
}

/// `path` from the root, with `..` resolved by its text, so that patterns see where it points.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            Component::ParentDir => _ = resolved.pop(),
            other => resolved.push(other),
        }
    }
    resolved
}

impl Drop for Projects {
    fn drop(&mut self) {
        self.shelf.clear();
    }
}

impl Projects {
    pub fn with_open_files(open: OpenFiles) -> Self {
        Self { by_folder: Mutex::default(), shelf: Shelf::new(open).into() }
    }

    /// The settings of a file that no `mote.toml` applies to.
    pub fn standard_settings(&self, path: &Path) -> Settings {
        Settings { path: path.to_owned(), shelf: self.shelf.clone(), ..Settings::default() }
    }

    pub fn settings(&self, path: &Path) -> Result<Settings, Error> {
        let mut settings = self.standard_settings(path);
        let path = absolute(path);
        let Some(config) = self.config_of(path.parent())? else { return Ok(settings) };
        settings.import_paths.clone_from(&config.import_paths);
        settings.extensions.clone_from(&config.extensions);
        settings.is_excluded = config.exclude.matches(&path, false);
        for layer in config.layers_for(&path) {
            settings.configured_language = layer.language.or(settings.configured_language);
            settings.encoding = layer.encoding.or(settings.encoding);
            settings.host = layer.host.clone().or(settings.host);
            settings.levels.extend(&layer.levels);
            settings.formats.push(layer.format);
        }
        Ok(settings)
    }

    /// The files that all settings and packages so far came from.
    pub fn into_stamp(self) -> Stamp {
        std::mem::take(&mut self.shelf.stamp.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub(crate) fn excludes_folder(&self, folder: &Path) -> bool {
        let folder = absolute(folder);
        matches!(self.config_of(folder.parent()), Ok(Some(config)) if config.exclude.matches(&folder, true))
    }

    fn config_of(&self, folder: Option<&Path>) -> Lookup {
        let Some(folder) = folder else { return Ok(None) };
        let cache = || self.by_folder.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(folder) {
            return known.clone();
        }
        let candidate = folder.join(CONFIG_FILE_NAME);
        let will_read = |file: &Path| self.shelf.will_read(file);
        will_read(&candidate);
        let found = if candidate.is_file() {
            Config::load(&candidate, will_read).map(|it| Some(Arc::new(it)))
        } else {
            self.config_of(folder.parent())
        };
        cache().insert(folder.to_owned(), found.clone());
        found
    }
}

impl Settings {
    /// The language that `mote.toml` or else the extension gives the file, or the scripts inside it.
    pub fn language(&self) -> Option<Language> {
        self.configured_language
            .or_else(|| Language::from_extension(self.path.extension()?.to_str()?))
            .or(self.container().map(Container::language))
    }

    /// The kind of file with scripts inside that this may be.
    pub fn container(&self) -> Option<Container> {
        Container::of(&self.path)
            .filter(|it| self.configured_language.is_none_or(|language| language == it.language()))
    }

    /// The scripts inside `text`, if that is evidently a container's or `mote.toml` says so.
    pub fn embedded(&self, text: &str) -> Vec<Embedded> {
        let container = self.container().filter(|it| {
            self.configured_language.is_some() || it.recognises(&absolute(&self.path), text)
        });
        container
            .map_or_else(Vec::new, |it| Embedded::all(it, text, &self.environment(it.language())))
    }

    /// As [`Self::language`], unless only the extension says so and `text` shows otherwise.
    pub fn language_of(&self, text: &str) -> Option<Language> {
        self.language().filter(|it| {
            self.configured_language.is_some()
                || self.container().is_some()
                || !it.is_evidently_not(text)
        })
    }

    /// For a file that cannot be decoded: whether it is evidently no concern of mote's.
    pub fn is_foreign(&self) -> bool {
        let mut bytes = Vec::new();
        let read = File::open(&self.path)
            .and_then(|file| file.take(MAX_SOURCE_LEN as u64).read_to_end(&mut bytes));
        let text = String::from_utf8_lossy(&bytes);
        read.is_ok()
            && match self.container() {
                Some(_) => self.embedded(&text.replace('\0', "")).is_empty(),
                None => self.language_of(&text).is_none(),
            }
    }

    /// What the file is analysed in, taken to be in `language`.
    pub fn environment(&self, language: Language) -> Environment {
        let environment = self
            .host
            .as_ref()
            .map_or_else(|| Environment::standard(language), |host| host.environment(language));
        let finder = || Finder { settings: self.clone(), chain: vec![absolute(&self.path)] };
        Environment {
            packages: environment.traits().has_packages.then(|| Arc::new(finder()) as _),
            ..environment
        }
    }

    /// `defaults`, as changed by `.editorconfig` and then by `mote.toml`.
    pub fn format_options(&self, mut defaults: Options) -> Options {
        editorconfig::format_for(&absolute(&self.path)).apply(&mut defaults);
        self.formats.iter().for_each(|format| format.apply(&mut defaults));
        defaults
    }

    pub fn read(&self) -> Result<SourceFile, Error> {
        SourceFile::read(&self.path, Fallback::Configured(self.encoding))
    }

    /// Decodes `content` as if it were the file's.
    pub fn read_from(&self, content: impl Read) -> Result<SourceFile, Error> {
        SourceFile::from_reader(&self.path, content, Fallback::Configured(self.encoding))
    }
}
