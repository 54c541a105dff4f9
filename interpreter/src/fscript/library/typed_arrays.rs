//! Arrays of one type of number, kept as bytes.

use std::{cell::Cell, ops::Range};

use super::receiver;
use crate::{
    error::Result,
    fscript::{
        ZERO,
        memory::Block,
        numbers::{Kind, size, unsigned},
        objects::{self, Members},
        text,
    },
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::Value,
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("typed_array_create", create),
    ("typed_array_push", push),
    ("typed_array_pop", |_, args| {
        this(args).map(|it| it.take(it.len().wrapping_sub(1)).unwrap_or(ZERO))
    }),
    ("typed_array_get", |_, args| Ok(this(args)?.item(size(&args[1])).unwrap_or(ZERO))),
    ("typed_array_set", |_, args| Ok(this(args)?.replace(size(&args[1]), &args[2]).into())),
    ("typed_array_insert", |runtime, args| {
        this(args)?.insert(runtime, size(&args[1]), &args[2]).and(Ok(Value::True))
    }),
    ("typed_array_remove", |_, args| Ok(this(args)?.take(size(&args[1])).is_some().into())),
    ("typed_array_clear", |_, args| this(args).map(|it| it.len.set(0)).and(Ok(Value::True))),
    ("typed_array_join", join),
];

pub(super) struct TypedArray {
    kind: Kind,
    len: Cell<usize>,
    /// Room for one item more than its capacity, or else empty.
    block: Block,
}

fn this(args: &[Value]) -> Result<&TypedArray> {
    receiver(args, "a typed array")
}

impl TypedArray {
    fn len(&self) -> usize {
        self.len.get()
    }

    fn capacity(&self) -> usize {
        (self.block.len() / self.kind.size()).saturating_sub(1)
    }

    fn grow(&self, runtime: &Runtime, capacity: usize) -> Result<()> {
        let length = capacity.saturating_add(1).saturating_mul(self.kind.size());
        runtime.reserve_growth(self.block.len(), length - self.block.len())?;
        self.block.reallocate(self.len() * self.kind.size(), length);
        Ok(())
    }

    fn range(&self, index: usize) -> Option<Range<usize>> {
        (index < self.len()).then(|| index * self.kind.size()..(index + 1) * self.kind.size())
    }

    fn item(&self, index: usize) -> Option<Value> {
        self.range(index).map(|range| self.kind.decode(&self.block.bytes.get()[range]))
    }

    fn replace(&self, index: usize, value: &Value) -> bool {
        let Some(range) = self.range(index) else { return false };
        self.block.bytes.change(|bytes| {
            bytes[range].iter_mut().zip(self.kind.encode(value)).for_each(|(old, new)| *old = new)
        });
        true
    }

    /// Moves the items from the position `from` on to the position `to`.
    fn move_tail(&self, from: usize, to: usize) {
        let size = self.kind.size();
        self.block
            .bytes
            .change(|bytes| bytes.copy_within(from * size..self.len() * size, to * size));
        self.len.set(self.len() + to - from);
    }

    fn take(&self, index: usize) -> Option<Value> {
        self.item(index).inspect(|_| self.move_tail(index + 1, index))
    }

    fn insert(&self, runtime: &Runtime, index: usize, value: &Value) -> Result<()> {
        let (index, needed) = (index.min(self.len()), self.len() + 1);
        if needed > self.capacity() {
            self.grow(runtime, needed.max((needed as f32 * 1.2) as usize))?;
        }
        self.move_tail(index, index + 1);
        self.replace(index, value);
        Ok(())
    }
}

impl Members for TypedArray {
    fn get(&self, name: &[u8]) -> Option<Value> {
        Some(match name {
            b"size" | b"#size" => unsigned(self.len()),
            b"capacity" => unsigned(self.capacity()),
            b"size_in_bytes" | b"bytes" => unsigned(self.len() * self.kind.size()),
            b"capacity_in_bytes" => unsigned(self.capacity() * self.kind.size()),
            b"data" => Value::wrap(self.block.pointer()),
            _ => self.item(objects::index(name)?)?,
        })
    }

    fn set(&self, name: &[u8], value: Value) -> bool {
        objects::index(name).is_some_and(|index| self.replace(index, &value))
    }
}

fn create(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let kind = match bytes(&args[0])? {
        b"bool" => Kind::Bool,
        b"i8" => Kind::I8,
        b"u8" => Kind::U8,
        b"i16" => Kind::I16,
        b"u16" => Kind::U16,
        b"u32" => Kind::U32,
        b"i64" => Kind::I64,
        b"u64" => Kind::U64,
        b"f32" => Kind::F32,
        b"float" => Kind::F64,
        _ => Kind::I32,
    };
    let array = TypedArray { kind, len: Cell::new(0), block: Block::new(Vec::new()) };
    if let capacity @ 1.. = size(&args[1]) {
        array.grow(runtime, capacity)?;
    }
    Ok(Value::wrap(array))
}

fn push(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = this(args)?;
    args[1..].iter().try_for_each(|item| array.insert(runtime, usize::MAX, item))?;
    Ok(unsigned(args.len() - 1))
}

fn join(runtime: &mut Runtime, args: &[Value]) -> Result<Value> {
    let array = this(args)?;
    let items = (0..).map_while(|index| array.item(index)).map(|item| text::of(&item).into_owned());
    runtime.join(items, bytes(&args[1]).unwrap_or_default())
}
