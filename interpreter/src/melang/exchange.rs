//! Melang's values for hosts and debuggers.

use super::{Melang, arrays, noun, objects, text::spelt};
use crate::{
    error::Result,
    exchange::{Exchange, Parts, Shape, bare, set_plain_part},
    runtime::Runtime,
    semantics::Semantics,
    value::{MapKind, Value},
};

impl Exchange for Melang {
    fn type_name(&self, value: &Value) -> String {
        bare(&noun(value))
    }

    fn parts(&self, value: &Value) -> Option<Parts> {
        match value {
            Value::Array(array) if array.keys().is_some() || array.count() > array.len() => {
                let keyed = arrays::entries(array).into_iter().zip(array.elements());
                let entries = keyed.map(|((key, value), (index, _))| {
                    (if matches!(key, Value::Null) { Value::Int(index) } else { key }, value)
                });
                Some(Parts { shape: Shape::Map, entries: entries.collect() })
            }
            Value::Map(map) => {
                let name = map
                    .get(&objects::NAME)
                    .map(|it| String::from_utf8_lossy(&spelt(&it)).into_owned())
                    .unwrap_or_default();
                Some(Parts::named(
                    if map.kind() == MapKind::Type {
                        Shape::Set(name)
                    } else {
                        Shape::Object(name)
                    },
                    map,
                ))
            }
            _ => Parts::of(value),
        }
    }

    fn build(&self, runtime: &Runtime, Parts { shape, entries }: Parts) -> Result<Value> {
        let (name, kind) = match &shape {
            Shape::Array | Shape::Map => return arrays::of(runtime, entries),
            Shape::Object(name) => (name, Self::MAP_KIND),
            Shape::Set(name) => (name, MapKind::Type),
        };
        let members = entries.into_iter().map(|(key, it)| {
            (key, if matches!(it, Value::Native(_)) { objects::as_method(it) } else { it })
        });
        let entries = (!name.is_empty())
            .then(|| (objects::NAME, name.as_str().into()))
            .into_iter()
            .chain(members)
            .collect();
        Ok(Parts { shape, entries }.into_value(kind))
    }

    fn set_part(&self, container: &Value, key: &Value, value: Value) -> bool {
        match container {
            Value::Array(array) => {
                arrays::find(array, key).map(|index| array.put(index, value)).is_some()
            }
            _ => set_plain_part(container, key, value),
        }
    }
}
