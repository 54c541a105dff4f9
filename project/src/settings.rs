//! The settings of one file.

use std::{
    path::{Component, Path, PathBuf},
    sync::Arc,
};

use encoding_rs::Encoding;
use mote_analyzer::{Environment, embedded::Contents, rules::Levels};
use mote_formatter::Options;
use mote_syntax::{
    Language,
    embedded::{Container, strings::Family},
};

use crate::{
    CONFIG_FILE_NAME, Error, ScriptCache, SourceFile, Stamp, editorconfig,
    encoding::Fallback,
    file::{lenient_text, read_bytes, read_start},
    format::Format,
    host::Host,
    packages::Finder,
    shelf::{OpenFiles, Shelf},
    surroundings::Surroundings,
};

/// The most of a `#!` line that Linux reads.
const MAX_LAUNCHER_LEN: u64 = 256;

/// Gives each file the settings of its nearest `mote.toml`.
#[derive(Debug, Default)]
pub struct Projects {
    pub(crate) shelf: Arc<Shelf>,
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
    /// The language that its `#!` line starts it in, if that has been looked at.
    launched_language: Option<Language>,
    encoding: Option<&'static Encoding>,
    pub(crate) formats: Vec<Format>,
    pub(crate) host: Option<Arc<Host>>,
    /// The folders in which packages and included files are looked for too.
    pub import_paths: Vec<PathBuf>,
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
    /// For an editor, whose scripts are taken to be started in `working_folder`.
    pub fn for_editor(open: OpenFiles, scripts: ScriptCache, working_folder: PathBuf) -> Self {
        Self { shelf: Shelf::new(open, scripts, working_folder).into() }
    }

    /// The settings of a file that no `mote.toml` applies to.
    pub fn standard_settings(&self, path: &Path) -> Settings {
        Settings::standard(path, &self.shelf)
    }

    pub fn settings(&self, path: &Path) -> Result<Settings, Error> {
        Settings::of(path, &self.shelf)
    }

    /// The files that all settings and packages came from. It grows as more are read.
    pub fn stamp(&self) -> Arc<Stamp> {
        self.shelf.stamp.clone()
    }

    /// Whether `exclude` keeps a walk of `start` from the file or folder at `path`. An excluded
    /// folder on the way there counts, even if it has a `mote.toml` of its own.
    pub fn is_excluded_from(&self, start: &Path, path: &Path) -> bool {
        let (start, path) = (absolute(start), absolute(path));
        let mut on_the_way = path.ancestors().take_while(|it| !start.starts_with(it));
        on_the_way.any(|it| self.excludes(it, it != path || it.is_dir()))
    }

    pub(crate) fn excludes_folder(&self, folder: &Path) -> bool {
        self.excludes(&absolute(folder), true)
    }

    fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        matches!(self.shelf.config_of(path.parent()), Ok(Some(config)) if config.exclude.exclude(path, is_folder))
    }
}

impl Settings {
    fn standard(path: &Path, shelf: &Arc<Shelf>) -> Self {
        Self { path: path.to_owned(), shelf: shelf.clone(), ..Self::default() }
    }

    pub(crate) fn of(path: &Path, shelf: &Arc<Shelf>) -> Result<Self, Error> {
        let mut settings = Self::standard(path, shelf);
        let path = absolute(path);
        let Some(config) = shelf.config_of(path.parent())? else { return Ok(settings) };
        settings.import_paths.clone_from(&config.import_paths);
        settings.extensions.clone_from(&config.extensions);
        settings.is_excluded = config.exclude.exclude(&path, false);
        for layer in config.layers_for(&path) {
            settings.configured_language = layer.language.or(settings.configured_language);
            settings.encoding = layer.encoding.or(settings.encoding);
            settings.host = layer.host.clone().or(settings.host);
            settings.levels.extend(&layer.levels);
            settings.formats.push(layer.format);
        }
        Ok(settings)
    }

    /// The language that `mote.toml` or else the extension gives the file, or the scripts inside it.
    pub fn language(&self) -> Option<Language> {
        self.configured_language
            .or_else(|| Language::from_extension(self.path.extension()?.to_str()?))
            .or(self.container().map(Container::language))
            .or(self.launched_language)
    }

    /// If nothing else gives the file a language, goes by its `#!` line.
    pub fn with_launcher(self) -> Self {
        if self.language().is_some() {
            return self;
        }
        let start = read_start(&self.path, MAX_LAUNCHER_LEN).unwrap_or_default();
        self.with_launcher_in(&start)
    }

    /// As [`Self::with_launcher`], for content that is not on disk.
    pub fn with_launcher_in(self, content: &[u8]) -> Self {
        let start = &content[..content.len().min(MAX_LAUNCHER_LEN as usize)];
        Self { launched_language: Language::from_launcher(&lenient_text(start)), ..self }
    }

    /// The kind of file with scripts inside that this may be.
    pub fn container(&self) -> Option<Container> {
        Container::of(&self.path)
            .filter(|it| self.configured_language.is_none_or(|language| language == it.language()))
    }

    /// Set if this is C or JavaScript, in whose strings there may be scripts.
    pub fn string_family(&self) -> Option<Family> {
        Family::of(&self.path).filter(|_| self.configured_language.is_none())
    }

