//! Reading a file as text, and writing it back the way it was stored.

use std::{
    borrow::Cow,
    fs,
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE};
use mote_syntax::{MAX_SOURCE_LEN, covscript::declared_encoding};

use crate::Error;

/// What a file is taken for that is not UTF-8 and has no byte-order mark.
#[derive(Clone, Copy)]
pub(crate) enum Fallback {
    /// The encoding that `mote.toml` names, if it does.
    Configured(Option<&'static Encoding>),
    /// Nothing, and no setting could change that: it is configuration itself.
    None,
}

/// A decoded file.
#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    /// Without the byte-order mark.
    pub text: String,
    encoding: &'static Encoding,
    has_bom: bool,
}

impl SourceFile {
    /// Reads a file that is UTF-8, has a byte-order mark, or else is in the `fallback` encoding.
    pub(crate) fn read(path: &Path, fallback: Fallback) -> Result<Self, Error> {
        let file = fs::File::open(path).map_err(|error| Error::io(path, "read", &error))?;
        Self::from_reader(path, file, fallback)
    }

    pub(crate) fn from_reader(
        path: &Path,
        reader: impl Read,
        fallback: Fallback,
    ) -> Result<Self, Error> {
        let mut bytes = Vec::with_capacity(8 << 10);
        reader
            .take(MAX_SOURCE_LEN as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| Error::io(path, "read", &error))?;
        if bytes.len() > MAX_SOURCE_LEN {
            return Err(Error::file(
                path,
                format!("it is larger than the limit of {} MiB", MAX_SOURCE_LEN >> 20),
            ));
        }
        let (legacy, advice) = match fallback {
            Fallback::Configured(legacy) => {
                (legacy, ", or name its encoding in mote.toml, such as `encoding = \"gbk\"`")
            }
            Fallback::None => (None, ""),
        };
        let bom = Encoding::for_bom(&bytes);
        let content = &bytes[bom.map_or(0, |(_, length)| length)..];
        let encoding = match (bom, str::from_utf8(content)) {
            (Some((marked, _)), _) => marked,
            _ if content.contains(&0) => {
                return Err(Error::file(
                    path,
                    "it is not text, or is UTF-16 without a byte-order mark",
                ));
            }
            (None, Ok(_)) => UTF_8,
            (None, Err(error)) => declared_encoding(content)
                .and_then(Encoding::for_label)
                .filter(|&it| it == GBK)
                .or(legacy)
                .ok_or_else(|| {
                    let line = content[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
                    Error::file(path, format!("line {line} is not UTF-8; save it as UTF-8{advice}"))
                })?,
        };
        let text = encoding.decode_without_bom_handling_and_without_replacement(content);
        let text =
            text.ok_or_else(|| Error::file(path, format!("it is not valid {}", encoding.name())))?;
        Ok(Self {
            path: path.to_owned(),
            text: text.into_owned(),
            encoding,
            has_bom: bom.is_some(),
        })
    }

    /// The encoding that its byte-order mark names, if it has one.
    pub fn marked_encoding(&self) -> Option<&'static str> {
        self.has_bom.then(|| self.encoding.name())
    }

    /// `text` in this file's encoding, with its byte-order mark if it had one.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Error> {
        let text =
            if self.has_bom { Cow::Owned(format!("\u{feff}{text}")) } else { Cow::Borrowed(text) };
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        match self.encoding.encode(&text) {
            (bytes, _, false) => Ok(bytes.into_owned()),
            _ => Err(Error::file(
                &self.path,
                format!("the new text cannot be written in {}", self.encoding.name()),
            )),
        }
    }

    /// Replaces the file's content at once: whatever happens, it holds all of the old or all of the new.
    pub fn write(&self, text: &str) -> Result<(), Error> {
        replace(&self.path, &self.encode(text)?)
            .map_err(|error| Error::io(&self.path, "write", &error))
    }
}

/// As [`SourceFile::marked_encoding`], for a file whose text an editor has supplied.
pub fn marked_encoding_on_disk(path: &Path) -> Option<&'static str> {
    let mut start = Vec::new();
    let file = path.is_file().then(|| fs::File::open(path))?.ok()?;
    file.take(3).read_to_end(&mut start).ok()?;
    Some(Encoding::for_bom(&start)?.0.name())
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    // A symbolic link stays a link to the file that is replaced.
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    if !metadata.is_file() || metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut temporary = tempfile::Builder::new()
        .prefix(".mote-")
        .tempfile_in(target.parent().unwrap_or(&target))?;
    temporary.write_all(content)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user may give a file away; anyone else owns it afterwards.
        _ = fchown(temporary.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.as_file().sync_data()?;
    temporary.persist(&target)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8], legacy: Option<&'static Encoding>) -> Result<SourceFile, String> {
        SourceFile::from_reader(Path::new("f"), bytes, Fallback::Configured(legacy))
            .map_err(|error| error.to_string())
    }

    #[test]
    fn each_encoding_round_trips() {
        let stored: [&[u8]; 5] = [
            "温;".as_bytes(),
            "\u{feff}温;".as_bytes(),
            b"\xff\xfe\x29\x6e;\0",
            b"\xfe\xff\x6e\x29\0;",
            b"\xce\xc2;",
        ];
        for bytes in stored {
            let file = decode(bytes, Some(encoding_rs::GBK)).unwrap();
            assert_eq!(file.text, "温;");
            assert_eq!(file.encode(&file.text).unwrap(), bytes);
        }
    }

    #[test]
    fn nothing_is_guessed() {
        assert!(decode(b";\n\xce\xc2;", None).unwrap_err().starts_with("f: line 2 is not UTF-8"));
        assert!(decode(b"\x7fELF\0\0", None).unwrap_err().contains("not text"));
    }
}
