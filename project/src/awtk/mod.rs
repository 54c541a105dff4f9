//! Learning what an AWTK application defines, from its UI files, its JavaScript and its C.

mod c;
mod definitions;
mod javascript;

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError},
};

use ignore::DirEntry;
use mote_analyzer::fscript::application::{Application, Layout, Membership, Name, ViewModel};
use mote_syntax::{TextRange, fscript::ui_xml::Ui};

use self::definitions::Definitions;
use crate::{
    Settings,
    file::{lenient_text, read_bytes},
    settings::absolute,
    shelf::Shelf,
    stamp::{FileState, state},
    walk::walk,
};

/// How many files and folders of an application are looked at.
const MAX_ENTRIES: usize = 200_000;

/// The folders at the root that hold generated copies.
const GENERATED: [&str; 2] = ["res", "bin"];

/// What each file was found to hold. An editor keeps it, so that an edit reads only what has changed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cache(Arc<Mutex<HashMap<PathBuf, (Version, Content)>>>);

#[derive(Clone, Debug, PartialEq)]
enum Version {
    Open(Arc<str>),
    Saved(FileState),
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Ui,
    JavaScript,
    C,
}

#[derive(Clone, Debug)]
enum Content {
    Ui(Arc<Ui>),
    Code(Arc<Definitions>),
    Nothing,
}

/// The application that the UI file at `path` belongs to.
pub(crate) fn membership(path: &Path, shelf: &Arc<Shelf>) -> Option<Membership> {
    let path = absolute(path);
    let resources = resources_of(&path)?;
    let application = shelf.application(resources);
    Some(Membership { application, path: path.into() })
}

/// The `ui` folder that `file` is in, and the `design` folder above that. In older applications
/// that is `assets`, with `THEME/raw/ui`.
fn folders_of(file: &Path) -> Option<(&Path, &Path)> {
    file.ancestors().filter(|it| it.ends_with("ui")).find_map(|ui| {
        let is_resources = |it: &&Path| it.ends_with("design") || it.ends_with("assets");
        Some((ui, ui.ancestors().skip(2).take(2).find(is_resources)?))
    })
}

fn resources_of(file: &Path) -> Option<&Path> {
    let (_, resources) = folders_of(file)?;
    let root = resources.parent()?;
    let is_copy = resources.ends_with("assets") && GENERATED.iter().any(|it| root.ends_with(it));
    (!is_copy).then_some(resources)
}

pub(crate) fn scan(resources: &Path, shelf: &Arc<Shelf>) -> Application {
    let root = resources.parent().unwrap_or(resources);
    let mut application = Application::default();
    let mut code = Vec::new();
    let mut scripts = Vec::new();
    for path in files_under(root, shelf) {
        let Some(kind) = kind_of(&path, resources) else { continue };
        let path: Arc<Path> = path.into();
        if kind == Kind::JavaScript && path.starts_with(resources) {
            scripts.extend(name_of_file(&path, path.parent()));
        }
        let content = content_of(&path, kind, shelf);
        // Looking again at each of a firmware's files would slow the editor down.
        if kind != Kind::C || !matches!(content, Content::Nothing) {
            shelf.will_read(&path);
        }
        match content {
            Content::Ui(ui) => {
                let folder = folders_of(&path).map(|(ui, _)| ui);
                application.windows.known.extend(name_of_file(&path, folder));
                application.layouts.push(Layout { path, ui });
            }
            Content::Code(definitions) => code.push(definitions),
            Content::Nothing => {}
        }
    }
    // Git may ignore the very folder of the file that is being checked.
    application.windows.is_open = application.layouts.is_empty();
    definitions::link(&code, &mut application);
    // `v-model="kettle"` loads `scripts/kettle.js`, which may make the model in some other way.
    for script in scripts {
        if !application.models.iter().any(|it| it.name.text == script.text) {
            application.models.push(ViewModel::open(script));
        }
    }
    application
}

