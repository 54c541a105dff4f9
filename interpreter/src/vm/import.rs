//! Compiling a script while another runs.

use mote_analyzer::{Analysis, Environment, packages::Package, rules::Levels};
use mote_syntax::LineIndex;

use super::Vm;
use crate::{
    Source,
    bytecode::{FileIndex, FunctionIndex},
    compiler::{self, Role},
    error::{Fault, Import, Result, thrown},
    value::Value,
};

impl Vm {
    /// The file of the code that is running.
    pub(crate) fn current_file(&self) -> FileIndex {
        self.stack
            .positions()
            .find_map(|pc| self.image.locate(pc).filter(|(origin, _)| origin.source.is_some()))
            .map(|(origin, _)| origin.file)
            .unwrap_or_default()
    }

    /// Compiles an expression whose names are looked up where the script stands. A syntax error is thrown.
    pub(crate) fn compile_expression(&mut self, source: &str) -> Result<FunctionIndex> {
        let key = (self.current_file(), source.to_owned());
        if let Some(&known) = self.evaluated.get(&key) {
            return Ok(known);
        }
        self.runtime.charge_for_code(source)?;
        let script = Analysis::new(source, self.runtime.inner_environment());
        let source = Source::of("<expression>", &script);
        let main = compiler::compile_in(key.0, &script, source, Role::Evaluated, self)
            .map_err(|error| thrown(error.to_string()))?
            .main;
        self.evaluated.insert(key, main);
        Ok(main)
    }

    /// The namespace of `package`, which is run now unless it has been.
    pub(crate) fn load_package(&mut self, package: &Package) -> Result<Value> {
        let (file, main) =
            compiler::compile_package(package, self).map_err(|error| error.to_string())?;
        main.map(|main| self.call_function(main)).transpose()?;
        Ok(Value::Map(self.runtime.files[file.0 as usize].clone()))
    }

    /// Makes the suspended call go on into the top level of the imported source.
    pub(super) fn import(&mut self, Import { name, source, role, refused }: Import) -> Result<()> {
        let key = (FileIndex::default(), source.clone());
        if let Some(&main) = self.evaluated.get(&key).filter(|_| role == Role::Evaluated) {
            return self.enter_instead(main, Vec::new());
        }
        self.runtime.charge_for_code(&source)?;
        // Whichever mode the importer is in, its imports are in the language's usual one.
        let environment = self.runtime.environment.clone();
        let script = Analysis::new(
            source.as_str(),
            Environment {
                language: environment.language.main_mode(),
                shares_globals: false,
                ..environment
            },
        );
        if let Some(refusal) = script.refusals(&Levels::default()).first() {
            let line = LineIndex::new(&script.text).line(refusal.range.start()) + 1;
            let message = format!("{name} was not run; on its line {line}: {}", refusal.message);
            return self.go_on_after(Fault { message, code: None, result: refused });
        }
        let unit = compiler::compile(&script, Source::of(&name, &script), role, self);
        let main = unit.map_err(|error| error.to_string())?.main;
        self.evaluated.extend((role == Role::Evaluated).then_some((key, main)));
        self.enter_instead(main, Vec::new())
    }
}
