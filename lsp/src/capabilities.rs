//! What the server tells the editor that it can do.

use tower_lsp::lsp_types::*;

use crate::{
    client::{ActionForm, Profile},
    handlers::{actions, decorations, modes},
};

/// Asks to be told of every file. Any may be a script, by its `#!` line or by `mote.toml`, and the
/// removal of a folder is told under the folder's name alone.
pub(crate) fn file_watcher() -> Registration {
    Registration {
        id: "files".to_owned(),
        method: "workspace/didChangeWatchedFiles".to_owned(),
        register_options: Some(serde_json::json!({ "watchers": [{ "globPattern": "**/*" }] })),
    }
}

pub(crate) fn of_server(profile: &Profile) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let characters =
        |characters: &[&str]| Some(characters.iter().map(ToString::to_string).collect());
    let tokens = SemanticTokensOptions {
        legend: decorations::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    let rename = if profile.prepares_rename {
        OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })
    } else {
        OneOf::Left(true)
    };
    let code_actions = match profile.action_form {
        ActionForm::Literal => CodeActionOptions {
            code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, actions::FIX_ALL]),
            ..Default::default()
        }
        .into(),
        ActionForm::Command => true.into(),
        ActionForm::Unsupported => false.into(),
    };
    let mut commands = vec![modes::RECORD_MODE.to_owned()];
    if profile.action_form == ActionForm::Command {
        commands.insert(0, actions::APPLY_EDIT.to_owned());
    }
    let commands = (profile.action_form != ActionForm::Unsupported)
        .then(|| ExecuteCommandOptions { commands, ..Default::default() });
    ServerCapabilities {
        position_encoding: Some(profile.position_encoding()),
        text_document_sync: Some(sync.into()),
        diagnostic_provider: Some(DiagnosticServerCapabilities::Options(DiagnosticOptions {
            inter_file_dependencies: true,
            ..Default::default()
        })),
        document_link_provider: Some(DocumentLinkOptions {
            resolve_provider: None,
            work_done_progress_options: Default::default(),
        }),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters(&[".", ":"]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(&["(", ","]),
            retrigger_characters: characters(&[")"]),
            ..Default::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(rename),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(code_actions),
        execute_command_provider: commands,
        semantic_tokens_provider: Some(tokens.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        call_hierarchy_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: "}".to_owned(),
            more_trigger_character: characters(&[";"]),
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: None,
        }),
        ..ServerCapabilities::default()
    }
}
