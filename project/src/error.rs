//! Faults that are not a script's.

use std::{
    fmt, io,
    path::{Path, PathBuf},
    sync::Arc,
};

use mote_syntax::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    Config(Arc<ConfigError>),
    /// A file cannot be found, read, decoded or written.
    File {
        path: PathBuf,
        message: String,
    },
}

/// A mistake in a configuration file.
#[derive(Debug, PartialEq, Eq)]
pub struct ConfigError {
    pub path: PathBuf,
    pub text: String,
    pub range: TextRange,
    pub message: String,
}

impl Error {
    pub fn file(path: &Path, message: impl Into<String>) -> Self {
        Self::File { path: path.to_owned(), message: message.into() }
    }

    /// The file that is at fault.
    pub fn path(&self) -> &Path {
        match self {
            Self::Config(error) => &error.path,
            Self::File { path, .. } => path,
        }
    }

    /// What is wrong with it.
    pub fn message(&self) -> &str {
        match self {
            Self::Config(error) => &error.message,
            Self::File { message, .. } => message,
        }
    }

    pub fn io(path: &Path, action: &str, error: &io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split_once(" (os error").map_or(reason.as_str(), |(words, _)| words);
        Self::file(path, format!("cannot {action} it: {}", reason.to_lowercase()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.path().display(), self.message())
    }
}

impl std::error::Error for Error {}
