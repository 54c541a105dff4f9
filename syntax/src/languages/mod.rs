//! Each language's lexer and grammar. They use the shared core, and only the registry uses them.

pub mod covscript;
pub mod fscript;
pub mod melang;
pub mod wrench;
pub mod zslip;
