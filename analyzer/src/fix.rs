//! Applying every safe fix.

use mote_syntax::{Edit, TextSize};

use crate::{Analysis, Diagnostic, rules::Levels};

/// One fix may uncover another, but not without end.
const MAX_ROUNDS: usize = 10;

/// A script after [`fix_all`].
pub struct Fixed {
    pub analysis: Analysis,
    pub count: usize,
}

/// Applies safe fixes until none is left. Gives `None` if there is none to begin with.
pub fn fix_all(analysis: &Analysis, levels: &Levels) -> Option<Fixed> {
    let mut fixed: Option<Fixed> = None;
    for _ in 0..MAX_ROUNDS {
        let (current, count) = fixed.as_ref().map_or((analysis, 0), |it| (&it.analysis, it.count));
        let diagnostics = current.diagnostics(levels);
        let fixes = compatible_fixes(&diagnostics);
        if fixes.is_empty() {
            break;
        }
        let text = Edit::apply_all(fixes.iter().copied().flatten(), &current.text);
        let analysis = Analysis::new(text, current.environment.clone());
        fixed = Some(Fixed { analysis, count: count + fixes.len() });
    }
    fixed
}

/// The edits of safe fixes that do not overlap, in text order.
fn compatible_fixes(diagnostics: &[Diagnostic]) -> Vec<&[Edit]> {
    let safe = diagnostics.iter().filter_map(|it| it.fix.as_ref()).filter(|fix| fix.is_safe);
    let mut fixes: Vec<_> =
        safe.map(|fix| &fix.edits[..]).filter(|edits| !edits.is_empty()).collect();
    fixes.sort_by_key(|edits| edits[0].range.start());
    let mut free_from = TextSize::new(0);
    fixes.retain(|edits| {
        let fits = edits[0].range.start() >= free_from;
        if fits {
            free_from = edits[edits.len() - 1].range.end();
        }
        fits
    });
    fixes
}
