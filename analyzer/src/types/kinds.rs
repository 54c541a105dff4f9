//! The kinds of value: those that a script can name, and sets of those that a value may have.

use std::fmt;

bitflags::bitflags! {
    /// The types that a value may have. An operation must fail if it fails for each of them.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Types: u16 {
        const BOOL = 1;
        const BIT = 1 << 1;
        const BYTE = 1 << 2;
        const INT = 1 << 3;
        const FLOAT = 1 << 4;
        const INFINITE = 1 << 5;
        const STRING = 1 << 6;
        const ARRAY = 1 << 7;
        const MAP = 1 << 8;
        const FUNCTION = 1 << 9;
        const TYPE = 1 << 10;
        const STRUCT = 1 << 11;
        const NULL = 1 << 12;
    }
}

impl Types {
    pub const ANY: Self = Self::all();
    pub const INTEGER: Self = Self::BIT.union(Self::BYTE).union(Self::INT);
    pub const NUMBER: Self = Self::INTEGER.union(Self::FLOAT).union(Self::INFINITE);
    pub const CONTAINER: Self = Self::ARRAY.union(Self::MAP);

    pub const OBJECT: Self = Self::CONTAINER.union(Self::STRUCT);

    /// The kinds whose values have more to them than their kind: members, elements or parameters.
    pub(crate) const SHAPED: Self = Self::OBJECT.union(Self::FUNCTION).union(Self::TYPE);

    /// `self` if `condition` holds, else nothing.
    pub(crate) fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::empty() }
    }

    /// The set in words, given a name for each single type.
    pub fn describe(mut self, name: impl Fn(Self) -> &'static str) -> String {
        if self.contains(Self::ANY - Self::NULL) || self.is_empty() {
            return "any".to_owned();
        }
        // What the wider number types can hold goes without saying.
        if self.contains(Self::INT) {
            self -= Self::BIT | Self::BYTE;
        }
        if self.intersects(Self::INT | Self::FLOAT) {
            self -= Self::INFINITE;
        }
        let mut names: Vec<_> = self.iter().map(name).collect();
        names.dedup();
        names.join(" or ")
    }
}

/// A type that a variable can be declared with, which is also a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeName {
    Null,
    Obj,
    Bool,
    Bit,
    Byte,
    Num,
    Float,
    String,
    Fn,
    Map,
}

impl TypeName {
    pub const ALL: [Self; 10] = [
        Self::Null,
        Self::Obj,
        Self::Bool,
        Self::Bit,
        Self::Byte,
        Self::Num,
        Self::Float,
        Self::String,
        Self::Fn,
        Self::Map,
    ];

    pub(crate) fn from_keyword(keyword: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|ty| ty.keyword() == keyword)
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Obj => "obj",
            Self::Bool => "bool",
            Self::Bit => "bit",
            Self::Byte => "byte",
            Self::Num => "num",
            Self::Float => "float",
            Self::String => "string",
            Self::Fn => "fn",
            Self::Map => "map",
        }
    }

    /// The values of this type.
    pub fn types(self) -> Types {
        match self {
            Self::Null => Types::NULL,
            Self::Obj => Types::ANY,
            Self::Bool => Types::BOOL,
            Self::Bit => Types::BIT,
            Self::Byte => Types::BYTE,
            Self::Num => Types::INT | Types::INFINITE,
            Self::Float => Types::FLOAT,
            Self::String => Types::STRING,
            Self::Fn => Types::FUNCTION,
            Self::Map => Types::CONTAINER,
        }
    }
}

impl fmt::Display for TypeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.keyword())
    }
}
