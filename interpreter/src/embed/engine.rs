//! Compiling and running scripts for a host.

use std::{cell::RefCell, io, path::Path, rc::Rc};

use mote_analyzer::{Analysis, Environment, rules::Levels};
use mote_syntax::Language;

use super::{Context, Error, ErrorKind, Value};
use crate::{
    Capability, Host, Interrupter, Source,
    bytecode::FunctionIndex,
    compiler::{self, Role},
    heap,
    runtime::{MAX_CALL_DEPTH, Steps},
    value::Map,
    vm::{self, Vm},
};

/// Runs scripts of one language, which share their top-level names.
///
/// Their output is kept for [`Self::take_output`], and they reach nothing outside until it is granted.
pub struct Engine {
    vm: Vm,
    outside: Rc<RefCell<Outside>>,
    limits: Limits,
    /// The heap is the thread's. This is the engine's share while another may run: its bytes, and
    /// its objects that are yet to be finalized.
    share: (usize, Vec<Rc<Map>>),
}

/// A compiled script, which its engine can run any number of times.
#[derive(Clone, Copy, Debug)]
pub struct Script {
    engine: usize,
    main: FunctionIndex,
}

/// What a script fails on passing. A step is a jump or a call.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// In one run, or one call from the host.
    pub steps: Option<u64>,
    /// Calls in progress; 200,000 at most.
    pub depth: Option<usize>,
    /// Bytes of values and of captured output.
    pub memory: Option<usize>,
}

/// Why [`Engine::resume`] has returned.
#[derive(Clone, Debug, PartialEq)]
pub enum Progress {
    Finished(Value),
    /// The steps are spent, or the script waits for something.
    Paused,
    /// By wrench's `yield`, or by [`Context::yield_value`].
    Yielded(Value),
}

#[derive(Default)]
struct Outside {
    output: Vec<u8>,
    max_output: Option<usize>,
    log: Vec<String>,
    granted: Vec<Capability>,
}

struct Enclosure(Rc<RefCell<Outside>>);

impl Host for Enclosure {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let Outside { output, max_output, .. } = &mut *self.0.borrow_mut();
        if max_output.is_some_and(|max| output.len() + bytes.len() > max) {
            return Err(io::Error::other("the output is larger than the memory limit"));
        }
        output.extend_from_slice(bytes);
        Ok(())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write(bytes)
    }

    fn log(&mut self, line: &str) -> io::Result<()> {
        const MAX_LINES: usize = 1000;
        let log = &mut self.0.borrow_mut().log;
        log.extend((log.len() < MAX_LINES).then(|| line.to_owned()));
        Ok(())
    }

    fn grants(&self, capability: Capability) -> bool {
        self.0.borrow().granted.contains(&capability)
    }
}

impl Engine {
    /// `language` is a name that `--lang` takes, such as `zslip`.
    pub fn new(language: &str) -> Result<Self, Error> {
        let (language, outside) = (language.parse::<Language>()?, Rc::default());
        let environment = Environment { shares_globals: true, ..Environment::standard(language) };
        let before = heap::used();
        let vm = Vm::new(environment, Box::new(Enclosure(Rc::clone(&outside))));
        Ok(Self {
            vm,
            outside,
            limits: Limits::default(),
            share: (heap::used() - before, Vec::new()),
        })
    }

    pub fn grant(&mut self, capability: Capability) {
        self.outside.borrow_mut().granted.push(capability);
    }

    pub fn limit(&mut self, limits: Limits) {
        self.vm.runtime.memory_limit = limits.memory.unwrap_or(usize::MAX);
        // The call that starts a script takes one frame.
        self.vm.runtime.max_depth =
            limits.depth.map_or(MAX_CALL_DEPTH, |it| it.saturating_add(1).min(MAX_CALL_DEPTH));
        (self.limits, self.outside.borrow_mut().max_output) = (limits, limits.memory);
    }

    /// A handle with which another thread can stop the running script.
    pub fn interrupter(&self) -> Interrupter {
        self.vm.runtime.interrupter.clone()
    }

