//! Files on disk: which are scripts, how they are encoded, and the settings that apply to each.
//!
//! The command line and the language server both go through this crate, so they agree.

mod awtk;
mod config;
mod discover;
mod draft;
mod editorconfig;
mod encoding;
mod error;
mod file;
mod format;
mod host;
mod init;
mod neighbours;
mod packages;
mod settings;
mod shelf;
mod stamp;
mod storage;
mod surroundings;
mod walk;

pub use crate::{
    config::CONFIG_FILE_NAME,
    discover::{discover, discover_with_strings},
    draft::Draft,
    error::{ConfigError, Error},
    file::{SourceFile, marked_encoding_on_disk},
    host::{Doubt, HostEntry, Imported, Warning, import_host},
    init::{Finding, Initialised, Outcome, init},
    neighbours::ScriptCache,
    settings::{Projects, Settings},
    shelf::OpenFiles,
    stamp::Stamp,
    storage::between_writes,
};
