//! CovScript.

mod copies;
mod exchange;
mod floats;
mod hooks;
mod iterators;
mod keys;
mod library;
mod members;
mod operators;
mod sorting;
mod structs;
mod text;

use std::rc::Rc;

use mote_analyzer::{
    Types,
    covscript::{STACK_EXHAUSTED, type_name},
    hir::{BinaryOp, ExprId, Hir, UnaryOp},
};
use mote_syntax::Language;

use self::hooks::with_hooks;
use crate::{
    error::Result,
    runtime::Runtime,
    semantics::{Acts, Backend, Semantics},
    value::{Map, MapKind, Num, Site, Text, Value},
    vm::Vm,
};

pub(crate) static BACKEND: Backend =
    Backend::new::<CovScript>(library::function, library::constant, &CovScript);

struct CovScript;

/// In a stack of 8 MiB, the simplest function gets 8,000 deep and no longer 10,000.
const FATAL_DEPTH: usize = 10_000;

const ZERO: Value = Value::Int(0);

/// That edition has one type of number. Integers still arise, and act as floats.
fn is_of_2017(runtime: &Runtime) -> bool {
    runtime.environment.language == Language::CovScript2017
}

/// A number, without any fraction.
fn whole(value: &Value) -> Result<i64> {
    match value {
        &Value::Int(int) => Ok(int),
        Value::Float(float) => Ok(float.get() as i64),
        Value::Variable(variable) => whole(&variable.get()),
        other => Err(format!("a number is needed here, not {}", text::noun(other)).into()),
    }
}

fn check_writable(place: &Value) -> Result<()> {
    if place.is_read_only() {
        return Err(
            "this is a literal or a constant, which cannot be changed; copy it to a `var` first"
                .into(),
        );
    }
    Ok(())
}

impl Semantics for CovScript {
    const MAP_KIND: MapKind = MapKind::ByValue;
    const HAS_CELLS: bool = true;
    const HAS_LONG_FLOATS: bool = true;
    const FATAL_DEPTH: Option<usize> = Some(FATAL_DEPTH);

    fn warn_of_depth(runtime: &Runtime) {
        runtime.warn(&STACK_EXHAUSTED, || {
            format!("calls nest {FATAL_DEPTH} deep here, which overflows CovScript's stack")
        });
    }

    fn runs_right_first(_: &Hir, _: &Acts<'_>, _: BinaryOp, _: [ExprId; 2]) -> bool {
        true
    }

