//! Uses that work for most of the values that reach them, but not for all.

use mote_syntax::TextRange;
use rustc_hash::FxHashMap;

use super::{Certainty, Failure, Judge, steering::Steering};
use crate::{
    Constant, Types,
    hir::{BindingId, ExprId, ExprKind, FunctionId},
    infer::demands::Demand,
    resolve::{Access, SymbolKind},
    types::Marks,
};

/// The variables that start as null and are assigned to in just one function, with the first such place.
pub(super) type LateStarters = FxHashMap<BindingId, Option<(Option<FunctionId>, TextRange)>>;

impl Judge<'_> {
    /// Whether `expr` is a result that is sometimes null, and that nothing has tested.
    pub(super) fn is_untested(self, expr: ExprId) -> bool {
        let likely = self.inference.types[expr];
        likely.marks.contains(Marks::UNTESTED)
            && likely.kinds.contains(Types::NULL)
            && likely.all_kinds() != Some(Types::NULL)
    }

    /// The kinds of a field that is a number in some records and a string in others, for no reason that is seen.
    pub(super) fn mixed_kinds(self, expr: ExprId, steering: &Steering<'_>) -> Types {
        let ExprKind::Member { object, .. } = self.script.hir[expr].kind else {
            return Types::empty();
        };
        let kinds = self.inference.types[expr].all_kinds().unwrap_or(Types::empty());
        let is_mixed = kinds.intersects(Types::NUMBER) && kinds - Types::NUMBER == Types::STRING;
        let object = self.inference.types[object];
        let is_record = object.kinds == Types::MAP
            && !self.inference.lookup(self.script.environment).is_open(object);
        kinds.when(is_mixed && is_record && !steering.is_tagged(object))
    }

    pub(super) fn late_starters(self) -> LateStarters {
        let Self { script, inference } = self;
        let mut found = LateStarters::default();
        // CovScript, Melang and an earlier entry in the REPL can assign to a variable without naming it.
        if script.environment.traits().has_cells || script.environment.shares_globals {
            return found;
        }
        for reference in script.names.references.iter().filter(|it| it.access != Access::Read) {
            let Some(binding) = script.names.binding(reference.expr) else { continue };
            let starts_null = match inference.initializers.get(binding) {
                Some(&value) => inference.exprs[value].constant == Some(Constant::Null),
                None => {
                    script.names.symbols[binding].kind == SymbolKind::Variable
                        && script.environment.traits().blocks_open_scopes
                }
            };
            if starts_null {
                let function = script.names.scopes[reference.scope].function;
                let first = found
                    .entry(binding)
                    .or_insert(Some((function, script.hir[reference.expr].range)));
                first.take_if(|it| it.0 != function);
            }
        }
        found
    }

    /// `let last = null; for (let t in ts) { print(t - last); last = t; }`
    fn is_null_at_first(
        self,
        expr: ExprId,
        starters: &LateStarters,
        steering: &Steering<'_>,
    ) -> bool {
        let Some(binding) = self.script.names.binding(expr) else { return false };
        let Some(&Some((function, first_write))) = starters.get(&binding) else { return false };
        let usage = self.script.hir[expr].range;
        let names = self.script.names;
        let declared = names.symbols[binding].declaration.end();
        let start = function.map_or(declared, |it| declared.max(self.script.hir[it].range.start()));
        let is_in_same_function = function.map_or_else(
            || !self.script.hir.functions.values().any(|it| it.range.contains_range(usage)),
            |it| self.script.hir[it].range.contains_range(usage),
        );
        self.inference.types[expr].kinds.contains(Types::NULL)
            && start <= usage.start()
            && usage.end() <= first_write.start()
            && !steering.has_condition_between(start, usage.start())
            && is_in_same_function
    }

    pub(super) fn sometimes(
        self,
        demand: Demand<'_>,
        operand: ExprId,
        starters: &LateStarters,
        steering: &Steering<'_>,
    ) -> Option<Failure> {
        let fails_for = |kinds| self.supposing(demand, operand, kinds).is_some();
        let is_mixed = self.inference.types[operand].all_kinds() != Some(Types::NULL);
        let (certainty, problem) = if self.is_untested(operand) && fails_for(Types::NULL) {
            (Certainty::IfNull, format!("may be {}", self.null()))
        } else if is_mixed
            && self.is_null_at_first(operand, starters, steering)
            && fails_for(Types::NULL)
        {
            (Certainty::IfNull, format!("is still {} the first time", self.null()))
        } else {
            let kind = self.mixed_kinds(operand, steering).iter().find(|&it| fails_for(it))?;
            let kind = self.script.environment.dialect().describe(kind);
            (Certainty::Likely, format!("is {kind} in some records"))
        };
        let message = format!("{} {problem}, and then this fails", self.quote(operand));
        Some(Failure {
            range: self.script.hir[operand].range,
            ..self.failure(demand, certainty, message)
        })
    }
}
