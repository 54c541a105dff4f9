//! Which operators a script redefines. The others are compiled as if there were no hooks.

use crate::hir::{BinaryOp, ExprKind, Hir, UnaryOp, WATCH};
use crate::{Constant, Number};

/// The word for an operation in the name of its hooks: `plus` in `__int_plus_operator__`.
pub fn hook_name(operation: &ExprKind) -> Option<&'static str> {
    use BinaryOp::*;
    let words = |op| match op {
        Add => ["plus", "pluseq"],
        Subtract => ["sub", "subeq"],
        Multiply => ["mul", "muleq"],
        Divide => ["div", "diveq"],
        Remainder => ["mod", "modeq"],
        BitOr => ["cor", "oreq"],
        BitAnd => ["cand", "andeq"],
        BitXor => ["cxor", "xoreq"],
        ShiftLeft => ["lmov", "lmoveq"],
        ShiftRight => ["rmov", "rmoveq"],
        Equal => ["equal"; 2],
        NotEqual => ["nonequal"; 2],
        Less => ["lt"; 2],
        LessOrEqual => ["le"; 2],
        Greater => ["gt"; 2],
        _ => ["ge"; 2],
    };
    Some(match *operation {
        ExprKind::Binary { op, .. } => words(op)[0],
        ExprKind::Assign { op, .. } => op.map_or("assign", |op| words(op)[1]),
        ExprKind::Unary { op: UnaryOp::Negate, .. } => "negative",
        ExprKind::Unary { op: UnaryOp::BitNot, .. } => "reverse",
        ExprKind::Unary { op: UnaryOp::Not, .. } => "not",
        ExprKind::Step { op, is_postfix, .. } => {
            [["pdec", "pinc"], ["sdec", "sinc"]][usize::from(is_postfix)][usize::from(op == Add)]
        }
        ExprKind::Index { .. } => "index",
        ExprKind::Member { .. } => "property",
        _ => return None,
    })
}

fn hooked_by(name: &str) -> Option<&str> {
    match name {
        "Watch" => Some(WATCH),
        _ => Some(name.strip_prefix("__")?.strip_suffix("_operator__")?.split_once('_')?.1),
    }
}

/// Notes the hooks and, unless one could tell, makes each negative number a literal.
pub(super) fn find(hir: &mut Hir) {
    let used = hir
        .exprs
        .values()
        .filter_map(|it| if let ExprKind::Name(name) = &it.kind { Some(&name.text) } else { None });
    let names = hir.bindings.values().map(|it| &it.name.text).chain(used).chain(&hir.member_names);
    hir.hooks = names.filter_map(|it| hooked_by(it)).map(Into::into).collect();
    if hir.hooks.contains("negative") {
        return;
    }
    let ids: Vec<_> = hir.exprs.iter().map(|(id, _)| id).collect();
    for id in ids {
        if let ExprKind::Unary { op: UnaryOp::Negate, operand } = hir[id].kind
            && let ExprKind::Literal(Constant::Number(number)) = &hir[operand].kind
        {
            let negated = if let Number::Int(int) = number {
                Number::Int(int.wrapping_neg())
            } else {
                Number::Float(-number.to_float())
            };
            hir.exprs[id].kind = ExprKind::Literal(Constant::Number(negated));
        }
    }
}
