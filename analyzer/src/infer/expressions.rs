//! The walk over expressions.

use mote_syntax::recurse;

use super::{Fact, Inferrer, Intrinsic, Value, slots::Site};
use crate::{
    Constant, Types,
    hir::{BindingId, ExprId, ExprKind, Fallback, LogicalOp, NameRef, UnaryOp},
    resolve::Target,
    types::{Form, Marks, Type},
};

impl Inferrer<'_> {
    pub(super) fn expr(&mut self, id: ExprId) {
        self.schedule.spend(1);
        match self.hir[id].kind {
            ExprKind::Literal(_) | ExprKind::Missing => {}
            ExprKind::Name(ref name) => {
                let value = self.name(id, name);
                self.record(id, value);
            }
            _ => {
                let value = recurse(|| self.expr_kind(id));
                self.record(id, value);
            }
        }
    }

    /// Walks an expression whose value is not used.
    pub(super) fn expr_statement(&mut self, id: ExprId) {
        let ExprKind::Call { callee, ref args } = self.hir[id].kind else { return self.expr(id) };
        let value = self.call(id, callee, args, false);
        self.record(id, value);
        let name = match &self.hir[callee].kind {
            ExprKind::Name(name) => &name.text,
            ExprKind::Member { name, .. } => &name.text,
            _ => return,
        };
        if let Some(&condition) = args.first().filter(|_| name.contains("ssert")) {
            if name == "assert" { self.assume(condition, true) } else { self.note_test(condition) }
        }
        if self.never_returns(callee) {
            self.is_reachable = false;
        }
    }

    pub(super) fn record(&mut self, id: ExprId, Value { proved, mut likely }: Value) {
        // Whatever `x` is, `x < 1` is a bool.
        let is_telling = likely.kinds.is_empty()
            || Types::NUMBER.contains(proved.types)
            || proved.types.bits().is_power_of_two();
        if likely.is_unknown() && is_telling && !proved.types.is_empty() {
            let seen = self.out.shapes.restrict(likely, proved.types).unmarked(Marks::UNKNOWN);
            likely = self.join(seen, proved.types.into()).marked(seen.marks);
        }
        self.out.exprs[id] = proved;
        self.out.types[id] = likely;
    }

    fn operands(&mut self, id: ExprId) {
        self.hir[id].kind.for_each_operand(|operand| self.expr(operand));
    }

    fn expr_kind(&mut self, id: ExprId) -> Value {
        match self.hir[id].kind {
            ExprKind::Missing | ExprKind::Literal(_) | ExprKind::Name(_) => self.value(id),
            ExprKind::Paren(inner) => {
                self.expr(inner);
                self.value(inner)
            }
            ExprKind::Stmt(stmt) => {
                self.statement(stmt);
                Value::UNKNOWN
            }
            ExprKind::Function(function) => {
                Value::new(Types::FUNCTION, self.type_of(self.out.functions[function]))
            }
            ExprKind::Template(_) | ExprKind::Count { .. } => {
                self.operands(id);
                let is_text = matches!(self.hir[id].kind, ExprKind::Template(_));
                Value::proved(if is_text { Types::STRING } else { Types::ARRAY })
            }
            ExprKind::Array(_) | ExprKind::Map(_) => self.literal(id, None),
            ExprKind::SizedArray { items, .. } => {
                self.operands(id);
                match items {
                    Some(items) => Value::new(self.fact(items).types, self.likely(items)),
                    None => self.empty_array(id),
                }
            }
            ExprKind::Intrinsic { name, ref args, .. } => {
                self.operands(id);
                Value::new(self.dialect.result_of(name), self.intrinsic(id, name, args))
            }
            ExprKind::Logical { op, .. } => self.logical(id, op),
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise)
            }
            ExprKind::Unary { op: UnaryOp::Unset, operand } => {
                self.place(operand);
                self.assign(operand, Value::proved(Types::NULL));
                Value::proved(Types::BOOL)
            }
            ExprKind::Unary { op: UnaryOp::Dereference, operand } => {
                self.expr(operand);
                let target = self.items(self.likely(operand));
                Value::new(Types::ANY, self.after_tests(id, target))
            }
            ExprKind::Unary { .. } | ExprKind::Binary { .. } | ExprKind::Slice { .. } => {
                self.operands(id);
                self.operation(id)
            }
            ExprKind::Index { object, index } => {
                self.operands(id);
                self.note_indexing(object, false);
                let element = self.element(self.likely(object), index);
                Value::new(self.proved_operation(id), self.after_tests(id, element))
            }
            ExprKind::Member { object, ref name } => {
                self.expr(object);
                if self.names.target(id).is_some() {
                    return self.named(id);
                }
                self.note_indexing(object, false);
                self.note_handled(object);
                let member = self.member(id, self.likely(object), &name.text);
                Value::new(Types::ANY, self.after_tests(id, member))
            }
            ExprKind::Assign { op: None, target, value } | ExprKind::Rebind { target, value } => {
                self.assignment(target, value)
            }
            ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => {
                self.operands(id);
                let result = self.operation(id);
                // `m.count += 1` does not give `m` a `count`.
                if result.likely.is_nothing()
                    && self.hir.name(target).is_none()
                    && self.traits.nothing == Constant::Null
                {
                    return result;
                }
                let stored = self.assign(target, Value::new(result.proved.types, result.likely));
                Value::new(stored.proved.types, stored.likely)
            }
            ExprKind::Unpack { ref targets, value } => {
                self.expr(value);
                for &target in targets {
                    self.place(target);
                    self.assign(target, Value::UNKNOWN);
                }
                Value::proved(Types::ARRAY)
            }
            ExprKind::Call { callee, ref args } => self.call(id, callee, args, true),
            ExprKind::New { callee, ref args, ref values } => {
                self.operands(id);
                self.new_instance(id, callee, args, values)
            }
        }
    }

    fn assignment(&mut self, target: ExprId, value: ExprId) -> Value {
        self.expr(value);
        self.note_stored_test(value);
        self.place(target);
        let stored = self.assign(target, self.value(value));
        if self.traits.statements_have_values {
            return Value::proved(Types::BOOL);
        }
        Value::new(stored.proved.types, stored.likely)
    }

    fn name(&mut self, id: ExprId, name: &NameRef) -> Value {
        let function = self.names.function(id);
        // wrench: in `on(tick)`, `tick` is the hash by which the host will call that function.
        if name.fallback == Fallback::Spelling
            && (self.names.target(id).is_none() || function.is_some())
        {
            function.into_iter().for_each(|it| self.call_from_outside(it));
            return Value::new(self.dialect.spelling(&name.text), Type::UNKNOWN);
        }
        self.named(id)
    }

    /// The value of what the resolver has found for `id`.
    pub(super) fn named(&mut self, id: ExprId) -> Value {
        let value = match self.names.target(id) {
            Some(Target::Binding(binding)) => {
                Value::new(self.proved_variable(binding), self.variable(binding))
            }
            Some(Target::Library(item)) => {
                Value::new(self.library[item].types(), self.library_value(item))
            }
            None => Value::new(Types::ANY, Type::FOREIGN),
        };
        // CovScript: a caller may have a variable of the same name.
        if self.names.is_dynamic(id) {
            return Value::new(Types::ANY, value.likely.marked(Marks::UNKNOWN));
        }
        value
    }

    fn proved_variable(&mut self, binding: BindingId) -> Fact {
        self.schedule.note_read(self.out.slots[binding]);
        let known = &self.out.bindings[binding];
        // The read itself may fail, so it has to run.
        if self.names.symbols[binding].may_be_unset { known.types.into() } else { known.clone() }
    }

    /// What `binding` is likely to hold where the walk stands.
    pub(super) fn variable(&mut self, binding: BindingId) -> Type {
        self.local(binding).unwrap_or_else(|| self.read(self.out.slots[binding]))
    }

    /// `a && b && c` is walked as one, so that each operand is tested once.
    fn logical(&mut self, whole: ExprId, op: LogicalOp) -> Value {
        let mut steps = Vec::new();
        let mut first = whole;
        while let ExprKind::Logical { op: inner, left, right } = self.hir[first].kind
            && inner == op
        {
            steps.push((first, left, right));
            first = left;
        }
        self.expr(first);
        let was_reachable = self.is_reachable;
        let start = self.locals.mark();
        let mut previous = first;
        for (step, left, right) in steps.into_iter().rev() {
            self.assume(previous, op == LogicalOp::And);
            self.expr(right);
            let value = self.logical_result(op, left, right);
            self.record(step, value);
            previous = right;
        }
        let changes = self.changes_since(start);
        self.locals.undo(start);
        self.merge(vec![changes, Vec::new()]);
        self.is_reachable = was_reachable;
        self.value(whole)
    }

    fn logical_result(&mut self, op: LogicalOp, left: ExprId, right: ExprId) -> Value {
        let deciding = op == LogicalOp::Or;
        // Melang: `name || 'none'` gives one of its operands.
        if self.traits.storage.is_read_late() {
            let kept = Types::ANY - Types::NULL.when(deciding);
            let first = self.out.shapes.restrict(self.likely(left), kept).unmarked(Marks::UNTESTED);
            let proved = self.fact(left).types | self.fact(right).types;
            return Value::new(proved, self.join(first, self.likely(right)));
        }
        let truth = |expr| self.fact(expr).constant.as_ref().map(|it| self.dialect.is_true(it));
        match truth(left).and_then(|left| if left == deciding { Some(left) } else { truth(right) })
        {
            Some(result) => Value::proved(Constant::Bool(result)),
            None => Value::proved(Types::BOOL),
        }
    }

    fn conditional(&mut self, condition: ExprId, then: ExprId, otherwise: ExprId) -> Value {
        self.expr(condition);
        let was_reachable = self.is_reachable;
        let start = self.locals.mark();
        let ways = [(true, then), (false, otherwise)].map(|(holds, branch)| {
            self.assume(condition, holds);
            self.expr(branch);
            let changes = self.changes_since(start);
            self.locals.undo(start);
            changes
        });
        self.merge(ways.into());
        self.is_reachable = was_reachable;
        let proved = self.fact(then).types | self.fact(otherwise).types;
        Value::new(proved, self.join(self.likely(then), self.likely(otherwise)))
    }

    fn empty_array(&mut self, id: ExprId) -> Value {
        let shape = self.shape_at(Site::Expr(id), Types::ARRAY, Form::Container);
        Value::new(Types::ARRAY, self.type_of(shape))
    }

    fn intrinsic(&mut self, id: ExprId, name: &str, args: &[ExprId]) -> Type {
        match (self.typing.intrinsic(name), args) {
            (Intrinsic::Last, &[.., last]) => self.likely(last),
            (Intrinsic::Choice, &[_, then, otherwise]) => {
                self.join(self.likely(then), self.likely(otherwise))
            }
            (Intrinsic::Spread, &[collection]) => self.items(self.likely(collection)),
            (Intrinsic::Array, _) => {
                let array = self.empty_array(id).likely;
                for &item in args {
                    self.store_item(array, Type::NOTHING, self.likely(item));
                }
                array
            }
            (Intrinsic::Table, _) => {
                let array = self.empty_array(id).likely;
                for &[key, item] in args.as_chunks().0 {
                    self.store_element(array, key, self.likely(item));
                }
                array
            }
            (Intrinsic::MapOfPairs, _) => {
                let shape = self.shape_at(Site::Expr(id), Types::MAP, Form::Container);
                for &pair in args {
                    let key = self.keys(self.likely(pair));
                    let item = self.items(self.likely(pair));
                    self.store_item(self.type_of(shape), key, item);
                }
                self.type_of(shape)
            }
            (Intrinsic::Object(module), &[ref key @ .., item]) => {
                let shape =
                    self.shape_at(Site::Expr(id), Types::STRUCT, Form::Object(module.into()));
                let key = key.first().map_or(Type::NOTHING, |&it| self.likely(it));
                self.store_item(self.type_of(shape), key, self.likely(item));
                self.type_of(shape)
            }
            (Intrinsic::Query, _) => Type::UNKNOWN,
            _ => {
                args.iter().for_each(|&arg| self.escape(self.likely(arg)));
                Type::UNKNOWN
            }
        }
    }
}
