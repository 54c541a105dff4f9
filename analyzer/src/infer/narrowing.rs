//! What a test says about the values that it looks at.

use mote_syntax::recurse;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Inferrer;
use crate::{
    Constant, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind, LogicalOp, UnaryOp},
    types::{Form, Marks, ShapeId, Type},
};

/// Longer text is not looked for a second time.
const MAX_PATH_BYTES: usize = 200;

/// The members, elements and calls that some test has looked at, by their text. Unlike variables,
/// they are not narrowed; they are only no longer complained about.
#[derive(Default)]
pub(super) struct TestedPaths<'a> {
    questions: FxHashMap<&'a str, Question>,
    /// The objects whose state a condition has asked about: `queue` in `queue.size() > 0`.
    objects: FxHashSet<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Question {
    IsNull,
    Type,
}

/// What is learnt about a value.
#[derive(Clone, Copy)]
enum Finding {
    /// It is one of these values, whatever it was thought to be.
    Is(Type),
    IsNot(Types),
    /// It equals a constant, which in most languages leaves it one of these kinds.
    Equals(Types),
    /// It has been asked, but the answer is not known here.
    Asked(Question),
}

impl Finding {
    fn of_kinds(kinds: Types, holds: Option<bool>) -> Self {
        match holds {
            Some(true) => Self::Is(kinds.into()),
            Some(false) => Self::IsNot(kinds),
            None if kinds == Types::NULL => Self::Asked(Question::IsNull),
            None => Self::Asked(Question::Type),
        }
    }

    fn question(self) -> Question {
        match self {
            Self::Is(Type { kinds: Types::NULL, .. })
            | Self::IsNot(Types::NULL)
            | Self::Equals(_) => Question::IsNull,
            Self::Is(_) | Self::IsNot(_) => Question::Type,
            Self::Asked(question) => question,
        }
    }
}

impl<'a> Inferrer<'a> {
    pub(super) fn assume(&mut self, condition: ExprId, holds: bool) {
        self.test(condition, Some(holds));
    }

    /// Notes that `condition` has been tested, to whatever effect.
    pub(super) fn note_test(&mut self, condition: ExprId) {
        self.test(condition, None);
    }

    /// `const ready = port != null;` and `switch (type(v))` guard code in ways that are not followed.
    pub(super) fn note_stored_test(&mut self, value: ExprId) {
        let value = self.hir.unwrap_parens(value);
        if let Some(subject) = self.type_query(value) {
            self.learn(subject, Finding::Asked(Question::Type));
        } else if self.fact(value).types == Types::BOOL && self.hir.name(value).is_none() {
            self.note_test(value);
        }
    }

    /// Notes that a null in the variable `expr` would have shown by now, so that it is reported once.
    pub(super) fn note_handled(&mut self, expr: ExprId) {
        if self.likely(expr).marks.contains(Marks::UNTESTED) && self.hir.name(expr).is_some() {
            self.learn(expr, Finding::Asked(Question::IsNull));
        }
    }

    fn test(&mut self, condition: ExprId, holds: Option<bool>) {
        self.schedule.spend(1);
        if self.schedule.is_spent() {
            return;
        }
        let condition = self.hir.unwrap_parens(condition);
        self.note_asked_object(condition);
        if let ExprKind::Binary { left, .. } = self.hir[condition].kind {
            self.note_asked_object(left);
        }
        match self.hir[condition].kind {
            ExprKind::Unary { op: UnaryOp::Not, operand } => {
                recurse(|| self.test(operand, holds.map(|it| !it)));
            }
            ExprKind::Logical { op, left, right } => {
                self.test_both(left, right, op == LogicalOp::And, holds);
            }
            ExprKind::Binary { op: op @ (BinaryOp::EagerAnd | BinaryOp::EagerOr), left, right } => {
                self.test_both(left, right, op == BinaryOp::EagerAnd, holds);
            }
            ExprKind::Binary { op: op @ (BinaryOp::Equal | BinaryOp::NotEqual), left, right } => {
                let are_equal = holds.map(|it| it == (op == BinaryOp::Equal));
                self.compare(left, right, are_equal);
                self.compare(right, left, are_equal);
            }
            ExprKind::Call { ref args, .. } => {
                self.predicate(condition, args, holds);
                self.learn(condition, Finding::Asked(Question::IsNull));
            }
            _ if holds == Some(true) => self.learn(condition, Finding::IsNot(Types::NULL)),
            _ => self.learn(condition, Finding::Asked(Question::IsNull)),
        }
    }

