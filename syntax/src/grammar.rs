//! What the shared lexer and parser are handed.

use crate::{
    Language, SyntaxKind,
    lexer::Lexer,
    parser::{Parser, expressions::Infix},
};

/// What the shared lexer and parser need to know about a language.
pub(crate) struct Grammar {
    pub(crate) language: Language,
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
    pub(crate) open_blocks: fn(&str, &'static Grammar) -> i32,
    /// The comments between which line breaks mean nothing.
    pub(crate) joiners: [&'static str; 2],
}

impl Grammar {
    /// `text` without its comments, and with nothing between its quotes.
    pub(crate) fn bare_code(&'static self, text: &str) -> String {
        let mut code = String::with_capacity(text.len());
        for lexeme in Lexer::run(text, self).lexemes {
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

    /// Whether `text` is a legal name for a variable.
    pub(crate) fn is_name(&'static self, text: &str) -> bool {
        let lexed = Lexer::run(text, self);
        lexed.errors.is_empty()
            && !text.contains([':', '$', '#'])
            && matches!(lexed.lexemes[..], [only] if only.kind == SyntaxKind::Ident)
    }
}
