//! From the paths on the command line to the scripts to work on.

use std::{
    borrow::Cow,
    collections::{HashMap, hash_map::Entry},
    io::{self, BufRead, Read},
    path::{Path, PathBuf},
};

use mote_analyzer::{Environment, embedded::Contents};
use mote_project::{Error, Projects, Settings, SourceFile, discover_with_strings};
use mote_syntax::{Language, MAX_SOURCE_LEN};

use crate::args::InputArgs;

pub(crate) struct Input {
    pub(crate) settings: Settings,
    /// `None` for C or JavaScript, unless `--lang` has picked among the scripts in its strings.
    language: Option<Language>,
    holds_strings: bool,
    /// Whether `--lang` or `mote.toml` has named the language, and so its mode.
    is_chosen: bool,
    source: Source,
}

enum Source {
    /// A file that is taken whatever is in it.
    Named,
    /// A file that may be passed over, as one that was found in a folder may.
    Discovered,
    /// With its content, if that has had to be read already.
    Stdin(Option<Vec<u8>>),
}

impl Input {
    fn new(settings: Settings, language: Language, lang: Option<Language>, source: Source) -> Self {
        let is_chosen = lang.or(settings.configured_language).is_some();
        Self { settings, language: Some(language), holds_strings: false, is_chosen, source }
    }

    fn of_strings(settings: Settings, lang: Option<Language>, source: Source) -> Self {
        Self { settings, language: lang, holds_strings: true, is_chosen: false, source }
    }

    /// Whether it is a file of another kind, which may have scripts inside.
    pub(crate) fn is_container(&self) -> bool {
        self.holds_strings || self.settings.container().is_some()
    }

    pub(crate) fn language(&self, text: &str) -> Language {
        let language = self.language.expect("only a container has no language");
        if self.is_chosen { language } else { language.mode_for(text) }
    }

    /// A script that the user named outright, and so is taken whatever `mote.toml` excludes.
    pub(crate) fn named(
        path: &Path,
        lang: Option<Language>,
        projects: &Projects,
    ) -> Result<Self, Error> {
        let settings = projects.settings(path)?.with_launcher();
        match lang.or(settings.language()) {
            Some(language) => Ok(Self::new(settings, language, lang, Source::Named)),
            None if !path.exists() => Err(missing(path)),
            None => Err(Error::file(
                path,
                "its extension is not that of a known language; name one with --lang",
            )),
        }
    }

    /// In a folder, `--lang` picks the files that may be in that language and leaves the others.
    fn discovered(settings: Settings, lang: Option<Language>) -> Option<Self> {
        if settings.string_family().is_some() {
            return Some(Self::of_strings(settings, lang, Source::Discovered));
        }
        let own = settings.language()?;
        let language = lang.unwrap_or(own);
        (language.main_mode() == own.main_mode())
            .then(|| Self::new(settings, language, lang, Source::Discovered))
    }

    pub(crate) fn stdin(
        name: Option<&Path>,
        lang: Option<Language>,
        projects: &Projects,
    ) -> Result<Self, Error> {
        let mut settings = projects.settings(name.unwrap_or(Path::new("<stdin>")))?;
        if lang.is_none() && settings.string_family().is_some() {
            return Ok(Self::of_strings(settings, None, Source::Stdin(None)));
        }
        // With a name, a `#!` line counts as it would in that file.
        if name.is_some() && lang.or(settings.language()).is_none() {
            settings = settings.with_launcher_in(io::stdin().lock().fill_buf().unwrap_or_default());
        }
        let unknown =
            || Error::file(&settings.path, "its language is not known; name one with --lang");
        let language = lang.or(settings.language()).ok_or_else(unknown)?;
        Ok(Self::new(settings, language, lang, Source::Stdin(None)))
    }

    pub(crate) fn is_stdin(&self) -> bool {
        matches!(self.source, Source::Stdin(_))
    }

    pub(crate) fn name(&self) -> String {
        self.settings.path.display().to_string()
    }

    fn bytes(&self) -> Result<Cow<'_, [u8]>, Error> {
        match &self.source {
            Source::Named | Source::Discovered => self.settings.read_bytes().map(Cow::Owned),
            Source::Stdin(Some(content)) => Ok(Cow::Borrowed(content)),
            Source::Stdin(None) => read_stdin(&self.settings.path).map(Cow::Owned),
        }
    }

    pub(crate) fn read(&self) -> Result<SourceFile, Error> {
        self.settings.decode(&self.bytes()?, self.language)
    }

    /// `None` if a folder's walk came upon it, and it is evidently in another language.
    pub(crate) fn read_script(&self) -> Result<Option<SourceFile>, Error> {
        let bytes = self.bytes()?;
        let file = self.settings.decode(&bytes, self.language);
        let is_foreign = || match &file {
            Ok(file) => self.settings.language_of(&file.text).is_none(),
            Err(_) => self.settings.is_foreign_content(&bytes),
        };
        if matches!(self.source, Source::Discovered) && is_foreign() {
            Ok(None)
        } else {
            file.map(Some)
        }
    }

    /// The text of a container and its scripts; `None` if it has none, or is some other kind of file.
    pub(crate) fn read_container(&self) -> Result<Option<(String, Contents)>, Error> {
        let bytes = self.bytes()?;
        let file = match self.settings.decode(&bytes, None) {
            Ok(file) => file,
            Err(_) if self.settings.is_foreign_content(&bytes) => return Ok(None),
            Err(error) => return Err(error),
        };
        let mut contents = self.settings.embedded_as(&file.text, file.guessed_encoding());
        if let Some(picked) = self.language.filter(|_| self.holds_strings) {
            contents
                .scripts
                .retain(|it| it.analysis.environment.language.main_mode() == picked.main_mode());
        }
        Ok((!contents.is_empty()).then_some((file.text, contents)))
    }

    pub(crate) fn environment(&self, text: &str) -> Environment {
        self.settings.environment(self.language(text))
    }
}

