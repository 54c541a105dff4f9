//! The comments that document a declaration.

use mote_syntax::{SyntaxKind, TextRange, TextSize, Tree};

/// The comments directly above the line of `offset`, or else the one that ends that line.
pub(crate) fn doc_comment(text: &str, tree: &Tree, offset: TextSize) -> String {
    let comments = tree.comments();
    let line_start = |offset: TextSize| {
        TextSize::new(text[..offset.into()].rfind('\n').map_or(0, |end| end as u32 + 1))
    };
    let (before, after) =
        comments.split_at(comments.partition_point(|it| it.end() <= line_start(offset)));
    let is_prose = |comment: &TextRange| {
        tree.token_at(comment.start()).is_some_and(|it| it.kind() != SyntaxKind::Directive)
    };
    let mut top = line_start(offset);
    let is_directly_above = |comment: &&TextRange| {
        let stands_alone =
            text[TextRange::new(line_start(comment.start()), comment.start())].trim().is_empty();
        let gap = &text[TextRange::new(comment.end(), top.max(comment.end()))];
        top = line_start(comment.start());
        stands_alone && is_prose(comment) && gap.trim().is_empty() && gap.matches('\n').count() == 1
    };
    let above = &before[before.len() - before.iter().rev().take_while(is_directly_above).count()..];
    let is_on_line = |comment: &&TextRange| {
        is_prose(comment) && comment.start() > offset && line_start(comment.start()) <= offset
    };
    let chosen = if above.is_empty() {
        after.first().filter(is_on_line).map_or(&[][..], std::slice::from_ref)
    } else {
        above
    };
    let lines = chosen.iter().flat_map(|&comment| text[comment].trim_end_matches("*/").lines());
    let lines = lines
        .filter(|line| !line.starts_with("#!"))
        .map(|line| line.trim().trim_start_matches(['/', '*', '#']).trim());
    let prose: Vec<_> =
        lines.filter(|line| !line.starts_with("mote:") && !line.starts_with("fmt:")).collect();
    prose.join("\n").trim().to_owned()
}
