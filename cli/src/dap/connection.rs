//! The protocol's messages, on the standard streams.

use std::{
    io::{self, BufReader, Read, Write},
    sync::{
        Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering},
    },
};

use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Clone, Deserialize)]
pub(super) struct Request {
    seq: u64,
    pub(super) command: String,
    #[serde(default)]
    pub(super) arguments: Value,
}

pub(super) struct Connection {
    /// With the number of messages sent.
    writer: Mutex<(Box<dyn Write + Send>, u64)>,
    lines_start_at_0: AtomicBool,
    columns_start_at_0: AtomicBool,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the standard streams for the protocol alone, so that no program or library that the script starts can disturb it.
#[cfg(unix)]
fn take_streams() -> io::Result<(impl Read + Send, impl Write + Send)> {
    use std::{fs::File, os::fd::AsFd};
    let streams = (
        File::from(io::stdin().as_fd().try_clone_to_owned()?),
        File::from(io::stdout().as_fd().try_clone_to_owned()?),
    );
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(io::stderr())?;
    Ok(streams)
}

#[cfg(not(unix))]
fn take_streams() -> io::Result<(impl Read + Send, impl Write + Send)> {
    Ok((io::stdin(), io::stdout()))
}

impl Connection {
    pub(super) fn over_standard_streams() -> io::Result<(Self, impl Iterator<Item = Request> + Send)>
    {
        let (reader, writer) = take_streams()?;
        let mut reader = BufReader::new(reader);
        let requests = std::iter::from_fn(move || mote_framing::read(&mut reader))
            .filter_map(|body| serde_json::from_slice(&body).ok());
        Ok((
            Self {
                writer: Mutex::new((Box::new(writer), 0)),
                lines_start_at_0: false.into(),
                columns_start_at_0: false.into(),
            },
            requests,
        ))
    }

    fn send(&self, mut message: Value) {
        let (writer, sent) = &mut *lock(&self.writer);
        *sent += 1;
        message["seq"] = json!(sent);
        // If the editor has gone, the reader ends the process.
        _ = mote_framing::write(writer, message.to_string().as_bytes());
    }

    pub(super) fn respond(&self, request: &Request, outcome: Result<Value, String>) {
        let mut response = json!({ "type": "response", "request_seq": request.seq, "command": request.command, "success": outcome.is_ok() });
        match outcome {
            Ok(body) => response["body"] = body,
            Err(reason) => response["message"] = reason.into(),
        }
        self.send(response);
    }

    pub(super) fn event(&self, event: &str, body: Value) {
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    pub(super) fn output(&self, category: &str, text: &str) {
        if !text.is_empty() {
            self.event("output", json!({ "category": category, "output": text }));
        }
    }

    pub(super) fn initialize(&self, request: &Request) {
        self.lines_start_at_0.store(request.arguments["linesStartAt1"] == false, Ordering::Relaxed);
        self.columns_start_at_0
            .store(request.arguments["columnsStartAt1"] == false, Ordering::Relaxed);
        let capabilities = json!({
            "supportsConfigurationDoneRequest": true,
            "supportsConditionalBreakpoints": true,
            "supportsLogPoints": true,
            "supportsSetVariable": true,
            "supportsEvaluateForHovers": true,
            "exceptionBreakpointFilters": [{ "filter": "error", "label": "Run-time errors", "default": true }],
        });
        self.respond(request, Ok(capabilities));
        self.event("initialized", json!({}));
    }

    /// What the editor calls the first line.
    pub(super) fn first_line(&self) -> u32 {
        (!self.lines_start_at_0.load(Ordering::Relaxed)).into()
    }

    pub(super) fn first_column(&self) -> u32 {
        (!self.columns_start_at_0.load(Ordering::Relaxed)).into()
    }
}
