//! Conversion between byte offsets and lines and columns.

use crate::{TextRange, TextSize};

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
        Self { starts }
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
        let column = unit.measure(&text[TextRange::new(self.starts[line as usize], offset)]);
        Position { line, column }
    }

    /// The offset of `position`, clamped to its line and rounded down to a character.
    pub fn offset(&self, text: &str, position: Position, unit: ColumnUnit) -> TextSize {
        let line = self.line_range(text, position.line);
        let mut column = 0;
        for (index, c) in text[line].char_indices() {
            column += unit.width(c);
            if column > position.column {
                return line.start() + TextSize::new(index as u32);
            }
        }
        line.end()
    }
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
