//! Carries messages between the editor and tower-lsp's service.
//!
//! This replaces tower-lsp's own loop, which runs notifications concurrently, ends at the first
//! malformed message, and lingers after `exit`. Here a notification is done before the next message
//! is looked at, and a request has taken its snapshot by then.

use std::{
    io::{self, BufRead, Write},
    panic::AssertUnwindSafe,
    time::Duration,
};

use futures::{FutureExt, SinkExt, StreamExt, future::BoxFuture, stream::FuturesUnordered};
use serde_json::Value;
use tokio::sync::mpsc;
use tower_lsp::{
    ClientSocket, LspService,
    jsonrpc::{Error, Id, Request, Response},
};
use tower_service::Service;

use crate::server::Server;

/// How often the editor's process and the configuration files are looked at.
const HEARTBEAT: Duration = Duration::from_millis(500);

/// How long answers that are under way may take once the input has ended.
const LAST_ANSWERS: Duration = Duration::from_secs(1);

struct Connection<W> {
    service: LspService<Server>,
    socket: ClientSocket,
    output: W,
    answers: FuturesUnordered<BoxFuture<'static, Option<Response>>>,
    was_shut_down: bool,
}

pub(crate) async fn serve(input: impl BufRead + Send + 'static, output: impl Write) -> bool {
    let (service, socket) = LspService::build(Server::new)
        .custom_method("mote/language", Server::language)
        .custom_method("mote/colours", Server::colours)
        .finish();
    let mut connection = Connection {
        service,
        socket,
        output,
        answers: FuturesUnordered::new(),
        was_shut_down: false,
    };
    // Whether it ends well or with a broken pipe, there is nobody left to tell.
    _ = connection.run(read_in_background(input)).await;
    connection.was_shut_down
}

fn read_in_background(
    mut input: impl BufRead + Send + 'static,
) -> mpsc::UnboundedReceiver<Vec<u8>> {
    let (sender, receiver) = mpsc::unbounded_channel();
    std::thread::spawn(move || {
        while mote_framing::read(&mut input).is_some_and(|body| sender.send(body).is_ok()) {}
    });
    receiver
}

/// tower-lsp gives a request without parameters `null` for them, which JSON-RPC does not allow.
fn without_null_params(request: Request) -> Request {
    match request.id() {
        Some(id) if request.params() == Some(&Value::Null) => {
            Request::build(request.method().to_owned()).id(id.clone()).finish()
        }
        _ => request,
    }
}

/// lsp-types looks for the protocol's `workspace.diagnostics` under `workspace.diagnostic`.
fn respell_diagnostics_capability(initialize: &mut Value) {
    if let Some(Value::Object(workspace)) = initialize.pointer_mut("/params/capabilities/workspace")
        && let Some(capability) = workspace.remove("diagnostics")
    {
        workspace.insert("diagnostic".to_owned(), capability);
    }
}

impl<W: Write> Connection<W> {
    async fn run(&mut self, mut incoming: mpsc::UnboundedReceiver<Vec<u8>>) -> io::Result<()> {
        let mut heartbeat = tokio::time::interval(HEARTBEAT);
        loop {
            tokio::select! {
                Some(answer) = self.answers.next() => self.answer(answer)?,
                Some(request) = self.socket.next() => {
                    self.send(serde_json::to_vec(&without_null_params(request))?)?
                }
                _ = heartbeat.tick() => if !self.service.inner().heartbeat() { return Ok(()) },
                body = incoming.recv() => match body {
                    Some(body) if self.receive(&body).await? => {}
                    _ => break,
                },
            }
        }
        let deadline = tokio::time::Instant::now() + LAST_ANSWERS;
        while let Ok(Some(answer)) = tokio::time::timeout_at(deadline, self.answers.next()).await {
            self.answer(answer)?;
        }
        Ok(())
    }

    /// Handles one message, and tells whether to go on.
    async fn receive(&mut self, body: &[u8]) -> io::Result<bool> {
        let Ok(mut message) = serde_json::from_slice::<Value>(body) else {
            return self
                .answer(Some(Response::from_error(Id::Null, Error::parse_error())))
                .map(|()| true);
        };
        let method = message["method"].as_str().map(str::to_owned);
        let id = serde_json::from_value::<Id>(message["id"].clone()).unwrap_or(Id::Null);
        match method.as_deref() {
            Some("exit") => return Ok(false),
            Some("initialize") => respell_diagnostics_capability(&mut message),
            // Some clients send `null` or `{}` here, which tower-lsp would refuse.
            Some("shutdown") => _ = message.as_object_mut().map(|fields| fields.remove("params")),
            Some(_) => {}
            None if let Ok(response) = serde_json::from_value(message.clone()) => {
                return Ok(self.socket.send(response).await.is_ok());
            }
            None => {}
        }
        let Ok(request) = serde_json::from_value::<Request>(message) else {
            return self
                .answer(Some(Response::from_error(id, Error::invalid_request())))
                .map(|()| true);
        };
        self.was_shut_down |= request.method() == "shutdown";
        let panicked =
            request.id().map(|id| Response::from_error(id.clone(), Error::internal_error()));
        let mut answer = AssertUnwindSafe(self.service.call(request))
            .catch_unwind()
            .map(|result| result.map_or(panicked, |it| it.ok().flatten()))
            .boxed();
        // No handler waits for anything before it has read or changed the session.
        match futures::poll!(&mut answer) {
            std::task::Poll::Ready(answer) => self.answer(answer)?,
            std::task::Poll::Pending => self.answers.push(answer),
        }
        Ok(true)
    }

    fn answer(&mut self, response: Option<Response>) -> io::Result<()> {
        response.map_or(Ok(()), |response| self.send(serde_json::to_vec(&response)?))
    }

    fn send(&mut self, body: Vec<u8>) -> io::Result<()> {
        mote_framing::write(&mut self.output, &body)
    }
}
