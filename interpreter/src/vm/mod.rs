//! The virtual machine. Frames live on the heap, so a script can stop and go on at any instruction.

mod arithmetic;
mod calls;
mod cpu;
mod data;
mod dispatch;
mod faults;
mod import;

use mote_analyzer::Environment;
use mote_syntax::TextRange;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use self::dispatch::execute;
use self::{
    cpu::{Cpu, Stack},
    faults::Faults,
};
use crate::{
    Cause, Host, RuntimeError, TraceEntry,
    bytecode::{Assembler, FrameSize, FunctionIndex, Image, Op, Origin},
    error::{Trap, TrapKind},
    heap::{self, Container},
    native::Routine,
    runtime::Runtime,
    semantics::Backend,
    value::Value,
};

pub(crate) struct Vm {
    pub(crate) image: Image,
    pub(crate) runtime: Runtime,
    globals: Vec<Value>,
    /// The slots of globals that later scripts can name.
    exported: FxHashMap<SmolStr, u32>,
    stack: Stack,
    /// The routines in progress, innermost last, and the function whose frames drive them.
    routines: Vec<Box<dyn Routine>>,
    driver: FunctionIndex,
    /// The top level of each text that has been evaluated, so that a loop compiles it once.
    evaluated: FxHashMap<String, FunctionIndex>,
    faults: Faults,
}

/// Assembles the loop that resumes a routine each time that a call it asked for returns.
fn assemble_driver(image: &mut Image) -> FunctionIndex {
    let driver = image.declare_function(0, Origin::default());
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
        let runtime = Runtime::new(environment, host);
        let mut image = Image::new();
        let driver = assemble_driver(&mut image);
        Self {
            image,
            runtime,
            globals: Vec::new(),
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
        backend: &'static Backend,
    ) -> Result<Value, RuntimeError> {
        let (function, traits) = (self.image.function(function), self.runtime.environment.traits());
        if traits.pads_arguments {
            args.resize(function.arity.into(), traits.nothing.clone().into());
        }
        let started = match args.len() == usize::from(function.arity) {
            true => self.stack.start(function, args),
            false => Err(calls::wrong_count(function, args.len() as u16)),
        };
        let outcome = started.and_then(|()| self.execute(backend));
        let flushed = self.runtime.host.flush().map_err(Trap::from);
        let outcome =
            outcome.and_then(|value| flushed.map(|()| value)).map_err(|trap| self.error(trap));
        self.stack = Stack::default();
        self.routines.clear();
        outcome
    }

    fn execute(&mut self, backend: &'static Backend) -> Result<Value, Trap> {
        loop {
            match (backend.execute)(self).map_err(|trap| *trap.0) {
                Err(TrapKind::Import(import)) => self.import(import, backend)?,
                Err(TrapKind::Fault(fault)) => self.go_on_after(fault)?,
                outcome => return outcome.map_err(Trap::from),
            }
        }
    }

    /// Ends the instruction that trapped with `result`, or else with a call of `function`.
    fn finish_instruction(
        &mut self,
        result: Value,
        function: Option<FunctionIndex>,
    ) -> Result<(), Trap> {
        let destination =
            self.stack.positions().next().and_then(|pc| self.image.code()[pc].destination());
        let Some(dst) = destination else { return Ok(()) };
        let Some(mut cpu) = Cpu::resume(&self.image, &mut self.stack) else { return Ok(()) };
        cpu[dst].set(result);
        let entered = function.map_or(Ok(()), |it| cpu.enter(dst, self.image.function(it)));
        cpu.suspend();
        entered
    }

    /// The error for a trap at the place where the script stands.
    pub(crate) fn error(&self, trap: Trap) -> RuntimeError {
        let locate = self.image.locator();
        let entries = self.stack.positions().filter_map(locate).filter_map(|(origin, range)| {
            let function = origin.name.as_ref().map(ToString::to_string);
            Some(TraceEntry { function, source: origin.source.clone()?, range })
        });
        let mut trace: Vec<_> = entries.collect();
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
            TrapKind::Routine(_) | TrapKind::Import(_) => {
                Cause::Script("this function cannot be called here".to_owned())
            }
        };
        RuntimeError { cause, trace }
    }
}

impl Drop for Vm {
    fn drop(&mut self) {
        self.globals.clear();
        self.runtime.variables.clear();
        self.image.constants.clear();
        heap::collect_cycles();
    }
}
