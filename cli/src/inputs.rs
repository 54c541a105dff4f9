//! From the paths on the command line to the scripts to work on.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use mote_analyzer::{Environment, embedded::Embedded};
use mote_project::{Error, Projects, Settings, SourceFile, discover};
use mote_syntax::Language;

use crate::args::InputArgs;

pub(crate) struct Input {
    pub(crate) settings: Settings,
    language: Language,
    /// Whether `--lang` or `mote.toml` has named the language, and so its mode.
    is_chosen: bool,
    pub(crate) is_stdin: bool,
    /// Whether it is standard input under a name that `--force-exclude` rules out.
    pub(crate) is_excluded: bool,
    /// Whether it may be passed over, as a file that was found in a folder may.
    is_discovered: bool,
}

impl Input {
    fn new(settings: Settings, language: Language, lang: Option<Language>) -> Self {
        let is_chosen = lang.or(settings.configured_language).is_some();
        Self {
            settings,
            language,
            is_chosen,
            is_stdin: false,
            is_excluded: false,
            is_discovered: false,
        }
    }

    pub(crate) fn language(&self, text: &str) -> Language {
        if self.is_chosen { self.language } else { self.language.mode_for(text) }
    }

    /// A script that the user named outright, and so is taken whatever `mote.toml` excludes.
    pub(crate) fn named(
        path: &Path,
        lang: Option<Language>,
        projects: &Projects,
    ) -> Result<Self, Error> {
        let settings = projects.settings(path)?;
        match lang.or(settings.language()) {
            Some(language) => Ok(Self::new(settings, language, lang)),
            None if !path.exists() => Err(Error::file(path, "there is no such file or folder")),
            None => Err(Error::file(
                path,
                "its extension is not that of a known language; name one with --lang",
            )),
        }
    }

    pub(crate) fn stdin(
        name: Option<&Path>,
        lang: Option<Language>,
        projects: &Projects,
    ) -> Result<Self, Error> {
        let settings = projects.settings(name.unwrap_or(Path::new("<stdin>")))?;
        let unknown =
            || Error::file(&settings.path, "its language is not known; name one with --lang");
        let language = lang.or(settings.language()).ok_or_else(unknown)?;
        Ok(Self { is_stdin: true, ..Self::new(settings, language, lang) })
    }

    pub(crate) fn name(&self) -> String {
        self.settings.path.display().to_string()
    }

    pub(crate) fn read(&self) -> Result<SourceFile, Error> {
        if self.is_stdin {
            self.settings.read_from(std::io::stdin().lock())
        } else {
            self.settings.read()
        }
    }

    /// `None` if a folder's walk came upon it, and it is evidently in another language.
    pub(crate) fn read_script(&self) -> Result<Option<SourceFile>, Error> {
        let file = self.read();
        let is_foreign = || {
            file.as_ref().map_or_else(
                |_| self.settings.is_foreign(),
                |it| self.settings.language_of(&it.text).is_none(),
            )
        };
        if self.is_discovered && is_foreign() { Ok(None) } else { file.map(Some) }
    }

    /// The text of a container and its scripts; `None` if it has none, or is some other kind of file.
    pub(crate) fn read_container(&self) -> Result<Option<(String, Vec<Embedded>)>, Error> {
        let text = match self.read() {
            Ok(file) => file.text,
            Err(error) if self.is_stdin || !self.settings.is_foreign() => return Err(error),
            Err(_) => return Ok(None),
        };
        let scripts = self.settings.embedded(&text);
        Ok((!scripts.is_empty()).then_some((text, scripts)))
    }

    pub(crate) fn environment(&self, text: &str) -> Environment {
        self.settings.environment(self.language(text))
    }
}

/// Each script once, in the order of the arguments and then of path.
pub(crate) fn collect(args: &InputArgs) -> Vec<Result<Input, Error>> {
    let projects = Projects::default();
    let default = [PathBuf::from(if args.stdin_filename.is_some() { "-" } else { "." })];
    let mut inputs = Vec::new();
    for path in if args.paths.is_empty() { &default[..] } else { &args.paths } {
        if path == "-" {
            let input = Input::stdin(args.stdin_filename.as_deref(), args.lang, &projects);
            inputs.push(input.map(|it| Input {
                is_excluded: args.force_exclude && it.settings.is_excluded,
                ..it
            }));
        } else if path.is_dir() {
            let found = discover(path, &projects).into_iter();
            inputs.extend(found.filter_map(|found| {
                found.map(|settings| discovered(settings, args.lang)).transpose()
            }));
        } else if args.force_exclude {
            let wanted = |it: Settings| (!it.is_excluded).then(|| discovered(it, args.lang))?;
            inputs.extend(projects.settings(path).map(wanted).transpose());
        } else {
            inputs.push(Input::named(path, args.lang, &projects));
        }
    }
    let mut seen = HashSet::new();
    let identity = |input: &Input| {
        input.settings.path.canonicalize().unwrap_or_else(|_| input.settings.path.clone())
    };
    inputs.retain(|input| input.as_ref().map_or(true, |input| seen.insert(identity(input))));
    inputs
}

/// In a folder, `--lang` picks the files that may be in that language and leaves the others.
fn discovered(settings: Settings, lang: Option<Language>) -> Option<Input> {
    let own = settings.language()?;
    let language =
        lang.map_or(Some(own), |chosen| (chosen.main_mode() == own.main_mode()).then_some(chosen))?;
    Some(Input { is_discovered: true, ..Input::new(settings, language, lang) })
}
