//! Variables that are found by name, and dotted paths, in the languages that have a context.

use mote_analyzer::{
    hir::{ExprId, ExprKind, Fallback, UnaryOp},
    library::ItemKind,
    resolve::Target,
};
use smol_str::SmolStr;

use super::{Compiler, places::Place};
use crate::{
    bytecode::{Op, Reg},
    value::Value,
};

impl Compiler<'_> {
    /// The name that `expr` starts with, and the names of the members after it.
    fn split_path(&self, mut expr: ExprId) -> (ExprId, Vec<&str>) {
        let mut members = Vec::new();
        while let ExprKind::Member { object, ref name } = self.hir[expr].kind {
            members.push(name.text.as_str());
            expr = object;
        }
        members.reverse();
        (expr, members)
    }

    /// The whole path that `expr` is, if it starts in the context, and whether it may be absent.
    fn context_path(&mut self, expr: ExprId) -> Option<(SmolStr, bool)> {
        let (root, members) = self.traits.scoping.has_context().then(|| self.split_path(expr))?;
        let (name, names) = (self.hir.name(root)?, &self.analysis.names);
        let path =
            std::iter::once(name.text.as_str()).chain(members).collect::<Vec<_>>().join(".").into();
        match names.target(expr).or(names.target(root)) {
            Some(Target::Binding(binding)) if !names.is_in_context(binding) => return None,
            Some(Target::Library(item)) => match &self.analysis.library()[item] {
                item if self.vm.exported(&item.name).is_some() => return None,
                item if matches!(item.kind, ItemKind::Variable(_)) => {
                    let (key, initial) = (
                        Value::Str(self.vm.image.intern(&item.name)),
                        self.linker.initial_value(item, self.vm),
                    );
                    let variables = &self.vm.runtime.variables;
                    initial
                        .filter(|_| variables.get(&key).is_none())
                        .into_iter()
                        .for_each(|it| variables.insert(&key, it));
                }
                item if names.target(expr).is_some()
                    && self.linker.initial_value(item, self.vm).is_some() =>
                {
                    return None;
                }
                _ => {}
            },
            _ => {}
        }
        Some((path, name.fallback == Fallback::Context { is_optional: true }))
    }

    /// The place that `expr` is, if it is in the context or a path into a local.
    pub(super) fn path_place(&mut self, expr: ExprId, later: &[ExprId]) -> Option<Place> {
        if let Some((path, is_optional)) = self.context_path(expr) {
            return Some(Place::Named { name: self.vm.image.add_name(&path), is_optional });
        }
        let is_path =
            self.traits.scoping.has_context() && self.analysis.names.target(expr).is_none();
        let (root, members) =
            Some(self.split_path(expr)).filter(|(_, members)| is_path && !members.is_empty())?;
        let path = members.join(".").into();
        Some(Place::Member {
            name: self.vm.image.add_name(&path),
            object: self.operand_before(root, later),
        })
    }

    pub(super) fn unset(&mut self, dst: Reg, target: ExprId) {
        let range = self.hir[target].range;
        match self.context_path(target) {
            Some((path, _)) => {
                let src = self.temporary_with(path.as_str().into());
                self.emit(Op::Unary { op: UnaryOp::Unset, dst: src, src }, range);
            }
            None => {
                let nothing = self.temporary_with(Value::Null);
                self.assign_register(target, nothing);
            }
        }
        self.load(dst, Value::True);
    }
}
