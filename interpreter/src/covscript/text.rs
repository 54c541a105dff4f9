//! Values as text, and the names of their types.

use std::rc::Rc;

use mote_analyzer::covscript::BROKEN_FEATURE;
use smallvec::SmallVec;

use super::{
    floats,
    hooks::{Hooks, unless_hooked},
    is_of_2017,
    iterators::{self, Range},
    keys, library, structs,
};
use crate::{
    error::Result,
    heap::Charge,
    runtime::Runtime,
    value::{CompoundKind, Map, MapKind, Value},
};

pub(super) type Buffer = SmallVec<[u8; 32]>;

/// What `typeid` gives.
pub(super) struct TypeId {
    pub(super) name: String,
    /// For a struct, it and its bases.
    lineage: Vec<Value>,
    _charge: Charge,
}

impl PartialEq for TypeId {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.identities().next() == other.identities().next()
    }
}

impl TypeId {
    fn new(name: String, lineage: Vec<Value>) -> Self {
        Self { _charge: Charge::new(name.len() + size_of_val(&lineage[..])), name, lineage }
    }

    fn identities(&self) -> impl Iterator<Item = crate::bytecode::FunctionIndex> {
        self.lineage.iter().filter_map(|body| {
            if let Value::Closure(body) = body { Some(body.function) } else { None }
        })
    }

    pub(super) fn of_struct(ty: Rc<Map>) -> Self {
        let name = format!("cs::structure_{}", own_name(&ty).unwrap_or_default());
        Self::new(name, structs::lineage(ty))
    }

    /// The type that `value` is, or else has.
    pub(super) fn of(runtime: &Runtime, value: &Value) -> Self {
        match value {
            Value::Map(map)
                if let Some(ty) = structs::as_type(value).or_else(|| structs::type_of(map)) =>
            {
                Self::of_struct(ty)
            }
            _ => {
                let instance = library::instance(value).unwrap_or_else(|| value.clone());
                Self::new(type_name(runtime, &instance), Vec::new())
            }
        }
    }

    pub(super) fn is_a(&self, base: &Self) -> bool {
        self == base
            || base.identities().next().is_some_and(|base| self.identities().any(|it| it == base))
    }
}

/// The name of a struct or a module.
pub(super) fn own_name(map: &Map) -> Option<String> {
    match map
        .get(&structs::NAME)
        .filter(|_| matches!(map.kind(), MapKind::Type | MapKind::Namespace))?
    {
        Value::Str(name) => Some(name.to_str().into_owned()),
        _ => None,
    }
}

/// The name of the type, after `cs::`.
fn kind(value: &Value) -> &'static str {
    match value {
        Value::Int(_) | Value::Float(_) => "numeric",
        Value::True | Value::False => "boolean",
        Value::Null | Value::Pointer(_) => "pointer",
        Value::Closure(_) | Value::Native(_) => "function",
        Value::Variable(variable) => kind(&variable.get()),
        Value::Map(map) => match map.kind() {
            MapKind::Object { .. } => "structure",
            MapKind::Type => "type",
            MapKind::Namespace if library::instance(value).is_some() => "type",
            MapKind::Namespace if own_name(map).is_some_and(|it| it == "context") => "context",
            MapKind::Namespace => "namespace",
            MapKind::Set => "hash_set",
            _ => "hash_map",
        },
        Value::Compound(it) if it.kind == CompoundKind::BoundMethod => "object_method",
        _ if value.foreign::<Range>().is_some() => "range",
        _ if value.foreign::<TypeId>().is_some() => "type_id",
        _ => library::module_of(value).and_then(|it| it.rsplit('.').next()).unwrap_or("object"),
    }
}

pub(super) fn type_name(runtime: &Runtime, value: &Value) -> String {
    match kind(value) {
        "numeric" if is_of_2017(runtime) => "cs::number".to_owned(),
        "iterator" => {
            format!("cs::{}", library::module_of(value).unwrap_or_default().replace('.', "::"))
        }
        other => format!("cs::{other}"),
    }
}

