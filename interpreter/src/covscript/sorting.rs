//! `array.sort`. CovScript leaves it to C++, whose sort is not stable: above 16 items, the order of
//! those that tie depends on each step that it takes. These are the steps of GCC's.

use std::rc::Rc;

use super::operators::truth;
use crate::{
    error::Result,
    sort::MergeSort,
    value::{Array, Value},
    vm::Vm,
};

/// Parts of up to this many items are left to the insertion sort.
const SMALL: usize = 16;

/// It works on a copy, so that it ends whatever the script's function does to the array.
struct Sort<'a> {
    vm: &'a mut Vm,
    is_less: &'a Value,
    items: Vec<Value>,
}

pub(super) fn sort(vm: &mut Vm, array: &Rc<Array>, is_less: &Value) -> Result<()> {
    let items = array.items().clone();
    let count = items.len();
    let mut sort = Sort { vm, is_less, items };
    sort.split(0, count, 2 * count.max(1).ilog2())?;
    (1..count).try_for_each(|position| sort.insert(position))?;
    array.rearrange(Vec::clear);
    sort.items.into_iter().for_each(|item| array.push(item));
    Ok(())
}

impl Sort<'_> {
    fn is_before(&mut self, left: usize, right: usize) -> Result<bool> {
        let (Some(left), Some(right)) = (self.items.get(left), self.items.get(right)) else {
            return Err("the function given to `sort` must be false for items that tie; \
                CovScript runs off the end of the array"
                .into());
        };
        let frame = vec![self.is_less.clone(), Value::Unset, left.clone(), right.clone()];
        truth(&self.vm.call_value(frame)?)
    }

    /// Splits the items from `start` up to `end` into small parts that are in order.
    fn split(&mut self, start: usize, mut end: usize, mut levels_left: u32) -> Result<()> {
        while end - start > SMALL {
            if levels_left == 0 {
                return self.merge(start, end);
            }
            levels_left -= 1;
            let pivot = self.median([start + 1, start + (end - start) / 2, end - 1])?;
            self.items.swap(start, pivot);
            let middle = self.partition(start, end)?.min(end);
            self.split(middle, end, levels_left)?;
            end = middle;
        }
        Ok(())
    }

    /// Sorts a part whose pivots have been bad.
    fn merge(&mut self, start: usize, end: usize) -> Result<()> {
        let part = Array::new(self.items[start..end].to_vec());
        self.vm.drive(MergeSort::new(&part, self.is_less))?;
        self.items[start..end].clone_from_slice(&part.items());
        Ok(())
    }

    fn median(&mut self, [first, second, last]: [usize; 3]) -> Result<usize> {
        let (low, high) =
            if self.is_before(first, second)? { (first, second) } else { (second, first) };
        Ok(if self.is_before(high, last)? {
            high
        } else if self.is_before(low, last)? {
            last
        } else {
            low
        })
    }

    /// Gives the start of the items that are not before the one at `pivot`.
    fn partition(&mut self, pivot: usize, end: usize) -> Result<usize> {
        let (mut low, mut high) = (pivot + 1, end - 1);
        loop {
            while self.is_before(low, pivot)? {
                low += 1;
            }
            while self.is_before(pivot, high)? {
                high = high.wrapping_sub(1);
            }
            if low >= high {
                return Ok(low);
            }
            self.items.swap(low, high);
            low += 1;
            high -= 1;
        }
    }

    /// Moves the item at `position` to its place among those before it.
    fn insert(&mut self, position: usize) -> Result<()> {
        let mut place = position;
        if position < SMALL && self.is_before(position, 0)? {
            place = 0;
        } else {
            while self.is_before(position, place.wrapping_sub(1))? {
                place -= 1;
            }
        }
        self.items[place..=position].rotate_right(1);
        Ok(())
    }
}
