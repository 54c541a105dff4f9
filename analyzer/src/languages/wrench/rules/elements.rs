//! Elements and members that the device reads or updates wrongly.

use mote_syntax::{Edit, Fix};

use super::rewrites;
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, ExprId, ExprKind},
    languages::wrench::device::{
        flows::Flows,
        operands::{Form, as_given, form, is_for_ints, is_of},
        order::is_atom,
    },
    rules::{Category, Context, Example, Rule, only_in_a_run},
};

pub(super) static ELEMENT_OPERAND: Rule = Rule {
    name: "element-operand",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench element and a variable meet at `%`, a shift or a bit operator in an order that gives garbage.",
    explanation: "For `a[i] % n`, `a[i] >> n` or `s.mask & a[i]`, the device computes with the \
        element's address. Anything but a plain variable or member avoids it, so `--fix` adds 0 to that.",
    example: Example::wrench(
        "var rows = {12, 5};\nvar bit = 2;\nprintln(rows[0] >> bit);",
        "var rows = {12, 5};\nvar bit = 2;\nprintln(rows[0] >> (bit + 0));",
    ),
    check: element_operand,
};

pub(super) static ELEMENT_UPDATE: Rule = Rule {
    name: "element-update",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench element is updated with a variable, a member or another element.",
    explanation: "After `a[i] += n`, the device has stored the result in `n` too. The same goes for \
        `a[i] += b[j]`, and with any other operator it uses `a[i]` in place of `b[j]`. An entry of \
        a hash table counts as an element. `--fix` adds 0 to the right side.",
    example: Example::wrench(
        "var ball = {\"x\": 10, \"speed\": 2};\nball.x += ball.speed;",
        "var ball = {\"x\": 10, \"speed\": 2};\nball.x += ball.speed + 0;",
    ),
    check: element_update,
};

pub(super) static PART_OF_RESULT: Rule = Rule {
    name: "part-of-result",
    level: Level::Warning,
    category: Category::Other,
    summary: "A member is taken from a wrench call's result, or an element of that is assigned to.",
    explanation: "The device crashes on `f().x`, and loses what `f()[0] = 1` stores. Keep the result \
        in a variable first.",
    example: Example::wrench(
        "var frame = {1, 2};\nfunction buffer() {\n    return frame;\n}\nbuffer()[0] = 7;",
        "var frame = {1, 2};\nfunction buffer() {\n    return frame;\n}\nvar bytes = buffer();\nbytes[0] = 7;",
    ),
    check: part_of_result,
};

pub static MEMBER_WIPES_VALUE: Rule = Rule {
    name: "member-wipes-value",
    level: Level::Warning,
    category: Category::Other,
    summary: "A member is taken from a wrench array or string, which turns it into an empty hash table on the device.",
    explanation: "They have no members; the length is `._count`. Where the type is not known, `mote run` warns.",
    example: Example::wrench(
        "var pins = {4, 5, 6};\nprintln(pins.length);",
        "var pins = {4, 5, 6};\nprintln(pins._count);",
    ),
    check: member_wipes_value,
};

pub static PAST_THE_END: Rule = Rule {
    name: "past-the-end",
    level: Level::Warning,
    category: Category::Run,
    summary: "A wrench script reads a string past its end, or removes or inserts past the end of an array.",
    explanation: "On the device, the read makes the string longer, `._remove` drops the last element, \
        and `array::insert` overwrites memory. Compare with `._count` first. Only `mote run` reports this.",
    example: Example::wrench(
        "var text = \"ab\";\nfor (var i = 0; text[i]; i++) println(text[i]);",
        "var text = \"ab\";\nfor (var i = 0; i < text._count; i++) println(text[i]);",
    ),
    check: only_in_a_run,
};

fn element_operand(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for (id, op, left, right) in hir.operations().filter(|it| is_for_ints(it.1)) {
        let [first, second] = as_given(analysis, op, [left, right]);
        if form(analysis, first) == Form::Element && form(analysis, second) == Form::Variable {
            let message = format!(
                "on the device, `{}` gives garbage for an element and a variable",
                op.symbol()
            );
            let edits = Edit::enclose(hir[second].range, "(", " + 0)");
            cx.report(hir[id].range, message).fix(
                Fix::safe("Copy the variable with `+ 0`", edits).only_if(!is_of(
                    analysis,
                    second,
                    Types::STRING,
                )),
            );
        }
    }
}

