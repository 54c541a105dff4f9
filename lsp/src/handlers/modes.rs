//! The quick fix that records a script's mode in `mote.toml`.

use mote_project::Draft;
use mote_syntax::{Language, LineIndex};
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::actions::changed_lines;
use crate::{convert::Positions, document::Document};

/// The command that has the server write the file. Its arguments are a script's URI and a mode's id.
pub(crate) const RECORD_MODE: &str = "mote.recordMode";

pub(crate) fn draft(document: &Document, mode: Language) -> Option<Draft> {
    let path = document.path()?;
    let folder = document.working_folder().or(path.parent())?;
    Draft::recording_mode(&path, mode, folder).ok()
}

pub(super) fn action(document: &Document, mode: Language) -> Option<CodeAction> {
    let (draft, profile) = (draft(document, mode)?, &document.profile);
    let title = format!("Record in mote.toml that this script is {mode}");
    let command =
        |name: &str, arguments| Command::new(title.clone(), name.to_owned(), Some(arguments));
    let uri = Url::from_file_path(&draft.path).ok()?;
    let (edit, command) = if draft.old_text().is_none() && !profile.creates_files {
        (None, Some(command(RECORD_MODE, vec![json!(document.uri), json!(mode.id())])))
    } else {
        // The setting counts once it is on disk.
        let save = profile.save_command.as_ref().map(|name| command(name, vec![json!(uri)]));
        (Some(edit(document, &draft, uri)), save)
    };
    Some(CodeAction {
        title,
        kind: Some(CodeActionKind::QUICKFIX),
        edit,
        command,
        ..CodeAction::default()
    })
}

fn edit(document: &Document, draft: &Draft, uri: Url) -> WorkspaceEdit {
    let old = draft.old_text().unwrap_or_default();
    let lines = LineIndex::new(old);
    let positions = Positions::new(old, &lines, document.profile.column_unit);
    let edits = positions.edits(&changed_lines(old, &draft.new_text()));
    if draft.old_text().is_some() {
        return WorkspaceEdit::new([(uri, edits)].into());
    }
    let create = CreateFile { uri: uri.clone(), options: None, annotation_id: None };
    let fill = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    let steps = vec![
        DocumentChangeOperation::Op(ResourceOp::Create(create)),
        DocumentChangeOperation::Edit(fill),
    ];
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Operations(steps)),
        ..WorkspaceEdit::default()
    }
}
