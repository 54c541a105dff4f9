//! CovScript's objects, properties and tests of types.

use super::{NUMBER, type_name};
use crate::{
    Constant, Fact, Types,
    infer::{Intrinsic, Typing},
    library::Item,
};

pub(super) struct CovScriptTyping;

impl Typing for CovScriptTyping {
    fn intrinsic(&self, name: &str) -> Intrinsic {
        match name {
            "#last" => Intrinsic::Last,
            "#choose" => Intrinsic::Choice,
            "#array" => Intrinsic::Array,
            "#spread" => Intrinsic::Spread,
            "#map" => Intrinsic::MapOfPairs,
            "#pair" => Intrinsic::Object("pair"),
            "#address" => Intrinsic::Object("pointer"),
            "#typeid" => Intrinsic::Query,
            _ => Intrinsic::Unknown,
        }
    }

    fn made_by_new(&self, name: &str) -> Option<&'static str> {
        Some(match name {
            "array" => "never[]",
            "hash_map" => "map<never, never>",
            "list" => "@list",
            "hash_set" => "@hash_set",
            "pair" => "@pair<any, any>",
            "iostream.char_buff" => "@iostream.char_buff",
            "string" => "string",
            "boolean" => "bool",
            "char" => "char",
            "number" | "integer" | "float" => "number",
            _ => return None,
        })
    }

    fn map_entry(&self) -> Option<&'static str> {
        Some("@pair<$key, $item>")
    }

    fn is_property(&self, method: &Item) -> bool {
        match method.owner() {
            Some("pair" | "exception" | "runtime.time_type" | "system.path.info") => true,
            Some("regex.result") => false,
            _ => matches!(method.own_name(), "size" | "front" | "back" | "begin" | "end" | "data"),
        }
    }

    fn gives_type(&self, operation: &str) -> bool {
        matches!(operation, "#typeid" | "type")
    }

    fn kinds_named(&self, name: &Constant) -> Option<Types> {
        Some(match name.bytes()? {
            b"cs::numeric" | b"cs::number" => NUMBER,
            b"cs::boolean" => Types::BOOL,
            b"cs::char" => Types::BYTE,
            b"cs::string" => Types::STRING,
            b"cs::array" => Types::ARRAY,
            _ => return None,
        })
    }

    /// A struct may have `op_call`.
    fn callable(&self) -> Types {
        Types::FUNCTION | Types::STRUCT
    }

    fn condition(&self, value: &Fact) -> Result<(), String> {
        if value.types.contains(Types::BOOL) {
            return Ok(());
        }
        Err(format!(
            "a condition must be true or false, not this {}",
            value.types.describe(type_name)
        ))
    }

    fn throw(&self, value: &Fact) -> Result<(), String> {
        if value.types.contains(Types::STRUCT) {
            return Ok(());
        }
        let thrown = value.types.describe(type_name);
        Err(format!("only a `runtime.exception(...)` can be thrown, not this {thrown}"))
    }
}