/// A value as a message names it: "a string".
pub(super) fn noun(value: &Value) -> String {
    match (value.plain(), kind(value)) {
        (Value::Null, _) => "null".to_owned(),
        (Value::Map(map), "structure") => format!(
            "a `{}`",
            structs::type_of(&map).and_then(|it| own_name(&it)).unwrap_or_default()
        ),
        (Value::Map(map), _) if let Some(name) = own_name(&map) => format!("`{name}`"),
        (_, "numeric") => "a number".to_owned(),
        (_, kind) => {
            format!("{} {kind}", if kind.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
        }
    }
}

fn write_float(runtime: &Runtime, float: f64, out: &mut Buffer) {
    out.extend(floats::text(runtime, float, library::precision(runtime)).bytes());
}

/// CovScript frees what a `to_string` hook has made before it reads that. Only a text that is short
/// enough to lie inside its value survives.
fn warn_if_freed(runtime: &Runtime, text: &Value) {
    const LONGEST_INLINE: usize = 15;
    let is_freed = |value: &Value| match value {
        Value::Str(it) => Rc::strong_count(it) == 1 && it.bytes().len() > LONGEST_INLINE,
        _ => false,
    };
    if text.is_unshared() && text.look(true, is_freed) {
        runtime.warn(&BROKEN_FEATURE, || {
            "CovScript frees the text that this struct's `to_string` makes, and shows garbage; \
             call `.to_string()` on it yourself"
                .to_owned()
        });
    }
}

fn write_all(
    hooks: &mut Hooks<'_>,
    label: &str,
    items: impl IntoIterator<Item = Value>,
    out: &mut Buffer,
) -> Result<()> {
    out.extend(label.bytes().chain([b'{']));
    for (index, item) in items.into_iter().enumerate() {
        out.extend_from_slice(if index > 0 { b", " } else { b"" });
        hooks.runtime().reserve(out.len())?;
        hooks.deeper(|hooks| write(hooks, &item, out))?;
    }
    out.push(b'}');
    Ok(())
}

fn write(hooks: &mut Hooks<'_>, value: &Value, out: &mut Buffer) -> Result<()> {
    let value = &value.plain();
    match value {
        Value::Str(text) => out.extend_from_slice(text.bytes()),
        &Value::Int(int) if is_of_2017(hooks.runtime()) => {
            write_float(hooks.runtime(), int as f64, out)
        }
        &Value::Int(int) => out.extend_from_slice(itoa::Buffer::new().format(int).as_bytes()),
        Value::Float(float) => write_float(hooks.runtime(), float.get(), out),
        &Value::Byte(byte) => out.push(byte as u8),
        Value::True => out.extend_from_slice(b"true"),
        Value::False => out.extend_from_slice(b"false"),
        Value::Null => out.extend_from_slice(b"null"),
        Value::Pointer(target) => {
            out.extend_from_slice(b"cs::pointer => ");
            hooks.deeper(|hooks| write(hooks, &target.get(), out))?;
        }
        _ if let Some(items) = iterators::items(value) => {
            write_all(
                hooks,
                if matches!(value, Value::Array(_)) { "" } else { "list => " },
                (0..).map_while(|it| items.get(it)),
                out,
            )?;
        }
        Value::Compound(pair) if pair.kind == CompoundKind::Pair => hooks.deeper(|hooks| {
            write(hooks, &pair.part(0), out)?;
            out.extend_from_slice(b" : ");
            write(hooks, &pair.part(1), out)
        })?,
        Value::Map(set) if set.kind() == MapKind::Set => {
            write_all(hooks, "cs::hash_set => ", set.collect(|key, _| keys::original(key)), out)?
        }
        Value::Map(map) if map.kind() == MapKind::ByValue => {
            write_all(
                hooks,
                "cs::hash_map => ",
                map.collect(|key, value| iterators::pair(keys::original(key), value.clone())),
                out,
            )?;
        }
        _ if let Some(own) = hooks.call(value, "to_string", &[])? => {
            warn_if_freed(hooks.runtime(), &own);
            hooks.deeper(|hooks| write(hooks, &own, out))?
        }
        Value::Map(object) if let Some(ty) = structs::type_of(object) => {
            out.extend(format!("[{}]", TypeId::of_struct(ty).name).bytes())
        }
        _ if let Some(range) = value.foreign::<Range>() => {
            write_all(hooks, "cs::range => ", (0..).map_while(|it| range.get(it)), out)?
        }
        _ if let Some(ty) = value.foreign::<TypeId>() => out.extend(ty.name.bytes()),
        _ => out.extend(
            library::describe(value).unwrap_or_else(|| format!("[cs::{}]", kind(value))).bytes(),
        ),
    }
    Ok(())
}

/// What `to_string` gives.
pub(super) fn of(hooks: &mut Hooks<'_>, value: &Value) -> Result<Buffer> {
    let mut text = Buffer::new();
    write(hooks, value, &mut text).map(|()| text)
}

pub(super) fn literal(runtime: &Runtime, value: &Value) -> Result<String> {
    let text = unless_hooked(of(&mut Hooks::without(runtime), value))?;
    let text = text.map_or_else(
        || format!("[{}]", noun(value)),
        |it| String::from_utf8_lossy(&it).into_owned(),
    );
    Ok(match value.plain() {
        Value::Str(_) => format!("{text:?}"),
        Value::Byte(byte) => format!("{:?}", char::from(byte as u8)),
        _ => text,
    })
}
