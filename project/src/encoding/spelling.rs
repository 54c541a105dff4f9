//! Writing text in a code page with the bytes that the file had for it.
//!
//! An encoder would not always give them back. GBK has the euro sign at both 80 and A2 E3, Shift-JIS
//! and Big5 have many characters twice, and Big5 reads some that it does not write.

use std::collections::HashMap;

use encoding_rs::Encoding;

/// `text` in `encoding`, each character in the bytes that it has in `original`.
///
/// `None` if the encoding lacks a new character, or it is not known which spelling a character had.
pub(super) fn spell_like(
    original: &[u8],
    text: &str,
    encoding: &'static Encoding,
) -> Option<Vec<u8>> {
    let mut spellings = spellings(original, encoding);
    let mut counts: HashMap<char, usize> = HashMap::new();
    for c in text.chars().filter(|c| !c.is_ascii()) {
        *counts.entry(c).or_default() += 1;
    }
    for (c, count) in counts {
        let Some(known) = spellings.get_mut(&c) else { continue };
        if known.iter().all(|it| *it == known[0]) {
            known.resize(count, known[0]);
        } else if known.len() != count {
            return None;
        }
        known.reverse();
    }

    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii() {
            bytes.push(c as u8);
        } else if let Some(spelling) = spellings.get_mut(&c).and_then(Vec::pop) {
            bytes.extend(spelling);
        } else {
            bytes.extend(&*encoding.encode(c.encode_utf8(&mut [0; 4])).0);
        }
    }
    (super::read(&bytes, encoding)? == text).then_some(bytes)
}

/// For each character beyond ASCII, the bytes of each of its occurrences in order.
fn spellings<'b>(bytes: &'b [u8], encoding: &'static Encoding) -> HashMap<char, Vec<&'b [u8]>> {
    let mut spellings: HashMap<char, Vec<&[u8]>> = HashMap::new();
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut decoded = String::with_capacity(32);
    let mut start = 0;
    for end in 1..=bytes.len() {
        _ = decoder.decode_to_string(&bytes[end - 1..end], &mut decoded, false);
        // Big5 has pairs of bytes that are a letter and its accent. The accent gets no bytes.
        for c in decoded.drain(..) {
            if !c.is_ascii() {
                spellings.entry(c).or_default().push(&bytes[start..end]);
            }
            start = end;
        }
    }
    spellings
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1252};

    use super::{super::read, *};

    #[test]
    fn every_pair_of_bytes_keeps_its_spelling() {
        for encoding in [GBK, BIG5, SHIFT_JIS, EUC_JP, EUC_KR, WINDOWS_1252] {
            let pairs = (0x8000..=0xffff_u16).map(u16::to_be_bytes);
            let valid: Vec<_> =
                pairs.filter(|it| it[1] != b' ' && read(it, encoding).is_some()).collect();
            let original = valid.join(&b' ');
            let text = read(&original, encoding).unwrap().replace(' ', "  ");
            let written = spell_like(&original, &text, encoding);
            assert!(written == Some(valid.join(&b"  "[..])), "{}", encoding.name());
        }
    }

    #[test]
    fn characters_may_come_and_go() {
        let spell = |original: &[u8], text| spell_like(original, text, GBK);
        assert_eq!(
            spell(b"\xa2\xe3\xa3\xbb\x94\x39\xfc\x36", "€;😀温").unwrap(),
            b"\xa2\xe3;\x94\x39\xfc\x36\xce\xc2"
        );
        assert_eq!(spell(b"", "😀"), None);
        assert_eq!(spell(b"\xa2\xe3\x80", "€"), None);
    }
}
