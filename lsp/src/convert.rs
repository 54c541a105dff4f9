//! Between byte offsets and the protocol's positions, and from its URIs to paths.

use std::path::PathBuf;

use mote_syntax::{ColumnUnit, Edit, LineIndex, TextRange, TextSize, embedded::SourceMap};
use tower_lsp::lsp_types::{Position, Range, TextEdit, Url};

/// The file that `uri` is. Another scheme may have a file's path, as `git:` does, and is not that file.
pub(crate) fn file_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

#[derive(Clone, Copy)]
pub(crate) struct Positions<'a> {
    pub(crate) text: &'a str,
    pub(crate) lines: &'a LineIndex,
    pub(crate) unit: ColumnUnit,
    /// Set if offsets are those of a script inside `text`.
    pub(crate) map: Option<&'a SourceMap>,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str, lines: &'a LineIndex, unit: ColumnUnit) -> Self {
        Self { text, lines, unit, map: None }
    }

    pub(crate) fn offset(self, Position { line, character }: Position) -> TextSize {
        let offset = self.lines.offset(
            self.text,
            mote_syntax::Position { line, column: character },
            self.unit,
        );
        self.map.map_or(offset, |map| map.inward(offset))
    }

    pub(crate) fn text_range(self, range: Range) -> TextRange {
        TextRange::empty(self.offset(range.start)).cover_offset(self.offset(range.end))
    }

    pub(crate) fn position(self, offset: TextSize) -> Position {
        self.range(TextRange::empty(offset)).start
    }

    pub(crate) fn range(self, range: TextRange) -> Range {
        self.range_in_file(self.map.map_or(range, |map| map.outward(range)))
    }

    pub(crate) fn range_in_file(self, range: TextRange) -> Range {
        let position = |offset| {
            let position = self.lines.position(self.text, offset, self.unit);
            Position::new(position.line, position.column)
        };
        let start = position(range.start());
        Range::new(start, if range.is_empty() { start } else { position(range.end()) })
    }

    pub(crate) fn edits<'e>(self, edits: impl IntoIterator<Item = &'e Edit>) -> Vec<TextEdit> {
        let in_file = |edit: &Edit| self.map.map_or_else(|| edit.clone(), |map| map.edit(edit));
        edits
            .into_iter()
            .map(in_file)
            .map(|edit| TextEdit::new(self.range_in_file(edit.range), edit.text))
            .collect()
    }
}
