//! What inference asks about a language, besides what its operators give.

use crate::{Constant, Fact, Types, library::Item};

/// What one of a language's own operations makes of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Intrinsic {
    /// `a, b`
    Last,
    /// CovScript of 2017: `c ? a : b`, which runs all three.
    Choice,
    /// CovScript: `{a, rest...}`
    Array,
    /// CovScript: `rest...`
    Spread,
    /// CovScript of 2017: `{k : v}`
    MapOfPairs,
    /// Melang: `['k': v]`. The operands are keys and values in turn.
    Table,
    /// An object of this library module, with its operands as the key, if it has one, and the item.
    Object(&'static str),
    /// It only looks at its operands.
    Query,
    Unknown,
}

pub(crate) trait Typing: Sync {
    fn intrinsic(&self, _name: &str) -> Intrinsic {
        Intrinsic::Unknown
    }

    /// The type, as it is written down, of `new` with the library's type `name`.
    fn made_by_new(&self, _name: &str) -> Option<&'static str> {
        None
    }

    /// The type, as it is written down, of what a loop takes from a map, unless that is its items.
    fn map_entry(&self) -> Option<&'static str> {
        None
    }

    /// Whether a method gives its result without being called.
    fn is_property(&self, _method: &Item) -> bool {
        false
    }

    /// The members of the library's objects that no description lists.
    fn unlisted_members(&self) -> &'static [&'static str] {
        &[]
    }

    /// Whether this function or intrinsic gives the type of its one operand.
    fn gives_type(&self, _operation: &str) -> bool {
        false
    }

    /// The kinds of the values whose type is `name`.
    fn kinds_named(&self, _name: &Constant) -> Option<Types> {
        None
    }

    /// The kinds for which a library function of one argument gives true, if it is such a test.
    fn kinds_tested_by(&self, _function: &str) -> Option<Types> {
        None
    }

    /// The kinds of value that can be called.
    fn callable(&self) -> Types {
        Types::FUNCTION | Types::TYPE
    }

    /// Why `value` cannot be a condition.
    fn condition(&self, _value: &Fact) -> Result<(), String> {
        Ok(())
    }

    /// Why `value` cannot be thrown.
    fn throw(&self, _value: &Fact) -> Result<(), String> {
        Ok(())
    }
}
