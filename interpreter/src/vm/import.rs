//! Compiling a script while another runs.

use std::sync::Arc;

use mote_analyzer::{Analysis, Environment, rules::Levels};
use mote_syntax::LineIndex;

use super::{Vm, cpu::Cpu};
use crate::{
    Source,
    bytecode::Reg,
    compiler::{self, Role},
    error::Result,
    semantics::Backend,
    value::Value,
};

/// The result of an import that did not compile. One that did gives what its script returns.
const REFUSED: Value = Value::Int(1);

impl Vm {
    /// Makes the suspended call at `base` go on into the top level of `source`.
    pub(super) fn import(
        &mut self,
        source: String,
        base: Reg,
        backend: &'static Backend,
    ) -> Result<()> {
        // Whichever mode the importer is in, its imports are in the language's usual one.
        let Environment { language, library, .. } = self.runtime.environment.clone();
        let language = language.main_mode();
        let script =
            Analysis::new(source, Environment { language, library, shares_globals: false });
        let main = match script.refusals(&Levels::default()).first() {
            Some(refusal) => {
                let line = LineIndex::new(&script.text).line(refusal.range.start()) + 1;
                self.runtime
                    .host
                    .log(&format!("<import>:{line}: not imported: {}", refusal.message))?;
                None
            }
            None => {
                let source =
                    Arc::new(Source { name: "<import>".to_owned(), text: script.text.clone() });
                Some(
                    compiler::compile(&script, source, Role::Module, backend, self)
                        .map_err(|error| error.to_string())?
                        .main,
                )
            }
        };
        let Some(mut cpu) = Cpu::resume(&self.image, &mut self.stack) else { return Ok(()) };
        cpu[base].set(REFUSED);
        let entered = main.map_or(Ok(()), |main| cpu.enter(base, self.image.function(main)));
        cpu.suspend();
        entered
    }
}
