//! The inner loop: the common cases of the common instructions.
//!
//! Nothing here fails or knows of hooks. Whatever is not simple is left untouched for
//! [`dispatch`](super::dispatch), which defines every instruction. So this function stays small
//! enough for the instruction pointer and the frame to live in machine registers. For the same
//! reason no closure here captures `self`.

use std::{
    hint::cold_path,
    marker::PhantomData,
    sync::atomic::{AtomicU8, Ordering},
};

use mote_analyzer::hir::BinaryOp::{self, *};

use super::{
    arithmetic::{compare_numbers, operate},
    cpu::Cpu,
    data::clear,
    dispatch::Machine,
};
use crate::{
    bytecode::{FunctionIndex, Image, Jump, Op, Reg},
    runtime::Runtime,
    semantics::Semantics,
    shortcuts::Shortcut,
    value::{Num, Value},
    warnings::is_hit,
};

#[derive(Clone, Copy)]
enum Operand {
    Reg(Reg),
    Int(i32),
}

/// Unless it `HAS_DOUBLES`, it leaves every float to the outer loop.
struct Quick<'a, S, const HAS_DOUBLES: bool> {
    cpu: Cpu<'a>,
    image: &'a Image,
    globals: &'a mut [Value],
    runtime: &'a Runtime,
    attention: &'a AtomicU8,
    language: PhantomData<S>,
}

impl<S: Semantics> Machine<'_, S> {
    /// Runs until it has fetched an instruction that it cannot finish.
    #[inline(always)]
    pub(super) fn run_quickly(&mut self) {
        if S::HAS_LONG_FLOATS && !self.runtime.has_narrowed_floats.get() {
            self.run_quick_loop::<false>()
        } else {
            self.run_quick_loop::<true>()
        }
    }

    #[inline(never)]
    fn run_quick_loop<const HAS_DOUBLES: bool>(&mut self) {
        let mut quick = Quick::<S, HAS_DOUBLES> {
            cpu: self.cpu.fork(),
            image: self.image,
            globals: self.globals,
            runtime: self.runtime,
            attention: self.attention,
            language: PhantomData,
        };
        while quick.step().is_some() {}
        let position = quick.cpu.position();
        self.cpu.join(position);
    }
}

