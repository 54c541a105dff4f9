//! Objects that a library defines.

use std::{
    any::Any,
    cell::{Ref, RefCell},
    rc::Rc,
};

use super::Value;
use crate::heap;

/// It must hold no container of the script's: the cycle collector does not look inside.
/// Only its own size is counted, so it needs a [`heap::Charge`] for any buffer that it has.
pub(crate) struct Foreign(Box<dyn Any>);

impl Foreign {
    fn size(&self) -> usize {
        heap::object_size::<Self>() + size_of_val(&*self.0)
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        heap::release(self.size());
    }
}

impl Value {
    pub(crate) fn wrap(object: impl Any) -> Self {
        let foreign = Foreign(Box::new(object));
        heap::charge(foreign.size());
        Self::Foreign(Rc::new(foreign))
    }

    /// The library's object that this is, if it is a `T`.
    pub(crate) fn foreign<T: Any>(&self) -> Option<&T> {
        if let Self::Foreign(foreign) = self { foreign.0.downcast_ref() } else { None }
    }
}

/// Bytes that can change, and that count against the memory limit.
#[derive(Default)]
pub(crate) struct Bytes(RefCell<Vec<u8>>);

impl Bytes {
    pub(crate) fn new(bytes: Vec<u8>) -> Rc<Self> {
        heap::charge(bytes.capacity());
        Rc::new(Self(RefCell::new(bytes)))
    }

    pub(crate) fn get(&self) -> Ref<'_, Vec<u8>> {
        self.0.borrow()
    }

    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        let mut bytes = self.0.borrow_mut();
        let before = bytes.capacity();
        let result = change(&mut bytes);
        heap::resize(before, bytes.capacity());
        result
    }
}

impl Drop for Bytes {
    fn drop(&mut self) {
        heap::release(self.0.get_mut().capacity());
    }
}
