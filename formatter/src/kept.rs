//! The layout that comments ask to have kept.
//!
//! `fmt: off` keeps everything up to `fmt: on`. `mote: ignore` covers code by its lines, so it keeps
//! what is needed to cover the same code afterwards.

use mote_syntax::{TextRange, TextSize, Tree, suppression};

pub(crate) struct Kept {
    /// What is copied byte for byte, each to the end of a line. In text order, and not overlapping.
    spans: Vec<TextRange>,
    /// The tokens that must start a line, in text order.
    line_starts: Vec<TextSize>,
}

impl Kept {
    pub(crate) fn new(source: &str, tree: &Tree) -> Self {
        let mut spans = switched_off(source, tree);
        let anchors: Vec<_> = suppression::all(source, tree).iter().map(|it| it.anchor).collect();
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
        line_starts.sort_unstable();
        Self { spans, line_starts }
    }

    pub(crate) fn span_from(&self, start: TextSize) -> Option<TextRange> {
        let index = self.spans.binary_search_by_key(&start, |span| span.start()).ok()?;
        Some(self.spans[index])
    }

    pub(crate) fn starts_line(&self, token: TextSize) -> bool {
        self.line_starts.binary_search(&token).is_ok()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Switch {
    Off,
    On,
}

/// Reads `fmt: off` or `fmt: on`, which a reason may follow.
pub(crate) fn switch(comment: &str) -> Option<Switch> {
    let body = comment.trim_start_matches(['/', '*', '#', ' ', '\t']);
    let setting = body.strip_prefix("fmt:")?.trim_start();
    match setting.split(|c: char| !c.is_ascii_alphanumeric()).next()? {
        "off" => Some(Switch::Off),
        "on" => Some(Switch::On),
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
