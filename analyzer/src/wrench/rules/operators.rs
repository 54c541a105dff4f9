//! Operators that do not do what they do in C.

use mote_syntax::{Edit, Fix, TextRange};
use rustc_hash::FxHashSet;

use super::{enclose, function_at, parts};
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind, FunctionId, StmtKind, UnaryOp},
    resolve::{Access, Resolution},
    rules::{Category, Context, Example, Rule},
};

pub(super) static C_PRECEDENCE: Rule = Rule {
    name: "c-precedence",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench expression groups differently than it would in C.",
    explanation: "In wrench `%` binds like `+`, and `&` like `^`. So `1 + 7 % 4` is 0 and `7 % 4 * 2` \
        is 7. Add parentheses for whichever is meant; the editor offers C's grouping.",
    example: Example::wrench("println(1 + millis() % 4);", "println(1 + (millis() % 4));"),
    check: c_precedence,
};

pub(super) static EAGER_GUARD: Rule = Rule {
    name: "eager-guard",
    level: Level::Warning,
    category: Category::Other,
    summary: "`&&` or `||` is used as a guard, but in wrench both sides always run.",
    explanation: "An index that the left side was to rule out still grows the array or adds the key, \
        a `%` still divides by zero, and a call still has its effects. Use nested `if`s.",
    example: Example::wrench(
        "function at(items, i) {\n    return i < items._count && items[i];\n}",
        "function at(items, i) {\n    if (i >= items._count) {\n        return 0;\n    }\n    return items[i];\n}",
    ),
    check: eager_guard,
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

/// Each binary operation, as its range, operator and operands.
fn operations(analysis: &Analysis) -> impl Iterator<Item = (ExprId, BinaryOp, ExprId, ExprId)> {
    analysis.hir.exprs.iter().filter_map(|(id, expr)| match expr.kind {
        ExprKind::Binary { op, left, right } => Some((id, op, left, right)),
        _ => None,
    })
}

fn c_precedence(cx: &mut Context<'_>) {
    use BinaryOp::*;
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let inner = |expr: ExprId, ops: &[BinaryOp]| match hir[expr].kind {
        ExprKind::Binary { op, left, right } if ops.contains(&op) => Some((op, left, right)),
        _ => None,
    };
    for (id, op, left, right) in operations(analysis) {
        let (looser_left, tighter_right): (&[_], &[_]) = match op {
            Remainder => (&[Add, Subtract], &[Multiply, Divide]),
            BitAnd => (&[BitXor], &[]),
            _ => continue,
        };
        let (before, after) = (inner(left, looser_left), inner(right, tighter_right));
        let mut last = right;
        while let Some((_, first, _)) = inner(last, tighter_right) {
            last = first;
        }
        let message = match (before, after) {
            (Some((other, ..)), _) => format!(
                "wrench reads this as `(a {} b) {} c`, unlike C",
                other.symbol(),
                op.symbol()
            ),
            (_, Some((other, ..))) => {
                format!("wrench reads this as `a % (b {} c)`, unlike C", other.symbol())
            }
            _ => continue,
        };
        let as_in_c = TextRange::new(
            hir[before.map_or(left, |(_, _, it)| it)].range.start(),
            hir[last].range.end(),
        );
        cx.report(hir[id].range, message)
            .fix(Fix::suggestion("Group it as C does", enclose(as_in_c, "(", ")")));
    }
}

/// The library functions that change something.
fn has_effect(function: &str) -> bool {
    let (space, name) = function.split_once("::").unwrap_or(("", function));
    !matches!(space, "math" | "str" | "time" | "std")
        && !matches!(name, "count" | "peek" | "exists" | "isFunction")
        || name.ends_with("printf")
}

/// The script's functions that plainly change something: they assign to a global, or print.
fn effectful_functions(analysis: &Analysis) -> FxHashSet<FunctionId> {
    let Analysis { hir, names, .. } = analysis;
    let is_global = |it: BindingId| names.symbols[it].scope == Resolution::FILE;
    let writes = names
        .references
        .iter()
        .filter(|it| it.access != Access::Read && names.binding(it.expr).is_some_and(is_global));
    let calls = hir
        .exprs
        .iter()
        .filter(|&(id, _)| analysis.library_callee(id).is_some_and(|it| has_effect(&it.name)));
    writes
        .map(|it| hir[it.expr].range)
        .chain(calls.map(|(_, it)| it.range))
        .filter_map(|range| function_at(analysis, range))
        .collect()
}

/// What the left side of a guard says about a variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tested {
    /// It is compared by order, as an index is with a bound.
    Bound(BindingId),
    /// It is tested for being 0.
    Zero(BindingId),
    /// Its count or one of its keys is looked at.
    Content(BindingId),
}

