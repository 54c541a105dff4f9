//! The project as one script sees it, for the checker and the editor.

use std::{
    any::Any,
    collections::{BTreeSet, HashSet},
    path::{Path, PathBuf},
    sync::{Arc, OnceLock},
};

use mote_analyzer::{
    Environment,
    fscript::application::Membership,
    packages::{Found, Package, Packages},
    project::{Neighbour, Project},
};
use mote_syntax::Language;

use crate::{
    Settings, awtk,
    neighbours::{Neighbourhood, top_for},
    packages::Finder,
    settings::absolute,
};

/// How many includers of one file are looked at, and how many files with their other includes.
const MAX_INCLUDERS: usize = 32;
const MAX_SHARING_FILES: usize = 256;

#[derive(Debug)]
pub(crate) struct Surroundings {
    finder: Finder,
    script: PathBuf,
    language: Language,
    neighbours: OnceLock<Vec<Arc<Neighbour>>>,
    membership: OnceLock<Option<Membership>>,
}

impl Surroundings {
    pub(crate) fn new(settings: &Settings, language: Language) -> Self {
        Self {
            finder: Finder::new(settings.clone()),
            script: absolute(&settings.path),
            language: language.main_mode(),
            neighbours: OnceLock::new(),
            membership: OnceLock::new(),
        }
    }

    fn neighbourhood(&self) -> Option<Arc<Neighbourhood>> {
        let shelf = &self.finder.settings.shelf;
        let top = top_for(&self.script, self.language, shelf)?;
        Some(shelf.neighbourhood(top, self.language))
    }

    /// Opens `path` as if nothing led there. It may then name this script without making a cycle,
    /// and is the same whoever asks first.
    fn open(&self, path: &Path, script: &Environment) -> Option<Arc<Package>> {
        let settings = Settings::of(path, &self.finder.settings.shelf).ok()?;
        match (Finder { settings, chain: Vec::new() }).open(path, script) {
            Found::Package(package) => Some(package),
            _ => None,
        }
    }
}

fn entries_of(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b".")).map(|it| it.path())
}

impl Project for Surroundings {
    fn neighbours(&self) -> &[Arc<Neighbour>] {
        self.neighbours.get_or_init(|| {
            let Some(all) = self.neighbourhood() else { return Vec::new() };
            all.scripts.iter().filter(|it| it.path != self.script).cloned().collect()
        })
    }

    fn includers(&self, script: &Environment) -> Vec<Arc<Package>> {
        let Some(all) = self.neighbourhood() else { return Vec::new() };
        let paths = all.includers_of(&self.script, &self.finder.settings.shelf, MAX_INCLUDERS);
        let mut files: Vec<_> = paths.iter().filter_map(|it| self.open(it, script)).collect();
        let mut seen: HashSet<_> = paths.into_iter().chain([self.script.as_path()]).collect();
        let expansions = files.iter().filter_map(|it| it.analysis.expanded.as_ref());
        let included = expansions.flat_map(|it| &it.expansion.files[1..]);
        let others = included.filter(|it| seen.insert(&it.path)).take(MAX_SHARING_FILES);
        let others: Vec<_> = others.filter_map(|it| self.open(&it.path, script)).collect();
        files.extend(others);
        files
    }

    fn load(&self, path: &str, script: &Environment) -> Option<Arc<Package>> {
        self.open(&self.finder.locate(path, &self.script)?, script)
    }

    fn package_names(&self) -> Vec<String> {
        let is_package = |it: &PathBuf| {
            *it != self.script && it.extension().is_some_and(|it| it == "csp" || it == "cse")
        };
        // Melang's `Import` finds no scripts.
        if Language::from_extension("csp") != Some(self.language) {
            return Vec::new();
        }
        let files =
            self.finder.folders().flat_map(|it| entries_of(&absolute(&it))).filter(is_package);
        let names = files.filter_map(|it| Some(it.file_stem()?.to_str()?.to_owned()));
        let names: BTreeSet<_> = names.filter(|it| self.language.is_name(it)).collect();
        names.into_iter().collect()
    }

    fn application(&self) -> Option<&dyn Any> {
        let find = || awtk::membership(&self.script, &self.finder.settings.shelf);
        Some(self.membership.get_or_init(find).as_ref()?)
    }

    fn entries(&self, path: &str) -> Vec<String> {
        let beside = self.script.parent().map(|it| it.join(path)).filter(|it| it.is_dir());
        let folder = beside.or_else(|| self.finder.locate(path, &self.script));
        let name_of = |entry: PathBuf| {
            let name = entry.file_name()?.to_str()?;
            if entry.is_dir() {
                return Some(format!("{name}/"));
            }
            let language = Language::from_extension(entry.extension()?.to_str()?)?;
            (language == self.language && entry != self.script).then(|| name.to_owned())
        };
        let entries = folder.iter().flat_map(|it| entries_of(&absolute(it)));
        entries.filter_map(name_of).collect::<BTreeSet<_>>().into_iter().collect()
    }
}
