//! fscript.

mod library;
mod memory;
mod numbers;
mod objects;
mod operators;
mod text;

use std::rc::Rc;

use mote_analyzer::{
    Constant, Number, Types,
    fscript::{NOT_A_COLLECTION, type_name},
    hir::{BinaryOp, UnaryOp},
};

use self::{numbers::Kind, text::NullText};
use crate::{
    error::{Fault, Result, Trap, TrapKind},
    exchange::{Exchange, Parts, Selector, bare},
    runtime::Runtime,
    semantics::{Backend, Semantics},
    shortcuts::{self, Shortcut},
    value::{MapKind, Num, Text, Value},
};

pub(crate) static BACKEND: Backend =
    Backend::new::<FScript>(library::function, |_, _| None, &FScript);

/// `Int` is an i32, `Float` an f64 and `Null` undefined. The other numbers are in [`numbers`].
struct FScript;

/// What a call that has failed gives.
const ZERO: Value = Value::Int(0);

// The `RET_` constants that the error flag can have.
const FAIL: i32 = 2;
const NOT_FOUND: i32 = 9;
const BAD_PARAMS: i32 = 16;

/// A failure that sets the error flag.
#[cold]
fn error(code: i32, message: impl Into<String>) -> Trap {
    TrapKind::Fault(Fault { message: message.into(), code: Some(code), result: ZERO }).into()
}

/// A failure that the script cannot see.
#[cold]
fn warning(message: impl Into<String>) -> Trap {
    TrapKind::Fault(Fault { message: message.into(), code: None, result: ZERO }).into()
}

impl Exchange for FScript {
    fn type_name(&self, value: &Value) -> String {
        bare(&Self::noun(if NullText::is(value) { Types::STRING } else { value.types() }))
    }

    fn part_code(&self, _: &Value, code: &str, part: Selector<'_>) -> Option<String> {
        Some(match part {
            Selector::Member(_) => part.usual_code(code),
            Selector::Index(index) => format!("array_get({code}, {index})"),
            Selector::Key(key) => format!("object_get({code}, {key})"),
        })
    }

    fn reading_creates_parts(&self) -> bool {
        false
    }

    fn scalar(&self, value: &Value) -> Option<Constant> {
        match Kind::of(value) {
            Some(kind) if kind.is_float() => {
                Some(Constant::Number(Number::Float(numbers::float(value))))
            }
            Some(_) if value.types() != Types::BOOL => {
                Some(Constant::int(numbers::bits(value) as i64))
            }
            _ if NullText::is(value) => Some(Constant::Null),
            _ => value.constant(),
        }
    }

    fn raise(&self, message: String) -> Trap {
        error(FAIL, message)
    }

    fn build(&self, _: &Runtime, parts: Parts) -> Result<Value> {
        Ok(parts.into_value(Self::MAP_KIND))
    }
}

impl Semantics for FScript {
    const MAP_KIND: MapKind = MapKind::ByValue;
    const LOOPS_SEE_GROWTH: bool = false;

