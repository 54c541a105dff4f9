//! Operators that fscript does not have, or reads in its own way.

use mote_syntax::{
    Edit, Fix, SyntaxKind, TextRange,
    ast::{self, AstNode},
};

use crate::{
    Level,
    languages::fscript::lower::merged_operator,
    rules::{Category, Context, Example, Rule},
};

pub(super) static DOUBLED_SIGN: Rule = Rule {
    name: "doubled-sign",
    level: Level::Warning,
    category: Category::Other,
    summary: "fscript has no `++` or `--`, and makes one of `a - -1` too.",
    explanation: "It calls an unknown function of that name, which gives 0 and changes nothing. After `i++` \
        without a `;`, it also swallows the start of the next statement.",
    example: Example::fscript(
        "count = 0\ncount++;\nprint(count)",
        "count = 0\ncount = count + 1;\nprint(count)",
    ),
    check: doubled_sign,
};

pub(super) static MISSING_OPERAND: Rule = Rule {
    name: "missing-operand",
    level: Level::Warning,
    category: Category::Other,
    summary: "An operand is left out, which fscript takes for 0.",
    explanation: "The expression is most likely unfinished.",
    example: Example::fscript("level = ;\nprint(level)", "level = 0;\nprint(level)"),
    check: missing_operand,
};

pub(super) static RETURN_CALL: Rule = Rule {
    name: "return-call",
    level: Level::Warning,
    category: Category::Other,
    summary: "An operator follows `return (...)`, and never runs.",
    explanation: "A word before `(` is a call in fscript, so `return (a + b) * 2` returns `a + b`. Put the \
        whole value in parentheses.",
    example: Example::fscript(
        "function twice(a, b) {\n    return (a + b) * 2\n}\nprint(twice(1, 2))",
        "function twice(a, b) {\n    return ((a + b) * 2)\n}\nprint(twice(1, 2))",
    ),
    check: return_call,
};

fn doubled_sign(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    for node in cx.nodes::<ast::BinaryExpr<'_>>() {
        let (Some((doubled, range)), Some(left)) = (merged_operator(node), node.left()) else {
            continue;
        };
        let (name, sign) = (&analysis.text[left.range()], &doubled[..1]);
        let fix = match node.right() {
            None => {
                let spelt_out = format!("{name} = {name} {sign} 1");
                Some(Fix::suggestion(
                    format!("Write `{spelt_out}`"),
                    [Edit::replace(node.range(), spelt_out)],
                ))
                .filter(|_| matches!(left, ast::Expr::Name(_) | ast::Expr::Member(_)))
            }
            Some(right) if range.end() > right.range().start() => {
                Some(Fix::suggestion("Add parentheses", Edit::enclose(right.range(), "(", ")")))
            }
            Some(_) => None,
        };
        cx.report(
            range,
            format!("fscript reads this as `{doubled}`, which it does not have, and gives 0"),
        )
        .fix = fix;
    }
}

fn missing_operand(cx: &mut Context<'_>) {
    for expr in cx.nodes::<ast::Expr<'_>>() {
        let is_short = match expr {
            ast::Expr::Binary(it) => it.right().is_none() && merged_operator(it).is_none(),
            ast::Expr::Assign(it) => it.value().is_none(),
            ast::Expr::Conditional(it) => it.parts().count() < 3,
            ast::Expr::Paren(it) => it.inner().is_none(),
            _ => false,
        };
        if let Some(last) = is_short.then(|| expr.node().tokens().last()).flatten() {
            cx.report(last.range(), "an operand is missing here, and counts as 0");
        }
    }
}

fn return_call(cx: &mut Context<'_>) {
    let is_operation =
        |it: &ast::Expr<'_>| matches!(it, ast::Expr::Binary(_) | ast::Expr::Conditional(_));
    let mut reported = None;
    for whole in cx.nodes::<ast::Expr<'_>>().filter(is_operation) {
        // Operations that start at one place come outermost first.
        if reported.replace(whole.range().start()) == Some(whole.range().start()) {
            continue;
        }
        let operands = std::iter::successors(Some(whole), |it| {
            it.node().children().find_map(ast::Expr::cast).filter(|_| is_operation(it))
        });
        if let Some(ast::Expr::Form(first)) = operands.last()
            && let (Some(_), Some(args)) = (first.node().token(SyntaxKind::ReturnKw), first.args())
        {
            let value = TextRange::new(args.range().start(), whole.range().end());
            cx.report(value, "only what is in the parentheses is returned")
                .fix(Fix::suggestion("Return all of it", Edit::enclose(value, "(", ")")));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn signs() {
        check(&DOUBLED_SIGN, "i«++»; j«--»\nf(a «- -»1, a «+ +»1, a - (-1), a + -1, a * - -1)");
        check_fix(&DOUBLED_SIGN, "for (i = 0; i < 3; i++) {}", "for (i = 0; i < 3; i = i + 1) {}");
        check_fix(&DOUBLED_SIGN, "a - -b * 2", "a - (-b * 2)");
    }

    #[test]
    fn operands() {
        check(&MISSING_OPERAND, "x «=» ; f(1 «+», («)», a ? b «:», i++, 1,, 2)");
    }

    #[test]
    fn returns() {
        check(&RETURN_CALL, "if (a) { return «(a) * 2 + 1» } if (b) { return (a) } return 2 * (a)");
        check_fix(&RETURN_CALL, "return (a) ? 1 : 2", "return ((a) ? 1 : 2)");
    }
}
