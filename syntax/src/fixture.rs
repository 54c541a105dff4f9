//! Test support for the grammars.

use expect_test::Expect;

use crate::{Edit, Language, parse};

#[track_caller]
pub(crate) fn check_tree(language: Language, source: &str, expected: Expect) {
    let tree = parse(source, language);
    assert_eq!(tree.errors(), []);
    let statements: Vec<_> = tree.root().children().map(|node| format!("{node:?}")).collect();
    expected.assert_eq(&statements.join("\n"));
}

/// `marked` has one mistake; `«` and `»` enclose the range that the one error must have.
#[track_caller]
pub(crate) fn check_error(language: Language, marked: &str, message: &str) {
    let source = marked.replace(['«', '»'], "");
    let tree = parse(&source, language);
    let [error] = tree.errors() else { panic!("{:#?}", tree.errors()) };
    let edits = [Edit::insert(error.range.start(), "«"), Edit::insert(error.range.end(), "»")];
    assert_eq!(Edit::apply_all(&edits, &source), marked, "{}", error.message);
    assert!(error.message.starts_with(message), "{}", error.message);
}
