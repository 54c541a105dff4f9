//! The call stack, and the cursor with which the dispatch loop moves through it.
//!
//! Instructions and registers are reached through raw pointers, because they are what every
//! instruction touches.
//! It is sound because of two facts:
//!
//! 1. The assembler has checked that a function's registers lie inside its frame, and that its
//!    control stays inside its code. The dispatch loop passes only operands of the current function.
//! 2. A frame is entered only once the stack has room for all of it, and the stack never shrinks
//!    while it has frames.
#![allow(unsafe_code)]

use std::ops::{Index, IndexMut};

use crate::{
    bytecode::{FrameSize, Function, Image, Jump, Op, Reg},
    error::Result,
    heap,
    runtime::{Runtime, out_of_memory},
    value::Value,
};

/// The most registers that all frames together may have.
const MAX_REGISTERS: usize = 8 << 20;

/// A place to go on from. Both are byte offsets, so they survive the growth of code and stack.
#[derive(Clone, Copy)]
struct Frame {
    code_offset: usize,
    window_offset: usize,
}

/// The frames of a script that is not running at the moment. The innermost is last.
#[derive(Default)]
pub(crate) struct Stack {
    registers: Vec<Value>,
    frames: Vec<Frame>,
    max_depth: usize,
    memory_limit: usize,
    /// Until calls are this deep it grows by little, so that each new record leaves the quick loop.
    pub(super) watched_depth: usize,
    /// For a fiber, the number by which a debugger knows it.
    pub(crate) fiber: Option<usize>,
}

impl Stack {
    /// Starts `function`, which must be from the image that this stack is run with.
    pub(super) fn start(
        &mut self,
        function: &Function,
        args: impl IntoIterator<Item = Value>,
        runtime: &Runtime,
    ) -> Result<()> {
        self.max_depth = runtime.max_depth.max(1);
        self.memory_limit = runtime.memory_limit;
        self.make_room(function.frame_size())?;
        self.registers[1..].iter_mut().zip(args).for_each(|(register, arg)| *register = arg);
        self.frames
            .push(Frame { code_offset: function.entry() * size_of::<Op>(), window_offset: 0 });
        Ok(())
    }

    /// For each call in progress, innermost first, the index of the instruction that it is at.
    pub(super) fn positions(&self) -> impl Iterator<Item = usize> {
        (0..).map_while(|depth| Some(self.call(depth)?.0))
    }

    pub(crate) fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The instruction of the call that is `depth` out from the innermost, and the index of its register 0.
    pub(crate) fn call(&self, depth: usize) -> Option<(usize, usize)> {
        let frame = self.frames.iter().nth_back(depth)?;
        Some((
            (frame.code_offset / size_of::<Op>()).saturating_sub(1),
            frame.window_offset / size_of::<Value>(),
        ))
    }

    pub(crate) fn register(&mut self, index: usize) -> &mut Value {
        &mut self.registers[index]
    }

    /// Goes to the innermost handler with `exception`, and tells whether there is one.
    pub(super) fn unwind(&mut self, image: &Image, exception: impl FnOnce() -> Value) -> bool {
        let end = self
            .call(0)
            .map_or(0, |(_, window)| window + usize::from(u16::MAX))
            .min(self.registers.len());
        let mut calls = (0..).map_while(|depth| self.call(depth)).enumerate();
        let found =
            calls.find_map(|(depth, (pc, window))| Some((depth, window, image.handler(pc)?)));
        let Some((depth, window, (handler, reg))) = found else { return false };
        self.frames.truncate(self.frames.len() - depth - 1);
        self.frames.push(Frame {
            code_offset: handler * size_of::<Op>(),
            window_offset: window * size_of::<Value>(),
        });
        let first = window + usize::from(reg.0);
        self.registers[first..end].iter_mut().for_each(|register| register.set(Value::Null));
        self.registers[first] = exception();
        true
    }

