//! Many ranges, asked about many times.

use mote_syntax::{TextRange, TextSize};

/// The text that some ranges cover, as ranges in order that do not touch.
#[derive(Debug, Default)]
pub(crate) struct RangeSet(Vec<TextRange>);

impl RangeSet {
    pub(crate) fn new(mut ranges: Vec<TextRange>) -> Self {
        ranges.sort_unstable_by_key(|range| range.start());
        ranges.dedup_by(|next, merged| {
            let touches = next.start() <= merged.end();
            if touches {
                *merged = merged.cover(*next);
            }
            touches
        });
        Self(ranges)
    }

    /// Whether the character at `offset` is covered.
    pub(crate) fn contains_offset(&self, offset: TextSize) -> bool {
        self.contains(TextRange::at(offset, TextSize::new(1)))
    }

    pub(crate) fn contains(&self, range: TextRange) -> bool {
        let next = self.0.partition_point(|it| it.end() < range.end());
        self.0.get(next).is_some_and(|it| it.contains_range(range))
    }
}
