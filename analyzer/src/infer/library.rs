//! The library's values and calls, from the types that its descriptions write down.

use std::hash::BuildHasher as _;

use rustc_hash::FxBuildHasher;

use super::{Inferrer, Value, calls::Call, slots::Site};
use crate::{
    Types,
    hir::{ExprId, ExprKind},
    library::{ItemId, ItemKind, Signature},
    types::{Annotation, Form, Marks, Member, Part, Role, Type},
};

impl Inferrer<'_> {
    pub(super) fn library_value(&mut self, id: ItemId) -> Type {
        let item = &self.library[id];
        let declared = item.origin.as_ref().and_then(|it| Some((&it.package, it.binding?)));
        match (&item.kind, declared) {
            (ItemKind::Module { .. }, _)
            | (ItemKind::Function(_) | ItemKind::Method { .. }, None) => {
                let shape = self.shape_at(Site::Item(id), item.types(), Form::Library(id));
                self.type_of(shape)
            }
            // Every importer may assign to it.
            (ItemKind::Variable(_), Some((package, binding))) => {
                self.adopt_binding(package, binding).marked(Marks::UNKNOWN)
            }
            (_, Some((package, binding))) => self.adopt_binding(package, binding),
            (_, None) => match &item.annotation {
                Some(annotation) => self.annotated(annotation, &Site::Item(id), Type::NOTHING),
                None => item.types().into(),
            },
        }
    }

    /// What the member expression `site` gives, if it means `item` on `receiver`.
    pub(super) fn library_member(&mut self, site: ExprId, item: ItemId, receiver: Type) -> Type {
        let method = &self.library[item];
        match method.signature() {
            Some(signature) if !method.receiver().is_empty() && self.typing.is_property(method) => {
                let subject = self.out.shapes.restrict(receiver, method.receiver());
                self.annotated(&signature.returns, &Site::Expr(site), subject)
            }
            _ => self.library_value(item),
        }
    }

    /// Whether `expr` is a method of the library that needs no call.
    pub(super) fn reads_property(&self, expr: ExprId) -> bool {
        let ExprKind::Member { object, name } = &self.hir[expr].kind else { return false };
        let members =
            self.out.lookup(self.script.environment).named(self.likely(*object), &name.text);
        members.iter().any(|it| match *it {
            Member::Library(item) => {
                let item = &self.library[item];
                !item.receiver().is_empty() && self.typing.is_property(item)
            }
            Member::Field(_) => false,
        })
    }

    pub(super) fn call_library(&mut self, id: ItemId, call: Call<'_>) -> Type {
        let item = &self.library[id];
        let Some(signature) = item.signature() else { return Type::NOTHING };
        // Melang: `Import('sys')`
        if self.names.target(call.id).is_some() {
            return self.named(call.id).likely;
        }
        if Some(item.name.as_str()) == self.dialect.module_loader() {
            return Type::FOREIGN;
        }
        let subject = match item.receiver() {
            none if none.is_empty() => {
                call.args.first().map_or(Type::NOTHING, |&it| self.likely(it))
            }
            kinds => {
                let receiver = call.receiver.map_or(Type::UNKNOWN, |it| self.likely(it));
                self.out.shapes.restrict(receiver, kinds)
            }
        };
        self.pass_to_library(signature, call, subject);
        let result = self.annotated(&signature.returns, &Site::Expr(call.id), subject);

        let takes_function = call.args.iter().enumerate().any(|(index, &arg)| {
            let is_described = signature.param(index).is_some_and(|it| !it.ty.parts.is_empty());
            self.likely(arg).kinds.contains(Types::FUNCTION) && !is_described
        });
        let may_hand_back = call.is_used && signature.returns.plain.intersects(Types::SHAPED);
        let is_query =
            self.typing.gives_type(&item.name) || self.typing.kinds_tested_by(&item.name).is_some();
        for &arg in call.args.iter().filter(|_| !is_query) {
            if !item.is_built_in || takes_function || may_hand_back {
                self.escape(self.likely(arg));
            }
            for shape in self.out.shapes.of(self.likely(arg)) {
                self.out.shapes.shapes[shape].is_read_whole = true;
            }
        }
        if let (Some(kinds), Some(&target)) = (signature.assigns, call.args.first()) {
            let made = self.annotated_container(kinds, Site::Expr(call.id));
            self.assign(target, Value::new(kinds, made));
        }
        if item.is_built_in { result } else { result.marked(Marks::FOREIGN) }
    }

    fn annotated_container(&mut self, kinds: Types, site: Site) -> Type {
        if kinds != Types::ARRAY && kinds != Types::MAP {
            return kinds.into();
        }
        let shape = self.shape_at(site, kinds, Form::Container);
        self.type_of(shape)
    }

    /// Stores the arguments that have a role, and calls those that are callbacks.
    fn pass_to_library(&mut self, signature: &Signature, call: Call<'_>, subject: Type) {
        let mut key = None;
        let mut items = None;
        for (index, &arg) in call.args.iter().enumerate() {
            for part in signature.param(index).into_iter().flat_map(|it| &it.ty.parts) {
                match part {
                    Part::Role(Role::Key) => key = Some(arg),
                    Part::Role(Role::Item) => {
                        items = Some(self.join(items.unwrap_or(Type::NOTHING), self.likely(arg)));
                    }
                    Part::Foreign => {
                        self.escape(self.likely(arg));
                        self.write_back_unknown(arg);
                    }
                    Part::Callback(argument) => {
                        let argument = self.annotated(argument, &Site::Expr(arg), subject);
                        self.call_back(self.likely(arg), argument);
                    }
                    _ => {}
                }
            }
        }
        match (key, items) {
            (Some(key), Some(items)) => self.store_element(subject, key, items),
            (None, Some(items)) => self.store_item(subject, Type::NOTHING, items),
            _ => {}
        }
    }

    /// The type that one of a language's own descriptions writes as `text`.
    pub(super) fn written_type(&mut self, text: &str, site: Site, subject: Type) -> Type {
        Annotation::parse(text).map_or(Type::UNKNOWN, |it| self.annotated(&it, &site, subject))
    }

    /// The values that `annotation` describes, as made at `site` from `subject`.
    pub(super) fn annotated(
        &mut self,
        annotation: &Annotation,
        site: &Site,
        subject: Type,
    ) -> Type {
        let mut result = Type::from(annotation.plain);
        for part in &annotation.parts {
            let ty = self.annotated_part(part, site, subject);
            result = self.join(result, ty);
        }
        let may_be_null = annotation.plain.contains(Types::NULL) && annotation.plain != Types::ANY;
        if may_be_null { result.marked(Marks::UNTESTED) } else { result }
    }

    fn annotated_part(&mut self, part: &Part, owner: &Site, subject: Type) -> Type {
        let site =
            || Site::Written { owner: owner.clone().into(), part: FxBuildHasher.hash_one(part) };
        match part {
            Part::Role(Role::Subject) => subject,
            Part::Role(Role::Key) => self.keys(subject),
            Part::Role(Role::Item) => self.items(subject),
            Part::Role(role) => {
                let pairs = self.items(subject);
                if *role == Role::ItemKey { self.keys(pairs) } else { self.items(pairs) }
            }
            Part::Foreign => Type::FOREIGN,
            Part::Callback(_) => Types::FUNCTION.into(),
            Part::Instance(name) => self.instance_named(name).unwrap_or(Type::UNKNOWN),
            Part::Container { kind, module, contents } => {
                let form = module.clone().map_or(Form::Container, Form::Object);
                let shape = self.shape_at(site(), *kind, form);
                let (key, item) = match &contents[..] {
                    [key, item] => (self.annotated(key, owner, subject), item),
                    [item] if *kind == Types::MAP => (Type::UNKNOWN, item),
                    [item] => (Type::NOTHING, item),
                    _ => return self.type_of(shape),
                };
                let item = self.annotated(item, owner, subject);
                self.store_item(self.type_of(shape), key, item);
                self.type_of(shape)
            }
            Part::Record(fields) => {
                let kind = self.traits.objects.record_kind();
                let shape = self.shape_at(site(), kind, Form::Container);
                for field in fields {
                    let mut ty = self.annotated(&field.ty, owner, subject);
                    if field.is_optional {
                        ty = self.join(ty, self.traits.nothing.types().into());
                    }
                    self.write_field(shape, &field.name, None, ty);
                }
                self.type_of(shape)
            }
        }
    }
}
