//! Values as a host has them.

/// A copy of a script's value, in the same form for every language.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Int(i64),
    Float(f64),
    /// Bytes, which in zSlip are always UTF-8.
    String(Vec<u8>),
    Array(Vec<Value>),
    /// Of two entries with one key, the later counts.
    Map(Vec<(Value, Value)>),
    /// The name of its type, which may be empty, and its members. Where a language has no objects it is a map.
    Object(String, Vec<(String, Value)>),
    /// A Melang set, from which `$` makes objects. In any other language it is an object.
    Set(String, Vec<(String, Value)>),
    Function(Function),
    /// A member that assignments leave as it is, in CovScript and Melang.
    ReadOnly(Box<Value>),
    /// Something that only a script can use, such as a stream, as text. A script gets that text back.
    Other(String),
}

/// A script's or a host's function. It belongs to one engine, and lives as long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Function {
    pub(super) engine: usize,
    pub(super) index: usize,
}

impl Value {
    pub fn as_int(&self) -> Option<i64> {
        if let Self::Int(int) = *self { Some(int) } else { None }
    }

    /// The value of either kind of number.
    pub fn as_float(&self) -> Option<f64> {
        if let Self::Float(float) = *self { Some(float) } else { self.as_int().map(|it| it as f64) }
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(bytes) = self { str::from_utf8(bytes).ok() } else { None }
    }

    /// An array's item, a map's entry, or an object's member.
    pub fn get(&self, key: impl Into<Self>) -> Option<&Self> {
        let key = key.into();
        match self {
            Self::Array(items) => items.get(usize::try_from(key.as_int()?).ok()?),
            Self::Map(entries) => {
                entries.iter().rfind(|(it, _)| *it == key).map(|(_, value)| value)
            }
            Self::Object(_, members) | Self::Set(_, members) => members
                .iter()
                .rfind(|(it, _)| Some(it.as_str()) == key.as_str())
                .map(|(_, value)| value),
            _ => None,
        }
    }
}

macro_rules! from {
    ($($ty:ty => $convert:expr,)*) => {$(
        impl From<$ty> for Value {
            fn from(value: $ty) -> Self {
                $convert(value)
            }
        }
    )*};
}

from! {
    bool => Self::Bool,
    i64 => Self::Int,
    i32 => |it: i32| Self::Int(it.into()),
    f64 => Self::Float,
    &str => |it: &str| Self::String(it.into()),
    String => |it: String| Self::String(it.into()),
    Vec<Value> => Self::Array,
    Function => Self::Function,
}
