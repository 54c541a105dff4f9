//! The call hierarchy.

use std::sync::Arc;

use mote_analyzer::ide::{Callable, Calls};
use mote_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::{
    document::Document,
    workspace::{Workspace, real_path},
};

/// The item for a function that `document` names, or for its top level.
fn item(
    workspace: &Workspace,
    document: &Document,
    callable: Option<&Callable>,
) -> Option<CallHierarchyItem> {
    let package = callable.and_then(|it| workspace.package(it.package.as_ref()?));
    let document = package.as_deref().unwrap_or(document);
    let (name, kind, range, name_range) = match callable {
        Some(it) => {
            let kind = if it.is_method { SymbolKind::METHOD } else { SymbolKind::FUNCTION };
            (it.name.as_str(), kind, it.range, it.name_range)
        }
        None => (
            "(top level)",
            SymbolKind::FILE,
            document.analysis()?.tree.root().range(),
            TextRange::default(),
        ),
    };
    let [range, selection_range] = [range, name_range].map(|it| document.positions().range(it));
    Some(CallHierarchyItem {
        name: name.to_owned(),
        kind,
        tags: None,
        detail: None,
        uri: document.uri.clone(),
        range,
        selection_range,
        data: None,
    })
}

/// The name of the function that `item` is in `document`; `None` for the top level.
fn name_range(document: &Document, item: &CallHierarchyItem) -> Option<TextRange> {
    (item.kind != SymbolKind::FILE).then(|| document.positions().text_range(item.selection_range))
}

fn ranges(document: &Document, calls: &Calls) -> Vec<Range> {
    calls.ranges.iter().map(|&range| document.positions().range(range)).collect()
}

pub(crate) fn prepare(
    workspace: &Workspace,
    document: &Document,
    offset: TextSize,
) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![item(workspace, document, Some(&document.analysis()?.callable_at(offset)?))?])
}

pub(crate) fn incoming(
    workspace: &Workspace,
    home: &Document,
    to: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let wanted = name_range(home, to)?;
    let home_path = home.real_path();
    let importers: Vec<Arc<Document>> = workspace.others_with(home, &to.name);
    let own = [(home, None)].into_iter();
    let mut found = Vec::new();
    for (document, path) in own.chain(importers.iter().map(|it| (&**it, home_path.clone()))) {
        for calls in document.analysis().map(|it| it.calls()).unwrap_or_default() {
            let callee = &calls.callee;
            if callee.name_range == wanted
                && callee.package.as_ref().map(|it| real_path(&it.path)) == path
            {
                found.push(CallHierarchyIncomingCall {
                    from: item(workspace, document, calls.caller.as_ref())?,
                    from_ranges: ranges(document, &calls),
                });
            }
        }
    }
    Some(found)
}

pub(crate) fn outgoing(
    workspace: &Workspace,
    document: &Document,
    from: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let wanted = name_range(document, from);
    let calls = document.analysis()?.calls().into_iter();
    calls
        .filter(|it| it.caller.as_ref().map(|it| it.name_range) == wanted)
        .map(|it| {
            Some(CallHierarchyOutgoingCall {
                to: item(workspace, document, Some(&it.callee))?,
                from_ranges: ranges(document, &it),
            })
        })
        .collect()
}
