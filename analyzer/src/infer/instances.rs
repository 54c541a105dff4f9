//! Structs, classes and sets: their members, what they inherit, and `new`.

use super::{Callee, Inferrer, Value, calls::Call, slots::Site};
use crate::{
    Types,
    hir::{ExprId, FunctionId, Name},
    resolve::{ScopeId, SymbolKind, Target},
    types::{Class, Form, Marks, ShapeId, Type},
};

impl Inferrer<'_> {
    /// The shape of what `new` makes of `function`.
    pub(super) fn instance_of(&mut self, function: FunctionId) -> ShapeId {
        if let Some(&known) = self.sites.get(&Site::Instance(function)) {
            return known;
        }
        let declared = &self.hir[function];
        let class = Class {
            name: declared.name.map(|it| self.hir[it].name.text.clone()).unwrap_or_default(),
            base: None,
            // Only a struct that extends another has `parent` as its parameter and `this` as well.
            has_unknown_base: declared.implicit.is_some() && !declared.params.is_empty(),
            is_extended: false,
        };
        let shape = self.shape_at(Site::Instance(function), Types::STRUCT, Form::Instance(class));
        if let Some(&scope) = self.names.function_scopes.get(function) {
            self.add_members(shape, scope);
        }
        for field in self.out.shapes.own_fields(shape) {
            let field = &self.out.shapes[field];
            self.variables.members.entry(field.name.clone()).or_default().extend(field.binding);
        }
        shape
    }

    pub(super) fn add_members(&mut self, shape: ShapeId, scope: ScopeId) {
        let this = self.names.scopes[scope].function.and_then(|it| self.hir[it].implicit);
        for &binding in &self.names.scopes[scope].bindings {
            let declared = &self.hir[binding];
            let is_member = match self.names.symbols[binding].kind {
                SymbolKind::Label => false,
                SymbolKind::Parameter => declared.is_implicit && Some(binding) != this,
                _ => true,
            };
            if is_member && !self.out.shapes[shape].fields.contains_key(&declared.name.text) {
                let id =
                    self.out.shapes.add_field(shape, &declared.name.text, self.out.slots[binding]);
                let field = &mut self.out.shapes.fields[id];
                field.exists = true;
                field.range = Some(declared.name.range);
                field.binding = Some(binding);
                self.variables.shared.insert(binding);
            }
        }
    }

    /// `struct derived extends base`
    pub(super) fn extend(&mut self, derived: FunctionId, base: ExprId) {
        let shapes = self.out.shapes.of(self.likely(base));
        let parent = self.hir[derived].params.first().map(|&it| self.out.slots[it]);
        let base = match shapes[..] {
            [only] if let Form::Type(instance) = self.out.shapes[only].form => instance,
            _ => return parent.into_iter().for_each(|it| self.write(it, Type::FOREIGN)),
        };
        let shape = self.instance_of(derived);
        let Form::Instance(class) = &mut self.out.shapes.shapes[shape].form else { return };
        if class.base.replace(base).is_some() {
            return;
        }
        class.has_unknown_base = false;
        if let Form::Instance(class) = &mut self.out.shapes.shapes[base].form {
            class.is_extended = true;
        }
        self.schedule.note_growth(self.out.shapes[shape].unnamed);
        if let Some(parent) = parent {
            self.write(parent, self.type_of(base));
        }
        // A call of the base's method may reach the one that replaces it.
        for own in self.out.shapes.own_fields(shape) {
            let own = &self.out.shapes[own];
            let method = self.out.shapes[own.slot];
            if method.kinds == Types::FUNCTION
                && let Some(inherited) = self.out.shapes.field(base, &own.name)
            {
                self.write(self.out.shapes[inherited].slot, method);
            }
        }
    }

    pub(super) fn new_instance(
        &mut self,
        id: ExprId,
        callee: ExprId,
        args: &[ExprId],
        values: &[(Option<Name>, ExprId)],
    ) -> Value {
        let function = self.names.function(callee);
        if self.traits.scoping.functions_are_values() {
            let proved = match self.names.target(callee) {
                _ if self.traits.scoping.is_by_use() => Types::ANY,
                Some(Target::Library(item)) => self.dialect.result_of(&self.library[item].name),
                _ => function.map_or(Types::ANY, |_| Types::STRUCT),
            };
            return Value::new(proved, self.instance(id, callee));
        }
        // wrench: `new Point(1) { y = 2 }` runs `Point` as a function, and then sets members.
        let Some(function) = function else {
            for &operand in args.iter().chain(values.iter().map(|(_, value)| value)) {
                self.escape(self.likely(operand));
            }
            return Value::new(Types::STRUCT, Type::FOREIGN);
        };
        self.out.callees.insert(id, Callee::Function(function));
        self.call_function(function, Call { id, receiver: None, args, is_used: false });
        let shape = self.instance_of(function);
        let mut in_order = self.names.members(function);
        for (name, value) in values {
            let next = in_order.next().map(|it| &self.hir[it].name);
            if let Some(name) = name.as_ref().or(next) {
                self.write_field(shape, &name.text, None, self.likely(*value));
            }
        }
        Value::new(Types::STRUCT, self.type_of(shape))
    }

    /// An instance, made at `site`, of the type that the expression `ty` gives.
    pub(super) fn instance(&mut self, site: ExprId, ty: ExprId) -> Type {
        let types = self.likely(ty);
        let mut result = types.unseen_part();
        let shapes = self.out.shapes.of(types);
        // Melang: `$File` needs no variable, and `$kind` takes the set's name from a string.
        if shapes.is_empty() && !types.is_nothing() {
            let spelt = self.hir.name(ty).map_or("", |it| &it.text);
            return self.library_instance(site, spelt).marked(types.marks & Marks::FOREIGN);
        }
        for shape in shapes {
            let made = match self.out.shapes[shape].form {
                Form::Type(instance) => self.type_of(instance),
                Form::Library(item) => self.library_instance(site, &self.library[item].name),
                _ => Type::UNKNOWN,
            };
            result = self.join(result, made);
        }
        result
    }

    fn library_instance(&mut self, site: ExprId, name: &str) -> Type {
        match self.typing.made_by_new(name) {
            Some(written) => self.written_type(written, Site::Expr(site), Type::NOTHING),
            None => Type::UNKNOWN,
        }
    }
}
