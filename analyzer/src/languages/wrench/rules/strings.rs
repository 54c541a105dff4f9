//! Strings that the device joins or stores wrongly.

use mote_syntax::{Edit, Fix, TextRange};

use super::{certain_hazards, library_calls, rewrites};
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind},
    languages::wrench::arithmetic::Scalar,
    languages::wrench::device::{
        flows::{Flows, MAX_TRIED, Start, Verdict},
        operands::{Form, form, is_of},
    },
    rules::{Category, Context, Example, Rule},
};

pub(crate) static STRING_PLUS_FLOAT: Rule = Rule {
    name: "string-plus-float",
    level: Level::Warning,
    category: Category::Other,
    summary: "A string is joined with a float by `+`, which gives a number on the device.",
    explanation: "wrench before 7.2.2 adds the string's hash to the float. `+=` works. Where the \
        types are not known, `mote run` warns.",
    example: Example::wrench(
        "println(\"volts: \" + 3.3);",
        "var text = \"volts: \";\ntext += 3.3;\nprintln(text);",
    ),
    check: string_plus_float,
};

pub(crate) static STRING_ELEMENT: Rule = Rule {
    name: "string-element",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench string in an array or a hash table is joined with an int, or appended to.",
    explanation: "The device takes such a string for its hash in `names[0] + 4`, and loses the \
        result of `rows[0] += text`. `--fix` writes `names[0] + \"\" + 4` and \
        `rows[0] = rows[0] + \"\" + text`. Where the types are not known, `mote run` warns.",
    example: Example::wrench(
        "var rows = {\"T:\"};\nrows[0] += \"ok\";",
        "var rows = {\"T:\"};\nrows[0] = rows[0] + \"ok\";",
    ),
    check: string_element,
};

pub(crate) static REVERSED_JOIN: Rule = Rule {
    name: "reversed-join",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench local is joined with a global by `+`, which the device does the wrong way round.",
    explanation: "It has one instruction for the sum of a local and a global, and takes the global \
        first. `--fix` puts an empty string between them. Where the types are not known, `mote run` warns.",
    example: Example::wrench(
        "var suffix = \" V\";\nfunction show(text) {\n    println(text + suffix);\n}",
        "var suffix = \" V\";\nfunction show(text) {\n    println(text + \"\" + suffix);\n}",
    ),
    check: reversed_join,
};

pub(super) static SHARED_STRING: Rule = Rule {
    name: "shared-string",
    level: Level::Warning,
    category: Category::Other,
    summary: "`str::sprintf` writes to a string that another variable or an element shares.",
    explanation: "If the new text fits, the device writes it over the old one, and so changes every \
        copy. `--fix` assigns the result of `str::format`, which is a new string.",
    example: Example::wrench(
        "var line = \"none\";\nvar first = line;\nstr::sprintf(line, \"%d\", 1);\nprintln(first, line);",
        "var line = \"none\";\nvar first = line;\nline = str::format(\"%d\", 1);\nprintln(first, line);",
    ),
    check: shared_string,
};

pub static GARBLED_TEXT: Rule = Rule {
    name: "garbled-text",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench script makes text of a container, or of a float that is no number or is 2^31 or more.",
    explanation: "The device writes a hash for a container, and garbage for such a float. Where \
        the value is not known, `mote run` warns.",
    example: Example::wrench(
        "var pins = {4, 5};\nprintln(pins);",
        "var pins = {4, 5};\nprintln(pins[0], pins[1]);",
    ),
    check: garbled_text,
};

fn garbled_text(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let mut shown = Vec::new();
    for expr in hir.exprs.values() {
        match expr.kind {
            ExprKind::Call { callee, ref args }
                if hir
                    .name(callee)
                    .is_some_and(|it| matches!(it.text.as_str(), "print" | "println"))
                    && analysis.names.function(callee).is_none()
                    && !analysis.library().describes_host() =>
            {
                shown.extend(args);
            }
            ExprKind::Binary { op: BinaryOp::Add, left, right }
            | ExprKind::Assign { op: Some(BinaryOp::Add), target: left, value: right }
                if is_of(analysis, left, Types::STRING) =>
            {
                shown.push(right);
            }
            _ => {}
        }
    }
    for value in shown {
        let constant = analysis.fact(value).constant.as_ref().map(Scalar::from);
        if is_of(analysis, value, Types::OBJECT) {
            cx.report(hir[value].range, "the device writes a hash for this, not its content");
        } else if constant.is_some_and(Scalar::is_garbled) {
            cx.report(hir[value].range, "the device writes garbage for a float this large");
        }
    }
}

