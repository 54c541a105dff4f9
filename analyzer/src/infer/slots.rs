//! Reading and growing slots, and what becomes of values that escape to code which is not seen.

use smol_str::SmolStr;

use super::Inferrer;
use crate::{
    Types,
    hir::{BindingId, ExprId, FunctionId},
    library::ItemId,
    types::{Form, Marks, ShapeId, SlotId, Type},
};

/// What a shape is made for. Each walk finds the shapes of the one before by this.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Site {
    Expr(ExprId),
    /// The container that a variable comes to hold without any literal.
    Variable(BindingId),
    /// The rows of a table: the literals that stand in one other, and have the same keys.
    Row {
        table: ShapeId,
        keys: Vec<SmolStr>,
    },
    /// A part of a written type, by its hash.
    Written {
        owner: Box<Site>,
        part: u64,
    },
    Item(ItemId),
    Result(FunctionId),
    Instance(FunctionId),
    Type(FunctionId),
}

impl Inferrer<'_> {
    pub(super) fn shape_at(&mut self, site: Site, kind: Types, form: Form) -> ShapeId {
        *self.sites.entry(site).or_insert_with(|| self.out.shapes.add(kind, form))
    }

    pub(super) fn type_of(&self, shape: ShapeId) -> Type {
        self.out.shapes.type_of(shape)
    }

    pub(super) fn read(&mut self, slot: SlotId) -> Type {
        if self.schedule.has_given_up() {
            return self.out.shapes[slot].marked(Marks::UNKNOWN | Marks::GUARDED);
        }
        self.schedule.note_read(slot);
        self.out.shapes[slot]
    }

    /// Once a result is stored, the test of it may be anywhere.
    pub(super) fn write(&mut self, slot: SlotId, ty: Type) {
        self.grow(slot, ty.unmarked(Marks::UNTESTED));
    }

    pub(super) fn grow(&mut self, slot: SlotId, ty: Type) {
        let old = self.out.shapes[slot];
        let new = self.join(old, ty);
        if new != old {
            self.out.shapes.slots[slot] = new;
            self.schedule.note_growth(slot);
            if self.exposed.contains(&slot) {
                self.escape(ty);
            }
        }
    }

    /// Notes that anything may happen to the values of `ty`, and to all that they hold.
    pub(super) fn escape(&mut self, ty: Type) {
        let shapes = self.out.shapes.of(ty);
        self.out.shapes.lost.extend(shapes);
    }

    pub(super) fn expose_lost_shapes(&mut self) {
        while let Some(id) = self.out.shapes.lost.pop() {
            if !std::mem::replace(&mut self.out.shapes.shapes[id].has_escaped, true) {
                self.expose_shape(id);
            }
        }
    }

    fn expose_shape(&mut self, id: ShapeId) {
        let shape = &self.out.shapes[id];
        let [keys, items, unnamed] = [shape.keys, shape.items, shape.unnamed];
        match shape.form.clone() {
            Form::Container | Form::Object(_) => {
                for slot in [keys, items, unnamed] {
                    self.expose(slot);
                    self.write(slot, Type::UNKNOWN);
                }
            }
            Form::Instance(class) => {
                self.out.shapes.lost.extend(class.base);
                self.expose_fields(id);
            }
            Form::Namespace => self.expose_fields(id),
            Form::Type(instance) => self.out.shapes.lost.push(instance),
            Form::Function(function) if shape.package.is_none() => {
                self.expose(items);
                self.call_from_outside(function);
            }
            Form::Function(_) | Form::Library(_) => {}
        }
    }

    fn expose_fields(&mut self, shape: ShapeId) {
        for field in self.out.shapes.own_fields(shape) {
            let slot = self.out.shapes[field].slot;
            self.expose(slot);
            // A method stays what it is.
            if !Types::FUNCTION.union(Types::TYPE).intersects(self.out.shapes[slot].kinds) {
                self.write(slot, Type::UNKNOWN);
            }
        }
    }

    fn expose(&mut self, slot: SlotId) {
        if self.exposed.insert(slot) {
            self.escape(self.out.shapes[slot]);
        }
    }
}
