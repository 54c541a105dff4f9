//! zSlip.

mod expressions;
mod lexer;
pub mod literal;
mod statements;
#[cfg(test)]
mod tests;

use crate::{
    Language,
    SyntaxKind::{self, *},
    grammar::Grammar,
};

pub(crate) static GRAMMAR: Grammar = Grammar {
    language: Language::ZSlip,
    id: "zslip",
    title: "zSlip",
    extensions: &["zs", "zslip"],
    is_lookalike: None,
    recognise_mode: None,
    lines: None,
    preprocess: None,
    is_reserved,
    contextual: &[ContinueKw, InKw],
    token: lexer::token,
    statement: statements::statement,
    expression: expressions::expression,
    starts_expression: expressions::starts_expression,
    starts_statement: statements::starts_statement,
    infix: expressions::infix,
};

fn is_reserved(kind: SyntaxKind) -> bool {
    is_type(kind)
        || statements::starts_statement(kind)
        || matches!(kind, AndKw | OrKw | NotKw | TrueKw | FalseKw | InfiniteKw | LocalKw | GlobalKw)
}

fn is_type(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        NullKw | ObjKw | BoolKw | BitKw | ByteKw | NumKw | FloatKw | StringKw | FnKw | MapKw
    )
}
