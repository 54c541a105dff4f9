//! Methods that replace inherited ones.

use mote_syntax::{Edit, Fix};
use rustc_hash::FxHashMap;

use super::declarations::members;
use crate::{
    Analysis, Level,
    hir::{BindingId, FunctionId, StmtKind},
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule},
};

pub(super) static WRONG_OVERRIDE: Rule = Rule {
    name: "wrong-override",
    level: Level::Error,
    category: Category::Other,
    summary: "A CovScript method replaces an inherited one without `override`.",
    explanation: "That fails when the first instance is made.",
    example: Example::covscript(
        "class animal\n    function sound()\n    end\nend\nclass dog extends animal\n    function sound()\n    end\nend\nnew dog",
        "class animal\n    function sound()\n    end\nend\nclass dog extends animal\n    function sound() override\n    end\nend\nnew dog",
    ),
    check: wrong_override,
};

/// For each name, the members that the structs above the current one give it, nearest last.
type Inherited<'a> = FxHashMap<&'a str, Vec<BindingId>>;

enum Step {
    Enter(FunctionId),
    Leave(FunctionId),
}

/// Walks down from each struct without a known base, so that none is looked at twice.
fn wrong_override(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    let mut heirs: FxHashMap<FunctionId, Vec<FunctionId>> = FxHashMap::default();
    let mut todo = Vec::new();
    for stmt in hir.stmts.values() {
        let StmtKind::Struct { function, base } = stmt.kind else { continue };
        match base.and_then(|it| names.function(it)).filter(|&it| hir[it].is_struct) {
            Some(base) => heirs.entry(base).or_default().push(function),
            None => todo.push(Step::Enter(function)),
        }
    }
    let mut inherited = Inherited::default();
    while let Some(step) = todo.pop() {
        match step {
            Step::Enter(function) => {
                check_methods(cx, function, &inherited);
                for member in names.members(function) {
                    inherited.entry(&hir[member].name.text).or_default().push(member);
                }
                todo.push(Step::Leave(function));
                let heirs = heirs.remove(&function).unwrap_or_default().into_iter();
                todo.extend(heirs.map(Step::Enter));
            }
            Step::Leave(function) => {
                for member in names.members(function) {
                    inherited.entry(&hir[member].name.text).or_default().pop();
                }
            }
        }
    }
}

fn check_methods(cx: &mut Context<'_>, function: FunctionId, inherited: &Inherited<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    for &member in members(analysis, function) {
        let StmtKind::Function(method) = hir[member].kind else { continue };
        let method = &hir[method];
        let Some(name) = method.name.map(|it| &hir[it].name) else { continue };
        if let Some(&earlier) = inherited.get(name.text.as_str()).and_then(|it| it.last())
            && !method.overrides
        {
            // Any other member more likely has the same name by accident.
            let is_alike = matches!(names.symbols[earlier].kind, SymbolKind::Function(it)
                    if hir[it].params.len() == method.params.len());
            let edit = Edit::insert(method.params_range.end(), " override");
            let message =
                format!("`{}` replaces an inherited member, and so needs `override`", name.text);
            cx.report(name.range, message)
                .related(hir[earlier].name.range, "inherited from here")
                .fix(Fix::safe("Add `override`", [edit]).only_if(is_alike));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn overriding() {
        let base = "class a; function f(); end; end; class b extends a; end\n";
        check(
            &WRONG_OVERRIDE,
            &format!(
                "{base}class c extends b; function «f»(); end; function g() override; end; end"
            ),
        );
        check(
            &WRONG_OVERRIDE,
            "import p; class c extends p.base; function g() override; end; end; class d extends d; end",
        );
        check_fix(
            &WRONG_OVERRIDE,
            &format!("{base}class c extends b; function f(); end; end"),
            &format!("{base}class c extends b; function f() override; end; end"),
        );
    }

    #[test]
    fn a_member_is_inherited_down_a_chain_of_any_length_but_not_sideways() {
        let chain: String =
            (0..100).map(|n| format!("class s{} extends s{n}; end\n", n + 1)).collect();
        check(
            &WRONG_OVERRIDE,
            &format!(
                "class s0; function f(); end; end\n{chain}\
                 class a extends s100; function f() override; end; function g(); end; end\n\
                 class b extends s100; function g(); end; end"
            ),
        );
    }
}
