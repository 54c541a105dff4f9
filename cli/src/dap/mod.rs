//! `mote dap`: the Debug Adapter Protocol.
//!
//! One thread reads requests. It answers those that must work while the script runs, and hands the
//! others to the main thread, which runs the script and answers them whenever that stands still.

mod breakpoints;
mod client;
mod connection;
mod console;
mod hit_count;
mod inspection;
mod launch;
mod output;
mod routing;
mod stepping;

use std::{
    io,
    rc::Rc,
    sync::{
        Arc,
        mpsc::{self, Receiver},
    },
    thread,
};

use dapts::{Request, event};
use mote_interpreter::Cause;

use self::{
    connection::{Connection, done},
    launch::Launch,
    output::Output,
    routing::Shared,
};
use crate::{
    Status,
    commands::run::{Prepared, Refusal},
    report,
};

pub(crate) fn serve() -> Status {
    try_serve().unwrap_or_else(|error| {
        report::trouble(&format!("cannot use the standard streams: {error}"))
    })
}

fn try_serve() -> io::Result<Status> {
    let (connection, requests) = Connection::over_standard_streams()?;
    let connection = Arc::new(connection);
    let output = Rc::new(Output::new(&connection)?);
    let shared = Arc::new(Shared::new(connection));
    let (sender, receiver) = mpsc::channel();
    let listener = shared.clone();
    let reader = thread::spawn(move || {
        for request in requests {
            if !listener.route(request, &sender) {
                break;
            }
        }
        // The script may be blocked, and nobody is left to care about it.
        std::process::exit(0)
    });
    let status = session(&shared, &output, receiver);
    output.drain();
    if let Some(status) = status {
        shared.connection.exited(status);
    }
    shared.connection.event::<event::Terminated>(Default::default());
    Ok(Status::faulty_if(reader.join().is_err()))
}

/// Waits until the script is named and the breakpoints are set, and gives the `launch` request.
fn wait_for_launch(shared: &Shared, requests: &Receiver<Request>) -> Option<Request> {
    let mut launch = None;
    let mut is_configured = false;
    while launch.is_none() || !is_configured {
        let request = requests.recv().ok()?;
        is_configured |= request.command == "configurationDone";
        if request.command == "launch" && launch.is_none() {
            launch = Some(request);
        } else {
            shared.answer_while_running(&request);
        }
    }
    launch
}

/// Runs the script, and gives its exit status.
fn session(shared: &Arc<Shared>, output: &Rc<Output>, requests: Receiver<Request>) -> Option<i32> {
    let launch = wait_for_launch(shared, &requests)?;
    shared.start_running(&requests);
    let prepared = match Launch::of(&launch).and_then(|it| it.prepare(shared, output, requests)) {
        Ok(prepared) => prepared,
        Err(reason) => {
            shared.connection.respond(&launch, Err(reason));
            return None;
        }
    };
    shared.connection.respond(&launch, done());
    let (status, message) = match prepared.map(Prepared::run) {
        Ok(Ok(())) => return Some(0),
        Ok(Err(error)) if let Cause::Exit(status) = error.cause => return Some(status),
        Ok(Err(error)) => {
            (Status::ScriptAtFault, report::runtime::failure(&error.to_string(), &error.trace))
        }
        Err(Refusal(status, message)) => (status, message),
    };
    _ = output.complain(message.as_bytes());
    Some(status as i32)
}
