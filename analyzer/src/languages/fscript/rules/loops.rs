//! Loops that do not end where they seem to, and loops that are used for a value.

use std::cell::LazyCell;

use mote_syntax::TextRange;

use super::origins::{Origins, called_function, library_call};
use crate::{
    Analysis, Level,
    hir::{ExprKind, Hir, StmtKind},
    rules::{Category, Context, Example, Rule},
};

pub(super) static ENDLESS_REPEAT: Rule = Rule {
    name: "endless-repeat",
    level: Level::Warning,
    category: Category::Failure,
    summary: "The counter of an fscript `repeat` misses its end.",
    explanation: "The loop stops only when the counter equals the end, and all three numbers are cut to \
        integers. Choose an end that the steps arrive at, or write a `for` with `<`.",
    example: Example::fscript(
        "repeat (i, 0, 10, 3) {\n    print(i)\n}",
        "repeat (i, 0, 12, 3) {\n    print(i)\n}",
    ),
    check: endless_repeat,
};

pub(super) static LOOP_VALUE: Rule = Rule {
    name: "loop-value",
    level: Level::Warning,
    category: Category::Other,
    summary: "The value of an fscript loop is used.",
    explanation: "On the device it is whatever the body gave last, and in mote it is 0. Keep the result in a variable.",
    example: Example::fscript(
        "last = repeat (i, 0, 3, 1) {\n    abs(i)\n}\nprint(last)",
        "repeat (i, 0, 3, 1) {\n    last = abs(i)\n}\nprint(last)",
    ),
    check: loop_value,
};

pub(super) static LOST_RETURN: Rule = Rule {
    name: "lost-return",
    level: Level::Warning,
    category: Category::Other,
    summary: "A `return` stands in an fscript `for` whose step is a call without arguments.",
    explanation: "The device still makes that call, forgets the `return` when the call ends, and goes on \
        after the loop. Write a `while`, with the call at the end of its body.",
    example: Example::fscript(
        "function step() {\n    n = n + 1\n}\nfor (n = 0; n < 9; step()) {\n    if (n == 2) {\n        return n\n    }\n}",
        "function step() {\n    n = n + 1\n}\nn = 0\nwhile (n < 9) {\n    if (n == 2) {\n        return n\n    }\n    step()\n}",
    ),
    check: lost_return,
};

/// The `return` statements, in text order.
struct Returns(Vec<TextRange>);

impl Returns {
    fn new(hir: &Hir) -> Self {
        let returns = hir.stmts.values().filter(|it| matches!(it.kind, StmtKind::Return(_)));
        let mut ranges: Vec<_> = returns.map(|it| it.range).collect();
        ranges.sort_unstable_by_key(|it| it.start());
        Self(ranges)
    }

    fn first_in(&self, body: TextRange) -> Option<TextRange> {
        let next = self.0.get(self.0.partition_point(|it| it.start() < body.start()));
        next.copied().filter(|&it| body.contains_range(it))
    }
}

fn lost_return(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let returns = LazyCell::new(|| Returns::new(hir));
    for stmt in hir.stmts.values() {
        if let StmtKind::Loop(it) = &stmt.kind
            && let [step] = it.step[..]
            && let StmtKind::Expr(call) = hir[step].kind
            && matches!(&hir[call].kind, ExprKind::Call { args, .. } if args.is_empty())
            && called_function(analysis, call).is_some()
            && let Some(lost) = returns.first_in(hir[it.body].range)
        {
            cx.report(lost, "on the device, this only leaves the loop")
                .related(hir[call].range, "because this call runs after it");
        }
    }
}

fn endless_repeat(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let origins = LazyCell::new(|| Origins::new(analysis));
    let returns = LazyCell::new(|| Returns::new(hir));
    for stmt in hir.stmts.values() {
        let StmtKind::ForEach(it) = &stmt.kind else { continue };
        let ExprKind::Count { start, end, step } = hir[it.collection].kind else { continue };
        if analysis.may_break(it.body) || returns.first_in(stmt.range).is_some() {
            continue;
        }
        let [Some(start), Some(end), Some(step)] = [start, end, step].map(|it| origins.int(it))
        else {
            continue;
        };
        let (distance, step) = (i64::from(end) - i64::from(start), i64::from(step));
        let arrives = distance == 0 || (distance.signum() == step.signum() && distance % step == 0);
        if !arrives {
            cx.report(
                hir[it.collection].range,
                format!("from {start} in steps of {step}, the counter misses {end} and runs on"),
            );
        }
    }
}

fn loop_value(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for (id, expr) in hir.exprs.iter() {
        let only_runs_them =
            matches!(library_call(analysis, id), Some(("noop" | "seq" | "expr", _)))
                || matches!(expr.kind, ExprKind::Paren(_) | ExprKind::Conditional { .. });
        if only_runs_them {
            continue;
        }
        expr.kind.for_each_operand(|operand| {
            if let ExprKind::Stmt(stmt) = hir[hir.unwrap_parens(operand)].kind
                && matches!(hir[stmt].kind, StmtKind::Loop(_) | StmtKind::ForEach(_))
            {
                cx.report(
                    hir[stmt].range,
                    "this is 0 in mote, and the body's last value on the device",
                );
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn counters() {
        check(
            &ENDLESS_REPEAT,
            "n = 5 repeat«(i, 0, n, 2)» {} repeat«(i, 3, 0, 1)» {} repeat_times«(-1)» {}",
        );
        check(
            &ENDLESS_REPEAT,
            "repeat«(i, 0, 1, 0.1)» {} repeat(i, 9, 0, -3) {} repeat(i, 0, 0, 0) {}",
        );
        check(&ENDLESS_REPEAT, "repeat(i, 0, -1, 1) { if (f()) { break } } repeat(i, 0, m, 2) {}");
        check(&ENDLESS_REPEAT, "repeat(i, 0, -1, 1) { if (f()) { return i } }");
    }

    #[test]
    fn returns() {
        let body =
            "function step(by) {} for (; c; step()) { «return 1» } for (; c; step(1)) { return 1 }";
        check(&LOST_RETURN, body);
    }

    #[test]
    fn values() {
        check(&LOOP_VALUE, "x = «while (c) { f() }»; seq(while (c) { f() }); while (c) { f() }");
    }
}
