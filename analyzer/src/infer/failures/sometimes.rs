//! Uses that work for most of the values that reach them, but not for all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Certainty, Failure, Judge, steering::Steering};
use crate::{
    Constant, Types,
    hir::{BindingId, ExprId, ExprKind},
    infer::{Script, demands::Demand},
    resolve::{Access, Reference, SymbolKind},
    types::Marks,
};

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

    /// The reads of variables that must still be null the first time, as `last` is in
    /// `let last = null; for (let t in ts) { print(t - last); last = t; }`.
    pub(super) fn early_reads(self, steering: &Steering<'_>) -> FxHashSet<ExprId> {
        let Self { script: Script { hir, names, environment, .. }, inference } = self;
        // CovScript, Melang and an earlier entry in the REPL can assign to a variable without naming it.
        if environment.traits().storage.has_cells() || environment.shares_globals {
            return FxHashSet::default();
        }
        let starts_null = |binding: BindingId| match inference.initializers.get(binding) {
            Some(&value) => inference.exprs[value].constant == Some(Constant::Null),
            None => {
                names.symbols[binding].kind == SymbolKind::Variable
                    && environment.traits().scoping.opens_blocks()
            }
        };
        let uses = || {
            let bound =
                names.references.iter().filter_map(|it| Some((it, names.binding(it.expr)?)));
            bound.filter(|&(_, binding)| starts_null(binding))
        };
        // The first assignment, unless some other function has one too.
        let mut first_writes = FxHashMap::default();
        for (write, binding) in uses().filter(|it| it.0.access != Access::Read) {
            let function = names.scopes[write.scope].function;
            let first =
                first_writes.entry(binding).or_insert(Some((function, hir[write.expr].range)));
            first.take_if(|it| it.0 != function);
        }
        let is_early = |&(read, binding): &(&Reference, BindingId)| {
            let Some(&Some((function, write))) = first_writes.get(&binding) else { return false };
            let declared = names.symbols[binding].declaration.end();
            let start = function.map_or(declared, |it| declared.max(hir[it].range.start()));
            let usage = hir[read.expr].range;
            names.scopes[read.scope].function == function
                && usage.start() <= write.start()
                && !steering.has_condition_between(start, usage.start())
        };
        uses().filter(is_early).map(|it| it.0.expr).collect()
    }

    pub(super) fn sometimes(
        self,
        demand: Demand<'_>,
        operand: ExprId,
        early_reads: &FxHashSet<ExprId>,
        steering: &Steering<'_>,
    ) -> Option<Failure> {
        let fails_for = |kinds| self.supposing(demand, operand, kinds).is_some();
        let kinds = self.inference.types[operand].kinds;
        let is_sometimes_null = kinds.contains(Types::NULL)
            && self.inference.types[operand].all_kinds() != Some(Types::NULL);
        let (certainty, problem) = if self.is_untested(operand) && fails_for(Types::NULL) {
            (Certainty::IfNull, format!("may be {}", self.null()))
        } else if is_sometimes_null && early_reads.contains(&operand) && fails_for(Types::NULL) {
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
