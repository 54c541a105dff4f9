//! Operations that go wrong on a device for some types of operand only.

use super::Rule;
use crate::{Types, hir::ExprId};

/// `check` reports one whose types are known, and `run` watches the operands of each.
#[derive(Clone, Debug)]
pub struct Hazard {
    pub rule: &'static Rule,
    pub message: &'static str,
    /// It goes wrong if the left operand has one of the first types, and the right one of the second.
    pub types: [Types; 2],
    /// Whether it does no harm if an operand is the int 0.
    pub spares_zero: bool,
    /// A binary operation or a compound assignment.
    pub expr: ExprId,
    pub operands: [ExprId; 2],
    /// The operand that a fix would change.
    pub(crate) culprit: ExprId,
}
