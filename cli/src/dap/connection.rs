//! The protocol's messages, on the standard streams.

use std::{
    io::{self, BufReader, Read, Write},
    sync::{Mutex, MutexGuard, PoisonError},
};

use dapts::{IEvent, OutputEvent, OutputEventCategory, Request, event};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Value, json};

/// The body of a response, or why the request has failed.
pub(super) type Answer = Result<Value, String>;

pub(super) struct Connection {
    /// With the number of messages sent.
    writer: Mutex<(Box<dyn Write + Send>, u64)>,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn arguments<T: DeserializeOwned>(request: &Request) -> Result<T, String> {
    T::deserialize(&request.arguments)
        .map_err(|error| format!("the arguments of `{}` are wrong: {error}", request.command))
}

pub(super) fn answer(body: impl Serialize) -> Answer {
    serde_json::to_value(body).map_err(|error| error.to_string())
}

/// The answer to a request that has no result.
pub(super) fn done() -> Answer {
    Ok(json!({}))
}

/// Takes the standard streams for the protocol alone, so that no library that the script loads can disturb it.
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
        Ok((Self { writer: Mutex::new((Box::new(writer), 0)) }, requests))
    }

    fn send(&self, mut message: Value) {
        let (writer, sent) = &mut *lock(&self.writer);
        *sent += 1;
        message["seq"] = json!(sent);
        // If the editor has gone, the reader ends the process.
        _ = mote_framing::write(writer, message.to_string().as_bytes());
    }

    pub(super) fn respond(&self, request: &Request, answer: Answer) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": answer.is_ok(),
            "body": {},
        });
        match answer {
            Ok(body) => response["body"] = body,
            Err(reason) => response["message"] = reason.into(),
        }
        self.send(response);
    }

    pub(super) fn event<E: IEvent>(&self, body: E::Body) {
        self.send_event(E::EVENT, json!(body));
    }

    fn send_event(&self, event: &str, body: Value) {
        let body = if body.is_null() { json!({}) } else { body };
        self.send(json!({ "type": "event", "event": event, "body": body }));
    }

    /// dapts's own type for this cannot hold the status of `system.exit(-1)`.
    pub(super) fn exited(&self, status: i32) {
        self.send_event(event::Exited::EVENT, json!({ "exitCode": status }));
    }

    pub(super) fn output(&self, category: OutputEventCategory, output: String) {
        if !output.is_empty() {
            let category = Some(category);
            self.event::<event::Output>(OutputEvent { category, output, ..Default::default() });
        }
    }
}
