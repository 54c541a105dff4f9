//! Rules for the places where zSlip differs from what its look suggests.

use mote_syntax::{Edit, Fix, SyntaxKind, TextRange};
use rustc_hash::FxHashSet;

use crate::{
    Analysis, Level,
    hir::{BinaryOp, ExprId, ExprKind, ForEach, StmtKind, UnaryOp},
    rules::{Category, Context, Example, Rule},
};

pub(super) static ALL: &[&Rule] = &[&USED_POSTFIX, &AMBIGUOUS_POWER, &POWER_AS_XOR, &REDUNDANT_LET];

static USED_POSTFIX: Rule = Rule {
    name: "used-postfix",
    level: Level::Warning,
    category: Category::Other,
    summary: "The value of `x++` or `x--` is used.",
    explanation: "In zSlip both `x++` and `++x` give the new value, where C gives the old one for \
        `x++`. The prefix form does the same and misleads no one. It is offered in the editor but \
        not applied by `--fix`, because the old value may be what was wanted.",
    example: Example::zslip("let id = 0;\nprint(id++);", "let id = 0;\nprint(++id);"),
    check: used_postfix,
};

static AMBIGUOUS_POWER: Rule = Rule {
    name: "ambiguous-power",
    level: Level::Warning,
    category: Category::Other,
    summary: "`-x ^ y` is written without parentheses.",
    explanation: "In zSlip the sign binds tighter than `^`, so `-2 ^ 2` is 4; in mathematics it is \
        -4. Write `(-x) ^ y` or `-(x ^ y)`. The first keeps the result, and the editor offers it. \
        `--fix` does not, because the second may be what was wanted.",
    example: Example::zslip("print(-2 ^ 2);", "print((-2) ^ 2);"),
    check: ambiguous_power,
};

static POWER_AS_XOR: Rule = Rule {
    name: "power-as-xor",
    level: Level::Warning,
    category: Category::Other,
    summary: "`^` is given a bit mask.",
    explanation: "In zSlip `^` raises to a power, where C flips bits. An exponent is taken for a mask if it is \
        written in binary or hexadecimal, comes from `bits`, or is a constant that does.",
    example: Example::zslip(
        "let port = 0b0110;\nport ^= 0b1000;\nprint(port);",
        "let port = 0b0110;\nport = bits.xor(port, 0b1000);\nprint(port);",
    ),
    check: power_as_xor,
};

static REDUNDANT_LET: Rule = Rule {
    name: "redundant-let",
    level: Level::Hint,
    category: Category::Unnecessary,
    summary: "`const let` is written for `const`.",
    explanation: "The two mean the same. `--fix` drops the `let`.",
    example: Example::zslip(
        "const let limit = 3;\nprint(limit);",
        "const limit = 3;\nprint(limit);",
    ),
    check: redundant_let,
};

fn used_postfix(cx: &mut Context<'_>) {
    let Analysis { hir, tree, text, .. } = cx.analysis;
    let statements = hir.stmts.values().filter_map(|stmt| match stmt.kind {
        StmtKind::Expr(expr) => Some(hir.unwrap_parens(expr)),
        _ => None,
    });
    let discarded: FxHashSet<_> = statements.collect();
    for (id, expr) in hir.exprs.iter() {
        if let ExprKind::Step { op, is_postfix: true, .. } = expr.kind
            && !discarded.contains(&id)
            && let Some(operator) = tree.token_before(expr.range.end())
        {
            let step = op.symbol().repeat(2);
            let after_sign = text[..usize::from(expr.range.start())].ends_with(op.symbol());
            let prefix = if after_sign { format!(" {step}") } else { step.clone() };
            let edits = [Edit::insert(expr.range.start(), prefix), Edit::delete(operator.range())];
            cx.report(
                expr.range,
                format!("a postfix `{step}` gives the new value here, not the old one as in C"),
            )
            .fix(Fix::suggestion(format!("Write `{step}` in front"), edits));
        }
    }
}

fn ambiguous_power(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    for expr in hir.exprs.values() {
        if let ExprKind::Binary { op: BinaryOp::Power, left, .. } = expr.kind
            && let ExprKind::Unary { op: UnaryOp::Negate, .. } = hir[left].kind
        {
            let base = hir[left].range;
            cx.report(
                expr.range,
                "the sign applies before `^`: this is `(-x) ^ y`, not `-(x ^ y)`",
            )
            .fix(Fix::suggestion("Put the base in parentheses", Edit::enclose(base, "(", ")")));
        }
    }
}

