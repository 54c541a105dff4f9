//! `mote run`.

use std::{io::ErrorKind, path::Path, thread, time::Duration};

use mote_analyzer::Analysis;
use mote_interpreter::{Cause, Interpreter, Interrupter, SystemHost};
use mote_project::{Error, Projects};
use mote_syntax::closest;

use crate::{
    Status,
    args::RunArgs,
    inputs::Input,
    report::{self, Stream},
};

/// How long a script that is blocked on input or output gets to notice its timeout.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) fn run(args: RunArgs) -> Status {
    let (input, text) = match load(&args) {
        Ok(loaded) => loaded,
        Err(error) => return report::project_errors([&error]),
    };
    let environment = input.environment(&text);
    let (name, script) = (input.name(), Analysis::new(text, environment.clone()));
    if let Some(errors) =
        report::errors(&name, &script.text, script.refusals(&input.settings.levels))
    {
        Stream::Stderr.write(errors);
        return Status::ScriptAtFault;
    }

    if let Some(message) =
        args.calls.iter().find_map(|call| missing_function(&script, &call.function))
    {
        return report::trouble(&format!("{name}: {message}"));
    }

    let mut interpreter = Interpreter::new(environment, SystemHost::new(args.sandbox));
    if args.stub_host {
        interpreter.stub_host();
    }
    interpreter.set_args(args.args);
    interpreter.limit_memory(args.max_memory.unwrap_or(usize::MAX));
    if let Some(limit) = args.timeout {
        stop_after(limit, interpreter.interrupter());
    }
    let outcome = interpreter.run(&name, &script).and_then(|_| {
        let mut calls = args.calls.iter().flat_map(|call| (0..call.times).map(|_| &call.function));
        calls.try_for_each(|function| interpreter.call(function, &[]))
    });
    // The process is about to end, which frees the script's values faster than dropping them.
    std::mem::forget(interpreter);
    let Err(error) = outcome else { return Status::Fine };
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
        Stream::Stderr.write(report::runtime::failure(
            &format!("{}, waiting for input or output", timeout_message(limit)),
            &[],
        ));
        std::process::exit(Status::ScriptAtFault as i32);
    });
}
