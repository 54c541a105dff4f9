//! Melang.
//!
//! Its tree is that of the text as written: a directive is trivia, and `#NAME` is a name. What the
//! script means is in the tree of its [`expand`]ed text.

mod conditionals;
mod directives;
mod expansion;
mod expressions;
mod lexer;
pub mod literal;
mod lookalikes;
mod statements;
#[cfg(test)]
mod tests;

pub use self::{
    directives::{MacroName, macro_names},
    expansion::{expand, expand_within},
};
use crate::{
    Language,
    SyntaxKind::{self, *},
    grammar::Grammar,
};

pub(crate) static GRAMMAR: Grammar = Grammar {
    language: Language::Melang,
    id: "melang",
    title: "Melang",
    extensions: &["m", "mln"],
    is_lookalike: Some(lookalikes::is_other_language),
    recognise_mode: None,
    preprocess: Some(directives::fold_into_trivia),
    lines: None,
    is_reserved,
    contextual: &[],
    token: lexer::token,
    statement: statements::statement,
    expression: expressions::sequence,
    starts_expression: expressions::starts_expression,
    starts_statement: statements::starts_statement,
    infix: expressions::infix,
};

fn is_reserved(kind: SyntaxKind) -> bool {
    kind != At && statements::starts_statement(kind) || matches!(kind, NilKw | TrueKw | FalseKw)
}
