//! Between byte offsets and the protocol's positions.

use mote_syntax::{ColumnUnit, Edit, LineIndex, TextRange, TextSize};
use tower_lsp::lsp_types::{Position, Range, TextEdit};

#[derive(Clone, Copy)]
pub(crate) struct Positions<'a> {
    pub(crate) text: &'a str,
    pub(crate) lines: &'a LineIndex,
    pub(crate) unit: ColumnUnit,
}

impl Positions<'_> {
    pub(crate) fn offset(self, Position { line, character }: Position) -> TextSize {
        self.lines.offset(self.text, mote_syntax::Position { line, column: character }, self.unit)
    }

    pub(crate) fn text_range(self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn position(self, offset: TextSize) -> Position {
        let position = self.lines.position(self.text, offset, self.unit);
        Position::new(position.line, position.column)
    }

    pub(crate) fn range(self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub(crate) fn edits<'e>(self, edits: impl IntoIterator<Item = &'e Edit>) -> Vec<TextEdit> {
        edits
            .into_iter()
            .map(|edit| TextEdit::new(self.range(edit.range), edit.text.clone()))
            .collect()
    }
}
