//! Who calls whom.

use mote_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::Definition;
use crate::{
    Analysis,
    hir::{BindingId, ExprKind, FunctionId},
    infer::Callee,
    resolve::Target,
};

/// A function that has a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Callable {
    pub name: String,
    pub range: TextRange,
    pub name_range: TextRange,
}

/// All the calls from one function to another.
#[derive(Debug)]
pub struct Calls {
    /// `None` for the top level.
    pub caller: Option<Callable>,
    pub callee: Callable,
    /// The callee's name in each call.
    pub ranges: Vec<TextRange>,
}

impl Analysis {
    /// The function named at `offset`.
    pub fn callable_at(&self, offset: TextSize) -> Option<Callable> {
        let Definition::Name(Target::Binding(binding)) = self.occurrence_at(offset)?.definition
        else {
            return None;
        };
        self.function_of(binding).map(|_| self.callable(binding))
    }

    fn callable(&self, binding: BindingId) -> Callable {
        let name = &self.hir[binding].name;
        Callable {
            name: name.text.to_string(),
            range: self.names.symbols[binding].declaration,
            name_range: name.range,
        }
    }

    /// Every call between named functions. One in a function expression counts for the function around it.
    pub fn calls(&self) -> Vec<Calls> {
        let Self { hir, names, .. } = self;
        let named: FxHashMap<FunctionId, _> =
            names.symbols.iter().filter_map(|(it, _)| Some((self.function_of(it)?, it))).collect();
        let scopes: FxHashMap<_, _> =
            names.references.iter().map(|it| (it.expr, it.scope)).collect();
        let mut sites: Vec<_> = (self.inference.callees.iter())
            .filter_map(|(call, known)| {
                let (
                    Callee::Function(function),
                    &ExprKind::Call { callee, .. } | &ExprKind::New { callee, .. },
                ) = (known, &hir[call].kind)
                else {
                    return None;
                };
                let callee = hir.unwrap_parens(callee);
                let mut around = names
                    .scope_chain(*scopes.get(&callee)?)
                    .filter_map(|it| names.scopes[it].function);
                Some((
                    around.find_map(|it| named.get(&it).copied()),
                    *named.get(function)?,
                    hir[callee].range,
                ))
            })
            .collect();
        sites.sort_by_key(|&(caller, callee, range)| (caller, callee, range.start()));
        let pairs = sites.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
        pairs
            .map(|pair| Calls {
                caller: pair[0].0.map(|it| self.callable(it)),
                callee: self.callable(pair[0].1),
                ranges: pair.iter().map(|it| it.2).collect(),
            })
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::analyse;

    #[test]
    fn calls_are_grouped_by_caller_and_callee() {
        let (analysis, cursor) = analyse(
            "fn a() { b(); print(fn () { b(); }); } fn b() { b(); } const c = fn () { a(); }; $0c();",
        );
        assert_eq!(analysis.callable_at(cursor).unwrap().name, "c");
        let shown = analysis.calls().into_iter().map(|it| {
            format!(
                "{}>{} {}",
                it.caller.map(|it| it.name).unwrap_or_default(),
                it.callee.name,
                it.ranges.len()
            )
        });
        assert_eq!(shown.collect::<Vec<_>>(), [">c 1", "a>b 2", "b>b 1", "c>a 1"]);
    }
}
