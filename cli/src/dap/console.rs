//! The script's host under the debugger: its input, output and environment.

use std::{
    collections::{BTreeMap, VecDeque},
    env,
    ffi::OsString,
    fs::File,
    io::{self, BufRead, BufReader, Read},
    process::{Command, Stdio},
    rc::Rc,
    sync::{Arc, mpsc::Receiver},
};

use dapts::OutputEventCategory;
use mote_interpreter::{Capability, Host};

use super::{Shared, output::Output};

/// What the user types in the Debug Console to end the script's input.
pub(super) const END_OF_INPUT: &str = "^D";

pub(super) enum Input {
    Empty(io::Empty),
    File(BufReader<File>),
    /// Lines from the Debug Console.
    Typed {
        lines: Receiver<String>,
        unread: VecDeque<u8>,
        has_explained: bool,
    },
}

pub(super) struct Console {
    pub(super) shared: Arc<Shared>,
    pub(super) output: Rc<Output>,
    pub(super) input: Input,
    /// The changes to the environment. `None` removes a variable.
    pub(super) variables: BTreeMap<String, Option<String>>,
    pub(super) is_sandboxed: bool,
    /// Whether a program has been started since the script last printed.
    pub(super) follows_program: bool,
}

impl Console {
    /// The input, once it has something or has ended.
    fn wait_for_input(&mut self) -> &mut dyn BufRead {
        let (lines, unread, has_explained) = match &mut self.input {
            Input::Empty(nothing) => return nothing,
            Input::File(file) => return file,
            Input::Typed { lines, unread, has_explained } => (lines, unread, has_explained),
        };
        unread.extend(lines.try_iter().flat_map(String::into_bytes));
        // While the script stands still, what is typed is an expression, and so would never come here.
        if unread.is_empty() && self.shared.is_running() {
            if !std::mem::replace(has_explained, true) {
                self.output.drain();
                let hint =
                    format!("(Type the script's input here, or {END_OF_INPUT} to end it.)\n");
                self.shared.connection.output(OutputEventCategory::Console, hint);
            }
            unread.extend(lines.recv().unwrap_or_default().into_bytes());
        }
        unread
    }
}

impl Host for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if std::mem::take(&mut self.follows_program) {
            self.output.drain();
        }
        self.output.stdout.write(bytes)
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.complain(bytes)
    }

    fn log(&mut self, line: &str) -> io::Result<()> {
        self.write_error(format!("{line}\n").as_bytes())
    }

    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.wait_for_input().take(most as u64).read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn has_key(&mut self) -> io::Result<bool> {
        if let Input::Typed { lines, unread, .. } = &mut self.input {
            unread.extend(lines.try_iter().flat_map(String::into_bytes));
            return Ok(!unread.is_empty());
        }
        Ok(!self.wait_for_input().fill_buf()?.is_empty())
    }

    fn read_key(&mut self) -> io::Result<Option<u8>> {
        self.wait_for_input().bytes().next().transpose()
    }

    fn grants(&self, _: Capability) -> bool {
        !self.is_sandboxed
    }

    fn variable(&self, name: &str) -> Option<OsString> {
        let is_named = |it: &str| it == name || cfg!(windows) && it.eq_ignore_ascii_case(name);
        match self.variables.iter().find(|(it, _)| is_named(it)) {
            Some((_, value)) => value.as_ref().map(OsString::from),
            None => env::var_os(name),
        }
    }

    fn prepare_program(&mut self, program: &mut Command) -> io::Result<()> {
        self.output.drain();
        self.follows_program = true;
        for (name, value) in &self.variables {
            match value {
                Some(value) => program.env(name, value),
                None => program.env_remove(name),
            };
        }
        program
            .stdin(Stdio::null())
            .stdout(self.output.stdout.for_program()?)
            .stderr(self.output.stderr.for_program()?);
        Ok(())
    }
}
