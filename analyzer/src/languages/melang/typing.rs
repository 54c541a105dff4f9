//! Melang's objects and tests of types.

use crate::{
    Constant, Types,
    infer::{Intrinsic, Typing},
};

pub(super) struct MelangTyping;

/// The kinds of the type that `sys.type` calls `name`.
fn kinds_of(name: &str) -> Option<Types> {
    Some(match name {
        "nil" => Types::NULL,
        "bool" => Types::BOOL,
        "int" => Types::INT,
        "real" => Types::FLOAT | Types::INFINITE,
        "string" | "str" => Types::STRING,
        "array" => Types::ARRAY,
        "function" | "func" => Types::FUNCTION,
        "obj" => Types::STRUCT | Types::MAP,
        _ => return None,
    })
}

impl Typing for MelangTyping {
    fn intrinsic(&self, name: &str) -> Intrinsic {
        match name {
            "#last" | "#reference" => Intrinsic::Last,
            "#table" => Intrinsic::Table,
            _ => Intrinsic::Unknown,
        }
    }

    /// `Import('file')` gives the name of the set `File`.
    fn made_by_new(&self, name: &str) -> Option<&'static str> {
        match name {
            "File" | "file" => Some("@File"),
            "Mysql" | "mysql" => Some("@Mysql"),
            _ => None,
        }
    }

    fn unlisted_members(&self) -> &'static [&'static str] {
        &["fd", "errno"]
    }

    fn gives_type(&self, operation: &str) -> bool {
        operation == "sys.type"
    }

    fn kinds_named(&self, name: &Constant) -> Option<Types> {
        let Constant::Str(name) = name else { return None };
        kinds_of(name)
    }

    fn kinds_tested_by(&self, function: &str) -> Option<Types> {
        kinds_of(function.strip_prefix("sys.is_")?)
    }

    /// Calling a string calls the function of that name.
    fn callable(&self) -> Types {
        Types::FUNCTION | Types::STRING
    }
}
