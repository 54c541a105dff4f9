//! What a host's function can do with the script that calls it.

use std::{
    any::Any,
    rc::Rc,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering},
    },
};

use rustc_hash::FxHashMap;

use super::{Error, Function, Value};
use crate::{
    error::{Result as Attempt, TrapKind, deferred},
    native::Native,
    value::Value as Own,
    vm::{Vm, Wait},
};

pub(crate) type HostFunction = Rc<dyn Fn(&mut Context<'_>) -> Result<Value, Error>>;

/// A running script, as one call of a host's function sees it.
pub struct Context<'a> {
    pub(super) vm: &'a mut Vm,
    /// The places of `this` and of the arguments, and copies of what they held.
    places: Vec<Own>,
    values: Vec<Value>,
    ending: Ending,
}

enum Ending {
    Return,
    Yield(Value),
    Suspend(Arc<Answer>),
}

type Answer = Mutex<Option<Result<Value, Error>>>;

/// Ends a call that has suspended its task, from any thread. If it is dropped instead, the call fails.
pub struct Continuation(Arc<Answer>);

/// How long a resource is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lifetime {
    /// Until the running task ends. Each task has its own.
    Task,
    /// As long as the engine, for all tasks.
    Engine,
}

#[derive(Default)]
pub(super) struct Functions {
    pub(super) values: Vec<Own>,
    pub(super) indexes: FxHashMap<Option<usize>, usize>,
}

/// What a VM keeps for its host.
pub(crate) struct Resources {
    /// Tells this VM from every other.
    pub(super) engine: usize,
    pub(super) functions: Functions,
    /// By task and name, oldest first.
    kept: Vec<(Option<usize>, String, Box<dyn Any>)>,
}

impl Default for Resources {
    fn default() -> Self {
        static ENGINES: AtomicUsize = AtomicUsize::new(0);
        Self {
            engine: ENGINES.fetch_add(1, Ordering::Relaxed),
            functions: Functions::default(),
            kept: Vec::new(),
        }
    }
}

impl Resources {
    pub(crate) fn release_tasks(&mut self, has_ended: impl Fn(usize) -> bool) {
        self.kept.retain(|(task, ..)| !task.is_some_and(&has_ended));
    }
}

impl Continuation {
    /// Gives the call its result, or makes it fail.
    pub fn finish(self, result: Result<Value, Error>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    }
}

impl<'a> Context<'a> {
    /// That of no call.
    pub(super) fn new(vm: &'a mut Vm) -> Self {
        Self { vm, places: vec![Own::Null], values: vec![Value::Null], ending: Ending::Return }
    }

    pub(super) fn attempt<T>(
        &mut self,
        work: impl FnOnce(&mut Vm) -> Attempt<T>,
    ) -> Result<T, Error> {
        work(self.vm).map_err(|trap| self.vm.error(trap).into())
    }

    pub fn args(&self) -> &[Value] {
        &self.values[1..]
    }

    /// The Melang object whose method this is called as, or else null.
    pub fn this(&self) -> &Value {
        &self.values[0]
    }

    /// Changes the caller's variable. Where a language passes only containers by reference, it
    /// changes those parts of the argument that `value` has too.
    pub fn set_arg(&mut self, index: usize, value: &Value) -> Result<(), Error> {
        self.write_back(index.saturating_add(1), value)
    }

    /// Gives [`Self::this`] the members that `value` has.
    pub fn set_this(&mut self, value: &Value) -> Result<(), Error> {
        self.write_back(0, value)
    }

    fn write_back(&mut self, index: usize, value: &Value) -> Result<(), Error> {
        let (new, exchange) = (self.attempt(|vm| vm.adopt(value))?, self.vm.backend.exchange);
        let is_done = match self.places.get_mut(index).ok_or("there is no such argument")? {
            cell @ Own::Variable(_) => {
                cell.assign(new.into_plain());
                true
            }
            container => exchange.parts(&new).is_some_and(|it| {
                it.entries.into_iter().all(|(key, part)| exchange.set_part(container, &key, part))
            }),
        };
        if is_done { Ok(()) } else { Err("that argument is not passed by reference".into()) }
    }

    /// The value of a top-level name.
    pub fn get(&mut self, name: &str) -> Result<Value, Error> {
        self.attempt(|vm| {
            vm.export(&vm.global(name).ok_or_else(|| format!("`{name}` is not defined"))?)
        })
    }

