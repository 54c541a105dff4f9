//! Containers in which the device stores a reference where a value was meant.

use mote_syntax::{Edit, Fix};

use super::{library_calls, rewrites};
use crate::{
    Analysis, Level, Types,
    hir::{ExprId, ExprKind},
    languages::wrench::device::{
        flows::{Flows, Start, Use, Verdict},
        operands::{Form, form, is_of},
    },
    rules::{Category, Context, Example, Rule},
};

pub(super) static STORED_REFERENCE: Rule = Rule {
    name: "stored-reference",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench variable or member is pushed, or an element is a value in a hash literal.",
    explanation: "The device stores a reference. The item then follows the variable, crashes the \
        device once a local's function has returned, and cannot be indexed. `--fix` stores a copy. \
        For a container or a struct, assign to an element: `items[items._count] = item`.",
    example: Example::wrench(
        "var squares[];\nfor (var i = 0; i < 3; i++) list::push_back(squares, i);",
        "var squares[];\nfor (var i = 0; i < 3; i++) list::push_back(squares, i + 0);",
    ),
    check: stored_reference,
};

fn stored_reference(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for (call, function, args) in library_calls(analysis).filter(|it| it.1.contains("::push")) {
        let &[container, item] = args else { continue };
        if Flows::of(analysis).is_passed_by_reference(item) && !is_steady(analysis, item, call) {
            let name = rewrites::text(analysis, item);
            let message = format!("the device stores a reference to `{name}`, not its value");
            let diagnostic = cx.report(hir[item].range, message);
            let is_plain =
                is_of(analysis, item, Types::NUMBER) || is_of(analysis, item, Types::STRING);
            diagnostic.fix = match function {
                "list::push_back" if !is_plain => appending(analysis, call, container, item),
                _ => rewrites::as_value(analysis, item),
            };
            if diagnostic.fix.is_none() {
                diagnostic
                    .help("make room with `array::insert(items, 0)`, and assign to `items[0]`");
            }
        }
    }
    for (literal, expr) in hir.exprs.iter() {
        let ExprKind::Map(entries) = &expr.kind else { continue };
        for &(_, value) in entries.iter().filter(|it| form(analysis, it.1) == Form::Element) {
            if may_change_later(analysis, value, literal) {
                let name = rewrites::text(analysis, value);
                let message =
                    format!("on the device, this entry and `{name}` are one, and change together");
                cx.report(hir[value].range, message).fix = rewrites::as_value(analysis, value);
            }
        }
    }
}

/// Whether `item` is a global int that nothing changes after `call`. A reference to that works.
fn is_steady(analysis: &Analysis, item: ExprId, call: ExprId) -> bool {
    let flows = Flows::of(analysis);
    let Some(variable) = analysis.names.binding(item) else { return false };
    is_of(analysis, item, Types::INT)
        && analysis.hir.function_at(analysis.hir[call].range).is_none()
        && flows.is_left_to_host(item, call)
        && flows.functions_with(variable, Use::Write).is_empty()
}

/// `list::push_back(items, item)` as `items[items._count] = item`.
fn appending(analysis: &Analysis, call: ExprId, container: ExprId, item: ExprId) -> Option<Fix> {
    let [items, item] = [container, item].map(|it| rewrites::text(analysis, it));
    let edit = Edit::replace(analysis.hir[call].range, format!("{items}[{items}._count] = {item}"));
    let is_statement = Flows::of(analysis).parent(call).is_none();
    let is_plain =
        is_of(analysis, container, Types::ARRAY) && !rewrites::text(analysis, call).contains('/');
    (is_statement && rewrites::can_repeat(analysis, container))
        .then(|| Fix::safe("Assign to a new last element", [edit]).only_if(is_plain))
}

/// Whether `literal`, or the container of its value `element`, can be changed or cease to exist.
fn may_change_later(analysis: &Analysis, element: ExprId, literal: ExprId) -> bool {
    let Analysis { hir, names, .. } = analysis;
    let flows = Flows::of(analysis);
    let Some(assignment) = flows.parent(literal) else { return true };
    let ExprKind::Assign { target, .. } = hir[assignment].kind else { return true };
    [element, target].into_iter().any(|place| {
        let Some(owner) = names.binding(hir.root_of(place)) else { return true };
        let judge = |expr| if flows.changes(expr, owner) { Verdict::Found } else { Verdict::GoOn };
        !flows.is_global(owner)
            || !flows.functions_with(owner, Use::Change).is_empty()
            || flows.search(Start::After(assignment), judge).found.is_some()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn pushes() {
        check(
            &STORED_REFERENCE,
            "var q[]; var fixed = 1; var n = 1; var row = {1}; stack::push(q, fixed); stack::push(q, «n»); n++; stack::push(q, «row»); stack::push(q, row[0]); function f(p) { queue::push(q, «p»); queue::push(q, p * 2); }",
        );
        check_fix(
            &STORED_REFERENCE,
            "var q[]; var row = {1}; list::push_back(q, row);",
            "var q[]; var row = {1}; q[q._count] = row;",
        );
        check_fix(
            &STORED_REFERENCE,
            "var q[]; var s = \"\"; list::push(q, s);",
            "var q[]; var s = \"\"; list::push(q, s + \"\");",
        );
    }

    #[test]
    fn hash_literals() {
        check(
            &STORED_REFERENCE,
            "var a = {1}; var b = {1}; var n = 1; var h = {1: «a[0]», 2: b[0], 3: n}; a[0] = 2; n = 2; var g = {1: «b[0]»}; g[1]++;",
        );
    }
}
