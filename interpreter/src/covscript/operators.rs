//! Operators. The left operand decides what each means.

use std::{cmp::Ordering, rc::Rc};

use mote_analyzer::hir::{BinaryOp, UnaryOp};

use super::{
    check_writable,
    copies::{copy, copy_all, own_result},
    floats,
    hooks::{Hooks, unless_hooked},
    is_of_2017, iterators, keys, structs,
    text::{self, TypeId, noun},
    whole,
};
use crate::{
    error::{Result, Trap, deferred, thrown},
    runtime::Runtime,
    value::{Array, CompoundKind, Map, MapKind, Num, Value},
};

#[inline(always)]
pub(super) fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => Some(left.wrapping_add(right)),
        BinaryOp::Subtract => Some(left.wrapping_sub(right)),
        BinaryOp::Multiply => Some(left.wrapping_mul(right)),
        BinaryOp::Divide => left.checked_rem(right).filter(|&rest| rest == 0).map(|_| left / right),
        BinaryOp::Remainder => left.checked_rem(right),
        BinaryOp::Power => u32::try_from(right).ok().map(|exponent| left.wrapping_pow(exponent)),
        _ => None,
    }
}

/// `base ^ exponent`, which wraps around.
fn wrapping_power(base: i64, exponent: u64) -> i64 {
    let (high, low) = ((exponent >> 32) as u32, exponent as u32);
    base.wrapping_pow(high)
        .wrapping_pow(1 << 16)
        .wrapping_pow(1 << 16)
        .wrapping_mul(base.wrapping_pow(low))
}

pub(super) fn numbers(runtime: &Runtime, op: BinaryOp, left: Num, right: Num) -> Result<Num> {
    let as_floats = |op, left, right| Num::Float(floats::operate(runtime, op, left, right));
    let (Num::Int(first), Num::Int(second)) = (left, right) else {
        return Ok(as_floats(op, left, right));
    };
    Ok(match op {
        _ if let Some(int) = integers(op, first, second) => Num::Int(int),
        _ if is_of_2017(runtime) => as_floats(op, left, right),
        BinaryOp::Power => {
            let power = Num::Int(wrapping_power(first, second.unsigned_abs()));
            if second < 0 { as_floats(BinaryOp::Divide, Num::Int(1), power) } else { power }
        }
        _ if second == 0 => return Err("an integer cannot be divided by zero".into()),
        _ if second == -1 => return Err("the least integer cannot be divided by -1".into()),
        _ => as_floats(op, left, right),
    })
}

/// The order of two numbers. It is `None` for other values too.
pub(super) fn order(runtime: &Runtime, left: &Value, right: &Value) -> Option<Ordering> {
    match (Num::of(left, true)?, Num::of(right, true)?) {
        (Num::Int(left), Num::Int(right)) => Some(left.cmp(&right)),
        (left, right) => floats::compare(runtime, left, right),
    }
}

#[inline(never)]
pub(super) fn truth(value: &Value) -> Result<bool> {
    match value.plain() {
        Value::True => Ok(true),
        Value::False => Ok(false),
        other => Err(format!("a condition must be true or false, not {}", noun(&other)).into()),
    }
}

/// `catch` gets this, unless it is a struct that lacks a hook.
pub(super) fn unsupported(value: &Value, operator: &str) -> Trap {
    let message = format!("{} has no `{operator}`", noun(value));
    if structs::is_instance(value) { message.into() } else { thrown(message) }
}

pub(super) fn unary(runtime: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value> {
    match (op, operand.plain()) {
        (UnaryOp::Dereference, Value::Pointer(target)) => Ok(Value::Variable(target)),
        (UnaryOp::Dereference, Value::Null) => Err("a null pointer points at nothing".into()),
        (UnaryOp::Dereference, Value::Compound(it)) if it.kind == CompoundKind::Iterator => {
            iterators::cell(&it)
        }
        (UnaryOp::Dereference, other) => Err(unsupported(&other, "*")),
        // A `case` label of 1 does not match 1.0, as `==` would. Only 0 matches 0.0.
        (UnaryOp::Hash, Value::Float(float)) if float.get() != 0.0 && !is_of_2017(runtime) => {
            Ok(Value::UnsignedLong(float.get().to_bits()))
        }
        (UnaryOp::Hash, other) => keys::check_hashable(&other).map(|()| other),
        (UnaryOp::Not, other) => Ok((!truth(&other)?).into()),
        (_, Value::Int(int)) => Ok(Value::Int(int.wrapping_neg())),
        (_, Value::Float(float)) => Ok((-float.get()).into()),
        (_, other) => Err(unsupported(&other, "-")),
    }
}

fn hook_name(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "op_add",
        BinaryOp::Subtract => "op_sub",
        BinaryOp::Multiply => "op_mul",
        BinaryOp::Divide => "op_div",
        BinaryOp::Remainder => "op_mod",
        BinaryOp::Less => "less",
        BinaryOp::LessOrEqual => "less_equal",
        BinaryOp::Greater => "greater",
        BinaryOp::GreaterOrEqual => "greater_equal",
        _ => "op_pow",
    }
}

