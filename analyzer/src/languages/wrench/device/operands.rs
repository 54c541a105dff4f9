//! What an operand is on the device's stack. Many operators work for some forms only.

use super::{
    flows::Flows,
    order::{self, is_atom},
};
use crate::{
    Analysis, Types,
    hir::{BinaryOp, ExprId, ExprKind},
    resolve::SymbolKind,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Value,
    /// A reference to a variable or to a struct's member: `n`, `point.x`.
    Variable,
    /// A container and a position in it: `a[i]`, `table.key`, `queue::peek(q)`.
    Element,
}

pub(crate) fn form(analysis: &Analysis, expr: ExprId) -> Form {
    let Analysis { hir, names, .. } = analysis;
    let expr = hir.unwrap_parens(expr);
    match &hir[expr].kind {
        ExprKind::Name(_) => match names.binding(expr).map(|it| &names.symbols[it]) {
            Some(symbol) if !symbol.is_constant && !is_function(symbol.kind) => Form::Variable,
            _ => Form::Value,
        },
        ExprKind::Member { object, name } if is_instance(analysis, *object, &name.text) => {
            Form::Variable
        }
        ExprKind::Member { .. } => Form::Element,
        ExprKind::Index { .. } if matches!(hir[hir.root_of(expr)].kind, ExprKind::Name(_)) => {
            Form::Element
        }
        ExprKind::Call { .. } => match library_function(analysis, expr) {
            Some("list::peek" | "queue::peek" | "stack::peek") => Form::Element,
            _ => Form::Value,
        },
        _ => Form::Value,
    }
}

/// Whether `expr` is a variable named alone: `n`, but not `point.x` or a constant.
pub(crate) fn is_plain_variable(analysis: &Analysis, expr: ExprId) -> bool {
    analysis.hir.name(expr).is_some() && form(analysis, expr) == Form::Variable
}

fn is_function(kind: SymbolKind) -> bool {
    matches!(kind, SymbolKind::Function(_))
}

/// Whether `object` in `object.member` is a struct rather than a hash table.
fn is_instance(analysis: &Analysis, object: ExprId, member: &smol_str::SmolStr) -> bool {
    let Analysis { hir, names, .. } = analysis;
    let seen = analysis.type_of(object).kinds;
    if seen.intersects(Types::STRUCT | Types::MAP) {
        return seen.contains(Types::STRUCT);
    }
    let mut structs = hir.functions.iter().filter(|&(id, _)| names.is_constructed(id));
    structs.any(|(id, _)| names.member_named(id, member).is_some())
}

/// The text of `expr`, to be shown, compared or written once more.
pub(crate) fn text(analysis: &Analysis, expr: ExprId) -> &str {
    &analysis.text[analysis.hir[expr].range]
}

/// The name of the function of wrench's own library that `call` calls.
pub(crate) fn library_function(analysis: &Analysis, call: ExprId) -> Option<&str> {
    analysis.library_callee(call).filter(|it| it.is_built_in).map(|it| it.name.as_str())
}

/// Whether `expr` is seen to have a value, and only values of the `wanted` types.
pub(crate) fn is_of(analysis: &Analysis, expr: ExprId, wanted: Types) -> bool {
    let only = |kinds: Types| !kinds.is_empty() && wanted.contains(kinds);
    only(analysis.fact(expr).types) || analysis.type_of(expr).all_kinds().is_some_and(only)
}

/// As [`is_of`], but a variable need only be seen to have one of the `wanted` types on some path.
/// The 0 that it may start with does not count.
pub(crate) fn is_sometimes(analysis: &Analysis, expr: ExprId, wanted: Types) -> bool {
    let hir = &analysis.hir;
    let is_wanted = |value: ExprId| {
        let given = if let ExprKind::Assign { op: None, value, .. } = hir[value].kind {
            value
        } else {
            value
        };
        is_of(analysis, value, wanted) && analysis.truth(given) != Some(false)
    };
    is_of(analysis, expr, wanted)
        || analysis.type_of(expr).kinds.intersects(wanted)
            && hir.name(expr).is_some()
            && Flows::of(analysis).can_hold(hir.unwrap_parens(expr), is_wanted)
}

/// Whether `expr` can have a value of the `wanted` types.
pub(crate) fn may_be(analysis: &Analysis, expr: ExprId, wanted: Types) -> bool {
    let likely = analysis.type_of(expr).all_kinds().unwrap_or(Types::ANY);
    (analysis.fact(expr).types & likely).intersects(wanted)
}

/// The operands in the order in which the device's routine for `op` gets them. To save a swap, its
/// compiler turns `x * 2 < n` into `n > x * 2`.
pub(crate) fn as_given(
    analysis: &Analysis,
    op: BinaryOp,
    [left, right]: [ExprId; 2],
) -> [ExprId; 2] {
    let hir = &analysis.hir;
    let is_turned = if order::commutes(op) {
        !order::loads_right_first(hir, op, left, right)
    } else {
        let is_literal_and_variable =
            analysis.fact(left).constant.is_some() && hir.name(right).is_some();
        op.is_comparison()
            && is_atom(hir, right)
            && (!is_atom(hir, left) || is_literal_and_variable)
    };
    if is_turned { [right, left] } else { [left, right] }
}

/// Whether the device has `op` for ints alone.
pub fn is_for_ints(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Remainder | BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight)
}
