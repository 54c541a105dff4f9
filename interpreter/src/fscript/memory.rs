//! Binaries and pointers. Here a pointer keeps its memory alive; on the device it does not.

use std::{
    any::Any,
    cell::RefCell,
    rc::{Rc, Weak},
};

use mote_analyzer::fscript::FREED_TOO_EARLY;

use crate::{
    runtime::Runtime,
    value::{Bytes, Text, Value},
};

/// Memory, as its owner has it.
pub(super) struct Block {
    pub(super) bytes: Rc<Bytes>,
    /// Lives as long as the memory stays at one address on the device.
    address: RefCell<Rc<()>>,
}

/// The memory of a string, a binary, a buffer or a typed array, as others have it.
#[derive(Clone)]
pub(super) struct Pointer {
    bytes: Rc<Bytes>,
    address: Weak<dyn Any>,
}

pub(super) struct Binary {
    pub(super) block: Block,
    /// What it points into on the device, until an assignment copies it.
    source: Option<Weak<dyn Any>>,
}

impl Block {
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        Self { bytes: Bytes::new(bytes), address: RefCell::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.get().len()
    }

    pub(super) fn pointer(&self) -> Pointer {
        let address: Weak<()> = Rc::downgrade(&self.address.borrow());
        Pointer { bytes: self.bytes.clone(), address }
    }

    /// Keeps the first `kept` bytes and fills up to `length` with zeros, at another address.
    pub(super) fn reallocate(&self, kept: usize, length: usize) {
        self.address.take();
        self.bytes.change(|bytes| {
            bytes.truncate(kept);
            bytes.resize(length, 0);
        });
    }
}

impl Pointer {
    /// To `text` and the zero byte after it.
    pub(super) fn to_text(text: &Rc<Text>) -> Self {
        let address: Weak<Text> = Rc::downgrade(text);
        Self { bytes: Bytes::new([text.bytes(), &[0]].concat()), address }
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.get().len()
    }

    /// A buffer or a typed array has no memory until it needs some.
    pub(super) fn is_null(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.bytes, &other.bytes)
    }

    /// The memory, in order to read or write it.
    pub(super) fn follow(&self, runtime: &Runtime) -> &Bytes {
        if self.address.strong_count() == 0 && !self.is_null() {
            runtime.warn(&FREED_TOO_EARLY, || {
                "the device has freed or moved this memory: keep its owner in a variable, and take \
                 `data` after the last write"
                    .to_owned()
            });
        }
        &self.bytes
    }
}

impl Binary {
    #[expect(clippy::new_ret_no_self, reason = "a binary exists only as a value")]
    pub(super) fn new(bytes: &[u8]) -> Value {
        Value::wrap(Self { block: Block::new(bytes.to_vec()), source: None })
    }

    /// Some of the `bytes` at `source`.
    pub(super) fn borrowed(bytes: &[u8], source: &Pointer) -> Value {
        let source = Some(source.address.clone());
        Value::wrap(Self { block: Block::new(bytes.to_vec()), source })
    }

    /// `is_temporary` says that no variable holds the binary.
    pub(super) fn pointer(&self, is_temporary: bool) -> Pointer {
        let own = self.block.pointer();
        match &self.source {
            Some(source) if is_temporary => Pointer { address: source.clone(), ..own },
            _ => own,
        }
    }

    pub(super) fn is_borrowed(&self) -> bool {
        self.source.is_some()
    }
}
