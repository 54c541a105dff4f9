//! Words that fscript accepts although they do not mean what they seem to.

use mote_syntax::{Edit, Fix, TextRange, TextSize, narrow};
use rustc_hash::FxHashSet;

use crate::{
    Analysis, Level,
    hir::{Expr, ExprId, ExprKind, Fallback, NameRef, Namespace},
    resolve::Reference,
    rules::{
        Category, Context, Example, Rule,
        names::{MAX_ADVISED, meant, unresolved_with},
    },
};

pub(super) static UNKNOWN_VARIABLE: Rule = Rule {
    name: "unknown-variable",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript script reads a name that nothing gives a value, and gets its spelling as a string.",
    explanation: "This also sets the error flag. A name is known if the script assigns to it, if its event \
        provides it, or if the host description lists it under `globals`. Where a view model or \
        evaluated text may provide any name, only a near miss is reported. Write `$name` for a \
        variable that may be absent.",
    example: Example::fscript("speed = 40\nprint(sped)", "speed = 40\nprint(speed)"),
    check: unknown_variable,
};

pub(super) static BRACKET_INDEX: Rule = Rule {
    name: "bracket-index",
    level: Level::Warning,
    category: Category::Other,
    summary: "`a[0]` is one name in fscript, not an element of `a`.",
    explanation: "Write `a.[0]` for a fixed position, and `array_get(a, i)` for any other.",
    example: Example::fscript(
        "pins = array_create(2, 3)\nprint(pins[0])",
        "pins = array_create(2, 3)\nprint(pins.[0])",
    ),
    check: bracket_index,
};

pub(super) static BOOLEAN_PREFIX: Rule = Rule {
    name: "boolean-prefix",
    level: Level::Warning,
    category: Category::Other,
    summary: "An fscript name starts with `true` or `false`, so the device takes it for that value.",
    explanation: "Assigning to it does nothing there. Choose another name.",
    example: Example::fscript(
        "false_alarms = 3\nprint(false_alarms)",
        "alarms_ignored = 3\nprint(alarms_ignored)",
    ),
    check: boolean_prefix,
};

pub(super) static FULL_WIDTH_NAME: Rule = Rule {
    name: "full-width-name",
    level: Level::Warning,
    category: Category::Other,
    summary: "Full-width punctuation is part of an fscript name or number.",
    explanation: "To fscript every character outside ASCII is a letter, so `；` and `（` from a Chinese input \
        method end nothing.",
    example: Example::fscript("level = 1；\nprint(level)", "level = 1;\nprint(level)"),
    check: full_width_name,
};

/// The words that are arguments of the GUI's functions, where a word is a usual way to write a name.
fn widget_names(analysis: &Analysis) -> FxHashSet<ExprId> {
    let hir = &analysis.hir;
    let is_gui = |call| {
        analysis
            .library_callee(call)
            .is_some_and(|it| matches!(it.section.as_deref(), Some("widget" | "mvvm")))
    };
    let arguments = hir.exprs.iter().flat_map(|(id, expr)| match &expr.kind {
        ExprKind::Call { args, .. } if is_gui(id) => &args[..],
        _ => &[],
    });
    arguments.map(|&it| hir.root_of(it)).collect()
}

/// The variables that the script makes or tests for by a string.
fn named_in_strings(analysis: &Analysis) -> FxHashSet<&str> {
    let is_by_name = |call| {
        analysis
            .library_callee(call)
            .is_some_and(|it| matches!(it.name.as_str(), "set" | "var_exists"))
    };
    let first = |(id, expr): (_, &Expr)| match &expr.kind {
        ExprKind::Call { args, .. } if is_by_name(id) => args.first().copied(),
        _ => None,
    };
    let texts = analysis
        .hir
        .exprs
        .iter()
        .filter_map(first)
        .filter_map(|it| str::from_utf8(analysis.fact(it).constant.as_ref()?.bytes()?).ok());
    texts.filter_map(|path| path.split('.').next()).collect()
}

/// Whether the script can make variables whose names are not in its text.
fn makes_any_name(analysis: &Analysis) -> bool {
    analysis.hir.exprs.iter().any(|(id, expr)| {
        match (&expr.kind, analysis.library_callee(id).map(|it| it.name.as_str())) {
            (ExprKind::Call { args, .. }, Some("set")) => {
                args.first().is_some_and(|&it| analysis.fact(it).constant.is_none())
            }
            (_, name) => matches!(
                name,
                Some("eval" | "require" | "require_str" | "flow_set" | "widget_eval")
            ),
        }
    })
}

/// Whether another rule explains the name better.
fn has_own_rule(name: &str) -> bool {
    index_in(name).is_some() || boolean_in(name).is_some() || name.contains(is_full_width)
}

fn unknown_variable(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let is_open = analysis.library().has_unlisted_variables() || makes_any_name(analysis);
    let (widgets, mut seen) = (widget_names(analysis), FxHashSet::default());
    let named = named_in_strings(analysis);
    let is_unexplained = |(it, name): &(Reference, &NameRef)| {
        !(widgets.contains(&it.expr)
            || named.contains(name.text.as_str())
            || has_own_rule(&name.text))
    };
    let unknown =
        unresolved_with(analysis, Fallback::Context { is_optional: false }).filter(is_unexplained);
    for (count, (reference, name)) in
        unknown.filter(|(it, name)| seen.insert((it.scope, &name.text))).enumerate()
    {
        let meant = (count < MAX_ADVISED).then(|| meant(analysis, name, reference.scope)).flatten();
        let local = names.symbols.iter().take(MAX_ADVISED * 10).find(|&(it, symbol)| {
            symbol.namespace == Namespace::Value && hir[it].name.text == name.text
        });
        if is_open
            && meant
                .is_none_or(|it| analysis.library().find(it).is_some() && !it.starts_with("RET_"))
            && local.is_none()
        {
            continue;
        }
        let diagnostic = cx.report(
            name.range,
            format!("nothing gives `{0}` a value, so it reads as the string \"{0}\"", name.text),
        );
        match local {
            Some((it, _)) => diagnostic.related(
                hir[it].name.range,
                "this one is local, and holds only after its `var` in its own function",
            ),
            None => diagnostic.did_you_mean(meant),
        };
    }
}

