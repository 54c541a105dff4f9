//! Fibers: calls with stacks of their own.

use std::{cell::RefCell, mem};

use super::{nothing, object};
use crate::{
    error::{Result, TrapKind, deferred, thrown},
    native::NativeFn,
    value::Value,
    vm::{Stack, Vm},
};

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("fiber.create", |_, args| {
        let frame = [&[args[0].plain(), Value::Unset], &args[1..]].concat();
        Err(deferred(|vm| Ok(Value::wrap(Fiber(Progress::Suspended(vm.stack_for(frame)?).into())))))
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
        Progress::Finished(result) => Ok(result.clone()),
        _ => Err(thrown("the fiber has not finished")),
    }),
    ("fiber.is_running", |_, args| {
        Ok(matches!(*progress(&args[0])?.borrow(), Progress::Running).into())
    }),
    ("fiber.is_suspended", |_, args| {
        Ok(matches!(*progress(&args[0])?.borrow(), Progress::Suspended(_)).into())
    }),
    ("fiber.is_finished", |_, args| {
        Ok(matches!(*progress(&args[0])?.borrow(), Progress::Finished(_)).into())
    }),
];

pub(super) struct Fiber(RefCell<Progress>);

enum Progress {
    Suspended(Stack),
    Running,
    Finished(Value),
}

fn progress(fiber: &Value) -> Result<&RefCell<Progress>> {
    Ok(&object::<Fiber>(fiber, "a fiber")?.0)
}

fn resume(vm: &mut Vm, fiber: &Value) -> Result<Value> {
    let progress = progress(fiber)?;
    let mut stack = match &mut *progress.borrow_mut() {
        Progress::Suspended(stack) => mem::take(stack),
        Progress::Running => return Err(thrown("the fiber is running already")),
        Progress::Finished(_) => return Err(thrown("the fiber has finished")),
    };
    progress.replace(Progress::Running);
    let outcome = vm.resume(&mut stack);
    progress.replace(match &outcome {
        Ok(None) => Progress::Suspended(stack),
        Ok(Some(result)) => Progress::Finished(result.clone()),
        Err(_) => Progress::Finished(Value::Null),
    });
    outcome.and_then(|_| nothing(&vm.runtime))
}
