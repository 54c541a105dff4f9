//! Adding a statement in the layout of its neighbours.

use mote_syntax::{Edit, SyntaxKind, TextRange, TextSize};

use crate::Analysis;

/// Inserts `statement` after the one at `sibling`: on a line indented alike, if that starts its own.
pub(crate) fn statement_after(analysis: &Analysis, sibling: TextRange, statement: &str) -> Edit {
    let before = &analysis.text[..sibling.start().into()];
    let Some(line_above) = before.trim_end_matches([' ', '\t']).strip_suffix('\n') else {
        return Edit::insert(sibling.end(), format!(" {statement}"));
    };
    let new_line = &before[line_above.trim_end_matches('\r').len()..];
    Edit::insert(end_of_comments(analysis, sibling.end()), format!("{new_line}{statement}"))
}

/// The end of the comments that follow `offset` on its line. They are about the code before them.
fn end_of_comments(analysis: &Analysis, offset: TextSize) -> TextSize {
    let tree = &analysis.tree;
    let tokens = std::iter::successors(tree.token_at(offset), |it| tree.token_at(it.range().end()));
    tokens
        .take_while(|it| it.kind().is_trivia() && !it.text().contains(['\n', '\r']))
        .filter(|it| it.kind() != SyntaxKind::Whitespace)
        .last()
        .map_or(offset, |comment| comment.range().end())
}
