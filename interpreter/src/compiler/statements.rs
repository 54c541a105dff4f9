use mote_analyzer::hir::{
    BindingId, Case, Declaration, ExprId, ForEach, Loop, StmtId, StmtKind, UnaryOp,
};
use mote_syntax::{TextRange, recurse};

use super::{Compiler, variables::Storage};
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
    }

    pub(super) fn statement(&mut self, id: StmtId) {
        self.start_statement(id);
        recurse(|| match self.hir[id].kind {
            StmtKind::Declare(ref it) => self.declaration(it),
            StmtKind::Function(function) if self.traits.functions_are_values => {
                let reg = self.temporary();
                self.with_temporaries(|compiler| compiler.closure(reg, function));
                if !self.hir[function].name.is_some_and(|name| self.bind(name, reg)) {
                    self.frame.next_register = reg.0;
                }
            }
            _ => self.with_temporaries(|compiler| compiler.action(id)),
        });
    }

    /// Compiles a statement that declares nothing for those after it.
    fn action(&mut self, id: StmtId) {
        let range = self.hir[id].range;
        match &self.hir[id].kind {
            StmtKind::Empty | StmtKind::Declare(_) | StmtKind::Function(_) | StmtKind::Enum(_) => {}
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
            StmtKind::If { branches, otherwise } => self.if_chain(branches, *otherwise),
            StmtKind::Loop(it) => self.conditional_loop(it, range),
            StmtKind::ForEach(it) => self.for_each(it),
            StmtKind::Switch { subject, cases } => self.switch(*subject, cases),
            &StmtKind::Return(value) => self.return_statement(value),
            StmtKind::Break => self.leave(self.frame.breaks.last().copied()),
            StmtKind::Continue => self.leave(self.frame.continues.last().copied()),
        }
    }

    fn named_label(&mut self, name: BindingId) -> Jump {
        *self.frame.labels.entry(name).or_insert_with(|| self.frame.assembler.label())
    }

    fn leave(&mut self, target: Option<Jump>) {
        match target {
            Some(label) => self.jump(label),
            None => self.fail("this jump has nowhere to go", self.frame.statement),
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

    fn if_chain(&mut self, branches: &[(ExprId, StmtId)], otherwise: Option<StmtId>) {
        let end = self.label();
        for (index, &(condition, body)) in branches.iter().enumerate() {
            let next = self.label();
            self.jump_when(condition, false, next);
            self.statement(body);
            if index + 1 < branches.len() || otherwise.is_some() {
                self.jump(end);
            }
            self.place(next);
        }
        self.statements(otherwise.as_slice());
        self.place(end);
    }

    /// Compiles the body of a loop, which `continue` leaves for whatever is compiled next.
    fn loop_body(&mut self, body: StmtId, end: Jump) {
        let (next, statement) = (self.label(), self.frame.statement);
        self.frame.breaks.push(end);
        self.frame.continues.push(next);
        self.statement(body);
        self.frame.breaks.pop();
        self.frame.continues.pop();
        self.frame.statement = statement;
        self.place(next);
    }

    /// The test stands at the bottom, so that a turn takes one jump.
    fn conditional_loop(&mut self, it: &Loop, range: TextRange) {
        let (top, test, end) = (self.label(), self.label(), self.label());
        self.statements(&it.init);
        self.frame.statement = range;
        if !it.runs_first {
            self.jump(test);
        }
        self.place(top);
        self.loop_body(it.body, end);
        it.init.iter().for_each(|&stmt| self.renew_shared_variables(stmt));
        self.statements(&it.step);
        self.place(test);
        self.frame.statement = range;
        self.frame.first_temporary = self.frame.next_register;
        match it.condition {
            Some(condition) => self.jump_when(condition, true, top),
            None => self.jump(top),
        }
        self.place(end);
    }

    /// Gives the next turn of a loop its own copy of each variable that closures may have kept.
    fn renew_shared_variables(&mut self, init: StmtId) {
        let StmtKind::Declare(it) = &self.hir[init].kind else { return };
        for binding in &it.bindings {
            if let Some(&Storage::Shared(reg)) = self.frame.variables.get(binding) {
                self.emit_plain(Op::GetShared { dst: reg, variable: reg });
                self.emit_plain(Op::Share { reg });
            }
        }
    }

    fn for_each(&mut self, it: &ForEach) {
        let (top, test, end) = (self.label(), self.label(), self.label());
        let range = self.hir[it.collection].range;
        let state = self.fresh(it.collection);
        self.temporary_with(Value::Int(0));
        self.temporary_with(Value::Null);
        let (key, value) = (self.temporary(), self.temporary());
        if it.variables.bindings.len() > 2 {
            self.fail("a loop takes a value, or a key and a value, but no more", range);
        }
        self.jump(test);
        self.place(top);
        for (&binding, reg) in it.variables.bindings.iter().rev().zip([value, key]) {
            if let Some(ty) = self.hir[binding].ty {
                self.emit(Op::Convert { ty, dst: reg, src: reg }, self.hir[binding].name.range);
            }
            self.bind(binding, reg);
        }
        for (&target, reg) in it.targets.iter().rev().zip([value, key]) {
            self.with_temporaries(|compiler| compiler.assign_register(target, reg));
        }
        self.loop_body(it.body, end);
        self.place(test);
        self.emit(Op::Next { state, key, value, to: top }, range);
        self.place(end);
        self.load(state, Value::Null);
    }

    fn switch(&mut self, subject: ExprId, cases: &[Case]) {
        let subject = self.fresh(subject);
        if self.traits.switches_on_hash {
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
        self.frame.breaks.push(end);
        for (case, start) in cases.iter().zip(starts) {
            self.place(start);
            case.body.iter().for_each(|&stmt| self.statement(stmt));
        }
        self.frame.breaks.pop();
        self.place(end);
    }
}