/// What `+` adds to an array: another's items, or one item.
fn addition(hooks: &mut Hooks<'_>, right: &Value) -> Result<Vec<Value>> {
    match right {
        Value::Array(more) => copy_all(hooks, more),
        item => Ok(vec![copy(hooks, item)?]),
    }
}

pub(super) fn binary(
    hooks: &mut Hooks<'_>,
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Result<Value> {
    let count = || usize::try_from(whole(right)?).map_err(|_| thrown("a count cannot be negative"));
    Ok(match (op, left) {
        (BinaryOp::EagerAnd, _) => (truth(left)? & truth(right)?).into(),
        (BinaryOp::EagerOr, _) => (truth(left)? | truth(right)?).into(),
        (BinaryOp::Add, Value::Str(start)) => {
            let tail = text::of(hooks, right)?;
            hooks.runtime().reserve(start.bytes().len() + tail.len())?;
            Value::Str(start.joined(&tail))
        }
        (BinaryOp::Add, Value::Array(start)) => {
            let mut items = copy_all(hooks, start)?;
            items.append(&mut addition(hooks, right)?);
            hooks.runtime().reserve(items.len() * size_of::<Value>())?;
            items.into()
        }
        (BinaryOp::Multiply, Value::Str(text)) => {
            hooks.runtime().reserve(text.bytes().len().saturating_mul(count()?))?;
            text.bytes().repeat(count()?)[..].into()
        }
        (BinaryOp::Multiply, Value::Array(array)) => {
            let length = array.len().saturating_mul(count()?);
            hooks.runtime().reserve(length.saturating_mul(size_of::<Value>()))?;
            let items = array.items().clone();
            items
                .iter()
                .cycle()
                .take(length)
                .map(|item| copy(hooks, item))
                .collect::<Result<Vec<_>>>()?
                .into()
        }
        _ if let Some(left) = Num::of(left, false) => {
            let right = Num::of(right, true).ok_or_else(|| {
                format!("`{}` cannot be used on a number and {}", op.symbol(), noun(right))
            })?;
            numbers(hooks.runtime(), op, left, right)?.into()
        }
        _ => hooks
            .call(left, hook_name(op), std::slice::from_ref(right))?
            .ok_or_else(|| unsupported(left, op.symbol()))?,
    })
}

/// Adds to a string that nothing else has, where it is.
pub(super) fn append(runtime: &Runtime, left: &mut Value, right: &Value) -> Result<bool> {
    let Value::Str(text) = left else { return Ok(false) };
    let Some(text) = Rc::get_mut(text) else { return Ok(false) };
    let Some(tail) = unless_hooked(text::of(&mut Hooks::without(runtime), right))? else {
        return Ok(false);
    };
    runtime.reserve_growth(text.bytes().len(), tail.len())?;
    text.append(&tail);
    Ok(true)
}

/// The new value of a place that held `old`, which may have been changed where it is.
fn updated(
    hooks: &mut Hooks<'_>,
    op: BinaryOp,
    old: Value,
    right: Option<&Value>,
) -> Result<Value> {
    let (step, hook, symbol) =
        if op == BinaryOp::Add { (1, "op_inc", "++") } else { (-1, "op_dec", "--") };
    match (&old, right) {
        (Value::Array(array), Some(right)) if op == BinaryOp::Add => {
            let more = addition(hooks, right)?;
            hooks.runtime().reserve_growth(
                array.len() * size_of::<Value>(),
                more.len() * size_of::<Value>(),
            )?;
            more.into_iter().for_each(|item| array.push(item));
        }
        (_, Some(right)) => {
            return binary(hooks, op, &old, right).and_then(|it| own_result(hooks, &it));
        }
        (Value::Int(_) | Value::Float(_), None) => return binary(hooks, op, &old, &Value::Int(1)),
        (Value::Compound(it), None) if it.kind == CompoundKind::Iterator => {
            iterators::advance(it, step)
        }
        (_, None) => _ = hooks.call(&old, hook, &[])?.ok_or_else(|| unsupported(&old, symbol))?,
    }
    Ok(old)
}

#[inline(never)]
pub(super) fn update(
    runtime: &Runtime,
    op: BinaryOp,
    place: &mut Value,
    right: Option<&Value>,
) -> Result<()> {
    check_writable(place)?;
    if let Some(left) = Num::of(place, true)
        && let Some(right) = Num::of(right.unwrap_or(&Value::Int(1)), true)
    {
        place.assign(numbers(runtime, op, left, right)?.into());
        return Ok(());
    }
    // The right side might hold this very cell, so the string is taken out only for what cannot.
    if let Some(right) = right.filter(|it| op == BinaryOp::Add && !it.holds_values())
        && place.change_apart(|left| append(runtime, left, right))?
    {
        return Ok(());
    }
    if let Some(result) =
        unless_hooked(updated(&mut Hooks::without(runtime), op, place.plain(), right))?
    {
        place.assign(result);
        return Ok(());
    }
    let (variable, right) = (place.variable(), right.cloned());
    Err(deferred(move |vm| {
        variable.set(updated(&mut Hooks::of(vm), op, variable.get(), right.as_ref())?);
        Ok(Value::Variable(variable))
    }))
}

pub(super) fn compare(
    hooks: &mut Hooks<'_>,
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Result<bool> {
    let ordering = match (left, right) {
        _ if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) => {
            return Ok(equal(hooks, left, right)? == (op == BinaryOp::Equal));
        }
        (Value::Int(_) | Value::Float(_), _) => order(hooks.runtime(), left, right),
        (Value::Str(left), Value::Str(right)) => Some(left.bytes().cmp(right.bytes())),
        _ if TypeId::of(hooks.runtime(), left) != TypeId::of(hooks.runtime(), right) => None,
        _ => {
            return truth(
                &hooks
                    .call(left, hook_name(op), std::slice::from_ref(right))?
                    .ok_or_else(|| unsupported(left, op.symbol()))?,
            );
        }
    };
    Ok(ordering.and_then(|it| op.holds_for(it)) == Some(true))
}

fn equal_items(hooks: &mut Hooks<'_>, left: &Array, right: &Array) -> Result<bool> {
    if left.len() != right.len() {
        return Ok(false);
    }
    for (left, right) in (0..).map_while(|index| left.get(index).zip(right.get(index))) {
        if !equal(hooks, &left, &right)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn equal_entries(hooks: &mut Hooks<'_>, left: &Rc<Map>, right: &Rc<Map>) -> Result<bool> {
    if left.len() != right.len() {
        return Ok(false);
    }
    for (key, value) in left.collect(|key, value| (keys::original(key), value.clone())) {
        match right.get(&keys::find(hooks, right, &key)?) {
            Some(other) if equal(hooks, &value, &other)? => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}

pub(super) fn equal(hooks: &mut Hooks<'_>, left: &Value, right: &Value) -> Result<bool> {
    let (left, right) = (&left.plain(), &right.plain());
    Ok(match (left, right) {
        (Value::Int(left), Value::Int(right)) | (Value::Byte(left), Value::Byte(right)) => {
            left == right
        }
        (Value::Int(_) | Value::Float(_), _) => {
            order(hooks.runtime(), left, right).is_some_and(Ordering::is_eq)
        }
        (Value::UnsignedLong(left), Value::UnsignedLong(right)) => left == right,
        (Value::Null, Value::Null) | (Value::True, Value::True) | (Value::False, Value::False) => {
            true
        }
        (Value::Str(left), Value::Str(right)) => left.bytes() == right.bytes(),
        (Value::Array(left), Value::Array(right)) => {
            hooks.deeper(|hooks| equal_items(hooks, left, right))?
        }
        (Value::Map(one), Value::Map(other)) => {
            match (one.kind(), structs::type_of(one), structs::type_of(other)) {
                (_, Some(ty), Some(other_type))
                    if TypeId::of_struct(ty.clone()) != TypeId::of_struct(other_type.clone()) =>
                {
                    false
                }
                (_, Some(_), Some(_)) => {
                    match hooks.call(left, "equal", std::slice::from_ref(right))? {
                        Some(answer) => truth(&answer)?,
                        // A method equals only itself, and each instance has its own.
                        None if structs::has_methods(one) => Rc::ptr_eq(one, other),
                        None => {
                            let [one, other] = [one, other].map(|it| {
                                let variables = structs::variables(it).into_iter();
                                Array::new(variables.map(|(_, value)| value).collect())
                            });
                            hooks.deeper(|hooks| equal_items(hooks, &one, &other))?
                        }
                    }
                }
                (kind @ (MapKind::ByValue | MapKind::Set), ..) if kind == other.kind() => {
                    hooks.deeper(|hooks| equal_entries(hooks, one, other))?
                }
                _ => Rc::ptr_eq(one, other),
            }
        }
        (Value::Compound(one), Value::Compound(other)) if one.kind == other.kind => {
            match one.kind {
                CompoundKind::Pair | CompoundKind::List => hooks.deeper(|hooks| {
                    Ok(equal(hooks, &one.part(0), &other.part(0))?
                        && equal(hooks, &one.part(1), &other.part(1))?)
                })?,
                CompoundKind::Iterator => iterators::position(one) == iterators::position(other),
                _ => Rc::ptr_eq(one, other),
            }
        }
        _ if let Some(ty) = left.foreign::<TypeId>() => right.foreign() == Some(ty),
        _ => left.address().is_some() && left.address() == right.address(),
    })
}
