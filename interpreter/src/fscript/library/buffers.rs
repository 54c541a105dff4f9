//! A cursor in memory, for writing or for reading.

use std::cell::Cell;

use super::{for_each_number, lifetimes, memory, sized_data};
use crate::{
    error::Result,
    fscript::{
        BAD_PARAMS, ZERO, error,
        memory::{Binary, Block, Pointer},
        numbers::{Kind, int, size, unsigned},
        objects::Members,
        text::{self, NullText},
    },
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("wbuffer_create", |_, _| Ok(Buffer::wrap(Storage::Growing(Block::new(Vec::new())), false))),
    ("wbuffer_attach", |_, args| {
        memory(args).map(|(pointer, length)| Buffer::wrap(Storage::Fixed(pointer, length), false))
    }),
    ("rbuffer_create", create_reader),
    ("wbuffer_skip", |runtime, args| writer(args)?.skip(runtime, int(&args[1]))),
    ("rbuffer_skip", |runtime, args| reader(args)?.skip(runtime, int(&args[1]))),
    ("wbuffer_rewind", |_, args| writer(args).map(|it| it.cursor.set(0)).and(Ok(Value::True))),
    ("rbuffer_rewind", |_, args| reader(args).map(|it| it.cursor.set(0)).and(Ok(Value::True))),
    ("wbuffer_get_data", |runtime, args| {
        lifetimes::check_passed_on(runtime, &args[0]);
        Ok(Value::wrap(writer(args)?.pointer()))
    }),
    ("rbuffer_get_data", |_, args| Ok(Value::wrap(reader(args)?.pointer()))),
    ("wbuffer_get_cursor", |_, args| Ok(unsigned(writer(args)?.cursor.get()))),
    ("rbuffer_get_cursor", |_, args| Ok(unsigned(reader(args)?.cursor.get()))),
    ("wbuffer_get_capacity", |_, args| Ok(unsigned(writer(args)?.capacity()))),
    ("rbuffer_get_capacity", |_, args| Ok(unsigned(reader(args)?.capacity()))),
    ("wbuffer_write_string", |runtime, args| {
        write_each(runtime, args, |it| {
            bytes(it).map_or_else(|_| Vec::new(), |text| [text, &[0]].concat())
        })
    }),
    ("wbuffer_write_binary", write_binary),
    ("rbuffer_read_string", read_string),
    ("rbuffer_read_binary", read_binary),
];

pub(super) const READERS: &[(&str, NativeFn)] = for_each_number!("rbuffer_read_", read_number);
pub(super) const WRITERS: &[(&str, NativeFn)] = for_each_number!("wbuffer_write_", write_numbers);

enum Storage {
    Growing(Block),
    /// So many bytes of another's memory.
    Fixed(Pointer, usize),
}

pub(super) struct Buffer {
    storage: Storage,
    cursor: Cell<usize>,
    is_reader: bool,
}

fn writer(args: &[Value]) -> Result<&Buffer> {
    let buffer = args[0].foreign::<Buffer>().filter(|it| !it.is_reader);
    buffer.ok_or_else(|| error(BAD_PARAMS, "the first argument is not a buffer to write to"))
}

fn reader(args: &[Value]) -> Result<&Buffer> {
    let buffer = args[0].foreign::<Buffer>().filter(|it| it.is_reader && !it.is_over_nothing());
    buffer.ok_or_else(|| error(BAD_PARAMS, "the first argument is not a buffer with data to read"))
}

impl Buffer {
    fn wrap(storage: Storage, is_reader: bool) -> Value {
        Value::wrap(Self { storage, cursor: Cell::new(0), is_reader })
    }

    fn is_over_nothing(&self) -> bool {
        matches!(&self.storage, Storage::Fixed(pointer, _) if pointer.is_null())
    }

    fn pointer(&self) -> Pointer {
        match &self.storage {
            Storage::Growing(block) => block.pointer(),
            Storage::Fixed(pointer, _) => pointer.clone(),
        }
    }

    fn capacity(&self) -> usize {
        match &self.storage {
            Storage::Growing(block) => block.len(),
            Storage::Fixed(_, length) => *length,
        }
    }

