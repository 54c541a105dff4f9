//! Evaluating text in a frame: it is compiled as a script whose globals stand for the frame's variables.

use std::{rc::Rc, sync::Arc};

use mote_analyzer::{
    Analysis, Environment, Level,
    library::{Item, ItemKind},
    rules::{Category, Levels, Rule},
};
use rustc_hash::FxHashMap;

use super::{Extent, Scope, Stopped, Variable, variables::Place};
use crate::{
    Source,
    bytecode::{FileIndex, FunctionIndex},
    compiler::{self, Role},
    runtime::Steps,
    value::Value,
};

/// An expression that takes more steps is taken to be endless.
const MAX_STEPS: u64 = 50_000_000;

struct Compiled {
    main: FunctionIndex,
    file: FileIndex,
    /// The global that stands for each name, in a language without cells.
    slots: Vec<u32>,
}

/// By text and names, since a breakpoint's condition may be evaluated very often.
#[derive(Default)]
pub(super) struct Expressions(FxHashMap<(String, Vec<String>), Rc<Compiled>>);

impl Stopped<'_> {
    /// The variables that an expression in `scope` is given stand-ins for, the innermost last.
    fn visible(&mut self, scope: Scope) -> Vec<(String, Place)> {
        let has_cells = self.vm.runtime.environment.traits().storage.has_cells();
        let mut visible = if has_cells { self.named_globals(scope) } else { Vec::new() };
        visible.append(&mut self.locals(scope));
        visible
    }

    pub(super) fn analyse_in(&mut self, scope: Scope, text: &str) -> Result<Analysis, String> {
        let names: Vec<_> = self.visible(scope).into_iter().map(|(name, _)| name).collect();
        self.analyse(text, &names)
    }

    fn analyse(&self, text: &str, names: &[String]) -> Result<Analysis, String> {
        let vm = &*self.vm;
        let mut environment = Environment {
            shares_globals: true,
            is_debugged: false,
            ..vm.runtime.inner_environment()
        };
        let variables = names.iter().map(|name| Item::new(name, ItemKind::Variable(None), ""));
        let globals = self
            .known
            .globals
            .iter()
            .filter(|_| !vm.runtime.environment.traits().storage.has_cells())
            .cloned();
        globals
            .chain(variables)
            .for_each(|item| _ = Arc::make_mut(&mut environment.library).add(item));
        let script =
            Analysis::new(format!("{};", text.trim_end().trim_end_matches(';')), environment);
        // Advice to change the script's mode would be no help with a mistyped name.
        let mut levels = Levels::default();
        for rule in Rule::all().filter(|it| matches!(it.category, Category::WrongMode(_))) {
            levels.set(rule.name, Level::Off)?;
        }
        match script.refusals(&levels).into_iter().next() {
            Some(refusal) => Err(refusal.message),
            None => Ok(script),
        }
    }

    fn compile(&mut self, text: &str, names: &[String]) -> Result<Compiled, String> {
        let script = self.analyse(text, names)?;
        let vm = &mut *self.vm;
        let (exported, (file, _)) = (vm.exported.clone(), vm.runtime.add_file());
        let slots: Vec<_> = names.iter().map(|_| vm.add_global(Value::Null)).collect();
        vm.exported.extend(names.iter().map(Into::into).zip(slots.iter().copied()));
        let unit = compiler::compile_in(
            file,
            &script,
            Source::of("<expression>", &script),
            Role::Script,
            vm,
        );
        vm.exported = exported;
        Ok(Compiled { main: unit.map_err(|error| error.to_string())?.main, file, slots })
    }

    pub(super) fn value_of(&mut self, scope: Scope, text: &str) -> Result<Value, String> {
        self.value_within(scope, text, MAX_STEPS)
    }

    pub(super) fn value_within(
        &mut self,
        scope: Scope,
        text: &str,
        max_steps: u64,
    ) -> Result<Value, String> {
        let has_cells = self.vm.runtime.environment.traits().storage.has_cells();
        let visible = self.visible(scope);
        let key =
            (text.to_owned(), visible.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>());
        let compiled = self
            .known
            .expressions
            .0
            .get(&key)
            .cloned()
            .map_or_else(|| self.compile(text, &key.1).map(Rc::new), Ok)?;
        self.known.expressions.0.insert(key, compiled.clone());

        let namespace = self.vm.runtime.files[compiled.file.0 as usize].clone();
        let stand_in = |name: &str, slot| {
            if has_cells {
                Place::Member(namespace.clone(), name.into())
            } else {
                Place::Global(slot)
            }
        };
        for ((name, place), &slot) in visible.iter().zip(&compiled.slots) {
            let mut value = self.read(place).into_plain();
            if has_cells {
                value = self.read(place).cell();
                self.write(place, value.clone());
            }
            self.write(&stand_in(name, slot), value);
        }
        let steps = self.vm.runtime.steps;
        self.vm.runtime.set_steps(Steps { in_all: Some(max_steps), ..Steps::default() });
        let outcome =
            self.vm.call_function(compiled.main).map_err(|trap| self.vm.error(trap).to_string());
        self.vm.runtime.set_steps(steps);
        for ((name, place), &slot) in visible.iter().zip(&compiled.slots) {
            if !has_cells {
                let value = self.vm.globals[slot as usize].take();
                self.write(place, value);
            } else {
                self.write(&stand_in(name, slot), Value::Unset.cell());
            }
        }
        outcome
    }

    pub fn evaluate(
        &mut self,
        scope: Scope,
        text: &str,
        extent: Extent,
    ) -> Result<Variable, String> {
        let value = self.value_of(scope, text)?;
        Ok(self.result(text, value, extent))
    }

    pub(super) fn result(&mut self, text: &str, value: Value, extent: Extent) -> Variable {
        let is_path = text.chars().all(|c| c.is_alphanumeric() || "_.[]".contains(c));
        let code =
            if is_path { text.to_owned() } else { format!("({})", text.trim_end_matches(';')) };
        self.variable(String::new(), Some(code), value, extent)
    }
}
