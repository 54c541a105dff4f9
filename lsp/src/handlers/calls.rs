//! The call hierarchy.

use mote_analyzer::ide::{Callable, Calls};
use mote_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use crate::document::Document;

/// The item for a function, or for the top level.
fn item(document: &Document, callable: Option<&Callable>) -> Option<CallHierarchyItem> {
    let (name, kind, range, name_range) = match callable {
        Some(it) => (it.name.as_str(), SymbolKind::FUNCTION, it.range, it.name_range),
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

fn callable(document: &Document, item: &CallHierarchyItem) -> Option<Callable> {
    document
        .analysis()?
        .callable_at(document.positions().offset(item.selection_range.start))
        .filter(|_| item.kind != SymbolKind::FILE)
}

fn ranges(document: &Document, calls: &Calls) -> Vec<Range> {
    calls.ranges.iter().map(|&range| document.positions().range(range)).collect()
}

pub(crate) fn prepare(document: &Document, offset: TextSize) -> Option<Vec<CallHierarchyItem>> {
    Some(vec![item(document, Some(&document.analysis()?.callable_at(offset)?))?])
}

pub(crate) fn incoming(
    document: &Document,
    to: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyIncomingCall>> {
    let callee = callable(document, to);
    let calls =
        document.analysis()?.calls().into_iter().filter(|it| Some(&it.callee) == callee.as_ref());
    calls
        .map(|it| {
            Some(CallHierarchyIncomingCall {
                from: item(document, it.caller.as_ref())?,
                from_ranges: ranges(document, &it),
            })
        })
        .collect()
}

pub(crate) fn outgoing(
    document: &Document,
    from: &CallHierarchyItem,
) -> Option<Vec<CallHierarchyOutgoingCall>> {
    let caller = callable(document, from);
    let calls = document.analysis()?.calls().into_iter().filter(|it| it.caller == caller);
    calls
        .map(|it| {
            Some(CallHierarchyOutgoingCall {
                to: item(document, Some(&it.callee))?,
                from_ranges: ranges(document, &it),
            })
        })
        .collect()
}
