//! What zSlip's plain values mean: truth, equality, text and conversion.
//!
//! The interpreter calls these too, so a fault has the same words before and during a run.

use std::fmt::Write as _;

use super::arithmetic;
use crate::{Constant, Number, TypeName, Types, hir::BinaryOp};

pub(super) fn type_name(single: Types) -> &'static str {
    match single {
        Types::NULL => "null",
        Types::BOOL => "bool",
        Types::BIT => "bit",
        Types::BYTE => "byte",
        Types::INT => "num",
        Types::FLOAT => "float",
        Types::INFINITE => "infinite",
        Types::STRING => "string",
        Types::ARRAY => "array",
        Types::MAP => "map",
        Types::FUNCTION => "fn",
        _ => "type",
    }
}

/// A set of types as a noun: "a string", "an array or map", "null".
pub fn noun(types: Types) -> String {
    let words = types.describe(type_name);
    match types {
        Types::NULL | Types::INFINITE => format!("`{words}`"),
        _ if words == "any" => "a value".to_owned(),
        _ if words.starts_with(['a', 'i']) => format!("an {words}"),
        _ => format!("a {words}"),
    }
}

/// Why `op` cannot be applied to values of these types.
pub fn operand_mismatch(op: BinaryOp, left: Types, right: Types) -> String {
    if op == BinaryOp::Add && Types::NUMBER.contains(left) && right == Types::STRING {
        return "a string cannot be added to a number; put the string first, or use `string(...)`"
            .to_owned();
    }
    let symbol = op.symbol();
    match (left, right) {
        (Types::ANY, only) | (only, Types::ANY) => {
            format!("`{symbol}` cannot be applied to {}", noun(only))
        }
        _ => format!("`{symbol}` cannot be applied to {} and {}", noun(left), noun(right)),
    }
}

pub fn store_mismatch(ty: TypeName, value: Types) -> String {
    format!("{} cannot be stored in a `{ty}`", noun(value))
}

pub fn conversion_mismatch(ty: TypeName, value: Types) -> String {
    format!("{} cannot be converted to `{ty}`", noun(value))
}

/// What `type(x)` gives for a value of one type.
pub fn type_of(single: Types) -> Constant {
    Constant::Type(match single {
        Types::NULL => return Constant::Null,
        Types::INFINITE => TypeName::Num,
        Types::ARRAY => TypeName::Map,
        _ => TypeName::from_keyword(type_name(single)).unwrap_or(TypeName::Obj),
    })
}

pub fn is_true(value: &Constant) -> bool {
    match value {
        Constant::Null | Constant::Bool(false) => false,
        other => !other.number().is_some_and(|number| number.is_zero()),
    }
}

pub fn are_equal(left: &Constant, right: &Constant) -> bool {
    match (left, left.number(), right, right.number()) {
        (_, Some(left), _, Some(right)) => left.compare(&right).is_eq(),
        (&Constant::Bool(truth), _, _, Some(number))
        | (_, Some(number), &Constant::Bool(truth), _) => truth != number.is_zero(),
        _ => left == right,
    }
}

/// The value as `print` writes it.
pub fn text(value: &Constant) -> String {
    match value {
        Constant::Null => "null".to_owned(),
        Constant::Bool(truth) => truth.to_string(),
        Constant::Bit(small) | Constant::Byte(small) => small.to_string(),
        Constant::Number(number) => arithmetic::show(number),
        Constant::Str(text) => text.to_string(),
        Constant::Bytes(bytes) => String::from_utf8_lossy(bytes).into_owned(),
        Constant::Type(ty) => ty.to_string(),
    }
}

/// A string as a literal that reads back.
pub fn quoted(text: &str) -> String {
    let mut literal = String::from('\'');
    for c in text.chars() {
        match c {
            '\'' | '\\' | '\n' | '\r' | '\t' | '\0' => literal.extend(c.escape_debug()),
            _ if c.is_control() => _ = write!(literal, "{}", c.escape_unicode()),
            _ => literal.push(c),
        }
    }
    literal + "'"
}

/// A value as a message shows it: as a literal, and cut short if it is long.
pub fn excerpt(value: &Constant) -> String {
    const MAX_CHARS: usize = 60;
    let mut shown = if let Constant::Str(string) = value { quoted(string) } else { text(value) };
    if let Some((end, _)) = shown.char_indices().nth(MAX_CHARS) {
        shown.replace_range(end.., "…");
    }
    shown
}

/// The types that may be stored in a variable declared as `ty`.
pub fn storable(ty: TypeName) -> Types {
    Types::NULL
        | match ty {
            TypeName::Bool => Types::BOOL | Types::NUMBER,
            TypeName::Bit | TypeName::Byte => Types::INTEGER,
            TypeName::Num => Types::INTEGER | Types::INFINITE,
            TypeName::Float => Types::NUMBER,
            _ => ty.types(),
        }
}

/// The types that calling `ty` accepts.
pub fn convertible(ty: TypeName) -> Types {
    match ty {
        TypeName::Bool | TypeName::String => Types::ANY,
        TypeName::Bit | TypeName::Byte | TypeName::Num | TypeName::Float => {
            Types::NUMBER | Types::BOOL | Types::STRING
        }
        _ => ty.types(),
    }
}

/// What a variable declared as `ty` holds once `value` is stored in it.
pub fn store(ty: TypeName, value: Constant) -> Result<Constant, String> {
    if !storable(ty).contains(value.types()) {
        return Err(store_mismatch(ty, value.types()));
    }
    let Some(number) = value.number() else { return Ok(value) };
    let small = |max: u8| match number {
        Number::Int(int) if (0..=i64::from(max)).contains(&int) => Ok(int as u8),
        _ => Err(format!("{} does not fit a `{ty}`, which holds 0 to {max}", excerpt(&value))),
    };
    Ok(match ty {
        TypeName::Bool => Constant::Bool(!number.is_zero()),
        TypeName::Bit => Constant::Bit(small(1)?),
        TypeName::Byte => Constant::Byte(small(u8::MAX)?),
        TypeName::Num => Constant::Number(number),
        TypeName::Float => Constant::Number(Number::Float(number.to_float())),
        _ => value,
    })
}

/// The result of calling `ty`.
pub fn convert(ty: TypeName, value: Constant) -> Result<Constant, String> {
    let number = match (ty, &value) {
        _ if !convertible(ty).contains(value.types()) => {
            return Err(conversion_mismatch(ty, value.types()));
        }
        (TypeName::Obj, _) => None,
        (TypeName::Bool, _) => return Ok(Constant::Bool(is_true(&value))),
        (TypeName::String, _) => return Ok(Constant::Str(text(&value).into())),
        (_, &Constant::Bool(truth)) => Some(Number::Int(truth.into())),
        (_, Constant::Str(string)) => Some(
            arithmetic::parse(string.trim())
                .ok_or_else(|| format!("{} is not a number", excerpt(&value)))?,
        ),
        _ => value.number(),
    };
    match number {
        Some(Number::Float(float)) if ty != TypeName::Float => {
            store(ty, Constant::Number(Number::truncate(float).unwrap_or(Number::Float(float))))
        }
        Some(number) => store(ty, Constant::Number(number)),
        None => Ok(value),
    }
}
