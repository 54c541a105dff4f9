//! How a file is saved.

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
    check: refused_form,
};

pub(super) static GUESSED_ENCODING: Rule = Rule {
    name: "guessed-encoding",
    level: Level::Hint,
    category: Category::Other,
    summary: "The file is not UTF-8, and nothing names its encoding.",
    explanation: "mote has guessed the encoding from the file's bytes. A guess can be wrong, above all \
        where there is little text, and the script then prints the wrong characters. Save the file as \
        UTF-8, or name its encoding: with `encoding` in `mote.toml`, `charset` in `.editorconfig`, or \
        CovScript's `@charset`.",
    example: Example::covscript(
        "# Saved in GBK\nsystem.out.println(\"温度\")",
        "@charset: gbk\nsystem.out.println(\"温度\")",
    ),
    check: guessed_encoding,
};

fn guessed_encoding(cx: &mut Context<'_>) {
    let Some(encoding) = cx.analysis.environment.guessed_encoding else { return };
    let label = encoding.to_lowercase();
    cx.report(
        TextRange::default(),
        format!("this file is not UTF-8; its encoding is guessed to be {encoding}"),
    )
    .help(format!("if that is right, write `encoding = \"{label}\"` in mote.toml"));
}

fn refused_form(cx: &mut Context<'_>) {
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
