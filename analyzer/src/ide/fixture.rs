//! Test support: scripts in which `$0` is the cursor, and `«` and `»` enclose what is expected.

use mote_syntax::{Edit, Language, TextRange, TextSize};

use crate::{Analysis, Environment};

/// The analysis of `marked` without its marks, and the cursor if it has one. It is zSlip unless its
/// first line is `// LANGUAGE`.
pub(super) fn analyse(marked: &str) -> (Analysis, TextSize) {
    let source = marked.replace(['«', '»'], "");
    let cursor = TextSize::new(source.find("$0").unwrap_or_default() as u32);
    let language = source
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("// ")?.parse().ok())
        .unwrap_or(Language::ZSlip);
    (Analysis::new(source.replace("$0", ""), Environment::standard(language)), cursor)
}

/// Asserts that `query` gives exactly the marked ranges.
#[track_caller]
pub(super) fn check_ranges<R: IntoIterator<Item = TextRange>>(
    marked: &str,
    query: impl Fn(&Analysis, TextSize) -> R,
) {
    let (analysis, cursor) = analyse(marked);
    let marks =
        |range: TextRange| [Edit::insert(range.start(), "«"), Edit::insert(range.end(), "»")];
    let mut edits: Vec<_> = query(&analysis, cursor).into_iter().flat_map(marks).collect();
    edits.sort_by_key(|edit| edit.range.start());
    assert_eq!(Edit::apply_all(&edits, &analysis.text), marked.replace("$0", ""));
}
