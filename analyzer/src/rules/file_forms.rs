//! Ways of saving a file that mote reads and a language's own compiler does not.

use mote_syntax::{TextRange, TextSize};

use super::{Category, Context, Example, Rule};
use crate::Level;

pub(super) static REFUSED_FILE_FORM: Rule = Rule {
    name: "refused-file-form",
    level: Level::Warning,
    category: Category::Other,
    summary: "The file starts in a way that the language's own compiler cannot read.",
    explanation: "The compilers of wrench, fscript, CovScript and Melang take a byte-order mark for code, \
        and none reads UTF-16. Of them, only CovScript passes over a first line that starts with `#!`. \
        mote reads all of these, so the script would work on the desk and fail on the device.",
    example: Example::wrench("#!/usr/bin/env -S mote run\nprintln(1);", "println(1);"),
    check,
};

fn check(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    let language = analysis.environment.language.main_mode();
    if !analysis.traits().compiles_raw_bytes {
        return;
    }
    if let Some(encoding) = analysis.environment.marked_encoding {
        cx.report(
            TextRange::default(),
            format!(
                "this file is {encoding} with a byte-order mark, which {language} cannot read; \
                 save it as UTF-8 without one"
            ),
        );
    }
    if analysis.text.starts_with("#!") && language.comment_start() != "#" {
        let line = analysis.text.lines().next().unwrap_or_default();
        cx.report(
            TextRange::up_to(TextSize::of(line)),
            format!("{language} cannot read a `#!` line"),
        );
    }
}
