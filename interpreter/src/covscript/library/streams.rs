//! Streams over the standard ones, files and memory. As in C++, one that has failed stays so.

use std::{
    cell::{Cell, RefCell, RefMut},
    fs::File,
    io::{Read, Seek, SeekFrom, Write},
    rc::Rc,
};

use mote_analyzer::covscript::{BROKEN_FEATURE, TELL_FAILS};

use super::{State, character, nothing, numbers, object};
use crate::{
    covscript::{
        hooks::{Hooks, unless_hooked},
        text, whole,
    },
    error::{Result, deferred, thrown},
    heap::Charge,
    native::{NativeFn, bytes, path},
    runtime::Runtime,
    value::{Bytes, Value},
};

// The bits of a mode.
const APPEND: i64 = 1;
const BINARY: i64 = 4;
const READ: i64 = 8;
const WRITE: i64 = 16;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("iostream.fstream", |runtime, args| open(runtime, &args[0], whole(&args[1])?)),
    ("iostream.ifstream", |runtime, args| open(runtime, &args[0], READ)),
    ("iostream.ofstream", |runtime, args| open(runtime, &args[0], WRITE)),
    ("iostream.setprecision", |runtime, args| {
        // C takes a negative precision for none, which is 6.
        let precision = usize::try_from(whole(&args[0])?).unwrap_or(6);
        runtime.library_state::<State>().precision = precision.min(100);
        nothing(runtime)
    }),
    ("iostream.char_buff.get_istream", |_, args| Ok(Input::wrap(Device::Memory(memory(args)?)))),
    ("iostream.char_buff.get_ostream", |_, args| Ok(Output::wrap(Device::Memory(memory(args)?)))),
    ("iostream.char_buff.get_string", |_, args| Ok(memory(args)?.get()[..].into())),
    ("iostream.istream.get", |runtime, args| reader(args)?.next(runtime).map(as_char)),
    ("iostream.istream.peek", |runtime, args| {
        let mut reader = reader(args)?;
        reader.has_failed |= reader.is_at_end;
        reader.peek(runtime).map(as_char)
    }),
    ("iostream.istream.unget", |runtime, args| {
        reader(args)?.unget();
        nothing(runtime)
    }),
    ("iostream.istream.getline", |runtime, args| Ok(reader(args)?.line(runtime)?[..].into())),
    ("iostream.istream.ignore", |runtime, args| {
        let mut reader = reader(args)?;
        let fails = reader.has_failed || reader.is_at_end;
        reader.line(runtime)?;
        reader.has_failed = fails;
        nothing(runtime)
    }),
    ("iostream.istream.input", |runtime, args| {
        let word = reader(args)?.word(runtime)?;
        Ok(as_value(runtime, &word))
    }),
    ("iostream.istream.read", |runtime, args| {
        let count =
            usize::try_from(whole(&args[1])?).map_err(|_| thrown("a count cannot be negative"))?;
        let mut reader = reader(args)?;
        let taken = reader.take(runtime, count, |_| true)?;
        reader.has_failed |= taken.len() < count;
        Ok(taken[..].into())
    }),
    ("iostream.istream.eof", |runtime, args| {
        let reader = reader(args)?;
        if reader.is_at_end && matches!(reader.device, Device::Failed) {
            runtime.warn(&BROKEN_FEATURE, || {
                "this file did not open, so CovScript never comes to its end; test `good()`"
                    .to_owned()
            });
        }
        Ok(reader.is_at_end.into())
    }),
    ("iostream.istream.good", |_, args| Ok((!reader(args)?.has_failed).into())),
    ("iostream.istream.tell", |runtime, args| {
        runtime.warn(&BROKEN_FEATURE, || TELL_FAILS.to_owned());
        reader(args).map(|it| (it.start + it.at).into())
    }),
    ("iostream.istream.seek", |runtime, args| {
        reader(args)?.seek(&Value::Int(0), &args[1]).and_then(|()| nothing(runtime))
    }),
    ("iostream.istream.seek_from", |runtime, args| {
        reader(args)?.seek(&args[1], &args[2]).and_then(|()| nothing(runtime))
    }),
    ("iostream.ostream.print", |runtime, args| print(runtime, args, b"")),
    ("iostream.ostream.println", |runtime, args| print(runtime, args, b"\n")),
    ("iostream.ostream.put", |runtime, args| output(args)?.write(runtime, &[character(&args[1])?])),
    ("iostream.ostream.write", |runtime, args| output(args)?.write(runtime, bytes(&args[1])?)),
    ("iostream.ostream.flush", |runtime, _| {
        runtime.host.flush()?;
        nothing(runtime)
    }),
    ("iostream.ostream.good", |_, args| Ok((!output(args)?.has_failed.get()).into())),
    ("iostream.ostream.tell", |runtime, args| {
        runtime.warn(&BROKEN_FEATURE, || TELL_FAILS.to_owned());
        output(args).map(|it| {
            it.device
                .seek(SeekFrom::Current(0), it.position.get())
                .map_or(Value::Int(-1), Value::from)
        })
    }),
    ("iostream.ostream.seek", |runtime, args| {
        output(args)?.seek(&Value::Int(0), &args[1]).and_then(|()| nothing(runtime))
    }),
    ("iostream.ostream.seek_from", |runtime, args| {
        output(args)?.seek(&args[1], &args[2]).and_then(|()| nothing(runtime))
    }),
];

