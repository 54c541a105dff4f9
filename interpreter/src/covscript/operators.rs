//! Operators. The left operand decides what each means.

use std::rc::Rc;

use mote_analyzer::hir::{BinaryOp, UnaryOp};

use super::{
    CovScript,
    copies::{copy, copy_all, own},
    float,
    hooks::{Hooks, unless_hooked},
    is_of_2017, iterators, keys, structs,
    text::{self, TypeId, noun},
    whole,
};
use crate::{
    error::{Result, Trap, deferred, thrown},
    runtime::Runtime,
    value::{Array, CompoundKind, Map, MapKind, Num, Value},
    vm::operate,
};

#[inline(always)]
pub(super) fn integers(op: BinaryOp, left: i64, right: i64) -> Option<i64> {
    match op {
        BinaryOp::Add => Some(left.wrapping_add(right)),
        BinaryOp::Subtract => Some(left.wrapping_sub(right)),
        BinaryOp::Multiply => Some(left.wrapping_mul(right)),
        BinaryOp::Divide => left.checked_rem(right).filter(|&rest| rest == 0).map(|_| left / right),
        BinaryOp::Remainder => (right != 0).then(|| left.wrapping_rem(right)),
        BinaryOp::Power => u32::try_from(right).ok().map(|exponent| left.wrapping_pow(exponent)),
        _ => None,
    }
}

#[inline(always)]
pub(super) fn floats(op: BinaryOp, left: f64, right: f64) -> Option<f64> {
    Some(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left / right,
        BinaryOp::Remainder => left % right,
        BinaryOp::Power => left.powf(right),
        _ => return None,
    })
}

/// `op` on two numbers, in cells or not, unless it divides an integer by zero.
pub(super) fn numbers(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    operate::<CovScript>(op, Num::of(left, true)?, Num::of(right, true)?).map(Value::from)
}

#[inline(never)]
pub(super) fn truth(value: &Value) -> Result<bool> {
    match value.plain() {
        Value::True => Ok(true),
        Value::False => Ok(false),
        other => Err(format!("a condition must be true or false, not {}", noun(&other)).into()),
    }
}

fn unsupported(value: &Value, operator: &str) -> Trap {
    thrown(format!("{} has no `{operator}`", noun(value)))
}

pub(super) fn unary(runtime: &Runtime, op: UnaryOp, operand: &Value) -> Result<Value> {
    match (op, operand.plain()) {
        (UnaryOp::Dereference, Value::Pointer(target)) => Ok(Value::Variable(target)),
        (UnaryOp::Dereference, Value::Null) => Err("a null pointer points at nothing".into()),
        (UnaryOp::Dereference, Value::Compound(it)) if it.kind == CompoundKind::Iterator => {
            iterators::cell(&it)
        }
        (UnaryOp::Dereference, other) => Err(unsupported(&other, "*")),
        // A `case` label of 1 does not match 1.0, as `==` would.
        (UnaryOp::Hash, Value::Float(float)) if !is_of_2017(runtime) => {
            Ok(Value::UnsignedLong(float.get().to_bits()))
        }
        (UnaryOp::Hash, other) => Ok(other),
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
    let count = || whole(right).map(|it| usize::try_from(it).unwrap_or(0));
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
        (_, Value::Int(_) | Value::Float(_)) => {
            match (numbers(op, left, right), float(left).zip(float(right))) {
                (Some(result), _) => result,
                (_, Some((left, right))) if is_of_2017(hooks.runtime()) => {
                    floats(op, left, right).map(Value::from).unwrap_or_default()
                }
                (_, Some(_)) => return Err("an integer cannot be divided by zero".into()),
                _ => {
                    return Err(format!(
                        "`{}` cannot be used on a number and {}",
                        op.symbol(),
                        noun(right)
                    )
                    .into());
                }
            }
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
        (_, Some(right)) => return binary(hooks, op, &old, right).and_then(|it| own(hooks, &it)),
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
    if let Some(result) = numbers(op, place, right.unwrap_or(&Value::Int(1))) {
        place.assign(result);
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
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        (Value::Int(_) | Value::Float(_), _) => {
            float(left).zip(float(right)).and_then(|(left, right)| left.partial_cmp(&right))
        }
        (Value::Str(left), Value::Str(right)) => Some(left.bytes().cmp(right.bytes())),
        _ if left.types() != right.types() => None,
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
        (Value::Int(_) | Value::Float(_), _) => float(left) == float(right),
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
                        None => {
                            let [one, other] = [one, other].map(|it| {
                                Array::new(
                                    structs::variables(it)
                                        .into_iter()
                                        .map(|(_, value)| value)
                                        .collect(),
                                )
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
