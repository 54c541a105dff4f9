//! A language's values as hosts and debuggers see them.

use mote_analyzer::Constant;

use crate::{
    error::{Result, Trap},
    runtime::Runtime,
    value::{Map, MapKind, Value},
};

pub(crate) enum Shape {
    Array,
    Map,
    /// With the name of its type, which may be empty.
    Object(String),
    /// What objects of this name are made from.
    Set(String),
}

/// What a container holds. An array's keys are its indexes.
pub(crate) struct Parts {
    pub(crate) shape: Shape,
    pub(crate) entries: Vec<(Value, Value)>,
}

impl Parts {
    /// Those of a plain array or map.
    pub(crate) fn of(value: &Value) -> Option<Self> {
        let (shape, entries) = match value {
            Value::Array(array) => (
                Shape::Array,
                array
                    .elements()
                    .into_iter()
                    .map(|(index, item)| (Value::Int(index), item))
                    .collect(),
            ),
            Value::Map(map) if matches!(map.kind(), MapKind::Instance(_)) => (
                Shape::Object(String::new()),
                map.collect(|key, value| (key.clone(), value.plain())),
            ),
            Value::Map(map) => (Shape::Map, map.collect(|key, value| (key.clone(), value.plain()))),
            _ => return None,
        };
        Some(Self { shape, entries })
    }

    /// The members of `map` that have names.
    pub(crate) fn named(shape: Shape, map: &Map) -> Self {
        let mut entries = map.collect(|key, value| (key.clone(), value.plain()));
        entries
            .retain(|(key, value)| matches!(key, Value::Str(_)) && !matches!(value, Value::Unset));
        Self { shape, entries }
    }

    /// A plain array, or else a map of `kind`.
    pub(crate) fn into_value(self, kind: MapKind) -> Value {
        if let Shape::Array = self.shape {
            return self.entries.into_iter().map(|(_, item)| item).collect::<Vec<_>>().into();
        }
        let map = Map::new(kind, Vec::new());
        self.entries.into_iter().for_each(|(key, value)| map.insert(&key, value));
        Value::Map(map)
    }
}

/// What picks one part of a container.
#[derive(Clone, Copy)]
pub(crate) enum Selector<'a> {
    Member(&'a str),
    Index(i64),
    /// With the key as a literal.
    Key(&'a str),
}

impl Selector<'_> {
    pub(crate) fn usual_code(self, container: &str) -> String {
        match self {
            Self::Member(name) => format!("{container}.{name}"),
            Self::Index(index) => format!("{container}[{index}]"),
            Self::Key(key) => format!("{container}[{key}]"),
        }
    }
}

/// "an array" without its article.
pub(crate) fn bare(noun: &str) -> String {
    noun.strip_prefix("a ").or(noun.strip_prefix("an ")).unwrap_or(noun).replace('`', "")
}

pub(crate) trait Exchange {
    /// `value`, unless it is a container or a function.
    fn scalar(&self, value: &Value) -> Option<Constant> {
        value.constant()
    }

    fn parts(&self, value: &Value) -> Option<Parts> {
        Parts::of(value)
    }

    fn build(&self, runtime: &Runtime, parts: Parts) -> Result<Value>;

    /// Replaces one of the container's [`Self::parts`], and tells whether it could.
    fn set_part(&self, container: &Value, key: &Value, value: Value) -> bool {
        set_plain_part(container, key, value)
    }

    /// The name of the value's type, as the language's users know it.
    fn type_name(&self, value: &Value) -> String;

    /// The code that reads a part of `container`, given the code for that.
    fn part_code(&self, _container: &Value, code: &str, part: Selector<'_>) -> Option<String> {
        Some(part.usual_code(code))
    }

    /// Whether reading a part that is missing may make it, as `a[9]` does in wrench, CovScript and Melang.
    fn reading_creates_parts(&self) -> bool {
        true
    }

    /// How a host's function fails.
    fn raise(&self, message: String) -> Trap {
        message.into()
    }
}

pub(crate) fn set_plain_part(container: &Value, key: &Value, value: Value) -> bool {
    match (container, key) {
        (Value::Array(array), &Value::Int(index @ 0..)) => array.set(index as usize, value).is_ok(),
        (Value::Map(map), _) => {
            map.insert(key, value);
            true
        }
        _ => false,
    }
}
