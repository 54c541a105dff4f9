//! The numbers that the VM has shortcuts for.

use super::Value;

#[derive(Clone, Copy)]
pub(crate) enum Num {
    Int(i64),
    Float(f64),
}

impl Num {
    #[inline(always)]
    pub(crate) fn of(value: &Value, may_be_cell: bool) -> Option<Self> {
        let plain = |value: &Value| match *value {
            Value::Int(int) => Some(Self::Int(int)),
            Value::Float(float) => Some(Self::Float(float.get())),
            _ => None,
        };
        match value {
            &Value::Int(int) => Some(Self::Int(int)),
            other => other.look(may_be_cell, plain),
        }
    }

    #[inline(always)]
    pub(crate) fn to_float(self) -> f64 {
        match self {
            Self::Int(int) => int as f64,
            Self::Float(float) => float,
        }
    }

    /// `None` for an integer that the smallest float of any language might not hold.
    #[inline(always)]
    pub(crate) fn as_exact_float(self) -> Option<f64> {
        match self {
            Self::Int(int) if int.unsigned_abs() > 1 << f32::MANTISSA_DIGITS => None,
            other => Some(other.to_float()),
        }
    }
}

impl From<Num> for Value {
    #[inline(always)]
    fn from(number: Num) -> Self {
        match number {
            Num::Int(int) => Self::Int(int),
            Num::Float(float) => float.into(),
        }
    }
}
