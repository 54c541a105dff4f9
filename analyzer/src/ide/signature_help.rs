//! The parameters of the call around the cursor.

use std::ops::Range;

use mote_syntax::{Node, SyntaxKind, TextSize};

use super::Definition;
use crate::{
    Analysis,
    hir::{ExprId, ExprKind},
    infer::Callee,
    library::Presence,
    resolve::Target,
};

#[derive(Debug)]
pub struct SignatureHelp {
    pub label: String,
    /// The bytes of `label` that each parameter takes.
    pub params: Vec<Range<usize>>,
    /// Past the last parameter if there are too many arguments.
    pub active: usize,
    pub doc: String,
}

/// `head(a, b)`, and where in it each parameter stands.
pub(super) fn with_params(
    head: &str,
    params: impl Iterator<Item = String>,
) -> (String, Vec<Range<usize>>) {
    let (mut label, mut places) = (format!("{head}("), Vec::new());
    for param in params {
        label += if places.is_empty() { "" } else { ", " };
        places.push(label.len()..label.len() + param.len());
        label += &param;
    }
    (label + ")", places)
}

impl Analysis {
    pub fn signature_help(&self, offset: TextSize) -> Option<SignatureHelp> {
        let arguments = self.arguments_around(offset)?;
        let is_call = |kind: &ExprKind| matches!(kind, &ExprKind::Call { callee, .. } | &ExprKind::New { callee, .. } if self.hir[callee].range.end() <= arguments.range().start());
        let (call, expr) = self
            .hir
            .exprs
            .iter()
            .find(|(_, it)| it.range.contains_range(arguments.range()) && is_call(&it.kind))?;
        let (ExprKind::Call { callee, .. } | ExprKind::New { callee, .. }) = expr.kind else {
            return None;
        };
        let named = self.occurrence_at(self.hir[callee].range.end());
        let doc = named.map(|it| self.documentation(it.definition)).unwrap_or_default();
        let mut active = arguments
            .tokens()
            .filter(|it| it.kind() == SyntaxKind::Comma && it.range().end() <= offset)
            .count();
        let (label, params) = match self.likely_callee(call, named.map(|it| it.definition))? {
            Callee::Function(function) => {
                self.function_line(named.map_or("", |it| &self.text[it.range]), function)
            }
            Callee::Conversion(ty) => {
                with_params(ty.keyword(), std::iter::once("value".to_owned()))
            }
            Callee::Library(item) => {
                let (item, language) = (&self.library()[item], self.environment.language);
                let params = &item.signature()?.params;
                if params.last().is_some_and(|last| last.presence == Presence::Rest) {
                    active = active.min(params.len() - 1);
                }
                (
                    item.declaration(language),
                    with_params(&item.name, params.iter().map(|it| it.declaration(language))).1,
                )
            }
        };
        Some(SignatureHelp { label, params, active, doc })
    }

    fn likely_callee(&self, call: ExprId, named: Option<Definition>) -> Option<Callee> {
        self.inference.callees.get(call).copied().or_else(|| match named? {
            Definition::Name(Target::Library(item)) => Some(Callee::Library(item)),
            _ => None,
        })
    }

    /// The innermost argument list that is open at `offset`, in the same function.
    fn arguments_around(&self, offset: TextSize) -> Option<Node<'_>> {
        let anchor = self.tree.token_before(offset)?;
        let is_open = |node: &Node<'_>| {
            node.tokens()
                .last()
                .is_some_and(|last| !last.kind().is_closer() || offset <= last.range().start())
        };
        let mut enclosing = self.tree.ancestors(anchor.range()).into_iter().filter(is_open);
        let is_of_intrinsic = |node: &Node<'_>| {
            self.tree
                .token_before(node.range().start())
                .is_some_and(|it| it.kind() == SyntaxKind::Intrinsic)
        };
        enclosing
            .find(|node| matches!(node.kind(), SyntaxKind::ArgList | SyntaxKind::Block))
            .filter(|it| it.kind() == SyntaxKind::ArgList && !is_of_intrinsic(it))
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::fixture::analyse;

    /// In `expected`, the active parameter is marked.
    #[track_caller]
    fn check(marked: &str, expected: &str) {
        let (analysis, cursor) = analyse(marked);
        let shown = analysis.signature_help(cursor).map(|mut help| {
            if let Some(active) = help.params.get(help.active) {
                help.label.insert(active.end, '»');
                help.label.insert(active.start, '«');
            }
            help.label
        });
        assert_eq!(shown.as_deref().unwrap_or("nothing"), expected);
    }

    #[test]
    fn the_innermost_open_call() {
        check("fn f(a, num b) {} f([1, 2], $0);", "fn f(a, «num b»)");
        check("fn f(a, b) {} f(math.sign(1)$0, 2);", "fn f(«a», b)");
        check("print(1, 2, byte($0", "byte(«value»)");
        check("print(1, 2, $0\nlet a;", "print(«...values»)");
        check("print(1)$0;", "nothing");
        check("print(fn () { $0 });", "nothing");
    }

    #[test]
    fn methods_and_fields() {
        check(
            "fn f(s) { s.replace('a',$0) }",
            "string.replace(old: string, «new: string») -> string",
        );
        check("let o = {run: fn (speed) {}}; o.run($0);", "fn run(«speed»)");
    }
}
