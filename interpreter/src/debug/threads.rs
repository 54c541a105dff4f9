//! Tasks and fibers as threads, and their calls.

use std::rc::Rc;

use super::Stopped;
use crate::{
    TraceEntry,
    bytecode::FileIndex,
    value::Map,
    vm::{Fiber, Stack},
};

/// Tasks are numbered from 1, and fibers from this.
const FIRST_FIBER: usize = 1_000_000;

pub struct Thread {
    pub id: usize,
    pub name: String,
}

pub struct Frame {
    pub id: usize,
    pub place: TraceEntry,
}

#[derive(Clone, Copy)]
pub(super) enum StackId {
    Running,
    Caller(usize),
    Task(usize),
    Fiber(usize),
}

impl Stopped<'_> {
    pub(super) fn with_stack<T>(
        &mut self,
        id: StackId,
        look: impl FnOnce(&mut Stack) -> Option<T>,
    ) -> Option<T> {
        match id {
            StackId::Running => look(&mut self.vm.stack),
            StackId::Caller(index) => look(self.vm.nesting.callers.get_mut(index)?),
            StackId::Task(index) => look(&mut self.vm.tasks.queue.get_mut(index)?.stack),
            StackId::Fiber(index) => {
                if let Fiber::Suspended(stack) = &mut *self.vm.fibers[index].upgrade()?.borrow_mut()
                {
                    look(stack)
                } else {
                    None
                }
            }
        }
    }

    pub(super) fn running_thread(&self) -> usize {
        let fiber = [&self.vm.stack]
            .into_iter()
            .chain(self.vm.nesting.callers.iter().rev())
            .find_map(|it| it.fiber);
        fiber.map_or(self.vm.tasks.running.id + 1, |it| FIRST_FIBER + it)
    }

    /// Every stack with its thread, a thread's innermost first. A hook has a stack of its own, in its caller's thread.
    fn stacks(&self) -> Vec<(usize, StackId)> {
        let (vm, mut thread) = (&*self.vm, self.vm.tasks.running.id + 1);
        let nested = vm
            .nesting
            .callers
            .iter()
            .enumerate()
            .map(|(index, it)| (it, StackId::Caller(index)))
            .chain([(&vm.stack, StackId::Running)]);
        let mut stacks: Vec<_> = nested
            .map(|(stack, id)| {
                thread = stack.fiber.map_or(thread, |it| FIRST_FIBER + it);
                (thread, id)
            })
            .collect();
        stacks.reverse();
        stacks.extend(
            vm.tasks
                .queue
                .iter()
                .enumerate()
                .map(|(index, it)| (it.identity.id + 1, StackId::Task(index))),
        );
        let is_suspended = |&index: &usize| {
            vm.fibers[index].upgrade().is_some_and(|it| matches!(*it.borrow(), Fiber::Suspended(_)))
        };
        stacks.extend(
            (0..vm.fibers.len())
                .filter(is_suspended)
                .map(|index| (FIRST_FIBER + index, StackId::Fiber(index))),
        );
        stacks
    }

    pub fn is_fiber(&self, thread: usize) -> bool {
        thread >= FIRST_FIBER
    }

    pub fn threads(&self) -> Vec<Thread> {
        let mut ids: Vec<_> = self.stacks().into_iter().map(|(id, _)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        let tasks =
            || self.vm.tasks.queue.iter().map(|it| &it.identity).chain([&self.vm.tasks.running]);
        let name =
            |id: usize| match tasks().find(|it| it.id + 1 == id).and_then(|it| it.alias.clone()) {
                Some(alias) => alias,
                None if id == 1 => "main".to_owned(),
                None if id < FIRST_FIBER => format!("task {}", id - 1),
                None => format!("fiber {}", id - FIRST_FIBER + 1),
            };
        ids.into_iter().map(|id| Thread { id, name: name(id) }).collect()
    }

    /// Up to `most` calls of `thread`, innermost first.
    pub fn frames(&mut self, thread: usize, most: usize) -> Vec<Frame> {
        let mut frames = Vec::new();
        for (_, stack) in self.stacks().into_iter().filter(|&(it, _)| it == thread) {
            for depth in 0.. {
                let Some((pc, _)) =
                    self.with_stack(stack, |it| it.call(depth)).filter(|_| frames.len() < most)
                else {
                    break;
                };
                if let Some(place) = self.vm.place_of(pc) {
                    self.frames.push((stack, depth));
                    frames.push(Frame { id: self.frames.len(), place });
                }
            }
        }
        frames
    }

    /// The stack of a frame, its instruction, and its first register. Without a number it is the running one.
    pub(super) fn frame(&mut self, id: Option<usize>) -> Option<(StackId, usize, usize)> {
        let (stack, depth) = id.map_or(Some((StackId::Running, 0)), |id| {
            self.frames.get(id.checked_sub(1)?).copied()
        })?;
        self.with_stack(stack, |it| it.call(depth)).map(|(pc, window)| (stack, pc, window))
    }

    /// The top-level variables that the code at `pc` has, if they are kept by name.
    pub(super) fn namespace(&self, stack: StackId, pc: usize) -> Rc<Map> {
        let FileIndex(file) =
            self.vm.image.locate(pc).map(|(origin, _)| origin.file).unwrap_or_default();
        match stack {
            _ if !self.vm.runtime.environment.traits().has_cells => &self.vm.runtime.variables,
            StackId::Task(index) => &self.vm.tasks.queue[index].globals,
            _ => &self.vm.runtime.files[file as usize],
        }
        .clone()
    }
}
