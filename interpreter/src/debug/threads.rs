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

/// Where names are looked up.
#[derive(Clone, Copy)]
pub enum Scope {
    /// The top level of the script that was started.
    Global,
    /// The call that is running.
    Running,
    Frame(usize),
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

    /// Up to `count` calls of `thread` from `start`, innermost first, and how many it has in all.
    pub fn frames(
        &mut self,
        thread: usize,
        start: usize,
        count: usize,
    ) -> Result<(Vec<Frame>, usize), String> {
        let mut stacks = self.stacks();
        stacks.retain(|&(it, _)| it == thread);
        if stacks.is_empty() {
            return Err(format!("there is no thread {thread}"));
        }
        let mut calls = Vec::new();
        for (_, stack) in stacks {
            for depth in 0.. {
                let Some((pc, _)) = self.with_stack(stack, |it| it.call(depth)) else { break };
                calls.extend(self.vm.place_of(pc).map(|place| (stack, depth, place)));
            }
        }
        let total = calls.len();
        let frames = calls.into_iter().skip(start).take(count).map(|(stack, depth, place)| {
            self.frames.push((stack, depth));
            Frame { id: self.frames.len(), place }
        });
        Ok((frames.collect(), total))
    }

    /// The scope of the frame that [`Self::frames`] gave this number.
    pub fn frame_scope(&self, id: usize) -> Result<Scope, String> {
        let is_known = (1..=self.frames.len()).contains(&id);
        is_known.then_some(Scope::Frame(id)).ok_or_else(|| format!("there is no frame {id}"))
    }

    /// The stack of a scope's frame, its instruction, and its first register.
    pub(super) fn frame(&mut self, scope: Scope) -> Option<(StackId, usize, usize)> {
        let (stack, depth) = match scope {
            Scope::Global => return None,
            Scope::Running => (StackId::Running, 0),
            Scope::Frame(id) => *self.frames.get(id.checked_sub(1)?)?,
        };
        self.with_stack(stack, |it| it.call(depth)).map(|(pc, window)| (stack, pc, window))
    }

    /// The top-level variables that `scope` has, if they are kept by name.
    pub(super) fn namespace(&mut self, scope: Scope) -> Rc<Map> {
        if !self.vm.runtime.environment.traits().storage.has_cells() {
            return self.vm.runtime.variables.clone();
        }
        let file = match self.frame(scope) {
            Some((StackId::Task(index), ..)) => return self.vm.tasks.queue[index].globals.clone(),
            Some((_, pc, _)) => self.vm.image.locate(pc).map(|(origin, _)| origin.file),
            None => None,
        };
        let FileIndex(file) = file.unwrap_or_default();
        self.vm.runtime.files[file as usize].clone()
    }
}
