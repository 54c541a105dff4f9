//! The TOML form of a library.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::{Build, Host, Item, ItemKind, Library, Param, Presence, Signature};
use crate::{Annotation, Constant, Number, Traits, Types};

/// The text of a description under `src`, named without `.toml`, as the build script has prepared it.
macro_rules! built_in {
    ($($part:literal),+) => {
        include_str!(concat!(env!("OUT_DIR"), "/", $($part),+, ".json"))
    };
}
pub(crate) use built_in;

/// Declarations as they are written down: a built-in library, or a user's host.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Description {
    /// The sections of the standard library that the host loads; all of them if left out.
    libraries: Option<Vec<Section>>,
    entry_points: Option<Vec<String>>,
    build: Option<Build>,
    modules: BTreeMap<String, Module>,
    functions: BTreeMap<String, Function>,
    methods: BTreeMap<MethodName, Function>,
    constants: BTreeMap<String, Value>,
    globals: BTreeMap<String, Value>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Module {
    doc: String,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Function {
    /// Any arguments if left out.
    params: Option<WrittenParams>,
    returns: Option<WrittenTypes>,
    assigns: Option<WrittenTypes>,
    mutates: bool,
    value: Option<WrittenConstant>,
    doc: String,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Value {
    #[serde(rename = "type")]
    types: Option<WrittenTypes>,
    value: Option<WrittenConstant>,
    doc: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Section(pub(crate) String);

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "toml::Value")]
struct WrittenConstant(Constant);

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Vec<WrittenParam>")]
struct WrittenParams(Vec<Param>);

/// `string`, `int[]|null` or `{x: int}`.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
struct WrittenTypes(Annotation);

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

impl TryFrom<String> for WrittenTypes {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Annotation::parse(&text).map(Self)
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
        Ok(Self(Param { name: name.into(), ty: Annotation::parse(types)?, presence }))
    }
}

impl TryFrom<String> for MethodName {
    type Error = String;

    fn try_from(full: String) -> Result<Self, String> {
        let (receiver, _) = full.split_once('.').ok_or("a method is named like `array.push`")?;
        Ok(Self { receiver: Annotation::parse(receiver)?.kinds.bits(), full })
    }
}

impl TryFrom<Vec<WrittenParam>> for WrittenParams {
    type Error = &'static str;

    fn try_from(written: Vec<WrittenParam>) -> Result<Self, Self::Error> {
        let params: Vec<_> = written.into_iter().map(|it| it.0).collect();
        let is_in_order = |[before, after]: &[Param; 2]| {
            before.presence <= after.presence && before.presence != Presence::Rest
        };
        match params.array_windows().all(is_in_order) {
            true => Ok(Self(params)),
            false => Err(
                "required parameters come first, then those with `?`, then at most one with `...`",
            ),
        }
    }
}

impl TryFrom<toml::Value> for WrittenConstant {
    type Error = &'static str;

    fn try_from(value: toml::Value) -> Result<Self, Self::Error> {
        Ok(Self(match value {
            toml::Value::Integer(int) => Constant::int(int),
            toml::Value::Float(float) if !float.is_nan() => Constant::Number(Number::Float(float)),
            toml::Value::Boolean(truth) => Constant::Bool(truth),
            toml::Value::String(text) => Constant::Str(text.into()),
            _ => return Err("a value is a number, a bool or a string"),
        }))
    }
}

impl Function {
    fn item(&self, name: &str, kind: impl FnOnce(Signature) -> ItemKind) -> Item {
        let signature = Signature {
            params: self.params.clone().map_or_else(|| Signature::any().params, |it| it.0),
            returns: self.returns.clone().map_or(Types::ANY.into(), |it| it.0),
            assigns: self.assigns.as_ref().map(|it| it.0.kinds),
        };
        Item {
            value: self.value.clone().map(|it| it.0),
            ..Item::new(name, kind(signature), &self.doc)
        }
    }
}

