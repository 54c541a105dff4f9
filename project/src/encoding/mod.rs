//! Between the bytes of a file and its text.

mod guess;
mod spelling;

use std::borrow::Cow;

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE};
use mote_syntax::{Language, covscript::declared_encoding};

/// What a file is taken for that is not UTF-8 and has no byte-order mark.
#[derive(Clone, Copy)]
pub(crate) enum Fallback {
    /// This encoding, which the file called `by` names.
    Named { encoding: &'static Encoding, by: &'static str },
    /// What it looks like, as a script in this language.
    Guess(Option<Language>),
    /// Nothing, and no setting could change that: it is configuration itself.
    None,
}

/// How a file's text is stored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    pub(crate) encoding: &'static Encoding,
    pub(crate) basis: Basis,
}

/// How a file's encoding is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    ByteOrderMark,
    /// It is valid UTF-8, or something names its encoding.
    Certain,
    Guess(Option<Language>),
}

/// The text of `bytes` without a byte-order mark, or else why they are no text.
pub(crate) fn decode(
    bytes: &[u8],
    fallback: impl FnOnce() -> Fallback,
) -> Result<(String, Form), String> {
    let in_form = |content: &[u8], encoding: &'static Encoding, basis: Basis| {
        let text = read(content, encoding).ok_or_else(|| not_in(content, encoding))?;
        Ok::<_, String>((text.into_owned(), Form { encoding, basis }))
    };
    if let Some((encoding, length)) = Encoding::for_bom(bytes) {
        return in_form(&bytes[length..], encoding, Basis::ByteOrderMark);
    }
    if bytes.contains(&0) {
        return match fallback() {
            Fallback::Named { encoding, .. } if is_utf_16(encoding) => {
                in_form(bytes, encoding, Basis::Certain)
            }
            _ => Err("it is not text, or is UTF-16 without a byte-order mark".to_owned()),
        };
    }
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok((text.to_owned(), Form { encoding: UTF_8, basis: Basis::Certain }));
    }
    if declared_encoding(bytes).and_then(Encoding::for_label) == Some(GBK) {
        return in_form(bytes, GBK, Basis::Certain);
    }
    match fallback() {
        Fallback::Named { encoding, by } if is_utf_16(encoding) => {
            Err(format!("it is not {}, the encoding that {by} names", encoding.name()))
        }
        Fallback::Named { encoding, by } => in_form(bytes, encoding, Basis::Certain)
            .map_err(|reason| format!("{reason}, the encoding that {by} names")),
        Fallback::Guess(language) => match guess::encoding_of(bytes, language) {
            Some(encoding) => in_form(bytes, encoding, Basis::Guess(language)),
            None => Err(format!(
                "{}, though other text in the file is; mend that line, or name the file's \
                 encoding in mote.toml, such as `encoding = \"gbk\"`",
                not_in(bytes, UTF_8)
            )),
        },
        Fallback::None => Err(format!("{}; save it as UTF-8", not_in(bytes, UTF_8))),
    }
}

impl Form {
    /// The bytes for `text`, which is a changed version of what `original` holds.
    pub(crate) fn encode(self, text: &str, original: &[u8]) -> Result<Vec<u8>, String> {
        if let Some(bytes) = self.unicode(text) {
            let mark = self.unicode("\u{feff}").filter(|_| self.basis == Basis::ByteOrderMark);
            return Ok([mark.unwrap_or_default(), bytes].concat());
        }
        let name = self.encoding.name();
        let bytes = spelling::spell_like(original, text, self.encoding).ok_or_else(|| {
            format!("the new text cannot be written in {name} with the rest kept as it is")
        })?;
        if let Basis::Guess(language) = self.basis
            && let Some(rival) = guess::harmed_reading(original, &bytes, self.encoding, language)
        {
            return Err(format!(
                "left as it is: it may be {name} or {}, and the change is right for only one; \
                 name its encoding in mote.toml, such as `encoding = \"{}\"`",
                rival.name(),
                name.to_lowercase()
            ));
        }
        Ok(bytes)
    }

    pub(crate) fn line_feed(self) -> Vec<u8> {
        self.unicode("\n").unwrap_or_else(|| b"\n".into())
    }

    /// `None` for a code page. Only there can a character be stored in more than one way.
    fn unicode(self, text: &str) -> Option<Vec<u8>> {
        if is_utf_16(self.encoding) {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(text.encode_utf16().flat_map(bytes).collect());
        }
        (self.encoding == UTF_8).then(|| text.into())
    }
}

fn is_utf_16(encoding: &'static Encoding) -> bool {
    encoding == UTF_16LE || encoding == UTF_16BE
}

fn read<'b>(bytes: &'b [u8], encoding: &'static Encoding) -> Option<Cow<'b, str>> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes)
}

/// Says where `bytes` depart from `encoding`.
fn not_in(bytes: &[u8], encoding: &'static Encoding) -> String {
    let text = encoding.decode_without_bom_handling(bytes).0;
    let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
    format!("line {} is not {}", before.split('\n').count(), encoding.name())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode_with(bytes: &[u8], encoding: &'static Encoding) -> Result<(String, Form), String> {
        decode(bytes, || Fallback::Named { encoding, by: "mote.toml" })
    }

    #[test]
    fn each_encoding_round_trips() {
        let stored: [(&[u8], _); 6] = [
            ("温;".as_bytes(), GBK),
            ("\u{feff}温;".as_bytes(), GBK),
            (b"\xff\xfe\x29\x6e;\0", GBK),
            (b"\xfe\xff\x6e\x29\0;", GBK),
            (b"\xce\xc2;", GBK),
            (b"\x29\x6e;\0", UTF_16LE),
        ];
        for (bytes, named) in stored {
            let (text, form) = decode_with(bytes, named).unwrap();
            assert_eq!(text, "温;");
            assert_eq!(form.encode(&text, bytes).unwrap(), bytes);
        }
    }

    #[test]
    fn what_cannot_be_read_is_explained() {
        let reason = |bytes: &[u8], encoding| decode_with(bytes, encoding).unwrap_err();
        assert_eq!(
            reason(b";\n\xce\xc2;", UTF_8),
            "line 2 is not UTF-8, the encoding that mote.toml names"
        );
        assert!(reason(b";\n;\n\xce;", GBK).starts_with("line 3 is not GBK"));
        assert_eq!(reason(b"\xef\xbb\xbf\n\xff", GBK), "line 2 is not UTF-8");
        assert!(reason(b"\x7fELF\0\0", GBK).contains("not text"));
    }
}
