//! Guessing a code page, and keeping a wrong guess from doing harm.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};
use mote_syntax::{Element, Language, SyntaxKind};

use super::read;

/// The code pages that scripts are usually in, likeliest first.
static USUAL: [&Encoding; 4] = [GBK, BIG5, SHIFT_JIS, WINDOWS_1252];

/// With fewer bytes beyond ASCII than this, what is usual counts for more than statistics.
const AMPLE: usize = 24;

/// The likeliest encoding of `bytes`, which are not UTF-8. `None` if they are UTF-8 with a flaw.
pub(super) fn encoding_of(bytes: &[u8], language: Option<Language>) -> Option<&'static Encoding> {
    let likeliest = by_statistics(bytes);
    if is_flawed_utf_8(bytes, likeliest) {
        return None;
    }
    let Some(language) = language.filter(|_| may_hide_syntax(bytes)) else {
        return Some(likeliest);
    };
    let mut candidates = [likeliest].into_iter().chain(USUAL);
    Some(candidates.find(|it| outline(bytes, it, language).is_some()).unwrap_or(likeliest))
}

fn by_statistics(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let fits = |encoding: &&'static Encoding| read(bytes, encoding).is_some();
    if bytes.iter().filter(|byte| !byte.is_ascii()).count() >= AMPLE && fits(&detected) {
        return detected;
    }
    // A few bytes say little, so it counts for more whether they make everyday characters.
    if is_everyday(bytes, GBK) {
        return GBK;
    }
    if is_western(bytes) && detected.is_single_byte() {
        return WINDOWS_1252;
    }
    let everyday = [detected, BIG5, SHIFT_JIS].into_iter().filter(|it| is_everyday(bytes, it));
    let usual = [detected].into_iter().filter(|it| USUAL.contains(it)).chain(USUAL);
    everyday.chain(usual).find(fits).unwrap_or(WINDOWS_1252)
}

/// Whether all but ASCII is the punctuation and the commonest characters of `encoding`.
fn is_everyday(bytes: &[u8], encoding: &'static Encoding) -> bool {
    let mut rest = bytes.iter().copied();
    while let Some(lead) = rest.find(|byte| !byte.is_ascii()) {
        let is_common = match (lead, rest.next().unwrap_or_default()) {
            (0xa1 | 0xa3 | 0xb0..=0xd7, 0xa1..=0xfe) if encoding == GBK => true,
            (0xa1 | 0xa4..=0xc6, 0x40..=0x7e | 0xa1..=0xfe) if encoding == BIG5 => true,
            (0x81..=0x83 | 0x88..=0x98, 0x40..=0xfc) if encoding == SHIFT_JIS => true,
            _ => false,
        };
        if !is_common {
            return false;
        }
    }
    true
}

/// Whether the bytes beyond ASCII are accented letters and lone signs, as in `Größe` and `20 °C`.
fn is_western(bytes: &[u8]) -> bool {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let is_usual_sign = |c: char| "€°µ£§©®±×«»¿¡–—…“”‘’\u{a0}".contains(c);
    let is_accented = |c: char| matches!(c, 'À'..='ÿ');
    text.split(|c: char| c.is_ascii()).all(|run| match run.chars().count() {
        0 | 1 => run.chars().all(|c| is_accented(c) || is_usual_sign(c)),
        2 => run.chars().all(is_accented) || run.contains('\u{a0}'),
        _ => false,
    })
}

