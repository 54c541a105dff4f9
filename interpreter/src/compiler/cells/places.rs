//! Reading, passing on and changing cells.

use mote_analyzer::{
    Constant,
    hir::{BinaryOp, BindingId, ExprId, ExprKind},
    library::ItemKind,
    resolve::{SymbolKind, Target},
};
use mote_syntax::{TextRange, recurse};

use crate::{
    bytecode::{IfUnset, Need, Op, Reg},
    compiler::{Compiler, variables::Storage},
    value::Value,
};

/// A place, with its object and index already evaluated.
#[derive(Clone)]
pub(super) enum Place {
    /// A variable, or a temporary that holds a cell.
    Register(Reg),
    /// A top-level variable, by its position in the file's namespace.
    Field(u32),
    /// A constant outside the top level, by its slot.
    Global(u32),
    Element {
        object: Reg,
        index: Reg,
    },
    Member {
        object: Reg,
        name: u32,
    },
    /// What a name turns out to mean when it is reached.
    Found(u32),
    Library(Value),
}

#[derive(Clone, Copy)]
enum Change {
    /// A compound assignment.
    By(ExprId),
    Step {
        is_postfix: bool,
        gives_old: bool,
    },
}

impl Compiler<'_> {
    /// The register of the variable that `expr` surely names.
    pub(in crate::compiler) fn local(&self, expr: ExprId) -> Option<Reg> {
        let names = &self.analysis.names;
        let binding = names
            .binding(expr)
            .filter(|_| self.hir.name(expr).is_some() && !names.is_dynamic(expr))?;
        if let Storage::Register(reg) = self.frame.variables.get(&binding)? {
            Some(*reg)
        } else {
            None
        }
    }

    pub(super) fn binding_place(&mut self, binding: BindingId) -> Place {
        let (names, name) = (&self.analysis.names, &self.hir[binding].name.text);
        let is_member = names.is_in_struct(binding, self.hir)
            || self.frame.function.is_some_and(|it| self.hir[it].is_method);
        match self.frame.variables.get(&binding) {
            Some(&Storage::Register(reg)) => Place::Register(reg),
            _ if self.is_top_level(binding) => Place::Field(self.field(name)),
            _ if names.is_lexical(binding) => Place::Global(self.global_slot(binding)),
            _ if is_member => {
                Place::Member { object: Reg::THIS, name: self.vm.image.add_name(name) }
            }
            _ => Place::Found(self.vm.image.add_name(name)),
        }
    }

    /// The part of the library that `expr` surely names.
    pub(super) fn library_constant(&self, expr: ExprId) -> Option<Value> {
        let names = &self.analysis.names;
        let Target::Library(item) = names.target(expr).filter(|_| {
            !self.traits.scoping.is_by_use() && !names.is_dynamic(self.hir.root_of(expr))
        })?
        else {
            return None;
        };
        let item = Some(&self.analysis.library()[item])
            .filter(|it| it.origin.is_none() && !matches!(it.kind, ItemKind::Variable(_)))?;
        let is_hidden =
            |name: &str| self.vm.runtime.files[self.file.0 as usize].named(name).is_some();
        let module = self
            .vm
            .runtime
            .modules
            .get(item.owner().unwrap_or_default())
            .filter(|_| !is_hidden(&item.name))?;
        Some(module.named(item.own_name())?.into_plain())
    }

    /// Evaluates the parts of `target`, so that they survive the evaluation of `later`.
    fn cell_place(&mut self, target: ExprId, later: &[ExprId]) -> Place {
        let (target, names) = (self.hir.unwrap_parens(target), &self.analysis.names);
        if let Some(value) = self.library_constant(target) {
            return Place::Library(value);
        }
        match self.hir[target].kind {
            ExprKind::Name(ref name) => {
                match names.binding(target).filter(|_| !names.is_dynamic(target)) {
                    Some(binding) => self.binding_place(binding),
                    None if name.is_global || self.traits.scoping.is_by_use() => {
                        Place::Field(self.field(&name.text))
                    }
                    None => Place::Found(self.vm.image.add_name(&name.text)),
                }
            }
            ExprKind::Index { object, index } if self.is_protected_part(object, &[index]) => {
                let cell = self.temporary();
                self.read_only_cell(cell, object);
                Place::Element { object: cell, index: self.operand_before(index, later) }
            }
            // CovScript: `f()[g()]` runs `g` first.
            ExprKind::Index { object, index }
                if !self.traits.storage.is_read_late()
                    && (self.acts[object] || self.acts[index]) =>
            {
                let [object, index] = self.operands_backwards(object, index);
                Place::Element { object, index }
            }
            ExprKind::Index { object, index } if !self.is_observed(target) => Place::Element {
                object: self.operand_before(object, &[&[index], later].concat()),
                index: self.operand_before(index, later),
            },
            ExprKind::Member { object, ref name } if !self.is_observed(target) => Place::Member {
                object: self.operand_before(object, later),
                name: self.vm.image.add_name(&name.text),
            },
            _ => {
                let reg = self.temporary();
                self.reference(reg, target, Need::ALWAYS);
                Place::Register(reg)
            }
        }
    }

    /// Reads `place`: its cell if there is a `need` for that, and otherwise its value or its cell.
    pub(super) fn load_place(
        &mut self,
        dst: Reg,
        place: Place,
        need: Option<Need>,
        range: TextRange,
    ) {
        let (file, if_unset) = (
            self.file,
            match (self.traits.scoping.is_by_use(), self.frame.function) {
                (false, _) => IfUnset::Fail,
                (true, Some(_)) => IfUnset::GiveNull,
                (true, None) => IfUnset::SetNull,
            },
        );
        let op = match (place, need) {
            (Place::Register(src), None) => return self.copy(dst, src),
            (Place::Register(src), Some(need)) => {
                self.frame.used_cells.insert(src);
                Op::Reference { dst, src, need }
            }
            (Place::Field(position), None) => Op::GetField { if_unset, dst, file, position },
            (Place::Field(position), Some(_)) => {
                Op::ReferenceField { if_unset, dst, file, position }
            }
            (Place::Global(slot), _) => Op::GetGlobal { dst, slot },
            (Place::Element { object, index }, None) => Op::GetIndex { dst, object, index },
            (Place::Element { object, index }, Some(need)) => {
                Op::ReferenceIndex { dst, object, index, need }
            }
            (Place::Member { object, name }, None) => Op::GetMember { dst, object, name },
            (Place::Member { object, name }, Some(need)) => {
                Op::ReferenceMember { dst, object, need, name }
            }
            (Place::Found(name), _) => Op::FindName { rebinds: false, reg: dst, file, name },
            (Place::Library(value), _) => return self.load(dst, value),
        };
        self.emit(op, range);
    }

    /// Assigns the value in `src` to `place`. If `src` holds a cell, the place becomes that cell.
    pub(super) fn store_place(&mut self, place: Place, src: Reg, range: TextRange) {
        let op = match place {
            Place::Register(cell) => {
                self.frame.used_cells.insert(cell);
                Op::Assign { cell, src }
            }
            Place::Field(position) => Op::SetField { src, file: self.file, position },
            Place::Element { object, index } => Op::SetIndex { object, index, src },
            Place::Member { object, name } => Op::SetMember { object, src, name },
            Place::Found(name) => Op::FindName { rebinds: true, reg: src, file: self.file, name },
            Place::Global(_) | Place::Library(_) => {
                return self.fail("a constant cannot be changed", range);
            }
        };
        self.emit(op, range);
    }

    /// Where a fault in reaching `place` is shown.
    fn blame(&self, place: ExprId) -> TextRange {
        match &self.hir[self.hir.unwrap_parens(place)] {
            expr if let ExprKind::Member { name, .. } = &expr.kind => name.range,
            expr => expr.range,
        }
    }

    /// Compiles a name, an element or a member.
    pub(in crate::compiler) fn read_cell(&mut self, dst: Reg, expr: ExprId, need: Option<Need>) {
        let place = self.cell_place(expr, &[]);
        self.load_place(dst, place, need, self.blame(expr));
    }

    /// Compiles `expr` into `dst`, as its cell if it has one and there is a `need` for that.
    pub(super) fn reference(&mut self, dst: Reg, expr: ExprId, need: Need) {
        let expr = self.hir.unwrap_parens(expr);
        recurse(|| {
            self.with_temporaries(|compiler| match compiler.hir[expr].kind {
                _ if compiler.is_read_only(expr) || compiler.is_observed(expr) => {
                    compiler.expr(dst, expr)
                }
                ExprKind::Logical { op, left, right } if compiler.traits.storage.is_read_late() => {
                    compiler.either(dst, op, [left, right], Some(need))
                }
                ExprKind::Assign { target, .. }
                | ExprKind::Step { target, is_postfix: false, .. }
                    if compiler.can_be_reached_twice(target) =>
                {
                    compiler.effect(expr);
                    compiler.read_cell(dst, target, Some(need));
                }
                ExprKind::Name(_) | ExprKind::Index { .. } | ExprKind::Member { .. } => {
                    compiler.read_cell(dst, expr, Some(need))
                }
                ExprKind::Conditional { condition, then, otherwise } => {
                    compiler.choose(condition, |compiler, truth| {
                        compiler.reference(dst, if truth { then } else { otherwise }, need)
                    });
                }
                // CovScript: `s.append("a")` gives a copy. It is made only here, where that shows.
                ExprKind::Call { callee, .. }
                    if let ExprKind::Member { name, .. } = &compiler.hir[callee].kind
                        && compiler.may_take_cell(&name.text) =>
                {
                    compiler.expr(dst, expr);
                    compiler.emit_plain(Op::Read { dst, src: dst });
                }
                _ => compiler.expr(dst, expr),
            })
        });
    }

    /// Whether `place` is as simple as `count` or `lamp.count`, and so reaching it again does nothing.
    fn can_be_reached_twice(&self, place: ExprId) -> bool {
        match self.hir[place].kind {
            ExprKind::Member { object, .. } if !self.is_observed(place) => {
                self.hir.name(object).is_some()
            }
            // In Melang, `a[]` appends each time.
            ExprKind::Index { object, index } if !self.traits.storage.is_read_late() => {
                self.hir.name(object).is_some() && !self.acts[index]
            }
            _ => self.hir.name(place).is_some(),
        }
    }

    /// Whether `expr` is a constant or a part of one, or names what only a declaration can define.
    fn is_read_only(&self, expr: ExprId) -> bool {
        let names = &self.analysis.names;
        let root = self.hir.root_of(expr);
        let is_constant_value =
            |it| names.symbols[it].is_constant && names.symbols[it].kind == SymbolKind::Variable;
        !self.traits.scoping.is_by_use()
            && !names.is_dynamic(root)
            && (self.analysis.names_constant(expr)
                || names.binding(root).is_some_and(is_constant_value))
    }

    /// The place that an assignment to `target` writes to.
    fn target_place(&mut self, target: ExprId, later: &[ExprId]) -> Place {
        if self.is_read_only(self.hir.unwrap_parens(target)) {
            self.fail("a constant cannot be changed", self.hir[target].range);
        }
        let place = self.cell_place(target, later);
        // Reaching an element makes it, which must happen once, and before what `later` does.
        let appends =
            |index| later.is_empty() && self.analysis.fact(index).constant == Some(Constant::Null);
        let is_early = match self.hir[target].kind {
            ExprKind::Index { index, .. } => {
                appends(index) || later.iter().any(|&it| self.acts[it])
            }
            _ => false,
        };
        if !matches!(place, Place::Found(_)) && !is_early {
            return place;
        }
        let cell = self.temporary();
        self.load_place(cell, place, Some(Need::ALWAYS), self.blame(target));
        Place::Register(cell)
    }

    /// Compiles `=`, a compound assignment or a step, and gives the register of its result.
    pub(in crate::compiler) fn change_cell(&mut self, id: ExprId, is_used: bool) -> Reg {
        let range = self.hir[id].range;
        match self.hir[id].kind {
            ExprKind::Assign { op: None, target, value } => {
                // Otherwise the value comes first: working it out may move the target, or make it.
                let early =
                    self.traits.storage.is_read_late().then(|| self.target_place(target, &[value]));
                let src = self.temporary();
                // CovScript: `a[i++] = i` copies `i` after the step.
                let is_copied_late = early.is_none() && self.may_write(target);
                if is_copied_late {
                    self.reference(src, value, Need::ALWAYS);
                } else {
                    self.owned(src, value);
                }
                let place = early.unwrap_or_else(|| self.target_place(target, &[]));
                if is_copied_late {
                    self.emit(Op::Own { reg: src }, self.hir[value].range);
                }
                self.store_place(place.clone(), src, self.blame(target));
                if is_used && let Place::Register(cell) = place {
                    return cell;
                }
                src
            }
            ExprKind::Assign { op: Some(op), target, value } => {
                self.update_cell(op, target, Change::By(value), range)
            }
            ExprKind::Step { op, target, is_postfix } => {
                let gives_old = is_postfix && (is_used || self.vm.finalizes);
                self.update_cell(op, target, Change::Step { is_postfix, gives_old }, range)
            }
            _ => self.fresh(id),
        }
    }

    fn update_cell(
        &mut self,
        op: BinaryOp,
        target: ExprId,
        change: Change,
        range: TextRange,
    ) -> Reg {
        let (src, is_postfix, gives_old) = match change {
            Change::By(value) => (Some(self.operand_before(value, &[target])), false, false),
            Change::Step { is_postfix, gives_old } => (None, is_postfix, gives_old),
        };
        let place = self.target_place(target, &[]);
        let cell = if let Place::Register(cell) = place { cell } else { self.temporary() };
        if !matches!(place, Place::Register(_)) {
            self.load_place(cell, place.clone(), Some(Need::IF_COUNTED), self.blame(target));
        }
        let result = if gives_old { self.temporary() } else { cell };
        if gives_old {
            self.copy(result, cell);
            self.emit(Op::Own { reg: result }, range);
        }
        self.frame.used_cells.insert(cell);
        self.emit(
            src.map_or(Op::Step { op, is_postfix, cell }, |src| Op::Update { op, cell, src }),
            range,
        );
        if !matches!(place, Place::Register(_)) {
            self.store_place(place, cell, self.blame(target));
        }
        result
    }

    pub(in crate::compiler) fn rebind(&mut self, dst: Reg, target: ExprId, value: ExprId) {
        let src = self.temporary();
        self.reference(src, value, Need::ALWAYS);
        self.emit_plain(Op::Reference { dst, src, need: Need::ALWAYS });
        let place = self.cell_place(target, &[]);
        self.store_place(place, src, self.blame(target));
    }

    /// Puts the element of `array` at `position` in a new temporary: its cell, or else a copy.
    pub(super) fn unpacked(&mut self, array: Reg, position: usize, is_link: bool) -> Reg {
        let dst = self.temporary_with(position.into());
        self.load_place(
            dst,
            Place::Element { object: array, index: dst },
            is_link.then_some(Need::ALWAYS),
            self.frame.statement,
        );
        if !is_link {
            self.emit_plain(Op::Own { reg: dst });
        }
        dst
    }

    pub(in crate::compiler) fn unpack(&mut self, dst: Reg, targets: &[ExprId], value: ExprId) {
        let array = self.fresh(value);
        let values: Vec<_> =
            (0..targets.len()).map(|position| self.unpacked(array, position, false)).collect();
        for (&target, src) in targets.iter().zip(values) {
            let place = self.target_place(target, &[]);
            self.store_place(place, src, self.blame(target));
        }
        self.load_no_result(dst);
    }
}
