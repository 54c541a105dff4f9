//! Where comments silence rules.

use mote_syntax::{
    TextSize, Tree,
    suppression::{self, Suppression},
};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::{Analysis, range_set::RangeSet, rules::Rule};

/// Where each rule is silenced in one script.
#[derive(Debug)]
pub struct Silenced(FxHashMap<SmolStr, RangeSet>);

impl Silenced {
    /// Reads the comments of `text`, of which `tree` is the parse.
    pub fn new(text: &str, tree: &Tree) -> Self {
        let mut by_rule = FxHashMap::<_, Vec<_>>::default();
        for Suppression { rules, covers, .. } in suppression::all(text, tree) {
            for (name, _) in rules {
                by_rule.entry(name).or_default().push(covers);
            }
        }
        Self(by_rule.into_iter().map(|(name, it)| (name.into(), RangeSet::new(it))).collect())
    }

    /// Whether a finding of `rule` that starts at `offset` is silenced.
    pub fn covers(&self, rule: &Rule, offset: TextSize) -> bool {
        self.0.get(rule.name).is_some_and(|ranges| ranges.contains_offset(offset))
    }
}

pub(crate) fn suppressions(analysis: &Analysis) -> impl Iterator<Item = Suppression<'_>> {
    suppression::all(&analysis.text, &analysis.tree).into_iter()
}