fn missing(path: &Path) -> Error {
    Error::file(path, "there is no such file or folder")
}

/// Of more than a script may have, only enough to show that.
fn read_stdin(name: &Path) -> Result<Vec<u8>, Error> {
    let mut content = Vec::new();
    let read = io::stdin().take(MAX_SOURCE_LEN as u64 + 1).read_to_end(&mut content);
    read.map(|_| content).map_err(|error| Error::io(name, "read", &error))
}

#[derive(Default)]
pub(crate) struct Inputs {
    /// Each script once, in the order of the arguments and then of path.
    pub(crate) scripts: Vec<Result<Input, Error>>,
    /// Standard input, if `--force-exclude` has ruled it out.
    pub(crate) excluded_stdin: Vec<u8>,
}

pub(crate) fn collect(args: &InputArgs) -> Inputs {
    let projects = Projects::default();
    let default = [PathBuf::from(if args.stdin_filename.is_some() { "-" } else { "." })];
    let mut inputs = Inputs::default();
    for path in if args.paths.is_empty() { &default[..] } else { &args.paths } {
        let added = if path == "-" {
            inputs.add_stdin(args, &projects)
        } else {
            inputs.add_path(path, args, &projects)
        };
        inputs.scripts.extend(added.err().map(Err));
    }
    inputs.scripts = without_repeats(inputs.scripts);
    inputs
}

fn is_excluded(path: &Path, projects: &Projects) -> bool {
    projects.is_excluded_from(Path::new("."), path)
}

impl Inputs {
    fn add_path(
        &mut self,
        path: &Path,
        args: &InputArgs,
        projects: &Projects,
    ) -> Result<(), Error> {
        let is_folder = match path.metadata() {
            Ok(metadata) => metadata.is_dir(),
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(missing(path)),
            Err(error) => return Err(Error::io(path, "read", &error)),
        };
        if args.force_exclude && is_excluded(path, projects) {
            return Ok(());
        }
        if is_folder {
            for found in discover_with_strings(path, projects) {
                self.scripts.extend(found.map(|it| Input::discovered(it, args.lang)).transpose());
            }
        } else if args.force_exclude {
            let settings = projects.settings(path)?.with_launcher();
            self.scripts.extend(Input::discovered(settings, args.lang).map(Ok));
        } else if let settings = projects.settings(path)?.with_launcher()
            && args.lang.or(settings.language()).is_none()
            && settings.string_family().is_some()
        {
            self.scripts.push(Ok(Input::of_strings(settings, None, Source::Named)));
        } else {
            self.scripts.push(Input::named(path, args.lang, projects));
        }
        Ok(())
    }

    fn add_stdin(&mut self, args: &InputArgs, projects: &Projects) -> Result<(), Error> {
        let name = args.stdin_filename.as_deref();
        let Some(name) = name.filter(|_| args.force_exclude) else {
            self.scripts.push(Input::stdin(name, args.lang, projects));
            return Ok(());
        };
        let mut content = read_stdin(name)?;
        if !is_excluded(name, projects) {
            let settings = projects.settings(name)?.with_launcher_in(&content);
            if args.lang.is_none() && settings.may_have_scripts_in_strings(&content) {
                let source = Source::Stdin(Some(content));
                self.scripts.push(Ok(Input::of_strings(settings, None, source)));
                return Ok(());
            }
            let language = args
                .lang
                .or(settings.language().filter(|_| !settings.is_foreign_content(&content)));
            if let Some(language) = language {
                let source = Source::Stdin(Some(content));
                self.scripts.push(Ok(Input::new(settings, language, args.lang, source)));
                return Ok(());
            }
        }
        io::stdin().read_to_end(&mut content).map_err(|error| Error::io(name, "read", &error))?;
        self.excluded_stdin.extend(content);
        Ok(())
    }
}

/// Of the ways in which one file was reached, keeps that which names it outright, and then that
/// which is no symbolic link.
fn without_repeats(inputs: Vec<Result<Input, Error>>) -> Vec<Result<Input, Error>> {
    let demerits =
        |it: &Input| (matches!(it.source, Source::Discovered), it.settings.path.is_symlink());
    let mut kept: Vec<Result<Input, Error>> = Vec::new();
    let mut places = HashMap::new();
    for input in inputs {
        if let Ok(new) = &input {
            let path = &new.settings.path;
            match places.entry(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                Entry::Vacant(place) => _ = place.insert(kept.len()),
                Entry::Occupied(place) => {
                    let known = &mut kept[*place.get()];
                    if known.as_ref().is_ok_and(|known| demerits(new) < demerits(known)) {
                        *known = input;
                    }
                    continue;
                }
            }
        }
        kept.push(input);
    }
    kept
}
