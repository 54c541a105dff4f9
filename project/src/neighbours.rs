//! Finding the other scripts of a script's project.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use mote_analyzer::Environment;
use mote_analyzer::project::Neighbour;
use mote_syntax::Language;

use crate::{
    CONFIG_FILE_NAME, Settings, awtk,
    packages::Finder,
    settings::absolute,
    shelf::Shelf,
    stamp::{FileState, state},
    walk::{is_repository, walk},
};

/// How many files and folders of a project are looked at, and how many bytes of its scripts.
const MAX_ENTRIES: usize = 20_000;
const MAX_BYTES: usize = 16 << 20;

/// How far above a script its project is looked for, where nothing marks the top.
const MAX_UNMARKED_LEVELS: usize = 3;

/// The scripts that have been read. An editor keeps one, so that an edit does not read them all again.
#[derive(Clone, Debug, Default)]
pub struct ScriptCache {
    neighbours: Arc<Mutex<HashMap<PathBuf, Cached>>>,
    pub(crate) awtk: awtk::Cache,
}

#[derive(Clone, Debug)]
struct Cached {
    /// `None` for an editor's text.
    state: FileState,
    script: Arc<Neighbour>,
}

/// The scripts of one project in one language.
#[derive(Debug)]
pub(crate) struct Neighbourhood {
    /// In order of path.
    pub(crate) scripts: Vec<Arc<Neighbour>>,
    /// The scripts that name each file in an `#include`.
    includers: OnceLock<HashMap<PathBuf, Vec<PathBuf>>>,
}

/// The folder of `mote.toml`, or else the top of the repository. Without either, it is the highest
/// of the script's folder and those just above it that each hold a script in `language`.
pub(crate) fn top_for(script: &Path, language: Language, shelf: &Shelf) -> Option<PathBuf> {
    let folder = script.parent()?;
    let marked = |it: &&Path| it.join(CONFIG_FILE_NAME).is_file() || is_repository(it);
    if let Some(top) = folder.ancestors().take_while(|it| !is_shared(it)).find(marked) {
        return Some(top.to_owned());
    }
    let above = folder.ancestors().skip(1).take(MAX_UNMARKED_LEVELS);
    let holding = above.filter(|it| !is_shared(it) && shelf.holds_script(it, language));
    let top = holding.last().unwrap_or(folder);
    folder.is_dir().then(|| top.to_owned())
}

/// Whether `folder` is one whose subfolders have nothing to do with each other.
fn is_shared(folder: &Path) -> bool {
    let shared = [std::env::home_dir(), Some(std::env::temp_dir())];
    folder.parent().is_none() || shared.iter().flatten().any(|it| it.starts_with(folder))
}

pub(crate) fn holds_script(folder: &Path, language: Language) -> bool {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.into_iter().any(|entry| {
        let path = entry.path();
        path.extension().and_then(|it| Language::from_extension(it.to_str()?)) == Some(language)
    })
}

impl Neighbourhood {
    pub(crate) fn scan(top: &Path, language: Language, shelf: &Arc<Shelf>) -> Self {
        let mut walk = walk(top);
        walk.sort_by_file_name(Ord::cmp).max_depth(is_shared(top).then_some(1));
        let mut scripts = Vec::new();
        let mut bytes = 0;
        for entry in walk.build().flatten().take(MAX_ENTRIES) {
            let Ok(settings) = Settings::of(entry.path(), shelf) else { continue };
            if settings.is_excluded {
                continue;
            }
            let is_candidate = settings.container().is_none()
                && settings.language().map(Language::main_mode) == Some(language);
            if entry.file_type().is_some_and(|it| it.is_dir()) {
                // A folder changes when a script is added to it.
                shelf.will_read(entry.path());
            } else if is_candidate && let Some(script) = read(&settings) {
                bytes += script.text.len();
                if bytes > MAX_BYTES {
                    break;
                }
                scripts.push(script);
            }
        }
        Self { scripts, includers: OnceLock::new() }
    }

    /// The scripts that include `file`, directly or through others. The nearest come first.
    pub(crate) fn includers_of(&self, file: &Path, shelf: &Arc<Shelf>, most: usize) -> Vec<&Path> {
        let direct = self.includers.get_or_init(|| self.direct_includers(shelf));
        let mut found: Vec<&Path> = Vec::new();
        let mut included = file;
        for next in 0..most {
            for includer in direct.get(included).into_iter().flatten() {
                if found.len() < most && includer != file && !found.contains(&includer.as_path()) {
                    found.push(includer);
                }
            }
            let Some(&includer) = found.get(next) else { break };
            included = includer;
        }
        found
    }

    fn direct_includers(&self, shelf: &Arc<Shelf>) -> HashMap<PathBuf, Vec<PathBuf>> {
        let mut includers = HashMap::<_, Vec<_>>::new();
        for script in self.scripts.iter().filter(|it| !it.includes().is_empty()) {
            let Ok(settings) = Settings::of(&script.path, shelf) else { continue };
            let finder = Finder::new(settings);
            for file in
                script.includes().iter().flat_map(|it| finder.files(it, &script.path)).flatten()
            {
                includers.entry(file).or_default().push(script.path.clone());
            }
        }
        includers
    }
}

/// The script that `settings` are for, unless it cannot be read or is in a foreign language.
fn read(settings: &Settings) -> Option<Arc<Neighbour>> {
    let (path, shelf) = (absolute(&settings.path), &settings.shelf);
    shelf.will_read(&path);
    let open = shelf.open_text(&path);
    let state = if open.is_some() { None } else { state(&path) };
    let cache = || shelf.scripts.neighbours.lock().unwrap_or_else(PoisonError::into_inner);
    let is_current = |it: &Cached| {
        it.state == state
            && open.as_ref().map_or(state.is_some(), |text| *text == it.script.text)
            && settings.configured_language.is_none_or(|language| language == it.script.language)
    };
    let known = cache().get(&path).cloned();
    if let Some(known) = known.filter(is_current) {
        return Some(known.script);
    }
    let text = match open {
        Some(text) => text,
        None => path.is_file().then(|| settings.read())?.ok()?.text.into(),
    };
    let shown = || Some(settings.language_of(&text)?.mode_for(&text));
    let language = settings.configured_language.or_else(shown)?;
    let script = Arc::new(Neighbour::new(path.clone(), text, Environment::standard(language)));
    cache().insert(path, Cached { state, script: script.clone() });
    Some(script)
}
