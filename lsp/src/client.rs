//! What the editor said about itself.

use mote_syntax::ColumnUnit;
use serde_json::Value;
use tower_lsp::lsp_types::{InitializeParams, PositionEncodingKind};

/// The capabilities that change what the server sends. The default is an editor that has none.
#[derive(Debug)]
pub(crate) struct Profile {
    pub(crate) column_unit: ColumnUnit,
    process_id: Option<u32>,
    pub(crate) pulls_diagnostics: bool,
    /// Whether the editor can be asked to fetch these again.
    pub(crate) refreshes_tokens: bool,
    pub(crate) refreshes_hints: bool,
    pub(crate) hover_markdown: bool,
    pub(crate) completion_markdown: bool,
    pub(crate) signature_markdown: bool,
    pub(crate) snippets: bool,
    pub(crate) label_offsets: bool,
    pub(crate) nested_symbols: bool,
    /// The `ruleUrl` initialization option: where a rule is explained, with `{rule}` for its name.
    pub(crate) rule_url: Option<String>,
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
        Self {
            column_unit: if lists("/general/positionEncodings", "utf-8") {
                ColumnUnit::Utf8
            } else {
                ColumnUnit::Utf16
            },
            // An editor in another process namespace cannot be watched.
            process_id: params.process_id.filter(|&id| is_running(id)),
            pulls_diagnostics: has("/textDocument/diagnostic"),
            refreshes_tokens: has("/workspace/semanticTokens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            hover_markdown: lists("/textDocument/hover/contentFormat", "markdown"),
            completion_markdown: lists(
                "/textDocument/completion/completionItem/documentationFormat",
                "markdown",
            ),
            signature_markdown: lists(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
                "markdown",
            ),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            label_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            rule_url: params
                .initialization_options
                .as_ref()
                .and_then(|it| Some(it.get("ruleUrl")?.as_str()?.to_owned())),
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
