//! What older versions of wrench lack.

use mote_syntax::{
    SyntaxKind, TextRange,
    ast::{self, AstNode},
};

use super::library_calls;
use crate::{
    Analysis, Level, Types,
    hir::{BinaryOp, ExprKind, Fallback},
    languages::wrench::device::{self, operands::is_of},
    library::Version,
    rules::{Category, Context, Example, Rule},
};

pub(super) static NEWER_FEATURE: Rule = Rule {
    name: "newer-feature",
    level: Level::Error,
    category: Category::Other,
    summary: "A script uses something that the firmware's version of wrench lacks.",
    explanation: "The version is that in the [host's description](hosts.md#the-build). Without one \
        mote assumes 7.2.1, and this is only a warning. [The page on wrench](wrench.md#versions) \
        says what came when.",
    example: Example::wrench(
        "var level = ready() ? 255 : 0;",
        "var level = 0;\nif (ready()) level = 255;",
    ),
    check: newer_feature,
};

/// The version that brought each part of the library, unless 6.0.0 had it.
fn section_since(section: &str) -> Option<Version> {
    match section {
        "tcp" => Some(Version(6, 0, 5)),
        "array" | "hash" | "list" | "queue" | "stack" => Some(Version(6, 0, 13)),
        "fastled" => Some(Version(6, 0, 19)),
        _ => None,
    }
}

fn newer_feature(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let version = device::version(analysis);
    let mut found: Vec<(TextRange, &str, Version)> = Vec::new();
    for (id, expr) in hir.exprs.iter() {
        let mixes = |left, right| {
            version < Version(6, 0, 11)
                && is_of(analysis, left, Types::STRING)
                && is_of(analysis, right, Types::NUMBER)
        };
        match expr.kind {
            ExprKind::Conditional { .. } => found.push((expr.range, "`?:`", Version(7, 2, 2))),
            ExprKind::Name(ref name)
                if name.fallback == Fallback::Spelling
                    && (names.target(id).is_none() || names.function(id).is_some()) =>
            {
                found.push((expr.range, "a function's name as a value", Version(7, 0, 2)))
            }
            ExprKind::Binary { op: BinaryOp::Add, left, right }
            | ExprKind::Assign { op: Some(BinaryOp::Add), target: left, value: right }
                if mixes(left, right) || mixes(right, left) =>
            {
                found.push((expr.range, "joining a string and a number", Version(6, 0, 11)))
            }
            _ => {}
        }
    }
    if version < Version(7, 2, 1) {
        let words =
            cx.nodes::<ast::DeclExpr>().filter_map(|it| it.node().token(SyntaxKind::BlankKw));
        found.extend(words.map(|it| (it.range(), "`blank`", Version(7, 2, 1))));
        let names = cx.nodes::<ast::EnumDecl>().filter_map(|it| it.name());
        found.extend(names.map(|it| (it.range(), "an enum with a name", Version(7, 1, 0))));
        for (call, function, _) in library_calls(analysis) {
            let since = function.split_once("::").and_then(|(section, _)| section_since(section));
            found.extend(since.map(|since| (hir[call].range, "this function", since)));
        }
    }
    let is_described = analysis.library().build().version.is_some();
    for (range, what, since) in found.into_iter().filter(|it| it.2 > version) {
        let diagnostic =
            cx.report(range, format!("{what} needs wrench {since}; {version} lacks it"));
        if !is_described {
            diagnostic.level = diagnostic.level.min(Level::Warning);
            diagnostic.help(format!(
                "if the firmware has it, set `version = \"{since}\"` under [host.build]"
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn each_feature_is_reported_until_the_version_that_brings_it() {
        let features = [
            ("6.0.10", "6.0.11", "f(«\"a\" + 1»);"),
            ("6.0.11", "6.0.13", "var a[]; «list::pop(a)»;"),
            ("7.0.1", "7.0.2", "function tick() {} on(«tick»);"),
            ("7.0.2", "7.1.0", "enum «Mode» { OFF } enum { ON }"),
            ("7.2.0", "7.2.1", "«blank» level;"),
            ("7.2.1", "7.2.2", "f(«f() ? 1 : 2»);"),
        ];
        for (before, since, marked) in features {
            check(&NEWER_FEATURE, &format!("// wrench; build.version = '{before}'\n{marked}"));
            let plain = marked.replace(['«', '»'], "");
            check(&NEWER_FEATURE, &format!("// wrench; build.version = '{since}'\n{plain}"));
        }
    }
}
