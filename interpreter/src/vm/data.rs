//! Instructions for variables and containers.

use mote_analyzer::TypeName;

use super::dispatch::Machine;
use crate::{
    bytecode::{FunctionIndex, Jump, Reg},
    error::{Result, Trap, TrapKind},
    semantics::Semantics,
    value::{Closure, Map, MapKind, Value, Variable},
};

fn take_all(registers: &mut [Value]) -> Vec<Value> {
    registers.iter_mut().map(Value::take).collect()
}

/// A map of `keys` and the values in `registers`. An entry that would hold `null` is left out.
fn record(kind: MapKind, keys: &[Value], registers: &mut [Value]) -> Value {
    let mut entries = Vec::with_capacity(registers.len());
    for (key, register) in keys.iter().zip(registers).filter(|(_, it)| !matches!(it, Value::Null)) {
        entries.push((key.clone(), register.take()));
    }
    Value::Map(Map::new(kind, entries))
}

/// A position past the last member is ignored; a name that no member has is an error.
fn init_member(instance: &Value, key: &Value, value: Value) -> Result<()> {
    match (instance, key) {
        (Value::Map(members), &Value::Int(position)) => {
            _ = members
                .entry_from(position as usize)
                .map(|(name, ..)| members.replace(&name, value))
        }
        (Value::Map(members), Value::Str(name)) if members.get(key).is_none() => {
            return Err(format!("this struct has no member `{}`", name.to_str()).into());
        }
        (Value::Map(members), _) => _ = members.replace(key, value),
        _ => {}
    }
    Ok(())
}

#[inline(always)]
pub(super) fn clear(registers: &mut [Value]) {
    registers.iter_mut().for_each(|register| register.set(Value::Null));
}

