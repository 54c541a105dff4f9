//! The one interface through which scripts reach the world.

use std::{
    cell::RefCell,
    env,
    ffi::OsString,
    io::{self, BufRead, IsTerminal, Read, Write},
    process::Command,
    rc::Rc,
    time::{Duration, SystemTime},
};

use crate::{
    standard_output,
    terminal::{self, Terminal},
};

/// What a script can reach only with its host's leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capability {
    Files,
    Network,
    /// Environment variables, and the paths of the process and its user.
    Environment,
    /// Starting other programs.
    Processes,
    /// Native libraries, which can do anything.
    Libraries,
}

/// What a script's input, output and clock are connected to.
pub trait Host {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Writes to the script's standard error.
    fn write_error(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Ok(())
    }

    /// Called before the script waits.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// The next line of input with its line end, or nothing at the end of input. Of a longer
    /// line, the first `most` bytes are enough.
    fn read_line(&mut self, _most: usize) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    /// Called when the script ends, however it does.
    fn finish(&mut self) -> io::Result<()> {
        self.flush()
    }

    /// Whether [`Self::read_key`] would give something at once.
    fn has_key(&mut self) -> io::Result<bool> {
        Ok(false)
    }

    /// The next byte of input, without waiting for the end of its line.
    fn read_key(&mut self) -> io::Result<Option<u8>> {
        Ok(None)
    }

    /// Chooses whether what the user types is shown.
    fn set_echo(&mut self, _is_on: bool) {}

    /// Columns and rows.
    fn terminal_size(&self) -> (u16, u16) {
        terminal::USUAL_SIZE
    }

    /// Tells the user something about the run that is not the script's own output.
    fn log(&mut self, _line: &str) -> io::Result<()> {
        Ok(())
    }

    /// Whether scripts may use `capability`. One that tries without leave is stopped.
    fn grants(&self, _capability: Capability) -> bool {
        false
    }

    /// The value of an environment variable. It is asked for only with leave.
    fn variable(&self, name: &str) -> Option<OsString> {
        env::var_os(name)
    }

    /// Gives a program that the script is about to start its streams and its environment.
    fn prepare_program(&mut self, _program: &mut Command) -> io::Result<()> {
        Ok(())
    }

    fn now(&mut self) -> SystemTime {
        SystemTime::now()
    }

    fn sleep(&mut self, duration: Duration) {
        std::thread::sleep(duration);
    }
}

/// The process's standard streams, and all else that it may use.
pub struct SystemHost {
    is_terminal: bool,
    is_sandboxed: bool,
    terminal: Terminal,
}

impl SystemHost {
    /// A sandboxed host keeps the standard streams and denies the rest.
    pub fn new(is_sandboxed: bool) -> Self {
        Self {
            is_terminal: io::stdout().is_terminal(),
            is_sandboxed,
            terminal: Terminal::default(),
        }
    }

    /// Sends what scripts have printed and is still buffered. Any thread may, before it ends the process.
    pub fn flush_output() -> io::Result<()> {
        standard_output::flush()
    }
}

impl Host for SystemHost {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        standard_output::write(bytes)?;
        if self.is_terminal { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        standard_output::flush()
    }

    fn read_line(&mut self, most: usize) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        io::stdin().lock().take(most as u64).read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        io::stderr().write_all(bytes)
    }

    fn finish(&mut self) -> io::Result<()> {
        self.terminal.set_echo(true);
        self.flush()
    }

    fn has_key(&mut self) -> io::Result<bool> {
        self.terminal.has_key()
    }

    fn read_key(&mut self) -> io::Result<Option<u8>> {
        self.terminal.read_key()
    }

    fn set_echo(&mut self, is_on: bool) {
        self.terminal.set_echo(is_on);
    }

    fn terminal_size(&self) -> (u16, u16) {
        terminal::size()
    }

    fn log(&mut self, line: &str) -> io::Result<()> {
        self.flush()?;
        // A line may quote the script's data, which must not steer the terminal.
        let shown =
            |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
        io::stderr().write_all((line.chars().map(shown).collect::<String>() + "\n").as_bytes())
    }

    fn grants(&self, _: Capability) -> bool {
        !self.is_sandboxed
    }
}

/// A host with no input that keeps the output. Its clones share that output.
#[derive(Clone, Default)]
pub struct CapturedOutput(Rc<RefCell<Vec<u8>>>);

impl CapturedOutput {
    /// Everything written so far.
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.0.borrow()).into_owned()
    }
}

impl Host for CapturedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.borrow_mut().write_all(bytes)
    }
}
