//! The local that the device does not set to 0.

use mote_syntax::{Edit, Fix};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis, Level,
    hir::{BindingId, ExprId, ExprKind, FunctionId, StmtId, StmtKind},
    languages::wrench::device::flows::{Flows, Start, Verdict},
    resolve::SymbolKind,
    rules::{Category, Context, Example, Rule},
};

pub(super) static UNINITIALIZED_VARIABLE: Rule = Rule {
    name: "uninitialized-variable",
    level: Level::Warning,
    category: Category::Other,
    summary: "The first local or member of a wrench function or struct can be read before it is given a value.",
    explanation: "The device sets the other locals to 0, but this one holds whatever was left on the stack. `--fix` adds `= 0`, \
        except where the declaration may run twice.",
    example: Example::wrench(
        "function sum(a) {\n    var total;\n    total += a;\n    return total;\n}",
        "function sum(a) {\n    var total = 0;\n    total += a;\n    return total;\n}",
    ),
    check: uninitialized_variable,
};

fn uninitialized_variable(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let is_set_from_outside = members_set_from_outside(analysis);
    for (function, _) in hir.functions.iter() {
        let is_local = |it: &&BindingId| {
            names.symbols[**it].kind == SymbolKind::Variable && !names.symbols[**it].is_constant
        };
        let locals = &names.scopes[names.function_scopes[function]].bindings;
        let Some(&local) = locals.iter().find(is_local) else { continue };
        let flows = Flows::of(analysis);
        let Some(&declaration) = flows.uses(local).first() else { continue };
        let search = flows.search(Start::Of(function), |expr| {
            // `items[0] = 1` makes a container of whichever number was there.
            if flows.reads(expr, local) {
                if flows.is_stored_through(expr) { Verdict::Stop } else { Verdict::Found }
            } else if flows.writes(expr, local) {
                Verdict::Stop
            } else {
                Verdict::GoOn
            }
        });
        let is_kept_unset =
            search.has_ended && names.is_member(local) && !is_set_from_outside(local);
        if search.found.is_none() && !is_kept_unset {
            continue;
        }
        let name = &hir[local].name;
        let message =
            format!("on the device, `{}` starts with whatever was on the stack", name.text);
        let diagnostic = cx.report(name.range, message);
        if flows.parent(declaration).is_none() {
            let edit = Edit::insert(hir[declaration].range.end(), " = 0");
            diagnostic.fix(Fix::safe("Add `= 0`", [edit]).only_if(can_take_zero(
                analysis,
                function,
                declaration,
            )));
        } else if let Some(read) = search.found {
            diagnostic.related(hir[read].range, "this can be reached without an assignment");
        }
    }
}

/// Whether the bare `declaration` runs once in each call of `function`, and may have a value.
fn can_take_zero(analysis: &Analysis, function: FunctionId, declaration: ExprId) -> bool {
    let Analysis { hir, flow, .. } = analysis;
    let body = hir[function].body;
    let StmtKind::Block(stmts) = &hir[body].kind else { return false };
    let is_it = |&stmt: &StmtId| matches!(hir[stmt].kind, StmtKind::Expr(it) if it == declaration);
    // `blank a` leaves the value to the host, and cannot take one.
    let is_blank = analysis.text[hir[declaration].range].split_whitespace().any(|it| it == "blank");
    stmts.iter().any(is_it) && !flow.has_label(body) && !is_blank
}

/// Tells whether a member gets a value from every `new` of its struct, or by an assignment to `.member`.
fn members_set_from_outside(analysis: &Analysis) -> impl Fn(BindingId) -> bool {
    let Analysis { hir, names, .. } = analysis;
    let mut assigned = FxHashSet::default();
    let mut instances: FxHashMap<FunctionId, Vec<_>> = FxHashMap::default();
    for expr in hir.exprs.values() {
        match &expr.kind {
            &ExprKind::Assign { op: None, target, .. }
                if let ExprKind::Member { name, .. } = &hir[target].kind =>
            {
                _ = assigned.insert(&name.text)
            }
            ExprKind::New { callee, values, .. }
                if let Some(function) = names.function(*callee) =>
            {
                instances.entry(function).or_default().push(values);
            }
            _ => {}
        }
    }
    let mut always_given = FxHashSet::default();
    for (function, value_lists) in instances {
        let members: Vec<_> = names.members(function).collect();
        let mut times_given: FxHashMap<_, usize> = FxHashMap::default();
        for values in &value_lists {
            let given = values.iter().enumerate().filter_map(|(position, (name, _))| match name {
                Some(name) => names.member_named(function, &name.text),
                None => members.get(position).copied(),
            });
            for member in given.collect::<FxHashSet<_>>() {
                *times_given.entry(member).or_default() += 1;
            }
        }
        times_given.retain(|_, times| *times == value_lists.len());
        always_given.extend(times_given.into_keys());
    }
    move |member| assigned.contains(&hir[member].name.text) || always_given.contains(&member)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn locals_and_members_without_a_value() {
        check(
            &UNINITIALIZED_VARIABLE,
            "var g; function f() { var «a»; var b; var c; var d[2]; b = a; str::sprintf(c, \"\"); return b + c; }",
        );
        check(
            &UNINITIALIZED_VARIABLE,
            "struct S { var «x»; var y; } struct T { var x; } struct U { var z; } var s = new S { y = 1 }; s = new T { 1 }; s.z = 1;",
        );
        check(
            &UNINITIALIZED_VARIABLE,
            "function a(n) { while (n) { var «v» = n; break; } return v; } function b(n) { var v; if (n) { v = 1; } else { v = 2; } return v; } function c() { var v; for (var i = 0; i < 2; i++) { v = i; } return v; } function d() { var a = 1; var v; return v; }",
        );
        check_fix(
            &UNINITIALIZED_VARIABLE,
            "function f() { var a; return a; }",
            "function f() { var a = 0; return a; }",
        );
    }
}
