//! Applying every safe fix.

use mote_syntax::{Edit, TextSize};

use crate::{
    Analysis, Diagnostic, Level,
    rules::{Category, Levels, syntax::FULL_WIDTH_PUNCTUATION},
};

/// One fix may uncover another, but not without end.
const MAX_ROUNDS: usize = 20;

/// A script after [`fix_all`].
pub struct Fixed {
    pub analysis: Analysis,
    pub count: usize,
}

/// Applies safe fixes until none is left. Gives `None` if there is none to begin with.
pub fn fix_all(analysis: &Analysis, levels: &Levels) -> Option<Fixed> {
    let mut fixed: Option<Fixed> = None;
    let mut diagnostics = analysis.diagnostics(levels);
    for _ in 0..MAX_ROUNDS {
        let (current, count) = fixed.as_ref().map_or((analysis, 0), |it| (&it.analysis, it.count));
        let fixes = compatible_fixes(&diagnostics);
        if fixes.is_empty() {
            break;
        }
        let text = Edit::apply_all(fixes.iter().copied().flatten(), &current.text);
        let analysis = Analysis::new(text, current.environment.clone());
        let remaining = analysis.diagnostics(levels);
        // Mending the syntax may uncover errors. No other fix has that excuse.
        if !has_syntax_error(&diagnostics)
            && (has_syntax_error(&remaining) || errors(&remaining) > errors(&diagnostics))
        {
            break;
        }
        fixed = Some(Fixed { analysis, count: count + fixes.len() });
        diagnostics = remaining;
    }
    fixed
}

fn has_syntax_error(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|it| it.rule.category == Category::Syntax)
}

fn errors(diagnostics: &[Diagnostic]) -> usize {
    diagnostics.iter().filter(|it| it.level == Level::Error).count()
}

/// What a finding is about. One of a later stage may be a mere effect of one of an earlier stage.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Stage {
    Tokens,
    Grammar,
    Meaning,
}

fn stage(diagnostic: &Diagnostic) -> Stage {
    match diagnostic.rule.category {
        _ if diagnostic.rule.name == FULL_WIDTH_PUNCTUATION.name => Stage::Tokens,
        Category::Syntax => Stage::Grammar,
        _ => Stage::Meaning,
    }
}

/// The edits of the safe fixes of the earliest stage that do not overlap, in text order.
fn compatible_fixes(diagnostics: &[Diagnostic]) -> Vec<&[Edit]> {
    let safe = diagnostics.iter().filter_map(|it| {
        let fix = it.fix.as_ref().filter(|fix| fix.is_safe && !fix.edits.is_empty())?;
        Some((stage(it), &fix.edits[..]))
    });
    let earliest = safe.clone().map(|(stage, _)| stage).min();
    let mut fixes: Vec<_> =
        safe.filter(|(stage, _)| Some(stage) == earliest.as_ref()).map(|(_, it)| it).collect();
    fixes.sort_by_key(|edits| edits[0].range.start());
    let mut last_end: Option<TextSize> = None;
    fixes.retain(|edits| {
        // Of two fixes that touch, nothing tells whose text comes first. One waits a round.
        let fits = last_end.is_none_or(|end| end < edits[0].range.start());
        if fits {
            last_end = Some(edits[edits.len() - 1].range.end());
        }
        fits
    });
    fixes
}

/// Makes a suggestion of each rule's fix that rests on a guess of the parser's, or does harm in passing.
pub(crate) fn withhold_doubtful(analysis: &Analysis, diagnostics: &mut [Diagnostic]) {
    let is_tree_certain = analysis.tree.errors().iter().all(|error| error.is_repaired());
    let is_harmless = |edit: &Edit| !drops_comment(analysis, edit) && !joins_words(analysis, edit);
    for diagnostic in diagnostics.iter_mut().filter(|it| it.rule.category != Category::Syntax) {
        if let Some(fix) = &mut diagnostic.fix {
            fix.is_safe = fix.is_safe && is_tree_certain && fix.edits.iter().all(is_harmless);
        }
    }
}

fn drops_comment(analysis: &Analysis, edit: &Edit) -> bool {
    let comments = analysis.tree.comments();
    let next = comments.partition_point(|comment| comment.start() < edit.range.start());
    comments.get(next).is_some_and(|comment| comment.start() < edit.range.end())
}

/// As when CovScript's `a.size()or b` loses its parentheses.
fn joins_words(analysis: &Analysis, edit: &Edit) -> bool {
    let is_word_char = |c: char| c.is_alphanumeric() || c == '_';
    let join =
        |left: &str, right: &str| left.ends_with(is_word_char) && right.starts_with(is_word_char);
    let before = &analysis.text[..edit.range.start().into()];
    let after = &analysis.text[edit.range.end().into()..];
    match edit.text.as_str() {
        "" => join(before, after),
        text => join(before, text) || join(text, after),
    }
}

#[cfg(test)]
mod tests;
