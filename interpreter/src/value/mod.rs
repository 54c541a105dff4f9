//! Run-time values: two words, with anything larger behind a reference count.

mod array;
mod cells;
mod compound;
mod counting;
mod foreign;
mod function;
mod map;
mod num;
mod sparse;
mod text;
mod walk;

use std::{mem, rc::Rc};

use dashu_int::IBig;
use mote_analyzer::{Constant, Number, TypeName, Types};

pub(crate) use self::{
    array::Array,
    compound::{Compound, CompoundKind},
    foreign::{Bytes, Foreign},
    function::{Closure, Variable},
    map::{Map, MapKind, Site},
    num::Num,
    text::Text,
    walk::{Event, Walk},
};
use crate::heap;

/// Every payload is one integer or pointer, floats included. Rust then keeps a value in two machine
/// registers and copies it word by word, which avoids store-forwarding stalls in the VM.
#[derive(Default)]
#[repr(u64)]
pub(crate) enum Value {
    #[default]
    Null,
    /// In a variable whose declaration has not run. A script never sees it.
    Unset,
    False,
    True,
    Int(i64),
    Float(Float),
    Bit(i64),
    Byte(i64),
    /// The bits of a number of up to 32 bits, and above them a language's own tag for its type.
    Narrow(u64),
    /// Integers of 64 bits, in a language whose usual ones have fewer.
    Long(i64),
    UnsignedLong(u64),
    Type(Type),
    /// An index into the image's library functions.
    Native(usize),
    Big(Rc<Big>),
    Str(Rc<Text>),
    Foreign(Rc<Foreign>),
    Array(Rc<Array>),
    Map(Rc<Map>),
    Closure(Rc<Closure>),
    Compound(Rc<Compound>),
    Pointer(Rc<Variable>),
    /// A variable that has several names. A script sees only what is in it.
    Variable(Rc<Variable>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Float(u64);

impl Float {
    #[inline(always)]
    pub(crate) fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl From<f64> for Float {
    #[inline(always)]
    fn from(float: f64) -> Self {
        Self(float.to_bits())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Type(usize);

impl Type {
    pub(crate) fn get(self) -> TypeName {
        TypeName::ALL[self.0]
    }
}

/// An integer outside the range of `i64`.
pub(crate) struct Big(pub(crate) IBig);

impl Big {
    fn size(&self) -> usize {
        heap::object_size::<Self>() + size_of_val(self.0.as_sign_words().1)
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        heap::release(self.size());
    }
}

impl Value {
    #[inline(always)]
    pub(crate) fn take(&mut self) -> Self {
        mem::take(self)
    }

    /// Whether the value can be part of a cycle.
    #[inline(always)]
    pub(crate) fn holds_values(&self) -> bool {
        matches!(
            self,
            Self::Array(_)
                | Self::Map(_)
                | Self::Closure(_)
                | Self::Compound(_)
                | Self::Pointer(_)
                | Self::Variable(_)
        )
    }

    /// Adds one to a loop's position, and gives what it was.
    pub(crate) fn count_up(&mut self) -> usize {
        let position = self.int().unwrap_or_default() as usize;
        self.set((position + 1).into());
        position
    }

    /// What tells a container or a function from every other.
    pub(crate) fn address(&self) -> Option<usize> {
        match self {
            Self::Array(it) => Some(Rc::as_ptr(it).addr()),
            Self::Map(it) => Some(Rc::as_ptr(it).addr()),
            Self::Closure(it) => Some(Rc::as_ptr(it).addr()),
            Self::Foreign(it) => Some(Rc::as_ptr(it).addr()),
            Self::Compound(it) => Some(Rc::as_ptr(it).addr()),
            Self::Pointer(it) => Some(Rc::as_ptr(it).addr()),
            // No allocation is at an odd address.
            Self::Native(index) => Some(index * 2 + 1),
            _ => None,
        }
    }

    /// The value's one type.
    #[inline]
    pub(crate) fn types(&self) -> Types {
        match self {
            Self::Null | Self::Unset | Self::Pointer(_) => Types::NULL,
            Self::Variable(variable) => variable.get().types(),
            Self::Compound(it) => it.kind.types(),
            Self::False | Self::True => Types::BOOL,
            Self::Int(_)
            | Self::Big(_)
            | Self::Narrow(_)
            | Self::Long(_)
            | Self::UnsignedLong(_) => Types::INT,
            Self::Foreign(_) => Types::STRUCT,
            Self::Float(float) if float.get().is_infinite() => Types::INFINITE,
            Self::Float(_) => Types::FLOAT,
            Self::Bit(_) => Types::BIT,
            Self::Byte(_) => Types::BYTE,
            Self::Type(_) => Types::TYPE,
            Self::Str(_) => Types::STRING,
            Self::Array(_) => Types::ARRAY,
            Self::Map(map) if !matches!(map.kind(), MapKind::ByValue | MapKind::ByHash) => {
                Types::STRUCT
            }
            Self::Map(_) => Types::MAP,
            Self::Native(_) | Self::Closure(_) => Types::FUNCTION,
        }
    }

    #[inline]
    pub(crate) fn int(&self) -> Option<i64> {
        match *self {
            Self::Int(int) | Self::Bit(int) | Self::Byte(int) => Some(int),
            _ => None,
        }
    }

    pub(crate) fn number(&self) -> Option<Number> {
        match self {
            Self::Float(float) => Some(Number::Float(float.get())),
            Self::Big(big) => Some(Number::Big(big.0.clone())),
            _ => self.int().map(Number::Int),
        }
    }

    /// A copy in the analyzer's form, unless the value is a container or a function.
    pub(crate) fn constant(&self) -> Option<Constant> {
        Some(match self {
            Self::Null => Constant::Null,
            Self::False | Self::True => Constant::Bool(matches!(self, Self::True)),
            &Self::Bit(bit) => Constant::Bit(bit as u8),
            &Self::Byte(byte) => Constant::Byte(byte as u8),
            Self::Type(ty) => Constant::Type(ty.get()),
            Self::Str(text) => Constant::Str(text.to_str().into()),
            _ => Constant::Number(self.number()?),
        })
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl From<f64> for Value {
    #[inline(always)]
    fn from(float: f64) -> Self {
        Self::Float(float.into())
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Int(count as i64)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Str(Text::new(text.as_bytes()))
    }
}

impl From<&[u8]> for Value {
    fn from(bytes: &[u8]) -> Self {
        Self::Str(Text::new(bytes))
    }
}

impl From<Vec<Value>> for Value {
    fn from(items: Vec<Value>) -> Self {
        Self::Array(Array::new(items))
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Int(int) => Self::Int(int),
            Number::Float(float) => float.into(),
            Number::Big(big) => {
                let big = Big(big);
                heap::charge(big.size());
                Self::Big(Rc::new(big))
            }
        }
    }
}

impl From<Constant> for Value {
    fn from(constant: Constant) -> Self {
        match constant {
            Constant::Null => Self::Null,
            Constant::Bool(truth) => truth.into(),
            Constant::Bit(bit) => Self::Bit(bit.into()),
            Constant::Byte(byte) => Self::Byte(byte.into()),
            Constant::Number(number) => number.into(),
            Constant::Str(text) => text.as_str().into(),
            Constant::Bytes(bytes) => bytes[..].into(),
            Constant::Type(ty) => Self::Type(Type(ty as usize)),
        }
    }
}
