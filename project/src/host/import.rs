//! Writing a host's description from its firmware. Nothing that is there already is changed.

use std::path::{Path, PathBuf};

use mote_analyzer::library::Version;
use mote_syntax::Language;
use toml_edit::{Array, InlineTable, Item, TableLike, Value};

use super::firmware::{Doubt, Fact, Firmware, Warning};
use crate::{
    CONFIG_FILE_NAME, Draft, Error,
    draft::{extension_patterns, nearest_config, table},
};

/// What an import did.
#[derive(Debug)]
pub struct Imported {
    /// The file that has the description.
    pub path: PathBuf,
    /// How many registrations were read, and how many entries that added.
    pub found: usize,
    pub added: usize,
    /// The version in the firmware's `wrench.h`.
    pub wrench_version: Option<Version>,
    /// The mode that the firmware compiles in, and the `mote.toml` that has been told so.
    pub recorded_mode: Option<(Language, PathBuf)>,
    pub warnings: Vec<Warning>,
}

/// Adds what the files and folders in `sources` register to the description in `output`, or else to
/// the one that the nearest `mote.toml` has or names.
pub fn import_host(sources: &[PathBuf], output: Option<&Path>) -> Result<Imported, Error> {
    let nearest = || nearest_config(Path::new(".")).unwrap_or_else(|| CONFIG_FILE_NAME.into());
    let named = Draft::open(output.map_or_else(nearest, Path::to_owned))?;
    let config = if named.is_config() { named.path.clone() } else { nearest() };
    let mut draft = description_in(named)?;
    let firmware = Firmware::read(sources)?;
    let description: Option<&mut dyn TableLike> =
        if draft.is_config() { table(draft.root(), "host") } else { Some(draft.root()) };
    let added = description.map_or(0, |it| firmware.describe(it));
    if added > 0 {
        draft.save()?;
    }
    let mut recorded_mode = None;
    if firmware.mode.is_some() {
        let mut config = Draft::open(config)?;
        if let Some(mode) = firmware.record_mode(&mut config) {
            config.save()?;
            recorded_mode = Some((mode, config.path));
        }
    }
    let found = firmware.facts.len();
    let wrench_version = firmware.wrench_version();
    Ok(Imported {
        path: draft.path,
        found,
        added,
        wrench_version,
        recorded_mode,
        warnings: firmware.warnings,
    })
}

/// `draft`, or the file that it names as its host.
fn description_in(draft: Draft) -> Result<Draft, Error> {
    let Some(named) = draft.get("host").and_then(Item::as_str) else { return Ok(draft) };
    let named = draft.path.with_file_name(named);
    if named.file_name() == draft.path.file_name() {
        return Err(Error::file(&draft.path, format!("`host` cannot name a {CONFIG_FILE_NAME}")));
    }
    Draft::open(named)
}

impl Firmware {
    /// Adds what `description` lacks, and gives the number of new entries.
    pub(crate) fn describe(&self, description: &mut dyn TableLike) -> usize {
        // Without the key any function may be an entry point, which beats a list with gaps.
        let lists_entry_points =
            description.contains_key("entry-points") || !self.has_doubt(&Doubt::ComputedEntryPoint);
        let add = |fact: &Fact| match fact {
            Fact::Function(name, _) => {
                let params = self.parameters_of(name).map(|it| Array::from_iter(it).into());
                add_entry(description, "functions", name, params.map(|it| ("params", it)))
            }
            Fact::Constant(name, value) => {
                add_entry(description, "constants", name, value.clone().map(|it| ("value", it)))
            }
            Fact::Global(name) => add_entry(description, "globals", name, None),
            Fact::EntryPoint(name) if lists_entry_points => {
                extend_list(description, "entry-points", &[name])
            }
            Fact::Libraries(names) => extend_list(description, "libraries", names),
            Fact::EntryPoint(_) | Fact::Doubt(_) => None,
        };
        let names: usize = self.facts.iter().filter_map(add).sum();
        names + self.build.describe(description)
    }

    /// Gives its language's files the mode that it compiles in, unless `config` has chosen any.
    pub(crate) fn record_mode(&self, config: &mut Draft) -> Option<Language> {
        let mode = self.mode?;
        let chosen = config.overridden("language");
        let mut chosen = chosen.iter().filter_map(|it| it.as_str()?.parse::<Language>().ok());
        if chosen.any(|it| it.main_mode() == mode.main_mode()) {
            return None;
        }
        let files: Vec<_> = extension_patterns(mode).collect();
        config.add_mode(mode, &files, &format!("The firmware compiles {mode}."));
        Some(mode)
    }
}

fn add_entry(
    description: &mut dyn TableLike,
    key: &str,
    name: &str,
    detail: Option<(&str, Value)>,
) -> Option<usize> {
    let entries = table(description, key).filter(|it| !it.contains_key(name))?;
    entries.insert(name, InlineTable::from_iter(detail).into());
    Some(1)
}

fn extend_list(description: &mut dyn TableLike, key: &str, names: &[&str]) -> Option<usize> {
    let list = description.entry(key).or_insert(Array::new().into()).as_array_mut()?;
    let new: Vec<_> =
        names.iter().filter(|&&name| list.iter().all(|it| it.as_str() != Some(name))).collect();
    new.iter().for_each(|&&name| list.push(name));
    Some(new.len())
}
