//! Code in columns: the cells of a table, or a run of `=` under one another.

use mote_syntax::{Edit, SyntaxKind::*, TextRange};

use super::{Comparison, Word};
use crate::comments::clings;

/// A line of code that is still one line.
struct Row<'a> {
    cells: Vec<Cell<'a>>,
}

/// Tokens without a blank between them, in the columns that they take once the row is restored.
struct Cell<'a> {
    first: &'a Word,
    /// Where the blanks before it start.
    blanks_start: usize,
    start: usize,
    /// Without the commas and closers at its end.
    end: usize,
    /// Whether it has lost blanks before it.
    is_padded: bool,
}

/// The width of the blanks between two tokens.
#[derive(Clone, Copy, Default)]
struct Gap {
    old: usize,
    new: usize,
}

/// Puts back the spaces before rows whose first numbers end under one another.
pub(super) fn first_column(comparison: &Comparison<'_>) -> Vec<Edit> {
    let Comparison { old, new, .. } = comparison;
    let first_number = |line: &[Word]| {
        let first = *line.first()?;
        let number = line.get(usize::from(first.kind == Minus))?;
        let is_cell = matches!(number.kind, Int | Float) && first.is_in_table && !first.is_kept;
        let starts_lines = old.starts_line(first.old.start()) && new.starts_line(first.new.start());
        (is_cell && starts_lines)
            .then(|| (first, (old.column(number.old.end()), new.indentation(first.new.start()))))
    };
    let numbers: Vec<_> = lines_of_code(comparison).map(first_number).collect();
    let mut edits = Vec::new();
    for run in numbers.chunk_by(|above, below| above.map(|it| it.1) == below.map(|it| it.1)) {
        let firsts = || run.iter().flatten().map(|(first, _)| first);
        let leftmost = firsts().map(|it| old.indentation(it.old.start())).min().unwrap_or(0);
        for first in firsts() {
            if let extra @ 1.. = old.indentation(first.old.start()) - leftmost {
                edits.push(Edit::insert(first.new.start(), " ".repeat(extra)));
            }
        }
    }
    edits
}

/// Puts back the extra blanks in neighbouring rows, if they all serve to line cells up.
pub(super) fn later_columns(comparison: &Comparison<'_>) -> Vec<Edit> {
    let rows: Vec<_> = lines_of_code(comparison).map(|line| Row::new(comparison, line)).collect();
    let are_lined_up = |above: &Option<Row<'_>>, below: &Option<Row<'_>>| match (above, below) {
        (Some(above), Some(below)) => above.is_lined_up_with(below),
        _ => false,
    };
    let mut edits = Vec::new();
    for run in rows.chunk_by(are_lined_up) {
        let rows: Vec<_> = run.iter().flatten().collect();
        // Rows that are all padded alike line up without it.
        if rows.windows(2).all(|pair| pair[0].padding().eq(pair[1].padding())) {
            continue;
        }
        for cell in rows.into_iter().flat_map(Row::padded_cells) {
            let blanks = comparison.padding(cell.first, cell.blanks_start, cell.start);
            edits.push(comparison.set_blanks(cell.first, &blanks));
        }
    }
    edits
}

/// The words of each old line that has code, without the comments at its end.
fn lines_of_code<'a>(comparison: &Comparison<'a>) -> impl Iterator<Item = &'a [Word]> {
    let old = comparison.old;
    let lines =
        comparison.words.chunk_by(move |left, right| !old.breaks_between(left.old, right.old));
    lines.filter_map(|line| Some(&line[..=line.iter().rposition(|it| !it.kind.is_comment())?]))
}

/// The gap before each of `words`, which are on one line. That before the first counts as none.
fn gaps(comparison: &Comparison<'_>, words: &[Word]) -> Vec<Gap> {
    let Comparison { old, .. } = comparison;
    let mut gaps = vec![Gap::default()];
    let mut column = words.first().map_or(0, |first| old.column(first.old.start()));
    for (left, right) in words.iter().zip(words.iter().skip(1)) {
        let end = old.column_after(column, &old[left.old]);
        column = old.column_after(end, &old[TextRange::new(left.old.end(), right.old.start())]);
        gaps.push(Gap { old: column - end, new: usize::from(right.new.start() - left.new.end()) });
    }
    gaps
}

impl<'a> Row<'a> {
    fn new(comparison: &Comparison<'_>, words: &'a [Word]) -> Option<Self> {
        let Comparison { new, options, .. } = comparison;
        let (first, last) = (words.first()?, words.last()?);
        let may_be_padded = options.keep_alignment || first.is_in_table || last.is_in_table;
        if !may_be_padded
            || words.iter().any(|it| it.is_kept)
            || new.spans_lines(first.new.cover(last.new))
            || !new.starts_line(first.new.start())
        {
            return None;
        }
        let gaps = gaps(comparison, words);
        // If the spaces inside brackets have come or gone, numbers after an opener move with them.
        let closer_gap = words.iter().zip(&gaps).rfind(|(word, _)| word.kind.is_closer());
        let closer_gap = closer_gap.map_or(Gap::default(), |(_, &gap)| gap);
        let mut cells: Vec<Cell<'_>> = Vec::new();
        let mut column = new.column(first.new.start());
        let mut follows_opener = false;
        for (word, gap) in words.iter().zip(gaps) {
            let blanks = match word.kind {
                Int | Float | Minus if follows_opener => {
                    (gap.old + closer_gap.new).saturating_sub(closer_gap.old).max(gap.new)
                }
                _ if gap.new > 0 && !word.kind.is_closer() => gap.old.max(gap.new),
                _ => gap.new,
            };
            let (blanks_start, start) = (column, column + blanks);
            column = new.column_after(start, &new[word.new]);
            follows_opener = word.kind.is_opener();
            match cells.last_mut().filter(|_| blanks == 0) {
                Some(_) if clings(word.kind) => {}
                Some(cell) => cell.end = column,
                None => cells.push(Cell {
                    first: word,
                    blanks_start,
                    start,
                    end: column,
                    is_padded: blanks > gap.new,
                }),
            }
        }
        Some(Self { cells })
    }

    fn padded_cells(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(|cell| cell.is_padded)
    }

    fn padding(&self) -> impl Iterator<Item = (usize, usize)> {
        self.padded_cells().map(|cell| (cell.blanks_start, cell.start))
    }

    /// Whether a cell here starts where `other` does or, for a number, ends where it does.
    fn has_cell_like(&self, other: &Cell<'_>) -> bool {
        let is_number = matches!(other.first.kind, Int | Float | Minus);
        self.cells.binary_search_by_key(&other.start, |cell| cell.start).is_ok()
            || is_number && self.cells.binary_search_by_key(&other.end, |cell| cell.end).is_ok()
    }

    /// Whether each padded cell of either row has its like in the other, as far as that reaches.
    fn is_lined_up_with(&self, other: &Self) -> bool {
        let mut has_match = false;
        for (row, neighbour) in [(self, other), (other, self)] {
            let reach = neighbour.cells.last().map_or(0, |cell| cell.end);
            for cell in row.padded_cells().filter(|cell| cell.start < reach) {
                if !neighbour.has_cell_like(cell) {
                    return false;
                }
                has_match = true;
            }
        }
        has_match
    }
}
