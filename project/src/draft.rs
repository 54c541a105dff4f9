//! A `mote.toml` or a host's description that is being added to. What it has keeps its text.

use std::{
    fs,
    path::{Path, PathBuf},
};

use mote_analyzer::library::Description;
use mote_syntax::Language;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, TableLike};

use crate::{CONFIG_FILE_NAME, Error, SourceFile, config};

#[derive(Debug)]
pub struct Draft {
    pub path: PathBuf,
    /// `None` if the file is new.
    file: Option<SourceFile>,
    document: DocumentMut,
    /// The document as it was opened.
    original: String,
}

/// The `mote.toml` that applies in `folder`, spelt from there.
pub(crate) fn nearest_config(folder: &Path) -> Option<PathBuf> {
    let full = crate::settings::absolute(folder);
    let depth = full.ancestors().position(|it| it.join(CONFIG_FILE_NAME).is_file())?;
    let up: PathBuf = std::iter::repeat_n("..", depth).chain([CONFIG_FILE_NAME]).collect();
    Some(folder.strip_prefix(".").unwrap_or(folder).join(up))
}

/// The pattern that matches the file or folder at the relative `path`, and nothing else.
pub(crate) fn literal_pattern(path: &Path) -> String {
    let mut pattern = String::new();
    for part in path {
        pattern.push('/');
        for c in part.to_string_lossy().chars() {
            pattern.extend("\\*?[]{}".contains(c).then_some('\\'));
            pattern.push(c);
        }
    }
    pattern
}

/// The patterns for all files with an extension of `language`.
pub(crate) fn extension_patterns(language: Language) -> impl Iterator<Item = String> {
    language.extensions().iter().map(|it| format!("*.{it}"))
}

/// On one line if that is short, and otherwise with a line for each item.
pub(crate) fn list(items: &[String]) -> Array {
    let mut array = Array::from_iter(items);
    if array.to_string().len() > 80 {
        array.iter_mut().for_each(|it| it.decor_mut().set_prefix("\n    "));
        array.set_trailing_comma(true);
        array.set_trailing("\n");
    }
    array
}

/// The table under `key`, which is made if there is none.
pub(crate) fn table<'t>(parent: &'t mut dyn TableLike, key: &str) -> Option<&'t mut dyn TableLike> {
    if !parent.contains_key(key) {
        let mut table = Table::new();
        table.set_implicit(true);
        parent.insert(key, table.into());
    }
    parent.get_mut(key)?.as_table_like_mut()
}

impl Draft {
    /// The `mote.toml` that gives the script at the absolute `path` the mode `language`. It is the
    /// nearest one, or else a new one in `folder`.
    pub fn recording_mode(path: &Path, language: Language, folder: &Path) -> Result<Self, Error> {
        let configured = path.ancestors().find(|it| it.join(CONFIG_FILE_NAME).is_file());
        let root = configured.unwrap_or(folder);
        let inside = path.strip_prefix(root).map_err(|_| Error::file(path, "it has no project"))?;
        let mut draft = Self::open(root.join(CONFIG_FILE_NAME))?;
        draft.add_mode(language, &[literal_pattern(inside)], &format!("Written in {language}."));
        Ok(draft)
    }

    pub(crate) fn open(path: PathBuf) -> Result<Self, Error> {
        let file = path.exists().then(|| SourceFile::read_config(&path)).transpose()?;
        let text = file.as_ref().map_or("", |it| &it.text);
        if is_config(&path) {
            config::check_shape(&path, text)?;
        } else {
            config::read_toml::<Description>(&path, text)?;
        }
        let document: DocumentMut =
            text.parse().map_err(|error| Error::file(&path, format!("{error}")))?;
        Ok(Self { path, file, original: document.to_string(), document })
    }

    /// Whether it is a `mote.toml`, rather than a description.
    pub(crate) fn is_config(&self) -> bool {
        is_config(&self.path)
    }

    pub(crate) fn root(&mut self) -> &mut Table {
        self.document.as_table_mut()
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Item> {
        self.document.get(key)
    }

    /// Adds a key at the top level, under a comment, unless it is set. Tells whether it did.
    pub(crate) fn add(&mut self, key: &str, mut item: Item, comment: &str) -> bool {
        if self.document.contains_key(key) {
            return false;
        }
        let heading = self.heading(comment);
        let mut key = toml_edit::Key::new(key);
        match &mut item {
            Item::Table(table) => table.decor_mut().set_prefix(heading),
            _ => key.leaf_decor_mut().set_prefix(heading),
        }
        self.document.insert_formatted(&key, item);
        true
    }

    fn heading(&self, comment: &str) -> String {
        let gap = if self.document.is_empty() && self.original.is_empty() { "" } else { "\n" };
        format!("{gap}# {comment}\n")
    }

    /// What each override has under `key`.
    pub(crate) fn overridden(&self, key: &str) -> Vec<&Item> {
        let overrides = self.get("overrides");
        let each = (0..).map_while(|index: usize| overrides?.get(index));
        each.filter_map(|it| it.get(key)).collect()
    }

    pub(crate) fn add_mode(&mut self, language: Language, files: &[String], comment: &str) {
        self.add_override(files, "language", language.id(), comment);
    }

    /// Adds an override, which wins over those that are there.
    pub(crate) fn add_override(
        &mut self,
        files: &[String],
        key: &str,
        value: impl Into<Item>,
        comment: &str,
    ) {
        let mut table = Table::new();
        table.insert("files", list(files).into());
        table.insert(key, value.into());
        let heading = self.heading(comment);
        match self.document.entry("overrides").or_insert(ArrayOfTables::new().into()) {
            Item::ArrayOfTables(overrides) => {
                table.decor_mut().set_prefix(heading);
                overrides.push(table);
            }
            written_inline => {
                if let Some(overrides) = written_inline.as_array_mut() {
                    overrides.push(table.into_inline_table());
                }
            }
        }
    }

    pub(crate) fn is_changed(&self) -> bool {
        self.document.to_string() != self.original
    }

    /// What the file has now, if it exists.
    pub fn old_text(&self) -> Option<&str> {
        self.file.as_ref().map(|it| it.text.as_str())
    }

    pub fn new_text(&self) -> String {
        let mut text = self.document.to_string();
        // Comments that are all a file has would otherwise sink below what is added.
        let old_end = self.document.trailing().as_str().unwrap_or_default();
        if !old_end.is_empty()
            && old_end == self.original
            && let Some(added) = text.strip_suffix(old_end)
        {
            text = format!("{}\n{added}", old_end.trim_end());
        }
        if self.old_text().is_some_and(|it| it.contains("\r\n")) {
            text = text.replace("\r\n", "\n").replace('\n', "\r\n");
        }
        text
    }

    pub fn save(&self) -> Result<(), Error> {
        self.write(&self.new_text())
    }

    pub(crate) fn write(&self, text: &str) -> Result<(), Error> {
        match &self.file {
            Some(file) => file.write(text),
            None => {
                fs::write(&self.path, text).map_err(|error| Error::io(&self.path, "write", &error))
            }
        }
    }
}

fn is_config(path: &Path) -> bool {
    path.file_name().is_some_and(|it| it == CONFIG_FILE_NAME)
}
