//! The places where a script names a member, and what each of them is seen to mean.

use mote_syntax::{TextRange, TextSize};
use smallvec::SmallVec;

use super::Definition;
use crate::{
    Analysis, Types,
    hir::{ExprId, ExprKind, FunctionId},
    infer::Intrinsic,
    resolve::Target,
    types::{FieldId, Form, Marks, Member, ShapeId, Type},
};

pub(super) type Definitions = SmallVec<[Definition; 2]>;

/// One place where a member is named.
#[derive(Clone, Copy)]
pub(super) struct MemberAccess<'a> {
    pub(super) name: &'a str,
    pub(super) range: TextRange,
    /// The value whose member it is.
    pub(super) object: ExprId,
    /// The expression that is the member, unless a literal or `new` only gives it its first value.
    pub(super) expr: Option<ExprId>,
    /// Whether it follows a dot, and so may also be a method of the library.
    pub(super) follows_dot: bool,
}

impl Analysis {
    /// A field that a struct or a namespace of this script declares is that declaration.
    pub(super) fn definition_of(&self, member: Member) -> Definition {
        match member {
            Member::Library(item) => Definition::Name(Target::Library(item)),
            Member::Field(id) => match &self.inference.shapes[id] {
                field if let (None, Some(binding)) = (&field.package, field.binding) => {
                    Definition::Name(Target::Binding(binding))
                }
                _ => Definition::Field(id),
            },
        }
    }

    /// Each `a.name`, `a['name']`, `{name: 1}` and `new A { name = 1 }`.
    pub(super) fn member_accesses(&self) -> Vec<MemberAccess<'_>> {
        let mut found = Vec::new();
        for (id, expr) in self.hir.exprs.iter() {
            match &expr.kind {
                ExprKind::Member { object, name } => found.push(MemberAccess {
                    name: &name.text,
                    range: name.range,
                    object: *object,
                    expr: Some(id),
                    follows_dot: true,
                }),
                &ExprKind::Index { object, index } => {
                    found.extend(self.key_access(object, index, Some(id)));
                }
                ExprKind::Map(entries) => {
                    found.extend(entries.iter().filter_map(|it| self.key_access(id, it.0, None)));
                }
                ExprKind::Intrinsic { name, args, .. }
                    if self.dialect().typing().intrinsic(name) == Intrinsic::Table =>
                {
                    let keys = args.iter().step_by(2);
                    found.extend(keys.filter_map(|&key| self.key_access(id, key, None)));
                }
                ExprKind::New { values, .. } => {
                    let names = values.iter().filter_map(|(name, _)| name.as_ref());
                    found.extend(names.map(|name| MemberAccess {
                        name: &name.text,
                        range: name.range,
                        object: id,
                        expr: None,
                        follows_dot: false,
                    }));
                }
                _ => {}
            }
        }
        found.retain(|it| !it.range.is_empty());
        found
    }

    /// The access that `key` is, if it spells out a word.
    fn key_access(
        &self,
        object: ExprId,
        key: ExprId,
        expr: Option<ExprId>,
    ) -> Option<MemberAccess<'_>> {
        let key = &self.hir[key];
        let name = key.kind.text()?;
        let is_word = name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let start = self.text[key.range].find(name).filter(|_| is_word)?;
        let start = key.range.start() + TextSize::new(start as u32);
        let range = TextRange::at(start, TextSize::of(name));
        Some(MemberAccess { name, range, object, expr, follows_dot: false })
    }

    /// What the values that are seen to reach `access` have under its name.
    pub(super) fn seen_members(&self, access: MemberAccess<'_>) -> SmallVec<[Member; 2]> {
        let object = self.type_of(access.object);
        if access.follows_dot {
            return self.lookup().named(object, access.name);
        }
        let shapes = &self.inference.shapes;
        let fields = shapes.of(object).into_iter().filter_map(|it| shapes.field(it, access.name));
        fields.map(Member::Field).collect()
    }

    /// What `access` may mean, the likeliest first.
    pub(super) fn meanings(&self, access: MemberAccess<'_>) -> Definitions {
        if let Some(target) = access.expr.and_then(|it| self.names.target(it)) {
            return [Definition::Name(target)].into_iter().collect();
        }
        let shapes = &self.inference.shapes;
        let object = self.type_of(access.object);
        let mut members = self.seen_members(access);
        let is_observed = |it: &Member| matches!(*it, Member::Field(field) if shapes[shapes[field].owner].is_observed);
        members.sort_by_key(is_observed);
        let is_known = !object.has_gaps() && !object.is_nothing();
        if access.follows_dot && !is_known && members.iter().all(is_observed) {
            if let Some(field) = self.only_declared_member(object, access.name) {
                members.insert(0, Member::Field(field));
            } else if members.is_empty() {
                let kinds = object.all_kinds().unwrap_or(self.fact(access.object).types);
                let method = self.library().methods_named(kinds, access.name).next();
                members.extend(method.map(Member::Library));
            }
        }
        members.into_iter().map(|it| self.definition_of(it)).collect()
    }

    /// For an `object` that may be an instance of any struct: the member `name`, if just one
    /// declares it. Those that replace that one do not count.
    fn only_declared_member(&self, object: Type, name: &str) -> Option<FieldId> {
        let may_be_instance = object.all_kinds().is_none_or(|it| it.contains(Types::STRUCT));
        if !may_be_instance || object.marks.contains(Marks::FOREIGN) {
            return None;
        }
        let shapes = &self.inference.shapes;
        let instances = shapes.shapes.values().filter(|it| matches!(it.form, Form::Instance(_)));
        let mut declared = instances
            .filter_map(|it| it.fields.get(name).copied())
            .filter(|&it| shapes[it].binding.is_some() && self.replaced_by(it).is_none());
        declared.next().filter(|_| declared.next().is_none())
    }

    /// The inherited member that `field` replaces.
    pub(super) fn replaced_by(&self, field: FieldId) -> Option<FieldId> {
        let shapes = &self.inference.shapes;
        let base = shapes.lineage(shapes[field].owner).nth(1)?;
        shapes.field(base, &shapes[field].name)
    }

    /// The shape of the instances of the struct `function`, in a language where those have `this`.
    pub(super) fn shape_of_this(&self, function: FunctionId) -> Option<ShapeId> {
        let this = self.hir[function].implicit?;
        let shapes = &self.inference.shapes;
        let is_instance = |&it: &ShapeId| matches!(shapes[it].form, Form::Instance(_));
        shapes.of(self.type_of_variable(this)).into_iter().find(is_instance)
    }
}
