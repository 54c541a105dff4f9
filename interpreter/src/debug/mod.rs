//! What a debugger can do with a script.
//!
//! A script that is compiled with a [`Debugger`] attached calls it before each statement. The debugger
//! stops the script by not returning.

mod evaluation;
mod hover;
mod preview;
mod stops;
mod threads;
mod variables;

use mote_analyzer::library::Item;

pub(crate) use self::stops::written_test;
use self::{evaluation::Expressions, threads::StackId, variables::Group};
pub use self::{
    preview::Extent,
    stops::{Stop, stops},
    threads::{Frame, Scope, Thread},
    variables::{Children, Variable},
};
use crate::{TraceEntry, vm::Vm};

pub trait Debugger {
    fn at_statement(&mut self, script: &mut Stopped<'_>);

    /// A call has returned, to the middle of a statement. See [`Stopped::set_stepping`].
    fn after_call(&mut self, script: &mut Stopped<'_>);

    /// The script has failed, and its frames are still there.
    fn at_failure(&mut self, script: &mut Stopped<'_>, message: &str);
}

pub(crate) struct Debugging {
    debugger: Box<dyn Debugger>,
    known: Knowledge,
}

#[derive(Default)]
struct Knowledge {
    /// The script's top-level names.
    globals: Vec<Item>,
    expressions: Expressions,
}

/// A script that stands still. The numbers of its frames and of its groups of variables hold until it goes on.
pub struct Stopped<'a> {
    vm: &'a mut Vm,
    known: &'a mut Knowledge,
    /// Each is a stack, and how far out from its innermost call.
    frames: Vec<(StackId, usize)>,
    groups: Vec<Group>,
}

/// How far a script has come, as stepping compares it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub thread: usize,
    /// The number of calls in progress, those that wait for this thread included.
    pub depth: usize,
    /// Stands for the statement, and grows within a function.
    pub address: usize,
}

impl Debugging {
    pub(crate) fn new(debugger: Box<dyn Debugger>) -> Box<Self> {
        Box::new(Self { debugger, known: Knowledge::default() })
    }
}

impl Vm {
    /// The debugger is out of the VM meanwhile, so that what it evaluates does not stop.
    pub(crate) fn debug(&mut self, tell: impl FnOnce(&mut dyn Debugger, &mut Stopped<'_>)) {
        if let Some(mut debugging) = self.debugging.take() {
            tell(
                &mut *debugging.debugger,
                &mut Stopped {
                    vm: self,
                    known: &mut debugging.known,
                    frames: Vec::new(),
                    groups: Vec::new(),
                },
            );
            self.debugging = Some(debugging);
        }
    }

    pub(crate) fn show_globals(&mut self, exports: Vec<(Item, Option<u32>)>) {
        let Some(debugging) = &mut self.debugging else { return };
        for (item, slot) in exports {
            self.exported.extend(slot.map(|slot| (item.name.clone(), slot)));
            debugging.known.globals.push(item);
        }
    }
}

impl Stopped<'_> {
    pub fn position(&self) -> Position {
        let depth =
            self.vm.nesting.callers.iter().chain([&self.vm.stack]).map(|it| it.depth()).sum();
        Position {
            thread: self.running_thread(),
            depth,
            address: self.vm.stack.call(0).map_or(0, |(pc, _)| pc),
        }
    }

    /// Chooses whether [`Debugger::after_call`] is called, which slows the script.
    pub fn set_stepping(&mut self, is_stepping: bool) {
        self.vm.runtime.is_stepping = is_stepping;
    }

    /// Where the running call stands.
    pub fn place(&self) -> Option<TraceEntry> {
        self.vm.trace().next()
    }
}
