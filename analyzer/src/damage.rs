//! The stretches of text around syntax errors, where the tree may not say what the author meant.

use mote_syntax::{SyntaxError, SyntaxErrorKind, TextRange, TextSize};

#[derive(Debug)]
pub(crate) struct Damage {
    /// In text order, and not overlapping.
    ranges: Vec<TextRange>,
}

impl Damage {
    /// Each error damages its line, as far as the nearest `;` on either side.
    pub(crate) fn new(text: &str, errors: &[SyntaxError]) -> Self {
        if errors.iter().any(|error| error.kind == SyntaxErrorKind::TooLarge) {
            return Self { ranges: vec![TextRange::up_to(TextSize::of(text))] };
        }
        const BOUNDARY: [char; 3] = [';', '\n', '\r'];
        let mut ranges: Vec<TextRange> = Vec::new();
        for error in errors.iter().filter(|error| !error.is_repaired()) {
            let at = error.range.start();
            if ranges.last().is_some_and(|last| last.contains_inclusive(at)) {
                continue;
            }
            let (before, after) = text.split_at(at.into());
            let start = before.rfind(BOUNDARY).map_or(0, |boundary| boundary + 1);
            let end = before.len() + after.find(BOUNDARY).unwrap_or(after.len());
            ranges.push(TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)));
        }
        Self { ranges }
    }

    pub(crate) fn touches(&self, range: TextRange) -> bool {
        let next = self.ranges.partition_point(|damaged| damaged.end() < range.start());
        self.ranges.get(next).is_some_and(|damaged| {
            damaged.start() < range.end() || damaged.start() <= range.start()
        })
    }
}
