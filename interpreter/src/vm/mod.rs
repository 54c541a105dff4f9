//! The virtual machine. Frames live on the heap, so a script can stop and go on at any instruction.

mod arithmetic;
mod calls;
mod cells;
mod cpu;
mod data;
mod dispatch;
mod faults;
mod globals;
mod import;
mod invoke;
mod names;
mod nested;
mod quick;
mod tasks;

use std::{cell::RefCell, path::PathBuf, rc::Weak};

use mote_analyzer::Environment;
use mote_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use self::{cpu::Cpu, faults::Faults, nested::Nesting, tasks::Tasks};
pub(crate) use self::{
    cpu::Stack,
    dispatch::execute,
    nested::{Exception, Fiber},
    tasks::{Progress, Wait},
};
use crate::{
    Cause, Host, RuntimeError, TraceEntry,
    bytecode::{Assembler, FileIndex, FrameSize, FunctionIndex, Image, Op, Origin, Params, Reg},
    debug::Debugging,
    embed::Resources,
    error::{Fault, Trap, TrapKind},
    heap::{self, Container},
    native::Routine,
    runtime::{Runtime, Steps},
    semantics::{self, Backend},
    value::Value,
};

pub(crate) struct Vm {
    pub(crate) image: Image,
    pub(crate) runtime: Runtime,
    pub(crate) backend: &'static Backend,
    /// The packages that have been compiled.
    pub(crate) packages: FxHashMap<PathBuf, FileIndex>,
    /// Whether some script has a finalizer, and so must let go of its values promptly.
    pub(crate) finalizes: bool,
    /// Whether the library's modules have been made.
    pub(crate) is_linked: bool,
    pub(crate) resources: Resources,
    pub(crate) debugging: Option<Box<Debugging>>,
    /// The fibers, while there is a debugger to list them.
    pub(crate) fibers: Vec<Weak<RefCell<Fiber>>>,
    pub(crate) globals: Vec<Value>,
    /// The slots of globals that later scripts can name.
    pub(crate) exported: FxHashMap<SmolStr, u32>,
    pub(crate) stack: Stack,
    pub(crate) nesting: Nesting,
    pub(crate) tasks: Tasks,
    /// The routines in progress, innermost last, and the function whose frames drive them.
    routines: Vec<Box<dyn Routine>>,
    driver: FunctionIndex,
    /// The top level of each text that has been evaluated, so that a loop compiles it once.
    evaluated: FxHashMap<(FileIndex, String), FunctionIndex>,
    faults: Faults,
}

/// Assembles the loop that resumes a routine each time that a call it asked for returns.
fn assemble_driver(image: &mut Image) -> FunctionIndex {
    let driver = image.declare_function(Params::default(), Origin::default());
    let mut assembler = Assembler::default();
    let again = assembler.label();
    assembler.place(again);
    assembler.emit(Op::Resume { frame: FrameSize::default() }, TextRange::default());
    assembler.emit(Op::Jump { to: again }, TextRange::default());
    assembler.finish(driver, calls::DRIVER_FRAME_SIZE, image);
    driver
}

impl Vm {
    pub(crate) fn new(environment: Environment, host: Box<dyn Host>) -> Self {
        let backend = semantics::backend(environment.language);
        let runtime = Runtime::new(environment, host);
        let mut image = Image::new();
        let driver = assemble_driver(&mut image);
        Self {
            image,
            runtime,
            backend,
            packages: FxHashMap::default(),
            finalizes: false,
            is_linked: false,
            resources: Resources::default(),
            debugging: None,
            fibers: Vec::new(),
            globals: Vec::new(),
            nesting: Nesting::default(),
            tasks: Tasks::default(),
            exported: FxHashMap::default(),
            stack: Stack::default(),
            routines: Vec::new(),
            driver,
            evaluated: FxHashMap::default(),
            faults: Faults::default(),
        }
    }

    pub(crate) fn add_global(&mut self, value: Value) -> u32 {
        self.globals.push(value);
        self.globals.len() as u32 - 1
    }

