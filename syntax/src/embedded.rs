//! Scripts inside files of another kind.

use crate::{Edit, TextRange, TextSize};

/// A kind of file that may hold scripts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// The XML that describes an AWTK window.
    AwtkUi,
}

/// One script, as its language's compiler gets it.
#[derive(Debug)]
pub struct Snippet {
    pub text: String,
    pub map: SourceMap,
    /// An escape at which the container's reader cuts the script off, as a range of the file.
    pub cut_at: Option<TextRange>,
}

/// Between the places in a script and those in the file that holds it.
#[derive(Clone, Debug)]
pub struct SourceMap {
    /// For each byte of the script, the part of the file that it comes from.
    origins: Vec<TextRange>,
    /// All of the script's room in the file.
    extent: TextRange,
    /// How new text has to be written there.
    escape: fn(&str) -> String,
}

impl SourceMap {
    pub(crate) fn new(
        origins: Vec<TextRange>,
        extent: TextRange,
        escape: fn(&str) -> String,
    ) -> Self {
        Self { origins, extent, escape }
    }

    pub fn extent(&self) -> TextRange {
        self.extent
    }

    /// The place in the script of a place in the file, or the nearest one.
    pub fn inward(&self, offset: TextSize) -> TextSize {
        TextSize::new(self.origins.partition_point(|it| it.end() <= offset) as u32)
    }

    /// The part of the file that a part of the script comes from.
    pub fn outward(&self, range: TextRange) -> TextRange {
        let last = usize::from(range.end()).checked_sub(1).and_then(|it| self.origins.get(it));
        let end = last.map_or(self.extent.start(), |it| it.end());
        let first = self.origins.get(usize::from(range.start())).filter(|_| !range.is_empty());
        TextRange::new(first.map_or(end, |it| it.start()), end)
    }

    /// The edit of the file that makes `edit` in the script.
    pub fn edit(&self, edit: &Edit) -> Edit {
        Edit::replace(self.outward(edit.range), (self.escape)(&edit.text))
    }
}
