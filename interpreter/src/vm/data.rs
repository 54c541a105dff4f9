//! Instructions for variables and containers.

use std::rc::Rc;

use mote_analyzer::TypeName;

use super::dispatch::Machine;
use crate::{
    bytecode::{FunctionIndex, Jump, Reg},
    error::{Result, Trap, TrapKind},
    semantics::Semantics,
    value::{Closure, Map, Value, Variable},
};

#[inline(never)]
fn take_all(registers: &mut [Value]) -> Vec<Value> {
    registers.iter_mut().map(Value::take).collect()
}

/// A map of `keys` and the values in `registers`. An entry that would hold `null` is left out.
#[inline(never)]
fn record(keys: &[Value], registers: &mut [Value]) -> Value {
    let mut entries = Vec::with_capacity(registers.len());
    for (key, register) in keys.iter().zip(registers).filter(|(_, it)| !matches!(it, Value::Null)) {
        entries.push((key.clone(), register.take()));
    }
    Value::Map(Map::new(entries))
}

#[inline(always)]
pub(super) fn clear(registers: &mut [Value]) {
    registers.iter_mut().for_each(|register| register.set(Value::Null));
}

impl<S: Semantics> Machine<'_, S> {
    #[inline(always)]
    pub(super) fn set(&mut self, dst: Reg, value: Value) {
        self.cpu[dst].set(value);
    }

    #[inline(always)]
    fn set_new(&mut self, dst: Reg, value: Value) -> Result<()> {
        self.set(dst, value);
        self.runtime.after_allocation()
    }

    /// Sets `dst` to the value of a variable, which must have one.
    #[inline(always)]
    pub(super) fn load(&mut self, dst: Reg, value: Value) -> Result<()> {
        if matches!(value, Value::Unset) {
            return Err(TrapKind::Unset.into());
        }
        self.set(dst, value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn define_global(&mut self, slot: u32, src: Reg, once: bool) -> Result<()> {
        let global = &mut self.globals[slot as usize];
        if once && !matches!(global, Value::Unset) {
            return Err("the declaration of this global constant has run before".into());
        }
        global.set(self.cpu[src].take());
        Ok(())
    }

    #[inline(always)]
    pub(super) fn set_global(&mut self, slot: u32, src: Reg) -> Result<()> {
        match &mut self.globals[slot as usize] {
            Value::Unset => return Err(TrapKind::Unset.into()),
            global => global.set(self.cpu[src].clone()),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn share(&mut self, reg: Reg) -> Result<()> {
        let variable = Variable::new(self.cpu[reg].take());
        self.set_new(reg, Value::Variable(variable))
    }

    #[inline(always)]
    pub(super) fn shared(variable: &Value) -> Value {
        match variable {
            Value::Variable(variable) => variable.get(),
            _ => Value::Unset,
        }
    }

    #[inline(always)]
    pub(super) fn store_shared(&self, variable: &Value, src: Reg, defines: bool) -> Result<()> {
        match variable {
            Value::Variable(variable) if defines || variable.is_set() => {
                variable.set(self.cpu[src].clone())
            }
            _ => return Err(TrapKind::Unset.into()),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn capture(&self, index: u16) -> &Value {
        match &self.cpu[Reg::CALLEE] {
            Value::Closure(closure) => &closure.captures[usize::from(index)],
            other => other,
        }
    }

    #[inline(always)]
    pub(super) fn convert_argument(&mut self, ty: TypeName, reg: Reg) -> Result<()> {
        self.set(reg, S::store(ty, &self.cpu[reg]).map_err(TrapKind::Argument)?);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn new_array(&mut self, dst: Reg, first: Reg, count: u16) -> Result<()> {
        let items = take_all(self.cpu.range(first, count.into()));
        self.set_new(dst, items.into())
    }

    #[inline(always)]
    pub(super) fn extend_array(&mut self, array: Reg, first: Reg, count: u16) -> Result<()> {
        let items = take_all(self.cpu.range(first, count.into()));
        if let Value::Array(array) = &self.cpu[array] {
            // Nothing else has the array yet, so this cannot close a cycle.
            array.rearrange(|existing| existing.extend(items));
        }
        self.runtime.after_allocation()
    }

    #[inline(always)]
    pub(super) fn new_map(&mut self, dst: Reg, first: Reg, count: u16, keys: u32) -> Result<()> {
        let map =
            record(&self.image.constants[keys as usize..], self.cpu.range(first, count.into()));
        self.set_new(dst, map)
    }

    #[inline(always)]
    pub(super) fn new_closure(
        &mut self,
        dst: Reg,
        first: Reg,
        count: u16,
        function: FunctionIndex,
    ) -> Result<()> {
        let captures = take_all(self.cpu.range(first, count.into()));
        self.set_new(dst, Value::Closure(Closure::new(function, captures.into())))
    }

    #[inline(always)]
    pub(super) fn interpolate(&mut self, dst: Reg, first: Reg, count: u16) -> Result<()> {
        let parts = self.cpu.range(first, count.into());
        let text = S::interpolate(self.runtime, parts)?;
        clear(parts);
        self.set_new(dst, text)
    }

    #[inline(always)]
    pub(super) fn slice(
        &mut self,
        dst: Reg,
        first: Reg,
        present: [bool; 2],
        is_from_end: bool,
    ) -> Result<()> {
        let operands = self.cpu.range(first, 3);
        let bounds = [present[0].then_some(&operands[1]), present[1].then_some(&operands[2])];
        let slice = S::slice(self.runtime, &operands[0], bounds, is_from_end)?;
        clear(operands);
        self.set_new(dst, slice)
    }

    #[inline(always)]
    pub(super) fn get_index(&mut self, dst: Reg, object: Reg, index: Reg) -> Result<()> {
        match (&self.cpu[object], &self.cpu[index]) {
            (Value::Array(array), &Value::Int(index))
                if let Some(item) = array.get(index as usize) =>
            {
                self.set(dst, item)
            }
            (object, index) => self.set(dst, S::get_index(object, index)?),
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn set_index(&mut self, object: Reg, index: Reg, src: Reg) -> Result<()> {
        let (object, index, mut value) =
            (&self.cpu[object], &self.cpu[index], self.cpu[src].clone());
        if let (Value::Array(array), &Value::Int(index)) = (object, index) {
            let Err(refused) = array.set(index as usize, value) else { return Ok(()) };
            value = refused;
        }
        S::set_index(self.runtime, object, index, value)
    }

    #[inline(always)]
    pub(super) fn member(&self, object: Reg, name: u32) -> Result<Value> {
        let name = &self.image.names[name as usize];
        match &self.cpu[object] {
            Value::Map(map) => Ok(map.field(name).unwrap_or_default()),
            other => S::get_member(other, name),
        }
    }

    #[inline(always)]
    pub(super) fn set_member(&mut self, object: Reg, name: u32, src: Reg) -> Result<()> {
        let name = &self.image.names[name as usize];
        if !matches!(self.cpu[object], Value::Map(_)) {
            S::get_member(&self.cpu[object], name)?;
        }
        S::set_index(
            self.runtime,
            &self.cpu[object],
            &Value::Str(Rc::clone(name)),
            self.cpu[src].clone(),
        )
    }

    #[inline(always)]
    pub(super) fn next(&mut self, state: Reg, key: Reg, value: Reg, to: Jump) -> Result<()> {
        let item = match self.cpu.range(state, 3) {
            [Value::Array(array), Value::Int(position), _] => {
                array.get(*position as usize).map(|item| {
                    *position += 1;
                    [Value::Int(*position - 1), item]
                })
            }
            [collection, position, extra] => S::next(collection, [position, extra])?,
            _ => None,
        };
        let Some([next_key, next_value]) = item else { return Ok(()) };
        self.set(key, next_key);
        self.set(value, next_value);
        self.jump_if(true, to)
    }

    #[inline(always)]
    pub(super) fn failure(&self, message: u32) -> Trap {
        match &self.image.constants[message as usize] {
            Value::Str(message) => message.to_str().into_owned().into(),
            _ => "the script failed".into(),
        }
    }
}
