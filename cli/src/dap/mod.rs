//! `mote dap`: the Debug Adapter Protocol.
//!
//! One thread reads requests. It answers those that must work while the script runs, and hands the
//! others to the main thread, which runs the script and answers them whenever that stands still.

mod breakpoints;
mod connection;
mod inspection;
mod stepping;

use std::{
    io,
    path::PathBuf,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, Receiver, Sender},
    },
    thread,
};

use mote_interpreter::{Capability, Cause, Host};
use serde::Deserialize;
use serde_json::json;

use self::{
    breakpoints::Breakpoints,
    connection::{Connection, Request},
    stepping::Stepper,
};
use crate::{
    Status,
    args::{RunArgs, entry_call},
    commands::run::{Prepared, Refusal},
    report,
};

/// What both threads use.
struct Shared {
    connection: Connection,
    breakpoints: Mutex<Breakpoints>,
    wants_pause: AtomicBool,
    stops_on_failure: AtomicBool,
    /// Whether the main thread is busy with the script, and so would not answer.
    is_running: AtomicBool,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Launch {
    program: Option<PathBuf>,
    args: Vec<String>,
    cwd: Option<PathBuf>,
    lang: Option<String>,
    stop_on_entry: bool,
    no_debug: bool,
    sandbox: bool,
    stub_host: bool,
    call: Vec<String>,
}

/// The script's output goes to the editor, a line at a time, and it has no input.
struct Console {
    shared: Arc<Shared>,
    pending: Arc<Mutex<Vec<u8>>>,
    is_sandboxed: bool,
}

impl Host for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        connection::lock(&self.pending).extend_from_slice(bytes);
        if bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.shared.connection.output(
            "stdout",
            &String::from_utf8_lossy(&std::mem::take(&mut *connection::lock(&self.pending))),
        );
        Ok(())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()
            .map(|()| self.shared.connection.output("stderr", &String::from_utf8_lossy(bytes)))
    }

    fn log(&mut self, line: &str) -> io::Result<()> {
        self.write_error(format!("{line}\n").as_bytes())
    }

    fn grants(&self, _: Capability) -> bool {
        !self.is_sandboxed
    }
}

pub(crate) fn serve() -> Status {
    let (connection, requests) = match Connection::over_standard_streams() {
        Ok(opened) => opened,
        Err(error) => return report::trouble(&format!("cannot use the standard streams: {error}")),
    };
    let shared = Arc::new(Shared {
        connection,
        breakpoints: Mutex::default(),
        wants_pause: false.into(),
        stops_on_failure: true.into(),
        is_running: false.into(),
    });
    let ((sender, receiver), listener) = (mpsc::channel(), shared.clone());
    let reader = thread::spawn(move || {
        requests.take_while(|request| listener.answer_or_pass_on(request, &sender)).count();
        // The script may be blocked, and nobody is left to care about it.
        std::process::exit(0)
    });
    if let Some(status) = shared.session(receiver) {
        shared.connection.event("exited", json!({ "exitCode": status }));
    }
    shared.connection.event("terminated", json!({}));
    Status::faulty_if(reader.join().is_err())
}

impl Shared {
    /// Tells whether the session goes on.
    fn answer_or_pass_on(&self, request: &Request, main: &Sender<Request>) -> bool {
        if request.command == "launch" {
            connection::lock(&self.breakpoints).language =
                request.arguments["lang"].as_str().and_then(|it| it.parse().ok());
        }
        let body = match request.command.as_str() {
            "initialize" => {
                self.connection.initialize(request);
                return true;
            }
            "disconnect" => {
                self.connection.respond(request, Ok(json!({})));
                return false;
            }
            "setBreakpoints" => connection::lock(&self.breakpoints)
                .set(&request.arguments, self.connection.first_line()),
            "setExceptionBreakpoints" => {
                self.stops_on_failure
                    .store(request.arguments["filters"].get(0).is_some(), Ordering::Relaxed);
                Ok(json!({}))
            }
            "pause" => {
                // The answer must come before the `stopped` that it leads to.
                self.connection.respond(request, Ok(json!({})));
                self.wants_pause.store(true, Ordering::Relaxed);
                return true;
            }
            _ if !self.is_running.load(Ordering::SeqCst) && main.send(request.clone()).is_ok() => {
                return true;
            }
            _ => inspection::while_running(request),
        };
        self.connection.respond(request, body);
        true
    }

    /// Runs the script once it is named and the breakpoints are set, and gives its exit status.
    fn session(self: &Arc<Self>, requests: Receiver<Request>) -> Option<i32> {
        let (mut launch, mut is_configured) = (None, false);
        while launch.is_none() || !is_configured {
            match requests.recv().ok()? {
                request if request.command == "launch" => launch = Some(request),
                request => {
                    is_configured |= request.command == "configurationDone";
                    self.connection.respond(&request, inspection::while_running(&request));
                }
            }
        }
        self.is_running.store(true, Ordering::SeqCst);
        requests
            .try_iter()
            .for_each(|it| self.connection.respond(&it, inspection::while_running(&it)));
        let launch = launch?;
        let prepared = self
            .prepare(&launch, requests)
            .map_err(|reason| self.connection.respond(&launch, Err(reason)))
            .ok()?;
        self.connection.respond(&launch, Ok(json!({})));
        let (status, message) = match prepared.map(Prepared::run) {
            Ok(Ok(())) => return Some(0),
            Ok(Err(error)) if let Cause::Exit(status) = error.cause => return Some(status),
            Ok(Err(error)) => {
                (Status::ScriptAtFault, report::runtime::failure(&error.to_string(), &error.trace))
            }
            Err(Refusal(status, message)) => (status, message),
        };
        self.connection.output("stderr", &message);
        Some(status as i32)
    }

    /// The outer error is the launch's own, and the inner one the script's.
    fn prepare(
        self: &Arc<Self>,
        request: &Request,
        requests: Receiver<Request>,
    ) -> Result<Result<Prepared, Refusal>, String> {
        let launch = Launch::deserialize(&request.arguments)
            .map_err(|error| format!("the launch configuration is wrong: {error}"))?;
        if let Some(folder) = &launch.cwd {
            std::env::set_current_dir(folder)
                .map_err(|error| format!("cannot work in {}: {error}", folder.display()))?;
        }
        let args = RunArgs {
            file: Some(
                launch
                    .program
                    .filter(|it| it != "-")
                    .ok_or("the launch configuration has no `program`")?,
            ),
            lang: launch.lang.as_deref().map(str::parse).transpose()?,
            calls: launch.call.iter().map(|it| entry_call(it)).collect::<Result<_, _>>()?,
            stub_host: launch.stub_host,
            args: launch.args,
            ..RunArgs::default()
        };
        let pending = Arc::default();
        let console = || Console {
            shared: self.clone(),
            pending: Arc::clone(&pending),
            is_sandboxed: launch.sandbox,
        };
        let stepper =
            (!launch.no_debug).then(|| Stepper::new(console(), requests, launch.stop_on_entry));
        match Prepared::new(&args, console(), |interpreter| {
            stepper.into_iter().for_each(|it| interpreter.attach(it))
        }) {
            Err(Refusal(Status::Trouble, message)) => {
                Err(message.trim_start_matches("error: ").trim_end().to_owned())
            }
            other => Ok(other),
        }
    }
}
