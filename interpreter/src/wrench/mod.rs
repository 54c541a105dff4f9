//! wrench.

mod containers;
mod library;
mod values;

use std::rc::Rc;

use mote_analyzer::{
    Constant, Types,
    hir::{BinaryOp, UnaryOp},
    wrench::{
        arithmetic::{self, REMAINDER_BY_ZERO, Scalar},
        type_name,
    },
};

use self::values::{scalar, with_text};
use crate::{
    error::Result,
    exchange::{Exchange, Parts, bare},
    runtime::Runtime,
    semantics::{Backend, Semantics},
    value::{Map, MapKind, Text, Value},
};

pub(crate) static BACKEND: Backend =
    Backend::new::<Wrench>(library::function, |_, _| None, &Wrench);

/// Every int is kept within 32 bits, and every float is one that 32 bits hold exactly.
struct Wrench;

const ZERO: Value = Value::Int(0);

impl Exchange for Wrench {
    fn type_name(&self, value: &Value) -> String {
        bare(&Self::noun(value.types()))
    }

    fn build(&self, _: &Runtime, parts: Parts) -> Result<Value> {
        Ok(parts.into_value(Self::MAP_KIND))
    }
}

impl Semantics for Wrench {
    const MAP_KIND: MapKind = MapKind::ByHash;

    #[inline(always)]
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
        arithmetic::integers(op, left as i32, right as i32).map(i64::from)
    }

    #[inline(always)]
    fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
        // For these, a double has enough bits that rounding twice gives what rounding once does.
        let round = |exact: f64| Some(f64::from(exact as f32));
        match op {
            BinaryOp::Add => round(left + right),
            BinaryOp::Subtract => round(left - right),
            BinaryOp::Multiply => round(left * right),
            _ => arithmetic::floats(op, left as f32, right as f32).map(f64::from),
        }
    }

    #[inline(always)]
    fn is_true(value: &Value) -> bool {
        match value {
            Value::Int(int) => *int != 0,
            Value::Float(float) => float.get() != 0.0,
            _ => true,
        }
    }

    #[inline(always)]
    fn quick_unary(op: UnaryOp, operand: &Value) -> Option<Value> {
        let &Value::Int(int) = operand else { return None };
        Some(Value::Int(match op {
            UnaryOp::Hash | UnaryOp::ToInt => int,
            UnaryOp::Not => (int == 0).into(),
            UnaryOp::BitNot => !int,
            UnaryOp::Negate => (int as i32).wrapping_neg().into(),
            _ => return None,
        }))
    }

    #[inline(never)]
    fn unary(runtime: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value> {
        Ok(match op {
            UnaryOp::Count => containers::count(operand).into(),
            UnaryOp::Not => Scalar::from(!Self::is_true(operand)).into(),
            _ => scalar(runtime, operand)?.unary(op).into(),
        })
    }

    #[inline(never)]
    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
        let operand = |value| match op {
            BinaryOp::EagerAnd | BinaryOp::EagerOr => Ok(Self::is_true(value).into()),
            _ => scalar(runtime, value),
        };
        match (op, left, right) {
            (BinaryOp::Exists, ..) => {
                Ok(Scalar::from(containers::exists(runtime, left, right)?).into())
            }
            (BinaryOp::Remove, ..) => containers::remove(runtime, left, right).map(|_| ZERO),
            (BinaryOp::Add, Value::Str(_), _) | (BinaryOp::Add, _, Value::Str(_)) => {
                values::join(runtime, left, right)
            }
            _ => Ok(operand(left)?.binary(op, operand(right)?).ok_or(REMAINDER_BY_ZERO)?.into()),
        }
    }

    fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
        let Value::Str(text) = left else { return Ok(false) };
        let Some(text) = Rc::get_mut(text) else { return Ok(false) };
        with_text(runtime, right, |tail| {
            runtime.reserve_growth(text.bytes().len(), tail.len()).map(|()| text.append(tail))
        })?;
        Ok(true)
    }

    #[inline(never)]
    fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<bool> {
        Ok(scalar(runtime, left)?.compare(op, scalar(runtime, right)?))
    }

    fn are_equal_strings(left: &Text, right: &Text) -> bool {
        left.hash() == right.hash()
    }

    fn step(runtime: &Runtime, op: BinaryOp, operand: &Value) -> Result<Value> {
        Self::binary(runtime, op, &scalar(runtime, operand)?.into(), &Value::Int(1))
    }

    fn adopt(constant: Constant) -> Value {
        constant.bytes().map_or_else(|| Scalar::from(&constant).into(), Value::from)
    }

    fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
        values::literal(runtime, value)
    }

    fn noun(types: Types) -> String {
        types.iter().map(type_name).collect::<Vec<_>>().join(" or ")
    }

    fn wrong_type(_: String) -> Result<Value> {
        Ok(ZERO)
    }

    fn get_index(runtime: &Runtime, object: &Value, index: &Value) -> Result<Value> {
        containers::get(runtime, object, index)
    }

    fn set_index(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()> {
        containers::set(runtime, object, index, value)
    }

    fn missing_member(runtime: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        containers::get(runtime, object, &Value::Str(name.clone()))
    }

    fn set_member(runtime: &Runtime, object: &Value, name: &Rc<Text>, value: Value) -> Result<()> {
        containers::set(runtime, object, &Value::Str(name.clone()), value)
    }

    fn next(collection: &Value, cursor: [&mut Value; 2]) -> Result<Option<[Value; 2]>> {
        Ok(containers::next(collection, cursor))
    }

    fn container_for(key: Option<&Value>) -> Option<Value> {
        Some(match key {
            Some(Value::Int(_) | Value::Float(_)) => Vec::new().into(),
            _ => Value::Map(Map::new(Self::MAP_KIND, Vec::new())),
        })
    }

    fn sized_array(runtime: &Runtime, size: &Value) -> Result<Value> {
        containers::zeros(runtime, scalar(runtime, size)?.int())
    }
}
