//! Ints and floats in one operation.

use mote_syntax::{Edit, Fix};

use super::{certain_hazards, rewrites};
use crate::{
    Analysis, Level, Types,
    hir::{ExprId, ExprKind, UnaryOp},
    languages::wrench::device::operands::{is_for_ints, is_of, is_sometimes},
    rules::{Category, Context, Example, Rule},
};

pub(crate) static INT_FLOAT_ORDER: Rule = Rule {
    name: "int-float-order",
    level: Level::Warning,
    category: Category::Other,
    summary: "An int variable is tested against a float by `<`, `<=`, `>`, `>=`, `&&` or `||`, which corrupts it on the device.",
    explanation: "wrench relabels the variable as a float without converting it. If it is a \
        parameter or a foreach variable, that happens to the caller's variable or to the element. \
        `--fix` casts it first. Where the types are not known, `mote run` warns.",
    example: Example::wrench(
        "var level = 3;\nprintln(level < 4.5);",
        "var level = 3;\nprintln((float)level < 4.5);",
    ),
    check: int_float_order,
};

pub(crate) static INT_FLOAT_UPDATE: Rule = Rule {
    name: "int-float-update",
    level: Level::Warning,
    category: Category::Other,
    summary: "A float is updated with an int parameter or foreach variable, which corrupts that int on the device.",
    explanation: "In `total += item`, wrench relabels the element or the caller's variable as a \
        float without converting it. `--fix` makes a copy first. Where the types are not known, \
        `mote run` warns.",
    example: Example::wrench(
        "var samples = {3, 4};\nvar total = 0.0;\nfor (var sample : samples) total += sample;",
        "var samples = {3, 4};\nvar total = 0.0;\nfor (var sample : samples) total += sample + 0;",
    ),
    check: int_float_update,
};

pub static FLOAT_AS_INTEGER: Rule = Rule {
    name: "float-as-integer",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench float is an index, a size, or an operand of `%` or of a bit operator.",
    explanation: "The device skips the operation, and goes on with whatever is on its stack. mote \
        takes the whole part, and `--fix` says so with `(int)`. All of `math` gives floats, \
        `math::floor` and `math::abs` too. Where the type is not known, `mote run` warns.",
    example: Example::wrench(
        "var hue = 370.5;\nprintln(hue % 360);",
        "var hue = 370.5;\nprintln((int)hue % 360);",
    ),
    check: float_as_integer,
};

fn cast(analysis: &Analysis, expr: ExprId, ty: &str) -> Fix {
    let hir = &analysis.hir;
    let (title, cast) = (format!("Cast it to {ty}"), format!("({ty})"));
    match hir[expr].kind {
        ExprKind::Binary { .. }
        | ExprKind::Unary { .. }
        | ExprKind::Step { .. }
        | ExprKind::Assign { .. }
        | ExprKind::Conditional { .. } => {
            Fix::safe(title, Edit::enclose(hir[expr].range, &(cast + "("), ")"))
        }
        _ => Fix::safe(title, [Edit::insert(hir[expr].range.start(), cast)]),
    }
}

fn int_float_order(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for hazard in certain_hazards(analysis, &INT_FLOAT_ORDER) {
        cx.report(analysis.hir[hazard.culprit].range, hazard.message).fix(cast(
            analysis,
            hazard.culprit,
            "float",
        ));
    }
}

fn int_float_update(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for hazard in certain_hazards(analysis, &INT_FLOAT_UPDATE) {
        cx.report(analysis.hir[hazard.culprit].range, hazard.message).fix =
            rewrites::as_value(analysis, hazard.culprit);
    }
}

fn float_as_integer(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let mut report = |operand: ExprId, role: &dyn Fn() -> String, can_cast: bool| {
        if is_sometimes(analysis, operand, Types::FLOAT) {
            let message = format!("a float gives garbage on the device {}", role());
            cx.report(hir[operand].range, message).fix =
                can_cast.then(|| cast(analysis, operand, "int"));
        }
    };
    for expr in hir.exprs.values() {
        match expr.kind {
            ExprKind::Binary { op, left, right } if is_for_ints(op) => {
                for operand in [left, right] {
                    report(operand, &|| format!("with `{}`", op.symbol()), true);
                }
            }
            ExprKind::Assign { op: Some(op), target, value } if is_for_ints(op) => {
                report(value, &|| format!("with `{}=`", op.symbol()), true);
                report(target, &|| format!("with `{}=`", op.symbol()), false);
            }
            // wrench takes one prefix at most, so `~(int)x` would not do.
            ExprKind::Unary { op: UnaryOp::BitNot, operand } => {
                report(operand, &|| "with `~`".to_owned(), false)
            }
            ExprKind::Index { object, index } => {
                report(index, &|| "as an index".to_owned(), is_of(analysis, object, Types::ARRAY))
            }
            ExprKind::SizedArray { size: Some(size), items: None } => {
                report(size, &|| "as a size".to_owned(), true)
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn only_the_operand_that_the_device_gets_first_is_corrupted() {
        check(
            &INT_FLOAT_ORDER,
            "var i = 0; var x = 0.5; enum { E } f(«i» < x, 1.5 >= «i», x < i, x * 2 < «i», x && «i», i && x, i == x, i + 1 < x, E < x, i < f());",
        );
        check(
            &INT_FLOAT_ORDER,
            "struct S { var n = 1; var x = 0.5; } var s = new S(); var a = {1}; f(s.n < 1.5, «s.n» < s.x, a[0] < 1.5);",
        );
        check_fix(&INT_FLOAT_ORDER, "var i = 0; f(i < 1.5);", "var i = 0; f((float)i < 1.5);");
    }

    #[test]
    fn a_corrupted_int_matters_if_it_is_read_again() {
        check(
            &INT_FLOAT_ORDER,
            "function a(t) { return «t» > 1.5; } function b(t) { return t > 1.5; } function c(t) { return «t» > 1.5 && f(t); } var n = 2; a(n); b(3); c(3);",
        );
        check(
            &INT_FLOAT_ORDER,
            "var a = {1}; for (var v : a) { var n = v; f(«v» < 0.5, n < 0.5); }",
        );
    }

    #[test]
    fn updates_through_a_reference() {
        check(
            &INT_FLOAT_UPDATE,
            "var x = 0.5; var n = 1; var a = {1}; x += n; x += a[0]; for (var v : a) { x *= «v»; n += v; } function f(p, q) { x -= «p»; x -= q; } f(n, 2);",
        );
    }

    #[test]
    fn floats_where_ints_belong() {
        check(
            &FLOAT_AS_INTEGER,
            "var x = 0.5; var n = 1; var a[«x»]; f(«x» % 2, n << «x», ~«x», a[«math::floor(x)»], (int)x & 1, x * 2); n |= «x»;",
        );
        check(
            &FLOAT_AS_INTEGER,
            "var h = 0; var n = 0; while (f(«h» % 360, n % 2)) { h += 0.5; n *= 0.5; n = (int)n; } function g(p) { return «p» & 1; } g(1); g(0.5);",
        );
        check_fix(&FLOAT_AS_INTEGER, "f(f() * 0.5 >> 1);", "f((int)(f() * 0.5) >> 1);");
    }
}
