//! Operators that group otherwise than in C.

use mote_syntax::{Edit, Fix, TextRange};

use super::{Category, Context, Example, Rule};
use crate::{
    Level,
    hir::{BinaryOp, ExprId, ExprKind, Hir},
};

pub(super) static C_PRECEDENCE: Rule = Rule {
    name: "c-precedence",
    level: Level::Warning,
    category: Category::Other,
    summary: "An expression groups differently than it would in C.",
    explanation: "In wrench `%` binds like `+`, and `&` like `^`, so `1 + 7 % 4` is 0. In fscript `&&`, `||`, \
        `&`, `|` and `^` all bind alike, so `true || false && false` is false. In CovScript \
        `a * b % c` is `a * (b % c)`. Add parentheses for \
        whichever is meant; the editor offers C's grouping.",
    example: Example::wrench("println(1 + millis() % 4);", "println(1 + (millis() % 4));"),
    check: c_precedence,
};

/// How tightly C binds the operators whose levels some language has changed.
fn level_in_c(op: BinaryOp) -> Option<u8> {
    use BinaryOp::*;
    Some(match op {
        EagerOr => 1,
        EagerAnd => 2,
        BitOr => 3,
        BitXor => 4,
        BitAnd => 5,
        Add | Subtract => 6,
        Multiply | Divide | Remainder => 7,
        _ => return None,
    })
}

/// The operation that `expr` is, if C would bind it at a level that `is_wanted`.
fn operation(
    hir: &Hir,
    expr: ExprId,
    is_wanted: impl Fn(u8) -> bool,
) -> Option<(&'static str, ExprId, ExprId)> {
    match hir[expr].kind {
        ExprKind::Binary { op, left, right } if level_in_c(op).is_some_and(is_wanted) => {
            Some((op.symbol(), left, right))
        }
        _ => None,
    }
}

fn c_precedence(cx: &mut Context<'_>) {
    let (hir, language) = (&cx.analysis.hir, cx.analysis.environment.language.main_mode());
    for (id, op, left, right) in hir.operations() {
        let (Some(level), symbol) = (level_in_c(op), op.symbol()) else { continue };
        let looser_before = operation(hir, left, |it| it < level);
        let as_loose = |expr| operation(hir, expr, |it| it <= level);
        let reading = match (looser_before, as_loose(right)) {
            (Some((other, ..)), _) => format!("(a {other} b) {symbol} c"),
            (_, Some((other, ..)))
                if other != symbol || !matches!(op, BinaryOp::EagerAnd | BinaryOp::EagerOr) =>
            {
                format!("a {symbol} (b {other} c)")
            }
            _ => continue,
        };
        let last =
            std::iter::successors(Some(right), |&it| as_loose(it).map(|(_, first, _)| first))
                .last();
        let as_in_c = TextRange::new(
            hir[looser_before.map_or(left, |(_, _, it)| it)].range.start(),
            hir[last.unwrap_or(right)].range.end(),
        );
        cx.report(hir[id].range, format!("{language} reads this as `{reading}`, unlike C"))
            .fix(Fix::suggestion("Group it as C does", Edit::enclose(as_in_c, "(", ")")));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn precedence() {
        check(
            &C_PRECEDENCE,
            "f(«1 + 7 % 4», «7 % 4 * 2», «1 ^ 3 & 2», 7 % 4 + 1, 2 * 7 % 4, 3 & 2 ^ 1, (1 + 7) % 4);",
        );
        check_fix(&C_PRECEDENCE, "f(1 - 2 * 7 % 4 * 5 / 6);", "f(1 - (2 * 7 % 4) * 5 / 6);");
        check_fix(&C_PRECEDENCE, "f(1 ^ 3 & 2);", "f(1 ^ (3 & 2));");
    }

    #[test]
    fn remainders_in_covscript() {
        check(&C_PRECEDENCE, "# covscript\nf(«a * b % c», a % b * c, a * b ^ c)");
    }

    #[test]
    fn logic_in_fscript() {
        check(
            &C_PRECEDENCE,
            "// fscript\nf(«a || b && c», «a && b || c && d», «a | b & c», a && b || c, (a || b) && c, a + b % c)",
        );
        check_fix(&C_PRECEDENCE, "// fscript\na || b && c", "// fscript\na || (b && c)");
    }
}