pub(super) fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "system.in" => Input::wrap(Device::Standard),
        "system.out" => Output::wrap(Device::Standard),
        "system.err" | "system.log" => Output::wrap(Device::Error),
        "iostream.seekdir.start" => Value::Int(0),
        "iostream.seekdir.present" => Value::Int(1),
        "iostream.seekdir.finish" => Value::Int(2),
        _ => {
            let mode = name.strip_prefix("iostream.openmode.")?;
            let access = match mode.trim_start_matches("bin_") {
                "in" => READ,
                "out" => WRITE,
                _ => APPEND,
            };
            Value::Int(access | if mode.starts_with("bin_") { BINARY } else { 0 })
        }
    })
}

#[derive(Default)]
pub(super) struct CharBuffer(Rc<Bytes>);

impl CharBuffer {
    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(&self.0.get()).into_owned()
    }
}

enum Device {
    Standard,
    Error,
    /// Not buffered for writing, so that nothing is lost however the script ends.
    File(File),
    Memory(Rc<Bytes>),
    Failed,
}

impl Device {
    /// `current` counts for memory, which has no position of its own.
    fn seek(&self, to: SeekFrom, current: usize) -> Option<usize> {
        match (self, to) {
            (Self::File(file), _) => (&*file).seek(to).ok().map(|it| it as usize),
            (Self::Memory(bytes), _) => match to {
                SeekFrom::Start(position) => Some(position as usize),
                SeekFrom::Current(offset) => current.checked_add_signed(offset as isize),
                SeekFrom::End(offset) => bytes.get().len().checked_add_signed(offset as isize),
            }
            .filter(|&it| it <= bytes.get().len()),
            _ => None,
        }
    }
}

fn target(from: &Value, offset: &Value) -> Result<SeekFrom> {
    Ok(match (whole(from)?, whole(offset)?) {
        (0, offset) => {
            SeekFrom::Start(offset.try_into().map_err(|_| thrown("a position cannot be negative"))?)
        }
        (1, offset) => SeekFrom::Current(offset),
        (_, offset) => SeekFrom::End(offset),
    })
}

fn open(runtime: &Runtime, name: &Value, mode: i64) -> Result<Value> {
    let (reads, appends) = (mode & READ != 0, mode & APPEND != 0);
    let file = File::options()
        .read(reads)
        .write(!reads)
        .create(!reads)
        .append(appends)
        .truncate(!reads && !appends)
        .open(path(runtime, name)?);
    Ok((if reads { Input::wrap } else { Output::wrap })(file.map_or(Device::Failed, Device::File)))
}

fn memory(args: &[Value]) -> Result<Rc<Bytes>> {
    Ok(object::<CharBuffer>(&args[0], "a char_buff")?.0.clone())
}

pub(super) struct Output {
    device: Device,
    has_failed: Cell<bool>,
    /// Where the next byte goes, in memory.
    position: Cell<usize>,
}

fn output(args: &[Value]) -> Result<&Output> {
    object(&args[0], "an output stream")
}

impl Output {
    fn wrap(device: Device) -> Value {
        Value::wrap(Self {
            has_failed: matches!(device, Device::Failed).into(),
            position: if let Device::Memory(bytes) = &device { bytes.get().len() } else { 0 }
                .into(),
            device,
        })
    }

    fn write(&self, runtime: &mut Runtime, data: &[u8]) -> Result<Value> {
        match &self.device {
            Device::Standard => runtime.host.write(data)?,
            Device::Error => runtime.host.write_error(data)?,
            Device::File(file) => {
                self.has_failed.set(self.has_failed.get() || (&*file).write_all(data).is_err())
            }
            Device::Memory(bytes) => {
                runtime.reserve_growth(bytes.get().len(), data.len())?;
                let start = self.position.replace(self.position.get() + data.len());
                bytes.change(|bytes| {
                    drop(
                        bytes.splice(
                            start..bytes.len().min(start + data.len()),
                            data.iter().copied(),
                        ),
                    )
                });
            }
            Device::Failed => {}
        }
        nothing(runtime)
    }

    fn seek(&self, from: &Value, offset: &Value) -> Result<()> {
        match self.device.seek(target(from, offset)?, self.position.get()) {
            Some(position) => self.position.set(position),
            None => self.has_failed.set(true),
        }
        Ok(())
    }
}

fn print(runtime: &mut Runtime, args: &[Value], end: &'static [u8]) -> Result<Value> {
    let line = move |hooks: &mut Hooks<'_>, value: &Value| {
        text::of(hooks, value).map(|mut text| {
            text.extend_from_slice(end);
            text
        })
    };
    if let Some(text) = unless_hooked(line(&mut Hooks::without(runtime), &args[1]))? {
        return output(args)?.write(runtime, &text);
    }
    let args = args.to_vec();
    Err(deferred(move |vm| {
        let text = line(&mut Hooks::of(vm), &args[1])?;
        output(&args)?.write(&mut vm.runtime, &text)
    }))
}

