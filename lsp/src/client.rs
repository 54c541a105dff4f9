//! What the editor said about itself.

use mote_syntax::ColumnUnit;
use serde_json::Value;
use tower_lsp::lsp_types::{InitializeParams, PositionEncodingKind};

/// How the editor takes code actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ActionForm {
    /// With their edits inside.
    Literal,
    /// As commands, each of which has the server ask for its edit.
    Command,
    Unsupported,
}

/// The capabilities that change what the server sends. The default is an editor that has none.
#[derive(Debug)]
pub(crate) struct Profile {
    pub(crate) column_unit: ColumnUnit,
    process_id: Option<u32>,
    pub(crate) pulls_diagnostics: bool,
    /// Whether the editor can be asked to fetch these again.
    pub(crate) refreshes_diagnostics: bool,
    pub(crate) refreshes_tokens: bool,
    pub(crate) refreshes_hints: bool,
    pub(crate) hover_markdown: bool,
    pub(crate) completion_markdown: bool,
    pub(crate) signature_markdown: bool,
    pub(crate) snippets: bool,
    pub(crate) label_offsets: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) related_information: bool,
    pub(crate) fades_code: bool,
    pub(crate) action_form: ActionForm,
    pub(crate) preferred_actions: bool,
    pub(crate) prepares_rename: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) creates_files: bool,
    /// Whether the editor can be asked to tell of changes on disk.
    pub(crate) watches_files: bool,
    /// Whether the editor copes with kinds that the protocol's first version did not have.
    pub(crate) newer_completion_kinds: bool,
    pub(crate) newer_document_symbol_kinds: bool,
    pub(crate) newer_workspace_symbol_kinds: bool,
    pub(crate) max_folds: Option<usize>,
    /// The `ruleUrl` initialization option: where a rule is explained, with `{rule}` for its name.
    pub(crate) rule_url: Option<String>,
    /// The `saveCommand` initialization option: the editor's command that saves the file at a URI.
    pub(crate) save_command: Option<String>,
    /// The `workspaceDiagnostics` initialization option.
    pub(crate) checks_closed_files: bool,
}

impl Default for Profile {
    fn default() -> Self {
        Self::new(&InitializeParams::default())
    }
}

impl Profile {
    pub(crate) fn new(params: &InitializeParams) -> Self {
        let capabilities = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let lists = |path, item: &str| {
            capabilities
                .pointer(path)
                .and_then(Value::as_array)
                .is_some_and(|it| it.contains(&item.into()))
        };
        let has = |path| {
            capabilities
                .pointer(path)
                .is_some_and(|it| !matches!(it, Value::Null | Value::Bool(false)))
        };
        // An editor lists formats in its order of preference.
        let prefers_markdown =
            |path| capabilities.pointer(path).is_some_and(|formats| formats[0] == "markdown");
        let option = |name| params.initialization_options.as_ref()?.get(name);
        let text_option = |name| Some(option(name)?.as_str()?.to_owned());
        let action_form = if has("/textDocument/codeAction/codeActionLiteralSupport") {
            ActionForm::Literal
        } else if has("/workspace/applyEdit") {
            ActionForm::Command
        } else {
            ActionForm::Unsupported
        };
        Self {
            column_unit: if lists("/general/positionEncodings", "utf-8") {
                ColumnUnit::Utf8
            } else {
                ColumnUnit::Utf16
            },
            // An editor in another process namespace cannot be watched.
            process_id: params.process_id.filter(|&id| is_running(id)),
            pulls_diagnostics: has("/textDocument/diagnostic"),
            // The transport has moved `diagnostics` to the key that lsp-types reads.
            refreshes_diagnostics: has("/workspace/diagnostic/refreshSupport"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            hover_markdown: prefers_markdown("/textDocument/hover/contentFormat"),
            completion_markdown: prefers_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            signature_markdown: prefers_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            related_information: has("/textDocument/publishDiagnostics/relatedInformation"),
            fades_code: has("/textDocument/publishDiagnostics/tagSupport"),
            action_form,
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            creates_files: lists("/workspace/workspaceEdit/resourceOperations", "create"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            newer_completion_kinds: has("/textDocument/completion/completionItemKind/valueSet"),
            newer_document_symbol_kinds: has("/textDocument/documentSymbol/symbolKind/valueSet"),
            newer_workspace_symbol_kinds: has("/workspace/symbol/symbolKind/valueSet"),
            max_folds: capabilities
                .pointer("/textDocument/foldingRange/rangeLimit")
                .and_then(|it| it.as_u64()?.try_into().ok()),
            rule_url: text_option("ruleUrl"),
            save_command: text_option("saveCommand"),
            checks_closed_files: option("workspaceDiagnostics") != Some(&Value::Bool(false)),
        }
    }

    pub(crate) fn position_encoding(&self) -> PositionEncodingKind {
        if self.column_unit == ColumnUnit::Utf8 {
            PositionEncodingKind::UTF8
        } else {
            PositionEncodingKind::UTF16
        }
    }

    pub(crate) fn is_alive(&self) -> bool {
        self.process_id.is_none_or(is_running)
    }
}

#[cfg(unix)]
fn is_running(process_id: u32) -> bool {
    use rustix::process::{Pid, test_kill_process};
    let pid = i32::try_from(process_id).ok().and_then(Pid::from_raw);
    pid.is_some_and(|pid| test_kill_process(pid) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere, the end of the input is the only sign that the editor has gone.
#[cfg(not(unix))]
fn is_running(_process_id: u32) -> bool {
    true
}
