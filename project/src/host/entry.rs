//! Where a host's description has a name.

use std::{
    ops::Range,
    path::{Path, PathBuf},
};

use toml_edit::{Document, Item};

use crate::{CONFIG_FILE_NAME, Projects, SourceFile, settings::absolute};

const SECTIONS: [&str; 5] = ["functions", "constants", "globals", "modules", "methods"];

/// The key under which a description declares something.
#[derive(Debug)]
pub struct HostEntry {
    pub path: PathBuf,
    /// All of the file.
    pub text: String,
    pub key: Range<usize>,
}

impl Projects {
    /// The entry for `name` in the description of the host of `script`.
    pub fn host_entry(&self, script: &Path, name: &str) -> Option<HostEntry> {
        let script = absolute(script);
        let layer = self.shelf.config_of(script.parent()).ok()??.host_layer_for(&script)?;
        let folder = script.ancestors().skip(1).find(|it| it.join(CONFIG_FILE_NAME).is_file())?;
        let mut path = folder.join(CONFIG_FILE_NAME);
        let mut document = parse(&path)?;
        let settings = match layer.checked_sub(1) {
            Some(index) => document.get("overrides")?.get(index)?,
            None => document.as_item(),
        };
        let mut description = settings.get("host")?;
        if let Some(file) = description.as_str() {
            path = absolute(&folder.join(file));
            document = parse(&path)?;
            description = document.as_item();
        }
        let key = SECTIONS.iter().find_map(|&it| key_in(description.get(it)?, name))?;
        Some(HostEntry { path, text: document.raw().to_owned(), key })
    }
}

fn parse(path: &Path) -> Option<Document<String>> {
    Document::parse(SourceFile::read_config(path).ok()?.text.to_string()).ok()
}

fn key_in(section: &Item, name: &str) -> Option<Range<usize>> {
    section.as_table_like()?.key(name)?.span()
}
