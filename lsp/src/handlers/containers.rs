//! Requests about a container itself, such as those on the bindings of a UI file. Each also asks
//! the script at that place, if there is one.

use std::path::PathBuf;

use mote_syntax::{TextRange, TextSize};
use tower_lsp::lsp_types::*;

use super::{assistance, navigation};
use crate::{
    document::Document,
    workspace::{Workspace, real_path},
};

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

pub(crate) fn definition(
    workspace: &Workspace,
    document: &Document,
    position: Position,
) -> Option<GotoDefinitionResponse> {
    let location = |(path, range): (PathBuf, TextRange)| {
        if path.as_os_str().is_empty() {
            return Some(document.location(range));
        }
        let path = document.path()?.parent()?.join(path);
        if document.real_path() == Some(real_path(&path)) {
            return Some(document.location(range));
        }
        let file = workspace.read(&Url::from_file_path(path).ok()?)?;
        // The file may have changed since it was indexed.
        let is_there = file.text().get(std::ops::Range::<usize>::from(range)).is_some();
        Some(file.location(if is_there { range } else { TextRange::default() }))
    };
    let offset = document.positions().offset(position);
    let places = document.contents().into_iter().flat_map(|it| it.definitions(offset));
    let mut found: Vec<Location> = places.filter_map(location).collect();
    match found.len() {
        0 => in_script(document, position, |it, at| navigation::definition(workspace, it, at)),
        1 => found.pop().map(Into::into),
        _ => Some(found.into()),
    }
}
