//! The process's standard output, buffered so that printing is quick, yet never held for long.
//!
//! A script may print a line and then compute for an hour, so another thread sends what waits.

use std::{
    io::{self, BufWriter, Stdout, Write},
    sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError},
    thread,
    time::Duration,
};

/// The longest that output waits for more.
const DELAY: Duration = Duration::from_millis(20);

struct Buffer {
    writer: BufWriter<Stdout>,
    /// Whether the thread knows that there is something to send.
    is_due: bool,
    has_thread: bool,
}

static BUFFER: LazyLock<Mutex<Buffer>> = LazyLock::new(|| {
    Mutex::new(Buffer { writer: BufWriter::new(io::stdout()), is_due: false, has_thread: false })
});
static BECAME_DUE: Condvar = Condvar::new();

fn buffer() -> MutexGuard<'static, Buffer> {
    BUFFER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) fn write(bytes: &[u8]) -> io::Result<()> {
    let mut buffer = buffer();
    buffer.writer.write_all(bytes)?;
    if buffer.is_due || bytes.is_empty() {
        return Ok(());
    }
    if !buffer.has_thread {
        if thread::Builder::new().spawn(flush_when_due).is_err() {
            return buffer.writer.flush();
        }
        buffer.has_thread = true;
    }
    buffer.is_due = true;
    BECAME_DUE.notify_one();
    Ok(())
}

pub(crate) fn flush() -> io::Result<()> {
    buffer().writer.flush()
}

fn flush_when_due() {
    loop {
        drop(BECAME_DUE.wait_while(buffer(), |it| !it.is_due));
        thread::sleep(DELAY);
        let mut buffer = buffer();
        buffer.is_due = false;
        // What cannot be written stays in the buffer, so the script meets the same error.
        _ = buffer.writer.flush();
    }
}
