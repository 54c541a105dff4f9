//! Types and parameter names shown between the lines' own words.

use mote_syntax::{TextRange, TextSize};

use crate::{
    Analysis,
    hir::{BindingId, ExprId, ExprKind, FunctionId, Name, NameRef, StmtKind},
    infer::LikelyCallee,
    library::Presence,
    types::Type,
};

/// A longer type would push the code out of sight, and is left to hover.
const MAX_TYPE_LEN: usize = 40;

#[derive(Debug)]
pub struct InlayHint {
    pub offset: TextSize,
    pub kind: HintKind,
    pub label: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    Type,
    Parameter,
}

impl Analysis {
    /// The hints in `range`, in text order. What the code says plainly gets none.
    pub fn inlay_hints(&self, range: TextRange) -> Vec<InlayHint> {
        let exprs = self.hir.exprs.iter().filter(|it| it.1.range.intersect(range).is_some());
        let mut hints: Vec<_> = exprs.flat_map(|(id, _)| self.parameter_hints(id)).collect();
        let variables = self.hinted_variables().into_iter();
        let variables =
            variables.filter(|it| range.contains_inclusive(self.hir[it.0].name.range.end()));
        hints.extend(variables.filter_map(|(binding, value)| self.type_hint(binding, value)));
        let functions = self.hir.functions.iter();
        let functions = functions.filter(|it| range.contains_inclusive(it.1.params_range.end()));
        hints.extend(functions.filter_map(|(id, _)| self.result_hint(id)));
        hints.retain(|hint| range.contains_inclusive(hint.offset));
        hints.sort_by_key(|hint| hint.offset);
        hints.dedup_by_key(|hint| (hint.offset, hint.kind));
        hints
    }

    /// The variables whose type their declaration does not show, each with its first value if it has one.
    fn hinted_variables(&self) -> Vec<(BindingId, Option<ExprId>)> {
        let hir = &self.hir;
        let declared_by = |target: ExprId| {
            hir.name(target)?.declares.filter(|&it| self.names.binding(target) == Some(it))
        };
        let assigned = hir.exprs.values().filter_map(|it| match it.kind {
            ExprKind::Assign { op: None, target, value } => Some((declared_by(target)?, value)),
            _ => None,
        });
        let initialized = self.inference.initializers.iter().map(|(it, &value)| (it, value));
        let mut found: Vec<_> = initialized
            .chain(assigned)
            .filter(|it| !self.shows_its_type(it.1))
            .map(|(binding, value)| (binding, Some(value)))
            .collect();
        for stmt in hir.stmts.values() {
            if let StmtKind::ForEach(it) = &stmt.kind {
                let targets = it.targets.iter().filter_map(|&it| declared_by(it));
                let variables = it.variables.bindings.iter().copied().chain(targets);
                found.extend(variables.map(|it| (it, None)));
            }
        }
        let params = hir.functions.values().flat_map(|it| &it.params);
        let undocumented = params.filter(|it| !self.inference.documented_params.contains_key(it));
        found.extend(undocumented.map(|&it| (it, None)));
        found.retain(|it| hir[it.0].ty.is_none() && !hir[it.0].name.range.is_empty());
        found
    }

    fn shows_its_type(&self, value: ExprId) -> bool {
        matches!(
            self.hir[value].kind,
            ExprKind::Literal(_)
                | ExprKind::Template(_)
                | ExprKind::Array(_)
                | ExprKind::Map(_)
                | ExprKind::Function(_)
                | ExprKind::SizedArray { .. }
                | ExprKind::New { .. }
                | ExprKind::Intrinsic { name: "#table", .. }
        )
    }

    /// A hint is always in sight, so it leaves out a type that is only partly known.
    fn hint_words(&self, ty: Type) -> Option<String> {
        let words = self.telling(ty).filter(|it| it.len() <= MAX_TYPE_LEN);
        words.or_else(|| self.telling(ty.kinds.into())).filter(|_| !ty.is_unknown())
    }

