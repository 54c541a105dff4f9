//! Arrays with gaps and with keys, in a language whose arrays are its maps too.
//!
//! The elements up to the first gap are the array's items, which the VM reaches directly.

use std::{cell::RefCell, collections::BTreeMap, rc::Rc};

use super::{Array, Map, MapKind, Value};
use crate::heap;

/// About what one element past a gap takes.
const FAR_ELEMENT_SIZE: usize = 48;

#[derive(Default)]
pub(super) struct Sparse {
    /// A map from each key to its element's index, once there is a key.
    keys: RefCell<Value>,
    far: RefCell<BTreeMap<i64, Value>>,
}

impl Sparse {
    pub(super) fn for_each_value(&self, visit: &mut dyn FnMut(&Value)) {
        visit(&self.keys.borrow());
        self.far.borrow().values().for_each(visit);
    }

    pub(super) fn clear(&self) {
        heap::release(self.far.borrow().len() * FAR_ELEMENT_SIZE);
        heap::drop_nested((self.keys.take(), self.far.take()));
    }
}

impl Array {
    fn with_far<T: Default>(&self, look: impl FnOnce(&mut BTreeMap<i64, Value>) -> T) -> T {
        self.sparse.get().map(|it| look(&mut it.far.borrow_mut())).unwrap_or_default()
    }

    /// The number of elements, on either side of any gap.
    pub(crate) fn count(&self) -> usize {
        self.len() + self.with_far(|far| far.len())
    }

    /// One more than the highest index, unless that is the highest there can be.
    pub(crate) fn end(&self) -> Option<i64> {
        self.with_far(|far| far.keys().next_back().copied())
            .map_or(Some(self.len() as i64), |last| last.checked_add(1))
    }

    #[inline]
    pub(crate) fn element(&self, index: i64) -> Option<Value> {
        self.get(index as usize).or_else(|| self.with_far(|far| far.get(&index).cloned()))
    }

    pub(crate) fn element_cell(&self, index: i64) -> Option<Value> {
        self.cell(index as usize)
            .or_else(|| self.with_far(|far| far.get_mut(&index).map(Value::cell)))
    }

    /// Assigns to the element at `index`, which must not be negative, or makes it.
    pub(crate) fn put(self: &Rc<Self>, index: i64, value: Value) {
        let Err(value) = self.set(index as usize, value) else { return };
        if index as usize > self.len() {
            let mut far = self.sparse.get_or_init(Box::default).far.borrow_mut();
            return far
                .entry(index)
                .or_insert_with(|| {
                    heap::charge(FAR_ELEMENT_SIZE);
                    Value::Null
                })
                .assign(value);
        }
        self.push(value);
        while let Some(next) = self.with_far(|far| far.remove(&(self.len() as i64))) {
            heap::release(FAR_ELEMENT_SIZE);
            self.push(next);
        }
    }

    /// Every element with its index, in order.
    pub(crate) fn elements(&self) -> Vec<(i64, Value)> {
        let mut elements: Vec<_> = (0..).zip(self.items().iter().map(Value::plain)).collect();
        self.with_far(|far| {
            elements.extend(far.iter().map(|(&index, value)| (index, value.plain())))
        });
        elements
    }

    /// The index of each key.
    pub(crate) fn keys(&self) -> Option<Rc<Map>> {
        if let Value::Map(keys) = &*self.sparse.get()?.keys.borrow() {
            Some(keys.clone())
        } else {
            None
        }
    }

    pub(crate) fn add_key(self: &Rc<Self>, key: &Value, index: i64) {
        let keys = self.keys().unwrap_or_else(|| Map::new(MapKind::ByValue, Vec::new()));
        keys.insert(key, Value::Int(index));
        self.sparse.get_or_init(Box::default).keys.replace(Value::Map(keys));
    }
}
