//! Conversion between byte offsets and lines and columns.

use std::sync::OnceLock;

use crate::{TextRange, TextSize};

/// No column is counted across more bytes than this, however long its line is.
const STRIDE: usize = 256;

/// A zero-based line and column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    Utf16,
    Char,
}

impl ColumnUnit {
    fn width(self, c: char) -> u32 {
        match self {
            Self::Utf8 => c.len_utf8() as u32,
            Self::Utf16 => c.len_utf16() as u32,
            Self::Char => 1,
        }
    }

    /// The length of `text` in this unit.
    pub fn measure(self, text: &str) -> u32 {
        if text.is_ascii() { text.len() as u32 } else { text.chars().map(|c| self.width(c)).sum() }
    }
}

/// The lines of a text. A line ends with `\n`, `\r\n` or a lone `\r`, as in editors.
#[derive(Clone, Debug)]
pub struct LineIndex {
    starts: Vec<TextSize>,
    /// In each unit, the length of the text before every multiple of [`STRIDE`].
    milestones: [OnceLock<Vec<u32>>; 3],
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![TextSize::new(0)];
        for (index, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(index + 1) != Some(&b'\n')) {
                starts.push(TextSize::new(index as u32 + 1));
            }
        }
        Self { starts, milestones: Default::default() }
    }

    /// The line that holds `offset`.
    pub fn line(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    /// The range of a line without its terminator; empty, at the end, for a line past the last.
    pub fn line_range(&self, text: &str, line: u32) -> TextRange {
        let start_of = |line: usize| self.starts.get(line).copied().unwrap_or(TextSize::of(text));
        let whole = TextRange::new(start_of(line as usize), start_of(line as usize + 1));
        TextRange::at(whole.start(), TextSize::of(text[whole].trim_end_matches(['\n', '\r'])))
    }

    pub fn position(&self, text: &str, offset: TextSize, unit: ColumnUnit) -> Position {
        let line = self.line(offset);
        let before = TextRange::new(self.starts[line as usize], offset);
        let column = match usize::from(before.len()) <= STRIDE {
            true => unit.measure(&text[before]),
            false => self.length(text, offset, unit) - self.length(text, before.start(), unit),
        };
        Position { line, column }
    }

    fn milestones(&self, text: &str, unit: ColumnUnit) -> &[u32] {
        self.milestones[unit as usize].get_or_init(|| {
            let mut total = 0;
            let add_piece = |index: usize| {
                let start = milestone_offset(text, index.saturating_sub(1));
                total += unit.measure(&text[start..milestone_offset(text, index)]);
                total
            };
            (0..=text.len() / STRIDE).map(add_piece).collect()
        })
    }

    /// The length of the text before `offset`.
    fn length(&self, text: &str, offset: TextSize, unit: ColumnUnit) -> u32 {
        let index = usize::from(offset) / STRIDE;
        let rest = &text[milestone_offset(text, index)..offset.into()];
        self.milestones(text, unit)[index] + unit.measure(rest)
    }

    /// The offset of `position`, clamped to its line and rounded down to a character.
    pub fn offset(&self, text: &str, position: Position, unit: ColumnUnit) -> TextSize {
        let line = self.line_range(text, position.line);
        if position.column as usize <= STRIDE {
            return advance(text, line, position.column, unit);
        }
        let wanted = self.length(text, line.start(), unit).saturating_add(position.column);
        let milestones = self.milestones(text, unit);
        let index = milestones.partition_point(|&length| length <= wanted) - 1;
        let start = TextSize::new(milestone_offset(text, index) as u32).min(line.end());
        advance(text, TextRange::new(start, line.end()), wanted - milestones[index], unit)
    }
}

fn milestone_offset(text: &str, index: usize) -> usize {
    text.floor_char_boundary(index * STRIDE)
}

/// The offset that is `columns` into `range`, or else its end.
fn advance(text: &str, range: TextRange, columns: u32, unit: ColumnUnit) -> TextSize {
    let mut column = 0;
    for (index, c) in text[range].char_indices() {
        column += unit.width(c);
        if column > columns {
            return range.start() + TextSize::new(index as u32);
        }
    }
    range.end()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a\r\n温😀b\rc\n";

    #[test]
    fn columns_count_the_chosen_unit() {
        let index = LineIndex::new(TEXT);
        let b = TextSize::new(TEXT.find('b').unwrap() as u32);
        for (unit, column) in [(ColumnUnit::Utf8, 7), (ColumnUnit::Utf16, 3), (ColumnUnit::Char, 2)]
        {
            let position = Position { line: 1, column };
            assert_eq!(index.position(TEXT, b, unit), position);
            assert_eq!(index.offset(TEXT, position, unit), b);
        }
    }

    #[test]
    fn columns_are_right_all_along_a_long_line() {
        let line = "a温😀".repeat(STRIDE);
        let text = format!("温\n{line}\n{line}");
        let index = LineIndex::new(&text);
        for unit in [ColumnUnit::Utf8, ColumnUnit::Utf16, ColumnUnit::Char] {
            for end in line.char_indices().map(|(it, _)| it).chain([line.len()]) {
                let offset = TextSize::new(4 + end as u32);
                let position = index.position(&text, offset, unit);
                assert_eq!(position, Position { line: 1, column: unit.measure(&line[..end]) });
                assert_eq!(index.offset(&text, position, unit), offset);
            }
            let past_the_end = index.offset(&text, Position { line: 1, column: u32::MAX }, unit);
            assert_eq!(usize::from(past_the_end), 4 + line.len());
        }
    }

    #[test]
    fn positions_outside_the_text_are_clamped() {
        let index = LineIndex::new(TEXT);
        let rest = |line, column| {
            &TEXT[usize::from(index.offset(TEXT, Position { line, column }, ColumnUnit::Utf16))..]
        };
        assert_eq!(rest(1, 2), "😀b\rc\n");
        assert_eq!(rest(1, 99), "\rc\n");
        assert_eq!(rest(2, 0), "c\n");
        assert_eq!(rest(99, 0), "");
    }
}
