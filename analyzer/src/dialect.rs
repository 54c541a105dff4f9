//! What the shared analysis asks about a language.

use std::sync::Arc;

use mote_syntax::{Language, Token};

use crate::{
    Constant, Fact, TypeName, Types,
    hir::{BinaryOp, UnaryOp},
    library::Library,
    resolve::Symbol,
    rules::Rule,
    zslip,
};

/// What an operation gives, or why it must fail.
pub(crate) type Outcome = Result<Fact, String>;

pub(crate) trait Dialect: Sync {
    fn library(&self) -> Arc<Library>;

    /// The rules that apply on top of the shared ones.
    fn rules(&self) -> &'static [&'static Rule];

    /// The keyword that declares a function.
    fn function_keyword(&self) -> &'static str;

    /// The keywords that a variable is shown as declared with.
    fn declaration_keywords(&self, symbol: &Symbol) -> &'static str;

    /// The keywords that may stand before the name of a new variable or parameter.
    fn declaration_modifiers(&self, of_parameter: bool) -> &'static [&'static str];

    /// Statements to fill in: a label, a description, and text with numbered stops.
    fn snippets(&self) -> &'static [(&'static str, &'static str, &'static str)];

    /// The value of a literal, or of the text in a template; `None` if it is malformed.
    fn literal(&self, token: Token<'_>) -> Option<Constant>;

    /// The language's name for one type.
    fn type_name(&self, single: Types) -> &'static str;

    /// A constant as it would be written in a script.
    fn show(&self, constant: &Constant) -> String;

    fn is_true(&self, constant: &Constant) -> bool;

    fn unary(&self, op: UnaryOp, operand: &Fact) -> Outcome;

    fn binary(&self, op: BinaryOp, left: &Fact, right: &Fact) -> Outcome;

    /// `++` or `--`.
    fn step(&self, op: BinaryOp, operand: &Fact) -> Outcome;

    fn index(&self, object: &Fact, index: &Fact, is_write: bool) -> Outcome;

    fn slice(&self, object: &Fact, bounds: &[&Fact]) -> Outcome;

    /// What `for ... in` takes from `collection`: the keys and the values.
    fn iterate(&self, collection: &Fact) -> Result<[Types; 2], String>;

    /// What a variable declared as `ty` holds once `value` is stored in it.
    fn store(&self, ty: TypeName, value: &Fact) -> Outcome;

    /// The result of calling a type.
    fn convert(&self, ty: TypeName, value: &Fact) -> Outcome;

    /// The result of a library function for one constant argument, if it is worth knowing.
    fn fold_call(&self, _function: &str, _argument: &Constant) -> Option<Constant> {
        None
    }

    /// A set of types in words: "num or string".
    fn describe(&self, types: Types) -> String {
        types.describe(|single| self.type_name(single))
    }
}

pub(crate) fn of(language: Language) -> &'static dyn Dialect {
    match language {
        Language::ZSlip => &zslip::ZSlip,
    }
}
