//! fscript's tests of values.

use crate::{Types, infer::Typing, types::ObjectModel};

pub(super) struct FScriptTyping;

impl Typing for FScriptTyping {
    fn object_model(&self) -> ObjectModel {
        ObjectModel::Paths
    }

    fn kinds_tested_by(&self, function: &str) -> Option<Types> {
        (function == "value_is_valid").then_some(Types::ANY - Types::NULL)
    }
}
