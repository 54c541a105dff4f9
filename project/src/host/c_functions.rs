//! The functions that C and C++ source defines, and their statements.

use super::c_source::{
    Call, Source,
    Token::{self, Mark, Word},
    arguments, closing,
};

pub(super) type Tokens<'a> = &'a [Token<'a>];

pub(super) struct Function<'a> {
    /// Without its class or namespace; empty for a lambda.
    pub(super) name: &'a str,
    pub(super) parameters: Vec<Tokens<'a>>,
    pub(super) body: Tokens<'a>,
}

pub(super) enum Statement<'a> {
    If { condition: Tokens<'a>, then: Tokens<'a>, otherwise: Option<Tokens<'a>> },
    Other(Tokens<'a>),
}

/// What is between the bracket that `tokens` start with and its partner, and what follows.
pub(super) fn bracketed(tokens: Tokens<'_>, open: char) -> Option<(Tokens<'_>, Tokens<'_>)> {
    let inside = tokens.strip_prefix(&[Mark(open)])?;
    let end = closing(inside)?;
    Some((&inside[..end], &inside[end + 1..]))
}

impl<'a> Function<'a> {
    /// Reads `(parameters) { body }`.
    fn read(name: &'a str, tokens: Tokens<'a>) -> Option<Self> {
        let (_, rest) = bracketed(tokens, '(')?;
        let ([Mark('-'), Mark('>'), Word(_), rest @ ..] | [Word("noexcept"), rest @ ..] | rest) =
            rest;
        Some(Self { name, body: bracketed(rest, '{')?.0, parameters: arguments(&tokens[1..]) })
    }
}

impl Source<'_> {
    pub(super) fn definitions(&self) -> Vec<Function<'_>> {
        let at = |index: usize| match &self.tokens()[index..] {
            [Word("if" | "for" | "while" | "switch"), ..] => None,
            [Word(name), rest @ ..] => Function::read(name, rest),
            _ => None,
        };
        (0..self.tokens().len()).filter_map(at).collect()
    }
}

impl Call<'_> {
    /// The argument at `index`, if it is like `beep`, `&board::beep` or `(void*)beep`.
    pub(super) fn function_name(&self, index: usize) -> Option<&str> {
        match self.args.get(index)? {
            [Word(name)] | [.., Mark('&' | ':' | ')'), Word(name)] => Some(name),
            _ => None,
        }
    }

    pub(super) fn lambda(&self, index: usize) -> Option<Function<'_>> {
        Function::read("", bracketed(self.args.get(index)?, '[')?.1)
    }
}

/// The statements of a block, up to the first that cannot be read, which has all the rest.
pub(super) fn statements(mut block: Tokens<'_>) -> Vec<Statement<'_>> {
    let mut found = Vec::new();
    while !block.is_empty() {
        let plain = || simple(block).map(|(it, rest)| (Statement::Other(it), rest));
        let (statement, rest) =
            conditional(block).or_else(plain).unwrap_or((Statement::Other(block), &[]));
        found.push(statement);
        block = rest;
    }
    found
}

fn conditional(tokens: Tokens<'_>) -> Option<(Statement<'_>, Tokens<'_>)> {
    let branch = |tokens| bracketed(tokens, '{').or_else(|| simple(tokens));
    let (condition, rest) = bracketed(tokens.strip_prefix(&[Word("if")])?, '(')?;
    let (then, rest) = branch(rest)?;
    let (otherwise, rest) = match rest.strip_prefix(&[Word("else")]) {
        Some(rest) => branch(rest).map(|(it, rest)| (Some(it), rest))?,
        None => (None, rest),
    };
    Some((Statement::If { condition, then, otherwise }, rest))
}

/// A statement that has no others inside, with its `;`, and what follows.
fn simple(tokens: Tokens<'_>) -> Option<(Tokens<'_>, Tokens<'_>)> {
    if let [Word("if" | "else" | "for" | "while" | "do" | "switch" | "try") | Mark('{' | '#'), ..] =
        tokens
    {
        return None;
    }
    Some(tokens.split_at(tokens.iter().position(|it| *it == Mark(';'))? + 1))
}
