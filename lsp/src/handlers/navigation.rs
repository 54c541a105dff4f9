//! Definition, references, links and highlights.

use std::{path::PathBuf, sync::Arc};

use mote_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::{document::Document, workspace::Workspace};

/// A name that other files may use, where its package declares it.
pub(super) struct Export {
    pub(super) package: Arc<Document>,
    pub(super) path: PathBuf,
    pub(super) range: TextRange,
}

impl Export {
    fn at(workspace: &Workspace, document: &Document, offset: TextSize) -> Option<Self> {
        let analysis = document.analysis()?;
        let (path, text, range) = match analysis.origin_at(offset) {
            Some(origin) => {
                (origin.package.path.clone(), &origin.package.analysis.text, origin.range)
            }
            None if analysis.is_exported_at(offset) && !document.is_view() => {
                (document.path()?, &analysis.text, analysis.declaration_at(offset)?)
            }
            None => return None,
        };
        let package = workspace.document(&path, text, Some(analysis.environment.language))?;
        Some(Self { package, path, range })
    }

    /// As [`Self::at`], unless the name is that of the package itself.
    pub(super) fn member_at(
        workspace: &Workspace,
        document: &Document,
        offset: TextSize,
    ) -> Option<Self> {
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
