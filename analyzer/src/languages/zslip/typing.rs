//! zSlip's tests of types.

use crate::{Constant, Types, infer::Typing};

pub(super) struct ZSlipTyping;

impl Typing for ZSlipTyping {
    fn gives_type(&self, operation: &str) -> bool {
        operation == "type"
    }

    fn kinds_named(&self, name: &Constant) -> Option<Types> {
        let kinds: Types =
            Types::ANY.iter().filter(|&it| super::values::type_of(it) == *name).collect();
        (!kinds.is_empty()).then_some(kinds)
    }
}
