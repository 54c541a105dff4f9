//! What becomes of a variable's value: who else has it, and whether anything reads it later.
//!
//! The device passes a variable or a member by reference, and a foreach gives each element by
//! reference. So what happens to a parameter or to a loop's variable can happen elsewhere too.

use std::sync::OnceLock;

use la_arena::ArenaMap;
use mote_syntax::TextRange;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub(crate) use super::paths::{Start, Verdict};
use super::{
    Notes,
    calls::{self, Calls},
    operands::{Form, form, is_of, is_plain_variable},
    paths::{Paths, Search},
};
use crate::{
    Analysis, Types,
    hir::{BinaryOp, BindingId, ExprId, ExprKind, FunctionId, StmtKind, UnaryOp},
    resolve::{Access, Resolution, SymbolKind},
};

/// How many callers up a reference is followed.
const MAX_HANDOVERS: usize = 3;

/// Of more calls or assignments, these first ones stand for all.
pub(crate) const MAX_TRIED: usize = 8;

pub(super) struct Tables {
    paths: Paths,
    calls: Calls,
    parents: ArenaMap<ExprId, ExprId>,
    accesses: ArenaMap<ExprId, Access>,
    uses: FxHashMap<BindingId, Vec<ExprId>>,
    /// For each global, [`Flows::functions_with`] each [`Use`] of it.
    users: FxHashMap<BindingId, [OnceLock<FxHashSet<FunctionId>>; 3]>,
    loop_targets: FxHashSet<ExprId>,
    /// Those of them that stand for an element, by their variable and in order.
    element_targets: FxHashMap<BindingId, Vec<ExprId>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Flows<'a> {
    analysis: &'a Analysis,
    tables: &'a Tables,
}

#[derive(Clone, Copy)]
pub(crate) enum Use {
    Read,
    Write,
    /// A write, or a store in one of its elements.
    Change,
}

/// What a name stands for besides its own variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alias {
    Argument,
    Element,
}

impl Tables {
    pub(super) fn new(analysis: &Analysis) -> Self {
        let Analysis { hir, names, .. } = analysis;
        let globals = names.scopes[Resolution::FILE].bindings.iter();
        let mut tables = Self {
            paths: Paths::new(analysis),
            calls: Calls::new(analysis),
            parents: ArenaMap::with_capacity(hir.exprs.len()),
            accesses: names.references.iter().map(|it| (it.expr, it.access)).collect(),
            uses: FxHashMap::default(),
            users: globals.map(|&it| (it, Default::default())).collect(),
            loop_targets: hir.loop_targets().collect(),
            element_targets: FxHashMap::default(),
        };
        for (id, expr) in hir.exprs.iter() {
            expr.kind.for_each_operand(|operand| _ = tables.parents.insert(operand, id));
            if let Some(binding) = names.binding(id) {
                tables.uses.entry(binding).or_default().push(id);
            }
        }
        for stmt in hir.stmts.values() {
            if let StmtKind::ForEach(it) = &stmt.kind
                && !is_of(analysis, it.collection, Types::STRING)
                && let Some(&target) = it.targets.last()
                && let Some(variable) = names.binding(target)
            {
                tables.element_targets.entry(variable).or_default().push(target);
            }
        }
        tables.element_targets.values_mut().for_each(|targets| targets.sort_unstable());
        tables
    }
}

impl<'a> Flows<'a> {
    pub(crate) fn of(analysis: &'a Analysis) -> Self {
        Self { analysis, tables: Notes::of(analysis).flows.get_or_init(|| Tables::new(analysis)) }
    }

