//! A compiler to register bytecode, one virtual machine, and each language's library.
//!
//! ```
//! use mote_analyzer::Analysis;
//! use mote_interpreter::{CapturedOutput, Interpreter};
//! use mote_syntax::Language;
//!
//! let output = CapturedOutput::default();
//! let mut interpreter = Interpreter::new(Language::ZSlip, output.clone());
//! let script = Analysis::new("print(2 ^ 64);", interpreter.environment());
//! interpreter.run("power.zs", &script)?;
//! assert_eq!(output.text(), "18446744073709551616\n");
//! # Ok::<(), mote_interpreter::RuntimeError>(())
//! ```

mod bytecode;
mod compiler;
mod error;
mod heap;
mod host;
mod native;
mod runtime;
mod semantics;
mod value;
mod vm;
mod zslip;

use std::sync::Arc;

use mote_analyzer::{Analysis, Environment};
use mote_syntax::Language;

pub use crate::{
    error::{Cause, RuntimeError, Source, TraceEntry},
    host::{CapturedOutput, Host, SystemHost},
    runtime::Interrupter,
};
use crate::{semantics::Backend, value::Value, vm::Vm};

/// Runs scripts of one language.
pub struct Interpreter {
    vm: Vm,
    backend: &'static Backend,
    environment: Environment,
}

impl Interpreter {
    pub fn new(language: Language, host: impl Host + 'static) -> Self {
        let environment = Environment::standard(language);
        Self { vm: Vm::new(Box::new(host)), backend: semantics::backend(language), environment }
    }

    /// Makes the top-level names of each script visible to the scripts that follow, as in a REPL.
    pub fn share_globals(&mut self) {
        self.environment.shares_globals = true;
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
        self.environment.clone()
    }

    /// Compiles and runs `script`, which error messages call `name`.
    ///
    /// When globals are shared and the script ends with an expression that has a value, gives that
    /// value as a literal. Where the analysis found an error, the script fails on reaching it.
    pub fn run(&mut self, name: &str, script: &Analysis) -> Result<Option<String>, RuntimeError> {
        let source = Arc::new(Source { name: name.to_owned(), text: script.text.clone() });
        let unit = compiler::compile(script, source, self.backend, &mut self.vm)?;
        let outcome = self.vm.run(unit.main, self.backend);
        for (item, slot) in unit.exports {
            if self.vm.export(&item.name, slot) {
                Arc::make_mut(&mut self.environment.library).add(item);
            }
        }
        match outcome? {
            Value::Null => Ok(None),
            value => (self.backend.literal)(&self.vm.runtime, &value)
                .map(Some)
                .map_err(|trap| self.vm.error(trap)),
        }
    }
}
