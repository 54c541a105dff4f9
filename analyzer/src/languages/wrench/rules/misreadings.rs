//! Text that wrench's compiler reads otherwise than its manual says.

use mote_syntax::{
    Edit, Fix, TextRange, TextSize,
    ast::{self, AstNode},
};
use rustc_hash::FxHashMap;

use super::rewrites;
use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, Namespace, StmtKind},
    languages::wrench::device::calls,
    rules::{Category, Context, Example, Rule},
};

pub(super) static MISREAD_TOKEN: Rule = Rule {
    name: "misread-token",
    level: Level::Warning,
    category: Category::Other,
    summary: "wrench's compiler takes a string, a member's name or a comment for something else.",
    explanation: "It takes `\",\"` and `\"{\"` at the start of an item in a literal for punctuation, \
        and `\")\"`, `\"int\"` and `\"float\"` after an opening parenthesis. It replaces an enum's \
        member even after a dot, and ends a comment at the start of `/*/`.",
    example: Example::wrench(
        "var separators = {\";\", \",\"};",
        "var separators = {\";\", \"\" + \",\"};",
    ),
    check: misread_token,
};

pub(super) static NESTED_HASH_VALUE: Rule = Rule {
    name: "nested-hash-value",
    level: Level::Warning,
    category: Category::Other,
    summary: "A value in a wrench hash literal is a literal with a comma after it, which the compiler refuses.",
    explanation: "`--fix` puts it in parentheses.",
    example: Example::wrench(
        "var colours = {\"red\": {255, 0, 0}, \"blue\": {0, 0, 255}};",
        "var colours = {\"red\": ({255, 0, 0}), \"blue\": {0, 0, 255}};",
    ),
    check: nested_hash_value,
};

pub(super) static STRAY_SEMICOLON: Rule = Rule {
    name: "stray-semicolon",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench block has a `;` that ends no statement, which can crash the device.",
    explanation: "The device takes a value off its stack there, although none was put on. `--fix` removes the `;`.",
    example: Example::wrench(
        "function count() {\n    for (var i = 0; i < 3; i++) {\n        beep();\n    };\n}",
        "function count() {\n    for (var i = 0; i < 3; i++) {\n        beep();\n    }\n}",
    ),
    check: stray_semicolon,
};

pub(super) static CHAINED_UPDATE: Rule = Rule {
    name: "chained-update",
    level: Level::Warning,
    category: Category::Other,
    summary: "A wrench compound assignment has another assignment as its right side.",
    explanation: "The device groups `a += b += 1` from the left. `--fix` adds the parentheses that C implies.",
    example: Example::wrench(
        "var a = 1;\nvar b = 2;\na += b += 1;",
        "var a = 1;\nvar b = 2;\na += (b += 1);",
    ),
    check: chained_update,
};

/// The string literal that `expr` starts with, if it is one of `words`.
fn leading_string(analysis: &Analysis, expr: ExprId, words: &[&str]) -> Option<TextRange> {
    let text = rewrites::text(analysis, expr).strip_prefix('"')?;
    let word = words
        .iter()
        .find(|word| text.strip_prefix(**word).is_some_and(|it| it.starts_with('"')))?;
    Some(TextRange::at(analysis.hir[expr].range.start(), TextSize::of(*word) + TextSize::new(2)))
}

fn misread_token(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let mut strings = Vec::new();
    for expr in hir.exprs.values() {
        let mut check = |item, words| strings.extend(leading_string(analysis, item, words));
        match &expr.kind {
            ExprKind::Array(items) => items.iter().for_each(|&it| check(it, &[",", "{"])),
            ExprKind::Map(entries) => {
                for &(key, value) in entries {
                    check(key, &[",", "{"]);
                    check(value, &["{"]);
                }
            }
            &ExprKind::Paren(inner) => check(inner, &[")", "int", "float"]),
            _ => {}
        }
    }
    for stmt in hir.stmts.values() {
        if let StmtKind::Loop(it) = &stmt.kind
            && analysis.text[stmt.range].starts_with("for")
        {
            strings.extend(it.condition.and_then(|it| leading_string(analysis, it, &[";"])));
        }
    }
    for range in strings {
        let fix = Fix::safe("Put `\"\" +` in front", [Edit::insert(range.start(), "\"\" + ")]);
        let is_whole_item = analysis.text[range.end().into()..]
            .trim_start()
            .starts_with([',', '}', ':', ')', '+', '=', '!']);
        cx.report(range, "the device's compiler takes this string for the token that it spells")
            .fix(fix.only_if(is_whole_item));
    }
    enum_names_after_dots(cx);
    for &comment in
        analysis.tree.comments().iter().filter(|&&it| analysis.text[it].starts_with("/*/"))
    {
        let opener = TextRange::at(comment.start(), TextSize::new(3));
        let edit = Edit::insert(comment.start() + TextSize::new(2), " ");
        cx.report(opener, "for the device, `/*/` is the whole comment")
            .fix(Fix::safe("Add a space", [edit]));
    }
}

