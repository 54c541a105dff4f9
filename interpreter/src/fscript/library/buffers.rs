//! A cursor in memory, for writing or for reading.

use std::{cell::Cell, rc::Rc};

use super::{data, for_each_number, memory, receiver};
use crate::{
    error::Result,
    fscript::{
        ZERO,
        numbers::{Kind, int, size, unsigned},
        objects::{Binary, Members, Pointer},
        text,
    },
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::{Bytes, Value},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("wbuffer_create", |_, _| Ok(Buffer::over(Bytes::new(Vec::new()), None))),
    ("wbuffer_attach", |_, args| {
        memory(args).map(|(bytes, length)| Buffer::over(bytes, Some(length)))
    }),
    ("rbuffer_create", create_reader),
    ("wbuffer_skip", skip),
    ("rbuffer_skip", skip),
    ("wbuffer_rewind", |_, args| this(args).map(|it| it.cursor.set(0)).and(Ok(Value::True))),
    ("rbuffer_rewind", |_, args| this(args).map(|it| it.cursor.set(0)).and(Ok(Value::True))),
    ("wbuffer_get_data", |_, args| member(args, b"data")),
    ("rbuffer_get_data", |_, args| member(args, b"data")),
    ("wbuffer_get_cursor", |_, args| member(args, b"cursor")),
    ("rbuffer_get_cursor", |_, args| member(args, b"cursor")),
    ("wbuffer_get_capacity", |_, args| member(args, b"capacity")),
    ("rbuffer_get_capacity", |_, args| member(args, b"capacity")),
    ("wbuffer_write_string", |runtime, args| {
        write_each(runtime, args, |it| {
            bytes(it).map_or_else(|_| Vec::new(), |text| [text, &[0]].concat())
        })
    }),
    ("wbuffer_write_binary", |runtime, args| {
        this(args)?.write(runtime, &data(&args[1..])?).map(unsigned)
    }),
    ("rbuffer_read_string", read_string),
    ("rbuffer_read_binary", |_, args| {
        Ok(this(args)?.read(size(&args[1]), Binary::new).unwrap_or(ZERO))
    }),
];

pub(super) const READERS: &[(&str, NativeFn)] = for_each_number!("rbuffer_read_", read_number);
pub(super) const WRITERS: &[(&str, NativeFn)] = for_each_number!("wbuffer_write_", write_numbers);

pub(super) struct Buffer {
    bytes: Rc<Bytes>,
    cursor: Cell<usize>,
    /// `None` if the buffer grows.
    limit: Option<usize>,
}

fn this(args: &[Value]) -> Result<&Buffer> {
    receiver(args, "a buffer")
}

impl Buffer {
    fn over(bytes: Rc<Bytes>, limit: Option<usize>) -> Value {
        Value::wrap(Self { bytes, cursor: Cell::new(0), limit })
    }

    /// The memory may be that of a typed array which has shrunk since.
    fn capacity(&self) -> usize {
        self.bytes.get().len().min(self.limit.unwrap_or(usize::MAX))
    }

    /// Moves the cursor to `end`, if there is or can be room up to it.
    fn reach(&self, runtime: &Runtime, end: usize) -> Result<bool> {
        if self.limit.is_none() && end > self.capacity() {
            runtime.reserve_growth(self.capacity(), end - self.capacity())?;
            self.bytes.change(|bytes| bytes.resize(end, 0));
        }
        Ok((end <= self.capacity()).then(|| self.cursor.set(end)).is_some())
    }

    /// Writes all of `data` or nothing, and gives how much that is.
    fn write(&self, runtime: &Runtime, data: &[u8]) -> Result<usize> {
        let start = self.cursor.get();
        if !self.reach(runtime, start + data.len())? {
            return Ok(0);
        }
        self.bytes.change(|bytes| bytes[start..][..data.len()].copy_from_slice(data));
        Ok(data.len())
    }

    fn read(&self, length: usize, decode: impl FnOnce(&[u8]) -> Value) -> Option<Value> {
        let start = self.cursor.get();
        let value = decode(self.bytes.get()[..self.capacity()].get(start..start + length)?);
        self.cursor.set(start + length);
        Some(value)
    }
}

impl Members for Buffer {
    fn get(&self, name: &[u8]) -> Option<Value> {
        Some(match name {
            b"data" => Value::wrap(Pointer(self.bytes.clone())),
            b"cursor" => unsigned(self.cursor.get()),
            b"capacity" => unsigned(self.capacity()),
            _ => return None,
        })
    }
}

fn member(args: &[Value], name: &[u8]) -> Result<Value> {
    Ok(this(args)?.get(name).unwrap_or_default())
}

/// The zero byte that ends a string can be read too.
fn create_reader(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (bytes, length) = memory(args)?;
    let is_string = matches!(args[0], Value::Str(_));
    bytes.change(|bytes| bytes.extend(is_string.then_some(0)));
    Ok(Buffer::over(bytes, Some(length + usize::from(is_string))))
}

fn skip(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let buffer = this(args)?;
    let end = buffer.cursor.get().checked_add_signed(int(&args[1]) as isize);
    end.map_or(Ok(false), |end| buffer.reach(runtime, end)).map(Value::from)
}

fn write_each(
    runtime: &Runtime,
    args: &[Value],
    encode: impl Fn(&Value) -> Vec<u8>,
) -> Result<Value> {
    let buffer = this(args)?;
    args[1..]
        .iter()
        .map(|it| buffer.write(runtime, &encode(it)))
        .sum::<Result<usize>>()
        .map(Value::from)
}

fn write_numbers(runtime: &Runtime, args: &[Value], kind: Kind) -> Result<Value> {
    write_each(runtime, args, |it| kind.encode(it).collect())
}

fn read_number(_: &Runtime, args: &[Value], kind: Kind) -> Result<Value> {
    Ok(this(args)?.read(kind.size(), |bytes| kind.decode(bytes)).unwrap_or_else(|| kind.wrap(0)))
}

fn read_string(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let buffer = this(args)?;
    let end = buffer.bytes.get().iter().skip(buffer.cursor.get()).position(|&it| it == 0);
    Ok(end.and_then(|end| buffer.read(end + 1, text::string)).unwrap_or_default())
}
