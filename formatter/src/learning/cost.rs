//! How much formatting would change a script.

use std::iter::Sum;

use mote_syntax::{TextSize, Tree};

use crate::{
    Options,
    edits::{self, Change},
    source::{Source, lines},
};

/// A script to learn from.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cost {
    /// The places between two characters where white space changes. Unlike a line, each is mended
    /// by one option alone, so this is what a search goes by.
    pub(super) gaps: usize,
    /// The lines that change, of those that are not blank.
    pub(super) lines: usize,
}

impl Sum for Cost {
    fn sum<I: Iterator<Item = Self>>(costs: I) -> Self {
        costs.fold(Self::default(), |sum, it| Self {
            gaps: sum.gaps + it.gaps,
            lines: sum.lines + it.lines,
        })
    }
}

impl Sample<'_> {
    /// How many of its lines are not blank.
    pub(super) fn size(self) -> usize {
        lines(self.text).filter(|line| !line.trim().is_empty()).count()
    }

    pub(super) fn cost(self, options: &Options) -> Cost {
        let Ok(Some(draft)) = crate::pass(self.text, self.tree, options, self.tree) else {
            return Cost::default();
        };
        let source = Source::new(self.text, options.indent_width);
        let mut cost = Cost::default();
        let mut last_line = None;
        for change in edits::changes(self.text, &draft.text) {
            let touched = touched_lines(&source, &change);
            cost.gaps += usize::from(touched.iter().any(Option::is_some));
            for line in touched.into_iter().flatten() {
                cost.lines += usize::from(last_line.replace(line) != Some(line));
            }
        }
        cost
    }
}

/// The line of the character before `change` and that of the one after it, each if it changes.
fn touched_lines(
    source: &Source<'_>,
    &Change { start, old, new }: &Change<'_>,
) -> [Option<usize>; 2] {
    let end = start + TextSize::of(old);
    let keeps_break = old.contains('\n') && new.contains('\n');
    let keeps_line_end = keeps_break && old.split('\n').next() == new.split('\n').next();
    let keeps_margin = keeps_break && old.rsplit('\n').next() == new.rsplit('\n').next();
    let is_first = start == TextSize::new(0);
    let is_last = end == TextSize::of(source.text);
    [
        (!keeps_line_end && !is_first).then(|| source.line(start)),
        (!keeps_margin && !is_last).then(|| source.line(end)),
    ]
}
