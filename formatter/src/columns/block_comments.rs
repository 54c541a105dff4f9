//! Block comments of several lines, which move as a whole.

use mote_syntax::{Edit, SyntaxKind::BlockComment, TextRange, TextSize};

use super::{Comparison, Word};
use crate::comments::is_starred;

/// Moves the later lines of each comment as far as its first has moved.
pub(super) fn shift(comparison: &Comparison<'_>) -> Vec<Edit> {
    let is_drawing = |word: &&Word| {
        word.kind == BlockComment
            && !word.is_kept
            && comparison.old.spans_lines(word.old)
            && !is_starred(comparison.old, word.old)
    };
    comparison
        .words
        .iter()
        .filter(is_drawing)
        .flat_map(|word| shift_one(comparison, word))
        .collect()
}

fn shift_one(comparison: &Comparison<'_>, comment: &Word) -> Vec<Edit> {
    let Comparison { old, new, .. } = comparison;
    let (old_start, new_start) = (comment.old.start(), comment.new.start());
    let later_lines =
        || new.line_starts_in(comment.new).iter().copied().filter(|&start| !new.ends_line(start));
    let Some(leftmost) = later_lines().map(|start| new.indentation(start)).min() else {
        return Vec::new();
    };
    // Text that hangs under the `/*` follows that, and other text the line that the `/*` is on.
    let (from, to) = if leftmost >= old.column(old_start) {
        (old.column(old_start), new.column(new_start))
    } else {
        (old.indentation(old_start), new.indentation(new_start))
    };
    // No line can move out of the page, so none moves further than the leftmost can.
    let from = from.min(to + leftmost);
    let (old_margin, new_margin) = (old.margin(old_start), new.margin(new_start));
    if from == to && old_margin == new_margin {
        return Vec::new();
    }
    let reindent = |start: TextSize| {
        let margin = new.margin(start);
        let column = new.indentation(start) + to - from;
        let rebased = margin.strip_prefix(old_margin).map(|rest| [new_margin, rest].concat());
        let blanks =
            rebased.filter(|it| new.column_after(0, it) == column).unwrap_or_else(|| match column
                .checked_sub(new.indentation(new_start))
            {
                Some(rest) => new_margin.to_owned() + &" ".repeat(rest),
                None => " ".repeat(column),
            });
        Edit::replace(TextRange::at(start, TextSize::of(margin)), blanks)
    };
    later_lines().map(reindent).collect()
}
