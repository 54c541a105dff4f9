//! A compiler to register bytecode, one virtual machine, and each language's library.
//!
//! ```
//! use mote_analyzer::{Analysis, Environment};
//! use mote_interpreter::{CapturedOutput, Interpreter};
//! use mote_syntax::Language;
//!
//! let output = CapturedOutput::default();
//! let mut interpreter = Interpreter::new(Environment::standard(Language::ZSlip), output.clone());
//! let script = Analysis::new("print(2 ^ 64);", interpreter.environment());
//! interpreter.run("power.zs", &script)?;
//! assert_eq!(output.text(), "18446744073709551616\n");
//! # Ok::<(), mote_interpreter::RuntimeError>(())
//! ```

mod bytecode;
mod compiler;
mod covscript;
pub mod debug;
pub mod embed;
mod error;
mod exchange;
mod fscript;
mod heap;
mod host;
#[cfg(test)]
mod library_tests;
mod melang;
mod native;
mod os;
mod patterns;
mod printf;
mod runtime;
mod semantics;
mod shortcuts;
mod sort;
mod standard_output;
mod terminal;
mod value;
mod vm;
mod warnings;
mod wrench;
mod zslip;

use std::path::Path;

use mote_analyzer::{Analysis, Constant, Environment, rules::Levels};

use crate::{compiler::Role, value::Value, vm::Vm};
pub use crate::{
    error::{Cause, RuntimeError, Source, TraceEntry},
    host::{Capability, CapturedOutput, Host, SystemHost},
    runtime::Interrupter,
};

/// Without a limit, a script that never stops growing would end in an abort.
const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

/// Runs scripts of one language.
pub struct Interpreter {
    vm: Vm,
}

impl Interpreter {
    /// If `environment` shares globals, each script sees the top-level names of those before it.
    pub fn new(environment: Environment, host: impl Host + 'static) -> Self {
        let mut interpreter = Self { vm: Vm::new(environment, Box::new(host)) };
        interpreter.limit_memory(DEFAULT_MEMORY_LIMIT);
        interpreter
    }

    /// Makes calls to the device's own functions succeed: each is logged, and gives its described value.
    pub fn stub_host(&mut self) {
        self.vm.runtime.stubs_host = true;
    }

    /// Logs a warning, once for each place, where the real implementation would go otherwise.
    pub fn warn_of_differences(&mut self, levels: Levels) {
        self.vm.runtime.warnings.levels = Some(levels);
    }

    /// Sets the script's command-line arguments.
    pub fn set_args(&mut self, args: Vec<String>) {
        self.vm.runtime.args = args;
    }

    /// Stops any script whose values take more than `bytes`.
    pub fn limit_memory(&mut self, bytes: usize) {
        self.vm.runtime.memory_limit = bytes;
    }

    /// Loads a native library, and gives scripts the members of what it returns as top-level names.
    pub fn load_extension(&mut self, file: &Path) -> Result<(), RuntimeError> {
        embed::load_as_globals(&mut self.vm, file).map_err(|trap| self.vm.error(trap))
    }

    /// Scripts must then be analysed in [`Self::environment`].
    pub fn attach(&mut self, debugger: impl debug::Debugger + 'static) {
        self.vm.runtime.environment.is_debugged = true;
        self.vm.debugging = Some(debug::Debugging::new(Box::new(debugger)));
    }

    /// Ends the interpreter's life for a process that is about to end, which frees values faster than dropping them.
    pub fn abandon(mut self) {
        self.vm.resources = embed::Resources::default();
        std::mem::forget(self);
    }

    /// A handle with which another thread can stop the running script.
    pub fn interrupter(&self) -> Interrupter {
        self.vm.runtime.interrupter.clone()
    }

    /// What the next script must be analysed in.
    pub fn environment(&self) -> Environment {
        self.vm.runtime.environment.clone()
    }

    /// Whether a script that has run gave the top-level `name` a meaning.
    pub fn declares(&self, name: &str) -> bool {
        self.vm.global(name).is_some()
    }

    /// Whether a fault has set fscript's error flag, after which a script goes on, and none has cleared it.
    pub fn has_error_flag(&self) -> bool {
        self.vm.runtime.flagged.is_some()
    }

    /// Compiles and runs `script`, which error messages call `name`.
    ///
    /// When globals are shared and the script ends with an expression that has a value, gives that
    /// value as a literal. Where the analysis found an error, the script fails on reaching it.
    pub fn run(&mut self, name: &str, script: &Analysis) -> Result<Option<String>, RuntimeError> {
        let source = Source::of(name, script);
        name.clone_into(&mut self.vm.runtime.script_name);
        let unit = compiler::compile(script, source, Role::Script, &mut self.vm)?;
        let (shared, inspected) = if script.environment.shares_globals {
            (unit.exports, Vec::new())
        } else {
            (Vec::new(), unit.exports)
        };
        self.vm.show_globals(inspected);
        let outcome = self.vm.call(unit.main.into(), Vec::new());
        let has_run = |slot: &Option<u32>| {
            slot.is_none_or(|slot| !matches!(self.vm.globals[slot as usize], Value::Unset))
        };
        self.vm.publish(shared.into_iter().filter(|(_, slot)| has_run(slot)).collect::<Vec<_>>());
        match outcome?.into_plain() {
            Value::Null => Ok(None),
            _ if !script.environment.shares_globals => Ok(None),
            value => (self.vm.backend.literal)(&self.vm.runtime, &value)
                .map(Some)
                .map_err(|trap| self.vm.error(trap)),
        }
    }

    /// Calls a top-level function of a script that has run, as a host calls an entry point.
    pub fn call(&mut self, function: &str, args: &[Constant]) -> Result<(), RuntimeError> {
        let known = self.vm.runtime.check_interrupt().and_then(|()| {
            self.vm
                .runtime
                .functions
                .get(function)
                .map(|it| it.call)
                .ok_or_else(|| format!("there is no function `{function}`").into())
        });
        let callee = known.map_err(|trap| self.vm.error(trap))?;
        let args = args.iter().cloned().map(self.vm.backend.adopt).collect();
        self.vm.call(callee.into(), args).map(drop)
    }
}
