//! Covariant Script. One grammar reads the forms of both editions; they differ in how a few group.

pub mod editions;
mod expressions;
mod lexer;
pub mod literal;
mod lookalikes;
mod statements;
#[cfg(test)]
mod tests;

use crate::{
    Language,
    SyntaxKind::*,
    grammar::{Grammar, Lines},
};

const GRAMMAR: Grammar = Grammar {
    language: Language::CovScript,
    id: "covscript",
    title: "CovScript",
    extensions: &["csc", "csp"],
    is_lookalike: Some(lookalikes::is_other_language),
    recognise_mode: Some(editions::recognise),
    preprocess: None,
    lines: Some(Lines { open_blocks: editions::open_blocks, joiners: ["@begin", "@end"] }),
    is_reserved: |kind| {
        matches!(
            kind,
            AndKw | OrKw | NotKw | TypeidKw | NewKw | GcnewKw | NullKw | TrueKw | FalseKw
        )
    },
    contextual: &[
        BlockKw,
        BreakKw,
        CaseKw,
        CatchKw,
        ClassKw,
        ConstantKw,
        ContinueKw,
        DefaultKw,
        ElseKw,
        EndKw,
        ForKw,
        ForeachKw,
        FunctionKw,
        IfKw,
        ImportKw,
        LinkKw,
        LoopKw,
        NamespaceKw,
        PackageKw,
        ReturnKw,
        StructKw,
        SwitchKw,
        ThrowKw,
        TryKw,
        UntilKw,
        UsingKw,
        VarKw,
        WhileKw,
    ],
    token: |lexer| lexer::token(lexer, true),
    statement: statements::statement,
    expression: expressions::expression,
    starts_expression: expressions::starts_expression,
    starts_statement: |_| false,
    infix: expressions::infix,
};

pub(crate) static CURRENT: Grammar = GRAMMAR;
pub(crate) static OF_2017: Grammar = Grammar {
    language: Language::CovScript2017,
    id: "covscript-2017",
    title: "CovScript of 2017",
    recognise_mode: None,
    token: |lexer| lexer::token(lexer, false),
    infix: expressions::infix_of_2017,
    ..GRAMMAR
};

/// The encoding that a file's `@charset` line names.
pub fn declared_encoding(file: &[u8]) -> Option<&[u8]> {
    file.split(|&byte| byte == b'\n')
        .find_map(|line| line.trim_ascii().strip_prefix(b"@charset:"))
        .map(<[u8]>::trim_ascii)
}