impl<S: Semantics> Machine<'_, S> {
    pub(super) fn set(&mut self, dst: Reg, value: Value) {
        self.cpu[dst].set(value);
    }

    fn set_new(&mut self, dst: Reg, value: Value) -> Result<()> {
        self.set(dst, value);
        self.runtime.after_allocation()
    }

    /// Sets `dst` to the value of a variable, which must have one.
    pub(super) fn load(&mut self, dst: Reg, value: Value) -> Result<()> {
        if matches!(value, Value::Unset) {
            return Err(TrapKind::Unset.into());
        }
        self.set(dst, value);
        Ok(())
    }

    pub(super) fn define_global(&mut self, slot: u32, src: Reg, once: bool) -> Result<()> {
        let global = &mut self.globals[slot as usize];
        if once && !matches!(global, Value::Unset) {
            return Err("the declaration of this global constant has run before".into());
        }
        global.set(self.cpu[src].take());
        Ok(())
    }

    pub(super) fn set_global(&mut self, slot: u32, src: Reg) -> Result<()> {
        match &mut self.globals[slot as usize] {
            Value::Unset => return Err(TrapKind::Unset.into()),
            global => global.set(self.cpu[src].clone()),
        }
        Ok(())
    }

    pub(super) fn get_named(&mut self, dst: Reg, name: u32, is_optional: bool) -> Result<()> {
        let name = &self.image.names[name as usize].name;
        match self.runtime.variables.field(name) {
            Some(value) => self.set(dst, value),
            None => self.set(dst, S::missing_variable(self.runtime, name, is_optional)?),
        }
        Ok(())
    }

    pub(super) fn set_named(&mut self, src: Reg, name: u32) -> Result<()> {
        let variables = Value::Map(self.runtime.variables.clone());
        S::set_member(
            self.runtime,
            &variables,
            &self.image.names[name as usize].name,
            self.cpu[src].clone(),
        )
    }

    pub(super) fn share(&mut self, reg: Reg) -> Result<()> {
        let variable = Variable::new(self.cpu[reg].take());
        self.set_new(reg, Value::Variable(variable))
    }

    pub(super) fn shared(variable: &Value) -> Value {
        match variable {
            Value::Variable(variable) => variable.get(),
            _ => Value::Unset,
        }
    }

    pub(super) fn store_shared(&self, variable: &Value, src: Reg, defines: bool) -> Result<()> {
        match variable {
            Value::Variable(variable) if defines || variable.is_set() => {
                variable.set(self.cpu[src].clone())
            }
            _ => return Err(TrapKind::Unset.into()),
        }
        Ok(())
    }

    pub(super) fn capture(&self, index: u16) -> &Value {
        match &self.cpu[Reg::CALLEE] {
            Value::Closure(closure) => &closure.captures[usize::from(index)],
            other => other,
        }
    }

    pub(super) fn convert_argument(&mut self, ty: TypeName, reg: Reg) -> Result<()> {
        self.set(reg, S::store(ty, &self.cpu[reg]).map_err(TrapKind::Argument)?);
        Ok(())
    }

    pub(super) fn new_array(&mut self, dst: Reg, first: Reg, count: u16) -> Result<()> {
        let items = take_all(self.cpu.range(first, count.into()));
        self.set_new(dst, items.into())
    }

    pub(super) fn extend_array(&mut self, array: Reg, first: Reg, count: u16) -> Result<()> {
        let items = take_all(self.cpu.range(first, count.into()));
        if let Value::Array(array) = &self.cpu[array] {
            // Nothing else has the array yet, so this cannot close a cycle.
            array.rearrange(|existing| existing.extend(items));
        }
        self.runtime.after_allocation()
    }

    pub(super) fn new_map(&mut self, dst: Reg, first: Reg, count: u16, keys: u32) -> Result<()> {
        let map = record(
            S::MAP_KIND,
            &self.image.constants[keys as usize..],
            self.cpu.range(first, count.into()),
        );
        self.set_new(dst, map)
    }

    pub(super) fn new_instance(
        &mut self,
        dst: Reg,
        first: Reg,
        count: u16,
        names: u32,
    ) -> Result<()> {
        let [Value::Str(name), members @ ..] = &self.image.constants[names as usize..] else {
            return Ok(());
        };
        let instance =
            record(MapKind::Instance(name.hash()), members, self.cpu.range(first, count.into()));
        self.set_new(dst, instance)
    }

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

    pub(super) fn interpolate(&mut self, dst: Reg, first: Reg, count: u16) -> Result<()> {
        let parts = self.cpu.range(first, count.into());
        let text = S::interpolate(self.runtime, parts)?;
        clear(parts);
        self.set_new(dst, text)
    }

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

    /// Turns a plain value into a container, if the language does that, and tells whether it did.
    pub(super) fn make_indexable(&mut self, object: Reg, key: Option<Reg>) -> bool {
        if self.cpu[object].is_counted() {
            return false;
        }
        S::container_for(key.map(|key| &self.cpu[key]))
            .map(|container| self.set(object, container))
            .is_some()
    }

    pub(super) fn get_index(&mut self, dst: Reg, object: Reg, index: Reg) -> Result<()> {
        if let (Value::Array(array), &Value::Int(index)) = (&self.cpu[object], &self.cpu[index])
            && let Some(item) = array.get(index as usize)
        {
            self.set(dst, if S::HAS_CELLS { item.into_plain() } else { item });
            return Ok(());
        }
        self.make_indexable(object, Some(index));
        self.set(dst, S::get_index(self.runtime, &self.cpu[object], &self.cpu[index])?);
        Ok(())
    }

    pub(super) fn set_index(&mut self, object: Reg, index: Reg, src: Reg) -> Result<()> {
        let mut value = self.cpu[src].clone();
        if let (Value::Array(array), &Value::Int(index)) = (&self.cpu[object], &self.cpu[index]) {
            let Err(refused) = array.set(index as usize, value) else { return Ok(()) };
            value = refused;
        }
        self.make_indexable(object, Some(index));
        S::set_index(self.runtime, &self.cpu[object], &self.cpu[index], value)
    }

    pub(super) fn get_member(&mut self, dst: Reg, object: Reg, name: u32) -> Result<()> {
        let name = &self.image.names[name as usize].name;
        if let Value::Map(map) = &self.cpu[object]
            && !S::HAS_CELLS
            && let Some(value) = map.field(name)
        {
            self.set(dst, value);
            return Ok(());
        }
        self.make_indexable(object, None);
        self.set(dst, S::missing_member(self.runtime, &self.cpu[object], name)?);
        Ok(())
    }

    pub(super) fn set_member(&mut self, object: Reg, name: u32, src: Reg) -> Result<()> {
        let value = self.cpu[src].clone();
        self.make_indexable(object, None);
        S::set_member(self.runtime, &self.cpu[object], &self.image.names[name as usize].name, value)
    }

    pub(super) fn init_member(&mut self, object: Reg, key: Reg, src: Reg) -> Result<()> {
        init_member(&self.cpu[object], &self.cpu[key], self.cpu[src].clone())
    }

    pub(super) fn next(
        &mut self,
        gives_cells: bool,
        [state, key, value]: [Reg; 3],
        to: Jump,
    ) -> Result<()> {
        let item = match self.cpu.range(state, 3) {
            [Value::Array(array), Value::Int(position), _] if S::LOOPS_SEE_GROWTH => {
                let item = if S::HAS_CELLS && gives_cells {
                    array.cell(*position as usize)
                } else {
                    array.get(*position as usize)
                };
                item.map(|item| {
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

    pub(super) fn failure(&self, message: u32) -> Trap {
        match &self.image.constants[message as usize] {
            Value::Str(message) => message.to_str().into_owned().into(),
            _ => "the script failed".into(),
        }
    }
}
