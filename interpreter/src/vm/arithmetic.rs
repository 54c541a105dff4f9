//! The fast paths of operators.

use mote_analyzer::hir::BinaryOp;

use super::dispatch::Machine;
use crate::{
    bytecode::{Jump, Reg},
    error::Result,
    runtime::Runtime,
    semantics::Semantics,
    value::Value,
};

/// `op` on an integer or a float and another, if that is simple.
#[inline(always)]
pub(super) fn simple_result<S: Semantics>(
    op: BinaryOp,
    left: &Value,
    right: &Value,
) -> Option<Value> {
    let result = match (left, right) {
        (&Value::Int(left), &Value::Int(right)) => S::integers(op, left, right).map(Value::Int),
        (Value::Float(left), Value::Float(right)) => {
            S::floats(op, left.get(), right.get()).map(Value::from)
        }
        _ => None,
    };
    result.or_else(|| S::mixed(op, left, right))
}

/// Does `place = place + right`, in place if the language can.
#[inline(never)]
fn add_to<S: Semantics>(runtime: &Runtime, place: &mut Value, right: Value) -> Result<()> {
    if !S::append(runtime, place, &right)? {
        place.set(S::binary(runtime, BinaryOp::Add, place, &right)?);
    }
    Ok(())
}

impl<S: Semantics> Machine<'_, S> {
    #[inline(always)]
    pub(super) fn arithmetic(
        &mut self,
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: Reg,
    ) -> Result<()> {
        match simple_result::<S>(op, &self.cpu[left], &self.cpu[right]) {
            Some(result) => self.set(dst, result),
            None => self.general_arithmetic(op, dst, left, self.cpu[right].clone())?,
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn arithmetic_int(
        &mut self,
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: i64,
    ) -> Result<()> {
        if let Value::Int(left) = self.cpu[left]
            && let Some(result) = S::integers(op, left, right)
        {
            self.set(dst, Value::Int(result));
            return Ok(());
        }
        match S::mixed(op, &self.cpu[left], &Value::Int(right)) {
            Some(result) => self.set(dst, result),
            None => self.general_arithmetic(op, dst, left, Value::Int(right))?,
        }
        Ok(())
    }

    #[inline(always)]
    fn general_arithmetic(
        &mut self,
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: Value,
    ) -> Result<()> {
        std::hint::cold_path();
        if op == BinaryOp::Add && dst == left {
            return add_to::<S>(self.runtime, &mut self.cpu[dst], right);
        }
        self.set(dst, S::binary(self.runtime, op, &self.cpu[left], &right)?);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn step(&mut self, op: BinaryOp, dst: Reg, src: Reg) -> Result<()> {
        match self.cpu[src] {
            Value::Int(int) if let Some(result) = S::integers(op, int, 1) => {
                self.set(dst, Value::Int(result))
            }
            ref other => self.set(dst, S::step(self.runtime, op, other)?),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn branch(
        &mut self,
        op: BinaryOp,
        inverted: bool,
        left: Reg,
        right: Reg,
        to: Jump,
    ) -> Result<()> {
        match (&self.cpu[left], &self.cpu[right]) {
            (Value::Int(left), Value::Int(right)) => self.jump_if(holds(op, left, right), to),
            // Equality of floats, and the order of NaN, differ between languages.
            (Value::Float(left), Value::Float(right))
                if !is_equality(op) && !left.get().is_nan() && !right.get().is_nan() =>
            {
                self.jump_if(holds(op, &left.get(), &right.get()), to)
            }
            (left, right) => self.jump_if(self.general_test(op, inverted, left, right)?, to),
        }
    }

    #[inline(always)]
    pub(super) fn branch_int(
        &mut self,
        op: BinaryOp,
        inverted: bool,
        left: Reg,
        right: i32,
        to: Jump,
    ) -> Result<()> {
        match &self.cpu[left] {
            Value::Int(left) => self.jump_if(holds(op, left, &right.into()), to),
            left => {
                self.jump_if(self.general_test(op, inverted, left, &Value::Int(right.into()))?, to)
            }
        }
    }

    #[inline(always)]
    fn general_test(
        &self,
        op: BinaryOp,
        inverted: bool,
        left: &Value,
        right: &Value,
    ) -> Result<bool> {
        std::hint::cold_path();
        let written = if inverted { op.opposite() } else { op };
        Ok(S::compare(self.runtime, written, left, right)? != inverted)
    }
}

#[inline(always)]
fn is_equality(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
}

#[inline(always)]
fn holds<T: PartialOrd>(op: BinaryOp, left: &T, right: &T) -> bool {
    match op {
        BinaryOp::Equal => left == right,
        BinaryOp::NotEqual => left != right,
        BinaryOp::Less => left < right,
        BinaryOp::LessOrEqual => left <= right,
        BinaryOp::Greater => left > right,
        _ => left >= right,
    }
}
