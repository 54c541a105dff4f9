//! What a call calls, and what that proves of its result.

use std::sync::Arc;

use super::{Fact, Inference, Inferrer};
use crate::{
    Constant, TypeName, Types,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Hir},
    library::ItemId,
    packages::Package,
    resolve::{Resolution, SymbolKind, Target},
    types::{Form, Type},
};

/// What a call is certain to call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    Function(FunctionId),
    /// A library function or method.
    Library(ItemId),
    Conversion(TypeName),
}

/// What a call is seen to call.
#[derive(Clone, Copy, Debug)]
pub(crate) enum LikelyCallee<'a> {
    Function(FunctionId),
    Imported(&'a Arc<Package>, FunctionId),
    Library(ItemId),
}

impl Inference {
    pub(crate) fn function_of(
        &self,
        binding: BindingId,
        hir: &Hir,
        names: &Resolution,
    ) -> Option<FunctionId> {
        match &names.symbols[binding] {
            symbol if symbol.is_reassigned => None,
            symbol if let SymbolKind::Function(function) = symbol.kind => Some(function),
            _ if let ExprKind::Function(function) = hir[*self.initializers.get(binding)?].kind => {
                Some(function)
            }
            _ => None,
        }
    }

    /// The functions that the values of `ty` are seen to be.
    pub(crate) fn likely_callees(&self, ty: Type) -> impl Iterator<Item = LikelyCallee<'_>> {
        self.shapes.of(ty).into_iter().filter_map(|id| {
            let shape = &self.shapes[id];
            match (&shape.form, &shape.package) {
                (&Form::Function(function), None) => Some(LikelyCallee::Function(function)),
                (&Form::Function(function), Some(package)) => {
                    Some(LikelyCallee::Imported(package, function))
                }
                (&Form::Library(item), _) if shape.kind == Types::FUNCTION => {
                    Some(LikelyCallee::Library(item))
                }
                _ => None,
            }
        })
    }

    /// The one function that a value of `ty` is, as far as can be seen.
    pub(crate) fn only_callee(&self, ty: Type) -> Option<LikelyCallee<'_>> {
        let mut callees = self.likely_callees(ty);
        callees.next().filter(|_| callees.next().is_none() && !ty.has_gaps() && !ty.is_guarded())
    }
}

impl Inferrer<'_> {
    pub(super) fn certain_callee(&self, expr: ExprId) -> Option<Callee> {
        if let Some(Constant::Type(ty)) = self.fact(expr).constant {
            return Some(Callee::Conversion(ty));
        }
        let expr = self.hir.unwrap_parens(expr);
        match (self.names.target(expr), &self.hir[expr].kind) {
            // A caller may have a function of its own by this name.
            (Some(Target::Binding(_)), _) if self.names.is_dynamic(expr) => None,
            (Some(Target::Library(item)), _) => {
                self.library[item].signature().map(|_| Callee::Library(item))
            }
            (Some(Target::Binding(binding)), _) => {
                self.out.function_of(binding, self.hir, self.names).map(Callee::Function)
            }
            (None, &ExprKind::Function(function)) => Some(Callee::Function(function)),
            (None, ExprKind::Member { object, name }) => {
                let mut methods = self.possible_methods(*object, &name.text)?;
                methods.next().filter(|_| methods.next().is_none()).map(Callee::Library)
            }
            _ => None,
        }
    }

    /// The library methods that `object.name()` may call; `None` if it may call a value's own member.
    fn possible_methods(&self, object: ExprId, name: &str) -> Option<impl Iterator<Item = ItemId>> {
        let receiver = self.fact(object).types;
        let is_uncertain = self.traits.storage.has_cells()
            && (receiver == Types::STRUCT || receiver.bits().count_ones() > 1);
        let may_be_entry = receiver.contains(Types::MAP) && self.hir.member_names.contains(name);
        (!is_uncertain && !may_be_entry).then(|| self.library.methods_named(receiver, name))
    }

    pub(super) fn proved_call(
        &mut self,
        certain: Option<Callee>,
        callee: ExprId,
        args: &[ExprId],
    ) -> Fact {
        let kinds_from =
            |item: ItemId| self.library[item].signature().map_or(Types::ANY, |it| it.returns.kinds);
        match (certain, args) {
            (Some(Callee::Function(function)), _) => {
                self.walk(Some(function));
                self.schedule.note_read(self.result_slot(function));
                self.out.results[function].into()
            }
            (Some(Callee::Library(item)), &[only])
                if let Some(argument) = &self.fact(only).constant
                    && let Some(result) =
                        self.dialect.fold_call(&self.library[item].name, argument) =>
            {
                result.into()
            }
            (Some(Callee::Library(item)), _) => kinds_from(item).into(),
            (Some(Callee::Conversion(_)), &[value]) if self.fact(value).types.is_empty() => {
                Fact::NOTHING
            }
            (Some(Callee::Conversion(ty)), &[value]) => {
                self.dialect.convert(ty, self.fact(value)).unwrap_or(Fact::NOTHING)
            }
            (Some(Callee::Conversion(ty)), _) => ty.types().into(),
            (None, _) => match &self.hir[callee].kind {
                ExprKind::Member { object, .. } if self.fact(*object).types.is_empty() => {
                    Fact::NOTHING
                }
                ExprKind::Member { object, name } => {
                    let methods = self.possible_methods(*object, &name.text).into_iter().flatten();
                    methods.map(kinds_from).reduce(Types::union).unwrap_or(Types::ANY).into()
                }
                _ => Fact::ANY,
            },
        }
    }
}