    pub(crate) fn calls(self) -> &'a Calls {
        &self.tables.calls
    }

    pub(crate) fn search(self, start: Start, judge: impl FnMut(ExprId) -> Verdict) -> Search {
        self.tables.paths.search(start, judge)
    }

    /// Whether some path leads from `start` to `goal` and passes nothing that `stops` it.
    pub(crate) fn arrives(
        self,
        start: Start,
        goal: ExprId,
        stops: impl Fn(ExprId) -> bool,
    ) -> bool {
        let judge = |expr| match expr {
            _ if expr == goal => Verdict::Found,
            _ if stops(expr) => Verdict::Stop,
            _ => Verdict::GoOn,
        };
        self.search(start, judge).found.is_some()
    }

    /// The expression that `expr` is an operand of, parentheses aside.
    pub(crate) fn parent(self, expr: ExprId) -> Option<ExprId> {
        let parent_of = |it: &ExprId| self.tables.parents.get(*it).copied();
        std::iter::successors(parent_of(&expr), parent_of)
            .find(|&it| !matches!(self.analysis.hir[it].kind, ExprKind::Paren(_)))
    }

    /// Every place where `variable` is named.
    pub(crate) fn uses(self, variable: BindingId) -> &'a [ExprId] {
        self.tables.uses.get(&variable).map_or(&[], Vec::as_slice)
    }

    /// Those of [`Self::uses`] that are inside `range`.
    pub(crate) fn uses_in(self, variable: BindingId, range: TextRange) -> &'a [ExprId] {
        let uses = self.uses(variable);
        let before =
            |offset| uses.partition_point(|&it| self.analysis.hir[it].range.start() < offset);
        uses.get(before(range.start())..before(range.end())).unwrap_or_default()
    }

    fn access(self, expr: ExprId, variable: BindingId) -> Option<Access> {
        let names_it = self.analysis.names.binding(expr) == Some(variable);
        self.tables.accesses.get(expr).copied().filter(|_| names_it)
    }

    /// Whether `expr` is a use of `variable` that needs its value.
    pub(crate) fn reads(self, expr: ExprId, variable: BindingId) -> bool {
        let access = self.access(expr, variable);
        matches!(access, Some(Access::Read | Access::Update | Access::ReadWrite))
    }

    /// Whether `expr` is a use of `variable` that gives it a value.
    pub(crate) fn writes(self, expr: ExprId, variable: BindingId) -> bool {
        let access = self.access(expr, variable);
        matches!(access, Some(Access::Write | Access::Update | Access::ReadWrite))
    }

    /// What `=` stores in `target`.
    pub(crate) fn assigned_value(self, target: ExprId) -> Option<ExprId> {
        let hir = &self.analysis.hir;
        match hir[self.parent(target)?].kind {
            ExprKind::Assign { op: None, target: own, value }
                if hir.unwrap_parens(own) == target =>
            {
                Some(value)
            }
            _ => None,
        }
    }

    /// Whether `name` is the container in `name[i].x = 1` or `name[i]++`.
    pub(crate) fn is_stored_through(self, name: ExprId) -> bool {
        let hir = &self.analysis.hir;
        let mut place = name;
        while let Some(parent) = self.parent(place) {
            match hir[parent].kind {
                ExprKind::Index { object, .. } | ExprKind::Member { object, .. }
                    if object == place =>
                {
                    place = parent
                }
                ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => {
                    return target == place && place != name;
                }
                _ => break,
            }
        }
        false
    }

    /// The uses in the same function that can read the value which `variable` has after `at`.
    pub(crate) fn reads_after(self, variable: BindingId, at: ExprId) -> Vec<ExprId> {
        let mut found = Vec::new();
        self.search(Start::After(at), |expr| {
            if self.reads(expr, variable) {
                found.push(expr);
            }
            if self.writes(expr, variable) { Verdict::Stop } else { Verdict::GoOn }
        });
        found
    }

    /// Whether some assignment or call gives the variable `name` a value that `is_wanted`, and it
    /// can still have that when `name` is reached.
    pub(crate) fn can_hold(self, name: ExprId, is_wanted: impl Fn(ExprId) -> bool) -> bool {
        let names = &self.analysis.names;
        let Some(variable) = names.binding(name) else { return false };
        let arrives_from = |start| self.arrives(start, name, |it| self.writes(it, variable));
        let writes = self.uses(variable).iter().filter(|&&it| self.writes(it, variable));
        let mut assignments = writes.filter_map(|&it| self.parent(it)).take(MAX_TRIED);
        let is_passed = || self.passed(variable).any(|(_, arg)| is_wanted(arg));
        assignments.any(|it| is_wanted(it) && arrives_from(Start::After(it)))
            || names
                .function_around(variable)
                .is_some_and(|it| is_passed() && arrives_from(Start::Of(it)))
    }

    pub(crate) fn is_global(self, variable: BindingId) -> bool {
        self.analysis.names.symbols[variable].scope == Resolution::FILE
    }

    /// Whether `expr` is `variable` in `variable = x` or in `variable[i].y += x`.
    pub(crate) fn changes(self, expr: ExprId, variable: BindingId) -> bool {
        self.writes(expr, variable) || self.reads(expr, variable) && self.is_stored_through(expr)
    }

    /// The functions that use the global `variable` in that way, or that lead to one that does.
    pub(crate) fn functions_with(self, variable: BindingId, way: Use) -> &'a FxHashSet<FunctionId> {
        static NONE: FxHashSet<FunctionId> = FxHashSet::with_hasher(FxBuildHasher);
        let Some(known) = self.tables.users.get(&variable) else { return &NONE };
        known[way as usize].get_or_init(|| {
            let hir = &self.analysis.hir;
            let uses = self.uses(variable).iter().filter(|&&it| match way {
                Use::Read => self.reads(it, variable),
                Use::Write => self.writes(it, variable),
                Use::Change => self.changes(it, variable),
            });
            let functions = uses.filter_map(|&it| hir.function_at(hir[it].range));
            self.calls().with_callers(functions.collect())
        })
    }

    pub(crate) fn calls_one_of(self, expr: ExprId, functions: &FxHashSet<FunctionId>) -> bool {
        calls::callee(self.analysis, expr).is_some_and(|it| functions.contains(&it))
    }

    /// Whether the value that `variable` has after `at` can be read.
    pub(crate) fn is_read_after(self, variable: BindingId, at: ExprId) -> bool {
        let Analysis { hir, names, .. } = self.analysis;
        let readers = self.functions_with(variable, Use::Read);
        let search = self.search(Start::After(at), |expr| {
            if self.reads(expr, variable) || self.calls_one_of(expr, readers) {
                Verdict::Found
            } else if self.writes(expr, variable) {
                Verdict::Stop
            } else {
                Verdict::GoOn
            }
        });
        let outlives_function = match hir.function_at(hir[at].range) {
            // After the top level, the host calls the functions that the script does not.
            None => readers.iter().any(|&it| self.calls().of(it).is_empty()),
            Some(_) => self.is_global(variable) || names.is_member(variable),
        };
        search.found.is_some() || search.has_ended && outlives_function
    }

    /// Whether the script can notice that the device has changed `place` at `at`.
    pub(crate) fn notices_change(self, place: ExprId, at: ExprId) -> bool {
        self.notices(place, at, MAX_HANDOVERS)
    }

    fn notices(self, place: ExprId, at: ExprId, handovers: usize) -> bool {
        let place = self.analysis.hir.unwrap_parens(place);
        let Some(variable) = self.analysis.names.binding(place) else { return true };
        self.is_read_after(variable, at)
            || match self.alias(place) {
                Some(Alias::Element) => true,
                Some(Alias::Argument) => handovers > 0 && self.caller_notices(variable, handovers),
                None => false,
            }
    }

    /// Whether some caller can notice that what it has passed for `parameter` has changed.
    pub(crate) fn callers_notice_change(self, parameter: BindingId) -> bool {
        self.caller_notices(parameter, MAX_HANDOVERS)
    }

    fn caller_notices(self, parameter: BindingId, handovers: usize) -> bool {
        let mut places = self.places_passed(parameter).take(MAX_TRIED);
        places.any(|(call, arg)| {
            self.is_left_to_host(arg, call) || self.notices(arg, call, handovers - 1)
        })
    }

    /// Whether `place` is a global that keeps the value it has after `at`, for the host to read.
    pub(crate) fn is_left_to_host(self, place: ExprId, at: ExprId) -> bool {
        let Analysis { hir, names, .. } = self.analysis;
        let Some(variable) = names.binding(hir.unwrap_parens(place)) else { return false };
        let is_written =
            |it| if self.writes(it, variable) { Verdict::Found } else { Verdict::GoOn };
        self.is_global(variable) && self.search(Start::After(at), is_written).found.is_none()
    }

    /// Each call that passes something for `parameter`, with that argument.
    pub(crate) fn passed(self, parameter: BindingId) -> impl Iterator<Item = (ExprId, ExprId)> {
        let Analysis { hir, names, .. } = self.analysis;
        let function = names.function_around(parameter);
        let position =
            function.and_then(|it| hir[it].params.iter().position(|&it| it == parameter));
        let calls = function.map_or(&[][..], |it| self.calls().of(it));
        calls.iter().filter_map(move |call| {
            Some((call.expr, *calls::arguments(self.analysis, call.expr).get(position?)?))
        })
    }

    /// Those of [`Self::passed`] that go by reference.
    pub(crate) fn places_passed(
        self,
        parameter: BindingId,
    ) -> impl Iterator<Item = (ExprId, ExprId)> {
        self.passed(parameter).filter(move |&(_, arg)| self.is_passed_by_reference(arg))
    }

    /// `f(a[i])` gets a copy, but `f(table.key)` does not.
    pub(crate) fn is_passed_by_reference(self, arg: ExprId) -> bool {
        let hir = &self.analysis.hir;
        let is_index = matches!(hir[hir.unwrap_parens(arg)].kind, ExprKind::Index { .. });
        !is_index && form(self.analysis, arg) != Form::Value
    }

    /// What the variable that `name` names may stand for when `name` is reached.
    pub(crate) fn alias(self, name: ExprId) -> Option<Alias> {
        let names = &self.analysis.names;
        let variable = names.binding(name)?;
        let arrives_from = |start| self.arrives(start, name, |it| self.unties(it, variable));
        let loops = self.tables.element_targets.get(&variable).map_or(&[][..], Vec::as_slice);
        let nearest = loops[..loops.partition_point(|&it| it < name)].iter().rev();
        if nearest.take(MAX_TRIED).any(|&it| arrives_from(Start::After(it))) {
            return Some(Alias::Element);
        }
        let is_given_a_place = names.symbols[variable].kind == SymbolKind::Parameter
            && self.places_passed(variable).next().is_some();
        let function = names.function_around(variable).filter(|_| is_given_a_place)?;
        arrives_from(Start::Of(function)).then_some(Alias::Argument)
    }

    /// Whether `expr` is a write that replaces the reference in `variable`, rather than going
    /// through it. The device has such instructions for `p = 1` and `p = a + 1`, but not for `p = a + b`.
    pub(crate) fn unties(self, expr: ExprId, variable: BindingId) -> bool {
        let (analysis, hir) = (self.analysis, &self.analysis.hir);
        if !self.writes(expr, variable) {
            return false;
        }
        let is_statement = self.parent(expr).is_some_and(|it| self.parent(it).is_none());
        let Some(value) = self.assigned_value(expr).filter(|_| is_statement) else {
            return self.tables.loop_targets.contains(&expr);
        };
        let is_number = |it: ExprId| {
            let is_word = matches!(hir[it].kind, ExprKind::Literal(_) | ExprKind::Name(_));
            is_word && !is_plain_variable(analysis, it) && is_of(analysis, it, Types::NUMBER)
        };
        let value = hir.unwrap_parens(value);
        match hir[value].kind {
            ExprKind::Unary { op: UnaryOp::Negate, operand } => is_number(operand),
            ExprKind::Binary { op: BinaryOp::Multiply, .. } => true,
            ExprKind::Binary {
                op: BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Divide,
                left,
                right,
            } => !is_plain_variable(analysis, left) || !is_plain_variable(analysis, right),
            _ => is_number(value),
        }
    }
}
