//! Arithmetic that the types of fscript's numbers spoil.

use std::cell::LazyCell;

use mote_syntax::{Edit, Fix};

use super::origins::{Origins, library_call};
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, ExprId, ExprKind, UnaryOp},
    rules::{Category, Context, Example, Rule, only_in_a_run},
};

/// How many operations deep a float is looked for.
const MAX_DEPTH: usize = 3;

const FLOATS: Types = Types::FLOAT.union(Types::INFINITE);

pub static BITS_OF_NON_INTEGER: Rule = Rule {
    name: "bits-of-non-integer",
    level: Level::Warning,
    category: Category::Failure,
    summary: "An fscript bit operation is given a float or a string, and gives 0 or undefined.",
    explanation: "`*` and `/` always give a float, and so does `-` unless both sides are signed 32-bit \
        integers: `len(s) - 1` is one. Convert with `int`. Where only the values show it, `mote run` warns.",
    example: Example::fscript(
        "word = 4660\nprint((word / 256) & 255)",
        "word = 4660\nprint(int(word / 256) & 255)",
    ),
    check: bits_of_non_integer,
};

pub static UNPORTABLE_NUMBER: Rule = Rule {
    name: "unportable-number",
    level: Level::Warning,
    category: Category::Run,
    summary: "An fscript result does not fit its type, so it depends on the device's processor.",
    explanation: "`+` makes a signed 32-bit integer of any two integers, even of `time_now_ms()`. Beyond that \
        range x86 gives -2147483648, as mote does, and ARM the nearest limit. Make one side a float. The \
        same goes for `round`, `floor` and `ceil` of what is no number, and for a shift by more bits \
        than there are.",
    example: Example::fscript(
        "started = 3000000000\nprint(started + 500)",
        "started = 3000000000\nprint(i64(started + 500.0))",
    ),
    check: only_in_a_run,
};

/// The operands of `expr` that must be integers, and whether it takes a bool too.
fn bit_operands(analysis: &Analysis, expr: ExprId) -> Option<(Vec<ExprId>, bool)> {
    use BinaryOp::*;
    match analysis.hir[expr].kind {
        ExprKind::Binary { op: BitAnd | BitOr | BitXor, left, right } => {
            Some((vec![left, right], true))
        }
        ExprKind::Binary { op: ShiftLeft | ShiftRight, left, .. } => Some((vec![left], false)),
        ExprKind::Unary { op: UnaryOp::BitNot, operand } => Some((vec![operand], true)),
        _ => match library_call(analysis, expr)? {
            ("bit_get" | "bit_set" | "bit_clear" | "bit_toggle", &[value, _]) => {
                Some((vec![value], false))
            }
            _ => None,
        },
    }
}

fn bits_of_non_integer(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let origins = LazyCell::new(|| Origins::new(analysis));
    for (expr, _) in hir.exprs.iter() {
        let Some((operands, takes_bool)) = bit_operands(analysis, expr) else { continue };
        let result = if takes_bool { "0" } else { "undefined" };
        let needs_64_bits = operands.iter().any(|&it| is_beyond_i32(&origins, it));
        for operand in operands {
            let noun = match operand {
                it if is_float(&origins, it, MAX_DEPTH) => "a float",
                it if origins.is(it, Types::STRING) => "a string",
                it if !takes_bool && origins.is(it, Types::BOOL) => "a bool",
                _ => continue,
            };
            let (range, convert) = (hir[operand].range, if needs_64_bits { "i64" } else { "int" });
            let edits = match hir[operand].kind {
                ExprKind::Paren(_) if analysis.text[range].starts_with('(') => {
                    vec![Edit::insert(range.start(), convert)]
                }
                _ => Edit::enclose(range, &format!("{convert}("), ")").into(),
            };
            cx.report(range, format!("this is {noun}, so the bit operation gives {result}"))
                .fix(Fix::suggestion(format!("Convert it with `{convert}`"), edits));
        }
    }
}

