//! Values as bytes, in the form that a device reads and writes.
//!
//! An int or a float is its tag and four bytes. A string or an array is its tag, a count and its
//! content. A hash table is its tag, a count of slots, and for each slot 0, or 1, a value and a key.
//! Numbers are little-endian, and counts have 16 bits.

use mote_analyzer::wrench::arithmetic::Scalar;

use super::{bytes, number};
use crate::{
    error::Result,
    native::NativeFn,
    runtime::Runtime,
    value::{Map, MapKind, Value},
    wrench::{ZERO, containers},
};

const INT: &[u8] = &[0];
const FLOAT: &[u8] = &[1];
const ARRAY: &[u8] = &[3, 0xa0, 4];
const STRING: &[u8] = &[3, 0xa0, 5];
const HASH: &[u8] = &[3, 0xe0];

/// Deeper values, such as those that hold themselves, are refused.
const MAX_DEPTH: u32 = 100;

pub(super) const FUNCTIONS: &[(&str, NativeFn)] = &[
    ("std::serialize", |runtime, args| {
        let mut out = Vec::new();
        Ok(if write(runtime, &args[0], MAX_DEPTH, &mut out)? { out[..].into() } else { ZERO })
    }),
    ("std::deserialize", |runtime, args| {
        Ok(read(runtime, &mut bytes(&args[0])?, MAX_DEPTH).unwrap_or(ZERO))
    }),
];

/// Tells whether `value` has a serialized form.
fn write(runtime: &Runtime, value: &Value, depth: u32, out: &mut Vec<u8>) -> Result<bool> {
    runtime.reserve(out.len())?;
    runtime.check_interrupt()?;
    let (Ok(count), Some(depth)) = (u16::try_from(containers::size(value)), depth.checked_sub(1))
    else {
        return Ok(false);
    };
    let count = &count.to_le_bytes()[..];
    let (tag, items) = match value {
        Value::Array(array) => (ARRAY, array.items().clone()),
        Value::Map(map) if map.kind() == MapKind::ByHash => {
            (HASH, map.collect(|key, value| [value.clone(), key.clone()]).into_flattened())
        }
        Value::Map(_) => return Ok(false),
        Value::Str(text) => {
            out.extend([STRING, count, text.bytes()].concat());
            return Ok(true);
        }
        _ => {
            let tag = if matches!(value, Value::Float(_)) { FLOAT } else { INT };
            out.extend([tag, &number(value).hash().to_le_bytes()].concat());
            return Ok(true);
        }
    };
    out.extend([tag, count].concat());
    for (index, item) in items.iter().enumerate() {
        out.extend((tag == HASH && index % 2 == 0).then_some(1));
        if !write(runtime, item, depth, out)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn take<const N: usize>(input: &mut &[u8]) -> Option<[u8; N]> {
    input.split_off(..N)?.try_into().ok()
}

fn read(runtime: &Runtime, input: &mut &[u8], depth: u32) -> Option<Value> {
    let depth = depth.checked_sub(1)?;
    let tag = [INT, FLOAT, ARRAY, STRING, HASH].into_iter().find(|tag| input.starts_with(tag))?;
    *input = &input[tag.len()..];
    let count = match tag {
        INT => return Some(Scalar::Int(i32::from_le_bytes(take(input)?)).into()),
        FLOAT => return Some(Scalar::Float(f32::from_le_bytes(take(input)?)).into()),
        _ => usize::from(u16::from_le_bytes(take(input)?)),
    };
    match tag {
        STRING => input.split_off(..count).map(Value::from),
        ARRAY => (0..count)
            .map(|_| read(runtime, input, depth))
            .collect::<Option<Vec<_>>>()
            .map(Value::from),
        _ => {
            let table = Value::Map(Map::new(MapKind::ByHash, Vec::new()));
            for _ in 0..count {
                if take(input)? != [0] {
                    let (value, key) = (read(runtime, input, depth)?, read(runtime, input, depth)?);
                    containers::set(runtime, &table, &key, value).ok()?;
                }
            }
            Some(table)
        }
    }
}
