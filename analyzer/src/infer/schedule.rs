//! Which function is walked when, and for how long.
//!
//! A function is walked at its first call, so that arguments go in and the result comes out at once.
//! Each round then walks, callees first, those that have read a slot which has grown since.

use la_arena::ArenaMap;
use mote_syntax::recurse;
use smallvec::SmallVec;

use super::Inferrer;
use crate::{
    hir::{FunctionId, Hir},
    types::SlotId,
};

const MAX_ROUNDS: u32 = 32;
/// The bound on all work, in steps for each expression and statement.
const STEPS_PER_NODE: usize = 24;
const STEPS_FOR_ANY_SCRIPT: usize = 50_000;

/// A function, or with `None` the top level.
pub(super) type Unit = Option<FunctionId>;

#[derive(Clone, Copy, Default)]
struct Progress {
    is_called: bool,
    is_stale: bool,
    is_being_walked: bool,
    /// 0 before its first walk.
    last_round: u32,
}

pub(super) struct Schedule {
    pub(super) current: Unit,
    progress: Vec<Progress>,
    /// The units that have read each slot since it last grew.
    readers: ArenaMap<SlotId, SmallVec<[Unit; 2]>>,
    /// In the order in which their first walks ended.
    walked: Vec<Unit>,
    /// Called from outside, and perhaps not walked yet.
    waiting: Vec<Unit>,
    round: u32,
    steps_left: usize,
    has_given_up: bool,
}

impl Schedule {
    pub(super) fn new(hir: &Hir) -> Self {
        Self {
            current: None,
            progress: vec![Progress::default(); hir.functions.len() + 1],
            readers: ArenaMap::default(),
            walked: Vec::new(),
            waiting: Vec::new(),
            round: 1,
            steps_left: STEPS_FOR_ANY_SCRIPT + STEPS_PER_NODE * (hir.exprs.len() + hir.stmts.len()),
            has_given_up: false,
        }
    }

    fn progress(&mut self, unit: Unit) -> &mut Progress {
        &mut self.progress[unit.map_or(0, |it| it.into_raw().into_u32() as usize + 1)]
    }

    pub(super) fn note_read(&mut self, slot: SlotId) {
        let readers = self.readers.entry(slot).or_default();
        if readers.last() != Some(&self.current) {
            readers.push(self.current);
        }
    }

    pub(super) fn note_growth(&mut self, slot: SlotId) {
        for unit in self.readers.remove(slot).unwrap_or_default() {
            self.progress(unit).is_stale = true;
        }
    }

    pub(super) fn note_call(&mut self, unit: Unit) {
        let progress = self.progress(unit);
        if !progress.is_called {
            progress.is_called = true;
            progress.is_stale = true;
            self.waiting.push(unit);
        }
    }

    pub(super) fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    /// Whether the bound is reached, so that nothing which is not cheap should be done.
    pub(super) fn is_spent(&self) -> bool {
        self.steps_left == 0
    }

    /// Whether this is the last round, in which every slot counts as unknown.
    pub(super) fn has_given_up(&self) -> bool {
        self.has_given_up
    }
}

impl Inferrer<'_> {
    pub(super) fn walk_until_settled(&mut self) {
        self.walk(None);
        while self.schedule.round < MAX_ROUNDS && !self.schedule.is_spent() {
            self.finish_round();
            if !self.schedule.progress.iter().any(|it| it.is_stale) && !self.walk_uncalled() {
                return;
            }
            self.schedule.round += 1;
        }
        self.give_up();
    }

    fn finish_round(&mut self) {
        for index in 0..self.schedule.walked.len() {
            self.walk(self.schedule.walked[index]);
        }
        while !self.schedule.waiting.is_empty() {
            for unit in std::mem::take(&mut self.schedule.waiting) {
                self.walk(unit);
            }
        }
    }

    /// Takes each function that nothing is seen to call as called with anything; tells if there was one.
    fn walk_uncalled(&mut self) -> bool {
        let mut has_found = false;
        // A caller mostly stands after what it calls, and always ends after a function inside it.
        for (function, _) in self.hir.functions.iter().rev() {
            if !self.schedule.progress(Some(function)).is_called {
                self.call_from_outside(function);
                self.walk(Some(function));
                has_found = true;
            }
        }
        has_found
    }

    fn give_up(&mut self) {
        self.schedule.has_given_up = true;
        self.schedule.steps_left = 0;
        self.schedule.round += 1;
        self.forget_all_but_constants();
        let functions = self.hir.functions.iter().map(|(id, _)| Some(id));
        for unit in std::iter::once(None).chain(functions) {
            self.schedule.progress(unit).is_stale = true;
            self.walk(unit);
        }
    }

    /// Walks `unit`, unless that would tell nothing new or has been done in this round.
    pub(super) fn walk(&mut self, unit: Unit) {
        self.schedule.note_call(unit);
        let round = self.schedule.round;
        let progress = self.schedule.progress(unit);
        if !progress.is_stale || progress.is_being_walked || progress.last_round == round {
            return;
        }
        let is_first = progress.last_round == 0;
        *progress =
            Progress { is_called: true, is_stale: false, is_being_walked: true, last_round: round };

        let caller = std::mem::replace(&mut self.schedule.current, unit);
        let was_reachable = std::mem::replace(&mut self.is_reachable, true);
        let was_in_handler = std::mem::replace(&mut self.is_in_handler, false);
        let start = self.locals.mark();
        recurse(|| match unit {
            Some(function) => self.function_body(function),
            None => self.statements(&self.hir.main),
        });
        self.locals.undo(start);
        self.is_reachable = was_reachable;
        self.is_in_handler = was_in_handler;
        self.schedule.current = caller;

        self.schedule.progress(unit).is_being_walked = false;
        if is_first {
            self.schedule.walked.push(unit);
        }
        self.expose_lost_shapes();
    }
}
