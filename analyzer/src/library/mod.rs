//! Declarations of what a script can use without declaring it.
//!
//! Hover, completion, argument checks, the reference pages and the interpreter all read these.

mod build;
mod description;

use std::{fmt::Write as _, ops::Index};

use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(crate) use self::description::{Section, built_in};
pub use self::{
    build::{Build, Version},
    description::Description,
};
use crate::{
    Annotation, Constant, Environment, Traits, TypeName, Types, hir::Namespace, packages::Origin,
};

pub type ItemId = Idx<Item>;

/// The section of whatever a script can name only after importing it.
pub(crate) const IMPORTED: &str = "imported";

#[derive(Clone, Debug)]
pub struct Library {
    items: Arena<Item>,
    /// Everything but methods, by its full name.
    by_name: FxHashMap<SmolStr, ItemId>,
    /// Methods, by their own name.
    methods: FxHashMap<SmolStr, Vec<ItemId>>,
    traits: &'static Traits,
    /// `None` while nothing is known about the host.
    host: Option<Host>,
    build: Build,
    /// Whether scripts get variables that are declared nowhere.
    has_unlisted_variables: bool,
    /// The variables of a script's includer that have the name of an item, and so are not listed.
    outer_variables: Vec<SmolStr>,
}

/// The variables that a script is given where it stands.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Supplied {
    /// Each with its documentation.
    pub(crate) variables: Vec<(SmolStr, &'static str)>,
    /// Whether there are more, which only a description of the host could list.
    pub(crate) is_open: bool,
}

/// What a host does with a script's own names.
#[derive(Clone, Debug)]
struct Host {
    /// `None` while they are not known.
    entry_points: Option<Vec<String>>,
    globals: Vec<Item>,
}

#[derive(Clone, Debug)]
pub struct Item {
    /// The full name: `print`, `math.abs`, `array.push`.
    pub name: SmolStr,
    pub kind: ItemKind,
    pub doc: String,
    /// What a host's constant or global is, or its function gives, when a script runs without it.
    pub value: Option<Constant>,
    /// The part of the library that a host loads to get this item: `math` for `math::sin`.
    pub section: Option<SmolStr>,
    pub origin: Option<Origin>,
    /// The type that a description gives a constant or a global.
    pub annotation: Option<Annotation>,
    /// Whether it is mote's own, so that its description says all that it does with its arguments.
    pub is_built_in: bool,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// If it `is_open`, it may have members that are not listed.
    Module {
        is_open: bool,
    },
    Function(Signature),
    Method {
        receiver: Types,
        signature: Signature,
        mutates: bool,
    },
    Constant(Types),
    /// A variable, with the type that every store is checked against.
    Variable(Option<TypeName>),
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub params: Vec<Param>,
    pub returns: Annotation,
    /// What it stores in its first argument, if anything. The result is then the count of that.
    pub assigns: Option<Types>,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub name: SmolStr,
    pub ty: Annotation,
    pub presence: Presence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    Required,
    Optional,
    /// Any number of arguments, none included.
    Rest,
}

impl Library {
    pub(crate) fn empty(traits: &'static Traits) -> Self {
        Self {
            items: Arena::new(),
            by_name: FxHashMap::default(),
            methods: FxHashMap::default(),
            traits,
            host: None,
            build: Build::default(),
            has_unlisted_variables: false,
            outer_variables: Vec::new(),
        }
    }

    pub(crate) fn note_outer_variable(&mut self, name: SmolStr) {
        self.outer_variables.push(name);
    }

    pub(crate) fn is_outer_variable(&self, name: &SmolStr) -> bool {
        self.outer_variables.contains(name)
    }

    /// Adds `item`. It hides any other of its name.
    pub fn add(&mut self, item: Item) -> ItemId {
        let (name, own_name) = (item.name.clone(), SmolStr::new(item.own_name()));
        let is_method = matches!(item.kind, ItemKind::Method { .. });
        let id = self.items.alloc(item);
        if is_method {
            self.methods.entry(own_name).or_default().push(id);
        } else {
            self.by_name.insert(name, id);
        }
        id
    }

    /// Lets each function of `module` be called as a method of `receiver`, its first argument.
    pub(crate) fn add_methods(&mut self, module: &str, receiver: Types) {
        let functions = self.find(module).into_iter().flat_map(|it| self.members(it));
        let methods = functions.filter_map(|(_, item)| {
            let signature = item.signature()?;
            let (subject, params) = signature.params.split_first()?;
            if !subject.ty.kinds.intersects(receiver) {
                return None;
            }
            let signature = Signature { params: params.into(), ..signature.clone() };
            Some(Item {
                kind: ItemKind::Method { receiver, signature, mutates: false },
                ..item.clone()
            })
        });
        methods.collect::<Vec<_>>().into_iter().for_each(|method| _ = self.add(method));
    }

