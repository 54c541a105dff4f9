//! Values that are known before a script runs.

use std::{cmp::Ordering, sync::Arc};

use dashu_int::{IBig, ops::BitTest};
use smol_str::SmolStr;

use crate::{TypeName, Types};

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Null,
    Bool(bool),
    Bit(u8),
    Byte(u8),
    Number(Number),
    Str(SmolStr),
    /// A string that is not UTF-8.
    Bytes(Arc<[u8]>),
    Type(TypeName),
}

impl Constant {
    pub fn int(value: i64) -> Self {
        Self::Number(Number::Int(value))
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        str::from_utf8(bytes)
            .map_or_else(|_| Self::Bytes(bytes.into()), |text| Self::Str(text.into()))
    }

    pub fn bytes(&self) -> Option<&[u8]> {
        match self {
            Self::Str(text) => Some(text.as_bytes()),
            Self::Bytes(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub fn types(&self) -> Types {
        match self {
            Self::Null => Types::NULL,
            Self::Bool(_) => Types::BOOL,
            Self::Bit(_) => Types::BIT,
            Self::Byte(_) => Types::BYTE,
            Self::Number(number) => number.types(),
            Self::Str(_) | Self::Bytes(_) => Types::STRING,
            Self::Type(_) => Types::TYPE,
        }
    }

    /// The value as an operand of arithmetic.
    pub fn number(&self) -> Option<Number> {
        match self {
            Self::Bit(small) | Self::Byte(small) => Some(Number::Int(i64::from(*small))),
            Self::Number(number) => Some(number.clone()),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Int(i64),
    /// Always outside the range of `Int`.
    Big(IBig),
    Float(f64),
}

impl From<IBig> for Number {
    fn from(big: IBig) -> Self {
        i64::try_from(&big).map_or(Self::Big(big), Self::Int)
    }
}

impl Number {
    pub fn types(&self) -> Types {
        match self {
            Self::Int(_) | Self::Big(_) => Types::INT,
            Self::Float(float) if float.is_infinite() => Types::INFINITE,
            Self::Float(_) => Types::FLOAT,
        }
    }

    /// The whole part of a finite float.
    pub fn truncate(float: f64) -> Option<Self> {
        if float.abs() < 2_f64.powi(63) {
            return Some(Self::Int(float as i64));
        }
        // So large a float is whole, and is printed exactly.
        format!("{float:.0}").parse::<IBig>().ok().map(Self::from)
    }

    /// The nearest float, which is infinite for a large enough integer.
    pub fn to_float(&self) -> f64 {
        match self {
            Self::Int(int) => *int as f64,
            Self::Big(big) => big.to_f64().value(),
            Self::Float(float) => *float,
        }
    }

    pub fn into_integer(self) -> Option<IBig> {
        match self {
            Self::Int(int) => Some(int.into()),
            Self::Big(big) => Some(big),
            Self::Float(_) => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Int(0) | Self::Float(0.0))
    }

    pub fn is_negative(&self) -> bool {
        self.compare(&Self::Int(0)).is_lt()
    }

    /// Roughly how many bits the number takes.
    pub fn bits(&self) -> usize {
        match self {
            Self::Int(int) => (64 - int.unsigned_abs().leading_zeros()) as usize,
            Self::Big(big) => big.bit_len(),
            Self::Float(_) => 64,
        }
    }

    /// Compares exactly, however large the numbers are.
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => left.cmp(right),
            (Self::Big(left), Self::Big(right)) => left.cmp(right),
            (Self::Big(big), Self::Int(_)) => big.cmp(&IBig::ZERO),
            (Self::Float(left), Self::Float(right)) => {
                left.partial_cmp(right).unwrap_or(Ordering::Equal)
            }
            (integer, &Self::Float(float)) => match Self::truncate(float) {
                Some(whole) => integer.compare(&whole).then(float.trunc().total_cmp(&float)),
                None => 0_f64.total_cmp(&float),
            },
            _ => other.compare(self).reverse(),
        }
    }
}

/// 32-bit FNV-1a: the hash of a string, wherever a script can observe one.
#[inline]
pub fn fnv1a(bytes: &[u8]) -> u32 {
    bytes.iter().fold(0x811c_9dc5, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}
