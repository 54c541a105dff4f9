//! What can follow a dot on a value of some type. Inference, the rules and the editor all ask here.

use smallvec::SmallVec;

use super::{FieldId, Form, Marks, ShapeId, Shapes, Type, Types};
use crate::library::{ItemId, ItemKind, Library};

/// A struct may name itself as its base.
const MAX_ANCESTORS: usize = 64;

/// How a language's values come by their members.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectModel {
    /// zSlip: only a map has members of its own, and `led.pin = 3` adds one.
    Maps,
    /// CovScript: an instance has what its struct declares. `m.k` also reaches a key of a `hash_map`.
    Declared,
    /// Melang: an object starts with what its set declares, and `o.extra = 1` adds a member.
    Injected,
    /// wrench: an instance has what its struct declares, and `n.k = 1` makes a hash of a number.
    DeclaredOrHashed,
    /// fscript: `a.b` is a path, which the host may resolve as it likes.
    Paths,
}

impl ObjectModel {
    /// The kinds of value that can have members besides the library's methods.
    pub(crate) fn holders(self) -> Types {
        match self {
            Self::Maps => Types::MAP,
            Self::Declared | Self::Injected => Types::MAP | Types::STRUCT | Types::TYPE,
            Self::DeclaredOrHashed | Self::Paths => Types::ANY,
        }
    }

    /// The kind of a value whose type is written `{x: int}`.
    pub(crate) fn record_kind(self) -> Types {
        if self == Self::Paths { Types::STRUCT } else { Types::MAP }
    }

    /// Whether indexing a number turns it into an array or a map.
    pub fn indexing_makes_containers(self) -> bool {
        self == Self::DeclaredOrHashed
    }

    /// Whether an instance can have a method that runs when it is freed.
    pub fn has_finalizers(self) -> bool {
        self == Self::Declared
    }

    pub(crate) fn instances_grow(self) -> bool {
        self == Self::Injected
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Member {
    Field(FieldId),
    /// A method, or a member of a module.
    Library(ItemId),
}

#[derive(Clone, Copy)]
pub(crate) struct Lookup<'a> {
    pub(crate) shapes: &'a Shapes,
    pub(crate) library: &'a Library,
    pub(crate) model: ObjectModel,
}

impl Shapes {
    /// `shape`, and then each one that it extends.
    pub(crate) fn lineage(&self, shape: ShapeId) -> impl Iterator<Item = ShapeId> {
        let base = |&it: &ShapeId| match &self[it].form {
            Form::Instance(class) => class.base,
            _ => None,
        };
        std::iter::successors(Some(shape), base).take(MAX_ANCESTORS)
    }

    /// The field `name` that values of `shape` have or inherit.
    pub(crate) fn field(&self, shape: ShapeId, name: &str) -> Option<FieldId> {
        let mut named = self.lineage(shape).filter_map(|it| self[it].fields.get(name).copied());
        named.find(|&it| self[it].exists)
    }

    /// The fields that `shape` itself has, in the order in which they were met.
    pub(crate) fn own_fields(&self, shape: ShapeId) -> Vec<FieldId> {
        let mut fields: Vec<_> =
            self[shape].fields.values().copied().filter(|&it| self[it].exists).collect();
        fields.sort_unstable();
        fields
    }

    /// Whether some of what `shape` inherits is not known.
    pub(crate) fn inherits_unknown(&self, shape: ShapeId) -> bool {
        let oldest = self.lineage(shape).last().unwrap_or(shape);
        matches!(&self[oldest].form, Form::Instance(it) if it.has_unknown_base || it.base.is_some())
    }
}

impl<'a> Lookup<'a> {
    /// Whether the fields of `shape` can follow a dot. In Melang, the keys of `['k': 1]` cannot.
    pub(crate) fn shows_fields(self, shape: ShapeId) -> bool {
        self.shapes[shape].kind != Types::ARRAY
    }

