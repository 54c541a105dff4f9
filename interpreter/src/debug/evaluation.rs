//! Evaluating text in a frame: it is compiled as a script whose globals stand for the frame's variables.

use std::{rc::Rc, sync::Arc};

use mote_analyzer::{
    Analysis, Environment, Level,
    library::{Item, ItemKind},
    rules::{Category, Levels, Rule},
};
use rustc_hash::FxHashMap;

use super::{Stopped, Variable, variables::Place};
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
    fn compile(&mut self, text: &str, names: &[String]) -> Result<Compiled, String> {
        let vm = &mut *self.vm;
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
            .filter(|_| !vm.runtime.environment.traits().has_cells)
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
        if let Some(refusal) = script.refusals(&levels).into_iter().next() {
            return Err(refusal.message);
        }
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

    pub(super) fn value_of(&mut self, frame: Option<usize>, text: &str) -> Result<Value, String> {
        let has_cells = self.vm.runtime.environment.traits().has_cells;
        let mut visible = if has_cells { self.named_globals(frame) } else { Vec::new() };
        visible.append(&mut self.locals(frame));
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
        self.vm.runtime.set_steps(Steps { in_all: Some(MAX_STEPS), ..Steps::default() });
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

    /// Without a frame, it is in the running one.
    pub fn evaluate(&mut self, frame: Option<usize>, text: &str) -> Result<Variable, String> {
        self.value_of(frame, text).map(|value| self.variable(String::new(), value))
    }
}
