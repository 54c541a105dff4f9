//! Arguments that the device's library mishandles.

use std::cell::LazyCell;

use mote_syntax::{Edit, Fix};

use super::origins::{Origins, library_calls};
use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, UnaryOp},
    languages::fscript::{Format, Formatted, level_bounds},
    rules::{Category, Context, Example, Rule},
};

pub(super) static UNFIT_FORMAT: Rule = Rule {
    name: "unfit-format",
    level: Level::Warning,
    category: Category::Failure,
    summary: "The format of `iformat` or `fformat` does not fit its one value.",
    explanation: "The device hands the format to C with one integer or one float, and prints garbage or \
        crashes for any other conversion. Format each value by itself and join them with `+`. A percent \
        sign is written `%%`.",
    example: Example::fscript(
        "print(iformat(\"%02d:%02d\", 5))",
        "print(iformat(\"%02d:\", 5) + iformat(\"%02d\", 30))",
    ),
    check: unfit_format,
};

pub static LIBRARY_QUIRK: Rule = Rule {
    name: "library-quirk",
    level: Level::Warning,
    category: Category::Failure,
    summary: "A function of fscript's library does not do on the device what its arguments ask for.",
    explanation: "The message says what happens, and what works instead. `mote check` reports what the text \
        shows, and `mote run` what the values show, such as floats that `array_sort` takes for equal. \
        [The fscript page](fscript.md#faults-of-the-library) lists them all.",
    example: Example::fscript(
        "print(levelize(\"0-49;50;51-100\", 50))",
        "print(levelize(\"0-49;50-50;51-100\", 50))",
    ),
    check: library_quirk,
};

fn unfit_format(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let origins = LazyCell::new(|| Origins::new(analysis));
    for (call, name, args) in library_calls(analysis) {
        let (Some(value), Some(&format)) = (Formatted::by(name), args.first()) else { continue };
        let Some(text) = origins.text(format) else { continue };
        let Err(problem) = Format::parse(text.as_bytes(), value) else { continue };
        let diagnostic = cx.report(hir[format].range, problem);
        let (other, other_value) = match value {
            Formatted::Integer => ("fformat", Formatted::Float),
            Formatted::Float => ("iformat", Formatted::Integer),
        };
        match hir[call].kind {
            ExprKind::Call { callee, .. }
                if Format::parse(text.as_bytes(), other_value).is_ok() =>
            {
                let edit = Edit::replace(hir[callee].range, other);
                diagnostic.fix(Fix::suggestion(format!("Call `{other}`"), [edit]))
            }
            _ => diagnostic.help(
                "format one number at a time, join the parts with `+`, and write `%%` for `%`",
            ),
        };
    }
}

fn library_quirk(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let origins = LazyCell::new(|| Origins::new(analysis));
    for (call, name, args) in library_calls(analysis) {
        let found = match (name, args) {
            ("levelize", &[levels, _]) => origins.text(levels).and_then(ignored_level),
            ("array_create_with_str", &[_, separator, ref kind @ ..]) => {
                odd_split(&origins, separator, kind.first().copied())
            }
            ("typed_array_create", &[kind, _]) => origins.text(kind).and_then(unknown_item_type),
            ("ostream_write_binary", [_, _]) => Some(UNSIZED_WRITE.to_owned()),
            _ => None,
        };
        found.into_iter().for_each(|message| _ = cx.report(hir[call].range, message));
    }
    for expr in hir.exprs.values() {
        if let ExprKind::Unary { op: UnaryOp::Unset, operand } = expr.kind
            && analysis.text[hir[operand].range].starts_with("global.")
        {
            cx.report(expr.range, "`unset` leaves a variable of `global` as it is")
                .help("assign a value that stands for nothing");
        }
    }
}

pub const UNSIZED_WRITE: &str = "without a size, the device writes nothing; add `len(data)`";
pub const EMPTY_SEPARATOR: &str =
    "with an empty separator, the device splits until its memory is full; use `char_at` in a loop";

fn ignored_level(levels: &str) -> Option<String> {
    let mut levels: Vec<_> = levels.split(';').map(str::trim).collect();
    // Whatever is past the others gets the last level, however that is written.
    levels.pop();
    let level = levels.into_iter().find(|it| level_bounds(it.as_bytes()).is_none())?;
    let advice = match level.parse::<i32>() {
        Ok(single) => format!("write `{single}-{single}`"),
        Err(_) => "write two integers with only a `-` between them".to_owned(),
    };
    Some(format!("the level `{}` never matches; {advice}", level.escape_debug()))
}

fn odd_split(origins: &Origins<'_>, separator: ExprId, kind: Option<ExprId>) -> Option<String> {
    if origins.text(separator) == Some("") {
        return Some(EMPTY_SEPARATOR.to_owned());
    }
    let kind = origins.text(kind?).filter(|it| it.starts_with(['f', 'n', 'u']))?;
    Some(format!("the type {kind:?} leaves the items strings; write \"int\" or \"double\""))
}

fn unknown_item_type(kind: &str) -> Option<String> {
    let works =
        "i8 u8 i16 u16 i32 u32 i64 u64 f32 float bool int int32".split(' ').any(|it| it == kind);
    (!works).then(|| {
        format!(
            "the type {kind:?} is taken for \"i32\"; there are \"i8\" to \"u64\", \"bool\", \"f32\" and \"float\""
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn formats() {
        check(&UNFIT_FORMAT, "iformat(«'%s'», 1) iformat(«'%d%'», 1) f = '%f %f' fformat(«f», 1)");
        check(&UNFIT_FORMAT, "iformat('%-4lu%%', 1) fformat('%.1lf', 1) iformat('none', 1)");
        check_fix(&UNFIT_FORMAT, "iformat('%.1f', t)", "fformat('%.1f', t)");
    }

    #[test]
    fn levels() {
        let messages = check(&LIBRARY_QUIRK, "«levelize('0;1-9', v)» levelize('-9--1;0-9;10', v)");
        assert_eq!(messages, ["the level `0` never matches; write `0-0`"]);
    }

    #[test]
    fn other_arguments() {
        check(
            &LIBRARY_QUIRK,
            "«array_create_with_str(s, '')» «array_create_with_str(s, ',', 'float')»",
        );
        check(&LIBRARY_QUIRK, "«typed_array_create('f64', 4)» typed_array_create('float', 4)");
        check(&LIBRARY_QUIRK, "«unset(global.a)» unset(a) «ostream_write_binary(out, b)»");
    }
}