/// Text in a code page is UTF-8 only here and there, by chance.
fn is_flawed_utf_8(bytes: &[u8], likeliest: &'static Encoding) -> bool {
    let sound: usize =
        bytes.utf8_chunks().map(|it| it.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let flawed = bytes.utf8_chunks().filter(|it| !it.invalid().is_empty()).count();
    if likeliest.is_single_byte() {
        sound >= flawed
    } else {
        sound > flawed && !is_everyday(bytes, likeliest)
    }
}

/// Whether the code page decides where a string or a template ends. In Shift-JIS, `"表"` has a
/// backslash for its second byte.
fn may_hide_syntax(bytes: &[u8]) -> bool {
    bytes.windows(2).any(|pair| !pair[0].is_ascii() && b"\\`{}".contains(&pair[1]))
}

/// For each blank, quote and other mark that is the same in all code pages, the kind of token that
/// it is in. `None` if `bytes` are no well-formed script in `encoding`.
fn outline(
    bytes: &[u8],
    encoding: &'static Encoding,
    language: Language,
) -> Option<Vec<SyntaxKind>> {
    let text = read(bytes, encoding)?;
    let tree = mote_syntax::parse(&text, language.mode_for(&text));
    let is_never_a_second_byte = |byte: &u8| *byte < b'@' && !byte.is_ascii_digit();
    let mut kinds = Vec::new();
    for element in tree.root().descendants() {
        if let Element::Token(token) = element {
            kinds.extend(token.text().bytes().filter(is_never_a_second_byte).map(|_| token.kind()));
        }
    }
    tree.errors().is_empty().then_some(kinds)
}

/// Another encoding that `old` may be in, and in which the change to `new` would harm it: by cutting
/// a character in two, or because what `guess` takes for code is a string or a comment there.
pub(super) fn harmed_reading(
    old: &[u8],
    new: &[u8],
    guess: &'static Encoding,
    language: Option<Language>,
) -> Option<&'static Encoding> {
    let language = language.filter(|_| old != new && may_hide_syntax(old));
    let disagrees = |rival: &'static Encoding, language: Language| {
        outline(old, rival, language).is_some_and(|it| Some(it) != outline(old, guess, language))
    };
    let mut rivals = USUAL.into_iter().filter(|&it| it != guess && read(old, it).is_some());
    rivals.find(|&rival| {
        read(new, rival).is_none() || language.is_some_and(|it| disagrees(rival, it))
    })
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_KR, WINDOWS_1251};

    use super::*;

    #[test]
    fn short_and_long_samples() {
        let samples: [(&'static Encoding, &[&str]); 6] = [
            (GBK, &["中", "温度", "你好，世界", "打开客厅的灯，然后等待三秒钟再关闭"]),
            (BIG5, &["中文", "成功", "你好，世界", "打開客廳的燈，然後等待三秒鐘再關閉"]),
            (
                SHIFT_JIS,
                &["表", "ソ", "こんにちは", "居間の明かりをつけて、三秒待ってから消します"],
            ),
            (WINDOWS_1252, &["é", "20 °C", "Größe", "déjà vu", "5 €", "mañana"]),
            (WINDOWS_1251, &["Включить свет в гостиной и подождать три секунды"]),
            (EUC_KR, &["거실의 불을 켜고 삼 초 동안 기다린 다음 끕니다"]),
        ];
        for (encoding, texts) in samples {
            for text in texts {
                let script = format!("println(\"{text}\");\n");
                let guess = encoding_of(&encoding.encode(&script).0, Some(Language::Wrench));
                assert_eq!(guess, Some(encoding), "{text}");
            }
        }
    }

    #[test]
    fn utf_8_with_a_flaw_is_no_code_page() {
        for (text, flaw) in
            [("// é\n", &b"// \xe9\n"[..]), ("// 温度", b"\xff"), ("// 温度", b"\xe5\xba\n")]
        {
            assert_eq!(encoding_of(&[text.as_bytes(), flaw].concat(), None), None, "{text}");
        }
    }

    #[test]
    fn a_change_must_be_harmless_in_every_reading() {
        let harmed = |old: &[u8], new: &[u8], guess| {
            harmed_reading(old, new, guess, Some(Language::FScript))
        };
        assert_eq!(harmed(b"f( \"\x95\\\" )", b"f(\"\x95\\\")", SHIFT_JIS), None);
        // Code and a comment in GBK, and all one string in Windows-1252.
        assert_eq!(
            harmed(b"f(\"\xe9\\\",1) // \")", b"f(\"\xe9\\\", 1) // \")", GBK),
            Some(WINDOWS_1252)
        );
        // A name in GBK, and an operator in Windows-1252.
        assert_eq!(harmed(b"a = \xe9|b", b"a = \xe9 | b", WINDOWS_1252), Some(GBK));
    }
}
