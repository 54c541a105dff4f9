//! CovScript's values for hosts and debuggers.

use super::{
    CovScript,
    hooks::Hooks,
    iterators, keys, structs,
    text::{noun, own_name},
};
use crate::{
    error::{Result, Trap, thrown},
    exchange::{Exchange, Parts, Selector, Shape, bare, set_plain_part},
    runtime::Runtime,
    value::{CompoundKind, Map, MapKind, Value},
};

impl Exchange for CovScript {
    fn type_name(&self, value: &Value) -> String {
        bare(&noun(value))
    }

    fn part_code(&self, container: &Value, code: &str, part: Selector<'_>) -> Option<String> {
        match (container, part) {
            (Value::Pointer(_), _) => Some(format!("(*{code})")),
            (Value::Compound(pair), Selector::Index(index)) if pair.kind == CompoundKind::Pair => {
                Some(format!("{code}.{}", if index == 0 { "first" } else { "second" }))
            }
            (Value::Array(_), _) | (Value::Map(_), Selector::Member(_) | Selector::Key(_)) => {
                Some(part.usual_code(code))
            }
            // A list and a set cannot be indexed.
            _ => None,
        }
    }

    fn parts(&self, value: &Value) -> Option<Parts> {
        match value {
            Value::Map(map) if let Some(ty) = structs::type_of(map) => {
                Some(Parts::named(Shape::Object(own_name(&ty)?), map))
            }
            Value::Map(map) if map.kind() == MapKind::Namespace => {
                Some(Parts::named(Shape::Object(String::new()), map))
            }
            Value::Map(map) if map.kind() == MapKind::Set => {
                Parts::of(&map.collect(|key, _| keys::original(key)).into())
            }
            Value::Map(map) if map.kind() == MapKind::ByValue => Some(Parts {
                shape: Shape::Map,
                entries: map.collect(|key, value| (keys::original(key), value.plain())),
            }),
            Value::Pointer(target) => Some(Parts {
                shape: Shape::Object("pointer".to_owned()),
                entries: vec![("*".into(), target.get())],
            }),
            Value::Compound(pair) if pair.kind == CompoundKind::Pair => {
                Parts::of(&vec![pair.part(0), pair.part(1)].into())
            }
            _ => Parts::of(&Value::Array(iterators::items(value)?)),
        }
    }

    fn build(&self, runtime: &Runtime, parts: Parts) -> Result<Value> {
        let Shape::Map = parts.shape else { return Ok(parts.into_value(MapKind::Namespace)) };
        let map = Map::new(MapKind::ByValue, Vec::new());
        for (key, value) in parts.entries {
            map.insert(&keys::find(&mut Hooks::without(runtime), &map, &key)?, value);
        }
        Ok(Value::Map(map))
    }

    fn set_part(&self, container: &Value, key: &Value, value: Value) -> bool {
        match container {
            Value::Pointer(target) => target.set(value),
            Value::Compound(pair) if pair.kind == CompoundKind::Pair => {
                pair.cell(usize::from(key.int() == Some(1))).assign(value)
            }
            Value::Map(map) if map.kind() == MapKind::Set || key.holds_values() => return false,
            _ => {
                return set_plain_part(
                    &iterators::items(container).map_or_else(|| container.clone(), Value::Array),
                    key,
                    value,
                );
            }
        }
        true
    }

    fn raise(&self, message: String) -> Trap {
        thrown(message)
    }
}
