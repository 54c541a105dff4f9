//! The places in a script at which the compiler lets a debugger stop.

use mote_analyzer::{
    Analysis,
    hir::{Hir, Loop, StmtKind},
};
use mote_syntax::TextRange;

/// The test of a loop, unless the language has made that up.
pub(crate) fn written_test(hir: &Hir, it: &Loop, whole: TextRange) -> Option<TextRange> {
    let range = hir[it.condition?].range;
    (!range.is_empty() && whole.contains_range(range)).then_some(range)
}

/// A statement or a condition before which a script can stop.
pub struct Stop {
    pub range: TextRange,
    /// Whether no statement stands inside it, so that all its lines are its own.
    pub is_simple: bool,
}

/// The stops in the script's own text, and not in what it includes. They are in text order.
pub fn stops(script: &Analysis) -> Vec<Stop> {
    let hir = &script.expanded.as_ref().map_or(script, |it| &it.analysis).hir;
    let mut ranges = Vec::new();
    for stmt in hir.stmts.values().filter(|it| it.kind.is_a_step()) {
        ranges.push(stmt.range);
        match &stmt.kind {
            StmtKind::If { branches, .. } => {
                ranges.extend(branches.iter().skip(1).map(|&(condition, _)| hir[condition].range));
            }
            StmtKind::Loop(it) => ranges.extend(written_test(hir, it, stmt.range)),
            _ => {}
        }
    }
    if let Some(expanded) = &script.expanded {
        let places = ranges.into_iter().map(|it| expanded.expansion.locate(it));
        ranges = places.filter(|it| it.file == 0).map(|it| it.range).collect();
    }
    ranges.sort_by_key(|it| (it.start(), std::cmp::Reverse(it.end())));
    let stop = |(index, &range): (usize, &TextRange)| Stop {
        range,
        is_simple: ranges.get(index + 1).is_none_or(|next| next.start() >= range.end()),
    };
    ranges.iter().enumerate().map(stop).collect()
}
