//! zSlip.

mod containers;
mod display;
mod equality;
mod library;
mod operators;

use std::rc::Rc;

use mote_analyzer::{
    TypeName, Types,
    hir::{BinaryOp, UnaryOp},
    zslip::values,
};

use crate::{
    error::{Result, Trap},
    exchange::{Exchange, Parts, Shape, bare},
    runtime::Runtime,
    semantics::{Backend, Semantics},
    shortcuts::{self, Shortcut, on_integers},
    value::{MapKind, Text, Value},
};

pub(crate) static BACKEND: Backend =
    Backend::new::<ZSlip>(library::function, library::constant, &ZSlip);

struct ZSlip;

fn noun(value: &Value) -> String {
    values::noun(value.types())
}

#[cold]
fn no_member(object: &Value, name: &Text) -> Trap {
    format!("{} has no member `{}`", noun(object), name.to_str()).into()
}

impl Exchange for ZSlip {
    fn type_name(&self, value: &Value) -> String {
        bare(&noun(value))
    }

    fn reading_creates_parts(&self) -> bool {
        false
    }

    fn build(&self, _: &Runtime, parts: Parts) -> Result<Value> {
        let entries = parts
            .entries
            .into_iter()
            .map(|(key, value)| (containers::key(&key).into_owned(), value));
        // A map of zSlip holds no `null`.
        let is_array = matches!(parts.shape, Shape::Array);
        Ok(Parts {
            entries: entries
                .filter(|(_, value)| is_array || !matches!(value, Value::Null))
                .collect(),
            ..parts
        }
        .into_value(Self::MAP_KIND))
    }
}

impl Semantics for ZSlip {
    const MAP_KIND: MapKind = MapKind::ByValue;

    #[inline(always)]
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
        match op {
            BinaryOp::Add => left.checked_add(right),
            BinaryOp::Subtract => left.checked_sub(right),
            BinaryOp::Multiply => left.checked_mul(right),
            BinaryOp::Divide => left.checked_div(right),
            BinaryOp::Remainder => left.checked_rem(right),
            BinaryOp::Power => left.checked_pow(right.try_into().ok()?),
            _ => None,
        }
    }

    #[inline(always)]
    fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
        let result = match op {
            BinaryOp::Add => left + right,
            BinaryOp::Subtract => left - right,
            BinaryOp::Multiply => left * right,
            BinaryOp::Divide => left / right,
            _ => return None,
        };
        (!result.is_nan()).then_some(result)
    }

    #[inline(always)]
    fn is_true(value: &Value) -> bool {
        match *value {
            Value::True => true,
            Value::False | Value::Null => false,
            Value::Int(int) | Value::Bit(int) | Value::Byte(int) => int != 0,
            Value::Float(float) => float.get() != 0.0,
            _ => true,
        }
    }

    fn shortcut(function: &str) -> Option<Shortcut> {
        Some(match function {
            "array.count" => shortcuts::count,
            "array.push" => shortcuts::push,
            "array.pop" => shortcuts::pop,
            "bits.and" => |args| on_integers(args, |left, right| Some(left & right)),
            "bits.or" => |args| on_integers(args, |left, right| Some(left | right)),
            "bits.xor" => |args| on_integers(args, |left, right| Some(left ^ right)),
            "bits.shl" => |args| {
                on_integers(args, |bits, count| {
                    bits.checked_shl(count.try_into().ok()?).filter(|it| it >> count == bits)
                })
            },
            "bits.shr" => {
                |args| on_integers(args, |bits, count| bits.checked_shr(count.try_into().ok()?))
            }
            "math.sqrt" => shortcuts::square_root,
            _ => return None,
        })
    }

    fn unary(_: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value> {
        operators::unary(op, operand)
    }

    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
        operators::binary(runtime, op, left, right)
    }

    fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
        operators::append(runtime, left, right)
    }

    fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<bool> {
        operators::compare(runtime, op, left, right)
    }

    fn step(_: &Runtime, op: BinaryOp, operand: &Value) -> Result<Value> {
        operators::step(op, operand)
    }

    fn store(ty: TypeName, value: &Value) -> Result<Value, String> {
        operators::store(ty, value)
    }

    fn call_value(runtime: &Runtime, callee: &Value, args: &[Value]) -> Result<Value> {
        operators::convert(runtime, callee, args)
    }

    fn interpolate(runtime: &Runtime, parts: &[Value]) -> Result<Value> {
        display::joined(runtime, parts, b"").map(|bytes| Value::Str(Text::new(&bytes)))
    }

    fn get_index(_: &Runtime, object: &Value, index: &Value) -> Result<Value> {
        containers::get(object, index)
    }

    fn set_index(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()> {
        containers::set(runtime, object, index, value)
    }

    #[inline(always)]
    fn missing_member(_: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        if matches!(object, Value::Map(_)) { Ok(Value::Null) } else { Err(no_member(object, name)) }
    }

    fn set_member(runtime: &Runtime, object: &Value, name: &Rc<Text>, value: Value) -> Result<()> {
        Self::missing_member(runtime, object, name)?;
        containers::set(runtime, object, &Value::Str(name.clone()), value)
    }

    fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
        display::literal(runtime, value)
    }

    fn slice(
        runtime: &Runtime,
        object: &Value,
        bounds: [Option<&Value>; 2],
        is_from_end: bool,
    ) -> Result<Value> {
        containers::slice(runtime, object, bounds, is_from_end)
    }

    fn next(collection: &Value, cursor: [&mut Value; 2]) -> Result<Option<[Value; 2]>> {
        containers::next(collection, cursor)
    }

    fn noun(types: Types) -> String {
        values::noun(types)
    }
}
