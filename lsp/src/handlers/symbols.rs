//! The symbols of a document and of the workspace.

use mote_analyzer::ide::{NameKind, OutlineItem};
use tower_lsp::lsp_types::*;

use crate::{document::Document, workspace::Workspace};

/// Editors ask again as the query grows, so more than the best matches would only be slower.
const MAX_WORKSPACE_SYMBOLS: usize = 1000;

fn kind(item: &OutlineItem, knows_newer: bool) -> SymbolKind {
    match item.kind {
        NameKind::Function => SymbolKind::FUNCTION,
        NameKind::Constant => SymbolKind::CONSTANT,
        NameKind::Struct if knows_newer => SymbolKind::STRUCT,
        NameKind::Struct => SymbolKind::CLASS,
        NameKind::Module => SymbolKind::NAMESPACE,
        NameKind::Field => SymbolKind::FIELD,
        _ => SymbolKind::VARIABLE,
    }
}

#[expect(deprecated, reason = "the protocol's types still have a `deprecated` field")]
fn flat(
    document: &Document,
    items: &[OutlineItem],
    item: &OutlineItem,
    knows_newer: bool,
) -> SymbolInformation {
    let container_name = item.parent.map(|parent| items[parent].name.clone());
    SymbolInformation {
        name: item.name.clone(),
        kind: kind(item, knows_newer),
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
            kind: kind(item, document.profile.newer_document_symbol_kinds),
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
    let knows_newer = document.profile.newer_document_symbol_kinds;
    Some(match document.profile.nested_symbols {
        true => nested(document, &items).into(),
        false => items
            .iter()
            .map(|item| flat(document, &items, item, knows_newer))
            .collect::<Vec<_>>()
            .into(),
    })
}

/// The functions and top-level names, in open documents and in the folders' files, that match
/// `query`: the best first.
pub(crate) fn of_workspace(query: &str, workspace: &Workspace) -> Vec<SymbolInformation> {
    let knows_newer = workspace.profile.newer_workspace_symbol_kinds;
    let mut found = Vec::new();
    for document in workspace.documents(|_| true) {
        let items = document.analysis().map(|it| it.outline()).unwrap_or_default();
        for item in items.iter().filter(|it| it.parent.is_none() || it.kind == NameKind::Function) {
            if let Some(fit) = Fit::of(query, &item.name) {
                found.push((fit, flat(&document, &items, item, knows_newer)));
            }
        }
    }
    found.sort_by_key(|(fit, symbol)| (*fit, symbol.name.len()));
    found.into_iter().map(|(_, symbol)| symbol).take(MAX_WORKSPACE_SYMBOLS).collect()
}

/// How a name matches a query, from best to worst. All but the first are in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    Prefix,
    /// `rp` for `read_pin` or `readPin`.
    Initials,
    Substring,
    /// The letters stand in the name in order.
    Scattered,
}

impl Fit {
    fn of(query: &str, name: &str) -> Option<Self> {
        if query == name {
            return Some(Self::Exact);
        }
        let query = query.to_lowercase();
        let lowercase = name.to_lowercase();
        let mut letters = lowercase.chars();
        if !query.chars().all(|wanted| letters.any(|letter| letter == wanted)) {
            None
        } else if lowercase.starts_with(&query) {
            Some(Self::Prefix)
        } else if initials(name).starts_with(&query) {
            Some(Self::Initials)
        } else if lowercase.contains(&query) {
            Some(Self::Substring)
        } else {
            Some(Self::Scattered)
        }
    }
}

fn initials(name: &str) -> String {
    let pairs = std::iter::once('_').chain(name.chars()).zip(name.chars());
    let starts_word = |&(before, letter): &(char, char)| {
        letter != '_' && (before == '_' || before.is_lowercase() && letter.is_uppercase())
    };
    pairs.filter(starts_word).flat_map(|(_, letter)| letter.to_lowercase()).collect()
}
