//! The differences between the languages that shared code has to know of.

use crate::{
    Constant,
    hir::{BindingId, Function},
    types::ObjectModel,
};

/// How a name finds its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scoping {
    /// zSlip: `{ let a = 1; }` ends with its block, and a function captures what is around it.
    Blocks,
    /// wrench: `{ var a = 1; }` lasts for its whole function, and starts as `nothing`. Functions are no
    /// values; they have a namespace of their own, and are hoisted.
    Functions,
    /// fscript: the same, but `a = 1` without `var` is in the context, where it is found by name when
    /// the script runs. There, and in an object, `a.b` is a path that may also be one name.
    Context,
    /// CovScript: in `function f(); return a; end`, `a` is looked for in the callers, and nothing is
    /// captured. A function's parameters, and a `loop`'s `until`, share the scope of the body.
    Dynamic,
    /// Melang: `a = 1;` makes a variable of its whole function or file, and so does `@a() {}`.
    /// A function sees no other's variables.
    ByUse,
}

impl Scoping {
    pub fn opens_blocks(self) -> bool {
        matches!(self, Self::Blocks | Self::Dynamic)
    }

    pub fn functions_are_values(self) -> bool {
        !matches!(self, Self::Functions | Self::Context)
    }

    pub fn has_context(self) -> bool {
        self == Self::Context
    }

    pub fn is_dynamic(self) -> bool {
        self == Self::Dynamic
    }

    pub fn is_by_use(self) -> bool {
        self == Self::ByUse
    }
}

/// What a variable, an element or a member is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// zSlip, wrench and fscript: `f(a)` passes the value of `a`.
    Values,
    /// CovScript: `f(a)` passes the cell of `a`, so that `f` can assign to it.
    Cells,
    /// Melang: every operand is a cell too, which is read when its operator runs: `a + (a = 5)` is 10,
    /// and `a || b` gives one of the two.
    CellsReadLate,
}

impl Storage {
    pub fn has_cells(self) -> bool {
        self != Self::Values
    }

    pub fn is_read_late(self) -> bool {
        self == Self::CellsReadLate
    }
}

/// How a `switch` picks its case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    /// zSlip: `case 1:` matches by `==`, and falls through.
    ByEquality,
    /// wrench: the same, but by `._hash`, so that `case 1:` does not match 1.0.
    ByHash,
    /// CovScript: `case 1 ... end` is looked up as a key. It ends by itself, and `break` belongs to the
    /// loop around it.
    Lookup,
    /// Melang: labels are tried between the bodies, and a `default:` runs whenever it is reached.
    InOrder,
}

impl Switch {
    pub fn is_by_hash(self) -> bool {
        self == Self::ByHash
    }

    pub fn is_lookup(self) -> bool {
        self == Self::Lookup
    }

    pub fn is_in_order(self) -> bool {
        self == Self::InOrder
    }

    pub fn falls_through(self) -> bool {
        self != Self::Lookup
    }
}

/// Where a language stands on each question that the shared code asks.
#[derive(Debug)]
pub struct Traits {
    pub scoping: Scoping,
    pub storage: Storage,
    pub objects: ObjectModel,
    pub switch: Switch,
    pub returns_at_top_level: bool,
    /// Missing arguments are `nothing` and surplus ones are dropped.
    pub pads_arguments: bool,
    /// Otherwise `x++` gives the new value.
    pub postfix_gives_old_value: bool,
    /// An assignment to a constant or to a result is lost, rather than an error.
    pub ignores_futile_assignments: bool,
    /// The host reaches a script's functions and globals by name, and declares none for it.
    pub host_reaches_in: bool,
    /// A script and a block give their last value, and an assignment gives `true`.
    pub statements_have_values: bool,
    /// Whether a script can name other files.
    pub has_packages: bool,
    /// Melang: `#include "m.m"` makes the text of that file part of this one.
    pub includes_text: bool,
    /// Its own compiler is known to take a file's bytes as they come.
    pub compiles_raw_bytes: bool,
    /// The sections of the library whose functions do not win over a script's; `None` if none does.
    pub yielding_sections: Option<&'static [&'static str]>,
    /// What a variable or a parameter holds before it is given anything.
    pub nothing: Constant,
    /// The result of a function that returns none.
    pub no_result: Constant,
    /// What comparisons give: false and true.
    pub truths: [Constant; 2],
}

impl Traits {
    /// What is most usual. Each language says where it departs from this.
    pub(crate) const USUAL: Self = Self {
        scoping: Scoping::Blocks,
        storage: Storage::Values,
        objects: ObjectModel::Maps,
        switch: Switch::ByEquality,
        returns_at_top_level: false,
        pads_arguments: false,
        postfix_gives_old_value: true,
        ignores_futile_assignments: false,
        host_reaches_in: false,
        statements_have_values: false,
        compiles_raw_bytes: true,
        has_packages: false,
        includes_text: false,
        yielding_sections: None,
        nothing: Constant::Null,
        no_result: Constant::Null,
        truths: [Constant::Bool(false), Constant::Bool(true)],
    };

    /// Whether assigning to `param` changes the caller's variable: always in CovScript, and in Melang
    /// for `@f(&p)`.
    pub(crate) fn shares_argument(&self, function: &Function, param: BindingId) -> bool {
        self.storage.has_cells()
            && (!self.scoping.is_by_use() || function.references.contains(&param))
    }
}
