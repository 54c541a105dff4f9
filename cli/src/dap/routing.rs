//! Which thread answers a request, and the answers that need no script that stands still.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicBool, Ordering},
    mpsc::{Receiver, Sender},
};

use dapts::{
    EvaluateArguments, EvaluateArgumentsContext, EvaluateResponse, Request,
    SetExceptionBreakpointsArguments, Thread, ThreadsResponse, event,
};

use super::{
    breakpoints::Breakpoints,
    client::{Client, capabilities},
    connection::{Answer, Connection, answer, arguments, done, lock},
    console::END_OF_INPUT,
};

/// What both threads use.
pub(super) struct Shared {
    pub(super) connection: Arc<Connection>,
    pub(super) client: Mutex<Client>,
    pub(super) breakpoints: Mutex<Breakpoints>,
    /// Where lines from the Debug Console go, while they are the script's input.
    pub(super) typed: Mutex<Option<Sender<String>>>,
    pub(super) wants_pause: AtomicBool,
    pub(super) stops_on_failure: AtomicBool,
    /// Whether the main thread is busy with the script, and so would not answer.
    is_running: Mutex<bool>,
}

impl Shared {
    pub(super) fn new(connection: Arc<Connection>) -> Self {
        Self {
            connection,
            client: Mutex::default(),
            breakpoints: Mutex::default(),
            typed: Mutex::default(),
            wants_pause: false.into(),
            stops_on_failure: true.into(),
            is_running: false.into(),
        }
    }

    pub(super) fn is_running(&self) -> bool {
        *lock(&self.is_running)
    }

    /// From now on the reading thread answers. What it has handed over already is answered here.
    pub(super) fn start_running(&self, handed_over: &Receiver<Request>) {
        *lock(&self.is_running) = true;
        handed_over.try_iter().for_each(|request| self.answer_while_running(&request));
    }

    pub(super) fn stop_running(&self) {
        *lock(&self.is_running) = false;
    }

    /// Answers `request` or hands it to `main`, and tells whether the session goes on.
    pub(super) fn route(&self, request: Request, main: &Sender<Request>) -> bool {
        let respond = |answer| self.connection.respond(&request, answer);
        match request.command.as_str() {
            "initialize" => {
                respond(self.initialize(&request));
                self.connection.event::<event::Initialized>(Default::default());
            }
            "disconnect" => {
                respond(done());
                return false;
            }
            "setBreakpoints" => respond(self.set_breakpoints(&request)),
            "setExceptionBreakpoints" => respond(self.set_exception_breakpoints(&request)),
            "launch" => {
                let language = request.arguments["lang"].as_str().and_then(|it| it.parse().ok());
                lock(&self.breakpoints).language = language;
                self.hand_over(request, main);
            }
            "configurationDone" | "threads" | "stackTrace" | "scopes" | "variables"
            | "setVariable" | "evaluate" | "pause" | "continue" | "next" | "stepIn" | "stepOut" => {
                self.hand_over(request, main)
            }
            other => respond(Err(format!("mote has no request `{other}`"))),
        }
        true
    }

    fn hand_over(&self, request: Request, main: &Sender<Request>) {
        // The lock is held while sending, or the script could go on without seeing the request.
        let is_running = lock(&self.is_running);
        if *is_running || main.send(request.clone()).is_err() {
            self.answer_while_running(&request);
        }
    }

    /// Also before the script has started, and after it has ended.
    pub(super) fn answer_while_running(&self, request: &Request) {
        let answer = match request.command.as_str() {
            "threads" => {
                answer(ThreadsResponse { threads: vec![Thread { id: 1, name: "main".to_owned() }] })
            }
            "configurationDone" | "pause" => done(),
            "launch" => Err("a script has been launched already".to_owned()),
            "evaluate" => self.type_input(request),
            other => Err(needs_stop(other)),
        };
        self.connection.respond(request, answer);
        // The answer must come before the `stopped` that it leads to.
        if request.command == "pause" {
            self.wants_pause.store(true, Ordering::Relaxed);
        }
    }

    fn initialize(&self, request: &Request) -> Answer {
        *lock(&self.client) = Client::new(request)?;
        answer(capabilities())
    }

    fn set_breakpoints(&self, request: &Request) -> Answer {
        let client = *lock(&self.client);
        answer(lock(&self.breakpoints).set(arguments(request)?, client)?)
    }

    fn set_exception_breakpoints(&self, request: &Request) -> Answer {
        let wanted: SetExceptionBreakpointsArguments = arguments(request)?;
        self.stops_on_failure.store(!wanted.filters.is_empty(), Ordering::Relaxed);
        done()
    }

    fn type_input(&self, request: &Request) -> Answer {
        let EvaluateArguments { expression: line, context, .. } = arguments(request)?;
        let is_typed = context == Some(EvaluateArgumentsContext::Repl);
        let mut input = lock(&self.typed);
        match &*input {
            Some(_) if is_typed && line == END_OF_INPUT => *input = None,
            Some(script) if is_typed => _ = script.send(line + "\n"),
            _ => return Err(needs_stop("evaluate")),
        }
        answer(EvaluateResponse::default())
    }
}

fn needs_stop(command: &str) -> String {
    format!("`{command}` needs a script that has stopped")
}