    fn type_hint(&self, binding: BindingId, value: Option<ExprId>) -> Option<InlayHint> {
        let first = value.and_then(|it| self.hint_words(self.type_of(it)));
        let words = first.or_else(|| self.hint_words(self.type_of_variable(binding)))?;
        Some(InlayHint {
            offset: self.hir[binding].name.range.end(),
            kind: HintKind::Type,
            label: format!(": {words}"),
        })
    }

    fn result_hint(&self, id: FunctionId) -> Option<InlayHint> {
        let function = &self.hir[id];
        let needs_hint = function.name.is_some()
            && function.returns.iter().any(Option::is_some)
            && !self.inference.documented_results.contains_key(&id);
        let words = self.hint_words(self.result_of(id)).filter(|_| needs_hint)?;
        Some(InlayHint {
            offset: function.params_range.end(),
            kind: HintKind::Type,
            label: format!(": {words}"),
        })
    }

    fn parameter_names<'a>(&'a self, callee: LikelyCallee<'a>) -> Vec<&'a str> {
        if let Some((file, function)) = self.function_behind(callee) {
            let function = &file.hir[function];
            let named = function.params.len().saturating_sub(function.is_variadic.into());
            return function.params[..named].iter().map(|&it| &*file.hir[it].name.text).collect();
        }
        let LikelyCallee::Library(item) = callee else { return Vec::new() };
        // The library's functions of one argument explain themselves.
        match self.library()[item].signature().map(|it| &it.params[..]) {
            Some(params @ [_, .., last]) if last.presence != Presence::Rest => {
                params.iter().map(|it| it.name.as_str()).collect()
            }
            _ => Vec::new(),
        }
    }

    fn parameter_hints(&self, call: ExprId) -> Vec<InlayHint> {
        let (ExprKind::Call { args, .. } | ExprKind::New { args, .. }) = &self.hir[call].kind
        else {
            return Vec::new();
        };
        let mut callees = self.callees_of(call).into_iter().map(|it| self.parameter_names(it));
        let names = callees.next().filter(|first| callees.all(|it| it == *first));
        let hints = names.into_iter().flatten().zip(args).filter_map(|(name, &arg)| {
            let says_it = match &self.hir[arg].kind {
                ExprKind::Name(NameRef { text, .. })
                | ExprKind::Member { name: Name { text, .. }, .. } => {
                    text.to_lowercase().ends_with(&name.to_lowercase())
                }
                _ => false,
            };
            (!says_it).then(|| InlayHint {
                offset: self.hir[arg].range.start(),
                kind: HintKind::Parameter,
                label: format!("{name}:"),
            })
        });
        hints.collect()
    }
}

#[cfg(test)]
mod tests {
    use mote_syntax::Edit;

    use crate::ide::fixture::analyse;

    /// In `expected`, hints stand between `<` and `>`.
    #[track_caller]
    fn check(expected: &str) {
        let (analysis, _) = analyse(&expected.split(['<', '>']).step_by(2).collect::<String>());
        let hints = analysis.inlay_hints(analysis.tree.root().range());
        let edits: Vec<_> = hints
            .iter()
            .map(|hint| Edit::insert(hint.offset, format!("<{}>", hint.label)))
            .collect();
        assert_eq!(Edit::apply_all(&edits, &analysis.text), expected);
    }

    #[test]
    fn types_that_are_not_plain() {
        check(
            "let a = 1; let b<: float> = a * 0.5; let num c = a + 1; let d<: num> = [a][0]; const e<: string> = 'x'.trim();",
        );
    }

    #[test]
    fn parameters_that_are_not_named_already() {
        check(
            "fn blink(pin, ms<: num>) {} let led_pin; blink(led_pin, <ms:>500); math.clamp(<x:>1, <low:>0, <high:>9); math.abs(1); print(1, 2);",
        );
    }

    #[test]
    fn elements_instances_and_methods() {
        check("let all<: string[]> = 'a b'.split(' '); for (let it<: string> in all) {}");
        check("// melang\nS { @go(to)<: S> { return this; } } s = $S; t<: S> = s.go(<to:>1);");
        check(
            "// covscript\nclass c\nfunction go(to<: string>)\nend\nend\nvar x = new c\nx.go(<to:>\"a\")",
        );
    }
}
