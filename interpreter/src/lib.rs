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
mod error;
mod fscript;
mod heap;
mod host;
mod melang;
mod native;
mod os;
mod patterns;
mod printf;
mod runtime;
mod semantics;
mod sort;
mod terminal;
mod value;
mod vm;
mod wrench;
mod zslip;

use std::sync::Arc;

use mote_analyzer::{Analysis, Constant, Environment};

use crate::{compiler::Role, value::Value, vm::Vm};
pub use crate::{
    error::{Cause, RuntimeError, Source, TraceEntry},
    host::{Capability, CapturedOutput, Host, SystemHost},
    runtime::Interrupter,
};

/// Runs scripts of one language.
pub struct Interpreter {
    vm: Vm,
}

impl Interpreter {
    /// If `environment` shares globals, each script sees the top-level names of those before it.
    pub fn new(environment: Environment, host: impl Host + 'static) -> Self {
        Self { vm: Vm::new(environment, Box::new(host)) }
    }

    /// Makes calls to the device's own functions succeed: each is logged, and gives its described value.
    pub fn stub_host(&mut self) {
        self.vm.runtime.stubs_host = true;
    }

    /// Sets the script's command-line arguments.
    pub fn set_args(&mut self, args: Vec<String>) {
        self.vm.runtime.args = args;
    }

    /// Stops any script whose values take more than `bytes`.
    pub fn limit_memory(&mut self, bytes: usize) {
        self.vm.runtime.memory_limit = bytes;
    }

    /// A handle with which another thread can stop the running script.
    pub fn interrupter(&self) -> Interrupter {
        self.vm.runtime.interrupter.clone()
    }

    /// What the next script must be analysed in.
    pub fn environment(&self) -> Environment {
        self.vm.runtime.environment.clone()
    }

    /// Compiles and runs `script`, which error messages call `name`.
    ///
    /// When globals are shared and the script ends with an expression that has a value, gives that
    /// value as a literal. Where the analysis found an error, the script fails on reaching it.
    pub fn run(&mut self, name: &str, script: &Analysis) -> Result<Option<String>, RuntimeError> {
        let source = Source::of(name, script);
        name.clone_into(&mut self.vm.runtime.script_name);
        let unit = compiler::compile(script, source, Role::Script, &mut self.vm)?;
        let outcome = self.vm.call(unit.main, Vec::new());
        for (item, slot) in unit.exports {
            if slot.is_none_or(|slot| self.vm.export(&item.name, slot)) {
                Arc::make_mut(&mut self.vm.runtime.environment.library).add(item);
            }
        }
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
        self.vm.call(callee, args).map(drop)
    }
}
