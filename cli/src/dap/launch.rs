//! The settings of `launch`, and the script that they make ready.

use std::{
    collections::{BTreeMap, VecDeque},
    fs::File,
    io::{self, BufReader},
    rc::Rc,
    sync::{
        Arc,
        mpsc::{self, Receiver},
    },
};

use dapts::Request;
use serde::Deserialize;

use super::{
    Shared,
    client::path_of,
    connection::lock,
    console::{Console, Input},
    output::Output,
    stepping::Stepper,
};
use crate::{
    Status,
    args::{RunArgs, entry_call},
    commands::run::{Prepared, Refusal},
};

/// Users' launch configurations depend on these: add, but do not change or remove.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Launch {
    program: Option<String>,
    args: Vec<String>,
    cwd: Option<String>,
    env: Option<BTreeMap<String, Option<String>>>,
    stdin: Option<String>,
    console_input: bool,
    lang: Option<String>,
    stop_on_entry: bool,
    no_debug: bool,
    sandbox: bool,
    stub_host: bool,
    call: Vec<String>,
}

impl Launch {
    pub(super) fn of(request: &Request) -> Result<Self, String> {
        Self::deserialize(&request.arguments)
            .map_err(|error| format!("the launch configuration is wrong: {error}"))
    }

    /// The outer error is the launch's own, and the inner one the script's.
    pub(super) fn prepare(
        self,
        shared: &Arc<Shared>,
        output: &Rc<Output>,
        requests: Receiver<Request>,
    ) -> Result<Result<Prepared, Refusal>, String> {
        if let Some(folder) = self.cwd.as_deref().map(path_of) {
            std::env::set_current_dir(&folder)
                .map_err(|error| format!("cannot work in {}: {error}", folder.display()))?;
        }
        let args = self.run_args()?;
        let console = Console {
            shared: shared.clone(),
            output: output.clone(),
            input: self.input(shared)?,
            variables: self.env.unwrap_or_default(),
            is_sandboxed: self.sandbox,
            follows_program: false,
        };
        let prepared = Prepared::new(&args, console, |interpreter| {
            if !self.no_debug {
                let stepper =
                    Stepper::new(shared.clone(), output.clone(), requests, self.stop_on_entry);
                interpreter.attach(stepper);
            }
        });
        match prepared {
            Err(Refusal(Status::Trouble, message)) => {
                Err(message.trim_start_matches("error: ").trim_end().to_owned())
            }
            other => Ok(other),
        }
    }

    fn run_args(&self) -> Result<RunArgs, String> {
        let program = self.program.as_deref().filter(|&it| it != "-");
        Ok(RunArgs {
            file: Some(path_of(program.ok_or("the launch configuration has no `program`")?)),
            lang: self.lang.as_deref().map(str::parse).transpose()?,
            calls: self.call.iter().map(|it| entry_call(it)).collect::<Result<_, _>>()?,
            sandbox: self.sandbox,
            stub_host: self.stub_host,
            args: self.args.clone(),
            ..RunArgs::default()
        })
    }

    fn input(&self, shared: &Shared) -> Result<Input, String> {
        if let Some(path) = self.stdin.as_deref().map(path_of) {
            let file = File::open(&path)
                .map_err(|error| format!("cannot read `stdin`, {}: {error}", path.display()))?;
            return Ok(Input::File(BufReader::new(file)));
        }
        if !self.console_input {
            return Ok(Input::Empty(io::empty()));
        }
        let (sender, lines) = mpsc::channel();
        *lock(&shared.typed) = Some(sender);
        Ok(Input::Typed { lines, unread: VecDeque::new(), has_explained: false })
    }
}
