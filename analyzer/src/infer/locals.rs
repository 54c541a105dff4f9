//! What each variable holds where the walk stands.
//!
//! Every change is logged, so that a branch costs what it changes, however many variables there are.

use la_arena::ArenaMap;

use super::{Inferrer, schedule::Unit};
use crate::{hir::BindingId, types::Type};

/// The variables that one way through the code has changed. `None` is whatever the slot holds.
pub(super) type Changes = Vec<(BindingId, Option<Type>)>;

/// A place in the log.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

#[derive(Default)]
pub(super) struct Locals {
    /// Each with the unit that it holds for: a callee is walked in the middle of its caller.
    known: ArenaMap<BindingId, Option<(Unit, Type)>>,
    log: Vec<(BindingId, Option<(Unit, Type)>)>,
}

impl Locals {
    pub(super) fn mark(&self) -> Mark {
        Mark(self.log.len())
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        for (binding, old) in self.log.drain(mark.0..).rev() {
            self.known[binding] = old;
        }
    }
}

impl Inferrer<'_> {
    pub(super) fn local(&self, binding: BindingId) -> Option<Type> {
        let (unit, ty) = (*self.locals.known.get(binding)?)?;
        (unit == self.schedule.current && !self.schedule.is_spent()).then_some(ty)
    }

    pub(super) fn set_local(&mut self, binding: BindingId, ty: Option<Type>) {
        if ty != self.local(binding) && !self.schedule.is_spent() {
            let new = ty.map(|it| (self.schedule.current, it));
            let old = self.locals.known.insert(binding, new).flatten();
            self.locals.log.push((binding, old));
        }
    }

    pub(super) fn changes_since(&mut self, mark: Mark) -> Changes {
        if self.schedule.is_spent() {
            return Changes::new();
        }
        let mut changed: Vec<_> = self.locals.log[mark.0..].iter().map(|it| it.0).collect();
        self.schedule.spend(changed.len());
        changed.sort_unstable();
        changed.dedup();
        changed.into_iter().map(|it| (it, self.local(it))).collect()
    }

    /// Goes on from any one of `ways`.
    pub(super) fn merge(&mut self, ways: Vec<Changes>) {
        let count = ways.len();
        let mut all = ways.concat();
        all.sort_by_key(|&(binding, _)| binding);
        for changes in all.chunk_by(|a, b| a.0 == b.0) {
            let binding = changes[0].0;
            let unchanged = (changes.len() < count).then(|| self.local(binding));
            let mut each = changes.iter().map(|it| it.1).chain(unchanged);
            let merged = each.try_fold(Type::NOTHING, |all, it| Some(self.join(all, it?)));
            self.set_local(binding, merged);
        }
    }
}
