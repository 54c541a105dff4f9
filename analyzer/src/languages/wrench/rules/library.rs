//! Library functions that do not do on the device what they do in C.

use mote_syntax::{Edit, Fix};
use rustc_hash::FxHashSet;

use super::library_calls;
use crate::{
    Analysis, Constant, Level, Types,
    hir::{BinaryOp, ExprId, ExprKind, StmtKind},
    languages::wrench::device::{
        flows::Flows,
        format::{Piece, next_piece},
        operands::is_of,
    },
    rules::{Category, Context, Example, Rule},
};

pub(super) static UNSUPPORTED_FORMAT: Rule = Rule {
    name: "unsupported-format",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench format has a conversion that the device lacks, or a number is given for `%s`.",
    explanation: "There are `%d %i %u %x %X %o %b %c %s %p`, with the flags `- 0 #` and a width. \
        `%f`, `%g` and a precision need a firmware built with `WRENCH_FLOAT_SPRINTF`; say so with \
        `float-formats` in the [host's description](hosts.md#the-build). Even then, the byte after \
        `%f` is printed twice. A number for `%s` makes the whole result empty. mote does all this as \
        the device does.",
    example: Example::wrench(
        "println(str::format(\"%.2f\", 3.25));",
        "println(str::format(\"%d.%02d\", 3, 25));",
    ),
    check: unsupported_format,
};

pub(super) static LOOSE_TRUTH: Rule = Rule {
    name: "loose-truth",
    level: Level::Warning,
    category: Category::Other,
    summary: "The yes of `hash::exists`, `hash::remove`, `str::isalpha` or `str::isspace` is used as 1.",
    explanation: "On the device it is any number but 0. Use it as a condition, or compare it with 0 as `--fix` does.",
    example: Example::wrench(
        "println(str::isalpha('a') == true);",
        "println((str::isalpha('a') != 0) == true);",
    ),
    check: loose_truth,
};

pub(super) static FAULTY_FUNCTION: Rule = Rule {
    name: "faulty-function",
    level: Level::Warning,
    category: Category::Other,
    summary: "A call of wrench's library does not do its job on the device.",
    explanation: "`io::deleteFile` deletes nothing. `array::clear` with a size leaves whatever was \
        in memory in the elements. `._remove` on a string crashes the device.",
    example: Example::wrench(
        "var levels[];\narray::clear(levels, 8);",
        "var levels[];\narray::clear(levels);\narray::insert(levels, 0, 8);",
    ),
    check: faulty_function,
};

fn unsupported_format(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let has_floats = analysis.library().build().float_formats;
    for (_, function, args) in library_calls(analysis) {
        let (format, values) = match (function, args) {
            ("str::format" | "str::printf", [format, values @ ..])
            | ("str::sprintf", [_, format, values @ ..]) => (*format, values),
            _ => continue,
        };
        let Some(mut rest) = analysis.fact(format).constant.as_ref().and_then(Constant::bytes)
        else {
            continue;
        };
        let mut values = values.iter();
        while let Some(piece) = next_piece(&mut rest, has_floats) {
            let Piece::Conversion(conversion) = piece else { continue };
            let is_for_floats = b".fg".contains(&conversion.letter);
            let written = conversion.written.escape_ascii();
            if !conversion.is_known(has_floats) {
                let diagnostic = cx.report(
                    hir[format].range,
                    format!("the device's formats have no `%{written}`"),
                );
                if is_for_floats {
                    diagnostic.help("if the firmware defines WRENCH_FLOAT_SPRINTF, set `float-formats = true` under [host.build]");
                }
                break;
            }
            let value = values.next().filter(|&&it| is_of(analysis, it, Types::NUMBER));
            if let Some(&number) = value.filter(|_| conversion.letter == b's') {
                cx.report(hir[number].range, "a number for `%s` makes the whole result empty")
                    .help("use `%d`");
            } else if is_for_floats {
                cx.report(
                    hir[format].range,
                    format!("the device prints the byte after `%{written}` twice"),
                )
                .help("append the float to a string with `+=`");
                break;
            }
        }
    }
}

fn loose_truth(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let subjects = hir.stmts.values().filter_map(|stmt| match stmt.kind {
        StmtKind::Switch { subject, .. } => Some(subject),
        _ => None,
    });
    let subjects: FxHashSet<_> = subjects.collect();
    for (call, function, _) in library_calls(analysis) {
        // C compilers work out `isdigit` themselves, and give 1.
        let is_loose =
            matches!(function, "hash::exists" | "hash::remove" | "str::isalpha" | "str::isspace");
        if is_loose && let Some(used) = use_as_number(analysis, call, &subjects) {
            let message = format!(
                "on the device, the yes of `{function}` is not 1, but any number other than 0"
            );
            let diagnostic = cx.report(hir[call].range, message);
            diagnostic
                .fix(Fix::safe("Compare it with 0", Edit::enclose(hir[call].range, "(", " != 0)")));
            if used != call {
                diagnostic.related(hir[used].range, "used as a number here");
            }
        }
    }
}

