//! wrench's 32-bit numbers, for constant folding and for the interpreter alike.

use std::cmp::Ordering;

use crate::{
    Constant, Number, fnv1a,
    hir::{BinaryOp, UnaryOp},
};

pub const REMAINDER_BY_ZERO: &str = "`% 0` has no value, and crashes the device";

/// What any value is once a number is needed: anything else stands for its hash.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scalar {
    Int(i32),
    Float(f32),
}

impl From<&Constant> for Scalar {
    fn from(constant: &Constant) -> Self {
        match constant {
            &Constant::Number(Number::Int(int)) => Self::Int(int as i32),
            &Constant::Number(Number::Float(float)) => Self::Float(float as f32),
            &Constant::Bool(truth) => truth.into(),
            other => Self::Int(other.bytes().map_or(0, fnv1a).cast_signed()),
        }
    }
}

impl From<Scalar> for Constant {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Int(int) => Self::int(int.into()),
            Scalar::Float(float) => Self::Number(Number::Float(float.into())),
        }
    }
}

impl From<bool> for Scalar {
    fn from(truth: bool) -> Self {
        Self::Int(truth.into())
    }
}

/// `op` on two ints; `None` for `% 0`, and for an operator that does not give an int from ints.
#[inline(always)]
pub fn integers(op: BinaryOp, left: i32, right: i32) -> Option<i32> {
    Some(match op {
        BinaryOp::Add => left.wrapping_add(right),
        BinaryOp::Subtract => left.wrapping_sub(right),
        BinaryOp::Multiply => left.wrapping_mul(right),
        BinaryOp::Divide if right == 0 => 0,
        BinaryOp::Divide => left.wrapping_div(right),
        BinaryOp::Remainder if right != 0 => left.wrapping_rem(right),
        BinaryOp::BitAnd => left & right,
        BinaryOp::BitOr => left | right,
        BinaryOp::BitXor => left ^ right,
        BinaryOp::ShiftLeft => left.wrapping_shl(right.cast_unsigned()),
        BinaryOp::ShiftRight => left.wrapping_shr(right.cast_unsigned()),
        BinaryOp::EagerAnd => (left != 0 && right != 0).into(),
        BinaryOp::EagerOr => (left != 0 || right != 0).into(),
        _ => return None,
    })
}

/// `op` on two floats, if it is one of `+ - * /`.
#[inline(always)]
pub fn floats(op: BinaryOp, left: f32, right: f32) -> Option<f32> {
    Some(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide if right == 0.0 => 0.0,
        BinaryOp::Divide => left / right,
        _ => return None,
    })
}

impl Scalar {
    pub fn int(self) -> i32 {
        match self {
            Self::Int(int) => int,
            Self::Float(float) => float as i32,
        }
    }

    pub fn float(self) -> f32 {
        match self {
            Self::Int(int) => int as f32,
            Self::Float(float) => float,
        }
    }

    pub fn hash(self) -> i32 {
        match self {
            Self::Int(int) => int,
            Self::Float(float) => float.to_bits().cast_signed(),
        }
    }

    /// A condition and `!` look at the bits, so `-0.0` is true for them.
    pub fn is_true(self) -> bool {
        self.hash() != 0
    }

    pub fn unary(self, op: UnaryOp) -> Self {
        match (op, self) {
            (UnaryOp::Negate, Self::Int(int)) => Self::Int(int.wrapping_neg()),
            (UnaryOp::Negate, Self::Float(float)) => Self::Float(-float),
            (UnaryOp::Not, _) => (!self.is_true()).into(),
            (UnaryOp::BitNot, _) => Self::Int(!self.int()),
            (UnaryOp::ToInt, _) => Self::Int(self.int()),
            (UnaryOp::ToFloat, _) => Self::Float(self.float()),
            (UnaryOp::Hash, _) => Self::Int(self.hash()),
            (UnaryOp::Count, _) => Self::Int(0),
            (UnaryOp::Plus | UnaryOp::Unset | UnaryOp::Dereference, _) => self,
        }
    }

    /// Whether the comparison `op` holds. With a float, `==` allows a small relative difference.
    pub fn compare(self, op: BinaryOp, other: Self) -> bool {
        let (left, right) = (self.float(), other.float());
        let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        let ordering = match (self, other) {
            (Self::Int(left), Self::Int(right)) => Some(left.cmp(&right)),
            _ if is_equality && (left - right).abs() <= (left * 0.000_000_5).abs() => {
                Some(Ordering::Equal)
            }
            _ => left.partial_cmp(&right),
        };
        ordering.and_then(|it| op.holds_for(it)).unwrap_or(op == BinaryOp::NotEqual)
    }

    /// `None` for `% 0`. Operators that are for ints truncate a float.
    pub fn binary(self, op: BinaryOp, other: Self) -> Option<Self> {
        match (self, other) {
            _ if op.is_comparison() => Some(self.compare(op, other).into()),
            _ if matches!(op, BinaryOp::EagerAnd | BinaryOp::EagerOr) => {
                let [left, right] = [self, other].map(|it| i32::from(it.float() != 0.0));
                integers(op, left, right).map(Self::Int)
            }
            (Self::Float(_), _) | (_, Self::Float(_))
                if let Some(result) = floats(op, self.float(), other.float()) =>
            {
                Some(Self::Float(result))
            }
            _ => integers(op, self.int(), other.int()).map(Self::Int),
        }
    }

    /// Whether the device prints garbage for it, since its whole part is no int.
    pub fn is_garbled(self) -> bool {
        matches!(self, Self::Float(float) if float.is_nan() || float.abs() >= -(i32::MIN as f32))
    }

    /// The number as the device prints it: at most five decimals, cut off rather than rounded.
    pub fn text(self) -> String {
        let float = match self {
            Self::Int(int) => return int.to_string(),
            Self::Float(float) if float.is_finite() => float,
            Self::Float(float) => return float.to_string().to_lowercase(),
        };
        let magnitude = float.abs() + 0.000_000_5;
        let mut text = format!("{}{:.0}.", if float < 0.0 { "-" } else { "" }, magnitude.trunc());
        let mut rest = magnitude.fract();
        for _ in 0..5 {
            rest *= 10.0;
            text.push(char::from(b'0' + rest as u8));
            rest = rest.fract();
        }
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}
