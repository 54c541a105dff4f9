//! Where comments silence rules.

use mote_syntax::suppression::{self, Suppression};
use rustc_hash::FxHashMap;

use crate::{Analysis, range_set::RangeSet};

/// Where each rule is silenced.
pub(crate) fn silenced(analysis: &Analysis) -> FxHashMap<&str, RangeSet> {
    let mut by_rule = FxHashMap::<_, Vec<_>>::default();
    for Suppression { rules, covers, .. } in suppressions(analysis) {
        rules.into_iter().for_each(|(name, _)| by_rule.entry(name).or_default().push(covers));
    }
    by_rule.into_iter().map(|(name, ranges)| (name, RangeSet::new(ranges))).collect()
}

pub(crate) fn suppressions(analysis: &Analysis) -> impl Iterator<Item = Suppression<'_>> {
    suppression::all(&analysis.text, &analysis.tree).into_iter()
}
