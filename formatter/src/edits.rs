//! Formatting as the smallest edits, so that an editor keeps its cursor and its marks.

use mote_syntax::{Edit, TextRange, TextSize};

/// White space between two characters that is not the same in two texts.
pub(crate) struct Change<'t> {
    /// In the old text.
    pub(crate) start: TextSize,
    pub(crate) old: &'t str,
    pub(crate) new: &'t str,
}

/// How `new` differs from `old`, where the two differ in white space only.
pub(crate) fn changes<'t>(old: &'t str, new: &'t str) -> Vec<Change<'t>> {
    let blank_len = |text: &str| text.len() - text.trim_start().len();
    let mut changes = Vec::new();
    let (mut old_rest, mut new_rest) = (old, new);
    while !old_rest.is_empty() || !new_rest.is_empty() {
        let start = TextSize::of(old) - TextSize::of(old_rest);
        let (old_blank, new_blank);
        (old_blank, old_rest) = old_rest.split_at(blank_len(old_rest));
        (new_blank, new_rest) = new_rest.split_at(blank_len(new_rest));
        if old_blank != new_blank {
            changes.push(Change { start, old: old_blank, new: new_blank });
        }
        let (mut old_chars, mut new_chars) = (old_rest.chars(), new_rest.chars());
        old_chars.next();
        new_chars.next();
        (old_rest, new_rest) = (old_chars.as_str(), new_chars.as_str());
    }
    changes
}

/// The edits that make the [`changes`].
pub(crate) fn between(old: &str, new: &str) -> Vec<Edit> {
    changes(old, new).into_iter().map(trimmed).collect()
}

/// Replaces `old` by `new`, leaving alone what they start with. A CRLF is never cut in two.
fn trimmed(Change { start, old, new }: Change<'_>) -> Edit {
    let common =
        old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new && old.is_ascii()).count();
    let common = old[..common].trim_end_matches('\r');
    Edit::replace(
        TextRange::new(start + TextSize::of(common), start + TextSize::of(old)),
        &new[common.len()..],
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_white_space_that_differs_is_touched() {
        let (old, new) = ("温=  1 ;\r\n\r\n\r\n  f()", "温 = 1;\r\n\r\nf()\r\n");
        let edits = between(old, new);
        assert_eq!(Edit::apply_all(&edits, old), new);
        assert_eq!(
            edits.iter().map(|it| &old[it.range]).collect::<Vec<_>>(),
            ["", " ", " ", "\r\n  ", ""]
        );
    }
}
