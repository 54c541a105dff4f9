//! The protocol's methods. Each reads or changes the session at once, and computes on a snapshot.

use tower_lsp::{
    Client, LanguageServer,
    jsonrpc::{Error, Result},
    lsp_types::*,
};

use crate::{
    client::Profile,
    document::Document,
    handlers::{diagnostics, formatting},
    publisher,
    session::Session,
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

impl Server {
    pub(crate) fn new(client: Client) -> Self {
        Self { client, session: Session::default() }
    }

    /// Picks up changes to configuration files, and tells whether the editor is still there.
    pub(crate) fn heartbeat(&self) -> bool {
        self.reload(Document::has_stale_settings);
        self.session.state().profile.is_alive()
    }

    fn reload(&self, is_affected: fn(&Document) -> bool) {
        let affected: Vec<_> =
            self.session.documents().into_iter().filter(|it| is_affected(it)).collect();
        for document in &affected {
            self.session.update(document.uri.clone(), Some(document.reloaded()));
        }
        if !affected.is_empty() && self.session.state().profile.pulls_diagnostics {
            let client = self.client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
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
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let profile = Profile::new(&params);
        self.session.state().profile = profile;
        tokio::spawn(publisher::publish_forever(self.session.clone(), self.client.clone()));
        let server_info = ServerInfo {
            name: "mote".to_owned(),
            version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        };
        Ok(InitializeResult {
            capabilities: crate::capabilities::of_server(profile),
            server_info: Some(server_info),
        })
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let profile = self.session.state().profile;
        self.session.update(
            uri.clone(),
            Some(Document::new(uri, version, &text, language_id.parse().ok(), profile)),
        );
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        if let Some(document) = self.session.document(&uri) {
            self.session.update(uri, Some(document.changed(version, params.content_changes)));
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session.update(params.text_document.uri, None);
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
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
}