    #[inline(always)]
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
        let (left, right) = (left as i32, right as i32);
        let result = match op {
            BinaryOp::Add => left.checked_add(right)?,
            BinaryOp::Subtract => left.wrapping_sub(right),
            BinaryOp::Remainder => left.checked_rem(right)?,
            BinaryOp::BitAnd => left & right,
            BinaryOp::BitOr => left | right,
            BinaryOp::BitXor => left ^ right,
            BinaryOp::ShiftLeft => left.checked_shl(right.cast_unsigned())?,
            BinaryOp::ShiftRight => left.checked_shr(right.cast_unsigned())?,
            _ => return None,
        };
        Some(result.into())
    }

    #[inline(always)]
    fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
        operators::floats(op, left, right)
    }

    #[inline(always)]
    fn mixed(op: BinaryOp, left: Num, right: Num) -> Option<Num> {
        match (op, left, right) {
            (BinaryOp::Remainder, Num::Float(left), Num::Int(right)) => {
                Self::integers(op, (left as i32).into(), right).map(Num::Int)
            }
            (BinaryOp::Add, Num::Int(_), Num::Int(_)) => None,
            _ => operators::floats(op, left.to_float(), right.to_float()).map(Num::Float),
        }
    }

    #[inline(always)]
    fn on_truths(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
        match op {
            BinaryOp::EagerAnd => Some((Self::is_true(left) && Self::is_true(right)).into()),
            BinaryOp::EagerOr => Some((Self::is_true(left) || Self::is_true(right)).into()),
            _ => None,
        }
    }

    #[inline(always)]
    fn is_true(value: &Value) -> bool {
        match value {
            Value::True => true,
            Value::False => false,
            other => numbers::is_true(other),
        }
    }

    #[inline(never)]
    fn unary(runtime: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value> {
        Ok(match op {
            UnaryOp::Unset => library::unset(runtime, &text::of(operand)),
            _ => operators::unary(runtime, op, operand),
        })
    }

    #[inline(never)]
    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
        operators::binary(runtime, op, left, right)
    }

    fn shortcut(function: &str) -> Option<Shortcut> {
        Some(match function {
            "array_get" => library::element_of_held,
            "array_set" => shortcuts::set_element,
            _ => return None,
        })
    }

    fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
        let Value::Str(head) = left else { return Ok(false) };
        let (Some(head), tail) = (Rc::get_mut(head), text::of(right)) else { return Ok(false) };
        runtime.reserve_growth(head.bytes().len(), tail.len())?;
        head.append(&tail);
        Ok(true)
    }

    #[inline(never)]
    fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<bool> {
        Ok(operators::compare(runtime, op, left, right))
    }

    /// An integer gets the first of i32, u32 and 64 bits whose greatest value is above its magnitude.
    fn adopt(constant: Constant) -> Value {
        let int = match constant {
            Constant::Number(Number::Int(int)) => i128::from(int),
            Constant::Number(Number::Big(big)) => i128::try_from(big).unwrap_or_default(),
            other => return other.into(),
        };
        let kind = match int {
            _ if int.abs() < i32::MAX.into() => Kind::I32,
            ..0 => Kind::I64,
            _ if int < u32::MAX.into() => Kind::U32,
            _ => Kind::U64,
        };
        kind.wrap(int)
    }

    fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
        text::literal(runtime, value)
    }

    fn noun(types: Types) -> String {
        let name = types.iter().map(type_name).last().unwrap_or_default();
        match name {
            "undefined" => name.to_owned(),
            _ if name.starts_with(['a', 'i', 'o']) => format!("an {name}"),
            _ => format!("a {name}"),
        }
    }

    fn wrong_type(message: String) -> Result<Value> {
        Err(warning(message))
    }

    fn wrong_count(message: String) -> Result<Value> {
        Err(error(BAD_PARAMS, message))
    }

    fn unknown_function(message: String) -> Result<Value> {
        Err(warning(message))
    }

    fn call_value(_: &Runtime, _: &Value, _: &[Value]) -> Result<Value> {
        Err(warning("there is no such function in a module"))
    }

    fn missing_member(runtime: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        let found = objects::read(runtime, object, name.bytes());
        Ok(found.unwrap_or_else(|| objects::absent(object, name.bytes())))
    }

    #[inline(never)]
    fn set_member(runtime: &Runtime, object: &Value, name: &Rc<Text>, value: Value) -> Result<()> {
        objects::set(object, name, value);
        runtime.after_allocation()
    }

    #[inline(never)]
    fn missing_variable(runtime: &Runtime, name: &Rc<Text>, is_optional: bool) -> Result<Value> {
        let found = objects::read(runtime, &Value::Map(runtime.variables.clone()), name.bytes());
        found.or(is_optional.then_some(Value::Null)).ok_or_else(|| {
            let message = format!("not found var {}", name.to_str());
            TrapKind::Fault(Fault {
                message,
                code: Some(NOT_FOUND),
                result: Value::Str(name.clone()),
            })
            .into()
        })
    }

    /// The size is read once. An object gives its members in the order of their names.
    #[inline(never)]
    fn next(collection: &Value, [position, size]: [&mut Value; 2]) -> Result<Option<[Value; 2]>> {
        if matches!(size, Value::Null) {
            if !objects::is_object(collection) {
                return Err(error(FAIL, NOT_A_COLLECTION));
            }
            *size = objects::get(collection, b"#size").unwrap_or(ZERO);
        }
        let index = position.count_up();
        let item = match collection {
            _ if index as i64 >= numbers::int(size).into() => None,
            Value::Array(array) => array.get(index),
            other => objects::get(other, format!("[{index}]").as_bytes()),
        };
        Ok(item.map(|item| [index.into(), item]))
    }
}