    #[inline(always)]
    fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
        operators::integers(op, left, right)
    }

    #[inline(always)]
    fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
        floats::on_doubles(op, left, right)
    }

    #[inline(always)]
    fn mixed(op: BinaryOp, left: Num, right: Num) -> Option<Num> {
        match (left, right) {
            (Num::Int(_), Num::Int(0)) => None,
            (Num::Int(_), Num::Int(_)) if op == BinaryOp::Power => None,
            _ if !floats::fits_double(left) || !floats::fits_double(right) => None,
            _ => floats::on_doubles(op, left.to_float(), right.to_float()).map(Num::Float),
        }
    }

    #[inline(always)]
    fn quick_unary(op: UnaryOp, operand: &Value) -> Option<Value> {
        operand.look(true, |operand| match (op, operand) {
            (UnaryOp::Dereference, Value::Pointer(cell)) => Some(Value::Variable(cell.clone())),
            (UnaryOp::Hash, &Value::Int(int)) => Some(Value::Int(int)),
            (UnaryOp::Negate, &Value::Int(int)) => Some(Value::Int(int.wrapping_neg())),
            _ => None,
        })
    }

    #[inline(always)]
    fn has_plain_members(map: &Map) -> bool {
        matches!(map.kind(), MapKind::Object { .. })
    }

    #[inline(always)]
    fn is_stored_as_it_is(value: &Value) -> bool {
        matches!(value, Value::Pointer(_))
    }

    fn is_true(value: &Value) -> bool {
        matches!(value.plain(), Value::True)
    }

    fn test(value: &Value) -> Result<bool> {
        operators::truth(value)
    }

    #[inline(always)]
    fn quick_test(value: &Value) -> Option<bool> {
        value.look(true, |it| {
            matches!(it, Value::True | Value::False).then_some(matches!(it, Value::True))
        })
    }

    fn unary(runtime: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value> {
        operators::unary(runtime, op, operand)
    }

    fn binary(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<Value> {
        with_hooks(runtime, &[left.plain(), right.plain()], move |hooks, args| {
            operators::binary(hooks, op, &args[0], &args[1])
        })
    }

    fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
        operators::append(runtime, left, right)
    }

    #[inline(never)]
    fn compare(runtime: &Runtime, op: BinaryOp, left: &Value, right: &Value) -> Result<bool> {
        let args = [left.plain(), right.plain()];
        if let [Value::Int(left), Value::Int(right)] = &args {
            return Ok(op.holds_for(left.cmp(right)) == Some(true));
        }
        let result = with_hooks(runtime, &args, move |hooks, args| {
            operators::compare(hooks, op, &args[0], &args[1]).map(Value::from)
        })?;
        Ok(matches!(result, Value::True))
    }

    fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
        text::literal(runtime, value)
    }

    fn noun(types: Types) -> String {
        types.describe(type_name)
    }

    fn get_index(runtime: &Runtime, object: &Value, index: &Value) -> Result<Value> {
        members::element(runtime, object, index, false)
    }

    fn element_cell(runtime: &Runtime, object: &Value, index: &Value) -> Result<Value> {
        members::element(runtime, object, index, true)
    }

    fn set_index(runtime: &Runtime, object: &Value, index: &Value, value: Value) -> Result<()> {
        members::set_element(runtime, object, index, value)
    }

    #[inline]
    fn missing_member(runtime: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        members::member(runtime, object, name, false)
    }

    fn member_cell(runtime: &Runtime, object: &Value, name: &Rc<Text>) -> Result<Value> {
        members::member(runtime, object, name, true)
    }

    fn set_member(runtime: &Runtime, object: &Value, name: &Rc<Text>, value: Value) -> Result<()> {
        members::set_member(runtime, object, name, value)
    }

    fn next(collection: &Value, cursor: [&mut Value; 2]) -> Result<Option<[Value; 2]>> {
        Ok(iterators::next(collection, cursor)?.map(|item| [Value::Null, item]))
    }

    #[inline(always)]
    fn has_plain_entries(map: &Map) -> bool {
        map.kind() == MapKind::ByValue
    }

    fn quick_method(this: &Value, name: &Site) -> Option<Value> {
        let Value::Map(object) = this else { return None };
        structs::type_of(object)?.at_site(name).filter(|it| matches!(it, Value::Closure(_)))
    }

    fn takes_cells(name: &str) -> bool {
        library::takes_cells(name)
    }

    fn check_writable(place: &Value) -> Result<()> {
        check_writable(place)
    }

    fn own(runtime: &Runtime, value: &Value) -> Result<Value> {
        with_hooks(runtime, std::slice::from_ref(value), |hooks, args| {
            copies::own_result(hooks, &args[0])
        })
    }

    fn update(
        runtime: &Runtime,
        op: BinaryOp,
        place: &mut Value,
        right: Option<&Value>,
    ) -> Result<()> {
        operators::update(runtime, op, place, right)
    }

    fn find_method(runtime: &Runtime, this: &mut Value, name: &Rc<Text>) -> Result<Value> {
        members::method(runtime, this, name)
    }

    fn redirect_call(frame: &mut [Value]) -> Result<()> {
        members::redirect_call(frame)
    }

    fn finalize(vm: &mut Vm, objects: Vec<Rc<Map>>) -> Result<()> {
        structs::finalize(vm, objects)
    }
}
