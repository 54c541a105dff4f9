//! Edits to documents, in the form that the editor takes.

use mote_syntax::Edit;
use tower_lsp::lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    WorkspaceEdit,
};

use crate::{client::Profile, document::Document};

/// With each document's version if possible, so that the editor can refuse edits that come too late.
pub(crate) fn workspace_edit<'a>(
    profile: &Profile,
    changes: impl IntoIterator<Item = (&'a Document, &'a [Edit])>,
) -> WorkspaceEdit {
    let changes = changes.into_iter().map(|(file, edits)| (file, file.positions().edits(edits)));
    if !profile.versioned_edits {
        return WorkspaceEdit::new(
            changes.map(|(file, edits)| (file.uri.clone(), edits)).collect(),
        );
    }
    let versioned = changes.map(|(file, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier {
            uri: file.uri.clone(),
            version: file.version,
        },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(versioned.collect())),
        ..WorkspaceEdit::default()
    }
}
