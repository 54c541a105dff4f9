//! What the real wrench makes of a script, as far as that decides where it goes wrong.
//!
//! The rules and the interpreter both read this. It describes the default build of 7.2.1.

pub(super) mod calls;
pub(super) mod flows;
pub mod format;
pub mod hazards;
pub(super) mod operands;
pub mod order;
mod paths;
pub(super) mod shuffles;
pub(super) mod size;
pub mod stack;

use std::sync::OnceLock;

use crate::{
    Analysis,
    library::{Build, Version},
    rules::Hazard,
};

/// The version that a host has unless its description names another.
const USUAL_VERSION: Version = Version(7, 2, 1);

/// What is worked out once for a script, when a rule first needs it.
#[derive(Default)]
struct Notes {
    flows: OnceLock<flows::Tables>,
    hazards: OnceLock<Vec<Hazard>>,
}

impl Notes {
    fn of(analysis: &Analysis) -> &Self {
        analysis.notes()
    }
}

/// Whether a division by zero stops the script. Before 6.0.5 the processor saw to that.
pub fn traps_division(build: &Build) -> bool {
    build.traps_division || build.version.is_some_and(|it| it < Version(6, 0, 5))
}

pub(super) fn version(analysis: &Analysis) -> Version {
    analysis.library().build().version.unwrap_or(USUAL_VERSION)
}
