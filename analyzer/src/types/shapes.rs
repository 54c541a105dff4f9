//! Likely types. A shape stands for all the values that one place in a script makes.

use std::{ops::Index, sync::Arc};

use la_arena::{Arena, Idx};
use mote_syntax::TextRange;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::Types;
use crate::{
    hir::{BindingId, FunctionId},
    library::ItemId,
    packages::Package,
};

/// A type tells this many shapes apart. Any further ones are only known to exist.
const MAX_SHAPES: usize = 24;

pub(crate) type ShapeId = Idx<Shape>;
pub(crate) type SlotId = Idx<Type>;
pub(crate) type FieldId = Idx<Field>;
pub(crate) type ShapeList = SmallVec<[ShapeId; 4]>;

bitflags::bitflags! {
    /// What else is known of a value.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Marks: u8 {
        /// It may also be anything at all.
        const UNKNOWN = 1;
        /// It may be a container, an object or a function that none of the shapes describes.
        const OPAQUE = 1 << 1;
        /// It may come from a native extension, whose members nothing declares.
        const FOREIGN = 1 << 2;
        /// It is a result that may be null, and nothing has tested it.
        const UNTESTED = 1 << 3;
        /// A test has looked at it, and has let none of its kinds through or is not understood.
        const GUARDED = 1 << 4;
    }
}

/// What a value is likely to be: the kinds and the shapes that are seen to reach it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Type {
    pub(crate) kinds: Types,
    pub(crate) marks: Marks,
    shapes: ShapeSet,
}

/// A place in [`Shapes::sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct ShapeSet(u32);

impl ShapeSet {
    const EMPTY: Self = Self(0);
}

impl Type {
    /// No value is seen to arrive.
    pub(crate) const NOTHING: Self =
        Self { kinds: Types::empty(), marks: Marks::empty(), shapes: ShapeSet::EMPTY };
    pub(crate) const UNKNOWN: Self = Self::NOTHING.marked(Marks::UNKNOWN);
    pub(crate) const FOREIGN: Self = Self::UNKNOWN.marked(Marks::FOREIGN);

    pub(crate) const fn marked(self, marks: Marks) -> Self {
        Self { marks: self.marks.union(marks), ..self }
    }

    pub(crate) fn unmarked(self, marks: Marks) -> Self {
        Self { marks: self.marks - marks, ..self }
    }

    pub(crate) fn with_kinds(self, kinds: Types) -> Self {
        Self { kinds, ..self }
    }

    pub(crate) fn is_nothing(self) -> bool {
        self.kinds.is_empty() && !self.is_unknown()
    }

    pub(crate) fn is_unknown(self) -> bool {
        self.marks.contains(Marks::UNKNOWN)
    }

    /// Whether it may be a value that the shapes do not describe.
    pub(crate) fn has_gaps(self) -> bool {
        self.marks.intersects(Marks::UNKNOWN | Marks::OPAQUE)
    }

    pub(crate) fn is_guarded(self) -> bool {
        self.marks.contains(Marks::GUARDED)
    }

    /// The kinds, if they are all that it is likely to have.
    pub(crate) fn all_kinds(self) -> Option<Types> {
        (!self.is_unknown() && !self.kinds.is_empty()).then_some(self.kinds)
    }

    /// What a part or a result of it is, as far as the shapes do not say.
    pub(crate) fn unseen_part(self) -> Self {
        if self.has_gaps() {
            Self::UNKNOWN.marked(self.marks & Marks::FOREIGN)
        } else {
            Self::NOTHING
        }
    }
}

impl From<Types> for Type {
    fn from(kinds: Types) -> Self {
        if kinds.contains(Types::ANY - Types::NULL) {
            return Self::UNKNOWN;
        }
        let marks = if kinds.intersects(Types::SHAPED) { Marks::OPAQUE } else { Marks::empty() };
        Self { kinds, marks, shapes: ShapeSet::EMPTY }
    }
}

#[derive(Debug)]
pub(crate) struct Shape {
    /// The one kind that its values have.
    pub(crate) kind: Types,
    pub(crate) form: Form,
    /// The file whose functions `form` means, unless that is this one.
    pub(crate) package: Option<Arc<Package>>,
    pub(crate) fields: FxHashMap<SmolStr, FieldId>,
    pub(crate) keys: SlotId,
    /// Everything that is stored in it; or a function's result.
    pub(crate) items: SlotId,
    /// What is stored under keys that only a run knows, and so may be in any field.
    pub(crate) unnamed: SlotId,
    /// Whether it is written under such a key.
    pub(crate) has_unnamed: bool,
    /// Whether it only collects what is written through one variable, whose value is not known.
    pub(crate) is_observed: bool,
    /// Whether code that is not seen can get hold of it.
    pub(crate) has_escaped: bool,
    /// Whether it is read under computed keys, or as a whole.
    pub(crate) is_read_whole: bool,
    alone: ShapeSet,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    /// An array or a map.
    Container,
    /// A value whose methods are the functions of this module of the library.
    Object(SmolStr),
    Instance(Class),
    /// A struct, a class or a set, with the shape of its instances.
    Type(ShapeId),
    Function(FunctionId),
    Namespace,
    /// A module, a function or a method of the library.
    Library(ItemId),
}