    /// Ensures that there are `registers` registers and space for another frame.
    #[cold]
    fn make_room(&mut self, registers: usize) -> Result<()> {
        if self.frames.len() >= self.max_depth || registers > MAX_REGISTERS {
            return Err(format!(
                "calls are nested too deeply ({} levels); is there endless recursion?",
                self.frames.len()
            )
            .into());
        }
        // Recursion may allocate nothing else, and so never come to the runtime's own check.
        if registers * size_of::<Value>() > self.memory_limit {
            return Err(out_of_memory(self.memory_limit));
        }
        let before = self.registers.len();
        let depth = self.frames.len();
        let is_watched = depth < self.watched_depth;
        if registers > before {
            let size = if is_watched {
                registers + registers / 64
            } else {
                registers.next_power_of_two().max(256)
            };
            self.registers.resize(size, Value::Null);
            heap::charge((self.registers.len() - before) * size_of::<Value>());
        }
        // The capacity enforces the limit, so one place is kept for the running frame to be suspended in.
        if depth + 1 >= self.frames.capacity() {
            let more = if is_watched { 1 + depth / 64 } else { depth.max(16) };
            self.frames.reserve_exact(more.min(self.max_depth - depth) + 1);
        }
        Ok(())
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        heap::release(self.registers.len() * size_of::<Value>());
    }
}

/// The running frame. Its methods are always inlined, so that it lives in machine registers.
pub(super) struct Cpu<'a> {
    image: &'a Image,
    stack: &'a mut Stack,
    /// The instruction that has been fetched last. Were it the next, both would take a machine register.
    pc: *const Op,
    /// Register 0.
    window: *mut Value,
}

/// Where a fork of a [`Cpu`] has ended.
pub(super) struct Position(*const Op, *mut Value);

impl<'a> Cpu<'a> {
    /// Takes up the innermost frame of `stack`, if it has one.
    #[inline(always)]
    pub(super) fn resume(image: &'a Image, stack: &'a mut Stack) -> Option<Self> {
        let mut cpu = Self { image, stack, pc: std::ptr::null(), window: std::ptr::null_mut() };
        cpu.pop_frame().then_some(cpu)
    }