fn string_plus_float(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for hazard in certain_hazards(analysis, &STRING_PLUS_FLOAT) {
        cx.report(analysis.hir[hazard.expr].range, hazard.message)
            .help("append the float with `+=`");
    }
}

/// `a + b` as `a + "" + b`.
fn with_empty_string(analysis: &Analysis, left: ExprId) -> Fix {
    Fix::safe("Join with `\"\"` first", [Edit::insert(analysis.hir[left].range.end(), " + \"\"")])
}

fn string_element(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for hazard in certain_hazards(analysis, &STRING_ELEMENT) {
        let [left, right] = hazard.operands;
        let fix = match hir[hazard.expr].kind {
            ExprKind::Assign { .. } => appending_by_hand(analysis, left, right),
            _ if hazard.culprit == left => with_empty_string(analysis, left),
            _ => Fix::safe(
                "Join with `\"\"` first",
                [Edit::insert(hir[right].range.start(), "\"\" + ")],
            ),
        };
        cx.report(hir[hazard.expr].range, hazard.message).fix(fix);
    }
}

/// `a[i] += b` as `a[i] = a[i] + b`.
fn appending_by_hand(analysis: &Analysis, target: ExprId, value: ExprId) -> Fix {
    let hir = &analysis.hir;
    let glue = if is_of(analysis, value, Types::STRING) { "" } else { "\"\" + " };
    let is_compound =
        matches!(hir[value].kind, ExprKind::Binary { .. } | ExprKind::Conditional { .. });
    let (open, close) = if is_compound { ("(", ")") } else { ("", "") };
    let operator = TextRange::new(hir[target].range.end(), hir[value].range.start());
    let start = format!(" = {} + {glue}{open}", rewrites::text(analysis, target));
    let edits = [Edit::replace(operator, start), Edit::insert(hir[value].range.end(), close)];
    let is_plain = analysis.text[operator].trim() == "+=" && rewrites::can_repeat(analysis, target);
    Fix::safe("Assign the joined string", edits.into_iter().filter(|it| !it.text.is_empty()))
        .only_if(is_plain)
}

fn reversed_join(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for hazard in certain_hazards(analysis, &REVERSED_JOIN) {
        cx.report(analysis.hir[hazard.expr].range, hazard.message)
            .fix(with_empty_string(analysis, hazard.operands[0]));
    }
}

fn shared_string(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    for (call, _, args) in library_calls(analysis).filter(|it| it.1 == "str::sprintf") {
        let &[target, format, ..] = args else { continue };
        let Some(buffer) = names.binding(target) else { continue };
        let flows = Flows::of(analysis);
        let (before, after) =
            flows.uses(buffer).split_at(flows.uses(buffer).partition_point(|&it| it < target));
        let is_copy = |it: &&ExprId| shares(analysis, **it);
        let earlier = before.iter().rev().filter(is_copy).take(MAX_TRIED);
        let mut copies = earlier.chain(after.iter().filter(is_copy).take(MAX_TRIED));
        let copy = copies.find(|&&it| is_kept_until(analysis, buffer, it, target)).copied();
        // `f(names[0])` gives its parameter the element's own string.
        let mut passed = flows.passed(buffer).map(|(_, arg)| arg);
        let is_element = |&arg: &ExprId| matches!(hir[arg].kind, ExprKind::Index { .. });
        let Some(copy) = copy.or_else(|| passed.find(is_element)) else { continue };
        let before_format = TextRange::new(hir[call].range.start(), hir[format].range.start());
        let assignment = format!("{} = str::format(", rewrites::text(analysis, target));
        let fix = Fix::safe("Assign a new string", [Edit::replace(before_format, assignment)]);
        cx.report(hir[target].range, "on the device this also changes the copies of the string")
            .related(hir[copy].range, "it is shared here")
            .fix(fix.only_if(
                flows.parent(call).is_none() && !analysis.text[before_format].contains('/'),
            ));
    }
}

