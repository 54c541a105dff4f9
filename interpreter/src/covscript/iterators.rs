//! Going over containers.

use std::rc::Rc;

use super::{float, keys, operators::numbers, text::noun};
use crate::{
    error::{Result, thrown},
    value::{Array, Compound, CompoundKind, MapKind, Value},
};
use mote_analyzer::hir::BinaryOp;

/// Half-open, and only upwards.
pub(super) struct Range {
    pub(super) start: Value,
    pub(super) end: Value,
    pub(super) step: Value,
}

impl Range {
    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<Value> {
        if let (&Value::Int(start), &Value::Int(end), &Value::Int(step)) =
            (&self.start, &self.end, &self.step)
        {
            return step
                .checked_mul(index as i64)?
                .checked_add(start)
                .filter(|&it| it < end)
                .map(Value::Int);
        }
        let item = if index == 0 {
            self.start.clone()
        } else {
            numbers(
                BinaryOp::Add,
                &self.start,
                &numbers(BinaryOp::Multiply, &self.step, &index.into())?,
            )?
        };
        (float(&item) < float(&self.end)).then_some(item)
    }
}

pub(super) fn list(items: Vec<Value>) -> Value {
    Value::compound(CompoundKind::List, [items.into(), Value::Null])
}

pub(super) fn pair(first: Value, second: Value) -> Value {
    Value::compound(CompoundKind::Pair, [first, second])
}

/// The items of an array or a list.
pub(super) fn items(container: &Value) -> Option<Rc<Array>> {
    match container {
        Value::Array(array) => Some(array.clone()),
        other => items(&other.as_compound(CompoundKind::List)?.part(0)),
    }
}

pub(super) fn iterator(container: &Value, position: usize) -> Value {
    let iterator = Value::compound(CompoundKind::Iterator, [container.clone(), Value::Null]);
    iterator.as_compound(CompoundKind::Iterator).into_iter().for_each(|it| move_to(it, position));
    iterator
}

pub(super) fn is_in_list(iterator: &Compound) -> bool {
    !matches!(iterator.part(0), Value::Array(_))
}

fn move_to(iterator: &Rc<Compound>, position: usize) {
    iterator.number.set(position);
    if let Some(items) = items(&iterator.part(0)).filter(|_| is_in_list(iterator)) {
        iterator.replace(1, items.cell(position).unwrap_or_default());
    }
}

/// A list's iterator stays with its item while others come and go, so its number is only a guess.
pub(super) fn position(iterator: &Compound) -> usize {
    let Some(items) = items(&iterator.part(0)).filter(|_| is_in_list(iterator)) else {
        return iterator.number.get();
    };
    let (items, Value::Variable(own)) = (items.items(), iterator.part(1)) else {
        return items.len();
    };
    let is_own = |item: &Value| matches!(item, Value::Variable(it) if Rc::ptr_eq(it, &own));
    if !items.get(iterator.number.get()).is_some_and(is_own) {
        iterator.number.set(items.iter().position(is_own).unwrap_or(items.len()));
    }
    iterator.number.get()
}

pub(super) fn advance(iterator: &Rc<Compound>, distance: i64) {
    move_to(iterator, position(iterator).wrapping_add_signed(distance as isize));
}

pub(super) fn cell(iterator: &Compound) -> Result<Value> {
    items(&iterator.part(0))
        .and_then(|it| it.cell(position(iterator)))
        .ok_or_else(|| thrown("the iterator is not at an item"))
}

/// The next item for `foreach`.
pub(super) fn next(collection: &Value, [position, keys]: [&mut Value; 2]) -> Result<Option<Value>> {
    Ok(match collection {
        _ if let Some(range) = collection.foreign::<Range>() => range.get(position.count_up()),
        Value::Str(text) => text.bytes().get(position.count_up()).map(|&it| Value::Byte(it.into())),
        _ if let Some(items) = items(collection) => items.cell(position.count_up()),
        Value::Map(set) if set.kind() == MapKind::Set => {
            set.next([position, keys]).map(|[key, _]| keys::original(&key))
        }
        Value::Map(map) if map.kind() == MapKind::ByValue => map
            .next([position, keys])
            .and_then(|[key, _]| Some(pair(keys::original(&key), map.cell(&key)?))),
        other => return Err(format!("`foreach` cannot go over {}", noun(other)).into()),
    })
}
