//! Compiling a script while another runs.

use std::sync::Arc;

use mote_analyzer::{Analysis, Environment, rules::Levels};
use mote_syntax::LineIndex;

use super::Vm;
use crate::{
    Source,
    compiler::{self, Role},
    error::{Fault, Import, Result},
    semantics::Backend,
    value::Value,
};

/// About how many bytes of code and tables a byte of source becomes.
const BYTES_PER_SOURCE_BYTE: usize = 8;

impl Vm {
    /// Makes the suspended call go on into the top level of the imported source.
    pub(super) fn import(
        &mut self,
        Import { name, source, role, refused }: Import,
        backend: &'static Backend,
    ) -> Result<()> {
        if let Some(&main) = self.evaluated.get(&source).filter(|_| role == Role::Evaluated) {
            return self.finish_instruction(Value::Null, Some(main));
        }
        self.runtime.charge_for_good(source.len() * BYTES_PER_SOURCE_BYTE)?;
        // Whichever mode the importer is in, its imports are in the language's usual one.
        let Environment { language, library, .. } = self.runtime.environment.clone();
        let script = Analysis::new(
            source.as_str(),
            Environment { language: language.main_mode(), library, shares_globals: false },
        );
        if let Some(refusal) = script.refusals(&Levels::default()).first() {
            let line = LineIndex::new(&script.text).line(refusal.range.start()) + 1;
            let message = format!("{name} was not run; on its line {line}: {}", refusal.message);
            return self.go_on_after(Fault { message, code: None, result: refused });
        }
        let unit = compiler::compile(
            &script,
            Arc::new(Source { name, text: script.text.clone() }),
            role,
            backend,
            self,
        );
        let main = unit.map_err(|error| error.to_string())?.main;
        self.evaluated.extend((role == Role::Evaluated).then_some((source, main)));
        self.finish_instruction(Value::Null, Some(main))
    }
}
