//! Things that can be assigned to.

use mote_analyzer::{
    TypeName,
    hir::{ExprId, ExprKind},
    library::ItemKind,
    resolve::Target,
};
use mote_syntax::{TextRange, recurse};

use super::{Compiler, variables::Storage};
use crate::bytecode::{Op, Reg};

/// A place, with its object and index already evaluated.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Variable(Storage, Option<TypeName>),
    Element {
        object: Reg,
        index: Reg,
    },
    Member {
        object: Reg,
        name: u32,
    },
    Named {
        name: u32,
        is_optional: bool,
    },
    /// A mere value: what is stored in it is lost.
    Nowhere(Reg),
}

impl Compiler<'_> {
    /// Evaluates the parts of `target`, so that they survive the evaluation of `later`.
    pub(super) fn place_of(&mut self, target: ExprId, later: &[ExprId]) -> Place {
        self.place_with(target, later, |compiler, part, next| {
            let later: Vec<_> = next.into_iter().chain(later.iter().copied()).collect();
            compiler.operand_before(part, &later)
        })
    }

    /// `evaluate` compiles each part of the place, and is told the part after it.
    pub(super) fn place_with(
        &mut self,
        target: ExprId,
        later: &[ExprId],
        evaluate: impl Fn(&mut Self, ExprId, Option<ExprId>) -> Reg,
    ) -> Place {
        let target = self.hir.unwrap_parens(target);
        if let Some(place) = self.path_place(target, later) {
            return place;
        }
        let message = match self.hir[target].kind {
            _ if self.analysis.names_constant(self.hir.root_of(target)) => {
                "a constant cannot be changed"
            }
            ExprKind::Name(_) => match self
                .storage_of(target)
                .filter(|_| self.analysis.names.function(target).is_none())
            {
                Some(storage) => return Place::Variable(storage, self.declared_type(target)),
                None => "this variable is not defined",
            },
            ExprKind::Index { object, index } => {
                let (object, index) =
                    (self.indexable(object, Some(index), later)).unwrap_or_else(|| {
                        (evaluate(self, object, Some(index)), evaluate(self, index, None))
                    });
                return Place::Element { object, index };
            }
            ExprKind::Member { object, ref name } => {
                let object = self
                    .indexable(object, None, later)
                    .map_or_else(|| evaluate(self, object, None), |it| it.0);
                return Place::Member { object, name: self.vm.image.add_name(&name.text) };
            }
            _ => "this cannot be assigned to",
        };
        if !self.traits.ignores_futile_assignments {
            self.fail(message, self.hir[target].range);
        }
        Place::Nowhere(self.fresh(target))
    }

    /// Evaluates `object` and its `key`, where indexing may turn `object` into a container that then
    /// has to be stored back. `None` where it cannot, or the instruction itself sees to that.
    pub(super) fn indexable(
        &mut self,
        object: ExprId,
        key: Option<ExprId>,
        later: &[ExprId],
    ) -> Option<(Reg, Reg)> {
        let object = self.hir.unwrap_parens(object);
        let is_place = matches!(
            self.hir[object].kind,
            ExprKind::Name(_) | ExprKind::Index { .. } | ExprKind::Member { .. }
        );
        if !self.traits.objects.indexing_makes_containers()
            || !is_place
            || self.analysis.names_constant(self.hir.root_of(object))
        {
            return None;
        }
        let after_object: Vec<_> = key.into_iter().chain(later.iter().copied()).collect();
        if self.own_register(object, &after_object).is_some() {
            return None;
        }
        let place = recurse(|| self.place_of(object, &after_object));
        let container = self.current_value(place, object);
        let key_reg = key.map_or(container, |key| self.operand_before(key, later));
        let done = self.label();
        self.emit_plain(Op::MakeIndexable {
            is_member: key.is_none(),
            object: container,
            key: key_reg,
            to: done,
        });
        self.store(place, container, object, self.hir[object].range);
        self.place(done);
        Some((container, key_reg))
    }

    fn declared_type(&self, name: ExprId) -> Option<TypeName> {
        match self.analysis.names.target(name)? {
            Target::Binding(binding) => self.hir[binding].ty,
            Target::Library(item)
                if let ItemKind::Variable(ty) = self.analysis.library()[item].kind =>
            {
                ty
            }
            Target::Library(_) => None,
        }
    }

    /// Reads `place` into a new temporary.
    pub(super) fn current_value(&mut self, place: Place, target: ExprId) -> Reg {
        let dst = self.temporary();
        self.read_place(dst, place, self.hir[self.hir.unwrap_parens(target)].range);
        dst
    }

    pub(super) fn read_place(&mut self, dst: Reg, place: Place, range: TextRange) {
        match place {
            Place::Variable(storage, _) => self.read(dst, storage, range),
            Place::Element { object, index } => {
                self.emit(Op::GetIndex { dst, object, index }, range)
            }
            Place::Member { object, name } => self.emit(Op::GetMember { dst, object, name }, range),
            Place::Named { name, is_optional } => {
                self.emit(Op::GetNamed { is_optional, dst, name }, range)
            }
            Place::Nowhere(value) => self.copy(dst, value),
        }
    }

    /// Stores `src`, and gives the register of what was stored.
    pub(super) fn store(
        &mut self,
        place: Place,
        mut src: Reg,
        target: ExprId,
        whole: TextRange,
    ) -> Reg {
        let range = self.hir[self.hir.unwrap_parens(target)].range;
        match place {
            Place::Variable(storage, ty) => {
                if let Some(ty) = ty {
                    let dst =
                        if let Storage::Register(own) = storage { own } else { self.temporary() };
                    self.emit(Op::Convert { ty, dst, src }, whole);
                    src = dst;
                }
                self.write(storage, src, range);
            }
            Place::Element { object, index } => {
                self.emit(Op::SetIndex { object, index, src }, range)
            }
            Place::Member { object, name } => self.emit(Op::SetMember { object, src, name }, range),
            Place::Named { name, .. } => self.emit(Op::SetNamed { src, name }, range),
            Place::Nowhere(_) => {}
        }
        src
    }
}