    pub(crate) fn exported(&self, name: &str) -> Option<u32> {
        self.exported.get(name).copied()
    }

    /// Makes `callee` the script to run, in place of any that has not ended.
    pub(crate) fn start(&mut self, callee: Value, args: Vec<Value>) -> Result<(), RuntimeError> {
        self.reset();
        self.stack =
            self.stack_for(self.frame_for(callee, args)).map_err(|trap| self.error(trap))?;
        Ok(())
    }

    /// Runs what has been started until it ends or, given a `budget` of steps, until it pauses.
    pub(crate) fn proceed(&mut self, budget: Option<u64>) -> Result<Progress, RuntimeError> {
        self.runtime.set_steps(Steps { in_budget: budget, ..self.runtime.steps });
        let outcome = self.run_tasks();
        self.runtime.set_steps(Steps { in_budget: None, ..self.runtime.steps });
        if let Ok(Progress::Paused | Progress::Reported(_)) = outcome {
            return outcome.map_err(|trap| self.error(trap));
        }
        let (farewell, host) = (std::mem::take(&mut self.runtime.farewell), &mut self.runtime.host);
        let flushed = host.write(farewell.as_bytes()).and(host.finish()).map_err(Trap::from);
        let outcome =
            outcome.and_then(|value| flushed.map(|()| value)).map_err(|trap| self.error(trap));
        self.reset();
        outcome
    }

    /// Runs a function, or a script's top level, to its end.
    pub(crate) fn call(&mut self, callee: Value, args: Vec<Value>) -> Result<Value, RuntimeError> {
        self.start(callee, args)?;
        Ok(if let Progress::Finished(result) = self.proceed(None)? { result } else { Value::Null })
    }

    /// Whether a script has been started and has not ended.
    pub(crate) fn is_busy(&self) -> bool {
        self.stack.depth() > 0 || self.tasks.has_others()
    }

    fn reset(&mut self) {
        self.routines.clear();
        self.resources.release_tasks(|_| true);
        (self.stack, self.nesting, self.tasks) = Default::default();
        self.runtime.task = 0;
        self.runtime.start_turn(None);
    }

    fn execute(&mut self) -> Result<Value, Trap> {
        loop {
            let outcome = match (self.backend.execute)(self) {
                Ok(result) => return Ok(result),
                Err(trap) => self.handle(trap),
            };
            self.runtime.show_warnings(&self.image)?;
            outcome?;
        }
    }

    /// Does what `trap` asks for, unless that is to stop.
    fn handle(&mut self, mut trap: Trap) -> Result<(), Trap> {
        loop {
            let handled = match *trap.0 {
                TrapKind::Import(import) => self.import(import),
                TrapKind::Fault(fault) => self.go_on_after(fault),
                TrapKind::Deferred(work) => {
                    work(self).and_then(|result| self.finish_instruction(result))
                }
                TrapKind::Call(frame) => self.call_instead(frame),
                TrapKind::Thrown(message) if self.catch(&message) => Ok(()),
                TrapKind::Report { result, .. }
                    if self.is_nested() || self.runtime.steps.in_budget.is_none() =>
                {
                    self.finish_instruction(result)
                }
                // The process's own stack cannot be set aside, so what runs inside an instruction goes on.
                TrapKind::Pause if self.is_nested() => {
                    self.take_pending_jump();
                    Ok(())
                }
                TrapKind::Wait(wait) if self.is_nested() => {
                    wait.block(&mut self.runtime).and_then(|result| self.finish_instruction(result))
                }
                other => {
                    self.show_failure(&other);
                    return Err(other.into());
                }
            };
            match handled {
                Ok(()) => return Ok(()),
                Err(next) => trap = next,
            }
        }
    }

    /// The instruction that has trapped.
    fn current_instruction(&self) -> Option<Op> {
        self.stack.positions().next().map(|pc| self.image.code()[pc])
    }

