//! Warnings that only a run can give: on the real implementation, this would go otherwise.

use std::cell::{Cell, RefCell};

use mote_analyzer::{
    Level,
    rules::{Hazard, Levels, Rule},
};
use rustc_hash::FxHashSet;

use crate::{
    bytecode::Image,
    error::{Result, TraceEntry},
    runtime::Runtime,
    value::Value,
};

#[derive(Default)]
pub(crate) struct Warnings {
    /// `None` while nobody wants warnings, as in a program that embeds mote.
    pub(crate) levels: Option<Levels>,
    /// The instruction that is running.
    pub(crate) pc: usize,
    given: RefCell<FxHashSet<(usize, &'static str)>>,
    pending: RefCell<Vec<Warning>>,
    has_pending: Cell<bool>,
    /// Several instructions can stand for one place, and one text can be compiled twice.
    shown: FxHashSet<(String, &'static str)>,
}

struct Warning {
    pc: usize,
    rule: &'static Rule,
    message: String,
}

/// Whether `operands` are such that the operation goes wrong.
#[inline(never)]
pub(crate) fn is_hit(hazard: &Hazard, operands: [&Value; 2]) -> bool {
    let is_spared = hazard.spares_zero && operands.iter().any(|it| matches!(it, Value::Int(0)));
    let mut sides = hazard.types.into_iter().zip(operands);
    sides.all(|(types, operand)| types.intersects(operand.types())) && !is_spared
}

impl Runtime {
    pub(crate) fn warns_of(&self, rule: &Rule) -> bool {
        self.level_of(rule) >= Level::Warning
    }

    fn level_of(&self, rule: &Rule) -> Level {
        self.warnings.levels.as_ref().map_or(Level::Off, |it| it.of(rule, &self.environment))
    }

    /// Warns about the running instruction, unless that has been done.
    #[cold]
    pub(crate) fn warn(&self, rule: &'static Rule, message: impl FnOnce() -> String) {
        let Warnings { levels, pc, given, pending, has_pending, .. } = &self.warnings;
        if levels.is_some() && given.borrow_mut().insert((*pc, rule.name)) {
            let message = message();
            pending.borrow_mut().push(Warning { pc: *pc, rule, message });
            has_pending.set(true);
        }
    }

    /// Shows what [`Self::warn`] has been given since the last time.
    #[inline(always)]
    pub(crate) fn show_warnings(&mut self, image: &Image) -> Result<()> {
        if self.warnings.has_pending.get() { self.show_pending(image) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn show_pending(&mut self, image: &Image) -> Result<()> {
        self.warnings.has_pending.set(false);
        for Warning { pc, rule, message } in self.warnings.pending.take() {
            let Some(place) = TraceEntry::of_instruction(image, pc) else { continue };
            let level = self.level_of(rule);
            if level >= Level::Warning
                && !place.is_silenced(rule, self.environment.language)
                && self.warnings.shown.insert((place.to_string(), rule.name))
            {
                self.host.log(&format!("{place}: {level}[{}]: {message}", rule.name))?;
            }
        }
        Ok(())
    }
}
