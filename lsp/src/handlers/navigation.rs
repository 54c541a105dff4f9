//! Definition, references, highlights and rename.

use mote_syntax::TextSize;
use tower_lsp::lsp_types::*;

use crate::document::Document;

pub(crate) fn definition(document: &Document, offset: TextSize) -> Option<GotoDefinitionResponse> {
    Some(document.location(document.analysis()?.declaration_at(offset)?).into())
}

pub(crate) fn references(
    document: &Document,
    offset: TextSize,
    with_declaration: bool,
) -> Option<Vec<Location>> {
    let found = document.analysis()?.references_at(offset).into_iter();
    Some(
        found
            .filter(|it| with_declaration || !it.is_declaration)
            .map(|it| document.location(it.range))
            .collect(),
    )
}

pub(crate) fn highlights(document: &Document, offset: TextSize) -> Option<Vec<DocumentHighlight>> {
    let highlights =
        document.analysis()?.references_at(offset).into_iter().map(|it| DocumentHighlight {
            range: document.positions().range(it.range),
            kind: Some(if it.is_write {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            }),
        });
    Some(highlights.collect())
}

pub(crate) fn prepare_rename(
    document: &Document,
    offset: TextSize,
) -> Option<Result<PrepareRenameResponse, String>> {
    let analysis = document.analysis().filter(|it| it.occurrence_at(offset).is_some())?;
    Some(
        analysis
            .prepare_rename(offset)
            .map(|range| PrepareRenameResponse::Range(document.positions().range(range))),
    )
}

pub(crate) fn rename(
    document: &Document,
    offset: TextSize,
    new_name: &str,
) -> Option<Result<WorkspaceEdit, String>> {
    Some(document.analysis()?.rename(offset, new_name).map(|edits| document.workspace_edit(&edits)))
}
