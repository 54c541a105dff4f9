//! Tests over every library function of every language, so that a new one cannot slip past.

mod extremes;
mod sandbox;

use std::{
    cell::RefCell,
    io,
    rc::Rc,
    time::{Duration, SystemTime},
};

use mote_analyzer::{Environment, Types, library::Item};
use mote_syntax::Language;

use crate::{
    Capability, Host, Interrupter,
    native::{Native, NativeFn},
    runtime::Steps,
    value::Value,
    vm::Vm,
};

const MEMORY_LIMIT: usize = 1 << 20;

/// Grants nothing, notes what was asked for, and keeps time still.
#[derive(Clone, Default)]
struct Warden {
    asked: Rc<RefCell<Vec<Capability>>>,
    interrupter: Rc<RefCell<Interrupter>>,
}

impl Host for Warden {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn grants(&self, capability: Capability) -> bool {
        self.asked.borrow_mut().push(capability);
        false
    }

    fn now(&mut self) -> SystemTime {
        SystemTime::UNIX_EPOCH
    }

    fn sleep(&mut self, _: Duration) {
        self.interrupter.borrow().interrupt();
    }
}

struct Function {
    language: Language,
    item: Item,
    run: NativeFn,
}

impl Function {
    fn all() -> impl Iterator<Item = Self> {
        Language::ALL.iter().filter(|it| it.is_main_mode()).flat_map(|&language| {
            let vm = Vm::new(Environment::standard(language), Box::new(Warden::default()));
            let items = vm.runtime.environment.library.items().map(|(_, item)| item.clone());
            let functions = items.filter(|it| it.signature().is_some()).filter_map(|item| {
                Some(Self { language, run: (vm.backend.native)(&item.name)?, item })
            });
            functions.collect::<Vec<_>>()
        })
    }

    fn name(&self) -> String {
        format!("{}'s `{}`", self.language, self.item.name)
    }

    /// What each argument may be, a method's receiver first.
    fn parameters(&self) -> impl Iterator<Item = Types> {
        let declared = self.item.signature().unwrap().params.iter().map(|it| it.ty.kinds);
        Some(self.item.receiver()).filter(|it| !it.is_empty()).into_iter().chain(declared)
    }

    /// What a call gives, or how it fails, in a machine of its own.
    fn call(&self, args: Vec<Value>, warden: &Warden) -> String {
        let mut vm = self.machine(warden);
        match vm.call(Value::Native(vm.image.natives.len() - 1), args) {
            Ok(value) => (vm.backend.literal)(&vm.runtime, &value).unwrap_or_default(),
            Err(error) => error.to_string(),
        }
    }

    fn result(&self, args: Vec<Value>) -> Option<Value> {
        let mut vm = self.machine(&Warden::default());
        vm.call(Value::Native(vm.image.natives.len() - 1), args).ok().map(Value::into_plain)
    }

    /// A machine whose last native function is this one.
    fn machine(&self, warden: &Warden) -> Vm {
        let mut vm = Vm::new(Environment::standard(self.language), Box::new(warden.clone()));
        warden.interrupter.replace(vm.runtime.interrupter.clone());
        (vm.runtime.random_state, vm.runtime.memory_limit) = (1, MEMORY_LIMIT);
        vm.runtime.set_steps(Steps { in_all: Some(10_000), ..Steps::default() });
        let signature = self.item.signature().unwrap();
        vm.image.natives.push(Native::new(&self.item, signature, Some(self.run), vm.backend));
        vm
    }
}
