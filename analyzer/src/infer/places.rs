//! Assignments: to variables, members and elements.

use super::{Fact, Inferrer, Value, slots::Site};
use crate::{
    Types,
    hir::{BindingId, ExprId, ExprKind, UnaryOp},
    resolve::{SymbolKind, Target},
    types::{Form, Marks, ObjectModel, Type},
};

impl Inferrer<'_> {
    /// Walks what is about to be assigned to, without reading it.
    pub(super) fn place(&mut self, target: ExprId) {
        let target = self.hir.unwrap_parens(target);
        match self.hir[target].kind {
            ExprKind::Name(_) => {}
            ExprKind::Member { object, .. } => {
                self.expr(object);
                self.note_indexing(object, true);
            }
            ExprKind::Index { object, index } => {
                self.expr(object);
                self.expr(index);
                self.note_indexing(object, true);
            }
            _ => self.expr(target),
        }
    }

    /// Records an assignment to a place that has been walked, and gives what is stored.
    pub(super) fn assign(&mut self, target: ExprId, value: Value) -> Value {
        let target = self.hir.unwrap_parens(target);
        let ty = value.likely;
        match (self.names.target(target), &self.hir[target].kind) {
            (Some(Target::Binding(binding)), _) => return self.store(binding, value),
            (Some(Target::Library(_)), _) => {
                self.escape(ty);
                return Value::new(Types::ANY, ty);
            }
            (None, ExprKind::Member { object, name }) => {
                self.store_member(self.likely(*object), name, ty);
            }
            (None, &ExprKind::Index { object, index }) => {
                self.store_element(self.likely(object), index, ty);
            }
            (None, &ExprKind::Unary { op: UnaryOp::Dereference, operand }) => {
                self.store_item(self.likely(operand), Type::NOTHING, ty);
            }
            // Melang: `ok && v = 1` assigns to one of the two.
            (None, &ExprKind::Logical { right, .. }) => self.assign_perhaps(right, ty),
            _ => self.escape(ty),
        }
        value
    }

    /// Records that `target` may or may not be given a value of `ty`.
    fn assign_perhaps(&mut self, target: ExprId, ty: Type) {
        let target = self.hir.unwrap_parens(target);
        match (self.names.binding(target), &self.hir[target].kind) {
            (Some(binding), _) => {
                let before = self.variable(binding).unmarked(Marks::UNTESTED);
                let either = self.join(before, ty);
                self.store(binding, Value::new(Types::empty(), either));
                self.out.written.insert(binding);
            }
            (None, ExprKind::Member { .. } | ExprKind::Index { .. }) => {
                self.assign(target, Value::new(Types::empty(), ty));
            }
            _ => {}
        }
    }

    /// Lets `source` hold whatever `alias`, which shares its cell, is assigned.
    pub(super) fn write_back(&mut self, alias: BindingId, source: ExprId) {
        if self.out.written.contains(&alias) {
            let assigned = self.read(self.out.slots[alias]);
            self.assign_perhaps(source, assigned);
        }
    }

    /// The same for an alias that is not seen.
    pub(super) fn write_back_unknown(&mut self, source: ExprId) {
        let is_variable = |it| {
            matches!(self.names.symbols[it].kind, SymbolKind::Variable | SymbolKind::Parameter)
        };
        if self.names.binding(source).is_some_and(is_variable) {
            self.assign_perhaps(source, Type::UNKNOWN);
        }
    }

    /// What a variable holds once `value` is stored in it, which a declared type may convert.
    pub(super) fn fit(&mut self, binding: BindingId, value: Value) -> Value {
        let Some(ty) = self.hir[binding].ty else { return value };
        let convert = |fact: &Fact| match fact.types {
            none if none.is_empty() => Fact::NOTHING,
            // Anything wider could hide this very failure in the next round.
            _ => self.dialect.store(ty, fact).unwrap_or((ty.types() - Types::INFINITE).into()),
        };
        let proved = convert(&value.proved);
        let given = if value.likely.is_unknown() { Types::ANY } else { value.likely.kinds };
        let kinds = convert(&given.into()).types;
        let likely = if kinds.intersects(Types::SHAPED) {
            self.out.shapes.restrict(value.likely, kinds | Types::NULL)
        } else {
            // `null` fits every type.
            let kinds = kinds | (value.likely.kinds & Types::NULL);
            Type::from(kinds).marked(value.likely.marks & (Marks::UNTESTED | Marks::GUARDED))
        };
        Value { proved, likely }
    }

    pub(super) fn store(&mut self, binding: BindingId, value: Value) -> Value {
        let stored = self.fit(binding, value);
        let slot = self.out.slots[binding];
        let known = &mut self.out.bindings[binding].types;
        if !known.contains(stored.proved.types) {
            *known |= stored.proved.types;
            self.schedule.note_growth(slot);
        }
        self.write(slot, stored.likely);
        self.set_local(binding, Some(stored.likely).filter(|_| self.is_followed(binding)));
        stored
    }

    /// Accounts for the container that `object[k]` or `object.k` shows `object` to be.
    pub(super) fn note_indexing(&mut self, object: ExprId, is_write: bool) {
        let object = self.hir.unwrap_parens(object);
        let binding = self.names.binding(object);
        let before = self.likely(object);
        let model = self.traits.objects;
        // wrench: after `var h = 0; h.k = 1;`, `h` is a hash.
        if model == ObjectModel::DeclaredOrHashed {
            if let Some(binding) =
                binding.filter(|_| self.fact(object).types.intersects(Types::NUMBER))
            {
                self.store(
                    binding,
                    Value::new(Types::CONTAINER, self.local(binding).unwrap_or(before)),
                );
            }
            if before.kinds.intersects(Types::NUMBER) || is_write && before.is_nothing() {
                let site = binding.map_or(Site::Expr(object), Site::Variable);
                let grown = self
                    .observed_container(site, before)
                    .with_kinds(before.kinds | Types::CONTAINER);
                self.assign(object, Value::new(Types::empty(), grown));
                self.out.types[object] = grown;
                return;
            }
        }
        // Whatever `led` is, after `led.pin = 3` it has a `pin`.
        if let Some(binding) = binding
            && is_write
            && before.has_gaps()
            && model != ObjectModel::Declared
        {
            let grown =
                self.observed_container(Site::Variable(binding), before).with_kinds(before.kinds);
            self.write(self.out.slots[binding], grown);
            self.set_local(binding, self.local(binding).map(|_| grown));
            self.out.types[object] = grown;
        }
    }

    /// `ty` with one more shape, for the fields that are written through one variable.
    fn observed_container(&mut self, site: Site, ty: Type) -> Type {
        let shape = self.shape_at(site, Types::MAP, Form::Container);
        self.out.shapes.shapes[shape].is_observed = true;
        self.join(ty, self.type_of(shape))
    }
}
