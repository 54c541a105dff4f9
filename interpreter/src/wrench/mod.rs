//! wrench.

mod containers;
mod differences;
mod library;
mod values;

use std::rc::Rc;

use mote_analyzer::{
    Analysis, Constant, Types,
    hir::{BinaryOp, ExprId, Hir, UnaryOp},
    rules::Hazard,
    wrench::{
        arithmetic::{self, REMAINDER_BY_ZERO, Scalar},
        device::{self, hazards, order, stack},
        rules::STACK_OVERFLOW,
        type_name,
    },
};

use self::values::{scalar, with_text};
use crate::{
    TraceEntry,
    error::Result,
    exchange::{Exchange, Parts, bare},
    runtime::Runtime,
    semantics::{Acts, Backend, Semantics},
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

    fn runs_right_first(hir: &Hir, acts: &Acts<'_>, op: BinaryOp, operands: [ExprId; 2]) -> bool {
        order::runs_right_first(hir, acts, op, operands)
    }

    fn is_read_late(hir: &Hir, expr: ExprId) -> bool {
        order::is_read_late(hir, expr)
    }

    fn hazards(script: &Analysis) -> &[Hazard] {
        hazards::all(script)
    }

    fn watched_depth(runtime: &Runtime) -> usize {
        let size = stack::size(runtime.environment.library.build());
        if runtime.warns_of(&STACK_OVERFLOW) { size } else { 0 }
    }

    fn check_calls(runtime: &Runtime, calls: &[TraceEntry]) {
        differences::check_stack(runtime, calls);
    }

    #[inline(always)]
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
        // What that gives depends on the build.
        if op == BinaryOp::Divide && right == 0 {
            return None;
        }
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
            BinaryOp::Divide if right == 0.0 => None,
            _ => arithmetic::floats(op, left as f32, right as f32).map(f64::from),
        }
    }

    #[inline(always)]
    fn is_true(value: &Value) -> bool {
        match value {
            Value::Int(int) => *int != 0,
            Value::Float(float) => float.get().to_bits() != 0,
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
        if op == UnaryOp::BitNot {
            differences::check_integer(runtime, operand, "with `~`");
        }
        Ok(match op {
            UnaryOp::Count => containers::count(runtime, operand).into(),
            UnaryOp::Not => Scalar::from(!Self::is_true(operand)).into(),
            _ => scalar(runtime, operand)?.unary(op).into(),
        })
    }

    #[inline(never)]
    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
        let operand = |value: &Value| match op {
            BinaryOp::EagerAnd | BinaryOp::EagerOr if value.is_counted() => Ok(true.into()),
            _ => scalar(runtime, value),
        };
        if hazards::is_for_ints(op) {
            for operand in [left, right] {
                differences::check_integer(runtime, operand, "with `%` or a bit operator");
            }
        }
        let traps = || device::traps_division(runtime.environment.library.build());
        match (op, left, right) {
            (BinaryOp::Exists, ..) => {
                Ok(Scalar::from(containers::exists(runtime, left, right)?).into())
            }
            (BinaryOp::Remove, ..) => containers::remove(runtime, left, right).map(|_| ZERO),
            (BinaryOp::Add, Value::Str(_), _) | (BinaryOp::Add, _, Value::Str(_)) => {
                values::join(runtime, left, right)
            }
            (BinaryOp::Divide, ..) if traps() && operand(right)?.float() == 0.0 => {
                Err("division by zero, which stops this firmware's scripts".into())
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
        differences::check_integer(runtime, index, "as an index");
        containers::get(runtime, object, index)
    }

    fn set_index(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()> {
        differences::check_integer(runtime, index, "as an index");
        containers::set(runtime, object, index, value)
    }

    fn missing_member(runtime: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        differences::check_member(runtime, object);
        containers::get(runtime, object, &Value::Str(name.clone()))
    }

    fn set_member(runtime: &Runtime, object: &Value, name: &Rc<Text>, value: Value) -> Result<()> {
        differences::check_member(runtime, object);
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
        differences::check_integer(runtime, size, "as a size");
        containers::zeros(runtime, scalar(runtime, size)?.int())
    }
}