    /// The text of `object` in `object.name` or `object.name()`.
    fn object_of(&self, mut expr: ExprId) -> Option<&'a str> {
        if let ExprKind::Call { callee, .. } = self.hir[expr].kind {
            expr = callee;
        }
        let ExprKind::Member { object, .. } = self.hir[expr].kind else { return None };
        Some(&self.script.text[self.hir[object].range]).filter(|it| it.len() <= MAX_PATH_BYTES)
    }

    fn note_asked_object(&mut self, expr: ExprId) {
        self.tested.objects.extend(self.object_of(expr));
    }

    /// Whether the caller has other means to know if `call`, which takes no argument, gives null.
    /// After `queue.size() > 0` it knows of `queue.take()`, and in a `catch` of `last_error()`.
    pub(super) fn knows_state_for(&self, call: ExprId) -> bool {
        self.is_in_handler
            || self.object_of(call).is_some_and(|it| self.tested.objects.contains(it))
    }

    /// Both sides are known to be `decisive` if the whole is.
    fn test_both(&mut self, left: ExprId, right: ExprId, decisive: bool, holds: Option<bool>) {
        let each = holds.filter(|&it| it == decisive);
        recurse(|| self.test(left, each));
        recurse(|| self.test(right, each));
    }

    fn compare(&mut self, side: ExprId, other: ExprId, are_equal: Option<bool>) {
        let constant = self.fact(other).constant.clone();
        if let Some(subject) = self.type_query(side) {
            let named = constant.and_then(|it| self.typing.kinds_named(&it));
            let finding = match (named, self.type_query(other)) {
                (Some(kinds), _) => Finding::of_kinds(kinds, are_equal),
                (_, Some(ty)) => self.is_instance(ty, are_equal),
                _ => Finding::Asked(Question::Type),
            };
            return self.learn(subject, finding);
        }
        match constant {
            Some(Constant::Null) => self.learn(side, Finding::of_kinds(Types::NULL, are_equal)),
            // `is_text(v) == true`
            Some(Constant::Bool(_)) => recurse(|| self.note_test(side)),
            Some(constant) if are_equal == Some(true) => {
                let is_number = constant.number().is_some();
                let kinds = if is_number { Types::NUMBER | Types::BOOL } else { constant.types() };
                self.learn(side, Finding::Equals(kinds));
            }
            _ => {}
        }
    }

    /// CovScript: `typeid v == typeid node`, where `ty` is `node`.
    fn is_instance(&mut self, ty: ExprId, holds: Option<bool>) -> Finding {
        let names_type =
            |it: ShapeId| matches!(self.out.shapes[it].form, Form::Type(_) | Form::Library(_));
        let is_type = matches!(self.out.shapes.of(self.likely(ty))[..], [only] if names_type(only));
        let instance = if is_type { self.instance(ty, ty) } else { Type::UNKNOWN };
        match (instance.all_kinds(), holds) {
            (Some(Types::STRUCT), Some(true)) => Finding::Is(instance),
            (Some(Types::STRUCT) | None, _) => Finding::Asked(Question::Type),
            (Some(kinds), _) => Finding::of_kinds(kinds, holds),
        }
    }

    fn predicate(&mut self, call: ExprId, args: &[ExprId], holds: Option<bool>) {
        let function = self.library_function(call);
        if let Some(kinds) = function.and_then(|it| self.typing.kinds_tested_by(&it.name))
            && let &[subject] = args
        {
            return self.learn(subject, Finding::of_kinds(kinds, holds));
        }
        for &arg in args {
            match self.type_query(arg) {
                Some(subject) => self.learn(subject, Finding::Asked(Question::Type)),
                // The script's own `is_text(v)` may ask anything.
                None if function.is_none_or(|it| !it.is_built_in) => {
                    self.learn(arg, Finding::Asked(Question::Type));
                }
                None => {}
            }
        }
    }

    /// The value whose type `expr` gives: `v` in `type(v)`.
    fn type_query(&self, expr: ExprId) -> Option<ExprId> {
        let expr = self.hir.unwrap_parens(expr);
        let (operation, args) = match &self.hir[expr].kind {
            ExprKind::Intrinsic { name, args, .. } => (*name, args),
            ExprKind::Call { args, .. } => (self.library_function(expr)?.name.as_str(), args),
            _ => return None,
        };
        args.first().copied().filter(|_| self.typing.gives_type(operation))
    }

    fn learn(&mut self, subject: ExprId, finding: Finding) {
        let mut subject = self.hir.unwrap_parens(subject);
        // `(line = input()) != null`
        if let ExprKind::Assign { target, .. } = self.hir[subject].kind {
            subject = self.hir.unwrap_parens(target);
        }
        if let Some(binding) = self.names.binding(subject) {
            let narrowed = self.narrow(binding, finding);
            self.set_local(binding, Some(narrowed));
        } else if let Some(path) = self.path(subject) {
            if let ExprKind::Member { name, .. } = &self.hir[subject].kind
                && !matches!(finding, Finding::Equals(_))
            {
                self.out.tested_members.insert(name.text.clone());
            }
            let known = self.tested.questions.entry(path).or_insert(Question::IsNull);
            *known = finding.question().max(*known);
        }
    }

    fn narrow(&mut self, binding: BindingId, finding: Finding) -> Type {
        const RULED_OUT: Type = Type::NOTHING.marked(Marks::GUARDED);
        let before = self.variable(binding).unmarked(Marks::UNTESTED);
        let after = match finding {
            // A call may have given it a value since: `if (port == null) { open(); port.send(); }`
            Finding::Is(Type { kinds: Types::NULL, .. }) if !self.is_followed(binding) => {
                if before.kinds.contains(Types::NULL) || before.is_unknown() {
                    before
                } else {
                    RULED_OUT
                }
            }
            Finding::Is(ty) if !self.out.shapes.of(ty).is_empty() => ty,
            Finding::Is(ty) => {
                let seen = self.out.shapes.restrict(before, ty.kinds).unmarked(Marks::UNKNOWN);
                let unseen = ty.marked(before.marks & Marks::FOREIGN);
                if before.is_unknown() { self.join(seen, unseen) } else { seen }
            }
            Finding::IsNot(kinds) => self.out.shapes.restrict(before, Types::ANY - kinds),
            Finding::Equals(kinds) if before.kinds.intersects(kinds) => {
                self.out.shapes.restrict(before, Types::ANY - Types::NULL)
            }
            Finding::Asked(Question::IsNull) if before.kinds != Types::NULL => before,
            Finding::Equals(_) | Finding::Asked(_) => before.marked(Marks::GUARDED),
        };
        if after.is_nothing() { RULED_OUT } else { after }
    }

    /// What a test of `expr` is remembered by.
    fn path(&self, expr: ExprId) -> Option<&'a str> {
        let range = match &self.hir[expr].kind {
            ExprKind::Member { name, .. } => name.range,
            &ExprKind::Index { object, .. } => self.hir[object].range,
            ExprKind::Call { .. } | ExprKind::Unary { op: UnaryOp::Dereference, .. } => {
                self.hir[expr].range
            }
            _ => return None,
        };
        Some(&self.script.text[range]).filter(|it| it.len() <= MAX_PATH_BYTES)
    }

    /// `ty`, the type of a member, an element or a call, in view of the tests of the same text.
    pub(super) fn after_tests(&self, expr: ExprId, ty: Type) -> Type {
        if self.tested.questions.is_empty() {
            return ty;
        }
        match self.path(expr).and_then(|it| self.tested.questions.get(it)) {
            None => ty,
            Some(Question::IsNull) if ty.kinds != Types::NULL => ty.unmarked(Marks::UNTESTED),
            Some(_) => ty.unmarked(Marks::UNTESTED).marked(Marks::GUARDED),
        }
    }
}
