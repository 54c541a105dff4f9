use mote_analyzer::{
    TypeName,
    hir::{BinaryOp, ExprId, ExprKind},
    library::ItemKind,
    resolve::Target,
};
use mote_syntax::TextRange;

use super::{Compiler, variables::Storage};
use crate::bytecode::{Op, Reg};

/// Something that can be assigned to, with its object and index already evaluated.
#[derive(Clone, Copy)]
enum Place {
    Variable(Storage, Option<TypeName>),
    Element {
        object: Reg,
        index: Reg,
    },
    Member {
        object: Reg,
        name: u32,
    },
    /// The script has failed before it gets here.
    Invalid,
}

impl Compiler<'_> {
    /// Compiles an expression whose value is not needed.
    pub(super) fn effect(&mut self, expr: ExprId) {
        match self.hir[expr].kind {
            ExprKind::Assign { .. } | ExprKind::Step { .. } => self.assignment(expr),
            _ => self.fresh(expr),
        };
    }

    /// Compiles `=`, a compound assignment or a step, and gives the register of what was stored.
    pub(super) fn assignment(&mut self, id: ExprId) -> Reg {
        let range = self.hir[id].range;
        let (op, target, value) = match self.hir[id].kind {
            ExprKind::Assign { op, target, value } => (op, target, Some(value)),
            ExprKind::Step { op, target, .. } => (Some(op), target, None),
            _ => return self.fresh(id),
        };
        let place = self.place_of(target, value.as_slice());
        let own = match place {
            Place::Variable(Storage::Register(reg), None) => Some(reg),
            _ => None,
        };
        let result = match (op, value) {
            (Some(op), _) => {
                let is_stable = !value.is_some_and(|value| self.assigns[value]);
                let current =
                    own.filter(|_| is_stable).unwrap_or_else(|| self.current_value(place, target));
                let dst = own.unwrap_or(current);
                match value {
                    Some(value) => self.binary(op, dst, current, value, range),
                    None if op == BinaryOp::Add => {
                        self.emit(Op::Increment { dst, src: current }, range)
                    }
                    None => self.emit(Op::Decrement { dst, src: current }, range),
                }
                dst
            }
            (None, Some(value)) if let Some(own) = own => {
                self.expr(own, value);
                own
            }
            (None, value) => self.operand(value.unwrap_or(target)),
        };
        self.store(place, result, target, range)
    }

    /// Evaluates every place and then every value, and only then stores.
    pub(super) fn multi_assign(&mut self, targets: &[ExprId], values: &[ExprId]) {
        let range = self.frame.statement;
        if targets.len() != values.len() {
            return self.fail("the numbers of names and values differ", range);
        }
        let places: Vec<_> = targets
            .iter()
            .map(|&target| self.place_with(target, |compiler, part, _| compiler.fresh(part)))
            .collect();
        let values: Vec<_> = values.iter().map(|&value| self.fresh(value)).collect();
        for ((place, value), &target) in places.into_iter().zip(values).zip(targets) {
            self.store(place, value, target, range);
        }
    }

    fn place_of(&mut self, target: ExprId, later: &[ExprId]) -> Place {
        self.place_with(target, |compiler, part, next| {
            let later: Vec<_> = next.into_iter().chain(later.iter().copied()).collect();
            compiler.operand_before(part, &later)
        })
    }

    /// `evaluate` compiles each part of the place, and is told the part after it.
    fn place_with(
        &mut self,
        target: ExprId,
        evaluate: impl Fn(&mut Self, ExprId, Option<ExprId>) -> Reg,
    ) -> Place {
        let target = self.hir.unwrap_parens(target);
        let message = match self.hir[target].kind {
            _ if self.analysis.names_constant(self.hir.root_of(target)) => {
                "a constant cannot be changed"
            }
            ExprKind::Name(_) => match self.storage_of(target) {
                Some(storage) => return Place::Variable(storage, self.declared_type(target)),
                None => "this variable is not defined",
            },
            ExprKind::Index { object, index } => {
                return Place::Element {
                    object: evaluate(self, object, Some(index)),
                    index: evaluate(self, index, None),
                };
            }
            ExprKind::Member { object, ref name } => {
                return Place::Member {
                    object: evaluate(self, object, None),
                    name: self.vm.image.add_name(&name.text),
                };
            }
            _ => "this cannot be assigned to",
        };
        self.fail(message, self.hir[target].range);
        Place::Invalid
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

    fn current_value(&mut self, place: Place, target: ExprId) -> Reg {
        let (dst, range) = (self.temporary(), self.hir[self.hir.unwrap_parens(target)].range);
        match place {
            Place::Variable(storage, _) => self.read(dst, storage, range),
            Place::Element { object, index } => {
                self.emit(Op::GetIndex { dst, object, index }, range)
            }
            Place::Member { object, name } => self.emit(Op::GetMember { dst, object, name }, range),
            Place::Invalid => {}
        }
        dst
    }

    /// Stores `src`, and gives the register of what was stored.
    fn store(&mut self, place: Place, mut src: Reg, target: ExprId, whole: TextRange) -> Reg {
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
            Place::Invalid => {}
        }
        src
    }
}
