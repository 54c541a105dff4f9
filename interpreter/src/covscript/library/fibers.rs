//! Fibers: calls with stacks of their own.

use std::{cell::RefCell, mem, rc::Rc};

use super::{nothing, object};
use crate::{
    error::{Result, TrapKind, deferred, thrown},
    native::NativeFn,
    value::Value,
    vm::{Fiber, Vm},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("fiber.create", |_, args| {
        let frame = [&[args[0].plain(), Value::Unset], &args[1..]].concat();
        Err(deferred(|vm| Ok(Value::wrap(vm.fiber_for(frame)?))))
    }),
    ("fiber.resume", |_, args| {
        let fiber = args[0].clone();
        Err(deferred(move |vm| resume(vm, &fiber)))
    }),
    ("fiber.yield", |_, _| {
        Err(deferred(|vm| {
            Err(if vm.is_nested() {
                TrapKind::Yield.into()
            } else {
                thrown("only a fiber can yield")
            })
        }))
    }),
    ("fiber.return_value", |_, args| match &*progress(&args[0])?.borrow() {
        Fiber::Finished(result) => Ok(result.clone()),
        _ => Err(thrown("the fiber has not finished")),
    }),
    ("fiber.is_running", |_, args| {
        Ok(matches!(*progress(&args[0])?.borrow(), Fiber::Running).into())
    }),
    ("fiber.is_suspended", |_, args| {
        Ok(matches!(*progress(&args[0])?.borrow(), Fiber::Suspended(_)).into())
    }),
    ("fiber.is_finished", |_, args| {
        Ok(matches!(*progress(&args[0])?.borrow(), Fiber::Finished(_)).into())
    }),
];

pub(super) type Handle = Rc<RefCell<Fiber>>;

fn progress(fiber: &Value) -> Result<&RefCell<Fiber>> {
    Ok(&**object::<Handle>(fiber, "a fiber")?)
}

fn resume(vm: &mut Vm, fiber: &Value) -> Result<Value> {
    let progress = progress(fiber)?;
    let mut stack = match &mut *progress.borrow_mut() {
        Fiber::Suspended(stack) => mem::take(stack),
        Fiber::Running => return Err(thrown("the fiber is running already")),
        Fiber::Finished(_) => return Err(thrown("the fiber has finished")),
    };
    progress.replace(Fiber::Running);
    let outcome = vm.resume(&mut stack);
    progress.replace(match &outcome {
        Ok(None) => Fiber::Suspended(stack),
        Ok(Some(result)) => Fiber::Finished(result.clone()),
        Err(_) => Fiber::Finished(Value::Null),
    });
    outcome.and_then(|_| nothing(&vm.runtime))
}