    /// Ends the instruction that has trapped with `result`.
    fn finish_instruction(&mut self, result: Value) -> Result<(), Trap> {
        let (Some(op), Some(mut cpu)) =
            (self.current_instruction(), Cpu::resume(&self.image, &mut self.stack))
        else {
            return Ok(());
        };
        match (op.destination(), op.branch()) {
            (Some(dst), _) => cpu[dst].set(result),
            (_, Some((truth, to))) if matches!(result, Value::True) == truth => cpu.jump(to),
            _ => {}
        }
        cpu.suspend();
        Ok(())
    }

    /// Makes the call that has trapped go on into `function`.
    fn enter_instead(&mut self, function: FunctionIndex, args: Vec<Value>) -> Result<(), Trap> {
        let Some(base) = self.current_instruction().and_then(Op::destination) else {
            return Ok(());
        };
        let Some(mut cpu) = Cpu::resume(&self.image, &mut self.stack) else { return Ok(()) };
        let entered = cpu.enter(base, self.image.function(function));
        if entered.is_ok() {
            cpu.range(Reg(1), args.len())
                .iter_mut()
                .zip(args)
                .for_each(|(register, arg)| register.set(arg));
        }
        cpu.suspend();
        entered
    }

    /// The calls in progress, innermost first.
    pub(crate) fn trace(&self) -> impl Iterator<Item = TraceEntry> {
        let positions = self.nesting.abandoned.iter().copied().chain(self.stack.positions());
        positions.filter_map(|pc| self.place_of(pc))
    }

    /// `None` for the VM's own code.
    pub(crate) fn place_of(&self, pc: usize) -> Option<TraceEntry> {
        TraceEntry::of_instruction(&self.image, pc)
    }

    /// What is said about a trap that is the script's own fault.
    fn describe(&self, trap: &TrapKind) -> Option<String> {
        let word = || {
            self.trace()
                .next()
                .map(|entry| entry.source.text[entry.range].to_owned())
                .unwrap_or_default()
        };
        Some(match trap {
            TrapKind::Stop(Cause::Script(message)) | TrapKind::Fault(Fault { message, .. }) => {
                message.clone()
            }
            TrapKind::Unset => format!("`{}` is used before its declaration has run", word()),
            TrapKind::Argument(message) => format!("argument `{}`: {message}", word()),
            TrapKind::Thrown(Value::Str(message)) => {
                format!("uncaught exception: {}", message.to_str())
            }
            _ => return None,
        })
    }

    /// The error for a trap at the place where the script stands.
    pub(crate) fn error(&mut self, trap: Trap) -> RuntimeError {
        let mut trace: Vec<_> = self.trace().collect();
        // A wrong argument is the caller's fault.
        trace.drain(..usize::from(matches!(*trap.0, TrapKind::Argument(_)) && trace.len() > 1));
        let cause = match (self.describe(&trap.0), *trap.0) {
            (Some(message), _) => Cause::Script(message),
            (_, TrapKind::Stop(cause)) => cause,
            _ => Cause::Script("this function cannot be called here".to_owned()),
        };
        self.nesting.abandoned.clear();
        RuntimeError { cause, trace }
    }

    /// Lets the debugger see a failure where it happens, unless it has, or the script will catch it.
    fn show_failure(&mut self, trap: &TrapKind) {
        if self.debugging.is_none() || !self.nesting.abandoned.is_empty() {
            return;
        }
        let will_be_caught = matches!(trap, TrapKind::Thrown(_))
            && self
                .nesting
                .callers
                .iter()
                .flat_map(Stack::positions)
                .any(|pc| self.image.handler(pc).is_some());
        if let Some(message) = self.describe(trap).filter(|_| !will_be_caught) {
            self.debug(|debugger, script| debugger.at_failure(script, &message));
        }
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        self.resources = Resources::default();
        self.globals.clear();
        self.runtime.variables.clear();
        self.runtime.files.drain(..).for_each(|file| file.clear());
        self.image.constants.clear();
        heap::collect_cycles();
        while !heap::take_released().is_empty() {}
    }
}
