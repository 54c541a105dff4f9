//! Comments that silence rules: `mote: ignore[a, b]` and `mote: ignore-file[a, b]`.

use mote_syntax::{
    SyntaxKind, TextRange, TextSize,
    ast::{self, AstNode},
};

use rustc_hash::FxHashMap;

use crate::{Analysis, range_set::RangeSet};

/// One suppression comment.
pub(crate) struct Suppression<'a> {
    pub(crate) comment: TextRange,
    /// The rules named, each with its place. Empty if the comment is malformed.
    pub(crate) rules: Vec<(&'a str, TextRange)>,
    pub(crate) covers: TextRange,
}

/// Where each rule is silenced.
pub(crate) fn silenced(analysis: &Analysis) -> FxHashMap<&str, RangeSet> {
    let mut by_rule = FxHashMap::<_, Vec<_>>::default();
    for Suppression { rules, covers, .. } in suppressions(analysis) {
        rules.into_iter().for_each(|(name, _)| by_rule.entry(name).or_default().push(covers));
    }
    by_rule.into_iter().map(|(name, ranges)| (name, RangeSet::new(ranges))).collect()
}

pub(crate) fn suppressions(analysis: &Analysis) -> impl Iterator<Item = Suppression<'_>> {
    analysis.tree.comments().iter().filter_map(|&comment| parse(analysis, comment))
}

fn parse(analysis: &Analysis, comment: TextRange) -> Option<Suppression<'_>> {
    let body = analysis.text[comment].trim_start_matches(['/', '*', '#', ' ', '\t']);
    let directive = body.strip_prefix("mote:")?.trim_start().strip_prefix("ignore")?;
    let (directive, covers) = match directive.strip_prefix("-file") {
        Some(rest) => (rest, TextRange::up_to(TextSize::of(&*analysis.text))),
        None => (directive, covered_by(analysis, comment)),
    };
    let mut rules = Vec::new();
    if let Some(list) = directive.trim_start().strip_prefix('[')
        && let Some((names, _)) = list.split_once(']')
    {
        let mut offset = comment.end() - TextSize::of(list);
        for padded in names.split(',') {
            let (name, end) = (padded.trim(), offset + TextSize::of(padded.trim_end()));
            rules.extend(
                (!name.is_empty()).then(|| (name, TextRange::new(end - TextSize::of(name), end))),
            );
            offset += TextSize::of(padded) + TextSize::of(',');
        }
    }
    Some(Suppression { comment, rules, covers })
}

/// A comment on its own line covers the statement or list item below it. One after code covers
/// its line and the statement that it ends, so it still applies if the formatter wraps the line.
fn covered_by(analysis: &Analysis, comment: TextRange) -> TextRange {
    let (tree, before) = (&analysis.tree, &analysis.text[..usize::from(comment.start())]);
    let line_start = before.rfind(['\n', '\r']).map_or(0, |line_end| line_end + 1);
    let line = TextRange::new(TextSize::new(line_start as u32), comment.end());
    match tree.token_before(comment.start()).filter(|token| token.range().end() > line.start()) {
        Some(token) if token.kind() == SyntaxKind::RBrace => line,
        Some(token) => {
            let owner = tree
                .ancestors(token.range())
                .into_iter()
                .filter_map(ast::Stmt::cast)
                .find(|it| !matches!(it, ast::Stmt::Block(_)));
            owner.map_or(line, |stmt| line.cover_offset(stmt.range().start()))
        }
        None => tree.token_after(comment.end()).map_or(comment, |next| {
            let starts_here = |range: &TextRange| range.start() == next.range().start();
            let nodes = tree
                .ancestors(next.range())
                .into_iter()
                .filter(|node| node.kind() != SyntaxKind::SourceFile);
            let rest = &analysis.text[usize::from(next.range().start())..];
            let next_line = TextRange::at(
                next.range().start(),
                TextSize::of(rest.lines().next().unwrap_or_default()),
            );
            nodes.map(|node| node.range()).take_while(starts_here).fold(next_line, TextRange::cover)
        }),
    }
}
