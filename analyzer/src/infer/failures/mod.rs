//! The demands that a script's values do not meet, and how sure that is.

mod arguments;
mod sometimes;
mod steering;

use mote_syntax::TextRange;

use self::{arguments::Parameters, steering::Steering};
use super::{
    Fact, Inference, Script,
    demands::{self, Demand},
};
use crate::{
    Types,
    hir::{BindingId, ExprId},
    resolve::SymbolKind,
    types::Marks,
};

#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) certainty: Certainty,
    pub(crate) kind: FailureKind,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    /// Another place that explains it.
    pub(crate) related: Option<(TextRange, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Certainty {
    /// It must fail if it is reached.
    Proved,
    /// It fails for every value that is seen to reach it.
    Likely,
    /// It fails if a result is null, which nothing has tested.
    IfNull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FailureKind {
    Operation,
    /// A value does not fit a declared type, which may be that of a variable in the script.
    Store(Option<BindingId>),
}

#[derive(Clone, Copy)]
struct Judge<'a> {
    script: Script<'a>,
    inference: &'a Inference,
}

pub(super) fn find(script: Script<'_>, inference: &Inference) -> Vec<Failure> {
    let judge = Judge { script, inference };
    let steering = Steering::new(judge);
    let early_reads = judge.early_reads(&steering);
    let mut parameters = Parameters::new(judge, &steering);
    let mut failures = Vec::new();
    demands::for_each(script, inference, |demand, is_certain| {
        let operands = demand.operands(script);
        let never_runs =
            |&it: &ExprId| inference.exprs[it].types.is_empty() || inference.is_guarded(it);
        if operands.iter().any(never_runs) {
            return;
        }
        let failure = judge.outright(demand, &operands, is_certain);
        let sometimes = |&it: &ExprId| judge.sometimes(demand, it, &early_reads, &steering);
        match failure.or_else(|| operands.iter().find_map(sometimes)) {
            Some(failure) => failures.push(parameters.explained(failure, &operands)),
            None => parameters.note(demand, &operands),
        }
    });
    failures.extend(parameters.wrong_arguments());
    failures
}

impl Judge<'_> {
    /// What `expr` is if the likely is taken for proved.
    fn likely_fact(self, expr: ExprId) -> Fact {
        let proved = &self.inference.exprs[expr];
        let likely = self.inference.types[expr];
        // CovScript and Melang: `var out = null; read(out)` is filled in by another name.
        let may_be_filled = self.script.environment.traits().storage.has_cells()
            && likely.kinds == Types::NULL
            && !likely.marks.contains(Marks::UNTESTED);
        match likely.all_kinds() {
            Some(kinds) if proved.constant.is_none() && !may_be_filled => kinds.into(),
            _ => proved.clone(),
        }
    }

    /// Why `demand` fails if `operand` has one of `kinds`.
    fn supposing(self, demand: Demand<'_>, operand: ExprId, kinds: Types) -> Option<String> {
        let fact = |it| if it == operand { kinds.into() } else { self.likely_fact(it) };
        demand.check(self.script, &fact).err()
    }

    fn failure(self, demand: Demand<'_>, certainty: Certainty, message: String) -> Failure {
        let range = demand.range(self.script.hir);
        Failure { certainty, kind: demand.kind(), range, message, related: None }
    }

    fn outright(
        self,
        demand: Demand<'_>,
        operands: &[ExprId],
        is_certain: bool,
    ) -> Option<Failure> {
        if matches!(demand, Demand::Member { .. }) {
            return None;
        }
        let proved = |it| self.inference.exprs[it].clone();
        if let Err(message) = demand.check(self.script, &proved) {
            let certainty = if is_certain { Certainty::Proved } else { Certainty::Likely };
            return Some(self.failure(demand, certainty, message));
        }
        if operands.iter().all(|&it| self.likely_fact(it).types == self.inference.exprs[it].types) {
            return None;
        }
        let message = demand.check(self.script, &|it| self.likely_fact(it)).err()?;
        Some(self.failure(demand, Certainty::Likely, message))
    }

    /// The parameter that `expr` is, if that always holds its argument.
    fn parameter(self, expr: ExprId) -> Option<BindingId> {
        let binding = self.script.names.binding(self.script.hir.unwrap_parens(expr))?;
        let is_parameter = self.script.names.symbols[binding].kind == SymbolKind::Parameter;
        (is_parameter && !self.inference.is_written(binding)).then_some(binding)
    }

    fn null(self) -> &'static str {
        self.script.environment.dialect().type_name(Types::NULL)
    }

    /// `expr` as a message names it.
    fn quote(self, expr: ExprId) -> String {
        const MAX_BYTES: usize = 40;
        match &self.script.text[self.script.hir[expr].range] {
            text if text.len() <= MAX_BYTES && !text.contains('\n') => format!("`{text}`"),
            _ => "this value".to_owned(),
        }
    }
}