/// Each name and member's name, as it is written.
fn words(analysis: &Analysis) -> impl Iterator<Item = (&str, TextRange)> {
    analysis.hir.exprs.values().filter_map(|expr| match &expr.kind {
        ExprKind::Name(name) if expr.range.end() == name.range.end() => {
            Some((name.text.as_str(), name.range))
        }
        ExprKind::Member { name, .. } => Some((name.text.as_str(), name.range)),
        _ => None,
    })
}

/// Where a `[` follows the start of a word.
fn index_in(word: &str) -> Option<usize> {
    word.match_indices('[').map(|(at, _)| at).find(|&at| at > 0)
}

fn bracket_index(cx: &mut Context<'_>) {
    for (word, range) in words(cx.analysis) {
        // `a.[i]`, or the `a.[` that is left of `a.[-1]`.
        if let Some(position) = word.strip_prefix('[')
            && position.strip_suffix(']').is_none_or(|it| it.parse::<u32>().is_err())
        {
            cx.report(range, "only digits can stand between these brackets")
                .help("use `array_get` or `array_set`");
            continue;
        }
        let Some((array, index)) = index_in(word).map(|at| word.split_at(at)) else { continue };
        let diagnostic =
            cx.report(range, format!("`{word}` is one name, not an element of `{array}`"));
        if index.trim_matches(['[', ']']).parse::<u32>().is_ok() {
            diagnostic.fix(Fix::suggestion(
                format!("Write `{array}.{index}`"),
                [Edit::insert(range.start() + TextSize::of(array), ".")],
            ));
        } else {
            diagnostic.help("use `array_get` or `array_set`");
        }
    }
}

fn boolean_in(word: &str) -> Option<&'static str> {
    ["true", "false"].into_iter().find(|it| word.starts_with(it))
}

fn boolean_prefix(cx: &mut Context<'_>) {
    for expr in cx.analysis.hir.exprs.values() {
        if let ExprKind::Name(name @ NameRef { namespace: Namespace::Value, .. }) = &expr.kind
            && let Some(value) = boolean_in(&name.text)
        {
            cx.report(name.range, format!("the device reads `{}` as `{value}`", name.text));
        }
    }
}

fn is_full_width(c: char) -> bool {
    c == '\u{3000}' || !c.is_ascii() && narrow(c).is_some_and(|it| it.is_ascii_punctuation())
}

fn full_width_name(cx: &mut Context<'_>) {
    if cx.analysis.text.is_ascii() || !cx.analysis.text.contains(is_full_width) {
        return;
    }
    let tokens = cx
        .analysis
        .tree
        .root()
        .leaves()
        .filter(|it| !it.kind().is_trivia() && !it.text().starts_with(['"', '\'']));
    for token in tokens.filter(|it| it.text().contains(is_full_width)) {
        let narrowed = |c| if is_full_width(c) { narrow(c).map_or(' ', char::from) } else { c };
        let ascii: String = token.text().chars().map(narrowed).collect();
        cx.report(
            token.range(),
            format!("`{}` is one word, full-width punctuation and all", token.text()),
        )
        .fix(Fix::suggestion(
            format!("Replace with `{ascii}`"),
            [Edit::replace(token.range(), ascii)],
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn a_name_is_known_if_anything_gives_it_a_value() {
        check(
            &UNKNOWN_VARIABLE,
            "print(a, b.x, c, i, $d, get(e), RET_OK, global.n, «f», f) a = 1 b.x = 1 set('c', 1) repeat(i, 0, 1, 1) {}",
        );
        check(
            &UNKNOWN_VARIABLE,
            "var n = «n» + 1 function f() { return «n» } open(basic) widget_get(window.edit.text)",
        );
        check(&UNKNOWN_VARIABLE, "// fscript; globals.mode = {}\nprint(mode, «mood»)");
    }

    #[test]
    fn evaluated_text_excuses_all_but_near_misses() {
        check(&UNKNOWN_VARIABLE, "speed = 1 eval(code) print(made, «sped», «RET_STPO»)");
    }

    #[test]
    fn indexes() {
        check(&BRACKET_INDEX, "print(«a[0]», o.«b[i]», a.[0], [0].name)");
        check(&BRACKET_INDEX, "print(a.«[i]», a.«[»-1], a.[10].b)");
        check_fix(&BRACKET_INDEX, "o.b[1] = 2", "o.b.[1] = 2");
    }

    #[test]
    fn odd_words() {
        check(
            &BOOLEAN_PREFIX,
            "«true_north» = true print(o.false_start, $trueish, truncate(1), false)",
        );
        check(&FULL_WIDTH_NAME, "温度 = '；' // ，\n«f（a）»");
        check_fix(&FULL_WIDTH_NAME, "print（“你好”）", "print(\"你好\")");
    }
}
