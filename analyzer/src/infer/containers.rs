//! What goes into arrays, maps and instances, and what comes out.

use mote_syntax::{TextRange, TextSize, recurse};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{Inferrer, Value, slots::Site};
use crate::{
    Constant, Types,
    hir::{BindingId, ExprId, ExprKind, Name},
    types::{FieldId, Form, Marks, Member, Shape, ShapeId, SlotId, Type},
};

/// With more structs than this that have a member, its name says nothing of its type.
const MAX_GUESSED: usize = 4;

impl Inferrer<'_> {
    /// `[a, b]` or `{k: v}`, which may be a row of a `table`.
    pub(super) fn literal(&mut self, id: ExprId, table: Option<ShapeId>) -> Value {
        let (kind, keys) = match &self.hir[id].kind {
            ExprKind::Map(entries) => {
                (Types::MAP, entries.iter().filter_map(|it| self.literal_key(it.0)).collect())
            }
            _ => (Types::ARRAY, Vec::new()),
        };
        // In `{rx: [], tx: []}` the arrays have nothing in common.
        let is_row = |&it: &ShapeId| match kind {
            Types::MAP => !keys.is_empty(),
            _ => self.out.shapes[it].kind == Types::ARRAY,
        };
        let site = table.filter(is_row).map_or(Site::Expr(id), |table| Site::Row { table, keys });
        let shape = self.shape_at(site, kind, Form::Container);
        let ty = self.type_of(shape);
        match &self.hir[id].kind {
            ExprKind::Map(entries) => {
                for &(key, item) in entries {
                    self.expr(key);
                    self.item_of_literal(item, shape);
                    self.store_element(ty, key, self.likely(item));
                }
            }
            ExprKind::Array(items) => {
                for &item in items {
                    self.item_of_literal(item, shape);
                    self.store_item(ty, Type::NOTHING, self.likely(item));
                }
            }
            _ => {}
        }
        Value::new(kind, ty)
    }

    fn item_of_literal(&mut self, item: ExprId, table: ShapeId) {
        if matches!(self.hir[item].kind, ExprKind::Array(_) | ExprKind::Map(_)) {
            let value = recurse(|| self.literal(item, Some(table)));
            self.record(item, value);
        } else {
            self.expr(item);
        }
    }

    fn literal_key(&self, key: ExprId) -> Option<SmolStr> {
        match &self.hir[key].kind {
            ExprKind::Literal(Constant::Str(text)) => Some(text.clone()),
            _ => None,
        }
    }

    /// The field that `key` names in `m[key]`, with the range of the name itself.
    fn key_name(&self, key: ExprId) -> Option<Name> {
        let Some(Constant::Str(text)) = &self.fact(key).constant else { return None };
        let whole = self.hir[key].range;
        let range = match self.script.text[whole].find(text.as_str()) {
            Some(start) => TextRange::at(
                whole.start() + TextSize::new(start as u32),
                TextSize::of(text.as_str()),
            ),
            None => whole,
        };
        Some(Name { text: text.clone(), range })
    }

    /// The field `name` of `shape`. One that does not exist is made, so that a later write is noticed.
    fn field(&mut self, shape: ShapeId, name: &SmolStr) -> FieldId {
        let shapes = &mut self.out.shapes;
        let known = shapes.field(shape, name).or_else(|| shapes[shape].fields.get(name).copied());
        known.unwrap_or_else(|| {
            let slot = shapes.slots.alloc(Type::NOTHING);
            shapes.add_field(shape, name, slot)
        })
    }

    fn read_field(&mut self, shape: ShapeId, name: &SmolStr) -> Type {
        let field = self.field(shape, name);
        self.out.shapes.fields[field].is_read = true;
        let named = self.read(self.out.shapes[field].slot);
        let unnamed = self.read(self.out.shapes[shape].unnamed);
        if !self.out.shapes[field].exists && self.out.shapes.inherits_unknown(shape) {
            return Type::FOREIGN;
        }
        self.join(named, unnamed)
    }

    pub(super) fn write_field(
        &mut self,
        shape: ShapeId,
        name: &SmolStr,
        range: Option<TextRange>,
        ty: Type,
    ) {
        let id = self.field(shape, name);
        let owner = &self.out.shapes[shape];
        let items = owner.items;
        let is_container = matches!(owner.form, Form::Container);
        let can_grow = is_container || self.traits.objects.instances_grow();
        let is_lost = owner.has_escaped || !can_grow && !self.out.shapes[id].exists;
        let field = &mut self.out.shapes.fields[id];
        let slot = field.slot;
        if can_grow && !std::mem::replace(&mut field.exists, true) {
            self.schedule.note_growth(slot);
        }
        // The first in the text counts as the declaration, whichever is walked first.
        let is_first =
            field.range.is_none_or(|known| range.is_some_and(|it| it.start() < known.start()));
        if is_first && field.binding.is_none() && field.package.is_none() {
            field.range = range;
        }
        self.write(slot, ty);
        if is_container {
            self.write(items, ty);
            self.write(self.out.shapes[shape].keys, Types::STRING.into());
        }
        if is_lost {
            self.escape(ty);
        }
    }

    fn has_fields(&self, shape: ShapeId) -> bool {
        let shape = &self.out.shapes[shape];
        match shape.form {
            Form::Container => shape.kind != Types::ARRAY,
            Form::Instance(_) | Form::Namespace => true,
            Form::Object(_) => self.traits.objects.instances_grow(),
            Form::Type(_) | Form::Function(_) | Form::Library(_) => false,
        }
    }

    /// `object.name`
    pub(super) fn member(&mut self, id: ExprId, object: Type, name: &SmolStr) -> Type {
        let mut result = object.unseen_part();
        let mut is_library = false;
        for member in self.out.lookup(self.script.environment).named(object, name) {
            if let Member::Library(item) = member {
                let ty = self.library_member(id, item, object);
                result = self.join(result, ty);
                is_library = true;
            }
        }
        for shape in self.out.shapes.of(object) {
            let ty = if !self.has_fields(shape) {
                if self.out.lookup(self.script.environment).is_open(self.type_of(shape)) {
                    Type::UNKNOWN
                } else {
                    Type::NOTHING
                }
            } else if is_library {
                // `handlers.has(k)` is not a call of some handler.
                let field = self.field(shape, name);
                self.out.shapes.fields[field].is_read = true;
                self.read(self.out.shapes[field].slot)
            } else {
                self.read_field(shape, name)
            };
            result = self.join(result, ty);
        }
        if object.has_gaps() && !object.marks.contains(Marks::FOREIGN) {
            let guess = self.guess_member(id, object, name);
            result = self.join(result, guess);
        }
        if result.is_nothing() { result.marked(object.marks & Marks::GUARDED) } else { result }
    }

    /// The few members of structs that `name` on an unknown value can be.
    fn members_named(&self, name: &str) -> SmallVec<[BindingId; 2]> {
        self.variables
            .members
            .get(name)
            .filter(|it| it.len() <= MAX_GUESSED)
            .cloned()
            .unwrap_or_default()
    }

    /// What `name` is on a value that is not known, going by the name alone.
    fn guess_member(&mut self, id: ExprId, object: Type, name: &str) -> Type {
        let mut result = Type::NOTHING;
        for binding in self.members_named(name) {
            let ty = self.read(self.out.slots[binding]);
            result = self.join(result, ty);
        }
        if object.is_unknown() && !self.variables.members.contains_key(name) {
            for method in self.library.methods_named(Types::ANY, name) {
                let ty = self.library_member(id, method, Type::UNKNOWN);
                result = self.join(result, ty);
            }
        }
        result
    }

    /// `object.name = value`
    pub(super) fn store_member(&mut self, object: Type, name: &Name, ty: Type) {
        let members = self.out.lookup(self.script.environment).named(object, &name.text);
        // CovScript: `items.back = 0`
        let is_property = |it: &Member| matches!(it, &Member::Library(item) if self.typing.is_property(&self.library[item]));
        if members.iter().any(is_property) {
            return self.store_item(object, Type::NOTHING, ty);
        }
        for shape in self.out.shapes.of(object) {
            if self.has_fields(shape) {
                self.write_field(shape, &name.text, Some(name.range), ty);
            } else {
                self.escape(ty);
            }
        }
        if object.has_gaps() {
            self.escape(ty);
            for binding in self.members_named(&name.text) {
                self.write(self.out.slots[binding], ty.marked(Marks::UNKNOWN));
            }
        }
    }

    /// `object[key]`
    pub(super) fn element(&mut self, object: Type, key: ExprId) -> Type {
        let name = self.key_name(key);
        let mut result = object.unseen_part();
        for shape in self.out.shapes.of(object) {
            let ty = match (&self.out.shapes[shape].form, &name) {
                (Form::Container, Some(name)) => self.read_field(shape, &name.text),
                (Form::Container, None) => self.items(self.type_of(shape)),
                // CovScript calls `op_index`, and zSlip can index a module.
                _ => {
                    self.escape(self.type_of(shape));
                    Type::UNKNOWN
                }
            };
            result = self.join(result, ty);
        }
        if object.kinds.contains(Types::STRING) {
            let character = self.dialect.index(&Types::STRING.into(), &Types::INT.into(), false);
            result = self.join(result, character.map_or(Type::UNKNOWN, |it| it.types.into()));
        }
        if result.is_nothing() { result.marked(object.marks & Marks::GUARDED) } else { result }
    }

    /// `object[key] = value`
    pub(super) fn store_element(&mut self, object: Type, key: ExprId, ty: Type) {
        let Some(name) = self.key_name(key) else {
            return self.store_item(object, self.likely(key), ty);
        };
        for shape in self.out.shapes.of(object) {
            self.write_field(shape, &name.text, Some(name.range), ty);
        }
        if object.has_gaps() {
            self.escape(ty);
        }
    }

    /// Stores a value of `ty` in `container`, under a `key` that only a run knows.
    pub(super) fn store_item(&mut self, container: Type, key: Type, ty: Type) {
        let may_be_name = key.is_unknown() || key.kinds.contains(Types::STRING);
        for id in self.out.shapes.of(container) {
            let shape = &mut self.out.shapes.shapes[id];
            let [keys, items, unnamed] = [shape.keys, shape.items, shape.unnamed];
            let holds_items = matches!(shape.form, Form::Container | Form::Object(_));
            shape.has_unnamed |= may_be_name;
            self.write(keys, key);
            self.write(items, ty);
            if may_be_name {
                self.write(unnamed, ty);
            }
            if !holds_items {
                self.escape(ty);
            }
        }
        if container.has_gaps() {
            self.escape(key);
            self.escape(ty);
        }
    }

    fn contents(&mut self, container: Type, slot: fn(&Shape) -> SlotId) -> Type {
        let mut result = container.unseen_part();
        for id in self.out.shapes.of(container) {
            let shape = &mut self.out.shapes.shapes[id];
            shape.is_read_whole = true;
            let ty = match shape.form {
                Form::Container | Form::Object(_) => {
                    let slot = slot(shape);
                    self.read(slot)
                }
                _ => {
                    self.escape(self.type_of(id));
                    Type::UNKNOWN
                }
            };
            result = self.join(result, ty);
        }
        result
    }

    pub(super) fn items(&mut self, container: Type) -> Type {
        self.contents(container, |it| it.items)
    }

    pub(super) fn keys(&mut self, container: Type) -> Type {
        self.contents(container, |it| it.keys)
    }

    /// The keys and the items that a loop takes from `collection`.
    pub(super) fn iterate(&mut self, collection: ExprId) -> [Value; 2] {
        if matches!(self.hir[collection].kind, ExprKind::Count { .. }) {
            return [Types::INT; 2].map(Value::proved);
        }
        let proved = match self.fact(collection) {
            fact if fact.types.is_empty() => [Types::empty(); 2],
            fact => self.dialect.iterate(fact).unwrap_or([Types::empty(); 2]),
        };
        let all = self.likely(collection);
        let maps = self.out.shapes.restrict(all, Types::MAP).unmarked(Marks::UNKNOWN);
        let mut keys = self.keys(maps);
        let mut items = match self.typing.map_entry() {
            Some(entry) if !maps.is_nothing() => {
                self.written_type(entry, Site::Expr(collection), maps)
            }
            _ => self.items(maps),
        };
        let others = self.out.shapes.restrict(all, Types::ANY - Types::MAP);
        let more = self.items(others);
        items = self.join(items, more);
        keys = self.join(keys, others.unseen_part());
        if !others.kinds.is_empty() {
            keys = self.join(keys, Types::INT.into());
        }
        if all.kinds.contains(Types::STRING)
            && let Ok([_, character]) = self.dialect.iterate(&Types::STRING.into())
        {
            items = self.join(items, character.into());
        }
        [Value::new(proved[0], keys), Value::new(proved[1], items)]
    }
}
