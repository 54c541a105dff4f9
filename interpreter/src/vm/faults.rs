//! Faults after which a script goes on.

use mote_syntax::Position;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Vm;
use crate::{
    error::{Fault, Result},
    runtime::Flagged,
};

/// A loop can make faults without end; one instruction shows only this many different ones.
const MAX_SHOWN: usize = 10;

/// The instructions that have had a fault.
#[derive(Default)]
pub(super) struct Faults(FxHashMap<usize, Site>);

struct Site {
    script: String,
    position: Position,
    shown: FxHashSet<String>,
}

impl Vm {
    /// Shows `fault` unless it has been shown for this place, and ends its instruction.
    pub(super) fn go_on_after(&mut self, Fault { message, code, result }: Fault) -> Result<()> {
        let pc = self.stack.positions().next().unwrap_or_default();
        let place = (!self.faults.0.contains_key(&pc)).then(|| self.trace().next()).flatten();
        let site = self.faults.0.entry(pc).or_insert_with(|| {
            let (script, position) = place
                .map_or((String::new(), Position { line: 0, column: 0 }), |it| {
                    (it.source.name.clone(), it.position())
                });
            Site { script, position, shown: FxHashSet::default() }
        });
        if site.shown.len() < MAX_SHOWN && site.shown.insert(message.clone()) {
            let (Position { line, column }, level) =
                (site.position, if code.is_some() { "error" } else { "warning" });
            self.runtime.host.log(&format!(
                "{}:{}:{}: {level}: {message}",
                site.script,
                line + 1,
                column + 1
            ))?;
        }
        if let Some(code) = code {
            self.runtime.flagged = Some(Flagged { code, message, position: site.position });
        }
        self.runtime.check_interrupt()?;
        self.finish_instruction(result)
    }
}
