//! Requests about a container itself, such as those on the bindings of a UI file. Each also asks
//! the script at that place, if there is one.

use mote_syntax::TextSize;
use tower_lsp::lsp_types::*;

use super::assistance;
use crate::document::Document;

/// Asks the script at `position`, which is the document itself unless that is a container.
pub(crate) fn in_script<T>(
    document: &Document,
    position: Position,
    query: impl FnOnce(&Document, TextSize) -> Option<T>,
) -> Option<T> {
    let view = document.view_at(position);
    let script = view.as_ref().unwrap_or(document);
    query(script, script.positions().offset(position))
}

pub(crate) fn hover(document: &Document, position: Position) -> Option<Hover> {
    let offset = document.positions().offset(position);
    let Some(contents) = document.contents() else { return assistance::hover(document, offset) };
    match contents.hover(offset) {
        Some(name) => assistance::hover_with(document, offset, "text", Some(name)),
        None => in_script(document, position, assistance::hover)
            .or_else(|| assistance::hover_with(document, offset, "text", None)),
    }
}

pub(crate) fn completion(document: &Document, position: Position) -> Option<CompletionResponse> {
    let offset = document.positions().offset(position);
    let of_script = in_script(document, position, assistance::completion);
    let Some((word, found)) = document.contents().and_then(|it| it.completions(offset)) else {
        return of_script;
    };
    let range = document.positions().range(word);
    let mut items = assistance::completion_items(document, word, found);
    for item in &mut items {
        // To an editor, a word of XML ends elsewhere. These names come before the script's.
        item.text_edit = Some(TextEdit::new(range, item.label.clone()).into());
        item.sort_text = item.sort_text.take().map(|rank| format!(" {rank}"));
    }
    Some(match of_script {
        Some(CompletionResponse::List(list)) => {
            CompletionList { items: [items, list.items].concat(), ..list }.into()
        }
        Some(CompletionResponse::Array(more)) => [items, more].concat().into(),
        None => items.into(),
    })
}
