//! `mote run`.

mod sandbox;
mod signals;

use std::{env, io::ErrorKind, path::Path, thread, time::Duration};

use mote_analyzer::Analysis;
use mote_interpreter::{Cause, Host, Interpreter, Interrupter, RuntimeError, SystemHost};
use mote_project::{Error, Projects};
use mote_syntax::closest;

pub(crate) use self::signals::save_output_when_stopped;
use crate::{
    Status,
    args::{EntryCall, RunArgs},
    inputs::Input,
    report::{self, Stream},
};

/// How long a script that is blocked on input or output gets to notice its timeout.
const GRACE: Duration = Duration::from_secs(1);

/// A script that is ready to run.
pub(crate) struct Prepared {
    name: String,
    script: Analysis,
    interpreter: Interpreter,
    calls: Vec<EntryCall>,
}

/// Why a script does not start, as it is shown.
pub(crate) struct Refusal(pub(crate) Status, pub(crate) String);

fn trouble(message: impl std::fmt::Display) -> Refusal {
    Refusal(Status::Trouble, report::runtime::failure(&message.to_string(), &[]))
}

impl Prepared {
    /// `set_up` has the interpreter before any script or extension does.
    pub(crate) fn new(
        args: &RunArgs,
        host: impl Host + 'static,
        set_up: impl FnOnce(&mut Interpreter),
    ) -> Result<Self, Refusal> {
        let (mut input, text) =
            load(args).map_err(|error| Refusal(Status::Trouble, report::project_error(&error)))?;
        // The host's environment need not be the process's own, as under the debugger.
        if let Some(listed) = host.variable("CS_IMPORT_PATH") {
            input.settings.import_paths.extend(env::split_paths(&listed));
        }
        let name = input.name();
        let mut environment = input.environment(&text);
        if args.sandbox {
            sandbox::confine(&mut environment, &input.settings);
        }
        let mut interpreter = Interpreter::new(environment, host);
        if args.stub_host {
            interpreter.stub_host();
        }
        interpreter.warn_of_differences(input.settings.levels.clone());
        interpreter.set_args([&args.words[..], &args.args].concat());
        if let Some(bytes) = args.max_memory {
            interpreter.limit_memory(bytes);
        }
        set_up(&mut interpreter);
        input
            .settings
            .extensions
            .iter()
            .try_for_each(|file| interpreter.load_extension(file))
            .map_err(trouble)?;
        let script = Analysis::new(text, interpreter.environment());
        if let Some(errors) =
            report::errors(&name, &script.text, script.refusals(&input.settings.levels))
        {
            return Err(Refusal(Status::ScriptAtFault, errors));
        }
        if let Some(message) =
            args.calls.iter().find_map(|call| missing_function(&script, &call.function))
        {
            return Err(trouble(format!("{name}: {message}")));
        }
        Ok(Self { name, script, interpreter, calls: args.calls.clone() })
    }

    pub(crate) fn run(mut self) -> Result<(), RuntimeError> {
        let outcome = self.interpreter.run(&self.name, &self.script).and_then(|_| {
            let mut calls =
                self.calls.iter().flat_map(|call| (0..call.times).map(|_| &call.function));
            calls.try_for_each(|function| self.interpreter.call(function, &[]))
        });
        self.interpreter.abandon();
        outcome
    }
}

pub(crate) fn run(args: RunArgs) -> Status {
    save_output_when_stopped();
    let watch = |interpreter: &mut Interpreter| {
        args.timeout.into_iter().for_each(|limit| stop_after(limit, interpreter.interrupter()))
    };
    let error = match Prepared::new(&args, SystemHost::new(args.sandbox), watch).map(Prepared::run)
    {
        Ok(Ok(())) => return Status::Fine,
        Ok(Err(error)) => error,
        Err(Refusal(status, message)) => {
            Stream::Stderr.write(message);
            return status;
        }
    };
    let message = match (&error.cause, args.timeout) {
        (Cause::Io(error), _) if error.kind() == ErrorKind::BrokenPipe => return Status::Fine,
        (&Cause::Exit(status), _) => std::process::exit(status),
        (Cause::Io(_), _) => return report::trouble(&error.to_string()),
        (Cause::Interrupted, Some(limit)) => timeout_message(limit),
        _ => error.to_string(),
    };
    Stream::Stderr.write(report::runtime::failure(&message, &error.trace));
    Status::ScriptAtFault
}

fn load(args: &RunArgs) -> Result<(Input, String), Error> {
    let projects = Projects::default();
    let input = match args.file.as_deref() {
        Some(path) if path == "-" => Input::stdin(None, args.lang, &projects)?,
        Some(path) if path.is_dir() => {
            return Err(Error::file(path, "it is a folder; name one script to run"));
        }
        path => Input::named(path.unwrap_or(Path::new("<eval>")), args.lang, &projects)?,
    };
    if input.settings.container().is_some() {
        return Err(Error::file(
            &input.settings.path,
            "its scripts need the device's GUI; `mote check` reads them",
        ));
    }
    let text = match &args.eval {
        Some(code) => code.clone(),
        None => input.read()?.text,
    };
    Ok((input, text))
}

/// Why `--call` cannot have `function`, if it cannot.
fn missing_function(script: &Analysis, function: &str) -> Option<String> {
    let names = || script.top_level_functions().map(|(name, _)| name.as_str());
    let advice = closest(function, names()).map(|meant| format!("; did you mean `{meant}`?"));
    names()
        .all(|name| name != function)
        .then(|| format!("there is no function `{function}` to call{}", advice.unwrap_or_default()))
}

fn timeout_message(limit: Duration) -> String {
    format!("the script ran past its timeout of {} s", limit.as_secs_f64())
}

fn stop_after(limit: Duration, interrupter: Interrupter) {
    thread::spawn(move || {
        thread::sleep(limit);
        interrupter.interrupt();
        thread::sleep(GRACE);
        signals::save_output();
        Stream::Stderr.write(report::runtime::failure(
            &format!("{}, waiting for input or output", timeout_message(limit)),
            &[],
        ));
        std::process::exit(Status::ScriptAtFault as i32);
    });
}
