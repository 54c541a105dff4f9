//! The operators that go wrong on the device for some types of operand.

pub use super::operands::is_for_ints;
use super::{
    Notes,
    flows::Flows,
    operands::{Form, as_given, form, is_of, is_sometimes, may_be},
    version,
};
use crate::{
    Analysis, Types,
    hir::{BinaryOp, ExprId, ExprKind},
    languages::wrench::rules::{mixed_numbers, strings},
    library::Version,
    rules::{Hazard, Rule},
};

/// The hazards that the operands' types do not rule out, in the order of their expressions.
pub fn all(analysis: &Analysis) -> &[Hazard] {
    Notes::of(analysis).hazards.get_or_init(|| {
        let mut found = Vec::new();
        for (expr, _) in analysis.hir.exprs.iter() {
            find(analysis, expr, &mut found);
        }
        found
    })
}

fn find(analysis: &Analysis, expr: ExprId, found: &mut Vec<Hazard>) {
    let (op, operands, is_assignment) = match analysis.hir[expr].kind {
        ExprKind::Binary { op, left, right } => (op, [left, right], false),
        ExprKind::Assign { op: Some(op), target, value } => (op, [target, value], true),
        _ => return,
    };
    let mut finder = Finder { analysis, expr, operands, found };
    match op {
        BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply | BinaryOp::Divide
            if is_assignment =>
        {
            finder.update(op)
        }
        BinaryOp::Add => finder.join(),
        BinaryOp::Equal | BinaryOp::NotEqual => {}
        BinaryOp::EagerAnd | BinaryOp::EagerOr => finder.test(op),
        _ if op.is_comparison() => finder.test(op),
        _ => {}
    }
}

struct Finder<'a> {
    analysis: &'a Analysis,
    expr: ExprId,
    operands: [ExprId; 2],
    found: &'a mut Vec<Hazard>,
}

impl Finder<'_> {
    fn other(&self, operand: ExprId) -> ExprId {
        self.operands[usize::from(operand == self.operands[0])]
    }

    /// Whether `culprit` may have the types `own` while the other operand has `other`.
    fn may_have(&self, culprit: ExprId, [own, other]: [Types; 2]) -> bool {
        may_be(self.analysis, culprit, own) && may_be(self.analysis, self.other(culprit), other)
    }

    fn add(
        &mut self,
        rule: &'static Rule,
        culprit: ExprId,
        types: [Types; 2],
        message: &'static str,
    ) {
        if self.may_have(culprit, types) {
            let [own, other] = types;
            let in_order = if culprit == self.operands[0] { [own, other] } else { [other, own] };
            // The device only relabels the int as a float, and 0 is 0 in both.
            let spares_zero = types == INT_WITH_FLOAT;
            let Self { expr, operands, .. } = *self;
            self.found.push(Hazard {
                rule,
                message,
                types: in_order,
                spares_zero,
                expr,
                operands,
                culprit,
            });
        }
    }

    /// `level < 4.5`.
    fn test(&mut self, op: BinaryOp) {
        let [first, _] = as_given(self.analysis, op, self.operands);
        if !self.may_have(first, INT_WITH_FLOAT) || form(self.analysis, first) != Form::Variable {
            return;
        }
        let flows = Flows::of(self.analysis);
        if flows.notices_change(first, self.expr) || flows.is_left_to_host(first, self.expr) {
            let message = "testing this int against a float corrupts it on the device";
            self.add(&mixed_numbers::INT_FLOAT_ORDER, first, INT_WITH_FLOAT, message);
        }
    }

    /// `total += item`.
    fn update(&mut self, op: BinaryOp) {
        let (analysis, [target, value]) = (self.analysis, self.operands);
        if form(analysis, target) == Form::Element {
            if op == BinaryOp::Add {
                let message = "on the device, `+=` cannot join strings in an element";
                self.add(&strings::STRING_ELEMENT, target, [Types::STRING, Types::ANY], message);
                self.add(&strings::STRING_ELEMENT, target, [Types::NUMBER, Types::STRING], message);
            }
        } else if analysis.hir.name(value).is_some() && self.may_have(value, INT_WITH_FLOAT) {
            let flows = Flows::of(analysis);
            if flows.alias(analysis.hir.unwrap_parens(value)).is_some()
                && flows.notices_change(value, self.expr)
            {
                let message = "updating a float with this int corrupts the int on the device";
                self.add(&mixed_numbers::INT_FLOAT_UPDATE, value, INT_WITH_FLOAT, message);
            }
        }
    }

    /// `"T=" + value`.
    fn join(&mut self) {
        let (analysis, [left, right]) = (self.analysis, self.operands);
        if !may_be(analysis, left, Types::STRING) && !may_be(analysis, right, Types::STRING) {
            return;
        }
        for operand in self.operands {
            if version(analysis) < Version(7, 2, 2) {
                let message = "a string plus a float gives a number on the device";
                self.add(
                    &strings::STRING_PLUS_FLOAT,
                    operand,
                    [Types::FLOAT, Types::STRING],
                    message,
                );
            }
            if form(analysis, operand) == Form::Element
                && form(analysis, self.other(operand)) != Form::Element
            {
                let message = "a string in an element plus an int gives a number on the device";
                self.add(&strings::STRING_ELEMENT, operand, [Types::STRING, Types::INT], message);
            }
        }
        let is_global = |operand| {
            let operand = analysis.hir.unwrap_parens(operand);
            let variable = analysis.names.binding(operand)?;
            let is_global = analysis.names.function_around(variable).is_none();
            (form(analysis, operand) == Form::Variable).then_some(is_global)
        };
        if (is_global(left), is_global(right)) == (Some(false), Some(true)) {
            let message = "the device joins a local and a global the wrong way round";
            self.add(&strings::REVERSED_JOIN, left, [Types::STRING, Types::ANY], message);
            if !is_of(analysis, left, Types::STRING) {
                self.add(&strings::REVERSED_JOIN, left, [Types::ANY, Types::STRING], message);
            }
        }
    }
}

const INT_WITH_FLOAT: [Types; 2] = [Types::INT, Types::FLOAT];

/// Whether one operand always has the wrong type for it, and the other is seen to at times.
pub(crate) fn is_certain(analysis: &Analysis, hazard: &Hazard) -> bool {
    let side = |index: usize, has: fn(&Analysis, ExprId, Types) -> bool| {
        hazard.types[index] == Types::ANY
            || has(analysis, hazard.operands[index], hazard.types[index])
    };
    side(0, is_of) && side(1, is_sometimes) || side(1, is_of) && side(0, is_sometimes)
}
