//! The walk over statements, which follows control flow.
//!
//! Only `if` is followed exactly. Wherever control can come back or jump in, the variables that are
//! assigned in there are forgotten, and so hold whatever is ever stored in them.

use mote_syntax::{TextRange, recurse};

use super::{Inferrer, Value, slots::Site};
use crate::{
    Constant, Types,
    hir::{Case, Declaration, ExprId, ExprKind, ForEach, FunctionId, Loop, StmtId, StmtKind},
    types::{Marks, Type},
};

impl Inferrer<'_> {
    pub(super) fn function_body(&mut self, id: FunctionId) {
        let function = &self.hir[id];
        self.statement(function.body);
        let nothing = self.traits.no_result.types();
        let mut result =
            Value::new(nothing.when(self.script.flow.completes(function.body)), Type::NOTHING);
        if self.is_reachable {
            result.likely =
                if self.traits.statements_have_values { Type::UNKNOWN } else { nothing.into() };
            if nothing == Types::NULL && !self.ends_in_choice(function.body) {
                result.likely = result.likely.marked(Marks::UNTESTED);
            }
        }
        if self.script.damage.touches(function.range) {
            result = Value::UNKNOWN;
        }
        self.give_result(id, result);

        let diverges = !self.is_reachable && function.returns.is_empty();
        let has_changed =
            if diverges { self.out.diverging.insert(id) } else { self.out.diverging.remove(&id) };
        if has_changed {
            self.schedule.note_growth(self.result_slot(id));
        }
    }

    /// Whether `body` ends in a list of cases that its author takes to be complete.
    fn ends_in_choice(&self, body: StmtId) -> bool {
        let StmtKind::Block(stmts) = &self.hir[body].kind else { return false };
        let is_if = |&it: &StmtId| matches!(self.hir[it].kind, StmtKind::If { .. });
        match stmts.last().map(|&it| &self.hir[it].kind) {
            Some(StmtKind::Switch { .. }) => true,
            Some(StmtKind::If { branches, otherwise }) => {
                let follows_another = stmts.iter().rev().nth(1).is_some_and(is_if);
                branches.len() > 2
                    || otherwise.is_none() && follows_another && self.traits.storage.has_cells()
            }
            _ => false,
        }
    }

    fn give_result(&mut self, function: FunctionId, result: Value) {
        let slot = self.result_slot(function);
        if !self.out.results[function].contains(result.proved.types) {
            self.out.results[function] |= result.proved.types;
            self.schedule.note_growth(slot);
        }
        if self.out.documented_results.contains_key(&function) {
            self.escape(result.likely);
        } else {
            self.grow(slot, result.likely);
        }
    }

    pub(super) fn statements(&mut self, stmts: &[StmtId]) {
        for &stmt in stmts {
            self.statement(stmt);
        }
    }

    pub(super) fn statement(&mut self, id: StmtId) {
        self.schedule.spend(1);
        recurse(|| self.statement_kind(id));
    }

    fn statement_kind(&mut self, id: StmtId) {
        let range = self.hir[id].range;
        match &self.hir[id].kind {
            StmtKind::Empty | StmtKind::Import { .. } => {}
            &StmtKind::Expr(expr) => self.expr_statement(expr),
            &StmtKind::Using(expr) => self.expr(expr),
            StmtKind::Declare(it) => self.declaration(it, range),
            StmtKind::MultiAssign { targets, values } => self.multiple_assignment(targets, values),
            &StmtKind::Function(function) => self.capture(function),
            &StmtKind::Struct { function, base } => {
                if let Some(base) = base {
                    self.expr(base);
                    self.extend(function, base);
                }
                self.walk(Some(function));
            }
            StmtKind::Block(stmts)
            | StmtKind::Enum(stmts)
            | StmtKind::Group(stmts)
            | StmtKind::Namespace { body: stmts, .. } => self.statements(stmts),
            StmtKind::If { branches, otherwise } => self.if_statement(branches, *otherwise),
            StmtKind::Loop(it) => self.loop_statement(id, it),
            StmtKind::ForEach(it) => self.for_each(it, range),
            StmtKind::Switch { subject, cases } => self.switch(id, *subject, cases),
            &StmtKind::Try { body, exception, handler } => {
                self.forget_written_in(range);
                self.apart(|this| this.statement(body));
                if let Some(exception) = exception {
                    let ty =
                        self.written_type("@exception", Site::Variable(exception), Type::NOTHING);
                    self.write(self.out.slots[exception], ty);
                }
                let was_in_handler = std::mem::replace(&mut self.is_in_handler, true);
                self.apart(|this| this.statement(handler));
                self.is_in_handler = was_in_handler;
                self.is_reachable &= self.script.flow.completes(id);
            }
            &StmtKind::Return(value) => self.return_statement(value),
            &StmtKind::Throw(value) | &StmtKind::Goto(value) => {
                self.expr(value);
                self.is_reachable = false;
            }
            StmtKind::Break | StmtKind::Continue => self.is_reachable = false,
            StmtKind::Label(_) => {
                let whole = self.schedule.current.map(|it| self.hir[it].range);
                self.forget_written_in(whole.unwrap_or(self.script.tree.root().range()));
                self.is_reachable = true;
            }
        }
    }

    fn declaration(&mut self, declaration: &Declaration, range: TextRange) {
        for &value in &declaration.values {
            self.expr(value);
            self.note_stored_test(value);
        }
        if !self.is_sound(declaration, range) {
            for &value in &declaration.values {
                self.escape(self.likely(value));
            }
            for &binding in &declaration.bindings {
                self.store(binding, Value::UNKNOWN);
            }
            return;
        }
        for (index, &binding) in declaration.bindings.iter().enumerate() {
            let source = declaration.values.get(index).copied();
            let value = source.map_or(Value::proved(Constant::Null), |it| self.value(it));
            let stored = self.store(binding, value);
            let symbol = &self.names.symbols[binding];
            let is_fixed = symbol.is_constant || !symbol.is_reassigned;
            if is_fixed && self.out.bindings[binding].constant != stored.proved.constant {
                self.out.bindings[binding].constant = stored.proved.constant;
                self.schedule.note_growth(self.out.slots[binding]);
            }
            // CovScript: after `link b = a`, `b = 1` assigns to `a`.
            if let Some(source) = source.filter(|_| declaration.is_link) {
                self.write_back(binding, source);
            }
        }
    }

    fn multiple_assignment(&mut self, targets: &[ExprId], values: &[ExprId]) {
        for &value in values {
            self.expr(value);
        }
        for (index, &target) in targets.iter().enumerate() {
            self.place(target);
            self.assign(target, values.get(index).map_or(Value::UNKNOWN, |&it| self.value(it)));
        }
    }

    /// Melang: `@f() $(n) {}` takes `n` where it is defined.
    fn capture(&mut self, function: FunctionId) {
        for &(inner, outer) in &self.hir[function].captures {
            self.expr(outer);
            self.write(self.out.slots[inner], self.likely(outer));
        }
    }

    fn return_statement(&mut self, value: Option<ExprId>) {
        let mut result = match value {
            Some(value) => {
                self.expr(value);
                self.value(value)
            }
            None => Value::proved(self.traits.no_result.types()),
        };
        if result.likely.kinds.contains(Types::NULL)
            && value.is_none_or(|it| self.means_no_result(it))
        {
            result.likely = result.likely.marked(Marks::UNTESTED);
        }
        if let Some(function) = self.schedule.current {
            self.give_result(function, result);
        }
        self.is_reachable = false;
    }

    /// Whether a null that `returned` gives is the function's own way to say that it has found nothing.
    fn means_no_result(&self, returned: ExprId) -> bool {
        let returned = self.hir.unwrap_parens(returned);
        let is_null = |it: ExprId| matches!(self.hir[it].kind, ExprKind::Literal(Constant::Null));
        match self.hir[returned].kind {
            ExprKind::Conditional { then, otherwise, .. } => is_null(then) || is_null(otherwise),
            // `let best = null; ... return best;`
            ExprKind::Name(_) if let Some(binding) = self.names.binding(returned) => {
                self.is_followed(binding)
                    && self.out.is_written(binding)
                    && self.out.initializers.get(binding).is_some_and(|&it| is_null(it))
            }
            _ => is_null(returned),
        }
    }

    fn if_statement(&mut self, branches: &[(ExprId, StmtId)], otherwise: Option<StmtId>) {
        let was_reachable = self.is_reachable;
        let start = self.locals.mark();
        let mut ways = Vec::new();
        for &(condition, body) in branches {
            self.expr(condition);
            let tested = self.locals.mark();
            self.assume(condition, true);
            self.statement(body);
            if self.is_reachable {
                ways.push(self.changes_since(start));
            }
            self.locals.undo(tested);
            self.is_reachable = was_reachable;
            self.assume(condition, false);
        }
        self.statements(otherwise.as_slice());
        if self.is_reachable {
            ways.push(self.changes_since(start));
        }
        self.locals.undo(start);
        self.is_reachable = !ways.is_empty();
        self.merge(ways);
    }

    fn forget_written_in(&mut self, range: TextRange) {
        let count =
            if self.schedule.is_spent() { 0 } else { self.variables.written_in(range).len() };
        self.schedule.spend(count);
        for index in 0..count {
            self.set_local(self.variables.written_in(range)[index].1, None);
        }
    }

    /// Walks code that may or may not run, and keeps nothing of what it learns.
    fn apart(&mut self, walk: impl FnOnce(&mut Self)) {
        let was_reachable = self.is_reachable;
        let start = self.locals.mark();
        walk(self);
        self.locals.undo(start);
        self.is_reachable = was_reachable;
    }

    fn loop_statement(&mut self, id: StmtId, it: &Loop) {
        self.statements(&it.init);
        self.forget_written_in(self.hir[id].range);
        if it.runs_first {
            self.apart(|this| this.statement(it.body));
        }
        if let Some(condition) = it.condition {
            self.expr(condition);
        }
        self.apart(|this| {
            if let Some(condition) = it.condition {
                this.assume(condition, true);
            }
            if !it.runs_first {
                this.statement(it.body);
            }
            this.statements(&it.step);
        });
        match it.condition {
            Some(condition) if !self.script.flow.may_break(it.body) => {
                self.assume(condition, false)
            }
            Some(condition) => self.note_test(condition),
            None => {}
        }
        self.is_reachable &= self.script.flow.completes(id);
    }

    fn for_each(&mut self, it: &ForEach, range: TextRange) {
        self.expr(it.collection);
        self.forget_written_in(range);
        let [keys, items] = self.iterate(it.collection);
        self.apart(|this| {
            let values = || [items.clone(), keys.clone(), Value::UNKNOWN].into_iter();
            for (&target, value) in it.targets.iter().rev().zip(values()) {
                this.place(target);
                this.assign(target, value);
            }
            for (&variable, value) in it.variables.bindings.iter().rev().zip(values()) {
                this.store(variable, value);
                // CovScript: in `foreach it in items`, `it = 0` assigns to the item.
                if it.variables.is_link && this.out.written.contains(&variable) {
                    let assigned = this.read(this.out.slots[variable]);
                    this.store_item(this.likely(it.collection), Type::NOTHING, assigned);
                }
            }
            this.statement(it.body);
        });
    }

    fn switch(&mut self, id: StmtId, subject: ExprId, cases: &[Case]) {
        self.expr(subject);
        self.note_stored_test(subject);
        self.forget_written_in(self.hir[id].range);
        for case in cases {
            if let Some(label) = case.label {
                self.expr(label);
                // `case null:`
                if self.fact(label).types == Types::NULL {
                    self.note_test(subject);
                }
            }
            self.apart(|this| this.statements(&case.body));
        }
        self.is_reachable &= self.script.flow.completes(id);
    }
}
