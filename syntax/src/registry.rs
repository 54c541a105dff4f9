//! The one place that knows all languages, and the questions that are asked of one by its name.

use std::{fmt, path::Path, str::FromStr};

use crate::{
    Language, SyntaxKind, Tree,
    embedded::{Container, Snippet},
    grammar::Grammar,
    languages::{
        covscript,
        fscript::{self, ui_xml},
        melang, wrench, zslip,
    },
    lexer::Lexer,
    parser::{self, expressions::Infix},
};

/// Parses `text`. The tree's text is always `text`, whatever errors it holds.
pub fn parse(text: &str, language: Language) -> Tree {
    parser::parse(text, language.grammar())
}

impl Language {
    fn grammar(self) -> &'static Grammar {
        match self {
            Self::ZSlip => &zslip::GRAMMAR,
            Self::Wrench => &wrench::STRICT,
            Self::WrenchNoStrict => &wrench::NON_STRICT,
            Self::Melang => &melang::GRAMMAR,
            Self::FScript => &fscript::GRAMMAR,
            Self::CovScript => &covscript::CURRENT,
            Self::CovScript2017 => &covscript::OF_2017,
        }
    }

    /// The name used by `--lang`, `mote.toml` and editors.
    pub fn id(self) -> &'static str {
        self.grammar().id
    }

    /// File extensions, without the dot; the usual one comes first.
    pub fn extensions(self) -> &'static [&'static str] {
        self.grammar().extensions
    }

    /// The language of files with this extension, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|language| {
            language.extensions().iter().any(|known| known.eq_ignore_ascii_case(extension))
        })
    }

    /// Whether a file with this language's extension is evidently in another, or is no text at all.
    pub fn is_evidently_not(self, text: &str) -> bool {
        let Some(is_lookalike) = self.grammar().is_lookalike else { return false };
        // Without its NULs, UTF-16 that lacks a byte-order mark can be judged like any text.
        is_binary(text) || is_lookalike(&text.replace('\0', ""))
    }

    /// The language that the `#!` line of `text` starts it in.
    pub fn from_launcher(text: &str) -> Option<Self> {
        let line = text.strip_prefix("#!")?.lines().next()?;
        let mut words = line.split_whitespace().map(|it| it.rsplit('/').next().unwrap_or(it));
        // `#!/usr/bin/env -S NAME=value cs`
        let program = words.find(|it| *it != "env" && !it.starts_with('-') && !it.contains('='))?;
        match program {
            "cs" | "covscript" => Some(Self::CovScript),
            "melang" => Some(Self::Melang),
            "mote" => {
                line.split_once("--lang")?.1.get(1..)?.split_whitespace().next()?.parse().ok()
            }
            _ => None,
        }
    }

    /// The mode for `text`, where nothing but its extension has named a language.
    pub fn mode_for(self, text: &str) -> Self {
        self.grammar().recognise_mode.map_or(self, |recognise| recognise(text))
    }

    /// If line breaks end statements, the two comments between which they do not.
    pub fn line_joiners(self) -> Option<[&'static str; 2]> {
        self.grammar().lines.as_ref().map(|it| it.joiners)
    }

    /// What starts a comment that runs to the end of its line.
    pub fn comment_start(self) -> &'static str {
        if self.grammar().lines.is_some() { "#" } else { "//" }
    }

    /// Every keyword, and whether it can stand in an expression.
    pub fn keywords(self) -> impl Iterator<Item = (&'static str, bool)> {
        let Grammar { is_reserved, contextual, starts_expression, infix, .. } = self.grammar();
        let keywords = SyntaxKind::ALL.iter().filter(|&&kind| is_reserved(kind)).chain(*contextual);
        keywords.filter_map(|&kind| {
            Some((kind.text()?, starts_expression(kind) || infix(kind).is_some()))
        })
    }

    /// How tightly an infix operator binds; higher is tighter.
    pub fn precedence(self, operator: SyntaxKind) -> Option<u8> {
        (self.grammar().infix)(operator).map(Infix::level)
    }

    /// The language that this is a mode of, and that its extensions stand for. Mostly itself.
    pub fn main_mode(self) -> Self {
        Self::ALL.iter().copied().find(|it| it.extensions() == self.extensions()).unwrap_or(self)
    }

    pub fn is_main_mode(self) -> bool {
        self.main_mode() == self
    }

    /// Whether two tokens would be read as others if nothing stood between them.
    pub fn would_fuse(self, left: &str, right: &str) -> bool {
        let joined = [left, right].concat();
        Lexer::run(&joined, self.grammar())
            .lexemes
            .first()
            .is_none_or(|first| usize::from(first.range.len()) != left.len())
    }

    /// Whether `text` is a legal name for a variable.
    pub fn is_name(self, text: &str) -> bool {
        self.grammar().is_name(text)
    }
}

/// A stray NUL is a mistake in a script. It takes many control characters to make a binary file.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(4096)];
    let nuls = start.iter().filter(|&&byte| byte == 0).count();
    let controls = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=31)).count();
    nuls > 0 && (controls * 32 > start.len() || nuls * 3 > start.len() * 2)
}

impl Container {
    /// The kind of container that a file with this name may be.
    pub fn of(path: &Path) -> Option<Self> {
        path.extension()?.eq_ignore_ascii_case("xml").then_some(Self::AwtkUi)
    }

    pub fn language(self) -> Language {
        match self {
            Self::AwtkUi => Language::FScript,
        }
    }

    /// Whether the file is evidently of this kind, and does not merely share its extension.
    pub fn recognises(self, path: &Path, text: &str) -> bool {
        match self {
            Self::AwtkUi => ui_xml::is_ui(path, text),
        }
    }

    /// The scripts in `text`, in order.
    pub fn snippets(self, text: &str) -> Vec<Snippet> {
        match self {
            Self::AwtkUi => ui_xml::snippets(text),
        }
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.grammar().title)
    }
}

impl FromStr for Language {
    type Err = String;

    fn from_str(id: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|language| language.id() == id).ok_or_else(|| {
            let known: Vec<_> = Self::ALL.iter().map(|language| language.id()).collect();
            format!("unknown language `{id}`; the languages are {}", known.join(", "))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_launcher_names_the_language() {
        for (line, language) in [
            ("#!/usr/bin/env cs\r\n", Some(Language::CovScript)),
            ("#! /usr/local/bin/cs -s", Some(Language::CovScript)),
            ("#!/usr/bin/env -S A=1 melang", Some(Language::Melang)),
            ("#!/usr/bin/env -S mote run --lang wrench", Some(Language::Wrench)),
            ("#!/usr/bin/env -S mote run --lang=zslip --sandbox", Some(Language::ZSlip)),
            ("#!/usr/bin/env -S mote run", None),
            ("#!/bin/csh", None),
            ("#!/bin/sh cs", None),
            ("# cs", None),
        ] {
            assert_eq!(Language::from_launcher(line), language, "{line}");
        }
    }

    #[test]
    fn a_nul_does_not_make_a_script_binary() {
        for script in ["a = 1;\0", "a\0=\0b\0;\0"] {
            assert!(!Language::Melang.is_evidently_not(script), "{script:?}");
        }
        for binary in ["\x7fELF\x02\x01\x01\0", "\0\0\0\0"] {
            assert!(Language::FScript.is_evidently_not(binary), "{binary:?}");
        }
    }
}