fn tests(analysis: &Analysis, condition: ExprId, found: &mut FxHashSet<Tested>) {
    let Analysis { hir, names, .. } = analysis;
    let variable = |expr| names.binding(hir.unwrap_parens(expr));
    let mut todo = vec![condition];
    while let Some(test) = todo.pop() {
        match hir[test].kind {
            ExprKind::Name(_) => found.extend(variable(test).map(Tested::Zero)),
            ExprKind::Paren(inner) | ExprKind::Unary { op: UnaryOp::Not, operand: inner } => {
                todo.push(inner)
            }
            ExprKind::Unary { op: UnaryOp::Count, operand }
            | ExprKind::Binary { op: BinaryOp::Exists, left: operand, .. } => {
                found.extend(variable(operand).map(Tested::Content));
            }
            ExprKind::Call { ref args, .. }
                if analysis.library_callee(test).is_some_and(|it| {
                    it.name.ends_with("count") || it.name.ends_with("exists")
                }) =>
            {
                found.extend(args.first().and_then(|&it| variable(it)).map(Tested::Content));
            }
            ExprKind::Binary { op: BinaryOp::EagerAnd | BinaryOp::EagerOr, left, right } => {
                todo.extend([left, right])
            }
            ExprKind::Binary { op, left, right } if op.is_comparison() => {
                let is_order = !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
                for (side, other) in [(left, right), (right, left)] {
                    if variable(side).is_none() || analysis.truth(other) == Some(false) {
                        todo.push(side);
                    }
                    let bounded = parts(analysis, side).take(3).filter(|_| {
                        is_order
                            && !matches!(
                                hir[side].kind,
                                ExprKind::Index { .. } | ExprKind::Call { .. }
                            )
                    });
                    found.extend(bounded.filter_map(variable).map(Tested::Bound));
                }
            }
            _ => {}
        }
    }
}

fn eager_guard(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let effectful = std::cell::LazyCell::new(|| effectful_functions(analysis));
    let statements: FxHashSet<_> = hir
        .stmts
        .values()
        .filter_map(|it| if let StmtKind::Expr(expr) = it.kind { Some(expr) } else { None })
        .collect();
    for (id, op, left, right) in
        operations(analysis).filter(|it| matches!(it.1, BinaryOp::EagerAnd | BinaryOp::EagerOr))
    {
        let mut tested = FxHashSet::default();
        tests(analysis, left, &mut tested);
        let is = |test: fn(BindingId) -> Tested, expr| {
            names.binding(hir.unwrap_parens(expr)).is_some_and(|it| tested.contains(&test(it)))
        };
        let is_hazard = |&part: &ExprId| match hir[part].kind {
            ExprKind::Assign { .. }
            | ExprKind::Step { .. }
            | ExprKind::Binary { op: BinaryOp::Remove, .. } => true,
            ExprKind::Binary { op: BinaryOp::Remainder, right, .. } => is(Tested::Zero, right),
            ExprKind::Member { object, .. } => {
                is(Tested::Zero, object) || is(Tested::Content, object)
            }
            // A string does not grow.
            ExprKind::Index { object, .. } if analysis.fact(object).types == Types::STRING => false,
            ExprKind::Index { object, index } => {
                is(Tested::Zero, object)
                    || is(Tested::Content, object)
                    || parts(analysis, index).any(|it| is(Tested::Bound, it))
            }
            ExprKind::Call { callee, .. } => {
                let is_library_effect = analysis
                    .library_callee(part)
                    .is_some_and(|it| has_effect(&it.name) && it.section().is_some());
                statements.contains(&id)
                    || is_library_effect
                    || names.function(callee).is_some_and(|it| effectful.contains(&it))
            }
            _ => false,
        };
        if let Some(hazard) = parts(analysis, right).find(is_hazard) {
            cx.report(
                hir[hazard].range,
                format!("this runs whatever the left side of `{}` gives", op.symbol()),
            )
            .related(hir[left].range, "this does not guard it")
            .help("use nested `if`s");
        }
    }
}

fn int_float_order(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let is_order =
        |op: BinaryOp| op.is_comparison() && !matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
    for (_, _, left, right) in operations(analysis).filter(|it| is_order(it.1)) {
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
    for (id, _, left, right) in operations(analysis).filter(|it| it.1 == BinaryOp::Add) {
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
    fn precedence() {
        check(
            &C_PRECEDENCE,
            "f(«1 + 7 % 4», «7 % 4 * 2», «1 ^ 3 & 2», 7 % 4 + 1, 2 * 7 % 4, 3 & 2 ^ 1, (1 + 7) % 4);",
        );
        check_fix(&C_PRECEDENCE, "f(1 - 2 * 7 % 4 * 5 / 6);", "f(1 - (2 * 7 % 4) * 5 / 6);");
        check_fix(&C_PRECEDENCE, "f(1 ^ 3 & 2);", "f(1 ^ (3 & 2));");
    }

    #[test]
    fn guards_that_do_not_guard() {
        let check = |body| {
            check(
                &EAGER_GUARD,
                &format!("var n; function bump() {{ n++; }} function f(a, i, d) {{ {body} }}"),
            )
        };
        check(
            "if (i > 0 && «a[i - 1]» > 1) {} if (d == 0 || «i % d») {} if (a._exists(i) && «a[i]») {} if (a && «a.x») {}",
        );
        check(
            "if (d && «i++») {} d && «host()»; if (d || «bump()») {} if (list::count(a) && «list::pop(a)») {}",
        );
        check(
            "if (i > 0 && i < 9 && d) {} if (a[i] > 0 && a[i] < 9) {} if (d == 1 && a[i]) {} if (d && host() && math::abs(i)) {}",
        );
    }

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