fn is_beyond_i32(origins: &Origins<'_>, expr: ExprId) -> bool {
    let number = origins.constant(expr).and_then(|it| it.number());
    number.is_some_and(|it| it.to_float().abs() >= i32::MAX.into())
}

fn is_float(origins: &Origins<'_>, expr: ExprId, depth: usize) -> bool {
    let analysis = origins.analysis;
    let float = |operand| depth > 0 && is_float(origins, operand, depth - 1);
    let is_not_i32 = |operand| is_other_integer(origins, operand) || float(operand);
    origins.is(expr, FLOATS)
        || origins.all(expr, |origin| match analysis.hir[origin].kind {
            ExprKind::Binary { op: BinaryOp::Subtract, left, right } => {
                is_not_i32(left) || is_not_i32(right)
            }
            // With a string it is a string, which is no better.
            ExprKind::Binary { op: BinaryOp::Add, left, right } => float(left) || float(right),
            ExprKind::Unary { op: UnaryOp::Negate, operand } => is_not_i32(operand),
            _ => match library_call(analysis, origin) {
                Some(("abs" | "min" | "max" | "clamp", args)) => args.iter().all(|&it| float(it)),
                Some(("mul" | "div", _)) => true,
                _ => origins.is(origin, FLOATS),
            },
        })
}

/// Whether `expr` is an integer that is unsigned, or not of 32 bits.
fn is_other_integer(origins: &Origins<'_>, expr: ExprId) -> bool {
    origins.all(expr, |origin| match library_call(origins.analysis, origin) {
        Some((name, _)) => gives_other_integer(name),
        None => is_beyond_i32(origins, origin),
    })
}

fn gives_other_integer(function: &str) -> bool {
    const FUNCTIONS: &str = "len strlen str_len array_size round floor ceil i8 u8 i16 u16 u32 i64 u64 \
        crc16 crc32 cksum htons ntohs htonl ntohl htonll ntohll time_now time_now_s time_now_ms \
        time_now_us date_time_to_time get_days_of_month value_get_binary_size rbuffer_get_cursor \
        wbuffer_get_cursor";
    match function.split_once("_read_") {
        Some((_, number)) => number.contains("int") && number != "int32",
        None => FUNCTIONS.split(' ').any(|it| it == function),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn floats_strings_and_bools() {
        let rule = &BITS_OF_NON_INTEGER;
        check(rule, "«(a / 2)» & 1; 1 | «'2'»; ~«0.5»; «(a > 1)» << 2; bit_get(«a * 2», 0)");
        check(rule, "(a > 1) & b; 1 << (a * 2); int(a * 2) >> 1; (a - 1) & 7; (len(s) + 1) & 7");
        check(rule, "n = len(s); «(n - 1)» & i; «(a * 2 + 1)» & 7; «abs(a / 2)» ^ 1");
    }

    #[test]
    fn through_variables_and_functions() {
        let rule = &BITS_OF_NON_INTEGER;
        check(rule, "x = 1 print(x & 1) x = x * 2 print(«x» & 1) x = int(x) print(x & 1)");
        check(rule, "x = 1 if (c) { x = x * 2 } print(x & 1)");
        check(rule, "x = 0.5 while (c) { print(x & 1) x = 1 }");
        check(rule, "function round_x() { x = int(x) } x = 0.5 round_x() print(x & 1)");
        check(rule, "function half(v) { return v / 2 } function f(p) { «half(p)» & 1 }");
        check(rule, "function low(v) { return «v» & 1 } x = 3 / 2 low(x)");
    }

    #[test]
    fn the_conversion_is_wide_enough() {
        check_fix(&BITS_OF_NON_INTEGER, "(a * 2) >> 1", "int(a * 2) >> 1");
        check_fix(&BITS_OF_NON_INTEGER, "h * 31 & 0xFFFFFFFF", "i64(h * 31) & 0xFFFFFFFF");
    }
}