    pub(crate) fn with_supplied(&self, supplied: &Supplied) -> Self {
        let lists_variables = self.items().any(|(_, it)| matches!(it.kind, ItemKind::Variable(_)));
        let mut library =
            Self { has_unlisted_variables: supplied.is_open && !lists_variables, ..self.clone() };
        supplied.variables.iter().for_each(|(name, doc)| {
            _ = library.add(Item::new(name.clone(), ItemKind::Variable(None), doc))
        });
        library
    }

    pub(crate) fn has_unlisted_variables(&self) -> bool {
        self.has_unlisted_variables
    }

    /// The function that a call of `name` goes to even if the script has one of that name.
    pub(crate) fn overriding(&self, name: &str) -> Option<ItemId> {
        let yielding = self.traits.yielding_sections?;
        let wins = |item: &Item| {
            item.signature().is_some()
                && item.section.as_deref().is_none_or(|it| !yielding.contains(&it))
        };
        self.find(name).filter(|&it| wins(&self[it]))
    }

    pub fn describes_host(&self) -> bool {
        self.host.is_some()
    }

    pub fn build(&self) -> &Build {
        &self.build
    }

    pub fn is_entry_point(&self, name: &str) -> bool {
        self.entry_points().is_some_and(|known| known.iter().any(|it| it == name))
    }

    fn entry_points(&self) -> Option<&[String]> {
        self.host.as_ref()?.entry_points.as_deref()
    }

    /// The host's description of a global that a script declares for it.
    pub fn host_global(&self, name: &str) -> Option<&Item> {
        self.host.as_ref()?.globals.iter().find(|it| it.name == name)
    }

    /// Whether the host may use the script's top-level `name`.
    pub(crate) fn host_may_use(&self, name: &str) -> bool {
        self.is_entry_point(name)
            || self.host_global(name).is_some()
            || self.traits.host_reaches_in && self.entry_points().is_none()
    }

    pub(crate) fn namespace(&self, item: ItemId) -> Namespace {
        let is_apart =
            !self.traits.scoping.functions_are_values() && self[item].signature().is_some();
        if is_apart { Namespace::Function } else { Namespace::Value }
    }

    /// Every item that is not hidden, in the order of declaration.
    pub fn items(&self) -> impl Iterator<Item = (ItemId, &Item)> {
        self.items.iter().filter(|&(id, item)| {
            matches!(item.kind, ItemKind::Method { .. }) || self.find(&item.name) == Some(id)
        })
    }

    /// The item with this full name, unless it is a method.
    pub fn find(&self, name: &str) -> Option<ItemId> {
        self.by_name.get(name).copied()
    }

    /// The items that a script names directly.
    pub fn top_level(&self) -> impl Iterator<Item = (ItemId, &Item)> {
        self.items().filter(|(_, item)| item.owner().is_none() && !item.needs_import())
    }

    pub fn member(&self, module: ItemId, name: &str) -> Option<ItemId> {
        let module =
            Some(&self[module]).filter(|item| matches!(item.kind, ItemKind::Module { .. }))?;
        self.find(&smol_str::format_smolstr!("{}.{name}", module.name))
    }

    pub fn members(&self, module: ItemId) -> impl Iterator<Item = (ItemId, &Item)> {
        let owner = self[module].name.as_str();
        self.items.iter().filter(move |&(id, item)| {
            item.name.starts_with(owner)
                && item.owner() == Some(owner)
                && self.find(&item.name) == Some(id)
        })
    }

    /// The methods of any of the types in `receiver`.
    pub fn methods(&self, receiver: Types) -> impl Iterator<Item = (ItemId, &Item)> {
        self.items.iter().filter(move |(_, item)| item.receiver().intersects(receiver))
    }

    pub fn methods_named<'l>(
        &'l self,
        receiver: Types,
        name: &str,
    ) -> impl Iterator<Item = ItemId> + use<'l> {
        let candidates = self.methods.get(name).into_iter().flatten().copied();
        candidates.filter(move |&method| self[method].receiver().intersects(receiver))
    }
}

impl Index<ItemId> for Library {
    type Output = Item;

    fn index(&self, id: ItemId) -> &Item {
        &self.items[id]
    }
}

impl Item {
    pub fn new(name: impl Into<SmolStr>, kind: ItemKind, doc: &str) -> Self {
        Self {
            name: name.into(),
            kind,
            doc: doc.trim().to_owned(),
            value: None,
            section: None,
            origin: None,
            annotation: None,
            is_built_in: false,
        }
    }

