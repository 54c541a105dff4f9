//! The registry of languages.

use std::{fmt, str::FromStr};

use crate::{
    SyntaxKind, covscript, fscript,
    lexer::Lexer,
    melang,
    parser::{Parser, expressions::Infix},
    wrench, zslip,
};

/// A language that mote speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    ZSlip,
    Wrench,
    /// wrench as compiled with variables declared by their first use.
    WrenchNoStrict,
    FScript,
    /// CovScript 3.4.
    CovScript,
    CovScript2017,
    Melang,
}

/// What the shared lexer and parser need to know about a language.
pub(crate) struct Grammar {
    pub(crate) id: &'static str,
    pub(crate) title: &'static str,
    pub(crate) extensions: &'static [&'static str],
    /// Whether a text is in another language that has the same extension, if there is one.
    pub(crate) is_lookalike: Option<fn(&str) -> bool>,
    /// The mode that a text shows itself to be in, if it can.
    pub(crate) recognise_mode: Option<fn(&str) -> Language>,
    /// Goes over the lexemes before they are parsed.
    pub(crate) preprocess: Option<fn(&mut Lexer<'_>)>,
    /// Set if a line break ends a statement.
    pub(crate) lines: Option<Lines>,
    pub(crate) is_reserved: fn(SyntaxKind) -> bool,
    /// The keywords that can also be names.
    pub(crate) contextual: &'static [SyntaxKind],
    /// Lexes at least one token that is not trivia.
    pub(crate) token: fn(&mut Lexer<'_>),
    /// Parses one statement; consumes nothing if none starts here.
    pub(crate) statement: fn(&mut Parser<'_>),
    /// Parses one expression, or reports that none starts here.
    pub(crate) expression: fn(&mut Parser<'_>) -> bool,
    pub(crate) starts_expression: fn(SyntaxKind) -> bool,
    /// Whether a token can only be the start of a statement, so recovery may stop at it.
    pub(crate) starts_statement: fn(SyntaxKind) -> bool,
    pub(crate) infix: fn(SyntaxKind) -> Option<Infix>,
}

/// What the shared code needs to know about a language of lines and `end`s.
pub(crate) struct Lines {
    /// How many more blocks a text opens than it ends.
    pub(crate) open_blocks: fn(&str, Language) -> i32,
    /// The comments between which line breaks mean nothing.
    pub(crate) joiners: [&'static str; 2],
}

impl Language {
    pub const ALL: &[Self] = &[
        Self::ZSlip,
        Self::Wrench,
        Self::WrenchNoStrict,
        Self::FScript,
        Self::CovScript,
        Self::CovScript2017,
        Self::Melang,
    ];

    pub(crate) fn grammar(self) -> &'static Grammar {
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

    /// `text` without its comments, and with nothing between its quotes.
    pub(crate) fn bare_code(self, text: &str) -> String {
        let mut code = String::with_capacity(text.len());
        for lexeme in Lexer::run(text, self.grammar()).lexemes {
            let written = &text[lexeme.range];
            code += match lexeme.kind {
                // Melang's `#define NAME text` may hold either.
                SyntaxKind::Directive if written.starts_with("#define") => "#define",
                SyntaxKind::Directive => written,
                SyntaxKind::LineComment | SyntaxKind::BlockComment => " ",
                SyntaxKind::Str if written.starts_with('\'') => "''",
                SyntaxKind::Str => "\"\"",
                _ => written,
            };
        }
        code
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
        let lexed = Lexer::run(text, self.grammar());
        lexed.errors.is_empty()
            && !text.contains([':', '$', '#'])
            && matches!(lexed.lexemes[..], [only] if only.kind == SyntaxKind::Ident)
    }
}

/// A stray NUL is a mistake in a script. It takes many control characters to make a binary file.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(4096)];
    let nuls = start.iter().filter(|&&byte| byte == 0).count();
    let controls = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=31)).count();
    nuls > 0 && (controls * 32 > start.len() || nuls * 3 > start.len() * 2)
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
