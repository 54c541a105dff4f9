//! How a text is laid out: where its lines end, and in which columns things stand.

use std::{cell::OnceCell, ops::Index};

use mote_syntax::{TextRange, TextSize};
use unicode_width::UnicodeWidthStr;

pub(crate) const BLANKS: [char; 2] = [' ', '\t'];

/// A break in a line with fewer characters than this was not made for lack of room.
const LONG_LINE: usize = 40;

pub(crate) struct Source<'s> {
    pub(crate) text: &'s str,
    line_starts: Vec<TextSize>,
    /// Of each line. Many statements may ask for that of one.
    indentations: OnceCell<Vec<usize>>,
    tab_width: usize,
}

/// In display columns.
pub(crate) fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

/// The lines of `text`, whichever way they end.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|part| part.split(['\n', '\r']))
}

/// The spaces and tabs that `line` starts with.
pub(crate) fn leading_blanks(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches(BLANKS).len()]
}

impl<'s> Source<'s> {
    pub(crate) fn new(text: &'s str, tab_width: u8) -> Self {
        let mut line_starts = vec![TextSize::new(0)];
        let bytes = text.as_bytes();
        for (index, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || byte == b'\r' && bytes.get(index + 1) != Some(&b'\n') {
                line_starts.push(TextSize::new(index as u32 + 1));
            }
        }
        Self {
            text,
            line_starts,
            indentations: OnceCell::new(),
            tab_width: usize::from(tab_width.max(1)),
        }
    }

    /// The number of the line that `offset` is on.
    pub(crate) fn line(&self, offset: TextSize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    pub(crate) fn line_start(&self, offset: TextSize) -> TextSize {
        self.line_starts[self.line(offset)]
    }

    /// Where each line starts that starts inside `range`.
    pub(crate) fn line_starts_in(&self, range: TextRange) -> &[TextSize] {
        &self.line_starts[self.line(range.start()) + 1..=self.line(range.end())]
    }

    pub(crate) fn spans_lines(&self, range: TextRange) -> bool {
        // Most ranges are the gap between two tokens, which is quicker read than looked up.
        if range.len() <= TextSize::new(32) {
            return self[range].bytes().any(|byte| matches!(byte, b'\n' | b'\r'));
        }
        !self.line_starts_in(range).is_empty()
    }

    /// Whether a line ends between `before` and `after`.
    pub(crate) fn breaks_between(&self, before: TextRange, after: TextRange) -> bool {
        self.spans_lines(TextRange::new(before.end(), after.start()))
    }

    /// Whether `range` would make a long line, together with what is before it on its first.
    pub(crate) fn is_long(&self, range: TextRange) -> bool {
        let from_line_start = range.cover_offset(self.line_start(range.start()));
        self[from_line_start].chars().filter(|c| !c.is_whitespace()).nth(LONG_LINE).is_some()
    }

    /// The column after `text`, which is on one line and starts in `column`.
    pub(crate) fn column_after(&self, mut column: usize, text: &str) -> usize {
        for (index, part) in text.split('\t').enumerate() {
            if index > 0 {
                column += self.tab_width - column % self.tab_width;
            }
            column += width(part);
        }
        column
    }

    pub(crate) fn column(&self, offset: TextSize) -> usize {
        self.column_after(0, &self[TextRange::new(self.line_start(offset), offset)])
    }

    /// The blanks at the start of the line that `offset` is on.
    pub(crate) fn margin(&self, offset: TextSize) -> &'s str {
        leading_blanks(&self.text[self.line_start(offset).into()..])
    }

    /// The width of [`Self::margin`].
    pub(crate) fn indentation(&self, offset: TextSize) -> usize {
        let of_line =
            |&start: &TextSize| self.column_after(0, leading_blanks(&self.text[start.into()..]));
        self.indentations.get_or_init(|| self.line_starts.iter().map(of_line).collect())
            [self.line(offset)]
    }

    /// The blanks that end at `offset`.
    pub(crate) fn blanks_before(&self, offset: TextSize) -> TextRange {
        let before = self.text[..offset.into()].trim_end_matches(BLANKS);
        TextRange::new(TextSize::of(before), offset)
    }

    /// Whether only blanks are before `offset` on its line.
    pub(crate) fn starts_line(&self, offset: TextSize) -> bool {
        let before = &self.text[..self.blanks_before(offset).start().into()];
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    /// Whether blanks set `range` off from what is before it on its line.
    pub(crate) fn is_spaced_before(&self, range: TextRange) -> bool {
        !self.blanks_before(range.start()).is_empty() && !self.starts_line(range.start())
    }

    /// Whether blanks set `range` off from what is after it on its line.
    pub(crate) fn is_spaced_after(&self, range: TextRange) -> bool {
        self.text[range.end().into()..].starts_with(BLANKS) && !self.ends_line(range.end())
    }

    /// Whether only blanks are after `offset` on its line.
    pub(crate) fn ends_line(&self, offset: TextSize) -> bool {
        let after = self.text[offset.into()..].trim_start_matches(BLANKS);
        after.is_empty() || after.starts_with(['\n', '\r'])
    }
}

impl Index<TextRange> for Source<'_> {
    type Output = str;

    fn index(&self, range: TextRange) -> &str {
        &self.text[range]
    }
}
