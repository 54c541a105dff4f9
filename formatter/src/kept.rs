//! The layout that comments ask to have kept.
//!
//! `fmt: off` keeps everything up to `fmt: on`, and `fmt: skip` the lines of one statement.
//! `mote: ignore` covers code by its lines, so it keeps what is needed to cover the same code afterwards.

use mote_syntax::{SyntaxKind::*, TextRange, TextSize, Token, Tree, suppression};

use crate::source::Source;

pub(crate) struct Kept {
    /// What is copied byte for byte, each to the end of a line. In text order, and not overlapping.
    spans: Vec<TextRange>,
    /// The tokens that must start a line, in text order.
    line_starts: Vec<TextSize>,
}

impl Kept {
    pub(crate) fn new(source: &Source<'_>, tree: &Tree) -> Self {
        let skipped = skipped(source, tree);
        let anchors: Vec<_> =
            suppression::all(source.text, tree).iter().map(|it| it.anchor).collect();
        let mut spans = switched_off(source.text, tree);
        spans.extend(&skipped);
        spans.extend(anchors.iter().filter_map(|anchor| anchor.whole_lines));
        spans.sort_by_key(|span| span.start());
        spans.dedup_by(|next, merged| {
            let overlaps = next.start() < merged.end();
            if overlaps {
                *merged = merged.cover(*next);
            }
            overlaps
        });
        let mut line_starts: Vec<_> = anchors.iter().filter_map(|it| it.line_start).collect();
        line_starts.extend(skipped.iter().map(|span| span.start()));
        line_starts.sort_unstable();
        Self { spans, line_starts }
    }

    pub(crate) fn span_from(&self, start: TextSize) -> Option<TextRange> {
        let index = self.spans.binary_search_by_key(&start, |span| span.start()).ok()?;
        Some(self.spans[index])
    }

    pub(crate) fn contains(&self, offset: TextSize) -> bool {
        let index = self.spans.partition_point(|span| span.end() <= offset);
        self.spans.get(index).is_some_and(|span| span.contains(offset))
    }

    pub(crate) fn starts_line(&self, token: TextSize) -> bool {
        self.line_starts.binary_search(&token).is_ok()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Switch {
    Off,
    On,
    Skip,
}

/// Reads `fmt: off`, `fmt: on` or `fmt: skip`, which a reason may follow.
pub(crate) fn switch(comment: &str) -> Option<Switch> {
    let body = comment.trim_start_matches(['/', '*', '#', ' ', '\t']);
    let setting = body.strip_prefix("fmt:")?.trim_start();
    match setting.split(|c: char| !c.is_ascii_alphanumeric()).next()? {
        "off" => Some(Switch::Off),
        "on" => Some(Switch::On),
        "skip" => Some(Switch::Skip),
        _ => None,
    }
}

/// From each `fmt: off` to the next `fmt: on`, or to the end of the file.
fn switched_off(source: &str, tree: &Tree) -> Vec<TextRange> {
    let mut ranges = Vec::new();
    let mut off_since = None;
    for &comment in tree.comments() {
        match (switch(&source[comment]), off_since) {
            (Some(Switch::Off), None) => off_since = Some(comment.start()),
            (Some(Switch::On), Some(start)) => {
                ranges.push(TextRange::new(start, comment.end()));
                off_since = None;
            }
            _ => {}
        }
    }
    ranges.extend(off_since.map(|start| TextRange::new(start, TextSize::of(source))));
    ranges
}

/// The lines of each statement that a `fmt: skip` stands after or above.
fn skipped(source: &Source<'_>, tree: &Tree) -> Vec<TextRange> {
    let mut spans: Vec<TextRange> = Vec::new();
    // Both hold for a whole run of comments, which is then searched only once.
    let (mut before, mut after): (Option<Token<'_>>, Option<Token<'_>>) = (None, None);
    let mut run_end = None;
    for &comment in tree.comments() {
        let is_covered = spans.last().is_some_and(|span| span.contains_range(comment));
        if is_covered || switch(&source[comment]) != Some(Switch::Skip) {
            continue;
        }
        if run_end.is_none_or(|end| end < comment.start()) {
            (before, after) = (tree.token_before(comment.start()), tree.token_after(comment.end()));
            run_end = Some(after.map_or(TextSize::of(source.text), |it| it.range().start()));
        }
        let trailed = before.filter(|it| !source.breaks_between(it.range(), comment));
        let led = after.filter(|it| !it.kind().is_closer() && it.kind() != EndKw);
        let Some(statement) = trailed.or(led).and_then(|it| statement_of(tree, it)) else {
            continue;
        };
        if !spans.last().is_some_and(|span| span.contains_range(statement)) {
            spans.push(whole_lines(source, tree, statement));
        }
    }
    spans
}

/// The innermost statement around `token` that stands in a sequence, and not as another's body.
fn statement_of(tree: &Tree, token: Token<'_>) -> Option<TextRange> {
    let ancestors = tree.ancestors(token.range());
    let in_sequence = ancestors.windows(2).find(|pair| match pair[1].kind() {
        SourceFile | Block | CaseList => true,
        Case => pair[1].token(Colon).is_some_and(|it| it.range().end() <= pair[0].range().start()),
        _ => false,
    });
    Some(in_sequence?[0].range())
}

/// `range`, with the code before it on its first line and all that follows it on its last.
fn whole_lines(source: &Source<'_>, tree: &Tree, mut range: TextRange) -> TextRange {
    while let Some(token) = tree.token_before(range.start())
        && !source.breaks_between(token.range(), range)
    {
        range = range.cover(token.range());
    }
    let mut end = range.end();
    while let Some(token) = tree.token_at(end)
        && !source.ends_line(end)
    {
        end = token.range().end();
    }
    range.cover_offset(end)
}