    /// Tells whether there are, or can be, `needed` bytes. Growing wipes those after the cursor.
    fn make_room(&self, runtime: &Runtime, needed: usize) -> Result<bool> {
        let capacity = self.capacity();
        if let Storage::Growing(block) = &self.storage
            && needed > capacity
        {
            let grown = needed.max(capacity + capacity / 2);
            runtime.reserve_growth(capacity, grown - capacity)?;
            block.reallocate(self.cursor.get(), grown);
        }
        Ok(needed <= self.capacity())
    }

    fn skip(&self, runtime: &Runtime, distance: i32) -> Result<Value> {
        match self.cursor.get().checked_add_signed(distance as isize) {
            Some(end) if self.make_room(runtime, end)? => self.cursor.set(end),
            _ => return Ok(Value::False),
        }
        Ok(Value::True)
    }

    /// Writes all of `data` or nothing. The device wants one byte to spare.
    fn write(&self, runtime: &Runtime, data: &[u8]) -> Result<bool> {
        let range = self.cursor.get()..self.cursor.get() + data.len();
        if !self.make_room(runtime, range.end + 1)? {
            return Ok(false);
        }
        self.cursor.set(range.end);
        self.pointer().follow(runtime).change(|bytes| bytes[range].copy_from_slice(data));
        Ok(true)
    }

    /// Moves past as many of the bytes that are left as `measure` says, and gives them.
    fn read(
        &self,
        runtime: &Runtime,
        measure: impl FnOnce(&[u8]) -> Option<usize>,
    ) -> Option<Vec<u8>> {
        let (pointer, start) = (self.pointer(), self.cursor.get());
        let bytes = pointer.follow(runtime).get();
        let left = bytes.get(start..self.capacity())?;
        let taken = left.get(..measure(left)?)?;
        self.cursor.set(start + taken.len());
        Some(taken.to_vec())
    }
}

impl Members for Buffer {
    fn get(&self, name: &[u8]) -> Option<Value> {
        Some(match name {
            _ if self.is_over_nothing() => return None,
            b"data" => Value::wrap(self.pointer()),
            b"cursor" => unsigned(self.cursor.get()),
            b"capacity" => unsigned(self.capacity()),
            _ => return None,
        })
    }
}

/// The zero byte that ends a string can be read too.
fn create_reader(_: &mut Runtime, args: &[Value]) -> Result<Value> {
    let (pointer, length) = memory(args)?;
    let length = length + usize::from(matches!(args[0], Value::Str(_)));
    Ok(Buffer::wrap(Storage::Fixed(pointer, length), true))
}

/// Stops at the first value that has no room, and gives the bytes written.
fn write_each(
    runtime: &Runtime,
    args: &[Value],
    encode: impl Fn(&Value) -> Vec<u8>,
) -> Result<Value> {
    let (buffer, mut written) = (writer(args)?, 0);
    for data in args[1..].iter().map(encode).filter(|it| !it.is_empty()) {
        if !buffer.write(runtime, &data)? {
            break;
        }
        written += data.len();
    }
    Ok(written.into())
}

fn write_numbers(runtime: &Runtime, args: &[Value], kind: Kind) -> Result<Value> {
    write_each(runtime, args, |it| kind.as_written().encode(it).collect())
}

/// A binary is written whole, whatever the size.
fn write_binary(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let buffer = writer(args)?;
    let data = match args[1].foreign::<Binary>() {
        Some(binary) => binary.block.bytes.get().clone(),
        None => sized_data(runtime, &args[1..])?
            .ok_or_else(|| error(BAD_PARAMS, "what is no binary needs a size"))?,
    };
    Ok(unsigned(if buffer.write(runtime, &data)? { data.len() } else { 0 }))
}

fn read_number(runtime: &Runtime, args: &[Value], kind: Kind) -> Result<Value> {
    Ok(kind.decode(&reader(args)?.read(runtime, |_| Some(kind.size())).unwrap_or_default()))
}

fn read_string(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let text = reader(args)?.read(runtime, |left| Some(memchr::memchr(0, left)? + 1));
    Ok(text.map_or_else(NullText::value, |it| lifetimes::lent(runtime, text::string(&it))))
}

fn read_binary(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let buffer = reader(args)?;
    let data = buffer.read(runtime, |_| Some(size(&args[1])).filter(|&it| it > 0));
    Ok(data.map_or(ZERO, |it| Binary::borrowed(&it, &buffer.pointer())))
}
