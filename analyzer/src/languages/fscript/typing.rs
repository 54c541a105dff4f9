//! fscript's tests of values.

use crate::{Types, infer::Typing};

pub(super) struct FScriptTyping;

impl Typing for FScriptTyping {
    fn kinds_tested_by(&self, function: &str) -> Option<Types> {
        (function == "value_is_valid").then_some(Types::ANY - Types::NULL)
    }
}
