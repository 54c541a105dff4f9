//! The one interface through which scripts reach the world.

use std::{
    cell::RefCell,
    io::{self, BufRead, BufWriter, IsTerminal, Stdout, Write},
    rc::Rc,
    time::{Duration, SystemTime},
};

/// What a script's input, output and clock are connected to.
pub trait Host {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// Called before the script waits, and when it ends.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// The next line of input with its line end, or nothing at the end of input.
    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn now(&mut self) -> SystemTime {
        SystemTime::now()
    }

    fn sleep(&mut self, duration: Duration) {
        std::thread::sleep(duration);
    }
}

/// The process's standard input and output.
pub struct SystemHost {
    stdout: BufWriter<Stdout>,
    is_terminal: bool,
}

impl Default for SystemHost {
    fn default() -> Self {
        Self { stdout: BufWriter::new(io::stdout()), is_terminal: io::stdout().is_terminal() }
    }
}

impl Host for SystemHost {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stdout.write_all(bytes)?;
        if self.is_terminal { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }

    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        io::stdin().lock().read_until(b'\n', &mut line)?;
        Ok(line)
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
