//! Assignments that cannot work, or were not meant.

use mote_syntax::{Edit, Fix, TextRange};

use super::{Category, Context, Example, Rule};
use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, StmtKind},
    infer::Callee,
    resolve::{SymbolKind, Target},
};

pub(super) static ASSIGN_TO_CONSTANT: Rule = Rule {
    name: "assign-to-constant",
    level: Level::Error,
    category: Category::Other,
    summary: "A constant is changed.",
    explanation: "Nothing can be changed through the name of a constant: not its value, and not \
        the elements or members of what it holds. Functions and library names are constants too.",
    example: Example::zslip(
        "const pins = [2, 3];\npins.push(4);",
        "let pins = [2, 3];\npins.push(4);",
    ),
    check: assign_to_constant,
};

pub(super) static INVALID_ASSIGNMENT_TARGET: Rule = Rule {
    name: "invalid-assignment-target",
    level: Level::Error,
    category: Category::Other,
    summary: "Something is assigned to that is not a variable, an element or a member.",
    explanation: "The result of a call or an operator is not a place, and a slice is a copy.",
    example: Example::zslip(
        "let pins = [2, 3];\npins[0..1] = 4;",
        "let pins = [2, 3];\npins[0] = 4;",
    ),
    check: invalid_assignment_target,
};

pub(super) static VALUE_COUNT: Rule = Rule {
    name: "value-count",
    level: Level::Error,
    category: Category::Other,
    summary: "A declaration or an assignment has more or fewer values than names.",
    explanation: "Each name takes one value. `let` may have none at all, which gives `null`; \
        `const` may not. A `for ... in` loop takes one name or two.",
    example: Example::zslip("let x, y = 0;\nprint(x, y);", "let x, y = 0, 0;\nprint(x, y);"),
    check: value_count,
};

pub(crate) static ASSIGNMENT_AS_CONDITION: Rule = Rule {
    name: "assignment-as-condition",
    level: Level::Warning,
    category: Category::Other,
    summary: "A condition is an assignment.",
    explanation: "`==` was probably meant. If the assignment is intended, put a second pair of \
        parentheses around it.",
    example: Example::zslip(
        "let key = input();\nif (key = 'q') print(key);",
        "let key = input();\nif (key == 'q') print(key);",
    ),
    check: assignment_as_condition,
};

fn assign_to_constant(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let mutations = analysis.inference.callees.iter().filter_map(|(call, callee)| {
        match (callee, &hir[call].kind) {
            (&Callee::Library(method), &ExprKind::Call { callee, .. })
                if analysis.library()[method].mutates() =>
            {
                Some(callee)
            }
            _ => None,
        }
    });
    for place in hir.targets().chain(mutations) {
        let root = hir.root_of(place);
        // A module's variables can be changed, although its name is a constant.
        let root = if analysis.names.target(place).is_some() { place } else { root };
        let holds_variables = analysis.traits().storage.has_cells()
            && root != place
            && !analysis
                .names
                .binding(root)
                .is_some_and(|it| analysis.names.symbols[it].kind == SymbolKind::Variable);
        if !analysis.names_constant(root) || holds_variables || analysis.names.is_dynamic(root) {
            continue;
        }
        let name = &analysis.text[hir[root].range];
        let message = match root == place {
            true => format!("`{name}` is a constant and cannot be assigned to"),
            false => {
                format!("`{name}` is a constant, so what it holds cannot be changed through it")
            }
        };
        let diagnostic = cx.report(hir[place].range, message);
        if let Some(Target::Binding(binding)) = analysis.names.target(root) {
            diagnostic.related(hir[binding].name.range, "declared as a constant here");
        }
    }
}

fn invalid_assignment_target(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    for target in hir.targets() {
        let message = match hir[target].kind {
            ExprKind::Missing
            | ExprKind::Name(_)
            | ExprKind::Index { .. }
            | ExprKind::Member { .. } => continue,
            ExprKind::Slice { .. } => "a slice is a copy and cannot be assigned to",
            _ => "only a variable, an element or a member can be assigned to",
        };
        cx.report(hir[target].range, message);
    }
}

fn value_count(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    for stmt in hir.stmts.values() {
        let (names, values) = match &stmt.kind {
            StmtKind::Declare(it) if it.is_unpacked => continue,
            StmtKind::Declare(it) if it.values.is_empty() => {
                if it.is_constant {
                    cx.report(stmt.range, "a constant needs a value");
                }
                continue;
            }
            StmtKind::ForEach(it) => {
                if let Some(&third) = it.variables.bindings.get(2) {
                    cx.report(
                        hir[third].name.range,
                        "a loop takes a value, or a key and a value, but no more",
                    );
                }
                continue;
            }
            StmtKind::Declare(it) => (it.bindings.len(), it.values.len()),
            StmtKind::MultiAssign { targets, values } => (targets.len(), values.len()),
            _ => continue,
        };
        if names != values {
            cx.report(
                stmt.range,
                format!("{} but {}", counted(names, "name"), counted(values, "value")),
            );
        }
    }
}

fn assignment_as_condition(cx: &mut Context<'_>) {
    for stmt in cx.analysis.hir.stmts.values() {
        match &stmt.kind {
            StmtKind::If { branches, .. } => {
                branches.iter().for_each(|&(it, _)| check_condition(cx, it))
            }
            StmtKind::Loop(it) => it.condition.into_iter().for_each(|it| check_condition(cx, it)),
            _ => {}
        }
    }
}

fn check_condition(cx: &mut Context<'_>, condition: ExprId) {
    let Analysis { hir, tree, .. } = cx.analysis;
    if let ExprKind::Assign { op: None, target, .. } = hir[condition].kind {
        let operator =
            tree.token_after(hir[target].range.end()).map_or(TextRange::default(), |it| it.range());
        cx.report(hir[condition].range, "this condition assigns; did you mean `==`?")
            .fix(Fix::suggestion("Replace with `==`", [Edit::replace(operator, "==")]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn nothing_changes_through_a_constant() {
        check(&ASSIGN_TO_CONSTANT, "const a = 1; «a» = 2; («a»)++; let b; b, «a» = 1, 2;");
        check(
            &ASSIGN_TO_CONSTANT,
            "const m = {xs: []}; «m.k» = 1; «m.xs[0]» += 1; «m.xs.push»(1); m.xs.count();",
        );
        check(&ASSIGN_TO_CONSTANT, "fn f() {} «f» = 1; «print» = 1; «math.pi» = 3;");
    }

    #[test]
    fn a_copy_or_a_maps_own_function_is_no_change() {
        check(&ASSIGN_TO_CONSTANT, "const xs = [1]; let alias = xs; alias.push(2); xs[..].sort();");
        check(&ASSIGN_TO_CONSTANT, "const stack = {push: fn (x) {}}; stack.push(1);");
    }

    #[test]
    fn targets() {
        check(&INVALID_ASSIGNMENT_TARGET, "let a; «1» = 2; «a()»++; «a + 1» = 2; (a) = 1;");
    }

    #[test]
    fn counts() {
        let messages =
            check(&VALUE_COUNT, "let a, b; «const c;» «a, b = 1;» for (let i, j, «k» in a) {}");
        assert_eq!(messages[1], "2 names but 1 value");
    }

    #[test]
    fn conditions() {
        check(
            &ASSIGNMENT_AS_CONDITION,
            "let a; while («a = 1») {} while ((a = 1)) {} if (a -= 1) {}",
        );
        check_fix(&ASSIGNMENT_AS_CONDITION, "let a; if (a = 1) {}", "let a; if (a == 1) {}");
    }
}