impl Value {
    fn item(&self, name: &str, kind: impl FnOnce(Types) -> ItemKind) -> Item {
        let value = self.value.clone().map(|it| it.0);
        let annotation = self.types.clone().map(|it| it.0);
        let described = annotation.as_ref().map(|it| it.kinds);
        let types = described.or(value.as_ref().map(Constant::types)).unwrap_or(Types::ANY);
        Item { value, annotation, ..Item::new(name, kind(types), &self.doc) }
    }
}

impl Description {
    /// One that does says nothing about which functions the host has.
    fn tells_only_of_build(&self) -> bool {
        let Self {
            libraries,
            entry_points,
            build,
            modules,
            functions,
            methods,
            constants,
            globals,
        } = self;
        let names =
            modules.len() + functions.len() + methods.len() + constants.len() + globals.len();
        build.is_some() && libraries.is_none() && entry_points.is_none() && names == 0
    }
}

impl Library {
    /// Reads [`built_in`] descriptions, each with its section unless its names show that.
    pub(crate) fn built_in(traits: &'static Traits, descriptions: &[(Option<&str>, &str)]) -> Self {
        let mut library = Self::empty(traits);
        for &(section, text) in descriptions {
            let known = library.items.len();
            library.extend(
                &serde_json::from_str(text).expect("the tests load every built-in description"),
            );
            for item in library.items.values_mut().skip(known) {
                let own = match item.kind {
                    ItemKind::Module { .. } => Some(item.name.as_str()),
                    ItemKind::Method { .. } => None,
                    _ => item.name.split_once(['.', ':']).map(|(first, _)| first),
                };
                item.is_built_in = true;
                item.section = section.or(own).map(Into::into);
            }
        }
        library
    }

    /// What `host` loads of this library, and what it adds.
    pub(crate) fn with_host(&self, host: &Description, desk_functions: &[&str]) -> Self {
        let build = host.build.unwrap_or_default();
        if host.tells_only_of_build() {
            return Self { build, ..self.clone() };
        }
        let is_loaded = |item: &Item| match (&item.section, &host.libraries) {
            (Some(section), Some(loaded)) if !item.needs_import() => {
                loaded.iter().any(|it| it.0 == *section)
            }
            _ => !desk_functions.contains(&item.name.as_str()),
        };
        let mut library = Self::empty(self.traits);
        self.items()
            .filter(|(_, item)| is_loaded(item))
            .for_each(|(_, item)| _ = library.add(item.clone()));
        library.extend(host);
        let mut globals: Vec<_> = host
            .globals
            .iter()
            .map(|(name, it)| it.item(name, |_| ItemKind::Variable(None)))
            .collect();
        if !self.traits.host_reaches_in {
            globals.drain(..).for_each(|item| _ = library.add(item));
        }
        let host = Some(Host { entry_points: host.entry_points.clone(), globals });
        Self { host, build, ..library }
    }

    fn extend(&mut self, description: &Description) {
        let Description { modules, functions, methods, constants, .. } = description;
        let module =
            |name: &str, doc: &str| Item::new(name, ItemKind::Module { is_open: false }, doc);
        modules.iter().for_each(|(name, it)| _ = self.add(module(name, &it.doc)));
        let functions = functions.iter().map(|(name, it)| it.item(name, ItemKind::Function));
        for item in
            functions.chain(constants.iter().map(|(name, it)| it.item(name, ItemKind::Constant)))
        {
            // `gpio.write` implies a module `gpio`.
            for (dot, _) in item.name.match_indices('.') {
                if self.find(&item.name[..dot]).is_none() {
                    self.add(module(&item.name[..dot], ""));
                }
            }
            self.add(item);
        }
        for (name, it) in methods {
            let receiver = Types::from_bits_truncate(name.receiver);
            self.add(it.item(&name.full, |signature| ItemKind::Method {
                receiver,
                signature,
                mutates: it.mutates,
            }));
        }
    }
}