    /// Assigns to a top-level variable, or makes one.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.attempt(|vm| vm.adopt(&value.into()).map(|it| vm.set_global(name, it, false)))
    }

    /// Makes a top-level constant.
    pub fn define(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        self.attempt(|vm| vm.adopt(&value.into()).map(|it| vm.set_global(name, it, true)))
    }

    /// Makes a function that scripts can be given. Its error is a script's error, of the kind that the language has.
    pub fn function(
        &mut self,
        name: &str,
        body: impl Fn(&mut Context<'_>) -> Result<Value, Error> + 'static,
    ) -> Function {
        self.vm.image.natives.push(Native::hosted(name, Rc::new(body)));
        self.vm.function_handle(&Own::Native(self.vm.image.natives.len() - 1))
    }

    /// Calls a function, and waits for its result.
    pub fn call(&mut self, function: Function, args: &[Value]) -> Result<Value, Error> {
        let (callee, args) = self.attempt(|vm| {
            Ok((
                vm.adopt(&function.into())?,
                args.iter().map(|it| vm.adopt(it)).collect::<Attempt<_>>()?,
            ))
        })?;
        let result = match self.vm.is_busy() {
            true => self.attempt(|vm| vm.call_value(vm.frame_for(callee, args)))?,
            false => self.vm.call(callee, args)?,
        };
        self.attempt(|vm| vm.export(&result))
    }

    /// Once this call has ended, makes [`Engine::resume`](super::Engine::resume) give `value`.
    pub fn yield_value(&mut self, value: impl Into<Value>) {
        self.ending = Ending::Yield(value.into());
    }

    /// Once this function has returned, makes its task wait for the call's real result.
    pub fn suspend(&mut self) -> Continuation {
        let answer = Arc::<Answer>::default();
        self.ending = Ending::Suspend(answer.clone());
        Continuation(answer)
    }

    fn owner(&self, lifetime: Lifetime) -> Option<usize> {
        (lifetime == Lifetime::Task).then_some(self.vm.runtime.task)
    }

    /// Keeps `resource` under `name`, in place of any other, and drops it at the end of its lifetime.
    pub fn keep(&mut self, lifetime: Lifetime, name: &str, resource: impl Any) {
        self.release(lifetime, name);
        self.vm.resources.kept.push((self.owner(lifetime), name.to_owned(), Box::new(resource)));
    }

    pub fn resource<T: Any>(&mut self, lifetime: Lifetime, name: &str) -> Option<&mut T> {
        let owner = self.owner(lifetime);
        self.vm.resources.kept.iter_mut().find(|it| it.0 == owner && it.1 == name)?.2.downcast_mut()
    }

    /// Drops a resource now.
    pub fn release(&mut self, lifetime: Lifetime, name: &str) {
        let owner = self.owner(lifetime);
        self.vm.resources.kept.retain(|it| it.0 != owner || it.1 != name);
    }
}

fn outcome(vm: &mut Vm, result: Result<Value, Error>) -> Attempt<Own> {
    vm.runtime.check_interrupt()?;
    vm.adopt(&result.map_err(|error| vm.backend.exchange.raise(error.message))?)
}

pub(crate) fn call_host_function(
    vm: &mut Vm,
    function: &HostFunction,
    mut places: Vec<Own>,
) -> Attempt<Own> {
    if !vm.runtime.environment.traits().storage.has_cells() {
        places.insert(0, Own::Null);
    }
    let values = places.iter().map(|it| vm.export(it)).collect::<Attempt<_>>()?;
    let mut context = Context { vm, places, values, ending: Ending::Return };
    let result = function(&mut context);
    let ending = context.ending;
    let result = outcome(vm, result)?;
    match ending {
        Ending::Return => Ok(result),
        Ending::Yield(value) => Err(TrapKind::Report { value: vm.adopt(&value)?, result }.into()),
        Ending::Suspend(answer) => {
            let poll = move |_: &mut _| {
                let is_abandoned = Arc::strong_count(&answer) == 1;
                let given = answer.lock().unwrap_or_else(PoisonError::into_inner).take();
                let given = given.or_else(|| {
                    is_abandoned.then(|| Err("the host will never finish this call".into()))
                });
                given.map_or(Ok(None), |result| Err(deferred(|vm| outcome(vm, result))))
            };
            Wait::until(None, poll).start(&mut vm.runtime)
        }
    }
}
