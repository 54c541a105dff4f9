//! Carries what is printed to the editor: by the script, by programs that it starts, and by native
//! libraries. All write to the same two pipes, which keeps each stream in order.

use std::{
    io::{self, PipeReader, PipeWriter, Read, Write},
    sync::{Arc, mpsc},
    thread,
};

use dapts::OutputEventCategory;

use super::connection::Connection;

/// Asks the thread at the pipe's other end to say that it has come this far. It is in no UTF-8 text.
const MARK: u8 = 0xFF;

pub(super) struct Output {
    pub(super) stdout: Pipe,
    pub(super) stderr: Pipe,
}

pub(super) struct Pipe {
    writer: PipeWriter,
    marks_reached: mpsc::Receiver<()>,
}

impl Output {
    pub(super) fn new(connection: &Arc<Connection>) -> io::Result<Self> {
        let stdout = Pipe::new(connection.clone(), OutputEventCategory::Stdout)?;
        let stderr = Pipe::new(connection.clone(), OutputEventCategory::Stderr)?;
        #[cfg(unix)]
        {
            rustix::stdio::dup2_stdout(&stdout.writer)?;
            rustix::stdio::dup2_stderr(&stderr.writer)?;
        }
        Ok(Self { stdout, stderr })
    }

    /// Waits until the editor has been sent all that has been written.
    pub(super) fn drain(&self) {
        self.stdout.drain();
        self.stderr.drain();
    }

    /// Writes to standard error, between what comes before and after it on standard output.
    pub(super) fn complain(&self, bytes: &[u8]) -> io::Result<()> {
        self.stdout.drain();
        self.stderr.write(bytes)?;
        self.stderr.drain();
        Ok(())
    }
}

impl Pipe {
    fn new(connection: Arc<Connection>, category: OutputEventCategory) -> io::Result<Self> {
        let (reader, writer) = io::pipe()?;
        let (reached, marks_reached) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            forward(reader, |text| connection.output(category.clone(), text), &reached)
        })?;
        Ok(Self { writer, marks_reached })
    }

    pub(super) fn write(&self, bytes: &[u8]) -> io::Result<()> {
        // The byte before the mark is no text either, and is shown in the same way.
        let unmarked: Vec<u8> = bytes.iter().map(|&byte| byte.min(MARK - 1)).collect();
        (&self.writer).write_all(&unmarked)
    }

    pub(super) fn for_program(&self) -> io::Result<PipeWriter> {
        self.writer.try_clone()
    }

    fn drain(&self) {
        // A program may have written bytes that look like marks.
        self.marks_reached.try_iter().for_each(drop);
        if (&self.writer).write_all(&[MARK]).is_ok() {
            _ = self.marks_reached.recv();
        }
    }
}

fn forward(mut reader: PipeReader, send: impl Fn(String), reached: &mpsc::Sender<()>) {
    let mut piece = vec![0; 1 << 16];
    let mut pending = Vec::new();
    while let Ok(count @ 1..) = reader.read(&mut piece) {
        let bytes = &piece[..count];
        pending.extend(bytes.iter().filter(|&&byte| byte != MARK));
        send(take_text(&mut pending));
        if bytes.contains(&MARK) {
            _ = reached.send(());
        }
    }
}

/// All of `bytes` but the start of a character whose end has yet to come.
fn take_text(bytes: &mut Vec<u8>) -> String {
    let last = bytes.utf8_chunks().last().map_or(&[][..], |it| it.invalid());
    let is_unfinished = str::from_utf8(last).is_err_and(|it| it.error_len().is_none());
    let rest = bytes.split_off(bytes.len() - if is_unfinished { last.len() } else { 0 });
    String::from_utf8_lossy(&std::mem::replace(bytes, rest)).into_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_character_that_comes_in_two_pieces_stays_whole() {
        let mut bytes = b"\xfea\xe6\xb8".to_vec();
        assert_eq!(super::take_text(&mut bytes), "\u{fffd}a");
        bytes.push(0xa9);
        assert_eq!(super::take_text(&mut bytes), "温");
    }
}
