//! Definition, references, highlights and rename.

use std::{collections::HashMap, path::PathBuf, sync::Arc};

use mote_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::{document::Document, workspace::Workspace};

/// A name that other files may use, where its package declares it.
struct Export {
    package: Arc<Document>,
    path: PathBuf,
    range: TextRange,
}

impl Export {
    fn at(workspace: &Workspace, document: &Document, offset: TextSize) -> Option<Self> {
        let analysis = document.analysis()?;
        let (path, text, range) = match analysis.origin_at(offset) {
            Some(origin) => {
                (origin.package.path.clone(), &origin.package.analysis.text, origin.range)
            }
            None if analysis.hir.is_package => {
                (document.path()?, &analysis.text, analysis.declaration_at(offset)?)
            }
            None => return None,
        };
        Some(Self { package: workspace.closed(&path, text)?, path, range })
    }

    /// As [`Self::at`], unless the name is that of the package itself.
    fn member_at(workspace: &Workspace, document: &Document, offset: TextSize) -> Option<Self> {
        Self::at(workspace, document, offset).filter(|it| !it.range.is_empty())
    }

    fn possible_users(&self, workspace: &Workspace) -> impl Iterator<Item = Arc<Document>> {
        workspace.documents(|text| text.contains(&self.package.text()[self.range]))
    }
}

pub(crate) fn definition(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
) -> Option<GotoDefinitionResponse> {
    Some(
        match Export::at(workspace, document, offset) {
            Some(export) => export.package.location(export.range),
            None => document.location(document.analysis()?.declaration_at(offset)?),
        }
        .into(),
    )
}

pub(crate) fn references(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
    with_declaration: bool,
) -> Option<Vec<Location>> {
    let export = Export::member_at(workspace, document, offset);
    let (home, offset) =
        export.as_ref().map_or((document, offset), |it| (&it.package, it.range.start()));
    let own = home.analysis()?.references_at(offset).into_iter();
    let mut found: Vec<_> = own
        .filter(|it| with_declaration || !it.is_declaration)
        .map(|it| home.location(it.range))
        .collect();
    if let Some(export) = &export {
        for user in export.possible_users(workspace) {
            let uses =
                user.analysis().into_iter().flat_map(|it| it.uses_of(&export.path, export.range));
            found.extend(uses.map(|it| user.location(it.range)));
        }
    }
    Some(found)
}

/// From each `#include` to its file.
pub(crate) fn links(document: &Document) -> Option<Vec<DocumentLink>> {
    let includes = document.analysis()?.expanded.iter().flat_map(|it| &it.expansion.includes);
    let links = includes.filter_map(|it| {
        let target = Some(Url::from_file_path(it.files.first()?).ok()?);
        Some(DocumentLink {
            range: document.positions().range(it.range),
            target,
            tooltip: None,
            data: None,
        })
    });
    Some(links.collect())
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
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
    new_name: &str,
) -> Option<Result<WorkspaceEdit, String>> {
    let Some(export) = Export::member_at(workspace, document, offset) else {
        return Some(
            document
                .analysis()?
                .rename(offset, new_name)
                .map(|edits| document.workspace_edit(&edits)),
        );
    };
    let own =
        (export.package.clone(), export.package.analysis()?.rename(export.range.start(), new_name));
    let others = export.possible_users(workspace).filter_map(|user| {
        let edits = user.analysis()?.rename_uses(&export.path, export.range, new_name);
        edits.as_ref().map_or(true, |it| !it.is_empty()).then_some((user, edits))
    });
    let changes = [own]
        .into_iter()
        .chain(others)
        .map(|(file, edits)| Ok((file.uri.clone(), file.positions().edits(&edits?))));
    Some(changes.collect::<Result<HashMap<_, _>, String>>().map(WorkspaceEdit::new))
}