/// In order of path, without the generated ones.
fn files_under(root: &Path, shelf: &Shelf) -> Vec<PathBuf> {
    let is_own = |entry: &DirEntry| {
        let path = entry.path().strip_prefix(root).unwrap_or(entry.path());
        !GENERATED.iter().any(|it| path.starts_with(it))
            && !path.iter().any(|it| it == "node_modules")
    };
    let mut files = Vec::new();
    let entries = walk(root).sort_by_file_name(Ord::cmp).build().flatten();
    for entry in entries.take(MAX_ENTRIES).filter(is_own) {
        if entry.file_type().is_some_and(|it| it.is_dir()) {
            // A folder changes when a file is added to it.
            shelf.will_read(entry.path());
        } else {
            files.push(entry.into_path());
        }
    }
    files
}

fn kind_of(path: &Path, resources: &Path) -> Option<Kind> {
    match path.extension()?.to_str()? {
        "xml" | "inc" if resources_of(path) == Some(resources) => Some(Kind::Ui),
        "js" => Some(Kind::JavaScript),
        "c" | "cc" | "cpp" | "cxx" | "h" | "hpp" | "inc" => Some(Kind::C),
        _ => None,
    }
}

/// What AWTK calls the resource at `path`: its path from `folder`, without the extension.
fn name_of_file(path: &Arc<Path>, folder: Option<&Path>) -> Option<Name> {
    let name = path.strip_prefix(folder?).ok()?.with_extension("");
    Some(Name::new(&name.to_str()?.replace('\\', "/"), path, TextRange::default()))
}

fn content_of(path: &Arc<Path>, kind: Kind, shelf: &Arc<Shelf>) -> Content {
    let open = shelf.open_text(path);
    let version = open.clone().map_or_else(|| Version::Saved(state(path)), Version::Open);
    let cache = || shelf.scripts.awtk.0.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, content)) = cache().get(&**path).filter(|(then, _)| *then == version) {
        return content.clone();
    }
    let content = match (open.or_else(|| read_if_relevant(path, kind, shelf)), kind) {
        (None, _) => Content::Nothing,
        (Some(text), Kind::Ui) => Content::Ui(Ui::parse(&text).into()),
        (Some(text), Kind::JavaScript) => Content::Code(javascript::read(path, &text).into()),
        (Some(text), Kind::C) => Content::Code(c::read(path, &text).into()),
    };
    cache().insert(path.to_path_buf(), (version, content.clone()));
    content
}

/// The file's text, unless a search of its bytes shows that it defines nothing.
fn read_if_relevant(path: &Path, kind: Kind, shelf: &Arc<Shelf>) -> Option<Arc<str>> {
    let bytes = path.is_file().then(|| read_bytes(path))?.ok()?;
    let has = |word: &&str| memchr::memmem::find(&bytes, word.as_bytes()).is_some();
    let is_relevant = match kind {
        Kind::Ui => true,
        Kind::JavaScript => javascript::SIGNS.iter().any(has),
        Kind::C => c::SIGNS.iter().any(has),
    };
    is_relevant.then(|| {
        let decoded = Settings::of(path, shelf).and_then(|it| it.decode(&bytes, None));
        decoded.map_or_else(|_| lenient_text(&bytes), |it| it.text).into()
    })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use crate::{OpenFiles, Projects, ScriptCache};

    #[test]
    fn an_editor_notices_a_changed_model() {
        let root = tempfile::tempdir().unwrap();
        let theme = root.path().join("design/default");
        fs::create_dir_all(theme.join("scripts")).unwrap();
        let define = |data: &str| {
            let script = format!("ViewModel('kettle', {{ data: {{ {data} }} }});");
            fs::write(theme.join("scripts/kettle.js"), script).unwrap();
        };
        let cache = ScriptCache::default();
        let check = || {
            let projects = Projects::for_editor(OpenFiles::default(), cache.clone(), theme.clone());
            let settings = projects.settings(&theme.join("ui/panel.xml")).unwrap();
            let contents = settings.embedded("<window v-model='kettle' v-data:text='{mode}'/>");
            (contents.diagnostics(&settings.levels).len(), projects.stamp())
        };

        define("");
        let (findings, stamp) = check();
        assert_eq!((findings, stamp.is_stale()), (1, false));
        define("mode: 1");
        assert!(stamp.is_stale());
        assert_eq!(check().0, 0);
    }
}
