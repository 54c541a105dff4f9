//! The one interface through which scripts reach the world.

use std::{
    cell::RefCell,
    fs::{self, File, OpenOptions},
    io::{self, BufRead, BufWriter, IsTerminal, Stdout, Write},
    path::Path,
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

    /// Tells the user something about the run that is not the script's own output.
    fn log(&mut self, _line: &str) -> io::Result<()> {
        Ok(())
    }

    /// A host that denies files fails with [`io::ErrorKind::Unsupported`], which stops the script.
    fn open(&mut self, _path: &Path, _options: &OpenOptions) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn remove(&mut self, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn now(&mut self) -> SystemTime {
        SystemTime::now()
    }

    fn sleep(&mut self, duration: Duration) {
        std::thread::sleep(duration);
    }
}

/// The process's standard streams, and its files.
pub struct SystemHost {
    stdout: BufWriter<Stdout>,
    is_terminal: bool,
    allows_files: bool,
}

impl SystemHost {
    /// A sandboxed host keeps the standard streams and denies the rest.
    pub fn new(is_sandboxed: bool) -> Self {
        Self {
            stdout: BufWriter::new(io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            allows_files: !is_sandboxed,
        }
    }

    fn check_access(&self) -> io::Result<()> {
        if self.allows_files { Ok(()) } else { Err(io::ErrorKind::Unsupported.into()) }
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

    fn log(&mut self, line: &str) -> io::Result<()> {
        self.flush()?;
        io::stderr().write_all([line, "\n"].concat().as_bytes())
    }

    fn open(&mut self, path: &Path, options: &OpenOptions) -> io::Result<File> {
        self.check_access().and_then(|()| options.open(path))
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.check_access().and_then(|()| fs::remove_file(path))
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
