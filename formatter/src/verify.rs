//! The check that formatting changed nothing but layout.

use mote_syntax::{Element, SyntaxKind, TextRange, Token, Tree};

use crate::{Error, source::lines};

/// Compares the nodes, tokens and comments of two trees.
pub(crate) fn same_but_for_layout(original: &Tree, reparsed: &Tree) -> Result<(), Error> {
    let mut after = content(reparsed);
    for before in content(original) {
        if !after.next().is_some_and(|after| are_alike(before, after)) {
            return Err(Error::Altered(before.range()));
        }
    }
    match after.next().is_none() && reparsed.errors().is_empty() {
        true => Ok(()),
        false => Err(Error::Altered(TextRange::empty(original.root().range().end()))),
    }
}

fn content(tree: &Tree) -> impl Iterator<Item = Element<'_>> {
    tree.root().descendants().filter(|element| element.kind() != SyntaxKind::Whitespace)
}

fn are_alike(before: Element<'_>, after: Element<'_>) -> bool {
    before.kind() == after.kind()
        && match (before, after) {
            (Element::Token(before), Element::Token(after)) if before.kind().is_comment() => {
                trimmed_lines(before).eq(trimmed_lines(after))
            }
            (Element::Token(before), Element::Token(after)) => before.text() == after.text(),
            _ => true,
        }
}

fn trimmed_lines(comment: Token<'_>) -> impl Iterator<Item = &str> {
    lines(comment.text().trim_ascii_end()).map(str::trim_ascii)
}

#[cfg(test)]
mod tests {
    use mote_syntax::{Language, parse};

    use super::*;

    #[test]
    fn any_change_but_layout_is_caught() {
        let original = parse("f(a - -b, 'x'); // note", Language::ZSlip);
        let compare = |text| same_but_for_layout(&original, &parse(text, Language::ZSlip));
        assert_eq!(compare("f(\n  a - -b,'x');// note \n"), Ok(()));
        for altered in [
            "f(a --b, 'x'); // note",
            "f(a - -b, \"x\"); // note",
            "f(a - -b, 'x');",
            "f(a - -b, 'x'); // note\n;",
        ] {
            assert!(compare(altered).is_err(), "{altered}");
        }
    }
}
