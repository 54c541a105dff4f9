//! Operators that do not do what they do in C.

use mote_syntax::{Edit, Fix};

use crate::{
    Analysis, Level, Types,
    hir::BinaryOp,
    rules::{Category, Context, Example, Rule},
};

pub(super) static INT_FLOAT_ORDER: Rule = Rule {
    name: "int-float-order",
    level: Level::Warning,
    category: Category::Other,
    summary: "An int variable is compared with a float by `<`, `<=`, `>` or `>=`, which corrupts it on the device.",
    explanation: "wrench 7.2 converts the variable in place and leaves it with a wrong value. `--fix` casts it first.",
    example: Example::wrench(
        "var level = 3;\nprintln(level < 4.5);",
        "var level = 3;\nprintln((float)level < 4.5);",
    ),
    check: int_float_order,
};

pub(super) static STRING_PLUS_FLOAT: Rule = Rule {
    name: "string-plus-float",
    level: Level::Warning,
    category: Category::Other,
    summary: "A string is joined with a float by `+`, which gives a number on the device.",
    explanation: "wrench before 7.2.2 adds the string's hash to the float. `+=` works in every version.",
    example: Example::wrench(
        "println(\"volts: \" + 3.3);",
        "var text = \"volts: \";\ntext += 3.3;\nprintln(text);",
    ),
    check: string_plus_float,
};

fn int_float_order(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let is_order =
        |op: BinaryOp| op.is_comparison() && !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
    for (_, _, left, right) in analysis.hir.operations().filter(|it| is_order(it.1)) {
        for (variable, other) in [(left, right), (right, left)] {
            let is_int = analysis.fact(variable).types == Types::INT
                && analysis.fact(variable).constant.is_none();
            if let Some(name) =
                hir.name(variable).filter(|_| is_int && analysis.fact(other).types == Types::FLOAT)
            {
                let range = hir[variable].range;
                cx.report(
                    range,
                    format!(
                        "comparing the int `{}` with a float corrupts it on the device",
                        name.text
                    ),
                )
                .fix(Fix::safe("Cast it to float", [Edit::insert(range.start(), "(float)")]));
            }
        }
    }
}

fn string_plus_float(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for (id, _, left, right) in analysis.hir.operations().filter(|it| it.1 == BinaryOp::Add) {
        let types = [left, right].map(|it| analysis.fact(it).types);
        if types.contains(&Types::STRING) && types.contains(&Types::FLOAT) {
            cx.report(hir[id].range, "a string plus a float gives a number on the device")
                .help("append the float with `+=`");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn mixed_types() {
        check(
            &INT_FLOAT_ORDER,
            "var i = 0; var x = 0.5; enum { E } f(«i» < x, 1.5 >= «i», i == x, i + 1 < x, E < x, x < 1, i < f());",
        );
        check_fix(&INT_FLOAT_ORDER, "var i = 0; f(i < 1.5);", "var i = 0; f((float)i < 1.5);");
        check(
            &STRING_PLUS_FLOAT,
            "var s = \"a\"; s += 1.5; f(«s + 1.5», «math::abs(1) + s», s + 1, s + f());",
        );
    }
}
