//! Running a script's function in the middle of an instruction: for hooks, fibers and exceptions.

use std::{cell::RefCell, mem, rc::Rc};

use mote_syntax::{TextRange, recurse};
use rustc_hash::FxHashMap;

use super::{Stack, Vm};
use crate::{
    bytecode::{Assembler, FrameSize, FunctionIndex, Op, Origin, Params, Reg},
    error::{Result, TrapKind, thrown},
    native::{Routine, Step},
    value::Value,
};

/// Each level takes room on the process's own stack.
const MAX_NESTING: usize = 5_000;

/// What `catch` gives: the message.
pub(crate) struct Exception(pub(crate) Value);

pub(crate) enum Fiber {
    Suspended(Stack),
    Running,
    Finished(Value),
}

#[derive(Default)]
pub(crate) struct Nesting {
    /// The stacks that wait for the running one, innermost last.
    pub(crate) callers: Vec<Stack>,
    /// Where the calls stood that an error has ended on its way out, innermost first.
    pub(super) abandoned: Vec<usize>,
    spare: Vec<Stack>,
    /// By the number of arguments, a function that only makes a call.
    invokers: FxHashMap<u16, FunctionIndex>,
}

impl Vm {
    /// A function that takes `frame` as its arguments, and calls it.
    fn invoker(&mut self, frame: &[Value]) -> Result<FunctionIndex> {
        let size =
            u16::try_from(frame.len() + 1).map_err(|_| "a call cannot have that many arguments")?;
        Ok(*self.nesting.invokers.entry(size).or_insert_with(|| {
            let (invoker, mut assembler) = (
                self.image.declare_function(Params::default(), Origin::default()),
                Assembler::default(),
            );
            let call = match self.runtime.environment.traits().storage.has_cells() {
                true => Op::Invoke { has_this: true, base: Reg(1), this: Reg(2), count: size - 3 },
                false => Op::Call { base: Reg(1), count: size - 2 },
            };
            assembler.emit(call, TextRange::default());
            assembler.emit(
                Op::Return { src: Reg(1), frame: FrameSize::default() },
                TextRange::default(),
            );
            assembler.finish(invoker, size, &mut self.image);
            invoker
        }))
    }

    /// The frame of a call without `this`.
    pub(crate) fn frame_for(&self, callee: Value, args: Vec<Value>) -> Vec<Value> {
        [callee]
            .into_iter()
            .chain(self.runtime.environment.traits().storage.has_cells().then_some(Value::Unset))
            .chain(args)
            .collect()
    }

    pub(crate) fn fiber_for(&mut self, frame: Vec<Value>) -> Result<Rc<RefCell<Fiber>>> {
        let mut stack = self.stack_for(frame)?;
        stack.fiber = Some(self.fibers.len());
        let fiber = Rc::new(RefCell::new(Fiber::Suspended(stack)));
        self.fibers.extend(self.debugging.is_some().then(|| Rc::downgrade(&fiber)));
        Ok(fiber)
    }

    pub(super) fn call_instead(&mut self, frame: Vec<Value>) -> Result<()> {
        let invoker = self.invoker(&frame)?;
        self.enter_instead(invoker, frame)
    }

    /// A stack on which `frame` is about to be called: the callee, `this` and the arguments.
    pub(crate) fn stack_for(&mut self, frame: Vec<Value>) -> Result<Stack> {
        let (invoker, mut stack) =
            (self.invoker(&frame)?, self.nesting.spare.pop().unwrap_or_default());
        stack.watched_depth = (self.backend.watched_depth)(&self.runtime);
        stack.start(self.image.function(invoker), frame, &self.runtime).map(|()| stack)
    }

    pub(crate) fn is_nested(&self) -> bool {
        !self.nesting.callers.is_empty()
    }

    /// Runs `stack` until it ends, or gives `None` if it yields.
    pub(crate) fn resume(&mut self, stack: &mut Stack) -> Result<Option<Value>> {
        if self.nesting.callers.len() == MAX_NESTING {
            return Err(format!("hooks and fibers are nested too deeply ({MAX_NESTING} levels); is there endless recursion?").into());
        }
        self.nesting.callers.push(mem::replace(&mut self.stack, mem::take(stack)));
        let waiting_at = self.runtime.warnings.pc;
        let outcome = match recurse(|| self.execute()) {
            Err(trap) if matches!(*trap.0, TrapKind::Yield) => {
                self.finish_instruction(Value::Null).map(|()| None)
            }
            outcome => outcome
                .map(Some)
                .inspect_err(|_| self.nesting.abandoned.extend(self.stack.positions())),
        };
        self.runtime.warnings.pc = waiting_at;
        *stack = mem::replace(&mut self.stack, self.nesting.callers.pop().unwrap_or_default());
        outcome
    }

    /// Makes a call and waits for its end. `frame` is the callee, `this` and the arguments.
    pub(crate) fn call_value(&mut self, frame: Vec<Value>) -> Result<Value> {
        let mut stack = self.stack_for(frame)?;
        let result = self.resume(&mut stack)?.ok_or_else(|| {
            thrown("a fiber cannot yield inside a hook or a function that the library calls")
        })?;
        self.nesting.spare.push(stack);
        Ok(result)
    }

    pub(crate) fn call_function(&mut self, function: FunctionIndex) -> Result<Value> {
        self.call_value(self.frame_for(function.into(), Vec::new()))
    }

    /// Makes the calls that `routine` asks for, until it ends.
    pub(crate) fn drive(&mut self, mut routine: impl Routine) -> Result<Value> {
        let mut answer = Value::Null;
        loop {
            match routine.resume(answer)? {
                Step::Call(callee, [first, second]) => {
                    answer =
                        self.call_value(vec![callee, Value::Unset, first, second])?.into_plain()
                }
                Step::Return(result) => return Ok(result),
            }
        }
    }

    /// Goes to the innermost handler on the running stack, and tells whether there is one.
    pub(super) fn catch(&mut self, message: &Value) -> bool {
        let is_caught = self.stack.unwind(&self.image, || Value::wrap(Exception(message.clone())));
        if is_caught {
            self.nesting.abandoned.clear();
        }
        is_caught
    }
}
