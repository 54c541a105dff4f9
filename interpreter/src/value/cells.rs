//! Places as cells, in the languages that pass variables on rather than values.
//!
//! A register, an element or a member holds its value directly until something needs a second name
//! for it. Only then is the value moved into a [`Variable`], which the place holds from there on.

use std::rc::Rc;

use super::{Value, Variable};

impl Value {
    /// What this place holds.
    #[inline(always)]
    pub(crate) fn plain(&self) -> Self {
        match self {
            Self::Variable(variable) => variable.get(),
            other => other.clone(),
        }
    }

    #[inline(always)]
    pub(crate) fn into_plain(self) -> Self {
        #[inline(never)]
        fn open(cell: Value) -> Value {
            cell.plain()
        }
        if matches!(self, Self::Variable(_)) { open(self) } else { self }
    }

    /// Looks at what this place holds, without copying it.
    #[inline(always)]
    pub(crate) fn look<T>(&self, may_be_cell: bool, look: impl FnOnce(&Self) -> T) -> T {
        match self {
            Self::Variable(variable) if may_be_cell => look(&variable.peek()),
            other => look(other),
        }
    }

    /// This place's variable, which is made now if it has none.
    pub(crate) fn variable(&mut self) -> Rc<Variable> {
        if let Self::Variable(variable) = self {
            return variable.clone();
        }
        let variable = Variable::new(self.take());
        *self = Self::Variable(variable.clone());
        variable
    }

    pub(crate) fn is_read_only(&self) -> bool {
        matches!(self, Self::Variable(it) if it.is_read_only())
    }

    /// Another name for this place.
    pub(crate) fn cell(&mut self) -> Self {
        Self::Variable(self.variable())
    }

    /// Stores a value in this place, under all its names. Given a cell, the place becomes that cell.
    #[inline(always)]
    pub(crate) fn assign(&mut self, new: Self) {
        #[inline(never)]
        fn through(variable: &Rc<Variable>, new: Value) {
            variable.set(new);
        }
        match self {
            Self::Variable(variable) if !matches!(new, Self::Variable(_)) => through(variable, new),
            _ => self.set(new),
        }
    }

    /// Changes what this place holds while it is out of the place, and so has one reference fewer.
    pub(crate) fn change_apart<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let mut value = if self.is_read_only() {
            self.plain()
        } else if let Self::Variable(variable) = self {
            variable.change(Self::take)
        } else {
            self.take()
        };
        let result = change(&mut value);
        self.assign(value);
        result
    }

    /// Whether nothing else refers to this value or its cell, so that nobody could tell it from a copy.
    pub(crate) fn is_unshared(&self) -> bool {
        match self {
            Self::Array(it) => Rc::strong_count(it) == 1,
            Self::Map(it) => Rc::strong_count(it) == 1,
            Self::Compound(it) => Rc::strong_count(it) == 1,
            Self::Closure(it) => Rc::strong_count(it) == 1,
            Self::Variable(it) => {
                Rc::strong_count(it) == 1 && it.change(|value| value.is_unshared())
            }
            _ => true,
        }
    }
}
