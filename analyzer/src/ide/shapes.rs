//! The fields that a map is likely to have. This guides the editor, and never backs an error.

use mote_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::Definition;
use crate::{
    Analysis, Constant,
    hir::{BindingId, ExprId, ExprKind, FunctionId},
    infer::Callee,
    resolve::Target,
};

/// How many variables, fields and calls are followed back to where a map was made.
const MAX_HOPS: u32 = 16;

#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub(super) name: &'a SmolStr,
    pub(super) range: TextRange,
    pub(super) definition: Definition,
    value: Option<ExprId>,
}

impl<'a> Field<'a> {
    fn entry(name: &'a SmolStr, range: TextRange, value: ExprId) -> Self {
        Self {
            name,
            range,
            definition: Definition::Field { key: range, value },
            value: Some(value),
        }
    }
}

/// Where a map comes from: a literal, or a variable about which nothing more is known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Literal(ExprId),
    Instance(FunctionId),
    Variable(Target),
}

pub(super) struct Shapes<'a> {
    analysis: &'a Analysis,
    /// The fields that assignments add.
    assigned: FxHashMap<Origin, Vec<Field<'a>>>,
    written: FxHashSet<ExprId>,
    all_members: Vec<BindingId>,
}

impl Analysis {
    pub(super) fn shapes(&self) -> Shapes<'_> {
        let hir = &self.hir;
        let written =
            hir.targets().filter(|&it| matches!(hir[it].kind, ExprKind::Member { .. })).collect();
        let all_members = self
            .names
            .symbols
            .iter()
            .map(|(it, _)| it)
            .filter(|&it| self.names.is_member(it))
            .collect();
        let mut shapes =
            Shapes { analysis: self, assigned: FxHashMap::default(), written, all_members };
        for expr in hir.exprs.values() {
            if let ExprKind::Assign { op: None, target, value } = expr.kind
                && let ExprKind::Member { object, ref name } = hir[target].kind
                && let Some(origin) = shapes.origin(object, MAX_HOPS)
                && shapes.fields_of(origin).all(|it| *it.name != name.text)
            {
                shapes
                    .assigned
                    .entry(origin)
                    .or_default()
                    .push(Field::entry(&name.text, name.range, value));
            }
        }
        shapes
    }
}

impl<'a> Shapes<'a> {
    pub(super) fn fields(&self, object: ExprId) -> impl Iterator<Item = Field<'a>> {
        let origin = self.origin(object, MAX_HOPS);
        // A value of unknown origin may be an instance of any struct.
        let may_be_any = !matches!(origin, Some(Origin::Literal(_) | Origin::Instance(_)));
        let members =
            self.all_members.iter().take_while(move |_| may_be_any).map(|&it| self.member(it));
        members.chain(origin.into_iter().flat_map(|origin| self.fields_of(origin)))
    }

    pub(super) fn field(&self, object: ExprId, name: &str) -> Option<Field<'a>> {
        self.fields(object).find(|field| field.name == name)
    }

    pub(super) fn is_written(&self, member: ExprId) -> bool {
        self.written.contains(&member)
    }

    /// An entry of a literal, if its key could follow a dot.
    pub(super) fn literal_field(&self, (key, value): (ExprId, ExprId)) -> Option<Field<'a>> {
        let key = &self.analysis.hir[key];
        let ExprKind::Literal(Constant::Str(name)) = &key.kind else { return None };
        let is_word = name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let start = self.analysis.text[key.range].find(name.as_str()).filter(|_| is_word)?;
        let range = TextRange::at(
            key.range.start() + TextSize::new(start as u32),
            TextSize::of(name.as_str()),
        );
        Some(Field::entry(name, range, value))
    }

    fn literal_fields(&self, literal: ExprId) -> impl Iterator<Item = Field<'a>> {
        let entries = match &self.analysis.hir[literal].kind {
            ExprKind::Map(entries) => &entries[..],
            _ => &[],
        };
        entries.iter().filter_map(|&entry| self.literal_field(entry))
    }

    fn fields_of(&self, origin: Origin) -> impl Iterator<Item = Field<'a>> {
        let literal = if let Origin::Literal(literal) = origin { Some(literal) } else { None };
        let assigned = self.assigned.get(&origin).into_iter().flatten().copied();
        let instance = if let Origin::Instance(function) = origin { Some(function) } else { None };
        let members = instance
            .into_iter()
            .flat_map(|it| self.analysis.names.members(it))
            .map(|it| self.member(it));
        literal.into_iter().flat_map(|it| self.literal_fields(it)).chain(members).chain(assigned)
    }

    fn member(&self, binding: BindingId) -> Field<'a> {
        let (name, value) = (
            &self.analysis.hir[binding].name,
            self.analysis.inference.initializers.get(binding).copied(),
        );
        Field {
            name: &name.text,
            range: name.range,
            definition: Definition::Name(Target::Binding(binding)),
            value,
        }
    }

    fn origin(&self, expr: ExprId, hops: u32) -> Option<Origin> {
        let Analysis { hir, names, inference, .. } = self.analysis;
        let (expr, hops) = (hir.unwrap_parens(expr), hops.checked_sub(1)?);
        match hir[expr].kind {
            ExprKind::Map(_) => Some(Origin::Literal(expr)),
            ExprKind::New { callee, .. } => names.function(callee).map(Origin::Instance),
            ExprKind::Name(_) => {
                let first_value =
                    names.binding(expr).and_then(|binding| inference.initializers.get(binding));
                first_value
                    .and_then(|&value| self.origin(value, hops))
                    .or(names.target(expr).map(Origin::Variable))
            }
            ExprKind::Member { object, ref name } => {
                let field = self
                    .fields_of(self.origin(object, hops / 2)?)
                    .find(|it| *it.name == name.text)?;
                self.origin(field.value?, hops)
            }
            ExprKind::Call { .. }
                if let Some(&Callee::Function(function)) = inference.callees.get(expr) =>
            {
                self.origin(hir[function].returns.iter().rev().find_map(|&value| value)?, hops)
            }
            _ => None,
        }
    }
}
