//! The types of number, and reading any value as one.

use mote_analyzer::fscript::is_true_text;
use mote_syntax::fscript::literal::{leading_float, leading_integer};

use super::{memory::Pointer, objects::is_object};
use crate::value::Value;

/// In the order in which `&`, `|` and `^` prefer the later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Bool,
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Kind {
    const ALL: [Self; 11] = [
        Self::Bool,
        Self::I8,
        Self::U8,
        Self::I16,
        Self::U16,
        Self::I32,
        Self::U32,
        Self::I64,
        Self::U64,
        Self::F32,
        Self::F64,
    ];

    pub(super) fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::False | Value::True => Self::Bool,
            Value::Int(_) => Self::I32,
            Value::Narrow(packed) => Self::ALL[(packed >> 32) as usize],
            Value::Long(_) => Self::I64,
            Value::UnsignedLong(_) => Self::U64,
            Value::Float(_) => Self::F64,
            _ => return None,
        })
    }

    pub(super) fn is_float(self) -> bool {
        self >= Self::F32
    }

    /// The type that the device converts to when it writes this one: `wbuffer_write_int64(w, -5.0)` writes 0.
    pub(super) fn as_written(self) -> Self {
        match self {
            Self::I32 => Self::U32,
            Self::I64 => Self::U64,
            other => other,
        }
    }

    /// In bytes.
    pub(super) fn size(self) -> usize {
        match self {
            Self::Bool | Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// The number of this type that has the low bits of `bits`.
    pub(super) fn wrap(self, bits: i128) -> Value {
        let narrow = |bits: u32| Value::Narrow((self as u64) << 32 | u64::from(bits));
        match self {
            Self::Bool => (bits & 1 != 0).into(),
            Self::I8 => narrow(bits as i8 as u32),
            Self::U8 => narrow((bits as u8).into()),
            Self::I16 => narrow(bits as i16 as u32),
            Self::U16 => narrow((bits as u16).into()),
            Self::I32 => Value::Int((bits as i32).into()),
            Self::U32 | Self::F32 => narrow(bits as u32),
            Self::I64 => Value::Long(bits as i64),
            Self::U64 => Value::UnsignedLong(bits as u64),
            Self::F64 => f64::from_bits(bits as u64).into(),
        }
    }

    /// Any value as this type. A float stops at the limits of i32, or of 64 bits, and then wraps.
    pub(super) fn convert(self, value: &Value) -> Value {
        self.wrap(match (self, value) {
            (Self::Bool, _) => is_true(value).into(),
            (Self::F32, _) => (float(value) as f32).to_bits().into(),
            (Self::F64, _) => float(value).to_bits().into(),
            (Self::U32 | Self::U64, Value::Str(text)) => leading_integer(text.bytes()),
            (Self::I64, Value::Str(text)) => {
                leading_integer(text.bytes()).clamp(i64::MIN.into(), i64::MAX.into())
            }
            (_, Value::Str(text)) => {
                leading_integer(text.bytes()).clamp(i32::MIN.into(), i32::MAX.into())
            }
            // `u64(u32(-1))` goes by way of an i32, and so has all 64 bits set.
            (Self::U64, Value::Narrow(_)) if Self::of(value) == Some(Self::U32) => {
                int(value).into()
            }
            _ if !Self::of(value).is_some_and(Self::is_float) => bits(value),
            (Self::I64, _) => (float(value) as i64).into(),
            (Self::U64, _) => (float(value) as u64).into(),
            _ => (float(value) as i32).into(),
        })
    }

    /// `value` as this type, lowest byte first.
    pub(super) fn encode(self, value: &Value) -> impl Iterator<Item = u8> + use<> {
        bits(&self.convert(value)).to_le_bytes().into_iter().take(self.size())
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Value {
        self.wrap(bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | i128::from(byte)))
    }
}

/// An integer's value or a float's bits; 0 for anything else.
pub(super) fn bits(value: &Value) -> i128 {
    match *value {
        Value::True => 1,
        Value::Int(int) | Value::Long(int) => int.into(),
        Value::UnsignedLong(int) => int.into(),
        Value::Narrow(packed) if matches!(Kind::of(value), Some(Kind::I8 | Kind::I16)) => {
            (packed as i32).into()
        }
        Value::Narrow(packed) => (packed as u32).into(),
        Value::Float(float) => float.get().to_bits().into(),
        _ => 0,
    }
}

#[inline]
pub(super) fn float(value: &Value) -> f64 {
    match value {
        &Value::Int(int) => int as f64,
        Value::Float(float) => float.get(),
        &Value::Narrow(packed) if Kind::of(value) == Some(Kind::F32) => {
            f32::from_bits(packed as u32).into()
        }
        Value::Str(text) => leading_float(text.bytes()),
        integer => bits(integer) as f64,
    }
}

#[inline]
pub(super) fn int(value: &Value) -> i32 {
    match value {
        &Value::Int(int) => int as i32,
        other => bits(&Kind::I32.convert(other)) as i32,
    }
}

/// A count or a position. As on the device it is unsigned, so a negative one is very large.
pub(super) fn size(value: &Value) -> usize {
    bits(&Kind::U32.convert(value)) as usize
}

/// A count as most of the library gives it.
pub(super) fn unsigned(count: usize) -> Value {
    Kind::U32.wrap(count as i128)
}

pub(super) fn is_true(value: &Value) -> bool {
    match value {
        Value::Str(text) => is_true_text(text.bytes()),
        Value::Null => false,
        _ if Kind::of(value).is_some() => int(value) != 0,
        _ if let Some(pointer) = value.foreign::<Pointer>() => !pointer.is_null(),
        other => is_object(other),
    }
}