fn is_mask(analysis: &Analysis, expr: ExprId) -> bool {
    let Analysis { hir, names, text, .. } = analysis;
    let mut expr = hir.unwrap_parens(expr);
    if let Some(binding) = names.binding(expr).filter(|&it| !names.symbols[it].is_reassigned)
        && let Some(&value) = analysis.inference.initializers.get(binding)
    {
        expr = hir.unwrap_parens(value);
    }
    match hir[expr].kind {
        ExprKind::Literal(_) => {
            ["0b", "0B", "0x", "0X"].iter().any(|it| text[hir[expr].range].starts_with(it))
        }
        _ => analysis.library_callee(expr).is_some_and(|it| it.owner() == Some("bits")),
    }
}

fn power_as_xor(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, text, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        let (ExprKind::Binary { op: BinaryOp::Power, left, right }
        | ExprKind::Assign { op: Some(BinaryOp::Power), target: left, value: right }) = expr.kind
        else {
            continue;
        };
        // `0x10 ^ 2` may well be a square, but `0xff ^ value` is hardly a power.
        let flips_variable = is_mask(analysis, left)
            && analysis.fact(right).constant.is_none()
            && analysis.fact(left).constant.is_some();
        if is_mask(analysis, right) || flips_variable {
            let [left, right] = [left, right].map(|it| &text[hir[it].range]);
            let assigned = if matches!(expr.kind, ExprKind::Assign { .. }) {
                format!("{left} = ")
            } else {
                String::new()
            };
            let edit = Edit::replace(expr.range, format!("{assigned}bits.xor({left}, {right})"));
            cx.report(expr.range, "`^` raises to a power; `bits.xor` flips bits")
                .fix(Fix::suggestion("Use `bits.xor`", [edit]));
        }
    }
}

fn redundant_let(cx: &mut Context<'_>) {
    let Analysis { hir, tree, text, .. } = cx.analysis;
    for stmt in hir.stmts.values() {
        let (StmtKind::Declare(it) | StmtKind::ForEach(ForEach { variables: it, .. })) = &stmt.kind
        else {
            continue;
        };
        let Some(&first) = it.bindings.first().filter(|_| it.is_constant) else { continue };
        let head = TextRange::new(stmt.range.start(), hir[first].name.range.start());
        if !text[head].contains("let") {
            continue;
        }
        let mut tokens = std::iter::successors(tree.token_at(head.start()), |token| {
            tree.token_at(token.range().end())
        });
        let keyword = tokens
            .find(|token| token.kind() == SyntaxKind::LetKw || token.range().end() > head.end());
        if let Some(keyword) =
            keyword.filter(|token| token.kind() == SyntaxKind::LetKw).map(|token| token.range())
        {
            let blank = tokens.next().filter(|token| token.kind() == SyntaxKind::Whitespace);
            let removed = blank.map_or(keyword, |blank| keyword.cover(blank.range()));
            cx.report(keyword, "`const let` means `const`")
                .fix(Fix::safe("Remove `let`", [Edit::delete(removed)]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn postfix() {
        check(&USED_POSTFIX, "let i = 0; i++; for (; i < 2; i--) print(«i++», ++i);");
        check_fix(&USED_POSTFIX, "let i = 0; print(1+i++);", "let i = 0; print(1+ ++i);");
    }

    #[test]
    fn power() {
        check(&AMBIGUOUS_POWER, "print(«-2 ^ 2», (-2) ^ 2, -(2 ^ 2), 2 ^ -1, 1 - 2 ^ 2);");
        check_fix(&AMBIGUOUS_POWER, "print(-2 ^ 2);", "print((-2) ^ 2);");
    }

    #[test]
    fn masks() {
        check(
            &POWER_AS_XOR,
            "const LED = 0x04; fn f(p, n) { «p ^= LED»; return [«p ^ bits.shl(1, n)», «0xff ^ p», 2 ^ n, 0x10 ^ 2]; }",
        );
        check_fix(&POWER_AS_XOR, "let p = 1; p ^= 0b10;", "let p = 1; p = bits.xor(p, 0b10);");
    }

    #[test]
    fn const_let() {
        check(&REDUNDANT_LET, "const /* let */ a = 1; const «let» global b = 1;");
        check_fix(&REDUNDANT_LET, "const let  b = 1;", "const b = 1;");
    }
}
