//! A pseudo-terminal.

use std::fs::File;

use rustix::{pty, termios};

pub(crate) struct Terminal {
    /// What is written here is typed, and what is read here is shown.
    pub(crate) master: File,
}

impl Terminal {
    pub(crate) fn new(rows: u16, columns: u16) -> Self {
        let flags = pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY;
        let master = File::from(pty::openpt(flags).unwrap());
        pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
        let size = termios::Winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
        termios::tcsetwinsize(&master, size).unwrap();
        Self { master }
    }

    /// The end that a program is given.
    pub(crate) fn device(&self) -> File {
        let name = pty::ptsname(&self.master, []).unwrap();
        File::options().read(true).write(true).open(name.to_str().unwrap()).unwrap()
    }
}
