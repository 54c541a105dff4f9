//! Instructions for operators.

use mote_analyzer::hir::BinaryOp;

use super::dispatch::Machine;
use crate::{
    bytecode::{Jump, Reg},
    error::Result,
    semantics::Semantics,
    value::{Num, Value},
};

/// `op` on two numbers, if that is simple.
#[inline(always)]
pub(crate) fn operate<S: Semantics>(op: BinaryOp, left: Num, right: Num) -> Option<Num> {
    match (left, right) {
        (Num::Int(left), Num::Int(right)) if let Some(int) = S::integers(op, left, right) => {
            Some(Num::Int(int))
        }
        (Num::Float(left), Num::Float(right)) if let Some(float) = S::floats(op, left, right) => {
            Some(Num::Float(float))
        }
        _ => S::mixed(op, left, right),
    }
}

/// Whether a comparison of two numbers holds, unless languages differ on that: as they do on the
/// equality of floats, and on the order of NaN.
#[inline(always)]
pub(super) fn compare_numbers(op: BinaryOp, left: Num, right: Num) -> Option<bool> {
    let (left, right) = match (left, right) {
        (Num::Int(left), Num::Int(right)) => return Some(holds(op, left, right)),
        _ if matches!(op, BinaryOp::Equal | BinaryOp::NotEqual) => return None,
        (Num::Float(left), Num::Float(right)) => (left, right),
        _ => (left.as_exact_float()?, right.as_exact_float()?),
    };
    left.partial_cmp(&right).map(|_| holds(op, left, right))
}

#[inline(always)]
fn holds<T: PartialOrd>(op: BinaryOp, left: T, right: T) -> bool {
    match op {
        BinaryOp::Equal => left == right,
        BinaryOp::NotEqual => left != right,
        BinaryOp::Less => left < right,
        BinaryOp::LessOrEqual => left <= right,
        BinaryOp::Greater => left > right,
        _ => left >= right,
    }
}

impl<S: Semantics> Machine<'_, S> {
    #[inline(always)]
    pub(super) fn arithmetic(
        &mut self,
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: Value,
    ) -> Result<()> {
        if op != BinaryOp::Add
            || dst != left
            || !S::append(self.runtime, &mut self.cpu[dst], &right)?
        {
            self.set(dst, S::binary(self.runtime, op, &self.cpu[left], &right)?);
        }
        Ok(())
    }

    pub(super) fn branch(
        &mut self,
        op: BinaryOp,
        inverted: bool,
        left: Reg,
        right: Value,
        to: Jump,
    ) -> Result<()> {
        let written = if inverted { op.opposite() } else { op };
        self.jump_if(S::compare(self.runtime, written, &self.cpu[left], &right)? != inverted, to)
    }
}
