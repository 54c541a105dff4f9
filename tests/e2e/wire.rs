//! The real binary as a server of JSON messages, which the language and debug protocols frame alike.

use std::{
    collections::VecDeque,
    io::{BufRead, BufReader, Read, Write},
    process::{Child, ChildStdin, Command, Stdio},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use serde_json::Value;

/// Only a hung server takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Wire {
    pub(crate) server: Child,
    pub(crate) input: Option<ChildStdin>,
    incoming: Receiver<Value>,
    /// Messages that arrived while something else was awaited.
    backlog: VecDeque<Value>,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

impl Wire {
    pub(crate) fn start(mut command: Command) -> Self {
        let mut server = command.stderr(Stdio::inherit()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            while read_message(&mut output).is_some_and(|it| sender.send(it).is_ok()) {}
        });
        Self { input: server.stdin.take(), server, incoming, backlog: VecDeque::new() }
    }

    pub(crate) fn send_raw(&mut self, body: &str) {
        let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.as_mut().unwrap().write_all(message.as_bytes()).unwrap();
    }

    pub(crate) fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(index).unwrap();
        }
        loop {
            let message = self.incoming.recv_timeout(PATIENCE).expect("a message from the server");
            if is_wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    pub(crate) fn exit_code(&mut self) -> Option<i32> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            if let Some(status) = self.server.try_wait().unwrap() {
                return status.code();
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        panic!("the server is still running");
    }
}

impl Drop for Wire {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