impl<S: Semantics, const HAS_DOUBLES: bool> Quick<'_, S, HAS_DOUBLES> {
    #[inline(always)]
    fn step(&mut self) -> Option<()> {
        match *self.cpu.fetch() {
            Op::Copy { dst, src } => self.set(dst, self.cpu[src].clone()),
            Op::Move { dst, src } => {
                let value = self.cpu[src].take();
                self.set(dst, value)
            }
            Op::LoadInt { dst, int } => self.set(dst, Value::Int(int.into())),
            Op::LoadConstant { dst, constant } => {
                self.set(dst, self.image.constants.get(constant as usize)?.clone())
            }

            Op::GetGlobal { dst, slot } => self.load(dst, self.globals.get(slot as usize)?.clone()),
            Op::SetGlobal { src, slot } => {
                let global =
                    self.globals.get_mut(slot as usize).filter(|it| !matches!(it, Value::Unset))?;
                global.set(self.cpu[src].clone());
                Some(())
            }
            Op::GetNamed { dst, name, .. } if !S::HAS_CELLS => {
                self.set(dst, self.runtime.variables.at_site(self.image.names.get(name as usize)?)?)
            }
            Op::SetNamed { src, name } if !S::HAS_CELLS => self
                .runtime
                .variables
                .assign_at_site(self.image.names.get(name as usize)?, &self.cpu[src]),
            Op::GetShared { dst, variable } => self.load(dst, self.cpu[variable].plain()),
            Op::SetShared { variable, src } => self.store_shared(&self.cpu[variable], src),
            Op::GetCapture { dst, index } => self.set(dst, self.capture(index)?.clone()),
            Op::GetSharedCapture { dst, index } => self.load(dst, self.capture(index)?.plain()),
            Op::SetSharedCapture { src, index } => self.store_shared(self.capture(index)?, src),

            Op::Add { dst, left, right } => self.arithmetic(Add, dst, left, Operand::Reg(right)),
            Op::Subtract { dst, left, right } => {
                self.arithmetic(Subtract, dst, left, Operand::Reg(right))
            }
            Op::Multiply { dst, left, right } => {
                self.arithmetic(Multiply, dst, left, Operand::Reg(right))
            }
            Op::Divide { dst, left, right } => {
                self.arithmetic(Divide, dst, left, Operand::Reg(right))
            }
            Op::Remainder { dst, left, right } => {
                self.arithmetic(Remainder, dst, left, Operand::Reg(right))
            }
            Op::AddInt { dst, left, int: right } => {
                self.arithmetic(Add, dst, left, Operand::Int(right))
            }
            Op::SubtractInt { dst, left, int: right } => {
                self.arithmetic(Subtract, dst, left, Operand::Int(right))
            }
            Op::MultiplyInt { dst, left, int: right } => {
                self.arithmetic(Multiply, dst, left, Operand::Int(right))
            }
            Op::DivideInt { dst, left, int: right } => {
                self.arithmetic(Divide, dst, left, Operand::Int(right))
            }
            Op::RemainderInt { dst, left, int: right } => {
                self.arithmetic(Remainder, dst, left, Operand::Int(right))
            }
            Op::Binary { op, dst, left, right } => {
                match self.on_bits(op, left, Operand::Reg(right)) {
                    Some(int) => self.set(dst, Value::Int(int)),
                    None => {
                        let result = any_operator::<S>(op, &self.cpu[left], &self.cpu[right])?;
                        self.set(dst, self.unless_long(result)?)
                    }
                }
            }
            Op::BinaryInt { op, dst, left, int: right } => {
                self.set(dst, Value::Int(self.on_bits(op, left, Operand::Int(right))?))
            }
            Op::Unary { op, dst, src } => self.set(dst, S::quick_unary(op, &self.cpu[src])?),
            Op::Increment { dst, src } => self.count(Add, dst, src),
            Op::Decrement { dst, src } => self.count(Subtract, dst, src),

            Op::Watch { left, right, hazard } => match [&self.cpu[left], &self.cpu[right]] {
                [Value::Int(_), Value::Int(_)] | [Value::Float(_), Value::Float(_)] => Some(()),
                operands => {
                    (!is_hit(self.image.hazards.get(hazard as usize)?, operands)).then_some(())
                }
            },

            Op::Jump { to } => self.jump_if(true, to),
            Op::JumpIf { truth, src, to } => {
                self.jump_if(S::quick_test(&self.cpu[src])? == truth, to)
            }
            Op::JumpIfNull { truth, src, to } => {
                self.jump_if(matches!(self.cpu[src], Value::Null) == truth, to)
            }
            Op::JumpEqual { left, right, to, .. } => {
                self.branch(Equal, left, Operand::Reg(right), to)
            }
            Op::JumpNotEqual { left, right, to, .. } => {
                self.branch(NotEqual, left, Operand::Reg(right), to)
            }
            Op::JumpLess { left, right, to, .. } => {
                self.branch(Less, left, Operand::Reg(right), to)
            }
            Op::JumpLessOrEqual { left, right, to, .. } => {
                self.branch(LessOrEqual, left, Operand::Reg(right), to)
            }
            Op::JumpGreater { left, right, to, .. } => {
                self.branch(Greater, left, Operand::Reg(right), to)
            }
            Op::JumpGreaterOrEqual { left, right, to, .. } => {
                self.branch(GreaterOrEqual, left, Operand::Reg(right), to)
            }
            Op::JumpEqualInt { left, int: right, to, .. } => {
                self.branch(Equal, left, Operand::Int(right), to)
            }
            Op::JumpNotEqualInt { left, int: right, to, .. } => {
                self.branch(NotEqual, left, Operand::Int(right), to)
            }
            Op::JumpLessInt { left, int: right, to, .. } => {
                self.branch(Less, left, Operand::Int(right), to)
            }
            Op::JumpLessOrEqualInt { left, int: right, to, .. } => {
                self.branch(LessOrEqual, left, Operand::Int(right), to)
            }
            Op::JumpGreaterInt { left, int: right, to, .. } => {
                self.branch(Greater, left, Operand::Int(right), to)
            }
            Op::JumpGreaterOrEqualInt { left, int: right, to, .. } => {
                self.branch(GreaterOrEqual, left, Operand::Int(right), to)
            }
            Op::Next { gives_cells: false, state, key, value, to } if S::LOOPS_SEE_GROWTH => {
                self.next([state, key, value], to)
            }

            Op::GetIndex { dst, object, index } => self.get_index(dst, object, index),
            Op::SetIndex { object, index, src } => self.set_index(object, index, src),
            Op::GetMember { dst, object, name } | Op::GetMethod { dst, object, name } => {
                self.get_member(dst, object, name)
            }
            Op::SetMember { object, src, name } => self.set_member(object, name, src),

            Op::CallFunction { base, function } => self.enter(base, function),
            Op::Call { base, count } if !S::HAS_CELLS => {
                self.enter(base, self.callee(base, count)?)
            }
            Op::CallNative { base, count, native } if !S::HAS_CELLS => {
                self.take_shortcut(self.image.natives.get(native as usize)?.shortcut?, base, count)
            }
            Op::CallMethod { through_constant: false, base, count, method } if !S::HAS_CELLS => {
                self.take_shortcut(self.image.methods.get(method as usize)?.shortcut?, base, count)
            }
            Op::Return { src, frame } if self.cpu.has_caller() => {
                let result = self.cpu[src].take();
                self.cpu.return_to_caller(frame, result);
                Some(())
            }

            Op::Read { dst, src } if S::HAS_CELLS => self.set(dst, self.cpu[src].plain()),
            Op::Own { reg } if S::HAS_CELLS => self.own(reg),
            Op::Assign { cell, src } if S::HAS_CELLS && !self.cpu[cell].is_read_only() => {
                let value = self.cpu[src].take();
                self.cpu[cell].assign(value);
                Some(())
            }
            Op::Update { op, cell, src } if S::HAS_CELLS && !self.cpu[cell].is_read_only() => {
                let result = any_operator::<S>(op, &self.cpu[cell], &self.cpu[src])?;
                let result = self.unless_long(result)?;
                self.cpu[cell].assign(result);
                Some(())
            }
            Op::Step { op, cell, .. } if S::HAS_CELLS && !self.cpu[cell].is_read_only() => {
                let Num::Int(int) = self.number(Operand::Reg(cell))? else { return None };
                self.cpu[cell].assign(Value::Int(int.wrapping_add(if op == Add { 1 } else { -1 })));
                Some(())
            }
            Op::GetField { dst, file, position, .. } if S::HAS_CELLS => {
                self.load(dst, self.runtime.files.get(file.0 as usize)?.plain_at(position as usize))
            }
            Op::SetField { src, file, position } if S::HAS_CELLS => {
                self.runtime
                    .files
                    .get(file.0 as usize)?
                    .assign_at(position as usize, self.cpu[src].clone());
                Some(())
            }
            Op::ReferenceField { dst, file, position, .. } if S::HAS_CELLS => self.set(
                dst,
                self.runtime.files.get(file.0 as usize)?.made_cell_at(position as usize)?,
            ),
            Op::Reference { dst, src, need } if S::HAS_CELLS => {
                let is_needed = need.is_met_by_cell(dst, &self.cpu, self.image);
                let value = if is_needed { self.cpu[src].cell() } else { self.cpu[src].plain() };
                self.set(dst, value)
            }
            Op::FindMethod { dst, this, name } if S::HAS_CELLS => self
                .set(dst, S::quick_method(&self.cpu[this], self.image.names.get(name as usize)?)?),
            Op::Invoke { has_this, base, this, count } if S::HAS_CELLS => {
                require(S::FATAL_DEPTH != Some(self.cpu.depth()))?;
                let function = self.callee(base, count)?;
                if !has_this {
                    self.set(this, Value::Unset);
                }
                self.enter(base, function)
            }
            // With a wildcard here, each instruction would cost a check of its range.
            Op::DefineGlobal { .. }
            | Op::GetNamed { .. }
            | Op::SetNamed { .. }
            | Op::Share { .. }
            | Op::DefineShared { .. }
            | Op::Convert { .. }
            | Op::ConvertArgument { .. }
            | Op::Next { .. }
            | Op::NewArray { .. }
            | Op::ExtendArray { .. }
            | Op::NewMap { .. }
            | Op::NewInstance { .. }
            | Op::NewClosure { .. }
            | Op::Interpolate { .. }
            | Op::Slice { .. }
            | Op::NewSizedArray { .. }
            | Op::InitMember { .. }
            | Op::MakeIndexable { .. }
            | Op::Call { .. }
            | Op::CallNative { .. }
            | Op::CallByName { .. }
            | Op::CallMethod { .. }
            | Op::Return { .. }
            | Op::Resume { .. }
            | Op::Fail { .. }
            | Op::Statement { .. }
            | Op::Returned { .. }
            | Op::Read { .. }
            | Op::Own { .. }
            | Op::Assign { .. }
            | Op::Update { .. }
            | Op::Step { .. }
            | Op::GetField { .. }
            | Op::SetField { .. }
            | Op::Reference { .. }
            | Op::ReferenceField { .. }
            | Op::ReferenceIndex { .. }
            | Op::ReferenceMember { .. }
            | Op::DefineMember { .. }
            | Op::FindName { .. }
            | Op::FindMethod { .. }
            | Op::Invoke { .. }
            | Op::Try { .. }
            | Op::Release { .. } => None,
        }
    }

    #[inline(always)]
    fn set(&mut self, dst: Reg, value: Value) -> Option<()> {
        self.cpu[dst].set(value);
        Some(())
    }

    /// Over another float, it is stored straight from the processor's float register.
    #[inline(always)]
    fn set_float(&mut self, dst: Reg, float: f64) -> Option<()> {
        match &mut self.cpu[dst] {
            Value::Float(old) => *old = float.into(),
            other => {
                cold_path();
                other.set(float.into());
            }
        }
        Some(())
    }

    /// Sets `dst` to the value of a variable, if that has one.
    #[inline(always)]
    fn load(&mut self, dst: Reg, value: Value) -> Option<()> {
        if let Value::Unset = value {
            std::mem::forget(value);
            return None;
        }
        self.set(dst, value)
    }

    #[inline(always)]
    fn capture(&self, index: u16) -> Option<&Value> {
        let Value::Closure(closure) = &self.cpu[Reg::CALLEE] else { return None };
        closure.captures.get(usize::from(index))
    }

    #[inline(always)]
    fn store_shared(&self, variable: &Value, src: Reg) -> Option<()> {
        let Value::Variable(variable) = variable else { return None };
        require(variable.is_set())?;
        variable.set(self.cpu[src].clone());
        Some(())
    }

    #[inline(always)]
    fn int(&self, operand: Operand) -> Option<i64> {
        match operand {
            Operand::Int(int) => Some(int.into()),
            Operand::Reg(reg) if let Value::Int(int) = self.cpu[reg] => Some(int),
            Operand::Reg(_) => None,
        }
    }

    #[inline(always)]
    fn unless_long(&self, result: Value) -> Option<Value> {
        (HAS_DOUBLES || !matches!(result, Value::Float(_))).then_some(result)
    }

    #[inline(always)]
    fn float(&self, operand: Operand) -> Option<f64> {
        require(HAS_DOUBLES)?;
        match operand {
            Operand::Reg(reg) if let Value::Float(float) = self.cpu[reg] => Some(float.get()),
            _ => None,
        }
    }

    /// Either kind, in a cell or not. It is slower to use than [`Self::int`] and [`Self::float`].
    #[inline(always)]
    fn number(&self, operand: Operand) -> Option<Num> {
        match operand {
            Operand::Int(int) => Some(Num::Int(int.into())),
            Operand::Reg(reg) => Num::of(&self.cpu[reg], S::HAS_CELLS)
                .filter(|it| matches!(it, Num::Int(_)) || HAS_DOUBLES),
        }
    }

    #[inline(always)]
    fn arithmetic(&mut self, op: BinaryOp, dst: Reg, left: Reg, right: Operand) -> Option<()> {
        let left = Operand::Reg(left);
        if let Some(left) = self.int(left)
            && let Some(right) = self.int(right)
            && let Some(int) = S::integers(op, left, right)
        {
            return self.set(dst, Value::Int(int));
        }
        if let Some(left) = self.float(left)
            && let Some(right) = self.float(right)
        {
            return self.set_float(dst, S::floats(op, left, right)?);
        }
        cold_path();
        let result = operate::<S>(op, self.number(left)?, self.number(right)?)?;
        self.set(dst, self.unless_long(result.into())?)
    }

    #[inline(always)]
    fn on_bits(&self, op: BinaryOp, left: Reg, right: Operand) -> Option<i64> {
        let (Num::Int(left), Num::Int(right)) =
            (self.number(Operand::Reg(left))?, self.number(right)?)
        else {
            return None;
        };
        match op {
            BitAnd => S::integers(BitAnd, left, right),
            BitOr => S::integers(BitOr, left, right),
            BitXor => S::integers(BitXor, left, right),
            ShiftLeft => S::integers(ShiftLeft, left, right),
            ShiftRight => S::integers(ShiftRight, left, right),
            _ => None,
        }
    }

    #[inline(always)]
    fn count(&mut self, op: BinaryOp, dst: Reg, src: Reg) -> Option<()> {
        let Value::Int(int) = self.cpu[src] else { return None };
        self.set(dst, Value::Int(S::integers(op, int, 1)?))
    }

    /// Whether the runtime need not hear of a jump or a call.
    #[inline(always)]
    fn is_unwatched(&self) -> bool {
        self.attention.load(Ordering::Relaxed) == 0
    }

    #[inline(always)]
    fn jump_if(&mut self, condition: bool, to: Jump) -> Option<()> {
        if condition {
            require(self.is_unwatched())?;
            self.cpu.jump(to);
        }
        Some(())
    }

    #[inline(always)]
    fn branch(&mut self, op: BinaryOp, left: Reg, right: Operand, to: Jump) -> Option<()> {
        let left = Operand::Reg(left);
        if let Some(left) = self.int(left)
            && let Some(right) = self.int(right)
        {
            return self.jump_if(compare_numbers(op, Num::Int(left), Num::Int(right))?, to);
        }
        if let Some(left) = self.float(left)
            && let Some(right) = self.float(right)
        {
            return self.jump_if(compare_numbers(op, Num::Float(left), Num::Float(right))?, to);
        }
        cold_path();
        if let (Equal | NotEqual, Operand::Reg(left), Operand::Reg(right)) = (op, left, right)
            && let (Value::Str(left), Value::Str(right)) = (&self.cpu[left], &self.cpu[right])
        {
            return self.jump_if(S::are_equal_strings(left, right) == (op == Equal), to);
        }
        self.jump_if(compare_numbers(op, self.number(left)?, self.number(right)?)?, to)
    }

    #[inline(always)]
    fn index(&self, reg: Reg) -> Option<usize> {
        self.cpu[reg].look(S::HAS_CELLS, |it| {
            if let Value::Int(int) = *it { Some(int as usize) } else { None }
        })
    }

    #[inline(always)]
    fn next(&mut self, [state, key, value]: [Reg; 3], to: Jump) -> Option<()> {
        require(self.is_unwatched())?;
        let [Value::Array(array), Value::Int(position)] = self.cpu.range(state, 2) else {
            return None;
        };
        let (index, Some(item)) = (*position, array.get(*position as usize)) else {
            return Some(());
        };
        *position += 1;
        self.set(value, item);
        self.set(key, Value::Int(index));
        self.cpu.jump(to);
        Some(())
    }

    #[inline(always)]
    fn get_index(&mut self, dst: Reg, object: Reg, index: Reg) -> Option<()> {
        let item = match &self.cpu[object] {
            Value::Array(array) => array.get(self.index(index)?)?,
            Value::Map(map) if S::has_plain_entries(map) => {
                map.get_by_simple_key(&self.cpu[index])?
            }
            Value::Variable(cell)
                if S::HAS_CELLS
                    && let Value::Array(array) = &*cell.peek() =>
            {
                array.get(self.index(index)?)?
            }
            _ => return None,
        };
        self.set(dst, if S::HAS_CELLS { item.into_plain() } else { item })
    }

    #[inline(always)]
    fn set_index(&self, object: Reg, index: Reg, src: Reg) -> Option<()> {
        match (&self.cpu[object], &self.cpu[src]) {
            (Value::Array(array), value) => array.replace(self.index(index)?, value, S::HAS_CELLS),
            // That may remove the entry.
            (_, Value::Null) => None,
            (Value::Map(map), value) if S::has_plain_entries(map) => {
                map.replace_by_simple_key(&self.cpu[index], value)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn get_member(&mut self, dst: Reg, object: Reg, name: u32) -> Option<()> {
        let site = self.image.names.get(name as usize)?;
        let member = match &self.cpu[object] {
            Value::Map(map) if S::has_plain_members(map) => map.at_site(site)?,
            Value::Variable(cell)
                if S::HAS_CELLS
                    && let Value::Map(map) = &*cell.peek()
                    && S::has_plain_members(map) =>
            {
                map.at_site(site)?
            }
            _ => return None,
        };
        if S::HAS_CELLS { self.load(dst, member.into_plain()) } else { self.set(dst, member) }
    }

    #[inline(always)]
    fn set_member(&self, object: Reg, name: u32, src: Reg) -> Option<()> {
        match (&self.cpu[object], &self.cpu[src]) {
            // That may remove the member.
            (_, Value::Null) => None,
            (Value::Variable(cell), value)
                if S::HAS_CELLS
                    && let Value::Map(map) = &*cell.peek()
                    && S::has_plain_members(map) =>
            {
                map.assign_at_site(self.image.names.get(name as usize)?, value)
            }
            (Value::Map(map), value) if S::has_plain_members(map) => {
                map.assign_at_site(self.image.names.get(name as usize)?, value)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn own(&mut self, reg: Reg) -> Option<()> {
        if !self.cpu[reg].holds_values() || S::is_stored_as_it_is(&self.cpu[reg]) {
            return Some(());
        }
        self.set(reg, self.number(Operand::Reg(reg))?.into())
    }

    /// The script's function in `base`, if it takes exactly `count` arguments.
    #[inline(always)]
    fn callee(&self, base: Reg, count: u16) -> Option<FunctionIndex> {
        let Value::Closure(closure) = &self.cpu[base] else { return None };
        let params = &self.image.function(closure.function).params;
        (params.count == count && !params.has_rest).then_some(closure.function)
    }

    #[inline(always)]
    fn take_shortcut(&mut self, shortcut: Shortcut, base: Reg, count: u16) -> Option<()> {
        let args = self.cpu.range(Reg(base.0 + 1), count.into());
        let result = shortcut(args)?;
        clear(args);
        self.set(base, result)
    }

    #[inline(always)]
    fn enter(&mut self, base: Reg, function: FunctionIndex) -> Option<()> {
        require(
            self.is_unwatched()
                && self.cpu.enter_if_there_is_room(base, self.image.function(function)),
        )
    }
}

#[inline(always)]
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// An operator that is known only when the instruction runs.
#[inline(always)]
fn any_operator<S: Semantics>(op: BinaryOp, left: &Value, right: &Value) -> Option<Value> {
    #[inline(never)]
    fn on_numbers<S: Semantics>(op: BinaryOp, left: Num, right: Num) -> Option<Num> {
        operate::<S>(op, left, right)
    }
    match (Num::of(left, S::HAS_CELLS), Num::of(right, S::HAS_CELLS)) {
        (Some(Num::Int(left)), Some(Num::Int(right)))
            if op == Add
                && let Some(sum) = S::integers(Add, left, right) =>
        {
            Some(Value::Int(sum))
        }
        (Some(left), Some(right)) => on_numbers::<S>(op, left, right).map(Value::from),
        _ => S::on_truths(op, left, right),
    }
}
