//! Memory: values are freed by reference counts as soon as nothing uses them. This module adds
//! what counting lacks: a tally of bytes, freeing without deep recursion, and [`collect_cycles`].
//!
//! Values never leave their thread, so the state is the thread's.

mod cycles;

use std::{
    any::Any,
    cell::{Cell, RefCell},
    rc::Rc,
};

pub(crate) use self::cycles::{Container, Header, collect_cycles, note_store, wants_collection};

use crate::value::Map;

/// How deep `drop` may recurse before the rest is put off.
const MAX_DROP_DEPTH: u32 = 64;

thread_local! {
    static USED: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static RELEASED: RefCell<Vec<Rc<Map>>> = const { RefCell::new(Vec::new()) };
    static DEFERRED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// The bytes that this thread's values take.
#[inline]
pub(crate) fn used() -> usize {
    USED.get()
}

/// The bytes of a `T` and its reference counts.
pub(crate) const fn object_size<T>() -> usize {
    size_of::<T>() + 2 * size_of::<usize>()
}

#[inline]
pub(crate) fn resize(before: usize, after: usize) {
    USED.set(USED.get() + after - before);
}

#[inline]
pub(crate) fn charge(bytes: usize) {
    resize(0, bytes);
}

#[inline]
pub(crate) fn release(bytes: usize) {
    resize(bytes, 0);
}

/// Bytes that a library holds for a script outside its values. They count for as long as this lives.
#[derive(Default)]
pub(crate) struct Charge(Cell<usize>);

impl Charge {
    pub(crate) fn new(bytes: usize) -> Self {
        charge(bytes);
        Self(Cell::new(bytes))
    }

    /// For a `T` that a table keeps under its own copy of `name`.
    pub(crate) fn for_entry<T>(name: &[u8]) -> Self {
        Self::new(size_of::<(Vec<u8>, T)>() + name.len())
    }

    pub(crate) fn set(&self, bytes: usize) {
        resize(self.0.replace(bytes), bytes);
    }

    pub(crate) fn add(&self, bytes: usize) {
        self.set(self.0.get() + bytes);
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        Self::new(self.0.get())
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        release(self.0.get());
    }
}

/// Keeps an object that nothing uses any more until its finalizer has run.
pub(crate) fn note_released(object: Rc<Map>) {
    _ = RELEASED.try_with(|released| released.borrow_mut().push(object));
}

pub(crate) fn take_released() -> Vec<Rc<Map>> {
    RELEASED.take()
}

/// Drops what a container held, in constant stack space however long a chain it starts.
#[inline]
pub(crate) fn drop_nested<T: 'static>(contents: T) {
    let depth = DROP_DEPTH.get();
    if depth == MAX_DROP_DEPTH {
        return defer(Box::new(contents));
    }
    DROP_DEPTH.set(depth + 1);
    drop(contents);
    if depth == 0 {
        while let Ok(Some(deferred)) = DEFERRED.try_with(|it| it.borrow_mut().pop()) {
            drop(deferred);
        }
    }
    DROP_DEPTH.set(depth);
}

#[cold]
fn defer(contents: Box<dyn Any>) {
    // While the thread is ending there is nowhere to put it, and leaking beats overflowing.
    let mut contents = std::mem::ManuallyDrop::new(Some(contents));
    _ = DEFERRED.try_with(|deferred| deferred.borrow_mut().extend(contents.take()));
}
