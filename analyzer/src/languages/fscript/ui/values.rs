//! Scripts that are there for their value, such as a condition. fscript takes that of the last
//! statement, and needs nothing between statements.

use mote_syntax::{Edit, Fix, SyntaxKind, TextRange, TextSize, fscript::ui_xml::Role};

use super::{Report, UiFile, whole_file};
use crate::{
    Analysis, Level,
    embedded::Embedded,
    hir::{ExprKind, StmtId, StmtKind},
    rules::{Category, Example, Rule, assignments::ASSIGNMENT_AS_CONDITION},
};

pub(crate) static MISSING_OPERATOR: Rule = Rule {
    name: "missing-operator",
    level: Level::Warning,
    category: Category::Other,
    summary: "A binding or a condition has two values with no operator between them.",
    explanation: "fscript reads them as two statements, and only the last counts. `and`, `or` and \
        `not` are ordinary names there, and no operators.",
    example: Example::fscript(
        "<label v-if=\"{hot and full}\"/>",
        "<label v-if=\"{hot &amp;&amp; full}\"/>",
    ),
    check: whole_file,
};

pub(super) fn check(file: &UiFile, report: &mut Report<'_>) {
    for script in file.scripts.iter().filter(|it| it.role.sees_model() && it.role != Role::Action) {
        let embedded = &script.embedded;
        if embedded.analysis.tree.errors().is_empty() {
            missing_operator(embedded, report);
            // What is assigned on the way to the model may well be meant.
            if script.role != Role::ToModel {
                assignment(embedded, report);
            }
        }
    }
}

fn operator_for(word: &str) -> Option<&'static str> {
    Some(match word.to_ascii_lowercase().as_str() {
        "and" => "&&",
        "or" => "||",
        "not" => "!",
        "eq" | "is" => "==",
        "ne" => "!=",
        "lt" => "<",
        "le" => "<=",
        "gt" => ">",
        "ge" => ">=",
        "mod" => "%",
        _ => return None,
    })
}

/// Whether the statement is an expression that is of use only for its value.
fn is_bare_value(analysis: &Analysis, statement: StmtId) -> bool {
    let StmtKind::Expr(expr) = analysis.hir[statement].kind else { return false };
    !matches!(
        analysis.hir[expr].kind,
        ExprKind::Assign { .. } | ExprKind::Step { .. } | ExprKind::Call { .. } | ExprKind::Stmt(_)
    )
}

fn missing_operator(Embedded { analysis, map, .. }: &Embedded, report: &mut Report<'_>) {
    let Analysis { hir, tree, .. } = &**analysis;
    for pair in hir.main.windows(2) {
        let start = hir[pair[1]].range.start();
        let (Some(before), Some(after)) = (tree.token_before(start), tree.token_after(start))
        else {
            continue;
        };
        if [before, after].iter().any(|it| it.kind() == SyntaxKind::Semicolon) {
            continue;
        }
        let word = [after, before].into_iter().find_map(|it| Some((it, operator_for(it.text())?)));
        if let Some((word, operator)) = word {
            let message =
                format!("`{}` is no operator in fscript; write `{operator}`", word.text());
            let edit = map.edit(&Edit::replace(word.range(), operator));
            report
                .add(&MISSING_OPERATOR, edit.range, message)
                .fix(Fix::suggestion(format!("Replace with `{operator}`"), [edit]));
        } else if is_bare_value(analysis, pair[0]) {
            let message = "no operator joins this to the value before it, which is dropped";
            report.add(&MISSING_OPERATOR, map.outward(after.range()), message);
        }
    }
}

fn assignment(Embedded { analysis, map, .. }: &Embedded, report: &mut Report<'_>) {
    let Analysis { hir, tree, .. } = &**analysis;
    let last = hir.main.iter().map(|&it| &hir[it]).rfind(|it| !matches!(it.kind, StmtKind::Empty));
    let Some(StmtKind::Expr(value)) = last.map(|it| &it.kind) else { return };
    let mut operands = vec![*value];
    while let Some(operand) = operands.pop() {
        match hir[operand].kind {
            // A second pair of parentheses says that it is meant.
            ExprKind::Paren(inner) if !matches!(hir[inner].kind, ExprKind::Paren(_)) => {
                operands.push(inner);
            }
            ExprKind::Unary { operand, .. } => operands.push(operand),
            ExprKind::Conditional { condition, .. } => operands.push(condition),
            ExprKind::Binary { left, right, .. } | ExprKind::Logical { left, right, .. } => {
                operands.extend([right, left]);
            }
            ExprKind::Assign { target, .. } => {
                let Some(sign) = tree.token_after(hir[target].range.end()) else { continue };
                let sign = TextRange::at(sign.range().start(), TextSize::of('='));
                let message = "this assigns, where a value is wanted; did you mean `==`?";
                let edit = map.edit(&Edit::replace(sign, "=="));
                report
                    .add(&ASSIGNMENT_AS_CONDITION, map.outward(hir[operand].range), message)
                    .fix(Fix::suggestion("Replace with `==`", [edit]));
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::fixture::{check, check_fix},
        *,
    };

    #[test]
    fn words_are_no_operators() {
        for script in
            ["a «and» b", "a > 1 «OR» (b)", "«not» a", "abs(a) «and» b", "a «b»", "a + \"x\" «b»"]
        {
            let marked = format!("<a v-if='{script}'/>");
            check(&MISSING_OPERATOR, &marked);
        }
        check(&MISSING_OPERATOR, "<a v-if='{and(a, not(b))}' v-data:x='{t = a * 2; t + 1}'/>");
        check_fix("<a v-if='{a and b}'/>", "<a v-if='{a &amp;&amp; b}'/>");
    }

    #[test]
    fn a_value_does_not_assign() {
        for script in [
            "«a = 1»",
            "(«a = 1») || b",
            "(«a = 1») ? 2 : 3",
            "«a.b = 1»",
            "«a + b = 1»",
            "((a = 1))",
        ] {
            check(&ASSIGNMENT_AS_CONDITION, &format!("<a v-data:visible='{{{script}}}'/>"));
        }
        check(&ASSIGNMENT_AS_CONDITION, "<a v-on:click='{fscript, Args=a = 1}'/>");
        check_fix("<a v-if='{a = 1}'/>", "<a v-if='{a == 1}'/>");
    }
}
