//! The protocol's methods. Each reads or changes the session at once, and computes on a snapshot.

use std::{collections::HashSet, path::PathBuf, sync::Arc};

use mote_project::Projects;
use mote_syntax::TextSize;
use serde_json::Value;
use tower_lsp::{
    Client, LanguageServer,
    jsonrpc::{Error, ErrorCode, Result},
    lsp_types::*,
};

use crate::{
    capabilities,
    client::Profile,
    closed_files,
    convert::file_path,
    document::Document,
    handlers::{
        actions, assistance, calls, colours, containers, decorations, diagnostics, formatting,
        modes, navigation, rename, symbols,
    },
    publisher,
    session::Session,
    workspace::Workspace,
};

pub(crate) struct Server {
    client: Client,
    session: Session,
}

/// Runs `work` on another thread, unless the request has been cancelled by then. A panic in it
/// fails this request alone.
async fn compute<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let (sender, receiver) = tokio::sync::oneshot::channel();
    tokio::task::spawn_blocking(move || {
        if !sender.is_closed() {
            _ = sender.send(work());
        }
    });
    receiver.await.map_err(|_| Error::internal_error())
}

/// The error that an editor shows to its user.
fn failure(reason: String) -> Error {
    const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);
    Error { code: REQUEST_FAILED, message: reason.into(), data: None }
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| file_path(&folder.uri)).collect()
}

#[expect(deprecated, reason = "an old editor has only `rootPath`")]
fn initial_folders(params: &InitializeParams) -> Vec<PathBuf> {
    match (&params.workspace_folders, &params.root_uri) {
        (Some(folders), _) if !folders.is_empty() => paths(folders),
        (_, Some(root)) => file_path(root).into_iter().collect(),
        _ => params.root_path.iter().map(PathBuf::from).collect(),
    }
}

impl Server {
    pub(crate) fn new(client: Client) -> Self {
        Self { client, session: Session::default() }
    }

