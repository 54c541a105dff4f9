//! The outer loop, which defines every instruction. It gets those that [`quick`](super::quick) leaves.

use std::{
    marker::PhantomData,
    sync::atomic::{AtomicU8, Ordering},
};

use mote_analyzer::hir::BinaryOp::*;

use super::{Vm, cpu::Cpu};
use crate::{
    bytecode::{FunctionIndex, Image, Jump, Op},
    error::{Result, deferred},
    native::Routine,
    runtime::Runtime,
    semantics::Semantics,
    value::Value,
    warnings::is_hit,
};

/// A VM taken apart for running, in the language `S`.
pub(super) struct Machine<'a, S> {
    pub(super) cpu: Cpu<'a>,
    pub(super) image: &'a Image,
    pub(super) globals: &'a mut [Value],
    pub(super) runtime: &'a mut Runtime,
    pub(super) routines: &'a mut Vec<Box<dyn Routine>>,
    pub(super) driver: FunctionIndex,
    /// Not zero while the runtime wants to hear of each jump and call.
    pub(super) attention: &'a AtomicU8,
    language: PhantomData<S>,
}

/// Runs until the outermost frame returns. After a trap the frames stay as they were.
pub(crate) fn execute<S: Semantics>(vm: &mut Vm) -> Result<Value> {
    let attention = vm.runtime.interrupter.flag();
    let Vm { image, runtime, globals, stack, routines, driver, .. } = vm;
    let Some(cpu) = Cpu::resume(image, stack) else { return Ok(Value::Null) };
    let mut machine = Machine::<S> {
        cpu,
        image,
        globals,
        runtime,
        routines,
        driver: *driver,
        attention: &attention,
        language: PhantomData,
    };
    let outcome = machine.run();
    if outcome.is_err() {
        machine.cpu.suspend();
    }
    outcome
}

