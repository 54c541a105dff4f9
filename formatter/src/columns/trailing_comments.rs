//! Comments under one another at the ends of lines.

use mote_syntax::{Edit, SyntaxKind::*};

use super::{Comparison, Word};

/// How far apart two comments of one column may be, in lines.
const MAX_DISTANCE: usize = 4;

/// A comment after code, or one on a line of its own that goes on with such a comment.
struct Note<'a> {
    word: &'a Word,
    old_column: usize,
    new_line: usize,
    /// How far it was from the code before it, if there is any.
    old_gap: Option<usize>,
    /// Where that code ends now, or else where the comment starts.
    new_start: usize,
}

/// Puts comments that were in one column into one again, as far from the longest line as they were.
pub(super) fn align(comparison: &Comparison<'_>) -> Vec<Edit> {
    let mut notes = notes(comparison);
    notes.sort_by_key(|note| note.old_column);
    let is_same_column = |above: &Note<'_>, below: &Note<'_>| {
        above.old_column == below.old_column && below.new_line - above.new_line <= MAX_DISTANCE
    };
    let mut edits = Vec::new();
    for run in notes.chunk_by(is_same_column).filter(|run| is_meant(comparison, run)) {
        let gap = run.iter().filter_map(|note| note.old_gap).min().unwrap_or(1).max(1);
        let least = |note: &Note<'_>| note.new_start + note.old_gap.map_or(0, |_| gap);
        let column = run.iter().map(least).max().unwrap_or(0);
        edits.extend(run.iter().map(|note| note.move_to(comparison, column)));
    }
    edits.sort_by_key(|edit| edit.range.start());
    edits
}

/// Comments that are lines apart may share a column by chance, unless blanks have brought them there.
fn is_meant(comparison: &Comparison<'_>, run: &[Note<'_>]) -> bool {
    let is_padded = run.iter().any(|note| note.old_gap != Some(1) && note.old_gap != Some(0));
    match run {
        [_] => comparison.options.keep_alignment,
        _ => is_padded || run.windows(2).all(|pair| pair[0].new_line + 1 == pair[1].new_line),
    }
}

fn notes<'a>(comparison: &Comparison<'a>) -> Vec<Note<'a>> {
    let Comparison { old, new, words, .. } = *comparison;
    let mut notes: Vec<Note<'_>> = Vec::new();
    for (previous, word) in words.iter().zip(words.iter().skip(1)) {
        if !matches!(word.kind, LineComment | BlockComment)
            || word.is_kept
            || !new.ends_line(word.new.end())
        {
            continue;
        }
        let (old_column, new_line) = (old.column(word.old.start()), new.line(word.new.start()));
        let continues = |above: &Note<'_>| {
            above.word.old == previous.old
                && above.old_column == old_column
                && above.new_line + 1 == new_line
        };
        let (old_gap, new_start) = match (
            old.breaks_between(previous.old, word.old),
            new.breaks_between(previous.new, word.new),
        ) {
            (false, false) => {
                let old_end = old.column(old.blanks_before(word.old.start()).start());
                (
                    Some(old_column - old_end),
                    new.column(new.blanks_before(word.new.start()).start()),
                )
            }
            (true, true) if notes.last().is_some_and(continues) => {
                (None, new.column(word.new.start()))
            }
            _ => continue,
        };
        notes.push(Note { word, old_column, new_line, old_gap, new_start });
    }
    notes
}

impl Note<'_> {
    fn move_to(&self, comparison: &Comparison<'_>, column: usize) -> Edit {
        let blanks = match self.old_gap {
            Some(_) => comparison.padding(self.word, self.new_start, column),
            None if column == self.old_column => comparison.padding(self.word, 0, column),
            None => {
                comparison.new.margin(self.word.new.start()).to_owned()
                    + &" ".repeat(column - self.new_start)
            }
        };
        comparison.set_blanks(self.word, &blanks)
    }
}
