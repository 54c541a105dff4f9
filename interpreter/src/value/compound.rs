//! Values that are made of two others.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use mote_analyzer::Types;

use super::Value;
use crate::heap::{self, Container, Header};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CompoundKind {
    Pair,
    /// An array that holds the items.
    List,
    /// A container and, if that is a list, the cell of the current item.
    Iterator,
    /// A function and its `this`.
    BoundMethod,
    /// A map's key that is matched by a number, and the value that the number stands for.
    Key,
    /// An array whose items are to be taken one by one.
    Spread,
}

impl CompoundKind {
    pub(super) fn types(self) -> Types {
        if self == Self::BoundMethod { Types::FUNCTION } else { Types::STRUCT }
    }
}

pub(crate) struct Compound {
    header: Header,
    pub(crate) kind: CompoundKind,
    /// An iterator's position, or a key's number.
    pub(crate) number: Cell<usize>,
    parts: RefCell<[Value; 2]>,
}

impl Compound {
    #[inline]
    pub(crate) fn part(&self, index: usize) -> Value {
        self.parts.borrow()[index].clone()
    }

    pub(crate) fn cell(&self, index: usize) -> Value {
        self.parts.borrow_mut()[index].cell()
    }

    pub(crate) fn replace(self: &Rc<Self>, index: usize, value: Value) {
        heap::note_store(self, &value);
        self.parts.borrow_mut()[index].set(value);
    }
}

impl Value {
    pub(crate) fn compound(kind: CompoundKind, parts: [Self; 2]) -> Self {
        Self::numbered(kind, parts, 0)
    }

    pub(crate) fn numbered(kind: CompoundKind, parts: [Self; 2], number: usize) -> Self {
        heap::charge(heap::object_size::<Compound>());
        Self::Compound(Rc::new(Compound {
            header: Header::default(),
            kind,
            number: number.into(),
            parts: parts.into(),
        }))
    }

    /// The compound that this is, if it is of `kind`.
    #[inline]
    pub(crate) fn as_compound(&self, kind: CompoundKind) -> Option<&Rc<Compound>> {
        match self {
            Self::Compound(it) if it.kind == kind => Some(it),
            _ => None,
        }
    }
}

impl Container for Compound {
    fn header(&self) -> &Header {
        &self.header
    }

    fn for_each_value(&self, visit: &mut dyn FnMut(&Value)) {
        self.parts.borrow().iter().for_each(visit);
    }

    fn clear(&self) {
        heap::drop_nested(self.parts.take());
    }
}

impl Drop for Compound {
    fn drop(&mut self) {
        heap::release(heap::object_size::<Self>());
        self.clear();
    }
}
