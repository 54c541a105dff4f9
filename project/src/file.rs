//! Reading a file as text, and writing it back the way it was stored.

use std::{
    fs,
    io::Read,
    path::{Path, PathBuf},
};

use encoding_rs::Encoding;
use mote_syntax::MAX_SOURCE_LEN;

use crate::{
    Error,
    encoding::{self, Basis, Fallback, Form},
    storage,
};

/// A decoded file.
#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    /// Without the byte-order mark.
    pub text: String,
    bytes: Vec<u8>,
    form: Form,
}

impl SourceFile {
    /// Reads a file of configuration, which is in Unicode whatever it says of scripts.
    pub(crate) fn read_config(path: &Path) -> Result<Self, Error> {
        Self::decode(path, &read_bytes(path)?, || Fallback::None)
    }

    pub(crate) fn decode(
        path: &Path,
        bytes: &[u8],
        fallback: impl FnOnce() -> Fallback,
    ) -> Result<Self, Error> {
        if bytes.len() > MAX_SOURCE_LEN {
            return Err(Error::file(
                path,
                format!("it is larger than the limit of {} MiB", MAX_SOURCE_LEN >> 20),
            ));
        }
        let (text, form) =
            encoding::decode(bytes, fallback).map_err(|reason| Error::file(path, reason))?;
        Ok(Self { path: path.to_owned(), text, bytes: bytes.to_owned(), form })
    }

    /// The content as it is stored.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The encoding that its byte-order mark names, if it has one.
    pub fn marked_encoding(&self) -> Option<&'static str> {
        (self.form.basis == Basis::ByteOrderMark).then(|| self.form.encoding.name())
    }

    /// The encoding that it was read in, if that is only a guess.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        matches!(self.form.basis, Basis::Guess(_)).then(|| self.form.encoding.name())
    }

    /// A changed version of the text as it is to be stored. What has not changed keeps its bytes.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Error> {
        self.form.encode(text, &self.bytes).map_err(|reason| Error::file(&self.path, reason))
    }

    /// Replaces the file's content, unless something else has changed it since it was read.
    pub fn write(&self, text: &str) -> Result<(), Error> {
        storage::replace(&self.path, &self.bytes, &self.encode(text)?, &self.form.line_feed())
            .map_err(|error| Error::io(&self.path, "write", &error))
    }
}

/// The content of a file. Of one that is too large, only enough to show that.
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    storage::read(path, MAX_SOURCE_LEN + 1).map_err(|error| Error::io(path, "read", &error))
}

/// The first bytes of a regular file.
pub(crate) fn read_start(path: &Path, length: u64) -> Option<Vec<u8>> {
    let mut start = Vec::new();
    let file = path.is_file().then(|| fs::File::open(path))?.ok()?;
    file.take(length).read_to_end(&mut start).ok()?;
    Some(start)
}

/// The text of a small file that another tool owns, in whatever encoding; only its ASCII is sure.
pub(crate) fn read_leniently(path: &Path) -> Option<String> {
    Some(lenient_text(&read_start(path, MAX_SOURCE_LEN as u64)?))
}

pub(crate) fn lenient_text(bytes: &[u8]) -> String {
    encoding_rs::UTF_8.decode(bytes).0.into_owned()
}

/// As [`SourceFile::marked_encoding`], for a file whose text an editor has supplied.
pub fn marked_encoding_on_disk(path: &Path) -> Option<&'static str> {
    Some(Encoding::for_bom(&read_start(path, 3)?)?.0.name())
}
