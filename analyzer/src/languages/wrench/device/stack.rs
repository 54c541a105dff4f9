//! How many slots of the device's stack a script takes.
//!
//! A call holds its parameters, its locals and the way back. An expression holds the operands that
//! wait for their operator. The count of those can be one or two off.

use mote_syntax::{TextRange, recurse};
use rustc_hash::FxHashMap;

use super::{calls, order::loads_right_first};
use crate::{
    Analysis,
    hir::{ExprId, ExprKind, FunctionId},
    library::Build,
    resolve::SymbolKind,
};

const USUAL_SIZE: usize = 64;

/// wrench's own check for an overflow keeps this many slots free.
const MARGIN: usize = 2;

pub fn size(build: &Build) -> usize {
    build.stack_size.map_or(USUAL_SIZE, |it| it.get().into())
}

pub fn overflows(slots: usize, build: &Build) -> bool {
    slots + MARGIN >= size(build)
}

pub struct Usage {
    /// What each call of a script's function holds, by its range: the caller's waiting operands,
    /// and the callee's frame.
    pub calls: FxHashMap<TextRange, usize>,
    /// The most that an expression of each function needs, or of the top level, with that expression.
    pub(crate) working: FxHashMap<Option<FunctionId>, (usize, ExprId)>,
}

impl Usage {
    pub fn new(analysis: &Analysis) -> Self {
        let hir = &analysis.hir;
        let mut is_operand = vec![false; hir.exprs.len()];
        let position = |expr: ExprId| expr.into_raw().into_u32() as usize;
        for expr in hir.exprs.values() {
            expr.kind.for_each_operand(|it| is_operand[position(it)] = true);
        }
        let mut counter = Counter { analysis, calls: Vec::new() };
        let mut working = FxHashMap::default();
        for (id, expr) in hir.exprs.iter().filter(|&(id, _)| !is_operand[position(id)]) {
            let needed = counter.count(id, 0);
            let most = working.entry(hir.function_at(expr.range)).or_insert((needed, id));
            *most = (*most).max((needed, id));
        }
        let frames: FxHashMap<_, _> =
            hir.functions.iter().map(|(id, _)| (id, frame(analysis, id))).collect();
        let calls = counter.calls.into_iter();
        let calls =
            calls.map(|(call, callee, waiting)| (hir[call].range, waiting + frames[&callee]));
        Self { calls: calls.collect(), working }
    }
}

/// The slots that a call of `function` holds until it returns.
pub(crate) fn frame(Analysis { names, .. }: &Analysis, function: FunctionId) -> usize {
    let declared = names.scopes[names.function_scopes[function]].bindings.iter();
    let variables = declared.map(|&it| &names.symbols[it]).filter(|it| {
        !it.is_constant && matches!(it.kind, SymbolKind::Variable | SymbolKind::Parameter)
    });
    variables.count() + 1
}

struct Counter<'a> {
    analysis: &'a Analysis,
    /// Each call of a script's function, with the number of operands that wait for it.
    calls: Vec<(ExprId, FunctionId, usize)>,
}

impl Counter<'_> {
    /// The most slots in use while `expr` runs, given that `waiting` are before.
    fn count(&mut self, expr: ExprId, waiting: usize) -> usize {
        let hir = &self.analysis.hir;
        if let Some(callee) = calls::callee(self.analysis, expr) {
            self.calls.push((expr, callee, waiting));
        }
        let is_name = |it: ExprId| matches!(hir[it].kind, ExprKind::Name(_));
        recurse(|| match hir[expr].kind {
            // One instruction does all of `a + b` or `a[i]`.
            ExprKind::Binary { left, right, .. }
            | ExprKind::Index { object: left, index: right }
                if is_name(left) && is_name(right) =>
            {
                waiting + 1
            }
            ExprKind::Binary { op, left, right } if loads_right_first(hir, op, left, right) => {
                self.in_turn(&[right, left], waiting)
            }
            ExprKind::Binary { left, right, .. }
            | ExprKind::Index { object: left, index: right } => {
                self.in_turn(&[left, right], waiting)
            }
            ExprKind::Assign { op: None, target, value } if is_name(target) => {
                self.count(value, waiting)
            }
            ExprKind::Assign { target, value, .. } if is_name(target) => {
                self.in_turn(&[value, target], waiting)
            }
            ExprKind::Assign { target, value, .. } => self.in_turn(&[target, value], waiting),
            ExprKind::Call { ref args, .. } => self.in_turn(args, waiting),
            ExprKind::New { ref args, .. } => self.in_turn(args, waiting),
            ref other => {
                // In `{a, b}` the container waits for one item at a time.
                let own = usize::from(matches!(other, ExprKind::Array(_) | ExprKind::Map(_)));
                let mut most = waiting + 1;
                other.for_each_operand(|it| most = most.max(self.count(it, waiting + own)));
                most
            }
        })
    }

    /// As [`Self::count`], for operands each of which waits for the later ones.
    fn in_turn(&mut self, operands: &[ExprId], waiting: usize) -> usize {
        let each = operands.iter().enumerate().map(|(index, &it)| self.count(it, waiting + index));
        each.max().unwrap_or(waiting + 1)
    }
}
