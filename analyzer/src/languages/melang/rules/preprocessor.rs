//! What the preprocessor found.

use mote_syntax::expansion::ProblemKind;

use crate::{
    Level,
    rules::{Category, Context, Example, Rule},
};

pub(super) static BAD_DIRECTIVE: Rule = Rule {
    name: "bad-directive",
    level: Level::Error,
    category: Category::Preprocessor { fades: false },
    summary: "The preprocessor refuses a line.",
    explanation: "A macro is defined once, unless `#undef` removes it first, and cannot use itself. Each \
        `#else` and `#endif` needs an `#if`. Inactive text must still be made of legal tokens.",
    example: Example::melang("#define N 1\n#define N 2", "#define N 1\n#undef N\n#define N 2"),
    check: |cx| report(cx, ProblemKind::Malformed),
};

pub(super) static UNKNOWN_MACRO: Rule = Rule {
    name: "unknown-macro",
    level: Level::Error,
    category: Category::Preprocessor { fades: false },
    summary: "A macro is used that is not defined at that point.",
    explanation: "`#NAME` stands for the text of an earlier `#define NAME`, in this file or in one that \
        it has included.",
    example: Example::melang(
        "#define WIDTH 8\narea = #WIDHT * 2;",
        "#define WIDTH 8\narea = #WIDTH * 2;",
    ),
    check: |cx| report(cx, ProblemKind::UnknownMacro),
};

pub(super) static BROKEN_INCLUDE: Rule = Rule {
    name: "broken-include",
    level: Level::Error,
    category: Category::Preprocessor { fades: false },
    summary: "An included file cannot be read, or includes itself.",
    explanation: "A path that starts with `@` is in the folder of its own file. Melang looks for any \
        other in the working folder. mote then also tries `import-paths` of `mote.toml`, the \
        script's folder and those above that.",
    example: Example::melang("#include \"@/missing.m\"\nn = 1;", "n = 1;"),
    check: |cx| report(cx, ProblemKind::Include),
};

pub(super) static INACTIVE_CODE: Rule = Rule {
    name: "inactive-code",
    level: Level::Hint,
    category: Category::Preprocessor { fades: true },
    summary: "An `#if` leaves this text out.",
    explanation: "Editors dim it. It is neither checked nor formatted.",
    example: Example::melang(
        "#if DEBUG\nlevel = 2;\n#endif",
        "#define DEBUG\n#if DEBUG\nlevel = 2;\n#endif",
    ),
    check: inactive_code,
};

fn report(cx: &mut Context<'_>, kind: ProblemKind) {
    let Some(expanded) = &cx.analysis.expanded else { return };
    for problem in expanded.expansion.problems.iter().filter(|it| it.kind == kind) {
        cx.report(problem.place.in_script, expanded.with_origin(problem.place, &problem.message));
    }
}

fn inactive_code(cx: &mut Context<'_>) {
    for &range in cx.analysis.expanded.iter().flat_map(|it| &it.expansion.inactive) {
        cx.report(range, "this is switched off by `#if`");
    }
}
