//! The TOML form of a library.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Item, ItemKind, Library, Param, Presence, Signature};
use crate::Types;

/// Declarations as they are written down.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Description {
    modules: BTreeMap<String, Module>,
    functions: BTreeMap<String, Function>,
    methods: BTreeMap<MethodName, Function>,
    constants: BTreeMap<String, Value>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Module {
    doc: String,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Function {
    params: Vec<WrittenParam>,
    returns: Option<WrittenTypes>,
    mutates: bool,
    doc: String,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Value {
    #[serde(rename = "type")]
    types: Option<WrittenTypes>,
    doc: String,
}

/// `string`, or `array|map`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
struct WrittenTypes(Types);

/// `name`, `name?` or `...name`, and then `: TYPES` unless it takes anything.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct WrittenParam(Param);

/// `array.push`.
#[derive(Clone, Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(try_from = "String")]
struct MethodName {
    full: String,
    receiver: u16,
}

const TYPE_NAMES: &[(&str, Types)] = &[
    ("any", Types::ANY),
    ("null", Types::NULL),
    ("bool", Types::BOOL),
    ("int", Types::INTEGER),
    ("float", Types::FLOAT),
    ("number", Types::NUMBER),
    ("string", Types::STRING),
    ("array", Types::ARRAY),
    ("map", Types::MAP),
    ("function", Types::FUNCTION),
    ("type", Types::TYPE),
];

fn parse_types(text: &str) -> Result<Types, String> {
    text.split('|').map(str::trim).try_fold(Types::empty(), |all, word| {
        let found = TYPE_NAMES.iter().find(|&&(name, _)| name == word);
        found.map(|&(_, types)| all | types).ok_or_else(|| {
            let names: Vec<_> = TYPE_NAMES.iter().map(|&(name, _)| name).collect();
            format!("unknown type `{word}`; the types are {}", names.join(", "))
        })
    })
}

impl TryFrom<String> for WrittenTypes {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        parse_types(&text).map(Self)
    }
}

impl TryFrom<String> for WrittenParam {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (name, types) = text.split_once(':').unwrap_or((&text, "any"));
        let name = name.trim();
        let (name, presence) = match (name.strip_prefix("..."), name.strip_suffix('?')) {
            (Some(name), _) => (name, Presence::Rest),
            (_, Some(name)) => (name, Presence::Optional),
            _ => (name, Presence::Required),
        };
        Ok(Self(Param { name: name.into(), types: parse_types(types)?, presence }))
    }
}

impl TryFrom<String> for MethodName {
    type Error = String;

    fn try_from(full: String) -> Result<Self, String> {
        let (receiver, _) = full.split_once('.').ok_or("a method is named like `array.push`")?;
        Ok(Self { receiver: parse_types(receiver)?.bits(), full })
    }
}

impl Function {
    fn signature(&self) -> Signature {
        let params = self.params.iter().map(|param| param.0.clone()).collect();
        Signature { params, returns: self.returns.map_or(Types::ANY, |it| it.0) }
    }
}

impl Library {
    /// Reads one of the descriptions that are compiled into mote.
    pub(crate) fn built_in(toml: &str) -> Self {
        let mut library = Self::default();
        library.extend(&toml::from_str(toml).expect("the tests load every built-in description"));
        library
    }

    pub fn extend(&mut self, description: &Description) {
        let mut add = |name: &str, kind, doc: &str| {
            self.add(Item { name: name.into(), kind, doc: doc.trim().to_owned() });
        };
        for (name, module) in &description.modules {
            add(name, ItemKind::Module, &module.doc);
        }
        for (name, function) in &description.functions {
            add(name, ItemKind::Function(function.signature()), &function.doc);
        }
        for (name, method) in &description.methods {
            let receiver = Types::from_bits_truncate(name.receiver);
            let kind = ItemKind::Method {
                receiver,
                signature: method.signature(),
                mutates: method.mutates,
            };
            add(&name.full, kind, &method.doc);
        }
        for (name, constant) in &description.constants {
            add(
                name,
                ItemKind::Constant(constant.types.map_or(Types::ANY, |it| it.0)),
                &constant.doc,
            );
        }
    }
}
