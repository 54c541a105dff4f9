//! The parameters of the call around the cursor.

use std::ops::Range;

use mote_syntax::{Node, SyntaxKind, TextSize};

use super::{
    Definition,
    callees::{ParamTypes, with_params},
};
use crate::{
    Analysis,
    hir::{ExprId, ExprKind},
    infer::{Callee, LikelyCallee},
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
        let name = named.as_ref().map_or("", |it| &self.text[it.range]);
        let definition = named.map(|it| it.definition);
        let doc = definition.map(|it| self.documentation(it)).unwrap_or_default();
        let commas = arguments.tokens().filter(|it| it.kind() == SyntaxKind::Comma);
        let mut active = commas.filter(|it| it.range().end() <= offset).count();
        if let Some(Callee::Conversion(ty)) = self.inference.callees.get(call) {
            let (label, params) = with_params(ty.keyword(), std::iter::once("value".to_owned()));
            return Some(SignatureHelp { label, params, active, doc });
        }
        let ((label, params), takes_rest) = match self.likeliest_callee(call, definition)? {
            LikelyCallee::Library(item) => {
                let item = &self.library()[item];
                let params = &item.signature()?.params;
                let places = with_params(
                    &item.name,
                    params.iter().map(|it| it.declaration(&self.environment)),
                );
                let takes_rest = params.last().is_some_and(|it| it.presence == Presence::Rest);
                ((item.declaration(&self.environment), places.1), takes_rest)
            }
            callee => {
                let (file, function) = self.function_behind(callee)?;
                let line = file.function_line(name, function, ParamTypes::Written);
                (line, file.hir[function].is_variadic)
            }
        };
        if takes_rest {
            active = active.min(params.len().saturating_sub(1));
        }
        Some(SignatureHelp { label, params, active, doc })
    }

    /// What `call` is seen to call, or else what the name before its arguments is taken for.
    fn likeliest_callee(
        &self,
        call: ExprId,
        named: Option<Definition>,
    ) -> Option<LikelyCallee<'_>> {
        let declared = named.and_then(|it| self.declared_callee(it));
        declared.or_else(|| self.callees_of(call).first().copied()).or_else(|| match named? {
            Definition::Name(Target::Library(item)) => Some(LikelyCallee::Library(item)),
            other => self.inference.likely_callees(self.type_of_definition(other)).next(),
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
        check("const m = math; m.sign($0);", "math.sign(«x: num or float») -> num");
        check("// melang\nS { @go(a, b) {} } s = $S; s.go(1, $0);", "@go(a, «b»)");
        let pump = "// covscript\nclass pump\nfunction start(rate)\nend\nend\n";
        for rest in [
            "class big extends pump\nend\nvar p = new big\np.start($03)",
            "function f(unknown)\nunknown.start($0)\nend",
        ] {
            check(&format!("{pump}{rest}"), "function start(«rate»)");
        }
    }
}
