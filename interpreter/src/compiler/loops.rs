//! Loops.

use mote_analyzer::hir::{ExprId, ExprKind, ForEach, Loop, StmtId, StmtKind, UnaryOp};
use mote_syntax::TextRange;

use super::{Compiler, variables::Storage};
use crate::{
    bytecode::{Jump, Op},
    debug::written_test,
    value::Value,
};

impl Compiler<'_> {
    /// Compiles the body of a loop, which `continue` leaves for whatever is compiled next.
    fn loop_body(&mut self, body: StmtId, end: Jump, keeps_scope: bool) {
        let (next, statement) = (self.label(), self.frame.statement);
        self.frame.breaks.push(end);
        self.frame.continues.push(next);
        match &self.hir[body].kind {
            StmtKind::Block(stmts) if keeps_scope => self.statements(stmts),
            _ => self.statement(body),
        }
        self.frame.breaks.pop();
        self.frame.continues.pop();
        self.frame.statement = statement;
        self.place(next);
    }

    /// The test stands at the bottom, so that a turn takes one jump.
    pub(super) fn conditional_loop(&mut self, it: &Loop, range: TextRange) {
        let (top, test, end) = (self.label(), self.label(), self.label());
        self.statements(&it.init);
        self.frame.statement = range;
        // Where the step runs after a `break` too, a register remembers that there was one.
        let has_broken = (it.steps_last && self.analysis.may_break(it.body))
            .then(|| (self.temporary_with(Value::False), self.label()));
        if !it.runs_first {
            self.jump(test);
        }
        self.place(top);
        self.loop_body(
            it.body,
            has_broken.map_or(end, |(_, label)| label),
            it.runs_first && self.traits.scoping.is_dynamic(),
        );
        // In `do { … } while (a);` a turn ends at the test, and elsewhere at the loop's first line.
        let written_test = written_test(self.hir, it, range);
        if !it.runs_first || written_test.is_none() {
            self.let_debugger_stop(range);
        }
        let step = self.label();
        self.place(step);
        it.init.iter().for_each(|&stmt| self.renew_shared_variables(stmt));
        self.statements(&it.step);
        if let Some((src, _)) = has_broken {
            self.emit_plain(Op::JumpIf { truth: true, src, to: end });
        }
        self.place(test);
        self.frame.statement = range;
        self.frame.first_temporary = self.frame.next_register;
        if let Some(test) = written_test {
            self.let_debugger_stop(test);
        }
        match it.condition {
            Some(condition) => self.jump_when(condition, true, top),
            None => self.jump(top),
        }
        if let Some((reg, label)) = has_broken {
            self.jump(end);
            self.place(label);
            self.load(reg, Value::True);
            self.jump(step);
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

    pub(super) fn for_each(&mut self, it: &ForEach) {
        if let ExprKind::Count { start, end, step } = self.hir[it.collection].kind {
            return self.counted_loop(it, [start, end, step]);
        }
        let (top, test, end) = (self.label(), self.label(), self.label());
        let range = self.hir[it.collection].range;
        let state = self.snapshot(it.collection);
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
        self.frame.used_cells.remove(&value);
        self.loop_body(it.body, end, false);
        self.let_debugger_stop(self.frame.statement);
        self.place(test);
        let gives_cells = self.frame.used_cells.contains(&value)
            || self.writes_to_collection(it)
            || it.variables.bindings.iter().any(|&it| self.analysis.names.is_sought(it));
        self.emit(Op::Next { gives_cells, state, key, value, to: top }, range);
        self.place(end);
        self.load(state, Value::Null);
    }

    fn counted_loop(&mut self, it: &ForEach, bounds: [ExprId; 3]) {
        let (top, test, end) = (self.label(), self.label(), self.label());
        let [counter, last, step] = bounds.map(|bound| {
            let reg = self.fresh(bound);
            self.emit_plain(Op::Unary { op: UnaryOp::ToInt, dst: reg, src: reg });
            reg
        });
        self.jump(test);
        self.place(top);
        for &target in &it.targets {
            self.with_temporaries(|compiler| compiler.assign_register(target, counter));
        }
        self.loop_body(it.body, end, false);
        self.let_debugger_stop(self.frame.statement);
        self.emit_plain(Op::Add { dst: counter, left: counter, right: step });
        self.place(test);
        self.emit_plain(Op::JumpNotEqual { inverted: false, left: counter, right: last, to: top });
        self.place(end);
    }
}