fn enum_names_after_dots(cx: &mut Context<'_>) {
    let Analysis { hir, names, .. } = cx.analysis;
    let constants =
        names.symbols.iter().filter(|(_, it)| it.is_constant && it.namespace == Namespace::Value);
    let constants: FxHashMap<_, _> =
        constants.map(|(id, it)| (&hir[id].name.text, (hir[id].name.range, it.scope))).collect();
    for expr in hir.exprs.values() {
        if let ExprKind::Member { name, .. } = &expr.kind
            && let Some(&(declared, scope)) = constants.get(&name.text)
            && declared.end() <= name.range.start()
            && names.scopes[scope].range.contains_range(name.range)
        {
            cx.report(
                name.range,
                format!("the device reads this `{}` as the enum's member", name.text),
            )
            .related(declared, "rename one of the two");
        }
    }
}

fn nested_hash_value(cx: &mut Context<'_>) {
    let tree = &cx.analysis.tree;
    for value in
        cx.nodes::<ast::MapEntry>().filter(|it| it.name().is_none()).filter_map(|it| it.value())
    {
        let next = || tree.token_after(value.range().end());
        if matches!(value, ast::Expr::Array(_) | ast::Expr::Map(_))
            && next().is_some_and(|it| it.text() == ",")
        {
            cx.report(
                value.range(),
                "the device's compiler refuses a comma after a literal in a hash literal",
            )
            .fix(Fix::safe("Put it in parentheses", Edit::enclose(value.range(), "(", ")")));
        }
    }
}

fn stray_semicolon(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, flow, .. } = cx.analysis;
    // After `f();` the compiler only marks the call's result as unused once more.
    let is_plain_call = |kind: &StmtKind| match *kind {
        StmtKind::Expr(expr) => calls::is_by_plain_name(analysis, expr),
        _ => false,
    };
    for stmt in hir.stmts.values() {
        let StmtKind::Block(stmts) = &stmt.kind else { continue };
        let mut does_harm = true;
        for &inner in stmts {
            if let StmtKind::Enum(_) = hir[inner].kind {
                does_harm = false;
            } else if !matches!(hir[inner].kind, StmtKind::Empty) {
                does_harm = flow.completes(inner) && !is_plain_call(&hir[inner].kind);
            } else if does_harm && &analysis.text[hir[inner].range] == ";" {
                cx.report(hir[inner].range, "this `;` unbalances the device's stack")
                    .fix(Fix::safe("Remove it", [Edit::delete(hir[inner].range)]));
            }
        }
    }
}

fn chained_update(cx: &mut Context<'_>) {
    let hir = &cx.analysis.hir;
    for expr in hir.exprs.values() {
        if let ExprKind::Assign { op: Some(_), value, .. } = expr.kind
            && matches!(hir[value].kind, ExprKind::Assign { .. })
        {
            cx.report(hir[value].range, "the device does this assignment last, not first")
                .fix(Fix::safe("Add parentheses", Edit::enclose(hir[value].range, "(", ")")));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn tokens() {
        check(
            &MISREAD_TOKEN,
            r#"var a = {«"{"», «","», ",,", "}"}; a = {«","»: ",", 1: «"{"»}; f(")", («")"» + a), («"int"»));"#,
        );
        check(
            &MISREAD_TOKEN,
            "struct S {} var h = {:}; f(h.A, h.S); enum { A } f(h.«A»); «/*/» */ /**/",
        );
    }

    #[test]
    fn nested_values() {
        check(
            &NESTED_HASH_VALUE,
            "var a = {1: «{1}», 2: ({2}), 3: {3}}; a = {1: «{:}»,}; a = {{1}, {2}};",
        );
    }

    #[test]
    fn semicolons() {
        check(
            &STRAY_SEMICOLON,
            ";function f() { var a = 1;«;» while (a) { break;; }«;» g();; enum { A }; switch (a) { case 1: ; } while (g()); };",
        );
    }

    #[test]
    fn chains() {
        check(&CHAINED_UPDATE, "var a; var b; a += «b = 1»; a = b += 1; a += (b += 1);");
    }
}
