//! Closures, and the variables that they share.

use std::{
    cell::{Ref, RefCell},
    rc::Rc,
};

use super::Value;
use crate::{
    bytecode::FunctionIndex,
    heap::{self, Container, Header},
};

pub(crate) struct Closure {
    header: Header,
    pub(crate) function: FunctionIndex,
    /// A copy of each captured variable that never changes, and a `Variable` for each that does.
    pub(crate) captures: Box<[Value]>,
}

impl Closure {
    pub(crate) fn new(function: FunctionIndex, captures: Box<[Value]>) -> Rc<Self> {
        heap::charge(heap::object_size::<Self>() + size_of_val(&*captures));
        Rc::new(Self { header: Header::default(), function, captures })
    }
}

impl Container for Closure {
    fn header(&self) -> &Header {
        &self.header
    }

    fn for_each_value(&self, visit: &mut dyn FnMut(&Value)) {
        self.captures.iter().for_each(visit);
    }

    /// A closure cannot change, so any cycle through it has another link to break.
    fn clear(&self) {}
}

impl Drop for Closure {
    fn drop(&mut self) {
        heap::release(heap::object_size::<Self>() + size_of_val(&*self.captures));
        heap::drop_nested(std::mem::take(&mut self.captures));
    }
}

pub(crate) struct Variable {
    header: Header,
    value: RefCell<Value>,
}

impl Variable {
    pub(crate) fn new(value: Value) -> Rc<Self> {
        heap::charge(heap::object_size::<Self>());
        Rc::new(Self { header: Header::default(), value: RefCell::new(value) })
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> Value {
        self.value.borrow().clone()
    }

    #[inline(always)]
    pub(crate) fn peek(&self) -> Ref<'_, Value> {
        self.value.borrow()
    }

    /// One that keeps its value, whatever is assigned to it.
    pub(crate) fn read_only(value: Value) -> Rc<Self> {
        let mut variable = Self::new(value);
        Rc::get_mut(&mut variable).into_iter().for_each(|it| it.header.is_read_only = true);
        variable
    }

    pub(crate) fn is_read_only(&self) -> bool {
        self.header.is_read_only
    }

    /// Changes the value where it is. `change` must not store a container, nor reach this variable.
    #[inline(always)]
    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut Value) -> T) -> T {
        change(&mut self.value.borrow_mut())
    }

    #[inline(always)]
    pub(crate) fn is_set(&self) -> bool {
        !matches!(*self.value.borrow(), Value::Unset)
    }

    #[inline(always)]
    pub(crate) fn set(self: &Rc<Self>, value: Value) {
        if self.header.is_read_only {
            return;
        }
        heap::note_store(self, &value);
        self.value.borrow_mut().set(value);
    }
}

impl Container for Variable {
    fn header(&self) -> &Header {
        &self.header
    }

    fn for_each_value(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.value.borrow());
    }

    fn clear(&self) {
        heap::drop_nested(self.value.take());
    }
}

impl Drop for Variable {
    fn drop(&mut self) {
        heap::release(heap::object_size::<Self>());
        self.clear();
    }
}

/// A function that captures nothing.
impl From<FunctionIndex> for Value {
    fn from(function: FunctionIndex) -> Self {
        Self::Closure(Closure::new(function, [].into()))
    }
}
