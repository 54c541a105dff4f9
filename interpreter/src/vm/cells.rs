//! Instructions that work on cells.

use std::rc::Rc;

use mote_analyzer::hir::BinaryOp;

use super::{cpu::Cpu, data::clear, dispatch::Machine};
use crate::{
    bytecode::{FileIndex, FrameSize, IfUnset, Image, Need, Reg},
    error::{Result, Trap, TrapKind, deferred},
    heap,
    semantics::Semantics,
    value::{Map, Value},
};

#[cold]
fn unset_field(file: &Rc<Map>, position: u32, if_unset: IfUnset) -> Result<()> {
    match if_unset {
        IfUnset::Fail => return Err(TrapKind::Unset.into()),
        IfUnset::GiveNull => {}
        IfUnset::SetNull => file.assign_at(position as usize, Value::Null),
    }
    Ok(())
}

impl Need {
    /// Whether the instruction that fills `dst` must give a cell, whatever the value is.
    #[inline(always)]
    pub(super) fn is_met_by_cell(self, dst: Reg, cpu: &Cpu<'_>, image: &Image) -> bool {
        let Some(position) = self.argument() else { return self == Self::ALWAYS };
        match &cpu[Reg(dst.0.saturating_sub(position).saturating_sub(2))] {
            Value::Closure(closure) => image.function(closure.function).params.shares(position),
            &Value::Native(native) => image.natives[native].takes_cells,
            _ => true,
        }
    }
}

impl<S: Semantics> Machine<'_, S> {
    pub(super) fn file(&self, file: FileIndex) -> &Rc<Map> {
        &self.runtime.files[file.0 as usize]
    }

    pub(super) fn own(&mut self, reg: Reg) -> Result<()> {
        if self.cpu[reg].holds_values() {
            self.set(reg, S::own(self.runtime, &self.cpu[reg])?);
        }
        Ok(())
    }

    pub(super) fn assign(&mut self, cell: Reg, src: Reg) -> Result<()> {
        let value = self.cpu[src].take();
        // CovScript: `n := m` leaves the cell that `n` had as it is.
        if !matches!(value, Value::Variable(_)) {
            S::check_writable(&self.cpu[cell])?;
        }
        self.cpu[cell].assign(value);
        Ok(())
    }

    pub(super) fn step_cell(&mut self, op: BinaryOp, is_postfix: bool, cell: Reg) -> Result<()> {
        match &mut self.cpu[cell] {
            // CovScript: `++n` alone does not ask, and so changes the very literal that `n` was given.
            Value::Variable(literal) if literal.is_read_only() && !is_postfix => {
                let mut value = literal.get();
                S::update(self.runtime, op, &mut value, None)?;
                literal.change(|old| old.set(value));
                Ok(())
            }
            place => S::update(self.runtime, op, place, None),
        }
    }

    pub(super) fn update(&mut self, op: BinaryOp, cell: Reg, src: Reg) -> Result<()> {
        let right = self.cpu[src].plain();
        S::update(self.runtime, op, &mut self.cpu[cell], Some(&right))
    }

    pub(super) fn reference(&mut self, dst: Reg, src: Reg, need: Need) {
        let value = if need.is_met_by_cell(dst, &self.cpu, self.image) {
            self.cpu[src].cell()
        } else {
            self.cpu[src].plain()
        };
        self.set(dst, value);
    }

    pub(super) fn get_field(
        &mut self,
        dst: Reg,
        file: FileIndex,
        position: u32,
        if_unset: IfUnset,
    ) -> Result<()> {
        match self.file(file).plain_at(position as usize) {
            Value::Unset => self
                .set(dst, unset_field(self.file(file), position, if_unset).map(|()| Value::Null)?),
            value => self.set(dst, value),
        }
        Ok(())
    }

    pub(super) fn reference_field(
        &mut self,
        dst: Reg,
        file: FileIndex,
        position: u32,
        if_unset: IfUnset,
    ) -> Result<()> {
        self.get_field(dst, file, position, if_unset)?;
        if if_unset != IfUnset::GiveNull
            || !matches!(self.file(file).plain_at(position as usize), Value::Unset)
        {
            self.set(dst, self.file(file).cell_at(position as usize));
        }
        Ok(())
    }

    pub(super) fn reference_index(
        &mut self,
        dst: Reg,
        object: Reg,
        index: Reg,
        need: Need,
    ) -> Result<()> {
        if !need.is_met_by_cell(dst, &self.cpu, self.image) {
            self.get_index(dst, object, index)?;
            if need != Need::IF_COUNTED || !self.cpu[dst].is_counted() {
                return Ok(());
            }
        }
        self.set(dst, S::element_cell(self.runtime, &self.cpu[object], &self.cpu[index])?);
        Ok(())
    }

    pub(super) fn reference_member(
        &mut self,
        dst: Reg,
        object: Reg,
        name: u32,
        need: Need,
    ) -> Result<()> {
        if !need.is_met_by_cell(dst, &self.cpu, self.image) {
            self.get_member(dst, object, name)?;
            if need != Need::IF_COUNTED || !self.cpu[dst].is_counted() {
                return Ok(());
            }
        }
        self.set(
            dst,
            S::member_cell(self.runtime, &self.cpu[object], &self.image.names[name as usize].name)?,
        );
        Ok(())
    }

    pub(super) fn define_member(&mut self, object: Reg, src: Reg, name: u32) {
        let value = self.cpu[src].take();
        if let Value::Map(map) = &self.cpu[object] {
            map.insert(&Value::Str(self.image.names[name as usize].name.clone()), value);
        }
    }

    pub(super) fn find_name(
        &mut self,
        rebinds: bool,
        reg: Reg,
        file: FileIndex,
        name: u32,
    ) -> Trap {
        let (name, new) =
            (self.image.names[name as usize].name.clone(), rebinds.then(|| self.cpu[reg].clone()));
        deferred(move |vm| vm.find_name(file, &name, new))
    }

    pub(super) fn release(&mut self, first: u16, frame: FrameSize) -> Result<()> {
        clear(self.cpu.range(Reg(first), frame.0.saturating_sub(first).into()));
        match heap::take_released() {
            none if none.is_empty() => Ok(()),
            objects => Err(deferred(|vm| S::finalize(vm, objects).map(|()| Value::Null))),
        }
    }
}