impl<S: Semantics> Machine<'_, S> {
    #[inline(always)]
    pub(super) fn take_step(&mut self, may_pause: bool) -> Result<()> {
        if self.attention.load(Ordering::Relaxed) == 0 {
            Ok(())
        } else {
            self.runtime.take_step(may_pause)
        }
    }

    #[inline(always)]
    pub(super) fn jump_if(&mut self, condition: bool, to: Jump) -> Result<()> {
        if condition {
            self.take_step(true)?;
            self.cpu.jump(to);
        }
        Ok(())
    }

    #[inline(always)]
    fn run(&mut self) -> Result<Value> {
        let int = |int: i32| Value::Int(int.into());
        loop {
            self.run_quickly();
            self.runtime.warnings.pc = self.cpu.pc();
            match *self.cpu.fetched() {
                Op::Copy { dst, src } => self.set(dst, self.cpu[src].clone()),
                Op::Move { dst, src } => {
                    let value = self.cpu[src].take();
                    self.set(dst, value);
                }
                Op::LoadInt { dst, int: value } => self.set(dst, int(value)),
                Op::LoadConstant { dst, constant } => {
                    self.set(dst, self.image.constants[constant as usize].clone())
                }

                Op::DefineGlobal { once, src, slot } => self.define_global(slot, src, once)?,
                Op::GetGlobal { dst, slot } => {
                    self.load(dst, self.globals[slot as usize].clone())?
                }
                Op::SetGlobal { src, slot } => self.set_global(slot, src)?,
                Op::GetNamed { is_optional, dst, name } => {
                    self.get_named(dst, name, is_optional)?
                }
                Op::SetNamed { src, name } => self.set_named(src, name)?,
                Op::Share { reg } => self.share(reg)?,
                Op::DefineShared { variable, src } => {
                    self.store_shared(&self.cpu[variable], src, true)?
                }
                Op::GetShared { dst, variable } => {
                    self.load(dst, Self::shared(&self.cpu[variable]))?
                }
                Op::SetShared { variable, src } => {
                    self.store_shared(&self.cpu[variable], src, false)?
                }
                Op::GetCapture { dst, index } => self.set(dst, self.capture(index).clone()),
                Op::GetSharedCapture { dst, index } => {
                    self.load(dst, Self::shared(self.capture(index)))?
                }
                Op::SetSharedCapture { src, index } => {
                    self.store_shared(self.capture(index), src, false)?
                }
                Op::Convert { ty, dst, src } => self.set(dst, S::store(ty, &self.cpu[src])?),
                Op::ConvertArgument { ty, reg } => self.convert_argument(ty, reg)?,

                Op::Add { dst, left, right } => {
                    self.arithmetic(Add, dst, left, self.cpu[right].clone())?
                }
                Op::Subtract { dst, left, right } => {
                    self.arithmetic(Subtract, dst, left, self.cpu[right].clone())?
                }
                Op::Multiply { dst, left, right } => {
                    self.arithmetic(Multiply, dst, left, self.cpu[right].clone())?
                }
                Op::Divide { dst, left, right } => {
                    self.arithmetic(Divide, dst, left, self.cpu[right].clone())?
                }
                Op::Remainder { dst, left, right } => {
                    self.arithmetic(Remainder, dst, left, self.cpu[right].clone())?
                }
                Op::AddInt { dst, left, int: right } => {
                    self.arithmetic(Add, dst, left, int(right))?
                }
                Op::SubtractInt { dst, left, int: right } => {
                    self.arithmetic(Subtract, dst, left, int(right))?
                }
                Op::MultiplyInt { dst, left, int: right } => {
                    self.arithmetic(Multiply, dst, left, int(right))?
                }
                Op::DivideInt { dst, left, int: right } => {
                    self.arithmetic(Divide, dst, left, int(right))?
                }
                Op::RemainderInt { dst, left, int: right } => {
                    self.arithmetic(Remainder, dst, left, int(right))?
                }
                Op::Binary { op, dst, left, right } => {
                    self.arithmetic(op, dst, left, self.cpu[right].clone())?
                }
                Op::BinaryInt { op, dst, left, int: right } => {
                    self.arithmetic(op, dst, left, int(right))?
                }
                Op::Unary { op, dst, src } => {
                    self.set(dst, S::unary(self.runtime, op, &self.cpu[src])?)
                }
                Op::Increment { dst, src } => {
                    self.set(dst, S::step(self.runtime, Add, &self.cpu[src])?)
                }
                Op::Decrement { dst, src } => {
                    self.set(dst, S::step(self.runtime, Subtract, &self.cpu[src])?)
                }

                Op::Jump { to } => self.jump_if(true, to)?,
                Op::JumpIf { truth, src, to } => {
                    self.jump_if(S::test(&self.cpu[src])? == truth, to)?
                }
                Op::JumpIfNull { truth, src, to } => {
                    self.jump_if(matches!(self.cpu[src], Value::Null) == truth, to)?
                }
                Op::JumpEqual { inverted, left, right, to } => {
                    self.branch(Equal, inverted, left, self.cpu[right].clone(), to)?
                }
                Op::JumpNotEqual { inverted, left, right, to } => {
                    self.branch(NotEqual, inverted, left, self.cpu[right].clone(), to)?
                }
                Op::JumpLess { inverted, left, right, to } => {
                    self.branch(Less, inverted, left, self.cpu[right].clone(), to)?
                }
                Op::JumpLessOrEqual { inverted, left, right, to } => {
                    self.branch(LessOrEqual, inverted, left, self.cpu[right].clone(), to)?
                }
                Op::JumpGreater { inverted, left, right, to } => {
                    self.branch(Greater, inverted, left, self.cpu[right].clone(), to)?
                }
                Op::JumpGreaterOrEqual { inverted, left, right, to } => {
                    self.branch(GreaterOrEqual, inverted, left, self.cpu[right].clone(), to)?
                }
                Op::JumpEqualInt { inverted, left, int: right, to } => {
                    self.branch(Equal, inverted, left, int(right), to)?
                }
                Op::JumpNotEqualInt { inverted, left, int: right, to } => {
                    self.branch(NotEqual, inverted, left, int(right), to)?
                }
                Op::JumpLessInt { inverted, left, int: right, to } => {
                    self.branch(Less, inverted, left, int(right), to)?
                }
                Op::JumpLessOrEqualInt { inverted, left, int: right, to } => {
                    self.branch(LessOrEqual, inverted, left, int(right), to)?
                }
                Op::JumpGreaterInt { inverted, left, int: right, to } => {
                    self.branch(Greater, inverted, left, int(right), to)?
                }
                Op::JumpGreaterOrEqualInt { inverted, left, int: right, to } => {
                    self.branch(GreaterOrEqual, inverted, left, int(right), to)?
                }
                Op::Next { gives_cells, state, key, value, to } => {
                    self.next(gives_cells, [state, key, value], to)?
                }

                Op::NewArray { dst, first, count } => self.new_array(dst, first, count)?,
                Op::ExtendArray { array, first, count } => {
                    self.extend_array(array, first, count)?
                }
                Op::NewMap { dst, first, count, keys } => self.new_map(dst, first, count, keys)?,
                Op::NewInstance { dst, first, count, names } => {
                    self.new_instance(dst, first, count, names)?
                }
                Op::NewClosure { dst, first, count, function } => {
                    self.new_closure(dst, first, count, function)?
                }
                Op::Interpolate { dst, first, count } => self.interpolate(dst, first, count)?,
                Op::Slice { is_from_end, dst, first, has_left, has_right } => {
                    self.slice(dst, first, [has_left, has_right], is_from_end)?
                }

                Op::NewSizedArray { dst, size } => {
                    self.set(dst, S::sized_array(self.runtime, &self.cpu[size])?)
                }
                Op::InitMember { object, key, src } => self.init_member(object, key, src)?,
                Op::MakeIndexable { is_member, object, key, to } => {
                    if !self.make_indexable(object, (!is_member).then_some(key)) {
                        self.cpu.jump(to);
                    }
                }
                Op::GetIndex { dst, object, index } => self.get_index(dst, object, index)?,
                Op::SetIndex { object, index, src } => self.set_index(object, index, src)?,
                Op::GetMember { dst, object, name } => self.get_member(dst, object, name)?,
                Op::SetMember { object, src, name } => self.set_member(object, name, src)?,
                Op::GetMethod { dst, object, name } => self.get_method(dst, object, name)?,

                Op::Call { base, count } => self.call(base, count)?,
                Op::CallFunction { base, function } => self.enter(base, function)?,
                Op::CallNative { base, count, native } => {
                    self.call_native(base, count, native as usize)?
                }
                Op::CallByName { lookup, base, count, name } => {
                    self.call_by_name(base, count, name, lookup)?
                }
                Op::CallMethod { through_constant, base, count, method } => {
                    self.call_method(base, count, method, through_constant)?
                }
                Op::Return { src, frame } => {
                    let result = self.cpu[src].take();
                    if let Some(result) = self.cpu.leave(frame, result) {
                        return Ok(result);
                    }
                }
                Op::Resume { frame } => self.resume_routine(frame)?,
                Op::Fail { message } => return Err(self.failure(message)),
                Op::Watch { left, right, hazard } => {
                    let hazard = &self.image.hazards[hazard as usize];
                    if is_hit(hazard, [&self.cpu[left], &self.cpu[right]]) {
                        self.runtime.warn(hazard.rule, || hazard.message.to_owned());
                    }
                }
                Op::Statement {} => {
                    return Err(deferred(|vm| {
                        vm.debug(|debugger, script| debugger.at_statement(script));
                        Ok(Value::Null)
                    }));
                }
                Op::Returned {} if !self.runtime.is_stepping => {}
                Op::Returned {} => {
                    return Err(deferred(|vm| {
                        vm.debug(|debugger, script| debugger.after_call(script));
                        Ok(Value::Null)
                    }));
                }

                Op::Read { dst, src } => self.set(dst, self.cpu[src].plain()),
                Op::Own { reg } => self.own(reg)?,
                Op::Assign { cell, src } => self.assign(cell, src)?,
                Op::Update { op, cell, src } => self.update(op, cell, src)?,
                Op::Step { op, is_postfix, cell } => self.step_cell(op, is_postfix, cell)?,
                Op::GetField { if_unset, dst, file, position } => {
                    self.get_field(dst, file, position, if_unset)?
                }
                Op::SetField { src, file, position } => {
                    self.file(file).assign_at(position as usize, self.cpu[src].clone())
                }
                Op::Reference { dst, src, need } => self.reference(dst, src, need),
                Op::ReferenceField { if_unset, dst, file, position } => {
                    self.reference_field(dst, file, position, if_unset)?
                }
                Op::ReferenceIndex { dst, object, index, need } => {
                    self.reference_index(dst, object, index, need)?
                }
                Op::ReferenceMember { dst, object, need, name } => {
                    self.reference_member(dst, object, name, need)?
                }
                Op::DefineMember { object, src, name } => self.define_member(object, src, name),
                Op::FindName { rebinds, reg, file, name } => {
                    return Err(self.find_name(rebinds, reg, file, name));
                }
                Op::FindMethod { dst, this, name } => self.find_method(dst, this, name)?,
                Op::Invoke { has_this, base, this, count } => {
                    self.invoke(has_this, base, this, count)?
                }
                Op::Try { .. } => {}
                Op::Release { first, frame } => self.release(first, frame)?,
            }
            self.runtime.show_warnings(self.image)?;
        }
    }
}