    /// What scripts have printed since this was last called.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.outside.borrow_mut().output)
    }

    /// The faults since this was last called that did not stop the script: fscript's, and those of Melang's tasks.
    pub fn take_faults(&mut self) -> Vec<String> {
        std::mem::take(&mut self.outside.borrow_mut().log)
    }

    /// Does `work` with the engine's top-level names, functions and resources.
    pub fn with<T>(&mut self, work: impl FnOnce(&mut Context<'_>) -> T) -> T {
        if !self.vm.is_busy() {
            self.vm.runtime.set_steps(Steps { in_all: self.limits.steps, ..Steps::default() });
        }
        self.vm.runtime.memory_baseline = heap::used().saturating_sub(self.share.0);
        self.share.1.drain(..).for_each(heap::note_released);
        let result = work(&mut Context::new(&mut self.vm));
        self.share =
            (heap::used().saturating_sub(self.vm.runtime.memory_baseline), heap::take_released());
        result
    }

    /// As [`Context::get`].
    pub fn get(&mut self, name: &str) -> Result<Value, Error> {
        self.with(|it| it.get(name))
    }

    /// As [`Context::set`]. A script must be compiled after the names that it uses have been made.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.with(|it| it.set(name, value))
    }

    /// As [`Context::define`].
    pub fn define(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.with(|it| it.define(name, value))
    }

    /// Defines a [`Context::function`].
    pub fn register(
        &mut self,
        name: &str,
        body: impl Fn(&mut Context<'_>) -> Result<Value, Error> + 'static,
    ) -> Result<(), Error> {
        self.with(|it| {
            let function = it.function(name, body);
            it.define(name, function)
        })
    }

    /// Makes each member of a native library's module a top-level constant. It needs [`Capability::Libraries`].
    pub fn load_extension(&mut self, file: impl AsRef<Path>) -> Result<(), Error> {
        self.with(|it| it.attempt(|vm| super::load_as_globals(vm, file.as_ref())))
    }

    /// Calls the top-level function `name`.
    pub fn call(&mut self, name: &str, args: &[Value]) -> Result<Value, Error> {
        self.with(|it| match it.get(name)? {
            Value::Function(function) => it.call(function, args),
            _ => Err(format!("`{name}` is not a function").into()),
        })
    }

    /// `name` is what errors call the script.
    pub fn compile(&mut self, name: &str, text: &str) -> Result<Script, Error> {
        self.with(|Context { vm, .. }| {
            let script = Analysis::new(text, vm.runtime.environment.clone());
            let compiled = match script.refusals(&Levels::default()).first() {
                Some(it) => Err(compiler::refusal(
                    &Source::as_written(name, &script),
                    it.range,
                    &it.message,
                )),
                None => compiler::compile(&script, Source::of(name, &script), Role::Script, vm),
            };
            let unit =
                compiled.map_err(|error| Error { kind: ErrorKind::Compile, ..error.into() })?;
            vm.publish(unit.exports);
            Ok(Script { engine: vm.resources.engine, main: unit.main })
        })
    }

    /// Makes `script` the one that [`Self::resume`] runs, in place of any that has not ended.
    pub fn start(&mut self, script: Script) -> Result<(), Error> {
        if script.engine != self.vm.resources.engine {
            return Err("this script belongs to another engine".into());
        }
        self.vm.runtime.set_steps(Steps { in_all: self.limits.steps, ..Steps::default() });
        Ok(self.with(|it| it.vm.start(script.main.into(), Vec::new()))?)
    }

    /// Runs the started script for about this many steps. Inside a CovScript fiber or hook it cannot pause.
    pub fn resume(&mut self, steps: u64) -> Result<Progress, Error> {
        self.proceed(Some(steps))
    }

    /// Runs `script` to its end, and gives the value of its last statement if that is an expression.
    pub fn run(&mut self, script: Script) -> Result<Value, Error> {
        self.start(script)?;
        Ok(if let Progress::Finished(result) = self.proceed(None)? { result } else { Value::Null })
    }

    fn proceed(&mut self, budget: Option<u64>) -> Result<Progress, Error> {
        self.with(|Context { vm, .. }| {
            let progress = match vm.proceed(budget)? {
                vm::Progress::Finished(result) => vm.export(&result).map(Progress::Finished),
                vm::Progress::Reported(value) => vm.export(&value).map(Progress::Yielded),
                vm::Progress::Paused => Ok(Progress::Paused),
            };
            Ok(progress.map_err(|trap| vm.error(trap))?)
        })
    }
}