    /// `mote/language`: the language that a folder's walk would take a file to be in, if any.
    pub(crate) async fn language(&self, params: Value) -> Result<Option<&'static str>> {
        let (Some(Ok(uri)), Some(text)) =
            (params["uri"].as_str().map(Url::parse), params["text"].as_str())
        else {
            return Err(Error::invalid_params("expected `uri` and `text`"));
        };
        let path = uri.to_file_path().unwrap_or_else(|()| uri.path().into());
        let projects = Projects::default();
        let settings =
            projects.settings(&path).unwrap_or_else(|_| projects.standard_settings(&path));
        Ok(settings
            .language_of(text)
            .filter(|_| settings.container().is_none())
            .map(|it| it.main_mode().id()))
    }

    /// `mote/colours`, for an open document.
    pub(crate) async fn colours(
        &self,
        params: TextDocumentIdentifier,
    ) -> Result<Option<colours::Colours>> {
        self.query(&params.uri, |it| Some(colours::of_embedded_scripts(it))).await
    }

    /// Picks up changes to configuration files, and tells whether the editor is still there.
    pub(crate) fn heartbeat(&self) -> bool {
        self.reload(Document::has_stale_settings);
        self.session.state().profile.is_alive()
    }

    /// Opens, replaces or closes a document, and refreshes those that import it.
    fn update(&self, uri: Url, document: Option<Document>) {
        let path = file_path(&uri);
        self.session.update(uri, document);
        if let Some(path) = path {
            self.reload(|it| it.depends_on(&path));
            self.session.state().closed_files.changed_in_editor(path);
        }
    }

    fn reload(&self, is_affected: impl Fn(&Document) -> bool) {
        let affected: Vec<_> =
            self.session.documents().into_iter().filter(|it| is_affected(it)).collect();
        if affected.is_empty() {
            return;
        }
        let workspace = self.session.workspace();
        for document in &affected {
            self.session.update(document.uri.clone(), Some(document.reloaded(&workspace)));
        }
        let (client, profile) = (self.client.clone(), self.session.state().profile.clone());
        // An editor that declines has merely to wait for the next edit.
        tokio::spawn(async move {
            tokio::join!(
                async {
                    profile.refreshes_diagnostics
                        && client.workspace_diagnostic_refresh().await.is_ok()
                },
                async {
                    profile.refreshes_tokens && client.semantic_tokens_refresh().await.is_ok()
                },
                async { profile.refreshes_hints && client.inlay_hint_refresh().await.is_ok() },
            )
        });
    }

    fn record_mode(&self, arguments: Vec<Value>) -> Result<()> {
        let draft = || {
            let (uri, mode): (Url, String) = serde_json::from_value(arguments.into()).ok()?;
            modes::draft(&*self.session.document(&uri)?, mode.parse().ok()?)
        };
        let draft =
            draft().ok_or_else(|| Error::invalid_params("expected an open file and a mode"))?;
        draft.save().map_err(|error| failure(error.to_string()))?;
        self.reload(Document::has_stale_settings);
        self.session.state().closed_files.check_everything();
        Ok(())
    }

    /// Answers from the document as it is now; with nothing, if it is not open.
    async fn query<T: Send + 'static>(
        &self,
        uri: &Url,
        query: impl FnOnce(&Document) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(document) = self.session.document(uri) else { return Ok(None) };
        compute(move || query(&document)).await
    }

    /// An item of the call hierarchy may be in a file that is not open.
    async fn query_item<T: Send + 'static>(
        &self,
        item: CallHierarchyItem,
        query: fn(&Workspace, &Document, &CallHierarchyItem) -> Option<T>,
    ) -> Result<Option<T>> {
        let workspace = self.session.workspace();
        let open = self.session.document(&item.uri);
        compute(move || query(&workspace, &*open.or_else(|| workspace.read(&item.uri))?, &item))
            .await
    }

    async fn query_at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        query: impl FnOnce(&Document, TextSize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let uri = &place.text_document.uri;
        self.query(uri, move |it| containers::in_script(it, place.position, query)).await
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let profile = Arc::new(Profile::new(&params));
        self.session.state().profile = profile.clone();
        self.session.state().folders = initial_folders(&params);
        tokio::spawn(publisher::publish_forever(self.session.clone(), self.client.clone()));
        let server_info = ServerInfo {
            name: "mote".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult {
            capabilities: capabilities::of_server(&profile),
            server_info: Some(server_info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        let (client, profile) = (self.client.clone(), self.session.state().profile.clone());
        if !profile.checks_closed_files {
            return;
        }
        tokio::spawn(closed_files::check_forever(self.session.clone(), client.clone()));
        if profile.watches_files {
            tokio::spawn(async move {
                client.register_capability(vec![capabilities::file_watcher()]).await
            });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let workspace = self.session.workspace();
        let language = language_id.parse().ok();
        let document = Document::new(&workspace, uri.clone(), Some(version), &text, language);
        self.update(uri, Some(document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        if let Some(document) = self.session.document(&uri) {
            let workspace = self.session.workspace();
            self.update(uri, Some(document.changed(&workspace, version, params.content_changes)));
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.update(params.text_document.uri, None);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths: HashSet<_> = params.changes.iter().filter_map(|it| file_path(&it.uri)).collect();
        // An editor that watches of its own accord tells only of what matters; ours tells of everything.
        let tells_everything = self.session.state().profile.watches_files;
        self.reload(|it| !tells_everything || paths.iter().any(|path| it.depends_on(path)));
        self.session.state().closed_files.changed_on_disk(paths);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed = paths(&params.event.removed);
        self.session.state().folders.retain(|folder| !removed.contains(folder));
        self.session.state().folders.extend(paths(&params.event.added));
        self.session.state().closed_files.check_everything();
        // Packages are looked for in these folders.
        self.reload(|_| true);
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let items = self
            .query(&params.text_document.uri, |it| Some(diagnostics::all(it)))
            .await?
            .unwrap_or_default();
        let full_document_diagnostic_report =
            FullDocumentDiagnosticReport { result_id: None, items };
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        };
        Ok(DocumentDiagnosticReport::Full(report).into())
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.query(&params.text_document.uri, move |it| formatting::whole(it, &params.options))
            .await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.query(&params.text_document.uri, move |it| {
            formatting::lines(it, params.range, &params.options)
        })
        .await
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.query_at(params.text_document_position, move |it, at| {
            formatting::statement(it, at, &params.options)
        })
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let place = params.text_document_position_params;
        self.query(&place.text_document.uri, move |it| containers::hover(it, place.position)).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let place = params.text_document_position;
        self.query(&place.text_document.uri, move |it| containers::completion(it, place.position))
            .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.query_at(params.text_document_position_params, assistance::signature_help).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let (workspace, place) = (self.session.workspace(), params.text_document_position_params);
        self.query(&place.text_document.uri, move |it| {
            containers::definition(&workspace, it, place.position)
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let (workspace, with_declaration) =
            (self.session.workspace(), params.context.include_declaration);
        self.query_at(params.text_document_position, move |it, at| {
            navigation::references(&workspace, it, at, with_declaration)
        })
        .await
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.query(&params.text_document.uri, navigation::links).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.query_at(params.text_document_position_params, navigation::highlights).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.query_at(params, rename::prepare).await?.transpose().map_err(failure)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let RenameParams { text_document_position: place, new_name, .. } = params;
        let workspace = self.session.workspace();
        let answer =
            self.query_at(place, move |it, at| rename::rename(&workspace, it, at, &new_name));
        answer.await?.transpose().map_err(failure)
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.query(&params.text_document.uri, symbols::of_document).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let workspace = self.session.workspace();
        compute(move || Some(symbols::of_workspace(&params.query, &workspace))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.query(&params.text_document.uri, move |it| {
            actions::code_actions(it, params.range, params.context.only.as_deref())
        })
        .await
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        if params.command == modes::RECORD_MODE {
            return self.record_mode(params.arguments).map(|()| None);
        }
        let edit = params.arguments.into_iter().next().map(serde_json::from_value);
        let (actions::APPLY_EDIT, Some(Ok(edit))) = (params.command.as_str(), edit) else {
            return Err(Error::invalid_params("expected the command of a code action"));
        };
        let response = self.client.apply_edit(edit).await?;
        if !response.applied {
            let reason = response.failure_reason;
            return Err(failure(reason.unwrap_or_else(|| "the editor declined the edit".into())));
        }
        Ok(None)
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.query(&params.text_document.uri, |it| {
            decorations::semantic_tokens(it, None).map(Into::into)
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.query(&params.text_document.uri, move |it| {
            decorations::semantic_tokens(it, Some(params.range)).map(Into::into)
        })
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.query(&params.text_document.uri, move |it| decorations::inlay_hints(it, params.range))
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.query(&params.text_document.uri, decorations::folding_ranges).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.query(&params.text_document.uri, move |it| {
            decorations::selection_ranges(it, &params.positions)
        })
        .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        let workspace = self.session.workspace();
        let place = params.text_document_position_params;
        self.query_at(place, move |it, at| calls::prepare(&workspace, it, at)).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.query_item(params.item, calls::incoming).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.query_item(params.item, calls::outgoing).await
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        assert_eq!(compute(|| panic!("a bug")).await, Err::<(), _>(Error::internal_error()));
        assert_eq!(compute(|| 1).await, Ok(1));
    }
}