    /// Whether this is C or JavaScript, and a quick search of `content` does not rule out scripts.
    pub fn may_have_scripts_in_strings(&self, content: &[u8]) -> bool {
        self.string_family().is_some_and(|family| match Encoding::for_bom(content) {
            Some(_) => family.may_have_scripts(lenient_text(content).as_bytes()),
            None => family.may_have_scripts(content),
        })
    }

    /// The scripts inside `text`, if that is evidently a container's or `mote.toml` says so.
    pub fn embedded(&self, text: &str) -> Contents {
        self.embedded_as(text, None)
    }

    /// As [`Self::embedded`], for a text whose encoding may have been guessed.
    pub fn embedded_as(&self, text: &str, guessed_encoding: Option<&'static str>) -> Contents {
        if let Some(family) = self.string_family() {
            return Contents::of_strings(family.snippets(text), |it| self.environment(it));
        }
        let container = self.container().filter(|it| {
            self.configured_language.is_some() || it.recognises(&absolute(&self.path), text)
        });
        container.map_or_else(Contents::default, |it| {
            let environment = Environment {
                guessed_encoding,
                ..self.in_project(self.environment(it.language()))
            };
            Contents::new(it, text, &environment)
        })
    }

    /// As [`Self::language`], unless only the extension says so and `text` shows otherwise.
    pub fn language_of(&self, text: &str) -> Option<Language> {
        let Some(language) = self.language() else { return Language::from_launcher(text) };
        let is_by_extension = self.configured_language.is_none()
            && self.container().is_none()
            && self.launched_language.is_none();
        (!(is_by_extension && language.is_evidently_not(text))).then_some(language)
    }

    /// For content that cannot be decoded: whether it is evidently no concern of mote's.
    pub fn is_foreign_content(&self, bytes: &[u8]) -> bool {
        let text = lenient_text(bytes);
        if self.container().is_some() || self.string_family().is_some() {
            self.embedded(&text.replace('\0', "")).is_empty()
        } else {
            self.language_of(&text).is_none()
        }
    }

    /// What the file is analysed in, taken to be in `language`.
    pub fn environment(&self, language: Language) -> Environment {
        let environment = self
            .host
            .as_ref()
            .map_or_else(|| Environment::standard(language), |host| host.environment(language));
        let finder = || Finder::new(self.clone());
        Environment {
            packages: environment.traits().has_packages.then(|| Arc::new(finder()) as _),
            ..environment
        }
    }

    /// `environment` with what the checker and the editor know of the files around this one.
    pub fn in_project(&self, environment: Environment) -> Environment {
        let project = Surroundings::new(self, environment.language);
        Environment { project: Some(Arc::new(project)), ..environment }
    }

    /// `defaults`, as changed by `.editorconfig` and then by `mote.toml`.
    pub fn format_options(&self, mut defaults: Options) -> Options {
        self.format_layers().for_each(|format| format.apply(&mut defaults));
        defaults
    }

    /// What `.editorconfig` and each part of `mote.toml` set. Later ones win.
    pub(crate) fn format_layers(&self) -> impl Iterator<Item = Format> {
        let of_editors = editorconfig::format_for(&absolute(&self.path));
        std::iter::once(of_editors).chain(self.formats.iter().copied())
    }

    pub fn read(&self) -> Result<SourceFile, Error> {
        self.decode(&self.read_bytes()?, self.language())
    }

    /// The file's content. Of one that is too large, only enough to show that.
    pub fn read_bytes(&self) -> Result<Vec<u8>, Error> {
        read_bytes(&self.path)
    }

    /// Decodes `content` as if it were the file's, and that were in `language`.
    pub fn decode(&self, content: &[u8], language: Option<Language>) -> Result<SourceFile, Error> {
        let language = language.filter(|_| self.container().is_none());
        SourceFile::decode(&self.path, content, || fallback(&self.path, self.encoding, language))
    }

    /// As [`SourceFile::guessed_encoding`], for a file whose text an editor has supplied.
    pub fn guessed_encoding_on_disk(&self) -> Option<&'static str> {
        self.path.is_file().then(|| self.read())?.ok()?.guessed_encoding()
    }

    /// Reads a file that this one imports or includes, in the encoding that its own settings give it.
    /// One that has no `mote.toml` takes this file's `encoding`.
    pub(crate) fn read_imported(&self, path: &Path) -> Result<SourceFile, Error> {
        SourceFile::decode(path, &read_bytes(path)?, || {
            let configured = match self.shelf.config_of(path.parent()) {
                Ok(Some(config)) => config.layers_for(path).filter_map(|it| it.encoding).last(),
                _ => self.encoding,
            };
            fallback(path, configured, self.language())
        })
    }
}

fn fallback(
    path: &Path,
    configured: Option<&'static Encoding>,
    language: Option<Language>,
) -> Fallback {
    if let Some(encoding) = configured {
        Fallback::Named { encoding, by: CONFIG_FILE_NAME }
    } else if let Some(encoding) = editorconfig::encoding_for(&absolute(path)) {
        Fallback::Named { encoding, by: editorconfig::FILE_NAME }
    } else {
        Fallback::Guess(language)
    }
}
