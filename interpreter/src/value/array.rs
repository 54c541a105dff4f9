//! Arrays.

use std::{
    cell::{OnceCell, Ref, RefCell},
    rc::Rc,
};

use super::{Value, sparse::Sparse};
use crate::heap::{self, Container, Header};

pub(crate) struct Array {
    header: Header,
    items: RefCell<Vec<Value>>,
    pub(super) sparse: OnceCell<Box<Sparse>>,
}

fn buffer_size(items: &Vec<Value>) -> usize {
    items.capacity() * size_of::<Value>()
}

impl Array {
    pub(crate) fn new(items: Vec<Value>) -> Rc<Self> {
        heap::charge(heap::object_size::<Self>() + buffer_size(&items));
        Rc::new(Self {
            header: Header::default(),
            items: RefCell::new(items),
            sparse: OnceCell::new(),
        })
    }

    #[inline]
    pub(crate) fn items(&self) -> Ref<'_, Vec<Value>> {
        self.items.borrow()
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.items().len()
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> Option<Value> {
        self.items().get(index).cloned()
    }

    pub(crate) fn cell(&self, index: usize) -> Option<Value> {
        self.items.borrow_mut().get_mut(index).map(Value::cell)
    }

    /// Assigns to an element, or gives `value` back if there is none at `index`.
    #[inline(always)]
    pub(crate) fn set(self: &Rc<Self>, index: usize, value: Value) -> Result<(), Value> {
        heap::note_store(self, &value);
        let mut items = self.items.borrow_mut();
        let Some(item) = items.get_mut(index) else { return Err(value) };
        item.assign(value);
        Ok(())
    }

    /// Assigns a copy of `value` to an element, if there is one at `index`.
    #[inline(always)]
    pub(crate) fn replace(
        self: &Rc<Self>,
        index: usize,
        value: &Value,
        may_be_cell: bool,
    ) -> Option<()> {
        heap::note_store(self, value);
        let mut items = self.items.borrow_mut();
        let item = items.get_mut(index)?;
        if may_be_cell {
            item.assign(value.clone())
        } else {
            item.set(value.clone())
        }
        Some(())
    }

    #[inline]
    pub(crate) fn insert(self: &Rc<Self>, index: usize, value: Value) {
        heap::note_store(self, &value);
        self.rearrange(|items| items.insert(index, value));
    }

    #[inline]
    pub(crate) fn push(self: &Rc<Self>, value: Value) {
        heap::note_store(self, &value);
        self.rearrange(|items| items.push(value));
    }

    /// Removes or reorders elements. New ones go through `set`, `insert` or `push`.
    #[inline]
    pub(crate) fn rearrange<T>(&self, change: impl FnOnce(&mut Vec<Value>) -> T) -> T {
        let mut items = self.items.borrow_mut();
        let before = buffer_size(&items);
        let result = change(&mut items);
        heap::resize(before, buffer_size(&items));
        result
    }
}

impl Container for Array {
    fn header(&self) -> &Header {
        &self.header
    }

    fn for_each_value(&self, visit: &mut dyn FnMut(&Value)) {
        self.items().iter().for_each(&mut *visit);
        self.sparse.get().into_iter().for_each(|it| it.for_each_value(visit));
    }

    fn clear(&self) {
        heap::drop_nested(self.rearrange(std::mem::take));
        self.sparse.get().into_iter().for_each(|it| it.clear());
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        heap::release(heap::object_size::<Self>());
        self.clear();
    }
}
