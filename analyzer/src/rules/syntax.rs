//! What the parser found.

use mote_syntax::SyntaxErrorKind;

use super::{Category, Context, Example, Rule};
use crate::Level;

pub(super) static SYNTAX_ERROR: Rule = Rule {
    name: "syntax-error",
    level: Level::Error,
    category: Category::Syntax,
    summary: "The text does not follow the language's grammar.",
    explanation: "The script cannot be run or formatted. The rest of the file is still checked. \
        `--fix` adds a `;` that is missing at the end of a line, unless the next line may be more of the same statement.",
    example: Example::zslip("let speed = 40\nprint(speed);", "let speed = 40;\nprint(speed);"),
    check: |cx| report(cx, |kind| kind != SyntaxErrorKind::FullWidth),
};

pub(crate) static FULL_WIDTH_PUNCTUATION: Rule = Rule {
    name: "full-width-punctuation",
    level: Level::Error,
    category: Category::Syntax,
    summary: "A full-width character stands where the language needs its ASCII twin.",
    explanation: "A Chinese input method types `；`, `（` and `“` for `;`, `(` and `\"`, and they are \
        hard to tell apart. `--fix` replaces them outside strings and comments, where the line has no \
        other mistake and they can mean only one thing.",
    example: Example::zslip("print（'你好，世界'）；", "print('你好，世界');"),
    check: |cx| report(cx, |kind| kind == SyntaxErrorKind::FullWidth),
};

fn report(cx: &mut Context<'_>, is_wanted: fn(SyntaxErrorKind) -> bool) {
    for error in cx.analysis.tree.errors().iter().filter(|error| is_wanted(error.kind)) {
        let diagnostic = cx.report(error.range, &error.message);
        diagnostic.related.extend(error.related.clone());
        diagnostic.fix.clone_from(&error.fix);
    }
}
