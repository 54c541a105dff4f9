//! About how many bytes of bytecode the device's compiler makes of each part of a script.

use mote_syntax::{TextRange, TextSize};

use crate::{
    Analysis, Constant, Number,
    hir::{ExprKind, StmtKind},
};

/// What a function's entry in the table at the start of the bytecode takes.
pub(crate) const FUNCTION_ENTRY: usize = 11;

/// Each place where code starts, with the size of all code before it.
pub(crate) struct Sizes(Vec<(TextSize, usize)>);

impl Sizes {
    pub(crate) fn new(Analysis { hir, .. }: &Analysis) -> Self {
        let exprs = hir.exprs.values().map(|it| (it.range.start(), of_expr(&it.kind)));
        let stmts = hir.stmts.values().map(|it| (it.range.start(), of_statement(&it.kind)));
        let mut parts: Vec<_> = exprs.chain(stmts).collect();
        parts.sort_unstable();
        parts.push((TextSize::new(u32::MAX), 0));
        let mut before = 0;
        for (_, size) in &mut parts {
            before += std::mem::replace(size, before);
        }
        Self(parts)
    }

    pub(crate) fn of(&self, range: TextRange) -> usize {
        let before = |offset| self.0[self.0.partition_point(|&(start, _)| start < offset)].1;
        before(range.end()) - before(range.start())
    }
}

/// The size without the operands.
fn of_expr(expr: &ExprKind) -> usize {
    match expr {
        ExprKind::Literal(text) if let Some(bytes) = text.bytes() => 3 + bytes.len(),
        &ExprKind::Literal(Constant::Number(Number::Int(int))) => match int {
            0 => 1,
            1..=0x7f => 2,
            0x80..=0x7fff => 3,
            _ => 5,
        },
        ExprKind::Literal(_) | ExprKind::Member { .. } => 5,
        ExprKind::Name(_) => 2,
        ExprKind::Call { .. } => 4,
        ExprKind::New { values, .. } => 7 + 2 * values.len(),
        ExprKind::Array(items) => 1 + 3 * items.len(),
        ExprKind::Map(entries) => 1 + entries.len(),
        ExprKind::Binary { .. } | ExprKind::Unary { .. } | ExprKind::Assign { op: Some(_), .. } => {
            1
        }
        ExprKind::Index { .. } => 2,
        // The rest is mostly folded into the instruction of an operand.
        _ => 0,
    }
}

fn of_statement(stmt: &StmtKind) -> usize {
    match stmt {
        StmtKind::If { branches, otherwise } => 2 * branches.len() + otherwise.map_or(0, |_| 3),
        StmtKind::Loop(_) | StmtKind::ForEach(_) => 5,
        StmtKind::Switch { cases, .. } => 7 + 2 * cases.len(),
        StmtKind::Break | StmtKind::Continue | StmtKind::Goto(_) => 4,
        StmtKind::Return(_) | StmtKind::Function(_) => 1,
        _ => 0,
    }
}
