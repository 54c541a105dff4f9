//! Types from other files. Each shape that is reached is copied once, with all that it holds.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Inferrer;
use crate::{
    hir::BindingId,
    library::{ItemId, ItemKind},
    packages::Package,
    types::{Class, Form, Marks, ShapeId, Type},
};

#[derive(Default)]
pub(super) struct Adopted {
    /// The copy of each shape of each package.
    copies: FxHashMap<(*const Package, ShapeId), ShapeId>,
    /// Shapes and their copies, which are still empty.
    unfilled: Vec<(ShapeId, ShapeId)>,
}

impl Inferrer<'_> {
    /// The type of a variable, function or struct of `package`.
    pub(super) fn adopt_binding(&mut self, package: &Arc<Package>, binding: BindingId) -> Type {
        let theirs = &package.analysis.inference;
        let ty = self.adopt(package, theirs.shapes[theirs.slots[binding]]);
        while let Some((original, copy)) = self.adopted.unfilled.pop() {
            self.fill(package, original, copy);
        }
        ty
    }

    fn adopt(&mut self, package: &Arc<Package>, ty: Type) -> Type {
        let mut result = Type::NOTHING;
        let mut marks = ty.marks;
        for shape in package.analysis.inference.shapes.of(ty) {
            match self.copy(package, shape) {
                Some(copy) => result = self.join(result, self.type_of(copy)),
                None => marks |= Marks::OPAQUE,
            }
        }
        result.with_kinds(ty.kinds).marked(marks)
    }

    fn copy(&mut self, package: &Arc<Package>, id: ShapeId) -> Option<ShapeId> {
        if let Some(&known) = self.adopted.copies.get(&(Arc::as_ptr(package), id)) {
            return Some(known);
        }
        let original = &package.analysis.inference.shapes[id];
        let form = match original.form {
            Form::Library(item) => Form::Library(self.same_item(package, item)?),
            // Any shapes in it are replaced when it is filled.
            ref other => other.clone(),
        };
        let copy = self.out.shapes.add(original.kind, form);
        let shape = &mut self.out.shapes.shapes[copy];
        shape.package = Some(original.package.as_ref().unwrap_or(package).clone());
        shape.has_unnamed = original.has_unnamed || original.has_escaped;
        shape.is_observed = original.is_observed;
        self.adopted.copies.insert((Arc::as_ptr(package), id), copy);
        self.adopted.unfilled.push((id, copy));
        Some(copy)
    }

    /// This script's own library item for one of `package`, if it has it.
    fn same_item(&self, package: &Package, item: ItemId) -> Option<ItemId> {
        let item = &package.analysis.library()[item];
        self.library.find(&item.name).filter(|_| !matches!(item.kind, ItemKind::Method { .. }))
    }

    fn fill(&mut self, package: &Arc<Package>, id: ShapeId, copy: ShapeId) {
        let theirs = &package.analysis.inference.shapes;
        let original = &theirs[id];
        match &original.form {
            &Form::Type(instance) => {
                if let Some(instance) = self.copy(package, instance) {
                    self.out.shapes.shapes[copy].form = Form::Type(instance);
                }
            }
            Form::Instance(class) => {
                let base = class.base.and_then(|it| self.copy(package, it));
                self.out.shapes.shapes[copy].form = Form::Instance(Class { base, ..class.clone() });
            }
            _ => {}
        }
        let own = &self.out.shapes[copy];
        let slots = [
            (original.keys, own.keys),
            (original.items, own.items),
            (original.unnamed, own.unnamed),
        ];
        for (from, to) in slots {
            let ty = self.adopt(package, theirs[from]);
            self.grow(to, ty);
        }
        for field in theirs.own_fields(id) {
            let field = &theirs[field];
            let ty = self.adopt(package, theirs[field.slot]);
            let slot = self.out.shapes.slots.alloc(ty);
            let own = self.out.shapes.add_field(copy, &field.name, slot);
            let own = &mut self.out.shapes.fields[own];
            own.exists = true;
            own.is_read = field.is_read;
            own.package = Some(field.package.as_ref().unwrap_or(package).clone());
            own.range = field.range;
            own.binding = field.binding;
        }
    }
}
