//! Variables that the device does not treat as its manual says.

use mote_syntax::{Edit, Fix, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Analysis, Level,
    hir::{BindingId, ExprId, ExprKind, FunctionId, StmtKind},
    infer::Callee,
    range_set::RangeSet,
    resolve::{Access, Resolution, SymbolKind},
    rules::{Category, Context, Example, Rule},
};

pub(super) static PARAMETER_WRITE: Rule = Rule {
    name: "parameter-write",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench parameter or foreach variable is assigned to, which may change the caller's variable.",
    explanation: "The device passes a plain variable or a member by reference, erratically: `p += 1` \
        and `p = q` reach the caller, and `p = p + 1` does not. A foreach variable is tied to its \
        element in the same way. mote passes by value. Copy it to a local first.",
    example: Example::wrench(
        "function next(n) {\n    n += 1;\n    return n;\n}\nvar count = 1;\nprintln(next(count));",
        "function next(n) {\n    var result = n;\n    result += 1;\n    return result;\n}\nvar count = 1;\nprintln(next(count));",
    ),
    check: parameter_write,
};

pub(super) static UNINITIALIZED_VARIABLE: Rule = Rule {
    name: "uninitialized-variable",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench local or member is declared without a value, and is not given one before it is read.",
    explanation: "On the device it holds whatever was left on the stack, not 0. `--fix` adds `= 0`, \
        except where the declaration may run twice.",
    example: Example::wrench(
        "function sum(a) {\n    var total;\n    total += a;\n    return total;\n}",
        "function sum(a) {\n    var total = 0;\n    total += a;\n    return total;\n}",
    ),
    check: uninitialized_variable,
};

/// The parameters to which every call in the script passes a copy: anything but a variable or a member.
fn parameters_given_copies(analysis: &Analysis) -> FxHashSet<BindingId> {
    let hir = &analysis.hir;
    let is_place = |arg: ExprId| {
        matches!(hir[arg].kind, ExprKind::Name(_) | ExprKind::Member { .. })
            && analysis.fact(arg).constant.is_none()
    };
    let mut called = FxHashSet::default();
    let mut given_a_place = FxHashSet::default();
    for (call, callee) in analysis.inference.callees.iter() {
        if let (
            &Callee::Function(function),
            ExprKind::Call { args, .. } | ExprKind::New { args, .. },
        ) = (callee, &hir[call].kind)
        {
            called.insert(function);
            let pairs = hir[function].params.iter().zip(args);
            given_a_place.extend(pairs.filter(|&(_, &arg)| is_place(arg)).map(|(&param, _)| param));
        }
    }
    let params = called.into_iter().flat_map(|function| hir[function].params.iter().copied());
    params.filter(|param| !given_a_place.contains(param)).collect()
}

fn parameter_write(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let mut excused = parameters_given_copies(analysis);
    let mut loops: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for stmt in hir.stmts.values() {
        if let StmtKind::ForEach(it) = &stmt.kind
            && let Some(element) = it.targets.last().and_then(|&it| names.binding(it))
        {
            loops.entry(element).or_default().push(hir[it.body].range);
        }
    }
    let loops: FxHashMap<_, _> =
        loops.into_iter().map(|(element, bodies)| (element, RangeSet::new(bodies))).collect();
    for expr in hir.exprs.values() {
        let target = match expr.kind {
            // Storing a literal never reaches the caller.
            ExprKind::Assign { op: None, value, .. } if analysis.fact(value).constant.is_some() => {
                continue;
            }
            ExprKind::Assign { target, .. } | ExprKind::Step { target, .. } => target,
            _ => continue,
        };
        let Some(binding) = names.binding(hir.unwrap_parens(target)) else { continue };
        let in_own_loop = loops.get(&binding).is_some_and(|bodies| bodies.contains(expr.range));
        let victim = match names.symbols[binding].kind {
            _ if in_own_loop => "the element",
            // One finding for each parameter is enough.
            SymbolKind::Parameter if excused.insert(binding) => "the caller's variable",
            _ => continue,
        };
        let name = &hir[binding].name;
        cx.report(
            hir[target].range,
            format!("on the device, assigning to `{}` may change {victim} too", name.text),
        )
        .help("copy it to a local, and change that");
    }
}

fn uninitialized_variable(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    // What first happens to each variable after its declaration.
    let mut first_use = FxHashMap::default();
    for reference in names.references.iter().filter(|it| it.access != Access::Declare) {
        if let Some(binding) = names.binding(reference.expr) {
            first_use.entry(binding).or_insert(reference.access);
        }
    }
    let run_once = expressions_that_run_once(analysis);
    // `blank a` leaves the value to the host, and cannot take one.
    let is_blank = |declaration: TextRange| {
        analysis.text[declaration].split_whitespace().any(|it| it == "blank")
    };
    let is_set_from_outside = members_set_from_outside(analysis);
    for reference in names.references.iter().filter(|it| it.access == Access::Declare) {
        let Some(binding) = hir
            .name(reference.expr)
            .and_then(|it| it.declares)
            .filter(|&it| names.symbols.contains_idx(it))
        else {
            continue;
        };
        let is_at_risk = match first_use.get(&binding) {
            _ if names.symbols[binding].scope == Resolution::FILE => false,
            Some(Access::Write) => false,
            Some(_) => true,
            None => names.is_member(binding) && !is_set_from_outside(binding),
        };
        if is_at_risk {
            let (name, range) = (&hir[binding].name, hir[reference.expr].range);
            let fix = Fix::safe("Add `= 0`", [Edit::insert(range.end(), " = 0")])
                .only_if(run_once.contains(&reference.expr) && !is_blank(range));
            cx.report(
                name.range,
                format!("on the device, `{}` starts with whatever was on the stack", name.text),
            )
            .fix(fix);
        }
    }
}

/// The expression statements that stand directly in the body of a function without labels.
fn expressions_that_run_once(Analysis { hir, flow, .. }: &Analysis) -> FxHashSet<ExprId> {
    let mut found = FxHashSet::default();
    for function in hir.functions.values().filter(|it| !flow.has_label(it.body)) {
        let StmtKind::Block(stmts) = &hir[function.body].kind else { continue };
        for &stmt in stmts {
            if let StmtKind::Expr(expr) = hir[stmt].kind {
                found.insert(expr);
            }
        }
    }
    found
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
    fn writes_that_may_reach_the_caller() {
        check(
            &PARAMETER_WRITE,
            "function f(a, b, c, d) { «a»++; a++; b = 1; c[0] = 1; d += 1; } var x; f(x, x, x, x + 1);",
        );
        check(&PARAMETER_WRITE, "var xs[]; for (var k, var v : xs) { «v» *= 2; k++; } v++;");
    }

    #[test]
    fn locals_and_members_without_a_value() {
        check(
            &UNINITIALIZED_VARIABLE,
            "var g; function f() { var «a»; var b; var c; var d[2]; b = a; str::sprintf(c, \"\"); return b + c; }",
        );
        check(
            &UNINITIALIZED_VARIABLE,
            "struct S { var x; var «y»; var z; } var s = new S { 1, 2 }; s = new S { x = 1 }; s.z = 1;",
        );
        check_fix(
            &UNINITIALIZED_VARIABLE,
            "function f() { var a; return a; }",
            "function f() { var a = 0; return a; }",
        );
    }
}
