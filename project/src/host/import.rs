//! Writing a host's description from its C or C++ source. Nothing that is there already is changed.

use std::{
    fs,
    path::{Path, PathBuf},
};

use mote_analyzer::library::Description;
use toml_edit::{Array, DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::{
    c_source::{Call, Source},
    fscript, wrench,
};
use crate::{CONFIG_FILE_NAME, Error, SourceFile, config, walk::walk};

const EXTENSIONS: [&str; 10] = ["c", "cc", "cpp", "cxx", "h", "hh", "hpp", "inc", "ino", "pde"];

/// What one call in the firmware shows.
pub(super) enum Fact {
    Function(String),
    Constant(String, Option<Value>),
    Global(String),
    EntryPoint(String),
    Libraries(&'static [&'static str]),
    /// A registration whose name is computed.
    Unreadable,
}

/// Reads a call of one function of a language's C interface.
pub(super) type Reader = fn(&Call<'_>) -> Option<Fact>;

fn reader(function: &str) -> Option<Reader> {
    [fscript::reader, wrench::reader].iter().find_map(|language| language(function))
}

impl Fact {
    pub(super) fn named(name: Option<String>, fact: impl FnOnce(String) -> Self) -> Option<Self> {
        Some(name.map_or(Self::Unreadable, fact))
    }
}

/// What an import did.
#[derive(Debug)]
pub struct Imported {
    /// The file that has the description.
    pub path: PathBuf,
    /// How many registrations were read, and how many entries that added.
    pub found: usize,
    pub added: usize,
    /// The file and the line of each registration whose name is not a literal.
    pub unreadable: Vec<(PathBuf, usize)>,
}

/// Adds what the files and folders in `sources` register to the description in `output`, or else to
/// the one that the nearest `mote.toml` has or names.
pub fn import_host(sources: &[PathBuf], output: Option<&Path>) -> Result<Imported, Error> {
    let mut target = Target::open(output.map_or_else(nearest_config, Path::to_owned))?;
    let mut imported =
        Imported { path: target.path.clone(), found: 0, added: 0, unreadable: Vec::new() };
    for file in sources.iter().flat_map(|source| source_files(source)) {
        let bytes = fs::read(&file).map_err(|error| Error::io(&file, "read", &error))?;
        // Registrations are ASCII, whatever the comments around them are in.
        let text = match encoding_rs::Encoding::for_bom(&bytes) {
            Some((encoding, _)) => encoding.decode(&bytes).0,
            None => String::from_utf8_lossy(&bytes),
        };
        for call in Source::new(&text).calls(|function| reader(function).is_some()) {
            match reader(call.name).and_then(|read| read(&call)) {
                Some(Fact::Unreadable) => imported.unreadable.push((file.clone(), call.line)),
                Some(fact) => {
                    imported.found += 1;
                    imported.added += target.add(fact).unwrap_or_default();
                }
                None => {}
            }
        }
    }
    if imported.added > 0 {
        target.save()?;
    }
    Ok(imported)
}

/// A folder's walk passes over an interpreter's own source, which registers every library.
fn source_files(source: &Path) -> Vec<PathBuf> {
    if !source.is_dir() {
        return vec![source.to_owned()];
    }
    let entries = walk(source).sort_by_file_path(Path::cmp).build();
    let is_firmware = |path: &PathBuf| {
        let has_extension = path
            .extension()
            .is_some_and(|it| EXTENSIONS.iter().any(|known| it.eq_ignore_ascii_case(known)));
        has_extension && path.is_file() && !is_interpreter(path)
    };
    entries.flatten().map(ignore::DirEntry::into_path).filter(is_firmware).collect()
}

fn is_interpreter(path: &Path) -> bool {
    path.file_stem().is_some_and(|it| it == "wrench" || it == "fscript")
        || path.parent().is_some_and(|it| it.ends_with("fscript_ext"))
}

fn nearest_config() -> PathBuf {
    let depth = std::env::current_dir()
        .unwrap_or_default()
        .ancestors()
        .position(|it| it.join(CONFIG_FILE_NAME).is_file());
    std::iter::repeat_n("..", depth.unwrap_or(0)).chain([CONFIG_FILE_NAME]).collect()
}

/// A description being added to.
struct Target {
    path: PathBuf,
    /// `None` if the file is new.
    file: Option<SourceFile>,
    document: DocumentMut,
    /// Whether the description is the `host` table of the file, rather than all of it.
    is_config: bool,
}

impl Target {
    fn open(path: PathBuf) -> Result<Self, Error> {
        let is_config = path.file_name().is_some_and(|it| it == CONFIG_FILE_NAME);
        let file = path.exists().then(|| SourceFile::read_config(&path)).transpose()?;
        let text = file.as_ref().map_or("", |it| &it.text);
        if is_config {
            config::check_shape(&path, text)?;
        } else {
            config::read_toml::<Description>(&path, text)?;
        }
        let document: DocumentMut =
            text.parse().map_err(|error| Error::file(&path, format!("{error}")))?;
        match document.get("host").and_then(Item::as_str).map(|named| path.with_file_name(named)) {
            Some(named) if named.file_name() != path.file_name() => Self::open(named),
            Some(_) => Err(Error::file(&path, format!("`host` cannot name a {CONFIG_FILE_NAME}"))),
            None => Ok(Self { path, file, document, is_config }),
        }
    }

    fn description(&mut self) -> Option<&mut dyn TableLike> {
        let root = self.document.as_table_mut();
        if self.is_config { table(root, "host") } else { Some(root) }
    }

    /// Gives the number of new entries.
    fn add(&mut self, fact: Fact) -> Option<usize> {
        let description = self.description()?;
        let (key, name, value) = match fact {
            Fact::Function(name) => ("functions", name, None),
            Fact::Constant(name, value) => ("constants", name, value),
            Fact::Global(name) => ("globals", name, None),
            Fact::EntryPoint(name) => return extend_list(description, "entry-points", &[&name]),
            Fact::Libraries(names) => return extend_list(description, "libraries", names),
            Fact::Unreadable => return None,
        };
        let entries = table(description, key).filter(|it| !it.contains_key(&name))?;
        entries.insert(&name, InlineTable::from_iter(value.map(|it| ("value", it))).into());
        Some(1)
    }

    fn save(&self) -> Result<(), Error> {
        let text = self.document.to_string();
        match &self.file {
            Some(file) if file.text.contains("\r\n") => {
                file.write(&text.replace("\r\n", "\n").replace('\n', "\r\n"))
            }
            Some(file) => file.write(&text),
            None => {
                fs::write(&self.path, text).map_err(|error| Error::io(&self.path, "write", &error))
            }
        }
    }
}

fn table<'t>(parent: &'t mut dyn TableLike, key: &str) -> Option<&'t mut dyn TableLike> {
    if !parent.contains_key(key) {
        let mut table = Table::new();
        table.set_implicit(true);
        parent.insert(key, table.into());
    }
    parent.get_mut(key)?.as_table_like_mut()
}

fn extend_list(description: &mut dyn TableLike, key: &str, names: &[&str]) -> Option<usize> {
    let list = description.entry(key).or_insert(Array::new().into()).as_array_mut()?;
    let new: Vec<_> =
        names.iter().filter(|&&name| list.iter().all(|it| it.as_str() != Some(name))).collect();
    new.iter().for_each(|&&name| list.push(name));
    Some(new.len())
}
