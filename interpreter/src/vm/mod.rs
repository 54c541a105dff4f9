//! The virtual machine. Frames live on the heap, so a script can stop and go on at any instruction.

mod arithmetic;
mod calls;
mod cells;
mod cpu;
mod data;
mod dispatch;
mod faults;
mod import;
mod invoke;
mod names;
mod nested;
mod tasks;

use std::path::PathBuf;

use mote_analyzer::{Constant, Environment};
use mote_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use self::{cpu::Cpu, faults::Faults, nested::Nesting, tasks::Tasks};
pub(crate) use self::{cpu::Stack, dispatch::execute, nested::Exception, tasks::Wait};
use crate::{
    Cause, Host, RuntimeError, TraceEntry,
    bytecode::{Assembler, FileIndex, FrameSize, FunctionIndex, Image, Op, Origin, Params, Reg},
    error::{Trap, TrapKind},
    heap::{self, Container},
    native::Routine,
    runtime::Runtime,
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
    globals: Vec<Value>,
    /// The slots of globals that later scripts can name.
    exported: FxHashMap<SmolStr, u32>,
    stack: Stack,
    nesting: Nesting,
    tasks: Tasks,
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

    /// Lets later scripts name a global, if its declaration has run.
    pub(crate) fn export(&mut self, name: &SmolStr, slot: u32) -> bool {
        let is_set = !matches!(self.globals[slot as usize], Value::Unset);
        if is_set {
            self.exported.insert(name.clone(), slot);
        }
        is_set
    }

    pub(crate) fn exported(&self, name: &str) -> Option<u32> {
        self.exported.get(name).copied()
    }

    /// Runs a function that captures nothing, or a script's top level, to its end.
    pub(crate) fn call(
        &mut self,
        function: FunctionIndex,
        mut args: Vec<Value>,
    ) -> Result<Value, RuntimeError> {
        let (function, traits) = (self.image.function(function), self.runtime.environment.traits());
        if traits.pads_arguments {
            args.resize(function.params.count.into(), traits.nothing.clone().into());
        }
        let started = match args.len() == usize::from(function.params.count) {
            true => self
                .stack
                .start(function, traits.has_cells.then_some(Value::Unset).into_iter().chain(args)),
            false => Err(calls::wrong_count(function, args.len() as u16)),
        };
        let outcome = started.and_then(|()| self.run_tasks());
        let (farewell, host) = (std::mem::take(&mut self.runtime.farewell), &mut self.runtime.host);
        let flushed = host.write(farewell.as_bytes()).and(host.finish()).map_err(Trap::from);
        let outcome =
            outcome.and_then(|value| flushed.map(|()| value)).map_err(|trap| self.error(trap));
        self.stack = Stack::default();
        self.routines.clear();
        (self.nesting, self.tasks) = Default::default();
        outcome
    }

    fn execute(&mut self) -> Result<Value, Trap> {
        loop {
            let mut pending = match (self.backend.execute)(self) {
                Ok(result) => return Ok(result),
                Err(trap) => Some(trap),
            };
            while let Some(trap) = pending {
                pending = match *trap.0 {
                    TrapKind::Import(import) => self.import(import),
                    TrapKind::Fault(fault) => self.go_on_after(fault),
                    TrapKind::Deferred(work) => {
                        work(self).and_then(|result| self.finish_instruction(result))
                    }
                    TrapKind::Call(frame) => self.call_instead(frame),
                    TrapKind::Thrown(message) if self.catch(&message) => Ok(()),
                    other => return Err(other.into()),
                }
                .err();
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
        positions.filter_map(|pc| self.image.locate(pc)).filter_map(|(origin, range)| {
            Some(TraceEntry::new(
                origin.name.as_ref().map(ToString::to_string),
                origin.source.as_ref()?,
                range,
            ))
        })
    }

    /// The error for a trap at the place where the script stands.
    pub(crate) fn error(&self, trap: Trap) -> RuntimeError {
        let mut trace: Vec<_> = self.trace().collect();
        let word = trace.first().map_or("", |entry| &entry.source.text[entry.range]);
        let cause = match *trap.0 {
            TrapKind::Stop(cause) => cause,
            TrapKind::Unset => {
                Cause::Script(format!("`{word}` is used before its declaration has run"))
            }
            TrapKind::Argument(message) => {
                let cause = Cause::Script(format!("argument `{word}`: {message}"));
                trace.drain(..usize::from(trace.len() > 1));
                cause
            }
            TrapKind::Fault(fault) => Cause::Script(fault.message),
            TrapKind::Thrown(message) => Cause::Script(format!(
                "uncaught exception: {}",
                message
                    .constant()
                    .as_ref()
                    .and_then(Constant::bytes)
                    .map(String::from_utf8_lossy)
                    .unwrap_or_default()
            )),
            TrapKind::Routine(_)
            | TrapKind::Import(_)
            | TrapKind::Deferred(_)
            | TrapKind::NeedsVm
            | TrapKind::Call(_)
            | TrapKind::Yield
            | TrapKind::Pause
            | TrapKind::Wait(_) => Cause::Script("this function cannot be called here".to_owned()),
        };
        RuntimeError { cause, trace }
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        self.globals.clear();
        self.runtime.variables.clear();
        self.runtime.files.drain(..).for_each(|file| file.clear());
        self.image.constants.clear();
        heap::collect_cycles();
        while !heap::take_released().is_empty() {}
    }
}
