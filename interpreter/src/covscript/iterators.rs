//! Going over containers.

use std::{cmp::Ordering, rc::Rc};

use mote_analyzer::hir::BinaryOp;

use super::{floats, keys, operators::numbers, text::noun};
use crate::{
    error::{Result, thrown},
    heap::Charge,
    runtime::Runtime,
    value::{Array, Compound, CompoundKind, MapKind, Num, Value},
};

/// How many items of a range with fractions are worked out one from the other.
const MAX_SUMMED: usize = 10_000;

/// Half-open, and only upwards.
pub(super) struct Range {
    start: Num,
    end: Num,
    step: Num,
    /// The first items, unless they are integers. Each has the rounding of all before it.
    summed: Vec<Num>,
    is_summed_whole: bool,
    _charge: Charge,
}

impl Range {
    pub(super) fn new(runtime: &Runtime, start: Num, end: Num, step: Num) -> Result<Self> {
        let is_inside = |item| floats::compare(runtime, item, end).is_some_and(Ordering::is_lt);
        let has_fractions = [start, step].iter().any(|it| it.to_float().fract() != 0.0);
        let mut summed = Vec::new();
        let mut item = start;
        while has_fractions && summed.len() < MAX_SUMMED && is_inside(item) {
            summed.push(item);
            item = numbers(runtime, BinaryOp::Add, item, step)?;
        }
        let is_summed_whole = has_fractions && summed.len() < MAX_SUMMED;
        let _charge = Charge::new(size_of_val(&summed[..]));
        Ok(Self { start, end, step, summed, is_summed_whole, _charge })
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<Value> {
        let item = match (self.start, self.step) {
            (Num::Int(start), Num::Int(step)) => {
                Num::Int(step.checked_mul(index as i64)?.checked_add(start)?)
            }
            _ if index < self.summed.len() || self.is_summed_whole => {
                return self.summed.get(index).map(|&it| it.into());
            }
            (start, _) if index == 0 => start,
            (start, step) => Num::Float(start.to_float() + step.to_float() * index as f64),
        };
        let is_inside = match (item, self.end) {
            (Num::Int(item), Num::Int(end)) => item < end,
            (item, end) => item.to_float() < end.to_float(),
        };
        is_inside.then(|| item.into())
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
