//! Expressions in which the device gives an operator the wrong operands.
//!
//! Operands that are computed in an [earlier pass](super::order) wait on the stack, and are swapped
//! to its top when their operator comes. Where two must be fetched at once, the compiler loses track
//! of what lies where. So `a[0] / a[1] + a[2] / a[3]` divides `a[3]` by `a[2]`.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    operands::{is_of, is_plain_variable, text},
    order::{commutes, is_atom, level},
};
use crate::{
    Analysis, Types,
    hir::{BinaryOp, ExprId, ExprKind, Hir, UnaryOp},
};

/// Fewer operators never have three operands waiting.
const FEWEST_OPERATORS: usize = 5;

/// A longer expression is not looked at, since the work grows with the square.
const MOST_OPERATORS: usize = 500;

/// The operands of `expr` that are outside any bracket.
pub(crate) fn open_operands(hir: &Hir, expr: ExprId) -> [Option<ExprId>; 2] {
    match hir[expr].kind {
        ExprKind::Binary { op: BinaryOp::Exists | BinaryOp::Remove, left: only, .. }
        | ExprKind::Index { object: only, .. }
        | ExprKind::Member { object: only, .. }
        | ExprKind::Step { target: only, .. }
        | ExprKind::Unary { operand: only, .. } => [Some(only), None],
        ExprKind::Binary { left, right, .. }
        | ExprKind::Assign { target: left, value: right, .. } => [Some(left), Some(right)],
        _ => [None, None],
    }
}

/// The operators of `root` that are outside any bracket, and outside those that `is_enclosed`.
pub(crate) fn operators(
    hir: &Hir,
    root: ExprId,
    is_enclosed: &dyn Fn(ExprId) -> bool,
) -> Vec<ExprId> {
    let (mut todo, mut found) = (vec![root], Vec::new());
    while let Some(expr) = todo.pop() {
        if let [Some(first), second] = open_operands(hir, expr)
            && (expr == root || !is_enclosed(expr))
        {
            found.push(expr);
            todo.push(first);
            todo.extend(second);
        }
    }
    found
}

/// Whether the device computes something else for `root`, were there parentheses around each part
/// that `is_enclosed`.
pub(crate) fn is_scrambled(
    analysis: &Analysis,
    root: ExprId,
    is_enclosed: &dyn Fn(ExprId) -> bool,
) -> bool {
    let hir = &analysis.hir;
    let mut operators = operators(hir, root, is_enclosed);
    if !(FEWEST_OPERATORS..=MOST_OPERATORS).contains(&operators.len()) {
        return false;
    }
    operators.sort_by_key(|&it| turn(hir, it));
    let mut stack = Stack { analysis, believed: Vec::new(), actual: Vec::new() };
    let mut meant = FxHashMap::default();
    for &operator in &operators {
        let value_of =
            |it: ExprId| meant.get(&it).copied().unwrap_or_else(|| token(text(analysis, it)));
        let [Some(left), right] = open_operands(hir, operator) else { continue };
        let (should, does) = match right {
            Some(right) => {
                let commutes =
                    matches!(hir[operator].kind, ExprKind::Binary { op, .. } if commutes(op));
                let given = stack.fetch_two([left, right], commutes);
                (
                    apply(analysis, operator, [left, right].map(value_of)),
                    apply(analysis, operator, given),
                )
            }
            None => {
                let own = text(analysis, operator);
                (token((own, value_of(left))), token((own, stack.fetch(left))))
            }
        };
        meant.insert(operator, should);
        stack.push(operator, does);
    }
    stack.actual.last() != meant.get(&root)
}

/// The `-3` in `-(a - b) * -3`. The compiler negates that once more, in place of `a - b`: it does not
/// see its own instruction for two variables, or for a variable's member.
pub(crate) fn negated_twice(analysis: &Analysis, root: ExprId) -> Option<ExprId> {
    let hir = &analysis.hir;
    let negated = |expr: ExprId| match hir[expr].kind {
        ExprKind::Unary { op: UnaryOp::Negate, operand } => Some(operand),
        _ => None,
    };
    let is_unseen = |operand: ExprId| match hir[hir.unwrap_parens(operand)].kind {
        ExprKind::Binary {
            op: BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Divide,
            left,
            right,
        } => is_plain_variable(analysis, left) && is_plain_variable(analysis, right),
        ExprKind::Member { .. } => is_atom(hir, operand),
        _ => false,
    };
    let mut prefixes = operators(hir, root, &|_| false);
    prefixes.retain(|&it| matches!(hir[it].kind, ExprKind::Unary { .. }));
    prefixes.sort_by_key(|&it| turn(hir, it));
    let pair = prefixes.array_windows().find(|&&[first, second]| {
        negated(first).is_some_and(|it| is_atom(hir, it) && analysis.fact(it).constant.is_some())
            && negated(second).is_some_and(is_unseen)
    });
    pair.map(|&[first, _]| first)
}

