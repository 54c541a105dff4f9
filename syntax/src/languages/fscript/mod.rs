//! fscript, the language of AWTK.

mod expressions;
mod lexer;
pub mod literal;
mod lookalikes;
mod statements;
#[cfg(test)]
mod tests;
pub mod ui_xml;

use crate::{Language, SyntaxKind::*, grammar::Grammar};

pub(crate) static GRAMMAR: Grammar = Grammar {
    language: Language::FScript,
    id: "fscript",
    title: "fscript",
    extensions: &["fs"],
    is_lookalike: Some(lookalikes::is_other_language),
    recognise_mode: None,
    preprocess: None,
    lines: None,
    is_reserved: |kind| {
        matches!(kind, FunctionKw | VarKw | ReturnKw | TrueKw | FalseKw | BreakKw | ContinueKw)
    },
    contextual: &[IfKw, ElseKw, WhileKw, UntilKw, ForKw, ForInKw, RepeatKw, RepeatTimesKw],
    token: lexer::token,
    statement: statements::statement,
    expression: expressions::expression,
    starts_expression: expressions::starts_expression,
    starts_statement: |kind| kind == FunctionKw || statements::is_control(kind),
    infix: expressions::infix,
};
