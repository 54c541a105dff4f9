//! Sorting by a function of the script's.

use std::{mem, rc::Rc};

use crate::{
    error::Result,
    native::{Routine, Step},
    value::{Array, Value},
};

/// A bottom-up merge sort that pauses at each comparison. It works on a copy and ends whatever the
/// script's function answers or does to the array.
pub(crate) struct MergeSort {
    array: Rc<Array>,
    before: Value,
    /// Sorted runs of `width` items, and the result of merging them in pairs so far.
    runs: Vec<Value>,
    merged: Vec<Value>,
    width: usize,
    /// What is left of the two runs being merged.
    left: std::ops::Range<usize>,
    right: std::ops::Range<usize>,
    is_comparing: bool,
}

impl MergeSort {
    pub(crate) fn new(array: &Rc<Array>, before: &Value) -> Self {
        let runs = array.items().clone();
        let merged = Vec::with_capacity(runs.len());
        Self {
            array: array.clone(),
            before: before.clone(),
            runs,
            merged,
            width: 1,
            left: 0..0,
            right: 0..0,
            is_comparing: false,
        }
    }

    /// Moves on to the next pair of runs, unless everything is one run.
    fn next_pair(&mut self) -> bool {
        for index in self.left.clone().chain(self.right.clone()) {
            self.merged.push(self.runs[index].take());
        }
        let count = self.runs.len();
        if self.merged.len() == count {
            mem::swap(&mut self.runs, &mut self.merged);
            self.merged.clear();
            self.width *= 2;
        }
        let start = self.merged.len();
        let middle = count.min(start + self.width);
        (self.left, self.right) = (start..middle, middle..count.min(middle + self.width));
        self.width < count
    }
}

impl Routine for MergeSort {
    fn resume(&mut self, answer: Value) -> Result<Step> {
        if mem::replace(&mut self.is_comparing, true) {
            // The right item goes first only if it must, which keeps equal items in order.
            let taken = match answer {
                Value::True => self.right.next(),
                Value::False => self.left.next(),
                _ => return Err("the function given to `sort` must give a bool".into()),
            };
            self.merged.extend(taken.map(|index| self.runs[index].take()));
        }
        while self.left.is_empty() || self.right.is_empty() {
            if !self.next_pair() {
                self.array.rearrange(Vec::clear);
                self.runs.drain(..).for_each(|item| self.array.push(item));
                return Ok(Step::Return(Value::Null));
            }
        }
        let pair = [self.runs[self.right.start].clone(), self.runs[self.left.start].clone()];
        Ok(Step::Call(self.before.clone(), pair))
    }
}