/// Whether `name` is in `other = name`, `{name}` or `name = other`.
fn shares(analysis: &Analysis, name: ExprId) -> bool {
    let hir = &analysis.hir;
    let flows = Flows::of(analysis);
    match (flows.assigned_value(name), flows.parent(name).map(|it| &hir[it].kind)) {
        (Some(source), _) => form(analysis, source) != Form::Value,
        (_, Some(&ExprKind::Assign { op: None, .. } | ExprKind::Array(_) | ExprKind::Map(_))) => {
            true
        }
        _ => false,
    }
}

/// Whether `buffer` can still have the string that it has at `copy` when `target` is reached.
fn is_kept_until(analysis: &Analysis, buffer: BindingId, copy: ExprId, target: ExprId) -> bool {
    let hir = &analysis.hir;
    let flows = Flows::of(analysis);
    let judge = |expr| match expr {
        _ if expr == target => Verdict::Found,
        _ if flows.writes(expr, buffer) => Verdict::Stop,
        _ => Verdict::GoOn,
    };
    let onward = flows.search(Start::After(copy), judge);
    let arrives_in_next_call = || {
        let function = hir.function_at(hir[target].range);
        function.is_some_and(|it| flows.search(Start::Of(it), judge).found.is_some())
    };
    onward.found.is_some() || onward.has_ended && flows.is_global(buffer) && arrives_in_next_call()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn floats_are_joined_from_7_2_2_on() {
        let script = "var s = \"a\"; s += 1.5; f(«s + 1.5», «math::abs(1) + s», s + 1, s + f()); function g(x) { return «s + x»; } g(0.5);";
        check(&STRING_PLUS_FLOAT, script);
        let unmarked = script.replace(['«', '»'], "");
        check(&STRING_PLUS_FLOAT, &format!("// wrench; build.version = '7.2.2'\n{unmarked}"));
    }

    #[test]
    fn what_has_no_text() {
        check(
            &GARBLED_TEXT,
            "var a = {1}; println(«a», a[0], «3000000000.0», 1.5, \"a\" + «a»); f(a);",
        );
    }

    #[test]
    fn elements() {
        check(
            &STRING_ELEMENT,
            "var a = {\"a\"}; var n = {1}; struct S { var t = \"\"; } var s = new S(); f(«a[0] + 1», «1 + a[0]», a[0] + \"b\", a[0] + n[0], s.t + 1); «a[0] += 1»; n[0] += 1; s.t += 1;",
        );
        check_fix(
            &STRING_ELEMENT,
            "var a = {\"a\"}; a[0] += 1 + 2;",
            "var a = {\"a\"}; a[0] = a[0] + \"\" + (1 + 2);",
        );
    }

    #[test]
    fn a_local_before_a_global() {
        check(
            &REVERSED_JOIN,
            "var g = \"g\"; var n = 1; function f() { var l = \"l\"; var m = 1; return h(«l + g», g + l, «l + n», m + n, l + l); }",
        );
    }

    #[test]
    fn buffers() {
        check(
            &SHARED_STRING,
            "var a[]; var b; var c; for (var i = 0; i < 2; i++) { str::sprintf(«b», \"%d\", i); a[i] = b; c = 0; str::sprintf(c, \"%d\", i); a[i] = c; }",
        );
        check(
            &SHARED_STRING,
            "var a = {\"a\"}; function f(p) { str::sprintf(«p», \"b\"); } f(a[0]);",
        );
        check_fix(
            &SHARED_STRING,
            "var a = \"a\"; var b = a; str::sprintf(b, \"%d\", 1);",
            "var a = \"a\"; var b = a; b = str::format(\"%d\", 1);",
        );
    }
}
