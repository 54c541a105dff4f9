//! Operations that may have to call a struct's hook, such as `equal` or `to_string`.
//!
//! The dispatch loop cannot be entered again from within. So such an operation is tried there
//! without hooks; if it comes upon one, it starts over outside the loop. It must change nothing
//! before its last hook.

use mote_syntax::recurse;

use super::structs;
use crate::{
    error::{Result, TrapKind, deferred},
    runtime::Runtime,
    value::Value,
    vm::Vm,
};

/// How deep a value may nest where it is copied, compared or printed.
const MAX_DEPTH: u32 = 10_000;

enum Access<'a> {
    Runtime(&'a Runtime),
    Vm(&'a mut Vm),
}

pub(super) struct Hooks<'a> {
    access: Access<'a>,
    depth: u32,
}

#[inline]
pub(super) fn with_hooks(
    runtime: &Runtime,
    args: &[Value],
    work: impl Fn(&mut Hooks<'_>, &[Value]) -> Result<Value> + 'static,
) -> Result<Value> {
    match work(&mut Hooks::without(runtime), args) {
        Err(trap) if matches!(*trap.0, TrapKind::NeedsVm) => {
            let args = args.to_vec();
            Err(deferred(move |vm| work(&mut Hooks::of(vm), &args)))
        }
        outcome => outcome,
    }
}

/// `None` if `attempt` has come upon a hook.
pub(super) fn unless_hooked<T>(attempt: Result<T>) -> Result<Option<T>> {
    match attempt {
        Err(trap) if matches!(*trap.0, TrapKind::NeedsVm) => Ok(None),
        other => other.map(Some),
    }
}

impl<'a> Hooks<'a> {
    pub(super) fn without(runtime: &'a Runtime) -> Self {
        Self { access: Access::Runtime(runtime), depth: 0 }
    }

    pub(super) fn of(vm: &'a mut Vm) -> Self {
        Self { access: Access::Vm(vm), depth: 0 }
    }

    pub(super) fn runtime(&self) -> &Runtime {
        match &self.access {
            Access::Runtime(runtime) => runtime,
            Access::Vm(vm) => &vm.runtime,
        }
    }

    pub(super) fn vm(&mut self) -> Result<&mut Vm> {
        match &mut self.access {
            Access::Runtime(_) => Err(TrapKind::NeedsVm.into()),
            Access::Vm(vm) => Ok(vm),
        }
    }

    /// The result of the method `name`, if `object` is a struct that has one.
    pub(super) fn call(
        &mut self,
        object: &Value,
        name: &str,
        args: &[Value],
    ) -> Result<Option<Value>> {
        let Some(hook) = structs::hook(object, name) else { return Ok(None) };
        self.vm()?.call_value([&[hook, object.clone()], args].concat()).map(Some)
    }

    /// Does `work` on the inside of a container.
    pub(super) fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(format!(
                "this value nests more than {MAX_DEPTH} deep; does it hold itself?"
            )
            .into());
        }
        self.runtime().check_interrupt()?;
        self.runtime().after_allocation()?;
        self.depth += 1;
        let outcome = recurse(|| work(self));
        self.depth -= 1;
        outcome
    }
}