pub(super) struct Input(RefCell<Reader>);

struct Reader {
    device: Device,
    /// What has been read from the device, from its position `start`, and how far the script is in that.
    buffer: Vec<u8>,
    start: usize,
    at: usize,
    is_at_end: bool,
    /// Whether a read has found nothing. A last line without a line end is at the end, but good.
    has_failed: bool,
    charge: Charge,
}

impl Input {
    fn wrap(device: Device) -> Value {
        Value::wrap(Self(
            Reader {
                has_failed: matches!(device, Device::Failed),
                device,
                buffer: Vec::new(),
                start: 0,
                at: 0,
                is_at_end: false,
                charge: Charge::default(),
            }
            .into(),
        ))
    }
}

fn reader(args: &[Value]) -> Result<RefMut<'_, Reader>> {
    Ok(object::<Input>(&args[0], "an input stream")?.0.borrow_mut())
}

/// The end of input is the char -1.
fn as_char(byte: Option<u8>) -> Value {
    Value::Byte(byte.unwrap_or(u8::MAX).into())
}

/// A word as a bool or a number, if it starts with one.
pub(super) fn as_value(runtime: &Runtime, word: &[u8]) -> Value {
    match word {
        b"true" | b"false" => (word == b"true").into(),
        _ => numbers::parse(runtime, word).unwrap_or_else(|| word.into()),
    }
}

impl Reader {
    fn refill(&mut self, runtime: &mut Runtime) -> Result<()> {
        const PIECE: usize = 8192;
        // One byte stays for `unget`.
        let used = self.at.saturating_sub(1);
        self.buffer.drain(..used);
        (self.start, self.at) = (self.start + used, self.at - used);
        runtime.check_interrupt()?;
        match &self.device {
            Device::Standard => self.buffer.append(&mut runtime.read_line()?),
            Device::File(file) => _ = file.take(PIECE as u64).read_to_end(&mut self.buffer),
            Device::Memory(bytes) => {
                self.buffer.extend(bytes.get().iter().skip(self.start + self.at).take(PIECE))
            }
            Device::Error | Device::Failed => {}
        }
        self.charge.set(self.buffer.capacity());
        Ok(())
    }

    fn peek(&mut self, runtime: &mut Runtime) -> Result<Option<u8>> {
        if self.at == self.buffer.len() && !self.is_at_end {
            self.refill(runtime)?;
            // Upstream never reaches the end of a file that is not there, and so loops for ever.
            self.is_at_end = self.at == self.buffer.len();
        }
        Ok(self.buffer.get(self.at).copied())
    }

    fn next(&mut self, runtime: &mut Runtime) -> Result<Option<u8>> {
        let byte = self.peek(runtime)?;
        self.at += usize::from(byte.is_some());
        self.has_failed |= byte.is_none();
        Ok(byte)
    }

    fn unget(&mut self) {
        self.at = self.at.saturating_sub(usize::from(!self.is_at_end));
    }

    fn take(
        &mut self,
        runtime: &mut Runtime,
        most: usize,
        accept: impl Fn(u8) -> bool,
    ) -> Result<Vec<u8>> {
        let mut taken = Vec::new();
        while taken.len() < most && self.peek(runtime)?.is_some_and(&accept) {
            let count = self.buffer[self.at..]
                .iter()
                .take(most - taken.len())
                .take_while(|&&it| accept(it))
                .count();
            runtime.reserve(taken.len() + count)?;
            taken.extend_from_slice(&self.buffer[self.at..][..count]);
            self.at += count;
        }
        Ok(taken)
    }

    fn line(&mut self, runtime: &mut Runtime) -> Result<Vec<u8>> {
        let line = self.take(runtime, usize::MAX, |it| it != b'\n')?;
        if line.is_empty() || !self.is_at_end {
            self.next(runtime)?;
        }
        Ok(line)
    }

    fn word(&mut self, runtime: &mut Runtime) -> Result<Vec<u8>> {
        self.take(runtime, usize::MAX, numbers::is_space)?;
        let word = self.take(runtime, usize::MAX, |it| !numbers::is_space(it))?;
        self.has_failed |= word.is_empty();
        Ok(word)
    }

    fn seek(&mut self, from: &Value, offset: &Value) -> Result<()> {
        if self.has_failed {
            return Ok(());
        }
        let to = match target(from, offset)? {
            SeekFrom::Current(offset) => {
                SeekFrom::Start(((self.start + self.at) as u64).saturating_add_signed(offset))
            }
            other => other,
        };
        let position = self
            .device
            .seek(to, 0)
            .ok_or_else(|| thrown("the stream cannot go to that position"))?;
        (self.buffer, self.start, self.at, self.is_at_end) = (Vec::new(), position, 0, false);
        Ok(())
    }
}
