use mote_analyzer::{
    Constant, Number,
    hir::{BinaryOp, ExprId, ExprKind, Fallback, Namespace, UnaryOp},
    resolve::Target,
};
use mote_syntax::{TextRange, recurse};

use super::{Compiler, Role, variables::Storage};
use crate::{
    bytecode::{Op, Reg},
    native::only_on_device,
    value::Value,
};

impl Compiler<'_> {
    /// Compiles `expr` into `dst`, which is written only after everything else has been read.
    pub(super) fn expr(&mut self, dst: Reg, expr: ExprId) {
        match &self.analysis.fact(expr).constant {
            Some(constant) => {
                let value = self.constant_value(constant);
                self.load(dst, value);
            }
            None => recurse(|| self.with_temporaries(|compiler| compiler.compute(dst, expr))),
        }
    }

    fn constant_value(&mut self, constant: &Constant) -> Value {
        match constant {
            Constant::Str(text) => Value::Str(self.vm.image.intern(text)),
            other => (self.backend.adopt)(other.clone()),
        }
    }

    /// Compiles `expr` into a new temporary.
    pub(super) fn fresh(&mut self, expr: ExprId) -> Reg {
        let reg = self.temporary();
        self.expr(reg, expr);
        reg
    }

    /// A register that holds the value of `expr`: its own, if it is a plain variable.
    pub(super) fn operand(&mut self, expr: ExprId) -> Reg {
        self.operand_before(expr, &[])
    }

    /// As [`Self::operand`], for a value that must survive the evaluation of `later`.
    pub(super) fn operand_before(&mut self, expr: ExprId, later: &[ExprId]) -> Reg {
        self.own_register(expr, later).unwrap_or_else(|| {
            let reg = self.temporary();
            self.expr_before(reg, expr, later);
            reg
        })
    }

    pub(super) fn own_register(&mut self, expr: ExprId, later: &[ExprId]) -> Option<Reg> {
        if let Some(&(_, reg)) = self.frame.hoisted.iter().find(|&&(it, _)| it == expr) {
            return Some(reg);
        }
        let expr = self.hir.unwrap_parens(expr);
        match if self.traits.storage.has_cells() {
            self.local(expr).map(Storage::Register)
        } else {
            self.storage_of(expr)
        } {
            Some(Storage::Register(reg))
                if self.traits.storage.has_cells() || !later.iter().any(|&it| self.assigns[it]) =>
            {
                Some(reg)
            }
            _ => None,
        }
    }

    /// As [`Self::operand_before`], but uses `dst` rather than a new temporary if it can.
    pub(super) fn first_operand(&mut self, dst: Reg, expr: ExprId, later: &[ExprId]) -> Reg {
        self.own_register(expr, later).unwrap_or_else(|| {
            let reg = self.run_for(dst);
            self.expr_before(reg, expr, later);
            reg
        })
    }

    pub(super) fn small_int(&self, expr: ExprId) -> Option<i32> {
        match &self.analysis.fact(expr).constant {
            Some(constant @ Constant::Number(Number::Int(_)))
                if let Value::Int(int) = (self.backend.adopt)(constant.clone()) =>
            {
                int.try_into().ok()
            }
            _ => None,
        }
    }

    /// Compiles `exprs` into `first` and the registers after it, and gives their number.
    pub(super) fn consecutive(
        &mut self,
        first: Reg,
        exprs: impl IntoIterator<Item = ExprId>,
    ) -> u16 {
        for (index, expr) in exprs.into_iter().enumerate() {
            let reg = if index == 0 { first } else { self.temporary() };
            self.expr(reg, expr);
        }
        self.frame.next_register - first.0
    }

    fn compute(&mut self, dst: Reg, id: ExprId) {
        let range = self.hir[id].range;
        match self.hir[id].kind {
            _ if self.is_observed(id) => self.observed(dst, id),
            ExprKind::Logical { op, left, right } if self.traits.storage.is_read_late() => {
                self.either(dst, op, [left, right], None)
            }
            ExprKind::Missing | ExprKind::Literal(_) => {
                self.fail("this value is too large or malformed", range)
            }
            ExprKind::Name(_) | ExprKind::Member { .. } | ExprKind::Index { .. }
                if self.traits.storage.has_cells() =>
            {
                self.read_cell(dst, id, None)
            }
            ExprKind::Assign { .. } | ExprKind::Step { .. } if self.traits.storage.has_cells() => {
                let changed = self.change_cell(id, true);
                self.copy(dst, changed);
            }
            ExprKind::Call { callee, ref args } if self.traits.storage.has_cells() => {
                self.invocation(dst, callee, args, range)
            }
            ExprKind::New { callee, ref args, .. } if self.traits.storage.has_cells() => {
                self.intrinsic(dst, "#new", &[&[callee], &args[..]].concat(), false, range)
            }
            ExprKind::Intrinsic { name, ref args, stores } => {
                self.intrinsic(dst, name, args, stores, range)
            }
            ExprKind::Rebind { target, value } => self.rebind(dst, target, value),
            ExprKind::Unpack { ref targets, value } => self.unpack(dst, targets, value),
            ExprKind::Name(_) | ExprKind::Member { .. }
                if let Some(place) = self.path_place(id, &[]) =>
            {
                self.read_path(dst, place, id)
            }
            ExprKind::Name(_) => self.name(dst, id),
            ExprKind::Stmt(stmt) => self.statement_value(dst, stmt),
            ExprKind::Count { .. } => self.fail("only a loop can count", range),
            ExprKind::Unary { op: UnaryOp::Unset, operand } => self.unset(dst, operand),
            ExprKind::Member { .. } if self.analysis.names.target(id).is_some() => {
                self.name(dst, id)
            }
            ExprKind::Member { object, ref name } => {
                let object = match self.indexable(object, None, &[]) {
                    Some((object, _)) => object,
                    None => self.first_operand(dst, object, &[]),
                };
                let index = self.vm.image.add_name(&name.text);
                self.emit(Op::GetMember { dst, object, name: index }, name.range);
            }
            ExprKind::Template(ref parts) if parts.is_empty() => self.load(dst, "".into()),
            ExprKind::Template(ref parts) => {
                let first = self.run_for(dst);
                let count = self.consecutive(first, parts.iter().copied());
                self.emit(Op::Interpolate { dst, first, count }, range);
            }
            ExprKind::Array(ref items) => self.array(dst, items, range),
            ExprKind::Map(ref entries) => self.map(dst, entries, range),
            ExprKind::Function(function) => self.closure(dst, function),
            ExprKind::Paren(inner) => self.expr(dst, inner),
            ExprKind::Unary { op, operand } => {
                let src = self.first_operand(dst, operand, &[]);
                self.emit(Op::Unary { op, dst, src }, range);
            }
            ExprKind::Logical { .. } => self.truth_value(dst, id),
            ExprKind::Binary { op, .. } if op.is_comparison() => self.truth_value(dst, id),
            ExprKind::Binary { op, left, right } if self.runs_backwards(op, left, right) => {
                let [left, right] = self.operands_backwards(left, right);
                self.emit(Op::binary(op, dst, left, right), range);
            }
            ExprKind::Binary { op, left, right } => {
                let left = self.first_operand(dst, left, &[right]);
                self.binary(op, dst, left, right, range);
            }
            ExprKind::Assign { .. } if self.traits.statements_have_values => {
                self.effect(id);
                self.load(dst, Value::True);
            }
            ExprKind::Assign { .. } | ExprKind::Step { .. } => {
                let stored = self.assignment(id, true);
                self.copy(dst, stored);
            }
            ExprKind::Call { callee, ref args } => {
                let base = self.run_for(dst);
                self.call(base, id, callee, args);
                self.move_result(dst, base);
            }
            ExprKind::New { callee, ref args, ref values } => {
                let base = self.run_for(dst);
                self.with_temporaries(|compiler| {
                    compiler.call_by_name(base, callee, args, Role::Constructor, range)
                });
                self.initialize(base, values);
                self.move_result(dst, base);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.choose(condition, |compiler, truth| {
                    compiler.expr(dst, if truth { then } else { otherwise })
                });
            }
            ExprKind::SizedArray { items: Some(items), .. } => self.expr(dst, items),
            ExprKind::SizedArray { size: None, .. } => self.array(dst, &[], range),
            ExprKind::SizedArray { size: Some(size), .. } => {
                let size = self.first_operand(dst, size, &[]);
                self.emit(Op::NewSizedArray { dst, size }, range);
            }
            ExprKind::Index { object, index } => {
                let (object, index) =
                    (self.indexable(object, Some(index), &[])).unwrap_or_else(|| {
                        (self.first_operand(dst, object, &[index]), self.operand(index))
                    });
                self.emit(Op::GetIndex { dst, object, index }, range);
            }
            ExprKind::Slice { object, left, right, is_from_end } => {
                let first = self.run_for(dst);
                self.expr(first, object);
                for bound in [left, right] {
                    let reg = self.temporary();
                    bound.into_iter().for_each(|bound| self.expr(reg, bound));
                }
                let (has_left, has_right) = (left.is_some(), right.is_some());
                self.emit(Op::Slice { is_from_end, dst, first, has_left, has_right }, range);
            }
        }
    }

    fn name(&mut self, dst: Reg, id: ExprId) {
        let range = self.hir[id].range;
        if let Some(storage) = self.storage_of(id) {
            return self.read(dst, storage, range);
        }
        let is_hosts = self.analysis.names.target(id).is_some()
            || self.hir.name(id).is_some_and(|it| it.fallback == Fallback::Host);
        match self.library_value(id) {
            Some(value) => self.load(dst, value),
            None if !is_hosts => {
                self.fail(&format!("`{}` is not defined", &self.analysis.text[range]), range)
            }
            None if self.vm.runtime.stubs_host => self.load(dst, Value::Int(0)),
            None => self.fail(&only_on_device(&self.analysis.text[range], &self.vm.runtime), range),
        }
    }

    /// The value of the library item that `expr` names.
    pub(super) fn library_value(&mut self, expr: ExprId) -> Option<Value> {
        match self.analysis.names.target(expr) {
            Some(Target::Library(item)) if self.storage_of(expr).is_none() => {
                self.linker.value(item, self.vm)
            }
            None if let Some(name) =
                self.hir.name(expr).filter(|it| it.namespace == Namespace::Function) =>
            {
                self.linker.desk_function(&name.text, self.vm)
            }
            _ => None,
        }
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        dst: Reg,
        left: Reg,
        right: ExprId,
        range: TextRange,
    ) {
        let instruction = match (op, self.immediate(right)) {
            (BinaryOp::Add, Some(int)) => Op::AddInt { dst, left, int },
            (BinaryOp::Subtract, Some(int)) => Op::SubtractInt { dst, left, int },
            (BinaryOp::Multiply, Some(int)) => Op::MultiplyInt { dst, left, int },
            (BinaryOp::Divide, Some(int)) => Op::DivideInt { dst, left, int },
            (BinaryOp::Remainder, Some(int)) => Op::RemainderInt { dst, left, int },
            (
                BinaryOp::BitAnd
                | BinaryOp::BitOr
                | BinaryOp::BitXor
                | BinaryOp::ShiftLeft
                | BinaryOp::ShiftRight,
                Some(int),
            ) => Op::BinaryInt { op, dst, left, int },
            _ => Op::binary(op, dst, left, self.right_operand(left, right)),
        };
        self.emit(instruction, range);
    }
}