#[derive(Clone, Debug)]
pub(crate) struct Class {
    pub(crate) name: SmolStr,
    pub(crate) base: Option<ShapeId>,
    /// Whether it extends something that is not known.
    pub(crate) has_unknown_base: bool,
    pub(crate) is_extended: bool,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub(crate) name: SmolStr,
    pub(crate) owner: ShapeId,
    pub(crate) slot: SlotId,
    /// Whether anything declares or writes it. A read alone makes a field too, to wait on.
    pub(crate) exists: bool,
    pub(crate) is_read: bool,
    /// The file of `range` and `binding`, unless that is this one.
    pub(crate) package: Option<Arc<Package>>,
    /// Its name where it is declared or first written; `None` if only a written type has it.
    pub(crate) range: Option<TextRange>,
    /// Its declaration in a struct or a namespace.
    pub(crate) binding: Option<BindingId>,
}

/// The shapes of one script, and the slots that hold the types of its variables and fields.
#[derive(Debug)]
pub(crate) struct Shapes {
    pub(crate) shapes: Arena<Shape>,
    pub(crate) fields: Arena<Field>,
    pub(crate) slots: Arena<Type>,
    /// Each is sorted, and stands here once.
    sets: Vec<ShapeList>,
    set_ids: FxHashMap<ShapeList, ShapeSet>,
    unions: FxHashMap<[ShapeSet; 2], ShapeSet>,
    /// Shapes that a type had no room for, and that can therefore no longer be followed.
    pub(crate) lost: Vec<ShapeId>,
}

impl Default for Shapes {
    fn default() -> Self {
        Self {
            shapes: Arena::new(),
            fields: Arena::new(),
            slots: Arena::new(),
            sets: vec![ShapeList::new()],
            set_ids: FxHashMap::default(),
            unions: FxHashMap::default(),
            lost: Vec::new(),
        }
    }
}

impl Shapes {
    pub(crate) fn add(&mut self, kind: Types, form: Form) -> ShapeId {
        let [keys, items, unnamed] = [(); 3].map(|()| self.slots.alloc(Type::NOTHING));
        let id = self.shapes.alloc(Shape {
            kind,
            form,
            package: None,
            fields: FxHashMap::default(),
            keys,
            items,
            unnamed,
            has_unnamed: false,
            is_observed: false,
            has_escaped: false,
            is_read_whole: false,
            alone: ShapeSet(self.sets.len() as u32),
        });
        self.sets.push([id].into_iter().collect());
        id
    }

    /// Adds a field that does not exist yet.
    pub(crate) fn add_field(&mut self, owner: ShapeId, name: &SmolStr, slot: SlotId) -> FieldId {
        let field = self.fields.alloc(Field {
            name: name.clone(),
            owner,
            slot,
            exists: false,
            is_read: false,
            package: None,
            range: None,
            binding: None,
        });
        self.shapes[owner].fields.insert(name.clone(), field);
        field
    }

    /// The type of just the values of `shape`.
    pub(crate) fn type_of(&self, shape: ShapeId) -> Type {
        Type { kinds: self[shape].kind, marks: Marks::empty(), shapes: self[shape].alone }
    }

    pub(crate) fn of(&self, ty: Type) -> ShapeList {
        self.sets[ty.shapes.0 as usize].clone()
    }

    /// A value that is either of two.
    pub(crate) fn join(&mut self, left: Type, right: Type) -> Type {
        match (left.is_nothing(), right.is_nothing()) {
            (true, false) => return right,
            (false, true) => return left,
            _ => {}
        }
        let mut marks = left.marks | right.marks;
        let shapes = self.union(left.shapes, right.shapes);
        if self.sets[shapes.0 as usize].len() == MAX_SHAPES {
            marks |= Marks::OPAQUE;
        }
        Type { kinds: left.kinds | right.kinds, marks, shapes }
    }

    fn union(&mut self, left: ShapeSet, right: ShapeSet) -> ShapeSet {
        if left == right || right == ShapeSet::EMPTY {
            return left;
        }
        if left == ShapeSet::EMPTY {
            return right;
        }
        if let Some(&known) = self.unions.get(&[left, right]) {
            return known;
        }
        let mut all = self.sets[left.0 as usize].clone();
        for &shape in &self.sets[right.0 as usize] {
            match all.binary_search(&shape) {
                Ok(_) => {}
                Err(place) if all.len() < MAX_SHAPES => all.insert(place, shape),
                Err(_) => self.lost.push(shape),
            }
        }
        let union = self.intern(all);
        self.unions.insert([left, right], union);
        union
    }

    fn intern(&mut self, list: ShapeList) -> ShapeSet {
        match list[..] {
            [] => ShapeSet::EMPTY,
            [only] => self[only].alone,
            _ => *self.set_ids.entry(list).or_insert_with_key(|list| {
                self.sets.push(list.clone());
                ShapeSet(self.sets.len() as u32 - 1)
            }),
        }
    }

    /// Those values of `ty` that have one of `kinds`.
    pub(crate) fn restrict(&mut self, ty: Type, kinds: Types) -> Type {
        if kinds.contains(ty.kinds) {
            return ty;
        }
        let mut list = self.of(ty);
        list.retain(|&mut it| kinds.contains(self[it].kind));
        let mut restricted = Type { kinds: ty.kinds & kinds, shapes: self.intern(list), ..ty };
        if !restricted.kinds.intersects(Types::SHAPED) {
            restricted.marks -= Marks::OPAQUE;
        }
        restricted
    }
}

impl Index<ShapeId> for Shapes {
    type Output = Shape;

    fn index(&self, id: ShapeId) -> &Shape {
        &self.shapes[id]
    }
}

impl Index<FieldId> for Shapes {
    type Output = Field;

    fn index(&self, id: FieldId) -> &Field {
        &self.fields[id]
    }
}

impl Index<SlotId> for Shapes {
    type Output = Type;

    fn index(&self, id: SlotId) -> &Type {
        &self.slots[id]
    }
}
