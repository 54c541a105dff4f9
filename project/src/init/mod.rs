//! Writing a project's `mote.toml` from what is in its folder.
//!
//! The folder is looked at once. Each step then adds the settings that it is about, unless they
//! are set, and says what it found.

mod host;
mod import_paths;
mod modes;
mod style;
mod survey;
mod vendored;

use std::path::{Path, PathBuf};

use mote_syntax::Language;

use self::survey::Survey;
use crate::{
    CONFIG_FILE_NAME, Draft, Error, Warning,
    draft::{list, nearest_config},
    walk::is_repository,
};

const HEADING: &str =
    "# Settings for mote. `mote init` adds what is missing here, and changes nothing.\n";

/// What `init` found and did.
#[derive(Debug)]
pub struct Initialised {
    pub path: PathBuf,
    pub outcome: Outcome,
    /// How many files have scripts in each language.
    pub scripts: Vec<(Language, usize)>,
    pub findings: Vec<Finding>,
    pub warnings: Vec<Warning>,
}

#[derive(Debug)]
pub enum Outcome {
    Created,
    Extended,
    Unchanged,
}

#[derive(Debug)]
pub struct Finding {
    pub subject: String,
    pub details: Vec<String>,
    /// `false` if the file has a setting for this already.
    pub is_written: bool,
}

type Step = fn(&Survey, &mut Plan) -> Result<(), Error>;

const STEPS: [Step; 5] = [vendored::exclude, import_paths::add, style::add, modes::add, host::add];

/// What the steps have come to.
struct Plan {
    config: Draft,
    /// The files that `config` names, and that are still to be written.
    others: Vec<Draft>,
    findings: Vec<Finding>,
}

impl Plan {
    fn found(&mut self, subject: &str, details: Vec<String>, is_written: bool) {
        self.findings.push(Finding { subject: subject.to_owned(), details, is_written });
    }

    fn add_list(&mut self, key: &str, items: Vec<String>, subject: &str, comment: &str) {
        if !items.is_empty() {
            let is_written = self.config.add(key, list(&items).into(), comment);
            self.found(subject, items, is_written);
        }
    }
}

/// Adds to the `mote.toml` that applies in `folder`, or makes one there.
pub fn init(folder: &Path) -> Result<Initialised, Error> {
    if !folder.is_dir() {
        return Err(Error::file(folder, "there is no such folder"));
    }
    // A new file would hide every setting of the one above it.
    let path = nearest_config(folder)
        .filter(|_| !is_repository(folder))
        .unwrap_or_else(|| folder.strip_prefix(".").unwrap_or(folder).join(CONFIG_FILE_NAME));
    let config = Draft::open(path.clone())?;
    let root = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let survey = Survey::of(root)?;
    let mut plan = Plan { config, others: Vec::new(), findings: Vec::new() };
    STEPS.iter().try_for_each(|step| step(&survey, &mut plan))?;

    let Plan { config, others, findings } = plan;
    others.iter().try_for_each(Draft::save)?;
    let outcome = if config.old_text().is_none() {
        let settings = config.new_text();
        let gap = if settings.is_empty() { "" } else { "\n" };
        config.write(&[HEADING, gap, settings.trim_start()].concat())?;
        Outcome::Created
    } else if config.is_changed() {
        config.save()?;
        Outcome::Extended
    } else {
        Outcome::Unchanged
    };
    let scripts = survey.languages();
    Ok(Initialised { path, outcome, scripts, findings, warnings: survey.firmware.warnings })
}

/// A relative path as `mote.toml` has it on every system.
fn with_slashes(path: &Path) -> String {
    let parts: Vec<_> = path.iter().map(|it| it.to_string_lossy()).collect();
    if parts.is_empty() { ".".to_owned() } else { parts.join("/") }
}