    /// The kinds in `ty` whose methods depend on the kind alone.
    fn plain_kinds(self, ty: Type) -> Types {
        let is_map = |&it: &ShapeId| {
            self.shapes[it].kind == Types::MAP && matches!(self.shapes[it].form, Form::Container)
        };
        let is_opaque = ty.marks.contains(Marks::OPAQUE);
        let has_map = is_opaque || self.shapes.of(ty).iter().any(is_map);
        ty.kinds - Types::STRUCT.when(!is_opaque) - Types::MAP.when(!has_map)
    }

    /// What `value.name` is seen to mean for the values of `ty`.
    pub(crate) fn named(self, ty: Type, name: &str) -> SmallVec<[Member; 2]> {
        let mut found = SmallVec::new();
        let mut kinds = self.plain_kinds(ty);
        for shape in self.shapes.of(ty) {
            let member = match &self.shapes[shape].form {
                &Form::Library(module) => self.library.member(module, name).map(Member::Library),
                Form::Object(module) => {
                    let mut methods = self.library.methods_named(Types::STRUCT, name);
                    methods
                        .find(|&it| self.library[it].owner() == Some(module))
                        .map(Member::Library)
                }
                _ => None,
            };
            let field = || self.shapes.field(shape, name).filter(|_| self.shows_fields(shape));
            found.extend(member.or_else(|| field().map(Member::Field)));
        }
        // zSlip: `{count: 1}.count` is the entry, and not the method of all maps.
        if found.iter().any(|it| matches!(it, Member::Field(_))) {
            kinds -= Types::MAP;
        }
        found.extend(self.library.methods_named(kinds, name).map(Member::Library));
        found.dedup();
        found
    }

    /// Everything that the values of `ty` are seen to have: fields first. A name may stand twice.
    pub(crate) fn all(self, ty: Type) -> Vec<(&'a str, Member)> {
        let Self { shapes, library, .. } = self;
        let from_library = |(id, _)| (library[id].own_name(), Member::Library(id));
        let (mut fields, mut items) = (Vec::new(), Vec::new());
        for shape in shapes.of(ty) {
            match &shapes[shape].form {
                &Form::Library(module) => items.extend(library.members(module).map(from_library)),
                Form::Object(module) => {
                    let methods = library.methods(Types::STRUCT);
                    items.extend(
                        methods.filter(|it| it.1.owner() == Some(module)).map(from_library),
                    );
                }
                _ => {}
            }
            if self.shows_fields(shape) {
                let own = shapes.lineage(shape).flat_map(|it| shapes.own_fields(it));
                fields.extend(own.map(|it| (shapes[it].name.as_str(), Member::Field(it))));
            }
        }
        fields.extend(items);
        fields.extend(library.methods(self.plain_kinds(ty)).map(from_library));
        fields
    }

    /// Whether a value of `ty` may have members that [`Self::all`] does not list.
    pub(crate) fn is_open(self, ty: Type) -> bool {
        let is_opaque =
            ty.marks.contains(Marks::OPAQUE) && ty.kinds.intersects(self.model.holders());
        // fscript: no host has a hand in what `require("m.fs")` gives.
        let shapes = self.shapes.of(ty);
        let is_module =
            matches!(shapes[..], [it] if matches!(self.shapes[it].form, Form::Library(_)));
        ty.all_kinds().is_none()
            || is_opaque
            || self.model == ObjectModel::Paths && !is_module
            || shapes.into_iter().any(|it| self.is_open_shape(it))
    }

    pub(crate) fn is_open_shape(self, id: ShapeId) -> bool {
        let shape = &self.shapes[id];
        let may_have_grown = shape.has_escaped || shape.has_unnamed;
        match &shape.form {
            Form::Container => shape.kind != Types::ARRAY && (may_have_grown || shape.is_observed),
            Form::Instance(_) => {
                self.shapes.inherits_unknown(id) || self.model.instances_grow() && may_have_grown
            }
            Form::Namespace => shape.has_unnamed,
            &Form::Library(item) => {
                matches!(self.library[item].kind, ItemKind::Module { is_open: true })
            }
            Form::Object(module) => {
                self.library.find(module).is_none() || self.model.instances_grow() && may_have_grown
            }
            Form::Type(_) => true,
            Form::Function(_) => false,
        }
    }
}
