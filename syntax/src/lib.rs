//! Lossless syntax trees for every language that mote speaks.
//!
//! [`parse`] turns any text into a [`Tree`] and a list of errors. All languages share one
//! [`SyntaxKind`] and one typed [`ast`], so an `if` looks the same to every later stage.

pub mod ast;
mod edit;
pub mod embedded;
mod error;
pub mod expansion;
#[cfg(test)]
mod fixture;
mod grammar;
mod kind;
mod language;
mod languages;
mod lexer;
mod line_index;
mod parser;
mod registry;
mod spelling;
pub mod suppression;
mod tree;

pub use rowan::{TextRange, TextSize};

pub use crate::{
    edit::{Edit, Fix},
    error::{SyntaxError, SyntaxErrorKind},
    kind::SyntaxKind,
    language::Language,
    languages::{covscript, fscript, melang, wrench, zslip},
    lexer::full_width::narrow,
    line_index::{ColumnUnit, LineIndex, Position},
    registry::parse,
    spelling::{closest, is_slip},
    tree::{Element, Node, Token, Tree},
};

/// The deepest tree that the parser builds. Each link of an operator chain is one level.
pub const MAX_DEPTH: u32 = 2_000;

/// The largest script, in bytes.
pub const MAX_SOURCE_LEN: usize = 16 << 20;

/// The most tokens in a script. It is these, and not the bytes, that take memory and time.
pub const MAX_TOKENS: usize = 2_000_000;

/// Runs one level of a recursive pass, on a new stack segment if the current one is nearly full.
///
/// With this and [`MAX_DEPTH`], no pass depends on the size of its caller's stack.
#[inline]
pub fn recurse<T>(pass: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(192 << 10, 2 << 20, pass)
}
