//! wrench. Its strict and non-strict modes have one grammar.

mod expressions;
mod lexer;
pub mod literal;
mod lookalikes;
mod statements;
#[cfg(test)]
mod tests;

use crate::{
    Language,
    SyntaxKind::{self, *},
    grammar::Grammar,
};

const GRAMMAR: Grammar = Grammar {
    language: Language::Wrench,
    id: "wrench",
    title: "wrench",
    extensions: &["w", "wr", "wrench"],
    is_lookalike: Some(lookalikes::is_other_language),
    recognise_mode: None,
    lines: None,
    preprocess: None,
    is_reserved,
    contextual: &[],
    token: lexer::token,
    statement: statements::statement,
    expression: expressions::expression,
    starts_expression: expressions::starts_expression,
    starts_statement: statements::starts_statement,
    infix: expressions::infix,
};

pub(crate) static STRICT: Grammar = GRAMMAR;
pub(crate) static NON_STRICT: Grammar = Grammar {
    language: Language::WrenchNoStrict,
    id: "wrench-nostrict",
    title: "non-strict wrench",
    ..GRAMMAR
};

/// The words that make one token with a dot before them.
pub const INTRINSICS: [&str; 4] = ["_count", "_exists", "_hash", "_remove"];

fn is_reserved(kind: SyntaxKind) -> bool {
    statements::starts_statement(kind)
        || matches!(kind, VarKw | BlankKw | NewKw | IntKw | FloatKw | TrueKw | FalseKw | NullKw)
}
