//! The places where a script names a member, and what each of them is seen to mean.

use mote_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Definition;
use crate::{
    Analysis, Types,
    hir::{BindingId, ExprId, ExprKind},
    infer::Intrinsic,
    resolve::{SymbolKind, Target},
    types::{FieldId, Form, Marks, Member},
};

pub(super) type Definitions = SmallVec<[Definition; 2]>;

/// The members that structs declare, by name; `None` where several do.
pub(super) type DeclaredMembers<'a> = FxHashMap<&'a str, Option<FieldId>>;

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
    pub(super) fn key_access(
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
    pub(super) fn meanings(
        &self,
        access: MemberAccess<'_>,
        declared: &DeclaredMembers<'_>,
    ) -> Definitions {
        if let Some(target) = access.expr.and_then(|it| self.names.target(it)) {
            return [Definition::Name(target)].into_iter().collect();
        }
        let shapes = &self.inference.shapes;
        let object = self.type_of(access.object);
        let is_observed = |member: &Member| match *member {
            Member::Field(field) => shapes[shapes[field].owner].is_observed,
            Member::Library(_) => false,
        };
        let mut members = self.seen_members(access);
        members.sort_by_key(is_observed);

        // With nothing to go by but the name, one struct's member is likelier than the library's.
        let is_known = !object.has_gaps() && !object.is_nothing();
        if access.follows_dot && !is_known && members.iter().all(is_observed) {
            let kinds = object.all_kinds().unwrap_or(self.fact(access.object).types);
            let may_be_instance =
                kinds.contains(Types::STRUCT) && !object.marks.contains(Marks::FOREIGN);
            match declared.get(access.name).filter(|_| may_be_instance) {
                Some(&Some(only)) => members.insert(0, Member::Field(only)),
                None if members.is_empty() => {
                    let method = self.library().methods_named(kinds, access.name).next();
                    members.extend(method.map(Member::Library));
                }
                _ => {}
            }
        }
        members.into_iter().map(|it| self.definition_of(it)).collect()
    }

    /// A member that replaces an inherited one does not count.
    pub(super) fn declared_members(&self) -> DeclaredMembers<'_> {
        let shapes = &self.inference.shapes;
        let mut declared = DeclaredMembers::default();
        for (id, field) in shapes.fields.iter() {
            let is_in_struct = matches!(shapes[field.owner].form, Form::Instance(_));
            if is_in_struct && field.binding.is_some() && self.replaced_by(id).is_none() {
                declared.entry(&field.name).and_modify(|it| *it = None).or_insert(Some(id));
            }
        }
        declared
    }

    /// Whether instances have `binding` as a field or a method.
    pub(super) fn is_member_binding(&self, binding: BindingId) -> bool {
        let is_param = self.names.symbols[binding].kind == SymbolKind::Parameter;
        self.names.is_member(binding) || self.names.is_in_struct(binding, &self.hir) && !is_param
    }

    /// The namespace that has `binding` as a member.
    pub(super) fn namespace_around(&self, binding: BindingId) -> Option<BindingId> {
        let kind = SymbolKind::Namespace(self.names.symbols[binding].scope);
        self.names.symbols.iter().find(|it| it.1.kind == kind).map(|it| it.0)
    }

    /// The inherited member that `field` replaces.
    pub(super) fn replaced_by(&self, field: FieldId) -> Option<FieldId> {
        let shapes = &self.inference.shapes;
        let base = shapes.lineage(shapes[field].owner).nth(1)?;
        shapes.field(base, &shapes[field].name)
    }
}