/// Orders operators as the compiler comes to them. Prefixes and `=` go from the right.
fn turn(hir: &Hir, operator: ExprId) -> (Option<u8>, i64) {
    let range = hir[operator].range;
    let first_end = open_operands(hir, operator)[0].map_or(range.end(), |it| hir[it].range.end());
    let is_from_right =
        first_end == range.end() || matches!(hir[operator].kind, ExprKind::Assign { .. });
    let position = if is_from_right {
        -i64::from(u32::from(range.start()))
    } else {
        u32::from(first_end).into()
    };
    (level(hir, operator), position)
}

/// A number that stands for a value. Two computations agree if their tokens do.
type Token = u64;

fn token(of: impl std::hash::Hash) -> Token {
    FxBuildHasher.hash_one(FxBuildHasher.hash_one(of).rotate_left(29) ^ 1)
}

/// Computes with tokens so that another order gives the same token wherever it gives the same value,
/// as it does in `a + b + c`.
fn apply(analysis: &Analysis, operator: ExprId, [left, right]: [Token; 2]) -> Token {
    match analysis.hir[operator].kind {
        ExprKind::Binary { op, .. } => match op {
            BinaryOp::Add if !is_of(analysis, operator, Types::STRING) => left.wrapping_add(right),
            BinaryOp::Subtract => left.wrapping_sub(right),
            BinaryOp::Multiply => left.wrapping_mul(right),
            BinaryOp::BitAnd | BinaryOp::EagerAnd => left & right,
            BinaryOp::BitOr | BinaryOp::EagerOr => left | right,
            BinaryOp::BitXor => left ^ right,
            BinaryOp::Equal | BinaryOp::NotEqual => {
                token((op.symbol(), left.min(right), left.max(right)))
            }
            _ => token((op.symbol(), left, right)),
        },
        _ => token((operator, left, right)),
    }
}

/// The waiting operands. The top is last.
struct Stack<'a> {
    analysis: &'a Analysis,
    /// Where the compiler takes each to be.
    believed: Vec<ExprId>,
    actual: Vec<Token>,
}

fn swap<T>(stack: &mut [T], depths: [usize; 2]) {
    let [first, second] = depths.map(|it| stack.len() - 1 - it);
    stack.swap(first, second);
}

impl Stack<'_> {
    fn push(&mut self, operand: ExprId, value: Token) {
        self.believed.push(operand);
        self.actual.push(value);
    }

    fn depth(&self, operand: ExprId) -> Option<usize> {
        self.believed.iter().rev().position(|&it| it == operand)
    }

    fn pop(&mut self) -> Token {
        self.believed.pop();
        self.actual.pop().unwrap_or_default()
    }

    fn raise(&mut self, depth: usize) {
        swap(&mut self.believed, [0, depth]);
        swap(&mut self.actual, [0, depth]);
    }

    /// What the device takes for `operand`. One that is not waiting is loaded now.
    fn fetch(&mut self, operand: ExprId) -> Token {
        let Some(depth) = self.depth(operand) else { return token(text(self.analysis, operand)) };
        self.raise(depth);
        self.pop()
    }

    fn fetch_two(&mut self, [left, right]: [ExprId; 2], commutes: bool) -> [Token; 2] {
        match (self.depth(left), self.depth(right)) {
            (None, _) | (_, None) => return [self.fetch(left), self.fetch(right)],
            (Some(other), Some(1)) => self.raise(other),
            (Some(1), Some(other)) if commutes => self.raise(other),
            (Some(1), Some(0)) => self.raise(1),
            (Some(of_left), Some(of_right)) => {
                swap(&mut self.actual, [0, of_left]);
                swap(&mut self.actual, [1, if commutes { of_right } else { of_right.max(1) }]);
                swap(&mut self.believed, [0, of_right]);
                swap(&mut self.believed, [0, 1]);
                let of_left = self.depth(left).unwrap_or_default();
                swap(&mut self.believed, [0, of_left]);
            }
        }
        [self.pop(), self.pop()]
    }
}
