//! Calls with the wrong number of arguments.

use std::collections::BTreeMap;

use super::{Category, Context, Example, Rule};
use crate::{
    Analysis, Level,
    hir::{ExprId, ExprKind, FunctionId},
    infer::{Callee, LikelyCallee},
    library::Arity,
};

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

/// How many arguments `function` of `owner` can be given; `None` for any number.
fn arity_of(owner: &Analysis, function: FunctionId) -> Option<Arity> {
    let function = &owner.hir[function];
    let takes_any = function.is_variadic
        || function.is_struct && owner.traits().storage.has_cells()
        || owner.damage.touches(function.params_range);
    let count = function.params.len();
    // wrench and Melang: leaving arguments out is the way to make them optional.
    let min = if owner.dialect().omits_arguments() { 0 } else { count };
    (!takes_any).then_some(Arity { min, max: Some(count) })
}

/// Reports `call` unless `called`, or with `None` a conversion, takes as many arguments as it is given.
fn check_count(cx: &mut Context<'_>, call: ExprId, called: Option<LikelyCallee<'_>>) {
    let analysis @ Analysis { hir, .. } = cx.analysis;
    let (ExprKind::Call { callee, args } | ExprKind::New { callee, args, .. }) = &hir[call].kind
    else {
        return;
    };
    let arity = match called {
        Some(LikelyCallee::Function(function)) => arity_of(analysis, function),
        Some(LikelyCallee::Imported(package, function)) => arity_of(&package.analysis, function),
        Some(LikelyCallee::Library(item)) => {
            analysis.library()[item].signature().map(|it| it.arity())
        }
        None => Some(Arity::exactly(1)),
    };
    let Some(mut arity) = arity.filter(|it| !it.accepts(args.len())) else { return };
    if !matches!(called, Some(LikelyCallee::Library(_))) {
        arity.min = arity.max.unwrap_or(arity.min);
    }
    let name = match &hir[*callee].kind {
        ExprKind::Name(name) => &name.text,
        ExprKind::Member { name, .. } => &name.text,
        ExprKind::Literal(_) => &analysis.text[hir[*callee].range],
        _ => "fn",
    };
    let diagnostic = cx.report(hir[call].range, arity.mismatch(name, args.len()));
    match called {
        Some(LikelyCallee::Function(it)) => {
            diagnostic.related(hir[it].params_range, "the parameters")
        }
        Some(LikelyCallee::Library(item)) => {
            let declaration = analysis.library()[item].declaration(&analysis.environment);
            diagnostic.help(format!("it is `{declaration}`"))
        }
        Some(LikelyCallee::Imported(..)) | None => diagnostic,
    };
}

fn argument_count(cx: &mut Context<'_>) {
    for (call, &known) in cx.analysis.inference.callees.iter() {
        let called = match known {
            Callee::Function(function) => Some(LikelyCallee::Function(function)),
            Callee::Library(item) => Some(LikelyCallee::Library(item)),
            Callee::Conversion(_) => None,
        };
        check_count(cx, call, called);
    }
}

/// The same for a method, or a function that is found in a field, an element or a parameter.
pub(super) fn likely_argument_count(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, inference, .. } = cx.analysis;
    let mut misfits = BTreeMap::new();
    for (call, expr) in hir.exprs.iter() {
        let ExprKind::Call { callee, ref args } = expr.kind else { continue };
        let ty = analysis.type_of(callee);
        let only = inference.only_callee(ty);
        if only.is_some() && !inference.callees.contains_idx(call) {
            check_count(cx, call, only);
        }
        for called in inference.likely_callees(ty) {
            let LikelyCallee::Function(function) = called else { continue };
            let fits = arity_of(analysis, function).is_none_or(|it| it.accepts(args.len()));
            // A variable that is assigned again holds its functions one after another.
            let is_among_others = only.is_none()
                && analysis.names.binding(callee).is_none_or(|it| !inference.is_written(it));
            let is_suspect = !fits && is_among_others && !ty.has_gaps() && !ty.is_guarded();
            let first = misfits.entry(function).or_insert(Some(call));
            first.take_if(|_| !is_suspect);
        }
    }
    // One of several callbacks, which every call that reaches it gives the wrong number.
    for (function, call) in misfits {
        if let Some(call) = call.filter(|_| !hir[function].is_method) {
            check_count(cx, call, Some(LikelyCallee::Function(function)));
        }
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