    pub fn needs_import(&self) -> bool {
        self.section.as_deref() == Some(IMPORTED)
    }

    /// The name without its module or receiver.
    pub fn own_name(&self) -> &str {
        self.name.rsplit_once('.').map_or(&self.name, |(_, name)| name)
    }

    /// The module or receiver in front of the name.
    pub fn owner(&self) -> Option<&str> {
        self.name.rsplit_once('.').map(|(owner, _)| owner)
    }

    pub fn signature(&self) -> Option<&Signature> {
        match &self.kind {
            ItemKind::Function(signature) | ItemKind::Method { signature, .. } => Some(signature),
            _ => None,
        }
    }

    /// The types that this is a method of.
    pub fn receiver(&self) -> Types {
        match self.kind {
            ItemKind::Method { receiver, .. } => receiver,
            _ => Types::empty(),
        }
    }

    /// Whether this is a method that changes its receiver.
    pub fn mutates(&self) -> bool {
        matches!(self.kind, ItemKind::Method { mutates: true, .. })
    }

    pub(crate) fn types(&self) -> Types {
        match self.kind {
            ItemKind::Module { .. } => Types::MAP,
            ItemKind::Function(_) | ItemKind::Method { .. } => Types::FUNCTION,
            ItemKind::Constant(types) => types,
            ItemKind::Variable(ty) => ty.map_or(Types::ANY, TypeName::types),
        }
    }

    /// The item on one line: `math.round(x: num or float) -> num`.
    pub fn declaration(&self, environment: &Environment) -> String {
        let describe = |types| environment.dialect().describe(types);
        let mut line = self.name.to_string();
        if let Some(signature) = self.signature() {
            let params: Vec<_> =
                signature.params.iter().map(|param| param.declaration(environment)).collect();
            _ = write!(line, "({})", params.join(", "));
            if ![Types::empty(), Types::NULL, Types::ANY].contains(&signature.returns.kinds) {
                _ = write!(line, " -> {}", signature.returns.describe(&describe));
            }
        } else if !matches!(self.kind, ItemKind::Module { .. }) {
            let ty = self.annotation.clone().unwrap_or_else(|| self.types().into());
            _ = write!(line, ": {}", ty.describe(&describe));
            _ = self
                .value
                .as_ref()
                .map(|value| write!(line, " = {}", environment.dialect().show(value)));
        }
        line
    }
}

impl Signature {
    /// That of a function about which nothing is known.
    pub fn any() -> Self {
        Self {
            params: vec![Param {
                name: "args".into(),
                ty: Types::ANY.into(),
                presence: Presence::Rest,
            }],
            returns: Types::ANY.into(),
            assigns: None,
        }
    }

    /// The least number of arguments, and the greatest if there is one.
    pub fn arity(&self) -> Arity {
        let count =
            |presence| self.params.iter().filter(|param| param.presence == presence).count();
        let max = (count(Presence::Rest) == 0).then_some(self.params.len());
        Arity { min: count(Presence::Required), max }
    }

    pub(crate) fn accepts(&self, count: usize) -> bool {
        self.arity().accepts(count)
    }

    /// The parameter that takes the argument at `index`.
    #[inline]
    pub fn param(&self, index: usize) -> Option<&Param> {
        self.params.get(index).or(self.params.last().filter(|last| last.presence == Presence::Rest))
    }
}

impl Param {
    pub(crate) fn declaration(&self, environment: &Environment) -> String {
        let name = match self.presence {
            Presence::Required => self.name.to_string(),
            Presence::Optional => format!("{}?", self.name),
            Presence::Rest => format!("...{}", self.name),
        };
        if self.ty.kinds == Types::ANY {
            name
        } else {
            format!("{name}: {}", self.ty.describe(&|it| environment.dialect().describe(it)))
        }
    }
}

/// How many arguments a function takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Arity {
    pub min: usize,
    pub max: Option<usize>,
}

impl Arity {
    pub fn exactly(count: usize) -> Self {
        Self { min: count, max: Some(count) }
    }

    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        self.min <= count && self.max.is_none_or(|max| count <= max)
    }

    /// The message for calling `name` with `given` arguments, which is the wrong number.
    pub fn mismatch(self, name: &str, given: usize) -> String {
        let wanted = match (self.min, self.max) {
            (min, None) => format!("at least {min}"),
            (min, Some(max)) if min == max => min.to_string(),
            (min, Some(max)) => format!("{min} to {max}"),
        };
        let noun = if wanted.ends_with(" 1") && self.max.is_none() || wanted == "1" {
            "argument"
        } else {
            "arguments"
        };
        format!("`{name}` takes {wanted} {noun}, but is given {given}")
    }
}