    /// A copy that need not be in memory. Once it has moved, this one must [`Self::join`] it.
    #[inline(always)]
    pub(super) fn fork(&mut self) -> Cpu<'_> {
        Cpu { image: self.image, stack: self.stack, pc: self.pc, window: self.window }
    }

    #[inline(always)]
    pub(super) fn position(self) -> Position {
        Position(self.pc, self.window)
    }

    #[inline(always)]
    pub(super) fn join(&mut self, Position(pc, window): Position) {
        (self.pc, self.window) = (pc, window);
    }

    /// Puts the running frame back on the stack.
    #[inline(always)]
    pub(super) fn suspend(self) {
        let frame = self.frame();
        self.stack.frames.push(frame);
    }

    #[inline(always)]
    fn frame(&self) -> Frame {
        Frame {
            code_offset: self.pc.wrapping_add(1).addr() - self.image.code().as_ptr().addr(),
            window_offset: self.window.addr() - self.stack.registers.as_ptr().addr(),
        }
    }

    #[inline(always)]
    fn pop_frame(&mut self) -> bool {
        let Some(frame) = self.stack.frames.pop() else { return false };
        self.pc = self.image.code().as_ptr().wrapping_byte_add(frame.code_offset).wrapping_sub(1);
        self.window = self.stack.registers.as_mut_ptr().wrapping_byte_add(frame.window_offset);
        true
    }

    #[inline(always)]
    pub(super) fn fetch(&mut self) -> &'a Op {
        self.pc = self.pc.wrapping_add(1);
        debug_assert!(self.image.code().as_ptr_range().contains(&self.pc));
        // SAFETY: fact 1.
        unsafe { &*self.pc }
    }

    /// The instruction that [`Self::fetch`] has just given.
    #[inline(always)]
    pub(super) fn fetched(&mut self) -> &'a Op {
        self.pc = self.pc.wrapping_sub(1);
        self.fetch()
    }

    /// The index of the instruction that has been fetched last.
    #[inline(always)]
    pub(super) fn pc(&self) -> usize {
        (self.pc.addr() - self.image.code().as_ptr().addr()) / size_of::<Op>()
    }

    #[inline(always)]
    pub(super) fn jump(&mut self, to: Jump) {
        self.pc = self.pc.wrapping_offset(to.distance());
    }

    /// Starts a frame for `function` at `base`, where the callee and the arguments are.
    pub(super) fn enter(&mut self, base: Reg, function: &'a Function) -> Result<()> {
        while !self.enter_if_there_is_room(base, function) {
            let offset = self.frame().window_offset;
            self.stack.make_room(
                offset / size_of::<Value>() + usize::from(base.0) + function.frame_size(),
            )?;
            self.window = self.stack.registers.as_mut_ptr().wrapping_byte_add(offset);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn enter_if_there_is_room(&mut self, base: Reg, function: &'a Function) -> bool {
        let (caller, window) = (self.frame(), self.window.wrapping_add(base.0.into()));
        let Stack { registers, frames, .. } = &mut *self.stack;
        let end = registers.as_ptr().wrapping_add(registers.len());
        if window.wrapping_add(function.frame_size()).addr() > end.addr()
            || frames.len() + 1 >= frames.capacity()
        {
            return false;
        }
        frames.push(caller);
        (self.pc, self.window) =
            (self.image.code().as_ptr().wrapping_add(function.entry()).wrapping_sub(1), window);
        true
    }

    /// Whether entering `function` at `base` sets a record that the language wants to hear of.
    pub(super) fn would_set_record(&self, base: Reg, function: &Function) -> bool {
        let Stack { registers, frames, watched_depth, .. } = &*self.stack;
        let start = self.frame().window_offset / size_of::<Value>() + usize::from(base.0);
        frames.len() < *watched_depth
            && (start + function.frame_size() > registers.len()
                || frames.len() + 1 >= frames.capacity())
    }

    /// The instruction of each call in progress, innermost first.
    pub(super) fn callers(&self) -> impl Iterator<Item = usize> {
        self.stack.positions()
    }

    /// How many calls wait for the running one.
    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.stack.frames.len()
    }

    #[inline(always)]
    pub(super) fn has_caller(&self) -> bool {
        !self.stack.frames.is_empty()
    }

    /// Ends the running frame and leaves `result` in its base register. Gives it instead if that
    /// was the last frame, after which the `Cpu` must not be used.
    pub(super) fn leave(&mut self, size: FrameSize, result: Value) -> Option<Value> {
        let is_last = !self.has_caller();
        self.return_to_caller(size, result);
        is_last.then(|| self[Reg::CALLEE].take())
    }

    #[inline(always)]
    pub(super) fn return_to_caller(&mut self, size: FrameSize, result: Value) {
        for index in 1..size.0 {
            let register = &mut self[Reg(index)];
            if register.is_counted() {
                register.set(Value::Null);
            }
        }
        self[Reg::CALLEE].set(result);
        self.pop_frame();
    }

    /// `count` consecutive registers.
    #[inline(always)]
    pub(super) fn range(&mut self, first: Reg, count: usize) -> &mut [Value] {
        let start = usize::from(first.0);
        assert!(
            self.frame().window_offset / size_of::<Value>() + start + count
                <= self.stack.registers.len()
        );
        // SAFETY: the range was just checked, and `self` is borrowed for as long as the slice is.
        unsafe { std::slice::from_raw_parts_mut(self.window.add(start), count) }
    }

    #[inline(always)]
    fn register(&self, reg: Reg) -> *mut Value {
        let register = self.window.wrapping_add(reg.0.into());
        debug_assert!(
            register.addr()
                < self.stack.registers.as_ptr().wrapping_add(self.stack.registers.len()).addr()
        );
        register
    }
}

impl Index<Reg> for Cpu<'_> {
    type Output = Value;

    #[inline(always)]
    fn index(&self, reg: Reg) -> &Value {
        // SAFETY: facts 1 and 2.
        unsafe { &*self.register(reg) }
    }
}

impl IndexMut<Reg> for Cpu<'_> {
    #[inline(always)]
    fn index_mut(&mut self, reg: Reg) -> &mut Value {
        // SAFETY: facts 1 and 2, and `self` is borrowed mutably for as long as the register is.
        unsafe { &mut *self.register(reg) }
    }
}
