//! `mote repl`.

mod commands;
mod editor;
mod entry;

use std::{
    io::{self, ErrorKind, IsTerminal},
    path::Path,
};

use mote_analyzer::{Analysis, Environment, rules::Levels};
use mote_interpreter::{Cause, Interpreter, SystemHost};
use mote_project::Projects;
use mote_syntax::Language;
use rustyline::error::ReadlineError;

use self::{commands::Command, editor::Prompt};
use crate::{
    Status,
    args::ReplArgs,
    commands::run::save_output_when_stopped,
    report::{self, Stream},
};

struct Session {
    interpreter: Interpreter,
    language: Language,
    levels: Levels,
    /// How many entries have been read.
    entries: u64,
    has_failed: bool,
}

pub(crate) fn repl(args: &ReplArgs) -> Status {
    let projects = Projects::default();
    let settings = match projects.settings(Path::new("<entry>")) {
        Ok(settings) => settings,
        Err(error) => return report::project_errors([&error]),
    };
    let environment = Environment { shares_globals: true, ..settings.environment(args.lang) };
    let mut interpreter = Interpreter::new(environment, SystemHost::new(false));
    interpreter.warn_of_differences(settings.levels.clone());
    if args.stub_host {
        interpreter.stub_host();
    }
    if let Err(error) = settings.extensions.iter().try_for_each(|it| interpreter.load_extension(it))
    {
        return report::trouble(&error.to_string());
    }
    let session = Session {
        interpreter,
        language: args.lang,
        levels: settings.levels.clone(),
        entries: 0,
        has_failed: false,
    };
    let outcome = if io::stdin().is_terminal() { session.on_terminal() } else { session.on_pipe() };
    outcome.unwrap_or_else(|error| report::trouble(&format!("cannot read the input: {error}")))
}

impl Session {
    /// The user has seen each error, so none decides the exit status.
    fn on_terminal(mut self) -> rustyline::Result<Status> {
        let mut prompt = Prompt::new(self.language)?;
        let interrupter = self.interpreter.interrupter();
        _ = ctrlc::set_handler(move || interrupter.interrupt());
        Stream::Stdout.write(format!(
            "mote {}, {}. Type `help` for help, or `exit` to leave.\n",
            env!("CARGO_PKG_VERSION"),
            self.language
        ));
        loop {
            match prompt.read(self.interpreter.environment()) {
                Ok(entry) if self.take(&entry) => {}
                Err(ReadlineError::Interrupted) => {}
                Ok(_) | Err(ReadlineError::Eof) => return Ok(Status::Fine),
                Err(error) => return Err(error),
            }
        }
    }

    fn on_pipe(mut self) -> rustyline::Result<Status> {
        save_output_when_stopped();
        while let Some(entry) = read_piped(self.language)?
            && self.take(&entry)
        {}
        Ok(Status::faulty_if(self.has_failed || self.interpreter.has_error_flag()))
    }

    /// Acts on one entry, and tells whether the session goes on.
    fn take(&mut self, entry: &str) -> bool {
        self.entries += 1;
        match Command::parse(entry, |name| self.interpreter.declares(name)) {
            Some(Command::Exit) => return false,
            Some(Command::Help) => _ = Stream::Stdout.write(commands::HELP),
            Some(Command::Describe(name)) => {
                match commands::describe(name, self.interpreter.environment()) {
                    Ok(description) => _ = Stream::Stdout.write(description),
                    Err(reason) => self.fail(report::runtime::failure(&reason, &[])),
                }
            }
            None => return self.evaluate(&entry::with_final_semicolon(entry, self.language)),
        }
        true
    }

    fn evaluate(&mut self, entry: &str) -> bool {
        let name = format!("<entry {}>", self.entries);
        let script = Analysis::new(entry, self.interpreter.environment());
        if let Some(errors) = report::errors(&name, entry, script.refusals(&self.levels)) {
            self.fail(errors);
            return true;
        }
        self.interpreter.interrupter().reset();
        match self.interpreter.run(&name, &script) {
            Ok(Some(value)) => _ = Stream::Stdout.write(value + "\n"),
            Ok(None) => {}
            Err(error) => match &error.cause {
                &Cause::Exit(status) => std::process::exit(status),
                Cause::Io(cause) if cause.kind() == ErrorKind::BrokenPipe => return false,
                _ => self.fail(report::runtime::failure(&error.to_string(), &error.trace)),
            },
        }
        true
    }

    fn fail(&mut self, report: String) {
        self.has_failed = true;
        Stream::Stderr.write(report);
    }
}

/// The next entry of input that is not a terminal. At the end, that is whatever is left.
fn read_piped(language: Language) -> io::Result<Option<String>> {
    let mut entry = String::new();
    while io::stdin().read_line(&mut entry)? > 0 && entry::is_unfinished(entry.trim_end(), language)
    {
    }
    Ok((!entry.is_empty()).then(|| entry.trim_end().to_owned()))
}
