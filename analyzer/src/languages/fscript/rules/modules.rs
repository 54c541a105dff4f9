//! What a module cannot do on the device, where it runs in a context that holds nothing.

use std::cell::LazyCell;

use mote_syntax::{Edit, Fix};

use super::origins::{Origins, called_function, library_call};
use crate::{
    Analysis, Level,
    hir::ExprKind,
    rules::{Category, Context, Example, Rule},
};

pub static MODULE_SCOPE: Rule = Rule {
    name: "module-scope",
    level: Level::Warning,
    category: Category::Other,
    summary: "The device does not find a function or a variable of an fscript module.",
    explanation: "`m.f()` works only if `m` is a local, so a function needs its own `var m = require(...)`, or \
        the module as an argument. When a module is loaded, `mote run` also warns if its top level assigns \
        to the context, which is lost, or if one of its functions calls another that stands below it.",
    example: Example::fscript(
        "m = require_str(\"function one() { return 1 }\")\nprint(m.one())",
        "var m = require_str(\"function one() { return 1 }\")\nprint(m.one())",
    ),
    check: module_scope,
};

fn module_scope(cx: &mut Context<'_>) {
    let analysis @ Analysis { hir, names, .. } = cx.analysis;
    let origins = LazyCell::new(|| Origins::new(analysis));
    let is_module = |it| matches!(library_call(analysis, it), Some(("require" | "require_str", _)));
    for expr in hir.exprs.values() {
        if let ExprKind::Call { callee, .. } = expr.kind
            && let ExprKind::Member { object, .. } = hir[callee].kind
            && let Some(variable) = names.binding(object).filter(|&it| names.is_in_context(it))
            && origins.all(object, is_module)
        {
            let name = &hir[variable].name;
            let message =
                format!("`{}` is no local, so the device does not find this function", name.text);
            let diagnostic = cx.report(hir[callee].range, message);
            if hir.function_at(name.range) == hir.function_at(expr.range) {
                diagnostic
                    .fix(Fix::suggestion("Add `var`", [Edit::insert(name.range.start(), "var ")]));
            } else {
                diagnostic.help("pass the module as an argument, or load it here with `var`");
            }
        }
    }
}

/// What goes wrong on the device if the script is loaded as a module.
pub fn flaw_as_module(analysis: &Analysis) -> Option<String> {
    let Analysis { hir, names, .. } = analysis;
    let lost = hir.targets().filter(|&it| hir.function_at(hir[it].range).is_none()).find(|&it| {
        names.binding(hir.root_of(it)).is_some_and(|variable| names.is_in_context(variable))
    });
    if let Some(target) = lost {
        let name = &analysis.text[hir[target].range];
        return Some(format!(
            "the device drops what this module's top level assigns to `{name}`; use `global.{name}`"
        ));
    }
    hir.exprs.iter().find_map(|(id, call)| {
        let called = &hir[called_function(analysis, id)?];
        let is_below = called.range.start() > call.range.start();
        let name = &hir[called.name?].name.text;
        (is_below && hir.function_at(call.range).is_some()).then(|| {
            format!(
                "this module calls `{name}` above its definition, where the device does not find it"
            )
        })
    })
}

#[cfg(test)]
mod tests {
    use mote_syntax::Language;

    use super::*;
    use crate::{
        Environment,
        rules::fixture::{check, check_fix},
    };

    #[test]
    fn a_module_must_be_in_a_local() {
        check(&MODULE_SCOPE, "m = require(p) function f(n) { «m.g»() n.g() self.g() }");
        check_fix(&MODULE_SCOPE, "m = require(p) m.g()", "var m = require(p) m.g()");
    }

    #[test]
    fn flaws() {
        let has_flaw = |text: &str| {
            flaw_as_module(&Analysis::new(text, Environment::standard(Language::FScript))).is_some()
        };
        assert!(has_flaw("limit = 3"));
        assert!(has_flaw("function a() { b() } function b() {}"));
        assert!(!has_flaw(
            "var k = a() global.n = 1 function b() { n = 1 } function a() { b() a() }"
        ));
    }
}
