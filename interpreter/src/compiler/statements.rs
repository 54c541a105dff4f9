use mote_analyzer::hir::{BindingId, Case, Declaration, ExprId, StmtId, StmtKind, UnaryOp};
use mote_syntax::{TextRange, recurse};

use super::Compiler;
use crate::{
    bytecode::{Jump, Op, Reg},
    value::Value,
};

impl Compiler<'_> {
    pub(super) fn statements(&mut self, stmts: &[StmtId]) {
        self.predeclare(stmts);
        stmts.iter().for_each(|&stmt| self.statement(stmt));
    }

    pub(super) fn start_statement(&mut self, id: StmtId) {
        self.frame.statement = self.hir[id].range;
        self.frame.first_temporary = self.frame.next_register;
        if self.hir[id].kind.is_a_step() {
            self.let_debugger_stop(self.frame.statement);
        }
    }

    /// [`crate::debug::stops`] lists the same places.
    pub(super) fn let_debugger_stop(&mut self, range: TextRange) {
        self.tell_debugger(Op::Statement {}, range);
    }

    pub(super) fn statement(&mut self, id: StmtId) {
        self.start_statement(id);
        recurse(|| match self.hir[id].kind {
            StmtKind::Declare(ref it) if self.traits.storage.has_cells() => self.declare_cells(it),
            StmtKind::Declare(ref it) => self.declaration(it),
            StmtKind::Group(ref stmts) => self.statements(stmts),
            StmtKind::Namespace { name, ref body } => self.namespace(name, body),
            StmtKind::Struct { function, .. } if self.traits.scoping.is_by_use() => {
                self.set(function)
            }
            StmtKind::Struct { function, base } => self.structure(function, base),
            StmtKind::Using(namespace) => self.using(id, namespace),
            StmtKind::Function(function)
                if self.traits.scoping.functions_are_values() && !self.hir[function].is_method =>
            {
                let reg = self.temporary();
                self.with_temporaries(|compiler| compiler.closure(reg, function));
                if !self.hir[function].name.is_some_and(|name| self.bind(name, reg)) {
                    self.frame.next_register = reg.0;
                }
            }
            _ => self.with_temporaries(|compiler| compiler.action(id)),
        });
        self.release_temporaries();
        if matches!(self.hir[id].kind, StmtKind::Expr(_) | StmtKind::Declare(_)) {
            // A hook returns to no call: CovScript's `a + b` may run `op_add`.
            self.tell_debugger(Op::Returned {}, self.hir[id].range);
        }
    }

    /// Compiles a statement that declares nothing for those after it.
    fn action(&mut self, id: StmtId) {
        let range = self.hir[id].range;
        match &self.hir[id].kind {
            StmtKind::Empty
            | StmtKind::Declare(_)
            | StmtKind::Function(_)
            | StmtKind::Enum(_)
            | StmtKind::Group(_)
            | StmtKind::Namespace { .. }
            | StmtKind::Struct { .. }
            | StmtKind::Using(_)
            | StmtKind::Import { .. } => {}
            &StmtKind::Try { body, exception, handler } => {
                self.try_statement(body, exception, handler)
            }
            &StmtKind::Throw(exception) => {
                let dst = self.temporary();
                self.intrinsic(dst, "#throw", &[exception], false, range);
            }
            &StmtKind::Label(name) => {
                let label = self.named_label(name);
                self.place(label);
            }
            &StmtKind::Goto(name) => {
                let label = self.analysis.names.binding(name).map(|it| self.named_label(it));
                self.leave(label);
            }
            &StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::MultiAssign { targets, values } => self.multi_assign(targets, values),
            StmtKind::Block(stmts) => self.statements(stmts),
            StmtKind::If { branches, otherwise } => self.if_chain(branches, *otherwise, None),
            StmtKind::Loop(it) => {
                self.with_hoisted_constants(range, |compiler| compiler.conditional_loop(it, range))
            }
            StmtKind::ForEach(it) => {
                self.with_hoisted_constants(range, |compiler| compiler.for_each(it))
            }
            StmtKind::Switch { subject, cases } if self.traits.switch.is_in_order() => {
                self.switch_in_order(*subject, cases)
            }
            StmtKind::Switch { subject, cases } => self.switch(*subject, cases),
            StmtKind::Return(_)
                if self.frame.function.is_none() && !self.traits.returns_at_top_level =>
            {
                self.leave(None)
            }
            &StmtKind::Return(value) => self.return_statement(value),
            StmtKind::Break => self.leave(self.frame.breaks.last().copied()),
            StmtKind::Continue => self.leave(self.frame.continues.last().copied()),
        }
    }

    fn try_statement(&mut self, body: StmtId, name: Option<BindingId>, catch: StmtId) {
        let (exception, handler, end) = (self.temporary(), self.label(), self.label());
        self.emit_plain(Op::Try { exception, handler });
        self.statement(body);
        self.jump(end);
        self.place(handler);
        name.into_iter().for_each(|name| _ = self.bind(name, exception));
        self.release_temporaries();
        self.statement(catch);
        self.place(end);
    }

    fn named_label(&mut self, name: BindingId) -> Jump {
        *self.frame.labels.entry(name).or_insert_with(|| self.frame.assembler.label())
    }

    fn leave(&mut self, target: Option<Jump>) {
        match target {
            Some(label) => self.jump(label),
            // There, it is only a name that nothing has given a value.
            None if self.traits.scoping.has_context() => {
                let (dst, name) = (self.temporary(), &self.analysis.text[self.frame.statement]);
                let name = self
                    .vm
                    .image
                    .add_name(&name.trim_end_matches(|c: char| !c.is_alphabetic()).into());
                self.emit_plain(Op::GetNamed { is_optional: false, dst, name });
            }
            None => {
                let jump =
                    self.analysis.text[self.frame.statement].lines().next().unwrap_or_default();
                self.fail(
                    &format!("`{}` has nowhere to go", jump.trim_end_matches(';')),
                    self.frame.statement,
                )
            }
        }
    }

    pub(super) fn temporary_with(&mut self, value: Value) -> Reg {
        let reg = self.temporary();
        self.load(reg, value);
        reg
    }

    fn declaration(&mut self, it: &Declaration) {
        if !it.values.is_empty() && it.values.len() != it.bindings.len() {
            self.fail("the numbers of names and values differ", self.frame.statement);
        }
        let mut kept = self.frame.next_register;
        let registers: Vec<_> = (0..it.bindings.len())
            .map(|index| match it.values.get(index) {
                Some(&value) => self.fresh(value),
                None => self.temporary_with(Value::Null),
            })
            .collect();
        for (index, (&binding, reg)) in it.bindings.iter().zip(registers).enumerate() {
            if let (Some(ty), Some(&value)) = (self.hir[binding].ty, it.values.get(index)) {
                self.emit(Op::Convert { ty, dst: reg, src: reg }, self.hir[value].range);
            }
            if self.bind(binding, reg) {
                kept = reg.0 + 1;
            }
        }
        self.frame.next_register = kept;
    }

    /// Compiles a statement for its value. One that has none gives what a function without a result does.
    pub(super) fn statement_value(&mut self, dst: Reg, id: StmtId) {
        let outer = self.frame.statement;
        recurse(|| {
            self.with_temporaries(|compiler| {
                compiler.start_statement(id);
                match &compiler.hir[id].kind {
                    &StmtKind::Expr(expr) => compiler.expr(dst, expr),
                    StmtKind::Block(stmts) => compiler.sequence_value(dst, stmts),
                    StmtKind::If { branches, otherwise } => {
                        compiler.if_chain(branches, *otherwise, Some(dst))
                    }
                    _ => {
                        compiler.statement(id);
                        compiler.load_no_result(dst);
                    }
                }
            })
        });
        self.frame.statement = outer;
    }

    pub(super) fn sequence_value(&mut self, dst: Reg, stmts: &[StmtId]) {
        let Some(last) = self.hir.last_with_value(stmts) else { return self.load_nothing(dst) };
        self.statements(&stmts[..last]);
        self.statement_value(dst, stmts[last]);
    }

    fn branch(&mut self, body: Option<StmtId>, dst: Option<Reg>) {
        match (body, dst) {
            (Some(body), Some(dst)) => self.statement_value(dst, body),
            (None, Some(dst)) => self.load_no_result(dst),
            (body, None) => self.statements(body.as_slice()),
        }
    }

    /// The value of the branch that runs goes to `dst`, if there is one.
    fn if_chain(
        &mut self,
        branches: &[(ExprId, StmtId)],
        otherwise: Option<StmtId>,
        dst: Option<Reg>,
    ) {
        let end = self.label();
        for (index, &(condition, body)) in branches.iter().enumerate() {
            let next = self.label();
            if index > 0 {
                self.let_debugger_stop(self.hir[condition].range);
            }
            self.jump_when(condition, false, next);
            self.branch(Some(body), dst);
            if index + 1 < branches.len() || otherwise.is_some() || dst.is_some() {
                self.jump(end);
            }
            self.place(next);
        }
        self.branch(otherwise, dst);
        self.place(end);
    }

    fn switch(&mut self, subject: ExprId, cases: &[Case]) {
        let subject = self.snapshot(subject);
        if self.traits.switch.is_by_hash() || self.traits.switch.is_lookup() {
            self.emit_plain(Op::Unary { op: UnaryOp::Hash, dst: subject, src: subject });
        }
        cases.iter().for_each(|case| self.predeclare(&case.body));
        self.frame.first_temporary = self.frame.next_register;
        let end = self.label();
        let starts: Vec<_> = cases.iter().map(|_| self.label()).collect();
        let mut fallback = end;
        for (case, &start) in cases.iter().zip(&starts) {
            match case.label {
                Some(label) => self.jump_when_equal(subject, label, start),
                None => fallback = start,
            }
        }
        self.jump(fallback);
        let falls_through = self.traits.switch.falls_through();
        self.frame.breaks.extend(falls_through.then_some(end));
        for (case, start) in cases.iter().zip(starts) {
            self.place(start);
            case.body.iter().for_each(|&stmt| self.statement(stmt));
            if !falls_through {
                self.jump(end);
            }
        }
        self.frame.breaks.pop_if(|_| falls_through);
        self.place(end);
    }
}
