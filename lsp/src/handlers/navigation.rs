//! Definition, references, links and highlights.

use std::sync::Arc;

use mote_analyzer::ide::Site;
use mote_project::Projects;
use mote_syntax::{LineIndex, TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::{
    convert::Positions,
    document::Document,
    workspace::{Workspace, scripts},
};

pub(crate) fn definition(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
) -> Option<GotoDefinitionResponse> {
    let location = |site: Site<'_>| match site.package {
        Some(package) => Some(workspace.package(package)?.location(site.range)),
        None => Some(document.location(site.range)),
    };
    let declarations = document.analysis()?.declarations_at(offset).into_iter();
    let mut found: Vec<_> = declarations.filter_map(location).collect();
    found.extend(host_entry(document, offset));
    if found.len() > 1 { Some(found.into()) } else { found.pop().map(Into::into) }
}

/// Where the description of the host has the name at `offset`.
fn host_entry(document: &Document, offset: TextSize) -> Option<Location> {
    let name = document.analysis()?.host_name_at(offset)?;
    let entry = Projects::default().host_entry(&document.path()?, name)?;
    let key = TextRange::new(entry.key.start.try_into().ok()?, entry.key.end.try_into().ok()?);
    let lines = LineIndex::new(&entry.text);
    let range = Positions::new(&entry.text, &lines, document.profile.column_unit).range(key);
    Some(Location::new(Url::from_file_path(entry.path).ok()?, range))
}

pub(crate) fn references(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
    with_declaration: bool,
) -> Option<Vec<Location>> {
    let others = possible_users(workspace, document, offset).unwrap_or_default();
    let documents: Vec<_> = [document].into_iter().chain(others.iter().map(|it| &**it)).collect();
    let mut found = Vec::new();
    for (document, mut uses) in documents.iter().zip(scripts(&documents)?.references(offset)) {
        uses.retain(|it| with_declaration || !it.is_declaration);
        found.extend(uses.iter().map(|it| document.location(it.range)));
    }
    Some(found)
}

/// The other scripts that may declare or use the name at `offset`.
fn possible_users(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
) -> Option<Vec<Arc<Document>>> {
    let analysis = document.analysis()?;
    let declarations = analysis.declarations_at(offset);
    let homes: Vec<_> = declarations.iter().filter_map(|it| it.package).collect();
    if homes.is_empty() && !analysis.is_exported_at(offset) && !analysis.is_member_at(offset) {
        return None;
    }
    let name = &analysis.text[analysis.occurrence_at(offset)?.range];
    let mut users = workspace.others_with(document, name);
    // A package need not be in the workspace.
    for home in homes.into_iter().filter_map(|it| workspace.package(it)) {
        if users.iter().all(|it| it.real_path() != home.real_path()) {
            users.insert(0, home);
        }
    }
    users.retain(|it| it.analysis().is_some());
    Some(users)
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
