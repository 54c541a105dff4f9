//! Calls with the wrong number of arguments.

use super::{Category, Context, Example, Rule};
use crate::{Analysis, Level, hir::ExprKind, infer::Callee, library::Arity};

pub(super) static ARGUMENT_COUNT: Rule = Rule {
    name: "argument-count",
    level: Level::Error,
    category: Category::Other,
    summary: "A function is called with too many or too few arguments.",
    explanation: "A script's function takes exactly one argument for each parameter. Some library \
        functions have optional ones.",
    example: Example::zslip(
        "fn area(w, h) {\n    return w * h;\n}\nprint(area(3));",
        "fn area(w, h) {\n    return w * h;\n}\nprint(area(3, 4));",
    ),
    check: argument_count,
};

fn argument_count(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    for (call, &known) in analysis.inference.callees.iter() {
        let (ExprKind::Call { callee, args } | ExprKind::New { callee, args, .. }) =
            &hir[call].kind
        else {
            continue;
        };
        let arity = match known {
            Callee::Function(it) if analysis.damage.touches(hir[it].params_range) => continue,
            // Where the language allows it, leaving arguments out is a way to make them optional.
            Callee::Function(it)
                if analysis.dialect().omits_arguments() && args.len() < hir[it].params.len() =>
            {
                continue;
            }
            Callee::Function(it)
                if hir[it].is_variadic || hir[it].is_struct && analysis.traits().has_cells =>
            {
                continue;
            }
            Callee::Function(it) => Arity::exactly(hir[it].params.len()),
            Callee::Library(item) if let Some(signature) = analysis.library()[item].signature() => {
                signature.arity()
            }
            _ => Arity::exactly(1),
        };
        if arity.accepts(args.len()) {
            continue;
        }
        let name = match &hir[*callee].kind {
            ExprKind::Name(name) => &name.text,
            ExprKind::Member { name, .. } => &name.text,
            ExprKind::Literal(_) => &analysis.text[hir[*callee].range],
            _ => "fn",
        };
        let diagnostic = cx.report(hir[call].range, arity.mismatch(name, args.len()));
        match known {
            Callee::Function(it) => diagnostic.related(hir[it].params_range, "the parameters"),
            Callee::Library(item) => diagnostic.help(format!(
                "it is `{}`",
                analysis.library()[item].declaration(analysis.environment.language)
            )),
            Callee::Conversion(_) => diagnostic,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rules::fixture::check;

    #[test]
    fn known_callees() {
        let messages = check(
            &ARGUMENT_COUNT,
            "const f = fn (a) {}; «f()»; «assert()»; «math.max()»; «num(1, 2)»; «'a'.upper(1)»;",
        );
        assert_eq!(
            messages[..3],
            [
                "`f` takes 1 argument, but is given 0",
                "`assert` takes 1 to 2 arguments, but is given 0",
                "`max` takes at least 1 argument, but is given 0",
            ]
        );
    }

    #[test]
    fn uncertain_callees() {
        check(
            &ARGUMENT_COUNT,
            "let f = fn (a) {}; f = print; f(); fn g(o) { o.pop(1); } g({pop: print});",
        );
        check(&ARGUMENT_COUNT, "fn f(a, 1, b) {}\nf(1, 2, 3);");
    }
}