/// Where the value of `truth` is used as more than a condition, by way of variables and results too.
/// `subjects` are what the switches choose by.
fn use_as_number(
    analysis: &Analysis,
    truth: ExprId,
    subjects: &FxHashSet<ExprId>,
) -> Option<ExprId> {
    let Analysis { hir, names, .. } = analysis;
    let flows = Flows::of(analysis);
    let is_zero = |it| analysis.fact(it).constant == Some(Constant::int(0));
    let (mut todo, mut seen) = (vec![truth], FxHashSet::default());
    while let Some(expr) = todo.pop() {
        if !seen.insert(expr) {
            continue;
        }
        let Some(parent) = flows.parent(expr) else {
            if subjects.contains(&expr) {
                return Some(expr);
            }
            let returns_it =
                |it: &Option<ExprId>| it.is_some_and(|it| hir.unwrap_parens(it) == expr);
            let function = hir
                .function_at(hir[expr].range)
                .filter(|&it| hir[it].returns.iter().any(returns_it));
            todo.extend(function.into_iter().flat_map(|it| flows.calls().of(it)).map(|it| it.expr));
            continue;
        };
        match hir[parent].kind {
            ExprKind::Binary { op: BinaryOp::EagerAnd | BinaryOp::EagerOr, .. } => {}
            ExprKind::Binary { op: BinaryOp::Equal | BinaryOp::NotEqual, left, right }
                if is_zero(left) || is_zero(right) => {}
            ExprKind::Binary { .. }
            | ExprKind::Index { .. }
            | ExprKind::Assign { op: Some(_), .. } => {
                return Some(expr);
            }
            ExprKind::Assign { target, .. } if let Some(variable) = names.binding(target) => {
                todo.extend(flows.reads_after(variable, parent));
            }
            ExprKind::Call { callee, .. }
                if hir.name(callee).is_some_and(|it| is_printer(&it.text)) =>
            {
                return Some(expr);
            }
            _ => {}
        }
    }
    None
}

fn is_printer(function: &str) -> bool {
    matches!(function, "print" | "println" | "str::format" | "str::printf" | "str::sprintf")
}

fn faulty_function(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for (call, function, args) in library_calls(analysis) {
        match (function, args) {
            ("io::deleteFile", _) => {
                cx.report(hir[call].range, "on the device, `io::deleteFile` deletes nothing");
            }
            ("array::clear", &[_, size]) if analysis.truth(size) != Some(false) => {
                cx.report(
                    hir[size].range,
                    "on the device, these elements hold whatever was in memory",
                )
                .help("clear it without a size, and add zeros with `array::insert`");
            }
            _ => {}
        }
    }
    for (id, _, text, _) in hir.operations().filter(|it| it.1 == BinaryOp::Remove) {
        if is_of(analysis, text, Types::STRING) {
            cx.report(hir[id].range, "`._remove` on a string crashes the device")
                .help("join the parts around it with `str::left` and `str::mid`");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn formats() {
        check(
            &UNSUPPORTED_FORMAT,
            r#"var s; str::format("%-5d %% %s %#x", 1, "a", 2); str::printf(«"%ld"», 1); str::sprintf(s, "%d %s", 1, «2»); str::format(«"%f"», 1);"#,
        );
        let messages = check(
            &UNSUPPORTED_FORMAT,
            "// wrench; build.float-formats = true\nstr::format(«\"%.1f V\"», 1);",
        );
        assert_eq!(messages, ["the device prints the byte after `%.1f` twice"]);
    }

    #[test]
    fn truths() {
        check(
            &LOOSE_TRUTH,
            "var h = {:}; if (hash::exists(h, 1) && !str::isdigit(1) || str::isspace(1) != 0) {} var n = 0; n += «str::isalpha(1)»; var yes = «hash::remove(h, 1)»; println(yes); function d(c) { return «str::isspace(c)»; } if (d(1) == true) {} switch («str::isalpha(1)») {} n += str::isdigit(1);",
        );
    }

    #[test]
    fn functions() {
        check(&FAULTY_FUNCTION, concat!("«", "io::deleteFile(1)»;"));
        check(
            &FAULTY_FUNCTION,
            "var a; array::clear(a); array::clear(a, «4»); var s = \"ab\"; «s._remove(0)»;",
        );
    }
}
