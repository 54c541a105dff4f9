//! Which of a script's functions calls which. wrench has no function values, so all calls are known.

use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis,
    hir::{ExprId, ExprKind, FunctionId},
};

/// A call or a `new` of one of the script's own functions.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    pub(crate) expr: ExprId,
    /// `None` at the top level.
    pub(crate) caller: Option<FunctionId>,
    pub(crate) callee: FunctionId,
}

pub(crate) struct Calls {
    /// In the order of the HIR.
    pub(crate) all: Vec<Call>,
    by_callee: FxHashMap<FunctionId, Vec<Call>>,
}

pub(crate) fn callee(analysis: &Analysis, call: ExprId) -> Option<FunctionId> {
    match analysis.hir[call].kind {
        ExprKind::Call { callee, .. } | ExprKind::New { callee, .. } => {
            analysis.names.function(callee)
        }
        _ => None,
    }
}

/// Whether `expr` is a call such as `f()`, and not `math::f()`.
pub(crate) fn is_by_plain_name(Analysis { hir, .. }: &Analysis, expr: ExprId) -> bool {
    let ExprKind::Call { callee, .. } = hir[expr].kind else { return false };
    hir.name(callee).is_some_and(|it| !it.text.contains("::"))
}

pub(crate) fn arguments(analysis: &Analysis, call: ExprId) -> &[ExprId] {
    match &analysis.hir[call].kind {
        ExprKind::Call { args, .. } | ExprKind::New { args, .. } => args,
        _ => &[],
    }
}

impl Calls {
    pub(crate) fn new(analysis: &Analysis) -> Self {
        let hir = &analysis.hir;
        let mut calls = Self { all: Vec::new(), by_callee: FxHashMap::default() };
        for (expr, it) in hir.exprs.iter() {
            if let Some(callee) = callee(analysis, expr) {
                let call = Call { expr, caller: hir.function_at(it.range), callee };
                calls.all.push(call);
                calls.by_callee.entry(callee).or_default().push(call);
            }
        }
        calls
    }

    pub(crate) fn of(&self, callee: FunctionId) -> &[Call] {
        self.by_callee.get(&callee).map_or(&[], Vec::as_slice)
    }

    /// `functions`, and all that lead to one of them.
    pub(crate) fn with_callers(&self, mut functions: Vec<FunctionId>) -> FxHashSet<FunctionId> {
        let mut found = FxHashSet::default();
        while let Some(function) = functions.pop() {
            if found.insert(function) {
                functions.extend(self.of(function).iter().filter_map(|it| it.caller));
            }
        }
        found
    }

    /// The functions that call or are called, those that lead to each other in one circle, callees first.
    pub(crate) fn circles(&self) -> Vec<Vec<FunctionId>> {
        let mut graph = DiGraphMap::<_, ()>::new();
        for call in &self.all {
            graph.add_node(call.callee);
            if let Some(caller) = call.caller {
                graph.add_edge(caller, call.callee, ());
            }
        }
        kosaraju_scc(&graph)
    }

    /// The calls that can lead back to the function that makes them.
    pub(crate) fn recursive(&self) -> impl Iterator<Item = &Call> {
        let mut circle_of = FxHashMap::default();
        for (circle, functions) in self.circles().into_iter().enumerate() {
            circle_of.extend(functions.into_iter().map(|function| (function, circle)));
        }
        self.all.iter().filter(move |call| {
            call.caller.is_some_and(|caller| circle_of[&caller] == circle_of[&call.callee])
        })
    }
}
