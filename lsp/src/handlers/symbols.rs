//! The symbols of a document and of the workspace.

use std::sync::Arc;

use mote_analyzer::ide::{NameKind, OutlineItem};
use tower_lsp::lsp_types::*;

use crate::{document::Document, workspace::Workspace};

/// Editors ask again as the query grows, so a longer answer would only be slower.
const MAX_WORKSPACE_SYMBOLS: usize = 1000;

fn kind(item: &OutlineItem) -> SymbolKind {
    match item.kind {
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Constant => SymbolKind::CONSTANT,
        NameKind::Struct => SymbolKind::STRUCT,
        NameKind::Module => SymbolKind::NAMESPACE,
        NameKind::Field => SymbolKind::FIELD,
        _ => SymbolKind::VARIABLE,
    }
}

#[expect(deprecated, reason = "the protocol's types still have a `deprecated` field")]
fn flat(document: &Document, items: &[OutlineItem], item: &OutlineItem) -> SymbolInformation {
    let container_name = item.parent.map(|parent| items[parent].name.clone());
    SymbolInformation {
        name: item.name.clone(),
        kind: kind(item),
        tags: None,
        deprecated: None,
        location: document.location(item.range),
        container_name,
    }
}

#[expect(deprecated, reason = "the protocol's types still have a `deprecated` field")]
fn nested(document: &Document, items: &[OutlineItem]) -> Vec<DocumentSymbol> {
    let positions = document.positions();
    // A child comes after its parent, so going backwards finds each item's children complete.
    let mut children = vec![Vec::new(); items.len() + 1];
    for (index, item) in items.iter().enumerate().rev() {
        let own: Vec<_> = children[index + 1].drain(..).rev().collect();
        children[item.parent.map_or(0, |parent| parent + 1)].push(DocumentSymbol {
            name: item.name.clone(),
            detail: Some(item.detail.clone()),
            kind: kind(item),
            tags: None,
            deprecated: None,
            range: positions.range(item.range),
            selection_range: positions.range(item.name_range),
            children: Some(own).filter(|own| !own.is_empty()),
        });
    }
    children.swap_remove(0).into_iter().rev().collect()
}

pub(crate) fn of_document(document: &Document) -> Option<DocumentSymbolResponse> {
    let items = document.analysis()?.outline();
    Some(match document.profile.nested_symbols {
        true => nested(document, &items).into(),
        false => items.iter().map(|item| flat(document, &items, item)).collect::<Vec<_>>().into(),
    })
}

/// The functions and top-level names, in open documents and in the folders' files, that match `query`.
pub(crate) fn of_workspace(query: &str, workspace: &Workspace) -> Vec<SymbolInformation> {
    let matching = |document: Arc<Document>| {
        let items = document.analysis().map(|it| it.outline()).unwrap_or_default();
        let wanted = items.iter().filter(|it| {
            (it.parent.is_none() || it.kind == NameKind::Function) && matches(query, &it.name)
        });
        wanted.map(|item| flat(&document, &items, item)).collect::<Vec<_>>()
    };
    workspace.documents(|_| true).flat_map(matching).take(MAX_WORKSPACE_SYMBOLS).collect()
}

/// Whether the letters of `query` stand in `name` in order, in any case.
fn matches(query: &str, name: &str) -> bool {
    let mut letters = name.chars();
    query.chars().all(|wanted| letters.any(|letter| letter.eq_ignore_ascii_case(&wanted)))
}
