//! Arrays of one type of number, kept as bytes.

use std::{ops::Range, rc::Rc};

use super::receiver;
use crate::{
    error::Result,
    fscript::{
        ZERO,
        numbers::{Kind, size, unsigned},
        objects::{self, Members, Pointer},
        text,
    },
    native::{NativeFn, bytes},
    runtime::Runtime,
    value::{Bytes, Value},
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
    ("typed_array_clear", |_, args| {
        this(args).map(|it| it.bytes.change(Vec::clear)).and(Ok(Value::True))
    }),
    ("typed_array_join", join),
];

pub(super) struct TypedArray {
    kind: Kind,
    bytes: Rc<Bytes>,
}

fn this(args: &[Value]) -> Result<&TypedArray> {
    receiver(args, "a typed array")
}

impl TypedArray {
    fn len(&self) -> usize {
        self.bytes.get().len() / self.kind.size()
    }

    fn range(&self, index: usize) -> Option<Range<usize>> {
        (index < self.len()).then(|| index * self.kind.size()..(index + 1) * self.kind.size())
    }

    fn item(&self, index: usize) -> Option<Value> {
        self.range(index).map(|range| self.kind.decode(&self.bytes.get()[range]))
    }

    fn splice(&self, range: Range<usize>, value: Option<&Value>) {
        self.bytes.change(|bytes| {
            drop(bytes.splice(range, value.into_iter().flat_map(|it| self.kind.encode(it))))
        });
    }

    fn replace(&self, index: usize, value: &Value) -> bool {
        self.range(index).map(|range| self.splice(range, Some(value))).is_some()
    }

    fn take(&self, index: usize) -> Option<Value> {
        let item = self.item(index);
        self.splice(self.range(index)?, None);
        item
    }

    fn insert(&self, runtime: &Runtime, index: usize, value: &Value) -> Result<()> {
        runtime.reserve_growth(self.bytes.get().len(), self.kind.size())?;
        let at = index.min(self.len()) * self.kind.size();
        self.splice(at..at, Some(value));
        Ok(())
    }
}

impl Members for TypedArray {
    fn get(&self, name: &[u8]) -> Option<Value> {
        Some(match name {
            b"size" => unsigned(self.len()),
            b"capacity" => unsigned(self.bytes.get().capacity() / self.kind.size()),
            b"size_in_bytes" | b"bytes" => unsigned(self.bytes.get().len()),
            b"data" => Value::wrap(Pointer(self.bytes.clone())),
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
    let capacity = size(&args[1]) * kind.size();
    runtime.reserve(capacity)?;
    Ok(Value::wrap(TypedArray { kind, bytes: Bytes::new(Vec::with_capacity(capacity)) }))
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
