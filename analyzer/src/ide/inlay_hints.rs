//! Types and parameter names shown between the lines' own words.

use mote_syntax::{TextRange, TextSize};

use crate::{
    Analysis, Types,
    hir::{ExprId, ExprKind, Name, NameRef},
    infer::Callee,
    library::Presence,
};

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
        let calls = self
            .inference
            .callees
            .iter()
            .filter(|&(call, _)| self.hir[call].range.intersect(range).is_some());
        let mut hints: Vec<_> = calls
            .flat_map(|(call, &callee)| self.parameter_hints(call, callee))
            .chain(self.type_hints(range))
            .collect();
        hints.retain(|hint| range.contains_inclusive(hint.offset));
        hints.sort_by_key(|hint| hint.offset);
        hints
    }

    fn type_hints(&self, range: TextRange) -> impl Iterator<Item = InlayHint> {
        self.inference.initializers.iter().filter_map(move |(binding, &value)| {
            let (declared, types) = (&self.hir[binding], self.fact_of(binding).types);
            let is_plain = matches!(
                self.hir[value].kind,
                ExprKind::Literal(_)
                    | ExprKind::Template(_)
                    | ExprKind::Array(_)
                    | ExprKind::Map(_)
                    | ExprKind::Function(_)
                    | ExprKind::SizedArray { .. }
                    | ExprKind::New { .. }
            );
            if declared.ty.is_some()
                || is_plain
                || types == Types::NULL
                || !range.contains_inclusive(declared.name.range.end())
            {
                return None;
            }
            Some(InlayHint {
                offset: declared.name.range.end(),
                kind: HintKind::Type,
                label: format!(": {}", self.type_in_words(types)?),
            })
        })
    }

    fn parameter_hints(&self, call: ExprId, callee: Callee) -> Vec<InlayHint> {
        let names: Vec<&str> = match callee {
            Callee::Function(function) => self.hir[function]
                .params
                .iter()
                .map(|&it| self.hir[it].name.text.as_str())
                .collect(),
            // The library's functions of one argument explain themselves.
            Callee::Library(item) => {
                match self.library()[item].signature().map(|it| &it.params[..]) {
                    Some(params @ [_, .., last]) if last.presence != Presence::Rest => {
                        params.iter().map(|it| it.name.as_str()).collect()
                    }
                    _ => Vec::new(),
                }
            }
            Callee::Conversion(_) => Vec::new(),
        };
        let (ExprKind::Call { args, .. } | ExprKind::New { args, .. }) = &self.hir[call].kind
        else {
            return Vec::new();
        };
        let hints = names.into_iter().zip(args).filter_map(|(name, &arg)| {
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
            "let a = 1; let b<: float> = a * 0.5; let num c = a + 1; let d = [a][0]; const e<: string> = 'x'.trim();",
        );
    }

    #[test]
    fn parameters_that_are_not_named_already() {
        check(
            "fn blink(pin, ms) {} let led_pin; blink(led_pin, <ms:>500); math.clamp(<x:>1, <low:>0, <high:>9); math.abs(1); print(1, 2);",
        );
    }
}
