//! Forms of 2017 in a file of today.

use std::cell::LazyCell;

use mote_syntax::{
    Edit, Element, Fix, Language, Node,
    SyntaxKind::*,
    TextRange, TextSize,
    ast::{self, AstNode},
    covscript::editions::RENAMED,
};

use crate::{
    Analysis, Level, Types,
    hir::ExprKind,
    rules::{Category, Context, Example, Rule},
};

pub(super) static OLD_EDITION_FORM: Rule = Rule {
    name: "old-edition-form",
    level: Level::Error,
    category: Category::Other,
    summary: "A CovScript 3.4 file has a form that only the edition of 2017 knows.",
    explanation: "mote runs it, but CovScript 3.4 does not. If the whole file is of 2017, give it the \
        language `covscript-2017`.",
    example: Example::covscript(
        "foreach radius in range(3)\n    system.out.println(radius * math.pi)\nend",
        "foreach radius in range(3)\n    system.out.println(radius * math.constants.pi)\nend",
    ),
    check: old_edition_form,
};

/// The form in words, its place, and the edits that bring it up to date.
type Finding = (String, TextRange, Vec<Edit>);

fn binds_tighter_than_comparison(expr: Node<'_>) -> bool {
    let is_arithmetic = |kind| matches!(kind, Plus | Minus | Star | Slash | Percent | Caret);
    match expr.kind() {
        BinaryExpr | PrefixExpr => expr.tokens().all(|it| is_arithmetic(it.kind())),
        AssignExpr | ConditionalExpr | FnExpr => false,
        _ => true,
    }
}

fn statement_form(text: &str, node: Node<'_>) -> Option<Finding> {
    let token = |kind| node.token(kind).map(|it| it.range());
    Some(match node.kind() {
        VarDecl => {
            let both = token(ConstKw)?.cover(token(VarKw)?);
            ("`const var`".into(), both, vec![Edit::replace(both, "constant")])
        }
        ForEachStmt => {
            let iterate = node.children().next()?.token(IterateKw)?.range();
            (
                "`for ... iterate`".into(),
                iterate,
                vec![Edit::replace(token(ForKw)?, "foreach"), Edit::replace(iterate, "in")],
            )
        }
        ForHeader => {
            let (header, to) = (ast::ForHeader::cast(node)?, token(ToKw)?);
            let (init, limit) = (header.init()?.node(), header.condition()?.node());
            let counter = init.leaves().next().filter(|it| it.kind() == Ident)?.text();
            let limit = if binds_tighter_than_comparison(limit.children().next()?) {
                text[limit.range()].to_owned()
            } else {
                format!("({})", &text[limit.range()])
            };
            let last = header.step().map_or(header.condition()?.range(), |it| it.range());
            let step = header
                .step()
                .map_or(format!("++{counter}"), |it| format!("{counter} += {}", &text[it.range()]));
            let rest = TextRange::new(init.range().end(), last.end());
            (
                "`for ... to`".into(),
                to,
                vec![Edit::replace(rest, format!(", {counter} <= {limit}, {step}"))],
            )
        }
        DoWhileStmt => {
            let (test, end) = (node.children().find_map(ast::Condition::cast)?, token(EndKw)?);
            let line = text[..end.start().into()].trim_end();
            let from = test.range().end().max(TextSize::of(line));
            ("`end` after `until`".into(), end, vec![Edit::delete(TextRange::new(from, end.end()))])
        }
        _ => return None,
    })
}

fn library_forms(analysis: &Analysis) -> impl Iterator<Item = Finding> {
    let hir = &analysis.hir;
    hir.exprs.iter().filter_map(move |(id, expr)| match &expr.kind {
        ExprKind::Member { object, name } if analysis.names.target(id).is_some() => {
            let written = Some((hir.name(*object)?.text.as_str(), name.text.as_str()));
            let (old, new) = RENAMED.into_iter().find(|it| it.0.split_once('.') == written)?;
            Some((format!("`{old}`"), expr.range, vec![Edit::replace(expr.range, new)]))
        }
        ExprKind::Call { callee, args } if args.is_empty() => {
            let ExprKind::Member { object, name } = &hir[*callee].kind else { return None };
            let (word, call) =
                (name.text.as_str(), TextRange::new(name.range.start(), expr.range.end()));
            // `front()` and the like may call an element.
            let property = match word {
                "term" => "end",
                "size" | "begin" => word,
                _ => return None,
            };
            let is_built_in = analysis
                .type_of(*object)
                .all_kinds()
                .is_some_and(|it| (Types::STRING | Types::CONTAINER).contains(it))
                && analysis.names.target(*callee).is_none();
            is_built_in.then(|| (format!("`{word}()`"), call, vec![Edit::replace(call, property)]))
        }
        _ => None,
    })
}

fn old_edition_form(cx: &mut Context<'_>) {
    let analysis = cx.analysis;
    if analysis.environment.language == Language::CovScript2017 {
        return;
    }
    // A script's own `math` or `context` would hide the one that a new name starts with.
    let hides_module = LazyCell::new(|| {
        analysis.hir.bindings.values().any(|it| matches!(&*it.name.text, "math" | "context"))
    });
    let nodes = analysis.tree.root().descendants().filter_map(Element::into_node);
    for (form, range, edits) in
        nodes.filter_map(|node| statement_form(&analysis.text, node)).chain(library_forms(analysis))
    {
        let is_hidden = RENAMED.iter().any(|&(_, new)| edits[0].text == new) && *hides_module;
        cx.report(range, format!("{form} is of 2017, and CovScript 3.4 does not have it"))
            .fix(Fix::safe("Write it as in 3.4", edits).only_if(!is_hidden));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::{check, check_fix};

    #[test]
    fn each_form_has_its_fix() {
        for (old, new) in [
            ("const var a = 1", "constant a = 1"),
            ("for v iterate {1}; end", "foreach v in {1}; end"),
            ("for i = 1 to 9; end", "for i = 1, i <= 9, ++i; end"),
            ("for i = 1 to 9 step 2; end", "for i = 1, i <= 9, i += 2; end"),
            ("loop\nuntil true # test\nend\n", "loop\nuntil true # test\n"),
            ("f(system.args)", "f(context.cmd_args)"),
            ("var a = {}; f(a.size())", "var a = {}; f(a.size)"),
        ] {
            check_fix(&OLD_EDITION_FORM, old, new);
        }
        check(&OLD_EDITION_FORM, "function f(match); return match.size(); end");
        check(&OLD_EDITION_FORM, "# covscript-2017\nconst var a = math.pi");
    }
}