fn element_update(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for (id, expr) in hir.exprs.iter() {
        let ExprKind::Assign { op: Some(op), target, value } = expr.kind else { continue };
        let is_join = [target, value].into_iter().any(|it| is_of(analysis, it, Types::STRING));
        if form(analysis, target) != Form::Element || is_join {
            continue;
        }
        let [left, right] = [target, value].map(|it| rewrites::text(analysis, it));
        let overwrites = || format!("on the device, this stores the result in `{right}` too");
        let message = match form(analysis, value) {
            Form::Variable if Flows::of(analysis).notices_change(value, id) => overwrites(),
            Form::Element if left == right => continue,
            Form::Element if op != BinaryOp::Add => {
                format!("the device uses `{left}` here in place of `{right}`")
            }
            Form::Element if !is_byte_of_string(analysis, value) => overwrites(),
            _ => continue,
        };
        cx.report(hir[value].range, message).fix = rewrites::as_value(analysis, value);
    }
}

fn is_byte_of_string(analysis: &Analysis, expr: ExprId) -> bool {
    let hir = &analysis.hir;
    let ExprKind::Index { object, .. } = hir[hir.unwrap_parens(expr)].kind else { return false };
    is_of(analysis, object, Types::STRING)
}

fn part_of_result(cx: &mut Context<'_>) {
    const HELP: &str = "keep the result in a variable first";
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        if let ExprKind::Member { object, .. } = expr.kind
            && is_atom(hir, object)
            && hir.name(object).is_none()
        {
            cx.report(expr.range, "the device crashes on a member of a result").help(HELP);
        }
    }
    for target in hir.targets() {
        if let ExprKind::Index { object, .. } = hir[target].kind
            && matches!(hir[hir.root_of(target)].kind, ExprKind::Call { .. })
            && !is_of(analysis, object, Types::MAP)
        {
            cx.report(
                hir[target].range,
                "the device loses what is stored in an element of a result",
            )
            .help(HELP);
        }
    }
}

fn member_wipes_value(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for expr in hir.exprs.values() {
        if let ExprKind::Member { object, ref name } = expr.kind
            && is_of(analysis, object, Types::ARRAY | Types::STRING)
        {
            let owner = rewrites::text(analysis, object);
            let message =
                format!("on the device, a member turns `{owner}` into an empty hash table");
            let means_count = matches!(name.text.as_str(), "length" | "len" | "size" | "count");
            cx.report(name.range, message).did_you_mean(means_count.then_some("_count"));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    const DECLARATIONS: &str =
        "struct S { var m = 1; } var s = new S(); var a = {1, 2}; var h = {\"k\": 1}; var n = 1;";

    #[test]
    fn operands() {
        let uses = "f(«a[0] % n», «h.k << s.m», «s.m & a[0]», «n | (a[0])», a[0] & n, n & a[0], n % a[0], a[0] % 2, s.m >> n, a[0] / n);";
        check(&ELEMENT_OPERAND, &format!("{DECLARATIONS} {uses}"));
    }

    #[test]
    fn updates() {
        let uses = "a[0] += «n»; h.k -= «s.m»; a[0] *= «a[1]»; a[0] += a[0]; s.m += n; n += a[0]; a[0] += n * 2; a[0] += n;";
        check(&ELEMENT_UPDATE, &format!("{DECLARATIONS} {uses}"));
        check(
            &ELEMENT_UPDATE,
            "var a = {1}; var t = \"ab\"; a[0] += t[0]; a[0] ^= «t[0]»; while (f()) { var n = f(); a[0] += n; }",
        );
        check_fix(&ELEMENT_UPDATE, "var a = {1}; a[0] -= a[1];", "var a = {1}; a[0] -= a[1] + 0;");
    }

    #[test]
    fn results() {
        check(
            &PART_OF_RESULT,
            "var a[]; g(«f().x», «(a[0]).x», (a).x, f()[0], f()[0].x, f()._count); «f()[0]» = 1; «f()[0][1]»++;",
        );
    }

    #[test]
    fn members() {
        let uses = "var t = \"\"; f(a.«length», t.«size», h.length, s.m, a._count);";
        check(&MEMBER_WIPES_VALUE, &format!("{DECLARATIONS} {uses}"));
        check_fix(&MEMBER_WIPES_VALUE, "var a[]; f(a.length);", "var a[]; f(a._count);");
    }
}
