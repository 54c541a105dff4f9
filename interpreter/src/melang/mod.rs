//! Melang.

mod arrays;
mod exchange;
mod library;
mod objects;
mod operators;
mod text;

use std::rc::Rc;

use mote_analyzer::{
    Types,
    hir::{BinaryOp, ExprKind, UnaryOp},
    melang::{self, STACK_IS_FULL},
};

use crate::{
    error::Result,
    runtime::Runtime,
    semantics::{Backend, Semantics},
    value::{Map, MapKind, Site, Text, Value},
};

pub(crate) static BACKEND: Backend =
    Backend::new::<Melang>(library::function, |_, _| None, &Melang);

struct Melang;

const FATAL_DEPTH: usize = 200;

/// A value as a message names it: "a string".
fn noun(value: &Value) -> String {
    Melang::noun(if objects::as_set(&value.plain()).is_some() {
        Types::TYPE
    } else {
        value.types()
    })
}

impl Semantics for Melang {
    const MAP_KIND: MapKind = MapKind::Object { finalizes: false };
    const HAS_CELLS: bool = true;
    const FATAL_DEPTH: Option<usize> = Some(FATAL_DEPTH);

    fn warn_of_depth(runtime: &Runtime) {
        runtime.warn(&STACK_IS_FULL, || {
            format!("calls nest {FATAL_DEPTH} deep here; Melang ends the task before that")
        });
    }

    #[inline(always)]
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
        operators::integers(op, left, right)
    }

    #[inline(always)]
    fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
        operators::reals(op, left, right)
    }

    #[inline(always)]
    fn is_true(value: &Value) -> bool {
        match *value {
            Value::True => true,
            Value::False | Value::Null => false,
            Value::Int(int) => int != 0,
            _ => operators::is_true(value),
        }
    }

    #[inline(always)]
    fn has_plain_members(map: &Map) -> bool {
        map.kind() != MapKind::Type
    }

    #[inline(always)]
    fn is_stored_as_it_is(value: &Value) -> bool {
        matches!(value, Value::Array(_) | Value::Map(_))
    }

    fn unary(_: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value> {
        operators::unary(op, operand)
    }

    #[inline(never)]
    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
        operators::binary(runtime, op, &left.plain(), &right.plain())
    }

    fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
        operators::append(runtime, left, right)
    }

    #[inline(never)]
    fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<bool> {
        operators::compare(runtime, op, &left.plain(), &right.plain())
    }

    fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
        let printed = String::from_utf8_lossy(&text::printed(runtime, value)?).into_owned();
        Ok(if value.types() == Types::STRING { format!("{printed:?}") } else { printed })
    }

    fn noun(types: Types) -> String {
        let words = types.describe(melang::type_name);
        match words.as_bytes() {
            b"nil" => words,
            [b'a' | b'i' | b'o', ..] => format!("an {words}"),
            _ => format!("a {words}"),
        }
    }

    fn get_index(runtime: &Runtime, object: &Value, index: &Value) -> Result<Value> {
        arrays::element(runtime, object, index, false)
    }

    fn element_cell(runtime: &Runtime, object: &Value, index: &Value) -> Result<Value> {
        arrays::element(runtime, object, index, true)
    }

    fn set_index(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()> {
        arrays::set_element(runtime, object, index, value)
    }

    #[inline(always)]
    fn missing_member(_: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        objects::member(object, name)
    }

    fn member_cell(_: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        objects::member_cell(object, name)
    }

    fn set_member(_: &Runtime, object: &Value, name: &Rc<Text>, value: Value) -> Result<()> {
        objects::set_member(object, name, value)
    }

    fn next(_: &Value, _: [&mut Value; 2]) -> Result<Option<[Value; 2]>> {
        Ok(None)
    }

    fn takes_cells(name: &str) -> bool {
        matches!(
            name,
            "Watch" | "Unwatch" | "sys.exec" | "net.udp_recv" | "#address" | "#last" | "#changed"
        )
    }

    #[inline(always)]
    fn own(_: &Runtime, value: &Value) -> Result<Value> {
        Ok(objects::own(value))
    }

    fn update(
        runtime: &Runtime,
        op: BinaryOp,
        place: &mut Value,
        right: Option<&Value>,
    ) -> Result<()> {
        operators::update(runtime, op, place, right)
    }

    fn find_method(_: &Runtime, this: &mut Value, name: &Rc<Text>) -> Result<Value> {
        objects::method(this, name)
    }

    fn quick_method(this: &Value, name: &Site) -> Option<Value> {
        objects::as_object(this)?.at_site(name).filter(|it| matches!(it, Value::Closure(_)))
    }

    fn hook_name(operation: &ExprKind) -> Option<&'static str> {
        melang::hook_name(operation)
    }

    fn redirect_call(frame: &mut [Value]) -> Result<()> {
        objects::redirect_call(frame)
    }
}
