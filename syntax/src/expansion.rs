//! A script as a preprocessor leaves it, and the way back to the files that it is made of.

use std::{path::PathBuf, sync::Arc};

use crate::{TextRange, TextSize};

#[derive(Clone, Debug)]
pub struct File {
    /// Empty for the script itself.
    pub path: PathBuf,
    pub text: Arc<str>,
}

/// An `#include` in the script itself.
#[derive(Debug)]
pub struct Include {
    /// That of the path, without its quotes.
    pub range: TextRange,
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    Malformed,
    UnknownMacro,
    Include,
}

#[derive(Debug)]
pub struct Problem {
    pub kind: ProblemKind,
    pub place: Place,
    pub message: String,
}

/// Where some of the expanded text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    /// An index into the files.
    pub file: usize,
    pub range: TextRange,
    /// The same in the script itself: for another file, the `#include` that leads there.
    pub in_script: TextRange,
    /// Whether the text stands there as it is, rather than coming from a macro.
    pub is_literal: bool,
}

#[derive(Debug, Default)]
pub struct Expansion {
    pub text: String,
    /// The script itself comes first.
    pub files: Vec<File>,
    pub includes: Vec<Include>,
    /// The parts of the script itself that are switched off.
    pub inactive: Vec<TextRange>,
    pub problems: Vec<Problem>,
    /// Where each piece of the text starts, and comes from.
    pub(crate) pieces: Vec<(TextSize, Place)>,
}

impl Place {
    /// The place of `range` in the text that this is the place of.
    pub(crate) fn of(self, range: TextRange) -> Self {
        if !self.is_literal {
            return self;
        }
        let range = range + self.range.start();
        Self { range, in_script: if self.file == 0 { range } else { self.in_script }, ..self }
    }
}

impl Expansion {
    fn place_at(&self, offset: TextSize, is_end: bool) -> Place {
        let index =
            self.pieces.partition_point(|&(start, _)| start < offset || start == offset && !is_end);
        let (start, place) = self.pieces[index.saturating_sub(1)];
        place.of(TextRange::empty(offset.checked_sub(start).unwrap_or_default()))
    }

    /// Where a range of the expanded text comes from.
    pub fn locate(&self, range: TextRange) -> Place {
        let (first, last) =
            (self.place_at(range.start(), range.is_empty()), self.place_at(range.end(), true));
        if first.file != last.file {
            return Place { is_literal: false, ..first };
        }
        let whole = first.range.cover(last.range);
        let is_literal = first.is_literal && self.files[first.file].text[whole] == self.text[range];
        Place {
            file: first.file,
            range: whole,
            in_script: first.in_script.cover(last.in_script),
            is_literal,
        }
    }
}
